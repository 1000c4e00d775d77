"""A call that looks at an image's content: its frames, its masks and its hints."""

from __future__ import annotations

import ctypes
import math
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from . import _native
from ._call import SEARCH_EFFORT, Call, Settings
from ._images import grey_map, marked
from ._native import InvalidArgumentError
from ._sizes import Size
from ._subjects import FaceModel, ModelFile, SubjectModel, faces_in, model_handle, native_subjects


class StudySettings(Settings, total=False):
    """The keywords of the content-aware operations. Masks are absolute; the others are soft."""

    protect: object
    remove: object
    subjects: Iterable[Sequence[float]] | None
    importance: object
    face_model: FaceModel | ModelFile | None
    subject_model: SubjectModel | ModelFile | None


def set_mask(call: Call, values: Any) -> None:
    values = np.ascontiguousarray(values, np.int8)
    if values.ndim != 2:
        raise InvalidArgumentError(f"a mask's shape is {values.shape}; expected height and width")
    call.context.call("set_mask", values.ctypes, values.shape[1], values.shape[0], ctypes.c_ssize_t(0))


class Study(Call):
    def __init__(
        self, frames: Sequence[object], settings: Mapping[str, Any], allowed: Any = StudySettings
    ) -> None:
        super().__init__(settings, allowed)
        if not isinstance(frames, list | tuple) or not frames:
            raise InvalidArgumentError("frames must be a list of one image or more")
        self.frames = [self.source(frame) for frame in frames]
        self.size = self.frames[0].size
        self._set_masks()
        self._set_hints()

    def _set_masks(self) -> None:
        given = ((self.settings.get("remove"), -1), (self.settings.get("protect"), 1))
        marks = [(marked(mask), mark) for mask, mark in given if mask is not None]
        if len({where.shape for where, _ in marks}) > 1:
            raise InvalidArgumentError(
                f"remove has the shape {marks[0][0].shape} but protect {marks[1][0].shape}"
            )
        if marks:
            values = np.zeros(marks[0][0].shape, np.int8)
            for where, mark in marks:
                values[where] = mark
            set_mask(self, values)

    def _set_hints(self) -> None:
        given, importance, model = map(self.settings.get, ("subjects", "importance", "face_model"))
        subjects = [] if given is None else native_subjects(given)
        if importance is not None:
            self.context.call("set_importance", grey_map("importance", importance))
        if model is not None:
            handle, first = model_handle(self, FaceModel, model), self.frames[0]
            if first.original and first.original.orientation != 1:
                self.stage(0, 0)
                subjects += native_subjects(
                    face for frame in self.frames for face in faces_in(self, handle, frame)
                )
                self.stage(0, 1)
            else:
                self.context.call("set_face_model", handle)
        if (subject_model := self.settings.get("subject_model")) is not None:
            self.context.call("set_subject_model", model_handle(self, SubjectModel, subject_model))
        if subjects:
            self.context.set_subjects(subjects)
        self._has_model = model is not None or subject_model is not None
        self.has_hints = bool(subjects) or importance is not None or self._has_model

    def samples(self, target: Size = (0, 0)) -> float:
        """The size of the job, for `run`."""
        if self._has_model:
            return math.inf
        return (sum(frame.array.size for frame in self.frames) + target[0] * target[1]) * SEARCH_EFFORT

    def make(self, name: str, *arguments: object, target: Size = (0, 0)) -> _native.Handle:
        """Calls one of the functions that make a plan or a seam order from the frames."""
        described = [frame.describe() for frame in self.frames]
        return self.run(lambda: self.context.study(name, described, *arguments), self.samples(target))
