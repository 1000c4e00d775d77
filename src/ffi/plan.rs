//! Plans
//!
//! A plan is a carve, an erase or a retarget that is worked out once and then applied to any number of images
//! of the source's size, so that layers, masks and animation frames stay in register. It is worked out from
//! `frames`, which points to `frame_count` images of one size, under the context's mask. It never changes,
//! so threads may share it.

use super::carve::{carve_options, seamlight_carve_options};
use super::context::seamlight_context;
use super::guard::guard;
use super::image::{seamlight_image, sources, views};
use super::pointers::{NewHandle, free_handle, handle};
use super::retarget::{retarget_options, seamlight_retarget_options};
use super::status::seamlight_status;
use crate::{Plan, carve, retarget};

/// Opaque. It outlives the context that made it.
pub struct seamlight_plan(Plan);

/// Works out seamlight_carve() to `width` by `height`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seamlight_plan_carve(
    context: *mut seamlight_context,
    frames: *const *const seamlight_image,
    frame_count: u32,
    width: u32,
    height: u32,
    options: *const seamlight_carve_options,
    plan: *mut *mut seamlight_plan,
) -> seamlight_status {
    // SAFETY: the header's contract.
    unsafe {
        guard(context, |context| {
            let (plan, frames, (options, output)) =
                (NewHandle::at(plan, "plan")?, sources(frames, frame_count)?, carve_options(options)?);
            let (made, report) = carve::plan(context, &frames, width as usize, height as usize, &options)?;
            output.write(report.into());
            plan.write(seamlight_plan(made));
            Ok(())
        })
    }
}

/// Works out seamlight_erase(). If `width` and `height` are 0, the result is as large as the removal leaves it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seamlight_plan_erase(
    context: *mut seamlight_context,
    frames: *const *const seamlight_image,
    frame_count: u32,
    width: u32,
    height: u32,
    options: *const seamlight_carve_options,
    plan: *mut *mut seamlight_plan,
) -> seamlight_status {
    let size = Some((width as usize, height as usize)).filter(|&size| size != (0, 0));
    // SAFETY: the header's contract.
    unsafe {
        guard(context, |context| {
            let (plan, frames, (options, output)) =
                (NewHandle::at(plan, "plan")?, sources(frames, frame_count)?, carve_options(options)?);
            let (made, report) = carve::plan_erase(context, &frames, size, &options)?;
            output.write(report.into());
            plan.write(seamlight_plan(made));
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
            let (plan, frames, (options, output)) =
                (NewHandle::at(plan, "plan")?, sources(frames, frame_count)?, retarget_options(options)?);
            let (made, mix) = retarget::plan(context, &frames, width as usize, height as usize, &options)?;
            output.write(mix.into());
            plan.write(seamlight_plan(made));
            Ok(())
        })
    }
}

/// Frees a plan. NULL is fine.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seamlight_plan_free(plan: *mut seamlight_plan) {
    // SAFETY: the header's contract.
    unsafe { free_handle(plan) }
}

/// The width of the plan's results, or 0 for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seamlight_plan_width(plan: *const seamlight_plan) -> u32 {
    // SAFETY: the header's contract.
    unsafe { plan.as_ref() }.map_or(0, |plan| plan.0.target_size().0 as u32)
}

/// The height of the plan's results, or 0 for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seamlight_plan_height(plan: *const seamlight_plan) -> u32 {
    // SAFETY: the header's contract.
    unsafe { plan.as_ref() }.map_or(0, |plan| plan.0.target_size().1 as u32)
}

/// Renders `src`, which has the frames' size and any format, into `dst`, which has the plan's size.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seamlight_plan_apply(
    context: *mut seamlight_context,
    plan: *const seamlight_plan,
    src: *const seamlight_image,
    dst: *const seamlight_image,
) -> seamlight_status {
    // SAFETY: the header's contract.
    unsafe {
        guard(context, |context| {
            let (src, dst) = views(src, dst)?;
            handle(plan, "plan")?.0.apply(context, src, dst)
        })
    }
}
