"""A Krita extension that runs the checks once the main window is up, and then ends Krita."""

import faulthandler
import os
import sys
import traceback

from krita import Krita
from seamlight_krita.qt import QtCore


def main():
    faulthandler.enable(sys.__stderr__)
    try:
        sys.path.insert(0, os.environ["SEAMLIGHT_TEST_FOLDER"])
        import checking

        from . import checks, window_checks  # noqa: F401

        Krita.instance().setBatchmode(True)
        checking.run_all()
    except Exception:
        traceback.print_exc()
    # Krita would ask to save each document.
    os._exit(0)


notifier = Krita.instance().notifier()
notifier.setActive(True)
notifier.windowCreated.connect(lambda: QtCore.QTimer.singleShot(1000, main))
