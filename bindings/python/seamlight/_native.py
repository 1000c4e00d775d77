"""The C API through ctypes. It needs only the standard library, as the editor plug-ins share it."""

from __future__ import annotations

import ctypes
import os
import platform
import sys
from collections.abc import Callable, Sequence
from ctypes import c_float, c_uint32, c_void_p
from pathlib import Path

from . import _abi
from ._abi import *  # noqa: F403

Filter = _abi.FilterName
_MAX_SUBJECTS = 4096


class Error(Exception):
    """A call of the library failed."""


class InvalidArgumentError(Error, ValueError):
    """An argument or option is out of range, or does not fit the others."""


class OutOfMemoryError(Error, MemoryError):
    """An allocation failed, or would pass the memory limit."""


class BadDataError(Error, ValueError):
    """A saved plan, a saved seam order or a model is damaged, or is not one."""


class FileError(Error, OSError):
    """A file could not be read."""


_ERRORS = {
    _abi.ERROR_INVALID_ARGUMENT: InvalidArgumentError,
    _abi.ERROR_OUT_OF_MEMORY: OutOfMemoryError,
    _abi.ERROR_IO: FileError,
    _abi.ERROR_BAD_DATA: BadDataError,
}


def _open_library() -> ctypes.CDLL:
    """A plug-in holds a library for each processor, and the system's loader picks among them.

    Asking for the processor would not do: Windows on ARM names its own even to an emulated x86 host.
    """
    name = {"win32": "seamlight.dll", "darwin": "libseamlight.dylib"}.get(sys.platform, "libseamlight.so")
    plain, refusals = Path(__file__).with_name(name), []
    for path in [plain, *plain.parent.glob(f"{plain.stem}-*{plain.suffix}")]:
        try:
            return ctypes.CDLL(str(path))
        except OSError as error:
            refusals.append(str(error))
    system = f"{platform.system()} on {platform.machine()}"
    raise OSError(f"this package has no Seamlight library that loads in {system}: {'; '.join(refusals)}")


def _load_library() -> ctypes.CDLL:
    loaded = _open_library()
    for name, types in _abi.FUNCTIONS.items():
        function = getattr(loaded, name)
        function.restype, function.argtypes = types
    return loaded


library = _load_library()

# ctypes makes one class for each signature, so these are the ones that the functions take.
_Progress = ctypes.CFUNCTYPE(ctypes.c_int32, c_void_p, c_float)
Take = ctypes.CFUNCTYPE(ctypes.c_int32, c_void_p, c_void_p, ctypes.c_size_t)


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
        """Calls a function that takes the context and returns a status. Structs go by pointer."""
        status = getattr(library, f"seamlight_{name}")(self, *arguments)
        if self._raised:
            raise self._raised.pop()
        if status:
            raise _ERRORS.get(status, Error)(library.seamlight_last_error(self).decode())

    def study(self, name: str, frames: Sequence[_abi.Image], *arguments: object) -> Handle:
        """Calls one of the functions that make a plan or a seam order from frames."""
        made = Handle("plan" if name.startswith("plan") else "seam_order")
        pointers = (ctypes.POINTER(_abi.Image) * len(frames))(*map(ctypes.pointer, frames))
        self.call(name, pointers, len(frames), *arguments, ctypes.byref(made.pointer))
        return made

    def save(self, kind: str, handle: Handle) -> bytes:
        """The saved form of a "plan" or a "seam_order"."""
        size = ctypes.c_size_t()
        self.call(f"{kind}_save", handle, None, size, ctypes.byref(size))
        buffer = ctypes.create_string_buffer(size.value)
        self.call(f"{kind}_save", handle, buffer, size, ctypes.byref(size))
        return buffer.raw

    def load(self, kind: str, saved: bytes) -> Handle:
        handle, data = Handle(kind), bytes(memoryview(saved))
        self.call(f"{kind}_load", data, len(data), ctypes.byref(handle.pointer))
        return handle

    def cancel_all(self) -> None:
        """Stops the running operation and every later one. Any thread may call it."""
        library.seamlight_cancel_all(self)

    def set_curves(self, tables: Sequence[Sequence[float]]) -> None:
        self.call("set_curves", *_curve_arguments(tables))

    def set_subjects(self, subjects: Sequence[_abi.Subject]) -> None:
        self.call("set_subjects", (_abi.Subject * len(subjects))(*subjects), len(subjects))

    def find_faces(
        self, model: Handle, image: _abi.Image, options: _abi.FaceOptions | None = None
    ) -> list[_abi.Subject]:
        faces, count = (_abi.Subject * _MAX_SUBJECTS)(_abi.Subject()), c_uint32()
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


def load_model(kind: str, file: str | bytes, memory_limit: int = 0) -> Handle:
    """Loads a "face" or a "subject" model from the path or the content of its file."""
    model, context = Handle(f"{kind}_model"), Context(1)
    context.call("set_memory_limit", memory_limit)
    if isinstance(file, bytes):
        context.call(f"{kind}_model_load", file, len(file), ctypes.byref(model.pointer))
    else:
        context.call(f"{kind}_model_read", os.fsencode(file), ctypes.byref(model.pointer))
    return model
