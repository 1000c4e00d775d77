//! Resampling in linear light: the C3C downscale, the classic filters and the affine transform.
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
mod engine;
mod filter;
mod finish;
mod horizontal;
#[cfg(target_arch = "x86_64")]
#[allow(unsafe_code)]
mod horizontal_avx2;
mod nearest;
mod sharpen;
mod vertical;
mod weights;

pub use affine::{AffineOptions, affine};
pub use filter::Filter;

use crate::context::Context;
use crate::error::{Error, Result, check_range};
use crate::pixels::{self, ImageView, ImageViewMut, Transfer};
use crate::run::Run;
use crate::setters::setters;
use engine::Plan;
use finish::Finish;
use weights::{Cells, Weights, Window};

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
    /// Stretches the result to the darkest and the lightest value of the source.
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
    /// The part of the source to resize; `None` for all of it.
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
    context.run_on(src, dst, |run, src, dst| resize_in(run, src, dst, options))
}

pub(crate) fn resize_in(run: Run, src: ImageView, dst: ImageViewMut, options: &ResizeOptions) -> Result<()> {
    check_range("sharpness", options.sharpness, -8.0, 8.0)?;
    let (src, dst) = averaged_as(src, dst, options.stored_values)?;
    let whole = Rect { x: 0.0, y: 0.0, width: src.width() as f64, height: src.height() as f64 };
    let rect = options.source.map_or(Ok(whole), |rect| checked_rect(rect, whole))?;
    let columns = Cells::even(rect.x, rect.width, dst.width());
    let rows = Cells::even(rect.y, rect.height, dst.height());
    let is_plain = options.sharpness == 0.0 && !options.level_contrast;
    if is_plain && columns.are_whole_pixels() && rows.are_whole_pixels() {
        return pixels::copy(
            run,
            src.crop(rect.x as usize, rect.y as usize, dst.width(), dst.height())?,
            dst,
        );
    }
    let window =
        Window { filter: options.filter, fixed: options.fixed_window, anti_ringing: options.anti_ringing };
    let (columns, rows) =
        (Weights::new(run, &columns, src.width(), window)?, Weights::new(run, &rows, src.height(), window)?);
    if is_plain && options.filter == Filter::Nearest && src.encoding() == dst.encoding() {
        return nearest::copy_pixels(run, src, dst, &columns, &rows);
    }
    let (left, top) = (rect.x as usize, rect.y as usize);
    let span = |start: usize, end: f64, limit: usize| (end.ceil() as usize).clamp(start + 1, limit) - start;
    let size = (span(left, rect.x + rect.width, src.width()), span(top, rect.y + rect.height, src.height()));
    let finish = Finish {
        sharpness: options.sharpness,
        sharpen_luminance: options.sharpen_luminance,
        level_to: options.level_contrast.then(|| src.crop(left, top, size.0, size.1)).transpose()?,
    };
    finish.render(run, &Plan::new(run, src, columns, rows)?, dst)
}

/// Resamples unevenly: column `i` of `dst` shows the source from `column_edges[i]` to `column_edges[i + 1]`.
pub(crate) fn warp_in(
    run: Run,
    src: ImageView,
    dst: ImageViewMut,
    column_edges: &[f64],
    row_edges: &[f64],
) -> Result<()> {
    src.format().check_converts_to(dst.format())?;
    let window = Window { filter: Filter::Auto, fixed: false, anti_ringing: false };
    let columns = Weights::new(run, &Cells::Uneven(column_edges), src.width(), window)?;
    let rows = Weights::new(run, &Cells::Uneven(row_edges), src.height(), window)?;
    Finish::default().render(run, &Plan::new(run, src, columns, rows)?, dst)
}

/// Checks that the formats fit, and takes both as linear if the stored values are to be averaged.
fn averaged_as<'s, 'd>(
    src: ImageView<'s>,
    dst: ImageViewMut<'d>,
    stored_values: bool,
) -> Result<(ImageView<'s>, ImageViewMut<'d>)> {
    src.format().check_converts_to(dst.format())?;
    if !stored_values {
        return Ok((src, dst));
    }
    let (from, to) = (src.format().transfer, dst.format().transfer);
    if from != to || src.encoding().curves != dst.encoding().curves {
        return Err(Error::invalid(format!(
            "src.transfer is {from:?} but dst.transfer is {to:?}; stored_values needs them, and their curves, equal"
        )));
    }
    Ok((src.with_transfer(Transfer::Linear), dst.with_transfer(Transfer::Linear)))
}

fn checked_rect(rect: Rect, whole: Rect) -> Result<Rect> {
    // A sum such as 0.1 + 0.2 may pass the edge that it means by a rounding error.
    let fits = |start: f64, length: f64, limit: f64| {
        start >= 0.0 && start < limit && length >= 1e-6 && start + length <= limit + 1e-9
    };
    if fits(rect.x, rect.width, whole.width) && fits(rect.y, rect.height, whole.height) {
        return Ok(rect);
    }
    Err(Error::invalid(format!(
        "the source rectangle is {}x{} at {},{}; expected one that is not empty and lies inside the {}x{} image",
        rect.width, rect.height, rect.x, rect.y, whole.width, whole.height
    )))
}
