"""Runs inside GIMP, with a display: the dialogs and Undo, worked by keyboard."""

import subprocess
import threading
import time

from checking import BLOCK, check
from gi.repository import Gimp
from images import (
    Status,
    assert_matches,
    assert_same,
    base_of,
    call,
    call_through_gimp,
    fingerprint,
    load,
    paint,
    size,
    untidy,
)

# Window 0 is whichever has the focus. A key that closed a named window would stay down.
PRESS = ("key", "--window", "0", "--delay", "60")
PATIENCE = 60


def focus(title, given_up):
    """Whether the window was found in time. xdotool dies of BadWindow if any other closes as it searches."""
    command = ["xdotool", "search", "--onlyvisible", "--name", title, "windowfocus", "--sync"]
    deadline = time.monotonic() + PATIENCE
    while time.monotonic() < deadline and not given_up.wait(0.2):
        if subprocess.run(["timeout", "10", *command]).returncode == 0:
            return True
    return False


def press(*keys):
    subprocess.run(["xdotool", "sleep", "0.5", *PRESS, *keys], check=True, timeout=PATIENCE)


def in_dialog(name, image, *keys, expected=Status.SUCCESS):
    title = {"image-size": "^Image Size$", "content-aware-scale": "^Content-Aware Scale$"}[name]
    closed, stuck = threading.Event(), threading.Event()

    def type_keys():
        if focus(title, closed):
            press(*keys)
        if not closed.wait(PATIENCE):
            stuck.set()
            focus(title, closed)
            press("Escape")

    typist = threading.Thread(target=type_keys)
    typist.start()
    try:
        call_through_gimp(name, image, expected, Gimp.RunMode.INTERACTIVE)
    finally:
        closed.set()
        typist.join()
    assert not stuck.is_set(), f"the dialog stayed open after {keys}"


def press_until(keys, image, is_done):
    """In the image's window. GIMP redraws when it is idle, so the result is waited for."""
    assert focus(f"[-]{image.get_id()}\\.[0-9] .* GIMP$", threading.Event()), "the image has no window"
    press(keys)
    deadline = time.monotonic() + 20
    while not is_done() and time.monotonic() < deadline:
        time.sleep(0.2)


@check
def one_undo_takes_each_action_back_and_one_redo_repeats_it():
    image = untidy()
    display, before = Gimp.Display.new(image), fingerprint(image)
    for name, arguments in [
        ("image-size", {"width": 48}),
        ("content-aware-scale", {"width": 120, "height": 50, "method": "carve", "seam_map": True}),
        ("remove-selection", {}),
    ]:
        call(name, image, **arguments)
        after = fingerprint(image)
        for keys, expected in (("ctrl+z", before), ("ctrl+y", after), ("ctrl+z", before)):
            press_until(keys, image, lambda expected=expected: fingerprint(image) == expected)
            assert_same(image, expected)
    display.delete()


@check
def the_dialog_makes_a_mask_layer_and_remembers_it():
    image = load()
    in_dialog("content-aware-scale", image, "alt+a", "sleep", "2", *PRESS, "Escape", expected=Status.CANCEL)
    mask = image.get_layers()[0]
    assert mask.get_name() == "Seamlight protect" and image.get_selected_layers() == [mask]
    paint(mask, BLOCK, (0, 0, 0, 102))
    in_dialog("content-aware-scale", image, "6", "0", "Return")
    assert_matches(base_of(image), "auto")


@check
def the_dialog_does_not_offer_the_last_images_size():
    first, second, third = load(), load("enlarged"), load("enlarged")
    in_dialog("image-size", first, "4", "8", "Return")
    assert size(first) == (48, 32)
    in_dialog("image-size", second, "Return")
    assert size(second) == (150, 70)
    in_dialog("content-aware-scale", load(), "8", "0", "Return")
    call_through_gimp("content-aware-scale", third, mode=Gimp.RunMode.WITH_LAST_VALS)
    assert size(third) == (80, 70)
