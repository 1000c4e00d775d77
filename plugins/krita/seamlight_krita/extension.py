"""The three actions in Krita's menu."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from krita import Extension, Krita
from PyQt5.QtCore import Qt
from PyQt5.QtWidgets import QMenu, QMessageBox, QProgressDialog

from . import dialogs, document
from ._native import Error
from .actions import Action, ContentAware, ImageSize, Progress, part
from .sizing import Size

_PLANNING = 0.85

Job = Callable[[Progress], Action]


class _CancelledError(Exception):
    pass


def image_size(source: Any, size: Size, method: str, sharpness: float, level_contrast: bool) -> Job:
    return lambda _: ImageSize(document.size_of(source), size, method, sharpness, level_contrast)


def content_aware_scale(source: Any, size: Size, method: str, protect_selection: bool) -> Job:
    protect = document.selected(source) if protect_selection else None
    return lambda progress: ContentAware(document.visible(source), size, method, protect, None, progress)


def remove_selection(source: Any) -> Job:
    size, remove = document.size_of(source), document.selected(source)
    return lambda progress: ContentAware(document.visible(source), size, "erase", None, remove, progress)


def run(source: Any, job: Job, progress: Progress) -> tuple[Any, str]:
    """The changed document, and a warning or ""."""
    action = job(part(progress, 0, _PLANNING))
    start = 0 if isinstance(action, ImageSize) else _PLANNING
    return document.changed_copy(source, action, part(progress, start, 1)), action.warning


def _ask_image_size(source: Any, parent: Any) -> Job | None:
    answer = dialogs.ask_image_size(source, parent)
    return image_size(source, *answer) if answer else None


def _ask_content_aware(source: Any, parent: Any) -> Job | None:
    answer = dialogs.ask_content_aware(source, parent)
    return content_aware_scale(source, *answer) if answer else None


def _trigger(title: str, ask: Callable[[Any, Any], Job | None]) -> None:
    source, window = Krita.instance().activeDocument(), Krita.instance().activeWindow()
    if source is None:
        return
    try:
        job = ask(source, window.qwindow())
        if job is None:
            return
        bar = QProgressDialog(title, "Cancel", 0, 1001, window.qwindow())
        bar.setWindowModality(Qt.WindowModality.WindowModal)
        bar.setMinimumDuration(300)

        def report(done: float) -> None:
            bar.setValue(int(1000 * done))
            if bar.wasCanceled():
                raise _CancelledError

        try:
            result, warning = run(source, job, report)
        finally:
            bar.close()
        window.addView(result)
        # Only Krita 5.1.2 and later have this; it makes closing ask to save.
        getattr(result, "setModified", bool)(True)
    except _CancelledError:
        return
    except (Error, MemoryError) as error:
        warning = str(error) or "Out of memory."
    if warning:
        message = QMessageBox(QMessageBox.Icon.Warning, title, warning, parent=window.qwindow())
        message.setTextFormat(Qt.TextFormat.PlainText)
        message.exec()


class Seamlight(Extension):
    def setup(self) -> None:
        pass

    def createActions(self, window: Any) -> None:
        menu = QMenu("Seamlight", window.qwindow())
        window.createAction("seamlight", "Seamlight", "image").setMenu(menu)
        entries: list[tuple[str, str, Callable[[Any, Any], Job | None]]] = [
            ("image_size", "Image Size...", _ask_image_size),
            ("content_aware_scale", "Content-Aware Scale...", _ask_content_aware),
            ("remove_selection", "Remove Selection", lambda source, _: remove_selection(source)),
        ]
        for name, title, ask in entries:
            action = window.createAction(f"seamlight_{name}", title, "image/seamlight")
            action.triggered.connect(lambda _=False, title=title, ask=ask: _trigger(title.rstrip("."), ask))
