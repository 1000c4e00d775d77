"""What the tests in GIMP and in Krita share. Each host is started once, for all of its checks."""

import os
import random
import re
import time
import traceback
from pathlib import Path
from statistics import mean, pstdev

FOLDER = Path(os.environ["SEAMLIGHT_TEST_FOLDER"])
WIDTH, HEIGHT = 96, 64
# What expected.sh protects and removes.
BLOCK = (8, 4, 16, 24)

_checks = []


def check(function):
    _checks.append(function)
    return function


def run_all():
    """Writes the verdict as it goes, so that a crash shows where it was. SEAMLIGHT_CHECKS picks by name."""
    chosen = [each for each in _checks if re.search(os.environ.get("SEAMLIGHT_CHECKS", ""), each.__name__)]
    failed = 0
    with open(FOLDER / "verdict", "w", buffering=1, encoding="utf-8") as verdict:
        for each in chosen:
            verdict.write(f"{each.__name__}: ")
            verdict.flush()
            start = time.monotonic()
            try:
                each()
                verdict.write(f"ok, {time.monotonic() - start:.1f} s\n")
            except Exception:
                failed += 1
                verdict.write(f"FAILED\n{traceback.format_exc()}")
        verdict.write(f"{len(chosen) - failed} passed, {failed} failed\n")


def difference(ours, theirs):
    assert len(ours) == len(theirs), (len(ours), len(theirs))
    return max(abs(a - b) for a, b in zip(ours, theirs))


def box_of(plane, width, level=127):
    """The bounds of the values over `level`, as x, y, width and height."""
    found = [divmod(at, width) for at, value in enumerate(plane) if value > level]
    ys, xs = zip(*found)
    return min(xs), min(ys), max(xs) - min(xs) + 1, max(ys) - min(ys) + 1


def assert_steady(shares, at_least):
    """Progress rises to the end in at least this many steps."""
    assert all(after > before - 1e-6 for before, after in zip(shares, shares[1:]))
    assert len(set(shares)) >= at_least and shares[-1] == 1, (len(set(shares)), shares[-1])


class Stop(Exception):
    pass


def stopping_at(share, error=Stop):
    """A progress callback that raises once this share is done."""

    def progress(done):
        if done >= share:
            raise error

    return progress


def raised(kind, function, *arguments, **named):
    """The message of the error that the call must raise."""
    try:
        function(*arguments, **named)
    except kind as error:
        return str(error)
    raise AssertionError(f"no {kind.__name__}")


def retouched_layers():
    """Grey pixels of a dull, grainy picture, of its high pass, and of a layer with one dodged patch."""
    noise = random.Random(1)
    grain = [noise.randint(-10, 10) for _ in range(WIDTH * HEIGHT)]
    # The specks that the reduction loses.
    grain[3 * WIDTH], grain[5 * WIDTH - 1] = -30, 30
    picture = [70 + at % WIDTH + level for at, level in enumerate(grain)]
    dodge = [140 if at < 10 * WIDTH and at % WIDTH < 30 else 128 for at in range(WIDTH * HEIGHT)]
    planes = picture, [128 + level // 2 for level in grain], dodge
    return [bytes(value for level in plane for value in (level, level, level, 255)) for plane in planes]


def assert_same_tone(layered, flat, unleveled):
    """Of 8-bit pixels with alpha. The picture must be one that leveling changes."""
    ours, theirs, plain = (pixels[1::4] for pixels in (layered, flat, unleveled))
    assert abs(mean(ours) - mean(theirs)) < 2, (mean(ours), mean(theirs))
    assert abs(pstdev(ours) - pstdev(theirs)) < 2 < pstdev(theirs) - pstdev(plain) - 4, (
        pstdev(ours),
        pstdev(theirs),
        pstdev(plain),
    )
