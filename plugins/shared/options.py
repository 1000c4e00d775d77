"""What the user can ask of the three actions, in either editor."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from typing import TYPE_CHECKING, Any

from . import models
from .pixels import RefusedError
from .sizing import UNITS, UNITS_PER_INCH, Size, Sizing, shape_in

if TYPE_CHECKING:
    from .planning import Plan

IMAGE_SIZE = "image-size"
CONTENT_AWARE = "content-aware-scale"
REMOVE = "remove-selection"
TITLES = {IMAGE_SIZE: "Image Size", CONTENT_AWARE: "Content-Aware Scale", REMOVE: "Remove Selection"}

# Each choice's keys and labels. The first is the default.
SIZE_METHODS = {
    "c3c": "C3C (exact area to reduce)",
    "auto": "Automatic (Lanczos without halos)",
    "lanczos3": "Lanczos",
    "magic-kernel-sharp": "Magic Kernel Sharp",
    "bicubic": "Bicubic",
    "mitchell": "Mitchell",
    "bilinear": "Bilinear",
    "nearest": "Nearest neighbour",
}
AWARE_METHODS = {"auto": "Automatic", "carve": "Carve seams", "warp": "Warp", "crop": "Smart crop"}
LAYERS = {"all": "Whole image", "active": "Active layer"}
OUTPUTS = {"in-place": "In place", "new-layer": "New layer"}
# These three are in the order of the C constants.
ENERGIES = {
    "forward": "Forward (fewest new edges)",
    "gradient": "Gradient",
    "gradient-l1": "Gradient, sum of both parts",
    "neighbours": "Colour differences",
    "roberts": "Roberts",
    "prewitt": "Prewitt",
    "sobel": "Sobel",
    "laplacian": "Laplacian",
    "log": "Laplacian of Gaussian",
    "entropy": "Entropy (spares texture)",
    "hog": "Histogram of gradients",
    "saliency": "Saliency",
}
ORDERS = {"width-first": "Width first", "height-first": "Height first", "interleaved": "Interleaved"}
DIRECTIONS = {"auto": "Automatic", "width": "Close up sideways", "height": "Close up from above and below"}

MOST_RIGIDITY = 1000
HINTS = {
    **dict.fromkeys(("width", "height"), "A number, arithmetic such as 683*9/16, or a shape such as 9:16"),
    "shape": "A ratio such as 9:16. With no side given, the result is the largest of that shape that fits",
    "swap": "Exchange the width and the height",
    "resolution": "In pixels to the inch",
    "never_crop": "Automatic then keeps the whole picture, and warps it",
    "keep_shapes": "Text, vector and small layers move with the picture, scale evenly and stay on the canvas",
    "keep_size": "Enlarge the picture back to its size after the removal",
    "paint_protect_mask": "Paint on a layer, in any colour, while this dialog stays open",
    "paint_remove_mask": "Paint on a layer, in any colour, while this dialog stays open",
    "shows_original": "Show the picture as it is now, with the crop on it",
    "sharpness": "0 is off, and negative values soften",
    "level_contrast": "Keep the darkest and the lightest value",
    "amount": "The percentage of the change that heeds the content; ordinary scaling does the rest",
    "protect_selection": "Keep what is selected",
    "protect_people": "Keep faces, if there is a face model, and steer seams around subjects",
    "face_model": f"A YuNet model in ONNX format; by default the one in {models.folder()}",
    "subject_model": f"A U2-Netp model in ONNX format; by default the one in {models.folder()}",
    "rigidity": "How much seams resist bending",
    "seam_map": "Add a layer that shows where the seams ran in the original",
}


@dataclass(frozen=True)
class Options:
    action: str
    # Of the image, or of the active layer if that alone changes. None keeps the size.
    size: Size | None = None
    method: str = "auto"
    layers: str = "all"
    output: str = "in-place"
    sharpness: float = 0
    level_contrast: bool = False
    amount: float = 100
    protect_selection: bool = True
    # The editor's own layers or channels.
    protect_mask: Any = None
    remove_mask: Any = None
    protect_people: bool = False
    face_model: str = ""
    rigidity: float = 0
    energy: str = "forward"
    order: str = "width-first"
    seam_map: bool = False
    subject_model: str = ""
    # The result's pixels to the inch. 0 keeps the document's.
    resolution: float = 0
    never_crop: bool = False
    # The middle of the crop, as shares of the picture's sides. None leaves it to the library.
    focus: tuple[float, float] | None = None
    # Text, vector and small layers move with the picture, and are not bent.
    keep_shapes: bool = False
    direction: str = "auto"
    keep_size: bool = True
    # Hides the mask layers that the plug-in made.
    hide_masks: bool = False
    # The plan that a dialog showed for these options, along with its warnings.
    shown_plan: Plan | None = field(default=None, compare=False)

    @property
    def carves(self) -> bool:
        return self.action == CONTENT_AWARE and self.method == "carve"

    @property
    def may_crop(self) -> bool:
        crops = self.method == "crop" or (self.method == "auto" and not self.never_crop)
        return self.action == CONTENT_AWARE and crops

    @property
    def moves_artwork(self) -> bool:
        is_whole = self.layers == "all" and self.output != "new-layer"
        return self.keep_shapes and self.action != IMAGE_SIZE and is_whole

    @property
    def model_paths(self) -> dict[str, str]:
        """By kind, with "" for a model that is not there."""
        return {
            "face": models.find(self.face_model, "SEAMLIGHT_FACE_MODEL", "yunet"),
            "subject": models.find(self.subject_model, "SEAMLIGHT_SUBJECT_MODEL", "u2netp"),
        }

    @property
    def models_in_use(self) -> dict[str, str]:
        is_wanted = {"face": self.protect_people, "subject": self.protect_people or not self.carves}
        return {kind: path for kind, path in self.model_paths.items() if path and is_wanted[kind]}

    @property
    def needs_scene(self) -> bool:
        return self.action != IMAGE_SIZE or self.output == "new-layer" or self.level_contrast

    @property
    def masks(self) -> list[Any]:
        return [mask for mask in (self.protect_mask, self.remove_mask) if mask is not None]


def units_of(action: str) -> dict[str, str]:
    return {unit: unit for unit in (*UNITS, *(UNITS_PER_INCH if action == IMAGE_SIZE else ()))}


def dialog_defaults(action: str) -> dict[str, Any]:
    """The values that a dialog remembers, as they are the first time."""
    values: dict[str, Any] = {"layers": "all", "output": "in-place"}
    if action != REMOVE:
        values.update(width=0.0, height=0.0, unit="pixels", constrain=action == IMAGE_SIZE, shape="")
    if action == IMAGE_SIZE:
        return {**values, "method": "c3c", "sharpness": 0.0, "level_contrast": False, "resolution": 0.0}
    values.update(protect_people=False, face_model="", subject_model="", keep_shapes=True)
    values.update(rigidity=0.0, energy="forward")
    if action == REMOVE:
        return {**values, "direction": "auto", "keep_size": True}
    values.update(method="auto", amount=100.0, never_crop=False, protect_selection=True)
    return {**values, "order": "width-first", "seam_map": False}


def without_size(action: str, values: Mapping[str, Any]) -> dict[str, Any]:
    """For a dialog on another picture. Only Content-Aware Scale keeps its shape."""
    forgotten = {
        "width": 0.0,
        "height": 0.0,
        "resolution": 0.0,
        **({"shape": ""} if action == IMAGE_SIZE else {}),
    }
    return {name: forgotten.get(name, value) for name, value in values.items()}


def sizing_of(values: Mapping[str, Any], source: Size, resolution: tuple[float, float]) -> Sizing:
    text, new_resolution = values.get("shape"), values.get("resolution")
    shape = shape_in(text) if text else None
    if text and not shape:
        raise RefusedError(f'The shape is "{text}", and must be a ratio such as 9:16.')
    return Sizing(
        source,
        (new_resolution, new_resolution) if new_resolution else resolution,
        (values.get("width", 0), values.get("height", 0)),
        values.get("unit", "pixels"),
        values.get("constrain", False),
        shape,
    )


def options_of(
    action: str, values: Mapping[str, Any], source: Size, resolution: tuple[float, float]
) -> Options:
    """Each value sets the option of the same name, and those of the size fields set `size`."""
    size = None if action == REMOVE else sizing_of(values, source, resolution).size
    return Options(
        action, size, **{each.name: values[each.name] for each in fields(Options) if each.name in values}
    )
