//! Curves
//!
//! An image whose transfer is SEAMLIGHT_TRANSFER_CUSTOM follows the first of these that it has:
//! 1. the curves in its description;
//! 2. those of the picture that its pixels lie in, if this context read or made that picture, or another like it;
//! 3. those of seamlight_set_curves(), unless a picture with curves was read or made since;
//! 4. those that the call's other image has by 1 or 2;
//! 5. those of the last picture with curves that this context read or made.

use super::context::seamlight_context;
use super::guard::guard;
use super::pointers::{NewHandle, bytes, free_handle};
use super::status::seamlight_status;
use crate::error::{Result, check_range};
use crate::pixels::Curves;
use crate::run::zeroed_vec;

/// Opaque. It never changes, so threads may share it, and it outlives the context that made it.
pub struct seamlight_curves(pub(super) Curves);

/// Copies curves, for the descriptions of images to refer to.
/// `tables` holds `channels` tables, one after another: 1 for all colours, or one for each in the order
/// R, G, B or C, M, Y, K. A table gives the linear light of `points` (2 to 65536) evenly spaced stored
/// values from 0 to 1, and never falls.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seamlight_curves_new(
    context: *mut seamlight_context,
    tables: *const f32,
    points: u32,
    channels: u32,
    curves: *mut *mut seamlight_curves,
) -> seamlight_status {
    // SAFETY: the header's contract.
    unsafe {
        guard(context, |_| {
            NewHandle::at(curves, "curves")?.write(seamlight_curves(read_curves(tables, points, channels)?));
            Ok(())
        })
    }
}

/// Frees curves. NULL is fine.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seamlight_curves_free(curves: *mut seamlight_curves) {
    // SAFETY: the header's contract.
    unsafe { free_handle(curves) }
}

/// Copies curves for the images that have none of their own; NULL clears them. The arguments are those of
/// seamlight_curves_new().
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seamlight_set_curves(
    context: *mut seamlight_context,
    tables: *const f32,
    points: u32,
    channels: u32,
) -> seamlight_status {
    // SAFETY: the header's contract.
    unsafe {
        guard(context, |context| {
            context
                .set_curves((!tables.is_null()).then(|| read_curves(tables, points, channels)).transpose()?);
            Ok(())
        })
    }
}

unsafe fn read_curves(tables: *const f32, points: u32, channels: u32) -> Result<Curves> {
    let (points, channels) = (points as usize, channels as usize);
    check_range("points", points, 2, Curves::MAX_POINTS)?;
    check_range("channels", channels, 1, 4)?;
    let mut values: Vec<f32> = zeroed_vec(points * channels)?;
    // SAFETY: the caller vouches for the tables.
    let given = unsafe { bytes(tables.cast(), size_of_val(&values[..]), "tables")? };
    bytemuck::cast_slice_mut(&mut values).copy_from_slice(given);
    Curves::new(channels, values)
}
