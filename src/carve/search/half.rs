//! The sweep from one edge of the image to its middle row. It keeps rows of costs, and no directions.

use std::ops::Range;

use bytemuck::{cast_slice, cast_slice_mut};

use super::MOST_AT_ONCE;
use super::cost::{Cost, NARROWEST, Tier, for_tier};
use super::lines::{LANES, Lines};
use super::relax::{Rules, Scratch, relax};
use super::trace::{Trace, cone_stride, trace};
use crate::error::Result;
use crate::run::{Buffer, Run};

/// Rows from one lowering of the costs to the next. An exact search keeps only these rows, as a seam's cone
/// between two of them just fits a vector; a draft, which traces many seams, keeps all.
pub(super) const INTERVAL: usize = LANES / 2 - 1;

#[derive(Clone, Copy)]
pub(super) enum Task {
    Sweep,
    Trace,
}

pub(super) struct Half {
    pub lines: Lines,
    pub rules: Rules,
    pub width: usize,
    pub tier: Tier,
    pub task: Task,
    /// The rows of costs: the kept ones, the middle one, and four to work in.
    pub costs: Buffer<u128>,
    pub stride: usize,
    pub keeps_all: bool,
    /// The recomputed cone, and two rows to work in.
    pub cone: Buffer<u128>,
    /// The sum of what the sweep took off all costs to keep them small.
    pub base: u128,
    pub traces: Vec<Trace>,
    /// The column on each row, trace after trace.
    pub paths: Buffer<u32>,
    /// The traces, from left to right, that the next sweep removes as it goes.
    pub doomed: Vec<usize>,
}

impl Half {
    pub fn new(run: Run, lines: Lines, rules: Rules, width: usize, most_traces: usize) -> Result<Self> {
        let mut half = Self {
            rules,
            width,
            tier: NARROWEST,
            task: Task::Sweep,
            costs: run.buffer(0)?,
            stride: width.next_multiple_of(LANES) + 2 * LANES,
            cone: run.buffer((INTERVAL + 2) * cone_stride(rules))?,
            keeps_all: most_traces > 1,
            base: 0,
            traces: Vec::new(),
            paths: run.buffer(most_traces * lines.count)?,
            doomed: Vec::new(),
            lines,
        };
        half.set_tier(run, NARROWEST)?;
        Ok(half)
    }

    fn kept_rows(&self) -> usize {
        (self.lines.count - 1).div_ceil(if self.keeps_all { 1 } else { INTERVAL })
    }

    pub fn set_tier(&mut self, run: Run, tier: Tier) -> Result<()> {
        let len = (self.kept_rows() + 5) * self.stride * tier / size_of::<u128>();
        if len > self.costs.len() {
            self.costs = run.buffer(0)?;
            self.costs = run.buffer(len)?;
        }
        self.tier = tier;
        Ok(())
    }

    pub fn work(&mut self) {
        match self.task {
            Task::Sweep => for_tier!(self.tier, sweep(self)),
            Task::Trace => for_tier!(self.tier, trace(self)),
        }
    }

    /// The costs of reaching the middle row's pixels, less `base`, and what those pixels cost by themselves.
    pub fn middle<T: Cost>(&self) -> (&[T], &[T]) {
        let row = |index: usize| {
            &cast_slice(&self.costs)[(self.kept_rows() + index) * self.stride + LANES..][..self.width]
        };
        (row(0), row(1))
    }

    pub fn path(&self, trace: usize) -> &[u32] {
        &self.paths[trace * self.lines.count..][..self.lines.count]
    }

    #[inline(always)]
    fn remove_doomed(lines: &mut Lines, paths: &[u32], doomed: &[usize], y: usize, old_width: usize) {
        match doomed {
            _ if y >= lines.count => {}
            [] => {}
            [only] => lines.remove(y, old_width, &[paths[only * lines.count + y]]),
            _ => {
                let mut gone = [0; MOST_AT_ONCE];
                gone.iter_mut().zip(doomed).for_each(|(x, trace)| *x = paths[trace * lines.count + y]);
                lines.remove(y, old_width, &gone[..doomed.len()]);
            }
        }
    }

    #[inline(always)]
    fn sweep_rows<T: Cost>(&mut self) {
        let (old_width, stride, kept_rows) = (self.width, self.stride, self.kept_rows());
        self.width -= self.doomed.len();
        let (lines, rules, columns) = (&mut self.lines, self.rules, 0..self.width);
        let (kept, working) = cast_slice_mut::<_, T>(&mut self.costs).split_at_mut(kept_rows * stride);
        let mut rows = working.chunks_exact_mut(stride);
        let mut take = || rows.next().expect("the tier has five working rows");
        let (middle, own, mut next) = (take(), take(), take());
        let mut scratch = Scratch { extra: take(), sides: take() };
        let mut previous = &mut *own;
        self.base = 0;
        // A row ahead, so that the moved pixels have landed before they are read.
        Self::remove_doomed(lines, &self.paths, &self.doomed, 0, old_width);
        for y in 0..lines.count {
            Self::remove_doomed(lines, &self.paths, &self.doomed, y + 1, old_width);
            let (is_last, is_lowered) = (y + 1 == lines.count, y % INTERVAL == 0);
            let slot = if self.keeps_all { y } else { y.div_ceil(INTERVAL) };
            let (earlier, later) = kept.split_at_mut(slot * stride);
            let follows_kept = self.keeps_all && y % INTERVAL != 1;
            let before =
                (y > 0).then(|| if follows_kept { &earlier[(y - 1) * stride..] } else { &*previous });
            let out = match () {
                () if is_last => &mut *middle,
                () if is_lowered || self.keeps_all => &mut later[..stride],
                () => &mut *next,
            };
            relax(lines, rules, y, columns.clone(), before, out, &mut scratch);
            if is_lowered && !is_last {
                let amount = least(out, self.width);
                lower(out, columns.clone(), amount, previous);
                self.base += amount.into();
            } else {
                std::mem::swap(&mut previous, &mut next);
            }
        }
        relax(lines, rules, lines.count - 1, columns, None, own, &mut scratch);
        self.doomed.clear();
    }
}

fn sweep<T: Cost>(half: &mut Half) {
    T::vectorise(
        half.rules.simd,
        #[inline(always)]
        || half.sweep_rows::<T>(),
    );
}

/// The least cost of a row, which is also noted in the row's first padding cell for the trace.
#[inline(always)]
fn least<T: Cost>(row: &mut [T], width: usize) -> T {
    row[0] =
        row[LANES..][..width.next_multiple_of(LANES)].iter().fold(T::CAP, |least, &cost| least.min(cost));
    row[0]
}

/// Makes a padded row of some columns' costs less `amount`.
#[inline(always)]
pub(super) fn lower<T: Cost>(row: &[T], columns: Range<usize>, amount: T, out: &mut [T]) {
    let costs = &row[LANES + columns.start..][..columns.len()];
    out[LANES..].iter_mut().zip(costs).for_each(|(to, &cost)| *to = cost.minus(amount));
    out[..LANES].fill(T::CAP);
    out[LANES + columns.len()..][..LANES].fill(T::CAP);
}
