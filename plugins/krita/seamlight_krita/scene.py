"""What an action looks at in a Krita document. Nothing here changes the document."""

from __future__ import annotations

from contextlib import closing
from typing import Any

from . import marks
from .marks import Scene
from .nodes import (
    bounds_of,
    canvas_of,
    descendants,
    format_of,
    identity,
    is_layer,
    read,
    read_own,
    shows,
    twins,
)
from .options import IMAGE_SIZE, REMOVE, Options
from .pixels import LEVELS, Pixels, Progress, Rect, RefusedError, part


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


def read_picture(document: Any, active: Any, options: Options, progress: Progress) -> Pixels:
    """The layers as they show, without those that are masks."""
    document.waitForDone()
    frame, is_whole = frame_of(document, active, options.layers), options.layers == "all"
    chosen = [identity(mask) for mask in options.masks]
    layers = [node for node in descendants(document.rootNode() if is_whole else active) if is_layer(node)]
    layers = [layer for layer in layers if shows(layer) and layer.type() != "grouplayer"]
    masks = [layer for layer in layers if identity(layer) in chosen or marks.is_helper(layer.name())]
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


def read_scene(document: Any, active: Any, options: Options, progress: Progress) -> Scene:
    picture = read_picture(document, active, options, part(progress, 0, 0.6))
    return with_marks(document, picture, options, part(progress, 0.6, 1))
