"""What the preview shows: 8-bit sRGB layers with alpha, which the toolkit draws over one another."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from . import models
from .options import Options
from .pixels import LEVELS, SCREEN, Format, Pixels, Progress, Rect, context_for
from .sizing import Size

PROTECTED, REMOVED, SUBJECTS = (0, 220, 60), (255, 30, 30), (255, 210, 0)
_SHADE, _OUTLINE = (0, 0, 0, 160), (255, 255, 255, 255)
_TINT_OPACITY = 0.5


def scaled(size: Size, factor: float) -> Rect:
    return Rect(0, 0, max(1, round(size[0] * factor)), max(1, round(size[1] * factor)))


def fitted(size: Size, box: Size) -> Rect:
    return scaled(size, min(box[0] / size[0], box[1] / size[1]))


def for_screen(pixels: Pixels) -> Pixels:
    if pixels.format.layout != "cmyka":
        return pixels.converted(SCREEN)
    # Without the profile, inks are taken to be ideal.
    inks, shown = pixels.converted(Format("cmyka", "u8", "linear")).data, Pixels.blank(pixels.area, SCREEN)
    for channel in range(3):
        pairs = zip(inks[channel::5], inks[3::5])
        shown.data[channel::4] = bytes((255 - ink) * (255 - black) // 255 for ink, black in pairs)
    shown.data[3::4] = inks[4::5]
    return shown


def _filled(area: Rect, color: Sequence[int]) -> Pixels:
    return Pixels(bytearray(color) * (area.width * area.height), area, SCREEN)


def faded(shown: Pixels, opacity: float) -> Pixels:
    data = bytearray(shown.data)
    data[3::4] = data[3::4].translate(bytes(round(level * opacity) for level in range(256)))
    return replace(shown, data=data)


def tint(levels: Pixels, color: Sequence[int]) -> Pixels:
    tinted = _filled(levels.area, (*color, 0))
    tinted.data[3::4] = levels.data
    return faded(tinted, _TINT_OPACITY)


def crop_frame(crop: Rect, whole: Rect) -> list[Pixels]:
    """A shade over what is cropped off, and a line around the rest."""
    if crop.covers(whole):
        return []
    inside = Rect(crop.x + 1, crop.y + 1, crop.width - 2, crop.height - 2)
    shades = [_filled(area, _SHADE) for area in whole.without(crop)]
    return shades + [_filled(area, _OUTLINE) for area in crop.without(inside)]


def subjects_of(picture: Pixels, options: Options, progress: Progress) -> Pixels:
    """As levels: the subject model's mask or else what stands out, and the faces as boxes."""
    levels, in_use = Pixels.blank(picture.area, LEVELS), options.models_in_use
    context = context_for(picture.format, progress)
    if "subject" in in_use:
        model = models.load("subject", in_use["subject"])
        context.call("subject_mask", model, picture.describe(), levels.describe())
    else:
        context.call("importance_map", picture.describe(), levels.describe())
    if "face" in in_use:
        for face in context.find_faces(models.load("face", in_use["face"]), picture.describe()):
            box = Rect(*map(round, (face.x, face.y, face.width, face.height))).overlap(levels.area)
            if box:
                levels.paste(Pixels(bytearray(b"\xff") * (box.width * box.height), box, LEVELS))
    return levels
