"""What an action looks at in a Krita document. Nothing here changes the document."""

from __future__ import annotations

from contextlib import closing
from functools import reduce
from typing import Any

from . import artwork, marks
from .artwork import Artwork
from .drawing import for_screen
from .marks import Scene
from .nodes import (
    blends_normally,
    bounds_of,
    canvas_of,
    children,
    descendants,
    format_of,
    identity,
    is_layer,
    pixels_per_point,
    read,
    read_own,
    shows,
    twins,
)
from .options import IMAGE_SIZE, REMOVE, Options
from .pixels import LEVELS, Pixels, Progress, Rect, RefusedError, nth, part


def active_layer(document: Any) -> Any:
    """The active layer, or None. After painting a mask, it is the first layer of the picture below."""
    node = document.activeNode()
    if node is not None and not is_layer(node):
        node = node.parentNode()
    layers = [each for each in descendants(document.rootNode()) if is_layer(each)]
    identities = [identity(layer) for layer in layers]
    if node is None or identity(node) not in identities:
        return None
    below = reversed(layers[: identities.index(identity(node)) + 1])
    return next((layer for layer in below if not marks.is_helper(layer.name())), None)


def frame_of(document: Any, active: Any, layers: str) -> Rect:
    if layers == "all":
        return canvas_of(document)
    if active is None or active.parentNode() is None:
        raise RefusedError("Select the layer or group to change.")
    bounds = bounds_of(active)
    if bounds is None:
        raise RefusedError(f'"{active.name()}" is empty.')
    # Krita's bounds leave out where a transform mask puts the pixels.
    if any(node.type() == "transformmask" and node.visible() for node in descendants(active)):
        return canvas_of(document)
    return bounds


def is_mask(layer: Any, options: Options) -> bool:
    return identity(layer) in map(identity, options.masks) or marks.is_helper(layer.name())


def _artwork_bounds(document: Any, layer: Any) -> Rect | None:
    """None for a layer that must bend with the picture."""
    if layer.type() == "vectorlayer":
        # Krita does not draw a hidden layer, so its bounds would be empty.
        across, down = pixels_per_point(document)
        boxes = [shape.boundingBox().getRect() for shape in layer.shapes()]
        areas = [
            Rect(
                round(x * across),
                round(y * down),
                max(1, round(width * across)),
                max(1, round(height * down)),
            )
            for x, y, width, height in boxes
        ]
        return reduce(Rect.union, areas) if areas else None
    # A mask, a blending mode or a lock ties a layer to what is under it, as in retouching.
    is_tied = children(layer) or layer.locked() or layer.inheritAlpha() or not blends_normally(layer)
    bounds = bounds_of(layer) if layer.type() in ("paintlayer", "filelayer") and not is_tied else None
    return bounds if bounds and artwork.is_small(bounds, canvas_of(document)) else None


def find_artwork(document: Any, options: Options, progress: Progress) -> dict[str, Artwork]:
    """The layers that keep their shape, by their identity, from the bottom up."""
    if not options.moves_artwork:
        return {}
    document.waitForDone()
    nodes = descendants(document.rootNode())
    layers, found = [node for node in nodes if is_layer(node) and node.type() != "grouplayer"][1:], {}
    for index, layer in enumerate(layers):
        bounds = None if is_mask(layer, options) else _artwork_bounds(document, layer)
        if bounds and bounds.overlap(canvas_of(document)):
            pixels = read(
                layer.projectionPixelData, bounds, format_of(layer), nth(progress, index, len(layers))
            )
            found[identity(layer)] = Artwork(
                layer.name(), for_screen(pixels), shows(layer) * layer.opacity() / 255
            )
    return found


def read_picture(
    document: Any, active: Any, options: Options, left_out: list[str], progress: Progress
) -> Pixels:
    """The layers as they show, without those that are masks."""
    document.waitForDone()
    frame, is_whole = frame_of(document, active, options.layers), options.layers == "all"
    layers = [node for node in descendants(document.rootNode() if is_whole else active) if is_layer(node)]
    layers = [layer for layer in layers if shows(layer) and layer.type() != "grouplayer"]
    masks = [layer for layer in layers if is_mask(layer, options) or identity(layer) in left_out]
    # A cut-out may be its own mask.
    if len(masks) == len(layers):
        masks = []

    def read_from(owner: Any, layer: Any) -> Pixels:
        if is_whole:
            return read(owner.pixelData, frame, format_of(owner), progress)
        return read(layer.projectionPixelData, frame, format_of(layer), progress)

    passes_through = not is_whole and active.type() == "grouplayer" and active.passThroughMode()
    if not masks and not passes_through and (is_whole or shows(active)):
        return read_from(document, active)
    # The copy shares the document's pixels.
    with closing(document.clone()) as copy:
        twin = twins(document, copy)
        for mask in masks:
            twin[identity(mask)].setVisible(False)
        layer = node = None if is_whole else twin[identity(active)]
        if layer is not None and passes_through:
            layer.setPassThroughMode(False)
        while node is not None:
            node.setVisible(True)
            node = node.parentNode()
        copy.refreshProjection()
        copy.waitForDone()
        return read_from(copy, layer)


def _marks(mask: Any, frame: Rect, progress: Progress) -> Pixels | None:
    if mask is None:
        return None
    if mask.parentNode() is None:
        raise RefusedError("A mask was deleted after it was chosen.")
    if mask.type() != "paintlayer":
        return marks.of_channel(read_own(mask, frame, progress))
    bounds = bounds_of(mask)
    return marks.of_layer(read_own(mask, bounds, progress), frame) if bounds else None


def with_marks(document: Any, picture: Pixels, options: Options, progress: Progress) -> Scene:
    if options.action == IMAGE_SIZE:
        return Scene(picture)
    frame, selection, selected = picture.area, document.selection(), None
    if selection is not None and (options.action == REMOVE or options.protect_selection):
        selected = marks.of_selection(read(selection.pixelData, frame, LEVELS, part(progress, 0, 0.2)))
    protect = _marks(options.protect_mask, frame, part(progress, 0.2, 0.6))
    remove = _marks(options.remove_mask, frame, part(progress, 0.6, 1))
    if options.action == REMOVE:
        return Scene(picture, marks.joined(frame, protect), selected)
    return Scene(picture, marks.joined(frame, protect, selected), marks.joined(frame, remove))


def read_scene(
    document: Any, active: Any, options: Options, left_out: list[str], progress: Progress
) -> Scene:
    picture = read_picture(document, active, options, left_out, part(progress, 0, 0.6))
    return with_marks(document, picture, options, part(progress, 0.6, 1))
