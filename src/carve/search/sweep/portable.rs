//! One row of the dynamic programme in portable loops, for any cost type, energy and step limit.

use std::hint::select_unpredictable;
use std::ops::Range;

use super::{Sweep, set_sentinels};
use crate::carve::search::cost::{Cost, WIDEST};
use crate::carve::search::half_field::{HalfField, PREFETCH_ROWS, Span};
use crate::carve::search::recurrence::{self, SidewaysMove, contrast};
use crate::carve::search::surcharges::{add_costs, add_surcharges};
use crate::carve::search::{BLOCK, EnergySource, FULL_STIFFNESS, Rules};
use crate::run::prefetch_near;

/// Fills `next` with the costs of a span, from the `previous` row's. Without those, it gives what the pixels cost by
/// themselves. `scratch` is room for a row of energy.
#[inline(never)]
pub(in crate::carve::search) fn relax<T: Cost>(
    field: &HalfField,
    rules: Rules,
    span: Span,
    previous: Option<&[T]>,
    next: &mut [T],
    scratch: &mut [u16],
) {
    let Span { y, left, len, .. } = span;
    let out = &mut next[BLOCK..][..len.next_multiple_of(BLOCK)];
    let energy = match field.source {
        EnergySource::Forward => &[][..],
        EnergySource::Stored => &field.extra_costs.around(y, field.start(y) + left)[BLOCK..],
        EnergySource::Local(energy) => {
            let (guides, place) = field.surroundings(span);
            energy.compute(rules.simd, &guides, place, &mut scratch[..out.len()]);
            &*scratch
        }
    };
    match previous {
        // The widest costs always take `AnySteps`. Saying so here keeps this code out of their copy.
        Some(previous) if rules.sweep != Sweep::AnySteps && size_of::<T>() < WIDEST => T::vectorise(
            rules.simd,
            #[inline(always)]
            || match field.source {
                EnergySource::Forward => forward(field, y, left, previous, out),
                _ => backward(previous, energy, out),
            },
        ),
        _ => T::vectorise(
            rules.simd,
            #[inline(always)]
            || {
                match previous {
                    Some(previous) => any_steps(&Arrivals::new(field, rules, y, previous, left), out),
                    None => out.fill(T::ZERO),
                }
                if field.is_forward() {
                    add_contrast(field.luma(y, left), out);
                }
                add_costs(energy, 0, out);
            },
        ),
    }
    if field.has_surcharges(y) {
        add_surcharges(field, rules, y, left, out);
    }
    set_sentinels(next, len);
}

/// `len` blocks of a row, starting `offset` columns from its first pixel.
#[inline(always)]
fn blocks<V>(row: &[V], offset: isize, len: usize) -> &[[V; BLOCK]] {
    &row[BLOCK.wrapping_add_signed(offset)..].as_chunks().0[..len]
}

/// Unit steps under forward energy.
#[inline(always)]
fn forward<T: Cost>(field: &HalfField, y: usize, left: usize, previous: &[T], out: &mut [T]) {
    let (luma, above) = (field.luma(y, left), field.luma(y - 1, left));
    let out = out.as_chunks_mut::<BLOCK>().0;
    let len = out.len();
    let (lefts, rights, above) = (blocks(luma, -1, len), blocks(luma, 1, len), blocks(above, 0, len));
    let previous = [blocks(previous, -1, len), blocks(previous, 0, len), blocks(previous, 1, len)];
    let to_prefetch = luma.as_ptr().wrapping_add(PREFETCH_ROWS * field.stride());
    for at in 0..len {
        prefetch_near(to_prefetch.wrapping_add(at * BLOCK));
        let arrivals = [&previous[0][at], &previous[1][at], &previous[2][at]];
        forward_block([&lefts[at], &above[at], &rights[at]], arrivals, &mut out[at]);
    }
}

#[inline(always)]
fn forward_block<T: Cost>(luma: [&[u16; BLOCK]; 3], previous: [&[T; BLOCK]; 3], out: &mut [T; BLOCK]) {
    for lane in 0..BLOCK {
        let previous = [previous[0][lane], previous[1][lane], previous[2][lane]];
        out[lane] = recurrence::forward(previous, [luma[0][lane], luma[1][lane], luma[2][lane]]);
    }
}

/// Unit steps under an energy that each pixel has by itself.
#[inline(always)]
fn backward<T: Cost>(previous: &[T], energy: &[u16], out: &mut [T]) {
    let out = out.as_chunks_mut::<BLOCK>().0;
    let len = out.len();
    let (lefts, aboves, rights) =
        (blocks(previous, -1, len), blocks(previous, 0, len), blocks(previous, 1, len));
    let energy = &energy.as_chunks::<BLOCK>().0[..len];
    for at in 0..len {
        for lane in 0..BLOCK {
            let cheapest = lefts[at][lane].min(aboves[at][lane]).min(rights[at][lane]);
            out[at][lane] = cheapest.plus(T::widened(energy[at][lane])).saturated();
        }
    }
}

/// Adds the contrast between each pixel's two neighbours.
#[inline(always)]
fn add_contrast<T: Cost>(luma: &[u16], costs: &mut [T]) {
    let costs = costs.as_chunks_mut::<BLOCK>().0;
    let (lefts, rights) = (blocks(luma, -1, costs.len()), blocks(luma, 1, costs.len()));
    for (costs, (&lefts, &rights)) in costs.iter_mut().zip(lefts.iter().zip(rights)) {
        let mut sums = *costs;
        for lane in 0..BLOCK {
            sums[lane] = sums[lane].plus(contrast(lefts[lane], rights[lane])).saturated();
        }
        *costs = sums;
    }
}

/// The cheapest arrival at each pixel, under any step limit and rigidity.
#[inline(always)]
fn any_steps<T: Cost>(arrivals: &Arrivals<T>, out: &mut [T]) {
    /// A block with one more on either side.
    #[inline(always)]
    fn around<V>(row: &[V], index: usize) -> &[V; 3 * BLOCK] {
        row[index * BLOCK..].first_chunk().expect("the rows are padded")
    }
    #[inline(always)]
    fn block<V: Copy>(values: &[V; 3 * BLOCK], at: usize) -> [V; BLOCK] {
        *values[at..].first_chunk().expect("no step is longer than a block")
    }
    let (rules, flat) = (arrivals.rules, &[0; 3 * BLOCK]);
    for (index, out) in out.as_chunks_mut::<BLOCK>().0.iter_mut().enumerate() {
        let previous = around(arrivals.previous, index);
        let [luma, above] =
            arrivals.luma.map_or([flat; 2], |[luma, above]| [around(luma, index), around(above, index)]);
        let (mut best, mut sides) = (block(previous, BLOCK), [[SidewaysMove::NONE; BLOCK]; 2]);
        for step in 1..rules.step_limit.min(BLOCK) + 1 {
            let mut rigidity_costs = [rules.rigidity_cost(step, FULL_STIFFNESS); BLOCK];
            if let Some(stiffness) = arrivals.stiffness {
                let stiffness = block(around(stiffness, index), BLOCK);
                (0..BLOCK).for_each(|lane| rigidity_costs[lane] = rules.rigidity_cost(step, stiffness[lane]));
            }
            for (side, (at, before)) in
                sides.iter_mut().zip([(BLOCK - step, BLOCK + 1 - step), (BLOCK + step, BLOCK + step - 1)])
            {
                let (from, luma, above) = (block(previous, at), block(luma, at), block(above, before));
                for lane in 0..BLOCK {
                    let arrival = side[lane].lengthen(from[lane], above[lane], luma[lane]);
                    best[lane] = best[lane].min(arrival.plus(T::widened(rigidity_costs[lane])));
                }
            }
        }
        *out = best;
    }
}

/// What the cost of a move between two rows depends on. All rows start `BLOCK` before the same column.
pub(in crate::carve::search) struct Arrivals<'a, T> {
    rules: Rules,
    previous: &'a [T],
    /// The luma of this row and of the row before, under forward energy.
    luma: Option<[&'a [u16]; 2]>,
    stiffness: Option<&'a [u16]>,
}

impl<'a, T: Cost> Arrivals<'a, T> {
    /// `previous` holds the costs of the row before `y`, for the columns from `left` on.
    #[inline(always)]
    pub fn new(field: &'a HalfField, rules: Rules, y: usize, previous: &'a [T], left: usize) -> Self {
        let luma = field.is_forward().then(|| [field.luma(y, left), field.luma(y - 1, left)]);
        let stiffness = (rules.rigidity > 0 && field.stiffness.is_present())
            .then(|| field.stiffness.around(y, field.start(y) + left));
        Self { rules, previous, luma, stiffness }
    }

    /// The cost and column of the cheapest arrival at `x` from the `allowed` columns, unless it has saturated; and
    /// the cost of the cheapest from any column. Ties go straight.
    #[inline(always)]
    pub fn at(&self, x: usize, allowed: Range<usize>) -> (Option<(T, usize)>, T) {
        const SPAN: usize = 2 * BLOCK + 1;
        let stiffness = self.stiffness.map_or(FULL_STIFFNESS, |row| row[BLOCK + x]);
        let previous = &self.previous[x..][..SPAN];
        let mut least = previous[BLOCK];
        let (mut best, mut column) = (if allowed.contains(&x) { least } else { T::LIMIT }, x);
        for direction in [-1, 1] {
            let beside = |step: usize| BLOCK.wrapping_add_signed(direction * step as isize);
            let mut side = SidewaysMove::NONE;
            for step in 1..self.rules.step_limit + 1 {
                let (above, passed) = self.luma.map_or((0, 0), |[luma, above]| {
                    (above[x..][..SPAN][beside(step - 1)], luma[x..][..SPAN][beside(step)])
                });
                let arrival = side.lengthen(previous[beside(step)], above, passed);
                let cost = arrival.plus(T::widened(self.rules.rigidity_cost(step, stiffness)));
                let from = x.wrapping_add_signed(direction * step as isize);
                let is_better = (cost < best) & (from >= allowed.start) & (from < allowed.end);
                least = least.min(cost);
                (best, column) = (
                    select_unpredictable(is_better, cost, best),
                    select_unpredictable(is_better, from, column),
                );
            }
        }
        (if best < T::LIMIT { Some((best, column)) } else { None }, least)
    }
}
