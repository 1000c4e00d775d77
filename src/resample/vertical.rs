//! Weighted sums of linear rows.

use crate::pixels::{at_least, at_most};
use crate::run::{Simd, vectorised};

/// The most rows that one call adds.
pub(super) const MOST_ROWS: usize = 8;

/// Adds `weights[i]` times `row(i)`, in order, to `sums`, or to nothing if `is_first`.
#[inline]
pub(super) fn add_rows<'a>(
    simd: Simd,
    sums: &mut [f32],
    is_first: bool,
    weights: &[f32],
    row: impl Fn(usize) -> &'a [f32],
) {
    macro_rules! unrolled {
        ($($count:literal)*) => {
            match weights.len() {
                $($count => add_some::<$count>(simd, sums, is_first, weights, std::array::from_fn(row)),)*
                _ => unreachable!("at most {MOST_ROWS} rows are added at once"),
            }
        };
    }
    unrolled!(1 2 3 4 5 6 7 8)
}

vectorised! {
    fn add_some<const N: usize>(simd: Simd, sums: &mut [f32], is_first: bool, weights: &[f32], rows: [&[f32]; N]) {
        let weights: [f32; N] = std::array::from_fn(|at| weights[at]);
        let mut rows = rows;
        for row in &mut rows {
            *row = &row[..sums.len()];
        }
        let add_rest = |first: f32, x: usize| (1..N).fold(first, |sum, at| sum + rows[at][x] * weights[at]);
        #[allow(clippy::needless_range_loop, reason = "one index for all rows lets the bounds checks go")]
        if is_first {
            for x in 0..sums.len() {
                sums[x] = add_rest(rows[0][x] * weights[0], x);
            }
        } else {
            for x in 0..sums.len() {
                sums[x] = add_rest(sums[x] + rows[0][x] * weights[0], x);
            }
        }
    }
}

vectorised! {
    /// Adds one weighted row to sums of double precision.
    pub(super) fn add_row_precisely(simd: Simd, sums: &mut [f64], weight: f32, row: &[f32]) {
        sums.iter_mut().zip(row).for_each(|(sum, &value)| *sum += f64::from(value) * f64::from(weight));
    }
}

/// Rounds the sums into `out`, and clears them for the next row.
pub(super) fn take_precise_sums(sums: &mut [f64], out: &mut [f32]) {
    out.iter_mut().zip(sums).for_each(|(value, sum)| *value = std::mem::take(sum) as f32);
}

/// Holds each value of `out` between the least and the greatest of `rows` in its column.
pub(super) fn remove_ringing<'a>(out: &mut [f32], rows: impl Iterator<Item = &'a [f32]> + Clone) {
    const BLOCK: usize = 256;
    for (block, out) in out.chunks_mut(BLOCK).enumerate() {
        let (mut lows, mut highs) = ([f32::INFINITY; BLOCK], [f32::NEG_INFINITY; BLOCK]);
        for row in rows.clone() {
            for ((low, high), &value) in lows.iter_mut().zip(&mut highs).zip(&row[block * BLOCK..]) {
                (*low, *high) = (at_most(*low, value), at_least(*high, value));
            }
        }
        for ((value, low), high) in out.iter_mut().zip(lows).zip(highs) {
            *value = at_most(at_least(*value, low), high);
        }
    }
}
