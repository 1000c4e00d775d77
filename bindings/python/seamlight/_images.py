"""Callers' images and masks as the library sees them, and results in the callers' own kind."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._formats import Array, Format, channels_of, format_of
from ._native import MAX_SIDE, InvalidArgumentError
from ._profiles import Transfer
from ._sizes import Size

if TYPE_CHECKING:
    import PIL.Image

    from ._pillow import Original

Picture = TypeVar("Picture", Array, "PIL.Image.Image")

RESULT_KEYWORDS = frozenset(("to_layout", "to_dtype", "to_alpha", "to_transfer", "to_curves"))


def is_pillow(image: object) -> bool:
    return hasattr(image, "getbands")


def samples_share_memory(array: Array) -> bool:
    if array.flags.forc:
        return False
    covered = array.itemsize
    for stride, count in sorted(
        (abs(s), n) for s, n in zip(array.strides, array.shape, strict=True) if n > 1
    ):
        if stride < covered:
            return True
        covered += stride * (count - 1)
    return False


def stated_transfer(settings: Mapping[str, Any], prefix: str = "") -> Transfer | None:
    tables = settings.get(f"{prefix}curves")
    if tables is None:
        return settings.get(f"{prefix}transfer")
    if {np.ndim(table) for table in tables} != {1}:
        raise InvalidArgumentError(f"{prefix}curves must be a list of tables: one, or one for each colour")
    return _native.Curves(tables)


def result_format(source: Format, settings: Mapping[str, Any]) -> Format:
    """The source's format, but for what the `to_` keywords change."""
    if RESULT_KEYWORDS.isdisjoint(settings):
        return source
    layout, dtype = settings.get("to_layout") or source.layout, settings.get("to_dtype")
    return format_of(
        source.dtype if dtype is None else np.dtype(dtype),
        channels_of(layout, source.channels),
        layout,
        settings.get("to_alpha") or source.alpha,
        stated_transfer(settings, "to_") or source.transfer,
    )


@dataclass
class Source:
    """An input, and how to give back a result of its kind."""

    array: Array
    format: Format
    original: Original | None = None

    @classmethod
    def of(
        cls, image: Any, layout: str | None = None, alpha: str = "straight", transfer: Transfer | None = None
    ) -> Source:
        original = None
        if is_pillow(image):
            from ._pillow import Original

            original = Original(image)
            image, transfer = original.pixels, transfer or original.transfer()
            layout = layout or ("cmyk" if original.mode == "CMYK" else None)
        array = np.asarray(image)
        height, width, channels = (*array.shape, 1, 1, 1)[:3]
        format = format_of(array.dtype, channels, layout, alpha, transfer or "srgb")
        if array.ndim not in (2, 3) or not (0 < height <= MAX_SIDE and 0 < width <= MAX_SIDE and channels):
            raise InvalidArgumentError(
                f"the image's shape is {array.shape}; "
                f"expected a height and a width of 1 to {MAX_SIDE}, and perhaps channels"
            )
        if array.dtype != format.native_dtype or samples_share_memory(array):
            array = array.astype(format.native_dtype, order="C")
        return cls(array, format, original)

    @property
    def size(self) -> Size:
        return self.array.shape[1], self.array.shape[0]

    def describe(self) -> _native.Image:
        """The pixels to study. Of plain channels the library looks at the first three, so a group will do."""
        return self.format.describe(self.format.groups(self.array)[0])

    def blank(self, size: Size, format: Format) -> Array:
        keeps_axis = self.array.ndim == 3 and self.format.channels == 1
        channels = (format.channels,) if format.channels > 1 or keeps_axis else ()
        return np.empty((size[1], size[0], *channels), format.native_dtype)

    def give_back(self, result: Array, format: Format) -> Any:
        if self.original is None:
            return result.astype(format.dtype, copy=False)
        if format == self.format:
            return self.original.restored(result)
        return self.original.converted(result, format.layout, format.transfer == self.format.transfer)


def grey_map(name: str, image: Any) -> _native.Image:
    """A bias, rigidity or importance map. True counts as white."""
    if is_pillow(image):
        image = image if image.mode in ("F", "I") or image.mode.startswith("I;16") else image.convert("L")
        return Source.of(image, transfer="srgb").describe()
    values = np.asarray(image)
    try:
        return Source.of(values.astype(np.float32) if values.dtype == bool else values, "gray").describe()
    except (TypeError, InvalidArgumentError) as error:
        raise type(error)(f"{name}: {error}") from None


def marked(mask: Any) -> NDArray[np.bool_]:
    """An array's non-zero values; a Pillow image's bright pixels or, with transparency, opaque ones."""
    if is_pillow(mask):
        bright = np.asarray(mask.convert("RGBA")) > 127
        return np.asarray(bright[..., :3].any(axis=2) if bright[..., 3].all() else bright[..., 3])
    return np.asarray(np.asarray(mask) != 0)
