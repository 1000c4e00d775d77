//! Windows bitmaps.

use std::io::{Cursor, SeekFrom};

use image::codecs::bmp::{BmpDecoder, BmpEncoder};
use image::{ExtendedColorType, ImageDecoder};

use super::{Claim, Decoded, Sink, Source, encoding_failed, read_at};
use crate::error::Result;
use crate::files::{ColorSpace, Metadata, bad_data};
use crate::pixels::{Format, Image, Layout, Sample};

const OLD_HEADER_SIZE: u8 = 12;
/// Where the two resolutions lie, in pixels a metre.
const RESOLUTION: std::ops::Range<usize> = 38..46;
const INCH: f64 = 0.0254;

pub(super) fn probe(source: &mut dyn Source) -> Result<Claim> {
    let fields: [u8; 12] = read_at(source, SeekFrom::Start(14))?;
    let side = |index: usize| match fields[0] {
        OLD_HEADER_SIZE => u16::from_le_bytes(fields.as_chunks().0[2 + index]).into(),
        _ => i32::from_le_bytes(fields.as_chunks().0[1 + index]).unsigned_abs(),
    };
    Ok([side(0), side(1), 1, 4])
}

pub(super) fn decode(bytes: &[u8], (width, height): (usize, usize)) -> Result<Decoded> {
    let mut decoder = BmpDecoder::new(Cursor::new(bytes)).map_err(bad_data)?;
    let layout = match decoder.color_type().channel_count() {
        1 => Layout::Gray,
        3 => Layout::Rgb,
        _ => Layout::Rgba,
    };
    let color = ColorSpace::from_icc(decoder.icc_profile().ok().flatten());
    let mut image = Image::new(width, height, Format::new(layout, Sample::U8))?;
    decoder.read_image(image.as_bytes_mut()).map_err(bad_data)?;
    let resolution = bytes
        .get(RESOLUTION)
        .filter(|_| bytes[14] >= 40)
        .map(|fields| [0, 1].map(|axis| f64::from(i32::from_le_bytes(fields.as_chunks().0[axis])) * INCH));
    let resolution = resolution.filter(|[across, down]| across.min(*down) > 0.0);
    Ok(Decoded::new(vec![image], Metadata { color, resolution, ..Metadata::default() }))
}

pub(super) fn encode(sink: &mut Sink, image: &Image, metadata: &Metadata) -> Result<()> {
    let color = match image.format().layout {
        Layout::Gray => ExtendedColorType::L8,
        Layout::Rgb => ExtendedColorType::Rgb8,
        _ => ExtendedColorType::Rgba8,
    };
    BmpEncoder::new(sink)
        .encode(image.as_bytes(), image.width() as u32, image.height() as u32, color)
        .map_err(encoding_failed)?;
    if let Some(resolution) = metadata.resolution {
        sink.bytes[RESOLUTION].copy_from_slice(
            resolution.map(|value| ((value / INCH).round() as i32).to_le_bytes()).as_flattened(),
        );
    }
    Ok(())
}
