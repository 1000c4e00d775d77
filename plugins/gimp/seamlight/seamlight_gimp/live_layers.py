"""Moves and scales the layers that GIMP draws itself, so that they stay editable.

They are text layers and, from GIMP 3.2, vector and link layers. Writing pixels to one would end that.
Scaling a vector layer treats its path as if it filled the image, so the path's points are moved instead.
"""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import Any

from gi.repository import Gimp

from .actions import Action, ContentAware
from .artwork import Placed
from .drawables import bounds_of, must
from .overlays import followed, put_strokes, strokes_of
from .pixels import Progress, Rect


def is_vector(layer: Any) -> bool:
    return hasattr(layer, "is_vector_layer") and bool(layer.is_vector_layer())


def is_link(layer: Any) -> bool:
    return hasattr(layer, "is_link_layer") and bool(layer.is_link_layer())


def is_live(layer: Any) -> bool:
    return bool(layer.is_text_layer()) or is_vector(layer) or is_link(layer)


def _scale_text(layer: Any, scale: float, area: Rect) -> None:
    before, markup, (size, unit) = bounds_of(layer).size, layer.get_markup(), layer.get_font_size()
    must(layer.set_font_size(size * scale, unit))
    for name in ("indent", "letter_spacing", "line_spacing"):
        if length := getattr(layer, f"get_{name}")():
            must(getattr(layer, f"set_{name}")(length * scale))
    if markup:
        lengths = r'\b(size|rise|letter_spacing)="(-?\d+)"'

        def scaled_tag(tag: re.Match[str]) -> str:
            return re.sub(lengths, lambda found: f'{found[1]}="{round(int(found[2]) * scale)}"', tag[0])

        must(layer.set_markup(re.sub("<span [^>]*>", scaled_tag, markup)))
    # A text box of fixed size does not follow its text, and a plug-in cannot ask which kind it is.
    if bounds_of(layer).size == before:
        must(layer.resize(*area.size))


def _place_text(layer: Any, scale: float, area: Rect) -> None:
    if bounds_of(layer).size != area.size:
        _scale_text(layer, scale, area)
    must(layer.set_offsets(area.x, area.y))


def _place_link(layer: Any, area: Rect) -> None:
    """A transform that clips nothing is kept with the link."""
    Gimp.context_push()
    try:
        Gimp.context_set_transform_resize(Gimp.TransformResize.ADJUST)
        Gimp.context_set_transform_direction(Gimp.TransformDirection.FORWARD)
        must(layer.transform_scale(area.x, area.y, area.right, area.bottom))
    finally:
        Gimp.context_pop()


def editable_change(layer: Any, action: Action, progress: Progress) -> Callable[[], None] | None:
    """What to call to have the layer follow the action, or None if it can do so only as pixels."""
    if is_vector(layer) and (path := layer.get_path()):
        strokes = followed(strokes_of(path), action, progress)

        def place_vector() -> None:
            put_strokes(path, strokes)
            layer.refresh()

        return place_vector
    area = action.scaled(bounds_of(layer))
    if is_link(layer) and not isinstance(action, ContentAware):
        return lambda: _place_link(layer, area)
    if layer.is_text_layer() and isinstance(action, Placed):
        return lambda: _place_text(layer, action.scale, area)
    return None
