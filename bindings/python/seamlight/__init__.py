"""Seam carving, linear-light resampling and pixel-art scaling for NumPy arrays and Pillow images.

Arrays are height by width, with an optional last axis of channels, in uint8, uint16 or float from 0 to 1.
They are read where they lie, whatever their strides. A result is of its source's kind.
"""

from . import _native
from ._native import BadDataError, Error, InvalidArgumentError, OutOfMemoryError
from ._plans import MaskWarning, Mix, Plan, carve, erase, plan_carve, plan_erase, plan_retarget, retarget
from ._resample import affine, depixelize_to_svg, downscale, pixel_art, resize
from ._seams import SeamOrder, energy_map, importance_map, step

__all__ = [
    "BadDataError",
    "Error",
    "InvalidArgumentError",
    "MaskWarning",
    "Mix",
    "OutOfMemoryError",
    "Plan",
    "SeamOrder",
    "affine",
    "carve",
    "depixelize_to_svg",
    "downscale",
    "energy_map",
    "erase",
    "importance_map",
    "pixel_art",
    "plan_carve",
    "plan_erase",
    "plan_retarget",
    "resize",
    "retarget",
    "step",
]
__version__: str = _native.library.seamlight_version_string().decode()
