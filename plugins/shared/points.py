"""Where points of the source land in a content-aware result, so that guides and paths can follow it.

The plan is applied to two images whose pixels hold their own x and y. A point is then searched for in them.
"""

from __future__ import annotations

from array import array
from collections.abc import Sequence
from typing import Callable, Tuple

from .pixels import Format, Pixels, Progress, Rect, nth

Point = Tuple[float, float]

_COORDINATES = Format("gray", "f32", "linear")
# A row's x depends on which row it is, and a column's y on the column; a few turns settle both.
_TURNS = 3


def _ramp(source: Rect, axis: int) -> Pixels:
    centers = array("f", [at + 0.5 for at in range(source.size[axis])])
    if axis == 0:
        return Pixels(bytearray(centers) * source.height, source, _COORDINATES)
    rows = (array("f", [center]).tobytes() * source.width for center in centers)
    return Pixels(bytearray().join(rows), source, _COORDINATES)


class PointMap:
    def __init__(
        self, source: Rect, render: Callable[[Pixels, Progress], Pixels], crops: bool, progress: Progress
    ) -> None:
        results = [render(_ramp(source, axis), nth(progress, axis, 2)) for axis in (0, 1)]
        self._xs, self._ys = (memoryview(result.data).cast("f") for result in results)
        self._source, self._size, self._crops = source.size, results[0].area.size, crops

    def find(self, point: Point) -> Point:
        """Both are measured from the top-left corner."""
        (width, height), x, y = self._size, 0.0, point[1] * self._size[1] / self._source[1]
        for _ in range(_TURNS):
            row = min(max(int(y), 0), height - 1)
            x = self._along(self._xs[row * width : (row + 1) * width], point[0], self._source[0])
            column = min(max(int(x), 0), width - 1)
            y = self._along(self._ys[column::width], point[1], self._source[1])
        return x, y

    def _along(self, line: Sequence[float], wanted: float, source_length: int) -> float:
        low, high = 0, len(line) - 1
        if line[low] < wanted < line[high]:
            while high - low > 1:
                middle = (low + high) // 2
                low, high = (middle, high) if line[middle] < wanted else (low, middle)
            return low + 0.5 + (wanted - line[low]) / (line[high] - line[low])
        end = low if wanted <= line[low] else high
        if self._crops:
            scale = high / (line[high] - line[low]) if line[high] > line[low] else 1
            return end + 0.5 + (wanted - line[end]) * scale
        # Nothing was cropped, so only what lay outside the source lies outside the result.
        beyond = min(wanted, 0) + max(wanted - source_length, 0)
        return (0 if wanted <= line[low] else len(line)) + beyond * len(line) / source_length
