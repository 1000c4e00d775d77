//! Draws a filtered transform in square tiles, whose source pixels are decoded together.
//!
//! Tiles lie on one grid however the rows are shared among threads, so the bytes do not depend on that.

use std::ops::Range;

use bytemuck::cast_slice_mut;

use super::kernel::Kernel;
use super::mapping::Mapping;
use super::sampler::{GROUP, Patch, RUN, Sampler};
use super::{Pixel, working_format};
use crate::error::Result;
use crate::pixels::{Decoder, Encoder, ImageView, ImageViewMut};
use crate::resample::{Filter, highlights};
use crate::run::{Buffer, Run, Ticker};

const TILE: usize = RUN;
/// A report for each row of a tile would be a notable part of its cost.
const ROWS_PER_TICK: usize = 4;

struct Drawing<'a> {
    src: ImageView<'a>,
    mapping: &'a Mapping,
    kernel: Kernel,
    decoder: Decoder,
    /// Gives linear pixels the destination's channels, if the source has others. The fill is blended in those.
    adapter: Option<Encoder>,
    encoder: Encoder,
    fill: Pixel,
    guards_highlights: bool,
}

/// What one thread works with.
struct Worker<'a> {
    top: usize,
    dst: ImageViewMut<'a>,
    sampler: Sampler<'a>,
    patch: Patch,
    /// For the source's rows and the destination's runs, if they are not packed.
    scratch: [Buffer<u8>; 2],
    /// A run in the source's channels, and one in the destination's.
    sampled: Buffer<f32>,
    blended: Buffer<f32>,
}

/// `fill` is linear, in `dst`'s channels.
pub(super) fn draw<'a>(
    run: Run,
    src: ImageView<'a>,
    dst: ImageViewMut<'a>,
    mapping: &'a Mapping,
    filter: Filter,
    fill: Pixel,
) -> Result<()> {
    let (from, to, kernel) = (src.format(), dst.format(), Kernel::new(mapping, filter));
    let adapter = || Encoder::converting(run, from, working_format(to).into());
    let drawing = Drawing {
        src,
        mapping,
        kernel,
        decoder: Decoder::new(run, src.encoding(), src.width().saturating_mul(src.height()))?,
        adapter: (!from.has_channels_of(to)).then(adapter).transpose()?,
        encoder: Encoder::new(run, dst.encoding())?,
        fill,
        guards_highlights: filter == Filter::Auto && src.encoding().is_hdr(),
    };
    let size = (dst.width(), dst.height());
    let [patch_width, patch_height] = drawing.largest_patch(size);
    let clamps_ringing = filter == Filter::Auto && mapping.largest_scale() > 1.0 - 1e-6;
    let worker = |(top, dst): (usize, ImageViewMut<'a>)| {
        let values = run
            .buffer((patch_width * from.channels()).saturating_mul(patch_height).saturating_add(2 * GROUP))?;
        Ok(Worker {
            top,
            dst,
            sampler: Sampler::new(run, mapping, kernel, from, clamps_ringing)?,
            patch: Patch { values, columns: 0..0, rows: 0..0, has_highlights: false },
            scratch: [src.row_scratch(run)?, run.buffer(RUN * to.pixel_bytes())?],
            sampled: run.buffer(RUN * from.channels() + GROUP)?,
            blended: run.buffer(RUN * to.channels())?,
        })
    };
    let workers = dst.bands(run.threads).map(worker).collect::<Result<Vec<_>>>()?;
    run.parallel(size.1 * size.0.div_ceil(TILE), workers, |mut worker, ticker| {
        let rows = worker.top..worker.top + worker.dst.height();
        for top in (rows.start / TILE * TILE..rows.end).step_by(TILE) {
            for left in (0..size.0).step_by(TILE) {
                let tile = [left..size.0.min(left + TILE), top..size.1.min(top + TILE)];
                drawing.draw_tile(&mut worker, tile, ticker)?;
            }
        }
        Ok(())
    })
}

impl Drawing<'_> {
    /// No tile of a destination of this size needs more source columns and rows.
    fn largest_patch(&self, (width, height): (usize, usize)) -> [usize; 2] {
        [0, 1].map(|axis| {
            let [along_x, along_y] = self.mapping.backward[axis];
            let extent = along_x.abs() * TILE.min(width) as f64 + along_y.abs() * TILE.min(height) as f64;
            ((extent + 2.0 * self.kernel.reach[axis] + 6.0) as usize).min(self.mapping.source_size[axis])
        })
    }

    /// The source pixels along an axis that the kernel reaches from between some points, and a few more.
    fn reached(&self, points: &[[f64; 2]], axis: usize) -> Range<usize> {
        let (size, reach) = (self.mapping.source_size[axis], self.kernel.reach[axis] + 1.0);
        let clamped = points.iter().map(|point| point[axis].clamp(0.0, size as f64));
        let (low, high) = (clamped.clone().fold(f64::MAX, f64::min), clamped.fold(f64::MIN, f64::max));
        (low - reach + 0.5) as usize..((high + reach + 0.5) as usize).min(size)
    }

    fn decode_patch(&self, worker: &mut Worker, corners: &[[f64; 2]], ticker: &Ticker) -> Result<()> {
        let (columns, rows) = (self.reached(corners, 0), self.reached(corners, 1));
        let patch = &mut worker.patch;
        if (&columns, &rows) == (&patch.columns, &patch.rows) {
            return Ok(());
        }
        let rows_per_tick = (1usize << 16).div_ceil(columns.len());
        for (y, linear) in
            rows.clone().zip(patch.values.chunks_exact_mut(columns.len() * self.src.format().channels()))
        {
            self.decoder.decode(self.src.raw_span(y, columns.clone(), &mut worker.scratch[0]), linear);
            if (y + 1) % rows_per_tick == 0 {
                ticker.tick(0)?;
            }
        }
        let values = &patch.values[..columns.len() * rows.len() * self.src.format().channels()];
        patch.has_highlights =
            self.guards_highlights && highlights::passes_white(worker.sampler.simd, values);
        (patch.columns, patch.rows) = (columns, rows);
        Ok(())
    }

    fn draw_tile(
        &self,
        worker: &mut Worker,
        [columns, rows]: [Range<usize>; 2],
        ticker: &Ticker,
    ) -> Result<()> {
        let corners = [columns.start, columns.end - 1]
            .map(|x| [rows.start, rows.end - 1].map(|y| self.mapping.source_of(x, y)));
        let corners = corners.as_flattened();
        let is_inside = corners.iter().all(|&point| self.mapping.coverage(point) >= 1.0);
        let rows = rows.start.max(worker.top)..rows.end.min(worker.top + worker.dst.height());
        let (channels, mut is_decoded) = (worker.dst.format().channels(), false);
        for y in rows.clone() {
            let (mut coverage, mut covered) = ([1.0; RUN], 0..columns.len());
            if !is_inside {
                let coverage = &mut coverage[..columns.len()];
                self.mapping.coverage_of_run(columns.start, y, coverage);
                covered.end = coverage.iter().rposition(|&share| share > 0.0).map_or(0, |last| last + 1);
                covered.start = coverage.iter().position(|&share| share > 0.0).unwrap_or(0);
            }
            if !covered.is_empty() {
                if !std::mem::replace(&mut is_decoded, true) {
                    self.decode_patch(worker, corners, ticker)?;
                }
                let run = columns.start + covered.start..columns.start + covered.end;
                worker.sampler.sample(&worker.patch, run, y, &mut worker.sampled, ticker)?;
            }
            let linear = if is_inside && self.adapter.is_none() {
                &mut worker.sampled
            } else {
                let shown = &mut worker.blended[covered.start * channels..covered.end * channels];
                match &self.adapter {
                    Some(adapter) => adapter.encode(&mut worker.sampled, cast_slice_mut(shown)),
                    None => shown.copy_from_slice(&worker.sampled[..shown.len()]),
                }
                blend(&mut worker.blended, &coverage[..columns.len()], &self.fill[..channels]);
                &mut worker.blended
            };
            let mut target = worker.dst.reborrow().crop(columns.start, y - worker.top, columns.len(), 1)?;
            target.fill_raw_row(0, &mut worker.scratch[1], |raw| self.encoder.encode(linear, raw));
            if (y + 1 - rows.start) % ROWS_PER_TICK == 0 {
                ticker.tick(ROWS_PER_TICK)?;
            }
        }
        ticker.tick(rows.len() % ROWS_PER_TICK)
    }
}

/// Mixes `fill` into each pixel, by the share that the source does not cover.
fn blend(pixels: &mut [f32], coverage: &[f32], fill: &[f32]) {
    for (pixel, &share) in
        pixels.chunks_exact_mut(fill.len()).zip(coverage).filter(|&(_, &share)| share < 1.0)
    {
        for (value, fill) in pixel.iter_mut().zip(fill) {
            *value = if share > 0.0 { *value * share + fill * (1.0 - share) } else { *fill };
        }
    }
}
