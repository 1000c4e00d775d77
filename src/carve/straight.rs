//! Seams that keep straight lines straight.
//!
//! A seam moves all that lies right of it one pixel to the left. A line stays straight as long as the number of
//! such moves grows evenly along it. So seams are found a few at a time, and between the rounds it becomes
//! dearer to pass on the left of the points that are ahead, and on the right of those that are behind.

use super::bends::Bends;
use super::field::{Field, Handed};
use super::options::CarveOptions;
use super::reading::OPAQUE;
use super::search::{self, Found};
use crate::error::Result;
use crate::importance::lines::{self, Line};
use crate::importance::{Picture, picture_size};
use crate::pixels::{Format, Layout, Plane, Sample, Transfer};
use crate::plan::{Axis, Seams};
use crate::resample::{Filter, ResizeOptions, resize_in};
use crate::run::Run;

/// The bend at which straightening starts to outweigh the energy, as a share of the shorter side.
const TOLERANCE: f32 = 0.002;

/// As [`search::find_seams`], keeping lines straight if the options ask for it.
pub(super) fn find_seams<'a>(
    run: Run,
    field: impl Into<Handed<'a>>,
    axis: Axis,
    options: &CarveOptions,
    most: usize,
    mut accept: impl FnMut(&Found) -> bool,
) -> Result<Seams> {
    let field = field.into();
    if options.straight_lines {
        let upright = field.upright(run, axis)?;
        drop(field);
        return find_in_rounds(run, upright, axis, &options.straight_lines(false), most, &mut accept);
    }
    search::find_seams(run, field, axis, options, most, &mut accept)
}

fn find_in_rounds(
    run: Run,
    mut field: Field,
    axis: Axis,
    options: &CarveOptions,
    most: usize,
    accept: &mut dyn FnMut(&Found) -> bool,
) -> Result<Seams> {
    let (size @ (width, height), idle) = (field.size(), run.part(0.0, 0.0));
    let tolerance = (TOLERANCE * width.min(height) as f32).max(1.0);
    let mut bends = Bends::new(idle, &lines_in(idle, &field.guides[0])?, size, tolerance)?;
    if !options.is_forward() && !options.recomputes() {
        field.guides.clear();
    }
    let mut seams = Seams::new(run, axis, axis.orient(size), most)?;
    if bends.are_impossible() {
        let found = search::find_seams(run, field.into(), Axis::Width, options, most, accept)?;
        found.positions().chunks_exact(height).for_each(|seam| seams.push().copy_from_slice(seam));
        return Ok(seams);
    }
    // The field's own extra costs are carved along, apart from those of the bends.
    let mut own = Field::empty(width, height);
    own.extra_costs = field.extra_costs.replace(Plane::new(run, width, height)?);
    while seams.count() < most {
        let costs = field.extra_costs.as_mut().expect("it is put back after each round");
        costs.truncate(width - seams.count(), height);
        bends.write_costs(idle, own.extra_costs.as_ref(), costs)?;
        let wanted = ((1.5 * tolerance).ceil() as usize).min(most - seams.count());
        let round = search::find_seams(idle, Handed::Lent(&field), Axis::Width, options, wanted, accept)?;
        // These are written anew for each round, so their values need not move.
        let costs = field.extra_costs.take();
        for index in 0..round.count() {
            let positions = seams.push();
            for (y, position) in positions.iter_mut().enumerate() {
                let x = round.positions()[index * height + y] as usize;
                *position = (x - round.on_line(y, index).filter(|&earlier| earlier < x).count()) as u32;
            }
            field.remove_seam(Axis::Width, positions)?;
            own.remove_seam(Axis::Width, positions)?;
            bends.follow(positions);
            run.report(0.0)?;
        }
        field.extra_costs = costs;
        run.report(0.98 * seams.count() as f32 / most as f32)?;
        if round.count() < wanted {
            break;
        }
    }
    seams.restore_positions(run.part(0.98, 1.0))?;
    Ok(seams)
}

fn lines_in(run: Run, luma: &Plane<u16>) -> Result<Vec<Line>> {
    let (format, size) =
        (Format::new(Layout::Gray, Sample::U16), picture_size((luma.width(), luma.height())));
    let (linear, mut small) =
        (format.with_transfer(Transfer::Linear), Plane::<u16>::new(run, size.0, size.1)?);
    resize_in(run, luma.view(linear)?, small.view_mut(linear)?, &ResizeOptions::new().filter(Filter::Area))?;
    let full_range = |value: &mut u16| *value = value.saturating_sub(OPAQUE as u16).saturating_mul(16);
    (0..size.1).for_each(|y| small.row_mut(y).iter_mut().for_each(full_range));
    lines::find(run, &Picture::Source(small.view(format)?))
}
