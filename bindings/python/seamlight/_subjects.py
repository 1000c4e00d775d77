"""What matters in an image: subjects, and what the two models find."""

from __future__ import annotations

import math
import os
from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, Any, ClassVar, NamedTuple

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._call import Call, Settings
from ._images import Picture, Source
from ._native import InvalidArgumentError

if TYPE_CHECKING:
    from typing import Unpack

ModelFile = str | os.PathLike[str] | bytes

# For each EXIF orientation: whether mirroring x, mirroring y, and then swapping them makes it upright.
_TO_UPRIGHT = {
    1: (False, False, False),
    2: (True, False, False),
    3: (True, True, False),
    4: (False, True, False),
    5: (False, False, True),
    6: (False, True, True),
    7: (True, True, True),
    8: (True, False, True),
}


class _Rectangle(NamedTuple):
    x: float
    y: float
    width: float
    height: float


class Subject(_Rectangle):
    """A tuple of x, y, width and height in the source's pixels, which also carries three attributes.

    `weight` is how much it matters beside the others, up to 100. Around a `face`, head and body count too.
    `score` is how sure `find_faces` was, up to 1.
    """

    weight: float = 1
    face: bool = False
    score: float = 1

    def __new__(
        cls,
        x: float,
        y: float,
        width: float,
        height: float,
        weight: float = 1,
        face: bool = False,
        score: float = 1,
    ) -> Subject:
        subject = super().__new__(cls, x, y, width, height)
        subject.weight, subject.face, subject.score = weight, face, score
        return subject


def _from_numbers(x: float, y: float, width: float, height: float, weight: float = 1) -> Subject:
    return Subject(x, y, width, height, weight)


def native_subjects(subjects: Iterable[Any]) -> list[_native.Subject]:
    made = []
    for index, given in enumerate(subjects):
        try:
            subject = given if isinstance(given, Subject) else _from_numbers(*map(float, given))
        except (TypeError, ValueError):
            raise InvalidArgumentError(
                f"subjects[{index}] is {given!r}; "
                "expected a list of (x, y, width, height), each perhaps with a weight"
            ) from None
        # C would take a weight of 0 for the default.
        if subject.weight:
            made.append(_native.Subject(*subject, subject.weight, bool(subject.face)))
    return made


class _Model:
    _kind: ClassVar[str]

    def __init__(self, file: ModelFile) -> None:
        self._file = self._checked(file)
        self._handle = _native.load_model(self._kind, self._file)

    def __reduce__(self) -> tuple[Callable[[ModelFile], _Model], tuple[ModelFile]]:
        return type(self), (self._file,)

    @classmethod
    def _checked(cls, file: object) -> str | bytes:
        if not isinstance(file, str | os.PathLike | bytes):
            raise TypeError(
                f"the {cls._kind} model is {type(file).__name__}; expected a path, bytes or a {cls.__name__}"
            )
        return file if isinstance(file, bytes) else os.path.abspath(file)


class FaceModel(_Model):
    """The YuNet face detector, from the path or the bytes of its ONNX file. Load it once for many images."""

    _kind = "face"


class SubjectModel(_Model):
    """U2-Netp, which marks what a picture is of, from the path or the bytes of its ONNX file."""

    _kind = "subject"


def model_handle(call: Call, expected: type[_Model], model: _Model | ModelFile | None) -> _native.Handle:
    """A file is read under the call's memory limit. Without one, the environment names it."""
    kind, variable = expected._kind, f"SEAMLIGHT_{expected._kind.upper()}_MODEL"
    model = os.environ.get(variable) or None if model is None else model
    if model is None:
        raise InvalidArgumentError(f"give a {kind} model, or set {variable} to the path of its ONNX file")
    if isinstance(model, expected):
        return model._handle
    return _native.load_model(kind, expected._checked(model), call.memory_limit)


def faces_in(
    call: Call, model: _native.Handle, source: Source, *options: _native.FaceOptions
) -> list[Subject]:
    """The model knows upright faces only, so it sees an upright view, and its rectangles are turned back."""
    mirror_x, mirror_y, swap = _TO_UPRIGHT[source.original.orientation if source.original else 1]
    view = source.array[:: -1 if mirror_y else 1, :: -1 if mirror_x else 1]
    upright = Source(view.swapaxes(0, 1) if swap else view, source.format).describe()
    faces = []
    for found in call.run(lambda: call.context.find_faces(model, upright, *options), math.inf):
        x, y, width, height = found.x, found.y, found.width, found.height
        if swap:
            x, y, width, height = y, x, height, width
        x, y = source.size[0] - x - width if mirror_x else x, source.size[1] - y - height if mirror_y else y
        faces.append(Subject(x, y, width, height, found.weight, True, found.score))
    return faces


def find_faces(
    image: Picture,
    model: FaceModel | ModelFile | None = None,
    *,
    min_score: float = 0.7,
    full_size: bool = False,
    **settings: Unpack[Settings],
) -> list[Subject]:
    """The faces in an image, surest first, as (x, y, width, height) to pass as `subjects`.

    Without `model`, SEAMLIGHT_FACE_MODEL names the file. `full_size` finds smaller faces, more slowly.
    """
    if not 0.05 <= min_score <= 1:
        raise InvalidArgumentError(f"min_score is {min_score}; expected 0.05 to 1")
    call, options = Call(settings), _native.FaceOptions(min_score=min_score, full_size=bool(full_size))
    return faces_in(call, model_handle(call, FaceModel, model), call.source(image), options)


def subject_mask(
    image: Picture, model: SubjectModel | ModelFile | None = None, **settings: Unpack[Settings]
) -> NDArray[np.float32]:
    """How sure the subject model is that each pixel belongs to a subject, from 0 to 1.

    Without `model`, SEAMLIGHT_SUBJECT_MODEL names the file.
    """
    call = Call(settings)
    handle, source = model_handle(call, SubjectModel, model), call.source(image)
    mask = np.empty(source.size[::-1], np.float32)
    images = source.describe(), Source.of(mask).describe()
    call.run(lambda: call.context.call("subject_mask", handle, *images), math.inf)
    return mask
