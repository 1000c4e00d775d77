//! Importance as a charge on seams, and back: it is carved along with the image that way.

use super::field::Field;
use super::reading::WHITE;
use crate::error::Result;
use crate::importance::{Grid, PROTECTED, map_size, part_of};
use crate::run::Run;

/// The charge for the most important pixel. Squaring the importance leaves backgrounds nearly free.
const FULL_CHARGE: f32 = 0.1 * WHITE;

impl Field {
    pub fn charge_for(&mut self, run: Run, importance: &Grid) -> Result<()> {
        importance.stretch(run, self.size(), |y, values| {
            self.add_extra_costs(
                run,
                y,
                values.iter().map(|value| (value.min(1.0).powi(2) * FULL_CHARGE + 0.5) as u16),
            )
        })
    }

    pub fn importance(&self, run: Run) -> Result<Grid> {
        let ((width, height), cells) = (self.size(), map_size(self.size()));
        Grid::from_fn(run, cells, |x, y| {
            let (columns, mut rows) = (part_of(width, x, cells.0), part_of(height, y, cells.1));
            let (x, y) = (columns.start + columns.len() / 2, rows.start + rows.len() / 2);
            if self
                .marks
                .as_ref()
                .is_some_and(|marks| rows.any(|y| marks.row(y)[columns.clone()].iter().any(|&mark| mark > 0)))
            {
                return PROTECTED;
            }
            self.extra_costs
                .as_ref()
                .map_or(0.0, |extra_costs| (f32::from(extra_costs.row(y)[x]) / FULL_CHARGE).sqrt().min(1.0))
        })
    }
}
