//! One row of the dynamic programme: the cheapest way to each pixel, from those to the row before.
//!
//! Rows of costs, like rows of [`Lines`], start `LANES` before their first pixel.

use std::ops::Range;

use super::cost::{Cost, Prices};
use super::lines::{LANES, Lines};

/// How seams may move, and what they pay for it.
#[derive(Clone, Copy)]
pub(super) struct Rules {
    pub step_limit: usize,
    /// The price of a sideways move of one pixel.
    pub rigidity: u32,
    pub prices: Prices,
}

impl Rules {
    #[inline(always)]
    fn bend(self, step: usize, stiffness: u16) -> u16 {
        ((self.rigidity * (step * step) as u32 * u32::from(stiffness.min(256))) >> 8).min(u16::MAX.into()) as u16
    }
}

/// Working rows.
pub(super) struct Scratch<'a, T> {
    pub extra: &'a mut [T],
    pub sides: &'a mut [T],
}

/// Fills `next` for the `columns` of row `y`. Row 0 has no `previous`.
#[inline(always)]
pub(super) fn relax<T: Cost>(lines: &Lines, rules: Rules, y: usize, columns: Range<usize>, previous: Option<&[T]>, next: &mut [T], scratch: &mut Scratch<T>) {
    let (len, at) = (columns.len().next_multiple_of(LANES), lines.start(y) + columns.start);
    let out = &mut next[LANES..LANES + len];
    let extra = &mut scratch.extra[..len];
    let has_extra = fill_extra(lines, rules.prices, y, at, extra);
    let is_simple = rules.step_limit == 1 && rules.rigidity == 0;
    match previous {
        Some(previous) if is_simple && lines.luma.is_present() => {
            let (luma, above) = (lines.luma.around(y, at), lines.luma.around(y - 1, lines.start(y - 1) + columns.start));
            if has_extra {
                forward::<T, true>(luma, above, previous, extra, out);
            } else {
                forward::<T, false>(luma, above, previous, extra, out);
            }
        }
        Some(previous) if is_simple => backward(previous, extra, out),
        _ => {
            match previous {
                Some(previous) => any_steps(lines, rules, y, columns.start, previous, &mut scratch.sides[..len], out),
                None => out.fill(T::ZERO),
            }
            if lines.luma.is_present() {
                add_contrast(&lines.luma.around(y, at)[LANES - 1..], &lines.luma.around(y, at)[LANES + 1..], out);
            }
            if has_extra {
                out.iter_mut().zip(&*extra).for_each(|(cost, &extra)| *cost = cost.plus(extra).capped());
            }
        }
    }
    next[..LANES].fill(T::CAP);
    next[LANES + columns.len()..][..LANES].fill(T::CAP);
}

/// What the row's pixels cost beyond forward energy; false if that is nothing.
#[inline(always)]
fn fill_extra<T: Cost>(lines: &Lines, prices: Prices, y: usize, at: usize, extra: &mut [T]) -> bool {
    let (has_charges, has_marks) = (lines.charges.is_present(), lines.has_marks(y));
    let miss = if lines.info[y].marked > 0 { prices.miss } else { 0 };
    let (plain, protected) = (T::clamped(miss), T::clamped(miss + prices.protected));
    let price = |mark: i8| if mark > 0 { protected } else if mark == 0 { plain } else { T::ZERO };
    if has_charges {
        extra.iter_mut().zip(&lines.charges.around(y, at)[LANES..]).for_each(|(extra, &charge)| *extra = T::widened(charge));
    }
    if has_marks {
        let cells = extra.iter_mut().zip(&lines.marks.around(y, at)[LANES..]);
        if has_charges {
            cells.for_each(|(extra, &mark)| *extra = extra.plus(price(mark)).capped());
        } else {
            cells.for_each(|(extra, &mark)| *extra = price(mark));
        }
    }
    has_charges || has_marks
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
fn forward<T: Cost, const EXTRA: bool>(luma: &[u16], above: &[u16], previous: &[T], extra: &[T], out: &mut [T]) {
    let out = out.as_chunks_mut::<LANES>().0;
    let len = out.len();
    let (left, right, above) = (blocks(luma, -1, len), blocks(luma, 1, len), blocks(above, 0, len));
    let (from_left, from_above, from_right) = (blocks(previous, -1, len), blocks(previous, 0, len), blocks(previous, 1, len));
    let extra = &extra.as_chunks::<LANES>().0[..len];
    for block in 0..len {
        let mut costs = [T::ZERO; LANES];
        for lane in 0..LANES {
            let (left, right, above) = (left[block][lane], right[block][lane], above[block][lane]);
            let by_left = from_left[block][lane].plus(contrast(above, left));
            let by_right = from_right[block][lane].plus(contrast(above, right));
            let cost = from_above[block][lane].min(by_left).min(by_right).plus(contrast(left, right));
            costs[lane] = if EXTRA { cost.plus(extra[block][lane]) } else { cost }.capped();
        }
        out[block] = costs;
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
fn any_steps<T: Cost>(lines: &Lines, rules: Rules, y: usize, left: usize, previous: &[T], sides: &mut [T], out: &mut [T]) {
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
                for ((best, (&from, &side)), &stiffness) in arrivals.zip(&lines.stiffness.around(y, at)[LANES..]) {
                    *best = from.plus(side).plus(T::widened(rules.bend(step, stiffness))).min(*best);
                }
            } else {
                let bend = T::widened(rules.bend(step, 256));
                arrivals.for_each(|(best, (&from, &side))| *best = from.plus(side).plus(bend).min(*best));
            }
        }
    }
}

/// The cheapest arrival at pixel `x` of row `y`: among the `allowed` columns, with its column, and among all.
/// `previous` holds the costs of the row before for the columns from `left` on. Ties go straight.
#[inline(always)]
pub(super) fn arrive<T: Cost>(lines: &Lines, rules: Rules, (x, y): (usize, usize), previous: &[T], left: usize, allowed: Range<usize>) -> (Option<(T, usize)>, T) {
    let (at, at_above) = (lines.start(y) + x, lines.start(y - 1) + x);
    let stiffness = if lines.stiffness.is_present() { lines.stiffness.get(y, at) } else { 256 };
    let previous = &previous[x - left..];
    let mut least = previous[LANES];
    let (mut best, mut column) = (if allowed.contains(&x) { least } else { T::CAP }, x);
    for direction in [-1, 1] {
        let beside = |step: usize| LANES.wrapping_add_signed(direction * step as isize);
        let mut side = T::ZERO;
        for step in 1..=rules.step_limit {
            if lines.luma.is_present() {
                let (above, luma) = (lines.luma.around(y - 1, at_above), lines.luma.around(y, at));
                side = side.plus(contrast(above[beside(step - 1)], luma[beside(step)]));
            }
            let cost = previous[beside(step)].plus(side).plus(T::widened(rules.bend(step, stiffness)));
            let from = x.wrapping_add_signed(direction * step as isize);
            least = least.min(cost);
            (best, column) = std::hint::select_unpredictable((cost < best) & allowed.contains(&from), (cost, from), (best, column));
        }
    }
    ((best < T::CAP).then_some((best, column)), least)
}
