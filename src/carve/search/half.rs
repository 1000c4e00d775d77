//! The search from one edge of the image to its middle row.
//!
//! The sweep keeps no directions, only every few rows of costs. Tracing a seam back computes the rows between
//! two of those again, in the narrow cone that the seam can lie in.

use std::ops::Range;

use bytemuck::{cast_slice, cast_slice_mut};

use super::MOST_AT_ONCE;
use super::cost::{Cost, NARROWEST, Tier, for_tier};
use super::lines::{LANES, Lines};
use super::relax::{Rules, Scratch, arrive, relax};
use crate::error::Result;
use crate::run::{Buffer, Run};

/// Rows from one kept row to the next. Their cone then just fits a vector.
const INTERVAL: usize = LANES / 2 - 1;

/// Seams of one search keep this far apart, so that removing one does not change what another costs.
pub(super) const SPACING: usize = 2;

#[derive(Clone, Copy)]
pub(super) enum Task {
    Sweep,
    Trace,
}

/// One half of a seam.
#[derive(Clone, Copy)]
pub(super) struct Trace {
    /// Its column on the middle row.
    pub start: usize,
    /// How much dearer it became by keeping away from earlier traces; `None` if it could not be followed.
    pub detour: Option<u128>,
}

pub(super) struct Half {
    pub lines: Lines,
    pub rules: Rules,
    pub width: usize,
    pub tier: Tier,
    pub task: Task,
    /// The rows of costs: the kept ones, the middle one, and four to work in.
    costs: Buffer<u128>,
    stride: usize,
    /// The recomputed cone, and two rows to work in.
    cone: Buffer<u128>,
    /// The sum of what the sweep took off all costs to keep them small.
    pub base: u128,
    pub traces: Vec<Trace>,
    /// The column on each row, trace after trace.
    paths: Buffer<u32>,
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
            cone: run.buffer((INTERVAL + 2) * Self::cone_stride(rules))?,
            base: 0,
            traces: Vec::new(),
            paths: run.buffer(most_traces * lines.count)?,
            doomed: Vec::new(),
            lines,
        };
        half.set_tier(run, NARROWEST)?;
        Ok(half)
    }

    fn cone_stride(rules: Rules) -> usize {
        (2 * INTERVAL * rules.step_limit + 1).next_multiple_of(LANES) + 2 * LANES
    }

    fn kept_rows(&self) -> usize {
        (self.lines.count - 1).div_ceil(INTERVAL)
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
            let is_last = y + 1 == lines.count;
            let is_kept = y % INTERVAL == 0 && !is_last;
            let out = if is_last {
                &mut *middle
            } else if is_kept {
                &mut kept[y / INTERVAL * stride..][..stride]
            } else {
                &mut *next
            };
            relax(lines, rules, y, columns.clone(), (y > 0).then_some(previous), out, &mut scratch);
            if is_kept {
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

    /// The columns of row `y` that are clear of the traces on either side.
    #[inline(always)]
    fn lane(&self, y: usize, [left, right]: [Option<usize>; 2]) -> Range<usize> {
        let column = |trace: usize| self.paths[trace * self.lines.count + y] as usize;
        left.map_or(0, |trace| column(trace) + SPACING)
            ..right.map_or(self.width, |trace| (column(trace) + 1).saturating_sub(SPACING))
    }

    #[inline(always)]
    fn follow<T: Cost>(&mut self, index: usize, rules: Rules) -> Option<u128> {
        let (mut x, mut y, mut detour) = (self.traces[index].start, self.lines.count - 1, 0);
        let earlier = (0..index).filter(|&other| self.traces[other].detour.is_some());
        let start_of = |other: &usize| self.traces[*other].start;
        let left = earlier.clone().filter(|other| start_of(other) < x).max_by_key(start_of);
        let walls = [left, earlier.filter(|other| start_of(other) > x).min_by_key(start_of)];
        let (stride, reach) = (Self::cone_stride(rules), INTERVAL * rules.step_limit);
        self.paths[index * self.lines.count + y] = x as u32;
        while y > 0 {
            let top = (y - 1) / INTERVAL * INTERVAL;
            let columns = x.saturating_sub(reach)..self.width.min(x + reach + 1);
            let kept: &[T] = &cast_slice(&self.costs)[top / INTERVAL * self.stride..][..self.stride];
            let (cone, working) = cast_slice_mut::<_, T>(&mut self.cone).split_at_mut(INTERVAL * stride);
            let (extra, sides) = working.split_at_mut(stride);
            let mut scratch = Scratch { extra, sides };
            lower(kept, columns.clone(), kept[0], &mut cone[..stride]);
            for row in 1..y - top {
                let (previous, next) = cone[(row - 1) * stride..].split_at_mut(stride);
                relax(&self.lines, rules, top + row, columns.clone(), Some(previous), next, &mut scratch);
            }
            while y > top {
                let previous: &[T] = &cast_slice(&self.cone)[(y - 1 - top) * stride..];
                let (best, least) =
                    arrive(&self.lines, rules, (x, y), previous, columns.start, self.lane(y - 1, walls));
                let (cost, from) = best?;
                detour += cost.minus(least).into();
                (x, y) = (from, y - 1);
                self.paths[index * self.lines.count + y] = x as u32;
            }
            if kept[LANES + x] == T::CAP {
                return None;
            }
        }
        Some(detour)
    }
}

fn sweep<T: Cost>(half: &mut Half) {
    T::vectorise(
        half.rules.level,
        #[inline(always)]
        || half.sweep_rows::<T>(),
    );
}

fn trace<T: Cost>(half: &mut Half) {
    let rules = half.rules;
    let is_usual = rules.is_simple();
    T::vectorise(
        half.rules.level,
        #[inline(always)]
        || {
            for index in 0..half.traces.len() {
                // Constants let the usual case unroll.
                half.traces[index].detour = match const { size_of::<T>() == NARROWEST } && is_usual {
                    true => half.follow::<T>(index, Rules { step_limit: 1, rigidity: 0, ..rules }),
                    false => half.follow::<T>(index, rules),
                };
            }
        },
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
fn lower<T: Cost>(row: &[T], columns: Range<usize>, amount: T, out: &mut [T]) {
    let costs = &row[LANES + columns.start..][..columns.len()];
    out[LANES..].iter_mut().zip(costs).for_each(|(to, &cost)| *to = cost.minus(amount));
    out[..LANES].fill(T::CAP);
    out[LANES + columns.len()..][..LANES].fill(T::CAP);
}
