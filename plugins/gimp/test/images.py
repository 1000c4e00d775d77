"""Makes, reads and compares GIMP images for the checks, with none of the plug-in's pixel code."""

import functools
import sys

import gi
from checking import BLOCK, FOLDER, HEIGHT, WIDTH, difference

gi.require_version("Gegl", "0.4")
from gi.repository import Gegl, Gimp, Gio  # noqa: E402

sys.path.insert(0, str(FOLDER / "profile/plug-ins/seamlight"))
Gegl.init(None)
Gimp.get_plug_in().set_pdb_error_handler(Gimp.PDBErrorHandler.PLUGIN)

RGBA = "R'G'B'A u8"
Status = Gimp.PDBStatusType


def _config(name, image, mode, arguments):
    config = Gimp.get_pdb().lookup_procedure(f"seamlight-{name}").create_config()
    for key, value in {"run_mode": mode, "image": image, **arguments}.items():
        config.set_property(key.replace("_", "-"), value)
    config.set_core_object_array("drawables", image.get_selected_drawables())
    return config


def call_through_gimp(name, image, expected=Status.SUCCESS, mode=Gimp.RunMode.NONINTERACTIVE, **arguments):
    """Returns the error's message, if any."""
    config = _config(name, image, mode, arguments)
    status, message = config.get_procedure().run(config).index(0), Gimp.get_pdb().get_last_error()
    assert status == expected, (status, message)
    return message


def call(name, image, **arguments):
    """Runs the procedure's code in this process, which saves the second that a plug-in takes to start."""
    from seamlight_gimp.procedures import perform

    mode = Gimp.RunMode.NONINTERACTIVE
    return perform(name, mode, image, image.get_selected_drawables(), _config(name, image, mode, arguments))


def carve(image, **arguments):
    call("content-aware-scale", image, **{"width": 60, "method": "carve", **arguments})
    return image


@functools.cache
def _loaded(name):
    return Gimp.file_load(Gimp.RunMode.NONINTERACTIVE, Gio.File.new_for_path(str(FOLDER / f"{name}.png")))


def load(name="in"):
    return _loaded(name).duplicate()


def size(item):
    return item.get_width(), item.get_height()


def bounds(drawable):
    return (*drawable.get_offsets()[1:], *size(drawable))


def read(drawable, encoding="R'G'B' u8"):
    whole = Gegl.Rectangle.new(0, 0, *size(drawable))
    return drawable.get_buffer().get(whole, 1.0, encoding, Gegl.AbyssPolicy.NONE)


def write(drawable, data, encoding, area=None):
    buffer = drawable.get_buffer()
    buffer.set(Gegl.Rectangle.new(*(area or (0, 0, *size(drawable)))), encoding, data)
    buffer.flush()
    drawable.update(0, 0, *size(drawable))


def paint(drawable, area, color):
    write(drawable, bytes(color) * (area[2] * area[3]), RGBA, area)
    return drawable


def new_layer(image, name, area=(0, 0, WIDTH, HEIGHT), parent=None, kind=Gimp.ImageType.RGBA_IMAGE):
    layer = Gimp.Layer.new(image, name, *area[2:], kind, 100, Gimp.LayerMode.NORMAL)
    image.insert_layer(layer, parent, 0)
    layer.set_offsets(*area[:2])
    return layer


def new_channel(image):
    channel = Gimp.Channel.new(image, "channel", *size(image), 50, Gegl.Color.new("black"))
    image.insert_channel(channel, None, 0)
    return channel


def select_block(image):
    image.select_rectangle(Gimp.ChannelOps.REPLACE, *BLOCK)
    return image


def shown(image):
    copy = image.duplicate()
    for channel in copy.get_channels():
        channel.set_visible(False)
    layer = Gimp.Layer.new_from_visible(copy, copy, None)
    copy.insert_layer(layer, None, 0)
    data = read(layer, RGBA)
    copy.delete()
    return data


def assert_matches(layer, name, tolerance=0):
    expected = _loaded(name).get_layers()[0]
    assert size(layer) == size(expected), (name, size(layer))
    assert (error := difference(read(layer), read(expected))) <= tolerance, (name, error)


def base_of(image):
    return image.get_layers()[-1]


def guides(image):
    found, guide = [], 0
    while guide := image.find_next_guide(guide):
        found.append((image.get_guide_orientation(guide).value_nick, image.get_guide_position(guide)))
    return sorted(found)


def add_path(image, *anchors):
    path = Gimp.Path.new(image, "path")
    image.insert_path(path, None, 0)
    path.stroke_new_from_points(Gimp.PathStrokeType.BEZIER, [v for x, y in anchors for v in (x, y) * 3], True)
    return path


def strokes(path):
    return [path.stroke_get_points(stroke)[1:] for stroke in path.get_strokes()]


def layers_in(layers):
    for layer in layers:
        yield layer
        yield from layers_in(layer.get_children() if layer.is_group() else [])


def fingerprint(image):
    """All that a user could tell about the image, by name."""
    found = {
        "size": size(image),
        "resolution": image.get_resolution(),
        "guides": guides(image),
        "paths": [(strokes(path), path.get_lock_content()) for path in image.get_paths()],
        "selection": read(image.get_selection(), "Y u8"),
        "selected": image.get_selected_drawables(),
        "channels": [read(channel, "Y float") for channel in image.get_channels()],
        "shown": shown(image),
    }
    for layer in layers_in(image.get_layers()):
        mask = layer.get_mask()
        found[f"layer {layer.get_name()}"] = (
            (layer.get_id(), bounds(layer), layer.has_alpha(), layer.is_text_layer(), layer.get_visible()),
            (layer.get_lock_content(), layer.get_lock_position(), layer.get_lock_alpha()),
            [each.get_operation_name() for each in layer.get_filters()],
            layer.is_group() or read(layer, RGBA),
            mask and (bounds(mask), read(mask, "Y u8")),
        )
    return found


def assert_same(image, before):
    after = fingerprint(image)
    changed = [key for key in {*before, *after} if before.get(key) != after.get(key)]
    assert not changed, changed


def untidy():
    """The picture, under one of everything that real documents have."""
    image = load()
    green = read(base_of(image))[1::3]
    base_of(image).set_name("base")
    group = Gimp.GroupLayer.new(image, "group")
    image.insert_layer(group, None, 0)
    masked = paint(new_layer(image, "masked", (30, 10, 40, 30), group), (0, 0, 40, 30), (200, 40, 40, 160))
    patch = new_layer(image, "patch", (60, 35, 20, 20), group, Gimp.ImageType.RGB_IMAGE)
    paint(patch, (0, 0, 20, 20), (20, 90, 220, 255))
    for layer in (masked, group):
        layer.add_mask(layer.create_mask(Gimp.AddMaskType.WHITE))
        write(layer.get_mask(), bytes(range(55, 255)), "Y u8", (5, 5, 20, 10))
    inverted = paint(new_layer(image, "filtered", (-10, 40, 40, 40)), (0, 0, 40, 40), (255, 255, 0, 255))
    inverted.append_filter(Gimp.DrawableFilter.new(inverted, "gegl:invert-gamma", "invert"))
    paint(new_layer(image, "hidden"), (40, 20, 9, 9), (1, 2, 3, 255)).set_visible(False)
    paint(new_layer(image, "parked", (120, 5, 10, 10)), (2, 2, 5, 5), (9, 9, 9, 255))
    text = Gimp.TextLayer.new(image, "Sale", Gimp.context_get_font(), 14, Gimp.Unit.pixel())
    image.insert_layer(text, None, 0)
    text.set_offsets(50, 2)
    text.resize(36, 20)
    write(new_channel(image), green, "Y' u8")
    # GIMP keeps less undo for what was duplicated.
    image.insert_channel(image.get_channels()[0].copy(), None, 0)
    duplicate = masked.copy()
    image.insert_layer(duplicate, None, 0)
    duplicate.set_offsets(20, 30)
    image.add_vguide(48)
    image.add_hguide(32)
    add_path(image, (8, 4), (24, 4), (24, 28)).set_lock_content(True)
    for layer in (group, masked, base_of(image)):
        layer.set_lock_content(True)
        layer.set_lock_position(True)
    inverted.set_lock_alpha(True)
    image.set_selected_layers([inverted])
    return select_block(image)
