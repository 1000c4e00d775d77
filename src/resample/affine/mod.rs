//! The affine transform: scale, rotate, shear, flip and move.

mod mapping;
mod sampler;

use std::ops::Range;

use super::{Filter, ResizeOptions, averaged_as, resize_in};
use crate::context::Context;
use crate::error::{Error, Result, check_range};
use crate::pixels::{
    Alpha, Decoder, Encoding, Format, Image, ImageView, ImageViewMut, Layout, RowWriter, Sample, Transfer,
    for_channels,
};
use crate::run::{Buffer, Run, Ticker};
use crate::setters::setters;
use mapping::Mapping;
use sampler::{Patch, Sampler};

/// The side of the output tiles whose source pixels are decoded together.
const TILE: usize = 48;

/// The settings of [`affine`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct AffineOptions {
    /// `[a, b, c, d, e, f]` takes the source point (x, y) to (ax + by + c, dx + ey + f) in the destination.
    /// The top-left corner of an image is (0, 0), and pixel centres lie at halves.
    pub matrix: [f64; 6],
    /// The method.
    pub filter: Filter,
    /// Averages the stored values in place of linear light.
    pub stored_values: bool,
    /// The stored colour around the source, from 0 to 1: grey; R, G, B; or C, M, Y, K.
    pub fill: [f32; 4],
    /// The alpha around the source, from 0 to 1.
    pub fill_alpha: f32,
}

impl Default for AffineOptions {
    fn default() -> Self {
        let matrix = [1.0, 0.0, 0.0, 0.0, 1.0, 0.0];
        Self { matrix, filter: Filter::default(), stored_values: false, fill: [0.0; 4], fill_alpha: 0.0 }
    }
}

impl AffineOptions {
    setters!(matrix: [f64; 6], filter: Filter, stored_values: bool, fill: [f32; 4], fill_alpha: f32);
}

/// Draws the transformed source into `dst`, with smooth edges and no aliasing where it is reduced.
pub fn affine(
    context: &mut Context,
    src: ImageView<'_>,
    dst: ImageViewMut<'_>,
    options: &AffineOptions,
) -> Result<()> {
    context.run_on(src, dst, |run, src, dst| {
        let (src, dst) = averaged_as(src, dst, options.stored_values)?;
        let fill = linear_fill(run, dst.encoding(), options)?;
        let mapping = Mapping::new(options.matrix, src.width(), src.height())?;
        // The separable engine does most of a strong reduction far more cheaply.
        let reduction = (3.0 * mapping.largest_scale()).min(1.0);
        if reduction > 0.75 || options.filter == Filter::Nearest {
            return draw(run, src, dst, &mapping, options.filter, fill);
        }
        let reduced = |side: usize| (side as f64 * reduction).ceil() as usize;
        let alpha = if src.format().has_alpha() { Alpha::Premultiplied } else { Alpha::Ignored };
        let format = Format { sample: Sample::F32, transfer: Transfer::Linear, alpha, ..src.format() };
        let mut smaller = Image::temporary(run, reduced(src.width()), reduced(src.height()), format)?;
        let first_step = ResizeOptions { filter: options.filter, ..ResizeOptions::default() };
        resize_in(run.part(0.0, 0.3), src, smaller.view_mut(), &first_step)?;
        let mapping = mapping.for_resized_source(smaller.width(), smaller.height())?;
        draw(run.part(0.3, 1.0), smaller.view(), dst, &mapping, options.filter, fill)
    })
}

fn linear_fill(run: Run, encoding: Encoding, options: &AffineOptions) -> Result<[f32; 5]> {
    let format = encoding.format;
    check_range("fill_alpha", options.fill_alpha, 0.0, 1.0)?;
    if !options.fill.iter().all(|value| value.is_finite()) {
        return Err(Error::invalid(format!("fill is {:?}; expected finite values", options.fill)));
    }
    let colors = format.layout.color_channels();
    let layout = match format.channels() {
        3 => Layout::Rgb,
        4 if colors == 3 => Layout::Rgba,
        _ => format.layout,
    };
    let alpha = if format.has_alpha() { Alpha::Straight } else { Alpha::Ignored };
    let mut stored = [options.fill_alpha; 5];
    stored[..colors].copy_from_slice(&options.fill[..colors]);
    let mut linear = [0.0; 5];
    let decoder =
        Decoder::new(run, encoding.with_format(Format { layout, alpha, sample: Sample::F32, ..format }), 1)?;
    decoder.decode(bytemuck::cast_slice(&stored[..format.channels()]), &mut linear);
    Ok(linear)
}

struct Job<'a> {
    src: ImageView<'a>,
    decoder: Decoder,
    sampler: Sampler<'a>,
    width: usize,
    fill: [f32; 5],
}

struct Band<'a> {
    rows: Range<usize>,
    writer: RowWriter<'a>,
    raw: Buffer<u8>,
    patch: Buffer<f32>,
    weights: Buffer<f32>,
    strip: Buffer<f32>,
}

fn draw<'a>(
    run: Run<'a>,
    src: ImageView<'a>,
    dst: ImageViewMut<'a>,
    mapping: &'a Mapping,
    filter: Filter,
    fill: [f32; 5],
) -> Result<()> {
    let (width, height, channels) = (dst.width(), dst.height(), src.format().channels());
    let decoder = Decoder::new(run, src.encoding(), src.width().saturating_mul(src.height()))?;
    let job = Job { src, decoder, sampler: Sampler::new(run, mapping, filter)?, width, fill };
    let (patch_width, patch_height) = job.sampler.largest_patch(TILE);
    let band = |(top, dst): (usize, ImageViewMut<'a>)| {
        Ok(Band {
            rows: top..top + dst.height(),
            raw: src.row_scratch(run)?,
            patch: run.buffer((patch_width * channels).saturating_mul(patch_height))?,
            weights: run.buffer(patch_width)?,
            strip: run.buffer(width * channels * TILE.min(dst.height()))?,
            writer: RowWriter::new(run, dst)?,
        })
    };
    let bands = dst.into_bands(run.threads).into_iter().map(band).collect::<Result<Vec<_>>>()?;
    run.parallel(height * width.div_ceil(TILE), bands, |band, ticker| {
        for_channels!(channels, draw_band(&job, band, ticker))
    })
}

fn draw_band<const C: usize>(job: &Job, mut band: Band, ticker: &Ticker) -> Result<()> {
    let fill: [f32; C] = std::array::from_fn(|at| job.fill[at]);
    for top in band.rows.clone().step_by(TILE) {
        let rows = top..band.rows.end.min(top + TILE);
        let strip = band.strip.as_chunks_mut::<C>().0;
        for left in (0..job.width).step_by(TILE) {
            let columns = left..job.width.min(left + TILE);
            let (source_columns, source_rows) = job.sampler.patch_for(&columns, &rows);
            for (y, linear) in source_rows.clone().zip(band.patch.chunks_mut(source_columns.len() * C)) {
                job.decoder.decode(job.src.raw_span(y, source_columns.clone(), &mut band.raw), linear);
            }
            let patch = Patch {
                pixels: band.patch.as_chunks::<C>().0,
                columns: source_columns,
                top: source_rows.start,
            };
            for y in rows.clone() {
                for x in columns.clone() {
                    strip[(y - top) * job.width + x] =
                        job.sampler.sample(&patch, x, y, fill, &mut band.weights);
                }
                ticker.tick(1)?;
            }
        }
        for (y, row) in rows.zip(band.strip.chunks_exact_mut(job.width * C)) {
            band.writer.write(y - band.rows.start, row);
        }
    }
    Ok(())
}
