//! Marked pixels that protected ones shut in, so that no connected seam reaches them.
//!
//! A seam is led along the outside of the protected area, and on each line with marked pixels one of those is
//! taken in its place. No protected pixel is lost, but the area that lies between leans a little.

use super::Attempt;
use crate::carve::field::Field;
use crate::carve::options::CarveOptions;
use crate::carve::planner::Tally;
use crate::carve::search::find_seams;
use crate::error::Result;
use crate::plan::{Axis, Seams};
use crate::run::Run;

/// Takes up to `most` seams, for as long as they cross no protected pixel.
pub(super) fn attempt(
    run: Run,
    field: &Field,
    axis: Axis,
    options: &CarveOptions,
    most: usize,
) -> Result<Attempt> {
    let (mut seams, mut tally) = (Seams::new(run, axis, field.size(), most)?, Tally::default());
    let mut field = field.upright(run, axis)?;
    while seams.count() < most {
        let mut lured = field.upright(run, Axis::Width)?;
        lured
            .marks
            .iter_mut()
            .for_each(|marks| (0..marks.height()).for_each(|y| move_marks_outside(marks.row_mut(y))));
        let guide = find_seams(run.part(0.0, 0.0), lured.into(), Axis::Width, options, 1, &mut |_| true)?;
        let rows = || field.marks.iter().flat_map(|marks| marks.rows()).zip(guide.positions());
        let taken = |(row, &x): (&[i8], &u32)| row.iter().rposition(|&mark| mark < 0).unwrap_or(x as usize);
        if rows().any(|(row, x)| row[taken((row, x))] > 0) {
            break;
        }
        tally.marked += rows().filter(|&(row, x)| row[taken((row, x))] < 0).count() as u64;
        let positions = seams.push();
        positions.iter_mut().zip(rows().map(taken)).for_each(|(position, x)| *position = x as u32);
        field.remove_seam(Axis::Width, positions)?;
        run.report(seams.count() as f32 / most as f32)?;
    }
    seams.restore_positions(run.part(1.0, 1.0))?;
    Ok(Attempt { seams, tally, cost: 0 })
}

/// Leaves one mark, on the first free pixel after the row's last mark.
fn move_marks_outside(row: &mut [i8]) {
    if let Some(last) = row.iter().rposition(|&mark| mark < 0) {
        let free = row[last..].iter().position(|&mark| mark == 0);
        row.iter_mut().for_each(|mark| *mark = (*mark).max(0));
        row[last + free.unwrap_or(0)] = -1;
    }
}
