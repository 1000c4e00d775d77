"""The preview of Content-Aware Scale, apart from any toolkit: the action itself, on a thumbnail."""

from __future__ import annotations

from dataclasses import replace

from .actions import ContentAware
from .marks import Scene
from .options import Options
from .pixels import SCREEN, Format, Pixels, Rect, unwatched
from .sizing import Size

BOX = (480, 360)
# The thumbnail grows to at most this many times the box, however large the target.
_MOST_GROWTH = 2


def _scaled(size: Size, factor: float) -> Rect:
    return Rect(0, 0, max(1, round(size[0] * factor)), max(1, round(size[1] * factor)))


def fitting(size: Size) -> float:
    """The scale at which this size fits the box."""
    return min(1.0, BOX[0] / size[0], BOX[1] / size[1])


def _for_screen(pixels: Pixels) -> Pixels:
    if pixels.format.layout != "cmyka":
        return pixels.converted(SCREEN)
    # Without the profile, inks are taken to be ideal.
    inks, shown = pixels.converted(Format("cmyka", "u8", "linear")).data, Pixels.blank(pixels.area, SCREEN)
    for channel in range(3):
        pairs = zip(inks[channel::5], inks[3::5])
        shown.data[channel::4] = bytes((255 - ink) * (255 - black) // 255 for ink, black in pairs)
    shown.data[3::4] = inks[4::5]
    return shown


class Thumbnail:
    def __init__(self, scene: Scene, source: Size) -> None:
        """`source` is the frame's size in the document; the scene may be smaller already."""
        self._source, self._factor = source, fitting(source)
        small = scene.mapped(lambda pixels: pixels.resized(_scaled(source, self._factor), "area"))
        self._scene = replace(small, picture=_for_screen(small.picture))

    def render(self, options: Options) -> Pixels:
        """8-bit sRGB with alpha, which fits the box."""
        size = options.size or self._source
        factor = min(self._factor, _MOST_GROWTH * BOX[0] / size[0], _MOST_GROWTH * BOX[1] / size[1])
        target = _scaled(size, factor).size
        action = ContentAware(replace(options, size=target, seam_map=False), self._scene, unwatched)
        result = action.render(self._scene.picture, unwatched)
        return result.resized(_scaled(target, fitting(target)), "area")
