"""Pillow images as arrays, and back. Only a caller who passes one needs Pillow, so this is imported late.

A result looks as its source did: it keeps the transparency, the colour space and the orientation.
"""

from __future__ import annotations

import math
from typing import Any

import numpy as np
import PIL.Image
from numpy.typing import NDArray

from . import _profiles
from ._native import InvalidArgumentError

_ORIENTATION_TAG = 0x0112
_PLAIN_MODES = ("L", "LA", "RGB", "RGBA", "CMYK", "F")
_MODES = {
    ("gray", "uint8"): "L",
    ("gray-alpha", "uint8"): "LA",
    ("rgb", "uint8"): "RGB",
    ("rgba", "uint8"): "RGBA",
    ("cmyk", "uint8"): "CMYK",
    ("gray", "uint16"): "I;16",
    ("gray", "float32"): "F",
}
_WHITE_16 = 65535


class OrientedImage(PIL.Image.Image):
    """Pillow writes EXIF only when asked to, so a plain image would be saved lying on its side."""

    def save(self, fp: Any, format: str | None = None, **params: Any) -> None:
        if _ORIENTATION_TAG in self.getexif():
            params.setdefault("exif", self.getexif().tobytes())
        super().save(fp, format, **params)


def _orientation(image: PIL.Image.Image) -> int:
    try:
        stated = image.getexif().get(_ORIENTATION_TAG, 1)
    except Exception:  # Damaged EXIF raises errors of many kinds, and the pixels are still good.
        return 1
    return int(stated) if stated in range(2, 9) else 1


def _in_plain_mode(image: PIL.Image.Image) -> PIL.Image.Image:
    has_key = image.mode in ("1", "L", "RGB", "P") and image.info.get("transparency") is not None
    if image.mode in _PLAIN_MODES and not has_key:
        return image
    if image.mode in ("1", "L") and has_key:
        grey, key = image.convert("L"), image.info["transparency"]
        alpha = grey.point(
            [0 if level == (255 if key and image.mode == "1" else key) else 255 for level in range(256)]
        )
        # A grey profile does not fit RGBA.
        has_grey_profile = _profiles.color_space(image.info.get("icc_profile")) == b"GRAY"
        return PIL.Image.merge("LA", [grey, alpha]).convert("LA" if has_grey_profile else "RGBA")
    if image.mode in ("1", "La"):
        return image.convert("L" if image.mode == "1" else "LA")
    has_palette_alpha = image.mode == "P" and image.palette is not None and "A" in image.palette.mode
    return image.convert("RGBA" if has_key or has_palette_alpha or image.mode in ("PA", "RGBa") else "RGB")


class Original:
    """A Pillow image's pixels, and what its results take over from it."""

    def __init__(self, image: PIL.Image.Image) -> None:
        # Loading settles the palette and the metadata, and turns a TIFF upright.
        image.load()
        self.info, self.orientation = dict(image.info), _orientation(image)
        if image.mode == "LAB":
            self.info.pop("icc_profile", None)
        # The transparent value of 16-bit grey, for which Pillow has no mode with alpha.
        self._key: int | None = None
        # What 0 and 1 stand for, where 32-bit integers are worked on as floats.
        self._span: tuple[int, float] | None = None
        if image.mode.startswith("I"):
            self.mode = "I" if image.mode == "I" else "I;16"
            self.pixels = self._from_integers(np.asarray(image))
        else:
            plain = _in_plain_mode(image)
            self.mode, self.pixels = plain.mode, np.asarray(plain)

    def _from_integers(self, values: NDArray[Any]) -> NDArray[Any]:
        low, high = (int(values.min()), int(values.max())) if values.size else (0, 0)
        if low < 0 or high > _WHITE_16:
            # Dividing by a power of two loses nothing.
            self._span = low, 2.0 ** math.ceil(math.log2(max(1, high - low)))
            return np.asarray((values.astype(np.float64) - low) / self._span[1], np.float32)
        values = values.astype(np.uint16, copy=False)
        if not isinstance(self.info.get("transparency"), int):
            return values
        self._key = self.info["transparency"]
        return np.dstack([values, np.where(values == self._key, 0, _WHITE_16).astype(np.uint16)])

    def transfer(self) -> _profiles.Transfer:
        if self.mode == "CMYK":
            return "linear"
        profile = self.info.get("icc_profile")
        is_grey = self.mode not in ("RGB", "RGBA")
        if _profiles.color_space(profile) == (b"GRAY" if is_grey else b"RGB ") and not self._span:
            return _profiles.of_profile(profile)
        if self.mode == "F" or self._span:
            return "linear"
        if "srgb" not in self.info and isinstance(self.info.get("gamma"), float):
            return _profiles.of_png_gamma(self.info["gamma"])
        return "srgb"

    def restored(self, pixels: NDArray[Any]) -> PIL.Image.Image:
        """An image of the original's kind."""
        extra = {}
        if self._span:
            values = np.rint(pixels.astype(np.float64) * self._span[1] + self._span[0])
            pixels = values.clip(-(2**31), 2**31 - 1)
        elif self._key is not None:
            # An opaque pixel that came out at the key's value moves one level off it.
            grey = np.where(pixels[..., 0] == self._key, self._key ^ 1, pixels[..., 0])
            pixels = np.where(pixels[..., 1] > _WHITE_16 // 2, grey, self._key)
            extra["transparency"] = self._key
        return self._image(self.mode, pixels, keeps_colors=True, **extra)

    def converted(self, pixels: NDArray[Any], layout: str, keeps_curves: bool) -> PIL.Image.Image:
        """An image of another kind, which the `to_` keywords asked for."""
        mode = _MODES.get((layout, pixels.dtype.name))
        if mode is None:
            raise InvalidArgumentError(
                f"Pillow has no mode for {layout} in {pixels.dtype}; pass numpy.asarray(image)"
            )
        same_colors = mode.startswith("RGB") == self.mode.startswith("RGB")
        return self._image(mode, pixels, keeps_colors=keeps_curves and same_colors)

    def _image(self, mode: str, pixels: NDArray[Any], keeps_colors: bool, **extra: object) -> PIL.Image.Image:
        stored = pixels.astype({"I": "=i4", "I;16": "<u2"}.get(mode, pixels.dtype), copy=False)
        image = PIL.Image.frombytes(mode, (pixels.shape[1], pixels.shape[0]), stored.tobytes())
        kept = ("dpi", "icc_profile", "gamma", "srgb") if keeps_colors else ("dpi",)
        image.info = {name: value for name, value in self.info.items() if name in kept}
        image.info.update(extra.items())
        if self.orientation != 1:
            exif = PIL.Image.Exif()
            exif[_ORIENTATION_TAG] = self.orientation
            image.info["exif"], image.__class__ = exif.tobytes(), OrientedImage
        return image
