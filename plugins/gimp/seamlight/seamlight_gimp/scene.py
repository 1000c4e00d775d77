"""What an action looks at in a GIMP image. Nothing here changes the image."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

from gi.repository import Gimp

from . import marks, thumbnail
from .drawables import (
    LEVELS_U8,
    SRGB_U8,
    all_layers,
    bounds_of,
    canvas_of,
    encoding_of,
    must,
    read,
    twins,
    without_interpolation,
)
from .marks import Scene
from .options import IMAGE_SIZE, REMOVE, Options
from .pixels import Pixels, Progress, Rect, RefusedError, part, unwatched

_SCRATCH = "seamlight-scratch"


@contextmanager
def scratch_copy(image: Any) -> Iterator[Any]:
    """A duplicate without a window. It is cheap, as the two share their pixels until one changes."""
    copy = must(image.duplicate())
    try:
        copy.undo_disable()
        copy.attach_parasite(Gimp.Parasite.new(_SCRATCH, 0, list(str(image.get_id()).encode())))
        yield copy
    finally:
        copy.delete()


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


def _picture(image: Any, active: Any, options: Options, progress: Progress) -> Pixels:
    """The layers as they show, without those that are masks."""
    frame = frame_of(image, active, options.layers)
    with scratch_copy(image) as copy:
        twin = twins(image, copy)
        if copy.get_base_type() == Gimp.ImageBaseType.INDEXED:
            must(copy.convert_rgb())
        layers = list(all_layers(image.get_layers()))
        masks = [layer for layer in layers if layer in options.masks or marks.is_helper(layer.get_name())]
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


def read_scene(image: Any, active: Any, options: Options, progress: Progress) -> Scene:
    picture = _picture(image, active, options, part(progress, 0, 0.7))
    if options.action == IMAGE_SIZE:
        return Scene(picture)
    frame, selected = picture.area, None
    if (options.action == REMOVE or options.protect_selection) and not Gimp.Selection.is_empty(image):
        selected = marks.of_selection(read(image.get_selection(), frame, LEVELS_U8, part(progress, 0.7, 0.8)))
    protect = _marks(options.protect_mask, frame, part(progress, 0.8, 0.9))
    remove = _marks(options.remove_mask, frame, part(progress, 0.9, 1))
    if options.action == REMOVE:
        return Scene(picture, marks.joined(frame, protect), selected)
    return Scene(picture, marks.joined(frame, protect, selected), marks.joined(frame, remove))


def read_thumbnail(image: Any, active: Any, options: Options) -> thumbnail.Thumbnail:
    """From a reduced copy, so that the dialog opens at once on a large image."""
    source = frame_of(image, active, options.layers).size
    factor = min(1.0, 2 * thumbnail.fitting(source))
    with scratch_copy(image) as copy:
        twin = twins(image, copy)
        with without_interpolation():
            must(copy.scale(*(max(1, round(side * factor)) for side in canvas_of(image).size)))
        # Scaling drops layers that become smaller than a pixel.
        twin = {drawable: small for drawable, small in twin.items() if small.is_valid()}
        options = replace(
            options, protect_mask=twin.get(options.protect_mask), remove_mask=twin.get(options.remove_mask)
        )
        return thumbnail.Thumbnail(read_scene(copy, twin.get(active), options, unwatched), source)
