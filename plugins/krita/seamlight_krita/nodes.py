"""Finds, reads and writes the layers and masks of a Krita document."""

from __future__ import annotations

from collections.abc import Iterator
from functools import lru_cache
from typing import Any

from krita import ManagedColor

from .pixels import LEVELS, Format, Pixels, Progress, Rect, RefusedError, nth, part
from .qt import QtCore

# The pixels of these are an 8-bit mask.
MASKED = ("transparencymask", "filtermask", "selectionmask", "filterlayer", "filllayer")

_SAMPLES = {"U8": "u8", "U16": "u16", "F16": "f16", "F32": "f32"}
_LAYOUTS = {"RGBA": "bgra", "GRAYA": "gray-alpha", "CMYKA": "cmyka"}
_LINEAR_GRAY = ("GRAYA", "F32", "Gray-D50-elle-V2-g10.icc")
_LINEAR_RGB = ("RGBA", "F32", "sRGB-elle-V2-g10.icc")
_CURVE_POINTS = 1024
_FULL_FLOAT_INK = 100
_POINTS_PER_INCH = 72
# Near the end of Krita's tiles. No layer reaches it, so the pixel there is that of all unpainted places.
_FAR_AWAY = -2_000_000


def canvas_of(document: Any) -> Rect:
    return Rect(0, 0, document.width(), document.height())


def bounds_of(node: Any) -> Rect | None:
    bounds = node.bounds()
    return None if bounds.isEmpty() else Rect(bounds.x(), bounds.y(), bounds.width(), bounds.height())


def children(node: Any) -> list[Any]:
    """From the bottom up, without the nodes in which Krita keeps guides and reference images."""
    return [child for child in node.childNodes() if child.type() not in ("", "referenceimageslayer")]


def descendants(node: Any) -> Iterator[Any]:
    for child in children(node):
        yield child
        yield from descendants(child)


def is_layer(node: Any) -> bool:
    return bool(node.type().endswith("layer"))


def is_global_selection(node: Any) -> bool:
    """Krita keeps the document's selection as a mask of the root layer."""
    return bool(node.type() == "selectionmask") and node.parentNode().parentNode() is None


def shows(node: Any) -> bool:
    parent = node.parentNode()
    return bool(node.visible()) and (parent is None or shows(parent))


def blends_normally(layer: Any) -> bool:
    """The lowest layer of a document or a group has nothing to blend with, whatever its mode."""
    group = layer.parentNode()
    if group is None:
        return True
    passes_through = layer.type() == "grouplayer" and layer.passThroughMode()
    is_isolated = group.parentNode() is None or not group.passThroughMode()
    is_lowest = is_isolated and identity(layer) == identity(next(filter(is_layer, children(group))))
    return (layer.blendingMode() == "normal" or passes_through or is_lowest) and blends_normally(group)


def pixels_per_point(document: Any) -> tuple[float, float]:
    """Shapes are measured in points."""
    return document.xRes() / _POINTS_PER_INCH, document.yRes() / _POINTS_PER_INCH


def identity(node: Any) -> str:
    return str(node.uniqueId().toString())


def activate(document: Any, node: Any) -> None:
    """Soon: Krita's window learns of new nodes only once the present event has been handled."""
    QtCore.QTimer.singleShot(0, lambda: document.setActiveNode(node))


def twins(document: Any, copy: Any) -> dict[str, Any]:
    """The nodes of a document's clone, by the identity of their originals."""
    pairs = zip(descendants(document.rootNode()), descendants(copy.rootNode()))
    return {identity(node): twin for node, twin in pairs}


@lru_cache(maxsize=None)
def _measured_curve(model: str, profile: str) -> tuple[float, ...]:
    """Krita tells only a profile's name, so a ramp of greys is converted to see its curve."""
    curve = []
    for at in range(_CURVE_POINTS):
        color = ManagedColor(model, "F32", profile)
        color.setComponents([at / (_CURVE_POINTS - 1)] * (3 if model == "RGBA" else 1) + [1.0])
        color.setColorSpace(*(_LINEAR_RGB if model == "RGBA" else _LINEAR_GRAY))
        curve.append(color.components()[1 if model == "RGBA" else 0])
    # Profiles for high dynamic range go past 1.
    return tuple(light / curve[-1] for light in curve) if curve[-1] > 0 else (0.0, 1.0)


def format_of(owner: Any) -> Format:
    """Of a document's or a layer's colours."""
    model, depth = owner.colorModel(), owner.colorDepth()
    if model not in _LAYOUTS or depth not in _SAMPLES:
        raise RefusedError(
            f'"{owner.name()}" is in {model} at {depth}. Convert it to RGB, grey or CMYK first.'
        )
    layout = "rgba" if model == "RGBA" and depth.startswith("F") else _LAYOUTS[model]
    if model == "CMYKA":
        return Format(layout, _SAMPLES[depth], "linear", full=_FULL_FLOAT_INK if depth.startswith("F") else 1)
    return Format.measured(layout, _SAMPLES[depth], _measured_curve(model, owner.colorProfile()))


def read(pixel_data: Any, area: Rect, pixel_format: Format, progress: Progress) -> Pixels:
    """`pixel_data` is one of Krita's methods of that kind."""
    return Pixels.read(area, pixel_format, lambda strip: pixel_data(*strip).data(), progress)


def read_own(node: Any, area: Rect, progress: Progress) -> Pixels:
    """Without the effect of any mask."""
    return read(node.pixelData, area, LEVELS if node.type() in MASKED else format_of(node), progress)


def write(node: Any, pixels: Pixels, progress: Progress, replacing: Rect | None = None) -> None:
    """Krita cannot undo this, so the node must be a new one. The rest of `replacing` is cleared."""
    blank = node.pixelData(_FAR_AWAY, _FAR_AWAY, 1, 1).data()
    stale = replacing.without(pixels.area) if replacing else []
    for index, area in enumerate(stale):
        for strip in area.strips(nth(part(progress, 0, 0.3), index, len(stale))):
            node.setPixelData(blank * (strip.width * strip.height), *strip)

    def write_strip(strip: Rect, data: bytes) -> None:
        # Writing what is blank already would only take memory.
        if (replacing and replacing.overlap(strip)) or data != blank * (strip.width * strip.height):
            node.setPixelData(data, *strip)

    pixels.write(write_strip, part(progress, 0.3, 1))
