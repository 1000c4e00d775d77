"""Changes a Krita document undoably, or not at all.

Krita cannot undo what a plug-in paints, but it can undo adding and removing a node. So changed copies are
made first, and then swapped in. A swap that fails or is cancelled is swapped back.
"""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from typing import Any, Callable, NamedTuple

from krita import Krita

from . import actions, artwork, history, marks, replacements
from .actions import Action
from .nodes import (
    activate,
    canvas_of,
    children,
    descendants,
    format_of,
    identity,
    is_global_selection,
    is_layer,
    twins,
)
from .options import REMOVE, TITLES, Options
from .pixels import Format, Pixels, Progress, Rect, RefusedError, nth, part
from .qt import QtCore
from .replacements import Replacement, Replacer, paint_layer
from .scene import find_artwork, frame_of, read_scene

_LARGEST_SIDE = 1 << 20
_DEFAULT_UNDO_LIMIT = 200


class _Step(NamedTuple):
    do: Callable[[], object]
    take_back: Callable[[], object]


def _insert(parent: Any, node: Any, above: Any) -> None:
    parent.addChildNode(node, above)
    if node.parentNode() is None:
        raise RefusedError(f'Krita did not take "{node.name()}".')


def _adding(swap: Replacement) -> list[_Step]:
    parent, like = swap.old.parentNode(), swap.blends_like

    def add(node: Any, above: Any) -> None:
        _insert(parent, node, above if above.parentNode() else None)
        if like and node is swap.new[-1] and node.blendingMode() != like.blendingMode():
            node.setBlendingMode(like.blendingMode())

    places = zip(swap.new, [swap.old, *swap.new])
    return [_Step(partial(add, node, above), node.remove) for node, above in places]


def _removing(swap: Replacement) -> list[_Step]:
    parent = swap.old.parentNode()
    # Removing a layer takes it apart.
    family = [(node.parentNode(), node) for node in descendants(swap.old)]

    def remove() -> None:
        if swap.old.parentNode() is None:
            # It was a clone of a clone that has gone, and Krita put a paint layer in its place.
            swap.old = parent.childNodes()[swap.new[0].index() - 1]
        swap.old.remove()

    def put_back() -> None:
        _insert(parent, swap.old, next((node for node in swap.new if node.parentNode()), None))
        for owner, node in family:
            if node.parentNode() is None:
                _insert(owner, node, None)

    return [] if swap.keeps_old else [_Step(remove, put_back)]


def _steps_of(swaps: list[Replacement]) -> list[_Step]:
    clones: list[Replacement] = []
    selections: list[Replacement] = []
    others: list[_Step] = []
    for swap in swaps:
        if not swap.keeps_old and swap.old.type() == "clonelayer":
            clones.append(swap)
        elif not swap.keeps_old and is_global_selection(swap.old):
            selections.append(swap)
        else:
            others += _adding(swap) + _removing(swap)
    return [
        # First, as Krita turns the clones of a layer that is removed into paint layers.
        *(step for swap in clones for step in _adding(swap)),
        *(step for swap in reversed(clones) for step in _removing(swap)),
        *others,
        # Krita takes no selection while it has one.
        *(step for swap in selections for step in _removing(swap)),
        *(step for swap in selections for step in _adding(swap)),
    ]


def _commit(
    document: Any,
    swaps: list[Replacement],
    canvas: Rect,
    guides: history.Guides,
    resolution: float,
    progress: Progress,
) -> None:
    steps, old_canvas, old_guides = _steps_of(swaps), canvas_of(document), history.guides_of(document)
    if canvas != old_canvas:
        # Krita redraws the canvas at every step, so the smaller one stays for longer.
        shrinks = canvas.width * canvas.height < old_canvas.width * old_canvas.height
        resizing = _Step(lambda: document.resizeImage(*canvas), lambda: document.resizeImage(*old_canvas))
        steps.insert(0 if shrinks else len(steps), resizing)
    for old, change in ((document.xRes(), document.setXRes), (document.yRes(), document.setYRes)):
        if resolution and abs(resolution - old) > 1e-6:
            steps.append(_Step(partial(change, resolution), partial(change, old)))
    active, was_modified, marker = document.activeNode(), document.modified(), history.new_marker(document)
    progress(0)
    _insert(document.rootNode(), marker, None)
    done: list[_Step] = []
    try:
        for step in steps:
            step.do()
            done.append(step)
            progress(len(done) / len(steps))
    except Exception:
        for step in reversed(done):
            step.take_back()
        marker.remove()
        history.join(
            marker, 4 * len(steps) + 2 + len(list(descendants(document.rootNode()))), old_guides, old_guides
        )
        _settle(document, active)
        # After the queued signals that mark it as modified. Only Krita 5.1.2 and later have this.
        QtCore.QTimer.singleShot(0, lambda: getattr(document, "setModified", bool)(was_modified))
        raise
    marker.remove()
    history.put_guides(document, guides)
    history.join(marker, 2 * len(steps) + 2, old_guides, guides)
    successors = {identity(swap.old): swap.new[-1] for swap in swaps if swap.new}
    _settle(document, successors.get(identity(active), active) if active else None)


def _settle(document: Any, active: Any) -> None:
    document.waitForDone()
    if active is not None and active.parentNode() is not None:
        activate(document, active)


def _check_undo_limit(units: list[Any], options: Options) -> None:
    text = Krita.instance().readSetting("", "undoStackLimit", str(_DEFAULT_UNDO_LIMIT))
    limit = int(text) if text.isdigit() else _DEFAULT_UNDO_LIMIT
    needed = 2 * len(units) + 5 + (2 if options.resolution else 0)
    if 0 < limit < needed:
        raise RefusedError(
            f"Undoing this takes about {needed} steps, and Krita keeps {limit}. Output to a new document, or "
            "raise the undo stack size under Settings > Configure Krita > General > Miscellaneous."
        )


def _check_unlocked(layer: Any) -> None:
    """Locks stop a change to one layer. A change to the whole image passes them, as Krita's scaling does."""
    family, parent = [layer, *descendants(layer)], layer.parentNode()
    while parent is not None:
        family, parent = [*family, parent], parent.parentNode()
    for node in family:
        if node.locked():
            raise RefusedError(f'"{node.name()}" is locked. Unlock it, or output to a new layer.')


def _seam_layers(document: Any, action: Action, progress: Progress) -> list[Any]:
    own = format_of(document)

    def in_own_format(seams: Pixels) -> Pixels:
        if own.layout != "cmyka":
            return seams.converted(own)
        inks, inverse = Pixels.blank(seams.area, Format("cmyka", "u8", "linear")), bytes(range(255, -1, -1))
        for channel in range(3):
            inks.data[channel::5] = seams.data[channel::4].translate(inverse)
        inks.data[4::5] = seams.data[3::4]
        return inks.converted(own)

    return [
        paint_layer(
            document, name, in_own_format(seams), document, nth(progress, index, len(action.seam_maps))
        )
        for index, (name, seams) in enumerate(action.seam_maps.items())
    ]


def _hide_masks(document: Any, swaps: list[Replacement]) -> None:
    """By hidden copies, as Krita cannot undo a plug-in's hiding a layer."""
    replaced = {identity(swap.old): swap for swap in swaps if not swap.keeps_old}
    for node in descendants(document.rootNode()):
        if node.type() == "paintlayer" and node.visible() and marks.is_painted_mask(node.name()):
            if identity(node) not in replaced:
                swaps.append(Replacement(node, [node.duplicate()]))
            replaced.get(identity(node), swaps[-1]).new[-1].setVisible(False)


def _followed_guides(document: Any, action: Action, progress: Progress) -> history.Guides:
    vertical, horizontal = (
        [at for at in (action.follow_guide(axis, old, progress) for old in positions) if at is not None]
        for axis, positions in enumerate(history.guides_of(document))
    )
    return vertical, horizontal


def _change(document: Any, active: Any, options: Options, progress: Progress, needs_undo: bool) -> list[str]:
    frame, is_whole = frame_of(document, active, options.layers), options.layers == "all"
    in_place, tops = options.output == "in-place", children(document.rootNode())
    top = next((node for node in reversed(tops) if is_layer(node)), None)
    actions.check_size(options, frame, _LARGEST_SIDE, "Seamlight")
    if top is None:
        raise RefusedError("The document has no layers.")
    units = list(replacements.units(tops if is_whole else [active])) if in_place else []
    for unit in units:
        replacements.check(unit)
    if needs_undo:
        _check_undo_limit(units, options)
    if in_place and not is_whole:
        _check_unlocked(active)

    prepared = 0.7 if not in_place else 0.4 if options.needs_scene else 0
    pieces = find_artwork(document, options, part(progress, 0, 0.05 * prepared))
    action, result = actions.prepare(
        options,
        frame,
        lambda share: read_scene(document, active, options, list(pieces), share),
        part(progress, 0.05 * prepared, prepared),
        sum(map(is_layer, units)),
    )
    placed = dict(zip(pieces, artwork.place(list(pieces.values()), frame, action.target, action.follow)))
    replacer, rendering = Replacer(document, options.action == REMOVE), part(progress, prepared, 0.75)
    made = [
        replacer.replacement(unit, placed.get(identity(unit), action), nth(rendering, at, len(units)))
        for at, unit in enumerate(units)
    ]
    swaps = [swap for swap in made if swap]
    seams = _seam_layers(document, action, part(progress, 0.75, 0.77))
    if seams:
        swaps.insert(0, Replacement(top, seams, keeps_old=True))
    if result:
        name = TITLES[options.action] if is_whole else f"{active.name()}, {TITLES[options.action]}"
        layer = paint_layer(
            document, name, result, document if is_whole else active, part(progress, 0.77, 0.8)
        )
        below, blends_like = (top, None) if is_whole else (active, active)
        swaps.append(Replacement(below, [layer], keeps_old=True, blends_like=blends_like))
    if options.hide_masks:
        _hide_masks(document, swaps)
    canvas, guides, resolution = canvas_of(document), history.guides_of(document), 0.0
    if in_place and is_whole:
        resolution = options.resolution
        canvas, guides = action.target, _followed_guides(document, action, part(progress, 0.77, 0.8))
    clones = [node for node in descendants(document.rootNode()) if node.type() == "clonelayer"]
    _commit(document, swaps, canvas, guides, resolution, part(progress, 0.8, 1))
    return action.warnings + replacer.warnings([node.name() for node in clones if node.parentNode() is None])


def apply(document: Any, active: Any, options: Options, progress: Progress) -> tuple[Any, list[str]]:
    """The document that holds the result, and any warnings."""
    document.waitForDone()
    if options.output != "new-document":
        return document, _change(document, active, options, progress, needs_undo=True)
    copy = document.clone()
    try:
        twin = twins(document, copy)
        active, protect, remove = (
            twin.get(identity(node)) if node else None
            for node in (active, options.protect_mask, options.remove_mask)
        )
        copy.setFileName("")
        copy.refreshProjection()
        copy.waitForDone()
        options = replace(options, output="in-place", protect_mask=protect, remove_mask=remove)
        return copy, _change(copy, active, options, progress, needs_undo=False)
    except BaseException:
        copy.close()
        raise
