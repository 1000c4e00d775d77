//! The network's arithmetic, on rows whose pixels hold all their channels side by side.
//!
//! Each output is summed in one fixed order, and vectors run across outputs, so every level gives the same bits.

use crate::pixels::at_least;
use crate::run::{Simd, by_width, vectorised};

/// The outputs that are summed together. Channel counts are padded to a multiple of it.
pub(in crate::importance) const LANES: usize = 16;
/// The most pixels that share each load of weights. Rows have room for a multiple of it.
pub(super) const PIXELS: usize = 8;

type Lanes = [f32; LANES];

/// Each output channel is a weighted sum of the first values of the pixel, which has `depth` in all.
/// Most of the face model's time goes here.
pub(super) fn pointwise(
    simd: Simd,
    input: &[f32],
    depth: usize,
    weights: &[f32],
    bias: &[f32],
    floor: f32,
    out: &mut [f32],
) {
    // Eight vectors of sums keep the adders busy.
    by_width!(simd, weigh_pixels::<{ PIXELS }, { PIXELS / 2 }>(input, depth, weights, bias, floor, out));
}

#[inline(always)]
fn weigh_pixels<const N: usize>(
    input: &[f32],
    depth: usize,
    weights: &[f32],
    bias: &[f32],
    floor: f32,
    out: &mut [f32],
) {
    let (weights, bias) = (weights.as_chunks::<LANES>().0, bias.as_chunks::<LANES>().0);
    let (blocks, terms) = (bias.len(), weights.len() / bias.len());
    let outs = out.as_chunks_mut::<LANES>().0.chunks_exact_mut(N * blocks);
    for (input, out) in input.chunks_exact(N * depth).zip(outs) {
        // Written out, each pixel's sums stay in registers.
        macro_rules! weigh {
            ($($pixel:ident $sums:ident $at:literal),*) => {{
                $(let $pixel = &input[$at % N * depth..][..terms];)*
                for block in 0..blocks {
                    let weights = &weights[block * terms..][..terms];
                    $(let mut $sums = bias[block];)*
                    for term in 0..terms {
                        $(add_product(&mut $sums, &weights[term], $pixel[term]);)*
                    }
                    $(if $at < N {
                        store(&mut out[$at * blocks + block], $sums, floor);
                    })*
                }
            }};
        }
        weigh!(a sa 0, b sb 1, c sc 2, d sd 3, e se 4, f sf 5, g sg 6, h sh 7);
    }
}

/// The rows of one source under a 3x3 convolution. They start `dilation` pixels before the output's.
pub(super) struct Window<'a> {
    pub rows: [&'a [f32]; 3],
    pub depth: usize,
    pub channels: usize,
    pub dilation: usize,
}

/// Each output channel is a weighted sum of all channels of the 3x3 pixels around it, in each window.
/// Most of the subject model's time goes here.
pub(super) fn dense(
    simd: Simd,
    windows: &[Window],
    weights: &[f32],
    bias: &[f32],
    floor: f32,
    out: &mut [f32],
) {
    by_width!(simd, weigh_windows::<{ PIXELS }, { PIXELS / 2 }>(windows, weights, bias, floor, out));
}

#[inline(always)]
fn weigh_windows<const N: usize>(
    windows: &[Window],
    weights: &[f32],
    bias: &[f32],
    floor: f32,
    out: &mut [f32],
) {
    let (weights, bias) = (weights.as_chunks::<LANES>().0, bias.as_chunks::<LANES>().0);
    let blocks = bias.len();
    for (group, out) in out.as_chunks_mut::<LANES>().0.chunks_exact_mut(N * blocks).enumerate() {
        let mut rest = weights;
        // Written out, each pixel's sums stay in registers.
        macro_rules! weigh {
            ($($pixel:ident $sums:ident $at:literal),*) => {
                for block in 0..blocks {
                    $(let mut $sums = bias[block];)*
                    for &Window { ref rows, depth, channels, dilation } in windows {
                        for tap in 0..9 {
                            let input = &rows[tap / 3][(group * N + tap % 3 * dilation) * depth..];
                            $(let $pixel = &input[$at % N * depth..][..channels];)*
                            let weights = &rest[..channels];
                            for term in 0..channels {
                                $(add_product(&mut $sums, &weights[term], $pixel[term]);)*
                            }
                            rest = &rest[channels..];
                        }
                    }
                    $(if $at < N {
                        store(&mut out[$at * blocks + block], $sums, floor);
                    })*
                }
            };
        }
        weigh!(a sa 0, b sb 1, c sc 2, d sd 3, e se 4, f sf 5, g sg 6, h sh 7);
    }
}

#[inline(always)]
fn add_product(sums: &mut Lanes, weights: &Lanes, value: f32) {
    for lane in 0..LANES {
        sums[lane] += weights[lane] * value;
    }
}

#[inline(always)]
fn store(out: &mut Lanes, sums: Lanes, floor: f32) {
    for lane in 0..LANES {
        out[lane] = at_least(sums[lane], floor);
    }
}

/// A 3x3 filter on each channel. The three rows start one pixel before `out` and end one after it.
pub(super) fn depthwise(
    simd: Simd,
    rows: [&[f32]; 3],
    weights: &[f32],
    bias: &[f32],
    floor: f32,
    out: &mut [f32],
) {
    by_width!(simd, filter_channels::<{ LANES }, { LANES / 2 }>(rows, weights, bias, floor, out));
}

/// `N` channels go along a stretch of the row together, with their weights in registers.
#[inline(always)]
fn filter_channels<const N: usize>(
    rows: [&[f32]; 3],
    weights: &[f32],
    bias: &[f32],
    floor: f32,
    out: &mut [f32],
) {
    const STRETCH: usize = 16;
    let (bias, weights) = (bias.as_chunks::<N>().0, weights.as_chunks::<N>().0);
    let (groups, parts) = (bias.len(), LANES / N);
    for (stretch, out) in out.as_chunks_mut::<N>().0.chunks_mut(STRETCH * groups).enumerate() {
        let len = out.len();
        let tap =
            |at: usize| &rows[at / 3].as_chunks::<N>().0[(stretch * STRETCH + at % 3) * groups..][..len];
        let taps = [tap(0), tap(1), tap(2), tap(3), tap(4), tap(5), tap(6), tap(7), tap(8)];
        for (group, &bias) in bias.iter().enumerate() {
            let weight = |tap: usize| weights[(group / parts * 9 + tap) * parts + group % parts];
            let own = [
                weight(0),
                weight(1),
                weight(2),
                weight(3),
                weight(4),
                weight(5),
                weight(6),
                weight(7),
                weight(8),
            ];
            let mut at = group;
            while at < len {
                // A sum for each row, as one would wait for its additions.
                let mut sums = [bias, [-0.0; N], [-0.0; N]];
                for tap in 0..9 {
                    let values = taps[tap][at];
                    for lane in 0..N {
                        sums[tap / 3][lane] += own[tap][lane] * values[lane];
                    }
                }
                let [mut totals, middle, last] = sums;
                for lane in 0..N {
                    totals[lane] = at_least(totals[lane] + (middle[lane] + last[lane]), floor);
                }
                (out[at], at) = (totals, at + groups);
            }
        }
    }
}

vectorised! {
    /// The largest of each 2x2 pixels.
    pub(super) fn pool(simd: Simd, upper: &[f32], lower: &[f32], depth: usize, out: &mut [f32]) {
        let pairs = upper.chunks_exact(2 * depth).zip(lower.chunks_exact(2 * depth));
        for ((upper, lower), out) in pairs.zip(out.chunks_exact_mut(depth)) {
            let (upper, lower) = (upper.as_chunks::<LANES>().0, lower.as_chunks::<LANES>().0);
            for (left, out) in out.as_chunks_mut::<LANES>().0.iter_mut().enumerate() {
                let right = left + depth / LANES;
                let [a, b, c, d] = [upper[left], upper[right], lower[left], lower[right]];
                for lane in 0..LANES {
                    out[lane] = at_least(at_least(a[lane], b[lane]), at_least(c[lane], d[lane]));
                }
            }
        }
    }
}

/// The two of `count` source pixels around the centre of the enlarged pixel `at`, and the share of the second.
#[inline(always)]
pub(super) fn between(at: usize, scale: f32, count: usize) -> (usize, usize, f32) {
    let position = ((at as f32 + 0.5) * scale - 0.5).max(0.0);
    let first = position as usize;
    (first, (first + 1).min(count - 1), position - first as f32)
}

vectorised! {
    /// Enlarges the row that lies `down` of the way between two. `scale` is their width over that of `out`.
    pub(super) fn bilinear(simd: Simd, rows: [&[f32]; 2], down: f32, scale: f32, depth: usize, out: &mut [f32]) {
        let (upper, lower, blocks) = (rows[0].as_chunks::<LANES>().0, rows[1].as_chunks::<LANES>().0, depth / LANES);
        for (x, out) in out.as_chunks_mut::<LANES>().0.chunks_exact_mut(blocks).enumerate() {
            let (left, right, across) = between(x, scale, upper.len() / blocks);
            for (block, out) in out.iter_mut().enumerate() {
                let (left, right) = (left * blocks + block, right * blocks + block);
                let [a, b, c, d] = [upper[left], upper[right], lower[left], lower[right]];
                for lane in 0..LANES {
                    let (above, below) = (a[lane] + (b[lane] - a[lane]) * across, c[lane] + (d[lane] - c[lane]) * across);
                    out[lane] = above + (below - above) * down;
                }
            }
        }
    }
}
