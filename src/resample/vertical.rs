//! Weighted sums of rows of floats, which are whole blocks.

use crate::pixels::pairs::BLOCK;
use crate::pixels::{at_least, at_most};
use crate::run::simd::{held_in_register, in_register};
use crate::run::{Simd, prefetch, vectorised};

pub(super) type Block = [f32; BLOCK];

/// Source rows to ask the cache for while adding: some lines of each for every block.
#[derive(Clone, Copy)]
pub(super) struct Upcoming<'a> {
    pub starts: &'a [Option<*const u8>],
    pub lines_per_block: usize,
}

impl Upcoming<'_> {
    pub const NONE: Self = Self { starts: &[], lines_per_block: 0 };

    /// Moves up to `most` of the first block's lines into `room`, to be asked for one at a time. Only floats come so
    /// fast that asking for a block's lines together would fill the processor's queue.
    #[inline(always)]
    fn take_lines<'r>(&mut self, most: usize, room: &'r mut [[*const u8; 4]]) -> &'r [*const u8] {
        let count =
            if self.lines_per_block == 4 { self.starts.len().min(most / 4).min(room.len()) } else { 0 };
        for (lines, start) in
            room.iter_mut().zip(self.starts.split_off(..count).into_iter().flatten().flatten())
        {
            *lines = std::array::from_fn(|at| start.wrapping_add(64 * at));
        }
        room[..count].as_flattened()
    }
}

/// Adds `weights[i]` times `rows[i]`, in order, to `sums`, or to nothing if `is_first`. Each sum is then held
/// between the values of the two `limits`.
#[inline(never)]
#[allow(unsafe_code)]
pub(super) fn add_rows(
    simd: Simd,
    sums: &mut [Block],
    is_first: bool,
    weights: &[f32],
    rows: &[&[Block]],
    mut upcoming: Upcoming,
    limits: Option<[&[Block]; 2]>,
) {
    assert!(rows.iter().all(|row| row.len() >= sums.len()));
    // AVX-512 is no faster here, as the rows wait for memory.
    simd.vectorise(
        #[inline(always)]
        move || {
            let mut room = [[sums.as_ptr().cast(); 4]; 3];
            let lines = upcoming.take_lines(rows.len() - 1, &mut room);
            let (starts, quarter) = (upcoming.starts, upcoming.lines_per_block * 16);
            for (block, sums) in sums.iter_mut().enumerate() {
                for start in starts.iter().flatten() {
                    // A fixed count is cheaper than a loop, and asking twice for a line costs nothing.
                    let start = in_register(start.wrapping_add(4 * block * quarter));
                    (0..4).for_each(|at| prefetch(start.wrapping_add(at * quarter)));
                }
                let (mut totals, weight) = (*held_in_register(&rows[0][block]), weights[0]);
                totals.iter_mut().for_each(|total| *total *= weight);
                if !is_first {
                    totals.iter_mut().zip(&*sums).for_each(|(total, sum)| *total += sum);
                }
                for (at, (row, &weight)) in rows[1..].iter().zip(&weights[1..]).enumerate() {
                    if let Some(line) = lines.get(at) {
                        prefetch(line.wrapping_add(block * size_of::<Block>()));
                    }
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
    /// Adds one weighted row to sums of double precision.
    pub(super) fn add_row_precisely(simd: Simd, sums: &mut [f64], weight: f32, row: &[f32]) {
        sums.iter_mut().zip(row).for_each(|(sum, &value)| *sum += f64::from(value) * f64::from(weight));
    }
}

pub(super) fn round_precise_sums(sums: &[f64], out: &mut [f32]) {
    out.iter_mut().zip(sums).for_each(|(value, &sum)| *value = sum as f32);
}

/// Holds each value of `out` between the least and the greatest of `rows` in its column.
pub(super) fn hold_within<'a>(out: &mut [Block], rows: impl Iterator<Item = &'a [Block]> + Clone) {
    for (block, out) in out.iter_mut().enumerate() {
        let (mut lows, mut highs) = ([f32::INFINITY; BLOCK], [f32::NEG_INFINITY; BLOCK]);
        for row in rows.clone() {
            for ((low, high), &value) in lows.iter_mut().zip(&mut highs).zip(&row[block]) {
                (*low, *high) = (at_most(*low, value), at_least(*high, value));
            }
        }
        for ((value, low), high) in out.iter_mut().zip(lows).zip(highs) {
            *value = at_most(at_least(*value, low), high);
        }
    }
}
