"""Works the dialogs and the progress window under the Qt binding that the argument names, without Krita.

No package of Krita here has PyQt6 or Python 3.8, so the document is a stand-in. Every module is imported.
"""

import importlib
import pkgutil
import sys
import time
from types import SimpleNamespace
from unittest.mock import MagicMock

from checking import check, raised, run_all

importlib.import_module(f"{sys.argv[1]}.QtCore")
sys.modules["krita"] = MagicMock(Extension=type("Extension", (), {"__init__": lambda self, parent: None}))

import seamlight_krita  # noqa: E402
from seamlight_krita import dialogs, preview, progress  # noqa: E402
from seamlight_krita.marks import Scene  # noqa: E402
from seamlight_krita.options import CONTENT_AWARE, IMAGE_SIZE, OUTPUTS, Options  # noqa: E402
from seamlight_krita.pixels import SCREEN, CancelledError, Pixels, Rect  # noqa: E402
from seamlight_krita.qt import QtCore, QtGui, QtWidgets  # noqa: E402

application = QtWidgets.QApplication([])
assert QtCore.__name__.startswith(sys.argv[1])
for module in pkgutil.iter_modules(seamlight_krita.__path__):
    if not module.name.startswith("lib"):
        importlib.import_module(f"seamlight_krita.{module.name}")


def subject():
    picture, remembered = Pixels(bytearray(range(256)) * 96, Rect(0, 0, 96, 64), SCREEN), {}
    return SimpleNamespace(
        pixel_bytes=4,
        resolution=(96, 96),
        outputs=OUTPUTS,
        size=lambda layers: (96, 64),
        has_selection=lambda: False,
        mask_choices=lambda: {"id": ("Seamlight protect", "layer")},
        start_painting=lambda name, chosen: "id",
        remembered_masks=lambda: dict.fromkeys(remembered, "id"),
        remember_masks=remembered.update,
        stamp=lambda options: 0,
        picture=lambda options: (picture, []),
        with_marks=lambda picture, options: Scene(picture),
    )


def opened(action, document):
    dialog = dialogs.Dialog(action, document, None)
    dialog.show()
    return dialog, {name: control.widget for name, control in dialog.controls.items()}


def wait_until(is_done):
    deadline = time.monotonic() + 90
    while not is_done():
        assert time.monotonic() < deadline, "waited in vain"
        application.processEvents()
        time.sleep(0.01)


@check
def content_aware_scale_previews_and_remembers_all_but_the_size():
    document = subject()
    dialog, widgets = opened(CONTENT_AWARE, document)
    widgets["paint_protect_mask"].click()
    widgets["width"].setText("59")
    key = QtGui.QKeyEvent(
        QtCore.QEvent.Type.KeyPress, QtCore.Qt.Key.Key_Up, QtCore.Qt.KeyboardModifier.NoModifier
    )
    application.sendEvent(widgets["width"], key)
    widgets["method"].setCurrentIndex(1)
    widgets["amount"].focusProxy().setValue(70)
    widgets["seam_map"].click()
    wait_until(lambda: dialog.form.true_frame() and dialog.view.frame is dialog.form.true_frame())
    assert not dialog.view.grab().isNull()
    dialog.accept()
    assert dialog.form.accept().shown_plan.final_size == (60, 64)
    again = dialogs.Dialog(CONTENT_AWARE, document, None).form.options()
    assert (again.size, again.method, again.amount, again.keep_shapes) == ((96, 64), "carve", 70, True)
    assert (again.seam_map, again.protect_people, again.protect_mask) == (True, False, "layer")


@check
def a_carved_preview_is_a_draft_until_the_true_one_comes():
    picture = Pixels(bytearray(range(256)) * 7500, Rect(0, 0, 800, 600), SCREEN)
    request = preview.Request(
        preview.Study(Scene(picture), []), Options(CONTENT_AWARE, (780, 600), "carve"), (390, 390)
    )
    draft, true = preview._frames(request, lambda done: None)
    assert draft.is_draft and draft.plan is None and not true.is_draft and true.plan.size == (780, 600)
    assert draft.layers[0].area == true.layers[0].area == (0, 0, 390, 300)


@check
def image_size_keeps_the_proportions_and_the_size_on_paper():
    dialog, widgets = opened(IMAGE_SIZE, subject())
    widgets["unit"].setCurrentText("percent")
    widgets["height"].setText("50")
    assert (dialog.form.options().size, dialog.form.options().method) == ((48, 32), "c3c")
    widgets["unit"].setCurrentText("inches")
    widgets["resolution"].setText("300")
    assert dialog.form.options().size == (150, 100) and widgets["width"].text() == "0.5"
    for text in ("", "0", "-4", "1/0", "9:", "2**99", "1e9", "().x", "(" * 999):
        widgets["width"].setText(text)
        assert "must be a number" in dialog.form.objection, text
    dialog.reject()


@check
def the_progress_window_cancels():
    progress._SECONDS_BEFORE_SHOWING = 0
    parent = QtWidgets.QWidget()
    with progress.progress_window("title", parent) as report:
        report(0.5)
        parent.findChild(QtWidgets.QPushButton).click()
        raised(CancelledError, report, 0.6)


run_all()
