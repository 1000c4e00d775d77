//! Resamples one linear row.
//!
//! Every vector level adds the taps in the same order: every fourth one into each of four sums, then the even sums
//! and the odd ones, and then those two.

#[cfg(target_arch = "x86_64")]
#[allow(unsafe_code)]
mod avx2;

use super::ringing;
use super::weights::Taps;
use crate::pixels::Format;
use crate::run::{Simd, vectorised};

/// The values that rows need after their last pixel, as kernels read and write whole vectors.
pub(super) fn slack(taps: usize, channels: usize) -> usize {
    (taps + 4) * channels + 8
}

/// How many taps are added. Every vector level adds as many, because taps of no weight still decide the sign of a zero.
#[inline(always)]
fn padded_taps(columns: &Taps) -> usize {
    columns.longest.next_multiple_of(if columns.longest <= 12 { 2 } else { 4 })
}

/// `source` holds the columns' extent. Both rows end in [`slack`], which is finite in `source`.
pub(super) fn resample(simd: Simd, columns: &Taps, format: Format, source: &[f32], out: &mut [f32]) {
    let has_clamped = sum(simd, columns, format.channels(), source, out);
    if !columns.lobes.is_empty() {
        if !has_clamped {
            ringing::clamp_across(simd, columns, format.channels(), source, out);
        }
        ringing::clamp_colors_across(simd, columns, format, source, out);
    }
}

/// Returns whether it has clamped the ringing too.
fn sum(simd: Simd, columns: &Taps, channels: usize, source: &[f32], out: &mut [f32]) -> bool {
    #[cfg(target_arch = "x86_64")]
    if let Some(token) = simd.avx2().filter(|_| channels <= 4 && !columns.is_precise) {
        return avx2::sum(token, columns, channels, source, out);
    }
    match channels {
        _ if columns.is_precise => sum_precisely(simd, columns, channels, source, out),
        1 => sum_grey(simd, columns, source, out),
        _ => sum_colors(simd, columns, channels, source, out),
    }
    false
}

/// Four channels from `at` on. With fewer in a pixel, the extra lanes hold the next pixel's and are discarded.
#[inline(always)]
fn four(row: &[f32], at: usize) -> [f32; 4] {
    *row[at..].first_chunk().expect("rows end in slack")
}

vectorised! {
    fn sum_colors(simd: Simd, columns: &Taps, channels: usize, source: &[f32], out: &mut [f32]) {
        for (index, (start, weights)) in columns.iter().enumerate() {
            for group in (0..channels).step_by(4) {
                // Adding to negative zero changes nothing, so the first additions can go.
                let (mut sums, mut at) = ([[-0.0f32; 4]; 4], start * channels + group);
                let mut add = |sums: &mut [[f32; 4]], weights: &[f32]| {
                    for (sums, weight) in sums.iter_mut().zip(weights) {
                        sums.iter_mut().zip(four(source, at)).for_each(|(sum, value)| *sum += value * weight);
                        at += channels;
                    }
                };
                let (fours, rest) = weights[..padded_taps(columns)].as_chunks::<4>();
                fours.iter().for_each(|weights| add(&mut sums, weights));
                rest.first_chunk::<2>().inspect(|weights| add(&mut sums, *weights));
                let totals: [f32; 4] =
                    std::array::from_fn(|at| (sums[0][at] + sums[2][at]) + (sums[1][at] + sums[3][at]));
                out[index * channels + group..][..4].copy_from_slice(&totals);
            }
        }
    }
}

vectorised! {
    fn sum_grey(simd: Simd, columns: &Taps, source: &[f32], out: &mut [f32]) {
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

vectorised! {
    fn sum_precisely(simd: Simd, columns: &Taps, channels: usize, source: &[f32], out: &mut [f32]) {
        for (index, (start, weights)) in columns.iter().enumerate() {
            for group in (0..channels).step_by(4) {
                let mut sums = [0.0f64; 4];
                for (pixel, &weight) in (start..).zip(weights) {
                    let values = four(source, pixel * channels + group);
                    sums.iter_mut().zip(values).for_each(|(sum, value)| *sum += f64::from(value) * f64::from(weight));
                }
                out[index * channels + group..][..4].copy_from_slice(&sums.map(|sum| sum as f32));
            }
        }
    }
}
