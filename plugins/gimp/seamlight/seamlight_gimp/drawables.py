"""Finds, reads and writes the layers and channels of a GIMP image. Areas are in the image's coordinates."""

from __future__ import annotations

import struct
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache
from typing import Any

from gi.repository import Babl, Gegl, Gimp

from .pixels import LEVELS, SCREEN, Format, Pixels, Progress, Rect, RefusedError

_CURVE_POINTS = 4096


def must(result: Any) -> Any:
    """GIMP's calls report a failure only by what they return."""
    if not result:
        raise RefusedError(Gimp.get_pdb().get_last_error())
    return result


@contextmanager
def without_interpolation() -> Iterator[None]:
    """For the quickest of GIMP's own scaling."""
    Gimp.context_push()
    try:
        Gimp.context_set_interpolation(Gimp.InterpolationType.NONE)
        yield
    finally:
        Gimp.context_pop()


def canvas_of(image: Any) -> Rect:
    return Rect(0, 0, image.get_width(), image.get_height())


def resolution_of(image: Any) -> tuple[float, float]:
    _, across, down = image.get_resolution()
    return across, down


def lineage(layer: Any) -> Iterator[Any]:
    """The layer, and each group that it is in."""
    while layer:
        yield layer
        layer = layer.get_parent()


def blends_normally(layer: Any) -> bool:
    """The lowest layer of an image or a group has nothing to blend with, whatever its mode."""
    modes = Gimp.LayerMode
    normal = (modes.NORMAL, modes.NORMAL_LEGACY, modes.PASS_THROUGH, modes.DISSOLVE)

    def is_lowest(each: Any) -> bool:
        group = each.get_parent()
        if group is None:
            return bool(each == each.get_image().get_layers()[-1])
        return bool(group.get_mode() != modes.PASS_THROUGH and each == group.get_children()[-1])

    return all(each.get_mode() in normal or is_lowest(each) for each in lineage(layer))


def bounds_of(drawable: Any) -> Rect:
    _, x, y = drawable.get_offsets()
    return Rect(x, y, drawable.get_width(), drawable.get_height())


def all_layers(layers: list[Any]) -> Iterator[Any]:
    """From the top down. Each group comes after its content, whose bounds it follows."""
    for layer in layers:
        yield from all_layers(layer.get_children() if layer.is_group() else [])
        yield layer


def with_masks(layers: list[Any]) -> list[Any]:
    """The drawables in these layers that have pixels of their own. Masks come after every layer."""
    found = list(all_layers(layers))
    return [layer for layer in found if not layer.is_group()] + [
        mask for layer in found if (mask := layer.get_mask())
    ]


def twins(image: Any, copy: Any) -> dict[Any, Any]:
    """Each drawable's counterpart in a duplicate of its image."""

    def listed(each: Any) -> list[Any]:
        layers = list(all_layers(each.get_layers()))
        masks = [mask for layer in layers if (mask := layer.get_mask())]
        return [*layers, *masks, *each.get_channels(), each.get_selection()]

    return dict(zip(listed(image), listed(copy), strict=True))


@dataclass(frozen=True)
class Encoding:
    """One pixel format, by babl's name and by ours."""

    name: str
    format: Format


LEVELS_U8 = Encoding("Y u8", LEVELS)
SRGB_U8 = Encoding("R'G'B'A u8", SCREEN)


@cache
def _measured_curve(name: str) -> tuple[float, ...]:
    """The light of a ramp of greys in babl's 16-bit format of this name, which has no alpha."""
    channels = Babl.format_get_n_components(Babl.format(name))
    ramp = [round(65535 * at / (_CURVE_POINTS - 1)) for at in range(_CURVE_POINTS) for _ in range(channels)]
    line, buffer = Gegl.Rectangle.new(0, 0, _CURVE_POINTS, 1), Gegl.Buffer.new(name, 0, 0, _CURVE_POINTS, 1)
    buffer.set(line, name, struct.pack(f"{len(ramp)}H", *ramp))
    return struct.unpack(f"{_CURVE_POINTS}f", buffer.get(line, 1.0, "Y float", Gegl.AbyssPolicy.NONE))


def encoding_of(drawable: Any, with_alpha: bool) -> Encoding:
    """Integers go as they are stored, in the image's own colour space; all else goes as linear floats."""
    if not drawable.is_layer():
        layout = "gray-alpha" if with_alpha else "gray"
        return Encoding("YA float" if with_alpha else "Y float", Format(layout, "f32", "linear"))
    precision, is_gray = drawable.get_image().get_precision().value_nick, drawable.is_gray()
    layout = ("gray-alpha" if with_alpha else "gray") if is_gray else ("rgba" if with_alpha else "rgb")
    depth, _, curve = precision.partition("-")
    if depth not in ("u8", "u16"):
        depth, curve = "float", "linear"
    mark = {"linear": "", "non-linear": "'", "perceptual": "~"}[curve]
    colors = "".join(letter + mark for letter in ("Y" if is_gray else "RGB"))
    space = Babl.format_get_space(drawable.get_format())

    def in_space(encoding: str) -> str:
        return str(Babl.get_name(Babl.format_with_space(encoding, space)))

    name, sample = in_space(f"{colors}{'A' * with_alpha} {depth}"), depth.replace("float", "f32")
    if curve == "linear":
        return Encoding(name, Format(layout, sample, "linear"))
    return Encoding(name, Format.measured(layout, sample, _measured_curve(in_space(f"{colors} u16"))))


def _local(area: Rect, bounds: Rect) -> Any:
    return Gegl.Rectangle.new(*area.moved(-bounds.x, -bounds.y))


def read(drawable: Any, area: Rect, encoding: Encoding, progress: Progress) -> Pixels:
    """What the drawable does not cover is zero. GEGL would make it opaque, if the drawable has no alpha."""
    bounds, buffer = bounds_of(drawable), must(drawable.get_buffer())
    covered = bounds.overlap(area)
    if covered is None:
        return Pixels.blank(area, encoding.format)

    def read_strip(strip: Rect) -> Any:
        return buffer.get(_local(strip, bounds), 1.0, encoding.name, Gegl.AbyssPolicy.NONE)

    return Pixels.read(covered, encoding.format, read_strip, progress).within(area)


def _fill(buffer: Any, pixels: Pixels, encoding: Encoding, progress: Progress) -> None:
    def write_strip(strip: Rect, data: bytes) -> None:
        buffer.set(_local(strip, pixels.area), encoding.name, data)
        buffer.flush()

    pixels.write(write_strip, progress)


def fill_fresh(layer: Any, pixels: Pixels, encoding: Encoding, progress: Progress) -> None:
    """Writes a layer of the pixels' size whose present content needs no undo.

    Unlike a merge, this pays no heed to which colour channels are selected.
    """
    _fill(must(layer.get_buffer()), pixels, encoding, progress)
    must(layer.update(0, 0, *pixels.area.size))


def fill_channel(channel: Any, pixels: Pixels, encoding: Encoding, progress: Progress) -> None:
    """Writes all of a channel, a layer mask or the selection, undoably. Nothing may be selected."""
    bounds = bounds_of(channel)
    _fill(must(channel.get_shadow_buffer()), pixels.within(bounds), encoding, progress)
    must(channel.merge_shadow(True))
    must(channel.free_shadow())
    must(channel.update(0, 0, *bounds.size))


def add_layer(image: Any, name: str, area: Rect, above: Any = None) -> Any:
    """A transparent layer, at the top of the image or above another."""
    kind = {
        Gimp.ImageBaseType.RGB: Gimp.ImageType.RGBA_IMAGE,
        Gimp.ImageBaseType.GRAY: Gimp.ImageType.GRAYA_IMAGE,
        Gimp.ImageBaseType.INDEXED: Gimp.ImageType.INDEXEDA_IMAGE,
    }[image.get_base_type()]
    mode = above.get_mode() if above else Gimp.LayerMode.NORMAL
    if mode == Gimp.LayerMode.PASS_THROUGH:
        mode = Gimp.LayerMode.NORMAL
    layer = must(Gimp.Layer.new(image, name, *area.size, kind, 100, mode))
    must(layer.set_offsets(area.x, area.y))
    place = (above.get_parent(), image.get_item_position(above)) if above else (None, 0)
    must(image.insert_layer(layer, *place))
    return layer
