"""Carving, erasing and retargeting: worked out once as a plan, then applied."""

from __future__ import annotations

import ctypes
import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, cast

from . import _native
from ._call import Call, Settings
from ._carve_options import CarveSettings, carve_options
from ._images import Picture, Source
from ._native import InvalidArgumentError, constant
from ._sizes import Size, Width, or_same
from ._study import Study, StudySettings

if TYPE_CHECKING:
    from typing import Unpack

Method = _native.MethodName
Direction = _native.DirectionName


class MaskWarning(UserWarning):
    """A mask could not be obeyed in full."""


@dataclass(frozen=True)
class Mix:
    """What retargeting chose: the scale, the x, y, width and height used, and each method's share."""

    scale: float
    crop: tuple[float, float, float, float]
    cropped: float
    carved: float
    warped: float
    stretched: float


class Plan:
    """A change of size that applies alike to any images of the source's size: layers, masks or frames."""

    def __init__(
        self, handle: _native.Handle, protected_lost: int, marked_left: int, mix: Mix | None
    ) -> None:
        self._handle = handle
        self.width: int = _native.library.seamlight_plan_width(handle)
        self.height: int = _native.library.seamlight_plan_height(handle)
        self.protected_lost, self.marked_left, self.mix = protected_lost, marked_left, mix

    def apply(self, image: Picture, **settings: Unpack[Settings]) -> Picture:
        call = Call(settings)
        return cast("Picture", self._render(call, call.source(image)))

    def _render(self, call: Call, source: Source) -> Any:
        return call.render("plan_apply", source, (self.width, self.height), handle=self._handle)


def _seam_plan(study: Study, name: str, size: Size, direction: Direction = "auto") -> Plan:
    options = carve_options(study)
    options.direction = constant("direction", direction, _native.DIRECTIONS)
    handle = study.make(name, *size, options, target=size)
    return Plan(handle, options.report[0].protected_lost, options.report[0].marked_left, None)


def _carving(study: Study, width: Width, height: int | None) -> Plan:
    return _seam_plan(study, "plan_carve", or_same(study.size, width, height))


def _erasing(study: Study, keep_size: bool, direction: Direction) -> Plan:
    return _seam_plan(study, "plan_erase", study.size if keep_size else (0, 0), direction)


def _retargeting(study: Study, width: Width, height: int | None, method: Method, amount: float) -> Plan:
    if not 0 <= amount <= 1:
        raise InvalidArgumentError(f"amount is {amount}; expected 0 to 1")
    size, report = or_same(study.size, width, height), _native.RetargetReport()
    options = _native.RetargetOptions(
        method=constant("method", method, _native.METHODS), stretch=1 - amount, report=ctypes.pointer(report)
    )
    handle = study.make("plan_retarget", *size, options, target=size)
    crop = report.crop_x, report.crop_y, report.crop_width, report.crop_height
    mix = Mix(report.scale, crop, report.cropped, report.carved, report.warped, report.stretched)
    return Plan(handle, report.protected_lost, 0, mix)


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
    **settings: Unpack[StudySettings],
) -> Plan:
    """Works out `retarget` for a list of frames of one size. The plan's mix holds the crop rectangle."""
    return _retargeting(Study(frames, settings), width, height, method, amount)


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
    **settings: Unpack[StudySettings],
) -> Picture:
    """Changes the shape while sparing what matters. A missing side stays as it is."""
    study = Study([image], settings)
    return cast("Picture", _applied(_retargeting(study, width, height, method, amount), study))
