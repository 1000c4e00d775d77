//! Runs one search after another, and removes the seams that each finds.

use super::{FieldLayout, Found, Searcher, needs_reloading};
use crate::carve::field::{Field, Handed};
use crate::carve::options::CarveOptions;
use crate::error::Result;
use crate::plan::{Axis, Seams, Size};
use crate::run::Run;

/// Finds the first `most` seams that shrinking would remove, or those before the first that `accept` refuses.
pub(in crate::carve) fn find_seams(
    run: Run,
    field: Handed,
    axis: Axis,
    options: &CarveOptions,
    most: usize,
    accept: &mut dyn FnMut(&Found) -> bool,
) -> Result<Seams> {
    let size = field.size();
    let (across, _) = axis.orient(size);
    let needs_copy = axis == Axis::Height || needs_reloading(options);
    let mut copy = needs_copy.then(|| field.upright(run, axis)).transpose()?;
    let layout = FieldLayout::of(copy.as_ref().unwrap_or(&field));
    // Later seams are found in a narrower image, and so sooner.
    let work = |count: usize| count as f32 * (2 * across - count) as f32;
    let done = |count: usize| 0.98 * work(count) / work(most);
    let mut seams = Searcher::scope(run, &layout, options, |searcher| {
        searcher.load(run, copy.as_ref().unwrap_or(&field))?;
        drop(field);
        copy = copy.filter(|_| needs_reloading(options));
        let mut seams = Seams::new(run, axis, size, most)?;
        while seams.count() < most {
            let next_seam = run.part(done(seams.count()), done(seams.count() + 1));
            for found in searcher.search(next_seam, most - seams.count())? {
                if !accept(&found) {
                    return Ok(seams);
                }
                let positions = seams.push();
                searcher.remove(&found, positions);
                run.report(done(seams.count()))?;
            }
            if let Some(field) = copy.as_mut().filter(|_| seams.count() < most) {
                remove_latest(run.part(0.0, 0.0), field, &seams)?;
                searcher.load(run, field)?;
            }
        }
        Ok(seams)
    })?;
    seams.restore_positions(run.part(0.98, 1.0))?;
    Ok(seams)
}

/// Removes from an upright field the seams that were found since it was last loaded.
fn remove_latest(run: Run, field: &mut Field, seams: &Seams) -> Result<()> {
    let latest = &seams.positions()[(seams.across() - field.size().0) * seams.lines()..];
    if latest.len() == seams.lines() {
        return field.remove_seam(Axis::Width, latest);
    }
    let mut batch = Seams::new(run, Axis::Width, field.size(), latest.len() / seams.lines())?;
    latest.chunks_exact(seams.lines()).for_each(|seam| batch.push().copy_from_slice(seam));
    batch.restore_positions(run)?;
    field.apply_seams(run, &batch, false)
}

/// Shrinks both sides, taking the better of the two directions' seams each time. `removed` sees each one.
pub(in crate::carve) fn remove_interleaved(
    run: Run,
    field: &mut Field,
    target: Size,
    options: &CarveOptions,
    mut removed: impl FnMut(&Found),
) -> Result<()> {
    let to_go = |(width, height): Size| (width - target.0, height - target.1);
    let total = to_go(field.size()).0 + to_go(field.size()).1;
    let mut turned = field.upright(run, Axis::Height)?;
    let mut positions = run.buffer::<u32>(field.size().0.max(field.size().1))?;
    let one_thread = Run { threads: 1, ..run };
    Searcher::scope(one_thread, &FieldLayout::of(field), options, |upright| {
        Searcher::scope(one_thread, &FieldLayout::of(&turned), options, |sideways| {
            for done in 0..total {
                let (width, height) = field.size();
                let best =
                    |searcher: &mut Searcher, field: &Field, is_needed: bool| -> Result<Option<Found>> {
                        is_needed
                            .then(|| {
                                searcher
                                    .load(run, field)
                                    .and_then(|()| Ok(searcher.search(run.part(0.0, 0.0), 1)?[0]))
                            })
                            .transpose()
                    };
                let for_width = best(upright, field, width > target.0)?;
                let for_height = best(sideways, &turned, height > target.1)?;
                // Energies are compared for each pixel, or the shorter direction would always win.
                let rank = |found: &Found, others_lines: usize| {
                    (
                        found.protected,
                        std::cmp::Reverse(found.marked),
                        u128::from(found.energy) * others_lines as u128,
                    )
                };
                let (axis, found) = match (for_width, for_height) {
                    (Some(first), Some(second)) if rank(&second, height) < rank(&first, width) => {
                        (Axis::Height, second)
                    }
                    (Some(first), _) => (Axis::Width, first),
                    (None, Some(second)) => (Axis::Height, second),
                    (None, None) => break,
                };
                let positions = &mut positions[..axis.orient((width, height)).1];
                if axis == Axis::Width {
                    upright.remove(&found, positions)
                } else {
                    sideways.remove(&found, positions)
                }
                field.remove_seam(axis, positions)?;
                run.report(0.0)?;
                turned.remove_seam(axis.other(), positions)?;
                removed(&found);
                run.report(done as f32 / total as f32)?;
            }
            Ok(())
        })
    })
}
