//! Takes the engine's rows through sharpening and contrast leveling into the destination, a band a thread.

use std::ops::Range;

use super::engine::{Plan, Scaler};
use super::sharpen::Sharpener;
use crate::error::Result;
use crate::pixels::{ColorRange, Format, ImageView, ImageViewMut, RangeMeter, RowWriter};
use crate::run::{Buffer, Run, Simd, Ticker, vectorised};

/// A result with a smaller range than this is flat, and leveling would only raise its noise.
const FLAT: f32 = 1e-4;

#[derive(Default)]
pub(super) struct Finish<'a> {
    pub sharpness: f32,
    pub sharpen_luminance: bool,
    /// The pixels whose range the result is stretched to.
    pub level_to: Option<ImageView<'a>>,
}

enum Rows<'a> {
    Plain(Box<Scaler<'a>>),
    Sharpened(Box<Sharpener<'a>>),
}

struct Band<'a> {
    rows: Range<usize>,
    source: Rows<'a>,
    row: Buffer<f32>,
    writer: RowWriter<'a>,
}

impl Band<'_> {
    fn advance(&mut self, ticker: &Ticker) -> Result<()> {
        match &mut self.source {
            Rows::Plain(scaler) => scaler.next_row(&mut self.row, ticker)?,
            Rows::Sharpened(sharpener) => sharpener.next_row(&mut self.row, ticker)?,
        }
        ticker.tick(1)
    }
}

impl Finish<'_> {
    pub fn render<'a>(&self, run: Run<'a>, plan: &'a Plan<'a>, dst: ImageViewMut<'a>) -> Result<()> {
        let (format, height) = (plan.format(), dst.height());
        let band = |(top, dst): (usize, ImageViewMut<'a>)| {
            let (rows, shape) = (top..top + dst.height(), (format.layout, height));
            let source = if self.sharpness == 0.0 {
                Rows::Plain(Box::new(Scaler::new(run, plan, rows.clone())?))
            } else {
                let sharpener =
                    Sharpener::new(run, plan, rows.clone(), shape, self.sharpness, self.sharpen_luminance);
                Rows::Sharpened(Box::new(sharpener?))
            };
            Ok(Band {
                rows,
                source,
                row: plan.row_buffer(run)?,
                writer: RowWriter::converting(run, plan.format(), dst)?,
            })
        };
        let bands = dst.into_bands(run.threads).into_iter().map(band).collect::<Result<Vec<_>>>()?;
        if let Some(reference) = self.level_to {
            return render_leveled(run, bands, reference, format, plan.row_len(), height);
        }
        run.parallel(height, bands, |mut band, ticker| {
            (0..band.rows.len()).try_for_each(|y| {
                band.advance(ticker)?;
                band.writer.write(y, &mut band.row);
                Ok(())
            })
        })
    }
}

struct LeveledBand<'a> {
    band: Band<'a>,
    plane: Buffer<f32>,
    raw: Buffer<u8>,
    source_range: ColorRange,
    result_range: ColorRange,
}

fn render_leveled(
    run: Run,
    bands: Vec<Band>,
    reference: ImageView,
    format: Format,
    row_len: usize,
    height: usize,
) -> Result<()> {
    let simd = run.simd;
    let meter =
        RangeMeter::new(run, reference.encoding(), reference.width().saturating_mul(reference.height()))?;
    let mut leveled = Vec::new();
    for band in bands {
        let (plane, raw) =
            (run.buffer(band.rows.len().saturating_mul(row_len))?, reference.row_scratch(run)?);
        leveled.push(LeveledBand {
            band,
            plane,
            raw,
            source_range: ColorRange::EMPTY,
            result_range: ColorRange::EMPTY,
        });
    }
    let source_row = |y: usize| (y as u64 * reference.height() as u64 / height as u64) as usize;
    run.part(0.0, 0.9).parallel(height, leveled.iter_mut(), |part, ticker| {
        for (y, kept) in part.band.rows.clone().zip(part.plane.chunks_exact_mut(row_len)) {
            part.band.advance(ticker)?;
            kept.copy_from_slice(&part.band.row[..row_len]);
            part.result_range = part.result_range.union(ColorRange::of_linear(simd, format, kept));
            // The engine has just read these rows, so they are still in the cache.
            for row in source_row(y)..source_row(y + 1) {
                part.source_range =
                    part.source_range.union(meter.measure(reference.raw_row(row, &mut part.raw)));
            }
        }
        Ok(())
    })?;
    let wanted = leveled.iter().map(|part| part.source_range).fold(ColorRange::EMPTY, ColorRange::union);
    let found = leveled.iter().map(|part| part.result_range).fold(ColorRange::EMPTY, ColorRange::union);
    let stretches = wanted.high >= wanted.low;
    run.part(0.9, 1.0).parallel(height, leveled, |mut part, ticker| {
        for (y, row) in part.plane.chunks_exact_mut(row_len).enumerate() {
            if stretches {
                stretch(simd, format, row, found, wanted);
            }
            part.band.writer.write(y, row);
            ticker.tick(1)?;
        }
        Ok(())
    })
}

vectorised! {
    fn stretch(simd: Simd, format: Format, row: &mut [f32], from: ColorRange, to: ColorRange) {
        let held = |value: f32| value.max(to.low).min(to.high);
        let (low, high) = (held(from.low), held(from.high));
        let (gain, base) = if high - low >= FLAT { ((to.high - to.low) / (high - low), to.low) } else { (1.0, low) };
        let colors = format.layout.color_channels();
        for pixel in row.chunks_exact_mut(format.channels()) {
            let alpha = if format.has_alpha() { pixel[colors] } else { 1.0 };
            if alpha > 0.0 {
                pixel[..colors].iter_mut().for_each(|value| *value = ((held(*value / alpha) - low) * gain + base) * alpha);
            }
        }
    }
}
