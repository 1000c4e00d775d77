//! stb_image_resize2, which `benches/run` compiles.

use std::ffi::{c_int, c_void};

use seamlight::{Format, Image};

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

const RGB: c_int = 3;
const RGBA: c_int = 4;
const UINT8_SRGB: c_int = 1;
const EDGE_CLAMP: c_int = 0;

/// Those of its filters that we have too. It has no Lanczos3.
#[derive(Clone, Copy)]
pub enum Filter {
    Box = 1,
    CatmullRom = 4,
}

/// Resizes an RGB8 or RGBA8 image in linear light.
pub fn resize(src: &Image, dst: &mut Image, filter: Filter) {
    assert!(src.format() == dst.format() && [Format::RGB8, Format::RGBA8].contains(&src.format()));
    let layout = if src.format().has_alpha() { RGBA } else { RGB };
    let [width, height, to_width, to_height] =
        [src.width(), src.height(), dst.width(), dst.height()].map(|side| side as c_int);
    let (from, to, filter) = (src.as_bytes().as_ptr(), dst.as_bytes_mut().as_mut_ptr(), filter as c_int);
    // SAFETY: both images are packed, in that layout, and of the sizes given.
    let result = unsafe {
        stbir_resize(
            from, width, height, 0, to, to_width, to_height, 0, layout, UINT8_SRGB, EDGE_CLAMP, filter,
        )
    };
    assert!(!result.is_null());
}
