"""Each action against the program's pixels, and on the documents that people have."""

import struct
from dataclasses import replace

from checking import (
    BLOCK,
    FOLDER,
    HEIGHT,
    WIDTH,
    Stop,
    assert_same_tone,
    assert_steady,
    box_of,
    check,
    difference,
    raised,
    retouched_layers,
    stopping_at,
)
from krita import Krita, Selection
from seamlight_krita import extension
from seamlight_krita.drawing import for_screen
from seamlight_krita.options import CONTENT_AWARE, IMAGE_SIZE, REMOVE, Options
from seamlight_krita.pixels import RefusedError
from seamlight_krita.subject import Subject

from .documents import (
    act,
    add,
    assert_matches,
    assert_same,
    base_of,
    bounds,
    carve,
    create,
    fingerprint,
    load,
    painted,
    pixels,
    redraw,
    select,
    show,
    size,
    untidy,
    wait_until,
    with_moving_mask,
    with_shape,
)

JOBS = [
    Options(IMAGE_SIZE, (48, 32), "c3c"),
    Options(CONTENT_AWARE, (60, 64)),
    Options(CONTENT_AWARE, (120, 70), "carve"),
    Options(REMOVE),
]


def share_alike(ours, theirs):
    """Of the pixels, within two levels."""
    assert len(ours) == len(theirs)
    starts = range(0, len(ours), 4)
    return sum(difference(ours[at : at + 4], theirs[at : at + 4]) <= 2 for at in starts) / len(starts)


@check
def each_action_gives_the_programs_pixels_in_the_open_document():
    for expected, job in [
        ("downscaled", Options(IMAGE_SIZE, (48, 32), "c3c", sharpness=1.5, level_contrast=True)),
        ("enlarged", Options(IMAGE_SIZE, (150, 70), "bicubic")),
        ("doubled", Options(IMAGE_SIZE, (192, 128), "c3c")),
        *((each, Options(CONTENT_AWARE, (60, 64), each)) for each in ("auto", "carve", "warp", "crop")),
        ("erased", Options(REMOVE)),
    ]:
        document = load(selected=True)
        assert act(document, job) == ""
        # Krita's layers always have alpha, whose division may round the other way.
        assert_matches(document, expected, expected not in ("carve", "crop", "erased"))
        assert pixels(document) == pixels(document, base_of(document))
        assert bounds(base_of(document)) == (0, 0, *size(document))
        assert (document.selection() is None) == (job.action == REMOVE)


@check
def the_calls_of_the_first_release_make_a_new_document():
    source = load(selected=True)
    before = fingerprint(source)
    for expected, job in [
        ("enlarged", extension.image_size(source, (150, 70), "bicubic", 0, False)),
        ("carve", extension.content_aware_scale(source, (60, 64), "carve", True)),
        ("erased", extension.remove_selection(source)),
    ]:
        result, _ = extension.run(source, job, lambda done: None)
        assert_matches(result, expected, expected == "enlarged")
        assert result.fileName() == ""
    assert_same(source, before)


@check
def the_amount_the_advanced_options_and_faces_give_the_programs_pixels():
    assert_matches(carve(load(), (70, 50), energy="sobel", rigidity=3, order="height-first"), "advanced")
    assert_matches(carve(load(), amount=50), "half-amount", 1)
    people = load("people")
    carve(people, (200, people.height()), "warp", protect_people=True, face_model=str(FOLDER / "faces.onnx"))
    assert_matches(people, "people-spared", 1)
    people = load("people")
    carve(people, (200, people.height()), "auto", subject_model=str(FOLDER / "subjects.onnx"))
    assert_matches(people, "subject-spared", 1)


@check
def layers_and_masks_change_together():
    document = load(selected=True)
    group = add(document, document.createGroupLayer("group"))
    copy = add(document, base_of(document).duplicate(), group)
    green = pixels(document, copy)[1::4]
    levels = Selection()
    levels.setPixelData(green, 0, 0, WIDTH, HEIGHT)
    add(document, document.createSelectionMask("local"), copy).setSelection(levels)
    add(
        document,
        document.createFilterMask("mask", Krita.instance().filter("invert"), levels.duplicate()),
        group,
    )
    group.setVisible(False)
    redraw(document)
    copy = carve(document).nodeByName("group").childNodes()[0]
    assert_matches(document, "carve", node=copy)
    for name in ("local", "mask"):
        assert pixels(document, document.nodeByName(name)) == pixels(document, copy)[1::4], name
    assert pixels(document, document.selection()).count(255) == 16 * 24


def with_plain_join(document, job):
    """A removal evens out the tone at its join in each layer alone, but never on protected pixels."""
    if job.action != REMOVE:
        return job
    mask = painted(document, "mask", (0, 0, WIDTH, HEIGHT), (0, 255, 0, 255))
    mask.setPixelData(bytes(4 * BLOCK[2] * HEIGHT), BLOCK[0], 0, BLOCK[2], HEIGHT)
    mask.setVisible(False)
    redraw(document)
    return replace(job, protect_mask=mask, direction="width", keep_size=False)


@check
def every_action_takes_an_untidy_document():
    for job in JOBS:
        document, flat = untidy(), load(selected=True)
        job, flat_job = with_plain_join(document, job), with_plain_join(flat, job)
        before = fingerprint(document)
        base_of(flat).setPixelData(before["shown"], 0, 0, WIDTH, HEIGHT)
        redraw(flat)
        assert act(document, job) == act(flat, flat_job) == ""
        after = fingerprint(document)
        assert after["order"] == [
            each for each in before["order"] if job.action != REMOVE or each[1] != "selectionmask"
        ]
        assert all(after[key][0] == before[key][0] for key in after if key.startswith("node"))
        # The layers together look as the flattened picture does. Where they are resampled their edges differ,
        # as Krita blends them on stored values and a filter's lobes see each layer alone.
        alike = share_alike(after["shown"], pixels(flat))
        assert alike > (0.99 if job.action == REMOVE or job.method == "carve" else 0.7), (job, alike)


@check
def shapes_and_guides_follow_what_they_lie_on():
    for job in JOBS[:3]:
        document = show(load())
        select(document, (10, 0, 12, HEIGHT))
        with_shape(document, "vector")
        painted(document, "marker", (10, 6, 12, 20), (0, 0, 0, 255)).setVisible(False)
        document.setVerticalGuides([22])
        redraw(document)
        wait_until(lambda document=document: pixels(document, area=(15, 15, 1, 1)) == b"\0\0\xff\xff")
        act(document, job)
        expected = box_of(pixels(document, document.nodeByName("marker"))[3::4], document.width())
        vector = document.nodeByName("vector")
        assert vector.type() == "vectorlayer" and len(vector.shapes()) == 1

        def is_red_there(document=document, expected=expected):
            red = [255 * (pixel == (0, 0, 255, 255)) for pixel in struct.iter_unpack("4B", pixels(document))]
            return any(red) and difference(box_of(red, document.width()), expected) <= 2

        wait_until(is_red_there)
        assert abs(document.verticalGuides()[0] - expected[0] - expected[2]) <= 1


@check
def a_retouched_document_is_leveled_as_its_flattened_copy_is():
    document, flat, plain = load(), load(), load()
    picture, *effects = retouched_layers()
    base_of(document).setPixelData(picture, 0, 0, WIDTH, HEIGHT)
    for data, mode in zip(effects, ("overlay", "soft_light")):
        layer = add(document, document.createNode(mode, "paintlayer"))
        layer.setPixelData(data, 0, 0, WIDTH, HEIGHT)
        layer.setBlendingMode(mode)
    redraw(document)
    for copy in (flat, plain):
        base_of(copy).setPixelData(pixels(document), 0, 0, WIDTH, HEIGHT)
    for each in (document, flat, plain):
        redraw(each)
        act(each, Options(IMAGE_SIZE, (24, 16), "c3c", level_contrast=each is not plain))
    assert_same_tone(pixels(document), pixels(flat), pixels(plain))
    assert pixels(document, document.nodeByName("soft_light"))[-2] == 128


@check
def shapes_and_logos_keep_their_shape_and_stay_on_the_canvas():
    for method in ("warp", "crop"):
        document = show(load())
        with_shape(document, "vector")
        painted(document, "logo", (84, 50, 10, 10), (0, 255, 0, 255))
        carve(document, (30, 64), method, keep_shapes=True)
        x, y, width, height = bounds(document.nodeByName("logo"))
        assert (width, height) == (10, 10) and 0 <= x <= 20 and 0 <= y <= 54, (method, x, y, width, height)
        (shape,) = document.nodeByName("vector").shapes()
        x, y, width, height = (at * document.xRes() / 72 for at in shape.boundingBox().getRect())
        assert difference((width, height), (12, 20)) < 0.01 and 0 <= x <= 18, (method, x, width, height)


@check
def a_new_resolution_moves_no_shape_and_no_guide():
    document = show(load())
    with_shape(document, "vector")
    document.setVerticalGuides([48])
    act(document, Options(IMAGE_SIZE, (48, 32), "c3c", resolution=300))
    (shape,) = document.nodeByName("vector").shapes()
    found = [at * 300 / 72 for at in shape.boundingBox().getRect()]
    found += [*document.verticalGuides(), document.xRes(), document.yRes()]
    assert difference(found, (5, 3, 6, 10, 24, 300, 300)) < 0.01, found


@check
def float_inks_look_as_others_do():
    shown = []
    for depth in ("U16", "F32"):
        document = load()
        assert document.setColorSpace("CMYKA", depth, create(1, 1, "CMYKA", depth, "").colorProfile())
        redraw(document)
        shown.append(for_screen(Subject(document).picture(Options(CONTENT_AWARE))[0]).data)
    assert max(struct.unpack(f"{5 * WIDTH * HEIGHT}f", pixels(document))) > 50
    assert share_alike(*shown) > 0.9, share_alike(*shown)
    assert size(carve(document, seam_map=True)) == (60, 64)


@check
def layers_that_cannot_follow_are_rendered_and_named():
    document = show(with_moving_mask())
    select(document, BLOCK)
    source = painted(document, "source", (50, 40, 12, 12), (0, 200, 0, 255))
    clone = add(document, document.createCloneLayer("clone", source))
    clone.move(20, -30)
    clone.setBlendingMode("multiply")
    add(document, document.createCloneLayer("clone of clone", clone)).move(-30, 0)
    add(document, document.createFileLayer("file", str(FOLDER / "downscaled.png"), "None")).setOpacity(90)
    add(document, document.createFileLayer("hidden file", str(FOLDER / "in.png"), "None")).setVisible(False)
    redraw(document)
    flat = load(selected=True)
    base_of(flat).setPixelData(pixels(document), 0, 0, WIDTH, HEIGHT)
    redraw(flat)
    assert act(document, Options(CONTENT_AWARE, (60, 64), "carve")).splitlines() == [
        "Rendered to a new paint layer, with the original kept hidden: moved, file.",
        "Clones that became paint layers: clone, clone of clone.",
        "Hidden, and left unchanged: hidden file.",
    ]
    assert pixels(document) == pixels(carve(flat))
    kinds = [(node.name(), node.type(), node.visible()) for node in document.topLevelNodes()]
    assert ("file", "filelayer", False) in kinds and [name for name, *_ in kinds].count("clone of clone") == 1


@check
def a_mask_is_no_part_of_the_picture_however_it_was_painted():
    for color in ((0, 255, 0, 255), (0, 0, 0, 102)):
        document = load()
        mask = painted(document, "mask", (0, 0, 16, 24), color)
        mask.move(8, 4)
        select(document, (0, 0, WIDTH, HEIGHT))
        redraw(document)
        assert_matches(carve(document, protect_mask=mask), "carve")
        assert document.nodeByName("mask").visible() and bounds(document.nodeByName("mask"))[2:] == (16, 24)
    document = load()
    carve(document, (80, 64), remove_mask=painted(document, "mask", BLOCK, (0, 0, 255, 102)))
    assert document.nodeByName("mask").bounds().isEmpty()


@check
def the_active_layer_can_change_alone_or_go_to_a_new_layer():
    for output in ("in-place", "new-layer"):
        document = load()
        document.resizeImage(-10, -20, 130, 100)
        select(document, (18, 24, 16, 24))
        painted(document, "other", (50, 0, 9, 100), (255, 0, 255, 255))
        before = fingerprint(document)
        carve(document, active=base_of(document), layers="active", output=output)
        result = document.topLevelNodes()[output == "new-layer"]
        assert_matches(document, "carve", node=result, at=(10, 20))
        assert bounds(result) == (10, 20, 60, 64)
        assert all(fingerprint(document)[key] == before[key] for key in ("size", "selection", "node other"))
    document = carve(load(selected=True), output="new-layer", seam_map=True)
    result, seams = [node for node in document.topLevelNodes() if node.type() == "paintlayer"][1:]
    assert_matches(document, "carve", node=result)
    assert_matches(document, "in")
    assert pixels(document, seams)[3::4].count(255) == 36 * 64
    assert set(pixels(document, seams, BLOCK)) == {0}


@check
def depths_profiles_and_channel_orders_are_minded():
    for model, depth, profile, code, white, half in [
        ("RGBA", "U16", "sRGB-elle-V2-g10.icc", "H", 65535, 32768),
        ("RGBA", "U16", "sRGB-elle-V2-srgbtrc.icc", "H", 65535, 48192),
        ("RGBA", "U16", "ClayRGB-elle-V2-g22.icc", "H", 65535, 47818),
        ("GRAYA", "U16", "Gray-D50-elle-V2-rec709.icc", "H", 65535, 46236),
        ("RGBA", "F16", "sRGB-elle-V2-g10.icc", "e", 4, 2),
        ("RGBA", "F32", "sRGB-elle-V2-g10.icc", "f", 1, 0.5),
        ("GRAYA", "U8", "Gray-D50-elle-V2-srgbtrc.icc", "B", 255, 188),
        ("GRAYA", "F16", "Gray-D50-elle-V2-g10.icc", "e", 1, 0.5),
        ("CMYKA", "U16", "", "H", 65535, 32768),
    ]:
        document, colors = create(2, 1, model, depth, profile), len(model) - 1 if model != "GRAYA" else 1
        assert profile in document.colorProfile(), profile
        opaque = 1 if depth[0] == "F" else white
        values = [white, *[0] * (colors - 1), opaque, *[0] * colors, opaque]
        base_of(document).setPixelData(struct.pack(f"{len(values)}{code}", *values), 0, 0, 2, 1)
        act(document, Options(IMAGE_SIZE, (1, 1), "c3c"))
        mean = struct.unpack(f"{colors + 1}{code}", pixels(document, base_of(document)))
        assert abs(mean[0] - half) <= white / 6000, (profile, mean)
        assert mean[1:] == (*[0] * (colors - 1), opaque), (profile, mean)


@check
def half_floats_and_inks_are_carved():
    for space in (
        ("RGBA", "F16", "sRGB-elle-V2-g10.icc"),
        ("CMYKA", "U8", create(1, 1, "CMYKA", "U8", "").colorProfile()),
    ):
        document = load(selected=True)
        assert document.setColorSpace(*space)
        protected_row = pixels(document, base_of(document), (8, 4, 16, 1))
        carve(document, seam_map=True)
        left = pixels(document, document.selection(), (0, 4, 60, 1)).index(255)
        assert size(document) == (60, 64)
        assert pixels(document, base_of(document), (left, 4, 16, 1)) == protected_row
        assert not document.nodeByName("Seamlight seams (width)").bounds().isEmpty()


@check
def a_refusal_says_why_and_leaves_the_document_untouched():
    document = untidy()
    select(document, (0, 0, WIDTH, HEIGHT))
    before = fingerprint(document)
    for job, words in [
        (Options(REMOVE), "Select the area"),
        (Options(IMAGE_SIZE, (9_000_000, 1)), "1048576"),
        (Options(IMAGE_SIZE, (9, 9), layers="active"), '"base" is locked'),
    ]:
        assert words in raised(RefusedError, act, document, job, base_of(document))
    Krita.instance().writeSetting("", "undoStackLimit", "10")
    try:
        assert "Krita keeps 10" in raised(RefusedError, act, document, JOBS[0])
    finally:
        Krita.instance().writeSetting("", "undoStackLimit", "200")
    assert_same(document, before)
    document.nodeByName("masked").enableAnimation()
    assert '"masked" is animated' in raised(RefusedError, act, document, JOBS[0])


@check
def a_cancel_or_failure_at_any_time_leaves_the_document_untouched():
    document = untidy()
    before = fingerprint(document)
    document.setModified(False)
    for job in JOBS[::3]:
        for share, error in ((0.1, Stop), (0.7, MemoryError), (0.85, Stop), (0.95, MemoryError), (1, Stop)):
            raised(error, extension.run, document, job, stopping_at(share, error))
            assert_same(document, before)
            wait_until(lambda: not document.modified())


@check
def a_changed_document_is_saved_and_opened_again():
    document = untidy()
    raised(Stop, extension.run, document, JOBS[0], stopping_at(1))
    act(document, JOBS[1])
    document.setBatchmode(True)
    assert document.saveAs(str(FOLDER / "changed.kra"))
    opened = load("changed", kind="kra")
    redraw(opened)
    assert pixels(opened) == pixels(document)


@check
def ten_layers_report_progress_in_small_steps():
    document, shares = create(600, 400), [0]
    for number in range(10):
        painted(document, str(number), (50 * number, 0, 60, 400), (25 * number, 90, 200, 200))
    extension.run(document, Options(CONTENT_AWARE, (450, 400)), shares.append)
    # Each layer is read and written in four strips.
    assert_steady(shares, 10 * 4 * 2)
