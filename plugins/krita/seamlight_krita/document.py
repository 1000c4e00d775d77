"""Reads a Krita document, and changes all of its layers and masks."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from .actions import Action, Pixels, Progress, Rect, RefusedError, over_half, part
from .sizing import Size

_SAMPLES = {"U8": "u8", "U16": "u16", "F32": "f32"}
_LAYOUTS = {"RGBA": "bgra", "GRAYA": "gray-alpha", "CMYKA": "cmyka"}
# Krita tells only a profile's name. These are the marks of those that it ships.
_CURVES = {
    "g10": "linear",
    "linear": "linear",
    "g22": "gamma-2.2",
    "adobe": "gamma-2.2",
    "g18": "gamma-1.8",
    "prophoto": "gamma-1.8",
}
# The pixels of these are an 8-bit mask.
_MASKS = ("transparencymask", "filtermask", "selectionmask", "filterlayer", "filllayer")


def size_of(document: Any) -> Size:
    return document.width(), document.height()


def _format(owner: Any) -> tuple[str, str, str]:
    model, depth, profile = owner.colorModel(), owner.colorDepth(), owner.colorProfile().lower()
    if model not in _LAYOUTS or depth not in _SAMPLES:
        raise RefusedError(
            f"{model} at {depth} is not supported. Use RGB, grey or CMYK in 8, 16 or 32-bit float."
        )
    transfer = (
        "linear"
        if model == "CMYKA"
        else next((curve for mark, curve in _CURVES.items() if mark in profile), "srgb")
    )
    return "rgba" if (model, depth) == ("RGBA", "F32") else _LAYOUTS[model], _SAMPLES[depth], transfer


def pixel_bytes(document: Any) -> int:
    return Pixels(b"", (0, 0), *_format(document)).pixel_bytes


def visible(document: Any) -> Pixels:
    document.waitForDone()
    return Pixels(bytes(document.pixelData(0, 0, *size_of(document))), size_of(document), *_format(document))


def selected(document: Any) -> bytes | None:
    selection = document.selection()
    return over_half(bytes(selection.pixelData(0, 0, *size_of(document)))) if selection else None


def _nodes(parent: Any) -> Iterator[Any]:
    """Each layer comes before its masks."""
    for node in parent.childNodes():
        if node.animated() or node.type() not in ("paintlayer", "grouplayer", *_MASKS):
            raise RefusedError(
                f'"{node.name()}" is animated, or not made of pixels. Convert it to a paint layer first.'
            )
        # A mask that was never given pixels has none to change.
        if node.pixelData(0, 0, 1, 1) and node.type() != "grouplayer":
            yield node
        yield from _nodes(node)


def _area(document: Any, node: Any) -> Rect:
    """The canvas, and whatever of a paint layer lies outside it."""
    bounds = document.bounds().united(node.bounds()) if node.type() == "paintlayer" else document.bounds()
    return bounds.x(), bounds.y(), bounds.width(), bounds.height()


def changed_copy(document: Any, action: Action, progress: Progress) -> Any:
    """The result as a new document, since Krita cannot undo what a script paints."""
    copy = document.clone()
    try:
        copy.setSelection(None)
        copy.waitForDone()
        nodes = list(_nodes(copy.rootNode()))
        for index, node in enumerate(nodes):
            is_mask, area = node.type() in _MASKS, _area(copy, node)
            source, target = action.areas(area)
            pixels = Pixels(
                bytes(node.pixelData(*source)),
                source[2:],
                *(("gray", "u8", "linear") if is_mask else _format(node)),
            )
            result = action.apply(
                pixels, target[2:], part(progress, index / len(nodes), (index + 1) / len(nodes)), is_mask
            )
            node.setPixelData(bytes(area[2] * area[3] * pixels.pixel_bytes), *area)
            node.setPixelData(result.data, *target)
        copy.resizeImage(0, 0, *action.size)
        copy.setFileName("")
        copy.refreshProjection()
        copy.waitForDone()
    except BaseException:
        copy.close()
        raise
    return copy
