"""The three actions on plain bytes, for the GIMP and Krita plug-ins."""

from __future__ import annotations

import ctypes
from collections.abc import Callable
from dataclasses import dataclass, replace

from . import _native
from .sizing import Size

Rect = tuple[int, int, int, int]
Progress = Callable[[float], object]

SIZE_METHODS = {
    "c3c": "C3C (exact area; Lanczos to enlarge)",
    "lanczos3": "Lanczos",
    "magic-kernel-sharp": "Magic Kernel Sharp",
    "bicubic": "Bicubic",
    "mitchell": "Mitchell",
    "bilinear": "Bilinear",
    "nearest": "Nearest neighbour",
}
AWARE_METHODS = {"auto": "Automatic", "carve": "Carve seams", "warp": "Warp", "crop": "Smart crop"}

_CHANNELS = {"gray": 1, "gray-alpha": 2, "rgb": 3, "rgba": 4, "bgra": 4, "cmyka": 5}
_SAMPLE_BYTES = {"u8": 1, "u16": 2, "f32": 4}
_ALL_CORES = 0
_OVER_HALF = bytes(level > 127 for level in range(256))


class RefusedError(_native.Error):
    """The action does not apply to this document."""


@dataclass(frozen=True)
class Pixels:
    data: bytes
    size: Size
    layout: str
    sample: str = "u8"
    transfer: str = "srgb"

    @property
    def pixel_bytes(self) -> int:
        return _CHANNELS[self.layout] * _SAMPLE_BYTES[self.sample]

    def describe(self, memory: object = None) -> _native.Image:
        """These pixels, or a buffer for as many."""
        if memory is None and len(self.data) != self.size[0] * self.size[1] * self.pixel_bytes:
            raise RefusedError(
                f"The editor gave {len(self.data)} bytes, which are not {self.size} {self.layout}."
            )
        return _native.Image(
            width=self.size[0],
            height=self.size[1],
            data=ctypes.cast(self.data if memory is None else memory, ctypes.c_void_p),  # type: ignore[arg-type]
            layout=_native.LAYOUTS.index(self.layout),
            sample=_native.SAMPLES.index(self.sample),
            transfer=_native.TRANSFERS.index(self.transfer),
        )

    def rendered(self, size: Size, render: Callable[[_native.Image, _native.Image], None]) -> Pixels:
        memory, result = (
            ctypes.create_string_buffer(size[0] * size[1] * self.pixel_bytes),
            replace(self, size=size),
        )
        render(self.describe(), result.describe(memory))
        return replace(result, data=memory.raw)


def over_half(*planes: bytes) -> bytes:
    """1 where any of these 8-bit planes is over half, and else 0."""
    bits = 0
    for plane in planes:
        bits |= int.from_bytes(plane.translate(_OVER_HALF), "little")
    return bits.to_bytes(len(planes[0]), "little")


def _context(
    progress: Progress | None, size: Size, protect: bytes | None, remove: bytes | None
) -> _native.Context:
    context = _native.Context(_ALL_CORES, progress)
    if protect or remove:
        kept, gone = (int.from_bytes(plane or b"", "little") for plane in (protect, remove))
        marks = (kept | (gone & ~kept) * 0xFF).to_bytes(size[0] * size[1], "little")
        context.call("set_mask", marks, *size, ctypes.c_ssize_t(0))
    return context


class ImageSize:
    """Scales each layer within its own bounds."""

    warning = ""

    def __init__(self, source: Size, size: Size, method: str, sharpness: float, level_contrast: bool) -> None:
        if max(size) > _native.MAX_SIDE:
            raise RefusedError(
                f"the result would be {size[0]}x{size[1]}; no side may pass {_native.MAX_SIDE}"
            )
        self.source, self.size, self._finish = (
            source,
            size,
            {"sharpness": sharpness, "level_contrast": level_contrast},
        )
        reduces = size[0] <= source[0] and size[1] <= source[1]
        self._filter = _native.FILTERS.index(method if method != "c3c" else "area" if reduces else "lanczos3")

    def areas(self, bounds: Rect) -> tuple[Rect, Rect]:
        """The area to read for a layer with these bounds, and the one that the result fills."""
        x, y, width, height = bounds

        def scaled(edge: int, axis: int) -> int:
            return (2 * edge * self.size[axis] + self.source[axis]) // (2 * self.source[axis])

        left, top, right, bottom = scaled(x, 0), scaled(y, 1), scaled(x + width, 0), scaled(y + height, 1)
        return bounds, (left, top, max(1, right - left), max(1, bottom - top))

    def apply(
        self, pixels: Pixels, size: Size, progress: Progress | None = None, is_mask: bool = False
    ) -> Pixels:
        context, options = (
            _native.Context(_ALL_CORES, progress),
            _native.ResizeOptions(filter=self._filter, **{} if is_mask else self._finish),
        )
        return pixels.rendered(size, lambda src, dst: context.call("resize", src, dst, options))


class ContentAware:
    """One plan for the whole canvas, worked out from `guide`. The method may also be "erase"."""

    def __init__(
        self,
        guide: Pixels,
        size: Size,
        method: str,
        protect: bytes | None,
        remove: bytes | None,
        progress: Progress | None = None,
    ) -> None:
        if method == "erase" and not (remove and 1 in remove):
            raise RefusedError("Select the area to remove first.")
        context, frames = _context(progress, guide.size, protect, remove), [guide.describe()]
        report = _native.CarveReport()
        if method in _native.METHODS:
            mix = _native.RetargetReport()
            options = _native.RetargetOptions(
                method=_native.METHODS.index(method), report=ctypes.pointer(mix)
            )
            self._plan = context.study("plan_retarget", frames, *size, options)
            report.protected_lost = mix.protected_lost
        else:
            self._plan = context.study(
                f"plan_{method}", frames, *size, _native.CarveOptions(report=ctypes.pointer(report))
            )
        self.source, self.size = guide.size, size
        lost = (
            f"{report.protected_lost} protected pixels could not be spared. " if report.protected_lost else ""
        )
        self.warning = lost + (
            f"{report.marked_left} marked pixels could not be removed." if report.marked_left else ""
        )

    def areas(self, bounds: Rect) -> tuple[Rect, Rect]:
        return (0, 0, *self.source), (0, 0, *self.size)

    def apply(
        self, pixels: Pixels, size: Size, progress: Progress | None = None, is_mask: bool = False
    ) -> Pixels:
        context = _native.Context(_ALL_CORES, progress)
        return pixels.rendered(size, lambda src, dst: context.call("plan_apply", self._plan, src, dst))


Action = ImageSize | ContentAware


def part(progress: Progress, start: float, end: float) -> Progress:
    return lambda done: progress(start + (end - start) * done)


class Preview:
    """Content-aware scaling of a thumbnail. One seam order lets carved widths follow a slider."""

    def __init__(self, thumbnail: Pixels, protect: bytes | None, remove: bytes | None) -> None:
        self._thumbnail, self._marks = thumbnail, (protect, remove)
        self._context = _context(None, thumbnail.size, protect, remove)
        self._order = self._context.study(
            "seam_order_new", [thumbnail.describe()], 0, thumbnail.size[0] - 1, None
        )

    def render(self, size: Size, method: str) -> Pixels:
        width, height = self._thumbnail.size
        if method == "carve" and size[1] == height and size[0] <= width * 3 // 2:
            return self._thumbnail.rendered(
                size, lambda src, dst: self._context.call("seam_order_apply", self._order, src, dst)
            )
        return ContentAware(self._thumbnail, size, method, *self._marks).apply(self._thumbnail, size)
