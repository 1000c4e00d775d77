"""The image as its dialog sees it. A mask's key is its ID."""

from __future__ import annotations

from typing import Any

from gi.repository import Gimp

from . import marks, scene, settings
from .artwork import Artwork
from .drawables import add_layer, all_layers, bounds_of, canvas_of, resolution_of
from .marks import Scene
from .options import OUTPUTS, Options
from .pixels import Pixels, RefusedError, unwatched
from .sizing import Size

_MASK_OPACITY = 50
_STAMP_SIDE = 64


class Subject:
    outputs = OUTPUTS

    def __init__(self, image: Any, active: Any) -> None:
        self._image, self._active = image, active
        self.pixel_bytes: int = image.get_layers()[0].get_bpp()
        self.resolution = resolution_of(image)

    def size(self, layers: str) -> Size:
        if not self._image.is_valid():
            raise RefusedError("The image was closed.")
        return scene.frame_of(self._image, self._active, layers).size

    def has_selection(self) -> bool:
        return not Gimp.Selection.is_empty(self._image)

    def mask_choices(self) -> dict[str, tuple[str, Any]]:
        return {str(mask.get_id()): (mask.get_name(), mask) for mask in settings.mask_choices(self._image)}

    def start_painting(self, layer_name: str, chosen: Any) -> str:
        image, layer = self._image, chosen
        self.size("all")
        image.undo_group_start()
        try:
            if not (layer and layer.is_layer() and marks.is_painted_mask(layer.get_name())):
                layer = add_layer(image, layer_name, canvas_of(image))
                layer.set_opacity(_MASK_OPACITY)
            layer.set_visible(True)
            image.set_selected_layers([layer])
        finally:
            image.undo_group_end()
        Gimp.displays_flush()
        return str(layer.get_id())

    def remembered_masks(self) -> dict[str, str]:
        return {name: str(mask.get_id()) for name, mask in settings.recall_masks(self._image).items()}

    def remember_masks(self, masks: dict[str, Any]) -> None:
        settings.remember_masks(self._image, masks)

    def stamp(self, options: Options) -> object:
        layers = [each for each in all_layers(self._image.get_layers()) if not scene.is_mask(each, options)]
        return self.size(options.layers), [
            (
                (
                    layer.get_id(),
                    bounds_of(layer),
                    layer.get_visible(),
                    layer.get_opacity(),
                    layer.get_mode(),
                ),
                layer.is_group() or layer.get_thumbnail_data(_STAMP_SIDE, _STAMP_SIDE)[0].get_data(),
            )
            for layer in layers
        ]

    def picture(self, options: Options) -> tuple[Pixels, list[Artwork]]:
        pieces = scene.find_artwork(self._image, options, unwatched)
        return scene.read_picture(self._image, self._active, options, list(pieces), unwatched), list(
            pieces.values()
        )

    def with_marks(self, picture: Pixels, options: Options) -> Scene:
        return scene.with_marks(self._image, picture, options, unwatched)
