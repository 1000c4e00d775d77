//! The network's arithmetic, on rows whose pixels hold all their channels side by side.
//!
//! Each output is summed in one fixed order, and vectors run across outputs, so every level gives the same bits.

use crate::run::{Simd, vectorised};

/// The outputs that are summed together. Channel counts are padded to a multiple of it.
pub(super) const LANES: usize = 16;
/// The pixels that share each load of weights. Rows have room for a multiple of it.
pub(super) const PIXELS: usize = 4;

type Lanes = [f32; LANES];

#[inline(always)]
fn larger(value: f32, other: f32) -> f32 {
    if value > other { value } else { other }
}

/// Each output channel is a weighted sum of the first values of the pixel, which has `depth` in all.
/// Most of the time goes here.
pub(super) fn pointwise(
    simd: Simd,
    input: &[f32],
    depth: usize,
    weights: &[f32],
    bias: &[f32],
    floor: f32,
    out: &mut [f32],
) {
    simd.vectorise_widely(
        #[inline(always)]
        move || weigh_pixels(input, depth, weights, bias, floor, out),
    );
}

#[inline(always)]
fn weigh_pixels(input: &[f32], depth: usize, weights: &[f32], bias: &[f32], floor: f32, out: &mut [f32]) {
    let (weights, bias) = (weights.as_chunks::<LANES>().0, bias.as_chunks::<LANES>().0);
    let (blocks, terms) = (bias.len(), weights.len() / bias.len());
    let outs = out.as_chunks_mut::<LANES>().0.chunks_exact_mut(PIXELS * blocks);
    for (input, out) in input.chunks_exact(PIXELS * depth).zip(outs) {
        let (first, second) = (&input[..terms], &input[depth..][..terms]);
        let (third, fourth) = (&input[2 * depth..][..terms], &input[3 * depth..][..terms]);
        for block in 0..blocks {
            let weights = &weights[block * terms..][..terms];
            let mut sums: [Lanes; PIXELS] = [bias[block]; PIXELS];
            for term in 0..terms {
                add_product(&mut sums[0], &weights[term], first[term]);
                add_product(&mut sums[1], &weights[term], second[term]);
                add_product(&mut sums[2], &weights[term], third[term]);
                add_product(&mut sums[3], &weights[term], fourth[term]);
            }
            store(&mut out[block], sums[0], floor);
            store(&mut out[blocks + block], sums[1], floor);
            store(&mut out[2 * blocks + block], sums[2], floor);
            store(&mut out[3 * blocks + block], sums[3], floor);
        }
    }
}

#[inline(always)]
fn add_product(sums: &mut Lanes, weights: &Lanes, value: f32) {
    for lane in 0..LANES {
        sums[lane] += weights[lane] * value;
    }
}

#[inline(always)]
fn add_products(sums: &mut Lanes, weights: &Lanes, values: &Lanes) {
    for lane in 0..LANES {
        sums[lane] += weights[lane] * values[lane];
    }
}

#[inline(always)]
fn store(out: &mut Lanes, sums: Lanes, floor: f32) {
    for lane in 0..LANES {
        out[lane] = larger(sums[lane], floor);
    }
}

vectorised! {
    /// A 3x3 filter on each channel. The three rows start one pixel before `out` and end one after it.
    pub(super) fn depthwise(
        simd: Simd, rows: [&[f32]; 3], weights: &[f32], bias: &[f32], floor: f32, out: &mut [f32]
    ) {
        let (weights, bias) = (weights.as_chunks::<LANES>().0.as_chunks::<9>().0, bias.as_chunks::<LANES>().0);
        let (out, blocks, mut block) = (out.as_chunks_mut::<LANES>().0, bias.len(), 0);
        let count = out.len();
        let tap = |at: usize| &rows[at / 3].as_chunks::<LANES>().0[at % 3 * blocks..][..count];
        let taps = [tap(0), tap(1), tap(2), tap(3), tap(4), tap(5), tap(6), tap(7), tap(8)];
        for at in 0..count {
            let mut sums = bias[block];
            for tap in 0..9 {
                add_products(&mut sums, &weights[block][tap], &taps[tap][at]);
            }
            store(&mut out[at], sums, floor);
            block = if block + 1 == blocks { 0 } else { block + 1 };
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
                    out[lane] = larger(larger(a[lane], b[lane]), larger(c[lane], d[lane]));
                }
            }
        }
    }
}
