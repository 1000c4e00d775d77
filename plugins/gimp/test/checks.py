"""Runs inside GIMP: each action against the program's pixels, and on the documents that people have."""

import math
import struct
from unittest import mock

from checking import (
    BLOCK,
    FOLDER,
    HEIGHT,
    WIDTH,
    Stop,
    assert_same_tone,
    assert_steady,
    box_of,
    check,
    difference,
    raised,
    retouched_layers,
    stopping_at,
)
from gi.repository import Gimp, Gio
from images import (
    RGBA,
    Status,
    add_path,
    assert_matches,
    assert_same,
    base_of,
    bounds,
    call,
    call_through_gimp,
    carve,
    fingerprint,
    guides,
    load,
    new_channel,
    new_layer,
    paint,
    read,
    select_block,
    shown,
    size,
    strokes,
    untidy,
    write,
)
from seamlight_gimp import document
from seamlight_gimp.options import CONTENT_AWARE, IMAGE_SIZE, REMOVE, Options
from seamlight_gimp.pixels import RefusedError, unwatched

ACTIONS = [
    ("image-size", {"width": 48}, (48, 32)),
    ("content-aware-scale", {"width": 60}, (60, 64)),
    ("content-aware-scale", {"width": 120, "height": 50, "method": "carve"}, (120, 50)),
    ("remove-selection", {}, (96, 64)),
]


@check
def each_action_gives_the_programs_pixels():
    for expected, name, arguments in [
        (
            "downscaled",
            "image-size",
            {"width": 50, "unit": "percent", "sharpness": 1.5, "level_contrast": True},
        ),
        ("enlarged", "image-size", {"width": 150, "height": 70, "constrain": False, "method": "bicubic"}),
        ("doubled", "image-size", {"width": 192}),
        ("squeezed", "image-size", {"width": 60, "constrain": False, "method": "auto"}),
        *(
            (each, "content-aware-scale", {"width": 60, "method": each})
            for each in ("auto", "carve", "warp", "crop")
        ),
        ("erased", "remove-selection", {}),
    ]:
        image = select_block(load())
        call(name, image, **arguments)
        assert size(image) == size(base_of(image))
        assert_matches(base_of(image), expected)


@check
def the_amount_and_the_advanced_options_give_the_programs_pixels():
    advanced = carve(load(), width=70, height=50, energy="sobel", rigidity=3, order="height-first")
    assert_matches(base_of(advanced), "advanced")
    assert_matches(base_of(carve(load(), amount=50)), "half-amount")
    assert_matches(base_of(carve(load(), amount=0)), "squeezed")
    plain, full = (read(base_of(carve(load(), method="warp", amount=amount))) for amount in (0, 100))
    squeezed = read(base_of(load("squeezed")))
    assert difference(plain, squeezed) < difference(full, squeezed) / 3


@check
def people_are_protected_with_a_face_model():
    def warped(**arguments):
        return base_of(carve(load("people"), width=200, method="warp", **arguments))

    model = Gio.File.new_for_path(str(FOLDER / "faces.onnx"))
    spared = warped(protect_people=True, face_model=model)
    assert_matches(spared, "people-spared")
    assert read(warped(face_model=model)) == read(warped()) != read(spared)
    wrong = Gio.File.new_for_path(str(FOLDER / "in.png"))
    message = call_through_gimp(
        "content-aware-scale", load(), Status.EXECUTION_ERROR, protect_people=True, face_model=wrong
    )
    assert "face model" in message


@check
def subjects_are_found_with_a_subject_model():
    model = Gio.File.new_for_path(str(FOLDER / "subjects.onnx"))
    assert_matches(
        base_of(carve(load("people"), width=200, method="auto", subject_model=model)), "subject-spared"
    )


@check
def layers_masks_and_channels_change_together():
    image = select_block(load())
    base = base_of(image)
    green = read(base)[1::3]
    group, copy = Gimp.GroupLayer.new(image, "group"), base.copy()
    image.insert_layer(group, None, 0)
    image.insert_layer(copy, group, 0)
    for layer in (copy, group):
        layer.add_mask(layer.create_mask(Gimp.AddMaskType.WHITE))
        write(layer.get_mask(), green, "Y u8")
    channel = new_channel(image)
    write(channel, green, "Y' u8")
    channel.set_visible(True)
    group.set_visible(False)
    copy.set_lock_content(True)
    carve(image)
    assert_matches(base, "carve")
    assert read(copy) == read(base) and copy.get_lock_content()
    assert read(copy.get_mask(), "Y u8") == read(group.get_mask(), "Y u8") == read(base)[1::3]
    assert read(channel, "Y' u8") == read(base)[1::3]
    assert read(image.get_selection(), "Y u8").count(255) == 16 * 24


@check
def every_action_takes_an_untidy_document():
    for name, arguments, expected in ACTIONS:
        image, flat = untidy(), select_block(load())
        before = fingerprint(image)
        write(base_of(flat), before["shown"], RGBA)
        call_through_gimp(name, image, **arguments)
        call(name, flat, **arguments)
        after = fingerprint(image)
        assert size(image) == size(base_of(image)) == expected and set(after) == set(before)
        for key in (key for key in before if key.startswith("layer")):
            (identity, *_, visible), locks, filters = before[key][:3]
            assert (after[key][0][0], after[key][0][-1], *after[key][1:3]) == (
                identity,
                visible,
                locks,
                filters,
            )
        # The layers together look as the flattened picture does, but for how soft edges add up.
        errors = [abs(a - b) for a, b in zip(after["shown"], shown(flat), strict=True)]
        assert sum(errors) / len(errors) < 0.6, (name, sum(errors) / len(errors))


@check
def a_text_layer_changes_with_the_rest():
    for name, arguments, _ in ACTIONS:
        image = select_block(load())
        text = Gimp.TextLayer.new(image, "Sale", Gimp.context_get_font(), 20, Gimp.Unit.pixel())
        image.insert_layer(text, None, 0)
        text.set_offsets(40, 20)
        twin = new_layer(image, "pixels", bounds(text))
        write(twin, read(text, RGBA), RGBA)
        call(name, image, **arguments)
        assert bounds(text) == bounds(twin) and read(text, RGBA) == read(twin, RGBA)
        assert max(read(text, RGBA)[3::4]) > 200 and text.get_text() == "Sale"


@check
def a_retouched_image_is_leveled_as_its_flattened_copy_is():
    for precision in (Gimp.Precision.U8_NON_LINEAR, Gimp.Precision.FLOAT_LINEAR):
        image, flat, plain = load(), load(), load()
        picture, *effects = retouched_layers()
        write(base_of(image), picture, RGBA)
        for pixels, mode in zip(effects, (Gimp.LayerMode.OVERLAY, Gimp.LayerMode.SOFTLIGHT), strict=True):
            layer = new_layer(image, "effect")
            layer.set_mode(mode)
            write(layer, pixels, RGBA)
        for copy in (flat, plain):
            write(base_of(copy), shown(image), RGBA)
        image.convert_precision(precision)
        for each in (image, flat, plain):
            call("image-size", each, width=24, level_contrast=each is not plain)
        assert_same_tone(shown(image), shown(flat), shown(plain))
        assert read(layer)[-1] == 128


@check
def shapes_and_units_of_print_give_the_size():
    for arguments, expected in [
        ({"shape": "9:16"}, (36, 64)),
        ({"shape": "3:1"}, (96, 32)),
        ({"shape": "4:5", "width": 80}, (80, 100)),
        ({"shape": "1,5:1", "height": 50, "unit": "percent"}, (48, 32)),
    ]:
        call("content-aware-scale", image := load(), **arguments)
        assert size(image) == expected, arguments
    assert "a ratio" in raised(RefusedError, call, "content-aware-scale", load(), shape="wide")
    call("image-size", image := load(), width=1.27, unit="centimetres", resolution=300)
    assert size(image) == (150, 100) and image.get_resolution()[1:] == (300, 300)


@check
def a_removal_takes_a_direction_and_may_leave_the_image_smaller():
    for direction, expected in (("width", (80, 64)), ("height", (96, 40))):
        call("remove-selection", image := select_block(load()), direction=direction, keep_size=False)
        assert size(image) == size(base_of(image)) == expected


@check
def marks_that_stay_are_reported():
    image = load()
    mask = paint(new_layer(image, "mask"), (30, 0, 40, 64), (255, 0, 0, 255))
    (warning,) = call("content-aware-scale", image, width=90, remove_mask=mask)
    assert f"{34 * 64} marked pixels" in warning, warning


@check
def text_and_logos_keep_their_shape_and_stay_on_the_canvas():
    for arguments in ({"method": "warp", "width": 200}, {"method": "crop", "shape": "1:3"}, {"shape": "3:1"}):
        image = load("people")
        texts = [
            Gimp.TextLayer.new(image, "Summer", Gimp.context_get_font(), 40, Gimp.Unit.pixel()) for _ in "ab"
        ]
        for text, y in zip(texts, (0, 50), strict=True):
            image.insert_layer(text, None, 0)
            text.set_offsets(10, y)
        texts[0].set_markup('<span size="9000">Summer</span>')
        texts[1].resize(180, 50)
        logo = paint(new_layer(image, "logo", (0, 0, *size(image))), (360, 200, 30, 30), (255, 0, 0, 255))
        patch = paint(new_layer(image, "patch", (180, 100, 30, 30)), (0, 0, 30, 30), (0, 0, 255, 255))
        patch.set_lock_position(True)
        bent = image.duplicate()

        def ink(layer):
            x, y, width, height = box_of(read(layer, RGBA)[3::4], layer.get_width())
            return x + bounds(layer)[0], y + bounds(layer)[1], width, height

        before = [ink(layer) for layer in (*texts, logo)]
        call("content-aware-scale", image, keep_shapes=True, **arguments)
        after = [ink(layer) for layer in (*texts, logo)]
        for (*_, old_width, old_height), (x, y, width, height) in zip(before, after, strict=True):
            assert abs(height - old_height * width / old_width) <= 2, (arguments, before, after)
            assert 0 <= x <= image.get_width() - width and 0 <= y <= image.get_height() - height, (
                arguments,
                after,
            )
        assert after[0][1] + after[0][3] <= after[1][1] and after[2][2:] == (30, 30), (arguments, after)
        assert all(
            text.is_text_layer() and "Summer" in (text.get_text() or text.get_markup()) for text in texts
        )
        # The locked layer has followed the picture, which was planned without the others.
        for layer in bent.get_layers()[1:-1]:
            bent.remove_layer(layer)
        call("content-aware-scale", bent, **arguments)
        assert read(base_of(bent)) == read(base_of(image))
        assert bounds(patch) == bounds(bent.get_layers()[0])


@check
def vector_and_link_layers_stay_what_they_are():
    """GIMP 3.0 has neither, so ordinary layers stand in for those of 3.2."""
    image = load()
    vector, link = (
        paint(new_layer(image, name, BLOCK), (0, 0, 16, 24), (9, 9, 9, 255)) for name in ("v", "l")
    )
    path, refresh = add_path(image, (8, 4), (24, 28)), mock.Mock()
    with mock.patch.multiple(
        Gimp.Layer,
        create=True,
        is_vector_layer=lambda layer: layer == vector,
        is_link_layer=lambda layer: layer == link,
        get_path=lambda layer: path,
        refresh=refresh,
    ):
        with mock.patch.object(Gimp.Layer, "scale", scaled := spy()):
            assert call("image-size", image, width=48) == []
        assert scaled.layers == [base_of(image)] and refresh.call_count == 1
        assert strokes(path)[0][0][2:4] + strokes(path)[0][0][8:10] == [4, 2, 12, 14]
        assert bounds(link) == (4, 2, 8, 12)
        assert call("content-aware-scale", image, width=30, method="warp", keep_shapes=True) == []
        points = strokes(path)[0][0]
        assert (points[8] - points[2], points[9] - points[3]) == size(link) == (8, 12)
        (warning,) = call("content-aware-scale", image, width=20, method="warp")
        assert '"l" no longer follows' in warning


def spy(scale=Gimp.Layer.scale):
    def scaling(layer, *arguments):
        scaling.layers.append(layer)
        return scale(layer, *arguments)

    scaling.layers = []
    return scaling


@check
def an_indexed_image_keeps_its_palette():
    for name, arguments, expected in ACTIONS:
        image = select_block(load())
        image.convert_indexed(
            Gimp.ConvertDitherType.NONE, Gimp.ConvertPaletteType.GENERATE, 64, False, True, ""
        )
        plain = image.duplicate()
        plain.convert_rgb()
        colors = set(struct.iter_unpack("3B", read(base_of(plain))))
        call(name, image, **arguments)
        call(name, plain, **arguments)
        assert image.get_base_type() == Gimp.ImageBaseType.INDEXED and size(image) == expected
        assert set(struct.iter_unpack("3B", read(base_of(image)))) <= colors
        ours, wanted = (list(struct.iter_unpack("3B", read(base_of(each))))[::11] for each in (image, plain))
        least = sum(min(math.dist(color, pixel) for color in colors) for pixel in wanted)
        assert sum(map(math.dist, ours, wanted)) <= 1.1 * least, (
            name,
            sum(map(math.dist, ours, wanted)),
            least,
        )


@check
def a_refusal_says_why_and_leaves_the_image_untouched():
    image = untidy()
    Gimp.Selection.none(image)
    image.set_selected_layers([base_of(image)])
    image.clean_all()
    before = fingerprint(image)
    for name, arguments, words in [
        ("remove-selection", {}, "Select the area"),
        ("image-size", {"width": 9e6}, "524288"),
        ("content-aware-scale", {"width": 60, "layers": "active"}, '"base" is locked'),
    ]:
        assert words in call_through_gimp(name, image, Status.EXECUTION_ERROR, **arguments)
    assert_same(image, before)
    assert not image.is_dirty()
    image = select_block(load())
    Gimp.Selection.float(image, [base_of(image)], 3, 3)
    before = fingerprint(image)
    for name, arguments, _ in ACTIONS:
        assert "floating selection" in raised(RefusedError, call, name, image, **arguments)
    assert_same(image, before)


@check
def a_mask_is_read_wherever_and_however_it_was_painted():
    black, white = (0, 0, 0, 255), (255, 255, 255, 255)

    def moved_black_and_white(image):
        layer = new_layer(image, "mask", (5, 3, WIDTH, HEIGHT), kind=Gimp.ImageType.RGB_IMAGE)
        return paint(paint(layer, (0, 0, WIDTH, HEIGHT), black), (3, 1, 16, 24), white)

    def light_channel(image):
        channel = new_channel(image)
        write(channel, b"\x66" * (16 * 24), "Y' u8", BLOCK)
        return channel

    for make in [
        lambda image: paint(new_layer(image, "mask"), BLOCK, (0, 255, 0, 255)),
        lambda image: paint(new_layer(image, "mask"), BLOCK, (0, 0, 0, 102)),
        lambda image: paint(new_layer(image, "mask", (-7, -9, 60, 60)), (15, 13, 16, 24), (255, 0, 0, 102)),
        lambda image: new_layer(image, "mask", BLOCK, kind=Gimp.ImageType.RGB_IMAGE),
        moved_black_and_white,
        light_channel,
    ]:
        image = load()
        mask = make(image)
        mask.set_visible(True)
        mask.set_lock_visibility(True)
        assert_matches(base_of(carve(image, protect_mask=mask)), "carve")
        assert mask.get_visible()


@check
def a_remove_mask_goes_first():
    image = select_block(load())
    channel = Gimp.Selection.save(image)
    Gimp.Selection.none(image)
    carve(image, width=80, remove_mask=channel)
    assert set(read(channel, "Y u8")) == {0}


@check
def select_all_counts_as_no_selection():
    for method in ("carve", "auto"):
        image = load()
        Gimp.Selection.all(image)
        assert "Select the area" in raised(RefusedError, call, "remove-selection", image)
        mask = paint(new_layer(image, "mask"), BLOCK, (0, 255, 0, 255))
        assert_matches(base_of(carve(image, method=method, protect_mask=mask)), method)


@check
def colour_channels_that_are_deselected_or_hidden_change_nothing():
    for expected, name, arguments in [
        ("carve", "content-aware-scale", {"width": 60, "method": "carve"}),
        ("doubled", "image-size", {"width": 192}),
        ("erased", "remove-selection", {}),
    ]:
        image = select_block(load())
        image.set_component_active(Gimp.ChannelType.RED, False)
        image.set_component_visible(Gimp.ChannelType.GREEN, False)
        call(name, image, **arguments)
        assert_matches(base_of(image), expected)
        assert not image.get_component_active(Gimp.ChannelType.RED)


@check
def guides_and_paths_follow_what_they_lie_on():
    for name, arguments in [
        ("image-size", {"width": 48}),
        *(("content-aware-scale", {"width": 60, "method": each}) for each in ("auto", "warp", "crop")),
        ("content-aware-scale", {"width": 60, "height": 80, "method": "carve"}),
        ("content-aware-scale", {"width": 60, "method": "carve", "amount": 50}),
    ]:
        image = load()
        # A whole column is protected, so that its sides stay straight.
        image.select_rectangle(Gimp.ChannelOps.REPLACE, 40, 0 if "height" not in arguments else 20, 12, 64)
        marker = paint(new_layer(image, "marker"), (40, 24, 12, 20), (0, 0, 0, 255))
        marker.set_visible(False)
        path = add_path(image, (40, 24), (52, 44))
        image.add_vguide(40)
        image.add_hguide(44)
        image.add_sample_point(46, 30)
        call(name, image, **arguments)
        x, y, width, height = box_of(read(marker, RGBA)[3::4], marker.get_width())
        ((points, closed),) = strokes(path)
        assert closed and difference(points[2:4] + points[8:10], (x, y, x + width, y + height)) <= 1, (
            arguments
        )
        point = image.get_sample_point_position(image.find_next_sample_point(0))
        assert x < point[0] < x + width and y < point[1] < y + height
        if "height" not in arguments:
            assert difference([at for _, at in guides(image)], (y + height, x)) <= 1, arguments


@check
def guides_at_the_edges_stay_there_unless_they_are_cropped_off():
    for method, expected in [("carve", [0, 60]), ("warp", [0, 60]), ("crop", [])]:
        image = load()
        image.select_rectangle(Gimp.ChannelOps.REPLACE, 25, 0, 46, 64)
        image.add_vguide(0)
        image.add_vguide(WIDTH)
        assert [at for _, at in guides(carve(image, method=method))] == expected, method


@check
def small_layers_stay_small():
    for method in ("auto", "carve", "warp", "crop"):
        image = select_block(load())
        small = paint(new_layer(image, "small", (10, 6, 8, 8)), (0, 0, 8, 8), (255, 0, 0, 255))
        small.add_mask(small.create_mask(Gimp.AddMaskType.WHITE))
        full = paint(new_layer(image, "full"), (10, 6, 8, 8), (255, 0, 0, 255))
        parked = paint(new_layer(image, "parked", (100, 5, 4, 4)), (0, 0, 4, 4), (1, 2, 3, 255))
        carve(image, method=method)
        assert max(size(small)) <= 16
        pairs = zip(read(small.get_mask(), "Y u8"), read(small, RGBA)[3::4], strict=True)
        assert {level for level, alpha in pairs if alpha} == {255}
        x, y, width, height = box_of(read(small, RGBA)[3::4], small.get_width(), 0)
        assert (x + bounds(small)[0], y + bounds(small)[1], width, height) == box_of(
            read(full, RGBA)[3::4], 60, 0
        )
        assert bounds(parked) == (64, 5, 4, 4) and read(parked) == b"\1\2\3" * 16
    image = select_block(load())
    base_of(image).set_offsets(-20, 10)
    call("image-size", image, width=48)
    assert bounds(base_of(image)) == (-10, 5, 48, 32)
    assert tuple(Gimp.Selection.bounds(image)[2:]) == (4, 2, 12, 14) and not image.get_channels()


def on_a_larger_canvas():
    """The picture as a layer at 10,20, with the block selected, under a layer that must not count."""
    image = load()
    image.resize(130, 100, 10, 20)
    image.select_rectangle(Gimp.ChannelOps.REPLACE, 18, 24, 16, 24)
    paint(new_layer(image, "other", (0, 0, 130, 100)), (50, 0, 9, 100), (255, 0, 255, 255))
    image.add_vguide(100)
    image.set_selected_layers([base_of(image)])
    return image


@check
def the_active_layer_can_change_alone():
    image = on_a_larger_canvas()
    base = base_of(image)
    base.add_mask(base.create_mask(Gimp.AddMaskType.WHITE))
    before = fingerprint(image)
    after = fingerprint(carve(image, layers="active"))
    assert_matches(base, "carve")
    assert bounds(base) == bounds(base.get_mask()) == (10, 20, 60, 64)
    assert set(read(base.get_mask(), "Y u8")) == {255}
    assert all(after[key] == before[key] for key in ("size", "guides", "selection", "layer other"))
    call("image-size", image, width=50, unit="percent", layers="active")
    assert bounds(base) == (10, 20, 30, 32)


@check
def the_result_can_go_to_a_new_layer():
    for image, layers, expected in [
        (select_block(load()), "all", (0, 0, 60, 64)),
        (on_a_larger_canvas(), "active", (10, 20, 60, 64)),
    ]:
        base_of(image).set_lock_content(True)
        before = fingerprint(image)
        after = fingerprint(carve(image, layers=layers, output="new-layer"))
        result = image.get_layers()[-2]
        assert_matches(result, "carve")
        assert bounds(result) == expected
        assert all(after[key] == before[key] for key in before if key not in ("shown", "selected"))


@check
def the_seam_map_shows_the_pixels_that_went():
    image = select_block(load())
    pixels = list(struct.iter_unpack("3B", read(base_of(image))))
    carve(image, height=50, seam_map=True)
    for name, length in (("width", 36 * 64), ("height", 14 * 60)):
        alpha = read(image.get_layer_by_name(f"Seamlight seams ({name})"), RGBA)[3::4]
        assert alpha.count(255) == length
        if name == "height":
            pixels, alpha = (
                [line[y * 60 + x] for x in range(60) for y in range(len(line) // 60)]
                for line in (pixels, alpha)
            )
        pixels = [pixel for pixel, taken in zip(pixels, alpha, strict=True) if not taken]
    result = list(struct.iter_unpack("3B", read(base_of(image))))
    assert pixels == [result[y * 60 + x] for x in range(60) for y in range(50)]


@check
def every_depth_and_profile_averages_in_linear_light():
    adobe, linear = Gimp.ColorProfile.new_rgb_adobe(), Gimp.ColorProfile.new_rgb_srgb_linear()
    gray = Gimp.ColorProfile.new_d50_gray_lab_trc()
    depths = (
        "U8_NON_LINEAR",
        "U16_NON_LINEAR",
        "U16_LINEAR",
        "U16_PERCEPTUAL",
        "HALF_LINEAR",
        "FLOAT_NON_LINEAR",
    )
    cases = [
        (depth, is_gray, profile) for depth in depths for is_gray, profile in ((False, None), (False, adobe))
    ]
    cases += [
        (depths[0], True, None),
        (depths[0], True, gray),
        (depths[1], True, gray),
        (depths[1], False, linear),
    ]
    for depth, is_gray, profile in cases:
        image = load()
        if is_gray:
            image.convert_grayscale()
        if depth != depths[0]:
            image.convert_precision(getattr(Gimp.Precision, depth))
        if profile:
            image.set_color_profile(profile)
        layer = base_of(image)
        before = memoryview(read(layer, "RGB float")).cast("f")
        call("image-size", image, width=48)
        means = [
            sum(
                before[((2 * y + down) * WIDTH + 2 * x + across) * 3 + channel]
                for down in (0, 1)
                for across in (0, 1)
            )
            / 4
            for y in range(32)
            for x in range(48)
            for channel in range(3)
        ]
        error = difference(means, memoryview(read(layer, "RGB float")).cast("f"))
        assert error < {"U8": 0.01, "HALF": 1e-3}.get(depth.split("_")[0], 2e-4), (
            depth,
            is_gray,
            profile,
            error,
        )
        kept = set(struct.iter_unpack("12s", read(layer, "RGB float")))
        carve(image, width=40)
        if not depth.startswith("FLOAT"):
            assert set(struct.iter_unpack("12s", read(layer, "RGB float"))) <= kept, (depth, is_gray, profile)


JOBS = [
    Options(IMAGE_SIZE, (48, 32), "c3c"),
    Options(CONTENT_AWARE, (60, 70), "carve", seam_map=True),
    Options(REMOVE),
]


@check
def the_image_is_untouched_for_as_long_as_gimp_could_kill_the_plug_in():
    for job in JOBS:
        image = untidy()
        image.clean_all()
        before, images = fingerprint(image), Gimp.get_images()
        document.work_out(image, None, job, unwatched)
        assert not image.is_dirty() and Gimp.get_images() == images
        assert_same(image, before)


@check
def a_late_cancel_or_failure_puts_everything_back():
    for job in [*JOBS, Options(CONTENT_AWARE, (60, 70), output="new-layer")]:
        image = untidy()
        image.clean_all()
        before, change = fingerprint(image), document.work_out(image, None, job, unwatched)
        for share, error in ((0.01, Stop), (0.5, MemoryError), (1, Stop)):
            raised(error, document.commit, change, stopping_at(share, error))
            assert_same(image, before)
            assert not image.is_dirty()


@check
def an_image_that_is_edited_meanwhile_is_left_alone():
    image = load()
    change = document.work_out(image, None, JOBS[0], unwatched)
    new_layer(image, "late")
    assert "was changed" in raised(RefusedError, document.commit, change, unwatched)
    assert size(image) == (WIDTH, HEIGHT)


@check
def ten_layers_report_progress_in_small_steps():
    image = Gimp.Image.new(600, 400, Gimp.ImageBaseType.RGB)
    for number in range(10):
        layer = new_layer(image, str(number), (0, 0, 600, 400))
        paint(layer, (50 * number, 0, 60, 400), (25 * number, 90, 200, 200))
    working, writing = [0], [0]
    document.commit(
        document.work_out(image, None, Options(CONTENT_AWARE, (450, 400)), working.append), writing.append
    )
    # Each layer is read, and later written, in four strips.
    assert_steady([*working, 1], 10 * 4)
    assert_steady(writing, 10 * 4)
    assert {size(layer) for layer in image.get_layers()} == {(450, 400)}
