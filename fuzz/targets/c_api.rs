//! Image descriptions and options through the C API. Pixels lie in buffers of exactly their extent.

#![no_main]

use std::ptr::null_mut;

use libfuzzer_sys::arbitrary::{Result, Unstructured};
use seamlight::ffi::carve::*;
use seamlight::ffi::context::*;
use seamlight::ffi::curves::seamlight_set_curves;
use seamlight::ffi::image::seamlight_image;
use seamlight::ffi::pixel_art::*;
use seamlight::ffi::resample::*;
use seamlight::ffi::retarget::*;
use seamlight::ffi::status::SEAMLIGHT_ERROR_INTERNAL;
use seamlight::ffi::step::*;

fn image(
    input: &mut Unstructured,
    layout: u32,
    size: Option<(u32, u32)>,
) -> Result<(seamlight_image, Vec<u8>)> {
    let (width, height) = size.unwrap_or((input.int_in_range(0..=40)?, input.int_in_range(0..=24)?));
    let (sample, alpha, transfer) =
        (input.int_in_range(0..=5)?, input.int_in_range(0..=3)?, input.int_in_range(0..=5)?);
    let channels = *[4, 3, 4, 3, 4, 4, 1, 2, 4, 5].get(layout as usize).unwrap_or(&1);
    let bytes = [1, 2, 2, 4, 2, 1][sample as usize];
    let mut strides = [width.max(1) as isize * channels * bytes, channels * bytes, bytes];
    for stride in &mut strides {
        *stride = if input.ratio(1, 4)? { isize::from(input.arbitrary::<i16>()?) | 1 } else { *stride };
    }
    let reaches =
        [0, 1, 2].map(|at| strides[at] * ([height as isize, width as isize, channels][at] - 1).max(0));
    let (before, after): (isize, isize) =
        (reaches.iter().map(|reach| -reach.min(&0)).sum(), reaches.iter().map(|reach| reach.max(&0)).sum());
    let mut pixels = vec![0; (before + after + bytes) as usize];
    pixels
        .iter_mut()
        .zip(input.arbitrary::<[u8; 23]>()?.iter().cycle())
        .take(1 << 14)
        .for_each(|(to, from)| *to = *from);
    let (data, [row_stride, pixel_stride, channel_stride]) =
        (pixels[before as usize..].as_mut_ptr().cast(), strides);
    let struct_size = size_of::<seamlight_image>();
    Ok((
        seamlight_image {
            struct_size,
            width,
            height,
            data,
            layout,
            sample,
            alpha,
            transfer,
            row_stride,
            pixel_stride,
            channel_stride,
            curves: std::ptr::null(),
        },
        pixels,
    ))
}

/// An options struct of `words` 32-bit fields after its size. Most are zero or small, to get past the checks.
fn options(input: &mut Unstructured, words: usize) -> Result<[u32; 32]> {
    let mut fields = [0; 32];
    fields[0] = 8 + 4 * input.int_in_range(0..=words as u32)?;
    for field in &mut fields[2..2 + words] {
        *field = match input.int_in_range(0..=7)? {
            0 => input.arbitrary()?,
            1 => input.int_in_range(0..=17)?,
            2 => (f32::from(input.arbitrary::<i8>()?) / 16.0).to_bits(),
            3 => ((f64::from(input.arbitrary::<i8>()?) / 16.0).to_bits() >> 32) as u32,
            _ => 0,
        };
    }
    Ok(fields)
}

fn call(input: &mut Unstructured, context: *mut seamlight_context) -> Result<i32> {
    let (operation, layout, variant) =
        (input.int_in_range(0..=9)?, input.int_in_range(0..=10)?, input.int_in_range(0..=9)?);
    let (src, _source_pixels) = image(input, layout, None)?;
    let fixed = match (operation, seamlight_scaler_factor(variant)) {
        (6, factor @ 1..) => Some((src.width * factor, src.height * factor)),
        (7, _) => Some((src.width + 1, src.height)),
        _ => None,
    };
    let (dst, _result_pixels) = image(input, if operation == 8 { 6 } else { layout }, fixed)?;
    let (map, _map_pixels) = image(input, 6, Some((src.width, src.height)))?;
    let marks: Vec<i8> = input
        .arbitrary::<[i8; 13]>()?
        .iter()
        .cycle()
        .map(|mark| mark / 100)
        .take((src.width * src.height) as usize)
        .collect();
    let fields = options(input, [4, 16, 20, 12, 12, 2, 0, 0, 0, 12][operation])?;
    let given = fields.as_ptr();
    // SAFETY: every pointer is valid for what its description says.
    unsafe {
        seamlight_set_threads(context, input.int_in_range(1..=2)?);
        seamlight_set_curves(context, [0.0, 0.0, 0.3, 1.0].as_ptr(), 4, 1);
        if input.arbitrary()? {
            seamlight_set_mask(context, marks.as_ptr(), src.width, src.height, 0);
        }
        Ok(match operation {
            0 => seamlight_downscale(context, &src, &dst, given.cast()),
            1 => seamlight_resize(context, &src, &dst, given.cast()),
            2 => seamlight_affine(context, &src, &dst, given.cast()),
            3 => seamlight_carve(context, &src, &dst, given.cast()),
            4 => seamlight_erase(context, &src, &dst, given.cast()),
            5 => seamlight_retarget(context, &src, &dst, given.cast()),
            6 => seamlight_pixel_art(context, &src, &dst, variant),
            7 => seamlight_step(context, &src, &dst, variant, null_mut(), null_mut()),
            8 => seamlight_importance_map(context, &src, &dst),
            _ => {
                let (struct_size, plain) = (
                    size_of::<seamlight_carve_options>(),
                    given.cast::<seamlight_carve_options>().read_unaligned(),
                );
                seamlight_carve(
                    context,
                    &src,
                    &dst,
                    &seamlight_carve_options { struct_size, bias: &map, rigidity_map: &map, ..plain },
                )
            }
        })
    }
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let context = seamlight_context_new();
    let status = call(&mut Unstructured::new(data), context);
    // SAFETY: the context is live, and freed once.
    unsafe {
        assert_ne!(
            status,
            Ok(SEAMLIGHT_ERROR_INTERNAL),
            "{:?}",
            std::ffi::CStr::from_ptr(seamlight_last_error(context))
        );
        seamlight_context_free(context);
    }
});
