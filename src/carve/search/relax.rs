//! One row of the dynamic programme: the cheapest way to each pixel, from those to the row before.
//!
//! Rows of costs, like rows of [`Lines`], start `LANES` before their first pixel.

use std::hint::select_unpredictable;
use std::ops::Range;

use super::cost::{Cost, Prices};
use super::lines::{LANES, Lines, ROWS_AHEAD};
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
    #[inline(always)]
    pub fn is_simple(self) -> bool {
        self.step_limit == 1 && self.rigidity == 0
    }

    #[inline(always)]
    fn bend(self, step: usize, stiffness: u16) -> u16 {
        ((self.rigidity * (step * step) as u32 * u32::from(stiffness.min(256))) >> 8).min(u16::MAX.into())
            as u16
    }
}

/// Working rows.
pub(super) struct Scratch<'a, T> {
    pub extra: &'a mut [T],
    pub sides: &'a mut [T],
}

/// Fills `next` for the `columns` of row `y`. Row 0 has no `previous`.
#[inline(always)]
pub(super) fn relax<T: Cost>(
    lines: &Lines,
    rules: Rules,
    y: usize,
    columns: Range<usize>,
    previous: Option<&[T]>,
    next: &mut [T],
    scratch: &mut Scratch<T>,
) {
    let out = &mut next[LANES..][..columns.len().next_multiple_of(LANES)];
    match previous {
        Some(previous)
            if rules.is_simple()
                && lines.luma.is_present()
                && !lines.extra_costs.is_present()
                && !lines.has_marks(y) =>
        {
            forward::<T, false>(lines, y, columns.start, previous, &[], out);
        }
        _ => relax_any(lines, rules, y, columns.start, previous, out, scratch),
    }
    next[..LANES].fill(T::CAP);
    next[LANES + columns.len()..][..LANES].fill(T::CAP);
}

#[inline(never)]
fn relax_any<T: Cost>(
    lines: &Lines,
    rules: Rules,
    y: usize,
    left: usize,
    previous: Option<&[T]>,
    out: &mut [T],
    scratch: &mut Scratch<T>,
) {
    T::vectorise(
        rules.simd,
        #[inline(always)]
        || {
            let (at, extra) = (lines.start(y) + left, &mut scratch.extra[..out.len()]);
            fill_extra(lines, rules.prices, y, at, extra);
            match previous {
                Some(previous) if rules.is_simple() && lines.luma.is_present() => {
                    return forward::<T, true>(lines, y, left, previous, extra, out);
                }
                Some(previous) if rules.is_simple() => return backward(previous, extra, out),
                Some(previous) => {
                    any_steps(lines, rules, y, left, previous, &mut scratch.sides[..out.len()], out)
                }
                None => out.fill(T::ZERO),
            }
            if lines.luma.is_present() {
                add_contrast(
                    &lines.luma.around(y, at)[LANES - 1..],
                    &lines.luma.around(y, at)[LANES + 1..],
                    out,
                );
            }
            out.iter_mut().zip(&*extra).for_each(|(cost, &extra)| *cost = cost.plus(extra).capped());
        },
    );
}

/// What the row's pixels cost beyond forward energy.
#[inline(always)]
fn fill_extra<T: Cost>(lines: &Lines, prices: Prices, y: usize, at: usize, extra: &mut [T]) {
    let (has_extra_costs, has_marks) = (lines.extra_costs.is_present(), lines.has_marks(y));
    let miss = if lines.info[y].marked > 0 { prices.miss } else { 0 };
    let (plain, protected) = (T::clamped(miss), T::clamped(miss + prices.protected));
    let price = |mark: i8| {
        if mark > 0 {
            protected
        } else if mark == 0 {
            plain
        } else {
            T::ZERO
        }
    };
    if has_extra_costs {
        extra
            .iter_mut()
            .zip(&lines.extra_costs.around(y, at)[LANES..])
            .for_each(|(extra, &charge)| *extra = T::widened(charge));
    }
    if has_marks {
        let cells = extra.iter_mut().zip(&lines.marks.around(y, at)[LANES..]);
        if has_extra_costs {
            cells.for_each(|(extra, &mark)| *extra = extra.plus(price(mark)).capped());
        } else {
            cells.for_each(|(extra, &mark)| *extra = price(mark));
        }
    }
    if !has_extra_costs && !has_marks {
        extra.fill(T::ZERO);
    }
}

/// Luma has 14 bits at most, so the signed difference is exact; it saves an instruction.
#[inline(always)]
fn contrast<T: Cost>(first: u16, second: u16) -> T {
    T::widened((first.wrapping_sub(second) as i16).unsigned_abs())
}

/// The `len` values from `offset` pixels beside the first one on, in whole vectors.
#[inline(always)]
fn blocks<V>(row: &[V], offset: isize, len: usize) -> &[[V; LANES]] {
    &row[LANES.wrapping_add_signed(offset)..].as_chunks().0[..len]
}

#[inline(always)]
fn forward<T: Cost, const EXTRA: bool>(
    lines: &Lines,
    y: usize,
    left: usize,
    previous: &[T],
    extra: &[T],
    out: &mut [T],
) {
    let (luma, above) =
        (lines.luma.around(y, lines.start(y) + left), lines.luma.around(y - 1, lines.start(y - 1) + left));
    let out = out.as_chunks_mut::<LANES>().0;
    let len = out.len();
    let (lefts, rights, above) = (blocks(luma, -1, len), blocks(luma, 1, len), blocks(above, 0, len));
    let previous = [blocks(previous, -1, len), blocks(previous, 0, len), blocks(previous, 1, len)];
    let extra = if EXTRA { &extra.as_chunks().0[..len] } else { previous[1] };
    let ahead = lines.luma.rows_on(luma, ROWS_AHEAD);
    for at in 0..len {
        prefetch(ahead.wrapping_add(at * LANES));
        let arrivals = [&previous[0][at], &previous[1][at], &previous[2][at]];
        forward_block::<T, EXTRA>([&lefts[at], &above[at], &rights[at]], arrivals, &extra[at], &mut out[at]);
    }
}

#[inline(always)]
fn forward_block<T: Cost, const EXTRA: bool>(
    luma: [&[u16; LANES]; 3],
    previous: [&[T; LANES]; 3],
    extra: &[T; LANES],
    out: &mut [T; LANES],
) {
    for lane in 0..LANES {
        let (left, above, right) = (luma[0][lane], luma[1][lane], luma[2][lane]);
        let (by_left, by_right) =
            (previous[0][lane].plus(contrast(above, left)), previous[2][lane].plus(contrast(above, right)));
        let cost = previous[1][lane].min(by_left).min(by_right).plus(contrast(left, right));
        out[lane] = if EXTRA { cost.plus(extra[lane]) } else { cost }.capped();
    }
}

#[inline(always)]
fn backward<T: Cost>(previous: &[T], energy: &[T], out: &mut [T]) {
    let neighbours = previous[LANES - 1..].iter().zip(&previous[LANES..]).zip(&previous[LANES + 1..]);
    for ((cost, &energy), ((&left, &above), &right)) in out.iter_mut().zip(energy).zip(neighbours) {
        *cost = left.min(above).min(right).plus(energy).capped();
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
    let (at, at_above) = (lines.start(y) + left, lines.start(y - 1) + left);
    out.copy_from_slice(&previous[LANES..][..out.len()]);
    for direction in [-1, 1] {
        sides.fill(T::ZERO);
        let beside = |step: usize| LANES.wrapping_add_signed(direction * step as isize);
        for step in 1..=rules.step_limit {
            // Each pixel that the seam passes on its way sideways gets a new neighbour above it.
            if lines.luma.is_present() {
                let (above, luma) = (lines.luma.around(y - 1, at_above), lines.luma.around(y, at));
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
        let (at, at_above) = (lines.start(y) + left, lines.start(y - 1) + left);
        let luma = if lines.luma.is_present() {
            Some([lines.luma.around(y, at), lines.luma.around(y - 1, at_above)])
        } else {
            None
        };
        let stiffness = if rules.rigidity > 0 && lines.stiffness.is_present() {
            Some(lines.stiffness.around(y, at))
        } else {
            None
        };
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
