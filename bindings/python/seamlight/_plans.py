"""Carving, erasing and retargeting: worked out once as a plan, then applied."""

from __future__ import annotations

import ctypes
import warnings
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal, cast, overload

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

from . import _native
from ._call import Call
from ._carve_options import CarveSettings, carve_options
from ._images import Picture, Source
from ._layers import ApplySettings, PlanResizer, apply_options
from ._native import InvalidArgumentError, constant
from ._resize_options import resize_job
from ._sizes import Size, Width, or_same, pair
from ._study import Study, StudySettings

if TYPE_CHECKING:
    from typing import Unpack

Method = _native.MethodName
Direction = _native.DirectionName


class MaskWarning(UserWarning):
    """A mask could not be obeyed in full."""


@dataclass(frozen=True)
class Mix:
    """What retargeting chose: the scale, the x, y, width and height used, and each method's share.

    Of the `subjects`, given or found, `subjects_harmed` are cut or distorted; `subjects_cut`, cut.
    """

    scale: float
    crop: tuple[float, float, float, float]
    cropped: float
    carved: float
    warped: float
    stretched: float
    step: _native.RetargetStepName = "scale"
    subjects: int = 0
    subjects_cut: int = 0
    subjects_harmed: int = 0


class Plan:
    """A change of size that applies alike to any images of the source's size: layers, masks or frames.

    It pickles.
    """

    def __init__(self, handle: _native.Handle) -> None:
        info, report = _native.PlanInfo(), _native.RetargetReport()
        _native.Context(1).call("plan_get_info", handle, info, report)
        self._handle = handle
        self.width: int = _native.library.seamlight_plan_width(handle)
        self.height: int = _native.library.seamlight_plan_height(handle)
        self.source_size: Size = info.source_width, info.source_height
        self.has_seams = bool(info.has_seams)
        self.protected_lost: int = info.protected_lost
        self.marked_left: int = info.marked_left
        crop = report.crop_x, report.crop_y, report.crop_width, report.crop_height
        shares = report.cropped, report.carved, report.warped, report.stretched
        step = cast("_native.RetargetStepName", _native.RETARGET_STEPS[report.step])
        mix = Mix(
            report.scale, crop, *shares, step, report.subjects, report.subjects_cut, report.subjects_harmed
        )
        self.mix = mix if info.is_retargeted else None

    @classmethod
    def from_bytes(cls, data: bytes) -> Plan:
        return cls(_native.Context(1).load("plan", data))

    def to_bytes(self) -> bytes:
        """The plan and its report, which every later release reads on every platform."""
        return _native.Context(1).save("plan", self._handle)

    def __reduce__(self) -> tuple[Callable[[bytes], Plan], tuple[bytes]]:
        return Plan.from_bytes, (self.to_bytes(),)

    def apply(self, image: Picture, **settings: Unpack[ApplySettings]) -> Picture:
        """Renders an image of the source's size, or with `offset` a layer of any size among zeros.

        The keywords of `resize` count wherever the plan resamples. filter="nearest" never makes a new value.
        """
        call = Call(settings, ApplySettings)
        source = call.source(image)
        size, resize = resize_job(source.size, source.format, self.width, self.height, settings)
        options = apply_options(resize, settings.get("offset"))
        return cast("Picture", call.render("plan_apply_with", source, size, options, handle=self._handle))

    def resizer(
        self, shape: Sequence[int], dtype: DTypeLike, **settings: Unpack[ApplySettings]
    ) -> PlanResizer:
        """`apply` for arrays of one shape and dtype, by tile."""
        return PlanResizer(self._handle, (self.width, self.height), shape, dtype, settings)

    def scaled(self, source_size: Sequence[int], size: Sequence[int]) -> Plan:
        """The same crop or warp for a source and a result of other sizes. A plan with seams is refused."""
        scaled, sides = _native.Handle("plan"), (*pair("source_size", source_size), *pair("size", size))
        _native.Context(1).call("plan_scaled", self._handle, *sides, ctypes.byref(scaled.pointer))
        return Plan(scaled)

    @overload
    def map_points(
        self, points: ArrayLike, inverse: bool = False, *, return_removed: Literal[False] = False
    ) -> NDArray[np.float64]: ...

    @overload
    def map_points(
        self, points: ArrayLike, inverse: bool = False, *, return_removed: Literal[True]
    ) -> tuple[NDArray[np.float64], NDArray[np.bool_]]: ...

    def map_points(self, points: ArrayLike, inverse: bool = False, *, return_removed: bool = False) -> Any:
        """Maps N by 2 coordinates, x and y, to the result, or back. Pixel centres lie at halves.

        A point that was carved out goes to where the gap closed, and one that was cropped off lies outside
        the result. `return_removed` adds an array that is true for both.
        """
        moved = np.array(points, np.float64, order="C")
        moved = moved.reshape(0, 2) if moved.shape == (0,) else moved
        if moved.shape[-1:] != (2,):
            raise InvalidArgumentError(f"the points' shape is {moved.shape}; expected N by 2")
        call, removed = Call({}), np.zeros(moved.shape[:-1], np.bool_)
        values = moved.ctypes.data_as(ctypes.POINTER(ctypes.c_double))
        arguments = self._handle, values, removed.size, bool(inverse), removed.ctypes
        call.run(lambda: call.context.call("plan_map_points", *arguments), moved.size)
        return (moved, removed) if return_removed else moved

    def _render(self, call: Call, source: Source) -> Any:
        return call.render("plan_apply", source, (self.width, self.height), handle=self._handle)


def _seam_plan(study: Study, name: str, size: Size, direction: Direction = "auto") -> Plan:
    options = carve_options(study)
    options.direction = constant("direction", direction, _native.DIRECTIONS)
    return Plan(study.make(name, *size, options, target=size))


def _carving(study: Study, width: Width, height: int | None) -> Plan:
    return _seam_plan(study, "plan_carve", or_same(study.size, width, height))


def _erasing(study: Study, keep_size: bool, direction: Direction) -> Plan:
    return _seam_plan(study, "plan_erase", study.size if keep_size else (0, 0), direction)


def _retargeting(
    study: Study,
    size: Size,
    method: Method,
    amount: float,
    max_crop: float,
    focus: tuple[float, float] | None,
    previous: Plan | None,
) -> Plan:
    for name, share in [("amount", amount), ("max_crop", max_crop)]:
        if not 0 <= share <= 1:
            raise InvalidArgumentError(f"{name} is {share}; expected 0 to 1")
    if not isinstance(previous, Plan | None):
        raise TypeError(f"previous is {type(previous).__name__}; expected a Plan")
    options = _native.RetargetOptions(
        method=constant("method", method, _native.METHODS),
        stretch=1 - amount,
        previous=previous._handle.pointer if previous else None,
        min_kept=1 - max_crop,
    )
    if focus is not None:
        try:
            options.has_focus, (options.focus_x, options.focus_y) = True, focus
        except (TypeError, ValueError):
            raise InvalidArgumentError(f"focus is {focus!r}; expected an x and a y from 0 to 1") from None
    return Plan(study.make("plan_retarget", *size, options, target=size))


def plan_carve(
    frames: Sequence[object],
    width: Width = None,
    height: int | None = None,
    **settings: Unpack[CarveSettings],
) -> Plan:
    """Works out `carve` for a list of frames of one size."""
    return _carving(Study(frames, settings, CarveSettings), width, height)


def plan_erase(
    frames: Sequence[object],
    *,
    keep_size: bool = False,
    direction: Direction = "auto",
    **settings: Unpack[CarveSettings],
) -> Plan:
    """Works out `erase` for a list of frames of one size."""
    return _erasing(Study(frames, settings, CarveSettings), keep_size, direction)


def plan_retarget(
    frames: Sequence[object],
    width: Width = None,
    height: int | None = None,
    *,
    method: Method = "auto",
    amount: float = 1,
    max_crop: float = 1,
    focus: tuple[float, float] | None = None,
    previous: Plan | None = None,
    **settings: Unpack[StudySettings],
) -> Plan:
    """Works out `retarget` for a list of frames of one size. The plan's mix holds the crop rectangle.

    Under a drag or through a clip, pass the last plan as `previous`: the result stays near it, and an
    unchanged picture is not looked at again.
    """
    study = Study(frames, settings)
    return _retargeting(study, or_same(study.size, width, height), method, amount, max_crop, focus, previous)


def _applied(plan: Plan, study: Study) -> Any:
    if plan.protected_lost or plan.marked_left:
        message = (
            f"{plan.protected_lost} protected pixels were lost, and {plan.marked_left} marked ones are left"
        )
        warnings.warn(message, MaskWarning, stacklevel=3)
    # Progress has reached its end with the plan, and must not fall.
    study.end_progress()
    return plan._render(study, study.frames[0])


def carve(
    image: Picture, width: Width = None, height: int | None = None, **settings: Unpack[CarveSettings]
) -> Picture:
    """Removes or doubles seams. A missing side stays as it is."""
    study = Study([image], settings, CarveSettings)
    return cast("Picture", _applied(_carving(study, width, height), study))


def erase(
    image: Picture,
    *,
    keep_size: bool = False,
    direction: Direction = "auto",
    **settings: Unpack[CarveSettings],
) -> Picture:
    """Carves out the pixels that `remove` marks. `direction` is the side that shrinks."""
    study = Study([image], settings, CarveSettings)
    return cast("Picture", _applied(_erasing(study, keep_size, direction), study))


def retarget(
    image: Picture,
    width: Width = None,
    height: int | None = None,
    *,
    method: Method = "auto",
    amount: float = 1,
    max_crop: float = 1,
    focus: tuple[float, float] | None = None,
    previous: Plan | None = None,
    **settings: Unpack[StudySettings],
) -> Picture:
    """Changes the shape while sparing what matters. A missing side stays as it is.

    `max_crop` is the largest share that may be cropped off. `focus` places the crop, as shares of the sides.
    """
    study = Study([image], settings)
    plan = _retargeting(study, or_same(study.size, width, height), method, amount, max_crop, focus, previous)
    return cast("Picture", _applied(plan, study))
