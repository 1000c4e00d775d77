//! Anti-ringing: each result is clamped between the source pixels under its kernel's central lobe.
//!
//! Linear rows are premultiplied, so under uneven alpha that alone leaves the colours free to overshoot. A second
//! step clamps them between the colours of the lobe's visible pixels.

use super::vertical::{BLOCK, Block};
use super::weights::Taps;
use crate::pixels::{Format, at_least, at_most};
use crate::run::lanes::floats::{FloatLanes, WIDTH, with_floats};
use crate::run::{Simd, vectorised};

/// The least and the greatest of four channels, from `first` on, over `count` pixels of `channels`.
#[inline(always)]
pub(super) fn range_of_four(row: &[f32], first: usize, count: usize, channels: usize) -> [[f32; 4]; 2] {
    let four = |pixel: usize| *row[first + pixel * channels..].first_chunk::<4>().expect("rows end in slack");
    let (mut low, mut high) = (four(0), four(0));
    for values in (1..count).map(four) {
        for at in 0..4 {
            (low[at], high[at]) = (at_most(low[at], values[at]), at_least(high[at], values[at]));
        }
    }
    [low, high]
}

vectorised! {
    /// Clamps each channel of a row that was filtered across from `source`.
    pub(super) fn clamp_across(simd: Simd, columns: &Taps, channels: usize, source: &[f32], out: &mut [f32]) {
        let left = columns.extent().start;
        for (&[start, end], out) in columns.lobes.iter().zip(out.chunks_exact_mut(channels)) {
            for (group, out) in out.chunks_mut(4).enumerate() {
                let first = (start as usize - left) * channels + 4 * group;
                let [low, high] = range_of_four(source, first, (end - start) as usize, channels);
                for ((value, low), high) in out.iter_mut().zip(low).zip(high) {
                    *value = at_most(at_least(*value, low), high);
                }
            }
        }
    }
}

/// Clamps each value of a row that was filtered down between those of the `lobe`'s rows in its column.
pub(super) fn clamp_down<'a>(simd: Simd, out: &mut [Block], lobe: impl Iterator<Item = &'a [Block]> + Clone) {
    simd.vectorise(
        #[inline(always)]
        || {
            for (block, out) in out.iter_mut().enumerate() {
                let (mut lows, mut highs) = ([f32::INFINITY; BLOCK], [f32::NEG_INFINITY; BLOCK]);
                for row in lobe.clone() {
                    for ((low, high), &value) in lows.iter_mut().zip(&mut highs).zip(&row[block]) {
                        (*low, *high) = (at_most(*low, value), at_least(*high, value));
                    }
                }
                for ((value, low), high) in out.iter_mut().zip(lows).zip(highs) {
                    *value = at_most(at_least(*value, low), high);
                }
            }
        },
    )
}

/// The range that premultiplied colours may have under a result's alpha. Where all pixels have that same alpha, it
/// is their own range, and so clamps nothing more.
#[derive(Clone, Copy)]
struct ColorLimits<L: FloatLanes> {
    alphas: L::Floats,
    low: L::Floats,
    high: L::Floats,
}

impl<L: FloatLanes> ColorLimits<L> {
    #[inline(always)]
    fn new(l: L, alphas: L::Floats) -> Self {
        Self { alphas, low: l.splat(f32::INFINITY), high: l.splat(f32::NEG_INFINITY) }
    }

    #[inline(always)]
    fn include(&mut self, l: L, values: L::Floats, alphas: L::Floats) {
        let zero = l.splat(0.0);
        // A transparent pixel has no colour, and NaN sets no limit. Light that it gives counts as it is.
        let is_empty = l.and_bits(l.equal(values, zero), l.greater(self.alphas, zero));
        let limit = l.select(
            l.greater(alphas, zero),
            l.mul(values, l.div(self.alphas, alphas)),
            l.or_bits(values, is_empty),
        );
        (self.low, self.high) = (l.at_most(limit, self.low), l.at_least(limit, self.high));
    }

    #[inline(always)]
    fn clamp(&self, l: L, values: L::Floats) -> L::Floats {
        l.select(l.greater(self.low, self.high), values, l.clamp(values, self.low, self.high))
    }
}

/// Clamps the colours of one pixel, whose last value is alpha. Each of the `lobe`'s slices starts with a pixel and has
/// at least eight values.
#[inline(always)]
pub(super) fn clamp_colors<'a, L: FloatLanes>(
    l: L,
    pixel: &mut [f32],
    lobe: impl Iterator<Item = &'a [f32]> + Clone,
) {
    let Some((&mut alpha, colors)) = pixel.split_last_mut() else { return };
    if lobe.clone().all(|other| other[colors.len()] == alpha) {
        return;
    }
    let (mut limits, mut values) = (ColorLimits::new(l, l.splat(alpha)), [0.0; WIDTH]);
    for other in lobe {
        limits.include(
            l,
            l.read(other.first_chunk().expect("rows end in slack")),
            l.splat(other[colors.len()]),
        );
    }
    values[..colors.len()].copy_from_slice(colors);
    colors.copy_from_slice(&l.write(limits.clamp(l, l.read(&values)))[..colors.len()]);
}

/// Whether any alpha differs between two runs of pixels. Most of a layer is evenly opaque or transparent.
#[inline(always)]
fn alphas_differ<L: FloatLanes>(
    l: L,
    is_alpha: L::Floats,
    first: &[[f32; WIDTH]],
    second: &[[f32; WIDTH]],
) -> bool {
    let mut differences = l.splat(0.0);
    for (first, second) in first.iter().zip(second) {
        differences = l.or_bits(differences, l.unequal(l.read(first), l.read(second)));
    }
    l.any(l.and_bits(differences, is_alpha))
}

/// The second step after [`clamp_across`].
pub(super) fn clamp_colors_across(
    simd: Simd,
    columns: &Taps,
    format: Format,
    source: &[f32],
    out: &mut [f32],
) {
    const RUN: usize = 64;
    let left = columns.extent().start;
    macro_rules! clamp {
        ($l:ident, $channels:literal) => {{
            let from = |x: u32| &source[(x as usize - left) * $channels..];
            let is_alpha = $l.mask([false, $channels == 2, false, true]);
            for (lobes, out) in
                columns.lobes.chunks(RUN).zip(out.as_chunks_mut::<$channels>().0.chunks_mut(RUN))
            {
                // Each pixel under the run's lobes is compared with the next.
                let (first, end) = (lobes[0][0], lobes[lobes.len() - 1][1]);
                let pixels =
                    &from(first).as_chunks().0[..((end - first - 1) as usize * $channels).div_ceil(WIDTH)];
                if $channels == 5 || alphas_differ($l, is_alpha, pixels, from(first + 1).as_chunks().0) {
                    for (&[start, end], out) in lobes.iter().zip(out) {
                        clamp_colors($l, out, (start..end).map(from));
                    }
                }
            }
        }};
    }
    with_floats!(simd, |l| match format.channels() {
        _ if !format.has_alpha() => {}
        2 => clamp!(l, 2),
        4 => clamp!(l, 4),
        _ => clamp!(l, 5),
    })
}

/// The second step after [`clamp_down`], for a row of `pixels`.
pub(super) fn clamp_colors_down<'a>(
    simd: Simd,
    format: Format,
    pixels: usize,
    out: &mut [f32],
    lobe: impl Iterator<Item = &'a [Block]> + Clone,
) {
    let is_grey = format.channels() == 2;
    with_floats!(simd, |l| match format.channels() {
        _ if !format.has_alpha() => {}
        5 => {
            for (x, pixel) in out.as_chunks_mut::<5>().0[..pixels].iter_mut().enumerate() {
                clamp_colors(l, pixel, lobe.clone().map(|row| &row.as_flattened()[5 * x..]));
            }
        }
        _ => {
            let (sources, is_alpha) =
                (l.order(if is_grey { [1, 1, 3, 3] } else { [3; 4] }), l.mask([false, is_grey, false, true]));
            let mut others = lobe.clone();
            let first = others.next().expect("no lobe is empty");
            for (block, out) in out.as_chunks_mut::<BLOCK>().0.iter_mut().enumerate() {
                let mut differ = false;
                for other in others.clone() {
                    differ |=
                        alphas_differ(l, is_alpha, first[block].as_chunks().0, other[block].as_chunks().0);
                }
                if !differ {
                    continue;
                }
                let (out, mut limits) =
                    (out.as_chunks_mut::<WIDTH>().0, [ColorLimits::new(l, is_alpha); BLOCK / WIDTH]);
                for (limits, own) in limits.iter_mut().zip(&*out) {
                    limits.alphas = l.reorder(l.read(own), sources);
                }
                for row in lobe.clone() {
                    for (limits, other) in limits.iter_mut().zip(row[block].as_chunks().0) {
                        limits.include(l, l.read(other), l.reorder(l.read(other), sources));
                    }
                }
                for (limits, own) in limits.iter().zip(out) {
                    *own = l.write(l.select(is_alpha, l.read(own), limits.clamp(l, l.read(own))));
                }
            }
        }
    })
}
