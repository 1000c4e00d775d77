"""The live preview of Content-Aware Scale."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from gi.repository import GdkPixbuf, GLib, Gtk

from . import document
from .actions import ImageSize, Pixels, Preview, over_half
from .settings import marks_of
from .sizing import Size

_BOX = (480, 360)
# The thumbnail is carved to at most this many times its size, however large the target.
_MOST_GROWTH = 4


def _scaled(size: Size, factor: float) -> Size:
    return max(1, round(size[0] * factor)), max(1, round(size[1] * factor))


def _fitting(size: Size) -> float:
    return min(1.0, _BOX[0] / size[0], _BOX[1] / size[1])


def _reduced(pixels: Pixels, size: Size) -> Pixels:
    return ImageSize(pixels.size, size, "c3c", 0, False).apply(pixels, size)


class PreviewArea:
    def __init__(self, image: Any, config: Any, target: Callable[[], Size]) -> None:
        self.widget = Gtk.Image(width_request=_BOX[0], height_request=_BOX[1], margin=12)
        self._image, self._config, self._target = image, config, target
        self._factor = _fitting(document.size_of(image))
        self._thumbnail = _reduced(
            document.visible(image, for_display=True), _scaled(document.size_of(image), self._factor)
        )
        self._previews: dict[object, Preview] = {}
        self._is_due = False
        self.schedule()

    def schedule(self) -> None:
        """Many changes in a row draw only once."""
        if not self._is_due:
            self._is_due = True
            GLib.idle_add(self._draw)

    def _small_mask(self, marks: bytes | None) -> bytes | None:
        if marks is None:
            return None
        levels = Pixels(
            marks.replace(b"\x01", b"\xff"), document.size_of(self._image), "gray", "u8", "linear"
        )
        return over_half(_reduced(levels, self._thumbnail.size).data)

    def _draw(self) -> bool:
        self._is_due = False
        masks = tuple(map(self._config.get_property, ("protect-selection", "protect-mask", "remove-mask")))
        if masks not in self._previews:
            self._previews[masks] = Preview(
                self._thumbnail, *map(self._small_mask, marks_of(self._image, self._config))
            )
        width, height = _scaled(self._target(), self._factor)
        size = (
            min(width, _MOST_GROWTH * self._thumbnail.size[0]),
            min(height, _MOST_GROWTH * self._thumbnail.size[1]),
        )
        shown = _reduced(
            self._previews[masks].render(size, self._config.get_property("method")),
            _scaled(size, _fitting(size)),
        )
        self.widget.set_from_pixbuf(
            GdkPixbuf.Pixbuf.new_from_bytes(
                GLib.Bytes(shown.data), GdkPixbuf.Colorspace.RGB, True, 8, *shown.size, 4 * shown.size[0]
            )
        )
        return False
