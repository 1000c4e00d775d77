"""The document as its dialog sees it. The dialog itself knows nothing of Krita."""

from __future__ import annotations

import json
from typing import Any

from . import scene
from .nodes import activate, canvas_of, descendants, format_of, identity, is_global_selection
from .options import Options
from .pixels import Pixels, RefusedError, unwatched
from .sizing import Size
from .thumbnail import Thumbnail

_ANNOTATION = "seamlight-masks"
_HALF_OPAQUE = 128


class Subject:
    def __init__(self, document: Any) -> None:
        # The layer that was active when the dialog opened, as painting a mask makes another so.
        self.document, self.active = document, scene.active_layer(document)
        self.pixel_bytes = format_of(document).pixel_bytes
        self._picture: tuple[object, Pixels] | None = None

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

    def add_mask_layer(self, name: str) -> str:
        """Its identity."""
        self.size("all")
        taken = [taken for taken, _ in self.mask_choices().values()]
        names = (name, *(f"{name} {number}" for number in range(2, len(taken) + 2)))
        layer = self.document.createNode(next(each for each in names if each not in taken), "paintlayer")
        layer.setOpacity(_HALF_OPAQUE)
        self.document.rootNode().addChildNode(layer, None)
        activate(self.document, layer)
        return identity(layer)

    def remembered_masks(self) -> dict[str, str]:
        """By name, as every change replaces the layers."""
        try:
            names = json.loads(self.document.annotation(_ANNOTATION).data())
        except ValueError:
            return {}
        return names if isinstance(names, dict) else {}

    def remember_masks(self, names: dict[str, str]) -> None:
        if self.is_open() and names != self.remembered_masks():
            self.document.setAnnotation(
                _ANNOTATION, "The masks last used in Seamlight", json.dumps(names).encode()
            )

    def thumbnail(self, options: Options) -> Thumbnail:
        """The picture is kept between calls, as drawing it without its masks is slow. Marks are read anew."""
        source = self.size(options.layers)
        key = (options.layers, canvas_of(self.document), source, *map(identity, options.masks))
        if self._picture is None or self._picture[0] != key:
            self._picture = key, scene.read_picture(self.document, self.active, options, unwatched)
        return Thumbnail(scene.with_marks(self.document, self._picture[1], options, unwatched), source)
