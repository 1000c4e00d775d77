"""Resampling and pixel art."""

from __future__ import annotations

import ctypes
from collections.abc import Sequence
from typing import TYPE_CHECKING, cast

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._call import SEARCH_EFFORT, Call, Settings
from ._images import Picture
from ._native import Filter, InvalidArgumentError, constant
from ._resize_options import Edges, check_leveling, edge_numbers, resize_job
from ._sizes import Size, Width, in_proportion, or_same

if TYPE_CHECKING:
    from typing import Unpack

Scaler = _native.ScalerName

_DEPIXELIZE_FACTOR = 8


def convert(image: Picture, **settings: Unpack[Settings]) -> Picture:
    """Copies the image into the format that the `to_` keywords describe."""
    call = Call(settings)
    source = call.source(image)
    return cast("Picture", call.render("convert", source, source.size))


def downscale(
    image: Picture,
    width: Width = None,
    height: int | None = None,
    *,
    sharpness: float = 0,
    sharpen_luminance: bool = False,
    level_contrast: bool = False,
    edges: Edges = "cut",
    alpha_coverage: float | None = None,
    **settings: Unpack[Settings],
) -> Picture:
    """The C3C downscale: exact area averaging in linear light. A missing side keeps the proportions.

    `edges` pads the image: "clamp", "wrap", "reflect" or "zero", or a pair for across and down.
    `alpha_coverage` scales alpha so that the same share of pixels reaches that threshold.
    """
    call = Call(settings)
    source = call.source(image)
    check_leveling(source.format, level_contrast)
    options = _native.DownscaleOptions(
        sharpness=sharpness, sharpen_luminance=sharpen_luminance, level_contrast=level_contrast
    )
    options.edge_x, options.edge_y = edge_numbers(edges)
    options.alpha_coverage = alpha_coverage or 0
    return cast(
        "Picture", call.render("downscale", source, in_proportion(source.size, width, height), options)
    )


def resize(
    image: Picture,
    width: Width = None,
    height: int | None = None,
    *,
    filter: Filter = "auto",
    fixed_window: bool = False,
    stored_values: bool = False,
    anti_ringing: bool = False,
    source: tuple[float, float, float, float] | None = None,
    sharpness: float = 0,
    sharpen_luminance: bool = False,
    level_contrast: bool = False,
    edges: Edges = "cut",
    alpha_coverage: float | None = None,
    **settings: Unpack[Settings],
) -> Picture:
    """Reduces or enlarges with a classic filter. `source` is a part's x, y, width and height."""
    call = Call(settings)
    given = call.source(image)
    keywords = {
        "filter": filter,
        "fixed_window": fixed_window,
        "stored_values": stored_values,
        "anti_ringing": anti_ringing,
        "source": source,
        "sharpness": sharpness,
        "sharpen_luminance": sharpen_luminance,
        "level_contrast": level_contrast,
        "edges": edges,
        "alpha_coverage": alpha_coverage,
    }
    size, options = resize_job(given.size, given.format, width, height, keywords)
    return cast("Picture", call.render("resize", given, size, options))


def affine(
    image: Picture,
    matrix: ArrayLike,
    width: Width = None,
    height: int | None = None,
    *,
    filter: Filter = "auto",
    stored_values: bool = False,
    fill: Sequence[float] = (),
    fill_alpha: float = 0,
    **settings: Unpack[Settings],
) -> Picture:
    """Draws the image through a 2x3 matrix from source to result, by default at the source's size.

    `fill` is the colour around it, from 0 to 1.
    """
    call, numbers = Call(settings), np.asarray(matrix, float).ravel()
    if numbers.size != 6 or not numbers.any() or len(fill) > 4:
        raise InvalidArgumentError("matrix needs six numbers, not all zero, and fill at most four")
    source = call.source(image)
    options = _native.AffineOptions(
        matrix=tuple(numbers),
        filter=constant("filter", filter, _native.FILTERS),
        stored_values=stored_values,
        fill=tuple(fill),
        fill_alpha=fill_alpha,
    )
    return cast("Picture", call.render("affine", source, or_same(source.size, width, height), options))


def pixel_art(
    image: Picture,
    scaler: Scaler,
    width: Width = None,
    height: int | None = None,
    **settings: Unpack[Settings],
) -> Picture:
    """Enlarges pixel art. Only "depixelize" takes any size; its default is eight times."""
    call, number = Call(settings), constant("scaler", scaler, _native.SCALERS)
    source = call.source(image)
    factor = _native.library.seamlight_scaler_factor(number) or _DEPIXELIZE_FACTOR
    size: Size = in_proportion(source.size, width, height, factor)
    return cast("Picture", call.render("pixel_art", source, size, number, effort=SEARCH_EFFORT))


def depixelize_to_svg(
    image: Picture, width: Width = None, height: int | None = None, **settings: Unpack[Settings]
) -> str:
    """Traces pixel art into an SVG document."""
    call, parts = Call(settings), []
    source = call.source(image)
    size: Size = in_proportion(source.size, width, height, _DEPIXELIZE_FACTOR)

    def take(_: object, data: int, length: int) -> int:
        parts.append(ctypes.string_at(data, length))
        return 0

    arguments = source.describe(), *size, _native.Take(take), None
    call.run(lambda: call.context.call("depixelize_to_svg", *arguments), source.array.size * SEARCH_EFFORT)
    return parts[0].decode()
