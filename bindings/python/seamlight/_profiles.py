"""The transfer curves that an ICC profile or a PNG's gamma states. The wheel has no codecs to read them.

A profile whose curves cannot be read counts as sRGB, as it does when the library reads a file.
"""

from __future__ import annotations

import functools
import struct

import numpy as np
from numpy.typing import NDArray

from . import _native

Table = NDArray[np.float64]
# The name of a built-in transfer, or curves of the image's own.
Transfer = str | _native.Curves

_STORED = np.linspace(0, 1, 4096)
_BUILT_IN = {
    "srgb": np.where(_STORED <= 0.04045, _STORED / 12.92, ((_STORED + 0.055) / 1.055) ** 2.4),
    "linear": _STORED,
    "gamma-2.2": _STORED**2.2,
    "gamma-1.8": _STORED**1.8,
}
_CURVE_TAGS = {b"GRAY": (b"kTRC",), b"RGB ": (b"rTRC", b"gTRC", b"bTRC")}
_HEADER_BYTES = 128
# How many numbers each of the five kinds of parametric curve has.
_PARAMETER_COUNTS = (1, 3, 4, 5, 7)


def color_space(profile: object) -> bytes:
    """Such as b"GRAY" or b"RGB "."""
    return profile[16:20] if isinstance(profile, bytes) else b""


def _sampled(curve: bytes) -> Table:
    (count,) = struct.unpack_from(">I", curve, 8)
    values = np.frombuffer(curve, ">u2", count, 12)
    if count < 2:
        gamma: float = values[0] / 256 if count else 1
        return _STORED**gamma
    table: Table = np.interp(_STORED, np.linspace(0, 1, count), values / 65535)
    return table


def _parametric(curve: bytes) -> Table:
    """Each kind is a case of the last: (ax + b)^gamma + e from d up, and cx + f below."""
    (kind,) = struct.unpack_from(">H", curve, 8)
    given = [value / 65536 for value in struct.unpack_from(f">{_PARAMETER_COUNTS[kind]}i", curve, 12)]
    gamma, a, b, c, d, e, f = given + [1.0, 1.0, 0.0, 0.0, 0.0, 0.0, 0.0][len(given) :]
    if kind == 2:
        e = c
    table: Table = np.where(d <= _STORED, np.maximum(a * _STORED + b, 0) ** gamma + e, c * _STORED + f)
    return table


def _tables(profile: bytes) -> list[Table]:
    (count,) = struct.unpack_from(">I", profile, _HEADER_BYTES)
    entries = struct.iter_unpack(">4sII", profile[_HEADER_BYTES + 4 : _HEADER_BYTES + 4 + 12 * count])
    offsets = {tag: offset for tag, offset, _ in entries}
    curves = [profile[offsets[tag] :] for tag in _CURVE_TAGS[color_space(profile)]]
    return [{b"curv": _sampled, b"para": _parametric}[curve[:4]](curve) for curve in curves]


def _transfer_of(tables: list[Table]) -> Transfer:
    if not all(
        abs(table[0]) < 0.25 and 0.5 < table[-1] < 1e3 and np.abs(table).max() < 1e3 for table in tables
    ):
        return "srgb"
    for name, known in _BUILT_IN.items():
        if all(np.allclose(table, known, rtol=2e-3, atol=1e-4) for table in tables):
            return name
    return _native.Curves([_rising(table) for table in tables])


def _rising(table: Table) -> list[float]:
    """Where a table is level, stored values would not come back from linear light."""
    values, last = [], -1.0
    for value in table.tolist():
        last = max(value, last + abs(last) * 1e-5 + 1e-12)
        values.append(last)
    return values


@functools.lru_cache(maxsize=8)
def of_profile(profile: bytes) -> Transfer:
    try:
        with np.errstate(all="ignore"):
            return _transfer_of(_tables(profile))
    except (struct.error, LookupError, ValueError):
        return "srgb"


@functools.lru_cache(maxsize=8)
def of_png_gamma(encoding_power: float) -> Transfer:
    gamma = 1 / encoding_power if encoding_power else 0
    # Writers put a gamma of 1/2.2 on sRGB pixels, and viewers take it so.
    return _transfer_of([_STORED**gamma]) if 0.1 <= gamma < 10 and abs(gamma - 2.2) > 0.03 else "srgb"
