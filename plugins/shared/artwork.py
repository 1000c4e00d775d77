"""Text, vector and logo layers, which keep their shape while the picture under them changes its own."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import reduce
from itertools import combinations
from typing import Callable

from .actions import Action, Role
from .options import IMAGE_SIZE, Options
from .pixels import Pixels, Progress, Rect
from .planning import Point

# A layer of pixels is artwork if its bounds cover at most this share of the canvas.
_SMALL = 1 / 8
# Artwork that is moved onto the canvas stays this share of the shorter side from the edge.
_MARGIN = 0.04


@dataclass(frozen=True)
class Artwork:
    name: str
    # As the screen shows it, cut to what is drawn.
    pixels: Pixels
    # 0 if it is hidden.
    opacity: float


def is_small(bounds: Rect, frame: Rect) -> bool:
    return bounds.width * bounds.height <= _SMALL * frame.width * frame.height


class Placed(Action):
    """Moves a piece of artwork, and scales it evenly."""

    def __init__(self, bounds: Rect, target: Rect, scale: float) -> None:
        super().__init__(Options(IMAGE_SIZE, target.size), bounds)
        self.target, self.scale = target, scale

    def render(self, pixels: Pixels, progress: Progress, role: Role = Role.PICTURE) -> Pixels:
        if self.target.size == self.frame.size:
            return pixels.moved(self.target.x - self.frame.x, self.target.y - self.frame.y)
        return super().render(pixels, progress, role)


def _placed(bounds: Rect, centre: Point, frame: Rect, target: Rect) -> Placed:
    # Only the change of size that both sides share counts.
    scale = sorted((1, target.width / frame.width, target.height / frame.height))[1]
    gaps = (
        (bounds.x - frame.x, frame.right - bounds.right),
        (bounds.y - frame.y, frame.bottom - bounds.bottom),
    )
    # What was nearer to an edge, or over it, may be so again.
    margins = [[min(gap * scale, _MARGIN * min(target.size)) for gap in pair] for pair in gaps]
    scale = min(scale, *((target.size[axis] - sum(margins[axis])) / bounds.size[axis] for axis in (0, 1)))
    size = [max(1, round(side * scale)) for side in bounds.size]

    def start(axis: int) -> int:
        first, last = margins[axis][0], target.size[axis] - margins[axis][1] - size[axis]
        return target[axis] + round(max(first, min(centre[axis] - target[axis] - size[axis] / 2, last)))

    return Placed(bounds, Rect(start(0), start(1), *size), scale)


def place(
    pieces: Sequence[Artwork], frame: Rect, target: Rect, follow: Callable[[list[Point]], list[Point]]
) -> list[Placed]:
    """Each piece goes where its middle lands, or as near as keeps it on the canvas.

    Pieces that overlap, or would come to, move as one.
    """

    def placed_together(members: tuple[int, ...]) -> Placed:
        bounds = reduce(Rect.union, (pieces[member].pixels.area for member in members))
        (centre,) = follow([(bounds.x + bounds.width / 2, bounds.y + bounds.height / 2)])
        return _placed(bounds, centre, frame, target)

    def touch(one: Placed, other: Placed) -> bool:
        return bool(one.frame.overlap(other.frame) or one.target.overlap(other.target))

    groups: dict[tuple[int, ...], Placed] = {(at,): placed_together((at,)) for at in range(len(pieces))}
    while pair := next(((a, b) for a, b in combinations(groups, 2) if touch(groups[a], groups[b])), None):
        del groups[pair[0]], groups[pair[1]]
        groups[pair[0] + pair[1]] = placed_together(pair[0] + pair[1])
    by_piece = {member: placed for members, placed in groups.items() for member in members}
    return [by_piece[at] for at in range(len(pieces))]
