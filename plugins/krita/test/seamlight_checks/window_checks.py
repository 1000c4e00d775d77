"""The menu's actions, their dialogs, the progress window and Undo, worked by keyboard and mouse."""

from checking import box_of, check, difference
from krita import Krita
from seamlight_krita import progress
from seamlight_krita.options import CONTENT_AWARE, IMAGE_SIZE, Options
from seamlight_krita.qt import QtCore, QtWidgets
from user import User, drag_the_crop, type_sizes, xdotool

from .checks import JOBS
from .documents import (
    act,
    assert_same,
    fingerprint,
    load,
    painted,
    pixels,
    redraw,
    settle,
    show,
    size,
    untidy,
)


def trigger(name):
    Krita.instance().action(name).trigger()


def showing(kind):
    return [
        each
        for each in QtWidgets.QApplication.topLevelWidgets()
        if isinstance(each, kind) and each.isVisible()
    ]


class KritaUser(User):
    def __init__(self, dialog):
        self.dialog, self.form, self._results = dialog, dialog.form, []
        dialog.finished.connect(self._results.append)

    def handle_events(self):
        QtWidgets.QApplication.processEvents()

    def has_focus(self):
        return self.dialog.isActiveWindow()

    def is_open(self):
        return not self._results

    def middle_of(self, name):
        widget = self.dialog.view if name == "view" else self.dialog.controls[name].widget
        # A check box takes clicks only on its text.
        middle = widget.mapToGlobal(
            QtCore.QPoint(widget.width() // 2 if name == "view" else 30, widget.height() // 2)
        )
        return middle.x(), middle.y()

    def text_of(self, name):
        widget = self.dialog.controls[name].widget
        return widget.currentText() if hasattr(widget, "currentText") else widget.text()


def at_dialog(name):
    """With the settings of a first run."""
    QtCore.QSettings("Seamlight", "Krita").clear()
    trigger(f"seamlight_{name}")
    (dialog,) = (each for each in showing(QtWidgets.QDialog) if hasattr(each, "form"))
    user = KritaUser(dialog)
    user.wait_until(user.has_focus, "the dialog")
    # It has come to rest where the window manager put it.
    user.wait_until(lambda: user.form.objection or user.form.true_frame(), "the preview")
    return user


@check
def one_undo_takes_each_action_back_and_one_redo_repeats_it():
    document = untidy()
    before = fingerprint(document)
    for job in (
        *JOBS,
        Options(CONTENT_AWARE, (60, 64), "carve", output="new-layer", seam_map=True),
        Options(IMAGE_SIZE, (48, 32), resolution=300),
    ):
        act(document, job)
        after = fingerprint(document)
        assert after != before and document.modified()
        for name, expected in (("edit_undo", before), ("edit_redo", after), ("edit_undo", before)):
            trigger(name)
            assert_same(document, expected)
    # The step before the actions is still a step of its own.
    trigger("edit_undo")
    settle(document)
    assert document.nodeByName("vector") and not document.nodeByName("vector").shapes()


@check
def the_dialog_takes_arithmetic_and_shapes():
    document, user = show(load()), at_dialog("content_aware_scale")
    type_sizes(user)
    user.close()
    assert size(document) == (60, 64)


@check
def the_dialog_commits_the_crop_that_was_dragged_and_repeat_keeps_the_shape():
    document, source = show(load("people")), load("people")
    start, side = drag_the_crop(at_dialog("content_aware_scale")), source.height()
    settle(document)
    assert size(document) == (side, side) and not showing(QtWidgets.QMessageBox)
    assert difference(pixels(document), pixels(source, area=(round(start), 0, side, side))) == 0, start
    second = show(load("enlarged"))
    trigger("seamlight_repeat")
    assert size(second) == (70, 70)


@check
def the_dialog_of_removal_heeds_a_painted_mask_and_hides_it():
    document, bystander = show(load(selected=True)), (28, 0, 50, 64)
    painted(document, "marker", bystander, (0, 0, 0, 255)).setVisible(False)
    user = at_dialog("remove_selection")
    user.press("alt+a")
    user.wait_until(lambda: user.form.shown("protect_mask"), "the mask")
    user.close("Escape")
    document.nodeByName("Seamlight protect").setPixelData(b"\0\0\0\x66" * (50 * 64), *bystander)
    redraw(document)
    at_dialog("remove_selection").close()
    settle(document)
    assert box_of(pixels(document, document.nodeByName("marker"))[3::4], 96)[2:] == bystander[2:]
    assert not document.nodeByName("Seamlight protect").visible() and document.selection() is None
    trigger("edit_undo")
    settle(document)
    assert document.nodeByName("Seamlight protect").visible()


@check
def the_dialog_starts_at_each_documents_size_and_can_open_a_new_one():
    first, user = show(load()), at_dialog("image_size")
    xdotool("type", "48")
    user.close()
    assert size(first) == (48, 32)
    second = show(load("enlarged"))
    trigger("seamlight_image_size")
    (dialog,) = (each for each in showing(QtWidgets.QDialog) if hasattr(each, "form"))
    user = KritaUser(dialog)
    assert [user.text_of(name) for name in ("width", "height")] == ["150", "70"]
    user.wait_for_preview()
    user.type("height", "35", "75 × 35")
    dialog.controls["output"].widget.setCurrentText("New document")
    user.close()
    assert size(second) == (150, 70) and size(Krita.instance().activeDocument()) == (75, 35)


@check
def an_error_is_shown_and_the_cancel_button_works():
    document = show(load())
    user = at_dialog("image_size")
    user.type("width", "2000000", "2000000 ×")
    user.close()
    user.wait_until(lambda: showing(QtWidgets.QMessageBox), "the message")
    (message,) = showing(QtWidgets.QMessageBox)
    assert "allows 1048576" in message.text()
    message.accept()
    document, clicks = untidy(), []
    before, timer = fingerprint(document), QtCore.QTimer(interval=0)

    def click_late():
        for window in showing(QtWidgets.QProgressDialog):
            if window.value() > 900 and not clicks:
                clicks.append(window.findChild(QtWidgets.QPushButton).click())

    dialog = at_dialog("remove_selection").dialog
    timer.timeout.connect(click_late)
    timer.start()
    # A document this small would be done before the window shows.
    progress._SECONDS_BEFORE_SHOWING = 0
    dialog.accept()
    timer.stop()
    assert clicks and not showing(QtWidgets.QProgressDialog) + showing(QtWidgets.QMessageBox)
    assert_same(document, before)
