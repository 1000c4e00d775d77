//! stb_image_resize2, which `benches/run` compiles.

use std::ffi::{c_int, c_void};

use seamlight::resample::Filter;
use seamlight::{Alpha, Image, Layout, Sample, Transfer};

#[link(name = "stb_resize")]
unsafe extern "C" {
    fn stbir_resize(
        src: *const u8,
        src_width: c_int,
        src_height: c_int,
        src_stride: c_int,
        dst: *mut u8,
        dst_width: c_int,
        dst_height: c_int,
        dst_stride: c_int,
        layout: c_int,
        sample: c_int,
        edge: c_int,
        filter: c_int,
    ) -> *mut c_void;
}

const EDGE_CLAMP: c_int = 0;

/// Resizes in linear light, with the same filter. It has no Lanczos3, and follows sRGB in 8 bits only.
pub fn resize(src: &Image, dst: &mut Image, filter: Filter) {
    let format = src.format();
    assert!(format == dst.format());
    let layout = match (format.layout, format.alpha) {
        (Layout::Gray, _) => 1,
        (Layout::Rgb, _) => 3,
        (Layout::Rgba, Alpha::Straight) => 4,
        (Layout::Bgra, Alpha::Premultiplied) => 12,
        other => panic!("no layout for {other:?}"),
    };
    let sample = match (format.sample, format.transfer) {
        (Sample::U8, Transfer::Linear) => 0,
        (Sample::U8, Transfer::Srgb) => 1,
        (Sample::U16, Transfer::Linear) => 3,
        (Sample::F32, Transfer::Linear) => 4,
        (Sample::F16, Transfer::Linear) => 5,
        other => panic!("no type for {other:?}"),
    };
    let filter = match filter {
        Filter::Area => 1,
        Filter::Bilinear => 2,
        Filter::Bicubic => 4,
        other => panic!("no filter for {other:?}"),
    };
    let [width, height, to_width, to_height] =
        [src.width(), src.height(), dst.width(), dst.height()].map(|side| side as c_int);
    let (from, to) = (src.as_bytes().as_ptr(), dst.as_bytes_mut().as_mut_ptr());
    // SAFETY: both images are packed, in that layout, and of the sizes given.
    let result = unsafe {
        stbir_resize(from, width, height, 0, to, to_width, to_height, 0, layout, sample, EDGE_CLAMP, filter)
    };
    assert!(!result.is_null());
}
