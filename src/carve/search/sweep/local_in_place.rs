//! The vector sweep under a local energy. Each block of energy is added to the costs as soon as it is computed,
//! so the work on the costs overlaps the energy's slow square roots.

use std::ops::Range;

use bytemuck::cast_slice_mut;

use super::{checkpoint, set_right_sentinels, sweep_rows};
use crate::carve::energy::local::{Block, Local, Sink};
use crate::carve::search::BLOCK;
use crate::carve::search::half::Half;
use crate::carve::search::half_field::Span;
use crate::carve::search::recurrence::vector::cheapest;
use crate::carve::search::surcharges::add_surcharges;
use crate::run::lanes::Lanes;

#[inline(always)]
pub(super) fn sweep<L: Lanes>(lanes: L, half: &mut Half, energy: Local, rows: Range<usize>) {
    for y in rows {
        if y == 0 || y == half.field.middle_row() {
            sweep_rows::<u16>(half, y..y + 1);
            continue;
        }
        half.close_gaps_for(y);
        let (field, width, start) = (&half.field, half.width, half.current_start());
        let (costs, blocks) = (&mut cast_slice_mut(&mut half.working)[start..], width.div_ceil(BLOCK));
        lanes.apart(
            #[inline(always)]
            || {
                let (guides, place) = field.surroundings(Span::whole_row(y, width));
                energy.compute_into(lanes, &guides, place, blocks, CostsInPlace::new(lanes, costs));
            },
        );
        if field.has_surcharges(y) {
            add_surcharges(field, half.rules, y, 0, &mut costs[BLOCK..][..blocks * BLOCK]);
        }
        set_right_sentinels(costs, width);
        checkpoint::<u16>(half, y);
    }
}

/// A row of costs that is replaced from left to right.
struct CostsInPlace<'a, L: Lanes> {
    /// From the next block on.
    costs: &'a mut [[u16; BLOCK]],
    /// The old costs to the left of its first vector's, loaded before the first of them was replaced.
    lefts: L::Vector,
}

impl<'a, L: Lanes> CostsInPlace<'a, L> {
    #[inline(always)]
    fn new(lanes: L, costs: &'a mut [u16]) -> Self {
        Self { lefts: lanes.load(&costs[BLOCK - 1..], 0), costs: &mut costs.as_chunks_mut().0[1..] }
    }
}

impl<L: Lanes> Sink<L> for CostsInPlace<'_, L> {
    #[inline(always)]
    fn put(&mut self, lanes: L, mut energy: Block<L>) {
        let blocks = std::mem::take(&mut self.costs);
        let (costs, sums) = (blocks[..2].as_flattened_mut(), &mut energy[..BLOCK / L::WORDS]);
        for (part, sum) in sums.iter_mut().enumerate() {
            let lefts = std::mem::replace(&mut self.lefts, lanes.load(&costs[L::WORDS - 1..], part));
            let arrival = cheapest(lanes, [lefts, lanes.load(costs, part), lanes.load(&costs[1..], part)]);
            *sum = lanes.add_saturating_unsigned16(arrival, *sum);
        }
        // Storing after all the loads is measurably faster than storing in between.
        for (part, &sum) in sums.iter().enumerate() {
            lanes.store(costs, part, sum);
        }
        self.costs = &mut blocks[1..];
    }
}
