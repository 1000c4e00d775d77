//! Multi-size images
//!
//! A seam order is computed once. Any length of one side, smaller or larger, is then a single pass over that
//! image or any other of its size. It never changes, so threads may share it.

use std::ffi::c_void;

use super::carve::{carve_options, seamlight_carve_options};
use super::context::seamlight_context;
use super::guard::guard;
use super::image::{seamlight_image, sources, views};
use super::pointers::{
    NewHandle, Output, Versioned, array_mut, bytes, fill_buffer, free_handle, handle, variant,
};
use super::status::seamlight_status;
use crate::carve::{Axis, SeamOrder};
use crate::error::Error;

/// The width changes: seams run from top to bottom.
pub const SEAMLIGHT_AXIS_WIDTH: u32 = 0;
/// The height changes.
pub const SEAMLIGHT_AXIS_HEIGHT: u32 = 1;

/// Opaque. It outlives the context that made it.
pub struct seamlight_seam_order(SeamOrder);

/// What a seam order applies to.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct seamlight_seam_order_info {
    /// sizeof(seamlight_seam_order_info), set by the caller.
    pub struct_size: usize,
    /// The width of the images that it applies to.
    pub width: u32,
    /// Their height.
    pub height: u32,
    /// A SEAMLIGHT_AXIS_ constant.
    pub axis: u32,
    /// That side can shrink or grow by up to this many pixels.
    pub seam_count: u32,
}

// SAFETY: numbers without padding.
unsafe impl Versioned for seamlight_seam_order_info {}

/// Finds the first `seam_count` seams, fewer than the side is long, under the context's mask.
/// `frames` points to `frame_count` images of one size; with several, seams also avoid what moves.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seamlight_seam_order_new(
    context: *mut seamlight_context,
    frames: *const *const seamlight_image,
    frame_count: u32,
    axis: u32,
    seam_count: u32,
    options: *const seamlight_carve_options,
    order: *mut *mut seamlight_seam_order,
) -> seamlight_status {
    // SAFETY: the header's contract.
    unsafe {
        guard(context, |context| {
            let (order, frames) = (NewHandle::at(order, "order")?, sources(frames, frame_count)?);
            let (axis, (options, _)) =
                (variant("axis", axis, &[Axis::Width, Axis::Height])?, carve_options(options)?);
            order.write(seamlight_seam_order(SeamOrder::compute(
                context,
                &frames,
                axis,
                seam_count as usize,
                &options,
            )?));
            Ok(())
        })
    }
}

/// Frees a seam order. NULL is fine.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seamlight_seam_order_free(order: *mut seamlight_seam_order) {
    // SAFETY: the header's contract.
    unsafe { free_handle(order) }
}

/// Fills in `info`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seamlight_seam_order_get_info(
    context: *mut seamlight_context,
    order: *const seamlight_seam_order,
    info: *mut seamlight_seam_order_info,
) -> seamlight_status {
    // SAFETY: the header's contract.
    unsafe {
        guard(context, |_| {
            let order = &handle(order, "order")?.0;
            let (width, height) = order.source_size();
            Output::required(info, "info")?.write(seamlight_seam_order_info {
                struct_size: 0,
                width: width as u32,
                height: height as u32,
                axis: order.axis() as u32,
                seam_count: order.seam_count() as u32,
            });
            Ok(())
        })
    }
}

/// Copies where seam `index`, counted from 0, crosses each row of the source; or each column, if the height changes.
/// `positions` has room for `capacity` of them.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seamlight_seam_order_get_seam(
    context: *mut seamlight_context,
    order: *const seamlight_seam_order,
    index: u32,
    positions: *mut u32,
    capacity: usize,
) -> seamlight_status {
    // SAFETY: the header's contract.
    unsafe {
        guard(context, |_| {
            let order = &handle(order, "order")?.0;
            let seam = order.seam(index as usize).ok_or_else(|| {
                Error::invalid(format!("index is {index}, but the order has {} seams", order.seam_count()))
            })?;
            if capacity < seam.len() {
                return Err(Error::invalid(format!(
                    "capacity is {capacity}; expected at least {}",
                    seam.len()
                )));
            }
            array_mut(positions, seam.len(), "positions")?.copy_from_slice(seam);
            Ok(())
        })
    }
}

/// Sets `lost` to how many protected pixels are removed or doubled when the changing side is `length` long. They are
/// those of the context's mask if it has one, and else of the mask that the order was computed under. A loaded order does
/// not know that one, and needs the context's.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seamlight_seam_order_protected_lost(
    context: *mut seamlight_context,
    order: *const seamlight_seam_order,
    length: u32,
    lost: *mut u64,
) -> seamlight_status {
    // SAFETY: the header's contract.
    unsafe {
        guard(context, |context| {
            let lost = array_mut(lost.cast::<[u8; 8]>(), 1, "lost")?;
            lost[0] = handle(order, "order")?.0.protected_lost(context, length as usize)?.to_ne_bytes();
            Ok(())
        })
    }
}

/// Renders `src`, in any format, at `dst`'s size.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seamlight_seam_order_apply(
    context: *mut seamlight_context,
    order: *const seamlight_seam_order,
    src: *const seamlight_image,
    dst: *const seamlight_image,
) -> seamlight_status {
    // SAFETY: the header's contract.
    unsafe {
        guard(context, |context| {
            let (src, dst) = views(src, dst)?;
            handle(order, "order")?.0.apply(context, src, dst)
        })
    }
}

/// Copies `src` to a `dst` of the same size with the first `count` seams drawn on it: from red for the first
/// to yellow for the last, or in white on grey and plain channels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seamlight_seam_order_draw(
    context: *mut seamlight_context,
    order: *const seamlight_seam_order,
    src: *const seamlight_image,
    dst: *const seamlight_image,
    count: u32,
) -> seamlight_status {
    // SAFETY: the header's contract.
    unsafe {
        guard(context, |context| {
            let (src, dst) = views(src, dst)?;
            handle(order, "order")?.0.draw(context, src, dst, count as usize)
        })
    }
}

/// Writes the order as versioned, checksummed bytes, which every later release reads, and their number to
/// `size`. With a NULL `buffer` it only writes `size`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seamlight_seam_order_save(
    context: *mut seamlight_context,
    order: *const seamlight_seam_order,
    buffer: *mut c_void,
    capacity: usize,
    size: *mut usize,
) -> seamlight_status {
    // SAFETY: the header's contract.
    unsafe {
        guard(context, |context| {
            let order = &handle(order, "order")?.0;
            fill_buffer(buffer.cast(), capacity, size, order.saved_len(), |bytes| {
                context.run(|run| order.save_into(bytes, &|done| run.report(done)))
            })
        })
    }
}

/// Reads saved bytes. Damaged ones give SEAMLIGHT_ERROR_BAD_DATA.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seamlight_seam_order_load(
    context: *mut seamlight_context,
    data: *const c_void,
    size: usize,
    order: *mut *mut seamlight_seam_order,
) -> seamlight_status {
    // SAFETY: the header's contract.
    unsafe {
        guard(context, |context| {
            let order = NewHandle::at(order, "order")?;
            order.write(seamlight_seam_order(SeamOrder::from_bytes(
                context,
                bytes(data.cast(), size, "data")?,
            )?));
            Ok(())
        })
    }
}
