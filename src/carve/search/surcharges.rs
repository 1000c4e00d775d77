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
            add_penalties(field, rules.penalties, y, left, costs);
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
    surcharges.fill(0);
    add_penalties(field, penalties, y, 0, surcharges);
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

#[inline(always)]
fn add_penalties<T: Cost>(field: &HalfField, penalties: Penalties, y: usize, left: usize, costs: &mut [T]) {
    if !field.has_marks(y) {
        return;
    }
    let (row, costs) = (field.rows[y], costs.as_chunks_mut::<BLOCK>().0);
    let marks = field.marks.around(y, field.start(y) + left)[BLOCK..].as_chunks::<BLOCK>().0;
    let prefetch_distance = PREFETCH_ROWS * field.stride();
    if row.marked == 0 {
        // Only protected pixels have a penalty, so the blocks on both sides of them are skipped.
        let [first, end] = row.marks_extent.map(|x| (x as usize).saturating_sub(left));
        let blocks = (first / BLOCK).min(costs.len())..end.div_ceil(BLOCK).min(costs.len());
        let protected = T::saturating_from(penalties.protected);
        let penalty = |mark: i8| if mark > 0 { protected } else { T::ZERO };
        add_for_each_mark(&marks[blocks.clone()], prefetch_distance, &mut costs[blocks], penalty);
    } else {
        let [miss, protected] =
            [penalties.miss, penalties.miss + penalties.protected].map(T::saturating_from);
        add_for_each_mark(marks, prefetch_distance, costs, |mark| {
            let unprotected = if mark == 0 { miss } else { T::ZERO };
            if mark > 0 { protected } else { unprotected }
        });
    }
}

#[inline(always)]
fn add_for_each_mark<T: Cost>(
    marks: &[[i8; BLOCK]],
    prefetch_distance: usize,
    costs: &mut [[T; BLOCK]],
    penalty: impl Fn(i8) -> T,
) {
    for (costs, marks) in costs.iter_mut().zip(marks) {
        prefetch(marks.as_ptr().wrapping_add(prefetch_distance));
        let (marks, mut sums) = (*marks, *costs);
        for lane in 0..BLOCK {
            sums[lane] = sums[lane].plus(penalty(marks[lane])).saturated();
        }
        *costs = sums;
    }
}
