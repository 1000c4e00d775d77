"""Where the face model and the subject model are found. The program looks in the same places."""

from __future__ import annotations

import os
import sys
from pathlib import Path


def folder() -> Path:
    if sys.platform == "win32":
        data = os.environ.get("APPDATA", "")
    else:
        data = os.environ.get("XDG_DATA_HOME") or os.path.expanduser("~/.local/share")
    return Path(data, "seamlight", "models")


def find(chosen: str, variable: str, name: str) -> str:
    """The chosen file, or else the variable's, or else the folder's whose name contains `name`."""
    if named := chosen or os.environ.get(variable):
        return named
    try:
        files = [file for file in os.listdir(folder()) if not file.startswith(".")]
    except OSError:
        return ""
    found = [file for file in files if name in file.lower() and file.lower().endswith(".onnx")]
    return str(folder() / min(found)) if found else ""
