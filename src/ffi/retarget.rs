//! Retargeting
//!
//! Content-aware resizing beyond seams. It spares what stands out, straight lines, the context's subjects and
//! faces, and what the mask protects.

use super::context::seamlight_context;
use super::guard::guard;
use super::image::{seamlight_image, sources, views};
use super::pointers::{NewHandle, Output, Versioned, read_options, variant};
use super::status::seamlight_status;
use crate::Plan;
use crate::error::{Result, check_range};
use crate::retarget::{self, Method, Mix, RetargetOptions};

/// Takes the mildest step that keeps the subjects: a plain crop, a mild warp, or a crop and a warp that changes
/// no proportions by more than 3.
pub const SEAMLIGHT_METHOD_AUTO: u32 = 0;
/// Crops to the target's shape around what matters, and scales proportionally.
pub const SEAMLIGHT_METHOD_CROP: u32 = 1;
/// Squeezes the columns and rows that matter least. Horizontals and verticals stay straight.
pub const SEAMLIGHT_METHOD_WARP: u32 = 2;

/// Ordinary scaling of the whole picture.
pub const SEAMLIGHT_RETARGET_STEP_SCALE: u32 = 0;
/// A plain crop.
pub const SEAMLIGHT_RETARGET_STEP_CROP: u32 = 1;
/// A crop to the subjects, and a warp that keeps them rigid and stretches nothing by more than 1.5.
pub const SEAMLIGHT_RETARGET_STEP_MILD_WARP: u32 = 2;
/// Any other warp, with or without a crop.
pub const SEAMLIGHT_RETARGET_STEP_WARP: u32 = 3;

/// Opaque; see "Plans". It outlives the context that made it.
pub struct seamlight_plan(pub(super) Plan);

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
    /// Pixels marked for removal that are still there.
    pub marked_left: u64,
    /// The step that was taken: a SEAMLIGHT_RETARGET_STEP_ constant.
    pub step: u32,
    /// The subjects that were given, or found by a model. SEAMLIGHT_RETARGET_STEP_SCALE looks for none.
    pub subjects: u32,
    /// Those of which under 90% is shown.
    pub subjects_cut: u32,
    /// Those that are cut, or whose proportions change by over 15% beyond the ordinary scaling that was asked for.
    pub subjects_harmed: u32,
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
    /// NULL, or the plan of the last size of a drag or the last frame of a clip. The crop or the warp then stays
    /// near that one: for each pixel by which the target changes, nothing moves by more than 1% of its side,
    /// unless the mask or a subject that has moved demands it. An unchanged picture is not looked at again.
    pub previous: *const seamlight_plan,
    /// The share of the picture, 0 to 1, that must not be cropped off. SEAMLIGHT_METHOD_AUTO warps the rest, by
    /// more than 3 if it must, and SEAMLIGHT_METHOD_CROP scales it.
    pub min_kept: f32,
    /// Places the crop: as much is cropped as is allowed, centred on the focus as nearly as the picture and the
    /// mask let it be.
    pub has_focus: u32,
    /// The focus's x, as a share of the source's width.
    pub focus_x: f32,
    /// Its y, as a share of the height.
    pub focus_y: f32,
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
            let ((src, dst), (options, previous, output)) = (views(src, dst)?, retarget_options(options)?);
            output.write(retarget::retarget_after(context, src, dst, &options, previous)?.into());
            Ok(())
        })
    }
}

/// Works out seamlight_retarget() to `width` by `height`. The options' report holds the crop rectangle.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seamlight_plan_retarget(
    context: *mut seamlight_context,
    frames: *const *const seamlight_image,
    frame_count: u32,
    width: u32,
    height: u32,
    options: *const seamlight_retarget_options,
    plan: *mut *mut seamlight_plan,
) -> seamlight_status {
    // SAFETY: the header's contract.
    unsafe {
        guard(context, |context| {
            let (plan, frames, (options, previous, output)) =
                (NewHandle::at(plan, "plan")?, sources(frames, frame_count)?, retarget_options(options)?);
            let (made, mix) =
                retarget::replan(context, &frames, width as usize, height as usize, &options, previous)?;
            output.write(mix.into());
            plan.write(seamlight_plan(made));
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
    fn from(mix: Mix) -> Self {
        Self {
            struct_size: 0,
            scale: mix.scale,
            crop_x: mix.crop.x,
            crop_y: mix.crop.y,
            crop_width: mix.crop.width,
            crop_height: mix.crop.height,
            cropped: mix.cropped,
            carved: mix.carved,
            warped: mix.warped,
            stretched: mix.stretched,
            protected_lost: mix.protected_lost,
            marked_left: mix.marked_left,
            step: mix.step as u32,
            subjects: mix.subjects as u32,
            subjects_cut: mix.subjects_cut as u32,
            subjects_harmed: mix.subjects_harmed as u32,
        }
    }
}

/// The options, the previous plan, and where the report goes.
unsafe fn retarget_options<'a>(
    options: *const seamlight_retarget_options,
) -> Result<(RetargetOptions, Option<&'a Plan>, Output<seamlight_retarget_report>)> {
    // SAFETY: the caller vouches for the struct and what it points to.
    unsafe {
        let given = read_options(options, "options")?;
        check_range("stretch", given.stretch, 0.0, 1.0)?;
        check_range("min_kept", given.min_kept, 0.0, 1.0)?;
        let options = RetargetOptions {
            method: variant("method", given.method, Method::ALL)?,
            amount: 1.0 - given.stretch,
            max_crop: 1.0 - given.min_kept,
            focus: (given.has_focus != 0).then_some((given.focus_x, given.focus_y)),
        };
        Ok((options, given.previous.as_ref().map(|plan| &plan.0), Output::optional(given.report, "report")?))
    }
}
