//! What is known of the picture, turned so that the side that is too long is the width. The crop and the warp
//! see only this, and so need not tell the two directions apart.

use super::task::Task;
use crate::error::Result;
use crate::importance::lines::Line;
use crate::importance::{Analysis, Grid, Marks, Region, Span, Subjects, Symmetry};
use crate::plan::Axis;
use crate::run::{Buffer, Run, sort_by};

pub(super) struct Survey {
    pub importance: Grid,
    pub detail: Grid,
    /// The most valuable first.
    pub regions: Vec<Region>,
    pub subjects: Subjects,
    pub protection: Option<Protection>,
    /// The pixels to remove.
    pub marked: Option<Counts>,
    pub lines: Vec<Line>,
    pub symmetry: Option<Symmetry>,
}

pub(super) struct Protection {
    /// Above 0 where a cell has a protected pixel.
    pub cells: Grid,
    pub columns: Counts,
}

/// For each border between columns, how many pixels of one kind lie before it.
pub(super) struct Counts(Buffer<u64>);

/// Beyond this many, the least valuable regions count only through the importance map.
const MOST_REGIONS: usize = 192;
/// A region of this value that has no mirror image halves the certainty of symmetry.
const UNMATCHED_VALUE: f64 = 0.25;
/// Of what the library finds, only lone figures and the plainest shapes are worth more than this.
const CLEAR_VALUE: f64 = 1.0;

fn turned(run: Run, grid: &Grid, axis: Axis) -> Result<Grid> {
    if axis == Axis::Width { grid.0.duplicate(run).map(Grid) } else { grid.transposed(run) }
}

impl Survey {
    /// Lines and symmetry are left to the methods that need them.
    pub fn new(run: Run, analysis: &Analysis, axis: Axis) -> Result<Self> {
        let mut regions = analysis.regions.clone();
        sort_by(&mut regions, |first, second| second.value.total_cmp(&first.value));
        regions.truncate(MOST_REGIONS);
        let mut subjects = analysis.subjects.clone();
        for region in regions
            .iter_mut()
            .chain(&mut subjects.regions)
            .chain(&mut subjects.possible)
            .filter(|_| axis == Axis::Height)
        {
            std::mem::swap(&mut region.columns, &mut region.rows);
        }
        let marks = analysis.marks.as_ref();
        Ok(Self {
            importance: turned(run, &analysis.importance, axis)?,
            detail: turned(run, &analysis.detail, axis)?,
            regions,
            subjects,
            protection: marks.map_or(Ok(None), |marks| Protection::new(run, marks, axis))?,
            marked: marks.map(|marks| Counts::of_marked(run, marks, axis)).transpose()?,
            lines: Vec::new(),
            symmetry: None,
        })
    }

    /// From the start to the end of the first `count` subjects and the protected pixels; `None` without subjects.
    /// Where nobody expects a loss, it also covers all that may be part of one.
    pub fn span_of(&self, count: usize, task: Task) -> Option<Span> {
        let join = |first: Span, second: Span| [first[0].min(second[0]), first[1].max(second[1])];
        let spans =
            self.subjects.regions[..count].iter().map(|region| region.columns.map(|x| x * task.length));
        let mut span = spans.reduce(join)?;
        if let Some(possible) = self.subjects.possible.filter(|_| task.only_grows) {
            span = join(span, possible.columns.map(|x| x * task.length));
        }
        Some(self.protection.as_ref().map_or(span, |protection| join(span, protection.columns.extent())))
    }

    pub fn protected_lost(&self, start: f64, length: f64) -> u64 {
        let lost = |Protection { columns, .. }: &Protection| columns.total() - columns.within(start, length);
        self.protection.as_ref().map_or(0, lost)
    }

    /// A symmetric setting counts for little if a subject stands on one side of it only.
    pub fn set_symmetry(&mut self, symmetry: Option<Symmetry>) {
        self.symmetry = symmetry.map(|Symmetry { axis, certainty }| {
            let unmatched = |region: &Region| {
                let [left, right] = region.columns;
                let own = self.mean_importance(region.columns, region.rows);
                let mirrored = self.mean_importance([2.0 * axis - right, 2.0 * axis - left], region.rows);
                // Where the mirror image would lie outside the picture, only a clear subject counts.
                let is_paired = (0.0..=1.0).contains(&(2.0 * axis - (left + right) / 2.0));
                let is_clear = region.value > CLEAR_VALUE || region.kind.is_subject();
                if is_paired || is_clear { region.value * (1.0 - mirrored / own.max(1e-6)) } else { 0.0 }
            };
            let most = self.regions.iter().map(unmatched).fold(0.0, f64::max);
            Symmetry { axis, certainty: certainty / (1.0 + (most / UNMATCHED_VALUE).powi(2)) }
        });
    }

    fn mean_importance(&self, columns: Span, rows: Span) -> f64 {
        let cells = |span: Span, count: usize| {
            let [start, end] = span.map(|share| ((share * count as f64).round() as usize).min(count));
            start..end
        };
        let (columns, rows) =
            (cells(columns, self.importance.size().0), cells(rows, self.importance.size().1));
        let count = (columns.len() * rows.len()).max(1) as f64;
        rows.flat_map(|y| &self.importance.0.row(y)[columns.clone()])
            .map(|&value| f64::from(value))
            .sum::<f64>()
            / count
    }

    pub fn set_lines(&mut self, lines: Vec<Line>, axis: Axis) {
        self.lines = lines;
        if axis == Axis::Height {
            self.lines.iter_mut().flat_map(|line| &mut line.ends).for_each(|end| end.reverse());
        }
    }
}

impl Protection {
    /// `None` if nothing is protected.
    pub fn new(run: Run, marks: &Marks, axis: Axis) -> Result<Option<Self>> {
        let (cells, columns) = (turned(run, &marks.cells, axis)?, Counts::new(run, marks, axis, 0)?);
        Ok((columns.total() > 0).then_some(Self { cells, columns }))
    }
}

impl Counts {
    fn new(run: Run, marks: &Marks, axis: Axis, kind: usize) -> Result<Self> {
        let counts = if axis == Axis::Width { &marks.columns } else { &marks.rows };
        let mut before = run.buffer::<u64>(counts.len() + 1)?;
        (0..counts.len()).for_each(|at| before[at + 1] = before[at] + u64::from(counts[at][kind]));
        Ok(Self(before))
    }

    pub fn of_marked(run: Run, marks: &Marks, axis: Axis) -> Result<Self> {
        Self::new(run, marks, axis, 1)
    }

    fn total(&self) -> u64 {
        self.0[self.0.len() - 1]
    }

    /// Those in a window. A column is in it if at least half of it is.
    pub fn within(&self, start: f64, length: f64) -> u64 {
        let before = |position: f64| self.0[(position as usize).min(self.0.len() - 1)];
        before(start + length + 0.5) - before((start - 0.5).ceil())
    }

    /// From the first column that has any to the end of the last.
    pub fn extent(&self) -> Span {
        let first = self.0.partition_point(|&count| count == 0) - 1;
        [first as f64, self.0.partition_point(|&count| count < self.total()) as f64]
    }
}
