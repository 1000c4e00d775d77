//! Where to cut the side that is too long.

use super::Task;
use crate::error::Result;
use crate::importance::Grid;
use crate::pixels::Mask;
use crate::plan::Axis;
use crate::run::{Buffer, Run};

/// What a cut through the most important thing costs, beside the share of importance that is lost.
const CUT_WEIGHT: f64 = 0.6;
/// The pull towards having the kept importance in the middle.
const BALANCE_WEIGHT: f64 = 0.6;
/// A window has at most this many positions tried, beside those that a mask suggests.
const POSITIONS: usize = 256;

/// The importance along the side, summed across it.
pub(super) struct Profile {
    length: f64,
    /// For each border between cells, the share of the importance before it, and that share's moment.
    sums: Vec<[f64; 2]>,
    /// For each cell, how bad a cut through it is, from 0 to 1.
    peaks: Vec<f64>,
    /// For each border between pixels, the protected pixels before it. Empty without a mask.
    protected: Buffer<u64>,
}

#[derive(Clone, Copy)]
pub(super) struct Window {
    pub start: f64,
    pub cost: f64,
    pub protected_lost: u64,
}

impl Profile {
    pub fn new(run: Run, importance: &Grid, mask: Option<&Mask>, task: Task) -> Result<Self> {
        let (cells, lines) = task.axis.orient(importance.size());
        let (mut sums, mut peaks) = (vec![[0.0; 2]], Vec::new());
        for cell in 0..cells {
            let worth = |line: usize| {
                let (x, y) = task.axis.orient((cell, line));
                let value = f64::from(importance.at(x, y).min(1.0));
                value * value.sqrt()
            };
            // Photographers put what matters near the middle more often than the map can tell.
            let off_centre = 2.0 * (cell as f64 + 0.5) / cells as f64 - 1.0;
            let mass = ((0..lines).map(worth).sum::<f64>() + 1e-3) * (1.0 - 0.5 * off_centre * off_centre);
            sums.push([sums[cell][0] + mass, sums[cell][1] + mass * (cell as f64 + 0.5) / cells as f64]);
            peaks.push((0..lines).map(worth).fold(0.0, f64::max));
        }
        // A cut is bad through one small thing that stands out, and through a large one that does so less.
        let mass = |cell: usize| sums[cell + 1][0] - sums[cell][0];
        let (least, most) = (0..cells)
            .map(mass)
            .fold((f64::MAX, 0.0), |(least, most), mass| (mass.min(least), mass.max(most)));
        peaks
            .iter_mut()
            .zip(0..)
            .for_each(|(peak, cell)| *peak = (*peak + (mass(cell) - least) / most) / 2.0);
        let total = sums[cells][0];
        sums.as_flattened_mut().iter_mut().for_each(|sum| *sum /= total);
        let mut protected = run.buffer::<u64>(if mask.is_some() { task.length as usize + 1 } else { 0 })?;
        for (y, row) in mask.iter().flat_map(|mask| mask.values().chunks_exact(mask.width())).enumerate() {
            for (x, &mark) in row.iter().enumerate() {
                protected[1 + if task.axis == Axis::Width { x } else { y }] += u64::from(mark > 0);
            }
        }
        (1..protected.len()).for_each(|at| protected[at] += protected[at - 1]);
        Ok(Self { length: task.length, sums, peaks, protected })
    }

    /// The cell that a position in pixels lies in, and how far into it.
    fn cell(&self, position: f64) -> (usize, f64) {
        let position = position / self.length * self.peaks.len() as f64;
        let cell = (position as usize).min(self.peaks.len() - 1);
        (cell, position - cell as f64)
    }

    fn window(&self, start: f64, length: f64) -> Window {
        let end = (start + length).min(self.length);
        let before = |position: f64, part: usize| {
            let (cell, share) = self.cell(position);
            self.sums[cell][part] + (self.sums[cell + 1][part] - self.sums[cell][part]) * share
        };
        let kept = before(end, 0) - before(start, 0);
        let centre = (before(end, 1) - before(start, 1)) / kept.max(1e-12) * self.length;
        let off_centre = (centre - start) / length - 0.5;
        let cut =
            |position: f64, is_inside: bool| if is_inside { self.peaks[self.cell(position).0] } else { 0.0 };
        let cuts = cut(start, start > 0.0).powi(2) + cut(end, end < self.length - 0.5).powi(2);
        let protected_lost = match self.protected.last() {
            Some(total) => total - (self.protected[end.round() as usize] - self.protected[start as usize]),
            None => 0,
        };
        Window {
            start,
            cost: 1.0 - kept + CUT_WEIGHT * cuts + BALANCE_WEIGHT * 4.0 * off_centre * off_centre,
            protected_lost,
        }
    }

    /// The window of this length that loses the fewest protected pixels, and then costs least.
    pub fn best_window(&self, length: f64) -> Window {
        let last = (self.length - length).max(0.0) as usize;
        let stride = if self.protected.is_empty() { last.div_ceil(POSITIONS).max(1) } else { 1 };
        let windows = (0..last).step_by(stride).map(|start| self.window(start as f64, length));
        // On a featureless picture every window costs the same, and the middle one should win.
        let rank = |window: &Window| {
            (
                window.protected_lost,
                window.cost + 1e-3 * (window.start - last as f64 / 2.0).abs() / self.length,
            )
        };
        windows.fold(self.window(last as f64, length), |best, window| {
            if rank(&window) < rank(&best) { window } else { best }
        })
    }
}
