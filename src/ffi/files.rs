//! Files
//!
//! PNG, JPEG, BMP, TIFF, WebP, GIF and, for reading, JPEG XL, told by their content. A picture owns the upright
//! frames of a file and the metadata that a result should keep. Paths are UTF-8 on Windows. In a build without
//! codecs, the calls that make a picture return SEAMLIGHT_ERROR_UNSUPPORTED.
//!
//! Codecs that cannot report progress work on one helper thread while the calling thread waits and reports,
//! whatever the thread count. The calling thread needs 64 KiB of stack.

use std::ffi::{c_char, c_void};

use super::codecs::{self, Held};
use super::context::seamlight_context;
use super::curves::seamlight_curves;
use super::guard::guard;
use super::image::{seamlight_image, source};
use super::pointers::{NewHandle, Taker, Versioned, bytes, free_handle, handle, null, path, read_options};
use super::resample::{self, seamlight_resize_options};
use super::status::seamlight_status;

/// When writing to a path, the format of its extension; else the picture's own, or PNG.
pub const SEAMLIGHT_FORMAT_AUTO: u32 = 0;
/// PNG, animated if the picture has several frames.
pub const SEAMLIGHT_FORMAT_PNG: u32 = 1;
/// JPEG.
pub const SEAMLIGHT_FORMAT_JPEG: u32 = 2;
/// Windows bitmap.
pub const SEAMLIGHT_FORMAT_BMP: u32 = 3;
/// TIFF.
pub const SEAMLIGHT_FORMAT_TIFF: u32 = 4;
/// WebP, without loss unless the option `lossy` is set.
pub const SEAMLIGHT_FORMAT_WEBP: u32 = 5;
/// GIF.
pub const SEAMLIGHT_FORMAT_GIF: u32 = 6;

/// As SEAMLIGHT_GEOMETRY_SCALED if the picture has the shape of its file, and else without the marked regions.
pub const SEAMLIGHT_GEOMETRY_AUTO: u32 = 0;
/// The whole source was scaled, so that everything is where it was, as a share of each side.
pub const SEAMLIGHT_GEOMETRY_SCALED: u32 = 1;
/// Pixels were cropped, moved, added or removed. Marked regions, panorama data and the camera's maker note no
/// longer fit, and are left out.
pub const SEAMLIGHT_GEOMETRY_REARRANGED: u32 = 2;

/// Opaque. It outlives the context that made it, and serves one thread at a time.
pub struct seamlight_picture(Held);

/// The settings of reading.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct seamlight_read_options {
    /// sizeof(seamlight_read_options).
    pub struct_size: usize,
    /// A file that claims more pixels, counting all frames, is refused from its header; 0 for 1,000,000,000.
    pub max_pixels: u64,
    /// Keeps the file's own channels and numbers, so that a result can be written with them. CMYK then comes
    /// as ink amounts, and a TIFF with extra channels as SEAMLIGHT_LAYOUT_PLAIN. Signed samples of 8 or 16
    /// bits are offset by half their range; 32-bit integers become floats, from 0 or -1 to 1.
    pub native: u32,
    /// Must be 0.
    pub reserved: u32,
}

// SAFETY: numbers without padding.
unsafe impl Versioned for seamlight_read_options {}

/// The settings of writing.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct seamlight_write_options {
    /// sizeof(seamlight_write_options).
    pub struct_size: usize,
    /// A SEAMLIGHT_FORMAT_ constant.
    pub format: u32,
    /// The quality of JPEG and of lossy WebP, 1 to 100; 0 for 92.
    pub quality: u32,
    /// Leaves out all metadata. Colours are converted to sRGB, so that they keep their look.
    pub strip: u32,
    /// The sRGB colour behind transparent pixels in formats without alpha, as 0xFFRRGGBB; 0 for white.
    pub background: u32,
    /// Compresses WebP with loss. seamlight_picture_is_lossy() tells whether the source was.
    pub lossy: u32,
    /// A SEAMLIGHT_GEOMETRY_ constant: how the pixels came from the source's, which decides what metadata is
    /// still true.
    pub geometry: u32,
}

// SAFETY: numbers without padding.
unsafe impl Versioned for seamlight_write_options {}

/// Reads a file. If its profile has curves of its own, this context follows them for its frames.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seamlight_picture_read(
    context: *mut seamlight_context,
    file: *const c_char,
    options: *const seamlight_read_options,
    picture: *mut *mut seamlight_picture,
) -> seamlight_status {
    // SAFETY: the header's contract.
    unsafe {
        guard(context, |context| {
            let picture = NewHandle::at(picture, "picture")?;
            picture.write(seamlight_picture(codecs::read(
                context,
                path(file, "file")?,
                read_options(options, "options")?,
            )?));
            Ok(())
        })
    }
}

/// Reads a file at the largest size that fits in `width` by `height`, keeps its proportions and does not enlarge
/// it. A side of 0 has no bound. The pixels are those of seamlight_picture_read() and then seamlight_resize(); with
/// a source rectangle, it is that which is fitted.
///
/// An upright JPEG, TIFF or still PNG without interlacing is reduced while it is decoded, on two threads if the
/// context allows, and its pixels are never whole in memory. That needs options that seamlight_resizer_stream()
/// takes. Values that a TIFF declares as no data stay out of the sums.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seamlight_picture_read_reduced(
    context: *mut seamlight_context,
    file: *const c_char,
    width: u32,
    height: u32,
    options: *const seamlight_read_options,
    resize_options: *const seamlight_resize_options,
    picture: *mut *mut seamlight_picture,
) -> seamlight_status {
    // SAFETY: the header's contract.
    unsafe {
        guard(context, |context| {
            let (picture, file) = (NewHandle::at(picture, "picture")?, path(file, "file")?);
            let (options, resizing) =
                (read_options(options, "options")?, resample::resize_options(resize_options)?);
            picture.write(seamlight_picture(codecs::read_reduced(
                context,
                file,
                [width, height],
                options,
                &resizing,
            )?));
            Ok(())
        })
    }
}

/// As seamlight_picture_read(), from memory.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seamlight_picture_decode(
    context: *mut seamlight_context,
    data: *const c_void,
    size: usize,
    options: *const seamlight_read_options,
    picture: *mut *mut seamlight_picture,
) -> seamlight_status {
    // SAFETY: the header's contract.
    unsafe {
        guard(context, |context| {
            let (picture, data) = (NewHandle::at(picture, "picture")?, bytes(data.cast(), size, "data")?);
            picture.write(seamlight_picture(codecs::decode(
                context,
                data,
                read_options(options, "options")?,
            )?));
            Ok(())
        })
    }
}

/// Makes a still from a copy of `image`'s pixels, in the nearest format that files have.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seamlight_picture_from_image(
    context: *mut seamlight_context,
    image: *const seamlight_image,
    picture: *mut *mut seamlight_picture,
) -> seamlight_status {
    // SAFETY: the header's contract.
    unsafe {
        guard(context, |context| {
            NewHandle::at(picture, "picture")?
                .write(seamlight_picture(codecs::from_image(context, source(image, "image")?)?));
            Ok(())
        })
    }
}

/// Makes a blank picture of another size with `model`'s pixel format, frame count and metadata, to hold a
/// result. If the model's profile has curves of its own, this context follows them for both.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seamlight_picture_new_like(
    context: *mut seamlight_context,
    model: *const seamlight_picture,
    width: u32,
    height: u32,
    picture: *mut *mut seamlight_picture,
) -> seamlight_status {
    // SAFETY: the header's contract.
    unsafe {
        guard(context, |context| {
            let picture = NewHandle::at(picture, "picture")?;
            picture.write(seamlight_picture(handle(model, "model")?.0.blank_like(
                context,
                width as usize,
                height as usize,
            )?));
            Ok(())
        })
    }
}

/// Frees a picture and its frames. NULL is fine.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seamlight_picture_free(picture: *mut seamlight_picture) {
    // SAFETY: the header's contract.
    unsafe { free_handle(picture) }
}

/// 1 for a still, more for an animation, and 0 for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seamlight_picture_frame_count(picture: *const seamlight_picture) -> u32 {
    // SAFETY: the header's contract.
    unsafe { picture.as_ref() }.map_or(0, |picture| picture.0.frames().len() as u32)
}

/// A frame, to use as a source or a destination while the picture lives; NULL if there is no such frame.
/// It is packed grey or RGB, with or without straight alpha, unless it was read as `native`. Its struct_size
/// ends before `curves`; seamlight_picture_curves() gives those.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seamlight_picture_frame(
    picture: *const seamlight_picture,
    index: u32,
) -> *const seamlight_image {
    // SAFETY: the header's contract.
    unsafe { picture.as_ref() }
        .and_then(|picture| picture.0.frames().get(index as usize))
        .map_or(std::ptr::null(), |frame| frame)
}

/// How long a frame of an animation shows, in milliseconds; otherwise 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seamlight_picture_delay(picture: *const seamlight_picture, index: u32) -> f64 {
    // SAFETY: the header's contract.
    unsafe { picture.as_ref() }
        .and_then(|picture| picture.0.delays().get(index as usize).copied())
        .unwrap_or(0.0)
}

/// What the picture's reading, or else its last writing, had to leave out or convert: one line for each, or "".
/// Never NULL. The text is valid until the picture is written or freed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seamlight_picture_warnings(picture: *const seamlight_picture) -> *const c_char {
    // SAFETY: the header's contract.
    unsafe { picture.as_ref() }.map_or(c"", |picture| picture.0.warnings()).as_ptr()
}

/// The losses among that, in the same form: image data such as "2 further pages", and whatever reading passed over
/// or found damaged. Unless it is "", a result is no replacement for the file.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seamlight_picture_losses(picture: *const seamlight_picture) -> *const c_char {
    // SAFETY: the header's contract.
    unsafe { picture.as_ref() }.map_or(c"", |picture| picture.0.losses()).as_ptr()
}

/// 1 if the picture's file was compressed with loss, and else 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seamlight_picture_is_lossy(picture: *const seamlight_picture) -> u32 {
    // SAFETY: the header's contract.
    unsafe { picture.as_ref() }.is_some_and(|picture| picture.0.is_lossy()).into()
}

/// The curves of frames whose transfer is SEAMLIGHT_TRANSFER_CUSTOM, and else NULL. With them in a frame's
/// description, any context can work on it. They belong to the picture.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seamlight_picture_curves(
    picture: *const seamlight_picture,
) -> *const seamlight_curves {
    // SAFETY: the header's contract.
    unsafe { picture.as_ref() }
        .and_then(|picture| picture.0.curves())
        .map_or(std::ptr::null(), |curves| curves)
}

/// A face that the file's XMP marks, as four numbers: its left, top, width and height in the frames' pixels.
/// NULL if there is no such face. The numbers belong to the picture.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seamlight_picture_face(picture: *const seamlight_picture, index: u32) -> *const u32 {
    // SAFETY: the header's contract.
    unsafe { picture.as_ref() }
        .and_then(|picture| picture.0.faces().get(index as usize))
        .map_or(std::ptr::null(), |face| face.as_ptr())
}

/// Writes a file, which appears whole or not at all. A read-only file is refused.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seamlight_picture_write(
    context: *mut seamlight_context,
    picture: *mut seamlight_picture,
    file: *const c_char,
    options: *const seamlight_write_options,
) -> seamlight_status {
    // SAFETY: the header's contract.
    unsafe {
        guard(context, |context| {
            picture.as_mut().ok_or_else(|| null("picture"))?.0.write(
                context,
                path(file, "file")?,
                read_options(options, "options")?,
            )
        })
    }
}

/// Makes a file in memory, and hands all of it to one call of `take`, which returns 0 for success.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seamlight_picture_encode(
    context: *mut seamlight_context,
    picture: *mut seamlight_picture,
    options: *const seamlight_write_options,
    take: Option<unsafe extern "C" fn(user: *mut c_void, data: *const c_void, size: usize) -> i32>,
    user: *mut c_void,
) -> seamlight_status {
    // SAFETY: the header's contract, which covers calling `take` with `user`.
    unsafe {
        guard(context, |context| {
            let (taker, picture) =
                (Taker::new(take, user)?, picture.as_mut().ok_or_else(|| null("picture"))?);
            taker.give(&picture.0.encode(context, read_options(options, "options")?)?)
        })
    }
}
