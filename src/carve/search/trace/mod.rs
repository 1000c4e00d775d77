//! Follows seams back from the middle row to one edge of the image.

mod draft;
mod exact;

pub(super) use exact::cone_stride;

use super::cost::{Cost, for_tier};
use super::half::Half;
use super::starts::Starts;
use crate::error::Result;
use crate::run::{Buffer, Run};

/// This half's part of each seam of a search, numbered from left to right.
pub(super) struct Traces {
    count: usize,
    /// Their columns, row after row.
    columns: Buffer<u32>,
    /// The traces that are still being followed: the cheapest and those to its right, then those to its left.
    /// Both lists run outwards from the cheapest.
    walkers: [Vec<Walker>; 2],
}

/// The end of a trace that is being followed.
#[derive(Clone, Copy)]
struct Walker {
    trace: u32,
    x: u32,
    /// How much more it may still spend on detours around other seams.
    slack: u64,
}

impl Traces {
    pub fn new(run: Run, most: usize, rows: usize) -> Result<Self> {
        Ok(Self { count: 0, columns: run.buffer(most * rows)?, walkers: Default::default() })
    }

    pub fn begin(&mut self, starts: &Starts, middle_row: usize) {
        self.count = starts.list.len();
        self.row_mut(middle_row).iter_mut().zip(&starts.list).for_each(|(x, start)| *x = start.column);
        let walker = |trace: usize| {
            let start = starts.list[trace];
            Walker { trace: trace as u32, x: start.column, slack: starts.tolerance - start.excess }
        };
        self.walkers.iter_mut().for_each(Vec::clear);
        self.walkers[0].extend((starts.cheapest..self.count).map(walker));
        self.walkers[1].extend((0..starts.cheapest).rev().map(walker));
    }

    pub fn count(&self) -> usize {
        self.count
    }

    #[inline(always)]
    pub fn row(&self, y: usize) -> &[u32] {
        &self.columns[y * self.count..][..self.count]
    }

    #[inline(always)]
    pub fn row_mut(&mut self, y: usize) -> &mut [u32] {
        &mut self.columns[y * self.count..][..self.count]
    }

    /// One trace's columns on the first `rows` rows.
    pub fn path(&self, trace: usize, rows: usize) -> impl DoubleEndedIterator<Item = u32> {
        self.columns[..rows * self.count].chunks_exact(self.count).map(move |row| row[trace])
    }

    /// The traces that reached the edge, from left to right, with what is left of their slack.
    pub fn arrived(&self) -> impl Iterator<Item = (usize, u64)> {
        let [right, left] = &self.walkers;
        left.iter().rev().chain(right).map(|walker| (walker.trace as usize, walker.slack))
    }
}

/// Follows the traces over at least `rows` more rows. A trace that meets a saturated cost is dropped.
pub(super) fn trace(half: &mut Half, rows: usize) {
    for_tier!(half.tier, trace_rows(half, rows))
}

fn trace_rows<T: Cost>(half: &mut Half, rows: usize) {
    let end = half.rows_left - rows;
    while half.rows_left > end {
        if half.saves_every_row {
            draft::trace_row::<T>(half);
        } else if exact::trace_to_checkpoint::<T>(half).is_none() {
            half.traces.walkers[0].clear();
            half.rows_left = 0;
        }
    }
}
