"""The three procedures, as GIMP's menus and scripts call them."""

from __future__ import annotations

from typing import Any

from gi.repository import Gegl, Gimp, GLib, GObject

from . import document
from ._native import Error
from .actions import AWARE_METHODS, SIZE_METHODS, Action, ContentAware, ImageSize, part
from .settings import marks_of, sizing_of

IMAGE_SIZE = "seamlight-image-size"
CONTENT_AWARE = "seamlight-content-aware-scale"
REMOVE = "seamlight-remove-selection"

_TEXTS = {
    IMAGE_SIZE: ("Image _Size...", "Scale the whole image in linear light"),
    CONTENT_AWARE: ("_Content-Aware Scale...", "Change the image's shape while sparing what matters"),
    REMOVE: ("_Remove Selection", "Carve out what is selected, keeping the image's size"),
}
_FLAGS = GObject.ParamFlags.READWRITE
_PLANNING = 0.85


def _add_choice(procedure: Any, name: str, label: str, choices: dict[str, str]) -> None:
    choice = Gimp.Choice.new()
    for number, (key, text) in enumerate(choices.items()):
        choice.add(key, number, text, "")
    procedure.add_choice_argument(name, label, label.replace("_", ""), choice, next(iter(choices)), _FLAGS)


def _add_arguments(procedure: Any, name: str) -> None:
    if name != REMOVE:
        for side in ("width", "height"):
            procedure.add_double_argument(
                side,
                side.title(),
                "0 leaves it as it is, or lets it follow the other side",
                0,
                1e7,
                0,
                _FLAGS,
            )
        _add_choice(procedure, "unit", "_Unit", {"pixels": "pixels", "percent": "percent"})
        procedure.add_boolean_argument(
            "constrain", "Constrain _proportions", "The height follows the width", name == IMAGE_SIZE, _FLAGS
        )
        _add_choice(procedure, "method", "_Method", SIZE_METHODS if name == IMAGE_SIZE else AWARE_METHODS)
    if name == IMAGE_SIZE:
        procedure.add_double_argument(
            "sharpness", "Sharp_ness", "0 is off, and negative values soften", -8, 8, 0, _FLAGS
        )
        procedure.add_boolean_argument(
            "level-contrast", "Le_vel contrast", "Keep the darkest and the lightest value", False, _FLAGS
        )
        return
    procedure.add_drawable_argument(
        "protect-mask", "Protect", "A layer or channel that marks what to keep", True, _FLAGS
    )
    if name == CONTENT_AWARE:
        procedure.add_drawable_argument(
            "remove-mask", "Remove", "A layer or channel that marks what goes first", True, _FLAGS
        )
        procedure.add_boolean_argument(
            "protect-selection", "Protect the select_ion", "Keep what is selected", True, _FLAGS
        )


def _action(name: str, image: Any, config: Any) -> Action:
    source, planning = document.size_of(image), part(Gimp.progress_update, 0, _PLANNING)
    size = source if name == REMOVE else sizing_of(image, config).size
    document.check(image, size)
    if name == IMAGE_SIZE:
        return ImageSize(source, size, *map(config.get_property, ("method", "sharpness", "level-contrast")))
    if name == CONTENT_AWARE:
        return ContentAware(
            document.visible(image), size, config.get_property("method"), *marks_of(image, config), planning
        )
    protect, remove = (
        document.marked(image, config.get_property("protect-mask")),
        document.marked(image, image.get_selection()),
    )
    return ContentAware(document.visible(image), size, "erase", protect, remove, planning)


def _run(procedure: Any, run_mode: Any, image: Any, drawables: Any, config: Any, data: Any) -> Any:
    Gegl.init(None)
    name = procedure.get_name()
    try:
        if run_mode == Gimp.RunMode.INTERACTIVE and name != REMOVE:
            # Batch runs have no display to load the toolkit for.
            from . import dialogs

            if not (dialogs.ask_image_size if name == IMAGE_SIZE else dialogs.ask_content_aware)(
                procedure, image, config
            ):
                return procedure.new_return_values(Gimp.PDBStatusType.CANCEL, None)
        Gimp.progress_init(_TEXTS[name][0].replace("_", "").rstrip("."))
        action = _action(name, image, config)
        document.apply(
            image,
            action,
            part(Gimp.progress_update, 0 if name == IMAGE_SIZE else _PLANNING, 1),
            name != REMOVE,
        )
    except (Error, MemoryError) as error:
        return procedure.new_return_values(
            Gimp.PDBStatusType.EXECUTION_ERROR, GLib.Error(str(error) or "Out of memory.")
        )
    if action.warning:
        Gimp.message(action.warning)
    return procedure.new_return_values(Gimp.PDBStatusType.SUCCESS, None)


class Seamlight(Gimp.PlugIn):
    def do_set_i18n(self, name: str) -> bool:
        return False

    def do_query_procedures(self) -> list[str]:
        return list(_TEXTS)

    def do_create_procedure(self, name: str) -> Any:
        procedure = Gimp.ImageProcedure.new(self, name, Gimp.PDBProcType.PLUGIN, _run, None)
        procedure.set_image_types("RGB*, GRAY*")
        procedure.set_sensitivity_mask(
            Gimp.ProcedureSensitivityMask.DRAWABLE | Gimp.ProcedureSensitivityMask.DRAWABLES
        )
        procedure.set_menu_label(_TEXTS[name][0])
        procedure.add_menu_path("<Image>/Image/Seamlight")
        procedure.set_documentation(
            _TEXTS[name][1], "All layers, layer masks and channels change together.", None
        )
        procedure.set_attribution("Seamlight", "MIT OR Apache-2.0", "2026")
        _add_arguments(procedure, name)
        return procedure


def main(arguments: list[str]) -> None:
    Gimp.main(Seamlight.__gtype__, arguments)
