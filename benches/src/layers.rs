//! A photo as the layers that editors hold.

use seamlight::resample::{ResizeOptions, resize};
use seamlight::{Context, Format, Image};

/// An RGB8 photo under the alpha that `alpha` gives for a pixel's column, row and green.
pub fn with_alpha(src: &Image, alpha: impl Fn(usize, usize, u8) -> u8) -> Image {
    let pixels = src.as_bytes().as_chunks().0.iter().enumerate();
    let pixels = pixels.flat_map(|(at, &[r, g, b])| [r, g, b, alpha(at % src.width(), at / src.width(), g)]);
    Image::from_bytes(pixels.collect(), src.width(), src.height(), Format::RGBA8).unwrap()
}

/// An opaque oval with a soft rim, on a transparent ground.
pub fn cut_out(src: &Image) -> Image {
    with_alpha(src, |x, y, _| {
        let radius = (x as f32 / src.width() as f32 - 0.5).hypot(y as f32 / src.height() as f32 - 0.5);
        ((0.48 - radius) * 5000.0) as u8
    })
}

/// Softening fills the low bits, as a camera's noise would.
pub fn converted(src: &Image, format: Format) -> Image {
    let mut out = Image::new(src.width(), src.height(), format).unwrap();
    resize(&mut Context::new(), src.view(), out.view_mut(), &ResizeOptions::new().sharpness(-1.0)).unwrap();
    out
}
