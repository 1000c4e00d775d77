"""A resize that is set up once, for frames, streams and tiles. All give the bytes of the whole-image call."""

from __future__ import annotations

import contextlib
import ctypes
import operator
import threading
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike, DTypeLike

from . import _native
from ._call import Call
from ._formats import Array, Format
from ._images import result_format, samples_share_memory
from ._native import Error, InvalidArgumentError
from ._resize_options import ResizeSettings, resize_job
from ._sizes import Size, Width, side

if TYPE_CHECKING:
    from typing import Unpack

Rectangle = tuple[int, int, int, int]

# Filters and sharpening hold back a few result rows, which then come out together.
_SPARE_ROWS = 16


class _Setup:
    """The formats, shapes and options of a resize, without its pixels."""

    def __init__(
        self,
        shape: Sequence[int],
        dtype: DTypeLike,
        width: Width,
        height: int | None,
        settings: Mapping[str, Any],
    ) -> None:
        if not isinstance(shape, tuple | list) or len(shape) not in (2, 3):
            raise InvalidArgumentError(
                "shape must be that of the source's array: height, width and perhaps channels"
            )
        self.call, self.shape = Call(settings, ResizeSettings), tuple(shape)
        size = side("the source's width", shape[1]), side("the source's height", shape[0])
        pixel = self.call.source(np.zeros((1, 1, *shape[2:]), dtype))
        self.format, self.result_format = pixel.format, result_format(pixel.format, settings)
        result_size, options = resize_job(size, self.format, width, height, settings)
        result_pixel = pixel.blank((1, 1), self.result_format)
        self.result_shape = (result_size[1], result_size[0], *result_pixel.shape[2:])
        # The arguments that set up each group of channels.
        self.arguments = [
            (_without_pixels(src, size), _without_pixels(dst, result_size), options)
            for src, dst in self.format.describe_pairs(pixel.array, self.result_format, result_pixel)
        ]


def _without_pixels(pixel: _native.Image, size: Size) -> _native.Image:
    (pixel.width, pixel.height), pixel.data = size, None
    pixel.row_stride = pixel.pixel_stride = pixel.channel_stride = 0
    return pixel


def resize_memory(
    shape: Sequence[int],
    dtype: DTypeLike,
    width: Width = None,
    height: int | None = None,
    **settings: Unpack[ResizeSettings],
) -> int:
    """The most working memory in bytes that `resize` takes for such an array, and so a limit that will do."""
    setup, needed = _Setup(shape, dtype, width, height, settings), ctypes.c_uint64()
    most = 0
    for arguments in setup.arguments:
        setup.call.context.call("resize_memory", *arguments, ctypes.byref(needed))
        most = max(most, needed.value)
    return most


def _whole_numbers(name: str, values: Sequence[int], count: int) -> list[int]:
    numbers = [operator.index(value) for value in values]
    if len(numbers) != count or not all(0 <= number <= _native.MAX_SIDE for number in numbers):
        raise InvalidArgumentError(
            f"{name} is {values}; expected {count} numbers from 0 to {_native.MAX_SIDE}"
        )
    return numbers


class Resizer:
    """`resize` for arrays of one shape and dtype; with filter="area" it is `downscale`.

    It serves one thread at a time. Streams and tiles refuse `level_contrast`, which needs the whole result.
    """

    def __init__(
        self,
        shape: Sequence[int],
        dtype: DTypeLike,
        width: Width = None,
        height: int | None = None,
        **settings: Unpack[ResizeSettings],
    ) -> None:
        self._setup = setup = _Setup(shape, dtype, width, height, settings)
        self._handles = [_native.Handle("resizer") for _ in setup.arguments]
        setup.call.stage(0, 0)
        for handle, arguments in zip(self._handles, setup.arguments, strict=True):
            self._set_up(handle, *arguments)
        self._lock, self._last_user = threading.Lock(), object()
        self.result_shape: tuple[int, ...] = setup.result_shape
        self.result_dtype: np.dtype[Any] = setup.result_format.dtype

    def _set_up(
        self, handle: _native.Handle, src: _native.Image, dst: _native.Image, options: _native.ResizeOptions
    ) -> None:
        self._setup.call.context.call("resizer_new", src, dst, options, ctypes.byref(handle.pointer))

    def resize(self, frame: ArrayLike, out: Array | None = None) -> Array:
        """Resizes a whole frame, into `out` if that is given."""
        source = self._pixels("the frame", frame, self._setup.shape[:2])
        return self._render("resizer_run", source, self.result_shape[:2], out)

    def stream(self, blocks: Iterable[ArrayLike]) -> Iterator[Array]:
        """Takes the source's rows from the top, singly or in blocks, and yields rows as they are ready."""
        shape, received, stream = self._setup.shape, 0, object()
        with self._turn(stream):
            for handle in self._handles:
                _native.library.seamlight_resizer_restart(handle)
        for given in blocks:
            block = np.asarray(given)
            block = block[None] if block.ndim == len(shape) - 1 else block
            received += len(block)
            if received > shape[0]:
                raise InvalidArgumentError(f"the stream has more than the source's {shape[0]} rows")
            if not len(block):
                continue
            source = self._pixels("a block", block, (len(block), shape[1]))
            with self._turn(stream, continues=True):
                ready = self._stream_block(source)
            if len(ready):
                yield ready.astype(self.result_dtype, copy=False)
        if received < shape[0]:
            raise InvalidArgumentError(f"the stream ended after {received} of the source's {shape[0]} rows")

    def tile_source(self, tile: Sequence[int]) -> Rectangle:
        """The part of the source that a tile of the result is made from; both are (x, y, width, height)."""
        wanted, needed = _native.Region(*_whole_numbers("tile", tile, 4)), _native.Region()
        with self._turn(self._last_user):
            self._setup.call.context.call("resizer_tile_source", self._handles[0], wanted, needed)
        return needed.x, needed.y, needed.width, needed.height

    def render_tile(
        self, tile: Sequence[int], source: Any, corner: Sequence[int] = (0, 0), out: Array | None = None
    ) -> Array:
        """Renders (x, y, width, height) of the result.

        `source` is the whole image, or a part with its top left at `corner`. Only what `tile_source` names is
        sliced from it, so it may be an array on disk.
        """
        x, y, width, height = self.tile_source(tile)
        if not width:  # The tile misses a plan's layer, so any pixel will do.
            x, y, width, height = 0, 0, 1, 1
            source, corner = np.zeros((1, 1, *self._setup.shape[2:]), self._setup.format.dtype), (0, 0)
        corner_x, corner_y = _whole_numbers("corner", corner, 2)
        left, top = x - corner_x, y - corner_y
        if min(left, top) < 0 or left + width > source.shape[1] or top + height > source.shape[0]:
            held = corner_x, corner_y, source.shape[1], source.shape[0]
            raise InvalidArgumentError(f"the tile needs {x, y, width, height} of the source, but has {held}")
        part = self._pixels("the source", source[top : top + height, left : left + width], (height, width))
        corners = (x, y), (int(tile[0]), int(tile[1]))
        return self._render("resizer_render_tile", part, (tile[3], tile[2]), out, *corners)

    @contextlib.contextmanager
    def _turn(self, user: object, continues: bool = False) -> Iterator[None]:
        """Two calls at once would corrupt the library's buffers, and any other call restarts a stream."""
        if not self._lock.acquire(blocking=False):
            raise Error("the resizer is in use; give each thread its own")
        try:
            if continues and self._last_user is not user:
                raise Error("the resizer was used for something else in the middle of this stream")
            self._last_user = user
            # Ctrl-C may have cancelled the last call.
            _native.library.seamlight_resume(self._setup.call.context)
            yield
        finally:
            self._lock.release()

    def _pixels(self, name: str, given: ArrayLike, sides: tuple[int, ...]) -> Array:
        array, setup = np.asarray(given), self._setup
        _check_kind(name, array, (*sides, *setup.shape[2:]), setup.format)
        return setup.call.source(array).array

    def _render(
        self,
        name: str,
        source: Array,
        sides: tuple[int, ...],
        out: Array | None,
        source_corner: tuple[int, ...] = (),
        result_corner: tuple[int, ...] = (),
    ) -> Array:
        call, format, shape = self._setup.call, self._setup.result_format, (*sides, *self.result_shape[2:])
        if out is not None:
            _check_kind("out", out, shape, format)
            if not out.flags.writeable or samples_share_memory(out):
                raise InvalidArgumentError("out is read-only, or its samples share memory")
        result = (
            out
            if out is not None and out.dtype == format.native_dtype
            else np.empty(shape, format.native_dtype)
        )
        pairs = self._setup.format.describe_pairs(source, format, result)

        def work() -> None:
            for index, (src, dst) in enumerate(pairs):
                call.stage(index / len(pairs), (index + 1) / len(pairs))
                call.context.call(name, self._handles[index], src, *source_corner, dst, *result_corner)

        with self._turn(None):
            call.run(work, source.size + result.size)
        if out is None:
            return result.astype(format.dtype, copy=False)
        if out is not result:
            out[...] = result
        return out

    def _stream_block(self, source: Array) -> Array:
        setup = self._setup
        # The caller, who feeds the stream, knows how far it is.
        setup.call.stage(0, 0)
        rows = len(source) * self.result_shape[0] // setup.shape[0] + _SPARE_ROWS
        scratch = np.empty((rows, *self.result_shape[1:]), setup.result_format.native_dtype)
        groups = zip(
            self._handles, setup.format.groups(source), setup.result_format.groups(scratch), strict=True
        )
        ready = setup.call.run(
            lambda: [self._stream_group(*group) for group in groups], source.size + scratch.size
        )
        return np.dstack(ready) if len(ready) > 1 else ready[0]

    def _stream_group(self, handle: _native.Handle, source: Array, scratch: Array) -> Array:
        setup, pieces = self._setup, []
        taken, given = ctypes.c_uint32(), ctypes.c_uint32()
        dst, counts = setup.result_format.describe(scratch), (ctypes.byref(taken), ctypes.byref(given))
        while len(source) or given.value:
            src = setup.format.describe(source) if len(source) else None
            setup.call.context.call("resizer_stream", handle, src, dst, *counts)
            pieces.append(scratch[: given.value].copy())
            source = source[taken.value :]
        return np.concatenate(pieces)


def _check_kind(name: str, array: Array, shape: tuple[int, ...], format: Format) -> None:
    if array.shape != shape or array.dtype != format.dtype:
        raise InvalidArgumentError(
            f"{name} is {array.shape} of {array.dtype}; expected {shape} of {format.dtype}"
        )
