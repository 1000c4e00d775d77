"""Which pixels a selection, a channel or a painted layer marks. Marks are one byte a pixel, 0 or 1."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Callable

from .pixels import LEVELS, Format, Pixels, Rect

# Light strokes count, as masks are often painted with the opacity that the brush last had.
_FAINT = 12
# Higher, so that the noise of a black background marks nothing.
_BRIGHT = 63
_HALF = 127

PROTECT_LAYER = "Seamlight protect"
REMOVE_LAYER = "Seamlight remove"
SEAMS_LAYER = "Seamlight seams"


def is_helper(name: str) -> bool:
    """Whether a layer is one of those that the plug-in makes, which are no part of the picture."""
    return name.startswith((PROTECT_LAYER, REMOVE_LAYER, SEAMS_LAYER))


def is_painted_mask(name: str) -> bool:
    return name.startswith((PROTECT_LAYER, REMOVE_LAYER))


def as_levels(marks: Pixels) -> Pixels:
    return replace(marks, data=marks.data.replace(b"\x01", b"\xff"))


def _over(plane: bytearray, level: int) -> bytearray:
    return plane.translate(bytes(value > level for value in range(256)))


def _any_of(planes: list[bytearray]) -> bytearray:
    bits = 0
    for plane in planes:
        bits |= int.from_bytes(plane, "little")
    return bytearray(bits.to_bytes(len(planes[0]), "little"))


def of_selection(levels: Pixels) -> Pixels | None:
    """What is over half selected, as its outline shows; if nothing is, what is selected at all."""
    for level in (_HALF, _FAINT):
        marks = _over(levels.data, level)
        if 1 in marks:
            # Select All singles nothing out.
            return replace(levels, data=marks) if 0 in marks else None
    return None


def of_channel(levels: Pixels) -> Pixels:
    return replace(levels, data=_over(levels.data, _FAINT))


def of_layer(layer: Pixels, frame: Rect) -> Pixels:
    """What is painted or, on a layer that is opaque all over, what is bright.

    `layer` has alpha, and holds the layer's own bounds. A dark patch smaller than the frame marks itself.
    """
    data, step = layer.converted(Format(layer.format.layout)).data, layer.format.channels
    alpha = data[step - 1 :: step]
    marks = _over(alpha, _FAINT)
    if alpha.count(255) == len(alpha):
        colors = [data[channel::step] for channel in range(step - 1)]
        if layer.format.layout == "cmyka":
            inked = _any_of([_over(ink, 255 - _BRIGHT) for ink in colors])
            bright = inked.translate(b"\x01" + bytes(255))
        else:
            bright = _any_of([_over(color, _BRIGHT) for color in colors])
        if 1 in bright or layer.area.covers(frame):
            marks = bright
    return Pixels(marks, layer.area, LEVELS)


def joined(frame: Rect, *marks: Pixels | None) -> Pixels | None:
    """All of these within the frame, or None if that leaves no mark."""
    planes = [each.within(frame).data for each in marks if each]
    planes = [plane for plane in planes if 1 in plane]
    if not planes:
        return None
    return Pixels(planes[0] if len(planes) == 1 else _any_of(planes), frame, LEVELS)


@dataclass(frozen=True)
class Scene:
    """What the content-aware actions look at. The three have one area."""

    picture: Pixels
    protect: Pixels | None = None
    remove: Pixels | None = None

    def mapped(self, change: Callable[[Pixels], Pixels]) -> Scene:
        """With the same change of geometry made to the picture and its marks."""

        def follow(marks: Pixels | None) -> Pixels | None:
            if marks is None:
                return None
            levels = change(as_levels(marks))
            return joined(levels.area, replace(levels, data=_over(levels.data, _HALF)))

        return Scene(change(self.picture), follow(self.protect), follow(self.remove))

    @cached_property
    def signed_mask(self) -> bytes | None:
        """As the library takes it: 1 protects, -1 removes, and protection wins."""
        if not (self.protect or self.remove):
            return None
        kept, gone = (
            int.from_bytes(marks.data, "little") if marks else 0 for marks in (self.protect, self.remove)
        )
        width, height = self.picture.area.size
        return (kept | (gone & ~kept) * 0xFF).to_bytes(width * height, "little")
