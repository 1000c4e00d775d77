//! The separable filter on one thread: source rows in, as they are to be had, and linear rows out.
//!
//! A sum's terms are added in the order of their rows however those arrive, so a stream, a tile and a whole image
//! give the same bytes.

#[cfg_attr(
    not(any(target_arch = "x86_64", target_arch = "aarch64", target_feature = "simd128")),
    allow(dead_code)
)]
mod fixed_kernels;
#[cfg_attr(
    not(any(target_arch = "x86_64", target_arch = "aarch64", target_feature = "simd128")),
    allow(dead_code)
)]
#[allow(unsafe_code)]
mod fixed_means;
mod fixed_sums;
#[allow(unsafe_code)]
mod planes;
mod sums;
mod window;

use std::ops::Range;

use super::horizontal;
use super::job::{Job, Order, Spec};
use crate::error::Result;
use crate::pixels::pairs::{BLOCK, Column};
use crate::pixels::{Format, ImageView, RawRow};
use crate::run::{Buffer, Pool, Simd, Ticker};
use sums::Share;
pub(super) use sums::batch_rows;

/// The part of the source that is at hand, and where it lies in the whole.
#[derive(Clone, Copy)]
pub(super) struct Source<'a> {
    pub view: ImageView<'a>,
    left: usize,
    top: usize,
    /// The first row that it lacks.
    pub bottom: usize,
}

impl<'a> Source<'a> {
    pub fn new(view: ImageView<'a>, left: usize, top: usize) -> Self {
        Self { view, left, top, bottom: top + view.height() }
    }

    /// Whole rows from `top` on, or none.
    pub fn rows(view: Option<ImageView<'a>>, top: usize) -> Result<Self> {
        match view {
            Some(view) => Ok(Self::new(view, 0, top)),
            None => Ok(Self { view: ImageView::new(&[0], 1, 1, Format::GRAY8)?, left: 0, top, bottom: top }),
        }
    }

    /// Some columns of a row, by the whole image's numbers.
    pub fn row(&self, y: usize, columns: Range<usize>) -> RawRow<'_> {
        RawRow::new(&self.view, y - self.top, columns.start - self.left..columns.end - self.left)
    }

    /// As [`Self::row`], as packed bytes.
    pub fn raw<'s>(&'s self, simd: Simd, y: usize, columns: Range<usize>, scratch: &'s mut [u8]) -> &'s [u8] {
        self.row(y, columns.clone()).piece(simd, 0..columns.len(), 0, scratch)
    }
}

/// Rows are worked on in pieces of this many pixels, several of which fit the first cache. They are whole blocks.
pub(super) fn piece_pixels(channels: usize) -> usize {
    const BLOCKS: [usize; 5] = [0, 10, 5, 3, 2];
    BLOCKS.get(channels).unwrap_or(&1) * BLOCK
}

fn pieces(pixels: usize, step: usize) -> impl Iterator<Item = Range<usize>> {
    std::iter::successors(Some(0), move |left| Some(left + step))
        .take_while(move |&left| left < pixels)
        .map(move |left| left..pixels.min(left + step))
}

/// What decides the size of a scaler's buffers.
#[derive(Clone, Copy)]
pub(super) struct Extents {
    pub source_width: usize,
    pub width: usize,
    pub column_taps: usize,
    /// The rows that the ring holds.
    slots: usize,
    /// If rows are summed in fixed point: whether with alpha.
    fixed_is_weighted: Option<bool>,
}

impl Extents {
    pub fn of(job: &Job) -> Self {
        let (columns, rows) = (job.columns().all(), job.rows.all());
        let slots = if job.order == Order::SumRows {
            sums::most_open_rows(&rows, job.batch_rows)
        } else {
            rows.longest
        };
        Self {
            source_width: columns.extent().len(),
            width: columns.count(),
            column_taps: columns.longest,
            fixed_is_weighted: job.fixed.as_ref().map(|fixed| fixed.decoder.is_weighted()),
            slots,
        }
    }

    /// No less than [`Self::of`] will find, for even cells.
    pub fn at_most(simd: Simd, spec: &Spec) -> Self {
        let (columns, rows) = (&spec.columns, &spec.rows);
        let covered = (columns.cells.step() + 1e-7) * columns.cells.count() as f64;
        let fixed = spec.fixed_point(simd);
        let open_rows =
            ((rows.most_taps() + batch_rows(spec)) as f64 / rows.cells.step().max(1.0)) as usize + 1;
        Self {
            source_width: (covered as usize + columns.most_taps() + 1).min(columns.source_len),
            width: columns.cells.count(),
            column_taps: columns.most_taps(),
            fixed_is_weighted: fixed.map(|fixed| fixed.decoder.is_weighted()),
            slots: if spec.order() == Order::SumRows {
                open_rows.min(rows.cells.count())
            } else {
                rows.most_taps()
            },
        }
    }

    /// The values of a row of `pixels`, with the slack that the kernels need.
    pub fn padded(&self, pixels: usize, channels: usize) -> usize {
        (pixels * channels + horizontal::slack(self.column_taps, channels)).next_multiple_of(BLOCK)
    }
}

/// The lengths of a scaler's buffers.
pub(super) struct Lengths {
    slots: usize,
    stride: usize,
    decoded: usize,
    precise: usize,
    shares: usize,
    raw: usize,
}

impl Lengths {
    pub fn new(spec: &Spec, extents: Extents) -> Self {
        let (format, Extents { slots, .. }, fixed) = (spec.from.format, extents, extents.fixed_is_weighted);
        let (channels, order) = (format.channels(), spec.order());
        let (source_row, row) =
            (extents.padded(extents.source_width, channels), extents.padded(extents.width, channels));
        let piece = piece_pixels(channels).min(extents.source_width.next_multiple_of(BLOCK));
        let is_weighted = fixed == Some(true);
        let uses_floats = fixed.is_none() || spec.finish.level_contrast;
        let tile =
            fixed_sums::TILE.min((extents.source_width * channels).div_ceil(BLOCK)) << u8::from(is_weighted);
        let floats = if uses_floats {
            batch_rows(spec) * piece.min(sums::float_piece_pixels(channels, batch_rows(spec))) * channels
        } else {
            0
        };
        let batch = floats.max(fixed.map_or(0, |_| tile * size_of::<Column>() / size_of::<f32>()));
        let (stride, decoded, sum_rows) = match order {
            // Planes need room for whole blocks of each.
            Order::SumRows if fixed.is_some() && !is_weighted => {
                (source_row.max(extents.source_width.next_multiple_of(BLOCK) * channels), batch, slots)
            }
            Order::SumRows => (source_row << u8::from(is_weighted), batch, slots),
            Order::DownThenAcross => (source_row, source_row, 1),
            _ => (row, source_row, 1),
        };
        Self {
            slots,
            stride,
            decoded,
            precise: if uses_floats && spec.rows.needs_double_precision() {
                sum_rows.saturating_mul(stride)
            } else {
                0
            },
            shares: if order == Order::SumRows { slots } else { 0 },
            raw: (fixed.map_or(1, |_| batch_rows(spec)) * piece * format.pixel_bytes())
                .max(piece_pixels(channels) * format.pixel_bytes().max(spec.to.format.pixel_bytes())),
        }
    }

    pub fn bytes(&self) -> u64 {
        self.slots as u64 * Pool::bytes_for::<f32>(self.stride)
            + Pool::bytes_for::<f32>(self.decoded)
            + Pool::bytes_for::<f64>(self.precise)
            + Pool::bytes_for::<Share>(self.shares)
            + Pool::bytes_for::<u8>(self.raw)
    }
}

pub(super) struct Scaler {
    /// The weights' columns that are made, and their rows that are still to come.
    columns: Range<usize>,
    rows: Range<usize>,
    /// Source rows before this one are no longer needed.
    pub next_source_row: usize,
    uses_fixed_point: bool,
    /// The sums of planar bytes are kept apart, block by block, as only finished ones need to become pixels.
    by_planes: bool,
    /// `slots` rows of `stride` values, reused in turn: unfinished sums, or a window of source rows.
    ring: Buffer<f32>,
    slots: usize,
    stride: usize,
    decoded: Buffer<f32>,
    /// Stands in for the sums when there are very many taps.
    precise: Buffer<f64>,
    shares: Buffer<Share>,
    /// Room for pieces of rows that are not packed. Between rows, others may use it for one piece in either format.
    pub raw: Buffer<u8>,
}

impl Scaler {
    pub fn new(pool: &mut Pool, lengths: &Lengths) -> Self {
        Self {
            columns: 0..0,
            rows: 0..0,
            next_source_row: 0,
            uses_fixed_point: false,
            by_planes: false,
            ring: pool.take(lengths.slots.saturating_mul(lengths.stride)),
            slots: lengths.slots,
            stride: lengths.stride,
            decoded: pool.take(lengths.decoded),
            precise: pool.take(lengths.precise),
            shares: pool.take(lengths.shares),
            raw: pool.take(lengths.raw),
        }
    }

    /// Starts on a rectangle of the weights' columns and rows.
    pub fn begin(&mut self, job: &Job, columns: Range<usize>, rows: Range<usize>, uses_fixed_point: bool) {
        self.next_source_row = job.rows.all().span(rows.start).start;
        (self.columns, self.rows, self.uses_fixed_point) = (columns, rows, uses_fixed_point);
        self.by_planes = false;
    }

    /// Allows summing plane by plane. All rows up to the next [`Self::begin`] must then come from `source`.
    pub fn expect_only(&mut self, job: &Job, source: &Source) {
        let is_planar = matches!(source.row(source.top, source.left..source.left + 1), RawRow::Planar { .. });
        self.by_planes = self.uses_fixed_point && is_planar && !job.format.has_extra_channel();
    }

    /// Fills `out`, which is padded, with the next row. Returns false if that needs rows below `source`.
    pub fn next_row(&mut self, job: &Job, source: &Source, out: &mut [f32], ticker: &Ticker) -> Result<bool> {
        let span = job.rows.all().span(self.rows.start);
        self.next_source_row = self.next_source_row.max(span.start);
        while self.next_source_row < span.end {
            if self.next_source_row >= source.bottom {
                return Ok(false);
            }
            if job.order == Order::SumRows {
                self.add_batch(job, source, ticker)?;
            } else {
                self.keep_row(job, source);
            }
            // A row of a strong reduction can take long, so a cancel must get through within it.
            ticker.tick(0)?;
        }
        if job.order == Order::SumRows {
            self.take_sums(job, out)
        } else {
            self.combine_window(job, out)
        }
        self.rows.start += 1;
        Ok(true)
    }
}
