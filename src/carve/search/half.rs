//! The state of one half of a search, which covers the rows from one edge of the image to its middle row.
//!
//! It sweeps and then traces, a few rows at a time, so that the caller can report progress and cancel in between.

use bytemuck::cast_slice;

use super::cost::{Cost, NARROWEST, Tier};
use super::half_field::HalfField;
use super::sweep::{Sweep, sweep};
use super::trace::{Traces, cone_stride, trace};
use super::{BLOCK, EnergySource, Rules};
use crate::error::Result;
use crate::run::{Buffer, Run};

/// An exact search saves the costs of every row at this interval, and no directions. Over so many rows a seam can
/// drift 15 columns either way, so the cone that tracing recomputes just fits a block.
pub(super) const CHECKPOINT_INTERVAL: usize = BLOCK / 2 - 1;

/// The work between two progress reports, in pixels of the quickest sweep: a millisecond or two.
const WORK_PER_CALL: usize = 4 << 20;

#[derive(Clone, Copy, PartialEq)]
enum Task {
    Sweep,
    Trace,
}

/// Buffers of `u128` hold costs of the current tier's type.
pub(super) struct Half {
    pub field: HalfField,
    pub rules: Rules,
    pub width: usize,
    pub tier: Tier,
    task: Task,
    /// The rows that the task has still to do.
    pub rows_left: usize,
    /// The saved rows of costs, `stride` apart. The first cell of a row at the interval holds the minimum that was
    /// subtracted after it was saved.
    pub checkpoints: Buffer<u128>,
    pub stride: usize,
    /// A draft traces many seams, so it saves every row rather than recompute them.
    pub saves_every_row: bool,
    /// Two rows of costs: that which the sweep has reached, and room for the next.
    pub working: Buffer<u128>,
    /// Which of the two the sweep has reached.
    pub current: usize,
    /// Room for a row of a local energy.
    pub energy: Buffer<u16>,
    /// Room for two rows of surcharges, `stride` apart. Empty without a mask.
    pub surcharges: Buffer<u16>,
    /// Room for the costs in a cone.
    pub cone: Buffer<u128>,
    /// The sum of the minima that the sweep has subtracted from the costs.
    pub subtracted: u128,
    pub traces: Traces,
    /// The traces, from left to right, whose pixels the next sweep removes as it goes.
    pub to_remove: Vec<usize>,
    /// How many rows they have been removed from.
    rows_closed: usize,
    /// Room for their columns on one row.
    gaps: Buffer<u32>,
}

impl Half {
    pub fn new(run: Run, field: HalfField, rules: Rules, width: usize, most_traces: usize) -> Result<Self> {
        let stride = width.next_multiple_of(BLOCK) + 2 * BLOCK;
        Ok(Self {
            rules,
            width,
            tier: NARROWEST,
            task: Task::Sweep,
            rows_left: 0,
            checkpoints: Buffer::default(),
            stride,
            saves_every_row: most_traces > 1,
            working: Buffer::default(),
            current: 0,
            energy: run.buffer(width.next_multiple_of(BLOCK))?,
            surcharges: run.buffer(if field.marks.is_present() { 2 * stride } else { 0 })?,
            cone: run.buffer(CHECKPOINT_INTERVAL * cone_stride(rules))?,
            subtracted: 0,
            traces: Traces::new(run, most_traces, field.rows.len())?,
            to_remove: Vec::new(),
            rows_closed: 0,
            gaps: run.buffer(most_traces)?,
            field,
        })
    }

    /// The distance between the two working rows. It is an odd multiple of 2 KB, which avoids 4K aliasing: the
    /// processor would take loads from one row to depend on stores to the other.
    #[inline(always)]
    pub fn working_stride(&self) -> usize {
        ((self.stride * self.tier).next_multiple_of(2048) | 2048) >> self.tier.trailing_zeros()
    }

    /// Where in `working` the row that the sweep has reached starts.
    #[inline(always)]
    pub fn current_start(&self) -> usize {
        self.current * self.working_stride()
    }

    pub fn begin_sweep(&mut self, run: Run, tier: Tier) -> Result<()> {
        self.tier = tier;
        self.rules.sweep = Sweep::choose(self.rules.step_limit, self.rules.rigidity, self.field.source, tier);
        let saved_rows =
            self.field.middle_row().div_ceil(if self.saves_every_row { 1 } else { CHECKPOINT_INTERVAL });
        let working_len = 2 * self.working_stride();
        for (buffer, costs) in
            [(&mut self.checkpoints, saved_rows * self.stride), (&mut self.working, working_len)]
        {
            let len = costs.saturating_mul(tier) / size_of::<u128>();
            if len > buffer.len() {
                // Free the old buffer first, so that the two never count against the memory limit together.
                *buffer = Buffer::default();
                *buffer = run.buffer(len)?;
            }
        }
        self.width -= self.to_remove.len();
        (self.task, self.rows_left) = (Task::Sweep, self.field.searched_rows);
        (self.rows_closed, self.subtracted) = (0, 0);
        Ok(())
    }

    pub fn begin_trace(&mut self) {
        (self.task, self.rows_left) = (Task::Trace, self.field.middle_row());
    }

    /// Does the next few rows of the task.
    pub fn work(&mut self) {
        let rows = (WORK_PER_CALL / self.work_per_row()).max(1).min(self.rows_left);
        match self.task {
            _ if rows == 0 => {}
            Task::Sweep => {
                let first = self.field.searched_rows - self.rows_left;
                self.rows_left -= rows;
                sweep(self, first..first + rows);
            }
            Task::Trace => trace(self, rows),
        }
    }

    /// A rough figure, in the unit of [`WORK_PER_CALL`].
    fn work_per_row(&self) -> usize {
        let columns = match self.task {
            Task::Sweep => self.width + 64 * self.to_remove.len(),
            Task::Trace if self.saves_every_row => 64 * self.traces.count(),
            Task::Trace => 4 * cone_stride(self.rules),
        };
        let moves = if self.rules.sweep == Sweep::AnySteps { 2 * self.rules.step_limit + 2 } else { 1 };
        let energy = if matches!(self.field.source, EnergySource::Local(_)) { 4 } else { 0 };
        (columns + 4 * BLOCK).saturating_mul(moves * self.tier / NARROWEST + energy)
    }

    /// After a sweep: the costs of reaching the middle row's pixels, less `subtracted`, and what those pixels cost
    /// by themselves.
    pub fn middle<T: Cost>(&self) -> (&[T], &[T]) {
        let row =
            |index: usize| &cast_slice(&self.working)[index * self.working_stride() + BLOCK..][..self.width];
        (row(self.current), row(1 - self.current))
    }

    /// Removes the pixels of `to_remove` from every row that the energy of row `y` reads. It goes one row further,
    /// because a load that follows an overlapping store too closely stalls.
    #[inline(always)]
    pub fn close_gaps_for(&mut self, y: usize) {
        let end = self.field.stored_rows.min(y + self.field.source.reach() + 2);
        let (first, old_width) = (self.rows_closed, self.width + self.to_remove.len());
        self.rows_closed = first.max(end);
        for y in first..end {
            match self.to_remove[..] {
                [] => {}
                [only] if self.field.try_remove_one(y, old_width, self.traces.row(y)[only] as usize) => {}
                _ => self.close_gaps_in(y, old_width),
            }
        }
    }

    #[inline(never)]
    fn close_gaps_in(&mut self, y: usize, old_width: usize) {
        let (columns, gaps) = (self.traces.row(y), &mut self.gaps[..self.to_remove.len()]);
        gaps.iter_mut().zip(&self.to_remove).for_each(|(x, &trace)| *x = columns[trace]);
        self.rules.simd.vectorise(
            #[inline(always)]
            || self.field.remove(y, old_width, gaps),
        );
    }
}
