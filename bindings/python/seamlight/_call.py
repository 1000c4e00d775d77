"""One call of the library: its settings, its mask, and Ctrl-C."""

from __future__ import annotations

import ctypes
import threading
from collections.abc import Callable, Mapping, Sequence
from typing import Any, Literal, TypedDict, TypeVar

import numpy as np

from . import _native
from ._images import Source, marked
from ._native import InvalidArgumentError

Result = TypeVar("Result")


class Settings(TypedDict, total=False):
    """The keywords that every operation takes."""

    layout: Literal["rgba", "rgb", "bgra", "bgr", "argb", "abgr", "gray", "gray-alpha", "cmyk", "cmyka"]
    alpha: Literal["straight", "premultiplied", "ignored"]
    transfer: Literal["srgb", "linear", "gamma-2.2", "gamma-1.8"]
    curves: Sequence[Sequence[float]]
    threads: int
    memory_limit: int
    progress: Callable[[float], object]


class MaskedSettings(Settings, total=False):
    """And those of the content-aware ones."""

    protect: object
    remove: object


class Call:
    def __init__(self, settings: Mapping[str, Any], allowed: Any = Settings) -> None:
        for name in settings.keys() - allowed.__optional_keys__:
            raise TypeError(f"unexpected keyword argument {name!r}")
        self.settings = settings
        self.context = _native.Context(min(settings.get("threads", 1), 256), settings.get("progress"))
        self.context.call("set_memory_limit", ctypes.c_uint64(settings.get("memory_limit", 0)))
        if "curves" in settings:
            if len({len(table) for table in settings["curves"]}) != 1:
                raise InvalidArgumentError("curves must be tables of one length")
            self.context.set_curves(settings["curves"])
        marks = [
            (marked(settings[name]), mark)
            for name, mark in (("remove", -1), ("protect", 1))
            if settings.get(name) is not None
        ]
        if len({where.shape for where, _ in marks}) > 1:
            raise InvalidArgumentError(
                f"remove has the shape {marks[0][0].shape} but protect {marks[1][0].shape}"
            )
        if marks:
            values = np.zeros(marks[0][0].shape, np.int8)
            for where, mark in marks:
                values[where] = mark
            self.set_mask(values)

    def set_mask(self, values: Any) -> None:
        values = np.ascontiguousarray(values, np.int8)
        if values.ndim != 2:
            raise InvalidArgumentError(f"a mask's shape is {values.shape}; expected height and width")
        self.context.call("set_mask", values.ctypes, values.shape[1], values.shape[0], ctypes.c_ssize_t(0))

    def source(self, image: object) -> Source:
        transfer = "custom" if "curves" in self.settings else self.settings.get("transfer")
        return Source.of(image, self.settings.get("layout"), self.settings.get("alpha", "straight"), transfer)

    def render(
        self, name: str, source: Source, size: tuple[int, int], *after: object, handle: object = None
    ) -> Any:
        """Calls a function that takes a source and a destination, and returns the latter."""
        result = source.blank(*size)
        before = () if handle is None else (handle,)
        self.run(lambda: self.context.call(name, *before, source.describe(), source.describe(result), *after))
        return source.give_back(result)

    def run(self, work: Callable[[], Result]) -> Result:
        """Python handles signals only between its own instructions, so the main thread must stay out of C."""
        if threading.current_thread() is not threading.main_thread():
            return work()
        results: list[Result] = []
        errors: list[BaseException] = []
        finished = threading.Event()

        def guarded() -> None:
            try:
                results.append(work())
            except BaseException as error:
                errors.append(error)
            finished.set()

        worker = threading.Thread(target=guarded, name="seamlight", daemon=True)
        try:
            worker.start()
            while not finished.wait(0.1):
                pass
        finally:
            while worker.is_alive():
                _native.library.seamlight_cancel(self.context)
                worker.join(0.01)
        if errors:
            raise errors.pop()
        return results[0]
