//! Traces the one seam of an exact search, from checkpoint to checkpoint.
//!
//! The costs between two checkpoints were not saved. They are recomputed in the cone of columns that the seam can
//! reach from where it is known to be.

use bytemuck::{cast_slice, cast_slice_mut};

use crate::carve::search::cost::Cost;
use crate::carve::search::half::{CHECKPOINT_INTERVAL, Half};
use crate::carve::search::half_field::{HalfField, Span};
use crate::carve::search::recurrence::vector::{arrivals, cheapest, forward};
use crate::carve::search::surcharges::add_surcharges;
use crate::carve::search::sweep::portable::{Arrivals, relax};
use crate::carve::search::sweep::{Sweep, sentinels_from, set_sentinels};
use crate::carve::search::{BLOCK, Rules};
use crate::run::lanes::{Lanes, with_lanes};
use crate::run::prefetch;

/// The distance between the rows of costs in a cone.
pub(in crate::carve::search) fn cone_stride(rules: Rules) -> usize {
    (2 * CHECKPOINT_INTERVAL * rules.step_limit + 1).next_multiple_of(BLOCK) + 2 * BLOCK
}

/// Follows the seam back to the checkpoint before it. Returns `None` if its cost has saturated on the way.
pub(super) fn trace_to_checkpoint<T: Cost>(half: &mut Half) -> Option<()> {
    let (field, rules, y) = (&half.field, half.rules, half.rows_left);
    let (x, slot) = (half.traces.columns[y] as usize, (y - 1) / CHECKPOINT_INTERVAL);
    let (top, reach) = (slot * CHECKPOINT_INTERVAL, CHECKPOINT_INTERVAL * rules.step_limit);
    let left = x.saturating_sub(reach);
    let checkpoint: &[T] = &cast_slice(&half.checkpoints)[slot * half.stride..][..half.stride];
    // Prefetch what the next cone is likely to read.
    for row in top.saturating_sub(CHECKPOINT_INTERVAL)..top {
        prefetch(field.address(row, left));
        prefetch(field.address(row, x + reach));
    }
    for at in [0, BLOCK + left, BLOCK + x + reach] {
        prefetch(checkpoint.as_ptr().wrapping_sub(half.stride).wrapping_add(at));
    }
    let span = Span { y: top, left, len: half.width.min(x + reach + 1) - left, width: half.width };
    let (cone, path) = (Cone { field, rules, span, checkpoint }, &mut half.traces.columns[top..=y]);
    if const { size_of::<T>() == 2 } && matches!(rules.sweep, Sweep::ForwardPairs | Sweep::LocalInPlace(_)) {
        with_lanes!(
            rules.simd.without_avx512(),
            |lanes| cone.trace_in_vectors(lanes, path),
            cone.trace(path, cast_slice_mut(&mut half.cone), &mut half.energy)?
        )
    } else {
        cone.trace(path, cast_slice_mut(&mut half.cone), &mut half.energy)?
    }
    half.rows_left = top;
    (checkpoint[BLOCK + path[0] as usize] < T::LIMIT).then_some(())
}

struct Cone<'a, T> {
    field: &'a HalfField,
    rules: Rules,
    /// The cone's columns on the checkpoint's row.
    span: Span,
    checkpoint: &'a [T],
}

impl<T: Cost> Cone<'_, T> {
    /// Fills in `path`, the seam's columns from the checkpoint's row on, backwards from the last, which is known.
    fn trace(&self, path: &mut [u32], costs: &mut [T], energy: &mut [u16]) -> Option<()> {
        let Self { field, rules, span, checkpoint } = *self;
        let (rows, stride, left) = (path.len() - 1, cone_stride(rules), span.left);
        let saved = &checkpoint[BLOCK + left..][..span.len];
        costs[BLOCK..].iter_mut().zip(saved).for_each(|(to, &cost)| *to = cost.minus(checkpoint[0]));
        set_sentinels(costs, span.len);
        for row in 1..rows {
            let (previous, next) = costs[(row - 1) * stride..].split_at_mut(stride);
            relax(field, rules, Span { y: span.y + row, ..span }, Some(previous), next, energy);
        }
        for row in (0..rows).rev() {
            let arrivals = Arrivals::new(field, rules, span.y + row + 1, &costs[row * stride..], left);
            path[row] = (left + arrivals.at(path[row + 1] as usize - left, 0..usize::MAX).0?.1) as u32;
        }
        Some(())
    }

    /// As [`Self::trace`] for 16-bit costs and unit steps. A row of the cone is one block, and stays in registers.
    #[inline(always)]
    fn trace_in_vectors<L: Lanes>(&self, lanes: L, path: &mut [u32]) {
        let (rows, left) = (path.len() - 1, self.span.left);
        let mut moves = [[0; BLOCK]; CHECKPOINT_INTERVAL];
        self.find_moves(lanes, &mut moves[..rows]);
        // Costs only rise along a seam, and its last cost has not saturated, so all these moves are exact.
        let mut lane = path[rows] as usize - left;
        for (moves, x) in moves.iter().zip(&mut path[..rows]).rev() {
            lane = lane.wrapping_add_signed(isize::from(moves[lane] as i16));
            *x = (left + lane) as u32;
        }
    }

    /// For each row after the checkpoint's, the move from each column to the row before: -1, 0 or 1. Only the moves
    /// inside the cone are valid, as the others depend on columns outside the block.
    #[inline(always)]
    fn find_moves<L: Lanes>(&self, lanes: L, moves: &mut [[u16; BLOCK]]) {
        let (field, Span { y: top, left, width, .. }) = (self.field, self.span);
        let (checkpoint, parts): (&[u16], _) = (cast_slice(self.checkpoint), BLOCK / L::WORDS);
        let (saved, len) = (&checkpoint[BLOCK + left..][..BLOCK], BLOCK.min(width - left));
        let (outside, subtracted) = (sentinels_from(len), lanes.repeat([checkpoint[0]; 8]));
        // A block has up to four vectors, and there is one of sentinels on both sides.
        let mut costs = [lanes.repeat([u16::MAX; 8]); 6];
        for part in 0..parts {
            costs[1 + part] = lanes.sub_saturating_unsigned16(lanes.load(saved, part), subtracted);
        }
        for (y, moves) in (top + 1..).zip(moves) {
            let mut addends = [0; BLOCK];
            if let Sweep::LocalInPlace(energy) = self.rules.sweep {
                let (guides, place) = field.surroundings(Span { y, left, len, width });
                energy.compute(self.rules.simd, &guides, place, &mut addends);
            }
            if field.has_surcharges(y) {
                add_surcharges(field, self.rules, y, left, &mut addends);
            }
            let mut old = costs;
            for part in 0..parts {
                old[1 + part] = lanes.add_saturating_unsigned16(costs[1 + part], lanes.load(outside, part));
            }
            let (own, above) =
                (&field.luma(y, left)[BLOCK - 1..][..BLOCK + 2], &field.luma(y - 1, left)[BLOCK..][..BLOCK]);
            for part in 0..parts {
                let (before, here, after) = (old[part], old[part + 1], old[part + 2]);
                let previous = [lanes.previous16(before, here), here, lanes.next16(here, after)];
                let (arrivals, cost) = if field.is_forward() {
                    let luma = [lanes.load(own, part), lanes.load(above, part), lanes.load(&own[2..], part)];
                    (arrivals(lanes, previous, luma), forward(lanes, previous, luma))
                } else {
                    (previous, cheapest(lanes, previous))
                };
                costs[1 + part] = lanes.add_saturating_unsigned16(cost, lanes.load(&addends, part));
                lanes.store(moves, part, cheapest_move(lanes, arrivals));
            }
        }
    }
}

/// 0 where going straight is cheapest, else -1 where coming from the left is, and else 1.
#[inline(always)]
fn cheapest_move<L: Lanes>(lanes: L, arrivals: [L::Vector; 3]) -> L::Vector {
    let (best, one) = (cheapest(lanes, arrivals), lanes.repeat([1u16; 8]));
    let is_sideways = lanes.min_unsigned16(lanes.xor(best, arrivals[1]), one);
    let is_from_right = lanes.min_unsigned16(lanes.xor(best, arrivals[0]), is_sideways);
    lanes.sub16(lanes.add16(is_from_right, is_from_right), is_sideways)
}
