"""Someone at a dialog, with a real keyboard and mouse, and what they do alike in GIMP and in Krita."""

import subprocess
import time

PATIENCE = 90


def xdotool(*arguments):
    done = subprocess.run(
        ["xdotool", *map(str, arguments)], capture_output=True, encoding="utf-8", timeout=PATIENCE
    )
    return done.stdout.strip()


class User:
    """Each editor's checks add `form`, `handle_events`, `has_focus`, `is_open`, `middle_of` and `text_of`."""

    def wait_until(self, is_done, what="something"):
        deadline = time.monotonic() + PATIENCE
        while not is_done():
            assert time.monotonic() < deadline, f"waited in vain for {what}"
            self.handle_events()
            time.sleep(0.02)

    def wait_for_preview(self, is_wanted=lambda frame: True):
        self.wait_until(lambda: (frame := self.form.true_frame()) and is_wanted(frame), "the preview")
        assert self.form.true_frame().layers, self.form.true_frame().notes
        return self.form.true_frame()

    def press(self, *keys):
        self.wait_until(self.has_focus, "the focus")
        xdotool("key", *keys)

    def click(self, name):
        xdotool("mousemove", *self.middle_of(name), "click", 1)

    def type(self, name, text, expected):
        """Until the field's text is this, and the summary holds `expected`."""
        self.click(name)
        self.press("ctrl+a")
        xdotool("type", text)
        self.wait_until(
            lambda: self.text_of(name) == text and expected in self.text_of("summary"),
            f"{expected} after {text}",
        )

    def tick(self, name):
        before = self.form.shown(name)
        self.click(name)
        self.wait_until(lambda: self.form.shown(name) != before, name)

    def drag(self, across):
        before, (x, y) = self.wait_for_preview().centre, self.middle_of("view")
        xdotool("mousemove", x, y, "mousedown", 1, "mousemove", x + across, y, "mouseup", 1)
        return self.wait_for_preview(lambda frame: abs(frame.centre[0] - before[0]) > 0.02)

    def close(self, key="Return"):
        self.press(key)
        self.wait_until(lambda: not self.is_open(), "the dialog to close")


def type_sizes(user):
    """On the picture of 96x64. It ends with 60x64."""
    user.wait_for_preview()
    for name, text, expected in [
        ("width", "400", "400 × 64"),
        ("width", "64*9/16", "36 × 64"),
        ("height", "3:1", "96 × 32"),
        ("width", "9:16", "36 × 64"),
        ("height", "160", "90 × 160"),
    ]:
        user.type(name, text, expected)
    user.click("swap")
    user.wait_until(
        lambda: "96 × 54" in user.text_of("summary") and user.text_of("shape") == "16:9", "the swap"
    )
    user.type("shape", "Free", "96 × 54")
    user.type("height", "5o", "")
    user.wait_until(lambda: "must be a number" in user.text_of("report"), "the objection")
    user.press("Return")
    user.type("height", "64", "96 × 64")
    user.type("width", "60", "60 × 64")


def drag_the_crop(user):
    """Returns the column at which the crop to a square starts, after it was dragged to the left."""
    user.type("width", "1:1", "")
    assert "No face or subject model" in user.text_of("models")
    user.tick("never_crop")
    assert user.wait_for_preview().plan.crop == (0, 0, 1, 1)
    user.tick("never_crop")
    user.tick("shows_marks")
    user.tick("shows_original")
    user.wait_for_preview(lambda frame: frame.request.shows_original)
    user.drag(150 if user.form.true_frame().centre[0] < 0.5 else -150)
    plan = user.wait_for_preview().plan
    user.close()
    return plan.crop[0] * plan.source_size[0]
