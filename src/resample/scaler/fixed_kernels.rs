//! A batch of 8-bit rows with vectors, where many output rows may share a source row: a few blocks of every row are
//! decoded into the first cache, and then added to one output row after the other.
//! Unfinished sums keep the order that the decoder's pairs have.

use super::fixed_sums::{Batch, Places, Stretches, TILE};
use crate::pixels::pairs::{BLOCK, Column, MOST_PAIRS, Pairs, Sums};
use crate::run::lanes::Lanes;

/// How many blocks early the source is asked for.
const BLOCKS_AHEAD: usize = TILE;

#[inline(always)]
pub(super) fn add_blocks<L: Lanes>(l: L, Stretches { batch, rows, places, ahead }: Stretches) {
    let (count, decoder) = (rows[0][0].len(), &batch.fixed.decoder);
    for first in (0..count).step_by(TILE) {
        let wrap =
            if first + BLOCKS_AHEAD < count { 0 } else { ahead.wrapping_sub((count * BLOCK) as isize) };
        let (len, soon) = (TILE.min(count - first), wrap.wrapping_add((BLOCKS_AHEAD * BLOCK) as isize));
        decoder.decode(l, rows, first, soon, &mut batch.tile[..len * decoder.parts()]);
        let places = Places { first: places.of(first), ..places };
        if decoder.is_weighted() {
            l.apart(
                #[inline(always)]
                || share_out::<L, true>(l, batch, len, places),
            );
        } else {
            l.apart(
                #[inline(always)]
                || share_out::<L, false>(l, batch, len, places),
            );
        }
    }
}

/// Adds the first `len` blocks of the tile to each output row.
#[inline(always)]
fn share_out<L: Lanes, const IS_WEIGHTED: bool>(l: L, batch: &mut Batch, len: usize, places: Places) {
    let (scaling, parts, lower) = (&batch.fixed.scaling, 1 + usize::from(IS_WEIGHTED), batch.lower);
    let (tile, ring): (&[Column], _) = (&batch.tile[..len * parts], &mut *batch.ring);
    for share in batch.shares {
        let (row, pairs) = (&mut ring[share.sums / BLOCK..], share.pairs());
        let weights = &share.pair_weights()[..MOST_PAIRS][pairs.clone()];
        let (start, is_last) = ((share.is_first != 0).then_some(&scaling.start), share.is_last != 0);
        for (block, columns) in tile.chunks_exact(parts).enumerate() {
            let place = places.of(block);
            if IS_WEIGHTED {
                // The registers hold one part at a time, so the lower one waits in its place.
                let totals = sum(l, start, &row[lower + place], weights, &columns[1][pairs.clone()]);
                store(l, &mut row[lower + place], totals);
            }
            let mut totals = sum(l, start, &row[place], weights, &columns[0][pairs.clone()]);
            if !is_last {
                store(l, &mut row[place], totals);
                continue;
            }
            for (index, totals) in totals.as_chunks_mut().0[..BLOCK / L::BYTES].iter_mut().enumerate() {
                let lower = if IS_WEIGHTED { Some(&row[lower + place][index * L::BYTES..]) } else { None };
                *totals = scaling.light_of_vectors(l, *totals, lower);
            }
            store(l, &mut row[place], totals);
        }
    }
}

/// A block of sums in as many of its vectors as that takes.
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
