//! What is known of the picture, turned so that the side that is too long is the width. The crop and the warp
//! see only this, and so need not tell the two directions apart.

use crate::error::Result;
use crate::importance::lines::Line;
use crate::importance::{Analysis, Grid, Marks, Region, Symmetry};
use crate::plan::Axis;
use crate::run::{Buffer, Run};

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

fn turned(run: Run, grid: &Grid, axis: Axis) -> Result<Grid> {
    if axis == Axis::Width { grid.0.duplicate(run).map(Grid) } else { grid.transposed(run) }
}

impl Survey {
    /// Lines and symmetry are left to the methods that need them.
    pub fn new(run: Run, analysis: &Analysis, axis: Axis) -> Result<Self> {
        let mut regions = analysis.regions.clone();
        regions.sort_by(|first, second| second.value.total_cmp(&first.value));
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
