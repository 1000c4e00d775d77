"""Seam orders, the single step, and the maps that seams follow."""

from __future__ import annotations

import ctypes
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any, cast, get_args

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._call import Call, Settings
from ._carve_options import CarveSettings, carve_options
from ._images import Picture, Source, marked
from ._native import constant
from ._sizes import or_same, side
from ._study import Study, StudySettings, set_mask

if TYPE_CHECKING:
    from typing import Unpack

Axis = _native.AxisName
StepMode = _native.StepName

_STUDIED_CHANNELS = 3


def _count(count: int) -> int:
    """Out of range stays out of range when it is cut to 32 bits."""
    return max(-1, min(count, _native.MAX_SIDE))


class SeamOrder:
    """Seams that are found once, and then give any length of one side in a single pass. It pickles."""

    def __init__(self, handle: _native.Handle) -> None:
        info = _native.SeamOrderInfo()
        _native.Context(1).call("seam_order_get_info", handle, info)
        self._handle = handle
        self.width: int = info.width
        self.height: int = info.height
        self.axis: Axis = get_args(Axis)[info.axis]
        self.seam_count: int = info.seam_count

    @classmethod
    def compute(
        cls, frames: Sequence[object], count: int, axis: Axis = "width", **settings: Unpack[CarveSettings]
    ) -> SeamOrder:
        """Finds the first `count` seams of a list of frames of one size."""
        study = Study(frames, settings, CarveSettings)
        arguments = constant("axis", axis, _native.AXES), _count(count), carve_options(study)
        return cls(study.make("seam_order_new", *arguments))

    @classmethod
    def from_bytes(cls, data: bytes) -> SeamOrder:
        return cls(_native.Context(1).load("seam_order", data))

    def to_bytes(self) -> bytes:
        return _native.Context(1).save("seam_order", self._handle)

    def __reduce__(self) -> tuple[Callable[[bytes], SeamOrder], tuple[bytes]]:
        return SeamOrder.from_bytes, (self.to_bytes(),)

    def apply(self, image: Picture, length: int, **settings: Unpack[Settings]) -> Picture:
        """Renders any image of the order's size with its axis at `length`."""
        sides = (length, None) if self.axis == "width" else (None, length)
        call, size = Call(settings), or_same((self.width, self.height), *sides)
        return cast("Picture", call.render("seam_order_apply", call.source(image), size, handle=self._handle))

    def seam(self, index: int) -> NDArray[np.uint32]:
        """Where seam `index`, from 0, crosses each row; or each column, if the height changes."""
        positions = np.empty(self.height if self.axis == "width" else self.width, np.uint32)
        room = positions.ctypes.data_as(ctypes.POINTER(ctypes.c_uint32)), len(positions)
        _native.Context(1).call("seam_order_get_seam", self._handle, _count(index), *room)
        return positions

    def protected_lost(self, length: int, protect: object = None) -> int:
        """How many protected pixels `length` removes or doubles. A loaded order needs `protect` again."""
        call, lost = Call({}), ctypes.c_uint64()
        if protect is not None:
            set_mask(call, marked(protect))
        call.context.call(
            "seam_order_protected_lost", self._handle, side("length", length), ctypes.byref(lost)
        )
        return lost.value

    def draw(self, image: Picture, count: int | None = None, **settings: Unpack[Settings]) -> Picture:
        """The image with the first `count` seams, or all, drawn on it."""
        call, count = Call(settings), _count(self.seam_count if count is None else count)
        return cast(
            "Picture",
            call.render(
                "seam_order_draw", call.source(image), (self.width, self.height), count, handle=self._handle
            ),
        )


def step(
    image: Picture, mode: StepMode, mask: ArrayLike | None = None, **settings: Unpack[Settings]
) -> tuple[Picture, NDArray[np.int8], NDArray[np.uint8]]:
    """Removes or doubles one seam. Returns the image, the mask in -1, 0 and 1, and a 0/1 map of the seam."""
    call, number = Call(settings), constant("mode", mode, _native.STEPS)
    if mask is not None:
        set_mask(call, np.sign(np.asarray(mask, float)))
    source, change = call.source(image), 1 if mode.endswith("expand") else -1
    width, height = source.size
    sides = (width + change, None) if mode.startswith("horizontal") else (None, height + change)
    size = or_same(source.size, *sides)
    mask_out, seam = np.empty(size[::-1], np.int8), np.empty((height, width), np.uint8)
    arguments = size, number, mask_out.ctypes, seam.ctypes
    if source.format.channels <= _native.MAX_CHANNELS:
        return call.render("step", source, *arguments), mask_out, seam
    # The seam depends on the first channels alone, so they lead every group.
    leaders, others, parts = (
        source.array[..., :_STUDIED_CHANNELS],
        _native.MAX_CHANNELS - _STUDIED_CHANNELS,
        [],
    )
    for first in range(0, source.format.channels, others):
        group = np.dstack([leaders, source.array[..., first : first + others]]).astype(source.format.dtype)
        stepped = call.render("step", Source.of(group, "plain", transfer=source.format.transfer), *arguments)
        parts.append(stepped[..., _STUDIED_CHANNELS:])
        call.end_progress()
    result: Any = np.dstack(parts)
    return result, mask_out, seam


def _map(study: Study, name: str, *options: object) -> NDArray[np.float32]:
    result = np.empty(study.size[::-1], np.float32)
    images = study.frames[0].describe(), Source.of(result).describe()
    study.run(lambda: study.context.call(name, *images, *options), study.samples())
    return result


def energy_map(image: Picture, **settings: Unpack[CarveSettings]) -> NDArray[np.float32]:
    """The square root of each pixel's energy, with the highest as 1."""
    study = Study([image], settings, CarveSettings)
    return _map(study, "energy_map", carve_options(study))


def importance_map(image: Picture, **settings: Unpack[StudySettings]) -> NDArray[np.float32]:
    """How much each pixel matters to `retarget`, from 0 to 1."""
    return _map(Study([image], settings), "importance_map")
