//! Pixel art
//!
//! The scalers work on the stored values of grey and RGB images. Transparency is kept, and hidden colour has
//! no effect.

use std::ffi::c_void;

use super::context::seamlight_context;
use super::guard::guard;
use super::image::{seamlight_image, source, views};
use super::pointers::{Taker, variant};
use super::status::seamlight_status;
use crate::pixel_art::{self, Scaler};

/// Scale2x, which is the same as EPX. It adds no colours.
pub const SEAMLIGHT_SCALER_SCALE2X: u32 = 0;
/// Scale3x.
pub const SEAMLIGHT_SCALER_SCALE3X: u32 = 1;
/// Scale2x twice.
pub const SEAMLIGHT_SCALER_SCALE4X: u32 = 2;
/// Eagle, at twice the size.
pub const SEAMLIGHT_SCALER_EAGLE: u32 = 3;
/// 2xSaI.
pub const SEAMLIGHT_SCALER_2XSAI: u32 = 4;
/// hq2x, which blends along edges.
pub const SEAMLIGHT_SCALER_HQ2X: u32 = 5;
/// hq3x.
pub const SEAMLIGHT_SCALER_HQ3X: u32 = 6;
/// hq4x.
pub const SEAMLIGHT_SCALER_HQ4X: u32 = 7;
/// Kopf and Lischinski's smooth outlines, at any size. It refuses photos and more than 65,536 pixels.
pub const SEAMLIGHT_SCALER_DEPIXELIZE: u32 = 8;

/// How many times as long a scaler makes each side; 0 if any size will do, or there is no such scaler.
#[unsafe(no_mangle)]
pub extern "C" fn seamlight_scaler_factor(scaler: u32) -> u32 {
    Scaler::ALL.get(scaler as usize).and_then(|scaler| scaler.factor()).unwrap_or(0) as u32
}

/// Enlarges `src` with a SEAMLIGHT_SCALER_ into `dst`, whose size is the source's times the factor.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seamlight_pixel_art(
    context: *mut seamlight_context,
    src: *const seamlight_image,
    dst: *const seamlight_image,
    scaler: u32,
) -> seamlight_status {
    // SAFETY: the header's contract.
    unsafe {
        guard(context, |context| {
            let (src, dst) = views(src, dst)?;
            pixel_art::scale(context, src, dst, variant("scaler", scaler, Scaler::ALL)?)
        })
    }
}

/// Depixelizes `src` into an SVG document of flat colours that shows at `width` by `height`, and hands all of
/// it to one call of `take`, which returns 0 for success.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seamlight_depixelize_to_svg(
    context: *mut seamlight_context,
    src: *const seamlight_image,
    width: u32,
    height: u32,
    take: Option<unsafe extern "C" fn(user: *mut c_void, data: *const c_void, size: usize) -> i32>,
    user: *mut c_void,
) -> seamlight_status {
    // SAFETY: the header's contract.
    unsafe {
        guard(context, |context| {
            let taker = Taker::new(take, user)?;
            taker.give(
                pixel_art::depixelize_to_svg(context, source(src, "src")?, width as usize, height as usize)?
                    .as_bytes(),
            )
        })
    }
}
