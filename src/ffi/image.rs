//! Images
//!
//! A source and its destination may differ in channel order, sample type, alpha mode, transfer curve and
//! strides, and must not overlap in memory. Grey converts to RGB, and RGB to its luminance. Alpha that is added
//! is opaque. Alpha that is dropped leaves the colours as they are, on no background; where a resized pixel has no
//! coverage it is black. CMYK converts only to CMYK, and plain channels to as many plain channels.

use std::ffi::c_void;

use super::context::seamlight_context;
use super::curves::seamlight_curves;
use super::guard::guard;
use super::pointers::{Versioned, null, read_struct, variant};
use super::status::seamlight_status;
use crate::context::Context;
use crate::error::{Error, ErrorKind, Result, check_range};
use crate::pixels::{
    Alpha, Curves, Description, Encoding, Format, ImageView, ImageViewMut, Layout, Sample, Strides, Transfer,
};

/// The longest side of any image, in pixels.
pub const SEAMLIGHT_MAX_SIDE: u32 = 1048576;

/// Layouts name the channels in memory order: red, green, blue, alpha.
pub const SEAMLIGHT_LAYOUT_RGBA: u32 = 0;
/// Red, green, blue.
pub const SEAMLIGHT_LAYOUT_RGB: u32 = 1;
/// Blue, green, red, alpha.
pub const SEAMLIGHT_LAYOUT_BGRA: u32 = 2;
/// Blue, green, red.
pub const SEAMLIGHT_LAYOUT_BGR: u32 = 3;
/// Alpha, red, green, blue.
pub const SEAMLIGHT_LAYOUT_ARGB: u32 = 4;
/// Alpha, blue, green, red.
pub const SEAMLIGHT_LAYOUT_ABGR: u32 = 5;
/// Grey.
pub const SEAMLIGHT_LAYOUT_GRAY: u32 = 6;
/// Grey, alpha.
pub const SEAMLIGHT_LAYOUT_GRAY_ALPHA: u32 = 7;
/// Cyan, magenta, yellow, black: as ink amounts (use SEAMLIGHT_TRANSFER_LINEAR) or inverted.
pub const SEAMLIGHT_LAYOUT_CMYK: u32 = 8;
/// Cyan, magenta, yellow, black, alpha.
pub const SEAMLIGHT_LAYOUT_CMYKA: u32 = 9;
/// Add a number from 1 to SEAMLIGHT_MAX_CHANNELS for that many plain channels. They are of no colour model, none
/// is alpha, and all follow the transfer. Content-aware operations look at the first three, or the first of two.
pub const SEAMLIGHT_LAYOUT_PLAIN: u32 = 256;
/// The most plain channels.
pub const SEAMLIGHT_MAX_CHANNELS: u32 = 16;

/// uint8_t, 0 to 255.
pub const SEAMLIGHT_SAMPLE_U8: u32 = 0;
/// uint16_t in the machine's byte order, 0 to 65535.
pub const SEAMLIGHT_SAMPLE_U16: u32 = 1;
/// uint16_t, 0 to 32768, as in Photoshop.
pub const SEAMLIGHT_SAMPLE_U15: u32 = 2;
/// float, nominally 0 to 1; colours may pass both ends.
pub const SEAMLIGHT_SAMPLE_F32: u32 = 3;
/// An IEEE 754 half float, with the meaning of float. Results are held to its finite range.
pub const SEAMLIGHT_SAMPLE_F16: u32 = 4;

/// Colours are independent of alpha.
pub const SEAMLIGHT_ALPHA_STRAIGHT: u32 = 0;
/// The stored colour values were multiplied by alpha, as in Cairo and Qt.
pub const SEAMLIGHT_ALPHA_PREMULTIPLIED: u32 = 1;
/// The alpha channel is padding: it is resized along, and has no effect on colour.
pub const SEAMLIGHT_ALPHA_IGNORED: u32 = 2;

/// The sRGB curve.
pub const SEAMLIGHT_TRANSFER_SRGB: u32 = 0;
/// No curve; also the way to average the stored values as they are.
pub const SEAMLIGHT_TRANSFER_LINEAR: u32 = 1;
/// A power of 2.2.
pub const SEAMLIGHT_TRANSFER_GAMMA_22: u32 = 2;
/// A power of 1.8.
pub const SEAMLIGHT_TRANSFER_GAMMA_18: u32 = 3;
/// Curves from tables; see "Curves" above.
pub const SEAMLIGHT_TRANSFER_CUSTOM: u32 = 4;

/// Describes pixels that the caller owns. The defaults are packed 8-bit sRGB with straight alpha.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct seamlight_image {
    /// sizeof(seamlight_image).
    pub struct_size: usize,
    /// 1 to SEAMLIGHT_MAX_SIDE.
    pub width: u32,
    /// 1 to SEAMLIGHT_MAX_SIDE.
    pub height: u32,
    /// The first channel of the top-left pixel, also when strides are negative. A source is only read.
    pub data: *mut c_void,
    /// A SEAMLIGHT_LAYOUT_ constant.
    pub layout: u32,
    /// A SEAMLIGHT_SAMPLE_ constant.
    pub sample: u32,
    /// A SEAMLIGHT_ALPHA_ constant.
    pub alpha: u32,
    /// A SEAMLIGHT_TRANSFER_ constant.
    pub transfer: u32,
    /// Bytes from a pixel to the one below it; 0 for packed, negative for bottom-up rows.
    pub row_stride: isize,
    /// Bytes from a pixel to the one on its right; 0 for packed.
    pub pixel_stride: isize,
    /// Bytes from a channel to the next; 0 for packed, or the size of a plane for planar images.
    pub channel_stride: isize,
    /// NULL, or this image's own curves, for SEAMLIGHT_TRANSFER_CUSTOM.
    pub curves: *const seamlight_curves,
}

// SAFETY: integers and raw pointers, without padding.
unsafe impl Versioned for seamlight_image {}

/// Copies `src` to a `dst` of the same size, converting whatever differs between their descriptions.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seamlight_convert(
    context: *mut seamlight_context,
    src: *const seamlight_image,
    dst: *const seamlight_image,
) -> seamlight_status {
    // SAFETY: the header's contract.
    unsafe {
        guard(context, |context| {
            let (src, dst) = views(src, dst)?;
            crate::convert(context, src, dst)
        })
    }
}

const LAYOUTS: &[Layout] = {
    use Layout::*;
    &[Rgba, Rgb, Bgra, Bgr, Argb, Abgr, Gray, GrayAlpha, Cmyk, Cmyka]
};
const SAMPLES: &[Sample] = &[Sample::U8, Sample::U16, Sample::U15, Sample::F32, Sample::F16];
const ALPHAS: &[Alpha] = &[Alpha::Straight, Alpha::Premultiplied, Alpha::Ignored];
const TRANSFERS: &[Transfer] =
    &[Transfer::Srgb, Transfer::Linear, Transfer::Gamma22, Transfer::Gamma18, Transfer::Custom];

impl seamlight_image {
    /// Describes packed pixels to C, in no more than the 1.0 struct: callers built against that copy it.
    pub(super) fn describing(view: ImageViewMut) -> Self {
        let (width, height, format) = (view.width(), view.height(), view.format());
        Self {
            struct_size: std::mem::offset_of!(Self, curves),
            width: width as u32,
            height: height as u32,
            data: view.into_origin().cast(),
            layout: format.layout as u32,
            sample: format.sample as u32,
            alpha: format.alpha as u32,
            transfer: format.transfer as u32,
            row_stride: 0,
            pixel_stride: 0,
            channel_stride: 0,
            curves: std::ptr::null(),
        }
    }

    pub(super) fn format(&self) -> Result<Format> {
        Ok(Format {
            layout: match self.layout.checked_sub(SEAMLIGHT_LAYOUT_PLAIN) {
                Some(channels) => Layout::plain(channels as usize)
                    .map_err(|error| error.about(format!("layout is {}", self.layout)))?,
                None => variant("layout", self.layout, LAYOUTS)?,
            },
            sample: variant("sample", self.sample, SAMPLES)?,
            alpha: variant("alpha", self.alpha, ALPHAS)?,
            transfer: variant("transfer", self.transfer, TRANSFERS)?,
        })
    }

    unsafe fn view<'a>(&self) -> Result<ImageView<'a>> {
        let strides =
            Strides { row: self.row_stride, pixel: self.pixel_stride, channel: self.channel_stride };
        let (width, height) = (self.width as usize, self.height as usize);
        // An empty image often comes with no pixels, and then its size is the cause.
        crate::pixels::check_size(width, height)?;
        if self.data.is_null() {
            return Err(null("data"));
        }
        // SAFETY: the caller vouches for the description.
        unsafe {
            let view = ImageView::from_raw(self.data.cast(), width, height, self.format()?, strides)?;
            Ok(view.following(self.own_curves()?))
        }
    }

    unsafe fn own_curves<'a>(&self) -> Result<Option<&'a Curves>> {
        if self.curves.is_null() || self.transfer == SEAMLIGHT_TRANSFER_CUSTOM {
            // SAFETY: the caller vouches for the handle.
            return Ok(unsafe { self.curves.as_ref() }.map(|curves| &curves.0));
        }
        Err(Error::invalid(format!(
            "transfer is {}, but curves are given; expected SEAMLIGHT_TRANSFER_CUSTOM",
            self.transfer
        )))
    }
}

/// An image to read. `name` is the argument's, for messages.
pub(super) unsafe fn source<'a>(image: *const seamlight_image, name: &str) -> Result<ImageView<'a>> {
    // SAFETY: the caller vouches for the description.
    unsafe { read_struct(image, name)?.view().map_err(|error| error.about(name)) }
}

/// An image whose pixels are not looked at.
pub(super) unsafe fn description(
    context: &Context,
    image: *const seamlight_image,
    name: &str,
) -> Result<Description> {
    // SAFETY: the caller vouches for the description.
    let image = unsafe { read_struct(image, name)? };
    let describe = || {
        let plain = Description::new(image.width as usize, image.height as usize, image.format()?)?;
        // SAFETY: as above.
        let encoding = Encoding { format: plain.format(), curves: unsafe { image.own_curves()? } };
        Ok(context.curves_at(encoding, image.data.addr()).into_iter().fold(plain, Description::with_curves))
    };
    describe().map_err(|error: Error| error.about(name))
}

/// An image to read, or `None` for NULL.
pub(super) unsafe fn optional_source<'a>(
    image: *const seamlight_image,
    name: &str,
) -> Result<Option<ImageView<'a>>> {
    // SAFETY: the caller vouches for the description.
    (!image.is_null()).then(|| unsafe { source(image, name) }).transpose()
}

/// An array of pointers to images. Pointers, unlike the structs themselves, have a size that never changes.
pub(super) unsafe fn sources<'a>(
    frames: *const *const seamlight_image,
    count: u32,
) -> Result<Vec<ImageView<'a>>> {
    check_range("frame_count", count, 1, 1 << 16)?;
    if frames.is_null() {
        return Err(null("frames"));
    }
    let mut views = Vec::new();
    views
        .try_reserve_exact(count as usize)
        .map_err(|_| Error::new(ErrorKind::OutOfMemory, "out of memory"))?;
    for index in 0..count as usize {
        // SAFETY: the caller vouches for the array and its descriptions.
        views.push(unsafe { source(frames.add(index).read_unaligned(), &format!("frames[{index}]"))? });
    }
    Ok(views)
}

/// An image to write, which must overlap none of the call's `other` images.
pub(super) unsafe fn destination<'a>(
    image: *const seamlight_image,
    name: &str,
    others: &[ImageView],
) -> Result<ImageViewMut<'a>> {
    // SAFETY: the caller vouches for the description.
    let view = unsafe { source(image, name)? };
    if others.iter().any(|other| view.may_overlap(other)) {
        return Err(Error::invalid(format!(
            "{name} overlaps another image of this call; it needs memory of its own"
        )));
    }
    // SAFETY: a destination is writable, and nothing else in this call refers to it.
    Ok(unsafe { ImageViewMut::from_view(view) })
}

/// The usual pair of arguments.
pub(super) unsafe fn views<'a>(
    src: *const seamlight_image,
    dst: *const seamlight_image,
) -> Result<(ImageView<'a>, ImageViewMut<'a>)> {
    // SAFETY: the caller vouches for both descriptions.
    unsafe {
        let src = source(src, "src")?;
        Ok((src, destination(dst, "dst", &[src])?))
    }
}
