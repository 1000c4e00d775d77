//! The calls into libwebp. They run aside, as the library can work for long without a word.

use std::ffi::c_int;
use std::mem::MaybeUninit;

use libwebp_sys::*;

use super::{RIFF_HEADER, bitstream};
use crate::error::{Error, Result};
use crate::files::animation::Area;
use crate::files::aside::{Link, aside};
use crate::files::codecs::{Sink, encoding_failed};
use crate::files::{bad_data, out_of_memory};
use crate::pixels::{Format, Image};
use crate::run::Run;

/// The decoder is given so much more between two looks for a cancel.
const DECODING_STEP: usize = 1 << 16;
/// Up to so many pixels, the lossless encoder takes its time and the lossy one its memory.
const SMALL_IMAGE: usize = 1 << 20;

/// What libwebp allocates for each pixel, at most, in bytes.
const LOSSLESS_DECODING_BYTES: usize = 4;
const ALPHA_DECODING_BYTES: usize = 5;
const LOSSLESS_ENCODING_BYTES: usize = 36;
const LOSSY_ENCODING_BYTES: usize = 6;

pub(super) struct Features {
    pub width: usize,
    pub height: usize,
    pub has_alpha: bool,
    pub is_lossy: bool,
}

/// What a file, or a bitstream's chunks, start with.
pub(super) fn features(start: &[u8]) -> Result<Features> {
    let mut found = MaybeUninit::zeroed();
    // SAFETY: both pointers are valid, and the struct is only numbers.
    let (status, found) =
        unsafe { (WebPGetFeatures(start.as_ptr(), start.len(), found.as_mut_ptr()), found.assume_init()) };
    check(status)?;
    let (width, height) = (found.width as usize, found.height as usize);
    Ok(Features { width, height, has_alpha: found.has_alpha != 0, is_lossy: found.format == 1 })
}

fn check(status: VP8StatusCode) -> Result<()> {
    match status {
        VP8StatusCode::VP8_STATUS_OK => Ok(()),
        VP8StatusCode::VP8_STATUS_OUT_OF_MEMORY => Err(out_of_memory()),
        VP8StatusCode::VP8_STATUS_SUSPENDED | VP8StatusCode::VP8_STATUS_NOT_ENOUGH_DATA => {
            Err(bad_data("it ends before its last pixel"))
        }
        _ => Err(bad_data("its pixels cannot be decoded")),
    }
}

/// Decodes a bitstream of at most `largest` to 8-bit RGB or RGBA.
pub(super) fn decode(run: Run, stream: &[u8], largest: (usize, usize), format: Format) -> Result<Image> {
    let Features { width, height, has_alpha, is_lossy } = features(stream)?;
    if width > largest.0 || height > largest.1 {
        return Err(bad_data("a frame is larger than its image"));
    }
    let mut image = Image::temporary(run, width, height, format)?;
    let own_bytes =
        if is_lossy { usize::from(has_alpha) * ALPHA_DECODING_BYTES } else { LOSSLESS_DECODING_BYTES };
    let _counted = run.budget.reserve((width * height * own_bytes) as u64)?;
    let mode = if format.has_alpha() { WEBP_CSP_MODE::MODE_RGBA } else { WEBP_CSP_MODE::MODE_RGB };
    let (stride, pixels) = ((width * format.channels()) as c_int, image.as_bytes_mut());
    aside(run, &|| (), |link| {
        let (mut status, mut given) = (VP8StatusCode::VP8_STATUS_SUSPENDED, 0);
        // SAFETY: the decoder checks the size of `pixels`, and is deleted while that and `stream` live.
        unsafe {
            let decoder = WebPINewRGB(mode, pixels.as_mut_ptr(), pixels.len(), stride);
            if decoder.is_null() {
                return Err(out_of_memory());
            }
            while status == VP8StatusCode::VP8_STATUS_SUSPENDED
                && given < stream.len()
                && link.report(given as f32 / stream.len() as f32)
            {
                given = stream.len().min(given + DECODING_STEP);
                status = WebPIUpdate(decoder, stream.as_ptr(), given);
            }
            WebPIDelete(decoder);
        }
        check(status)
    })?;
    Ok(image)
}

/// Appends the chunks of an area of 8-bit RGB or RGBA, with loss if there is a `quality`.
pub(super) fn encode(
    run: Run,
    sink: &mut Sink,
    image: &Image,
    area: &Area,
    quality: Option<u8>,
) -> Result<()> {
    let (width, height, channels) = (area.columns.len(), area.rows.len(), image.format().channels());
    let (mut argb, mut least_alpha) = (run.buffer::<u32>(width * height)?, u8::MAX);
    for (to, from) in argb.chunks_exact_mut(width).zip(area.rows_in(image)) {
        for (to, from) in to.iter_mut().zip(from.chunks_exact(channels)) {
            let alpha = from.get(3).copied().unwrap_or(u8::MAX);
            (*to, least_alpha) =
                (u32::from_be_bytes([alpha, from[0], from[1], from[2]]), least_alpha.min(alpha));
        }
        run.report(0.0)?;
    }
    // Alpha is compressed without loss in either case.
    let uses_lossless = quality.is_none() || least_alpha < u8::MAX;
    let own_bytes =
        if uses_lossless { LOSSLESS_ENCODING_BYTES } else { 0 } + quality.map_or(0, |_| LOSSY_ENCODING_BYTES);
    let _counted = run.budget.reserve(argb.len() as u64 * own_bytes as u64)?;
    let mut config = WebPConfig::new().map_err(|()| encoding_failed("libwebp is of another version"))?;
    let is_small = argb.len() <= SMALL_IMAGE;
    if let Some(quality) = quality {
        (config.quality, config.low_memory) = (quality.into(), (!is_small).into());
    } else {
        // Without loss, the quality is the effort.
        (config.lossless, config.exact) = (1, 1);
        (config.method, config.quality) = if is_small { (3, 50.0) } else { (1, 20.0) };
    }
    let argb = &mut argb[..];
    let file = aside(run, &|| (), |link| encode_file(&config, argb, width, link))?;
    let stream =
        bitstream(&file.bytes()[RIFF_HEADER..]).ok_or_else(|| encoding_failed("libwebp gave no image"))?;
    sink.push_all(&[stream, &[0][..stream.len() % 2]])
}

/// A file in libwebp's memory.
struct Written(WebPMemoryWriter);

// SAFETY: it owns its memory, which any thread may free.
unsafe impl Send for Written {}

impl Written {
    fn bytes(&self) -> &[u8] {
        // SAFETY: one is handed out only after the encoder has succeeded, and so has written `size` bytes.
        unsafe { std::slice::from_raw_parts(self.0.mem, self.0.size) }
    }
}

impl Drop for Written {
    fn drop(&mut self) {
        // SAFETY: the writer is valid, and is not used again.
        unsafe { WebPMemoryWriterClear(&mut self.0) }
    }
}

fn encode_file(config: &WebPConfig, argb: &mut [u32], width: usize, link: &Link) -> Result<Written> {
    unsafe extern "C" fn report(percent: c_int, picture: *const WebPPicture) -> c_int {
        // SAFETY: `user_data` is the link, which outlives the encoding.
        unsafe { (*picture).user_data.cast::<Link>().as_ref() }
            .is_none_or(|link| link.report(percent as f32 / 100.0))
            .into()
    }
    let mut picture = WebPPicture::new().map_err(|()| encoding_failed("libwebp is of another version"))?;
    // SAFETY: an empty writer is all zeros.
    let mut written = Written(unsafe { std::mem::zeroed() });
    (picture.width, picture.height) = (width as c_int, (argb.len() / width) as c_int);
    (picture.use_argb, picture.argb, picture.argb_stride) = (1, argb.as_mut_ptr(), width as c_int);
    picture.writer = Some(WebPMemoryWrite);
    picture.custom_ptr = (&raw mut written.0).cast();
    picture.progress_hook = Some(report);
    picture.user_data = std::ptr::from_ref(link).cast_mut().cast();
    // SAFETY: all that the picture points to lives through both calls. The second frees only the library's own.
    let succeeded = unsafe {
        let succeeded = WebPEncode(config, &mut picture) != 0;
        WebPPictureFree(&mut picture);
        succeeded
    };
    if succeeded { Ok(written) } else { Err(failure(picture.error_code)) }
}

fn failure(code: WebPEncodingError) -> Error {
    use WebPEncodingError::*;
    match code {
        VP8_ENC_ERROR_OUT_OF_MEMORY | VP8_ENC_ERROR_BITSTREAM_OUT_OF_MEMORY | VP8_ENC_ERROR_BAD_WRITE => {
            out_of_memory()
        }
        VP8_ENC_ERROR_PARTITION0_OVERFLOW | VP8_ENC_ERROR_PARTITION_OVERFLOW => {
            encoding_failed("it has more detail than lossy WebP holds at this quality")
        }
        _ => encoding_failed(format!("libwebp gave error {}", code as u32)),
    }
}
