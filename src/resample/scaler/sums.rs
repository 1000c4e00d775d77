//! Reducing the height: a batch of source rows is decoded a piece at a time, and added to every output row that
//! it touches while the piece is in the first cache.

use std::ops::Range;

use bytemuck::{Pod, Zeroable, cast_slice, cast_slice_mut};

use super::fixed_sums::{Batch, Places};
use super::planes::interleave_blocks;
use super::{Scaler, Source, piece_pixels, pieces};
use crate::error::Result;
use crate::pixels::pairs::{BLOCK, Column, MOST_PAIRS};
use crate::pixels::{Decoder, RawRow, to_standard_order};
use crate::resample::fixed::FixedPoint;
use crate::resample::horizontal;
use crate::resample::job::{Job, Spec};
use crate::resample::vertical::{self, Block, Upcoming};
use crate::resample::weights::Taps;
use crate::run::{Simd, Ticker};

pub(super) const BATCH_ROWS: usize = 2 * MOST_PAIRS;

/// More rows at once save trips to sums that are too long for the first cache. Under lobes, many are open.
pub(in crate::resample) fn batch_rows(Spec { columns, rows, .. }: &Spec) -> usize {
    if rows.filter.has_lobes() && columns.source_len > 1024 { BATCH_ROWS } else { BATCH_ROWS / 2 }
}

/// The pixels in a piece of a batch of floats, all rows of which must fit the first cache.
pub(super) fn float_piece_pixels(channels: usize, batch_rows: usize) -> usize {
    if batch_rows < BATCH_ROWS { piece_pixels(channels) } else { (6 / channels).max(1) * BLOCK }
}

/// Very wide rows report after this many pieces.
const PIECES_PER_REPORT: usize = 64;

/// What a batch gives to one output row.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Share {
    /// Where the output row's sums start in the ring.
    pub sums: usize,
    /// The batch's rows that have weight, and whether they are the first of the sums, and the last.
    first_row: usize,
    end_row: usize,
    pub is_first: usize,
    pub is_last: usize,
    weights: [f32; BATCH_ROWS],
    fixed_weights: [i16; BATCH_ROWS],
}

impl Share {
    /// The batch's pairs of rows that have weight.
    #[inline(always)]
    pub fn pairs(&self) -> Range<usize> {
        self.first_row / 2..self.end_row.div_ceil(2)
    }

    #[inline(always)]
    pub fn pair_weights(&self) -> &[[i16; 2]] {
        self.fixed_weights.as_chunks().0
    }
}

/// The most output rows that are begun and not finished at any time.
pub(super) fn most_open_rows(rows: &Taps, batch_rows: usize) -> usize {
    let mut last = 0;
    let open_with = |y: usize| {
        while last < rows.count() && rows.span(last).start < rows.span(y).end + batch_rows - 1 {
            last += 1;
        }
        last - y
    };
    (0..rows.count()).map(open_with).max().unwrap_or(1)
}

impl Scaler {
    pub(super) fn add_batch(&mut self, job: &Job, source: &Source, ticker: &Ticker) -> Result<()> {
        let (batch, shares) = self.share_out(job, source.bottom);
        let (extent, channels) = (job.columns().part(self.columns.clone()).extent(), job.format.channels());
        let mut rows = [RawRow::EMPTY; BATCH_ROWS];
        rows.iter_mut().zip(batch.clone()).for_each(|(row, y)| *row = source.row(y, extent.clone()));
        let (rows, ahead) =
            (&rows[..batch.len()], source.view.row_stride().wrapping_mul(batch.len() as isize));
        // Bytes that are summed where they lie need not fit the cache.
        let is_packed = source.view.has_packed_rows();
        let together =
            if self.by_planes || (self.uses_fixed_point && is_packed) { PIECES_PER_REPORT } else { 1 };
        let step = if self.uses_fixed_point {
            together * piece_pixels(channels)
        } else {
            float_piece_pixels(channels, job.batch_rows)
        };
        for (index, pixels) in pieces(extent.len(), step).enumerate() {
            let mut work = Piece { simd: job.simd, rows, ahead, pixels, channels, shares };
            match (&job.fixed, &job.decoder) {
                (Some(fixed), _) if self.uses_fixed_point => self.add_pairs(fixed, work),
                (_, decoder) => {
                    if is_packed {
                        work.look_ahead_by(2 * step, extent.len(), job.format.pixel_bytes());
                    }
                    self.add_floats(decoder.as_ref().expect("floats have a decoder"), work)
                }
            }
            if (index + 1) * together % PIECES_PER_REPORT == 0 {
                ticker.tick(0)?;
            }
        }
        self.next_source_row = batch.end;
        Ok(())
    }

    /// Chooses the batch and fills in its shares, whose number it returns too.
    fn share_out(&mut self, job: &Job, bottom: usize) -> (Range<usize>, usize) {
        let (rows, top) = (job.rows.all(), self.next_source_row);
        let (limit, mut end, mut count) = (bottom.min(top + job.batch_rows), top, 0);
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
                is_last: usize::from(last == span.end),
                ..Share::zeroed()
            };
            let (in_batch, taps) = (first - top..last - top, first - span.start..last - span.start);
            if self.uses_fixed_point {
                share.fixed_weights[in_batch].copy_from_slice(&job.rows.integers(y)[taps]);
            } else {
                share.weights[in_batch].copy_from_slice(&rows.of(y)[taps]);
            }
            self.shares[count] = share;
            (end, count) = (last, count + 1);
        }
        (top..end, count)
    }

    fn add_pairs(
        &mut self,
        fixed: &FixedPoint,
        Piece { simd, rows, ahead, pixels, channels, shares }: Piece,
    ) {
        let tile = cast_slice_mut(
            self.decoded.as_chunks_mut::<{ size_of::<Column>() / size_of::<f32>() }>().0.as_flattened_mut(),
        );
        let mut batch = Batch {
            fixed,
            shares: &self.shares[..shares],
            ring: cast_slice_mut(&mut self.ring),
            lower: self.stride / (2 * BLOCK),
            tile,
        };
        let (mut bytes, first) = ([&[][..]; BATCH_ROWS], pixels.start * channels / BLOCK);
        if self.by_planes {
            let start = |plane: usize| rows[0].plane(plane).as_ptr().addr() as isize;
            for plane in 0..channels {
                bytes
                    .iter_mut()
                    .zip(rows)
                    .for_each(|(bytes, row)| *bytes = &row.plane(plane)[pixels.clone()]);
                let next = if plane + 1 < channels { start(plane + 1) } else { start(0).wrapping_add(ahead) };
                let places = Places { first: first + plane, step: channels };
                batch.add(simd, &bytes[..rows.len()], places, next.wrapping_sub(start(plane)));
            }
            return;
        }
        let room = self.raw.len() / rows.len();
        for ((bytes, row), room) in bytes.iter_mut().zip(rows).zip(self.raw.chunks_exact_mut(room)) {
            *bytes = row.piece(simd, pixels.clone(), ahead, room);
        }
        let ahead = if matches!(rows[0], RawRow::Packed { .. }) { ahead } else { 0 };
        batch.add(simd, &bytes[..rows.len()], Places { first, step: 1 }, ahead);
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
        let starts = std::array::from_fn::<_, BATCH_ROWS, _>(|at| {
            rows.get(at).filter(|_| !decoder.reads_ahead())?.upcoming(pixels.start, ahead)
        });
        let (mut starts, shares) = (&starts[..rows.len()], &self.shares[..shares]);
        let work = |share: &Share| share.end_row - share.first_row;
        let mut work_left: usize = shares.iter().map(work).sum();
        for share in shares {
            let count = (starts.len() * work(share) + work_left / 2) / work_left.max(1);
            work_left -= work(share);
            let upcoming = Upcoming {
                starts: starts.split_off(..count).unwrap_or_default(),
                lines_per_block: decoder.sample_bytes(),
            };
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
        let (columns, channels) = (job.columns().part(self.columns.clone()), job.format.channels());
        let (start, len) = (self.rows.start % self.slots * self.stride, columns.extent().len() * channels);
        let sums = &mut self.ring[start..][..self.stride];
        if !self.uses_fixed_point && !self.precise.is_empty() {
            vertical::round_precise_sums(&self.precise[start..][..len], sums);
        }
        if self.by_planes {
            interleave_blocks(job.simd, channels, sums);
        }
        // What lies past the row may be integers, which as floats need not be finite.
        sums[len..][..horizontal::slack(columns.longest, channels)].fill(0.0);
        horizontal::resample(job.simd, &columns, channels, sums, out);
        if self.uses_fixed_point {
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

impl Piece<'_> {
    /// Makes `ahead` lead `early` pixels on: in these rows, which are `width` long, or else in the next batch's.
    fn look_ahead_by(&mut self, early: usize, width: usize, pixel_bytes: usize) {
        let wrap = if self.pixels.start + early < width {
            0
        } else {
            self.ahead.wrapping_sub((width * pixel_bytes) as isize)
        };
        self.ahead = wrap.wrapping_add((early * pixel_bytes) as isize);
    }
}
