"""The C API through ctypes. It needs only the standard library, as the editor plug-ins share it."""

from __future__ import annotations

import ctypes
import os
import platform
import sys
from collections.abc import Callable, Sequence
from ctypes import c_double, c_float, c_int32, c_size_t, c_ssize_t, c_uint32, c_uint64, c_void_p
from pathlib import Path
from typing import Any, Literal, get_args

# The names of each group of C constants, in the order of their values.
LAYOUTS = ("rgba", "rgb", "bgra", "bgr", "argb", "abgr", "gray", "gray-alpha", "cmyk", "cmyka")
SAMPLES = ("u8", "u16", "u15", "f32", "f16")
ALPHAS = ("straight", "premultiplied", "ignored")
TRANSFERS = ("srgb", "linear", "gamma-2.2", "gamma-1.8", "custom")
Filter = Literal[
    "lanczos3",
    "nearest",
    "area",
    "area-rounded",
    "bilinear",
    "bicubic",
    "mitchell",
    "magic-kernel-sharp",
    "auto",
]
FILTERS: tuple[str, ...] = get_args(Filter)
METHODS = ("auto", "crop", "warp")
AXES = ("width", "height")
DIRECTIONS = ("auto", "width", "height")

MAX_SIDE = 1 << 20
# The layout of n plain channels is LAYOUT_PLAIN + n.
LAYOUT_PLAIN = 256
MAX_CHANNELS = 16
_MAX_SUBJECTS = 4096


class Error(Exception):
    """A call of the library failed."""


class InvalidArgumentError(Error, ValueError):
    """An argument or option is out of range, or does not fit the others."""


class OutOfMemoryError(Error, MemoryError):
    """An allocation failed, or would pass the memory limit."""


class BadDataError(Error, ValueError):
    """A saved seam order or a face model is damaged, or is not one."""


class FileError(Error, OSError):
    """A file could not be read."""


_ERRORS = {1: InvalidArgumentError, 2: OutOfMemoryError, 5: FileError, 6: BadDataError}


class Struct(ctypes.Structure):
    def __init__(self, *first_fields: object, **values: object) -> None:
        super().__init__(ctypes.sizeof(self), *first_fields, **values)


def _fields(*groups: tuple[Any, str]) -> list[tuple[str, Any]]:
    return [("struct_size", c_size_t)] + [(name, kind) for kind, names in groups for name in names.split()]


class Image(Struct):
    _fields_ = _fields(
        (c_uint32, "width height"),
        (c_void_p, "data"),
        (c_uint32, "layout sample alpha transfer"),
        (c_ssize_t, "row_stride pixel_stride channel_stride"),
        (c_void_p, "curves"),
    )


class DownscaleOptions(Struct):
    _fields_ = _fields((c_float, "sharpness"), (c_uint32, "level_contrast sharpen_luminance reserved"))


class ResizeOptions(Struct):
    _fields_ = _fields(
        (c_uint32, "filter fixed_window stored_values anti_ringing"),
        (c_float, "sharpness"),
        (c_uint32, "level_contrast sharpen_luminance reserved"),
        (c_double, "source_x source_y source_width source_height"),
    )


class Region(Struct):
    _fields_ = _fields((c_uint32, "x y width height"))


class AffineOptions(Struct):
    _fields_ = _fields(
        (c_double * 6, "matrix"),
        (c_uint32, "filter stored_values"),
        (c_float * 4, "fill"),
        (c_float, "fill_alpha"),
        (c_uint32, "reserved"),
    )


class CarveReport(Struct):
    _fields_ = _fields((c_uint64, "protected_lost marked_left"))


class CarveOptions(Struct):
    _fields_ = _fields(
        (c_uint32, "energy draft denoise static_energy order"),
        (c_int32, "step_limit"),
        (c_float, "rigidity bias_strength"),
        (c_uint32, "bias_only auto_protect"),
        (c_float, "amplify"),
        (c_uint32, "reserved"),
        (ctypes.POINTER(Image), "rigidity_map bias"),
        (ctypes.POINTER(CarveReport), "report"),
        (c_uint32, "direction straight_lines"),
    )


class Subject(Struct):
    _fields_ = _fields(
        (c_float, "x y width height weight"), (c_uint32, "face"), (c_float, "score"), (c_uint32, "reserved")
    )


class FaceOptions(Struct):
    _fields_ = _fields((c_float, "min_score"), (c_uint32, "full_size"))


class SeamOrderInfo(Struct):
    _fields_ = _fields((c_uint32, "width height axis seam_count"))


class RetargetReport(Struct):
    _fields_ = _fields(
        (c_double, "scale crop_x crop_y crop_width crop_height cropped carved warped stretched"),
        (c_uint64, "protected_lost"),
    )


class RetargetOptions(Struct):
    _fields_ = _fields((c_uint32, "method"), (c_float, "stretch"), (ctypes.POINTER(RetargetReport), "report"))


def _library_path() -> Path:
    """A plug-in's package holds a library for each processor; the wheel holds one, under the plain name."""
    name = {"win32": "seamlight.dll", "darwin": "libseamlight.dylib"}.get(sys.platform, "libseamlight.so")
    plain = Path(__file__).with_name(name)
    specific = plain.with_name(f"{plain.stem}-{platform.machine()}{plain.suffix}")
    return specific if specific.exists() else plain


library = ctypes.CDLL(str(_library_path()))
library.seamlight_context_new.restype = c_void_p
library.seamlight_last_error.restype = library.seamlight_version_string.restype = ctypes.c_char_p

_Progress = ctypes.CFUNCTYPE(c_int32, c_void_p, c_float)
Take = ctypes.CFUNCTYPE(c_int32, c_void_p, c_void_p, c_size_t)


def constant(name: str, value: str, names: Sequence[str]) -> int:
    if value not in names:
        raise InvalidArgumentError(f"{name} is {value!r}; expected one of {', '.join(names)}")
    return names.index(value)


class Handle:
    """An object of the library, such as a "plan", which is freed along with this one."""

    def __init__(self, kind: str) -> None:
        self._as_parameter_ = self.pointer = c_void_p()
        self._free = getattr(library, f"seamlight_{kind}_free")

    def __del__(self) -> None:
        self._free(self.pointer)


class Context(Handle):
    def __init__(self, threads: int, progress: Callable[[float], object] | None = None) -> None:
        """`progress` stops an operation by raising; the operation then raises the same."""
        super().__init__("context")
        self.pointer.value = library.seamlight_context_new()
        if not self.pointer:
            raise OutOfMemoryError("out of memory")
        self._raised: list[BaseException] = []
        if threads != 1:
            self.call("set_threads", threads)
        if progress:
            raised = self._raised

            def report(_: object, done: float) -> int:
                try:
                    progress(done)
                except BaseException as error:
                    raised.append(error)
                return len(raised)

            self._report = _Progress(report)
            self.call("set_progress", self._report, None)

    def call(self, name: str, *arguments: object) -> None:
        """Structs go by pointer, and plain integers as 32 bits."""
        given = [
            ctypes.byref(argument) if isinstance(argument, Struct) else argument for argument in arguments
        ]
        status = getattr(library, f"seamlight_{name}")(self, *given)
        if self._raised:
            raise self._raised.pop()
        if status:
            raise _ERRORS.get(status, Error)(library.seamlight_last_error(self).decode())

    def study(self, name: str, frames: Sequence[Image], *arguments: object) -> Handle:
        """Calls one of the functions that make a plan or a seam order from frames."""
        made = Handle("plan" if name.startswith("plan") else "seam_order")
        pointers = (ctypes.POINTER(Image) * len(frames))(*map(ctypes.pointer, frames))
        self.call(name, pointers, len(frames), *arguments, ctypes.byref(made.pointer))
        return made

    def cancel_all(self) -> None:
        """Stops the running operation and every later one. Any thread may call it."""
        library.seamlight_cancel_all(self)

    def set_curves(self, tables: Sequence[Sequence[float]]) -> None:
        self.call("set_curves", *_curve_arguments(tables))

    def set_subjects(self, subjects: Sequence[Subject]) -> None:
        self.call("set_subjects", (Subject * len(subjects))(*subjects), len(subjects))

    def find_faces(self, model: Handle, image: Image, options: FaceOptions | None = None) -> list[Subject]:
        faces, count = (Subject * _MAX_SUBJECTS)(Subject()), c_uint32()
        self.call("find_faces", model, image, options, faces, len(faces), ctypes.byref(count))
        return list(faces[: count.value])


def _curve_arguments(tables: Sequence[Sequence[float]]) -> tuple[object, int, int]:
    if len({len(table) for table in tables}) != 1:
        raise InvalidArgumentError("curves must be tables of one length")
    values = [value for table in tables for value in table]
    return (c_float * len(values))(*values), len(tables[0]), len(tables)


class Curves(Handle):
    """An image's own curves: put `pointer` into its `curves`, and keep this object for as long."""

    def __init__(self, tables: Sequence[Sequence[float]]) -> None:
        super().__init__("curves")
        Context(1).call("curves_new", *_curve_arguments(tables), ctypes.byref(self.pointer))


def face_model(file: str | bytes) -> Handle:
    """Loads a face model from the path or the content of its file."""
    model = Handle("face_model")
    if isinstance(file, bytes):
        Context(1).call("face_model_load", file, c_size_t(len(file)), ctypes.byref(model.pointer))
    else:
        Context(1).call("face_model_read", os.fsencode(file), ctypes.byref(model.pointer))
    return model
