//! A batch of 8-bit rows with vectors, where many output rows may share a source row: a few blocks of every row are
//! decoded into L1, and then added to one output row after the other.
//! Unfinished sums keep the order that the decoder's pairs have.

use super::batch::{Batch, Blocks, Places};
use super::pairs::{MOST_PAIRS, Pairs, Sums};
use crate::resample::vertical::BLOCK;
use crate::run::lanes::Lanes;

/// The blocks of a batch that are decoded together. The source is prefetched as many blocks early.
pub(super) const TILE: usize = 4;

#[inline(always)]
pub(super) fn add_blocks<L: Lanes>(l: L, Blocks { batch, rows, places, ahead }: Blocks) {
    let (count, decoder) = (rows[0][0].len(), &batch.fixed.decoder);
    for first in (0..count).step_by(TILE) {
        // After the last tile comes the first one of the next batch.
        let wrap = if first + TILE < count { 0 } else { ahead.wrapping_sub((count * BLOCK) as isize) };
        let (len, next_tile) = (TILE.min(count - first), wrap.wrapping_add((TILE * BLOCK) as isize));
        decoder.decode(l, rows, first, next_tile, &mut batch.tile[..len]);
        let places = Places { first: places.of(first), ..places };
        l.apart(
            #[inline(always)]
            || share_out(l, batch, len, places),
        );
    }
}

/// Adds the first `len` blocks of the tile to each output row.
#[inline(always)]
fn share_out<L: Lanes>(l: L, batch: &mut Batch, len: usize, places: Places) {
    let (scaling, tile, ring) = (&batch.fixed.scaling, &batch.tile[..len], &mut *batch.ring);
    for share in batch.shares {
        let (row, pairs) = (&mut ring[share.row..], share.pairs());
        let weights = &share.pair_weights()[..MOST_PAIRS][pairs.clone()];
        let (start, is_last) = ((share.is_first != 0).then_some(&scaling.start), share.is_last != 0);
        for (block, column) in tile.iter().enumerate() {
            let sums = &mut row[places.of(block)];
            let mut totals = sum(l, start, sums, weights, &column[pairs.clone()]);
            if !is_last {
                store(l, sums, totals);
                continue;
            }
            for totals in &mut totals.as_chunks_mut().0[..BLOCK / L::BYTES] {
                *totals = scaling.light_of_vectors(l, *totals, None);
            }
            store(l, sums, totals);
        }
    }
}

/// A block of sums in registers. Wider vectors use only the first entries.
type Totals<L> = [<L as Lanes>::Vector; 16];

/// Adds to `start`, or without one to `so_far`.
#[inline(always)]
fn sum<L: Lanes>(
    l: L,
    start: Option<&[i32; 4]>,
    so_far: &Sums,
    weights: &[[i16; 2]],
    rows: &[Pairs],
) -> Totals<L> {
    let (mut totals, count) = ([l.repeat([0i32; 4]); 16], size_of::<Sums>() / L::BYTES);
    if let Some(&start) = start {
        totals[..count].fill(l.repeat(start));
    } else {
        for (index, total) in totals[..count].iter_mut().enumerate() {
            *total = l.load(so_far, index);
        }
    }
    for (pairs, &weights) in rows.iter().zip(weights) {
        let weights = l.repeat([bytemuck::cast::<_, i32>(weights); 4]);
        for (index, total) in totals[..count].iter_mut().enumerate() {
            *total = l.add32(*total, l.mul_add_pairs16(l.load(pairs, index), weights));
        }
    }
    totals
}

#[inline(always)]
fn store<L: Lanes>(l: L, sums: &mut Sums, totals: Totals<L>) {
    for (index, &total) in totals[..size_of::<Sums>() / L::BYTES].iter().enumerate() {
        l.store(sums, index, total);
    }
}
