//! Adds a batch of 8-bit rows to the output rows that it touches, in exact integers. A sum that is finished
//! becomes a float. With alpha, the second half of a row holds the lower parts of its sums.

use super::sums::{BATCH_ROWS, Share};
use crate::pixels::pairs::{BLOCK, Column, RowPair, Sums};
use crate::resample::fixed::FixedPoint;
use crate::run::Simd;
use crate::run::lanes::with_lanes;

/// The blocks of a batch that are decoded together.
pub(super) const TILE: usize = 4;

pub(super) struct Batch<'a> {
    pub fixed: &'a FixedPoint,
    pub shares: &'a [Share],
    pub ring: &'a mut [Sums],
    /// With alpha, the distance in the ring from a block of upper parts to that of their lower ones.
    pub lower: usize,
    pub tile: &'a mut [Column],
}

/// Where in a row of sums a stretch's blocks go: from `first` on, `step` apart.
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
#[allow(dead_code, reason = "some processors have no lanes")]
pub(super) struct Stretches<'a, 'b> {
    pub batch: &'a mut Batch<'b>,
    pub rows: &'a [RowPair<'a>],
    pub places: Places,
    /// The distance from a row to the one that takes its place in the next batch.
    pub ahead: isize,
}

impl Batch<'_> {
    /// Adds stretches of equal length. Those of the next batch lie `ahead`.
    pub fn add(&mut self, simd: Simd, rows: &[&[u8]], places: Places, ahead: isize) {
        let (whole, rest) = (rows[0].len() / BLOCK, rows[0].len() % BLOCK);
        let (mut pairs, count) = ([[&[][..]; 2]; BATCH_ROWS / 2], rows.len().div_ceil(2));
        // An odd row is paired with itself, at no weight.
        let row = |at: usize| rows[at.min(rows.len() - 1)];
        for (at, blocks) in pairs[..count].as_flattened_mut().iter_mut().enumerate() {
            *blocks = row(at).as_chunks().0;
        }
        self.add_blocks(simd, &pairs[..count], places, ahead);
        if rest > 0 {
            let (mut padded, mut pairs) = ([[[0; BLOCK]]; BATCH_ROWS], pairs);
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
                let (decoder, stretches) =
                    (&self.fixed.decoder, Stretches { batch: self, rows, places, ahead });
                if decoder.is_for_means() {
                    decoder.with_mean_kernel(lanes, stretches)
                } else {
                    super::fixed_kernels::add_blocks(lanes, stretches)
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
                let (row, place) = (&mut self.ring[share.sums / BLOCK..], places.of(block));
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
