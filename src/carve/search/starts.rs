//! Where the seams of one search cross the middle row.

use super::cost::Cost;
use super::fewest_at_once;
use super::half::Half;
use crate::error::Result;
use crate::run::{Buffer, Run};

/// The least distance between two starts; nearer seams would soon crowd each other. The row is cut into cells of
/// this width, and each cell's cheapest column is a candidate.
pub(super) const SPREAD: usize = 8;

const COLUMN_BITS: u32 = 20;

#[derive(Clone, Copy)]
pub(super) struct Start {
    pub column: u32,
    /// How much more than the cheapest seam the cheapest one through this column costs.
    pub excess: u64,
}

pub(super) struct Starts {
    /// From left to right.
    pub list: Vec<Start>,
    /// Which of them the cheapest seam passes, and that seam's cost with the mask's penalties.
    pub cheapest: usize,
    pub cost: u128,
    /// How much more any other seam may cost.
    pub tolerance: u64,
    /// The candidates, each with its excess in the high bits and its column in the low `COLUMN_BITS`.
    ranking: Buffer<u64>,
    /// For each cell, 0 unless its candidate is chosen, and then 1 plus its index in `ranking`. There is a spare
    /// cell at both ends.
    chosen: Buffer<u32>,
}

impl Starts {
    /// `width` is 0 if only the cheapest seam will be asked for.
    pub fn new(run: Run, width: usize) -> Result<Self> {
        let cells = width.div_ceil(SPREAD);
        let (ranking, chosen) = (run.buffer(cells)?, run.buffer(cells + 2)?);
        Ok(Self { list: Vec::new(), cheapest: 0, cost: 0, tolerance: 0, ranking, chosen })
    }

    /// Chooses up to `count` starts after a sweep. Returns false if the cheapest seam's cost is not exact in `T`.
    /// `energy_bound` is more than the energy of any seam.
    pub fn choose<T: Cost>(&mut self, top: &Half, bottom: &Half, count: usize, energy_bound: u128) -> bool {
        let ((from_top, own), (from_bottom, _)) = (top.middle::<T>(), bottom.middle::<T>());
        let totals = |columns: std::ops::Range<usize>| {
            let rows = from_top[columns.clone()].iter().zip(&from_bottom[columns.clone()]).zip(&own[columns]);
            // Both halves have paid for the middle pixel.
            rows.map(|((&top, &bottom), &own)| top.plus(bottom.minus(own)).saturated())
        };
        let width = own.len();
        let piece = |left: usize, len: usize| left..width.min(left + len);
        const PIECE: usize = 256;
        let (least, left) = T::vectorise(
            top.rules.simd,
            #[inline(always)]
            || {
                let mut best = (T::LIMIT, 0);
                for left in (0..width).step_by(PIECE) {
                    best = best.min((totals(piece(left, PIECE)).fold(T::LIMIT, T::min), left));
                }
                best
            },
        );
        let first = left + totals(piece(left, PIECE)).position(|total| total == least).unwrap_or(0);
        if least == T::LIMIT || from_bottom[first] == T::LIMIT {
            return false;
        }
        self.cost = top.subtracted + bottom.subtracted + least.into();
        (self.cheapest, self.tolerance) = (0, 0);
        self.list.clear();
        if count == 1 {
            self.list.push(Start { column: first as u32, excess: 0 });
            return true;
        }
        // No seam may obey the mask worse than the cheapest does. Penalties are multiples of `energy_bound`, so
        // costs must stay under the next multiple.
        let energy = self.cost % energy_bound;
        let room = (energy_bound - 1 - energy).min((u64::MAX >> COLUMN_BITS).into());
        let limit = T::saturating_from(least.into() + room + 1);
        let mut len = 0;
        for left in (0..width).step_by(SPREAD) {
            let (total, x) = totals(piece(left, SPREAD)).zip(left..).min().unwrap_or((T::LIMIT, left));
            if total < limit && from_bottom[x] < T::LIMIT {
                self.ranking[len] = (total.minus(least).into() as u64) << COLUMN_BITS | x as u64;
                len += 1;
            }
        }
        let (ranking, rows) = (&mut self.ranking[..len], top.field.searched_rows);
        let rank = fewest_at_once(width, 2 * rows).min(len) - 1;
        let excess = u128::from(*ranking.select_nth_unstable(rank).1 >> COLUMN_BITS);
        self.tolerance = (excess + tolerance(energy + excess, rows)).min(room) as u64;
        self.spread_out(len, count);
        self.cheapest = self.list.partition_point(|start| (start.column as usize) < first);
        true
    }

    /// Takes the best `count` of the first `len` candidates that are not too near a better one.
    fn spread_out(&mut self, len: usize, count: usize) {
        let mut ranking = &mut self.ranking[..len];
        // A chosen candidate rules out at most the two beside it.
        if len > 3 * count {
            ranking = ranking.select_nth_unstable(3 * count).0;
        }
        ranking.sort_unstable();
        let ranking = &ranking[..ranking.partition_point(|entry| entry >> COLUMN_BITS <= self.tolerance)];
        let column = |entry: u64| (entry % (1 << COLUMN_BITS)) as u32;
        let entry_in = |cell: u32| cell.checked_sub(1).map(|index| ranking[index as usize]);
        self.chosen.fill(0);
        let mut taken = 0;
        for (index, x) in (1..).zip(ranking.iter().copied().map(column)) {
            let cells = &mut self.chosen[x as usize / SPREAD..][..3];
            let is_near =
                |cell| entry_in(cell).is_some_and(|other| column(other).abs_diff(x) < SPREAD as u32);
            if taken < count && !is_near(cells[0]) && !is_near(cells[2]) {
                cells[1] = index;
                taken += 1;
            }
        }
        let entries = self.chosen.iter().filter_map(|&cell| entry_in(cell));
        self.list.extend(entries.map(|entry| Start { column: column(entry), excess: entry >> COLUMN_BITS }));
    }
}

/// How much more than the cheapest a draft seam may cost: two thirds, and for flat areas a little on each row.
fn tolerance(energy: u128, rows_of_a_half: usize) -> u128 {
    energy * 2 / 3 + 4 * rows_of_a_half as u128
}
