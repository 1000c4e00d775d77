//! Contrast leveling, which gives back the contrast that averaging lost and never takes any away.
//!
//! Overshoot from sharpening or a filter's lobes is not contrast, so the result is clamped to the source's range
//! before its own range is measured.

use crate::pixels::{ColorRange, Format, at_least, at_most};
use crate::run::{Simd, vectorised};

/// A result with a smaller range than this is flat, and leveling would only raise its noise.
const FLAT: f32 = 1e-4;

/// Clamps values to `limits`, and then maps `from` to `to` with a `gain` of at least 1.
#[derive(Clone, Copy)]
pub(super) struct Stretch {
    limits: ColorRange,
    from: f32,
    to: f32,
    gain: f32,
    /// The most that this multiplies an error of the filter by.
    pub magnification: f32,
}

impl Stretch {
    /// From the ranges of parts of the source and of the result. `None` if either has no visible pixel.
    pub fn of(ranges: impl Iterator<Item = [ColorRange; 2]>) -> Option<Self> {
        let [limits, found] =
            ranges.fold([ColorRange::EMPTY; 2], |all, own| [all[0].union(own[0]), all[1].union(own[1])]);
        if limits.low > limits.high || found.low > found.high {
            return None;
        }
        let [low, high] =
            [found.low, found.high].map(|value| at_most(at_least(value, limits.low), limits.high));
        let gain = (limits.high - limits.low) / at_least(high - low, FLAT);
        // A measured end of the range has the filter's error too, which doubles it; a clamped one is exact. At a
        // bright end the error is a tiny share of a level.
        let ends_are_exact = low == limits.low && (high == limits.high || high > 0.25);
        let magnification = if ends_are_exact { gain } else { 2.0 * gain };
        let (from, to, gain) = if high - low >= FLAT { (low, limits.low, gain) } else { (0.0, 0.0, 1.0) };
        Some(Self { limits, from, to, gain, magnification })
    }
}

vectorised! {
    pub(super) fn apply(simd: Simd, format: Format, stretch: Stretch, row: &mut [f32]) {
        let Stretch { limits, from, to, gain, .. } = stretch;
        let leveled = |value: f32, alpha: f32| {
            (at_most(at_least(value, limits.low * alpha), limits.high * alpha) - from * alpha) * gain + to * alpha
        };
        if !format.has_extra_channel() {
            return row.iter_mut().for_each(|value| *value = leveled(*value, 1.0));
        }
        for (extra, colors) in row.chunks_exact_mut(format.channels()).filter_map(<[f32]>::split_last_mut) {
            // Light without coverage has no colour to level.
            let alpha = if format.has_alpha() { *extra } else { 1.0 };
            colors.iter_mut().for_each(|value| *value = if alpha > 0.0 { leveled(*value, alpha) } else { *value });
        }
    }
}
