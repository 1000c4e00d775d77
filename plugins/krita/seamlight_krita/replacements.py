"""Makes the changed copy of each kind of Krita layer. The document itself is only read."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from krita import Selection

from .actions import Action, ContentAware, Role
from .nodes import (
    MASKED,
    blends_normally,
    bounds_of,
    children,
    format_of,
    is_global_selection,
    is_layer,
    pixels_per_point,
    read,
    read_own,
    shows,
    write,
)
from .pixels import LEVELS, Pixels, Progress, Rect, RefusedError, nth, part, unwatched
from .qt import QtGui


@dataclass
class Replacement:
    """The `new` nodes go in above `old`, from the bottom up."""

    old: Any
    new: list[Any]
    keeps_old: bool = False
    # Whose blending mode the last new node takes. Setting one is an undo step, so it waits for the swap.
    blends_like: Any = None


def _color_space(owner: Any) -> tuple[str, str, str]:
    return owner.colorModel(), owner.colorDepth(), owner.colorProfile()


def paint_layer(document: Any, name: str, pixels: Pixels, like: Any, progress: Progress) -> Any:
    """A new layer, for pixels in the colour space of `like`, which is the document or a layer."""
    layer = document.createNode(name, "paintlayer")
    if _color_space(like) != _color_space(layer) and not layer.setColorSpace(*_color_space(like)):
        raise RefusedError(f'No layer can be made in the colour space of "{like.name()}".')
    if like is not document:
        layer.setOpacity(like.opacity())
        layer.setInheritAlpha(like.inheritAlpha())
        layer.setColorLabel(like.colorLabel())
    write(layer, pixels, progress)
    return layer


def _moves_pixels(layer: Any) -> bool:
    """Whether a mask makes the layer show pixels in other places than it has them, or paints on it."""
    for mask in children(layer):
        if mask.visible() and mask.type() == "colorizemask":
            return True
        if mask.visible() and mask.type() == "transformmask":
            if not mask.finalAffineTransform().isIdentity():
                return True
            # Warps have no matrix, and Krita does not say which kind a mask is.
            area = bounds_of(layer)
            if area and layer.type() != "grouplayer":
                strips = area.strips(unwatched)
                if any(layer.pixelData(*each) != layer.projectionPixelData(*each) for each in strips):
                    return True
    return False


def _is_animated(node: Any) -> bool:
    return bool(node.animated()) or any(not is_layer(mask) and mask.animated() for mask in children(node))


def units(nodes: list[Any]) -> Iterator[Any]:
    """What is replaced as one: each layer with its masks, and each mask of a group."""
    for node in nodes:
        if node.type() == "grouplayer" and (node.passThroughMode() or not _moves_pixels(node)):
            yield from units(children(node))
        else:
            yield node


def check(node: Any) -> None:
    """Refuses a layer before any work is done."""
    if _is_animated(node) and shows(node):
        raise RefusedError(
            f'"{node.name()}" is animated, and Krita lets a plug-in change only one frame. '
            "Hide it to leave it as it is, or output to a new layer."
        )
    if node.type() == "paintlayer":
        format_of(node)


def _role_of(node: Any) -> Role:
    return Role.MASK if node.type() in MASKED else Role.PICTURE if blends_normally(node) else Role.EFFECT


class Replacer:
    def __init__(self, document: Any, drops_selection: bool) -> None:
        self._document, self._drops_selection = document, drops_selection
        self._flattened: list[str] = []
        self._left: list[str] = []

    def warnings(self, former_clones: list[str]) -> list[str]:
        notes = (
            ("Rendered to a new paint layer, with the original kept hidden", self._flattened),
            ("Clones that became paint layers", former_clones),
            ("Hidden, and left unchanged", self._left),
        )
        return [f"{note}: {', '.join(names)}." for note, names in notes if names]

    def replacement(self, node: Any, action: Action, progress: Progress) -> Replacement | None:
        """None if the node stays as it is."""
        kind = node.type()
        if kind == "clonelayer":
            # Krita would do so itself when the clone's source is replaced, but with the old pixels.
            return Replacement(node, [self._flatten(node, action, progress)], blends_like=node)
        if _is_animated(node) or kind == "filelayer" or _moves_pixels(node):
            if not shows(node):
                self._left.append(node.name())
                return None
            self._flattened.append(node.name())
            original = node.duplicate()
            original.setVisible(False)
            return Replacement(node, [original, self._flatten(node, action, progress)], blends_like=node)
        if self._drops_selection and is_global_selection(node):
            return Replacement(node, [])
        if kind not in ("paintlayer", "vectorlayer", *MASKED):
            return None
        copy = node.duplicate()
        pairs = [(node, copy), *zip(children(node), children(copy))]
        for index, (old, new) in enumerate(pairs):
            if old.type() == "vectorlayer":
                self._move_shapes(new, action, nth(progress, index, len(pairs)))
            elif old.type() in ("paintlayer", *MASKED):
                self._repaint(old, new, action, nth(progress, index, len(pairs)))
        return Replacement(node, [copy])

    def _area_to_read(self, node: Any, action: Action) -> Rect | None:
        bounds, frame = bounds_of(node), action.frame
        if not isinstance(action, ContentAware):
            # With the empty space around it, so that every layer is sampled on one grid.
            return frame.union(bounds) if bounds else None
        if node.type() in MASKED:
            return frame
        return action.area_to_read(bounds) if bounds else None

    def _repaint(self, old: Any, new: Any, action: Action, progress: Progress) -> None:
        area = self._area_to_read(old, action)
        # A mask that was never given pixels has none to change.
        if area is None or old.pixelData(0, 0, 1, 1).isEmpty():
            return
        reading = part(progress, 0, 0.2)
        if old.type() == "selectionmask":
            pixels = read(old.selection().pixelData, area, LEVELS, reading)
        else:
            pixels = read_own(old, area, reading)
        result = action.render(pixels, part(progress, 0.2, 0.8), _role_of(old))
        if old.type() == "selectionmask":
            # A selection made of shapes would be drawn from them again, so it is replaced whole.
            selection = Selection()
            result.write(lambda strip, data: selection.setPixelData(data, *strip), part(progress, 0.8, 1))
            new.setSelection(selection)
        else:
            write(new, result, part(progress, 0.8, 1), replacing=area.union(bounds_of(old) or area))

    def _flatten(self, node: Any, action: Action, progress: Progress) -> Any:
        # Krita's bounds leave out where a transform mask puts the pixels.
        frame = action.frame
        area = action.area_to_read(frame.union(bounds_of(node) or frame))
        pixels = read(node.projectionPixelData, area, format_of(node), part(progress, 0, 0.2))
        result = action.render(pixels, part(progress, 0.2, 0.8), _role_of(node))
        layer = paint_layer(self._document, node.name(), result, node, part(progress, 0.8, 1))
        layer.setVisible(node.visible())
        return layer

    def _move_shapes(self, layer: Any, action: Action, progress: Progress) -> None:
        """Shapes stay editable. Each is moved and stretched to where the middles of its sides land."""
        across, down = pixels_per_point(self._document)

        for shape in layer.shapes():
            box = shape.boundingBox()
            x, y = box.center().x(), box.center().y()
            middles = (box.left(), y), (box.right(), y), (x, box.top()), (x, box.bottom())
            landed = action.follow([(x * across, y * down) for x, y in middles], progress)
            left, right = (x / across for x, _ in landed[:2])
            top, bottom = (y / down for _, y in landed[2:])
            wide = (right - left) / box.width() if right > left else 1
            high = (bottom - top) / box.height() if bottom > top else 1
            move = QtGui.QTransform(wide, 0, 0, high, left - wide * box.left(), top - high * box.top())
            # Krita draws again only where it is told to: the old place, and the new one.
            shape.update()
            shape.setTransformation(shape.transformation() * move)
            shape.update()
