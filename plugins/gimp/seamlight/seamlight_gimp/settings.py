"""What a procedure's arguments mean for one image, and what is remembered with the image."""

from __future__ import annotations

import json
from dataclasses import fields
from typing import Any

from gi.repository import Gimp

from .drawables import all_layers, canvas_of
from .options import REMOVE, Options
from .scene import frame_of
from .sizing import Size, Sizing

MASKS = ("protect-mask", "remove-mask")
_MASKS_PARASITE = "seamlight-masks"


def sizing_of(source: Size, config: Any) -> Sizing:
    width, height, unit, constrained = map(config.get_property, ("width", "height", "unit", "constrain"))
    return Sizing.of(source, width, height, unit == "percent", constrained)


def options_of(action: str, image: Any, active: Any, config: Any) -> Options:
    """Each argument sets the option of the same name."""
    names = {field.name: field.name.replace("_", "-") for field in fields(Options)}
    values = {key: config.get_property(name) for key, name in names.items() if config.find_property(name)}
    for name in values.keys() & {"face_model", "subject_model"}:
        values[name] = (values[name].get_path() or "") if values[name] else ""
    if action != REMOVE:
        values["size"] = sizing_of(frame_of(image, active, values["layers"]).size, config).size
    return Options(action, **values)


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


def remember_masks(image: Any, config: Any) -> None:
    """GIMP's last values cannot hold a layer. These are saved with the image."""
    chosen = {name: config.get_property(name) for name in MASKS}
    keys = {name: _key(mask) for name, mask in chosen.items() if mask and mask.is_valid()}
    _remember(image, _MASKS_PARASITE, keys, Gimp.PARASITE_PERSISTENT)


def recall_masks(image: Any, config: Any) -> None:
    keys = _recall(image, _MASKS_PARASITE)
    for name in MASKS:
        key = keys.get(name) if isinstance(keys, dict) else None
        config.set_property(name, next((mask for mask in mask_choices(image) if _key(mask) == key), None))


def remember_source(action: str, image: Any) -> None:
    _remember(image, f"seamlight-{action}-source", [image.get_id(), *canvas_of(image).size], 0)


def forget_other_size(action: str, image: Any, config: Any) -> None:
    """The last size is offered only for the image that it was meant for, as after an undo."""
    if _recall(image, f"seamlight-{action}-source") != [image.get_id(), *canvas_of(image).size]:
        config.set_property("width", 0)
        config.set_property("height", 0)
