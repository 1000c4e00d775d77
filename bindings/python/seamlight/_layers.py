"""A plan's layers: each with its own filter and offset, whole or by tile."""

from __future__ import annotations

import ctypes
import operator
from collections.abc import Mapping, Sequence
from typing import Any

from numpy.typing import DTypeLike

from . import _native
from ._native import InvalidArgumentError
from ._resize_options import ResizeSettings
from ._resizer import Rectangle, Resizer
from ._sizes import Size

_FARTHEST_OFFSET = 2**31 - 1


class ApplySettings(ResizeSettings, total=False):
    """The keywords of `Plan.apply`: those of `resize` but for `source`, and a layer's x and y."""

    offset: Sequence[int] | None


def apply_options(resize: _native.ResizeOptions, offset: Sequence[int] | None) -> _native.ApplyOptions:
    options = _native.ApplyOptions(resize=ctypes.pointer(resize))
    if offset is not None:
        if len(offset) != 2 or max(abs(operator.index(value)) for value in offset) > _FARTHEST_OFFSET:
            raise InvalidArgumentError(f"offset is {offset}; expected an x and a y that fit 32 bits")
        options.has_offset, options.offset_x, options.offset_y = True, *offset
    return options


class PlanResizer(Resizer):
    """A plan that is set up for one layer, by `Plan.resizer`. It gives frames and tiles, and does not stream.

    Places in the source are the layer's own, and a tile that misses the layer needs an empty part of it.
    `bounds` is the x, y, width and height of what the layer reaches in the result.
    """

    bounds: Rectangle

    def __init__(
        self,
        plan: _native.Handle,
        size: Size,
        shape: Sequence[int],
        dtype: DTypeLike,
        given: Mapping[str, Any],
    ) -> None:
        settings = dict(given)
        self._plan, self._offset = plan, settings.pop("offset", None)
        super().__init__(shape, dtype, *size, **settings)

    def _set_up(
        self, handle: _native.Handle, src: _native.Image, dst: _native.Image, options: _native.ResizeOptions
    ) -> None:
        bounds = _native.Region()
        arguments = self._plan, src, dst, apply_options(options, self._offset), bounds
        self._setup.call.context.call("plan_resizer_new", *arguments, ctypes.byref(handle.pointer))
        self.bounds = bounds.x, bounds.y, bounds.width, bounds.height
