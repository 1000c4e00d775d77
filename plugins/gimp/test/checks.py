"""Runs inside GIMP: each action against the library's own pixels."""

import ctypes
import struct
import sys

from gi.repository import Gegl, Gimp, Gio

sys.path.insert(0, "/work/profile/plug-ins/seamlight")
from seamlight_gimp import _native  # noqa: E402

WIDTH, HEIGHT = 96, 64


def call(name, image, expected=Gimp.PDBStatusType.SUCCESS, **arguments):
    procedure = Gimp.get_pdb().lookup_procedure(f"seamlight-{name}")
    config = procedure.create_config()
    for key, value in {"run_mode": Gimp.RunMode.NONINTERACTIVE, "image": image, **arguments}.items():
        config.set_property(key.replace("_", "-"), value)
    config.set_core_object_array("drawables", image.get_layers()[:1])
    assert procedure.run(config).index(0) == expected, Gimp.get_pdb().get_last_error()


def load(name):
    return Gimp.file_load(Gimp.RunMode.NONINTERACTIVE, Gio.File.new_for_path(f"/work/{name}.png"))


def whole(drawable):
    return Gegl.Rectangle.new(0, 0, drawable.get_width(), drawable.get_height())


def read(drawable, encoding="R'G'B' u8"):
    return drawable.get_buffer().get(whole(drawable), 1.0, encoding, Gegl.AbyssPolicy.NONE)


def write(drawable, data, encoding):
    buffer = drawable.get_buffer()
    buffer.set(whole(drawable), encoding, data)
    buffer.flush()
    drawable.update(0, 0, drawable.get_width(), drawable.get_height())


def assert_matches(image, name):
    expected = load(name)
    assert (image.get_width(), image.get_height()) == (expected.get_width(), expected.get_height()), name
    assert read(image.get_layers()[-1]) == read(expected.get_layers()[0]), name


def select_block(image):
    image.select_rectangle(Gimp.ChannelOps.REPLACE, 8, 4, 16, 24)
    return image


def each_action_gives_the_programs_pixels():
    for expected, name, arguments in [
        (
            "downscaled",
            "image-size",
            {"width": 50, "unit": "percent", "sharpness": 1.5, "level_contrast": True},
        ),
        ("enlarged", "image-size", {"width": 150, "height": 70, "constrain": False, "method": "bicubic"}),
        *(
            (method, "content-aware-scale", {"width": 60, "method": method})
            for method in ("auto", "carve", "warp", "crop")
        ),
        ("erased", "remove-selection", {}),
    ]:
        image = select_block(load("in"))
        call(name, image, **arguments)
        assert_matches(image, expected)


def layers_masks_and_channels_change_together():
    image = load("in")
    base = image.get_layers()[0]
    green = read(base)[1::3]
    group, copy = Gimp.GroupLayer.new(image, "group"), base.copy()
    image.insert_layer(group, None, 0)
    image.insert_layer(copy, group, 0)
    for layer in (copy, group):
        layer.add_mask(layer.create_mask(Gimp.AddMaskType.WHITE))
        write(layer.get_mask(), green, "Y u8")
    channel = Gimp.Channel.new(image, "channel", WIDTH, HEIGHT, 50, Gegl.Color.new("black"))
    image.insert_channel(channel, None, 0)
    write(channel, green, "Y' u8")
    marker = Gimp.Layer.new(image, "marker", 16, 24, Gimp.ImageType.RGB_IMAGE, 100, Gimp.LayerMode.NORMAL)
    image.insert_layer(marker, None, 0)
    marker.set_offsets(8, 4)
    marker.set_visible(False)
    group.set_visible(False)
    copy.set_lock_content(True)

    call("content-aware-scale", image, width=60, method="carve", protect_mask=marker)
    assert_matches(image, "carve")
    assert read(copy) == read(base) and copy.get_lock_content()
    assert (
        read(copy.get_mask(), "Y u8")
        == read(group.get_mask(), "Y u8")
        == read(channel, "Y' u8")
        == read(base)[1::3]
    )
    assert read(marker, "R'G'B'A u8")[3::4].count(255) == 16 * 24


def a_remove_mask_goes_first_and_an_offset_layer_scales_in_place():
    image = select_block(load("in"))
    channel = Gimp.Selection.save(image)
    Gimp.Selection.none(image)
    call("content-aware-scale", image, width=80, method="carve", remove_mask=channel)
    assert set(read(channel, "Y u8")) == {0}
    image = select_block(load("in"))
    image.get_layers()[0].set_offsets(-20, 10)
    call("image-size", image, width=48)
    assert (
        tuple(image.get_layers()[0].get_offsets()[1:]) == (-10, 5) and image.get_layers()[0].get_width() == 48
    )
    assert tuple(Gimp.Selection.bounds(image)[2:]) == (4, 2, 12, 14) and not image.get_channels()


def every_depth_and_profile_averages_in_linear_light():
    for precision in ("U8_NON_LINEAR", "U16_NON_LINEAR", "U16_LINEAR", "FLOAT_LINEAR", "FLOAT_NON_LINEAR"):
        for variant in ("rgb", "gray", "adobe"):
            image = load("in")
            image.convert_precision(getattr(Gimp.Precision, precision))
            if variant == "gray":
                image.convert_grayscale()
            if variant == "adobe":
                image.set_color_profile(Gimp.ColorProfile.new_rgb_adobe())
            layer = image.get_layers()[0]
            before = read(layer, "RGB float")
            call("image-size", image, width=32)
            context, result = _native.Context(1), ctypes.create_string_buffer(32 * 21 * 12)
            src, dst = (
                _native.Image(
                    width=width,
                    height=height,
                    data=ctypes.cast(data, ctypes.c_void_p),
                    layout=1,
                    sample=3,
                    transfer=1,
                )
                for width, height, data in ((WIDTH, HEIGHT, before), (32, 21, result))
            )
            context.call("downscale", src, dst, None)
            pairs = zip(
                struct.iter_unpack("f", result.raw),
                struct.iter_unpack("f", read(layer, "RGB float")),
                strict=True,
            )
            error = max(abs(ours - theirs) for (ours,), (theirs,) in pairs)
            assert error < (0.01 if precision.startswith("U8") else 2e-4), (precision, variant, error)
            call("content-aware-scale", image, width=20, method="carve")
            assert layer.get_width() == 20


def an_error_leaves_the_image_untouched():
    image = load("in")
    image.clean_all()
    call("remove-selection", image, Gimp.PDBStatusType.EXECUTION_ERROR)
    assert "Select the area" in Gimp.get_pdb().get_last_error()
    call("image-size", image, Gimp.PDBStatusType.EXECUTION_ERROR, width=9e6)
    assert not image.is_dirty()
    assert_matches(image, "in")


CHECKS = [
    each_action_gives_the_programs_pixels,
    layers_masks_and_channels_change_together,
    a_remove_mask_goes_first_and_an_offset_layer_scales_in_place,
    every_depth_and_profile_averages_in_linear_light,
    an_error_leaves_the_image_untouched,
]
Gegl.init(None)
for check in CHECKS:
    check()
print(f"{len(CHECKS)} passed, 0 failed")
