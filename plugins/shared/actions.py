"""The three actions on plain bytes, for the GIMP and Krita plug-ins.

An action maps a frame, which is the canvas or the active layer, onto a target with the same top-left corner.
Every area and point that it takes or gives is in the document's coordinates.
"""

from __future__ import annotations

import ctypes
from collections.abc import Sequence
from dataclasses import replace
from statistics import median
from typing import Callable, Tuple

from . import _native, marks
from .marks import Scene
from .options import ENERGIES, IMAGE_SIZE, ORDERS, REMOVE, Options
from .pixels import (
    LEVELS,
    SCREEN,
    Format,
    Pixels,
    Progress,
    Rect,
    RefusedError,
    context_for,
    nth,
    part,
    unwatched,
)

Point = Tuple[float, float]

# A straight guide goes where the middle one of this many points on it goes.
_GUIDE_POINTS = 9


class Action:
    """By itself, ordinary scaling."""

    def __init__(self, options: Options, frame: Rect) -> None:
        self.options, self.frame = options, frame
        self.target = Rect(frame.x, frame.y, *(options.size or frame.size))
        self.warnings: list[str] = []
        # Layers to add, by name.
        self.seam_maps: dict[str, Pixels] = {}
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

    def render(self, pixels: Pixels, progress: Progress, is_mask: bool = False) -> Pixels:
        """Scales a layer within its own bounds."""
        area, options = pixels.area, self.options

        def scaled(edge: int, axis: int) -> int:
            old, new = self.frame.size[axis], self.target.size[axis]
            return self.frame[axis] + (2 * (edge - self.frame[axis]) * new + old) // (2 * old)

        x, y = scaled(area.x, 0), scaled(area.y, 1)
        target = Rect(x, y, max(1, scaled(area.right, 0) - x), max(1, scaled(area.bottom, 1) - y))
        method = options.method
        if method == "c3c":
            method = "area" if self.frame.covers(self.target) else "auto"
        finish = {"sharpness": options.sharpness, "level_contrast": options.level_contrast}
        return pixels.resized(target, method, progress, **({} if is_mask else finish))

    def follow(self, points: Sequence[Point], progress: Progress = unwatched) -> list[Point]:
        """Where points of the source land."""
        return self._stretched(points, self.frame)

    def _stretched(self, points: Sequence[Point], area: Rect) -> list[Point]:
        """Where points land when `area`, which has the frame's corner, is scaled to the target."""
        width, height = self.target.size
        return [
            (area.x + (x - area.x) * width / area.width, area.y + (y - area.y) * height / area.height)
            for x, y in points
        ]

    def follow_guide(self, axis: int, position: float, progress: Progress = unwatched) -> float | None:
        """Where a guide at this x (axis 0) or y (axis 1) of the canvas lands, or None if it is cut off."""
        across = [(at + 0.5) * self.frame.size[1 - axis] / _GUIDE_POINTS for at in range(_GUIDE_POINTS)]
        points = [(position, other) if axis == 0 else (other, position) for other in across]
        landed = median(point[axis] for point in self.follow(points, progress))
        return landed if 0 <= round(landed) <= self.target.size[axis] else None


class ContentAware(Action):
    """One plan, worked out from the scene and applied to every layer, so that they stay in register."""

    def __init__(self, options: Options, scene: Scene, progress: Progress) -> None:
        super().__init__(options, scene.picture.area)
        if options.action == REMOVE and not scene.remove:
            raise RefusedError("Select the area to remove first; it cannot be the whole picture.")
        self._footprints: dict[Rect, Rect | None] = {}
        self._planned = self.target
        carves = options.action != REMOVE and options.method == "carve"
        if carves:
            # Seams do their share of the change, and scaling does the rest.
            width, height = (
                round(old + (new - old) * options.amount / 100)
                for old, new in zip(self.frame.size, self.target.size)
            )
            self._planned = self.target._replace(width=width, height=height)
        picture = scene.picture
        if picture.format.transfer == "linear" and picture.format.layout != "cmyka":
            # Contrast is judged on stored values, which must be perceptual for shadows to count.
            perceptual = Format(picture.format.layout, "u16")
            scene = replace(scene, picture=picture.converted(perceptual, part(progress, 0, 0.02)))
        planned = 0.5 if carves and options.seam_map else 1
        self._plan = self._make_plan(scene, part(progress, 0.02, planned))
        if carves and options.seam_map:
            self._draw_seams(scene, part(progress, planned, 1))

    def _context(self, scene: Scene, progress: Progress) -> _native.Context:
        context, mask = context_for(scene.picture.format, progress), scene.signed_mask()
        if mask:
            context.call("set_mask", mask, *scene.picture.area.size, ctypes.c_ssize_t(0))
        options = self.options
        only_carves = options.action != REMOVE and options.method == "carve"
        for kind, path, is_wanted in [
            ("face", options.face_model_path, options.protect_people),
            ("subject", options.subject_model_path, options.protect_people or not only_carves),
        ]:
            if is_wanted and path:
                try:
                    model = _native.load_model(kind, path)
                except _native.Error as error:
                    raise RefusedError(f"The {kind} model cannot be used: {error}") from error
                context.call(f"set_{kind}_model", model)
        return context

    def _carve_options(self, **more: object) -> _native.CarveOptions:
        return _native.CarveOptions(
            energy=_native.constant("energy", self.options.energy, list(ENERGIES)),
            order=_native.constant("order", self.options.order, list(ORDERS)),
            rigidity=self.options.rigidity,
            auto_protect=self.options.protect_people,
            **more,
        )

    def _make_plan(self, scene: Scene, progress: Progress) -> _native.Handle:
        method = "erase" if self.options.action == REMOVE else self.options.method
        context, frames = self._context(scene, progress), [scene.picture.describe()]
        if method in ("carve", "erase"):
            carved = _native.CarveReport()
            carving = self._carve_options(report=ctypes.pointer(carved))
            plan = context.study(f"plan_{method}", frames, *self._planned.size, carving)
            lost, left = carved.protected_lost, carved.marked_left
        else:
            mixed = _native.RetargetReport()
            mixing = _native.RetargetOptions(
                method=_native.constant("method", method, _native.METHODS),
                stretch=1 - self.options.amount / 100,
                report=ctypes.pointer(mixed),
            )
            plan = context.study("plan_retarget", frames, *self._planned.size, mixing)
            lost, left = mixed.protected_lost, mixed.marked_left
            if mixed.subjects_harmed:
                self.warnings.append(
                    f"Subjects that had to be cut or distorted: {mixed.subjects_harmed} of {mixed.subjects}."
                )
        if lost:
            self.warnings.append(f"{lost} protected pixels could not be spared.")
        if left:
            self.warnings.append(f"{left} marked pixels could not be removed.")
        return plan

    def _draw_seams(self, scene: Scene, progress: Progress) -> None:
        """A map for each side that changes, at the size that the picture has when its turn comes."""
        turns = (1, 0) if self.options.order == "height-first" else (0, 1)
        axes = [axis for axis in turns if self._planned.size[axis] != self.frame.size[axis]]
        if len(axes) == 2 and self.options.order == "interleaved":
            self.warnings.append("Interleaved seams have no map. Choose another order for one.")
            return
        for turn, axis in enumerate(axes):
            share, area = nth(progress, turn, len(axes)), scene.picture.area
            change = self._planned.size[axis] - area.size[axis]
            # Enlarging goes in passes that each add at most half.
            count = -change if change < 0 else min(change, area.size[axis] // 2)
            if count == 0:
                return
            order = self._context(scene, part(share, 0, 0.9)).study(
                "seam_order_new", [scene.picture.describe()], axis, count, self._carve_options()
            )
            empty, drawn = Pixels.blank(area, SCREEN), Pixels.blank(area, SCREEN)
            context_for(SCREEN, part(share, 0.9, 0.95)).call(
                "seam_order_draw", order, empty.describe(), drawn.describe(), count
            )
            self.seam_maps[f"{marks.SEAMS_LAYER} ({_native.AXES[axis]})"] = drawn
            if count < abs(change):
                self.warnings.append("The seam map shows only the first pass of this enlargement.")
                return
            if axis != axes[-1]:
                size = list(area.size)
                size[axis] += change
                scene = _carved(scene, order, Rect(area.x, area.y, *size), part(share, 0.95, 0.95))

    def area_to_read(self, bounds: Rect) -> Rect:
        return bounds.overlap(self.frame) or bounds

    def needs_alpha(self, bounds: Rect) -> bool:
        return bounds.overlap(self.frame) is not None and not bounds.covers(self.frame)

    def render(self, pixels: Pixels, progress: Progress, is_mask: bool = False) -> Pixels:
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
        result, (x, y) = Pixels.blank(self._planned, pixels.format), pixels.area[:2]
        placed = _native.ApplyOptions(has_offset=True, offset_x=x - self.frame.x, offset_y=y - self.frame.y)
        planned = 1 if self._planned == self.target else 0.5
        context = context_for(pixels.format, part(progress, 0, planned))
        context.call("plan_apply_with", self._plan, pixels.describe(), result.describe(), placed)
        return result if planned == 1 else result.resized(self.target, "auto", part(progress, planned, 1))

    def _footprint(self, area: Rect, progress: Progress) -> Rect | None:
        """The bounds of what becomes of this area, or None if nothing is left of it."""
        if area not in self._footprints:
            covered = Pixels(bytearray(b"\xff") * (area.width * area.height), area, LEVELS)
            self._footprints[area] = _bounds_of_nonzero(self._apply(covered, progress))
        return self._footprints[area]

    def follow(self, points: Sequence[Point], progress: Progress = unwatched) -> list[Point]:
        left, top = self.frame[:2]
        values = (ctypes.c_double * (2 * len(points)))(*(at for x, y in points for at in (x - left, y - top)))
        # A document asks many times, so this is no share of its progress; but it can be cancelled.
        context = context_for(LEVELS, part(progress, 0, 0))
        context.call("plan_map_points", self._plan, values, len(points), False, None)
        planned = [(x + left, y + top) for x, y in zip(values[::2], values[1::2])]
        return self._stretched(planned, self._planned)


def _carved(scene: Scene, order: _native.Handle, area: Rect, progress: Progress) -> Scene:
    def carve(pixels: Pixels) -> Pixels:
        result = Pixels.blank(area, pixels.format)
        context_for(pixels.format, progress).call(
            "seam_order_apply", order, pixels.describe(), result.describe()
        )
        return result

    return scene.mapped(carve)


def _bounds_of_nonzero(levels: Pixels) -> Rect | None:
    area, bounds = levels.area, None
    for y in range(area.height):
        row = levels.data[y * area.width : (y + 1) * area.width].rstrip(b"\0")
        if row:
            length = len(row.lstrip(b"\0"))
            span = Rect(area.x + len(row) - length, area.y + y, length, 1)
            bounds = bounds.union(span) if bounds else span
    return bounds


def check_size(options: Options, frame: Rect, largest_side: int, editor: str) -> None:
    """Before any work, as a mistyped size would use up the memory first."""
    width, height = options.size or frame.size
    if max(width, height) > largest_side:
        raise RefusedError(
            f"The result would be {width}x{height}, and {editor} allows {largest_side} a side."
        )


def prepare(
    options: Options, frame: Rect, read_scene: Callable[[Progress], Scene], progress: Progress
) -> tuple[Action, Pixels | None]:
    """The action and, if the output is a new layer, its pixels."""
    if not options.needs_scene:
        return Action(options, frame), None
    scene = read_scene(part(progress, 0, 0.2))
    if options.action == IMAGE_SIZE:
        action = Action(options, frame)
    else:
        action = ContentAware(options, scene, part(progress, 0.2, 0.95))
    if options.output != "new-layer":
        return action, None
    return action, action.render(scene.picture, part(progress, 0.95, 1))
