//! Finds where erasing has brought distant parts of the picture together.
//!
//! Seams run through the object side by side, and elsewhere they may part into several bundles. The seam of a
//! given rank from the left is a connected curve, so a few ranks are followed, each on the lines where it lies in
//! a wide gap that no earlier one has taken.

use crate::carve::field::Field;
use crate::error::Result;
use crate::plan::{Axis, Join, Joint, Seams};
use crate::run::Run;

/// The ranks, as shares of the seams.
const RANKS: [f32; 7] = [0.5, 0.25, 0.75, 0.08, 0.92, 0.38, 0.62];
/// Seams that are this near in the carved picture make one gap.
const NEAR: u32 = 3;
/// A gap has at least this many seams, and this share of all.
const LEAST_GAP: (usize, f32) = (4, 0.125);
/// A join has at least this many lines.
const LEAST_LINES: usize = 12;
/// A step is spread over as many pixels on either side as its gap was wide, within these bounds.
const REACH: [usize; 2] = [24, 1024];
/// From one line to the next, the room for that changes by no more than this, or its outline would show.
const SLOPE: u32 = 4;

/// `field` is as the seams left it.
pub(super) fn find(run: Run, seams: &Seams, field: &Field) -> Result<Vec<Join>> {
    let (axis, count, across) = (seams.axis(), seams.count(), seams.across() - seams.count());
    let least = LEAST_GAP.0.max((LEAST_GAP.1 * count as f32) as usize);
    let new_join = |_| Ok(Join { axis, across, joints: run.buffer(seams.lines())? });
    let mut joins = (0..RANKS.len()).map(new_join).collect::<Result<Vec<_>>>()?;
    let (mut sorter, mut places) = (seams.sorter(run, count)?, run.buffer::<u32>(count)?);
    for line in 0..seams.lines() {
        places.iter_mut().zip(sorter.on_line(line)).zip(0..).for_each(|((to, &x), rank)| *to = x - rank);
        let mut taken = [u32::MAX; RANKS.len()];
        for (index, (join, rank)) in joins.iter_mut().zip(RANKS).enumerate() {
            let position = places[(rank * count as f32) as usize];
            let gap = places.partition_point(|&x| x <= position + NEAR)
                - places.partition_point(|&x| x + NEAR < position);
            let is_new = taken.iter().all(|other| other.abs_diff(position) > 2 * NEAR);
            join.joints[line].position = position;
            if gap >= least && is_new && (1..across).contains(&(position as usize)) {
                join.joints[line] =
                    with_room(field, axis, line, position as usize, gap.clamp(REACH[0], REACH[1]));
                taken[index] = position;
            }
        }
        run.report(0.0)?;
    }
    joins.retain(|join| {
        join.joints.iter().filter(|at| at.before + at.after > 0).count() >= LEAST_LINES.min(seams.lines())
    });
    joins.iter_mut().for_each(|join| limit_slope(&mut join.joints));
    Ok(joins)
}

/// The room on either side ends at the picture's edge, and at the first protected pixel.
fn with_room(field: &Field, axis: Axis, line: usize, position: usize, reach: usize) -> Joint {
    let is_free = |&at: &usize| {
        let (x, y) = axis.orient((at, line));
        field.marks.as_ref().is_none_or(|marks| marks.at(x, y) <= 0)
    };
    let before = (0..position).rev().take(reach).take_while(is_free).count();
    let after = (position..axis.orient(field.size()).0).take(reach).take_while(is_free).count();
    Joint { position: position as u32, before: before as u32, after: after as u32 }
}

fn limit_slope(joints: &mut [Joint]) {
    let pairs = (1..joints.len()).map(|line| (line, line - 1));
    for (line, other) in pairs.clone().chain(pairs.rev().map(|(line, other)| (other, line))) {
        let Joint { before, after, .. } = joints[other];
        let own = &mut joints[line];
        (own.before, own.after) = (own.before.min(before + SLOPE), own.after.min(after + SLOPE));
    }
}
