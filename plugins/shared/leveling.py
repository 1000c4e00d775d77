"""Level contrast for a document of several layers.

Leveled alone, each layer would fill its own range, and a high-pass or a grey dodge-and-burn layer would no
longer be neutral. So the stretch is measured once, on the layers as they show. It is a straight line in
linear light, so stretching each layer that blends normally stretches their blend.
"""

from __future__ import annotations

from typing import Callable, NamedTuple

from .pixels import Format, Pixels, Progress, part

_SAMPLED_PIXELS = 20_000
_CURVE_POINTS = 16385


class Stretch(NamedTuple):
    gain: float = 1
    offset: float = 0

    def apply(self, light: Pixels, pixel_format: Format, progress: Progress) -> Pixels:
        """To linear floats."""
        gain, offset = self.gain, self.offset * light.format.full
        if pixel_format.sample.startswith("f"):
            stretched = light.with_colors(lambda value: max(value * gain + offset, min(value, 0)))
            return stretched.converted(pixel_format, progress)
        steps = (at / (_CURVE_POINTS - 1) for at in range(_CURVE_POINTS))
        curve = [min(1.0, max(0.0, value * gain + offset)) for value in steps]
        return light.read_by(curve, pixel_format, progress)


def _sample(light: Pixels) -> list[float]:
    """The colour values of some of the visible pixels."""
    values, channels = memoryview(light.data).cast("f"), light.format.channels
    # An odd step does not stay in a few columns of the usual widths.
    step = (len(values) // channels // _SAMPLED_PIXELS | 1) * channels
    starts = (at for at in range(0, len(values), step) if values[at + channels - 1] > 0.01)
    return [value / light.format.full for at in starts for value in values[at : at + channels - 1]]


def measure(resize: Callable[[bool, Progress], Pixels], progress: Progress) -> Stretch:
    """`resize` gives the picture as linear floats with alpha, leveled or not."""
    plain = _sample(resize(False, part(progress, 0, 0.5)))
    pairs = sorted(zip(plain, _sample(resize(True, part(progress, 0.5, 1)))))
    if not pairs:
        return Stretch()
    # The values at the two ends may have been clamped.
    inner = [pair for pair in pairs if pairs[0][1] + 1e-6 < pair[1] < pairs[-1][1] - 1e-6]
    for line in (inner, pairs):
        if line and line[-1][0] - line[0][0] > 1e-4:
            gain = (line[-1][1] - line[0][1]) / (line[-1][0] - line[0][0])
            return Stretch(gain, line[0][1] - gain * line[0][0])
    return Stretch()
