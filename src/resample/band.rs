//! One thread's rectangle of the result, made row after row: picked, or filtered and sharpened.

use std::ops::Range;

use super::job::{Job, Order, Region, Spec};
use super::pick::Picker;
use super::scaler::{Extents, Lengths, Scaler, Source, piece_pixels};
use super::sharpen::Sharpener;
use crate::error::Result;
use crate::pixels::{ImageViewMut, fill_piece};
use crate::run::{Buffer, Pool, Run, Ticker};

/// A tile's columns and rows among the weights', with their neighbours if they are to be sharpened.
pub(super) fn with_neighbours(job: &Job, tile: Region) -> (Range<usize>, Range<usize>) {
    let reach = usize::from(job.finish.sharpness != 0.0);
    let widened =
        |start: usize, len: usize, count: usize| start.saturating_sub(reach)..count.min(start + len + reach);
    (
        widened(tile.x + job.margins.0, tile.width, job.columns().all().count()),
        widened(tile.y + job.margins.1, tile.height, job.rows.all().count()),
    )
}

#[expect(clippy::large_enum_variant, reason = "boxing would be an allocation that can fail")]
enum Maker {
    Picking(Picker),
    Filtering(Filtering),
}

struct Filtering {
    scaler: Scaler,
    sharpener: Option<Sharpener>,
    /// The next row to take from the scaler, when sharpening.
    next_scaled: usize,
    row: Buffer<f32>,
}

impl Filtering {
    fn bytes(spec: &Spec, extents: Extents, lengths: &Lengths) -> u64 {
        let rows = 1 + if spec.finish.sharpness == 0.0 { 0 } else { Sharpener::ROWS };
        let row_len = extents.padded(extents.width, spec.from.format.channels());
        lengths.bytes() + rows as u64 * Pool::bytes_for::<f32>(row_len)
    }
}

pub(super) struct Band {
    maker: Maker,
    /// The weights' columns that are made, and those of them that are wanted.
    columns: Range<usize>,
    wanted: Range<usize>,
    /// The weights' rows that are still to come.
    rows: Range<usize>,
}

impl Band {
    /// The working memory that [`Self::new`] takes.
    pub fn bytes(spec: &Spec, extents: Extents) -> u64 {
        if spec.order() == Order::Pick {
            return Picker::lengths(spec, extents).iter().sum::<usize>() as u64;
        }
        Filtering::bytes(spec, extents, &Lengths::new(spec, extents))
    }

    pub fn new(run: Run, spec: &Spec, extents: Extents) -> Result<Self> {
        let maker = if spec.order() == Order::Pick {
            Maker::Picking(Picker::new(run, Picker::lengths(spec, extents))?)
        } else {
            let lengths = Lengths::new(spec, extents);
            let mut pool = run.pool(Filtering::bytes(spec, extents, &lengths))?;
            let (len, finish) = (extents.padded(extents.width, spec.from.format.channels()), spec.finish);
            Maker::Filtering(Filtering {
                scaler: Scaler::new(&mut pool, &lengths),
                sharpener: (finish.sharpness != 0.0)
                    .then(|| Sharpener::new(&mut pool, finish.strength(), len)),
                next_scaled: 0,
                row: pool.take(len),
            })
        };
        Ok(Self { maker, columns: 0..0, wanted: 0..0, rows: 0..0 })
    }

    /// Room for a piece of an encoded row, for a destination that is not packed.
    pub fn scratch(&mut self) -> &mut [u8] {
        match &mut self.maker {
            Maker::Picking(_) => &mut [],
            Maker::Filtering(filtering) => &mut filtering.scaler.raw,
        }
    }

    pub fn begin(&mut self, job: &Job, tile: Region, uses_fixed_point: bool) {
        let ((columns, rows), (left, top)) =
            (with_neighbours(job, tile), (tile.x + job.margins.0, tile.y + job.margins.1));
        match &mut self.maker {
            Maker::Picking(picker) => picker.begin(),
            Maker::Filtering(filtering) => {
                filtering.next_scaled = rows.start;
                filtering.scaler.begin(job, columns.clone(), rows, uses_fixed_point);
            }
        }
        (self.columns, self.wanted, self.rows) = (columns, left..left + tile.width, top..top + tile.height);
    }

    /// As [`Self::begin`], where `source` holds all that the tile needs.
    pub fn begin_in(&mut self, job: &Job, source: &Source, tile: Region, uses_fixed_point: bool) {
        self.begin(job, tile, uses_fixed_point);
        if let Maker::Filtering(filtering) = &mut self.maker {
            filtering.scaler.expect_only(job, source);
        }
    }

    pub fn is_done(&self) -> bool {
        self.rows.is_empty()
    }

    /// The source rows before this one are no longer needed.
    pub fn next_source_row(&self, job: &Job) -> usize {
        match &self.maker {
            _ if self.is_done() => usize::MAX,
            Maker::Picking(picker) => picker.next_source_row(job, self.rows.start),
            Maker::Filtering(filtering) => filtering.scaler.next_source_row,
        }
    }

    /// The next row of a filtered band in linear light; `None` if that needs rows below `source`.
    pub fn next_linear(
        &mut self,
        job: &Job,
        source: &Source,
        ticker: &Ticker,
    ) -> Result<Option<(&mut [f32], &mut [u8])>> {
        let Maker::Filtering(Filtering { scaler, sharpener, next_scaled, row }) = &mut self.maker else {
            unreachable!("picked rows are never decoded")
        };
        let (y, height, channels) = (self.rows.start, job.rows.all().count(), job.format.channels());
        let len = self.columns.len() * channels;
        if let Some(sharpener) = sharpener {
            while *next_scaled < height.min(y + 2) {
                if !scaler.next_row(job, source, sharpener.input(*next_scaled), ticker)? {
                    return Ok(None);
                }
                sharpener.take(job, *next_scaled, len);
                *next_scaled += 1;
            }
            sharpener.give(job, y, y == 0 || y + 1 == height, &mut row[..len]);
        } else if !scaler.next_row(job, source, row, ticker)? {
            return Ok(None);
        }
        self.rows.start += 1;
        let wanted =
            &mut row[(self.wanted.start - self.columns.start) * channels..][..self.wanted.len() * channels];
        Ok(Some((wanted, &mut scaler.raw)))
    }

    /// Writes the next row as row `y` of `dst`. Returns false if that needs rows below `source`.
    pub fn write_next(
        &mut self,
        job: &Job,
        source: &Source,
        dst: &mut ImageViewMut,
        y: usize,
        ticker: &Ticker,
    ) -> Result<bool> {
        if let Maker::Picking(picker) = &mut self.maker {
            let row =
                picker.row(job, source, self.rows.start, self.wanted.clone(), dst.format().pixel_bytes());
            self.rows.start += usize::from(row.is_some());
            return Ok(row.map(|row| dst.write_raw_row(y, row)).is_some());
        }
        let row = self.next_linear(job, source, ticker)?;
        Ok(row.map(|(row, scratch)| encode_row(job, row, dst, y, scratch)).is_some())
    }
}

/// Writes linear pixels into row `y` of `dst`.
pub(super) fn encode_row(job: &Job, row: &mut [f32], dst: &mut ImageViewMut, y: usize, scratch: &mut [u8]) {
    let (encoder, channels) =
        (job.encoder.as_ref().expect("filtering has an encoder"), job.format.channels());
    let step = piece_pixels(channels);
    if dst.as_view().has_packed_rows() {
        return dst.fill_raw_row(y, scratch, |raw| encoder.encode(row, raw));
    }
    for (piece, left) in row.chunks_mut(step * channels).zip((0..).step_by(step)) {
        fill_piece(job.simd, dst, (y, left..left + piece.len() / channels), scratch, |raw| {
            encoder.encode(piece, raw)
        });
    }
}
