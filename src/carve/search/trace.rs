//! Follows seams back from the middle row to one edge of the image.

use std::hint::select_unpredictable;
use std::ops::Range;

use bytemuck::{cast_slice, cast_slice_mut};

use super::cost::{Cost, NARROWEST};
use super::half::{Half, INTERVAL};
use super::lines::{LANES, Lines, ROWS_AHEAD, Span};
use super::relax::{Arrivals, Rules, contrast, fence, relax};
use super::starts::Starts;
use crate::error::Result;
use crate::run::{Buffer, Run, prefetch, prefetch_near};

/// Seams of one search keep this far apart, so that removing one does not change what another costs.
pub(super) const SPACING: usize = 2;

/// The halves of the seams of one search, from left to right.
pub(super) struct Traces {
    count: usize,
    /// Their columns, row after row.
    columns: Buffer<u32>,
    /// Those that are still being followed: the cheapest and those to its right, and those to its left.
    /// Each list runs outwards.
    walkers: [Vec<Walker>; 2],
}

#[derive(Clone, Copy)]
struct Walker {
    trace: u32,
    x: u32,
    /// How much dearer it may still become by making way for others.
    allowance: u64,
}

impl Traces {
    pub fn new(run: Run, most: usize, rows: usize) -> Result<Self> {
        Ok(Self { count: 0, columns: run.buffer(most * rows)?, walkers: Default::default() })
    }

    pub fn begin(&mut self, starts: &Starts, middle_row: usize) {
        self.count = starts.list.len();
        self.row_mut(middle_row).iter_mut().zip(&starts.list).for_each(|(x, start)| *x = start.column);
        let walker = |trace: usize| {
            let start = starts.list[trace];
            Walker { trace: trace as u32, x: start.column, allowance: starts.tolerance - start.excess }
        };
        self.walkers.iter_mut().for_each(Vec::clear);
        self.walkers[0].extend((starts.cheapest..self.count).map(walker));
        self.walkers[1].extend((0..starts.cheapest).rev().map(walker));
    }

    pub fn count(&self) -> usize {
        self.count
    }

    #[inline(always)]
    pub fn row(&self, y: usize) -> &[u32] {
        &self.columns[y * self.count..][..self.count]
    }

    #[inline(always)]
    pub fn row_mut(&mut self, y: usize) -> &mut [u32] {
        &mut self.columns[y * self.count..][..self.count]
    }

    /// One trace's columns on the first `rows` rows.
    pub fn path(&self, trace: usize, rows: usize) -> impl DoubleEndedIterator<Item = u32> {
        self.columns[..rows * self.count].chunks_exact(self.count).map(move |row| row[trace])
    }

    /// The traces that reached the edge, from left to right, with what is left of their allowance.
    pub fn arrived(&self) -> impl Iterator<Item = (usize, u64)> {
        let [right, left] = &self.walkers;
        left.iter().rev().chain(right).map(|walker| (walker.trace as usize, walker.allowance))
    }
}

pub(super) fn cone_stride(rules: Rules) -> usize {
    (2 * INTERVAL * rules.step_limit + 1).next_multiple_of(LANES) + 2 * LANES
}

/// Follows the traces over at least `rows` more rows. One that meets a capped cost is given up.
pub(super) fn trace<T: Cost>(half: &mut Half, rows: usize) {
    let end = half.rows_left - rows;
    while half.rows_left > end {
        if half.keeps_all {
            step_all::<T>(half);
        } else if follow_one::<T>(half).is_none() {
            half.traces.walkers[0].clear();
            half.rows_left = 0;
        }
    }
}

/// Goes on to the next kept row. The rows on the way are computed again, in the narrow cone that the seam can
/// lie in.
fn follow_one<T: Cost>(half: &mut Half) -> Option<()> {
    let (y, rules) = (half.rows_left, half.rules);
    let (x, top) = (half.traces.columns[y] as usize, (y - 1) / INTERVAL * INTERVAL);
    let reach = INTERVAL * rules.step_limit;
    let left = x.saturating_sub(reach);
    let kept: &[T] = &cast_slice(&half.kept)[top / INTERVAL * half.stride..][..half.stride];
    for row in top.saturating_sub(INTERVAL)..top {
        prefetch(half.lines.address(row, left));
        prefetch(half.lines.address(row, x + reach));
    }
    for at in [0, LANES + left, LANES + x + reach] {
        prefetch(kept.as_ptr().wrapping_sub(half.stride).wrapping_add(at));
    }
    let path = &mut half.traces.columns[top..=y];
    let span = Span { y: top, left, len: half.width.min(x + reach + 1) - left, width: half.width };
    if !follow_by_kernel(&half.lines, rules, span, kept, path) {
        let stride = cone_stride(rules);
        let cone = cast_slice_mut::<_, T>(&mut half.cone);
        let costs = &kept[LANES + left..][..span.len];
        cone[LANES..].iter_mut().zip(costs).for_each(|(to, &cost)| *to = cost.minus(kept[0]));
        fence(cone, span.len);
        for row in 1..y - top {
            let (previous, next) = cone[(row - 1) * stride..].split_at_mut(stride);
            relax(&half.lines, rules, Span { y: top + row, ..span }, Some(previous), next, &mut half.energy);
        }
        for row in (0..y - top).rev() {
            let arrivals = Arrivals::new(&half.lines, rules, top + row + 1, &cone[row * stride..], left);
            path[row] = (left + arrivals.at(path[row + 1] as usize - left, 0..usize::MAX).0?.1) as u32;
        }
    }
    half.rows_left = top;
    (kept[LANES + path[0] as usize] < T::CAP).then_some(())
}

/// Fills in `path` back from its last column. Returns false if there is no kernel for these rows.
#[cfg(target_arch = "x86_64")]
fn follow_by_kernel<T: Cost>(lines: &Lines, rules: Rules, top: Span, kept: &[T], path: &mut [u32]) -> bool {
    use super::EnergySource;
    use super::kernels::{Cone, steps_in_cone};
    let (Span { y, left, width, .. }, rows) = (top, path.len() - 1);
    let is_plain = || !(y + 1..y + rows).any(|y| lines.has_surcharges(y));
    if size_of::<T>() != NARROWEST
        || !rules.is_simple()
        || lines.source == EnergySource::Stored
        || !is_plain()
    {
        return false;
    }
    let kept: &[u16] = cast_slice(kept);
    let costs = kept[LANES + left..].first_chunk().expect("the rows are padded");
    let cone = Cone { top: y, left, inside: LANES.min(width - left), width, costs, lowered_by: kept[0] };
    let mut steps = [[0; LANES]; INTERVAL];
    let Some(isa) = rules.simd.avx2() else { return false };
    isa.vectorise(
        #[inline(always)]
        || steps_in_cone(isa, lines, &cone, &mut steps[..rows]),
    );
    // Costs only rise along a seam, and the last one is known to be under the cap, so all these steps are exact.
    let mut lane = path[rows] as usize - left;
    for (steps, x) in steps.iter().zip(&mut path[..rows]).rev() {
        lane = lane.wrapping_add_signed(isize::from(steps[lane] as i16));
        *x = (left + lane) as u32;
    }
    true
}

#[cfg(not(target_arch = "x86_64"))]
fn follow_by_kernel<T: Cost>(_: &Lines, _: Rules, _: Span, _: &[T], _: &mut [u32]) -> bool {
    false
}

/// Takes all traces on by one row. The cheapest goes where it likes, and the others make way, outwards from it.
fn step_all<T: Cost>(half: &mut Half) {
    let (y, rules, lines) = (half.rows_left, half.rules, &half.lines);
    half.rows_left -= 1;
    let kept: &[T] = cast_slice(&half.kept);
    let (previous, soon) = (&kept[(y - 1) * half.stride..], y.saturating_sub(ROWS_AHEAD + 1));
    let (costs_soon, luma_soon) = (kept[soon * half.stride + LANES..].as_ptr(), lines.address(soon, 0));
    let Traces { count, columns, walkers: [right, left] } = &mut half.traces;
    let columns = &mut columns[(y - 1) * *count..][..*count];
    macro_rules! step_both_sides {
        ($choose:expr) => {{
            step_side::<T, true>(right, 0, columns, luma_soon, costs_soon, $choose);
            // Without the cheapest seam the search is repeated anyway.
            let limit = right.first().map_or(0, |first| (first.x as usize + 1).saturating_sub(SPACING));
            step_side::<T, false>(left, limit, columns, luma_soon, costs_soon, $choose);
        }};
    }
    if size_of::<T>() == NARROWEST && rules.is_simple() && lines.is_forward() {
        let len = half.width + 2;
        let previous: &[u16] = &cast_slice(previous)[LANES - 1..][..len];
        let (luma, above) =
            (&lines.luma(y, 0)[LANES - 1..][..len], &lines.luma(y - 1, 0)[LANES - 1..][..len]);
        step_both_sides!(
            #[inline(always)]
            |x, allowed, is_right| usual_step(previous, luma, above, x, allowed, is_right)
        );
    } else {
        let arrivals = Arrivals::new(lines, rules, y, previous, 0);
        step_both_sides!(|x, allowed, _| {
            let (best, least) = arrivals.at(x, allowed);
            best.map(|(cost, x)| (x, u64::try_from(cost.minus(least).into()).unwrap_or(u64::MAX)))
        });
    }
}

/// Moves the walkers of one side. `limit` is the first free column on the right, or the first taken one on the
/// left. `choose` gives a walker's next column among the allowed ones, and what that costs over the best.
#[inline(always)]
fn step_side<T, const IS_RIGHT: bool>(
    walkers: &mut Vec<Walker>,
    mut limit: usize,
    columns: &mut [u32],
    luma_soon: *const u16,
    costs_soon: *const T,
    choose: impl Fn(usize, Range<usize>, bool) -> Option<(usize, u64)>,
) {
    let (all, mut kept) = (&mut walkers[..], 0);
    for index in 0..all.len() {
        let Walker { trace, x, allowance } = all[index];
        prefetch_near(luma_soon.wrapping_add(x as usize));
        prefetch_near(costs_soon.wrapping_add(x as usize));
        if let Some((x, detour)) =
            choose(x as usize, if IS_RIGHT { limit..usize::MAX } else { 0..limit }, IS_RIGHT)
            && detour <= allowance
        {
            all[kept] = Walker { trace, x: x as u32, allowance: allowance - detour };
            kept += 1;
            columns[trace as usize] = x as u32;
            limit = if IS_RIGHT { x + SPACING } else { (x + 1).saturating_sub(SPACING) };
        }
    }
    walkers.truncate(kept);
}

/// A walker's step under forward energy and simple rules. The rows start one column before the first.
#[inline(always)]
fn usual_step(
    previous: &[u16],
    luma: &[u16],
    above: &[u16],
    x: usize,
    allowed: Range<usize>,
    is_right: bool,
) -> Option<(usize, u64)> {
    // With one length for all three, one check covers them.
    let (luma, above) = (&luma[..previous.len()], &above[..previous.len()]);
    let (previous, luma, above) = (&previous[x..x + 3], &luma[x..x + 3], above[x + 1]);
    // The two low bits of a key hold the move as a signed number, so that ties go straight.
    let key = |at: usize, step: u32| (u32::from(previous[at]) + contrast::<u32>(above, luma[at])) << 2 | step;
    let (left, straight, right) = (key(0, 3), u32::from(previous[1]) << 2, key(2, 1));
    // Walkers are `SPACING` apart, so the move away from the neighbour is always free.
    let unless = |is_barred: bool, key: u32| select_unpredictable(is_barred, u32::MAX, key);
    let best = if is_right {
        right.min(unless(x < allowed.start, straight)).min(unless(x <= allowed.start, left))
    } else {
        left.min(unless(x >= allowed.end, straight)).min(unless(x + 1 >= allowed.end, right))
    };
    let (cost, least) = (best >> 2, left.min(straight).min(right) >> 2);
    let step = (best << 30) as i32 >> 30;
    (cost < u16::MAX.into()).then(|| (x.wrapping_add_signed(step as isize), u64::from(cost - least)))
}
