//! What follows the filter: sharpening, contrast leveling and alpha coverage.
//!
//! The last two compare the whole result with the source, so the result is first kept in linear light.

mod coverage;
mod level;
mod sharpen;

use super::buffers::Arena;
use super::request::Request;
use super::route::piece_pixels;
use super::setup::Setup;
use super::source::Source;
use super::worker::{Worker, encode_row};
use super::{Region, ResizeOptions};
use crate::error::{Result, check_range};
use crate::pixels::{ColorRange, Format, ImageViewMut, Sample};
use crate::run::{Buffer, Run, Ticker};
use coverage::Coverage;
use level::Stretch;
pub(super) use sharpen::Sharpener;

#[derive(Clone, Copy)]
pub(super) struct Finish {
    pub sharpness: f32,
    pub sharpen_luminance: bool,
    pub level_contrast: bool,
    /// The threshold, if alpha coverage is kept and there is alpha to scale.
    pub alpha_coverage: Option<f32>,
}

impl Finish {
    pub fn new(options: &ResizeOptions, from: Format, to: Format) -> Result<Self> {
        let ResizeOptions { sharpness, sharpen_luminance, level_contrast, alpha_coverage, .. } = *options;
        check_range("sharpness", sharpness, -8.0, 8.0)?;
        check_range("alpha_coverage", alpha_coverage, 0.0, 1.0)?;
        let scales_alpha = alpha_coverage > 0.0 && from.has_extra_channel() && to.has_extra_channel();
        Ok(Self {
            sharpness,
            sharpen_luminance,
            level_contrast,
            alpha_coverage: scales_alpha.then_some(alpha_coverage),
        })
    }

    pub fn is_plain(self) -> bool {
        self.sharpness == 0.0 && self.needs_whole_result().is_none()
    }

    /// The name of an option that streams and tiles cannot have.
    pub fn needs_whole_result(self) -> Option<&'static str> {
        if self.level_contrast {
            Some("level_contrast")
        } else {
            self.alpha_coverage.map(|_| "alpha_coverage")
        }
    }

    /// The share of its differences from its two neighbours that sharpening adds to a value.
    pub fn strength(self) -> f32 {
        if self.sharpness == 0.0 {
            0.0
        } else {
            ((libm::exp2(f64::from(self.sharpness) / 2.0) - 1.0) / 3.0) as f32
        }
    }

    /// The most that sharpening both axes multiplies an error by.
    pub fn sharpening_gain(self) -> f32 {
        let along_one = 1.0 + 4.0 * self.strength().max(0.0);
        along_one * along_one
    }

    /// With more taps than this, sums need double precision. Over 256 taps, rounding an `f32` sum could reach half
    /// a 16-bit level, and sharpening magnifies that.
    pub fn most_single_taps(self, to: Format) -> usize {
        let tolerance = if to.sample == Sample::U8 { 4.0 } else { 1.0 };
        (256.0 * (tolerance / self.sharpening_gain()).min(1.0)) as usize
    }
}

/// One thread's rows in linear light, and what it has measured of them and of its share of the source.
pub(super) struct Kept {
    values: Buffer<f32>,
    source_range: ColorRange,
    result_range: ColorRange,
    coverage: Coverage,
}

impl Kept {
    /// For one of `count` threads. It is empty unless the whole result is needed.
    pub fn new(arena: &mut Arena, request: &Request, count: usize) -> Self {
        let (width, height) = request.finish.needs_whole_result().map_or((0, 0), |_| request.target());
        Self {
            values: arena.take_rows(height.div_ceil(count), width * request.from.format.channels()),
            source_range: ColorRange::EMPTY,
            result_range: ColorRange::EMPTY,
            coverage: Coverage::new(arena, request.finish.alpha_coverage.is_some()),
        }
    }
}

pub(super) fn render(
    run: Run,
    setup: &Setup,
    workers: &mut [Worker],
    source: &Source,
    mut dst: ImageViewMut,
) -> Result<()> {
    let (height, count, row_len) = (dst.height(), workers.len(), dst.width() * setup.format.channels());
    let mut keep_all = |run: Run, in_floats: bool| {
        run.parallel(
            height,
            dst.reborrow().bands(count).zip(&mut *workers),
            |((y, band), worker), ticker| {
                let tile = Region { x: 0, y, width: band.width(), height: band.height() };
                worker.begin(setup, Some(source), tile);
                if in_floats {
                    worker.fall_back_to_floats(setup);
                }
                keep(setup, worker, source, tile, ticker)
            },
        )?;
        Ok(Stretch::of(workers.iter().map(|worker| [worker.kept.source_range, worker.kept.result_range])))
    };
    let mut stretch = keep_all(run.part(0.0, 0.9), false)?;
    if stretch.is_some_and(|stretch| stretch.magnification > setup.route.headroom()) {
        stretch = keep_all(run.part(0.9, 0.95), true)?;
    }
    let coverages = workers.iter().map(|worker| &worker.kept.coverage);
    let alpha_scale = setup
        .finish
        .alpha_coverage
        .map(|threshold| coverage::scale(coverages, threshold, dst.format().sample));
    run.part(0.95, 1.0).parallel(height, dst.bands(count).zip(workers), |((_, mut band), worker), ticker| {
        (0..band.height()).zip(worker.kept.values.chunks_exact_mut(row_len)).try_for_each(|(y, row)| {
            stretch.inspect(|&stretch| level::apply(setup.simd, setup.format, stretch, row));
            alpha_scale.inspect(|&scale| coverage::apply(setup.format, scale, row));
            encode_row(setup, row, &mut band, y, &mut worker.scratch);
            ticker.tick(1)
        })
    })
}

/// Makes a band's rows, and measures them and the band's share of the source.
fn keep(setup: &Setup, worker: &mut Worker, source: &Source, tile: Region, ticker: &Ticker) -> Result<()> {
    let (format, Finish { level_contrast, alpha_coverage, .. }, [columns, rows]) =
        (setup.format, setup.finish, &setup.covered);
    let source_row = |y: usize| rows.start + (y as u64 * rows.len() as u64 / setup.target.1 as u64) as usize;
    (worker.kept.source_range, worker.kept.result_range) = (ColorRange::EMPTY, ColorRange::EMPTY);
    worker.kept.coverage.clear();
    for y in 0..tile.height {
        let is_made = worker.with_next_row(setup, source, ticker, |row, _, kept| {
            kept.values[y * row.len()..][..row.len()].copy_from_slice(row);
            if level_contrast {
                kept.result_range = kept.result_range.union(ColorRange::of_linear(setup.simd, format, row));
            }
            alpha_coverage.inspect(|_| kept.coverage.count_result(format, row));
        })?;
        assert!(is_made, "the source has every row");
        // The filter has just read these rows, so they are still in the cache.
        for y in source_row(tile.y + y)..source_row(tile.y + y + 1) {
            let (row, kept) = (source.row(y, columns.clone()), &mut worker.kept);
            let measures_range = level_contrast && !setup.decoder().is_widest_range(kept.source_range);
            let step = if row.packed().is_some() { columns.len() } else { piece_pixels(format.channels()) };
            for left in
                (0..columns.len()).step_by(step).filter(|_| measures_range || alpha_coverage.is_some())
            {
                let raw = row.piece(setup.simd, left..columns.len().min(left + step), 0, &mut worker.scratch);
                if measures_range {
                    kept.source_range = kept.source_range.union(setup.decoder().range_of(raw));
                }
                alpha_coverage.inspect(|&threshold| kept.coverage.count_source(setup, threshold, raw));
            }
            ticker.tick(0)?;
        }
        ticker.tick(1)?;
    }
    Ok(())
}
