//! The sweep from one edge of the image to its middle row. It keeps rows of costs, and no directions.
//!
//! A task is done a few rows at a time, so that the caller can report and cancel in between.

use std::ops::Range;

use bytemuck::{cast_slice, cast_slice_mut};

use super::EnergySource;
use super::cost::{Cost, NARROWEST, Tier, for_tier};
use super::lines::{LANES, Lines, Span};
use super::relax::{Rules, fence, relax};
use super::trace::{Traces, cone_stride, trace};
use crate::error::Result;
use crate::run::{Buffer, Run};

/// Rows from one lowering of the costs to the next. An exact search keeps only these rows, as a seam's cone
/// between two of them just fits a vector; a draft, which traces many seams, keeps all.
pub(super) const INTERVAL: usize = LANES / 2 - 1;

/// The work of one step, in pixels of the quickest search: a millisecond or two.
const STEP_WORK: usize = 4 << 20;

/// The row that the sweep has reached, and the next one.
const WORKING_ROWS: usize = 2;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Task {
    Sweep,
    Trace,
}

pub(super) struct Half {
    pub lines: Lines,
    pub rules: Rules,
    pub width: usize,
    tier: Tier,
    task: Task,
    /// The rows that the task has still to do.
    pub rows_left: usize,
    /// The rows of costs that tracing needs. Each notes in its first cell by how much it was then lowered.
    pub kept: Buffer<u128>,
    pub stride: usize,
    pub keeps_all: bool,
    working: Buffer<u128>,
    /// Which of the working rows the sweep has reached.
    reached: usize,
    /// One row of a local energy.
    pub energy: Buffer<u16>,
    /// The rows of a recomputed cone.
    pub cone: Buffer<u128>,
    /// The sum of what the sweep took off all costs to keep them small.
    pub base: u128,
    pub traces: Traces,
    /// The traces, from left to right, that the next sweep removes as it goes.
    pub to_remove: Vec<usize>,
    /// The rows that they have been removed from.
    rows_removed: usize,
    /// Their columns on one row.
    gone: Buffer<u32>,
}

impl Half {
    pub fn new(run: Run, lines: Lines, rules: Rules, width: usize, most_traces: usize) -> Result<Self> {
        Ok(Self {
            rules,
            width,
            tier: NARROWEST,
            task: Task::Sweep,
            rows_left: 0,
            kept: Buffer::default(),
            stride: width.next_multiple_of(LANES) + 2 * LANES,
            keeps_all: most_traces > 1,
            working: Buffer::default(),
            reached: 0,
            energy: run.buffer(width.next_multiple_of(LANES))?,
            cone: run.buffer(INTERVAL * cone_stride(rules))?,
            base: 0,
            traces: Traces::new(run, most_traces, lines.info.len())?,
            to_remove: Vec::new(),
            rows_removed: 0,
            gone: run.buffer(most_traces)?,
            lines,
        })
    }

    /// The distance of the working rows. Half a page past a whole one, or the processor would take loads from
    /// one row to depend on stores to the other.
    fn working_stride(&self) -> usize {
        ((self.stride * self.tier).next_multiple_of(2048) | 2048) / self.tier
    }

    pub fn begin_sweep(&mut self, run: Run, tier: Tier) -> Result<()> {
        self.tier = tier;
        let kept_rows = (self.lines.count - 1).div_ceil(if self.keeps_all { 1 } else { INTERVAL });
        let working_len = WORKING_ROWS * self.working_stride();
        for (buffer, costs) in [(&mut self.kept, kept_rows * self.stride), (&mut self.working, working_len)] {
            let len = costs.saturating_mul(tier) / size_of::<u128>();
            if len > buffer.len() {
                // Freed first, so that the two never count against the limit together.
                *buffer = Buffer::default();
                *buffer = run.buffer(len)?;
            }
        }
        self.width -= self.to_remove.len();
        (self.task, self.rows_left, self.rows_removed, self.base) = (Task::Sweep, self.lines.count, 0, 0);
        Ok(())
    }

    pub fn begin_trace(&mut self) {
        (self.task, self.rows_left) = (Task::Trace, self.lines.count - 1);
    }

    /// Takes one step of the task.
    pub fn work(&mut self) {
        let columns = match self.task {
            Task::Sweep => self.width + 64 * self.to_remove.len(),
            Task::Trace if self.keeps_all => 64 * self.traces.count(),
            Task::Trace => 4 * cone_stride(self.rules),
        };
        let moves = if self.rules.is_simple() { 1 } else { 2 * self.rules.step_limit + 2 };
        let energy = if matches!(self.lines.source, EnergySource::Local(_)) { 4 } else { 0 };
        let row_work = (columns + 4 * LANES).saturating_mul(moves * self.tier / NARROWEST + energy);
        let rows = (STEP_WORK / row_work).max(1).min(self.rows_left);
        match self.task {
            _ if rows == 0 => {}
            Task::Sweep => for_tier!(self.tier, sweep(self, rows)),
            Task::Trace => for_tier!(self.tier, trace(self, rows)),
        }
    }

    /// After a sweep: the costs of reaching the middle row's pixels, less `base`, and what those pixels cost by
    /// themselves.
    pub fn middle<T: Cost>(&self) -> (&[T], &[T]) {
        let row =
            |index: usize| &cast_slice(&self.working)[index * self.working_stride() + LANES..][..self.width];
        (row(self.reached), row(1 - self.reached))
    }

    /// Takes the chosen traces out of the rows that the energy of row `y` reaches, and one more, so that the
    /// moved pixels have landed before they are read.
    #[inline(always)]
    fn remove_ahead_of(&mut self, y: usize) {
        let end = self.lines.stored.min(y + self.lines.source.reach() + 2);
        let old_width = self.width + self.to_remove.len();
        let first = self.rows_removed;
        self.rows_removed = first.max(end);
        for y in first..end {
            match self.to_remove[..] {
                [] => {}
                [only] if self.lines.remove_from_luma(y, old_width, self.traces.row(y)[only] as usize) => {}
                _ => self.remove_from(y, old_width),
            }
        }
    }

    #[inline(never)]
    fn remove_from(&mut self, y: usize, old_width: usize) {
        let (columns, gone) = (self.traces.row(y), &mut self.gone[..self.to_remove.len()]);
        gone.iter_mut().zip(&self.to_remove).for_each(|(x, &trace)| *x = columns[trace]);
        self.rules.simd.vectorise(
            #[inline(always)]
            || self.lines.remove(y, old_width, gone),
        );
    }
}

fn sweep<T: Cost>(half: &mut Half, rows: usize) {
    let (mut y, middle) = (half.lines.count - half.rows_left, half.lines.count - 1);
    let end = y + rows;
    half.rows_left -= rows;
    while y < end {
        if size_of::<T>() == NARROWEST && (1..middle).contains(&y) && sweep_in_place(half, y..end.min(middle))
        {
            y = end.min(middle);
        } else {
            sweep_row::<T>(half, y);
            y += 1;
        }
    }
}

/// The row of `kept` that the costs of row `y` go to, if any does.
#[inline(always)]
fn kept_row<T: Cost>(kept: &mut [u128], stride: usize, keeps_all: bool, y: usize) -> Option<&mut [T]> {
    let slot = if keeps_all { y } else { y.is_multiple_of(INTERVAL).then_some(y / INTERVAL)? };
    Some(&mut cast_slice_mut(kept)[slot * stride..][..stride])
}

fn sweep_row<T: Cost>(half: &mut Half, y: usize) {
    half.remove_ahead_of(y);
    let (lines, rules, width, working_stride) = (&half.lines, half.rules, half.width, half.working_stride());
    let (mut previous, mut next) = cast_slice_mut::<_, T>(&mut half.working).split_at_mut(working_stride);
    if half.reached == 1 {
        (previous, next) = (next, previous);
    }
    let span = Span { y, left: 0, len: width, width };
    relax(lines, rules, span, (y > 0).then_some(previous), next, &mut half.energy);
    half.reached = 1 - half.reached;
    if y + 1 == lines.count {
        relax(lines, rules, span, None, previous, &mut half.energy);
        half.to_remove.clear();
    } else if let Some(kept) = kept_row(&mut half.kept, half.stride, half.keeps_all, y) {
        copy_row(next, width, kept);
        if y.is_multiple_of(INTERVAL) {
            kept[0] = lower(rules, next, width);
            half.base += kept[0].into();
        }
    }
}

fn copy_row<T: Cost>(row: &[T], width: usize, copy: &mut [T]) {
    copy[..width + 2 * LANES].copy_from_slice(&row[..width + 2 * LANES]);
}

/// As [`sweep_row`] in 16 bits, for rows between the first and the middle one. Returns false, having done
/// nothing, if there is no kernel for this search.
#[cfg(target_arch = "x86_64")]
fn sweep_in_place(half: &mut Half, rows: Range<usize>) -> bool {
    use super::kernels::{advance_forward, advance_local};
    use super::relax::add_surcharges;
    let (rules, width, start) = (half.rules, half.width, half.reached * half.working_stride());
    let has_kernel = rules.is_simple() && half.lines.source != EnergySource::Stored;
    let Some(isa) = rules.simd.avx2().filter(|_| has_kernel) else { return false };
    isa.vectorise(
        #[inline(always)]
        || {
            let mut rows = rows;
            while let Some(y) = rows.next() {
                if !rows.is_empty() && sweep_two_rows(isa, half, y, start) {
                    rows.next();
                    continue;
                }
                half.remove_ahead_of(y);
                let (lines, costs) = (&half.lines, &mut cast_slice_mut(&mut half.working)[start..]);
                let (span, has_surcharges) =
                    (Span { y, left: 0, len: width, width }, lines.has_surcharges(y));
                let mut kept = kept_row(&mut half.kept, half.stride, half.keeps_all, y);
                let is_copied = lines.is_forward() && !has_surcharges;
                match lines.source {
                    EnergySource::Local(energy) => advance_local(isa, lines, span, energy, costs),
                    _ => advance_forward(isa, lines, span, costs, kept.as_deref_mut().filter(|_| is_copied)),
                }
                if has_surcharges {
                    add_surcharges(lines, rules, y, 0, &mut costs[LANES..][..width.next_multiple_of(LANES)]);
                }
                costs[LANES + width..][..LANES].fill(u16::MAX);
                let Some(kept) = kept else { continue };
                if is_copied {
                    fence(kept, width)
                } else {
                    copy_row(costs, width, kept)
                }
                if y.is_multiple_of(INTERVAL) {
                    kept[0] = lower(rules, costs, width);
                    half.base += u128::from(kept[0]);
                }
            }
        },
    );
    true
}

/// Takes the costs at `start` through rows `y` and `y + 1`, if both have forward energy alone and neither is lowered.
#[cfg(target_arch = "x86_64")]
#[inline(always)]
fn sweep_two_rows(isa: crate::run::simd::Avx2, half: &mut Half, y: usize, start: usize) -> bool {
    if !half.lines.is_forward() || !(1..INTERVAL - 1).contains(&(y % INTERVAL)) {
        return false;
    }
    half.remove_ahead_of(y + 1);
    let (lines, width, stride) = (&half.lines, half.width, half.stride);
    if lines.has_surcharges(y) || lines.has_surcharges(y + 1) {
        return false;
    }
    let costs = &mut cast_slice_mut(&mut half.working)[start..];
    let copies: &mut [u16] = if half.keeps_all {
        &mut cast_slice_mut(&mut half.kept)[y * stride..][..2 * stride]
    } else {
        &mut []
    };
    super::two_rows::advance(isa, lines, y, width, costs, copies);
    if let Some((upper, lower)) = copies.split_at_mut_checked(stride) {
        fence(upper, width);
        fence(lower, width);
    }
    costs[LANES + width..][..LANES].fill(u16::MAX);
    true
}

#[cfg(not(target_arch = "x86_64"))]
fn sweep_in_place(_: &mut Half, _: Range<usize>) -> bool {
    false
}

/// Takes a row's least cost off all its costs, and returns it.
fn lower<T: Cost>(rules: Rules, row: &mut [T], width: usize) -> T {
    let costs = &mut row[LANES..][..width.next_multiple_of(LANES)];
    let least = T::vectorise(
        rules.simd,
        #[inline(always)]
        || {
            let least = costs.iter().fold(T::CAP, |least, &cost| least.min(cost));
            costs.iter_mut().for_each(|cost| *cost = cost.minus(least));
            least
        },
    );
    fence(row, width);
    least
}
