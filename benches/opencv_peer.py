"""Runs OpenCV on one thread for the affine benchmark.

The arguments are a width and a height, and standard input begins with that many RGB pixels. Each line
after them names a job and a number of runs, and is answered with the shortest run in milliseconds and the
result's Adler-32.
"""

import sys
import time
import zlib
from collections.abc import Callable

import cv2
import numpy as np


def main() -> None:
    cv2.setNumThreads(1)
    width, height = int(sys.argv[1]), int(sys.argv[2])
    src = np.frombuffer(sys.stdin.buffer.read(width * height * 3), np.uint8).reshape(height, width, 3)
    same, turned = np.empty_like(src), np.empty((width, height, 3), np.uint8)
    matrix = cv2.getRotationMatrix2D(((width - 1) / 2, (height - 1) / 2), -10, 1)
    jobs: dict[str, Callable[[], cv2.typing.MatLike]] = {
        "warp": lambda: cv2.warpAffine(src, matrix, (width, height), same, cv2.INTER_LINEAR),
        "quarter": lambda: cv2.rotate(src, cv2.ROTATE_90_CLOCKWISE, turned),
        "half": lambda: cv2.rotate(src, cv2.ROTATE_180, same),
        "mirror": lambda: cv2.flip(src, 1, same),
        "upend": lambda: cv2.flip(src, 0, same),
    }
    for line in sys.stdin.buffer:
        name, runs = line.decode().split()
        times = []
        for _ in range(int(runs)):
            start = time.perf_counter()
            result = jobs[name]()
            times.append(time.perf_counter() - start)
        print(min(times) * 1e3, zlib.adler32(result.tobytes()), flush=True)


if __name__ == "__main__":
    main()
