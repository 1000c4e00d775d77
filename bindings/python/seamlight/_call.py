"""One call of the library: its settings, its progress, and Ctrl-C."""

from __future__ import annotations

import ctypes
import threading
from collections.abc import Callable, Mapping, Sequence
from typing import Any, Literal, TypedDict, TypeVar

from numpy.typing import DTypeLike

from . import _native
from ._images import Source, result_format, stated_transfer
from ._sizes import Size

Result = TypeVar("Result")

Layout = Literal[_native.LayoutName, "plain"]
Alpha = _native.AlphaName
TransferName = Literal["srgb", "linear", "gamma-2.2", "gamma-1.8"]

_MAX_THREADS = 256
# Up to this many samples, in and out, are resampled too soon for anyone to press Ctrl-C.
_BRIEF_SAMPLES = 1 << 20
# About how many times as long a sample takes in searches and tracing, at the sizes where it matters.
SEARCH_EFFORT = 32


class Settings(TypedDict, total=False):
    """The keywords that every operation takes. Those with `to_` say how the result is to differ."""

    layout: Layout
    alpha: Alpha
    transfer: TransferName
    curves: Sequence[Sequence[float]]
    to_layout: Layout
    to_dtype: DTypeLike
    to_alpha: Alpha
    to_transfer: TransferName
    to_curves: Sequence[Sequence[float]]
    threads: int
    memory_limit: int
    progress: Callable[[float], object]


class _Stages:
    """Passes on the progress of several calls as that of one, which never falls."""

    def __init__(self, report: Callable[[float], object] | None) -> None:
        self.report, self.start, self.end = report, 0.0, 1.0

    def __call__(self, done: float) -> None:
        if self.report:
            self.report(min(self.end, self.start + (self.end - self.start) * done))


class Call:
    def __init__(self, settings: Mapping[str, Any], allowed: Any = Settings) -> None:
        for name in settings.keys() - allowed.__optional_keys__:
            advice = "; write width= and height=, or pass (width, height) second" if name == "size" else ""
            raise TypeError(f"unexpected keyword argument {name!r}{advice}")
        # Negative values mean what 0 does: all cores, and no limit.
        threads, memory_limit = max(0, settings.get("threads", 1)), max(0, settings.get("memory_limit", 0))
        self.settings, self._transfer = settings, stated_transfer(settings)
        self._stages = _Stages(settings.get("progress"))
        self.context = _native.Context(
            min(threads, _MAX_THREADS), self._stages if self._stages.report else None
        )
        self.memory_limit = min(memory_limit, 2**64 - 1)
        if memory_limit:
            self.context.call("set_memory_limit", ctypes.c_uint64(self.memory_limit))

    def source(self, image: object) -> Source:
        return Source.of(
            image, self.settings.get("layout"), self.settings.get("alpha", "straight"), self._transfer
        )

    def stage(self, start: float, end: float) -> None:
        """What follows takes the reported progress from `start` to `end`."""
        self._stages.start, self._stages.end = start, end

    def end_progress(self) -> None:
        self._stages.report = None

    def render(
        self, name: str, source: Source, size: Size, *after: object, handle: object = None, effort: int = 1
    ) -> Any:
        """Calls a function that takes a source and a destination, and returns the latter."""
        format = result_format(source.format, self.settings)
        result = source.blank(size, format)
        before = () if handle is None else (handle,)
        pairs = source.format.describe_pairs(source.array, format, result)

        def work() -> None:
            for index, (src, dst) in enumerate(pairs):
                self.stage(index / len(pairs), (index + 1) / len(pairs))
                self.context.call(name, *before, src, dst, *after)

        self.run(work, (source.array.size + result.size) * effort)
        return source.give_back(result, format)

    def run(self, work: Callable[[], Result], samples: float) -> Result:
        """Python handles signals only between its own instructions, so the main thread must not stay in C."""
        # Ctrl-C could be lost on the way into a callback, so only a call without one counts as brief.
        is_brief = samples <= _BRIEF_SAMPLES and not self._stages.report
        if is_brief or threading.current_thread() is not threading.main_thread():
            return work()
        return self._run_on_a_thread(work)

    def _run_on_a_thread(self, work: Callable[[], Result]) -> Result:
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
            try:
                worker.start()
            except RuntimeError:  # No thread can be had, as in an exit handler.
                return work()
            # On Windows, a wait without a time limit is deaf to Ctrl-C.
            while not finished.wait(0.1):
                pass
        except BaseException:
            self.context.cancel_all()
            raise
        finally:
            if worker.is_alive():
                worker.join()
        if errors:
            raise errors.pop()
        return results[0]
