//! Traces the many seams of a draft together, a row at a time. The cheapest seam takes its best path, and each of
//! the others keeps clear of its neighbour on the side of the cheapest.

use std::hint::select_unpredictable;
use std::ops::Range;

use bytemuck::cast_slice;

use super::{Traces, Walker};
use crate::carve::search::BLOCK;
use crate::carve::search::cost::Cost;
use crate::carve::search::half::Half;
use crate::carve::search::half_field::PREFETCH_ROWS;
use crate::carve::search::recurrence::arrivals;
use crate::carve::search::sweep::Sweep;
use crate::carve::search::sweep::portable::Arrivals;
use crate::run::prefetch_near;

/// The least distance between two seams of one search, so that removing one does not change what another costs.
const SPACING: usize = 2;

/// Moves every walker back by one row.
pub(super) fn trace_row<T: Cost>(half: &mut Half) {
    let (y, rules, field) = (half.rows_left, half.rules, &half.field);
    half.rows_left -= 1;
    let saved: &[T] = cast_slice(&half.checkpoints);
    let (previous, later_row) = (&saved[(y - 1) * half.stride..], y.saturating_sub(PREFETCH_ROWS + 1));
    let to_prefetch = (field.address(later_row, 0), saved[later_row * half.stride + BLOCK..].as_ptr());
    let Traces { count, columns, walkers: [right, left] } = &mut half.traces;
    let columns = &mut columns[(y - 1) * *count..][..*count];
    macro_rules! move_both_sides {
        ($choose:expr) => {{
            move_side::<T, true>(right, 0, columns, to_prefetch, $choose);
            // If the cheapest seam has been dropped, any limit will do: the search is repeated.
            let limit = right.first().map_or(0, |first| (first.x as usize + 1).saturating_sub(SPACING));
            move_side::<T, false>(left, limit, columns, to_prefetch, $choose);
        }};
    }
    if const { size_of::<T>() == 2 } && rules.sweep == Sweep::ForwardPairs {
        let len = half.width + 2;
        let previous: &[u16] = &cast_slice(previous)[BLOCK - 1..][..len];
        let (luma, above) =
            (&field.luma(y, 0)[BLOCK - 1..][..len], &field.luma(y - 1, 0)[BLOCK - 1..][..len]);
        move_both_sides!(
            #[inline(always)]
            |x, allowed, is_right| choose_unit_step(previous, luma, above, x, allowed, is_right)
        );
    } else {
        let arrivals = Arrivals::new(field, rules, y, previous, 0);
        move_both_sides!(|x, allowed, _| {
            let (best, least) = arrivals.at(x, allowed);
            best.map(|(cost, x)| (x, u64::try_from(cost.minus(least).into()).unwrap_or(u64::MAX)))
        });
    }
}

/// Moves the walkers on one side of the cheapest seam, and drops those that run out of slack.
///
/// `limit` is the first free column for the right side, or the first taken one for the left. `choose` gives a
/// walker's next column among the allowed ones, and how much more that costs than its best column.
#[inline(always)]
fn move_side<T, const IS_RIGHT: bool>(
    walkers: &mut Vec<Walker>,
    mut limit: usize,
    columns: &mut [u32],
    to_prefetch: (*const u16, *const T),
    choose: impl Fn(usize, Range<usize>, bool) -> Option<(usize, u64)>,
) {
    let (all, mut kept) = (&mut walkers[..], 0);
    for index in 0..all.len() {
        let Walker { trace, x, slack } = all[index];
        prefetch_near(to_prefetch.0.wrapping_add(x as usize));
        prefetch_near(to_prefetch.1.wrapping_add(x as usize));
        if let Some((x, detour)) =
            choose(x as usize, if IS_RIGHT { limit..usize::MAX } else { 0..limit }, IS_RIGHT)
            && detour <= slack
        {
            all[kept] = Walker { trace, x: x as u32, slack: slack - detour };
            kept += 1;
            columns[trace as usize] = x as u32;
            limit = if IS_RIGHT { x + SPACING } else { (x + 1).saturating_sub(SPACING) };
        }
    }
    walkers.truncate(kept);
}

/// The `choose` of [`Sweep::ForwardPairs`], without branches. The rows start one column before the image.
#[inline(always)]
fn choose_unit_step(
    previous: &[u16],
    luma: &[u16],
    above: &[u16],
    x: usize,
    allowed: Range<usize>,
    is_right: bool,
) -> Option<(usize, u64)> {
    // Rows of one length need only one bounds check.
    let (luma, above) = (&luma[..previous.len()], &above[..previous.len()]);
    let (previous, luma, above) = (&previous[x..x + 3], &luma[x..x + 3], above[x + 1]);
    let previous = [previous[0], previous[1], previous[2]].map(u32::from);
    let [left, straight, right] = arrivals(previous, [luma[0], above, luma[2]]);
    // Put the move, as a signed number, in two bits below its cost. A minimum then picks both, and ties go straight.
    let (left, straight, right) = (left << 2 | 3, straight << 2, right << 2 | 1);
    // Walkers are `SPACING` apart, so the move away from the neighbour is always allowed.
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
