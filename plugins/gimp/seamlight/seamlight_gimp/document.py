"""Changes a GIMP image in one undo step, or not at all.

GIMP's own Cancel kills the plug-in, so `work_out` makes every result without touching the image, and that
button is taken away before `commit` starts. A plug-in cannot undo, so a commit that fails or is cancelled
writes the old state back from a duplicate.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

from gi.repository import Gimp

from . import actions, artwork, marks
from .actions import Action, Role
from .drawables import (
    SRGB_U8,
    Encoding,
    add_layer,
    all_layers,
    blends_normally,
    bounds_of,
    canvas_of,
    encoding_of,
    fill_channel,
    fill_fresh,
    lineage,
    must,
    read,
    resolution_of,
    twins,
    with_masks,
    without_interpolation,
)
from .live_layers import editable_change, is_link, is_live
from .options import REMOVE, TITLES, Options
from .overlays import Overlays
from .pixels import Pixels, Progress, Rect, RefusedError, nth, part, unwatched
from .scene import find_artwork, frame_of, read_scene, scratch_copy

_LARGEST_SIDE = 524288


@dataclass(frozen=True)
class _Content:
    """What a drawable is to hold, and where."""

    drawable: Any
    pixels: Pixels
    encoding: Encoding


@dataclass(frozen=True)
class _NewLayer:
    name: str
    pixels: Pixels
    encoding: Encoding
    above: Any = None


@dataclass
class Change:
    image: Any
    # The image's structure when the work began.
    outline: object
    in_place: bool
    canvas: Rect
    warnings: list[str]
    # Layers, then masks and channels, then the selection unless it is to be empty.
    contents: list[_Content] = field(default_factory=list)
    # For the layers that stay editable.
    edits: dict[Any, Callable[[], None]] = field(default_factory=dict)
    overlays: Overlays | None = None
    new_layers: list[_NewLayer] = field(default_factory=list)
    to_hide: list[Any] = field(default_factory=list)
    # 0 keeps it.
    resolution: float = 0


def _outline(image: Any) -> object:
    drawables = with_masks(image.get_layers()) + image.get_channels()
    return (
        canvas_of(image),
        image.get_base_type(),
        image.get_precision(),
        image.get_paths(),
        [(drawable, bounds_of(drawable)) for drawable in drawables],
    )


def check(image: Any) -> None:
    """Refuses an image that no action can change."""
    if image.get_floating_sel():
        raise RefusedError("Anchor the floating selection first, or make it a new layer.")
    if not image.get_layers():
        raise RefusedError("The image has no layers.")


def _check_unlocked(layer: Any) -> None:
    """Locks stop a change to one layer. A change to the whole image passes them, as GIMP's scaling does."""
    for each in (*all_layers([layer]), *lineage(layer)):
        if each.get_lock_content() or each.get_lock_position():
            raise RefusedError(f'"{each.get_name()}" is locked. Unlock it, or output to a new layer.')


def _rendered(drawable: Any, action: Action, progress: Progress) -> _Content:
    bounds = bounds_of(drawable)
    encoding = encoding_of(drawable, drawable.has_alpha() or action.needs_alpha(bounds))
    pixels = read(drawable, action.area_to_read(bounds), encoding, part(progress, 0, 0.5))
    role = (
        Role.MASK if not drawable.is_layer() else Role.PICTURE if blends_normally(drawable) else Role.EFFECT
    )
    result = action.render(pixels, part(progress, 0.5, 1), role)
    if max(result.area.size) > _LARGEST_SIDE:
        raise RefusedError(f'"{drawable.get_name()}" would be larger than GIMP allows.')
    return _Content(drawable, result, encoding)


def _as_it_is(drawable: Any, source: Any, progress: Progress = unwatched) -> _Content:
    encoding = encoding_of(source, source.has_alpha())
    return _Content(drawable, read(source, bounds_of(source), encoding, progress), encoding)


def work_out(image: Any, active: Any, options: Options, progress: Progress) -> Change:
    check(image)
    frame, is_whole = frame_of(image, active, options.layers), options.layers == "all"
    actions.check_size(options, frame, _LARGEST_SIDE, "GIMP")
    if not is_whole and options.output == "in-place":
        _check_unlocked(active)
    outline = _outline(image)
    prepared = 1 if options.output == "new-layer" else 0.6 if options.needs_scene else 0
    drawables = with_masks(image.get_layers()) + image.get_channels() if is_whole else with_masks([active])
    pieces = find_artwork(image, options, part(progress, 0, 0.05 * prepared))
    action, result = actions.prepare(
        options,
        frame,
        lambda share: read_scene(image, active, options, list(pieces), share),
        part(progress, 0.05 * prepared, prepared),
        sum(drawable.is_layer() for drawable in drawables),
    )
    change = Change(image, outline, result is None, canvas_of(image), action.warnings)
    if options.hide_masks:
        change.to_hide = [
            each for each in all_layers(image.get_layers()) if marks.is_painted_mask(each.get_name())
        ]
    change.new_layers = [_NewLayer(name, seams, SRGB_U8) for name, seams in action.seam_maps.items()]
    if result:
        name = TITLES[options.action] if is_whole else f"{active.get_name()}, {TITLES[options.action]}"
        encoding = encoding_of(image.get_layers()[0], with_alpha=True)
        change.new_layers.insert(0, _NewLayer(name, result, encoding, None if is_whole else active))
        return change

    places = artwork.place(list(pieces.values()), frame, action.target, action.follow)
    own_actions: dict[Any, Action] = dict(zip(pieces, places, strict=True))
    own_actions.update({mask: own for layer, own in own_actions.items() if (mask := layer.get_mask())})
    keeps_selection = options.action != REMOVE and not Gimp.Selection.is_empty(image)
    if is_whole and keeps_selection:
        drawables.append(image.get_selection())
    rendering = part(progress, prepared, 0.97)
    for index, drawable in enumerate(drawables):
        own, share = own_actions.get(drawable, action), nth(rendering, index, len(drawables))
        if edit := editable_change(drawable, own, share):
            change.edits[drawable] = edit
            continue
        change.contents.append(_rendered(drawable, own, share))
        if is_link(drawable):
            change.warnings.append(f'"{drawable.get_name()}" no longer follows the file that it links to.')
    if is_whole:
        change.canvas, change.resolution = action.target, options.resolution
        change.overlays = Overlays.of(image).following(action, part(progress, 0.97, 1))
    elif keeps_selection:
        change.contents.append(_as_it_is(image.get_selection(), image.get_selection()))
    return change


@contextmanager
def _unlocked(image: Any) -> Iterator[None]:
    layers = list(all_layers(image.get_layers()))
    masks = [mask for layer in layers if (mask := layer.get_mask())]
    items = [*layers, *masks, *image.get_channels(), *image.get_paths()]
    locks = [(item, kind) for item in items for kind in ("content", "position")]
    locks = [(item, kind) for item, kind in locks if getattr(item, f"get_lock_{kind}")()]
    try:
        for item, kind in locks:
            must(getattr(item, f"set_lock_{kind}")(False))
        yield
    finally:
        for item, kind in locks:
            getattr(item, f"set_lock_{kind}")(True)


def _put(content: _Content, progress: Progress) -> None:
    drawable, area = content.drawable, content.pixels.area
    if not drawable.is_layer():
        fill_channel(drawable, content.pixels, content.encoding, progress)
        return
    # Scaling hands the old pixels to the undo step. Resizing does not if the size stays, and in GIMP 3.0.4
    # not for a layer that was made by duplicating either.
    with without_interpolation():
        must(drawable.scale(2 if bounds_of(drawable).size == (1, 1) else 1, 1, True))
    if drawable.has_alpha() != (content.pixels.format.layout in ("rgba", "gray-alpha")):
        must(drawable.flatten() if drawable.has_alpha() else drawable.add_alpha())
    # A text layer has a `resize` of its own, which sets its text box.
    must(Gimp.Layer.resize(drawable, *area.size, 0, 0))
    must(drawable.set_offsets(area.x, area.y))
    fill_fresh(drawable, content.pixels, content.encoding, progress)


def _set_canvas(image: Any, canvas: Rect) -> None:
    """Also drops the selection, which would limit writing masks. Every channel must be written anew."""
    must(Gimp.Selection.none(image))
    if canvas != canvas_of(image):
        # As with layers, resizing may lose a channel's old pixels; flipping hands them to the undo step.
        for channel in image.get_channels():
            must(channel.transform_flip_simple(Gimp.OrientationType.VERTICAL, True, 0))
        must(image.resize(*canvas.size, 0, 0))


class _Backup:
    """What a commit needs to take itself back."""

    def __init__(self, image: Any, copy: Any) -> None:
        self._image, self._copy, self._twin = image, copy, twins(image, copy)
        self._overlays, self._selected = Overlays.of(image), image.get_selected_layers()
        self.started: list[Any] = []
        self.added: list[Any] = []

    def restore(self, change: Change) -> None:
        image, selection = self._image, self._image.get_selection()
        for layer in self.added:
            must(image.remove_layer(layer))
        if self.added:
            image.set_selected_layers(self._selected)
        if not change.in_place:
            return
        # Of the layers, only those that were started on have changed. Any mask may have been cut.
        drawables = [each for each in self.started if each.is_layer()]
        drawables += [each for each in self._twin if not each.is_layer() and each != selection]
        if not Gimp.Selection.is_empty(self._copy):
            drawables.append(selection)
        _set_canvas(image, canvas_of(self._copy))
        for drawable in drawables:
            _put(_as_it_is(drawable, self._twin[drawable]), unwatched)
        self._overlays.put(image)


def _written_last(image: Any) -> set[Any]:
    """A plug-in cannot turn pixels back into text, so such layers wait until a cancel is no longer taken.

    So do the masks whose bounds follow them, and then the selection, which must come after every mask.
    """
    texts = {layer for layer in all_layers(image.get_layers()) if is_live(layer)}
    owners = (each for each in all_layers(image.get_layers()) if texts.intersection(all_layers([each])))
    masks = {mask for owner in owners if (mask := owner.get_mask())} if texts else set()
    return texts | masks | ({image.get_selection()} if masks else set())


def _write(change: Change, backup: _Backup, progress: Progress) -> None:
    image, last = change.image, _written_last(change.image)
    first = [content for content in change.contents if content.drawable not in last]
    count = len(first) + len(change.new_layers)

    def put(content: _Content, share: Progress) -> None:
        backup.started.append(content.drawable)
        _put(content, share)

    if change.in_place:
        _set_canvas(image, change.canvas)
    for index, content in enumerate(first):
        put(content, nth(progress, index, count))
    if change.overlays:
        change.overlays.put(image)
    for index, new in enumerate(change.new_layers, len(first)):
        layer = add_layer(image, new.name, new.pixels.area, new.above)
        backup.added.append(layer)
        fill_fresh(layer, new.pixels, new.encoding, nth(progress, index, count))
    progress(1)
    for edit in change.edits.values():
        edit()
    for content in change.contents:
        if content.drawable in last:
            put(content, unwatched)
    if change.resolution and resolution_of(image) != (change.resolution, change.resolution):
        must(image.set_resolution(change.resolution, change.resolution))
    for layer in change.to_hide:
        # A lock on its visibility is the user's wish, and no failure.
        layer.set_visible(False)


@contextmanager
def _one_undo_step(image: Any) -> Iterator[None]:
    was_clean, failed = not image.is_dirty(), True
    must(image.undo_group_start())
    try:
        yield
        failed = False
    finally:
        image.undo_group_end()
        if failed and was_clean:
            image.clean_all()
        Gimp.displays_flush()


def commit(change: Change, progress: Progress) -> None:
    image = change.image
    if not image.is_valid() or image.get_floating_sel() or _outline(image) != change.outline:
        raise RefusedError("The image was changed while Seamlight worked on it. Try again.")
    progress(0)
    with scratch_copy(image) as copy, _one_undo_step(image), _unlocked(image):
        backup = _Backup(image, copy)
        try:
            _write(change, backup, progress)
        except Exception:
            backup.restore(change)
            raise
