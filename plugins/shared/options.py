"""What the user can ask of the three actions, in either editor."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from . import models
from .sizing import Size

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
# These two are in the order of the C constants.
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

MOST_RIGIDITY = 1000
HINTS = {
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
NO_FACE_MODEL = "Faces need a model: see Advanced."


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
    subject_model: str = ""
    rigidity: float = 0
    energy: str = "forward"
    order: str = "width-first"
    seam_map: bool = False

    @property
    def face_model_path(self) -> str:
        return models.find(self.face_model, "SEAMLIGHT_FACE_MODEL", "yunet")

    @property
    def subject_model_path(self) -> str:
        return models.find(self.subject_model, "SEAMLIGHT_SUBJECT_MODEL", "u2netp")

    @property
    def needs_scene(self) -> bool:
        return self.action != IMAGE_SIZE or self.output == "new-layer"

    @property
    def masks(self) -> list[Any]:
        return [mask for mask in (self.protect_mask, self.remove_mask) if mask is not None]
