"""The area in which the preview is drawn and dragged. GIMP's Python may lack Cairo, so it is an image."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from gi.repository import Gdk, GdkPixbuf, GLib, Gtk

from .form import Form
from .pixels import Pixels
from .preview import Frame

_LEAST_SIZE = (360, 270)
_CHECK_SIDE, _CHECK_COLORS = 8, (0x999999, 0x666666)


def _pixbuf(pixels: Pixels) -> Any:
    data, (width, height) = GLib.Bytes(bytes(pixels.data)), pixels.area.size
    return GdkPixbuf.Pixbuf.new_from_bytes(data, GdkPixbuf.Colorspace.RGB, True, 8, width, height, 4 * width)


def _flattened(layers: list[Pixels]) -> Any:
    whole, copying = layers[0].area, GdkPixbuf.InterpType.NEAREST
    flat = _pixbuf(layers[0]).composite_color_simple(*whole.size, copying, 255, _CHECK_SIDE, *_CHECK_COLORS)
    for layer in layers[1:]:
        if area := layer.area.overlap(whole):
            _pixbuf(layer).composite(flat, *area, layer.area.x, layer.area.y, 1, 1, copying, 255)
    return flat


class View:
    def __init__(self, form: Form, dragged: Callable[[], None]) -> None:
        self._form, self._dragged = form, dragged
        self._frame: Frame | None = None
        self._start = (0.0, 0.0)
        self._image, events = Gtk.Image(), Gtk.EventBox()
        events.add(self._image)
        events.add_events(Gdk.EventMask.BUTTON1_MOTION_MASK)
        events.connect("button-press-event", self._pressed)
        events.connect("motion-notify-event", self._moved)
        # Without scroll bars. It keeps the image's size from holding the window open.
        hidden = Gtk.PolicyType.EXTERNAL
        self.widget = Gtk.ScrolledWindow(hscrollbar_policy=hidden, vscrollbar_policy=hidden, expand=True)
        self.widget.set_size_request(*_LEAST_SIZE)
        self.widget.add(events)

    def _pressed(self, _: Any, event: Any) -> bool:
        self._start = event.x_root, event.y_root
        self._form.start_drag()
        return True

    def _moved(self, _: Any, event: Any) -> bool:
        self._form.drag(event.x_root - self._start[0], event.y_root - self._start[1])
        self._dragged()
        return True

    def tick(self) -> None:
        frame = self._form.tick((self.widget.get_allocated_width(), self.widget.get_allocated_height()))
        if frame is not self._frame:
            self._frame = frame
            self._image.set_from_pixbuf(_flattened(frame.layers) if frame and frame.layers else None)
