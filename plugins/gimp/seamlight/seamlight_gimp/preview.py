"""The live preview of Content-Aware Scale."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from gi.repository import GdkPixbuf, GLib, Gtk

from .options import Options
from .pixels import message_of
from .scene import read_thumbnail
from .thumbnail import BOX, Thumbnail

_DELAY_MS = 40


class PreviewArea:
    def __init__(self, image: Any, active: Any, options: Callable[[], Options]) -> None:
        self._image, self._active, self._options = image, active, options
        self._picture = Gtk.Image(width_request=BOX[0], height_request=BOX[1])
        self._problem = Gtk.Label(wrap=True, max_width_chars=50)
        self.widget = Gtk.Box(orientation=Gtk.Orientation.VERTICAL, margin=12)
        self.widget.add(self._picture)
        self.widget.add(self._problem)
        self.widget.connect("destroy", self._stop)
        self._thumbnails: dict[object, Thumbnail] = {}
        self._timer = 0

    def schedule(self) -> None:
        """Many changes in a row draw only once."""
        self._timer = self._timer or GLib.timeout_add(_DELAY_MS, self._draw)

    def reread(self) -> None:
        """For when the user may have painted."""
        self._thumbnails.clear()
        self.schedule()

    def _stop(self, _: Any) -> None:
        if self._timer:
            GLib.source_remove(self._timer)

    def _draw(self) -> bool:
        self._timer = 0
        try:
            options = self._options()
            key = (options.layers, options.protect_selection, options.protect_mask, options.remove_mask)
            if key not in self._thumbnails:
                self._thumbnails[key] = read_thumbnail(self._image, self._active, options)
            shown = self._thumbnails[key].render(options)
        except Exception as error:
            self._picture.clear()
            self._problem.set_text(message_of(error))
            return False
        data, (width, height) = GLib.Bytes(bytes(shown.data)), shown.area.size
        self._picture.set_from_pixbuf(
            GdkPixbuf.Pixbuf.new_from_bytes(data, GdkPixbuf.Colorspace.RGB, True, 8, width, height, 4 * width)
        )
        self._problem.set_text("")
        return False
