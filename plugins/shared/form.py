"""What the dialogs do, apart from any toolkit: each field's value, and what follows when one changes."""

from __future__ import annotations

import time
from collections.abc import Mapping
from dataclasses import replace
from html import escape
from typing import Any, Protocol

from . import models
from .artwork import Artwork
from .fields import FREE_SHAPE, MASK_LAYERS, Field, layout_of
from .marks import Scene
from .options import CONTENT_AWARE, IMAGE_SIZE, REMOVE, Options, dialog_defaults, options_of, sizing_of
from .pixels import Pixels, RefusedError, message_of
from .planning import Point
from .preview import Frame, Preview, Request, Study
from .sizing import UNITS_PER_INCH, Size, Sizing, as_text, number_in, shape_in

# How often a dialog calls `Form.tick`.
TICK_MS = 30
# A dialog opens at this share of the screen.
SCREEN_SHARE = 0.8
LARGEST_AT_FIRST = (1500, 1000)
# The notes that may change at any tick.
LIVE_NOTES = ("summary", "status", "report")
_SIDES = ("width", "height")
_SECONDS_AFTER_A_KEY = 0.2
_RESOLUTIONS = (1, 100_000)


class Subject(Protocol):
    """A document, as its dialog sees it. Masks go by keys that the editor picks."""

    pixel_bytes: int
    resolution: tuple[float, float]
    outputs: dict[str, str]

    def size(self, layers: str) -> Size: ...

    def has_selection(self) -> bool: ...

    def mask_choices(self) -> dict[str, tuple[str, Any]]:
        """Names, and the editor's own objects, from the top down."""

    def start_painting(self, layer_name: str, chosen: Any) -> str:
        """Shows and selects the chosen mask if it is a layer that the plug-in made, and else makes one."""

    def remembered_masks(self) -> dict[str, str]: ...

    def remember_masks(self, masks: dict[str, Any]) -> None: ...

    def stamp(self, options: Options) -> object:
        """Is quick, and differs if `picture` would."""

    def picture(self, options: Options) -> tuple[Pixels, list[Artwork]]: ...

    def with_marks(self, picture: Pixels, options: Options) -> Scene: ...


class Form:
    def __init__(self, action: str, subject: Subject, remembered: Mapping[str, Any]) -> None:
        self.action, self._subject = action, subject
        self.layout = layout_of(action, subject.outputs)
        self._masks = subject.remembered_masks()
        self._view = {"shows_original": False, "shows_marks": False}
        self._focus: Point | None = None
        self._centre: Point = (0.5, 0.5)
        self._dragged: Frame | None = None
        self._preview, self._last_key = Preview(), 0.0
        self._study: Study | None = None
        self._stamp: object = None
        self._read_for: object = None
        self._failure = ""
        self.look_again()
        self.load(remembered)

    def load(self, remembered: Mapping[str, Any]) -> None:
        # What is remembered from one run to the next, by the arguments' names.
        self.values = {
            name: remembered.get(name, value) for name, value in dialog_defaults(self.action).items()
        }
        if self.values["layers"] not in self._sources:
            self.values["layers"] = "all"
        if not shape_in(self.values.get("shape", "1:1")):
            self.values["shape"] = ""
        # Fields whose text means nothing, with that text and what is wrong with it.
        self._mistyped: dict[str, tuple[str, str]] = {}

    def look_again(self) -> None:
        """For when the user may have painted, selected, or added layers."""
        self._sources: dict[str, Size] = {}
        self._objection = ""
        for layers in ("active", "all"):
            try:
                self._sources[layers] = self._subject.size(layers)
            except RefusedError as error:
                self._objection = str(error)
        is_open = "all" in self._sources
        self._mask_choices = self._subject.mask_choices() if is_open else {}
        self._has_selection = is_open and self._subject.has_selection()
        self._read_for = None

    # What the fields hold.

    @property
    def _sizing(self) -> Sizing:
        source = self._sources.get(self.values["layers"], (1, 1))
        return sizing_of(self.values, source, self._subject.resolution)

    def _chosen_masks(self) -> dict[str, Any]:
        choices = self._mask_choices
        return {name: choices[key][1] for name, key in self._masks.items() if key in choices}

    def options(self) -> Options:
        masks = self._chosen_masks() if self.action != IMAGE_SIZE else {}
        if self.action == REMOVE:
            masks.pop("remove_mask", None)
        values = {**self.values, **masks, "focus": self._focus, "hide_masks": True}
        return options_of(self.action, values, self._sizing.source, self._subject.resolution)

    @property
    def objection(self) -> str:
        """Why OK cannot be pressed, or ""."""
        if self.values["layers"] not in self._sources:
            return self._objection
        if self.action == REMOVE and not self._has_selection:
            return "Select the area to remove. This dialog can stay open meanwhile."
        return next((cause for _, cause in self._mistyped.values()), "")

    @property
    def starts_unfolded(self) -> bool:
        """A remembered choice that changes what happens to the document is never out of sight."""
        return (self.values["layers"], self.values["output"]) != ("all", "in-place")

    def choices(self, field: Field) -> dict[str, str]:
        if field.name not in MASK_LAYERS:
            return field.choices
        return {"": "None", **{key: name for key, (name, _) in self._mask_choices.items()}}

    def shown(self, name: str) -> Any:
        if name in self._mistyped:
            return self._mistyped[name][0]
        if name in _SIDES:
            sizing, axis = self._sizing, _SIDES.index(name)
            side = sizing.size[axis] if sizing.unit == "pixels" else sizing.sides[axis]
            return as_text(side or sizing.in_unit(axis, sizing.size[axis]))
        if name in MASK_LAYERS:
            return self._masks[name] if self._masks.get(name) in self._mask_choices else ""
        derived = {
            "width_share": lambda: 100 * self._sizing.size[0] / self._sizing.source[0],
            "resolution": lambda: as_text(self._sizing.resolution[0]),
            "shape": lambda: self.values["shape"] or FREE_SHAPE,
            "summary": self._summary,
            "models": lambda: models.note(self.options().model_paths, self.values["protect_people"]),
            "status": self._status,
            "report": self._report,
        }
        return derived[name]() if name in derived else {**self.values, **self._view}.get(name)

    def disabled(self) -> set[str]:
        options = self.options()
        seams = options.carves or self.action == REMOVE
        enabled = {
            **dict.fromkeys(("rigidity", "energy", "order", "seam_map"), seams),
            "constrain": not self.values.get("shape"),
            "never_crop": options.method == "auto",
            "protect_selection": self._has_selection,
            "keep_shapes": replace(options, keep_shapes=True).moves_artwork,
            "reset_crop": self._focus is not None,
        }
        return {name for name, is_enabled in enabled.items() if not is_enabled}

    def _summary(self) -> str:
        sizing, frame = self._sizing, self.true_frame()
        if self.action == REMOVE and frame and frame.plan:
            sizing = replace(sizing, sides=frame.plan.final_size)
        return sizing.summary(self._subject.pixel_bytes)

    def _status(self) -> str:
        frame = self._preview.frame
        if self.objection or self._failure:
            return ""
        if not self.true_frame():
            draft = "<b>This is a draft.</b> " if frame and frame.is_draft else ""
            return f"{draft}Working: {self._preview.done:.0%}"
        if self.action == IMAGE_SIZE:
            return "The result at 100%. Drag to move it."
        words = ["Drag to place the crop."] if self.options().may_crop else []
        if self._view["shows_marks"]:
            words.append("Green is protected, red is removed, and yellow is a subject.")
        if self._study and self._study.pieces:
            words.append(f"These keep their shape: {', '.join(piece.name for piece in self._study.pieces)}.")
        return escape(" ".join(words))

    def _report(self) -> str:
        frame = self.true_frame()
        text = self.objection or self._failure or " ".join(frame.notes if frame else ())
        return f"<b>{escape(text)}</b>" if text else ""

    # What the user does.

    def set(self, name: str, value: Any) -> None:
        if name in (*_SIDES, "shape", "resolution"):
            self._type(name, value)
        elif name in MASK_LAYERS:
            self._masks[name] = value
        elif name in self._view:
            self._view[name] = value
        elif name == "width_share":
            self._ask_for_side(0, self._sizing.in_unit(0, round(self._sizing.source[0] * value / 100) or 1))
        elif name == "unit":
            before = self._sizing
            self.values[name] = value
            for axis in (axis for axis in (0, 1) if before.sides[axis]):
                self.values[_SIDES[axis]] = self._sizing.in_unit(axis, before.size[axis])
        elif name == "constrain":
            size = self._sizing.size
            self.values[name] = value
            self._ask_for(size)
        else:
            self.values[name] = value

    def stepped(self, name: str, steps: int) -> str:
        """What the arrow keys make of a field's text."""
        value = number_in(self.shown(name))
        return as_text(max(1, value + steps)) if value else str(self.shown(name))

    def _type(self, name: str, text: str) -> None:
        self._last_key = time.monotonic()
        self._mistyped.pop(name, None)
        shape, number = shape_in(text), number_in(text)
        if name == "resolution":
            if number and _RESOLUTIONS[0] <= number <= _RESOLUTIONS[1]:
                self._ask_for_resolution(number)
            else:
                self._mistyped[name] = (
                    text,
                    "The resolution must be {} to {} pixels an inch.".format(*_RESOLUTIONS),
                )
        elif shape:
            self._ask_for_shape(":".join(as_text(side, 6) for side in shape))
        elif name == "shape" and text.strip().lower() in ("", FREE_SHAPE.lower()):
            size, self.values["shape"] = self._sizing.size, ""
            self._ask_for(size)
        elif name != "shape" and number:
            self._ask_for_side(_SIDES.index(name), number)
        else:
            expected = (
                "a ratio" if name == "shape" else "a number above 0, arithmetic such as 683*9/16, or a ratio"
            )
            self._mistyped[name] = text, f"The {name} must be {expected} such as 9:16."

    def _ask_for_shape(self, shape: str) -> None:
        self.values.update(shape=shape, width=0.0, height=0.0)
        self._focus = None
        for name in (*_SIDES, "shape"):
            self._mistyped.pop(name, None)

    def _ask_for_side(self, axis: int, value: float) -> None:
        """Only what was asked for is kept, so that Repeat leaves another picture's other side alone."""
        sizing = self._sizing
        is_unchanged = sizing.unit == "pixels" and not sizing.shape and value == sizing.source[axis]
        self.values[_SIDES[axis]] = 0.0 if is_unchanged else value
        self._mistyped.pop(_SIDES[axis], None)
        if sizing.shape or sizing.constrained:
            self.values[_SIDES[1 - axis]] = 0.0
            self._mistyped.pop(_SIDES[1 - axis], None)

    def _ask_for(self, size: Size) -> None:
        for axis in (1, 0):
            is_changed = size[axis] != self._sizing.source[axis]
            self._ask_for_side(axis, self._sizing.in_unit(axis, size[axis]) if is_changed else 0.0)

    def _ask_for_resolution(self, resolution: float) -> None:
        """In a unit of print the size on paper stays, and else the pixels do."""
        sizing = self._sizing
        if sizing.unit in UNITS_PER_INCH:
            for axis in (0,) if sizing.shape or sizing.constrained else (0, 1):
                if not sizing.sides[axis] and not (sizing.sides[1] and (sizing.shape or sizing.constrained)):
                    self.values[_SIDES[axis]] = sizing.in_unit(axis, sizing.size[axis])
        self.values["resolution"] = resolution

    def press(self, name: str) -> None:
        if name == "reset_crop":
            self._focus = None
        elif name == "swap" and self.values["shape"]:
            self._ask_for_shape(":".join(reversed(self.values["shape"].split(":"))))
        elif name == "swap":
            width, height = self._sizing.size
            self.values["constrain"] = False
            self._ask_for((height, width))
        else:
            self._paint(name[len("paint_") :])

    def _paint(self, mask: str) -> None:
        try:
            self._masks[mask] = self._subject.start_painting(
                MASK_LAYERS[mask], self._chosen_masks().get(mask)
            )
        except RefusedError as error:
            self._failure = str(error)
            return
        self.look_again()
        # At once, as the user may close the dialog to paint.
        self._subject.remember_masks(self._chosen_masks())

    def start_drag(self) -> None:
        self._dragged = self._preview.frame

    def drag(self, across: float, down: float) -> None:
        """By this many pixels since the drag started."""
        frame = self._dragged
        if not frame or not frame.layers:
            return
        moves = zip(frame.centre, frame.drag_step, (across, down))
        x, y = (max(0.0, min(start + step * pixels, 1.0)) for start, step, pixels in moves)
        if self.action == IMAGE_SIZE:
            self._centre = x, y
        elif self.action == CONTENT_AWARE and self.options().may_crop:
            self._focus = x, y

    # The preview.

    def _read(self, options: Options) -> None:
        """Reads what has changed. The picture is slow to read, so painting a mask does not count."""
        key = options.layers, options.moves_artwork, options.protect_selection, dict(self._masks)
        if key == self._read_for:
            return
        self._read_for, self._failure, study = key, "", self._study
        try:
            stamp = options.layers, options.moves_artwork, self._subject.stamp(options)
            if study is None or stamp != self._stamp:
                picture, pieces = self._subject.picture(options)
                study = Study(Scene(picture), pieces)
            scene = self._subject.with_marks(study.scene.picture, options)
            if (scene.protect, scene.remove) != (study.scene.protect, study.scene.remove):
                study = Study(scene, study.pieces)
            self._study, self._stamp = study, stamp
        except Exception as error:
            self._study, self._failure = None, message_of(error)

    def _planned_options(self) -> Options:
        """Without the editor's objects, and without what has no bearing on the picture."""
        return replace(self.options(), protect_mask=None, remove_mask=None, seam_map=False, output="in-place")

    def true_frame(self) -> Frame | None:
        """The preview's frame, if it shows the true result of the fields as they stand."""
        frame = self._preview.frame
        if frame is None or frame.is_draft or frame.request.study is not self._study:
            return None
        return frame if frame.request.options == self._planned_options() else None

    def tick(self, box: Size) -> Frame | None:
        """Keeps the preview up with the fields, and gives the frame to show."""
        if not self.objection and time.monotonic() > self._last_key + _SECONDS_AFTER_A_KEY:
            self._read(self.options())
            if self._study:
                request = Request(
                    self._study, self._planned_options(), box, centre=self._centre, **self._view
                )
                self._preview.ask(request)
        return self._preview.frame if self._study else None

    def close(self) -> None:
        self._preview.stop()

    def accept(self) -> Options:
        """What OK does: with the very plan that is shown, unless the document has changed since."""
        self.close()
        options = self.options()
        if self.action == IMAGE_SIZE:
            return options
        self._subject.remember_masks(self._chosen_masks())
        if self.true_frame():
            self._read(options)
        frame = self.true_frame()
        return replace(options, shown_plan=frame.plan if frame else None)
