//! The picture that padding and `affine` draw on. A colour is given in sRGB, and looks the same in any picture.

use seamlight::files::Picture;
use seamlight::{Format, Image, Sample, Transfer};

use crate::batch::Job;
use crate::failure::Outcome;
use crate::size::Dimensions;

pub const WHITE: [u8; 3] = [255; 3];

/// A result like the source, but in RGB if the source is grey and `color` is not.
pub fn blank(job: &mut Job, (width, height): Dimensions, color: Option<[u8; 3]>) -> Outcome<Picture> {
    let is_grey = job.source.frames()[0].format().layout.color_channels() == 1;
    if is_grey && color.is_some_and(|[red, green, blue]| red != green || green != blue) {
        return Ok(job.source.blank_like(1, 1)?.to_rgb(job.context)?.blank_like(width, height)?);
    }
    Ok(job.source.blank_like(width, height)?)
}

/// A result of one colour. With none given, it is transparent if it can be, and else white.
pub fn filled(job: &mut Job, size: Dimensions, color: Option<[u8; 3]>) -> Outcome<Picture> {
    const STRIP: usize = 16;
    let mut result = blank(job, size, color)?;
    let format = result.frames()[0].format();
    if color.is_none() && format.has_alpha() {
        return Ok(result);
    }
    // Calling both sides linear copies the stored values as they are.
    let floats =
        Format::new(format.layout, Sample::F32).with_alpha(format.alpha).with_transfer(Transfer::Linear);
    let pixel: Vec<u8> =
        result.stored_color(color.unwrap_or(WHITE))?.into_iter().flat_map(f32::to_ne_bytes).collect();
    let strip = Image::from_bytes(pixel.repeat(size.0 * STRIP), size.0, STRIP, floats)?;
    for mut frame in result.frames_mut().map(|frame| frame.with_transfer(Transfer::Linear)) {
        for top in (0..size.1).step_by(STRIP) {
            let rows = STRIP.min(size.1 - top);
            let (src, dst) =
                (strip.view().crop(0, 0, size.0, rows)?, frame.reborrow().crop(0, top, size.0, rows)?);
            seamlight::convert(job.context, src, dst)?;
        }
    }
    Ok(result)
}
