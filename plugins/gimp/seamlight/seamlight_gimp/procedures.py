"""The three procedures, as GIMP's menus and scripts call them.

Scripts may pass arguments by position, so new ones go at the end.
"""

from __future__ import annotations

from typing import Any

from gi.repository import Gegl, Gimp, GLib, GObject

from . import document, options, scene, settings
from .options import CONTENT_AWARE, HINTS, IMAGE_SIZE, REMOVE, TITLES
from .pixels import CancelledError, message_of, unwatched

_PREFIX = "seamlight-"
_TEXTS = {
    IMAGE_SIZE: ("Image _Size...", "Scale the image in linear light"),
    CONTENT_AWARE: ("_Content-Aware Scale...", "Change the image's shape while sparing what matters"),
    REMOVE: ("_Remove Selection...", "Carve out what is selected"),
}
_FLAGS = GObject.ParamFlags.READWRITE


class _Arguments:
    def __init__(self, procedure: Any) -> None:
        self._procedure = procedure

    def choice(self, name: str, label: str, choices: dict[str, str]) -> None:
        choice = Gimp.Choice.new()
        for number, (key, text) in enumerate(choices.items()):
            choice.add(key, number, text, "")
        default = next(iter(choices))
        self._procedure.add_choice_argument(name, label, label.replace("_", ""), choice, default, _FLAGS)

    def number(self, name: str, label: str, low: float, high: float, default: float, hint: str = "") -> None:
        self._procedure.add_double_argument(name, label, hint or HINTS[name], low, high, default, _FLAGS)

    def switch(self, name: str, label: str, default: bool = False, hint: str = "") -> None:
        hint = hint or HINTS[name.replace("-", "_")]
        self._procedure.add_boolean_argument(name, label, hint, default, _FLAGS)

    def text(self, name: str, label: str) -> None:
        self._procedure.add_string_argument(name, label, HINTS[name], "", _FLAGS)

    def dialog_switch(self, name: str, label: str, default: bool) -> None:
        """GIMP remembers it, and scripts do not see it."""
        self._procedure.add_boolean_aux_argument(name, label, label, default, _FLAGS)

    def mask(self, name: str, label: str, marks: str) -> None:
        self._procedure.add_drawable_argument(
            name, label, f"A layer or channel that marks {marks}", True, _FLAGS
        )

    def file(self, name: str, label: str) -> None:
        hint = HINTS[name.replace("-", "_")]
        self._procedure.add_file_argument(name, label, hint, Gimp.FileChooserAction.OPEN, True, None, _FLAGS)


def _add_arguments(add: _Arguments, action: str) -> None:
    if action != REMOVE:
        for side in ("width", "height"):
            add.number(
                side, side.title(), 0, 1e7, 0, "0 leaves it as it is, or lets it follow the other side"
            )
        add.choice("unit", "_Unit", options.units_of(action))
        add.switch(
            "constrain", "Constrain _proportions", action == IMAGE_SIZE, "The height follows the width"
        )
        add.choice(
            "method", "_Method", options.SIZE_METHODS if action == IMAGE_SIZE else options.AWARE_METHODS
        )
    if action == IMAGE_SIZE:
        add.number("sharpness", "Sharp_ness", -8, 8, 0)
        add.switch("level-contrast", "Le_vel contrast")
    else:
        add.mask("protect-mask", "Protect", "what to keep")
    if action == CONTENT_AWARE:
        add.mask("remove-mask", "Remove", "what goes first")
        add.switch("protect-selection", "Protect the select_ion", True)
    add.choice("layers", "Appl_y to", options.LAYERS)
    add.choice("output", "Output", options.OUTPUTS)
    if action == IMAGE_SIZE:
        add.text("shape", "Shape")
        add.number("resolution", "Resolution", 0, 1e5, 0, "In pixels to the inch; 0 leaves it as it is")
        return
    add.switch("protect-people", "Protect people")
    add.file("face-model", "Face model")
    add.number("rigidity", "Rigidity", 0, options.MOST_RIGIDITY, 0)
    add.choice("energy", "Energy", options.ENERGIES)
    if action == CONTENT_AWARE:
        add.choice("order", "Order", options.ORDERS)
        add.number("amount", "Amou_nt", 0, 100, 100)
        add.switch("seam-map", "Add a seam map")
    add.file("subject-model", "Subject model")
    add.switch("keep-shapes", "Text and logos keep their shape")
    add.dialog_switch(settings.DIALOG_KEEPS_SHAPES, "Text and logos keep their shape, in the dialog", True)
    if action == CONTENT_AWARE:
        add.text("shape", "Shape")
        add.switch("never-crop", "Never crop")
    else:
        add.choice("direction", "Direction", options.DIRECTIONS)
        add.switch("keep-size", "Keep the size", True)


def perform(action: str, run_mode: Any, image: Any, selected: list[Any], config: Any) -> list[str]:
    """Returns the warnings."""
    document.check(image)
    scene.delete_leftovers(image)
    active = scene.active_layer(image, selected)
    # The modules with windows are imported late, as batch runs have no display to load the toolkit for.
    if run_mode == Gimp.RunMode.INTERACTIVE:
        from .dialogs import ask

        chosen = ask(action, image, active, config)
    else:
        chosen = settings.options_of(action, image, active, config, run_mode == Gimp.RunMode.WITH_LAST_VALS)
    Gimp.progress_init(TITLES[action])
    try:
        change = document.work_out(image, active, chosen, Gimp.progress_update)
    finally:
        Gimp.progress_end()
    if run_mode == Gimp.RunMode.NONINTERACTIVE:
        document.commit(change, unwatched)
    else:
        from .progress import progress_window

        with progress_window(TITLES[action]) as progress:
            document.commit(change, progress)
    return change.warnings


def _run(procedure: Any, run_mode: Any, image: Any, drawables: Any, config: Any, data: Any) -> Any:
    Gegl.init(None)
    # A failed call is then ours to report, once.
    procedure.get_plug_in().set_pdb_error_handler(Gimp.PDBErrorHandler.PLUGIN)
    try:
        warnings = perform(procedure.get_name().removeprefix(_PREFIX), run_mode, image, drawables, config)
    except CancelledError:
        return procedure.new_return_values(Gimp.PDBStatusType.CANCEL, None)
    except Exception as error:
        return procedure.new_return_values(Gimp.PDBStatusType.EXECUTION_ERROR, GLib.Error(message_of(error)))
    if warnings:
        Gimp.message(" ".join(warnings))
    return procedure.new_return_values(Gimp.PDBStatusType.SUCCESS, None)


class Seamlight(Gimp.PlugIn):
    def do_set_i18n(self, name: str) -> bool:
        return False

    def do_query_procedures(self) -> list[str]:
        return [_PREFIX + action for action in _TEXTS]

    def do_create_procedure(self, name: str) -> Any:
        action = name.removeprefix(_PREFIX)
        label, summary = _TEXTS[action]
        procedure = Gimp.ImageProcedure.new(self, name, Gimp.PDBProcType.PLUGIN, _run, None)
        procedure.set_image_types("*")
        procedure.set_sensitivity_mask(
            Gimp.ProcedureSensitivityMask.DRAWABLE
            | Gimp.ProcedureSensitivityMask.DRAWABLES
            | Gimp.ProcedureSensitivityMask.NO_DRAWABLES
        )
        procedure.set_menu_label(label)
        procedure.add_menu_path("<Image>/Image/Seamlight")
        procedure.set_documentation(
            summary, "By default all layers, masks, channels, guides and paths change together.", None
        )
        procedure.set_attribution("Seamlight", "MIT OR Apache-2.0", "2026")
        _add_arguments(_Arguments(procedure), action)
        return procedure


def main(arguments: list[str]) -> None:
    Gimp.main(Seamlight.__gtype__, arguments)
