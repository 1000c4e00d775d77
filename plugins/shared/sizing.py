"""From what is typed into the size fields to a size in pixels."""

from __future__ import annotations

import ast
import operator
import re
from dataclasses import dataclass
from typing import Callable, Tuple

Size = Tuple[int, int]

SHAPES = ("1:1", "4:5", "9:16", "16:9", "3:1")
UNITS = ("pixels", "percent")
UNITS_PER_INCH = {"inches": 1, "centimetres": 2.54, "millimetres": 25.4}
LARGEST_ENTRY = 1e7

_OPERATORS: dict[type, Callable[[float, float], float]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
}


def _calculated(node: ast.AST) -> float:
    if isinstance(node, ast.BinOp) and type(node.op) in _OPERATORS:
        return _OPERATORS[type(node.op)](_calculated(node.left), _calculated(node.right))
    if isinstance(node, ast.Constant) and isinstance(node.value, float):
        return node.value
    raise ValueError


def number_in(text: str) -> float | None:
    """A number above 0, with a point or a comma, or the result of arithmetic such as 683*9/16."""
    try:
        plain = re.sub(r"[\d.]+", lambda digits: repr(float(digits[0])), text.strip().replace(",", "."))
        value = _calculated(ast.parse(plain, mode="eval").body)
    except (ArithmeticError, MemoryError, RecursionError, SyntaxError, ValueError):
        return None
    return value if 0 < value <= LARGEST_ENTRY else None


def shape_in(text: str) -> tuple[float, float] | None:
    """The two numbers of a ratio such as 9:16."""
    left, _, right = text.partition(":")
    across, down = number_in(left), number_in(right)
    return (across, down) if across and down else None


def as_text(value: float, decimals: int = 2) -> str:
    return f"{round(value, decimals):.10g}"


def amount_of_memory(count: int) -> str:
    """As editors write it, in three digits: 4.99M."""
    value, unit = count / 1024, 0
    while value >= 999.5 and unit < 2:
        value, unit = value / 1024, unit + 1
    return f"{value:.{2 if value < 9.995 else 1 if value < 99.95 else 0}f}{'KMG'[unit]}"


def _whole(length: float) -> int:
    return max(1, int(length + 0.5))


@dataclass(frozen=True)
class Sizing:
    """What was asked for, which holds for any picture, and what it means for this one.

    A side of 0 stays as it is, or follows the other if there is a shape or the proportions are constrained.
    A shape alone gives the largest size of that shape within the source.
    """

    source: Size
    # The result's, in pixels to the inch.
    resolution: tuple[float, float]
    sides: tuple[float, float] = (0, 0)
    unit: str = "pixels"
    constrained: bool = False
    shape: tuple[float, float] | None = None

    def pixels_per_unit(self, axis: int) -> float:
        if self.unit in UNITS_PER_INCH:
            return self.resolution[axis] / UNITS_PER_INCH[self.unit]
        return self.source[axis] / 100 if self.unit == "percent" else 1

    @property
    def size(self) -> Size:
        asked = [side * self.pixels_per_unit(axis) for axis, side in enumerate(self.sides)]
        shape = self.shape or (self.source if self.constrained else None)
        if shape is None:
            return _whole(asked[0] or self.source[0]), _whole(asked[1] or self.source[1])
        largest = min(self.source[0] / shape[0], self.source[1] / shape[1])
        factor = asked[0] / shape[0] or asked[1] / shape[1] or largest
        # The addend rounds an exact half up, although the division may have left it just under.
        return _whole(shape[0] * factor + 1e-9), _whole(shape[1] * factor + 1e-9)

    def in_unit(self, axis: int, pixels: float) -> float:
        return pixels / self.pixels_per_unit(axis)

    def summary(self, pixel_bytes: int) -> str:
        new, old = (
            amount_of_memory(width * height * pixel_bytes) for width, height in (self.size, self.source)
        )
        return f"{self.size[0]} × {self.size[1]} pixels: {new} (was {old})"
