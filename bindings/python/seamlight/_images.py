"""NumPy arrays and Pillow images as the library sees them."""

from __future__ import annotations

import operator
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._native import InvalidArgumentError, constant

if TYPE_CHECKING:
    import PIL.Image

Array = NDArray[Any]
Picture = TypeVar("Picture", Array, "PIL.Image.Image")

_CHANNELS = dict(zip(_native.LAYOUTS, (4, 3, 4, 3, 4, 4, 1, 2, 4, 5), strict=True))
_USUAL_LAYOUTS = {1: "gray", 2: "gray-alpha", 3: "rgb", 4: "rgba", 5: "cmyka"}
_SAMPLES = {"uint8": "u8", "uint16": "u16", "float32": "f32", "float64": "f32"}
_PILLOW_MODES = ("L", "LA", "RGB", "RGBA", "CMYK", "I;16", "F")


def side(name: str, value: int) -> int:
    """ctypes would cut a wider integer down without a word."""
    if not 1 <= operator.index(value) <= _native.MAX_SIDE:
        raise InvalidArgumentError(f"{name} is {value}; expected 1 to {_native.MAX_SIDE}")
    return int(value)


def _samples_share_memory(array: Array) -> bool:
    covered = array.itemsize
    for stride, count in sorted(
        (abs(s), n) for s, n in zip(array.strides, array.shape, strict=True) if n > 1
    ):
        if stride < covered:
            return True
        covered += stride * (count - 1)
    return False


def _pillow_pixels(image: Any) -> tuple[Array, str]:
    if image.mode.startswith("I") and image.mode != "I;16":
        return np.asarray(image).clip(0, 65535).astype(np.uint16), "I;16"
    has_key_color = "transparency" in image.info and image.mode in ("L", "RGB", "P")
    if has_key_color or image.mode not in _PILLOW_MODES:
        has_alpha = has_key_color or image.mode[-1] in "Aa" and image.mode != "LAB"
        image = image.convert("RGBA" if has_alpha else "L" if image.mode == "1" else "RGB")
    return np.asarray(image), image.mode


@dataclass
class Source:
    """An input, and how to give back a result of its kind."""

    array: Array
    dtype: np.dtype[Any]
    format: dict[str, int]
    pillow: Any = None
    mode: str = ""

    @classmethod
    def of(
        cls, image: object, layout: str | None = None, alpha: str = "straight", transfer: str | None = None
    ) -> Source:
        is_pillow = hasattr(image, "getbands")
        array, mode = _pillow_pixels(image) if is_pillow else (np.asarray(image), "")
        if array.dtype.name not in _SAMPLES:
            raise TypeError(f"the image's dtype is {array.dtype}; expected uint8, uint16, float32 or float64")
        channels = 1 if array.ndim == 2 else array.shape[-1] if array.ndim == 3 else 0
        layout = layout or ("cmyk" if mode == "CMYK" else _USUAL_LAYOUTS.get(channels, "rgba"))
        described = {
            "layout": constant("layout", layout, _native.LAYOUTS),
            "sample": _native.SAMPLES.index(_SAMPLES[array.dtype.name]),
            "alpha": constant("alpha", alpha, _native.ALPHAS),
            "transfer": constant(
                "transfer", transfer or ("linear" if mode in ("CMYK", "F") else "srgb"), _native.TRANSFERS
            ),
        }
        if channels != _CHANNELS[layout]:
            raise InvalidArgumentError(
                f"the image's shape is {array.shape}; expected height, width and the channels of {layout}"
            )
        side("the image's height", array.shape[0])
        side("the image's width", array.shape[1])
        usable = array.astype("float32" if array.dtype.kind == "f" else array.dtype.name, copy=False)
        usable = usable.copy() if _samples_share_memory(usable) else usable
        return cls(usable, array.dtype, described, image if is_pillow else None, mode)

    @property
    def size(self) -> tuple[int, int]:
        return self.array.shape[1], self.array.shape[0]

    def size_with(self, width: int | None, height: int | None) -> tuple[int, int]:
        """A missing side stays as it is."""
        return self.size[0] if width is None else width, self.size[1] if height is None else height

    def describe(self, array: Array | None = None) -> _native.Image:
        """This source's pixels, or others of its format, where they lie."""
        array = self.array if array is None else array
        row, pixel, channel = (*array.strides, 0)[:3]
        described = _native.Image(
            width=array.shape[1],
            height=array.shape[0],
            data=array.ctypes.data,
            row_stride=row,
            pixel_stride=pixel,
            channel_stride=channel,
            **self.format,
        )
        described.pixels = array
        return described

    def blank(self, width: int, height: int) -> Array:
        return np.empty(
            (side("height", height), side("width", width), *self.array.shape[2:]), self.array.dtype
        )

    def give_back(self, result: Array) -> Any:
        if self.pillow is None:
            return result.astype(self.dtype, copy=False)
        import PIL.Image

        image = PIL.Image.frombytes(self.mode, (result.shape[1], result.shape[0]), result.tobytes())
        image.info = {key: self.pillow.info[key] for key in ("icc_profile", "dpi") if key in self.pillow.info}
        return image


def marked(mask: object) -> NDArray[np.bool_]:
    """An array's non-zero values; a Pillow image's bright pixels or, with transparency, opaque ones."""
    if hasattr(mask, "getbands"):
        bright = np.asarray(mask.convert("RGBA")) > 127  # type: ignore[attr-defined]
        return np.asarray(bright[..., :3].any(axis=2) if bright[..., 3].all() else bright[..., 3])
    return np.asarray(np.asarray(mask) != 0)
