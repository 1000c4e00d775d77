//! Object removal.

mod enclosed;

use std::cmp::Reverse;

use super::Report;
use super::field::Field;
use super::options::CarveOptions;
use super::planner::{Planner, Tally};
use super::search::find_seams;
use crate::error::{Error, Result};
use crate::importance::Scene;
use crate::pixels::check_size;
use crate::plan::{Axis, Plan, Seams, Size};
use crate::run::Run;

pub(super) fn plan(
    run: Run,
    scene: &Scene,
    size: Option<Size>,
    options: &CarveOptions,
) -> Result<(Plan, Report)> {
    if let Some((width, height)) = size {
        check_size(width, height).map_err(|error| error.about("the target"))?;
    }
    if scene.mask.is_none() {
        return Err(Error::invalid("erase needs a mask that marks the pixels to remove, and there is none"));
    }
    let mut planner = Planner::new(run, scene, options)?;
    let (width, height) = planner.size();
    if planner.marked_left() == width as u64 * height as u64 {
        return Err(Error::invalid("the mask marks every pixel for removal, which would leave no image"));
    }
    let (removal, total) =
        (run.part(0.0, if size.is_some() { 0.6 } else { 1.0 }), planner.marked_left() as f32);
    while planner.marked_left() > 0 {
        let run = removal.part(1.0 - planner.marked_left() as f32 / total, 1.0);
        let Some(attempt) = next_attempt(run, &planner.field, options, planner.marked_left())? else { break };
        planner.remove(run, attempt.seams, attempt.tally)?;
    }
    match size {
        Some(size) => planner.finish_at(run.part(0.6, 1.0), size),
        None => Ok(planner.finish()),
    }
}

struct Attempt {
    seams: Seams,
    tally: Tally,
}

impl Attempt {
    fn rank(&self) -> (u64, Reverse<u64>, usize) {
        (self.tally.protected, Reverse(self.tally.marked), self.seams.count())
    }
}

/// Protected pixels are given up only for marked ones that nothing else removes.
fn next_attempt(run: Run, field: &Field, options: &CarveOptions, marked: u64) -> Result<Option<Attempt>> {
    if let Some(attempt) = best_attempt(run, field, options, marked, false)? {
        return Ok(Some(attempt));
    }
    let fewest = fewest_seams(run, field)?;
    for axis in [easier_axis(fewest), easier_axis(fewest).other()] {
        let most = axis.orient(fewest).0.min(axis.orient(field.size()).0 - 1);
        let attempt = enclosed::attempt(run, field, axis, options, most)?;
        if attempt.seams.count() > 0 {
            return Ok(Some(attempt));
        }
    }
    best_attempt(run, field, options, marked, true)
}

fn easier_axis(fewest: (usize, usize)) -> Axis {
    if fewest.0 <= fewest.1 { Axis::Width } else { Axis::Height }
}

/// Carves in one direction for as long as that removes marked pixels; `None` if neither direction does.
fn best_attempt(
    run: Run,
    field: &Field,
    options: &CarveOptions,
    marked: u64,
    may_cross: bool,
) -> Result<Option<Attempt>> {
    let attempt = |run: Run, axis: Axis| -> Result<Attempt> {
        let mut tally = Tally::default();
        let seams =
            find_seams(run.part(0.0, 0.0), field, axis, options, axis.orient(field.size()).0 - 1, |found| {
                let is_useful = found.marked > 0 && (may_cross || found.protected == 0);
                is_useful && tally.add(found) && run.report(tally.marked as f32 / marked as f32).is_ok()
            })?;
        Ok(Attempt { seams, tally })
    };
    let fewest = fewest_seams(run, field)?;
    let first = easier_axis(fewest);
    let mut best = attempt(run.part(0.0, 0.7), first)?;
    if best.rank() > (0, Reverse(marked), first.orient(fewest).1) {
        let other = attempt(run.part(0.7, 0.9), first.other())?;
        if other.seams.count() > 0 && (best.seams.count() == 0 || other.rank() < best.rank()) {
            best = other;
        }
    }
    Ok((best.seams.count() > 0).then_some(best))
}

/// The most marked pixels in any row, and in any column: a seam takes only one of each line.
fn fewest_seams(run: Run, field: &Field) -> Result<(usize, usize)> {
    let (mut in_columns, mut in_a_row) = (run.buffer::<u32>(field.size().0)?, 0);
    for row in field.marks.iter().flat_map(|marks| marks.rows()) {
        in_a_row = in_a_row.max(row.iter().filter(|&&mark| mark < 0).count());
        in_columns.iter_mut().zip(row).for_each(|(count, &mark)| *count += u32::from(mark < 0));
    }
    Ok((in_a_row, in_columns.iter().copied().max().unwrap_or(0) as usize))
}
