"""The dialogs' preview, apart from any toolkit. A thread works it out, and never touches the editor.

It plans on the picture at its full size, so the plan that it shows is the one that OK commits.
"""

from __future__ import annotations

import threading
import time
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from . import artwork, drawing
from .actions import Action
from .artwork import Artwork
from .leveling import Stretch
from .marks import Scene, as_levels
from .options import IMAGE_SIZE, REMOVE, Options
from .pixels import CancelledError, Pixels, Progress, Rect, RefusedError, message_of, part, unwatched
from .planning import Plan, Point, make_plan, perceptual
from .sizing import Size

_DRAFT_PIXELS = 400 * 300
# Of the copy that crops and warps are drawn from.
_REDUCED_SIDE = 2000
# A size with a digit too many must not use up the memory before it can be corrected.
_MOST_GROWTH = 16
# Quick work is left to finish, or a drag would never show a picture.
_SECONDS_BEFORE_CANCELLING = 0.3


class Study:
    """A scene, and what was worked out from it. Only the preview's thread uses the latter."""

    def __init__(self, scene: Scene, pieces: Sequence[Artwork]) -> None:
        self.scene, self.pieces, self.frame = scene, pieces, scene.picture.area
        self.planned: tuple[Options, Plan] | None = None
        self.stretches: dict[Options, Stretch | None] = {}
        self.subjects: dict[object, Pixels] = {}

    @cached_property
    def judged(self) -> Scene:
        return perceptual(self.scene, unwatched)

    @cached_property
    def reduced(self) -> Rect:
        return drawing.scaled(self.frame.size, min(1, _REDUCED_SIDE / max(self.frame.size)))

    @cached_property
    def reduced_picture(self) -> Pixels:
        return self.judged.picture.resized(self.reduced, "area")

    @cached_property
    def reduced_marks(self) -> list[tuple[Pixels, Sequence[int]]]:
        colored = (self.scene.protect, drawing.PROTECTED), (self.scene.remove, drawing.REMOVED)
        return [(as_levels(marks).resized(self.reduced, "area"), color) for marks, color in colored if marks]

    @cached_property
    def draft(self) -> Study | None:
        """A small copy, if this one takes much longer to carve."""
        factor = (_DRAFT_PIXELS / (self.frame.width * self.frame.height)) ** 0.5
        if factor > 0.5:
            return None
        area = drawing.scaled(self.frame.size, factor)
        return Study(self.judged.mapped(lambda pixels: pixels.resized(area, "area")), [])


@dataclass(frozen=True)
class Request:
    study: Study
    # Without the editor's layers.
    options: Options
    box: Size
    shows_original: bool = False
    shows_marks: bool = False
    # What Image Size has in the middle of the box, as shares of the result.
    centre: Point = (0.5, 0.5)


@dataclass(frozen=True)
class Frame:
    request: Request
    # From the bottom up. The first has its corner at 0, 0, and the size of the whole.
    layers: list[Pixels] = field(default_factory=list)
    # What the library reports, or why there is no picture.
    notes: Sequence[str] = ()
    plan: Plan | None = None
    is_draft: bool = False
    # The middle of the crop or of the tile, as shares, and how far a drag of one pixel moves it.
    centre: Point = (0.5, 0.5)
    drag_step: Point = (0, 0)


def _image_size(request: Request, progress: Progress) -> Frame:
    study, options = request.study, request.options
    action = Action(options, study.frame)
    if options.level_contrast:
        if options not in study.stretches:
            action.measure_stretch(study.scene.picture, part(progress, 0, 0.9))
            study.stretches[options] = action.stretch
        action.stretch = study.stretches[options]
    size = action.target.size
    width, height = map(min, size, request.box)
    x, y = (
        max(0, min(round(share * side - shown / 2), side - shown))
        for share, side, shown in zip(request.centre, size, (width, height))
    )
    tile = action.render_tile(study.scene.picture, Rect(x, y, width, height), part(progress, 0.9, 1))
    centre = (x + width / 2) / size[0], (y + height / 2) / size[1]
    layers = [drawing.for_screen(tile).moved(-x, -y)]
    return Frame(request, layers, centre=centre, drag_step=(-1 / size[0], -1 / size[1]))


def _marks(request: Request, progress: Progress) -> list[tuple[Pixels, Sequence[int]]]:
    if not request.shows_marks:
        return []
    study, key = request.study, tuple(request.options.models_in_use.items())
    if key not in study.subjects:
        study.subjects[key] = drawing.subjects_of(study.reduced_picture, request.options, progress)
    return [(study.subjects[key], drawing.SUBJECTS), *study.reduced_marks]


def _artwork(pieces: Sequence[Artwork], bounds: Sequence[Rect], whole: Rect, shown: Rect) -> list[Pixels]:
    view = Action(Options(IMAGE_SIZE, shown.size), whole)
    return [
        drawing.faded(piece.pixels.resized(view.scaled(area), "auto"), piece.opacity)
        for piece, area in zip(pieces, bounds)
        if piece.opacity
    ]


def _original(request: Request, plan: Plan, progress: Progress) -> Frame:
    study = request.study
    shown = drawing.fitted(study.frame.size, request.box)
    layers = [drawing.for_screen(study.reduced_picture.resized(shown, "auto"))]
    layers += _artwork(study.pieces, [piece.pixels.area for piece in study.pieces], study.frame, shown)
    layers += [drawing.tint(each.resized(shown, "area"), color) for each, color in _marks(request, progress)]
    x, y, width, height = (round(share * side) for share, side in zip(plan.crop, 2 * shown.size))
    layers += drawing.crop_frame(Rect(x, y, max(1, width), max(1, height)), shown)
    return Frame(request, layers, drag_step=(1 / shown.width, 1 / shown.height))


def _result(request: Request, planned_on: Study, plan: Plan, progress: Progress) -> Frame:
    study = request.study
    target = drawing.scaled(plan.final_size, study.frame.width / plan.source_size[0])
    shown = drawing.fitted(target.size, request.box)

    def through_plan(pixels: Pixels) -> Pixels:
        if not plan.has_seams:
            return plan.scaled(pixels.area.size, shown.size, progress).apply(pixels, progress)
        if pixels.area.size != plan.source_size:
            pixels = pixels.resized(Rect(0, 0, *plan.source_size), "bilinear", progress)
        return plan.apply(pixels, progress).resized(shown, "auto", progress)

    picture = planned_on.judged.picture if plan.has_seams else planned_on.reduced_picture
    layers = [drawing.for_screen(through_plan(picture))]
    places = artwork.place(
        study.pieces, study.frame, target, lambda points: plan.follow(points, study.frame, target, progress)
    )
    bounds = [placed.scaled(piece.pixels.area) for piece, placed in zip(study.pieces, places)]
    layers += _artwork(study.pieces, bounds, target, shown)
    layers += [drawing.tint(through_plan(each), color) for each, color in _marks(request, progress)]
    return Frame(request, layers, drag_step=(-plan.crop[2] / shown.width, -plan.crop[3] / shown.height))


def _content_aware(request: Request, planned_on: Study, options: Options, progress: Progress) -> Frame:
    earlier = planned_on.planned
    if earlier is not None and earlier[0] == options:
        plan = earlier[1]
    else:
        # A plan that changes nothing has no crop to stay near.
        previous = earlier[1] if earlier and earlier[1].size != earlier[1].source_size else None
        plan = make_plan(options, planned_on.judged, part(progress, 0, 0.95), previous)
        planned_on.planned = options, plan
    drawn = part(progress, 0.95, 0.95)
    frame = (
        _original(request, plan, drawn)
        if request.shows_original
        else _result(request, planned_on, plan, drawn)
    )
    x, y, width, height = plan.crop
    return replace(frame, notes=plan.warnings, plan=plan, centre=(x + width / 2, y + height / 2))


def _frames(request: Request, progress: Progress) -> Iterator[Frame]:
    study, options = request.study, request.options
    if options.action == IMAGE_SIZE:
        yield _image_size(request, progress)
        return
    size = options.size or study.frame.size
    if size[0] * size[1] > _MOST_GROWTH * study.frame.width * study.frame.height:
        raise RefusedError(f"There is no preview of a result of over {_MOST_GROWTH} times as many pixels.")
    is_slow = options.carves or options.action == REMOVE
    is_planned = study.planned is not None and study.planned[0] == options
    # A thin selection may not outlast the reduction.
    if is_slow and not is_planned and study.draft and (options.action != REMOVE or study.draft.scene.remove):
        small = drawing.scaled(size, study.draft.frame.width / study.frame.width).size
        small_options = replace(options, size=options.size and small)
        draft = _content_aware(request, study.draft, small_options, part(progress, 0, 0.05))
        yield replace(draft, notes=(), plan=None, is_draft=True)
    yield _content_aware(request, study, options, part(progress, 0.05, 1))


class Preview:
    def __init__(self) -> None:
        # The latest picture, and the share done of the work on the next.
        self.frame: Frame | None = None
        self.done = 0.0
        self._request: Request | None = None
        self._thread: threading.Thread | None = None
        self._started, self._is_cancelled = 0.0, False

    def ask(self, request: Request) -> None:
        """Never waits. To be called again and again, as a request may have to wait for its turn."""
        if self._thread and self._thread.is_alive() and self._request:
            is_same_plan = (request.study, request.options) == (self._request.study, self._request.options)
            if not is_same_plan and time.monotonic() > self._started + _SECONDS_BEFORE_CANCELLING:
                self._is_cancelled = True
        elif request != self._request or self._is_cancelled:
            self._request, self._started, self._is_cancelled, self.done = request, time.monotonic(), False, 0
            self._thread = threading.Thread(target=self._work, args=(request,), daemon=True)
            self._thread.start()

    def stop(self) -> None:
        self._is_cancelled = True
        if self._thread:
            self._thread.join()

    def _progress(self, done: float) -> None:
        self.done = done
        if self._is_cancelled:
            raise CancelledError

    def _work(self, request: Request) -> None:
        try:
            for frame in _frames(request, self._progress):
                self.frame = frame
        except CancelledError:
            pass
        except Exception as error:
            self.frame = Frame(request, notes=[message_of(error)])
