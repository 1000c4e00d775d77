//! Adds a batch of 8-bit rows to the output rows that it touches: by [`means`](super::means), by
//! [`tiles`](super::tiles), or with the portable code here. A sum that is finished becomes a float in its place.

use std::ops::Range;

use bytemuck::{Pod, Zeroable};

use super::FixedPoint;
use super::pairs::{Column, RowPair, Sums};
use crate::resample::route::shares::{MOST_BATCH_ROWS, Share};
use crate::resample::vertical::BLOCK;
use crate::run::Simd;
use crate::run::lanes::with_lanes;

/// A [`Share`] by pairs of rows, with its weights.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct PairShare {
    /// The output row's first block in the ring.
    pub row: usize,
    first_pair: usize,
    end_pair: usize,
    pub is_first: usize,
    pub is_last: usize,
    /// For all the batch's rows; zero for those outside the share.
    weights: [i16; MOST_BATCH_ROWS],
}

impl PairShare {
    /// `weights` are all those of the output row.
    pub fn new(share: &Share, row: usize, weights: &[i16]) -> Self {
        let mut own = [0; MOST_BATCH_ROWS];
        own[share.rows.clone()].copy_from_slice(&weights[share.taps.clone()]);
        let (first_pair, end_pair) = (share.rows.start / 2, share.rows.end.div_ceil(2));
        Self {
            row,
            first_pair,
            end_pair,
            is_first: share.is_first().into(),
            is_last: share.is_last.into(),
            weights: own,
        }
    }

    /// The batch's pairs of rows that have weight.
    #[inline(always)]
    pub fn pairs(&self) -> Range<usize> {
        self.first_pair..self.end_pair
    }

    #[inline(always)]
    pub fn pair_weights(&self) -> &[[i16; 2]] {
        self.weights.as_chunks().0
    }
}

pub(super) struct Batch<'a> {
    pub fixed: &'a FixedPoint,
    pub shares: &'a [PairShare],
    pub ring: &'a mut [Sums],
    /// With alpha, the distance in the ring from a block of upper parts to that of their lower ones.
    pub lower: usize,
    pub tile: &'a mut [Column],
}

/// Which blocks of a row of accumulators the source's blocks are added to: from `first` on, `step` apart.
#[derive(Clone, Copy)]
pub(super) struct Places {
    pub first: usize,
    pub step: usize,
}

impl Places {
    #[inline(always)]
    pub fn of(self, block: usize) -> usize {
        self.first + block * self.step
    }
}

/// Whole blocks of a batch's rows, to be added to their places.
pub(super) struct Blocks<'a, 'b> {
    pub batch: &'a mut Batch<'b>,
    pub rows: &'a [RowPair<'a>],
    pub places: Places,
    /// The distance from a row to the one that takes its place in the next batch.
    pub ahead: isize,
}

impl Batch<'_> {
    /// Adds equally long parts of the batch's rows, and prefetches the bytes that lie `ahead` of them.
    pub fn add(&mut self, simd: Simd, rows: &[&[u8]], places: Places, ahead: isize) {
        let (whole, rest) = (rows[0].len() / BLOCK, rows[0].len() % BLOCK);
        let (mut pairs, count) = ([[&[][..]; 2]; MOST_BATCH_ROWS / 2], rows.len().div_ceil(2));
        // An odd row is paired with itself, at no weight.
        let row = |at: usize| rows[at.min(rows.len() - 1)];
        for (at, blocks) in pairs[..count].as_flattened_mut().iter_mut().enumerate() {
            *blocks = row(at).as_chunks().0;
        }
        self.add_blocks(simd, &pairs[..count], places, ahead);
        if rest > 0 {
            let (mut padded, mut pairs) = ([[[0; BLOCK]]; MOST_BATCH_ROWS], pairs);
            for (at, (blocks, padded)) in
                pairs[..count].as_flattened_mut().iter_mut().zip(&mut padded).enumerate()
            {
                padded[0][..rest].copy_from_slice(&row(at)[whole * BLOCK..]);
                *blocks = padded;
            }
            self.add_blocks(simd, &pairs[..count], Places { first: places.of(whole), ..places }, 0);
        }
    }

    #[inline(never)]
    fn add_blocks(&mut self, simd: Simd, rows: &[RowPair], places: Places, ahead: isize) {
        with_lanes!(
            simd,
            |lanes| {
                let (decoder, blocks) = (&self.fixed.decoder, Blocks { batch: self, rows, places, ahead });
                if decoder.is_for_means() {
                    decoder.with_mean_kernel(lanes, blocks)
                } else {
                    super::tiles::add_blocks(lanes, blocks)
                }
            },
            self.add_portably(rows, places),
        )
    }

    fn add_portably(&mut self, rows: &[RowPair], places: Places) {
        let FixedPoint { decoder, scaling, .. } = self.fixed;
        let (columns, parts) = (&mut self.tile[..decoder.parts()], decoder.parts());
        let table = decoder.table();
        for block in 0..rows[0][0].len() {
            decoder.decode_portably(&table, rows, block, columns);
            for share in self.shares {
                let (row, place) = (&mut self.ring[share.row..], places.of(block));
                for (part, decoded) in columns.iter().enumerate() {
                    let sums = &mut row[place + part * self.lower];
                    if share.is_first != 0 {
                        sums.as_chunks_mut().0.fill(scaling.start);
                    }
                    for (pairs, weights) in
                        decoded[share.pairs()].iter().zip(&share.pair_weights()[share.pairs()])
                    {
                        for (sum, pair) in sums.iter_mut().zip(pairs) {
                            let [above, below] =
                                [0, 1].map(|at| i32::from(pair[at]) * i32::from(weights[at]));
                            *sum = sum.wrapping_add(above.wrapping_add(below));
                        }
                    }
                }
                if share.is_last != 0 {
                    let lower = (parts == 2).then(|| &row[place + self.lower]);
                    row[place] = std::array::from_fn(|at| {
                        scaling.light(at, row[place][at], lower.map(|lower| lower[at]))
                    });
                }
            }
        }
    }
}
