//! Reducing the height: a batch of source rows is decoded a piece at a time, and added to every output row that
//! it touches while the piece is in the first cache.

use std::ops::Range;

use bytemuck::{Pod, Zeroable, cast_slice, cast_slice_mut};

use super::{Scaler, Source, pieces};
use crate::error::Result;
use crate::pixels::pairs::{BLOCK, PairDecoder, Pairs};
use crate::pixels::{Decoder, RawRow, to_standard_order};
use crate::resample::horizontal;
use crate::resample::job::Job;
use crate::resample::vertical::{self, Block, Upcoming};
use crate::resample::weights::Taps;
use crate::run::{Simd, Ticker};

pub(super) const BATCH_ROWS: usize = 8;

/// Very wide rows report after this many pieces.
const PIECES_PER_REPORT: usize = 64;

/// What a batch gives to one output row.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Share {
    /// Where the output row's sums start in the ring.
    sums: usize,
    /// The batch's rows that have weight, and whether they are the first of the sums.
    first_row: usize,
    end_row: usize,
    is_first: usize,
    weights: [f32; BATCH_ROWS],
    fixed_weights: [i16; BATCH_ROWS],
}

/// The most output rows that are begun and not finished at any time.
pub(super) fn most_open_rows(rows: &Taps) -> usize {
    let mut last = 0;
    let open_with = |y: usize| {
        while last < rows.count() && rows.span(last).start < rows.span(y).end + BATCH_ROWS - 1 {
            last += 1;
        }
        last - y
    };
    (0..rows.count()).map(open_with).max().unwrap_or(1)
}

impl Scaler {
    pub(super) fn add_batch(&mut self, job: &Job, source: &Source, ticker: &Ticker) -> Result<()> {
        let (batch, shares) = self.share_out(job, source.bottom);
        let (extent, channels) = (job.columns.part(self.columns.clone()).extent(), job.format.channels());
        let mut rows = [RawRow::EMPTY; BATCH_ROWS];
        rows.iter_mut().zip(batch.clone()).for_each(|(row, y)| *row = source.row(y, extent.clone()));
        let (rows, ahead) =
            (&rows[..batch.len()], source.view.row_stride().wrapping_mul(batch.len() as isize));
        for (index, pixels) in pieces(extent.len(), channels).enumerate() {
            let work = Piece { simd: job.simd, rows, ahead, pixels, channels, shares };
            match (&job.fixed, &job.decoder) {
                (Some((fixed, _)), _) if self.uses_fixed_point => self.add_pairs(&fixed.decoder, work),
                (_, decoder) => self.add_floats(decoder.as_ref().expect("floats have a decoder"), work),
            }
            if index % PIECES_PER_REPORT == PIECES_PER_REPORT - 1 {
                ticker.tick(0)?;
            }
        }
        self.next_source_row = batch.end;
        Ok(())
    }

    /// Chooses the batch and fills in its shares, whose number it returns too.
    fn share_out(&mut self, job: &Job, bottom: usize) -> (Range<usize>, usize) {
        let (rows, top) = (job.rows.all(), self.next_source_row);
        let (limit, mut end, mut count) = (bottom.min(top + BATCH_ROWS), top, 0);
        for y in self.rows.clone() {
            // A batch stops at rows that nothing needs.
            let span = rows.span(y);
            if span.start > end || span.start >= limit {
                break;
            }
            let (first, last) = (span.start.max(top), span.end.min(limit));
            let mut share = Share {
                sums: y % self.slots * self.stride,
                first_row: first - top,
                end_row: last - top,
                is_first: usize::from(first == span.start),
                ..Share::zeroed()
            };
            let (in_batch, taps) = (first - top..last - top, first - span.start..last - span.start);
            match &job.fixed {
                Some((_, weights)) if self.uses_fixed_point => {
                    share.fixed_weights[in_batch].copy_from_slice(&weights[y * rows.stride..][taps])
                }
                _ => share.weights[in_batch].copy_from_slice(&rows.of(y)[taps]),
            }
            self.shares[count] = share;
            (end, count) = (last, count + 1);
        }
        (top..end, count)
    }

    fn add_pairs(
        &mut self,
        decoder: &PairDecoder,
        Piece { simd, rows, ahead, pixels, channels, shares }: Piece,
    ) {
        let (blocks, skipped, half) =
            (decoder.blocks_for(pixels.len() * channels), pixels.start * channels, self.raw.len() / 2);
        let packed_ahead = if matches!(rows[0], RawRow::Packed { .. }) { ahead } else { 0 };
        let mut room: &mut [Pairs] = cast_slice_mut(&mut self.decoded);
        let mut decoded = [&[][..]; BATCH_ROWS / 2];
        for (pair, rows) in decoded.iter_mut().zip(rows.chunks(2)) {
            let (first, second) = self.raw.split_at_mut(half);
            let first = rows[0].piece(simd, pixels.clone(), ahead, first);
            // An odd row is paired with itself, at no weight.
            let second = rows.get(1).map_or(first, |row| row.piece(simd, pixels.clone(), ahead, second));
            let own = room.split_off_mut(..blocks).expect("there is room for a batch");
            decoder.decode([first, second], packed_ahead, own);
            *pair = own;
        }
        for share in &self.shares[..shares] {
            let pairs = share.first_row / 2..share.end_row.div_ceil(2);
            let sums = &mut self.ring[share.sums + decoder.blocks_for(skipped) * BLOCK..][..blocks * BLOCK];
            let weights = &share.fixed_weights.as_chunks().0[pairs.clone()];
            vertical::add_pairs(simd, cast_slice_mut(sums), share.is_first != 0, weights, &decoded[pairs]);
        }
    }

    fn add_floats(
        &mut self,
        decoder: &Decoder,
        Piece { simd, rows, ahead, pixels, channels, shares }: Piece,
    ) {
        let (len, skipped) = ((pixels.len() * channels).next_multiple_of(BLOCK), pixels.start * channels);
        let (mut decoded, mut room): ([&[Block]; BATCH_ROWS], &mut [f32]) =
            ([&[]; BATCH_ROWS], &mut self.decoded);
        for (decoded, row) in decoded.iter_mut().zip(rows) {
            let own = room.split_off_mut(..len).expect("there is room for a batch");
            decoder.decode(row.piece(simd, pixels.clone(), ahead, &mut self.raw), own);
            *decoded = cast_slice(own);
        }
        // Each share asks for some of the next batch's rows, so that the waiting for memory is spread over the work.
        let starts =
            std::array::from_fn::<_, BATCH_ROWS, _>(|at| rows.get(at)?.upcoming(pixels.start, ahead));
        let (mut starts, lines_per_block) =
            (starts.chunks(BATCH_ROWS.div_ceil(shares)), decoder.sample_bytes());
        for share in &self.shares[..shares] {
            let upcoming = Upcoming { starts: starts.next().unwrap_or_default(), lines_per_block };
            let (rows, sums) =
                (share.first_row..share.end_row, share.sums + skipped..share.sums + skipped + len);
            let (weights, decoded, is_first) =
                (&share.weights[rows.clone()], &decoded[rows], share.is_first != 0);
            if self.precise.is_empty() {
                vertical::add_rows(
                    simd,
                    cast_slice_mut(&mut self.ring[sums]),
                    is_first,
                    weights,
                    decoded,
                    upcoming,
                    None,
                );
                continue;
            }
            if is_first {
                self.precise[sums.clone()].fill(0.0);
            }
            for (&weight, row) in weights.iter().zip(decoded) {
                vertical::add_row_precisely(
                    simd,
                    &mut self.precise[sums.clone()],
                    weight,
                    row.as_flattened(),
                );
            }
        }
    }

    /// Filters the finished sums of the next output row across.
    pub(super) fn take_sums(&mut self, job: &Job, out: &mut [f32]) {
        let (columns, channels) = (job.columns.part(self.columns.clone()), job.format.channels());
        let (start, len) = (self.rows.start % self.slots * self.stride, columns.extent().len() * channels);
        let sums = &mut self.ring[start..][..self.stride];
        let fixed = job.fixed.as_ref().filter(|_| self.uses_fixed_point);
        match fixed {
            Some((fixed, _)) => fixed
                .decoder
                .finish(fixed.total, cast_slice_mut(&mut sums[..fixed.decoder.blocks_for(len) * BLOCK])),
            None if !self.precise.is_empty() => {
                vertical::round_precise_sums(&self.precise[start..][..len], sums)
            }
            None => {}
        }
        // What lies past the row may be integers, which as floats need not be finite.
        sums[len..][..horizontal::slack(columns.longest, channels)].fill(0.0);
        horizontal::resample(job.simd, &columns, channels, sums, out);
        if fixed.is_some() {
            to_standard_order(job.simd, job.format.layout, &mut out[..columns.count() * channels]);
        }
    }
}

/// Some columns of a batch.
struct Piece<'a> {
    simd: Simd,
    rows: &'a [RawRow<'a>],
    /// The bytes from a row to the one that takes its place in the next batch.
    ahead: isize,
    pixels: Range<usize>,
    channels: usize,
    shares: usize,
}
