"""What one call costs on a tiny image, beside Pillow in the same run: python benchmark.py"""

import timeit
from collections.abc import Callable

import numpy as np
import seamlight
from PIL import Image


def milliseconds(call: Callable[[], object]) -> float:
    """The best of many short batches, which other programs disturb least."""
    calls = 10
    return min(timeit.repeat(call, number=calls, repeat=300)) / calls * 1000


def main() -> None:
    array = np.random.default_rng(0).integers(0, 256, (8, 8, 3), np.uint8)
    image = Image.fromarray(array)
    calls: dict[str, Callable[[], object]] = {
        "downscale, array": lambda: seamlight.downscale(array, 4, 4),
        "resize, array": lambda: seamlight.resize(array, 4, 4),
        "carve, array": lambda: seamlight.carve(array, 7),
        "downscale, Pillow image": lambda: seamlight.downscale(image, 4, 4),
        "Pillow's resize, array": lambda: np.asarray(Image.fromarray(array).resize((4, 4))),
    }
    for name, call in calls.items():
        print(f"{name:<26}{milliseconds(call):.3f} ms")


if __name__ == "__main__":
    main()
