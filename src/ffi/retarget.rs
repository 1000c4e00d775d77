//! Retargeting
//!
//! Content-aware resizing beyond seams. It spares what stands out, straight lines, the context's subjects and
//! faces, and what the mask protects.

use super::context::seamlight_context;
use super::guard::guard;
use super::image::{seamlight_image, views};
use super::pointers::{Output, Versioned, read_options, variant};
use super::status::seamlight_status;
use crate::error::{Result, check_range};
use crate::retarget::{self, Method, Mix, RetargetOptions};

/// Crops what matters least and warps the rest on both axes, changing no proportions by more than 3.
pub const SEAMLIGHT_METHOD_AUTO: u32 = 0;
/// Crops to the target's shape around what matters, and scales proportionally.
pub const SEAMLIGHT_METHOD_CROP: u32 = 1;
/// Squeezes the columns and rows that matter least. Horizontals and verticals stay straight.
pub const SEAMLIGHT_METHOD_WARP: u32 = 2;

/// What retargeting chose. The four shares of the change of shape add up to 1, or to 0 if it has none.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct seamlight_retarget_report {
    /// sizeof(seamlight_retarget_report), set by the caller.
    pub struct_size: usize,
    /// The proportional scale.
    pub scale: f64,
    /// The left edge of the part of the source that is used.
    pub crop_x: f64,
    /// Its top edge.
    pub crop_y: f64,
    /// Its width.
    pub crop_width: f64,
    /// Its height.
    pub crop_height: f64,
    /// The share done by cropping.
    pub cropped: f64,
    /// The share done by carving, which takes only what the mask marks for removal.
    pub carved: f64,
    /// The share done by warping.
    pub warped: f64,
    /// The share done by ordinary scaling.
    pub stretched: f64,
    /// Protected pixels that were cropped off, as they did not fit.
    pub protected_lost: u64,
}

// SAFETY: numbers without padding.
unsafe impl Versioned for seamlight_retarget_report {}

/// The settings of retargeting.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct seamlight_retarget_options {
    /// sizeof(seamlight_retarget_options).
    pub struct_size: usize,
    /// A SEAMLIGHT_METHOD_ constant.
    pub method: u32,
    /// The share of the change of shape, 0 to 1, that ordinary scaling does: 1 minus an editor's "amount".
    pub stretch: f32,
    /// NULL, or a struct that a successful call fills in.
    pub report: *mut seamlight_retarget_report,
}

// SAFETY: numbers and a raw pointer without padding.
unsafe impl Versioned for seamlight_retarget_options {}

/// Brings `src` to `dst`'s size and shape. For a smart crop's rectangle alone, see seamlight_plan_retarget().
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seamlight_retarget(
    context: *mut seamlight_context,
    src: *const seamlight_image,
    dst: *const seamlight_image,
    options: *const seamlight_retarget_options,
) -> seamlight_status {
    // SAFETY: the header's contract.
    unsafe {
        guard(context, |context| {
            let ((src, dst), (options, output)) = (views(src, dst)?, retarget_options(options)?);
            output.write(retarget::retarget(context, src, dst, &options)?.into());
            Ok(())
        })
    }
}

/// Draws the importance of `src`'s pixels into a grey `dst` of any size, from black to white.
/// It follows the context's hints and mask.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seamlight_importance_map(
    context: *mut seamlight_context,
    src: *const seamlight_image,
    dst: *const seamlight_image,
) -> seamlight_status {
    // SAFETY: the header's contract.
    unsafe {
        guard(context, |context| {
            let (src, dst) = views(src, dst)?;
            retarget::importance_map(context, src, dst)
        })
    }
}

impl From<Mix> for seamlight_retarget_report {
    fn from(Mix { scale, crop, cropped, carved, warped, stretched, protected_lost }: Mix) -> Self {
        let (crop_x, crop_y, crop_width, crop_height) = (crop.x, crop.y, crop.width, crop.height);
        Self {
            struct_size: 0,
            scale,
            crop_x,
            crop_y,
            crop_width,
            crop_height,
            cropped,
            carved,
            warped,
            stretched,
            protected_lost,
        }
    }
}

pub(super) unsafe fn retarget_options(
    options: *const seamlight_retarget_options,
) -> Result<(RetargetOptions, Output<seamlight_retarget_report>)> {
    // SAFETY: the caller vouches for the struct and what it points to.
    unsafe {
        let given = read_options(options, "options")?;
        check_range("stretch", given.stretch, 0.0, 1.0)?;
        let options = RetargetOptions {
            method: variant("method", given.method, Method::ALL)?,
            amount: 1.0 - given.stretch,
        };
        Ok((options, Output::optional(given.report, "report")?))
    }
}
