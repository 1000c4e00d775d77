"""The keywords of `resize` and of resizers."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from . import _native
from ._call import Settings
from ._formats import Format
from ._native import Filter, InvalidArgumentError, constant
from ._sizes import Size, Width, in_proportion

Edges = _native.EdgeName | Sequence[_native.EdgeName]


class ResizeSettings(Settings, total=False):
    """The keywords of `resize`, with its defaults."""

    filter: Filter
    fixed_window: bool
    stored_values: bool
    anti_ringing: bool
    source: tuple[float, float, float, float] | None
    sharpness: float
    sharpen_luminance: bool
    level_contrast: bool
    edges: Edges
    alpha_coverage: float | None


def check_leveling(format: Format, level_contrast: bool) -> None:
    """Each group of channels would be stretched by its own range."""
    if level_contrast and format.channels > _native.MAX_CHANNELS:
        raise InvalidArgumentError(f"level_contrast takes at most {_native.MAX_CHANNELS} channels")


def edge_numbers(edges: Edges) -> tuple[int, int]:
    """One kind of edge serves both axes; a pair is across, and then down."""
    pair = (edges, edges) if isinstance(edges, str) else edges
    if not isinstance(pair, Sequence) or len(pair) != 2:
        raise InvalidArgumentError(f"edges is {edges!r}; expected one name or a pair of names")
    return constant("edges", pair[0], _native.EDGES), constant("edges", pair[1], _native.EDGES)


def resize_job(
    size: Size, format: Format, width: Width, height: int | None, given: Mapping[str, Any]
) -> tuple[Size, _native.ResizeOptions]:
    """The result's size, and the options for the library."""
    check_leveling(format, given.get("level_contrast", False))
    options = _native.ResizeOptions(constant("filter", given.get("filter", "auto"), _native.FILTERS))
    for name in "fixed_window", "stored_values", "anti_ringing", "sharpen_luminance", "level_contrast":
        if given.get(name):
            setattr(options, name, True)
    options.sharpness = given.get("sharpness", 0)
    options.edge_x, options.edge_y = edge_numbers(given.get("edges", "cut"))
    options.alpha_coverage = given.get("alpha_coverage") or 0
    part = given.get("source")
    if part is None:
        return in_proportion(size, width, height), options
    if len(part) != 4 or not min(part[2:]) > 0:
        raise InvalidArgumentError(f"source is {part}; expected a rectangle that is not empty")
    options.source_x, options.source_y, options.source_width, options.source_height = part
    return in_proportion(part[2:], width, height), options
