"""The Qt binding that Krita has loaded: PyQt5 in Krita 5, and PyQt6 in Krita 6.

Loading the other one into the same process would crash it. Enumerations are always written in full, as in
`Qt.TextFormat.PlainText`, which both accept.
"""

import importlib
import sys
from typing import Any

_BINDING = "PyQt5" if "PyQt5.QtCore" in sys.modules else "PyQt6"

QtCore: Any = importlib.import_module(f"{_BINDING}.QtCore")
QtGui: Any = importlib.import_module(f"{_BINDING}.QtGui")
QtWidgets: Any = importlib.import_module(f"{_BINDING}.QtWidgets")
