//! Resamples one linear row.
//!
//! Every vector level adds the taps in the same order: the even ones, the odd ones, and then those two sums.
//! Grey, which has no channels to fill a vector with, keeps four sums.

use super::weights::Weights;
use crate::pixels::{at_least, at_most, for_channels};
use crate::run::{Simd, vectorised};

/// The values that rows need after their last pixel, as kernels read and write whole vectors.
pub(super) fn slack(columns: &Weights, channels: usize) -> usize {
    (columns.taps + 4) * channels + 8
}

/// `source` holds the columns' extent. Both rows end in [`slack`], which is finite in `source`.
pub(super) fn resample(simd: Simd, columns: &Weights, channels: usize, source: &[f32], out: &mut [f32]) {
    match channels {
        _ if columns.needs_double_precision() => for_channels!(channels, sum_precisely(columns, source, out)),
        1 => sum_grey(simd, columns, source, out),
        #[cfg(target_arch = "x86_64")]
        3 | 4 if super::horizontal_avx2::sum(simd, columns, channels, source, out) => {}
        _ => for_channels!(channels, sum_pairs(simd, columns, source, out)),
    }
    if columns.lobe(0).is_some() {
        for_channels!(channels, remove_ringing(simd, columns, source, out));
    }
}

vectorised! {
    fn sum_pairs<const C: usize>(simd: Simd, columns: &Weights, source: &[f32], out: &mut [f32]) {
        let (source, pairs) = (source.as_chunks::<C>().0, columns.taps.div_ceil(2));
        for ((start, weights), out) in columns.iter().zip(out.as_chunks_mut::<C>().0) {
            // Adding to negative zero changes nothing, so the first addition can go.
 let mut sums = [[-0.0f32; C]; 2];
            let pixels = source[start..][..2 * pairs].as_chunks::<2>().0;
            for (pixels, weights) in pixels.iter().zip(weights.as_chunks::<2>().0) {
                for half in 0..2 {
                    sums[half] = std::array::from_fn(|at| sums[half][at] + pixels[half][at] * weights[half]);
                }
            }
            *out = std::array::from_fn(|at| sums[0][at] + sums[1][at]);
        }
    }
}

vectorised! {
    fn sum_grey(simd: Simd, columns: &Weights, source: &[f32], out: &mut [f32]) {
        for ((start, weights), out) in columns.iter().zip(out) {
            let mut sums = [0.0f32; 4];
            let values = source[start..][..weights.len()].as_chunks::<4>().0;
            for (values, weights) in values.iter().zip(weights.as_chunks::<4>().0) {
                sums = std::array::from_fn(|at| sums[at] + values[at] * weights[at]);
            }
            *out = (sums[0] + sums[2]) + (sums[1] + sums[3]);
        }
    }
}

fn sum_precisely<const C: usize>(columns: &Weights, source: &[f32], out: &mut [f32]) {
    for ((start, weights), out) in columns.iter().zip(out.as_chunks_mut::<C>().0) {
        let mut sums = [0.0f64; C];
        for (pixel, &weight) in source.as_chunks::<C>().0[start..].iter().zip(weights) {
            sums = std::array::from_fn(|at| sums[at] + f64::from(pixel[at]) * f64::from(weight));
        }
        *out = sums.map(|sum| sum as f32);
    }
}

vectorised! {
    fn remove_ringing<const C: usize>(simd: Simd, columns: &Weights, source: &[f32], out: &mut [f32]) {
        // A whole vector from each pixel on is compared, of which only the pixel's own channels are used.
        const LANES: usize = 8;
        let first = columns.extent().start;
        for (index, out) in out.as_chunks_mut::<C>().0[..columns.count()].iter_mut().enumerate() {
            let (mut low, mut high) = ([f32::INFINITY; LANES], [f32::NEG_INFINITY; LANES]);
            for pixel in columns.lobe(index).unwrap_or_default() {
                let values = &source[(pixel - first) * C..][..LANES];
                for at in 0..LANES {
                    (low[at], high[at]) = (at_most(low[at], values[at]), at_least(high[at], values[at]));
                }
            }
            for at in 0..C {
                out[at] = at_most(at_least(out[at], low[at]), high[at]);
            }
        }
    }
}
