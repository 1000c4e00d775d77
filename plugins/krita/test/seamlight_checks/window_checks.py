"""The menu's actions, their dialogs, the progress window and Undo, in Krita's main window."""

from checking import BLOCK, check
from krita import Krita
from seamlight_krita import progress
from seamlight_krita.options import CONTENT_AWARE, Options
from seamlight_krita.qt import QtCore, QtWidgets

from .checks import JOBS
from .documents import (
    act,
    assert_matches,
    assert_same,
    fingerprint,
    load,
    redraw,
    settle,
    show,
    size,
    untidy,
    wait_until,
)


def trigger(name):
    Krita.instance().action(name).trigger()


def showing(kind):
    return [
        each
        for each in QtWidgets.QApplication.topLevelWidgets()
        if isinstance(each, kind) and each.isVisible()
    ]


def dialog_of(name):
    trigger(f"seamlight_{name}")
    (dialog,) = (each for each in showing(QtWidgets.QDialog) if hasattr(each, "sides"))
    return dialog


def choose(dialog, name, key):
    dialog.widgets[name].setCurrentIndex(dialog.widgets[name].findData(key))


@check
def one_undo_takes_each_action_back_and_one_redo_repeats_it():
    document = untidy()
    before = fingerprint(document)
    for job in (*JOBS, Options(CONTENT_AWARE, (60, 64), "carve", output="new-layer", seam_map=True)):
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
def the_dialog_makes_a_mask_layer_and_remembers_it():
    document = show(load())
    dialog = dialog_of("content_aware_scale")
    dialog.mask_buttons["protect_mask"].click()
    dialog.reject()
    document.nodeByName("Seamlight protect").setPixelData(b"\0\0\0\x66" * (16 * 24), *BLOCK)
    redraw(document)
    dialog = dialog_of("content_aware_scale")
    dialog.sides[0].setValue(60)
    wait_until(lambda: dialog.preview.pixmap() is not None and dialog.preview.pixmap().width() == 60)
    dialog.accept()
    assert_matches(document, "auto", 1)
    assert not showing(QtWidgets.QMessageBox)


@check
def the_dialog_starts_at_each_documents_size_and_can_open_a_new_one():
    first = show(load())
    dialog = dialog_of("image_size")
    dialog.sides[0].setValue(48)
    dialog.accept()
    assert size(first) == (48, 32)
    second = show(load("enlarged"))
    dialog = dialog_of("image_size")
    assert [side.value() for side in dialog.sides] == [150, 70]
    dialog.sides[1].setValue(35)
    choose(dialog, "output", "new-document")
    dialog.accept()
    assert size(second) == (150, 70) and size(Krita.instance().activeDocument()) == (75, 35)


@check
def an_error_is_shown_and_the_cancel_button_works():
    document = show(load())
    trigger("seamlight_remove_selection")
    (message,) = showing(QtWidgets.QMessageBox)
    assert "Select the area" in message.text()
    message.accept()
    document, clicks = untidy(), []
    before, timer = fingerprint(document), QtCore.QTimer(interval=0)

    def click_late():
        for window in showing(QtWidgets.QProgressDialog):
            if window.value() > 900 and not clicks:
                clicks.append(window.findChild(QtWidgets.QPushButton).click())

    timer.timeout.connect(click_late)
    timer.start()
    # A document this small would be done before the window shows.
    progress._SECONDS_BEFORE_SHOWING = progress._SECONDS_BETWEEN_EVENTS = 0
    trigger("seamlight_remove_selection")
    timer.stop()
    assert clicks and not showing(QtWidgets.QProgressDialog) + showing(QtWidgets.QMessageBox)
    assert_same(document, before)
