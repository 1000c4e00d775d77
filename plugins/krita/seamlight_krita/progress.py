"""A progress window that keeps Krita drawing, and the user from editing, while an action runs."""

from __future__ import annotations

import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from .pixels import CancelledError, Progress
from .qt import QtCore, QtWidgets

_STEPS = 1000
_SECONDS_BEFORE_SHOWING = 0.3
_SECONDS_BETWEEN_EVENTS = 0.03


@contextmanager
def progress_window(title: str, parent: Any) -> Iterator[Progress]:
    window = QtWidgets.QProgressDialog(title, "Cancel", 0, _STEPS, parent)
    window.setWindowTitle("Seamlight")
    window.setWindowModality(QtCore.Qt.WindowModality.ApplicationModal)
    window.setAutoReset(False)
    # No event is handled before the window shows, so the document cannot be edited meanwhile.
    due = time.monotonic() + _SECONDS_BEFORE_SHOWING

    def report(done: float) -> None:
        nonlocal due
        # The last report always looks for a click, or a late one would be lost.
        if not window.wasCanceled() and (time.monotonic() >= due or (done >= 1 and window.isVisible())):
            window.show()
            window.setValue(int(_STEPS * done))
            QtWidgets.QApplication.processEvents()
            due = time.monotonic() + _SECONDS_BETWEEN_EVENTS
        if window.wasCanceled():
            # Cancel hides the window, and the user must wait until the layers are back.
            window.setLabelText("Putting the document back")
            window.show()
            raise CancelledError

    try:
        yield report
    finally:
        window.reset()
        window.hide()
        window.deleteLater()
