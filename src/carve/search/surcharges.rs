//! What a pixel costs beyond its energy: the field's extra costs, and the mask's penalties.
//!
//! A penalty that does not fit the cost type saturates, which makes the pixel a wall. So a masked search stays
//! in 16 bits for as long as some seam gets past the walls.

use super::cost::{Cost, Penalties};
use super::half_field::{HalfField, PREFETCH_ROWS};
use super::{BLOCK, EnergySource, Rules};
use crate::run::prefetch;

/// Adds the surcharges of row `y` to `costs`, which are whole blocks from column `left` on.
#[inline(never)]
pub(super) fn add_surcharges<T: Cost>(
    field: &HalfField,
    rules: Rules,
    y: usize,
    left: usize,
    costs: &mut [T],
) {
    T::vectorise(
        rules.simd,
        #[inline(always)]
        || {
            add_extra_costs(field, y, left, costs);
            if field.has_marks(y) {
                apply_penalties(field, rules.penalties, y, left, costs, T::plus);
            }
        },
    );
}

/// The surcharges of a whole row in 16 bits, from `BLOCK` before its first pixel on. They are computed into
/// `scratch`, which has a block to spare at both ends, unless the field holds them as they are.
#[inline(always)]
pub(super) fn row_of_surcharges<'a>(
    field: &'a HalfField,
    penalties: Penalties,
    y: usize,
    width: usize,
    scratch: &'a mut [u16],
) -> &'a [u16] {
    if field.extra_costs.is_present() && !field.has_marks(y) {
        return field.extra_costs.around(y, field.start(y));
    }
    let surcharges = &mut scratch[BLOCK..][..width.next_multiple_of(BLOCK)];
    if field.has_marks(y) {
        apply_penalties(field, penalties, y, 0, surcharges, |_, penalty| penalty);
    } else {
        surcharges.fill(0);
    }
    add_extra_costs(field, y, 0, surcharges);
    scratch
}

#[inline(always)]
fn add_extra_costs<T: Cost>(field: &HalfField, y: usize, left: usize, costs: &mut [T]) {
    // A stored energy lives in the same plane, and has been added already.
    if field.extra_costs.is_present() && field.source != EnergySource::Stored {
        let extra_costs = &field.extra_costs.around(y, field.start(y) + left)[BLOCK..];
        add_costs(extra_costs, PREFETCH_ROWS * field.stride(), costs);
    }
}

// The loops below copy each block before they change it. Otherwise the compiler must assume that a store changes
// the next load, and does not vectorise.

/// Adds `addends` to `costs`, and prefetches the addends that lie `prefetch_distance` further on.
#[inline(always)]
pub(super) fn add_costs<T: Cost>(addends: &[u16], prefetch_distance: usize, costs: &mut [T]) {
    for (costs, addends) in costs.as_chunks_mut::<BLOCK>().0.iter_mut().zip(addends.as_chunks::<BLOCK>().0) {
        prefetch(addends.as_ptr().wrapping_add(prefetch_distance));
        let (addends, mut sums) = (*addends, *costs);
        for lane in 0..BLOCK {
            sums[lane] = sums[lane].plus(T::widened(addends[lane])).saturated();
        }
        *costs = sums;
    }
}

/// Replaces each cost by `combine(cost, penalty)`.
#[inline(always)]
fn apply_penalties<T: Cost>(
    field: &HalfField,
    penalties: Penalties,
    y: usize,
    left: usize,
    costs: &mut [T],
    combine: impl Fn(T, T) -> T,
) {
    let marks = &field.marks.around(y, field.start(y) + left)[BLOCK..];
    let prefetch_distance = PREFETCH_ROWS * field.stride();
    if field.rows[y].marked == 0 {
        let protected = T::saturating_from(penalties.protected);
        let penalty = |mark: i8| if mark > 0 { protected } else { T::ZERO };
        update_by_marks(marks, prefetch_distance, costs, |cost, mark| combine(cost, penalty(mark)));
    } else {
        let [miss, protected] =
            [penalties.miss, penalties.miss + penalties.protected].map(T::saturating_from);
        update_by_marks(marks, prefetch_distance, costs, |cost, mark| {
            let unprotected = if mark == 0 { miss } else { T::ZERO };
            combine(cost, if mark > 0 { protected } else { unprotected })
        });
    }
}

#[inline(always)]
fn update_by_marks<T: Cost>(
    marks: &[i8],
    prefetch_distance: usize,
    costs: &mut [T],
    update: impl Fn(T, i8) -> T,
) {
    for (costs, marks) in costs.as_chunks_mut::<BLOCK>().0.iter_mut().zip(marks.as_chunks::<BLOCK>().0) {
        prefetch(marks.as_ptr().wrapping_add(prefetch_distance));
        let (marks, mut sums) = (*marks, *costs);
        for lane in 0..BLOCK {
            sums[lane] = update(sums[lane], marks[lane]).saturated();
        }
        *costs = sums;
    }
}
