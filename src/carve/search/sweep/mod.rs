//! The sweep of one half: row after row, the cost of the cheapest seam from the image's edge to each pixel.
//!
//! A row of costs starts `BLOCK` before its first pixel. The blocks on both sides of the image hold sentinels,
//! costs so high that no seam comes from there.

#[allow(unsafe_code)]
mod forward_pairs;
mod local_in_place;
pub(super) mod portable;

use std::ops::Range;

use bytemuck::cast_slice_mut;

use super::cost::{Cost, NARROWEST, Tier, WIDEST, for_tier};
use super::half::{CHECKPOINT_INTERVAL, Half};
use super::half_field::Span;
use super::{BLOCK, EnergySource, Rules};
use crate::carve::energy::local::Local;
use crate::run::lanes::with_lanes;
use portable::relax;

/// Which code computes the costs. It is chosen once for each search, and is the same at every vector level.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Sweep {
    /// Forward energy in 16 bits, two rows at a time.
    ForwardPairs,
    /// A local energy in 16 bits, added to the costs as it is computed.
    LocalInPlace(Local),
    /// Portable loops for seams that move by up to one pixel, at no cost: wider costs, or a stored energy.
    UnitSteps,
    /// Portable loops for any step limit and rigidity.
    AnySteps,
}

impl Sweep {
    pub fn choose(step_limit: usize, rigidity: u32, source: EnergySource, tier: Tier) -> Self {
        match source {
            // The widest costs are too rare to be worth code of their own.
            _ if step_limit != 1 || rigidity > 0 || tier == WIDEST => Self::AnySteps,
            EnergySource::Forward if tier == NARROWEST => Self::ForwardPairs,
            EnergySource::Local(energy) if tier == NARROWEST => Self::LocalInPlace(energy),
            _ => Self::UnitSteps,
        }
    }
}

/// Takes the half's costs through `rows`.
pub(super) fn sweep(half: &mut Half, rows: Range<usize>) {
    match half.rules.sweep {
        Sweep::ForwardPairs => with_lanes!(
            half.rules.simd.without_avx512(),
            |lanes| forward_pairs::sweep(lanes, half, rows),
            sweep_rows::<u16>(half, rows)
        ),
        Sweep::LocalInPlace(energy) => with_lanes!(
            half.rules.simd.without_avx512(),
            |lanes| local_in_place::sweep(lanes, half, energy, rows),
            sweep_rows::<u16>(half, rows)
        ),
        Sweep::UnitSteps | Sweep::AnySteps => for_tier!(half.tier, sweep_rows(half, rows)),
    }
}

/// The portable sweep. The vector sweeps leave it their first and last rows, and any that has no pair.
#[inline(never)]
fn sweep_rows<T: Cost>(half: &mut Half, rows: Range<usize>) {
    for y in rows {
        half.close_gaps_for(y);
        let (field, rules, width, stride) = (&half.field, half.rules, half.width, half.working_stride());
        let (mut previous, mut next) = cast_slice_mut::<_, T>(&mut half.working).split_at_mut(stride);
        if half.current == 1 {
            (previous, next) = (next, previous);
        }
        let span = Span::whole_row(y, width);
        relax(field, rules, span, (y > 0).then_some(previous), next, &mut half.energy);
        half.current = 1 - half.current;
        if y == field.middle_row() {
            // Both halves count this row's own costs, so the sum of their costs must lose them once.
            relax(field, rules, span, None, previous, &mut half.energy);
            half.to_remove.clear();
        } else {
            checkpoint::<T>(half, y);
        }
    }
}

/// Saves the current costs, those of row `y`, if tracing will need them. At each interval it also subtracts the
/// row's minimum from them, so that they fit a narrow type.
#[inline(always)]
fn checkpoint<T: Cost>(half: &mut Half, y: usize) {
    let is_at_interval = y.is_multiple_of(CHECKPOINT_INTERVAL);
    if !is_at_interval && !half.saves_every_row {
        return;
    }
    let (slot, start) =
        (if half.saves_every_row { y } else { y / CHECKPOINT_INTERVAL }, half.current_start());
    let costs = &mut cast_slice_mut::<_, T>(&mut half.working)[start..][..half.width + 2 * BLOCK];
    let saved = &mut cast_slice_mut(&mut half.checkpoints)[slot * half.stride..][..costs.len()];
    saved.copy_from_slice(costs);
    if is_at_interval {
        saved[0] = subtract_minimum(half.rules, costs, half.width);
        half.subtracted += saved[0].into();
    }
}

/// Returns the minimum.
fn subtract_minimum<T: Cost>(rules: Rules, row: &mut [T], width: usize) -> T {
    let costs = &mut row[BLOCK..][..width.next_multiple_of(BLOCK)];
    let minimum = T::vectorise(
        rules.simd,
        #[inline(always)]
        || {
            let minimum = costs.iter().fold(T::LIMIT, |minimum, &cost| minimum.min(cost));
            costs.iter_mut().for_each(|cost| *cost = cost.minus(minimum));
            minimum
        },
    );
    set_sentinels(row, width);
    minimum
}

/// Sets the sentinels on both sides of a row of `len` costs.
#[inline(always)]
pub(super) fn set_sentinels<T: Cost>(row: &mut [T], len: usize) {
    row[..BLOCK].fill(T::LIMIT);
    set_right_sentinels(row, len);
}

/// The vector sweeps write whole vectors, and so overwrite some of these.
#[inline(always)]
fn set_right_sentinels<T: Cost>(row: &mut [T], len: usize) {
    row[BLOCK + len..][..BLOCK].fill(T::LIMIT);
}

/// Sentinels from position `first` of a block on, and zeros before it, to be added with saturation.
#[inline(always)]
pub(super) fn sentinels_from(first: usize) -> &'static [u16] {
    static ZEROS_THEN_SENTINELS: [[u16; BLOCK]; 2] = [[0; BLOCK], [u16::MAX; BLOCK]];
    &ZEROS_THEN_SENTINELS.as_flattened()[BLOCK - first..][..BLOCK]
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::carve::Energy;

    #[test]
    fn each_kind_of_search_takes_its_sweep() {
        let sobel = Local::of(Energy::Sobel).unwrap();
        for (step_limit, rigidity, source, tier, sweep) in [
            (1, 0, EnergySource::Forward, 2, Sweep::ForwardPairs),
            (1, 0, EnergySource::Local(sobel), 2, Sweep::LocalInPlace(sobel)),
            (1, 0, EnergySource::Stored, 2, Sweep::UnitSteps),
            (1, 0, EnergySource::Forward, 4, Sweep::UnitSteps),
            (1, 0, EnergySource::Local(sobel), 8, Sweep::UnitSteps),
            (1, 0, EnergySource::Forward, 16, Sweep::AnySteps),
            (0, 0, EnergySource::Forward, 2, Sweep::AnySteps),
            (2, 0, EnergySource::Forward, 2, Sweep::AnySteps),
            (1, 5, EnergySource::Forward, 2, Sweep::AnySteps),
        ] {
            assert_eq!(Sweep::choose(step_limit, rigidity, source, tier), sweep);
        }
    }
}
