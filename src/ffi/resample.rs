//! Resampling
//!
//! Sums are taken in linear light, with colours weighted by alpha. Integer results are rounded to nearest and
//! clamped. 8-bit results are within one level of the exact ones. In float sources NaN counts as 0, and values are
//! clamped to 1e30 in size, also where these calls or a plan's crop only copy pixels. Seams move bytes as they are.

use super::context::seamlight_context;
use super::guard::guard;
use super::image::{seamlight_image, views};
use super::pointers::{Versioned, check_reserved, read_options, variant};
use super::status::seamlight_status;
use crate::error::Result;
use crate::resample::{self, AffineOptions, DownscaleOptions, Edge, Filter, Rect, ResizeOptions};

/// Nothing lies past the edge: the filter's window is cut there, and its weights are renormalised.
pub const SEAMLIGHT_EDGE_CUT: u32 = 0;
/// The edge pixel, over and over.
pub const SEAMLIGHT_EDGE_CLAMP: u32 = 1;
/// The other side of the image, so that textures tile and panoramas close.
pub const SEAMLIGHT_EDGE_WRAP: u32 = 2;
/// The mirror image, which repeats the edge pixel.
pub const SEAMLIGHT_EDGE_REFLECT: u32 = 3;
/// Samples of zero: transparent, or else black.
pub const SEAMLIGHT_EDGE_ZERO: u32 = 4;

fn edges(x: u32, y: u32) -> Result<[Edge; 2]> {
    Ok([variant("edge_x", x, Edge::ALL)?, variant("edge_y", y, Edge::ALL)?])
}

/// The settings of seamlight_downscale().
#[repr(C)]
#[derive(Clone, Copy)]
pub struct seamlight_downscale_options {
    /// sizeof(seamlight_downscale_options).
    pub struct_size: usize,
    /// From -8 to 8: 0 is off, and negative values soften.
    pub sharpness: f32,
    /// Gives back the contrast that averaging lost: stretches the result to the darkest and the lightest value
    /// of the source.
    pub level_contrast: u32,
    /// Sharpens luminance only, which leaves hues as they are.
    pub sharpen_luminance: u32,
    /// Must be 0.
    pub reserved: u32,
    /// What lies past the left and right edges: a SEAMLIGHT_EDGE_ constant.
    pub edge_x: u32,
    /// The same for the top and bottom edges.
    pub edge_y: u32,
    /// A threshold of alpha, up to 1; 0 is off. The result's alpha is scaled so that the same share of its pixels
    /// reaches the threshold as of the source's, which keeps alpha-tested textures from thinning. Ignored alpha is
    /// scaled too. Like leveling, it needs memory for one float copy of `dst`.
    pub alpha_coverage: f32,
    /// Must be 0.
    pub reserved2: u32,
}

// SAFETY: numbers without padding.
unsafe impl Versioned for seamlight_downscale_options {}

/// The C3C downscale: exact area averaging in linear light, then sharpening and contrast leveling.
/// `dst` must not be larger than `src` on either side. It needs memory for a few rows, and when leveling
/// for one float copy of `dst`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seamlight_downscale(
    context: *mut seamlight_context,
    src: *const seamlight_image,
    dst: *const seamlight_image,
    options: *const seamlight_downscale_options,
) -> seamlight_status {
    // SAFETY: the header's contract.
    unsafe {
        guard(context, |context| {
            let ((src, dst), given) = (views(src, dst)?, read_options(options, "options")?);
            check_reserved(given.reserved | given.reserved2)?;
            let options = DownscaleOptions {
                edges: edges(given.edge_x, given.edge_y)?,
                alpha_coverage: given.alpha_coverage,
                sharpness: given.sharpness,
                sharpen_luminance: given.sharpen_luminance != 0,
                level_contrast: given.level_contrast != 0,
            };
            resample::downscale(context, src, dst, &options)
        })
    }
}

/// Sharp, with the least aliasing and slight halos.
pub const SEAMLIGHT_FILTER_LANCZOS3: u32 = 0;
/// The pixel under each centre, unchanged.
pub const SEAMLIGHT_FILTER_NEAREST: u32 = 1;
/// The exact mean of the area that a pixel covers, as in the C3C downscale.
pub const SEAMLIGHT_FILTER_AREA: u32 = 2;
/// The mean of an area whose borders are rounded to whole pixels.
pub const SEAMLIGHT_FILTER_AREA_ROUNDED: u32 = 3;
/// Soft, with no halos.
pub const SEAMLIGHT_FILTER_BILINEAR: u32 = 4;
/// The Catmull-Rom cubic.
pub const SEAMLIGHT_FILTER_BICUBIC: u32 = 5;
/// The Mitchell-Netravali cubic, softer than Catmull-Rom.
pub const SEAMLIGHT_FILTER_MITCHELL: u32 = 6;
/// Costella's Magic Kernel Sharp of 2013.
pub const SEAMLIGHT_FILTER_MAGIC_KERNEL_SHARP: u32 = 7;
/// Lanczos3, without halos on a side that is enlarged, or around light that is brighter than white. The best choice
/// for photos.
pub const SEAMLIGHT_FILTER_AUTO: u32 = 8;

/// The settings of seamlight_resize().
#[repr(C)]
#[derive(Clone, Copy)]
pub struct seamlight_resize_options {
    /// sizeof(seamlight_resize_options).
    pub struct_size: usize,
    /// A SEAMLIGHT_FILTER_ constant.
    pub filter: u32,
    /// Keeps the filter's own window (2x2 for bilinear, 4x4 for bicubic) when reducing, which aliases.
    pub fixed_window: u32,
    /// Averages the stored values in place of linear light.
    pub stored_values: u32,
    /// Clamps each result between the nearest source values, which removes halos.
    pub anti_ringing: u32,
    /// As in seamlight_downscale_options.
    pub sharpness: f32,
    /// As in seamlight_downscale_options.
    pub level_contrast: u32,
    /// As in seamlight_downscale_options.
    pub sharpen_luminance: u32,
    /// Must be 0.
    pub reserved: u32,
    /// The left edge of the part of the source to resize. Four zeros mean all of it. It may reach past edges that
    /// are not cut. Filters and sharpening see the pixels around it, so tiles have the bytes of the whole, unless they
    /// are leveled or keep their alpha coverage.
    pub source_x: f64,
    /// Its top edge.
    pub source_y: f64,
    /// Its width.
    pub source_width: f64,
    /// Its height.
    pub source_height: f64,
    /// As in seamlight_downscale_options.
    pub edge_x: u32,
    /// As in seamlight_downscale_options.
    pub edge_y: u32,
    /// As in seamlight_downscale_options.
    pub alpha_coverage: f32,
    /// Must be 0.
    pub reserved2: u32,
}

// SAFETY: numbers without padding.
unsafe impl Versioned for seamlight_resize_options {}

/// Reduces or enlarges with a classic filter. A side that keeps its size is not filtered.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seamlight_resize(
    context: *mut seamlight_context,
    src: *const seamlight_image,
    dst: *const seamlight_image,
    options: *const seamlight_resize_options,
) -> seamlight_status {
    // SAFETY: the header's contract.
    unsafe {
        guard(context, |context| {
            let (src, dst) = views(src, dst)?;
            resample::resize(context, src, dst, &resize_options(options)?)
        })
    }
}

pub(super) unsafe fn resize_options(options: *const seamlight_resize_options) -> Result<ResizeOptions> {
    // SAFETY: the caller vouches for the struct.
    let given = unsafe { read_options(options, "options")? };
    check_reserved(given.reserved | given.reserved2)?;
    let rect =
        Rect { x: given.source_x, y: given.source_y, width: given.source_width, height: given.source_height };
    Ok(ResizeOptions {
        filter: variant("filter", given.filter, Filter::ALL)?,
        fixed_window: given.fixed_window != 0,
        stored_values: given.stored_values != 0,
        anti_ringing: given.anti_ringing != 0,
        source: (rect != Rect::default()).then_some(rect),
        edges: edges(given.edge_x, given.edge_y)?,
        alpha_coverage: given.alpha_coverage,
        sharpness: given.sharpness,
        sharpen_luminance: given.sharpen_luminance != 0,
        level_contrast: given.level_contrast != 0,
    })
}

/// The settings of seamlight_affine().
#[repr(C)]
#[derive(Clone, Copy)]
pub struct seamlight_affine_options {
    /// sizeof(seamlight_affine_options).
    pub struct_size: usize,
    /// {a, b, c, d, e, f} takes the source point (x, y) to (ax + by + c, dx + ey + f) in the destination.
    /// The top-left corner of an image is (0, 0), and pixel centres lie at halves. All zeros mean no change.
    pub matrix: [f64; 6],
    /// A SEAMLIGHT_FILTER_ constant.
    pub filter: u32,
    /// Averages the stored values in place of linear light.
    pub stored_values: u32,
    /// The stored colour around the source, from 0 to 1 in any sample type, in the destination's colours: grey;
    /// R, G, B; or C, M, Y, K. Plain channels past the fourth take its value.
    pub fill: [f32; 4],
    /// The alpha around the source, from 0 to 1.
    pub fill_alpha: f32,
    /// Must be 0.
    pub reserved: u32,
}

// SAFETY: numbers without padding.
unsafe impl Versioned for seamlight_affine_options {}

/// Draws the scaled, rotated, sheared or flipped source into `dst`, with smooth edges and no aliasing.
/// Flips, quarter turns and shifts by whole pixels copy the pixels, under any filter.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seamlight_affine(
    context: *mut seamlight_context,
    src: *const seamlight_image,
    dst: *const seamlight_image,
    options: *const seamlight_affine_options,
) -> seamlight_status {
    // SAFETY: the header's contract.
    unsafe {
        guard(context, |context| {
            let ((src, dst), given) = (views(src, dst)?, read_options(options, "options")?);
            check_reserved(given.reserved)?;
            let options = AffineOptions {
                matrix: if given.matrix == [0.0; 6] { AffineOptions::default().matrix } else { given.matrix },
                filter: variant("filter", given.filter, Filter::ALL)?,
                stored_values: given.stored_values != 0,
                fill: given.fill,
                fill_alpha: given.fill_alpha,
            };
            resample::affine(context, src, dst, &options)
        })
    }
}
