"""Where the face model and the subject model are found. The program looks in the same places."""

from __future__ import annotations

import os
import sys
from functools import lru_cache
from html import escape
from pathlib import Path

from . import _native
from .pixels import RefusedError

# Each kind's file, and the page that has it.
_SOURCES = {
    "face": ("yunet_n_dynamic.onnx", "https://github.com/ShiqiYu/libfacedetection.train"),
    "subject": ("u2netp.onnx", "https://github.com/danielgatis/rembg/releases/tag/v0.0.0"),
}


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


@lru_cache(maxsize=4)
def _loaded(kind: str, path: str, changed_at: float) -> _native.Handle:
    return _native.load_model(kind, path)


def load(kind: str, path: str) -> _native.Handle:
    """The same file gives the same model, by which the library knows a picture that it has looked at."""
    try:
        return _loaded(kind, path, os.path.getmtime(path) if os.path.exists(path) else 0)
    except _native.Error as error:
        raise RefusedError(f"The {kind} model cannot be used: {error}") from error


def _folder_name() -> str:
    name, home = str(folder()), os.path.expanduser("~/")
    return f"~/{name[len(home) :]}" if name.startswith(home) else name


def note(paths: dict[str, str], protects_people: bool) -> str:
    """For the dialog, in markup: the models that there are, and where the others come from and go."""
    lines = [
        f"{kind.title()} model: {escape(os.path.basename(path))}" for kind, path in paths.items() if path
    ]
    missing = [kind for kind, path in paths.items() if not path]
    if missing:
        links = " and ".join(f'<a href="{_SOURCES[kind][1]}">{_SOURCES[kind][0]}</a>' for kind in missing)
        lines.append(f"No {' or '.join(missing)} model. Put {links} into {escape(_folder_name())}")
    if protects_people and "face" in missing:
        lines.insert(0, "<b>Faces are not found, and so not protected.</b>")
    return "\n".join(lines)
