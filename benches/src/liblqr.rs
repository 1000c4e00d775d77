//! The carving peer, with its default settings.

use std::ffi::{c_int, c_void};

use seamlight::{Format, Image};

#[link(name = "lqr-1")]
unsafe extern "C" {
    fn lqr_carver_new(pixels: *const u8, width: c_int, height: c_int, channels: c_int) -> *mut c_void;
    fn lqr_carver_set_preserve_input_image(carver: *mut c_void);
    fn lqr_carver_init(carver: *mut c_void, step: c_int, rigidity: f32) -> c_int;
    fn lqr_carver_resize(carver: *mut c_void, width: c_int, height: c_int) -> c_int;
    fn lqr_carver_scan_by_row(carver: *mut c_void) -> c_int;
    fn lqr_carver_scan_line(carver: *mut c_void, index: *mut c_int, pixels: *mut *const u8) -> c_int;
    fn lqr_carver_destroy(carver: *mut c_void);
}

const LQR_OK: c_int = 1;

/// Carves an RGB8 image and reads the result out.
pub fn carve(src: &Image, width: usize, height: usize) -> Image {
    assert_eq!(src.format(), Format::RGB8);
    let mut dst = Image::new(width, height, Format::RGB8).unwrap();
    // SAFETY: the calls follow liblqr's manual; it leaves a preserved input alone, and a line is a row or a column.
    unsafe {
        let carver = lqr_carver_new(src.as_bytes().as_ptr(), src.width() as c_int, src.height() as c_int, 3);
        assert!(!carver.is_null());
        lqr_carver_set_preserve_input_image(carver);
        assert_eq!(lqr_carver_init(carver, 1, 0.0), LQR_OK);
        assert_eq!(lqr_carver_resize(carver, width as c_int, height as c_int), LQR_OK);
        let by_row = lqr_carver_scan_by_row(carver) != 0;
        let (mut index, mut line) = (0, std::ptr::null());
        while lqr_carver_scan_line(carver, &mut index, &mut line) != 0 {
            let (index, out) = (index as usize, dst.as_bytes_mut());
            if by_row {
                out[index * width * 3..][..width * 3]
                    .copy_from_slice(std::slice::from_raw_parts(line, width * 3));
            } else {
                for (y, pixel) in std::slice::from_raw_parts(line, height * 3).chunks(3).enumerate() {
                    out[(y * width + index) * 3..][..3].copy_from_slice(pixel);
                }
            }
        }
        lqr_carver_destroy(carver);
    }
    dst
}
