//! The route for enlarging the height, or reducing it with anti-ringing: each output row is made from a window of
//! kept rows.

use std::ops::Range;

use super::{Cursor, Stage, piece_pixels, pieces};
use crate::error::Result;
use crate::pixels::Upcoming;
use crate::resample::buffers::{Arena, Extents, padded_len};
use crate::resample::request::Request;
use crate::resample::setup::Setup;
use crate::resample::source::Source;
use crate::resample::vertical::{self, BLOCK, Block};
use crate::resample::{highlights, horizontal, ringing};
use crate::run::{Buffer, Ticker};

/// The most rows that one pass adds.
const GROUP: usize = 8;

/// Source rows, each in the slot of its number.
struct Ring {
    values: Buffer<f32>,
    slots: usize,
    stride: usize,
}

impl Ring {
    fn slot(&self, y: usize) -> usize {
        // Dividing in 32 bits is several times as fast.
        (y as u32 % self.slots as u32) as usize
    }

    fn rows(&self, rows: Range<usize>) -> impl Iterator<Item = &[Block]> + Clone {
        let slots = (self.slot(rows.start)..self.slots).chain(0..).take(rows.len());
        slots.map(|slot| self.values[slot * self.stride..][..self.stride].as_chunks().0)
    }
}

pub(in crate::resample) struct Window {
    /// Rows are filtered across before they are kept, unless that would make them longer and the rows get fewer.
    is_across_first: bool,
    ring: Ring,
    /// A row of the source's width: decoded, or else summed from the window.
    wide_row: Buffer<f32>,
    /// Stands in for the sums when there are very many taps.
    doubles: Buffer<f64>,
    /// For guarding the highlights.
    calm_row: Buffer<f32>,
    /// For a piece of a row that is not packed.
    gathered: Buffer<u8>,
}

impl Window {
    pub(super) fn new(arena: &mut Arena, request: &Request, extents: Extents) -> Self {
        let is_across_first = request.rows.cells.step() <= 1.0 || request.columns.cells.step() >= 1.0;
        let len = if is_across_first { extents.row_len() } else { extents.source_row_len() };
        let piece = piece_pixels(extents.channels).min(extents.source_width);
        Self {
            is_across_first,
            ring: Ring { values: arena.take_rows(extents.row_taps, len), slots: extents.row_taps, stride: 0 },
            wide_row: arena.take(extents.source_row_len()),
            doubles: arena.take(if request.rows.is_precise { len } else { 0 }),
            calm_row: arena.take(if request.guards_highlights() { extents.row_len() } else { 0 }),
            gathered: arena.take(piece * request.from.format.pixel_bytes()),
        }
    }

    pub(super) fn begin(&mut self, setup: &Setup, cursor: &Cursor) {
        let columns = setup.columns().part(cursor.columns.clone());
        let pixels = if self.is_across_first { columns.count() } else { columns.extent().len() };
        self.ring.stride = padded_len(pixels, setup.format.channels(), columns.longest);
    }
}

impl Stage for Window {
    fn take_source_rows(
        &mut self,
        setup: &Setup,
        source: &Source,
        cursor: &Cursor,
        _: &Ticker,
    ) -> Result<usize> {
        let (simd, channels, y) = (setup.simd, setup.format.channels(), cursor.next_source_row);
        let (columns, start) =
            (setup.columns().part(cursor.columns.clone()), self.ring.slot(y) * self.ring.stride);
        let slot = &mut self.ring.values[start..][..self.ring.stride];
        let decoded = if self.is_across_first { &mut self.wide_row[..] } else { &mut *slot };
        let (row, stride, width) =
            (source.row(y, columns.extent()), source.row_stride(), columns.extent().len());
        for pixels in pieces(width, piece_pixels(channels)) {
            let raw = row.piece(simd, pixels.clone(), stride, &mut self.gathered);
            setup.decoder().decode_rows(
                &[raw],
                &mut decoded[pixels.start * channels..],
                Upcoming { near: 512, far: stride },
            );
        }
        if self.is_across_first {
            let decoded = &self.wide_row;
            horizontal::resample(simd, &columns, setup.format, decoded, slot);
            if setup.highlights.is_some() && highlights::passes_white(simd, &decoded[..width * channels]) {
                highlights::calm_down(
                    setup,
                    cursor.columns.clone(),
                    decoded,
                    decoded,
                    &mut self.calm_row,
                    slot,
                );
            }
        }
        Ok(1)
    }

    fn finish_row(&mut self, setup: &Setup, cursor: &Cursor, out: &mut [f32]) {
        let (simd, format, ring, y) = (setup.simd, setup.format, &self.ring, cursor.rows.start);
        let (columns, rows) = (setup.columns().part(cursor.columns.clone()), setup.rows.all());
        let (pixels, sums) = if self.is_across_first {
            (columns.count(), &mut *out)
        } else {
            (columns.extent().len(), &mut *self.wide_row)
        };
        let sums = &mut sums[..(pixels * format.channels()).next_multiple_of(BLOCK)];

        // A row that falls on a source row has only one weight.
        let (span, is_used) = (rows.span(y), |weight: &f32| *weight != 0.0);
        let weights = &rows.of(y)[..span.len()];
        let used = weights.iter().position(is_used).unwrap_or(0)
            ..weights.iter().rposition(is_used).map_or(1, |at| at + 1);
        let (mut window, weights) =
            (ring.rows(span.start + used.start..span.start + used.end), &weights[used]);
        // An enlargement's lobe is two rows, which clamp the sums in the same pass that adds them.
        let lobe = rows.lobe(y).map(|lobe| ring.rows(lobe));
        let is_one_pass = weights.len() <= GROUP && self.doubles.is_empty() && rows.has_short_lobes;
        let limits =
            lobe.clone().filter(|_| is_one_pass).and_then(|lobe| Some([lobe.clone().next()?, lobe.last()?]));
        for (index, weights) in weights.chunks(GROUP).enumerate() {
            let mut group: [&[Block]; GROUP] = [&[]; GROUP];
            group.iter_mut().zip(&mut window).for_each(|(to, row)| *to = row);
            let group = &group[..weights.len()];
            if self.doubles.is_empty() {
                vertical::add_rows(simd, sums.as_chunks_mut().0, index == 0, weights, group, limits);
            } else {
                vertical::add_rows_precisely(
                    simd,
                    &mut self.doubles[..sums.len()],
                    index == 0,
                    weights,
                    group,
                );
            }
        }
        vertical::round_precise_sums(&self.doubles, sums);
        if let Some(lobe) = lobe {
            if limits.is_none() {
                ringing::clamp_down(simd, sums.as_chunks_mut().0, lobe.clone());
            }
            ringing::clamp_colors_down(simd, format, pixels, sums, lobe);
        }
        if !self.is_across_first {
            horizontal::resample(simd, &columns, format, &self.wide_row, out);
        }
    }
}
