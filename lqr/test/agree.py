"""Compares two outputs of compare.c. Words must be equal, but numbers after a ~ may differ by rounding."""

import sys
from itertools import zip_longest
from pathlib import Path


def agree(first, second, tolerance):
    if first.startswith("~") and second.startswith("~"):
        return abs(float(first[1:]) - float(second[1:])) <= tolerance
    return first == second


theirs, ours = (Path(name).read_text(encoding="utf-8").splitlines() for name in sys.argv[1:])
differing = 0
for number, (first, second) in enumerate(zip_longest(theirs, ours, fillvalue=""), 1):
    # A sample of an 8-bit image may fall on either side of a level.
    tolerance = 1.01 / 255 if first.startswith("image:") else 2e-4
    if not all(agree(*pair, tolerance) for pair in zip_longest(first.split(), second.split(), fillvalue="")):
        differing += 1
        if differing <= 20:
            print(f"line {number}\n  liblqr:   {first[:160]}\n  stand-in: {second[:160]}")
print(f"{len(theirs) - differing} of {len(theirs)} lines agree with liblqr")
sys.exit(differing > 0 or not theirs)
