"""Runs inside Krita: each action against the program's pixels."""

import os
import struct
import traceback
from pathlib import Path

from krita import Krita, Selection
from seamlight_krita import extension
from seamlight_krita._native import Error

FOLDER = Path(os.environ["SEAMLIGHT_TEST_FOLDER"])


def load(name, selected=False):
    document = Krita.instance().openDocument(str(FOLDER / f"{name}.png"))
    if selected:
        selection = Selection()
        selection.select(8, 4, 16, 24, 255)
        document.setSelection(selection)
    document.waitForDone()
    return document


def pixels(document, node=None):
    return bytes((node or document).pixelData(0, 0, document.width(), document.height()))


def result_of(document, make_job, *arguments, progress=lambda done: None):
    return extension.run(document, make_job(document, *arguments), progress)[0]


def each_action_gives_the_programs_pixels():
    for expected, make_job, arguments in [
        ("downscaled", extension.image_size, ((48, 32), "c3c", 1.5, True)),
        ("enlarged", extension.image_size, ((150, 70), "bicubic", 0, False)),
        *(
            (method, extension.content_aware_scale, ((60, 64), method, True))
            for method in ("auto", "carve", "warp", "crop")
        ),
        ("erased", extension.remove_selection, ()),
    ]:
        ours, theirs = pixels(result_of(load("in", True), make_job, *arguments)), pixels(load(expected))
        # Krita's layers always have alpha, whose division may round the other way.
        assert max(abs(a - b) for a, b in zip(ours, theirs, strict=True)) <= (
            expected in ("downscaled", "enlarged", "warp", "auto")
        ), expected


def layers_and_masks_change_together():
    document = load("in", True)
    base = document.rootNode().childNodes()[0]
    group, copy, mask = (
        document.createGroupLayer("group"),
        base.duplicate(),
        document.createSelectionMask("mask"),
    )
    for parent, child in ((document.rootNode(), group), (group, copy), (copy, mask)):
        parent.addChildNode(child, None)
    levels = Selection()
    levels.setPixelData(pixels(document, base)[1::4], 0, 0, 96, 64)
    mask.setSelection(levels)
    group.setVisible(False)
    document.refreshProjection()
    result = result_of(document, extension.content_aware_scale, (60, 64), "carve", True)
    copy = result.nodeByName("group").childNodes()[0]
    assert (
        pixels(result, copy) == pixels(load("carve"))
        and pixels(result, copy.childNodes()[0]) == pixels(result, copy)[1::4]
    )


def linear_profiles_and_channel_orders_are_minded():
    for model, depth, profile, code, white, half in [
        ("RGBA", "U16", "sRGB-elle-V2-g10.icc", "H", 65535, 32768),
        ("RGBA", "U16", "sRGB-elle-V2-srgbtrc.icc", "H", 65535, 48192),
        ("RGBA", "F32", "sRGB-elle-V2-g10.icc", "f", 1, 0.5),
        ("GRAYA", "U8", "Gray-D50-elle-V2-srgbtrc.icc", "B", 255, 188),
    ]:
        document = Krita.instance().createDocument(2, 1, "lines", model, depth, profile, 72)
        layer, colors = document.rootNode().childNodes()[0], 3 if model == "RGBA" else 1
        values = [white, *[0] * (colors - 1), white, *[0] * colors, white]
        layer.setPixelData(struct.pack(f"{len(values)}{code}", *values), 0, 0, 2, 1)
        result = result_of(document, extension.image_size, (1, 1), "c3c", 0, False)
        mean = struct.unpack(f"{colors + 1}{code}", pixels(result, result.rootNode().childNodes()[0]))
        assert abs(mean[0] - half) <= white / 60000 and mean[1:] == (*[0] * (colors - 1), white), (
            profile,
            mean,
        )


def an_error_or_a_cancel_leaves_the_document_untouched():
    document = load("in")
    for expected, make_job, arguments, progress in [
        (Error, extension.remove_selection, (), print),
        (ZeroDivisionError, extension.image_size, ((48, 32), "c3c", 0, False), lambda done: 1 / 0),
    ]:
        try:
            result_of(document, make_job, *arguments, progress=progress)
        except expected:
            assert pixels(document) == pixels(load("in"))
        else:
            raise AssertionError(f"no {expected}")


CHECKS = [
    each_action_gives_the_programs_pixels,
    layers_and_masks_change_together,
    linear_profiles_and_channel_orders_are_minded,
    an_error_or_a_cancel_leaves_the_document_untouched,
]


def main(*_):
    Krita.instance().setBatchmode(True)
    try:
        for check in CHECKS:
            check()
        verdict = f"{len(CHECKS)} passed, 0 failed"
    except Exception:
        verdict = traceback.format_exc()
    (FOLDER / "verdict").write_text(verdict + "\n")
    # Krita's runner may hang or crash on its way out with documents open.
    os._exit(0)
