//! One thread's rectangle of the result, made row after row: by its route, then sharpened, then encoded.

use std::ops::Range;

use super::Region;
use super::buffers::{Arena, Extents};
use super::finish::{Kept, Sharpener};
use super::request::Request;
use super::route::{Cursor, Filtering, Picker, Route, piece_pixels};
use super::setup::Setup;
use super::source::Source;
use crate::error::Result;
use crate::pixels::{ImageViewMut, fill_piece};
use crate::run::{Buffer, Ticker};

/// A tile's columns and rows among the weights', with their neighbours if they are to be sharpened.
pub(super) fn with_neighbours(setup: &Setup, tile: Region) -> (Range<usize>, Range<usize>) {
    let reach = usize::from(setup.finish.sharpness != 0.0);
    let widened =
        |start: usize, len: usize, count: usize| start.saturating_sub(reach)..count.min(start + len + reach);
    (
        widened(tile.x + setup.margins.0, tile.width, setup.columns().all().count()),
        widened(tile.y + setup.margins.1, tile.height, setup.rows.all().count()),
    )
}

#[expect(clippy::large_enum_variant, reason = "boxing would be an allocation that can fail")]
enum Maker {
    Picking(Picker),
    Filtering { filtering: Filtering, sharpener: Option<Sharpener>, row: Buffer<f32> },
}

pub(super) struct Worker {
    maker: Maker,
    /// What the route has still to make, neighbours included.
    cursor: Cursor,
    /// The tile's own columns among the weights', and its rows that are still to come.
    columns: Range<usize>,
    rows: Range<usize>,
    /// Room for a piece of a row that is not packed, in either format.
    pub scratch: Buffer<u8>,
    pub kept: Kept,
}

impl Worker {
    /// For one of `count` threads.
    pub fn new(arena: &mut Arena, request: &Request, route: &Route, extents: Extents, count: usize) -> Self {
        let finish = request.finish;
        let maker = match Filtering::new(arena, request, route, extents) {
            None => Maker::Picking(Picker::new(arena, request, extents)),
            Some(filtering) => Maker::Filtering {
                filtering,
                sharpener: (finish.sharpness != 0.0)
                    .then(|| Sharpener::new(arena, finish.strength(), extents.row_len())),
                row: arena.take(extents.row_len()),
            },
        };
        let pixel_bytes = request.from.format.pixel_bytes().max(request.to.format.pixel_bytes());
        Self {
            maker,
            cursor: Cursor::default(),
            columns: 0..0,
            rows: 0..0,
            scratch: arena.take(
                piece_pixels(extents.channels).min(request.covered()[0].len().max(extents.width))
                    * pixel_bytes,
            ),
            kept: Kept::new(arena, request, count),
        }
    }

    /// Starts on a tile. `whole` is the source if it has all the rows that the tile needs, unlike a stream's.
    pub fn begin(&mut self, setup: &Setup, whole: Option<&Source>, tile: Region) {
        let ((columns, rows), (left, top)) =
            (with_neighbours(setup, tile), (tile.x + setup.margins.0, tile.y + setup.margins.1));
        self.cursor = Cursor { next_source_row: setup.rows.all().span(rows.start).start, columns, rows };
        (self.columns, self.rows) = (left..left + tile.width, top..top + tile.height);
        if let Maker::Filtering { filtering, .. } = &mut self.maker {
            filtering.begin(setup, whole, &self.cursor);
        }
    }

    /// Makes the tile that was begun in floats, though its route is that of integers.
    pub fn fall_back_to_floats(&mut self, setup: &Setup) {
        if let Maker::Filtering { filtering, .. } = &mut self.maker {
            filtering.fall_back_to_floats(setup, &self.cursor);
        }
    }

    pub fn is_done(&self) -> bool {
        self.rows.is_empty()
    }

    /// The padded source's rows before this one are no longer needed.
    pub fn next_source_row(&self) -> usize {
        if self.is_done() { usize::MAX } else { self.cursor.next_source_row }
    }

    /// Makes the next row in linear light, and hands it to `take`. Returns false if `source` lacks rows for that.
    pub fn with_next_row(
        &mut self,
        setup: &Setup,
        source: &Source,
        ticker: &Ticker,
        take: impl FnOnce(&mut [f32], &mut [u8], &mut Kept),
    ) -> Result<bool> {
        let (Maker::Filtering { filtering, sharpener, row }, cursor) = (&mut self.maker, &mut self.cursor)
        else {
            unreachable!("picked rows are never decoded")
        };
        let (y, height, channels) = (self.rows.start, setup.rows.all().count(), setup.format.channels());
        let len = cursor.columns.len() * channels;
        if let Some(sharpener) = sharpener {
            while cursor.rows.start < height.min(y + 2) {
                let next = cursor.rows.start;
                if !filtering.next_row(setup, source, cursor, sharpener.input(next), ticker)? {
                    return Ok(false);
                }
                sharpener.sharpen_across(setup, next, len);
            }
            sharpener.sharpen_down(setup, y, y == 0 || y + 1 == height, &mut row[..len]);
        } else if !filtering.next_row(setup, source, cursor, row, ticker)? {
            return Ok(false);
        }
        self.rows.start += 1;
        let own = &mut row[(self.columns.start - cursor.columns.start) * channels..]
            [..self.columns.len() * channels];
        take(own, &mut self.scratch, &mut self.kept);
        Ok(true)
    }

    /// Writes the next row as row `y` of `dst`. Returns false if `source` lacks rows for that.
    pub fn write_next(
        &mut self,
        setup: &Setup,
        source: &Source,
        dst: &mut ImageViewMut,
        y: usize,
        ticker: &Ticker,
    ) -> Result<bool> {
        if let Maker::Picking(picker) = &mut self.maker {
            let row = picker.next_row(setup, source, &mut self.cursor, dst.format().pixel_bytes());
            self.rows.start += usize::from(row.is_some());
            return Ok(row.map(|row| dst.write_raw_row(y, row)).is_some());
        }
        self.with_next_row(setup, source, ticker, |row, scratch, _| encode_row(setup, row, dst, y, scratch))
    }
}

/// Writes linear pixels into row `y` of `dst`.
pub(super) fn encode_row(
    setup: &Setup,
    row: &mut [f32],
    dst: &mut ImageViewMut,
    y: usize,
    scratch: &mut [u8],
) {
    let (encoder, channels) = (setup.encoder(), setup.format.channels());
    if dst.as_view().has_packed_rows() {
        return dst.fill_raw_row(y, scratch, |raw| encoder.encode(row, raw));
    }
    let step = piece_pixels(channels);
    for (piece, left) in row.chunks_mut(step * channels).zip((0..).step_by(step)) {
        fill_piece(setup.simd, dst, (y, left..left + piece.len() / channels), scratch, |raw| {
            encoder.encode(piece, raw)
        });
    }
}
