"""What the dialogs remember, and the last action for Repeat."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from .options import TITLES, dialog_defaults
from .qt import QtCore

_LAST_ACTION = "last-action"


def _store() -> Any:
    return QtCore.QSettings("Seamlight", "Krita")


def recall(action: str) -> dict[str, Any]:
    store, defaults = _store(), dialog_defaults(action)
    return {name: store.value(f"{action}/{name}", value, type(value)) for name, value in defaults.items()}


def remember(action: str, values: Mapping[str, Any]) -> None:
    store = _store()
    store.setValue(_LAST_ACTION, action)
    for name, value in values.items():
        store.setValue(f"{action}/{name}", value)


def last_action() -> str | None:
    action = _store().value(_LAST_ACTION, "", str)
    return action if action in TITLES else None
