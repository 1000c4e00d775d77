"""What a procedure's arguments mean for one image, and what is remembered with the image."""

from __future__ import annotations

import json
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from gi.repository import Gimp, Gio

from . import options
from .drawables import all_layers, canvas_of, resolution_of
from .fields import MASK_LAYERS
from .options import Options
from .scene import frame_of

# The dialog's own copy of "keep-shapes", which is on at first. The argument is off, for older scripts.
DIALOG_KEEPS_SHAPES = "dialog-keeps-shapes"
_FILES = ("face_model", "subject_model")
_MASKS_PARASITE = "seamlight-masks"


def _argument(name: str) -> str:
    return name.replace("_", "-")


def _values(action: str, config: Any) -> dict[str, Any]:
    values = {}
    for name, default in options.dialog_defaults(action).items():
        value = config.get_property(_argument(name))
        value = value.get_path() if value and name in _FILES else value
        values[name] = default if value is None else value
    return values


def options_of(action: str, image: Any, active: Any, config: Any, is_repeat: bool) -> Options:
    """For a run without the dialog. A repeat takes the image's own masks, and hides them afterwards."""
    names = [name for name in MASK_LAYERS if config.find_property(_argument(name))]
    recalled = (
        recall_masks(image) if is_repeat else {name: config.get_property(_argument(name)) for name in names}
    )
    values = {**_values(action, config), **{name: recalled.get(name) for name in names}}
    source = frame_of(image, active, values["layers"]).size
    return replace(options.options_of(action, values, source, resolution_of(image)), hide_masks=is_repeat)


def dialog_values(action: str, config: Any) -> dict[str, Any]:
    values = _values(action, config)
    if "keep_shapes" in values:
        values["keep_shapes"] = config.get_property(DIALOG_KEEPS_SHAPES)
    return values


def store(values: Mapping[str, Any], config: Any) -> None:
    for name, value in values.items():
        if name in _FILES:
            value = Gio.File.new_for_path(value) if value else None
        config.set_property(_argument(name), value)
    if "keep_shapes" in values:
        config.set_property(DIALOG_KEEPS_SHAPES, values["keep_shapes"])


def mask_choices(image: Any) -> list[Any]:
    return [*all_layers(image.get_layers()), *image.get_channels()]


def _recall(image: Any, name: str) -> Any:
    if name not in image.get_parasite_list():
        return None
    try:
        return json.loads(bytes(image.get_parasite(name).get_data()))
    except (ValueError, TypeError):
        return None


def _remember(image: Any, name: str, value: object, flags: int) -> None:
    # Not undoable, as users undo a result to try again with the same masks.
    image.attach_parasite(Gimp.Parasite.new(name, flags, list(json.dumps(value).encode())))


def _key(mask: Any) -> list[object]:
    return [mask.is_layer(), mask.get_name()]


def remember_masks(image: Any, masks: Mapping[str, Any]) -> None:
    """GIMP's last values cannot hold a layer. These are saved with the image."""
    keys = {_argument(name): _key(mask) for name, mask in masks.items() if mask.is_valid()}
    _remember(image, _MASKS_PARASITE, keys, Gimp.PARASITE_PERSISTENT)


def recall_masks(image: Any) -> dict[str, Any]:
    keys = _recall(image, _MASKS_PARASITE)
    choices = mask_choices(image) if isinstance(keys, dict) else []
    return {name: mask for mask in choices for name in MASK_LAYERS if keys.get(_argument(name)) == _key(mask)}


def remember_source(action: str, image: Any) -> None:
    _remember(image, f"seamlight-{action}-source", [image.get_id(), *canvas_of(image).size], 0)


def offered_values(action: str, image: Any, config: Any) -> dict[str, Any]:
    """The last size is offered only for the image that it was meant for, as after an undo."""
    is_same = _recall(image, f"seamlight-{action}-source") == [image.get_id(), *canvas_of(image).size]
    values = dialog_values(action, config)
    return values if is_same else options.without_size(action, values)
