//! The general route for reducing: a batch of source rows is decoded a piece at a time, and added to every output
//! row that it touches while the piece is in L1.

use std::ops::Range;

use super::shares::{PIECES_PER_REPORT, Share, batch_rows, next_batch};
use super::{Cursor, Stage, pieces};
use crate::error::Result;
use crate::pixels::Upcoming;
use crate::resample::buffers::{Arena, Extents, padded_len};
use crate::resample::highlights::{self, CalmWeights};
use crate::resample::horizontal;
use crate::resample::request::Request;
use crate::resample::setup::Setup;
use crate::resample::source::Source;
use crate::resample::vertical::{self, BLOCK, Block};
use crate::resample::weights::Taps;
use crate::run::{Buffer, Simd, Ticker};

pub(super) const BATCH_ROWS: usize = 8;
/// The values in a piece of all a batch's rows. They leave room in L1 for the tables and the accumulators.
const DECODED_VALUES: usize = 6144;

/// A ring of output rows that are being summed.
struct Accumulators {
    /// With `doubles`, it holds only the one row that was finished last.
    singles: Buffer<f32>,
    /// Stands in when there are very many taps.
    doubles: Buffer<f64>,
}

impl Accumulators {
    fn new(arena: &mut Arena, extents: Extents, is_precise: bool) -> Self {
        let (singles, doubles) = if is_precise { (1, extents.open_rows) } else { (extents.open_rows, 0) };
        let len = extents.source_row_len();
        Self { singles: arena.take_rows(singles, len), doubles: arena.take_rows(doubles, len) }
    }

    /// Adds what `piece` gives to output row `y`, whose accumulators for it lie at `place`.
    #[inline(always)]
    fn add(&mut self, piece: &Piece, weights: &Taps, y: usize, place: Range<usize>) {
        let Some(share) = Share::of(weights, y, &piece.batch) else { return };
        let (is_first, weights, rows) =
            (share.is_first(), &weights.of(y)[share.taps], &piece.rows[share.rows]);
        if self.doubles.is_empty() {
            let sums = self.singles[place].as_chunks_mut().0;
            vertical::add_rows(piece.simd, sums, is_first, weights, rows, None);
        } else {
            vertical::add_rows_precisely(piece.simd, &mut self.doubles[place], is_first, weights, rows);
        }
    }

    /// The finished row at `place`, with zeros from `len` on.
    fn finished(&mut self, place: Range<usize>, len: usize) -> &[f32] {
        let row = if self.doubles.is_empty() {
            &mut self.singles[place]
        } else {
            vertical::round_precise_sums(&self.doubles[place.clone()], &mut self.singles);
            &mut self.singles[..place.len()]
        };
        row[len..].fill(0.0);
        row
    }
}

/// What guarding the highlights takes beside the sums.
struct Guard {
    calm: Accumulators,
    /// For each open row, the greatest value under its taps, if that may pass white; and whether any does.
    peaks: Buffer<f32>,
    is_bright: Buffer<u8>,
    calm_row: Buffer<f32>,
}

impl Guard {
    /// Inlined, the check of the weights' length is hoisted above the test for whether there are any, and
    /// valgrind reports that in the host's program.
    #[inline(never)]
    fn add_calm(&mut self, piece: &Piece, weights: &CalmWeights, y: usize, place: Range<usize>) {
        self.calm.add(piece, &weights.rows.all(), y, place);
    }
}

/// Some decoded columns of a batch.
struct Piece<'a> {
    simd: Simd,
    batch: Range<usize>,
    rows: &'a [&'a [Block]],
}

pub(in crate::resample) struct Floats {
    piece_pixels: usize,
    /// The rows in the ring, and the values from one to the next.
    slots: usize,
    stride: usize,
    sums: Accumulators,
    guard: Option<Guard>,
    decoded: Buffer<f32>,
    /// For the pieces of rows that are not packed.
    gathered: Buffer<u8>,
}

impl Floats {
    pub(super) fn new(arena: &mut Arena, request: &Request, extents: Extents) -> Self {
        let (channels, is_precise) = (extents.channels, request.rows.is_precise);
        // A piece is whole pixels and whole blocks.
        let unit = BLOCK >> channels.trailing_zeros();
        let piece_pixels = ((DECODED_VALUES / (BATCH_ROWS * channels * unit)).max(1) * unit)
            .min(extents.source_width.next_multiple_of(unit));
        Self {
            piece_pixels,
            slots: extents.open_rows,
            stride: 0,
            sums: Accumulators::new(arena, extents, is_precise),
            guard: request.guards_highlights().then(|| Guard {
                calm: Accumulators::new(arena, extents, is_precise),
                peaks: arena.take_rows(extents.open_rows, extents.source_row_len()),
                is_bright: arena.take(extents.open_rows),
                calm_row: arena.take(extents.row_len()),
            }),
            decoded: arena.take_rows(BATCH_ROWS, piece_pixels * channels),
            gathered: arena.take(BATCH_ROWS * piece_pixels * request.from.format.pixel_bytes()),
        }
    }

    pub(super) fn begin(&mut self, setup: &Setup, cursor: &Cursor) {
        let columns = setup.columns().part(cursor.columns.clone());
        self.stride = padded_len(columns.extent().len(), setup.format.channels(), columns.longest);
        self.guard.iter_mut().for_each(|guard| guard.is_bright.fill(0));
    }
}

impl Stage for Floats {
    fn take_source_rows(
        &mut self,
        setup: &Setup,
        source: &Source,
        cursor: &Cursor,
        ticker: &Ticker,
    ) -> Result<usize> {
        let (simd, weights, decoder) = (setup.simd, setup.rows.all(), setup.decoder());
        let (channels, pixel_bytes) = (setup.format.channels(), setup.format.pixel_bytes());
        let [batch, touched] = next_batch(&weights, source, cursor, BATCH_ROWS);
        let (extent, count) = (setup.columns().part(cursor.columns.clone()).extent(), batch.len());
        let (rows, stride) = (batch_rows(source, batch.clone(), extent.clone()), source.row_stride());
        // While a row is decoded, the one below it is fetched into L1, and that of the next batch into L2.
        let upcoming = Upcoming { near: stride, far: stride.wrapping_mul(count as isize) };
        let first_slot = touched.start % self.slots;
        for (index, pixels) in pieces(extent.len(), self.piece_pixels).enumerate() {
            let (len, skipped) = ((pixels.len() * channels).next_multiple_of(BLOCK), pixels.start * channels);
            let mut raw = [&[][..]; BATCH_ROWS];
            let rooms = self.gathered.chunks_exact_mut(self.piece_pixels * pixel_bytes);
            for ((raw, row), room) in raw.iter_mut().zip(&rows[..count]).zip(rooms) {
                *raw = row.piece(simd, pixels.clone(), stride.wrapping_mul(count as isize), room);
            }
            decoder.decode_rows(&raw[..count], &mut self.decoded[..count * len], upcoming);

            let mut decoded: [&[Block]; BATCH_ROWS] = [&[]; BATCH_ROWS];
            for (decoded, row) in decoded.iter_mut().zip(self.decoded[..count * len].chunks_exact(len)) {
                *decoded = row.as_chunks().0;
            }
            let piece = Piece { simd, batch: batch.clone(), rows: &decoded };
            let slots = touched.clone().zip((first_slot..self.slots).chain(0..));
            let place = |slot: usize| slot * self.stride + skipped..slot * self.stride + skipped + len;
            for (y, slot) in slots.clone() {
                self.sums.add(&piece, &weights, y, place(slot));
            }
            if let Some((guard, calm)) = self.guard.as_mut().zip(setup.highlights.as_ref()) {
                let is_bright = highlights::passes_white(simd, &self.decoded[..count * len]);
                for (y, slot) in slots {
                    guard.add_calm(&piece, calm, y, place(slot));
                    if let Some(share) = Share::of(&weights, y, &batch).filter(|_| is_bright) {
                        if std::mem::replace(&mut guard.is_bright[slot], 1) == 0 {
                            guard.peaks[slot * self.stride..][..self.stride].fill(0.0);
                        }
                        highlights::raise_peaks(
                            simd,
                            guard.peaks[place(slot)].as_chunks_mut().0,
                            &decoded[share.rows],
                        );
                    }
                }
            }
            if (index + 1) % PIECES_PER_REPORT == 0 {
                ticker.tick(0)?;
            }
        }
        Ok(count)
    }

    fn finish_row(&mut self, setup: &Setup, cursor: &Cursor, out: &mut [f32]) {
        let (columns, slot) = (setup.columns().part(cursor.columns.clone()), cursor.rows.start % self.slots);
        let (place, len) =
            (slot * self.stride..(slot + 1) * self.stride, columns.extent().len() * setup.format.channels());
        horizontal::resample(setup.simd, &columns, setup.format, self.sums.finished(place.clone(), len), out);
        if let Some(Guard { calm, peaks, is_bright, calm_row }) = &mut self.guard
            && std::mem::take(&mut is_bright[slot]) != 0
        {
            highlights::calm_down(
                setup,
                cursor.columns.clone(),
                calm.finished(place.clone(), len),
                &peaks[place],
                calm_row,
                out,
            );
        }
    }
}
