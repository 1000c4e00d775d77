"""Seam carving, linear-light resampling and pixel-art scaling for NumPy arrays and Pillow images.

Arrays are height by width, with an optional last axis of channels, in uint8, uint16 or float from 0 to 1.
They are read where they lie, whatever their strides. A result is of its source's kind.
A size is a width and a height, as two arguments or as one pair.
"""

from . import _native
from ._layers import PlanResizer
from ._native import BadDataError, Error, FileError, InvalidArgumentError, OutOfMemoryError
from ._plans import MaskWarning, Mix, Plan, carve, erase, plan_carve, plan_erase, plan_retarget, retarget
from ._resample import affine, convert, depixelize_to_svg, downscale, pixel_art, resize
from ._resizer import Resizer, resize_memory
from ._seams import SeamOrder, energy_map, importance_map, step
from ._subjects import FaceModel, Subject, SubjectModel, find_faces, subject_mask

__all__ = [
    "BadDataError",
    "Error",
    "FaceModel",
    "FileError",
    "InvalidArgumentError",
    "MaskWarning",
    "Mix",
    "OutOfMemoryError",
    "Plan",
    "PlanResizer",
    "Resizer",
    "SeamOrder",
    "Subject",
    "SubjectModel",
    "affine",
    "carve",
    "convert",
    "depixelize_to_svg",
    "downscale",
    "energy_map",
    "erase",
    "find_faces",
    "importance_map",
    "pixel_art",
    "plan_carve",
    "plan_erase",
    "plan_retarget",
    "resize",
    "resize_memory",
    "retarget",
    "step",
    "subject_mask",
]
__version__: str = _native.library.seamlight_version_string().decode()
