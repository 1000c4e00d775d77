"""The three actions and Repeat in Krita's menu, and for scripts."""

from __future__ import annotations

from typing import Any

from krita import Extension, Krita

from . import document, scene, settings
from .dialogs import Dialog
from .form import Form
from .options import CONTENT_AWARE, IMAGE_SIZE, REMOVE, TITLES, Options
from .pixels import CancelledError, Progress, RefusedError, message_of, unwatched
from .progress import progress_window
from .qt import QtCore, QtWidgets
from .sizing import Size
from .subject import Subject

_REPEAT = "repeat"


def image_size(source: Any, size: Size, method: str, sharpness: float, level_contrast: bool) -> Options:
    return Options(
        IMAGE_SIZE, size, method, output="new-document", sharpness=sharpness, level_contrast=level_contrast
    )


def content_aware_scale(source: Any, size: Size, method: str, protect_selection: bool) -> Options:
    return Options(CONTENT_AWARE, size, method, output="new-document", protect_selection=protect_selection)


def remove_selection(source: Any) -> Options:
    return Options(REMOVE, output="new-document")


def run(source: Any, job: Options, progress: Progress = unwatched, active: Any = None) -> tuple[Any, str]:
    """The document that holds the result, and a warning or "". The three functions above make common jobs."""
    result, warnings = document.apply(source, active or scene.active_layer(source), job, progress)
    return result, "\n".join(warnings)


def _tell(action: str, text: str, parent: Any) -> None:
    message = QtWidgets.QMessageBox(QtWidgets.QMessageBox.Icon.Warning, TITLES[action], text, parent=parent)
    message.setTextFormat(QtCore.Qt.TextFormat.PlainText)
    message.setAttribute(QtCore.Qt.WidgetAttribute.WA_DeleteOnClose)
    message.open()


def _perform(subject: Subject, job: Options, parent: Any) -> None:
    try:
        if not subject.is_open():
            raise RefusedError("The document was closed.")
        with progress_window(TITLES[job.action], parent) as progress:
            result, warning = run(subject.document, job, progress, subject.active)
        if result is not subject.document:
            Krita.instance().activeWindow().addView(result)
            # Only Krita 5.1.2 and later have this; it makes closing ask to save.
            getattr(result, "setModified", bool)(True)
    except CancelledError:
        return
    except Exception as error:
        warning = message_of(error)
    if warning:
        _tell(job.action, warning, parent)


class Seamlight(Extension):
    _dialog: Any = None

    def setup(self) -> None:
        pass

    def createActions(self, window: Any) -> None:
        menu = QtWidgets.QMenu("Seamlight", window.qwindow())
        window.createAction("seamlight", "Seamlight", "image").setMenu(menu)
        labels = {**{action: f"{title}..." for action, title in TITLES.items()}, _REPEAT: "Repeat Last"}
        for action, label in labels.items():
            entry = window.createAction(f"seamlight_{action.replace('-', '_')}", label, "image/seamlight")
            entry.triggered.connect(lambda _=False, action=action: self._start(action))

    def _start(self, action: str) -> None:
        source = Krita.instance().activeDocument()
        if source is None:
            return
        # An open dialog would hold layers that this action replaces.
        if self._dialog is not None:
            self._dialog.reject()
        parent = Krita.instance().activeWindow().qwindow()
        last = settings.last_action() if action == _REPEAT else None
        # With nothing to repeat, it asks.
        action = last or (CONTENT_AWARE if action == _REPEAT else action)
        try:
            subject = Subject(source)
            if last:
                values = settings.recall(last)
                # The form would give way to the whole image if no layer is active.
                subject.size(values["layers"])
                _perform(subject, Form(last, subject, values).options(), parent)
                return
            dialog = Dialog(action, subject, parent)
        except Exception as error:
            _tell(action, message_of(error), parent)
            return

        def finished(is_accepted: int) -> None:
            self._dialog = None
            if is_accepted:
                _perform(subject, dialog.form.accept(), parent)
            dialog.deleteLater()

        self._dialog = dialog
        dialog.finished.connect(finished)
        dialog.show()
