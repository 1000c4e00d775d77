"""Runs inside GIMP, under a window manager: the dialogs and Undo, worked by keyboard and mouse."""

import functools
import threading
import time
from contextlib import contextmanager, suppress
from unittest import mock

import gi
from checking import BLOCK, box_of, check, difference
from images import (
    RGBA,
    assert_matches,
    assert_same,
    base_of,
    call,
    call_through_gimp,
    fingerprint,
    load,
    new_layer,
    paint,
    read,
    select_block,
    size,
    untidy,
)
from user import PATIENCE, User, drag_the_crop, type_sizes, xdotool

gi.require_version("Gtk", "3.0")
from gi.repository import Gimp, GLib, Gtk  # noqa: E402
from seamlight_gimp import dialogs, procedures  # noqa: E402
from seamlight_gimp.pixels import CancelledError  # noqa: E402


class GimpUser(User):
    def __init__(self, dialog):
        self._dialog, self.form, self._responses = dialog, dialog._form, []
        dialog._window.connect("response", lambda _, response: self._responses.append(response))

    def handle_events(self):
        for _ in range(100):
            Gtk.main_iteration_do(False)

    def has_focus(self):
        return self._dialog._window.is_active()

    def is_open(self):
        return not self._responses

    def middle_of(self, name):
        widget = self._dialog._view.widget if name == "view" else self._dialog._controls[name].widget
        window = self._dialog._window
        x, y = widget.translate_coordinates(
            window, widget.get_allocated_width() // 2, widget.get_allocated_height() // 2
        )
        _, left, top = window.get_window().get_origin()
        return left + x, top + y

    def text_of(self, name):
        control = self._dialog._controls[name]
        return (control.inner or control.widget).get_text()


@contextmanager
def displayed(image):
    display = Gimp.Display.new(image)
    try:
        activate(f"[-]{image.get_id()}\\.[0-9] .* GIMP$")
        yield image
    finally:
        display.delete()


@functools.cache
def own_procedure(name):
    """The one that GIMP hands out lacks what only the dialog has."""
    procedure = Gimp.ImageProcedure.new(
        Gimp.get_plug_in(), f"own-{name}", Gimp.PDBProcType.PLUGIN, print, None
    )
    procedures._add_arguments(procedures._Arguments(procedure), name)
    return procedure


def at_dialog(name, image, work):
    """Runs the procedure in this process, and `work` with a user at its dialog. Returns what that returns."""
    run, outcome = dialogs._Dialog.run, []

    def start_work(dialog):
        user = GimpUser(dialog)
        try:
            user.wait_until(user.has_focus, "the dialog")
            outcome.append(work(user))
        except Exception as error:
            outcome.append(error)
            dialog._window.response(Gtk.ResponseType.CANCEL)

    def run_with_user(dialog):
        GLib.timeout_add(100, start_work, dialog)
        return run(dialog)

    with mock.patch.object(dialogs._Dialog, "run", run_with_user), suppress(CancelledError):
        config = own_procedure(name).create_config()
        assert (
            procedures.perform(name, Gimp.RunMode.INTERACTIVE, image, image.get_selected_drawables(), config)
            == []
        )
    if isinstance(outcome[0], Exception):
        raise outcome[0]
    return outcome[0]


def activate(title):
    """xdotool dies of BadWindow if any other window closes as it searches, so it is asked again."""
    deadline = time.monotonic() + PATIENCE
    while True:
        window = xdotool("search", "--onlyvisible", "--limit", 1, "--name", title)
        if window and xdotool("windowactivate", window, "sleep", 0.2, "getwindowfocus") == window:
            return
        assert time.monotonic() < deadline, f"no window {title}"
        time.sleep(0.2)


def in_own_process(name, title, image, *keys):
    """As the menu runs it, so that GIMP keeps its values. A dialog that stays open is cancelled."""
    closed = threading.Event()

    def type_keys():
        activate(title)
        xdotool("key", *keys)
        if not closed.wait(PATIENCE):
            activate(title)
            xdotool("key", "Escape")

    typist = threading.Thread(target=type_keys)
    typist.start()
    try:
        call_through_gimp(name, image, mode=Gimp.RunMode.INTERACTIVE)
    finally:
        closed.set()
        typist.join()


def press_until(keys, image, is_done):
    """In the image's window. GIMP redraws when it is idle, so the result is waited for."""
    activate(f"[-]{image.get_id()}\\.[0-9] .* GIMP$")
    xdotool("key", keys)
    deadline = time.monotonic() + PATIENCE
    while not is_done() and time.monotonic() < deadline:
        time.sleep(0.2)


@check
def one_undo_takes_each_action_back_and_one_redo_repeats_it():
    image = untidy()
    display, before = Gimp.Display.new(image), fingerprint(image)
    for name, arguments in [
        ("image-size", {"width": 48, "resolution": 300}),
        ("content-aware-scale", {"width": 120, "height": 50, "method": "carve", "seam_map": True}),
        ("content-aware-scale", {"width": 24, "keep_shapes": True}),
        ("remove-selection", {}),
    ]:
        call(name, image, **arguments)
        after = fingerprint(image)
        for keys, expected in (("ctrl+z", before), ("ctrl+y", after), ("ctrl+z", before)):
            press_until(keys, image, lambda expected=expected: fingerprint(image) == expected)
            assert_same(image, expected)
    display.delete()


@check
def the_dialog_keeps_the_focus_and_takes_arithmetic_and_shapes():
    def work(user):
        type_sizes(user)
        user.close()

    with displayed(load()) as image:
        images = Gimp.get_images()
        at_dialog("content-aware-scale", image, work)
        assert size(image) == (60, 64) and Gimp.get_images() == images


@check
def the_dialog_commits_the_crop_that_was_dragged():
    image, source = load("people"), load("people")
    start = at_dialog("content-aware-scale", image, drag_the_crop)
    side, whole = image.get_height(), read(base_of(source))
    assert size(image) == (side, side)
    assert difference(read(base_of(image))[: 3 * side], whole[3 * round(start) :][: 3 * side]) == 0, start


@check
def the_dialog_of_removal_heeds_a_painted_mask_and_hides_it():
    image, bystander = select_block(load()), (28, 0, 50, 64)
    marker = paint(new_layer(image, "marker"), bystander, (0, 0, 0, 255))
    marker.set_visible(False)
    marker.set_lock_position(True)

    def start_painting(user):
        user.press("alt+a")
        user.wait_until(lambda: user.form.shown("protect_mask"), "the mask")
        user.close("Escape")

    at_dialog("remove-selection", image, start_painting)
    mask = image.get_layers()[0]
    assert mask.get_name() == "Seamlight protect" and image.get_selected_layers() == [mask]
    paint(mask, bystander, (0, 0, 0, 102))
    at_dialog("remove-selection", image, lambda user: (user.wait_for_preview(), user.close()))
    assert box_of(read(marker, RGBA)[3::4], marker.get_width())[2:] == bystander[2:]
    assert not mask.get_visible() and Gimp.Selection.is_empty(image)


@check
def the_dialog_reports_before_ok_and_follows_painting():
    def work(user):
        user.type("width", "90", "90 × 64")
        user.click("paint_remove_mask")
        user.wait_until(lambda: user.form.shown("remove_mask"), "the mask")
        activate(" GIMP$")
        user.wait_until(lambda: not user.has_focus())
        paint(image.get_layers()[0], BLOCK, (255, 0, 0, 255))
        activate("^Content-Aware Scale$")
        user.wait_until(lambda: "marked pixels could not be removed" in user.text_of("report"), "the report")
        user.close("alt+o")

    with displayed(load()) as image:
        at_dialog("content-aware-scale", image, work)


@check
def the_dialog_of_image_size_shows_the_results_own_pixels():
    def work(user):
        user.type("width", "2000", "2000 ×")
        frame = user.drag(-200)
        user.close()
        return frame

    image = load("people")
    frame = at_dialog("image-size", image, work)
    (tile,), (width, height) = frame.layers, size(image)
    x, y = (
        round(frame.centre[0] * width - tile.area.width / 2),
        round(frame.centre[1] * height - tile.area.height / 2),
    )
    row = read(base_of(image), RGBA)[4 * (y * width + x) :][: 4 * tile.area.width]
    assert abs(frame.centre[0] - 0.6) < 0.002 and difference(tile.data[: len(row)], row) <= 1


@check
def the_dialog_forgets_the_last_size_and_repeat_keeps_the_shape():
    first, second, third = load(), load("enlarged"), load("enlarged")
    in_own_process("image-size", "^Image Size$", first, "9", "6", "asterisk", "2", "Return")
    assert_matches(base_of(first), "doubled")
    in_own_process("image-size", "^Image Size$", second, "Return")
    assert size(second) == (150, 70)
    in_own_process("content-aware-scale", "^Content-Aware Scale$", first, "4", "colon", "5", "Return")
    call_through_gimp("content-aware-scale", third, mode=Gimp.RunMode.WITH_LAST_VALS)
    assert size(first) == (102, 128) and size(third) == (56, 70)
