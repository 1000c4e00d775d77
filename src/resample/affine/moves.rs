//! Transforms that only move pixels: flips, quarter turns, whole shifts, and the nearest filter.
//!
//! Pixels are copied as bytes, and converted only if the destination has another format.

use std::ops::Range;

use super::Pixel;
use super::mapping::{Mapping, Move};
use super::mirror::mirror;
use crate::error::Result;
use crate::pixels::{Converter, Encoder, ImageView, ImageViewMut, Sample, make_finite};
use crate::run::{Buffer, Run, Simd, Ticker, prefetch};

/// Calls `$function`, which must be inlined, with the usual pixel sizes as constants: their copies become single moves.
macro_rules! with_constant_size {
    ($function:ident($bytes:expr, $($argument:expr),*)) => {
        match $bytes {
            1 => $function(1, $($argument),*),
            2 => $function(2, $($argument),*),
            3 => $function(3, $($argument),*),
            4 => $function(4, $($argument),*),
            6 => $function(6, $($argument),*),
            8 => $function(8, $($argument),*),
            12 => $function(12, $($argument),*),
            16 => $function(16, $($argument),*),
            bytes => $function(bytes, $($argument),*),
        }
    };
}

pub(super) use with_constant_size;

/// A band of the destination, whose rows are the fill around one stretch of source pixels.
struct Canvas<'a> {
    rows: Range<usize>,
    dst: ImageViewMut<'a>,
    converter: &'a Converter,
    /// A whole row of the fill colour.
    fill: &'a [u8],
    simd: Simd,
    /// The source's sample, and the size of its pixels.
    sample: Sample,
    source_bytes: usize,
    unconverted: Buffer<u8>,
    scratch: Buffer<u8>,
}

impl Canvas<'_> {
    /// Writes row `y`: the fill, and in `columns` the source's bytes that `produce` gives.
    fn write(&mut self, y: usize, columns: Range<usize>, produce: &mut dyn FnMut(&mut [u8])) {
        let bytes = self.dst.format().pixel_bytes();
        let (start, end) = (columns.start * bytes, columns.end * bytes);
        self.dst.fill_raw_row(y - self.rows.start, &mut self.scratch, |row| {
            row[..start].copy_from_slice(&self.fill[..start]);
            row[end..].copy_from_slice(&self.fill[end..]);
            if columns.is_empty() {
            } else if self.converter.is_copy() {
                produce(&mut row[start..end]);
                make_finite(self.simd, self.sample, &mut row[start..end]);
            } else {
                let raw = &mut self.unconverted[..columns.len() * self.source_bytes];
                produce(raw);
                make_finite(self.simd, self.sample, raw);
                self.converter.convert(raw, &mut row[start..end]);
            }
        });
    }
}

/// Draws one band, given two scratch buffers.
type Work<'a> = dyn Fn(&mut Canvas, [&mut [u8]; 2], &Ticker) -> Result<()> + Sync + 'a;

/// Gives each thread a canvas, and `scratch_len` bytes beside the scratch space of a source row.
fn paint(
    run: Run,
    src: ImageView,
    dst: ImageViewMut,
    mut fill: Pixel,
    scratch_len: usize,
    work: &Work,
) -> Result<()> {
    let (width, height, bytes) = (dst.width(), dst.height(), dst.format().pixel_bytes());
    let converter = Converter::new(run, src.encoding(), dst.encoding(), width.saturating_mul(height))?;
    let mut fill_row = run.buffer(width * bytes)?;
    Encoder::new(run, dst.encoding())?.encode(&mut fill, &mut fill_row[..bytes]);
    (1..width).for_each(|x| fill_row.copy_within(..bytes, x * bytes));
    let source_bytes = src.format().pixel_bytes();
    let band = |(top, dst): (usize, _)| {
        let canvas = Canvas {
            rows: top..top + ImageViewMut::height(&dst),
            converter: &converter,
            fill: &fill_row,
            simd: run.simd,
            sample: src.format().sample,
            source_bytes,
            unconverted: run.buffer(if converter.is_copy() { 0 } else { width * source_bytes })?,
            scratch: dst.as_view().row_scratch(run)?,
            dst,
        };
        Ok((canvas, src.row_scratch(run)?, run.buffer(scratch_len)?))
    };
    let bands = dst.bands(run.threads).map(band).collect::<Result<Vec<_>>>()?;
    run.parallel(height, bands, |(mut canvas, mut row, mut scratch), ticker| {
        work(&mut canvas, [&mut row, &mut scratch], ticker)
    })
}

/// Gives each destination pixel the source pixel under its centre.
pub(super) fn nearest(
    run: Run,
    src: ImageView,
    dst: ImageViewMut,
    mapping: &Mapping,
    fill: Pixel,
) -> Result<()> {
    #[inline(always)]
    fn gather(
        bytes: usize,
        src: ImageView,
        mapping: &Mapping,
        (left, y): (usize, usize),
        scratch: &mut [u8],
        out: &mut [u8],
    ) {
        let (is_packed, mut last_row, mut packed) = (src.has_packed_rows(), usize::MAX, &[][..]);
        for (x, pixel) in (left..).zip(out.chunks_exact_mut(bytes)) {
            let [column, row] = mapping.source_of(x, y).map(|position| position as u32 as usize);
            if !is_packed {
                pixel.copy_from_slice(src.raw_span(row, column..column + 1, scratch));
                continue;
            }
            if row != last_row {
                (last_row, packed) = (row, src.raw_row(row, &mut []));
            }
            pixel.copy_from_slice(&packed[column * bytes..][..bytes]);
        }
    }
    let width = dst.width();
    paint(run, src, dst, fill, 0, &|canvas, [scratch, _], ticker| {
        canvas.rows.clone().try_for_each(|y| {
            let is_inside = |&x: &usize| mapping.is_inside(mapping.source_of(x, y));
            let left = (0..width).find(is_inside).unwrap_or(0);
            let end = (left..width).rfind(is_inside).map_or(0, |last| last + 1);
            canvas.write(y, left..end, &mut |out| {
                with_constant_size!(gather(src.format().pixel_bytes(), src, mapping, (left, y), scratch, out))
            });
            ticker.tick(1)
        })
    })
}

/// Flips, turns by quarters, and shifts by whole pixels.
pub(super) fn rearrange(
    run: Run,
    src: ImageView,
    dst: ImageViewMut,
    change: Move,
    fill: Pixel,
) -> Result<()> {
    let lengths = if change.transposes { [src.height(), src.width()] } else { [src.width(), src.height()] };
    let (columns, source_columns) = change.axes[0].overlap(lengths[0], 0..dst.width());
    let (bytes, simd) = (src.format().pixel_bytes(), run.simd);
    // A quarter turn makes a strip of destination rows at a time, from a few cache lines of each source row.
    let stride = (columns.len() * bytes).next_multiple_of(64) | 64;
    let strip_height = if change.transposes {
        (256 / bytes).clamp(8, 64).min((4usize << 20).div_ceil(stride)).min(dst.height())
    } else {
        1
    };
    let strip_len = if change.transposes { strip_height * stride } else { 0 };
    paint(run, src, dst, fill, strip_len, &|canvas, [scratch, strip], ticker| {
        for top in canvas.rows.clone().step_by(strip_height) {
            let all_rows = top..canvas.rows.end.min(top + strip_height);
            let (rows, lines) = change.axes[1].overlap(lengths[1], all_rows.clone());
            if change.transposes && !rows.is_empty() {
                let turn = Turn {
                    columns: lines.clone(),
                    rows: source_columns.clone(),
                    is_mirrored: change.axes[0].is_reversed,
                    stride,
                };
                with_constant_size!(transpose(bytes, src, &turn, scratch, strip));
            }
            for y in all_rows.clone() {
                canvas.write(y, if rows.contains(&y) { columns.clone() } else { 0..0 }, &mut |out| {
                    if change.transposes {
                        let line = if change.axes[1].is_reversed { rows.end - 1 - y } else { y - rows.start };
                        return out.copy_from_slice(&strip[line * stride..][..out.len()]);
                    }
                    let raw = src.raw_span(lines.start, source_columns.clone(), scratch);
                    if change.axes[0].is_reversed {
                        mirror(simd, bytes, raw, out)
                    } else {
                        out.copy_from_slice(raw)
                    }
                });
            }
            ticker.tick(all_rows.len())?;
        }
        Ok(())
    })
}

/// Some source columns that become the rows of a strip, which lie `stride` bytes apart.
struct Turn {
    columns: Range<usize>,
    rows: Range<usize>,
    /// Whether the last source row comes first.
    is_mirrored: bool,
    stride: usize,
}

#[inline(always)]
fn transpose(bytes: usize, src: ImageView, turn: &Turn, scratch: &mut [u8], strip: &mut [u8]) {
    const ROWS_AHEAD: usize = 8;
    let row_at = |x: usize| if turn.is_mirrored { turn.rows.end - 1 - x } else { turn.rows.start + x };
    for x in 0..turn.rows.len() {
        if src.has_packed_rows() && x + ROWS_AHEAD < turn.rows.len() {
            let soon = src.raw_span(row_at(x + ROWS_AHEAD), turn.columns.clone(), scratch);
            (0..soon.len() + 63).step_by(64).for_each(|at| prefetch(soon.as_ptr().wrapping_add(at)));
        }
        let pixels = src.raw_span(row_at(x), turn.columns.clone(), scratch).chunks_exact(bytes);
        for (row, pixel) in strip.chunks_exact_mut(turn.stride).zip(pixels) {
            row[x * bytes..][..bytes].copy_from_slice(pixel);
        }
    }
}
