"""What a procedure's arguments mean for one image."""

from __future__ import annotations

from typing import Any

from . import document
from .sizing import Sizing


def sizing_of(image: Any, config: Any) -> Sizing:
    width, height, unit, constrained = map(config.get_property, ("width", "height", "unit", "constrain"))
    return Sizing.of(document.size_of(image), width, height, unit == "percent", constrained)


def marks_of(image: Any, config: Any) -> tuple[bytes | None, bytes | None]:
    """What to protect, and what to remove."""
    selection = image.get_selection() if config.get_property("protect-selection") else None
    protect = document.marked(image, selection, config.get_property("protect-mask"))
    return protect, document.marked(image, config.get_property("remove-mask"))
