"""Pixels as plain bytes, and where they lie. Rows are packed, and alpha is straight and comes last."""

from __future__ import annotations

import ctypes
from array import array
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Callable, NamedTuple

from . import _native
from .sizing import Size

# Gets the share done, and cancels by raising.
Progress = Callable[[float], object]

_CHANNELS = {"gray": 1, "gray-alpha": 2, "rgb": 3, "rgba": 4, "bgra": 4, "cmyka": 5}
_SAMPLE_BYTES = {"u8": 1, "u16": 2, "f16": 2, "f32": 4}
_ALL_CORES = 0
# A multiple of both editors' tile heights.
_STRIP_ROWS = 128


class RefusedError(_native.Error):
    """The action does not apply to this document."""


class CancelledError(Exception):
    """The user pressed Cancel."""


def message_of(error: Exception) -> str:
    """What to tell the user."""
    if isinstance(error, _native.Error):
        return str(error)
    if isinstance(error, MemoryError):
        return "Out of memory."
    return f"An unexpected error, which is worth a bug report: {type(error).__name__}: {error}"


def unwatched(done: float) -> None:
    """The progress of work that nobody waits for."""


def part(progress: Progress, start: float, end: float) -> Progress:
    return lambda done: progress(start + (end - start) * done)


def nth(progress: Progress, index: int, count: int) -> Progress:
    return part(progress, index / count, (index + 1) / count)


class Rect(NamedTuple):
    x: int
    y: int
    width: int
    height: int

    @property
    def size(self) -> Size:
        return self.width, self.height

    @property
    def right(self) -> int:
        return self.x + self.width

    @property
    def bottom(self) -> int:
        return self.y + self.height

    def moved(self, x: int, y: int) -> Rect:
        return Rect(self.x + x, self.y + y, self.width, self.height)

    def overlap(self, other: Rect) -> Rect | None:
        x, y = max(self.x, other.x), max(self.y, other.y)
        right, bottom = min(self.right, other.right), min(self.bottom, other.bottom)
        return Rect(x, y, right - x, bottom - y) if right > x and bottom > y else None

    def union(self, other: Rect) -> Rect:
        x, y = min(self.x, other.x), min(self.y, other.y)
        return Rect(x, y, max(self.right, other.right) - x, max(self.bottom, other.bottom) - y)

    def covers(self, other: Rect) -> bool:
        return self.overlap(other) == other

    def without(self, other: Rect) -> list[Rect]:
        """Up to four rectangles that hold the rest."""
        hole = self.overlap(other)
        if hole is None:
            return [self]
        around = (
            Rect(self.x, self.y, self.width, hole.y - self.y),
            Rect(self.x, hole.bottom, self.width, self.bottom - hole.bottom),
            Rect(self.x, hole.y, hole.x - self.x, hole.height),
            Rect(hole.right, hole.y, self.right - hole.right, hole.height),
        )
        return [rect for rect in around if rect.width and rect.height]

    def strips(self, progress: Progress) -> Iterator[Rect]:
        """Editors are read and written a strip at a time, so that they stay responsive."""
        for y in range(self.y, self.bottom, _STRIP_ROWS):
            progress((y - self.y) / self.height)
            yield Rect(self.x, y, self.width, min(_STRIP_ROWS, self.bottom - y))


def _srgb_light(value: float) -> float:
    return value / 12.92 if value <= 0.04045 else float(((value + 0.055) / 1.055) ** 2.4)


_NAMED_CURVES: dict[str, Callable[[float], float]] = {
    "linear": lambda value: value,
    "srgb": _srgb_light,
    "gamma-2.2": lambda value: value**2.2,
    "gamma-1.8": lambda value: value**1.8,
}


@dataclass(frozen=True)
class Format:
    layout: str
    sample: str = "u8"
    transfer: str = "srgb"
    # For the transfer "custom": the linear light of evenly spaced stored values.
    curve: tuple[float, ...] = ()
    # The value of a full colour in floats. Krita's inks run to 100.
    full: float = 1

    @classmethod
    def measured(cls, layout: str, sample: str, curve: Sequence[float]) -> Format:
        """With the curve that the editor's colour management gave for a ramp of greys."""
        for name, light in _NAMED_CURVES.items():
            if all(abs(light(at / (len(curve) - 1)) - seen) < 2e-4 for at, seen in enumerate(curve)):
                return cls(layout, sample, name)
        rising = [max(0.0, curve[0])]
        for seen in curve[1:]:
            rising.append(max(rising[-1], seen))
        return cls(layout, sample, "custom", tuple(rising))

    def as_light(self) -> Format:
        return Format(self.layout, "f32", "linear", full=self.full)

    @property
    def has_alpha(self) -> bool:
        return self.layout not in ("gray", "rgb")

    @property
    def channels(self) -> int:
        return _CHANNELS[self.layout]

    @property
    def pixel_bytes(self) -> int:
        return self.channels * _SAMPLE_BYTES[self.sample]


LEVELS = Format("gray", "u8", "linear")
SCREEN = Format("rgba")


def context_for(pixel_format: Format, progress: Progress) -> _native.Context:
    context = _native.Context(_ALL_CORES, progress)
    if pixel_format.curve:
        context.set_curves([pixel_format.curve])
    return context


@dataclass(frozen=True)
class Pixels:
    data: bytearray
    area: Rect
    format: Format

    @classmethod
    def blank(cls, area: Rect, pixel_format: Format) -> Pixels:
        return cls(bytearray(area.width * area.height * pixel_format.pixel_bytes), area, pixel_format)

    @classmethod
    def read(
        cls, area: Rect, pixel_format: Format, read_strip: Callable[[Rect], bytes], progress: Progress
    ) -> Pixels:
        data = bytearray()
        for strip in area.strips(progress):
            given = read_strip(strip)
            if len(given) != strip.width * strip.height * pixel_format.pixel_bytes:
                raise RefusedError(
                    f"The editor gave {len(given)} bytes for {strip.width}x{strip.height} pixels "
                    f"of {pixel_format.layout} {pixel_format.sample}."
                )
            data += given
        return cls(data, area, pixel_format)

    def write(self, write_strip: Callable[[Rect, bytes], object], progress: Progress) -> None:
        row = self.area.width * self.format.pixel_bytes
        for strip in self.area.strips(progress):
            start = (strip.y - self.area.y) * row
            write_strip(strip, bytes(memoryview(self.data)[start : start + strip.height * row]))

    def moved(self, x: int, y: int) -> Pixels:
        return replace(self, area=self.area.moved(x, y))

    def within(self, area: Rect) -> Pixels:
        """Cut to `area`, with zeros where there were no pixels."""
        if area == self.area:
            return self
        result = Pixels.blank(area, self.format)
        result.paste(self)
        return result

    def paste(self, other: Pixels) -> None:
        if shared := self.area.overlap(other.area):
            length, source = shared.width * self.format.pixel_bytes, memoryview(other.data)
            for y in range(shared.y, shared.bottom):
                start, to = other._offset(shared.x, y), self._offset(shared.x, y)
                self.data[to : to + length] = source[start : start + length]

    def covered_bounds(self) -> Rect | None:
        """Of the 8-bit pixels whose last channel, which is alpha or a mask's level, is not 0."""
        area, step, bounds = self.area, self.format.channels, None
        for y in range(area.height):
            row = self.data[(y * area.width + 1) * step - 1 : (y + 1) * area.width * step : step].rstrip(
                b"\0"
            )
            if row:
                length = len(row.lstrip(b"\0"))
                span = Rect(area.x + len(row) - length, area.y + y, length, 1)
                bounds = bounds.union(span) if bounds else span
        return bounds

    def _offset(self, x: int, y: int) -> int:
        return ((y - self.area.y) * self.area.width + x - self.area.x) * self.format.pixel_bytes

    def describe(self) -> _native.Image:
        """For the library. It is valid while these pixels live."""
        return _native.Image(
            width=self.area.width,
            height=self.area.height,
            data=ctypes.addressof(ctypes.c_char.from_buffer(self.data)),
            layout=_native.LAYOUTS.index(self.format.layout),
            sample=_native.SAMPLES.index(self.format.sample),
            transfer=_native.TRANSFERS.index(self.format.transfer),
        )

    def converted(self, pixel_format: Format, progress: Progress = unwatched) -> Pixels:
        if pixel_format == self.format:
            return self
        if pixel_format.full != self.format.full:
            factor, light = pixel_format.full / self.format.full, self.converted(self.format.as_light())
            rescaled = replace(light.with_colors(factor.__mul__), format=pixel_format.as_light())
            return rescaled.converted(pixel_format, progress)
        result = Pixels.blank(self.area, pixel_format)
        context = context_for(self.format if self.format.curve else pixel_format, progress)
        context.call("convert", self.describe(), result.describe())
        return result

    def read_by(self, curve: Sequence[float], pixel_format: Format, progress: Progress) -> Pixels:
        """Converted as if they had this curve."""
        result, source, own = Pixels.blank(self.area, pixel_format), self.describe(), _native.Curves([curve])
        source.transfer, source.curves = _native.TRANSFERS.index("custom"), own.pointer
        context_for(pixel_format, progress).call("convert", source, result.describe())
        return result

    def with_colors(self, change: Callable[[float], float]) -> Pixels:
        """For 32-bit floats. It is slow, as Python visits every value."""
        values, step = array("f", self.data), self.format.channels
        for channel in range(step - self.format.has_alpha):
            values[channel::step] = array("f", map(change, values[channel::step]))
        return replace(self, data=bytearray(values))

    def resized(
        self,
        area: Rect,
        filter_name: str,
        progress: Progress = unwatched,
        into: Format | None = None,
        **options: float,
    ) -> Pixels:
        result = Pixels.blank(area, into or self.format)
        chosen = _native.ResizeOptions(filter=_native.FILTERS.index(filter_name), **options)
        context_for(self.format, progress).call("resize", self.describe(), result.describe(), chosen)
        return result
