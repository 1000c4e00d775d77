"""Carving, erasing and retargeting: worked out once as a plan, then applied."""

from __future__ import annotations

import ctypes
import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal, cast

from . import _native
from ._call import Call, MaskedSettings, Settings
from ._carve_options import CarveSettings, carve_options
from ._images import Picture, Source, side
from ._native import InvalidArgumentError, constant

if TYPE_CHECKING:
    from typing import Unpack

Method = Literal["auto", "crop", "warp"]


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
        return cast(
            "Picture",
            call.render("plan_apply", call.source(image), (self.width, self.height), handle=self._handle),
        )


def sources(call: Call, frames: Sequence[object]) -> list[Source]:
    if not isinstance(frames, list | tuple) or not frames:
        raise InvalidArgumentError("frames must be a list of one image or more")
    return [call.source(frame) for frame in frames]


def _study(
    call: Call, name: str, frames: list[Source], size: tuple[int, int], options: Any
) -> _native.Handle:
    return call.run(lambda: call.context.study(name, [frame.describe() for frame in frames], *size, options))


def _target(frames: list[Source], width: int | None, height: int | None) -> tuple[int, int]:
    width, height = frames[0].size_with(width, height)
    return side("width", width), side("height", height)


def plan_carve(
    frames: Sequence[object],
    width: int | None = None,
    height: int | None = None,
    **settings: Unpack[CarveSettings],
) -> Plan:
    """Works out `carve` for a list of frames of one size."""
    call, options = Call(settings, CarveSettings), carve_options(settings)
    given = sources(call, frames)
    handle = _study(call, "plan_carve", given, _target(given, width, height), options)
    return Plan(handle, options.report[0].protected_lost, options.report[0].marked_left, None)


def plan_erase(
    frames: Sequence[object], *, keep_size: bool = False, **settings: Unpack[CarveSettings]
) -> Plan:
    """Works out `erase` for a list of frames of one size."""
    call, options = Call(settings, CarveSettings), carve_options(settings)
    given = sources(call, frames)
    handle = _study(call, "plan_erase", given, given[0].size if keep_size else (0, 0), options)
    return Plan(handle, options.report[0].protected_lost, options.report[0].marked_left, None)


def plan_retarget(
    frames: Sequence[object],
    width: int | None = None,
    height: int | None = None,
    *,
    method: Method = "auto",
    amount: float = 1,
    **settings: Unpack[MaskedSettings],
) -> Plan:
    """Works out `retarget` for a list of frames of one size. The plan's mix holds the crop rectangle."""
    if not 0 <= amount <= 1:
        raise InvalidArgumentError(f"amount is {amount}; expected 0 to 1")
    call, report = Call(settings, MaskedSettings), _native.RetargetReport()
    options = _native.RetargetOptions(
        method=constant("method", method, _native.METHODS), stretch=1 - amount, report=ctypes.pointer(report)
    )
    given = sources(call, frames)
    handle = _study(call, "plan_retarget", given, _target(given, width, height), options)
    crop = report.crop_x, report.crop_y, report.crop_width, report.crop_height
    return Plan(
        handle,
        report.protected_lost,
        0,
        Mix(report.scale, crop, report.cropped, report.carved, report.warped, report.stretched),
    )


def _applied(plan: Plan, image: Picture, settings: Any) -> Picture:
    if plan.protected_lost or plan.marked_left:
        message = (
            f"{plan.protected_lost} protected pixels were lost, and {plan.marked_left} marked ones are left"
        )
        warnings.warn(message, MaskWarning, stacklevel=3)
    # Progress has reached its end with the plan, and must not fall.
    return plan.apply(
        image,
        **{name: settings[name] for name in settings.keys() & Settings.__optional_keys__ - {"progress"}},
    )


def carve(
    image: Picture, width: int | None = None, height: int | None = None, **settings: Unpack[CarveSettings]
) -> Picture:
    """Removes or doubles seams. A missing side stays as it is."""
    return _applied(plan_carve([image], width, height, **settings), image, settings)


def erase(image: Picture, *, keep_size: bool = False, **settings: Unpack[CarveSettings]) -> Picture:
    """Carves out the pixels that `remove` marks."""
    return _applied(plan_erase([image], keep_size=keep_size, **settings), image, settings)


def retarget(
    image: Picture,
    width: int | None = None,
    height: int | None = None,
    *,
    method: Method = "auto",
    amount: float = 1,
    **settings: Unpack[MaskedSettings],
) -> Picture:
    """Changes the shape while sparing what matters. A missing side stays as it is."""
    return _applied(
        plan_retarget([image], width, height, method=method, amount=amount, **settings), image, settings
    )
