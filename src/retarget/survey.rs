//! What is known of the picture, turned so that the side that is too long is the width. The crop and the warp
//! see only this, and so need not tell the two directions apart.

use crate::error::Result;
use crate::importance::lines::Line;
use crate::importance::{Analysis, Grid, Kind, Marks, Region, Span, Symmetry};
use crate::plan::Axis;
use crate::run::{Buffer, Run, sort_by};

pub(super) struct Survey {
    pub importance: Grid,
    pub detail: Grid,
    /// The most valuable first.
    pub regions: Vec<Region>,
    pub protection: Option<Protection>,
    pub lines: Vec<Line>,
    pub symmetry: Option<Symmetry>,
}

pub(super) struct Protection {
    /// Above 0 where a cell has a protected pixel.
    pub cells: Grid,
    /// For each border between columns, the protected pixels before it.
    pub before: Buffer<u64>,
}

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
        if axis == Axis::Height {
            regions.iter_mut().for_each(|region| std::mem::swap(&mut region.columns, &mut region.rows));
        }
        Ok(Self {
            importance: turned(run, &analysis.importance, axis)?,
            detail: turned(run, &analysis.detail, axis)?,
            regions,
            protection: analysis
                .marks
                .as_ref()
                .map_or(Ok(None), |marks| Protection::new(run, marks, axis))?,
            lines: Vec::new(),
            symmetry: None,
        })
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
                let is_clear =
                    region.value > CLEAR_VALUE || matches!(region.kind, Kind::Subject | Kind::Face);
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
        let counts = if axis == Axis::Width { &marks.columns } else { &marks.rows };
        let mut before = run.buffer::<u64>(counts.len() + 1)?;
        (0..counts.len()).for_each(|at| before[at + 1] = before[at] + u64::from(counts[at][0]));
        let cells = turned(run, &marks.cells, axis)?;
        Ok((before[counts.len()] > 0).then_some(Self { cells, before }))
    }

    /// The distance from the first protected column to the end of the last.
    pub fn extent(&self) -> f64 {
        let total = self.before[self.before.len() - 1];
        let first = self.before.partition_point(|&count| count == 0) - 1;
        (self.before.partition_point(|&count| count < total) - first) as f64
    }
}
