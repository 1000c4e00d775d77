"""Guides, sample points and paths: what has a place in a GIMP image, and no pixels."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

from gi.repository import Gimp

from .actions import Action
from .drawables import must
from .pixels import Progress

# Its control points as x, y, x, y..., and whether it is closed.
Stroke = tuple[list[float], bool]


def _ids(find_next: Callable[[int], int]) -> Iterator[int]:
    found = 0
    while found := find_next(found):
        yield found


def strokes_of(path: Any) -> list[Stroke]:
    return [path.stroke_get_points(stroke)[1:] for stroke in path.get_strokes()]


def followed(strokes: list[Stroke], action: Action, progress: Progress) -> list[Stroke]:
    def moved(values: list[float]) -> list[float]:
        pairs = list(zip(values[::2], values[1::2], strict=True))
        return [value for point in action.follow(pairs, progress) for value in point]

    return [(moved(values), closed) for values, closed in strokes]


def put_strokes(path: Any, strokes: list[Stroke]) -> None:
    for stroke in path.get_strokes():
        must(path.remove_stroke(stroke))
    for values, closed in strokes:
        must(path.stroke_new_from_points(Gimp.PathStrokeType.BEZIER, values, closed))


@dataclass(frozen=True)
class Overlays:
    # The axis that each one's position is on, and that position.
    guides: list[tuple[int, int]]
    sample_points: list[tuple[int, int]]
    paths: dict[Any, list[Stroke]]

    @classmethod
    def of(cls, image: Any) -> Overlays:
        guides = [
            (
                int(image.get_guide_orientation(guide) == Gimp.OrientationType.HORIZONTAL),
                image.get_guide_position(guide),
            )
            for guide in _ids(image.find_next_guide)
        ]
        points = [image.get_sample_point_position(point) for point in _ids(image.find_next_sample_point)]
        paths = {path: strokes_of(path) for path in image.get_paths()}
        return cls(guides, [(x, y) for x, y in points], paths)

    def following(self, action: Action, progress: Progress) -> Overlays:
        """Guides and sample points that are cropped off go."""
        guides = [(axis, action.follow_guide(axis, position, progress)) for axis, position in self.guides]
        points = action.follow([(x + 0.5, y + 0.5) for x, y in self.sample_points], progress)
        width, height = action.target.size
        return Overlays(
            [(axis, round(position)) for axis, position in guides if position is not None],
            [
                (min(int(x), width - 1), min(int(y), height - 1))
                for x, y in points
                if 0 <= x <= width and 0 <= y <= height
            ],
            {path: followed(strokes, action, progress) for path, strokes in self.paths.items()},
        )

    def put(self, image: Any) -> None:
        """A plug-in cannot move any of them, so they are made anew."""
        for guide in list(_ids(image.find_next_guide)):
            must(image.delete_guide(guide))
        for axis, position in self.guides:
            must((image.add_vguide, image.add_hguide)[axis](position))
        for point in list(_ids(image.find_next_sample_point)):
            must(image.delete_sample_point(point))
        for x, y in self.sample_points:
            must(image.add_sample_point(x, y))
        for path, strokes in self.paths.items():
            put_strokes(path, strokes)
