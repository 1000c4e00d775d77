//! Contrast leveling, which gives back the contrast that averaging lost and never takes any away.
//!
//! Overshoot from sharpening or a filter's lobes is not contrast, so the result is held to the source's range
//! before its own range is measured.

use super::band::{Band, encode_row};
use super::job::{Job, Region, Spec};
use super::scaler::{Source, piece_pixels};
use crate::error::Result;
use crate::pixels::{ColorRange, Format, ImageViewMut, at_least, at_most};
use crate::run::{Buffer, Run, Simd, Ticker, vectorised};

/// A result with a smaller range than this is flat, and leveling would only raise its noise.
const FLAT: f32 = 1e-4;

/// A band's rows in linear light, which wait for the ranges of the whole image.
pub(super) struct Kept {
    values: Buffer<f32>,
    source_range: ColorRange,
    result_range: ColorRange,
}

impl Kept {
    /// The values of one of `bands` bands; none without leveling.
    pub fn len(spec: &Spec, bands: usize) -> usize {
        let (width, height) = if spec.finish.level_contrast { spec.target() } else { (0, 0) };
        (width * spec.from.format.channels()).saturating_mul(height.div_ceil(bands))
    }

    pub fn new(run: Run, len: usize) -> Result<Self> {
        Ok(Self {
            values: run.buffer(len)?,
            source_range: ColorRange::EMPTY,
            result_range: ColorRange::EMPTY,
        })
    }
}

/// Holds values to `limits`, and then maps `from` to `to` with a `gain` of at least 1.
#[derive(Clone, Copy)]
struct Stretch {
    limits: ColorRange,
    from: f32,
    to: f32,
    gain: f32,
    /// The most that this multiplies an error of the filter by.
    magnification: f32,
}

impl Stretch {
    /// `None` if the source or the result has no visible pixel.
    fn of(bands: &[(Band, Kept)]) -> Option<Self> {
        let total = |range: fn(&Kept) -> ColorRange| {
            bands.iter().map(|band| range(&band.1)).fold(ColorRange::EMPTY, ColorRange::union)
        };
        let (limits, found) = (total(|kept| kept.source_range), total(|kept| kept.result_range));
        if limits.low > limits.high || found.low > found.high {
            return None;
        }
        let [low, high] =
            [found.low, found.high].map(|value| at_most(at_least(value, limits.low), limits.high));
        let gain = (limits.high - limits.low) / at_least(high - low, FLAT);
        // An end that was measured, and not held, brings its own error. A bright one matters little.
        let ends_are_sure = low == limits.low && (high == limits.high || high > 0.25);
        let magnification = if ends_are_sure { gain } else { 2.0 * gain };
        let (from, to, gain) = if high - low >= FLAT { (low, limits.low, gain) } else { (0.0, 0.0, 1.0) };
        Some(Self { limits, from, to, gain, magnification })
    }
}

pub(super) fn render(
    run: Run,
    job: &Job,
    bands: &mut [(Band, Kept)],
    source: &Source,
    mut dst: ImageViewMut,
) -> Result<()> {
    let (height, count, row_len) = (dst.height(), bands.len(), dst.width() * job.format.channels());
    let mut keep_all = |run: Run, uses_fixed_point: bool| {
        run.parallel(
            height,
            dst.reborrow().bands(count).zip(&mut *bands),
            |((y, dst), (band, kept)), ticker| {
                let tile = Region { x: 0, y, width: dst.width(), height: dst.height() };
                band.begin_in(job, source, tile, uses_fixed_point);
                keep(job, band, kept, source, tile, ticker)
            },
        )?;
        Ok(Stretch::of(bands))
    };
    let mut stretch = keep_all(run.part(0.0, 0.9), job.fixed.is_some())?;
    if job.fixed.as_ref().zip(stretch).is_some_and(|(fixed, stretch)| stretch.magnification > fixed.headroom)
    {
        stretch = keep_all(run.part(0.9, 0.95), false)?;
    }
    run.part(0.95, 1.0).parallel(
        height,
        dst.bands(count).zip(bands),
        |((_, mut dst), (band, kept)), ticker| {
            (0..dst.height()).zip(kept.values.chunks_exact_mut(row_len)).try_for_each(|(y, row)| {
                stretch.inspect(|&stretch| apply(job.simd, job.format, stretch, row));
                encode_row(job, row, &mut dst, y, band.scratch());
                ticker.tick(1)
            })
        },
    )
}

/// Makes a band's rows, and measures them and the band's share of the source.
fn keep(
    job: &Job,
    band: &mut Band,
    kept: &mut Kept,
    source: &Source,
    tile: Region,
    ticker: &Ticker,
) -> Result<()> {
    let (reference, meter) = job.reference.as_ref().expect("leveling has a reference");
    let source_row =
        |y: usize| reference.y + (y as u64 * reference.height as u64 / job.target.1 as u64) as usize;
    let (channels, right) = (job.format.channels(), reference.x + reference.width);
    let step = if source.view.has_packed_rows() { reference.width } else { piece_pixels(channels) };
    (kept.source_range, kept.result_range) = (ColorRange::EMPTY, ColorRange::EMPTY);
    for (y, values) in (tile.y..tile.y + tile.height).zip(kept.values.chunks_exact_mut(tile.width * channels))
    {
        let (row, scratch) = band.next_linear(job, source, ticker)?.expect("the source has every row");
        values.copy_from_slice(row);
        kept.result_range = kept.result_range.union(ColorRange::of_linear(job.simd, job.format, row));
        // The filter has just read these rows, so they are still in the cache.
        for y in source_row(y)..source_row(y + 1) {
            if meter.is_widest(kept.source_range) {
                break;
            }
            for left in (reference.x..right).step_by(step) {
                let raw = source.raw(job.simd, y, left..right.min(left + step), scratch);
                kept.source_range = kept.source_range.union(meter.measure(raw));
            }
            ticker.tick(0)?;
        }
        ticker.tick(1)?;
    }
    Ok(())
}

vectorised! {
    fn apply(simd: Simd, format: Format, stretch: Stretch, row: &mut [f32]) {
        let Stretch { limits, from, to, gain, .. } = stretch;
        let leveled = |value: f32, alpha: f32| {
            (at_most(at_least(value, limits.low * alpha), limits.high * alpha) - from * alpha) * gain + to * alpha
        };
        if !format.has_extra_channel() {
            return row.iter_mut().for_each(|value| *value = leveled(*value, 1.0));
        }
        for (extra, colors) in row.chunks_exact_mut(format.channels()).filter_map(<[f32]>::split_last_mut) {
            // Light without coverage has no colour to level.
            let alpha = if format.has_alpha() { *extra } else { 1.0 };
            colors.iter_mut().for_each(|value| *value = if alpha > 0.0 { leveled(*value, alpha) } else { *value });
        }
    }
}
