"""The document as its dialog sees it. The dialog itself knows nothing of Krita."""

from __future__ import annotations

import json
from typing import Any

from . import marks, scene
from .artwork import Artwork
from .fields import MASK_LAYERS
from .marks import Scene
from .nodes import activate, bounds_of, descendants, format_of, identity, is_global_selection, is_layer
from .options import OUTPUTS, Options
from .pixels import Pixels, RefusedError, unwatched
from .sizing import Size

_STAMP_SIDE = 64
_ANNOTATION = "seamlight-masks"
_HALF_OPAQUE = 128


class Subject:
    outputs = {**OUTPUTS, "new-document": "New document"}

    def __init__(self, document: Any) -> None:
        # The layer that was active when the dialog opened, as painting a mask makes another so.
        self.document, self.active = document, scene.active_layer(document)
        self.pixel_bytes = format_of(document).pixel_bytes
        self.resolution: tuple[float, float] = document.xRes(), document.yRes()

    def is_open(self) -> bool:
        return bool(self.document.width())

    def size(self, layers: str) -> Size:
        if not self.is_open():
            raise RefusedError("The document was closed.")
        return scene.frame_of(self.document, self.active, layers).size

    def has_selection(self) -> bool:
        return self.document.selection() is not None

    def mask_choices(self) -> dict[str, tuple[str, Any]]:
        """Names and nodes by their identity, from the top down: paint layers and local selections."""
        if not self.is_open():
            return {}
        nodes = [
            node
            for node in descendants(self.document.rootNode())
            if node.type() in ("paintlayer", "selectionmask") and not is_global_selection(node)
        ]
        return {identity(node): (node.name(), node) for node in reversed(nodes)}

    def start_painting(self, layer_name: str, chosen: Any) -> str:
        self.size("all")
        is_own = chosen is not None and chosen.type() == "paintlayer" and marks.is_painted_mask(chosen.name())
        layer = chosen if is_own else self._add_mask_layer(layer_name)
        if not layer.visible():
            layer.setVisible(True)
            self.document.refreshProjection()
        activate(self.document, layer)
        return identity(layer)

    def _add_mask_layer(self, name: str) -> Any:
        taken = [taken for taken, _ in self.mask_choices().values()]
        names = (name, *(f"{name} {number}" for number in range(2, len(taken) + 2)))
        layer = self.document.createNode(next(each for each in names if each not in taken), "paintlayer")
        layer.setOpacity(_HALF_OPAQUE)
        self.document.rootNode().addChildNode(layer, None)
        return layer

    def _remembered_names(self) -> dict[str, str]:
        """By name, as every change replaces the layers."""
        try:
            names = json.loads(self.document.annotation(_ANNOTATION).data())
        except ValueError:
            return {}
        return names if isinstance(names, dict) else {}

    def remembered_masks(self) -> dict[str, str]:
        keys = {name: key for key, (name, _) in reversed(self.mask_choices().items())}
        names = self._remembered_names()
        return {mask: keys[str(names[mask])] for mask in MASK_LAYERS if str(names.get(mask)) in keys}

    def remember_masks(self, masks: dict[str, Any]) -> None:
        names = {mask: node.name() for mask, node in masks.items()}
        if self.is_open() and names != self._remembered_names():
            self.document.setAnnotation(
                _ANNOTATION, "The masks last used in Seamlight", json.dumps(names).encode()
            )

    def stamp(self, options: Options) -> object:
        size = self.size(options.layers)
        self.document.waitForDone()
        layers = [node for node in descendants(self.document.rootNode()) if is_layer(node)]
        return size, [
            (
                (identity(layer), layer.visible(), layer.opacity(), layer.blendingMode()),
                layer.type() == "grouplayer" or (bounds_of(layer), layer.thumbnail(_STAMP_SIDE, _STAMP_SIDE)),
            )
            for layer in layers
            if not scene.is_mask(layer, options)
        ]

    def picture(self, options: Options) -> tuple[Pixels, list[Artwork]]:
        pieces = scene.find_artwork(self.document, options, unwatched)
        return scene.read_picture(self.document, self.active, options, list(pieces), unwatched), list(
            pieces.values()
        )

    def with_marks(self, picture: Pixels, options: Options) -> Scene:
        return scene.with_marks(self.document, picture, options, unwatched)
