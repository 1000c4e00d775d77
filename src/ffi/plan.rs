//! Plans
//!
//! A plan is a carve, an erase or a retarget that is worked out once and then applied to any number of images
//! of the source's size, so that layers, masks and animation frames stay in register. It is worked out from
//! `frames`, which points to `frame_count` images of one size, under the context's mask. It never changes,
//! so threads may share it.

use std::ffi::c_void;

use super::carve::{carve_options, seamlight_carve_options};
use super::context::seamlight_context;
use super::guard::guard;
use super::image::{description, seamlight_image, sources, views};
use super::pointers::{
    NewHandle, Output, Versioned, array_mut, bytes, check_reserved, fill_buffer, free_handle, handle,
    read_options,
};
use super::resample::{resize_options, seamlight_resize_options};
use super::resizer::{Renderer, seamlight_region, seamlight_resizer};
pub(super) use super::retarget::seamlight_plan;
use super::retarget::seamlight_retarget_report;
use super::status::seamlight_status;
use crate::error::{Error, Result};
use crate::{ApplyOptions, Plan, carve};

/// What a plan applies to, and how far it obeys its mask.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct seamlight_plan_info {
    /// sizeof(seamlight_plan_info), set by the caller.
    pub struct_size: usize,
    /// The width of the images that it applies to.
    pub source_width: u32,
    /// Their height.
    pub source_height: u32,
    /// It removes or doubles seams, and so cannot be scaled.
    pub has_seams: u32,
    /// Retargeting made it, so it has such a report.
    pub is_retargeted: u32,
    /// As in seamlight_carve_report.
    pub protected_lost: u64,
    /// As in seamlight_carve_report.
    pub marked_left: u64,
}

// SAFETY: numbers without padding.
unsafe impl Versioned for seamlight_plan_info {}

/// How a plan is applied to one image.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct seamlight_apply_options {
    /// sizeof(seamlight_apply_options).
    pub struct_size: usize,
    /// The filter and its settings wherever the plan resamples, with no source rectangle; NULL for
    /// SEAMLIGHT_FILTER_AUTO. SEAMLIGHT_FILTER_NEAREST also makes doubled seams plain copies and leaves an erased object's
    /// join unblended, so that no new value appears.
    pub resize: *const seamlight_resize_options,
    /// Makes `src` a layer of any size, with its top-left corner at the offset in the plan's source. All samples
    /// around it count as zero, which is transparent.
    pub has_offset: u32,
    /// It may be negative.
    pub offset_x: i32,
    /// It may be negative.
    pub offset_y: i32,
    /// Must be 0.
    pub reserved: u32,
}

// SAFETY: numbers and a raw pointer without padding.
unsafe impl Versioned for seamlight_apply_options {}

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

/// As seamlight_plan_apply(), with a filter of this image's own, or for a layer at an offset.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seamlight_plan_apply_with(
    context: *mut seamlight_context,
    plan: *const seamlight_plan,
    src: *const seamlight_image,
    dst: *const seamlight_image,
    options: *const seamlight_apply_options,
) -> seamlight_status {
    // SAFETY: the header's contract.
    unsafe {
        guard(context, |context| {
            let (src, dst) = views(src, dst)?;
            handle(plan, "plan")?.0.apply_with(context, src, dst, &apply_options(options)?)
        })
    }
}

/// Sets up a resizer whose frames and tiles have the bytes of seamlight_plan_apply_with(). `src` and `dst` describe the
/// whole layer and the whole result, and their `data` may be NULL. `bounds`, unless NULL, is set to the part of the result
/// that the layer reaches, which may be empty. The resizer outlives the plan.
///
/// Places in the source are the layer's own, whatever its offset. A tile that misses the layer needs an empty region, and
/// its `src` may be NULL. Unlike others, this resizer does not stream or level, and allocates for each tile in proportion
/// to its size.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seamlight_plan_resizer_new(
    context: *mut seamlight_context,
    plan: *const seamlight_plan,
    src: *const seamlight_image,
    dst: *const seamlight_image,
    options: *const seamlight_apply_options,
    bounds: *mut seamlight_region,
    resizer: *mut *mut seamlight_resizer,
) -> seamlight_status {
    // SAFETY: the header's contract.
    unsafe {
        guard(context, |context| {
            let (resizer, bounds) = (NewHandle::at(resizer, "resizer")?, Output::optional(bounds, "bounds")?);
            let (src, dst) = (description(context, src, "src")?, description(context, dst, "dst")?);
            let made = handle(plan, "plan")?.0.resizer(context, &src, &dst, &apply_options(options)?)?;
            bounds.write(made.bounds().into());
            resizer.write(seamlight_resizer(Renderer::Plan(made)));
            Ok(())
        })
    }
}

unsafe fn apply_options(options: *const seamlight_apply_options) -> Result<ApplyOptions> {
    // SAFETY: the caller vouches for the struct and what it points to.
    unsafe {
        let (given, mut options) = (read_options(options, "options")?, ApplyOptions::default());
        check_reserved(given.reserved)?;
        if !given.resize.is_null() {
            options.resize = resize_options(given.resize)?;
        }
        let offset = (given.offset_x as isize, given.offset_y as isize);
        if given.has_offset == 0 && offset != (0, 0) {
            return Err(Error::invalid(format!(
                "the offset is {},{}, but has_offset is 0",
                offset.0, offset.1
            )));
        }
        options.offset = (given.has_offset != 0).then_some(offset);
        Ok(options)
    }
}

/// Makes the same crop or warp for a source of `source_width` by `source_height` and a result of `width` by `height`, as
/// when a preview is committed. Its report is scaled too, so its counts of pixels are estimates. A plan with seams gives
/// SEAMLIGHT_ERROR_UNSUPPORTED: work it out again at the full size.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seamlight_plan_scaled(
    context: *mut seamlight_context,
    plan: *const seamlight_plan,
    source_width: u32,
    source_height: u32,
    width: u32,
    height: u32,
    scaled: *mut *mut seamlight_plan,
) -> seamlight_status {
    let (source_size, size) =
        ((source_width as usize, source_height as usize), (width as usize, height as usize));
    // SAFETY: the header's contract.
    unsafe {
        guard(context, |context| {
            let scaled = NewHandle::at(scaled, "scaled")?;
            scaled.write(seamlight_plan(handle(plan, "plan")?.0.scaled(context, source_size, size)?));
            Ok(())
        })
    }
}

/// Moves `count` points, each an x and a y, from the source to the result; or if `inverse`, the other way. An image's
/// top-left corner is (0, 0), and pixel centres lie at halves. Points outside the image move with its edge.
/// `removed`, unless NULL, gets a byte for each point. It is 1 if its pixel was carved out, and the point is where the gap
/// closed; or if it was cropped off, and the point lies outside the result. After an error the points are unchanged.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seamlight_plan_map_points(
    context: *mut seamlight_context,
    plan: *const seamlight_plan,
    points: *mut f64,
    count: usize,
    inverse: u32,
    removed: *mut u8,
) -> seamlight_status {
    // SAFETY: the header's contract.
    unsafe {
        guard(context, |context| {
            let (plan, points) = (&handle(plan, "plan")?.0, array_mut(points.cast(), count, "points")?);
            let (moved, flags) = context.run(|run| plan.map_in(run, points, inverse != 0))?;
            points.copy_from_slice(&moved);
            if !removed.is_null() {
                array_mut(removed, count, "removed")?.copy_from_slice(&flags);
            }
            Ok(())
        })
    }
}

/// Fills in `info`, and `report` with what retargeting chose, or else with zeros. Either may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seamlight_plan_get_info(
    context: *mut seamlight_context,
    plan: *const seamlight_plan,
    info: *mut seamlight_plan_info,
    report: *mut seamlight_retarget_report,
) -> seamlight_status {
    // SAFETY: the header's contract.
    unsafe {
        guard(context, |_| {
            let (plan, info, report) = (
                &handle(plan, "plan")?.0,
                Output::optional(info, "info")?,
                Output::optional(report, "report")?,
            );
            info.write(seamlight_plan_info {
                struct_size: 0,
                source_width: plan.source_size().0 as u32,
                source_height: plan.source_size().1 as u32,
                has_seams: plan.has_seams().into(),
                is_retargeted: plan.mix().is_some().into(),
                protected_lost: plan.report().protected_lost,
                marked_left: plan.report().marked_left,
            });
            report.write(plan.mix().unwrap_or_default().into());
            Ok(())
        })
    }
}

/// Writes the plan and its report as versioned, checksummed bytes, which every later release reads on every platform,
/// and their number to `size`. With a NULL `buffer` it only writes `size`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seamlight_plan_save(
    context: *mut seamlight_context,
    plan: *const seamlight_plan,
    buffer: *mut c_void,
    capacity: usize,
    size: *mut usize,
) -> seamlight_status {
    // SAFETY: the header's contract.
    unsafe {
        guard(context, |context| {
            let plan = &handle(plan, "plan")?.0;
            fill_buffer(buffer.cast(), capacity, size, plan.saved_len(), |bytes| {
                context.run(|run| plan.save_into(bytes, &|done| run.report(done)))
            })
        })
    }
}

/// Reads saved bytes. Damaged ones give SEAMLIGHT_ERROR_BAD_DATA.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seamlight_plan_load(
    context: *mut seamlight_context,
    data: *const c_void,
    size: usize,
    plan: *mut *mut seamlight_plan,
) -> seamlight_status {
    // SAFETY: the header's contract.
    unsafe {
        guard(context, |context| {
            let plan = NewHandle::at(plan, "plan")?;
            plan.write(seamlight_plan(Plan::from_bytes(context, bytes(data.cast(), size, "data")?)?));
            Ok(())
        })
    }
}
