"""Has the library work out a content-aware action: one plan, for the preview and for every layer."""

from __future__ import annotations

import ctypes
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Tuple

from . import _native, marks, models
from .marks import Scene
from .options import DIRECTIONS, ENERGIES, ORDERS, REMOVE, Options
from .pixels import LEVELS, SCREEN, Format, Pixels, Progress, Rect, RefusedError, context_for, nth, part
from .sizing import Size

Point = Tuple[float, float]


@dataclass(frozen=True)
class Plan:
    handle: _native.Handle
    source_size: Size
    # What the library's plan gives, and what ordinary scaling then makes of that.
    size: Size
    final_size: Size
    has_seams: bool
    # The left, top, width and height of what is kept, as shares of the source.
    crop: tuple[float, float, float, float]
    warnings: tuple[str, ...]

    def apply(self, pixels: Pixels, progress: Progress, offset: Size = (0, 0)) -> Pixels:
        """To a layer that lies at this offset in the source. The result has its corner at 0, 0."""
        result = Pixels.blank(Rect(0, 0, *self.size), pixels.format)
        placed = _native.ApplyOptions(has_offset=True, offset_x=offset[0], offset_y=offset[1])
        planned = 1 if self.size == self.final_size else 0.5
        context = context_for(pixels.format, part(progress, 0, planned))
        context.call("plan_apply_with", self.handle, pixels.describe(), result.describe(), placed)
        if planned == 1:
            return result
        return result.resized(Rect(0, 0, *self.final_size), "auto", part(progress, planned, 1))

    def scaled(self, source_size: Size, size: Size, progress: Progress) -> Plan:
        """The same crop or warp between other sizes. It must have no seams."""
        handle = _native.Handle("plan")
        context = context_for(LEVELS, progress)
        context.call("plan_scaled", self.handle, *source_size, *size, ctypes.byref(handle.pointer))
        return replace(self, handle=handle, source_size=source_size, size=size, final_size=size)

    def follow(self, points: Sequence[Point], frame: Rect, target: Rect, progress: Progress) -> list[Point]:
        """Where points land, if the source fills `frame` and the result `target`."""
        across, down = self.source_size[0] / frame.width, self.source_size[1] / frame.height
        flat = [at for x, y in points for at in ((x - frame.x) * across, (y - frame.y) * down)]
        values = (ctypes.c_double * len(flat))(*flat)
        # A document asks many times, so this is no share of its progress; but it can be cancelled.
        context = context_for(LEVELS, part(progress, 0, 0))
        context.call("plan_map_points", self.handle, values, len(points), False, None)
        return [
            (target.x + x * target.width / self.size[0], target.y + y * target.height / self.size[1])
            for x, y in zip(values[::2], values[1::2])
        ]


def perceptual(scene: Scene, progress: Progress) -> Scene:
    """Contrast is judged on stored values, which must end at 1, and be perceptual for shadows to count."""
    own = scene.picture.format
    if own.layout == "cmyka":
        wanted = own if own.full == 1 else Format("cmyka", "u16", "linear")
    else:
        wanted = Format(own.layout, "u16") if own.transfer == "linear" else own
    return scene if wanted == own else replace(scene, picture=scene.picture.converted(wanted, progress))


def _context(options: Options, scene: Scene, progress: Progress) -> _native.Context:
    context = context_for(scene.picture.format, progress)
    if scene.signed_mask:
        context.call("set_mask", scene.signed_mask, *scene.picture.area.size, ctypes.c_ssize_t(0))
    for kind, path in options.models_in_use.items():
        context.call(f"set_{kind}_model", models.load(kind, path))
    return context


def _carve_options(options: Options) -> _native.CarveOptions:
    return _native.CarveOptions(
        energy=_native.constant("energy", options.energy, list(ENERGIES)),
        order=_native.constant("order", options.order, list(ORDERS)),
        direction=_native.constant("direction", options.direction, list(DIRECTIONS)),
        rigidity=options.rigidity,
        auto_protect=options.protect_people,
    )


def _retarget_options(options: Options, previous: Plan | None) -> _native.RetargetOptions:
    focus = options.focus if options.may_crop else None
    return _native.RetargetOptions(
        method=_native.constant("method", options.method, _native.METHODS),
        stretch=1 - options.amount / 100,
        previous=previous.handle.pointer if previous else None,
        min_kept=options.method == "auto" and options.never_crop,
        has_focus=focus is not None,
        focus_x=focus[0] if focus else 0,
        focus_y=focus[1] if focus else 0,
    )


def _warnings(options: Options, info: _native.PlanInfo, mix: _native.RetargetReport) -> tuple[str, ...]:
    remedy = " Remove Selection takes them whatever the size." if options.action != REMOVE else ""
    reports = [
        (
            mix.subjects_harmed,
            f"Subjects that are cut or distorted: {mix.subjects_harmed} of {mix.subjects}.",
        ),
        (info.protected_lost, f"{info.protected_lost} protected pixels could not be spared."),
        (info.marked_left, f"{info.marked_left} marked pixels could not be removed.{remedy}"),
    ]
    return tuple(text for count, text in reports if count)


def make_plan(options: Options, scene: Scene, progress: Progress, previous: Plan | None = None) -> Plan:
    """With the `previous` plan of a drag, the crop moves steadily and the models need not run again."""
    if options.action == REMOVE and not scene.remove:
        raise RefusedError("Select the area to remove first; it cannot be the whole picture.")
    scene, source = perceptual(scene, part(progress, 0, 0.02)), scene.picture.area.size
    context, frames = _context(options, scene, part(progress, 0.02, 1)), [scene.picture.describe()]
    wanted = options.size or source
    if options.action == REMOVE:
        asked = wanted if options.keep_size else (0, 0)
        handle = context.study("plan_erase", frames, *asked, _carve_options(options))
    elif options.method == "carve":
        # Seams do their share of the change, and scaling does the rest.
        carved = (round(old + (new - old) * options.amount / 100) for old, new in zip(source, wanted))
        handle = context.study("plan_carve", frames, *carved, _carve_options(options))
    else:
        handle = context.study("plan_retarget", frames, *wanted, _retarget_options(options, previous))
    info, mix = _native.PlanInfo(), _native.RetargetReport()
    context.call("plan_get_info", handle, info, mix)
    size = _native.library.seamlight_plan_width(handle), _native.library.seamlight_plan_height(handle)
    x, y, width, height = (
        (mix.crop_x, mix.crop_y, mix.crop_width, mix.crop_height) if info.is_retargeted else (0, 0, *source)
    )
    crop = x / source[0], y / source[1], width / source[0], height / source[1]
    final_size = size if options.action == REMOVE else wanted
    return Plan(handle, source, size, final_size, bool(info.has_seams), crop, _warnings(options, info, mix))


def draw_seams(
    options: Options, scene: Scene, size: Size, progress: Progress
) -> tuple[dict[str, Pixels], list[str]]:
    """Layers by name, and warnings. Each side that changes has a map, of the picture as it is at its turn."""
    scene, maps = perceptual(scene, part(progress, 0, 0)), {}
    turns = (1, 0) if options.order == "height-first" else (0, 1)
    axes = [axis for axis in turns if size[axis] != scene.picture.area.size[axis]]
    if len(axes) == 2 and options.order == "interleaved":
        return {}, ["Interleaved seams have no map. Choose another order for one."]
    for turn, axis in enumerate(axes):
        share, area = nth(progress, turn, len(axes)), scene.picture.area
        change = size[axis] - area.size[axis]
        # Enlarging goes in passes that each add at most half.
        count = -change if change < 0 else min(change, area.size[axis] // 2)
        if count == 0:
            break
        order = _context(options, scene, part(share, 0, 0.9)).study(
            "seam_order_new", [scene.picture.describe()], axis, count, _carve_options(options)
        )
        empty, drawn = Pixels.blank(area, SCREEN), Pixels.blank(area, SCREEN)
        context_for(SCREEN, part(share, 0.9, 0.95)).call(
            "seam_order_draw", order, empty.describe(), drawn.describe(), count
        )
        maps[f"{marks.SEAMS_LAYER} ({_native.AXES[axis]})"] = drawn
        if count < abs(change):
            return maps, ["The seam map shows only the first pass of this enlargement."]
        if axis != axes[-1]:
            sides = list(area.size)
            sides[axis] += change
            scene = _carved(scene, order, Rect(area.x, area.y, *sides), part(share, 0.95, 0.95))
    return maps, []


def _carved(scene: Scene, order: _native.Handle, area: Rect, progress: Progress) -> Scene:
    def carve(pixels: Pixels) -> Pixels:
        result = Pixels.blank(area, pixels.format)
        context_for(pixels.format, progress).call(
            "seam_order_apply", order, pixels.describe(), result.describe()
        )
        return result

    return scene.mapped(carve)
