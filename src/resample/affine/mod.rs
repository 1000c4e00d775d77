//! The affine transform: scale, rotate, shear, flip and move.
//!
//! A transform that only moves pixels copies them. Any other is filtered in linear light, after a plain resize of
//! each side of the source that it reduces strongly.

mod kernel;
mod mapping;
mod mirror;
mod moves;
mod sampler;
mod tiles;

use super::request::averaged_encodings;
use super::{Filter, ResizeOptions, resize_in};
use crate::context::Context;
use crate::error::{Error, Result, check_range};
use crate::pixels::{
    Alpha, Decoder, Encoding, Format, ImageView, ImageViewMut, Layout, MAX_CHANNELS, Sample, Transfer,
};
use crate::run::Run;
use crate::setters::setters;
use mapping::{Mapping, length};

/// A linear pixel of any layout.
type Pixel = [f32; MAX_CHANNELS];

/// A strong reduction begins with a resize, which is far cheaper, to this many times the resolution that is needed.
const OVERSAMPLING: f64 = 3.0;
/// That pays if it leaves no more than this share of the pixels.
const LARGEST_REDUCED_SHARE: f64 = 0.75 * 0.75;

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
    /// The stored colour around the source, from 0 to 1, in the destination's colours: grey; R, G, B; or
    /// C, M, Y, K. Plain channels past the fourth take its value.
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
/// Flips, quarter turns and shifts by whole pixels copy the pixels, under any filter.
pub fn affine(
    context: &mut Context,
    src: ImageView<'_>,
    dst: ImageViewMut<'_>,
    options: &AffineOptions,
) -> Result<()> {
    context.run_on(src, dst, |run, src, dst| {
        let (from, to) = averaged_encodings(src.encoding(), dst.encoding(), options.stored_values)?;
        let (src, dst) = (src.with_transfer(from.format.transfer), dst.with_transfer(to.format.transfer));
        let fill = linear_fill(run, dst.encoding(), options)?;
        let mapping = Mapping::new(options.matrix, src.width(), src.height())?;
        match mapping.as_move() {
            Some(change) => moves::rearrange(run, src, dst, change, fill),
            None if options.filter == Filter::Nearest => moves::nearest(run, src, dst, &mapping, fill),
            None => filter(run, src, dst, &mapping, options.filter, fill),
        }
    })
}

fn filter(
    run: Run,
    src: ImageView,
    dst: ImageViewMut,
    mapping: &Mapping,
    filter: Filter,
    fill: Pixel,
) -> Result<()> {
    let [[ux, uy], [vx, vy]] = mapping.kernel_space();
    let shares = [[ux, vx], [uy, vy]].map(|side| (OVERSAMPLING * length(side)).min(1.0));
    if shares[0] * shares[1] > LARGEST_REDUCED_SHARE {
        return tiles::draw(run, src, dst, mapping, filter, fill);
    }
    let [width, height] =
        [0, 1].map(|axis| (mapping.source_size[axis] as f64 * shares[axis]).ceil() as usize);
    // A buffer has huge pages. Freeing a gigabyte of small ones would keep the host waiting for a tenth of a second.
    let format = working_format(src.format());
    let mut pixels = run.buffer(width.saturating_mul(height).saturating_mul(format.pixel_bytes()))?;
    let smaller = ImageViewMut::new(&mut pixels, width, height, format)?;
    resize_in(run.part(0.0, 0.3), src, smaller, &ResizeOptions::new().filter(filter))?;
    let smaller = ImageView::new(&pixels, width, height, format)?;
    tiles::draw(run.part(0.3, 1.0), smaller, dst, &mapping.for_resized_source(width, height), filter, fill)
}

/// The format whose bytes are the linear pixels of `format`.
fn working_format(format: Format) -> Format {
    let layout = match format.layout {
        Layout::Bgr => Layout::Rgb,
        Layout::Bgra | Layout::Argb | Layout::Abgr => Layout::Rgba,
        layout => layout,
    };
    let alpha = if format.has_alpha() { Alpha::Premultiplied } else { Alpha::Ignored };
    Format { layout, sample: Sample::F32, transfer: Transfer::Linear, alpha }
}

fn linear_fill(run: Run, encoding: Encoding, options: &AffineOptions) -> Result<Pixel> {
    check_range("fill_alpha", options.fill_alpha, 0.0, 1.0)?;
    if !options.fill.iter().all(|value| value.is_finite()) {
        return Err(Error::invalid(format!("fill is {:?}; expected finite values", options.fill)));
    }
    let format = encoding.format;
    let mut stored = [options.fill_alpha; MAX_CHANNELS];
    for (channel, value) in stored[..format.layout.color_channels()].iter_mut().enumerate() {
        *value = options.fill[channel.min(3)];
    }
    let alpha = if format.has_alpha() { Alpha::Straight } else { Alpha::Ignored };
    let floats = encoding.with_format(Format { alpha, transfer: format.transfer, ..working_format(format) });
    let mut linear = [0.0; MAX_CHANNELS];
    Decoder::new(run, floats, 1)?.decode(bytemuck::cast_slice(&stored[..format.channels()]), &mut linear);
    Ok(linear)
}
