"""Progress and Cancel while the results are written, when GIMP's own Cancel would not be safe."""

from __future__ import annotations

import time
from collections.abc import Iterator
from contextlib import contextmanager

from gi.repository import GimpUi, Gtk

from .pixels import CancelledError, Progress, unwatched

# Most writes are over before a window could be read.
_SECONDS_BEFORE_SHOWING = 0.4


def _handle_events() -> None:
    while Gtk.events_pending():
        Gtk.main_iteration()


@contextmanager
def progress_window(title: str) -> Iterator[Progress]:
    if not Gtk.init_check()[0]:
        yield unwatched
        return
    GimpUi.init("seamlight")
    window, responses = Gtk.Dialog(title=title, resizable=False), []
    bar = Gtk.ProgressBar(text="Writing the layers", show_text=True, margin=18, width_request=280)
    window.get_content_area().add(bar)
    window.add_button("_Cancel", Gtk.ResponseType.CANCEL)
    window.connect("response", lambda _, response: responses.append(response))
    window.connect("delete-event", lambda *_: True)
    due = time.monotonic() + _SECONDS_BEFORE_SHOWING

    def report(done: float) -> None:
        if time.monotonic() < due:
            return
        if not window.get_visible():
            GimpUi.window_set_transient(window)
            window.show_all()
        bar.set_fraction(done)
        _handle_events()
        if responses:
            bar.set_text("Putting the image back")
            _handle_events()
            raise CancelledError

    try:
        yield report
    finally:
        window.destroy()
        _handle_events()
