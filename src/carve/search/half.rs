//! The sweep from one edge of the image to its middle row. It keeps rows of costs, and no directions.
//!
//! A task is done a few rows at a time, so that the caller can report and cancel in between.

use bytemuck::{cast_slice, cast_slice_mut};

use super::EnergySource;
use super::cost::{Cost, NARROWEST, Tier, for_tier};
use super::lines::{LANES, Lines, Span};
use super::relax::{Rules, Scratch, fence, relax};
use super::trace::{Traces, cone_stride, trace};
use crate::error::Result;
use crate::run::{Buffer, Run};

/// Rows from one lowering of the costs to the next. An exact search keeps only these rows, as a seam's cone
/// between two of them just fits a vector; a draft, which traces many seams, keeps all.
pub(super) const INTERVAL: usize = LANES / 2 - 1;

/// The work of one step, in pixels of the quickest search: a millisecond or two.
const STEP_WORK: usize = 4 << 20;

/// The row that the sweep has reached, the next one, and one of scratch space.
const WORKING_ROWS: usize = 3;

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
    /// Which of the first two working rows the sweep has reached.
    reached: usize,
    /// One row of a local energy.
    pub energy: Buffer<u16>,
    /// The rows of a recomputed cone, and one to work in.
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
            cone: run.buffer((INTERVAL + 1) * cone_stride(rules))?,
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
    fn remove_ahead_of(&mut self, y: usize) {
        let end = self.lines.stored.min(y + self.lines.source.reach() + 2);
        let old_width = self.width + self.to_remove.len();
        for y in std::mem::replace(&mut self.rows_removed, end)..end {
            let columns = self.traces.row(y);
            match self.to_remove[..] {
                [] => {}
                [only] => self.lines.remove(y, old_width, &[columns[only]]),
                _ => {
                    self.gone.iter_mut().zip(&self.to_remove).for_each(|(x, &trace)| *x = columns[trace]);
                    self.lines.remove(y, old_width, &self.gone[..self.to_remove.len()]);
                }
            }
        }
    }
}

fn sweep<T: Cost>(half: &mut Half, rows: usize) {
    let (first, working_stride) = (half.lines.count - half.rows_left, half.working_stride());
    half.rows_left -= rows;
    for y in first..first + rows {
        half.remove_ahead_of(y);
        let (lines, rules, width) = (&half.lines, half.rules, half.width);
        let (mut reached, rest) = cast_slice_mut::<_, T>(&mut half.working).split_at_mut(working_stride);
        let (mut other, sides) = rest.split_at_mut(working_stride);
        if half.reached == 1 {
            (reached, other) = (other, reached);
        }
        let mut scratch = Scratch { energy: &mut half.energy, sides };
        let span = Span { y, left: 0, len: width, width };
        let (is_middle, is_lowered) = (y + 1 == lines.count, y % INTERVAL == 0);
        let mut kept = (!is_middle && (is_lowered || half.keeps_all)).then(|| {
            let slot = if half.keeps_all { y } else { y / INTERVAL };
            &mut cast_slice_mut::<_, T>(&mut half.kept)[slot * half.stride..][..half.stride]
        });
        if y == 0 || !advance_in_place(lines, rules, span, reached, kept.as_deref_mut()) {
            relax(lines, rules, span, (y > 0).then_some(reached), other, &mut scratch);
            (reached, other, half.reached) = (other, reached, 1 - half.reached);
            kept.iter_mut().for_each(|kept| copy_row(reached, width, kept));
        }
        if is_middle {
            relax(lines, rules, span, None, other, &mut scratch);
            half.to_remove.clear();
        } else if let Some(kept) = kept.filter(|_| is_lowered) {
            kept[0] = lower(rules, reached, width);
            half.base += kept[0].into();
        }
    }
}

fn copy_row<T: Cost>(row: &[T], width: usize, copy: &mut [T]) {
    copy[..width + 2 * LANES].copy_from_slice(&row[..width + 2 * LANES]);
}

/// Takes `costs` on by one row, and copies it to `kept`. Returns false if there is no kernel for this search.
#[cfg(target_arch = "x86_64")]
#[inline(always)]
fn advance_in_place<T: Cost>(
    lines: &Lines,
    rules: Rules,
    span: Span,
    costs: &mut [T],
    mut kept: Option<&mut [T]>,
) -> bool {
    use super::kernels::{advance_forward, advance_local};
    if size_of::<T>() != NARROWEST || !rules.is_simple() {
        return false;
    }
    let (Span { y, width, .. }, has_surcharges) = (span, lines.has_surcharges(span.y));
    let is_copied = lines.is_forward() && !has_surcharges;
    let copy = kept.as_deref_mut().filter(|_| is_copied).map(cast_slice_mut);
    let is_done = match lines.source {
        EnergySource::Forward => advance_forward(rules.simd, lines, span, cast_slice_mut(costs), copy),
        EnergySource::Local(energy) => advance_local(rules.simd, lines, span, energy, cast_slice_mut(costs)),
        EnergySource::Stored => false,
    };
    if !is_done {
        return false;
    }
    if has_surcharges {
        super::relax::add_surcharges(
            lines,
            rules,
            y,
            0,
            &mut costs[LANES..][..width.next_multiple_of(LANES)],
        );
    }
    fence(costs, width);
    match kept {
        Some(kept) if is_copied => fence(kept, width),
        Some(kept) => copy_row(costs, width, kept),
        None => {}
    }
    true
}

#[cfg(not(target_arch = "x86_64"))]
fn advance_in_place<T: Cost>(_: &Lines, _: Rules, _: Span, _: &mut [T], _: Option<&mut [T]>) -> bool {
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
