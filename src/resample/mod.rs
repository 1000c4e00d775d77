//! Resampling in linear light: the C3C downscale, the classic filters and the affine transform.
//!
//! Every separable resize is a table of weights for each axis, fed to one engine, whether it is run on a whole
//! image, on a stream of rows or on tiles.
//!
//! ```
//! use seamlight::resample::{DownscaleOptions, downscale};
//! use seamlight::{Context, Format, Image};
//!
//! let black_and_white = Image::from_bytes(vec![0, 255], 2, 1, Format::GRAY8)?;
//! let mut grey = Image::new(1, 1, Format::GRAY8)?;
//! downscale(&mut Context::new(), black_and_white.view(), grey.view_mut(), &DownscaleOptions::default())?;
//! // Half the light, which averaging the stored values would miss.
//! assert_eq!(grey.as_bytes(), [188]);
//! # Ok::<(), seamlight::Error>(())
//! ```

mod affine;
mod band;
mod cells;
mod engine;
mod filter;
mod fixed;
mod horizontal;
#[cfg(target_arch = "x86_64")]
#[allow(unsafe_code)]
mod horizontal_avx2;
mod job;
mod level;
mod pick;
mod recent;
mod resizer;
mod sampling;
mod scaler;
mod sharpen;
mod vertical;
mod weighing;
mod weights;

pub use affine::{AffineOptions, affine};
pub use filter::Filter;
pub use job::Region;
pub use resizer::{Resizer, Streamed, resize_memory};

use crate::context::Context;
use crate::error::{Error, Result};
use crate::pixels::{self, ImageView, ImageViewMut};
use crate::run::Run;
use crate::setters::setters;
use engine::Engine;
use job::{Order, Spec, averaged_encodings};

/// A rectangle in pixels, whose edges may lie between them.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Rect {
    /// The left edge.
    pub x: f64,
    /// The top edge.
    pub y: f64,
    /// The width.
    pub width: f64,
    /// The height.
    pub height: f64,
}

/// The settings of [`downscale`].
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct DownscaleOptions {
    /// From -8 to 8: 0 is off, and negative values soften.
    pub sharpness: f32,
    /// Sharpens luminance only, which leaves hues as they are.
    pub sharpen_luminance: bool,
    /// Gives back the contrast that averaging lost: stretches the result to the darkest and the lightest value of
    /// the source.
    pub level_contrast: bool,
}

impl DownscaleOptions {
    setters!(sharpness: f32, sharpen_luminance: bool, level_contrast: bool);
}

/// The settings of [`resize`].
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct ResizeOptions {
    /// The method.
    pub filter: Filter,
    /// Keeps the filter's own window (2x2 for bilinear, 4x4 for bicubic) when reducing, which aliases.
    pub fixed_window: bool,
    /// Averages the stored values in place of linear light.
    pub stored_values: bool,
    /// Holds each result between the nearest source values, which removes halos.
    pub anti_ringing: bool,
    /// The part of the source to resize; `None` for all of it. Filters and sharpening see the pixels around it,
    /// so tiles have the bytes of the whole, unless they are leveled.
    pub source: Option<Rect>,
    /// As in [`DownscaleOptions`].
    pub sharpness: f32,
    /// As in [`DownscaleOptions`].
    pub sharpen_luminance: bool,
    /// As in [`DownscaleOptions`].
    pub level_contrast: bool,
}

impl ResizeOptions {
    setters!(
        filter: Filter, fixed_window: bool, stored_values: bool, anti_ringing: bool, source: Rect,
        sharpness: f32, sharpen_luminance: bool, level_contrast: bool,
    );
}

/// The C3C downscale: exact area averaging in linear light, then sharpening and contrast leveling.
/// `dst` must not be larger than `src` on either side.
pub fn downscale(
    context: &mut Context,
    src: ImageView<'_>,
    dst: ImageViewMut<'_>,
    options: &DownscaleOptions,
) -> Result<()> {
    if dst.width() > src.width() || dst.height() > src.height() {
        return Err(Error::invalid(format!(
            "the target is {}x{} but the source only {}x{}; downscale does not enlarge, so use resize",
            dst.width(),
            dst.height(),
            src.width(),
            src.height()
        )));
    }
    let DownscaleOptions { sharpness, sharpen_luminance, level_contrast } = *options;
    let area = ResizeOptions { filter: Filter::Area, ..ResizeOptions::default() };
    resize(context, src, dst, &ResizeOptions { sharpness, sharpen_luminance, level_contrast, ..area })
}

/// Reduces or enlarges with a classic filter. A side that keeps its size is not filtered.
pub fn resize(
    context: &mut Context,
    src: ImageView<'_>,
    dst: ImageViewMut<'_>,
    options: &ResizeOptions,
) -> Result<()> {
    recent::resize(context, src, dst, options)
}

pub(crate) fn resize_in(run: Run, src: ImageView, dst: ImageViewMut, options: &ResizeOptions) -> Result<()> {
    let from = ((src.width(), src.height()), src.encoding());
    let spec = Spec::new(from, ((dst.width(), dst.height()), dst.encoding()), options)?;
    let (columns, rows) = (spec.columns.cells, spec.rows.cells);
    if spec.order() == Order::Pick && columns.are_whole_pixels() && rows.are_whole_pixels() {
        let (src, dst) = averaged_as(src, dst, options.stored_values)?;
        let part =
            src.crop(columns.border(0) as usize, rows.border(0) as usize, dst.width(), dst.height())?;
        return pixels::copy(run, part, dst);
    }
    Engine::new(run, &spec)?.render_whole(run, src, dst)
}

/// Resamples unevenly: column `i` of `dst` shows the source from `column_edges[i]` to `column_edges[i + 1]`.
pub(crate) fn warp_in(
    run: Run,
    src: ImageView,
    dst: ImageViewMut,
    column_edges: &[f64],
    row_edges: &[f64],
    options: &ResizeOptions,
) -> Result<()> {
    let from = ((src.width(), src.height()), src.encoding());
    let spec = Spec::warping(from, dst.encoding(), column_edges, row_edges, options)?;
    Engine::new(run, &spec)?.render_whole(run, src, dst)
}

/// As [`averaged_encodings`], for views.
fn averaged_as<'s, 'd>(
    src: ImageView<'s>,
    dst: ImageViewMut<'d>,
    stored_values: bool,
) -> Result<(ImageView<'s>, ImageViewMut<'d>)> {
    let (from, to) = averaged_encodings(src.encoding(), dst.encoding(), stored_values)?;
    Ok((src.with_transfer(from.format.transfer), dst.with_transfer(to.format.transfer)))
}
