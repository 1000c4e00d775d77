//! Follows seams back from the middle row to one edge of the image.

use bytemuck::{cast_slice, cast_slice_mut};

use super::cost::{Cost, NARROWEST};
use super::half::{Half, INTERVAL, lower};
use super::lines::{LANES, ROWS_AHEAD};
use super::relax::{Arrivals, Rules, Scratch, relax};
use crate::run::prefetch;

/// Seams of one search keep this far apart, so that removing one does not change what another costs.
pub(super) const SPACING: usize = 2;

/// One half of a seam.
#[derive(Clone, Copy)]
pub(super) struct Trace {
    /// Its column on the middle row.
    pub start: usize,
    /// How much dearer it became by keeping away from other traces; `None` if it could not be followed.
    pub detour: Option<u128>,
}

pub(super) fn cone_stride(rules: Rules) -> usize {
    (2 * INTERVAL * rules.step_limit + 1).next_multiple_of(LANES) + 2 * LANES
}

pub(super) fn trace<T: Cost>(half: &mut Half) {
    #[inline(always)]
    fn follow<T: Cost>(half: &mut Half, rules: Rules) {
        if half.keeps_all {
            follow_all::<T>(half, rules)
        } else {
            half.traces[0].detour = follow_one::<T>(half, rules).map(|()| 0)
        }
    }
    let rules = half.rules;
    // Constants let the usual case unroll.
    if const { size_of::<T>() == NARROWEST } && rules.is_simple() {
        T::vectorise(
            rules.simd,
            #[inline(always)]
            || follow::<T>(half, Rules { step_limit: 1, rigidity: 0, ..rules }),
        );
    } else {
        follow::<T>(half, rules);
    }
}

/// Computes the rows between two kept ones again, in the narrow cone that the seam can lie in.
#[inline(always)]
fn follow_one<T: Cost>(half: &mut Half, rules: Rules) -> Option<()> {
    let (mut x, mut y) = (half.traces[0].start, half.lines.count - 1);
    let (stride, reach) = (cone_stride(rules), INTERVAL * rules.step_limit);
    half.paths[y] = x as u32;
    while y > 0 {
        let top = (y - 1) / INTERVAL * INTERVAL;
        let columns = x.saturating_sub(reach)..half.width.min(x + reach + 1);
        let kept: &[T] = &cast_slice(&half.costs)[top / INTERVAL * half.stride..][..half.stride];
        let (cone, working) = cast_slice_mut::<_, T>(&mut half.cone).split_at_mut(INTERVAL * stride);
        let (extra, sides) = working.split_at_mut(stride);
        let mut scratch = Scratch { extra, sides };
        for row in top.saturating_sub(INTERVAL)..top {
            let luma = half.lines.luma_address(row).wrapping_add(x);
            prefetch(luma.wrapping_sub(reach));
            prefetch(luma.wrapping_add(reach));
        }
        lower(kept, columns.clone(), kept[0], &mut cone[..stride]);
        for row in 1..y - top {
            let (previous, next) = cone[(row - 1) * stride..].split_at_mut(stride);
            relax(&half.lines, rules, top + row, columns.clone(), Some(previous), next, &mut scratch);
        }
        while y > top {
            let arrivals =
                Arrivals::new(&half.lines, rules, y, &cone[(y - 1 - top) * stride..], columns.start);
            (x, y) = (columns.start + arrivals.at(x - columns.start, 0..usize::MAX).0?.1, y - 1);
            half.paths[y] = x as u32;
        }
        if kept[LANES + x] == T::CAP {
            return None;
        }
    }
    Some(())
}

/// All traces take each row together. The first goes where it likes, and the others make way, outwards from it.
#[inline(always)]
fn follow_all<T: Cost>(half: &mut Half, rules: Rules) {
    struct Walker<'a> {
        x: usize,
        detour: u64,
        is_on_the_left: bool,
        path: &'a mut [u32],
        outcome: &'a mut Option<u128>,
    }
    let (count, first) = (half.lines.count, half.traces[0].start);
    let mut walkers = Vec::new();
    for (Trace { start, detour }, path) in half.traces.iter_mut().zip(half.paths.chunks_exact_mut(count)) {
        path[count - 1] = *start as u32;
        walkers.push(Walker { x: *start, detour: 0, is_on_the_left: *start < first, path, outcome: detour });
    }
    walkers.sort_unstable_by_key(|walker| (walker.is_on_the_left, walker.x.abs_diff(first)));
    let costs: &[T] = cast_slice(&half.costs);
    for y in (1..count).rev() {
        let arrivals = Arrivals::new(&half.lines, rules, y, &costs[(y - 1) * half.stride..], 0);
        let soon = y.saturating_sub(ROWS_AHEAD + 1);
        let (costs_soon, luma_soon) =
            (costs[soon * half.stride + LANES..].as_ptr(), half.lines.luma_address(soon));
        // The stretch that the traces so far, and the space around them, leave free on either side.
        let (mut free_until, mut free_from, mut index) = (usize::MAX, 0, 0);
        while let Some(walker) = walkers.get_mut(index) {
            prefetch(costs_soon.wrapping_add(walker.x));
            prefetch(luma_soon.wrapping_add(walker.x));
            let (Some((cost, x)), least) = arrivals
                .at(walker.x, if walker.is_on_the_left { 0..free_until } else { free_from..usize::MAX })
            else {
                walkers.remove(index);
                continue;
            };
            let detour = u64::try_from(cost.minus(least).into()).unwrap_or(u64::MAX);
            (walker.x, walker.detour, walker.path[y - 1]) =
                (x, walker.detour.saturating_add(detour), x as u32);
            (free_until, free_from) =
                (free_until.min((x + 1).saturating_sub(SPACING)), free_from.max(x + SPACING));
            index += 1;
        }
    }
    for walker in walkers.into_iter().filter(|walker| walker.detour < u64::MAX) {
        *walker.outcome = Some(walker.detour.into());
    }
}
