"""The size fields of the dialogs, apart from any toolkit."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Tuple

Size = Tuple[int, int]


def amount_of_memory(count: int) -> str:
    """As editors write it, in three digits: 4.99M."""
    value, unit = count / 1024, 0
    while value >= 999.5 and unit < 2:
        value, unit = value / 1024, unit + 1
    return f"{value:.{2 if value < 9.995 else 1 if value < 99.95 else 0}f}{'KMG'[unit]}"


@dataclass
class Sizing:
    """A target size in pixels, shown in pixels or in percent."""

    source: Size
    target: list[int]
    in_percent: bool = False
    constrained: bool = False

    @classmethod
    def of(cls, source: Size, width: float, height: float, in_percent: bool, constrained: bool) -> Sizing:
        """A side of 0 stays as it is, or follows the other if the proportions are constrained."""
        sizing = cls(source, list(source), in_percent, constrained)
        for axis, value in ((1, height), (0, width)):
            if value > 0:
                sizing.enter(axis, value)
        return sizing

    @property
    def size(self) -> Size:
        return self.target[0], self.target[1]

    def shown(self, axis: int) -> float:
        return 100 * self.target[axis] / self.source[axis] if self.in_percent else self.target[axis]

    def enter(self, axis: int, value: float) -> None:
        factor = value / (100 if self.in_percent else self.source[axis])
        for side in (0, 1) if self.constrained else (axis,):
            self.target[side] = max(1, int(self.source[side] * factor + 0.5))

    def summary(self, pixel_bytes: int) -> str:
        new, old = (
            amount_of_memory(width * height * pixel_bytes) for width, height in (self.size, self.source)
        )
        return f"{self.target[0]} × {self.target[1]} pixels: {new} (was {old})"
