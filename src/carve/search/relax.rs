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

/// Fills `next` for a span. Row 0 has no `previous`. `scratch` is room for a row of energy.
#[inline(never)]
pub(super) fn relax<T: Cost>(
    lines: &Lines,
    rules: Rules,
    span: Span,
    previous: Option<&[T]>,
    next: &mut [T],
    scratch: &mut [u16],
) {
    let Span { y, left, len, .. } = span;
    let out = &mut next[LANES..][..len.next_multiple_of(LANES)];
    let energy = match lines.source {
        EnergySource::Forward => &[][..],
        EnergySource::Stored => &lines.extra_costs.around(y, lines.start(y) + left)[LANES..],
        EnergySource::Local(energy) => {
            let (guides, place) = lines.surroundings(span);
            energy.compute(rules.simd, &guides, place, &mut scratch[..out.len()]);
            &*scratch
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
                    Some(previous) => any_steps(&Arrivals::new(lines, rules, y, previous, left), out),
                    None => out.fill(T::ZERO),
                }
                if lines.is_forward() {
                    add_contrast(lines.luma(y, left), out);
                }
                add_costs(energy, 0, out);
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
                add_costs(
                    &lines.extra_costs.around(y, at)[LANES..],
                    ROWS_AHEAD * lines.extra_costs.stride,
                    costs,
                );
            }
            if lines.has_marks(y) {
                add_prices(&lines.marks.around(y, at)[LANES..], plain, protected, costs);
            }
        },
    );
}

// These take each block by value: where a store might change what is read next, nothing is vectorised.

#[inline(always)]
fn add_costs<T: Cost>(more: &[u16], ahead: usize, costs: &mut [T]) {
    for (costs, more) in costs.as_chunks_mut::<LANES>().0.iter_mut().zip(more.as_chunks::<LANES>().0) {
        prefetch(more.as_ptr().wrapping_add(ahead));
        let more = *more;
        let mut sums = *costs;
        for lane in 0..LANES {
            sums[lane] = sums[lane].plus(T::widened(more[lane])).capped();
        }
        *costs = sums;
    }
}

#[inline(always)]
fn add_prices<T: Cost>(marks: &[i8], plain: T, protected: T, costs: &mut [T]) {
    for (costs, &marks) in costs.as_chunks_mut::<LANES>().0.iter_mut().zip(marks.as_chunks::<LANES>().0) {
        let mut sums = *costs;
        for lane in 0..LANES {
            let unprotected = if marks[lane] == 0 { plain } else { T::ZERO };
            sums[lane] = sums[lane].plus(if marks[lane] > 0 { protected } else { unprotected }).capped();
        }
        *costs = sums;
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

/// Adds the contrast between each pixel's two neighbours.
#[inline(always)]
fn add_contrast<T: Cost>(luma: &[u16], costs: &mut [T]) {
    let costs = costs.as_chunks_mut::<LANES>().0;
    let (lefts, rights) = (blocks(luma, -1, costs.len()), blocks(luma, 1, costs.len()));
    for (costs, (&lefts, &rights)) in costs.iter_mut().zip(lefts.iter().zip(rights)) {
        let mut sums = *costs;
        for lane in 0..LANES {
            sums[lane] = sums[lane].plus(contrast(lefts[lane], rights[lane])).capped();
        }
        *costs = sums;
    }
}

/// The cheapest arrival at each pixel, under any step limit and rigidity.
#[inline(always)]
fn any_steps<T: Cost>(arrivals: &Arrivals<T>, out: &mut [T]) {
    /// A block with one more on either side.
    #[inline(always)]
    fn around<V>(row: &[V], index: usize) -> &[V; 3 * LANES] {
        row[index * LANES..].first_chunk().expect("the rows are padded")
    }
    #[inline(always)]
    fn block<V: Copy>(values: &[V; 3 * LANES], at: usize) -> [V; LANES] {
        *values[at..].first_chunk().expect("no step is longer than a block")
    }
    let (rules, flat) = (arrivals.rules, &[0; 3 * LANES]);
    for (index, out) in out.as_chunks_mut::<LANES>().0.iter_mut().enumerate() {
        let previous = around(arrivals.previous, index);
        let [luma, above] =
            arrivals.luma.map_or([flat; 2], |[luma, above]| [around(luma, index), around(above, index)]);
        let (mut best, mut sides) = (block(previous, LANES), [[T::ZERO; LANES]; 2]);
        for step in 1..rules.step_limit.min(LANES) + 1 {
            let mut bends = [rules.bend(step, 256); LANES];
            if let Some(stiffness) = arrivals.stiffness {
                let stiffness = block(around(stiffness, index), LANES);
                (0..LANES).for_each(|lane| bends[lane] = rules.bend(step, stiffness[lane]));
            }
            for (side, (at, before)) in
                sides.iter_mut().zip([(LANES - step, LANES + 1 - step), (LANES + step, LANES + step - 1)])
            {
                // Each pixel that the seam passes on its way sideways gets a new neighbour above it.
                let (from, luma, above) = (block(previous, at), block(luma, at), block(above, before));
                for lane in 0..LANES {
                    side[lane] = side[lane].plus(contrast(above[lane], luma[lane])).capped();
                    best[lane] = best[lane].min(from[lane].plus(side[lane]).plus(T::widened(bends[lane])));
                }
            }
        }
        *out = best;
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
