"""Target sizes, given as two arguments or as one pair."""

from __future__ import annotations

import operator
from collections.abc import Sequence
from typing import Any

from ._native import MAX_SIDE, InvalidArgumentError

Size = tuple[int, int]
# A width, or (width, height) as Pillow and OpenCV take it.
Width = int | Sequence[int | None] | None


def side(name: str, value: Any) -> int:
    """ctypes would cut a wider integer down without a word."""
    try:
        length = operator.index(value)
    except TypeError:
        raise TypeError(f"{name} is {value!r}; expected a whole number of pixels") from None
    if not 1 <= length <= MAX_SIDE:
        raise InvalidArgumentError(f"{name} is {value}; expected 1 to {MAX_SIDE}")
    return length


def pair(name: str, size: Any) -> Size:
    if not hasattr(size, "__len__") or len(size) != 2:
        raise InvalidArgumentError(f"{name} is {size!r}; expected (width, height)")
    return side(f"{name}'s width", size[0]), side(f"{name}'s height", size[1])


def _given(width: Any, height: int | None) -> tuple[int | None, int | None]:
    if isinstance(width, tuple | list) or getattr(width, "ndim", 0) > 0:
        if len(width) != 2:
            raise InvalidArgumentError(f"the size is {width}; expected (width, height)")
        if height is not None:
            raise TypeError(
                f"the size {width} is followed by {height!r}; give options by keyword, and one height"
            )
        width, height = width
    return None if width is None else side("width", width), None if height is None else side("height", height)


def or_same(source: Size, width: Width, height: int | None) -> Size:
    """A missing side stays as it is."""
    width, height = _given(width, height)
    return width or source[0], height or source[1]


def in_proportion(
    source: Sequence[float], width: Width, height: int | None, factor: int | None = None
) -> Size:
    """A missing side keeps the proportions. If both are missing, `factor` scales the source."""
    width, height = _given(width, height)
    if width and height:
        return width, height
    if height:
        return side("width", max(1, int(source[0] * height / source[1] + 0.5))), height
    if not width:
        if not factor:
            raise InvalidArgumentError("give a width, a height or both")
        width = side("width", int(source[0]) * factor)
    return width, side("height", max(1, int(source[1] * width / source[0] + 0.5)))
