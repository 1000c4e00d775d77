//! One row of the dynamic programme: the cheapest way to each pixel, from those to the row before.
//!
//! Rows of costs, like rows of [`Lines`], start `LANES` before their first pixel.

use std::hint::select_unpredictable;
use std::ops::Range;

use super::EnergySource;
use super::cost::{Cost, Prices, WIDEST};
use super::lines::{LANES, Lines, ROWS_AHEAD, Span};
use crate::run::{Simd, prefetch};

/// How seams may move, and what they pay for it.
#[derive(Clone, Copy)]
pub(super) struct Rules {
    pub simd: Simd,
    pub step_limit: usize,
    /// The price of a sideways move of one pixel.
    pub rigidity: u32,
    pub prices: Prices,
}

impl Rules {
    /// Whether a seam moves by up to one pixel, and for free.
    #[inline(always)]
    pub fn is_simple(self) -> bool {
        self.step_limit == 1 && self.rigidity == 0
    }

    /// The price of a sideways move of `step` pixels.
    #[inline(always)]
    fn bend(self, step: usize, stiffness: u16) -> u16 {
        ((self.rigidity * (step * step) as u32 * u32::from(stiffness.min(256))) >> 8).min(u16::MAX.into())
            as u16
    }
}

/// Working rows.
pub(super) struct Scratch<'a, T> {
    pub energy: &'a mut [u16],
    pub sides: &'a mut [T],
}

/// Fills `next` for a span. Row 0 has no `previous`.
#[inline(never)]
pub(super) fn relax<T: Cost>(
    lines: &Lines,
    rules: Rules,
    span: Span,
    previous: Option<&[T]>,
    next: &mut [T],
    scratch: &mut Scratch<T>,
) {
    let Span { y, left, len, .. } = span;
    let out = &mut next[LANES..][..len.next_multiple_of(LANES)];
    let energy = match lines.source {
        EnergySource::Forward => &[][..],
        EnergySource::Stored => &lines.extra_costs.around(y, lines.start(y) + left)[LANES..],
        EnergySource::Local(energy) => {
            let (guides, place) = lines.surroundings(span);
            energy.compute(rules.simd, &guides, place, &mut scratch.energy[..out.len()]);
            &*scratch.energy
        }
    };
    match previous {
        // The widest costs are too rare to be worth this much code.
        Some(previous) if rules.is_simple() && size_of::<T>() < WIDEST => T::vectorise(
            rules.simd,
            #[inline(always)]
            || match lines.source {
                EnergySource::Forward => forward(lines, y, left, previous, out),
                _ => backward(previous, energy, out),
            },
        ),
        _ => T::vectorise(
            rules.simd,
            #[inline(always)]
            || {
                match previous {
                    Some(previous) => {
                        any_steps(lines, rules, y, left, previous, &mut scratch.sides[..out.len()], out)
                    }
                    None => out.fill(T::ZERO),
                }
                if lines.is_forward() {
                    add_contrast(&lines.luma(y, left)[LANES - 1..], &lines.luma(y, left)[LANES + 1..], out);
                }
                add_costs(energy, out);
            },
        ),
    }
    if lines.has_surcharges(y) {
        add_surcharges(lines, rules, y, left, out);
    }
    fence(next, len);
}

/// Makes the columns on both sides of a row of `len` costs too dear for any seam.
#[inline(always)]
pub(super) fn fence<T: Cost>(row: &mut [T], len: usize) {
    row[..LANES].fill(T::CAP);
    row[LANES + len..][..LANES].fill(T::CAP);
}

/// Adds what a row's pixels cost beyond their energy: the extra costs, and the mask's prices.
#[inline(never)]
pub(super) fn add_surcharges<T: Cost>(lines: &Lines, rules: Rules, y: usize, left: usize, costs: &mut [T]) {
    let at = lines.start(y) + left;
    let miss = if lines.info[y].marked > 0 { rules.prices.miss } else { 0 };
    let (plain, protected) = (T::clamped(miss), T::clamped(miss + rules.prices.protected));
    T::vectorise(
        rules.simd,
        #[inline(always)]
        || {
            if lines.extra_costs.is_present() && lines.source != EnergySource::Stored {
                add_costs(&lines.extra_costs.around(y, at)[LANES..], costs);
            }
            if lines.has_marks(y) {
                add_prices(&lines.marks.around(y, at)[LANES..], plain, protected, costs);
            }
        },
    );
}

#[inline(always)]
fn add_costs<T: Cost>(more: &[u16], costs: &mut [T]) {
    for (costs, more) in costs.as_chunks_mut::<LANES>().0.iter_mut().zip(more.as_chunks::<LANES>().0) {
        for lane in 0..LANES {
            costs[lane] = costs[lane].plus(T::widened(more[lane])).capped();
        }
    }
}

#[inline(always)]
fn add_prices<T: Cost>(marks: &[i8], plain: T, protected: T, costs: &mut [T]) {
    for (costs, marks) in costs.as_chunks_mut::<LANES>().0.iter_mut().zip(marks.as_chunks::<LANES>().0) {
        for lane in 0..LANES {
            let unprotected = if marks[lane] == 0 { plain } else { T::ZERO };
            costs[lane] = costs[lane].plus(if marks[lane] > 0 { protected } else { unprotected }).capped();
        }
    }
}

/// Luma has 14 bits at most, so the signed difference is exact; it saves an instruction.
#[inline(always)]
pub(super) fn contrast<T: Cost>(first: u16, second: u16) -> T {
    T::widened((first.wrapping_sub(second) as i16).unsigned_abs())
}

/// The `len` values from `offset` pixels beside the first one on, in whole vectors.
#[inline(always)]
fn blocks<V>(row: &[V], offset: isize, len: usize) -> &[[V; LANES]] {
    &row[LANES.wrapping_add_signed(offset)..].as_chunks().0[..len]
}

#[inline(always)]
fn forward<T: Cost>(lines: &Lines, y: usize, left: usize, previous: &[T], out: &mut [T]) {
    let (luma, above) = (lines.luma(y, left), lines.luma(y - 1, left));
    let out = out.as_chunks_mut::<LANES>().0;
    let len = out.len();
    let (lefts, rights, above) = (blocks(luma, -1, len), blocks(luma, 1, len), blocks(above, 0, len));
    let previous = [blocks(previous, -1, len), blocks(previous, 0, len), blocks(previous, 1, len)];
    let ahead = luma.as_ptr().wrapping_add(ROWS_AHEAD * lines.stride());
    for at in 0..len {
        prefetch(ahead.wrapping_add(at * LANES));
        let arrivals = [&previous[0][at], &previous[1][at], &previous[2][at]];
        forward_block([&lefts[at], &above[at], &rights[at]], arrivals, &mut out[at]);
    }
}

#[inline(always)]
fn forward_block<T: Cost>(luma: [&[u16; LANES]; 3], previous: [&[T; LANES]; 3], out: &mut [T; LANES]) {
    for lane in 0..LANES {
        let (left, above, right) = (luma[0][lane], luma[1][lane], luma[2][lane]);
        let (by_left, by_right) =
            (previous[0][lane].plus(contrast(above, left)), previous[2][lane].plus(contrast(above, right)));
        out[lane] = previous[1][lane].min(by_left).min(by_right).plus(contrast(left, right)).capped();
    }
}

#[inline(always)]
fn backward<T: Cost>(previous: &[T], energy: &[u16], out: &mut [T]) {
    let out = out.as_chunks_mut::<LANES>().0;
    let len = out.len();
    let (lefts, aboves, rights) =
        (blocks(previous, -1, len), blocks(previous, 0, len), blocks(previous, 1, len));
    let energy = &energy.as_chunks::<LANES>().0[..len];
    for at in 0..len {
        for lane in 0..LANES {
            let cheapest = lefts[at][lane].min(aboves[at][lane]).min(rights[at][lane]);
            out[at][lane] = cheapest.plus(T::widened(energy[at][lane])).capped();
        }
    }
}

#[inline(always)]
fn add_contrast<T: Cost>(first: &[u16], second: &[u16], sums: &mut [T]) {
    for ((sum, &first), &second) in sums.iter_mut().zip(first).zip(second) {
        *sum = sum.plus(contrast(first, second)).capped();
    }
}

/// The cheapest arrival at each pixel, under any step limit and rigidity.
#[inline(always)]
fn any_steps<T: Cost>(
    lines: &Lines,
    rules: Rules,
    y: usize,
    left: usize,
    previous: &[T],
    sides: &mut [T],
    out: &mut [T],
) {
    let at = lines.start(y) + left;
    out.copy_from_slice(&previous[LANES..][..out.len()]);
    for direction in [-1, 1] {
        sides.fill(T::ZERO);
        let beside = |step: usize| LANES.wrapping_add_signed(direction * step as isize);
        for step in 1..=rules.step_limit {
            // Each pixel that the seam passes on its way sideways gets a new neighbour above it.
            if lines.is_forward() {
                let (above, luma) = (lines.luma(y - 1, left), lines.luma(y, left));
                add_contrast(&above[beside(step - 1)..], &luma[beside(step)..], sides);
            }
            let arrivals = out.iter_mut().zip(previous[beside(step)..].iter().zip(&*sides));
            if lines.stiffness.is_present() {
                for ((best, (&from, &side)), &stiffness) in
                    arrivals.zip(&lines.stiffness.around(y, at)[LANES..])
                {
                    *best = from.plus(side).plus(T::widened(rules.bend(step, stiffness))).min(*best);
                }
            } else {
                let bend = T::widened(rules.bend(step, 256));
                arrivals.for_each(|(best, (&from, &side))| *best = from.plus(side).plus(bend).min(*best));
            }
        }
    }
}

/// What the step from one row to the row before depends on. All rows start `LANES` before the same column.
pub(super) struct Arrivals<'a, T> {
    rules: Rules,
    previous: &'a [T],
    /// This row's, and that of the row before.
    luma: Option<[&'a [u16]; 2]>,
    stiffness: Option<&'a [u16]>,
}

impl<'a, T: Cost> Arrivals<'a, T> {
    /// `previous` holds the costs of the row before `y`, for the columns from `left` on.
    #[inline(always)]
    pub fn new(lines: &'a Lines, rules: Rules, y: usize, previous: &'a [T], left: usize) -> Self {
        let luma = lines.is_forward().then(|| [lines.luma(y, left), lines.luma(y - 1, left)]);
        let stiffness = (rules.rigidity > 0 && lines.stiffness.is_present())
            .then(|| lines.stiffness.around(y, lines.start(y) + left));
        Self { rules, previous, luma, stiffness }
    }

    /// The cheapest arrival at `x`: among the `allowed` columns, with its column, and among all. Ties go straight.
    #[inline(always)]
    pub fn at(&self, x: usize, allowed: Range<usize>) -> (Option<(T, usize)>, T) {
        const SPAN: usize = 2 * LANES + 1;
        let stiffness = self.stiffness.map_or(256, |row| row[LANES + x]);
        let previous = &self.previous[x..][..SPAN];
        let mut least = previous[LANES];
        let (mut best, mut column) = (if allowed.contains(&x) { least } else { T::CAP }, x);
        for direction in [-1, 1] {
            let beside = |step: usize| LANES.wrapping_add_signed(direction * step as isize);
            let mut side = T::ZERO;
            for step in 1..self.rules.step_limit + 1 {
                if let Some([luma, above]) = self.luma {
                    side = side.plus(contrast(
                        above[x..][..SPAN][beside(step - 1)],
                        luma[x..][..SPAN][beside(step)],
                    ));
                }
                let cost =
                    previous[beside(step)].plus(side).plus(T::widened(self.rules.bend(step, stiffness)));
                let from = x.wrapping_add_signed(direction * step as isize);
                let is_better = (cost < best) & (from >= allowed.start) & (from < allowed.end);
                least = least.min(cost);
                (best, column) = (
                    select_unpredictable(is_better, cost, best),
                    select_unpredictable(is_better, from, column),
                );
            }
        }
        (if best < T::CAP { Some((best, column)) } else { None }, least)
    }
}
