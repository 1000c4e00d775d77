//! Object removal: seams are taken until no marked pixel is left, and protected pixels are given up only for
//! marked ones that nothing else removes.

mod enclosed;
mod joins;
mod spared;

use std::cmp::Reverse;

use super::Report;
use super::field::Field;
use super::options::{CarveOptions, Direction};
use super::planner::{Planner, Tally};
use super::reading::{WHITE, read_field};
use super::straight::find_seams;
use super::workload::check_workload;
use crate::error::{Error, Result};
use crate::importance::{Analysis, Scene};
use crate::pixels::check_size;
use crate::plan::{Axis, Plan, Seams, Size, Step};
use crate::run::Run;
use spared::Spared;

/// What a seam costs for each pixel beside its energy, when the two directions are compared. Where both are
/// free, as before a flat sky, the one that takes less of the picture wins.
const PIXEL_COST: u64 = (WHITE / 255.0) as u64;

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
    // The removal shortens a side, so even the source's own size means enlarging.
    let may_enlarge = total > 0.0 && size.is_some();
    let mut spared = may_enlarge.then(|| Spared::new(run.part(0.0, 0.0), scene, options)).transpose()?;
    while planner.marked_left() > 0 {
        let run = removal.part(1.0 - planner.marked_left() as f32 / total, 1.0);
        let Some(attempt) = next_attempt(run, &planner.field, options, planner.marked_left())? else { break };
        let idle = run.part(0.0, 0.0);
        planner.field.apply_seams(run, &attempt.seams, false)?;
        let joins = joins::find(idle, &attempt.seams, &planner.field)?;
        if let Some(spared) = &mut spared {
            spared.remove(idle, &attempt.seams)?;
            joins.iter().try_for_each(|join| spared.add(idle, join))?;
        }
        planner.record(Step::Remove(attempt.seams), attempt.tally);
        joins.into_iter().for_each(|join| planner.record(Step::Join(join), Tally::default()));
    }
    let (width, height) = planner.size();
    if let Some(spared) = spared.filter(|_| size.is_some_and(|size| size.0 > width || size.1 > height)) {
        spared.add_to(run.part(0.6, 0.6), &mut planner.field)?;
    }
    match size {
        Some(size) => planner.finish_at(run.part(0.6, 1.0), size),
        None => Ok(planner.finish()),
    }
}

/// Up to `most` seams that each take marked pixels and no protected ones, and avoid what is important.
pub(crate) fn seams_through_marks(
    run: Run,
    scene: &Scene,
    analysis: &Analysis,
    axis: Axis,
    most: usize,
) -> Result<Seams> {
    let options = CarveOptions::new().draft(true).rigidity(0.5);
    let mut field = read_field(run, scene, &options)?;
    field.protect_softly(run.part(0.0, 0.0), analysis)?;
    find_seams(run, field, axis, &options, most, |found| found.marked > 0 && found.protected == 0)
}

/// The seams of one direction, and what they take.
struct Attempt {
    seams: Seams,
    tally: Tally,
    cost: u64,
}

impl Attempt {
    /// The lower the better.
    fn rank(&self) -> (u64, Reverse<u64>, u64) {
        (self.tally.protected, Reverse(self.tally.marked), self.cost)
    }
}

fn next_attempt(run: Run, field: &Field, options: &CarveOptions, marked: u64) -> Result<Option<Attempt>> {
    let fewest = fewest_seams(run, field)?;
    let axes: &[Axis] = match options.direction {
        Direction::Width => &[Axis::Width],
        Direction::Height => &[Axis::Height],
        Direction::Auto if fewest.0 <= fewest.1 => &[Axis::Width, Axis::Height],
        Direction::Auto => &[Axis::Height, Axis::Width],
    };
    let (across, lines) = axes[0].orient(field.size());
    let left = across.saturating_sub(axes[0].orient(fewest).0).max(1);
    check_workload(field.size(), axes[0].orient((left, lines)), options)?;
    if let Some(attempt) = best_attempt(run, field, axes, options, marked, false)? {
        return Ok(Some(attempt));
    }
    for &axis in axes {
        let most = axis.orient(fewest).0.min(axis.orient(field.size()).0 - 1);
        let attempt = enclosed::attempt(run, field, axis, options, most)?;
        if attempt.seams.count() > 0 {
            return Ok(Some(attempt));
        }
    }
    best_attempt(run, field, axes, options, marked, true)
}

/// Carves along each of `axes` for as long as that removes marked pixels; `None` if none does.
fn best_attempt(
    run: Run,
    field: &Field,
    axes: &[Axis],
    options: &CarveOptions,
    marked: u64,
    may_cross_protected: bool,
) -> Result<Option<Attempt>> {
    let mut best: Option<Attempt> = None;
    for (index, &axis) in axes.iter().enumerate() {
        let run =
            run.part(0.0, 0.9).part(index as f32 / axes.len() as f32, (index + 1) as f32 / axes.len() as f32);
        // An attempt that removed everything and harmed nothing can only be beaten by a cheaper one.
        let flawless = best.as_ref().filter(|best| best.tally.protected == 0 && best.tally.marked == marked);
        let most_cost = flawless.map_or(u64::MAX, |best| best.cost);
        let ((across, lines), mut tally, mut cost) = (axis.orient(field.size()), Tally::default(), 0_u64);
        let own_energy = if axes.len() > 1 { marked_energy(run.part(0.0, 0.0), field, axis)? } else { 0 };
        let (mut energy, mut pixels) = (0_u64, 0);
        let seams = find_seams(run.part(0.0, 0.0), field, axis, options, across - 1, |found| {
            (energy, pixels) = (energy.saturating_add(found.energy), pixels + lines as u64);
            let total = energy.saturating_sub(own_energy).saturating_add(PIXEL_COST * pixels);
            if found.marked == 0 || (found.protected > 0 && !may_cross_protected) || total >= most_cost {
                return false;
            }
            cost = total;
            tally.add(found) && run.report(tally.marked as f32 / marked as f32).is_ok()
        })?;
        let attempt = Attempt { seams, tally, cost };
        if attempt.seams.count() > 0 && best.as_ref().is_none_or(|best| attempt.rank() < best.rank()) {
            best = Some(attempt);
        }
    }
    Ok(best)
}

/// About what the seams pay for the object's own edges, which are meant to go and so do no harm.
fn marked_energy(run: Run, field: &Field, axis: Axis) -> Result<u64> {
    let (Some(luma), Some(marks)) = (field.guides.first(), &field.marks) else { return Ok(0) };
    let ((width, height), (across, down), mut sum) = (field.size(), axis.orient((1, 0)), 0);
    for (y, row) in marks.rows().enumerate() {
        let (before, after) = (luma.row(y.saturating_sub(down)), luma.row((y + down).min(height - 1)));
        for x in (0..width).filter(|&x| row[x] < 0) {
            sum += u64::from(before[x.saturating_sub(across)].abs_diff(after[(x + across).min(width - 1)]));
        }
        run.report(0.0)?;
    }
    // Each edge is seen from both of its sides.
    Ok(sum / 2)
}

/// The most marked pixels in any row, and in any column: a seam takes only one of each line.
fn fewest_seams(run: Run, field: &Field) -> Result<(usize, usize)> {
    let (mut in_columns, mut in_a_row) = (run.buffer::<u32>(field.size().0)?, 0);
    for row in field.marks.iter().flat_map(|marks| marks.rows()) {
        in_a_row = in_a_row.max(row.iter().filter(|&&mark| mark < 0).count());
        in_columns.iter_mut().zip(row).for_each(|(count, &mark)| *count += u32::from(mark < 0));
        run.report(0.0)?;
    }
    Ok((in_a_row, in_columns.iter().copied().max().unwrap_or(0) as usize))
}
