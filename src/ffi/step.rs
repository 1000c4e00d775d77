//! The single seam step
//!
//! One seam of least gradient energy, on stored values, as the Moscow State University assignment defines it.

use super::context::seamlight_context;
use super::guard::guard;
use super::image::{seamlight_image, views};
use super::pointers::variant;
use super::status::seamlight_status;
use crate::carve::{StepMode, step};

/// One column fewer.
pub const SEAMLIGHT_STEP_HORIZONTAL_SHRINK: u32 = 0;
/// One row fewer.
pub const SEAMLIGHT_STEP_VERTICAL_SHRINK: u32 = 1;
/// One column more.
pub const SEAMLIGHT_STEP_HORIZONTAL_EXPAND: u32 = 2;
/// One row more.
pub const SEAMLIGHT_STEP_VERTICAL_EXPAND: u32 = 3;

/// Removes or doubles one seam under the context's mask. `mode` is a SEAMLIGHT_STEP_ constant, and `dst` has
/// the size that it leads to. Either output may be NULL; both are packed, row after row.
/// `mask_out`, of `dst`'s size, gets the mask in -1, 0 and 1; an inserted seam and its original are protected.
/// `seam_out`, of `src`'s size, gets 1 on the seam and 0 elsewhere.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seamlight_step(
    context: *mut seamlight_context,
    src: *const seamlight_image,
    dst: *const seamlight_image,
    mode: u32,
    mask_out: *mut i8,
    seam_out: *mut u8,
) -> seamlight_status {
    // SAFETY: the header's contract.
    unsafe {
        guard(context, |context| {
            let (src, dst) = views(src, dst)?;
            let output = step(context, src, dst, variant("mode", mode, StepMode::ALL)?)?;
            if !mask_out.is_null() {
                mask_out.copy_from_nonoverlapping(output.mask.values().as_ptr(), output.mask.values().len());
            }
            if !seam_out.is_null() {
                seam_out.copy_from_nonoverlapping(output.seam.as_ptr(), output.seam.len());
            }
            Ok(())
        })
    }
}
