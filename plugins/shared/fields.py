"""The controls of the three dialogs, from which each toolkit builds its own."""

from __future__ import annotations

from dataclasses import dataclass, field
from enum import Enum, auto

from . import marks, options, sizing
from .options import CONTENT_AWARE, HINTS, IMAGE_SIZE, REMOVE

FREE_SHAPE = "Free"
MASK_LAYERS = {"protect_mask": marks.PROTECT_LAYER, "remove_mask": marks.REMOVE_LAYER}


class Kind(Enum):
    # A line to type in, with a list of suggestions if it has choices.
    TEXT = auto()
    CHOICE = auto()
    SWITCH = auto()
    NUMBER = auto()
    SLIDER = auto()
    FILE = auto()
    BUTTON = auto()
    # Text to read. It is markup that both toolkits take: entities, <b> and <a>.
    NOTE = auto()


@dataclass(frozen=True)
class Field:
    name: str
    kind: Kind
    # An underscore comes before the letter that Alt reaches it by.
    label: str = ""
    # The lowest and the highest value, and a step.
    limits: tuple[float, float, float] = (0, 100, 1)
    # A button that stands on its right.
    button: Field | None = None
    choices: dict[str, str] = field(default_factory=dict)

    @property
    def hint(self) -> str:
        return HINTS.get(self.name, "")


@dataclass(frozen=True)
class Layout:
    main: list[Field]
    advanced: list[Field]
    # In a row under the preview, and then each on a line of its own.
    view: list[Field]
    notes: list[Field]

    @property
    def fields(self) -> list[Field]:
        own = self.main + self.advanced + self.view + self.notes
        return own + [each.button for each in own if each.button]


def _choice(name: str, label: str, choices: dict[str, str]) -> Field:
    return Field(name, Kind.CHOICE, label, choices=choices)


def _mask(name: str, label: str, button: str) -> Field:
    return Field(name, Kind.CHOICE, label, button=Field(f"paint_{name}", Kind.BUTTON, button))


def _size(action: str) -> list[Field]:
    shapes = {shape: shape for shape in (FREE_SHAPE, *sizing.SHAPES)}
    is_plain = action == IMAGE_SIZE
    return [
        Field("width", Kind.TEXT, "_Width"),
        *([] if is_plain else [Field("width_share", Kind.SLIDER, limits=(1, 200, 1))]),
        Field("height", Kind.TEXT, "_Height"),
        _choice("unit", "_Unit", options.units_of(action)),
        *([Field("resolution", Kind.TEXT, "R_esolution")] if is_plain else []),
        Field("shape", Kind.TEXT, "Sha_pe", button=Field("swap", Kind.BUTTON, "Swap"), choices=shapes),
        Field("constrain", Kind.SWITCH, "Constrain proportions"),
        Field("summary", Kind.NOTE),
    ]


def layout_of(action: str, outputs: dict[str, str]) -> Layout:
    destination = [_choice("layers", "Appl_y to", options.LAYERS), _choice("output", "Output", outputs)]
    notes = [Field("status", Kind.NOTE), Field("report", Kind.NOTE)]
    if action == IMAGE_SIZE:
        method = _choice("method", "_Method", options.SIZE_METHODS)
        sharpness = Field("sharpness", Kind.NUMBER, "Sharp_ness", (-8, 8, 0.1))
        leveling = Field("level_contrast", Kind.SWITCH, "Le_vel contrast")
        return Layout([*_size(action), method, sharpness, leveling, *destination], [], [], notes)

    protection = [
        Field("keep_shapes", Kind.SWITCH, "Text and lo_gos keep their shape"),
        Field("protect_people", Kind.SWITCH, "Protect people"),
        Field("models", Kind.NOTE),
        _mask("protect_mask", "Pro_tect", "P_aint"),
    ]
    seams = [
        Field("rigidity", Kind.NUMBER, "Rigidity", (0, options.MOST_RIGIDITY, 1)),
        _choice("energy", "Energy", options.ENERGIES),
    ]
    files = [Field("face_model", Kind.FILE, "Face model"), Field("subject_model", Kind.FILE, "Subject model")]
    view = [
        Field("shows_original", Kind.SWITCH, "Orig_inal"),
        Field("shows_marks", Kind.SWITCH, "Masks and su_bjects"),
    ]
    if action == REMOVE:
        main = [
            _choice("direction", "Directio_n", options.DIRECTIONS),
            Field("keep_size", Kind.SWITCH, "_Keep the size"),
            Field("summary", Kind.NOTE),
        ]
        return Layout(main + protection, destination + seams + files, view, notes)

    assert action == CONTENT_AWARE
    main = [
        *_size(action),
        _choice("method", "_Method", options.AWARE_METHODS),
        Field("never_crop", Kind.SWITCH, "Ne_ver crop"),
        Field("amount", Kind.NUMBER, "Amou_nt"),
        *protection,
        _mask("remove_mask", "R_emove", "Paint"),
        Field("protect_selection", Kind.SWITCH, "Protect the selection"),
    ]
    seams += [_choice("order", "Order", options.ORDERS), Field("seam_map", Kind.SWITCH, "Add a seam map")]
    view.append(Field("reset_crop", Kind.BUTTON, "Reset the crop"))
    return Layout(main, destination + seams + files, view, notes)
