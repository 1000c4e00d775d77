"""The three actions on plain bytes, for the GIMP and Krita plug-ins.

An action maps a frame, which is the canvas or the active layer, onto a target with the same top-left corner.
Every area and point that it takes or gives is in the document's coordinates.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from enum import Enum, auto
from statistics import median
from typing import Callable

from . import _native, leveling
from .leveling import Stretch
from .marks import Scene
from .options import IMAGE_SIZE, Options
from .pixels import LEVELS, Pixels, Progress, Rect, RefusedError, part, unwatched
from .planning import Plan, Point, draw_seams, make_plan

# A straight guide goes where the middle one of this many points on it goes.
_GUIDE_POINTS = 9


class Role(Enum):
    """What a layer's values are."""

    # Colours that blend normally.
    PICTURE = auto()
    # Colours that change what is below, in a mode such as Overlay. They are not leveled.
    EFFECT = auto()
    # Coverage, which is neither leveled nor sharpened.
    MASK = auto()


class Action:
    """By itself, ordinary scaling."""

    def __init__(self, options: Options, frame: Rect) -> None:
        self.options, self.frame = options, frame
        self.target = Rect(frame.x, frame.y, *(options.size or frame.size))
        self.warnings: list[str] = []
        # Layers to add, by name.
        self.seam_maps: dict[str, Pixels] = {}
        # How all layers are leveled. Without it, a layer is leveled by its own range.
        self.stretch: Stretch | None = None
        if not 1 <= min(self.target.size) <= max(self.target.size) <= _native.MAX_SIDE:
            raise RefusedError(
                f"The result would be {self.target.width}x{self.target.height}, "
                f"and a side can be 1 to {_native.MAX_SIDE} pixels."
            )

    def area_to_read(self, bounds: Rect) -> Rect:
        """The part of a layer that `render` needs."""
        return bounds

    def needs_alpha(self, bounds: Rect) -> bool:
        """Whether a layer with these bounds stops being a rectangle."""
        return False

    def scaled(self, area: Rect) -> Rect:
        """Where an area lands under ordinary scaling."""

        def scaled(edge: int, axis: int) -> int:
            old, new = self.frame.size[axis], self.target.size[axis]
            return self.target[axis] + (2 * (edge - self.frame[axis]) * new + old) // (2 * old)

        x, y = scaled(area.x, 0), scaled(area.y, 1)
        return Rect(x, y, max(1, scaled(area.right, 0) - x), max(1, scaled(area.bottom, 1) - y))

    @property
    def _filter(self) -> str:
        if self.options.method != "c3c":
            return self.options.method
        return "area" if self.frame.covers(self.target) else "auto"

    def render(self, pixels: Pixels, progress: Progress, role: Role = Role.PICTURE) -> Pixels:
        """Scales a layer within its own bounds."""
        return self._resized(pixels, self.scaled(pixels.area), progress, role)

    def render_tile(self, picture: Pixels, tile: Rect, progress: Progress) -> Pixels:
        """A part of the result, counted from its corner. To be leveled it needs `measure_stretch` first."""
        across, down = self.frame.width / self.target.width, self.frame.height / self.target.height
        x, y = tile.x * across, tile.y * down
        width = min(tile.width * across, self.frame.width - x)
        height = min(tile.height * down, self.frame.height - y)
        source = {"source_x": x, "source_y": y, "source_width": width, "source_height": height}
        return self._resized(picture, tile, progress, Role.PICTURE, **source)

    def _resized(self, pixels: Pixels, area: Rect, progress: Progress, role: Role, **more: float) -> Pixels:
        if role != Role.MASK:
            more["sharpness"] = self.options.sharpness
        levels = role == Role.PICTURE and self.options.level_contrast
        if not (levels and self.stretch):
            return pixels.resized(area, self._filter, progress, None, level_contrast=levels, **more)
        light = pixels.resized(area, self._filter, part(progress, 0, 0.8), pixels.format.as_light(), **more)
        return self.stretch.apply(light, pixels.format, part(progress, 0.8, 1))

    def measure_stretch(self, picture: Pixels, progress: Progress) -> None:
        # A side that grows loses no contrast.
        area, light = self.target.overlap(self.frame) or self.frame, picture.format.as_light()

        def resize(is_leveled: bool, share: Progress) -> Pixels:
            finish = {"sharpness": self.options.sharpness, "level_contrast": is_leveled}
            return picture.resized(area, self._filter, share, light, **finish)

        self.stretch = leveling.measure(resize, progress)

    def follow(self, points: Sequence[Point], progress: Progress = unwatched) -> list[Point]:
        """Where points of the source land."""
        frame, target = self.frame, self.target
        return [
            (
                target.x + (x - frame.x) * target.width / frame.width,
                target.y + (y - frame.y) * target.height / frame.height,
            )
            for x, y in points
        ]

    def follow_guide(self, axis: int, position: float, progress: Progress = unwatched) -> float | None:
        """Where a guide at this x (axis 0) or y (axis 1) of the canvas lands, or None if it is cut off."""
        across = [(at + 0.5) * self.frame.size[1 - axis] / _GUIDE_POINTS for at in range(_GUIDE_POINTS)]
        points = [(position, other) if axis == 0 else (other, position) for other in across]
        landed = median(point[axis] for point in self.follow(points, progress))
        return landed if 0 <= round(landed) <= self.target.size[axis] else None


class ContentAware(Action):
    """One plan, applied to every layer, so that they stay in register."""

    def __init__(self, options: Options, frame: Rect, plan: Plan) -> None:
        super().__init__(replace(options, size=plan.final_size), frame)
        self._plan = plan
        self._footprints: dict[Rect, Rect | None] = {}

    def area_to_read(self, bounds: Rect) -> Rect:
        return bounds.overlap(self.frame) or bounds

    def needs_alpha(self, bounds: Rect) -> bool:
        return bounds.overlap(self.frame) is not None and not bounds.covers(self.frame)

    def render(self, pixels: Pixels, progress: Progress, role: Role = Role.PICTURE) -> Pixels:
        """The result is no larger than the layer's pixels need."""
        area = pixels.area
        if area.covers(self.frame):
            return self._apply(pixels, progress)
        if not area.overlap(self.frame):
            return self._set_aside(pixels)
        footprint = self._footprint(area, part(progress, 0, 0.3))
        if footprint is None:
            return Pixels.blank(Rect(self.target.x, self.target.y, 1, 1), pixels.format)
        return self._apply(pixels, part(progress, 0.3, 1)).within(footprint)

    def _set_aside(self, pixels: Pixels) -> Pixels:
        """A layer that lies wholly outside the frame stays as it is, as far outside."""
        area, frame = pixels.area, self.frame
        return pixels.moved(
            self.target.width - frame.width if area.x >= frame.right else 0,
            self.target.height - frame.height if area.y >= frame.bottom else 0,
        )

    def _apply(self, pixels: Pixels, progress: Progress) -> Pixels:
        x, y = self.frame[:2]
        return self._plan.apply(pixels, progress, (pixels.area.x - x, pixels.area.y - y)).moved(x, y)

    def _footprint(self, area: Rect, progress: Progress) -> Rect | None:
        """The bounds of what becomes of this area, or None if nothing is left of it."""
        if area not in self._footprints:
            covered = Pixels(bytearray(b"\xff") * (area.width * area.height), area, LEVELS)
            self._footprints[area] = self._apply(covered, progress).covered_bounds()
        return self._footprints[area]

    def follow(self, points: Sequence[Point], progress: Progress = unwatched) -> list[Point]:
        return self._plan.follow(points, self.frame, self.target, progress)


def check_size(options: Options, frame: Rect, largest_side: int, editor: str) -> None:
    """Before any work, as a mistyped size would use up the memory first."""
    width, height = options.size or frame.size
    if max(width, height) > largest_side:
        raise RefusedError(
            f"The result would be {width}x{height}, and {editor} allows {largest_side} a side."
        )


def _content_aware(
    options: Options, frame: Rect, scene: Callable[[], Scene], progress: Progress
) -> ContentAware:
    planned = 0.5 if options.carves and options.seam_map else 1
    plan = options.shown_plan
    is_shown = plan is not None and plan.source_size == frame.size
    if plan is None or not is_shown:
        plan = make_plan(options, scene(), part(progress, 0, planned))
    action = ContentAware(options, frame, plan)
    if planned < 1:
        action.seam_maps, action.warnings = draw_seams(
            options, scene(), plan.size, part(progress, planned, 1)
        )
    if not is_shown:
        action.warnings[:0] = plan.warnings
    return action


def prepare(
    options: Options,
    frame: Rect,
    read_scene: Callable[[Progress], Scene],
    progress: Progress,
    layer_count: int,
) -> tuple[Action, Pixels | None]:
    """The action and, if the output is a new layer, its pixels. `layer_count` layers will change."""
    action, makes_layer = Action(options, frame), options.output == "new-layer"
    read = [read_scene(part(progress, 0, 0.2))] if makes_layer else []

    def scene() -> Scene:
        read[:] = read or [read_scene(part(progress, 0, 0.2))]
        return read[0]

    if options.action != IMAGE_SIZE:
        action = _content_aware(options, frame, scene, part(progress, 0.2, 0.95))
    elif options.level_contrast and layer_count > 1 and not makes_layer:
        action.measure_stretch(scene().picture, part(progress, 0.2, 0.95))
    return action, action.render(scene().picture, part(progress, 0.95, 1)) if makes_layer else None
