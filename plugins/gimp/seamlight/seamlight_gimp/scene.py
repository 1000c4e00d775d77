"""What an action looks at in a GIMP image. Nothing here changes the image."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from gi.repository import Gimp

from . import artwork, marks
from .artwork import Artwork
from .drawables import (
    LEVELS_U8,
    SRGB_U8,
    all_layers,
    blends_normally,
    bounds_of,
    canvas_of,
    encoding_of,
    lineage,
    must,
    read,
    twins,
)
from .live_layers import is_vector
from .marks import Scene
from .options import IMAGE_SIZE, REMOVE, Options
from .pixels import Format, Pixels, Progress, Rect, RefusedError, nth, part

_THUMBNAIL_SIDE = 128
_SCRATCH = "seamlight-scratch"
# The copies that wait to be deleted, while a dialog is open.
_kept_copies: list[Any] | None = None


@contextmanager
def keeping_scratch_copies() -> Iterator[None]:
    """When an image is deleted, GIMP's window takes the focus, and with it the keys meant for a dialog."""
    global _kept_copies
    _kept_copies = []
    try:
        yield
    finally:
        copies, _kept_copies = _kept_copies, None
        for copy in copies:
            copy.delete()


@contextmanager
def scratch_copy(image: Any) -> Iterator[Any]:
    """A duplicate without a window. It is cheap, as the two share their pixels until one changes."""
    copy = must(image.duplicate())
    try:
        copy.undo_disable()
        copy.attach_parasite(Gimp.Parasite.new(_SCRATCH, 0, list(str(image.get_id()).encode())))
        yield copy
    finally:
        if _kept_copies is None:
            copy.delete()
        else:
            _kept_copies.append(copy)
            for layer in copy.get_layers():
                copy.remove_layer(layer)


def delete_leftovers(image: Any) -> None:
    """GIMP cancels a plug-in by killing it, which leaves its scratch copy behind."""
    for other in Gimp.get_images():
        if _SCRATCH in other.get_parasite_list():
            owner = int(bytes(other.get_parasite(_SCRATCH).get_data()))
            if owner == image.get_id() or not Gimp.Image.id_is_valid(owner):
                other.delete()


def active_layer(image: Any, selected: list[Any]) -> Any:
    """The one selected layer, or None. After painting a mask, it is the first layer of the picture below."""
    layers = [Gimp.Layer.from_mask(each) if each.is_layer_mask() else each for each in selected]
    layers = [each for each in layers if each.is_layer()] or image.get_selected_layers()
    if len(layers) != 1:
        return None
    stack = list(all_layers(image.get_layers()))
    below = stack[stack.index(layers[0]) :] if layers[0] in stack else []
    return next((layer for layer in below if not marks.is_helper(layer.get_name())), None)


def frame_of(image: Any, active: Any, layers: str) -> Rect:
    if layers == "all":
        return canvas_of(image)
    if active is None or not active.is_valid():
        raise RefusedError("Select the one layer or group to change.")
    return bounds_of(active)


def is_mask(layer: Any, options: Options) -> bool:
    return layer in options.masks or marks.is_helper(layer.get_name())


def _looks_small(layer: Any, canvas: Rect) -> bool:
    """By its thumbnail, as reading every layer would take long."""
    bounds = bounds_of(layer)
    if artwork.is_small(bounds, canvas) or not layer.has_alpha():
        return artwork.is_small(bounds, canvas)
    data, width, height, channels = layer.get_thumbnail_data(_THUMBNAIL_SIDE, _THUMBNAIL_SIDE)
    alpha = bytearray(data.get_data()[channels - 1 :: channels])
    drawn = Pixels(alpha, Rect(0, 0, width, height), Format("gray")).covered_bounds()
    if drawn is None:
        return False
    size = drawn.width * bounds.width // width, drawn.height * bounds.height // height
    return artwork.is_small(Rect(0, 0, *size), canvas)


def find_artwork(image: Any, options: Options, progress: Progress) -> dict[Any, Artwork]:
    """The layers that keep their shape, from the bottom up."""
    if not options.moves_artwork:
        return {}
    canvas, found = canvas_of(image), {}
    layers = [layer for layer in all_layers(image.get_layers()) if not layer.is_group()][-2::-1]
    for index, layer in enumerate(layers):
        is_drawn = layer.is_text_layer() or is_vector(layer)
        # A mask, a blending mode or a lock ties a layer to what is under it, as in retouching.
        is_free = not layer.get_mask() and not layer.get_lock_position() and blends_normally(layer)
        if is_mask(layer, options) or not (is_drawn or (is_free and _looks_small(layer, canvas))):
            continue
        pixels = read(layer, bounds_of(layer), SRGB_U8, nth(progress, index, len(layers)))
        drawn = pixels.covered_bounds()
        if drawn and drawn.overlap(canvas) and (is_drawn or artwork.is_small(drawn, canvas)):
            opacity = layer.get_opacity() / 100 * all(each.get_visible() for each in lineage(layer))
            found[layer] = Artwork(layer.get_name(), pixels.within(drawn), opacity)
    return found


def read_picture(
    image: Any, active: Any, options: Options, left_out: list[Any], progress: Progress
) -> Pixels:
    """The layers as they show, without those that are masks."""
    frame = frame_of(image, active, options.layers)
    with scratch_copy(image) as copy:
        twin = twins(image, copy)
        if copy.get_base_type() == Gimp.ImageBaseType.INDEXED:
            must(copy.convert_rgb())
        layers = list(all_layers(image.get_layers()))
        masks = [layer for layer in layers if is_mask(layer, options) or layer in left_out]
        # A cut-out may be its own mask.
        if any(layer.get_visible() and not layer.is_group() and layer not in masks for layer in layers):
            for layer in masks:
                twin[layer].set_lock_visibility(False)
                must(twin[layer].set_visible(False))
        shown = copy.get_layers()
        if options.layers == "active":
            shown = [twin[active]]
            twin[active].set_lock_visibility(False)
            must(twin[active].set_visible(True))
        # A group is drawn tile by tile as it is read, where a layer made from the visible would hold
        # up GIMP until all is drawn. Nor do channels tint it, or hidden colour channels blacken it.
        group = must(Gimp.GroupLayer.new(copy, "picture"))
        must(copy.insert_layer(group, None, 0))
        for position, layer in enumerate(shown):
            must(copy.reorder_item(layer, group, position))
        return read(group, frame, encoding_of(group, with_alpha=True), progress)


def _marks(mask: Any, frame: Rect, progress: Progress) -> Pixels | None:
    if mask is None:
        return None
    if not mask.is_valid():
        raise RefusedError("A mask was deleted after it was chosen.")
    if mask.is_layer():
        return marks.of_layer(read(mask, bounds_of(mask), SRGB_U8, progress), frame)
    return marks.of_channel(read(mask, frame, LEVELS_U8, progress))


def with_marks(image: Any, picture: Pixels, options: Options, progress: Progress) -> Scene:
    if options.action == IMAGE_SIZE:
        return Scene(picture)
    frame, selected = picture.area, None
    if (options.action == REMOVE or options.protect_selection) and not Gimp.Selection.is_empty(image):
        selected = marks.of_selection(read(image.get_selection(), frame, LEVELS_U8, part(progress, 0, 0.3)))
    protect = _marks(options.protect_mask, frame, part(progress, 0.3, 0.6))
    remove = _marks(options.remove_mask, frame, part(progress, 0.6, 1))
    if options.action == REMOVE:
        return Scene(picture, marks.joined(frame, protect), selected)
    return Scene(picture, marks.joined(frame, protect, selected), marks.joined(frame, remove))


def read_scene(image: Any, active: Any, options: Options, left_out: list[Any], progress: Progress) -> Scene:
    picture = read_picture(image, active, options, left_out, part(progress, 0, 0.7))
    return with_marks(image, picture, options, part(progress, 0.7, 1))
