"""Reads a GIMP image, and changes all of its drawables in one undo step."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import Any

from gi.repository import Gegl, Gimp

from .actions import Action, Pixels, Progress, Rect, RefusedError, over_half, part
from .sizing import Size

_MASK = ("Y float", "gray", "f32", "linear")
_LARGEST_SIDE = 524288

# Babl's name of an encoding, and our layout, sample and transfer.
Encoding = tuple[str, str, str, str]


def size_of(item: Any) -> Size:
    return item.get_width(), item.get_height()


def all_layers(layers: list[Any]) -> Iterator[Any]:
    """Each group comes after its content, whose bounds it follows."""
    for layer in layers:
        yield from all_layers(layer.get_children() if layer.is_group() else [])
        yield layer


def _encoding(image: Any, has_alpha: bool, as_guide: bool = False) -> Encoding:
    """Stored sRGB goes as it is. GIMP turns all else into linear floats, so no profile is guessed at."""
    is_gray = image.get_base_type() == Gimp.ImageBaseType.GRAY
    layout = ("gray-alpha" if has_alpha else "gray") if is_gray else ("rgba" if has_alpha else "rgb")
    stored = {Gimp.Precision.U8_NON_LINEAR: "u8", Gimp.Precision.U16_NON_LINEAR: "u16"}
    sample = "f32" if image.get_color_profile() else stored.get(image.get_precision(), "f32")
    is_linear = sample == "f32" and not as_guide
    name = (
        "".join(letter + ("" if is_linear else "'") for letter in ("Y" if is_gray else "RGB"))
        + "A" * has_alpha
    )
    return f"{name} {sample.replace('f32', 'float')}", layout, sample, "linear" if is_linear else "srgb"


def _read(drawable: Any, area: Rect, encoding: Encoding) -> Pixels:
    """What the drawable does not cover is zero. GEGL would make it opaque, if the drawable has no alpha."""
    _, left, top = drawable.get_offsets()
    wanted, there = Gegl.Rectangle.new(area[0] - left, area[1] - top, *area[2:]), Gegl.Rectangle()
    there.intersect(wanted, Gegl.Rectangle.new(0, 0, *size_of(drawable)))
    data = (
        b"" if there.is_empty() else drawable.get_buffer().get(there, 1.0, encoding[0], Gegl.AbyssPolicy.NONE)
    )
    pixels = Pixels(data, area[2:], *encoding[1:])
    if there.equal(wanted):
        return pixels
    canvas, length = bytearray(area[2] * area[3] * pixels.pixel_bytes), there.width * pixels.pixel_bytes
    for row in range(there.height if data else 0):
        start = ((there.y - wanted.y + row) * area[2] + there.x - wanted.x) * pixels.pixel_bytes
        canvas[start : start + length] = data[row * length : (row + 1) * length]
    return replace(pixels, data=bytes(canvas))


def _write(drawable: Any, pixels: Pixels, encoding: Encoding) -> None:
    shadow = drawable.get_shadow_buffer()
    shadow.set(Gegl.Rectangle.new(0, 0, *pixels.size), encoding[0], pixels.data)
    shadow.flush()
    drawable.merge_shadow(True)
    drawable.update(0, 0, *pixels.size)


def pixel_bytes(image: Any) -> int:
    layer = next(all_layers(image.get_layers()), None)
    return int(layer.get_bpp()) if layer else 3


def visible(image: Any, for_display: bool = False) -> Pixels:
    """The layers as they show, without the tint of any channel."""
    copy = image.duplicate()
    try:
        for channel in copy.get_channels():
            channel.set_visible(False)
        encoding = (
            ("R'G'B'A u8", "rgba", "u8", "srgb") if for_display else _encoding(image, True, as_guide=True)
        )
        layer = Gimp.Layer.new_from_visible(copy, copy, None)
        copy.insert_layer(layer, None, 0)
        return _read(layer, (0, 0, *size_of(image)), encoding)
    finally:
        copy.delete()


def marked(image: Any, *drawables: Any) -> bytes | None:
    """1 where a channel is over half, or a layer is opaque or, if it is so all over, bright."""
    canvas, planes = (0, 0, *size_of(image)), []
    for drawable in filter(None, drawables):
        if not drawable.is_layer():
            planes.append(_read(drawable, canvas, ("Y u8", "gray", "u8", "linear")).data)
            continue
        data = _read(drawable, canvas, ("R'G'B'A u8", "rgba", "u8", "srgb")).data
        planes += [data[3::4]] if 0 in over_half(data[3::4]) else [data[0::4], data[1::4], data[2::4]]
    return over_half(*planes) if planes else None


@dataclass
class _Change:
    drawable: Any
    area: Rect
    pixels: Pixels
    encoding: Encoding


def _changes(image: Any, action: Action, drawables: list[Any], progress: Progress) -> Iterator[_Change]:
    for index, drawable in enumerate(drawables):
        _, left, top = drawable.get_offsets()
        bounds = (left, top, *size_of(drawable))
        source, target = action.areas(bounds)
        is_covered = all(
            bounds[at] <= source[at] and source[at] + source[at + 2] <= bounds[at] + bounds[at + 2]
            for at in (0, 1)
        )
        encoding = _encoding(image, drawable.has_alpha() or not is_covered) if drawable.is_layer() else _MASK
        share = part(progress, index / len(drawables), (index + 1) / len(drawables))
        yield _Change(
            drawable,
            target,
            action.apply(_read(drawable, source, encoding), target[2:], share, encoding is _MASK),
            encoding,
        )


@contextmanager
def _unlocked(items: list[Any]) -> Iterator[None]:
    """Changing the size of the whole image passes locks, as GIMP's own scaling does."""
    kinds = ("content", "position", "alpha")
    locks = [
        (item, kind)
        for item in items
        for kind in kinds[: 3 if item.is_layer() else 2]
        if getattr(item, f"get_lock_{kind}")()
    ]
    for item, kind in locks:
        getattr(item, f"set_lock_{kind}")(False)
    try:
        yield
    finally:
        for item, kind in locks:
            getattr(item, f"set_lock_{kind}")(True)


def check(image: Any, size: Size) -> None:
    if max(size) > _LARGEST_SIDE:
        raise RefusedError(
            f"The result would be {size[0]}x{size[1]}, and GIMP allows {_LARGEST_SIDE} pixels a side."
        )
    if image.get_floating_sel():
        raise RefusedError("Anchor the floating selection first.")


def apply(image: Any, action: Action, progress: Progress, keep_selection: bool) -> None:
    """All results are made before the first is written, so that an error or a cancel changes nothing."""
    layers, selection = list(all_layers(image.get_layers())), image.get_selection()
    drawables = [layer for layer in layers if not layer.is_group()]
    drawables += [layer.get_mask() for layer in layers if layer.get_mask()] + image.get_channels()
    keeps = keep_selection and not Gimp.Selection.is_empty(image)
    changes = list(_changes(image, action, drawables + [selection] * keeps, progress))
    image.undo_group_start()
    try:
        with _unlocked(layers + [drawable for drawable in drawables if not drawable.is_layer()]):
            Gimp.Selection.none(image)
            image.resize(*action.size, 0, 0)
            for change in changes[: len(drawables)]:
                _commit(change)
            if keeps:
                _select(image, changes[-1].pixels)
    finally:
        image.undo_group_end()
    Gimp.displays_flush()


def _commit(change: _Change) -> None:
    drawable = change.drawable
    if drawable.is_layer():
        if change.pixels.layout in ("rgba", "gray-alpha"):
            drawable.add_alpha()
        drawable.resize(*change.area[2:], 0, 0)
        drawable.set_offsets(*change.area[:2])
    _write(drawable, change.pixels, change.encoding)


def _select(image: Any, pixels: Pixels) -> None:
    selected = image.get_selected_drawables()
    channel = Gimp.Channel.new(image, "selection", *pixels.size, 0, Gegl.Color.new("black"))
    image.insert_channel(channel, None, 0)
    _write(channel, pixels, _MASK)
    image.select_item(Gimp.ChannelOps.REPLACE, channel)
    image.remove_channel(channel)
    if selected and selected[0].is_layer():
        image.set_selected_layers(selected)
