"""Resampling and pixel art."""

from __future__ import annotations

import ctypes
from collections.abc import Sequence
from typing import TYPE_CHECKING, Literal, cast, get_args

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._call import Call, Settings
from ._images import Picture, side
from ._native import InvalidArgumentError, constant

if TYPE_CHECKING:
    from typing import Unpack

Filter = Literal[
    "lanczos3", "nearest", "area", "area-rounded", "bilinear", "bicubic", "mitchell", "magic-kernel-sharp"
]
Scaler = Literal["scale2x", "scale3x", "scale4x", "eagle", "2xsai", "hq2x", "hq3x", "hq4x", "depixelize"]

_DEPIXELIZE_FACTOR = 8


def _proportional(source: tuple[float, float], width: int | None, height: int | None) -> tuple[int, int]:
    if width is not None:
        return width, max(1, int(source[1] * width / source[0] + 0.5)) if height is None else height
    if height is None:
        raise InvalidArgumentError("give a width, a height or both")
    return max(1, int(source[0] * height / source[1] + 0.5)), height


def downscale(
    image: Picture,
    width: int | None = None,
    height: int | None = None,
    *,
    sharpness: float = 0,
    sharpen_luminance: bool = False,
    level_contrast: bool = False,
    **settings: Unpack[Settings],
) -> Picture:
    """The C3C downscale: exact area averaging in linear light. A missing side keeps the proportions."""
    call = Call(settings)
    source = call.source(image)
    options = _native.DownscaleOptions(
        sharpness=sharpness, sharpen_luminance=sharpen_luminance, level_contrast=level_contrast
    )
    return cast(
        "Picture", call.render("downscale", source, _proportional(source.size, width, height), options)
    )


def resize(
    image: Picture,
    width: int | None = None,
    height: int | None = None,
    *,
    filter: Filter = "lanczos3",
    fixed_window: bool = False,
    stored_values: bool = False,
    anti_ringing: bool = False,
    source: tuple[float, float, float, float] | None = None,
    sharpness: float = 0,
    sharpen_luminance: bool = False,
    level_contrast: bool = False,
    **settings: Unpack[Settings],
) -> Picture:
    """Reduces or enlarges with a classic filter. `source` is a part's x, y, width and height."""
    call = Call(settings)
    given = call.source(image)
    options = _native.ResizeOptions(
        filter=constant("filter", filter, _native.FILTERS),
        fixed_window=fixed_window,
        stored_values=stored_values,
        anti_ringing=anti_ringing,
        sharpness=sharpness,
        sharpen_luminance=sharpen_luminance,
        level_contrast=level_contrast,
    )
    if source is not None:
        if not min(source[2:]) > 0:
            raise InvalidArgumentError(f"source is {source}; expected a rectangle that is not empty")
        options.source_x, options.source_y, options.source_width, options.source_height = source
    size = _proportional(given.size if source is None else source[2:], width, height)
    return cast("Picture", call.render("resize", given, size, options))


def affine(
    image: Picture,
    matrix: ArrayLike,
    width: int | None = None,
    height: int | None = None,
    *,
    filter: Filter = "lanczos3",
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
    return cast("Picture", call.render("affine", source, source.size_with(width, height), options))


def pixel_art(
    image: Picture,
    scaler: Scaler,
    width: int | None = None,
    height: int | None = None,
    **settings: Unpack[Settings],
) -> Picture:
    """Enlarges pixel art. Only "depixelize" takes any size; its default is eight times."""
    call, number = Call(settings), constant("scaler", scaler, get_args(Scaler))
    source = call.source(image)
    if width is None and height is None:
        width = source.size[0] * (_native.library.seamlight_scaler_factor(number) or _DEPIXELIZE_FACTOR)
    return cast(
        "Picture", call.render("pixel_art", source, _proportional(source.size, width, height), number)
    )


def depixelize_to_svg(
    image: Picture, width: int | None = None, height: int | None = None, **settings: Unpack[Settings]
) -> str:
    """Traces pixel art into an SVG document."""
    call, parts = Call(settings), []
    source = call.source(image)
    if width is None and height is None:
        width = source.size[0] * _DEPIXELIZE_FACTOR
    width, height = _proportional(source.size, width, height)

    def take(_: object, data: int, size: int) -> int:
        parts.append(ctypes.string_at(data, size))
        return 0

    arguments = source.describe(), side("width", width), side("height", height), _native.Take(take), None
    call.run(lambda: call.context.call("depixelize_to_svg", *arguments))
    return parts[0].decode()
