"""How an array's samples are stored, checked once for each kind of array."""

from __future__ import annotations

import functools
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._native import InvalidArgumentError, constant
from ._profiles import Transfer

Array = NDArray[Any]

_CHANNELS = dict(zip(_native.LAYOUTS, (4, 3, 4, 3, 4, 4, 1, 2, 4, 5), strict=True))
_USUAL_LAYOUTS = {1: "gray", 2: "gray-alpha", 3: "rgb", 4: "rgba", 5: "cmyka"}
_SAMPLES = {"uint8": "u8", "uint16": "u16", "float16": "f16", "float32": "f32", "float64": "f32"}
_BUILT_IN_TRANSFERS = _native.TRANSFERS[:-1]


@dataclass(frozen=True)
class Format:
    layout: str
    channels: int
    # The caller's, and the nearest that the library reads.
    dtype: np.dtype[Any]
    native_dtype: np.dtype[Any]
    alpha: str
    transfer: Transfer
    # The C constants of layout, sample, alpha and transfer.
    codes: tuple[int, int, int, int]

    def describe(self, array: Array) -> _native.Image:
        """An array of this format, or a group of its plain channels, where it lies."""
        layout, sample, alpha, transfer = self.codes
        height, width, channels = (*array.shape, 1)[:3]
        row, pixel, channel = (*array.strides, 0)[:3]
        if self.layout == "plain":
            layout += channels
        described = _native.Image(
            width, height, array.ctypes.data, layout, sample, alpha, transfer, row, pixel, channel
        )
        if not isinstance(self.transfer, str):
            described.curves = self.transfer.pointer
        # The struct holds only addresses, so it must keep their owners alive.
        described.owners = array, self.transfer
        return described

    def describe_pairs(
        self, source: Array, result_format: Format, result: Array
    ) -> list[tuple[_native.Image, _native.Image]]:
        """The `src` and `dst` of each call that it takes to make `result`."""
        sources, results = self.groups(source), result_format.groups(result)
        if len(sources) != len(results):
            raise InvalidArgumentError(f"{self.channels} plain channels cannot become {result_format.layout}")
        return [
            (self.describe(src), result_format.describe(results[index])) for index, src in enumerate(sources)
        ]

    def groups(self, array: Array) -> list[Array]:
        """Views of as many channels as the library takes at once."""
        most = _native.MAX_CHANNELS
        if self.channels <= most:
            return [array]
        return [array[..., first : first + most] for first in range(0, self.channels, most)]


def channels_of(layout: str, plain_channels: int) -> int:
    return _CHANNELS.get(layout, plain_channels)


@functools.lru_cache(maxsize=64)
def format_of(
    dtype: np.dtype[Any], channels: int, layout: str | None, alpha: str, transfer: Transfer
) -> Format:
    if dtype.name not in _SAMPLES:
        raise TypeError(f"the image's dtype is {dtype}; expected one of {', '.join(_SAMPLES)}")
    layout = layout or _USUAL_LAYOUTS.get(channels, "plain")
    layout_code = constant("layout", layout, (*_native.LAYOUTS, "plain"))
    if channels != channels_of(layout, channels):
        raise InvalidArgumentError(
            f"the image's shape has {channels} channels; expected the {_CHANNELS[layout]} of {layout}"
        )
    codes = (
        _native.LAYOUT_PLAIN if layout == "plain" else layout_code,
        _native.SAMPLES.index(_SAMPLES[dtype.name]),
        constant("alpha", alpha, _native.ALPHAS),
        constant("transfer", transfer, _BUILT_IN_TRANSFERS)
        if not isinstance(transfer, _native.Curves)
        else _native.TRANSFERS.index("custom"),
    )
    native_dtype = np.dtype("float32" if dtype.name == "float64" else dtype.name)
    return Format(layout, channels, dtype, native_dtype, alpha, transfer, codes)
