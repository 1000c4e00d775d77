//! Weighted sums of rows of floats, which are whole blocks.

use crate::pixels::{at_least, at_most};
use crate::run::simd::held_in_register;
use crate::run::{Simd, vectorised};

/// Rows are summed in blocks of this many values, whose accumulators fit in the registers.
pub(super) const BLOCK: usize = 64;

pub(super) type Block = [f32; BLOCK];

/// Adds `weights[i]` times `rows[i]`, in order, to `sums`, or to nothing if `is_first`. Each sum is then clamped
/// between the values of the two `limits`.
#[inline(never)]
#[allow(unsafe_code)]
pub(super) fn add_rows(
    simd: Simd,
    sums: &mut [Block],
    is_first: bool,
    weights: &[f32],
    rows: &[&[Block]],
    limits: Option<[&[Block]; 2]>,
) {
    assert!(rows.iter().all(|row| row.len() >= sums.len()));
    simd.vectorise(
        #[inline(always)]
        move || {
            for (block, sums) in sums.iter_mut().enumerate() {
                let (mut totals, weight) = (*held_in_register(&rows[0][block]), weights[0]);
                totals.iter_mut().for_each(|total| *total *= weight);
                if !is_first {
                    totals.iter_mut().zip(&*sums).for_each(|(total, sum)| *total += sum);
                }
                for (row, &weight) in rows[1..].iter().zip(&weights[1..]) {
                    // SAFETY: no row is shorter than the sums.
                    let values = held_in_register(unsafe { row.get_unchecked(block) });
                    totals.iter_mut().zip(values).for_each(|(total, value)| *total += value * weight);
                }
                if let Some([first, second]) = limits {
                    for (total, (&a, &b)) in totals.iter_mut().zip(first[block].iter().zip(&second[block])) {
                        *total = at_most(at_least(*total, at_most(a, b)), at_least(a, b));
                    }
                }
                *sums = totals;
            }
        },
    )
}

vectorised! {
    /// As [`add_rows`], in double precision.
    pub(super) fn add_rows_precisely(simd: Simd, sums: &mut [f64], is_first: bool, weights: &[f32], rows: &[&[Block]]) {
        for (index, sums) in sums.as_chunks_mut::<{ BLOCK / 2 }>().0.iter_mut().enumerate() {
            let mut totals = if is_first { [0.0; BLOCK / 2] } else { *sums };
            for (row, &weight) in rows.iter().zip(weights) {
                let values = held_in_register(&row.as_flattened().as_chunks::<{ BLOCK / 2 }>().0[index]);
                totals.iter_mut().zip(values).for_each(|(total, &value)| *total += f64::from(value) * f64::from(weight));
            }
            *sums = totals;
        }
    }
}

pub(super) fn round_precise_sums(sums: &[f64], out: &mut [f32]) {
    out.iter_mut().zip(sums).for_each(|(value, &sum)| *value = sum as f32);
}
