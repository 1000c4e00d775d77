"""Works the dialogs and the progress window under the Qt binding that the argument names, without Krita.

No package of Krita here has PyQt6 or Python 3.8, so the document is a stand-in. Every module is imported.
"""

import importlib
import pkgutil
import sys
from types import SimpleNamespace
from unittest.mock import MagicMock

from checking import check, raised, run_all

importlib.import_module(f"{sys.argv[1]}.QtCore")
sys.modules["krita"] = MagicMock(Extension=type("Extension", (), {"__init__": lambda self, parent: None}))

import seamlight_krita  # noqa: E402
from seamlight_krita import dialogs, progress  # noqa: E402
from seamlight_krita.marks import Scene  # noqa: E402
from seamlight_krita.pixels import SCREEN, CancelledError, Pixels, Rect  # noqa: E402
from seamlight_krita.qt import QtCore, QtWidgets  # noqa: E402
from seamlight_krita.thumbnail import Thumbnail  # noqa: E402

application = QtWidgets.QApplication([])
assert QtCore.__name__.startswith(sys.argv[1])
for module in pkgutil.iter_modules(seamlight_krita.__path__):
    if not module.name.startswith("lib"):
        importlib.import_module(f"seamlight_krita.{module.name}")


def subject():
    picture, remembered = Pixels(bytearray(range(256)) * 96, Rect(0, 0, 96, 64), SCREEN), {}
    return SimpleNamespace(
        pixel_bytes=4,
        size=lambda layers: (96, 64),
        is_open=lambda: True,
        has_selection=lambda: False,
        mask_choices=lambda: {"id": ("Seamlight protect", "layer")},
        add_mask_layer=lambda name: "id",
        remembered_masks=lambda: remembered,
        remember_masks=remembered.update,
        thumbnail=lambda options: Thumbnail(Scene(picture), (96, 64)),
    )


@check
def content_aware_scale_previews_and_remembers_all_but_the_size():
    document = subject()
    dialog = dialogs.ContentAwareDialog(document, None)
    dialog.show()
    dialog.advanced.click()
    dialog.mask_buttons["protect_mask"].click()
    dialog.sides[0].setValue(60)
    dialog.widgets["method"].setCurrentIndex(1)
    dialog.widgets["amount"].setValue(70)
    dialog.widgets["seam_map"].click()
    application.processEvents()
    dialog.draw_preview()
    assert dialog.preview.pixmap().width() == 60, dialog.preview.text()
    dialog.accept()
    again = dialogs.ContentAwareDialog(document, None).options()
    assert (again.size, again.method, again.amount) == ((96, 64), "carve", 70)
    assert (again.seam_map, again.protect_people, again.protect_mask) == (True, False, "layer")


@check
def image_size_keeps_the_proportions():
    dialog = dialogs.ImageSizeDialog(subject(), None)
    dialog.widgets["unit"].setCurrentIndex(1)
    dialog.sides[1].setValue(50)
    assert (dialog.options().size, dialog.options().method) == ((48, 32), "c3c")


@check
def the_progress_window_cancels():
    progress._SECONDS_BEFORE_SHOWING = 0
    parent = QtWidgets.QWidget()
    with progress.progress_window("title", parent) as report:
        report(0.5)
        parent.findChild(QtWidgets.QPushButton).click()
        raised(CancelledError, report, 0.6)


run_all()
