//! Windows bitmaps.

use std::ops::Range;

use image::codecs::bmp::{BmpDecoder, BmpEncoder};
use image::{ExtendedColorType, ImageDecoder};

use super::streams::{Reporting, read_at};
use super::{Decoded, Dimensions, Sink, Source, encoding_failed};
use crate::error::Result;
use crate::files::color::ColorSpace;
use crate::files::content::Content;
use crate::files::metadata::Metadata;
use crate::files::notes::Notes;
use crate::files::rows::{all_pixels, change_in_steps};
use crate::files::{appended, bad_data};
use crate::pixels::{Format, Image, Layout, Sample};
use crate::run::Run;

const HEADER_START: usize = 14;
const OLD_HEADER_SIZE: u8 = 12;
const V5_HEADER_SIZE: usize = 124;
/// Where the two resolutions lie, in pixels a metre.
const RESOLUTION: Range<usize> = 38..46;
const INCH: f64 = 0.0254;

pub(super) fn probe(source: &mut dyn Source) -> Result<Dimensions> {
    let fields: [u8; 12] = read_at(source, HEADER_START as u64)?;
    let side = |index: usize| match fields[0] {
        OLD_HEADER_SIZE => u16::from_le_bytes(fields.as_chunks().0[2 + index]).into(),
        _ => i32::from_le_bytes(fields.as_chunks().0[1 + index]).unsigned_abs(),
    };
    Ok(Dimensions { width: side(0), height: side(1), frames: 1, pixel_bytes: 4 })
}

pub(super) fn decode(run: Run, bytes: &[u8], (width, height): (usize, usize)) -> Result<Decoded> {
    let decoder = BmpDecoder::new(Reporting::new(run, bytes)).map_err(bad_data)?;
    let layout = match decoder.color_type().channel_count() {
        1 => Layout::Gray,
        3 => Layout::Rgb,
        _ => Layout::Rgba,
    };
    let mut image = Image::temporary(run, width, height, Format::new(layout, Sample::U8))?;
    decoder.read_image(image.as_bytes_mut()).map_err(bad_data)?;
    // Many writers declare an alpha channel and leave it empty.
    if layout == Layout::Rgba && all_pixels(run, &image, |pixel| pixel[3] == 0)? {
        change_in_steps(run, image.as_bytes_mut(), 4, &mut |pixels| {
            pixels.chunks_exact_mut(4).for_each(|pixel| pixel[3] = u8::MAX);
        })?;
    }
    let resolution = bytes
        .get(RESOLUTION)
        .filter(|_| bytes[HEADER_START] >= 40)
        .map(|fields| [0, 1].map(|axis| f64::from(i32::from_le_bytes(fields.as_chunks().0[axis])) * INCH));
    let resolution = resolution.filter(|[across, down]| across.min(*down) > 0.0);
    let (profile, mut notes) = (profile_place(bytes), Notes::default());
    let icc = profile.clone().and_then(|place| bytes.get(place)).map(Vec::from);
    if profile.is_some() && icc.is_none() {
        notes.pass_over("the colour profile, which is cut short");
    }
    let end =
        pixels_end(bytes, width, height).unwrap_or(usize::MAX).max(profile.map_or(0, |place| place.end));
    appended::account_for(run, Content::Memory(bytes), end.min(bytes.len())..bytes.len(), &mut notes)?;
    let metadata = Metadata {
        color: ColorSpace::from_icc(icc),
        resolution,
        has_few_colors: bits_per_pixel(bytes) <= 8,
        ..Metadata::default()
    };
    Ok(Decoded { notes, ..Decoded::new(vec![image], metadata) })
}

fn number(file: &[u8], at: usize) -> Option<usize> {
    Some(u32::from_le_bytes(*file.get(at..)?.first_chunk()?) as usize)
}

fn bits_per_pixel(file: &[u8]) -> usize {
    file.get(if file[HEADER_START] == OLD_HEADER_SIZE { 24 } else { 28 }).map_or(0, |&bits| bits.into())
}

/// Where the rows end. Runs have a stated length, or else that of the file.
fn pixels_end(file: &[u8], width: usize, height: usize) -> Option<usize> {
    let has_runs = file[HEADER_START] != OLD_HEADER_SIZE && matches!(number(file, 30)?, 1 | 2);
    let len = match has_runs {
        true => number(file, 34).filter(|&len| len > 0),
        false => ((width * bits_per_pixel(file)).div_ceil(32) * 4).checked_mul(height),
    };
    len.map_or(number(file, 2), |len| number(file, 10)?.checked_add(len))
}

/// Where the header says that an embedded profile lies.
fn profile_place(file: &[u8]) -> Option<Range<usize>> {
    let header = &file[HEADER_START..];
    let is_embedded = number(header, 0)? >= V5_HEADER_SIZE && header.get(56..60)? == b"DEBM";
    let start = number(header, 112).filter(|_| is_embedded)?.saturating_add(HEADER_START);
    Some(start..start.saturating_add(number(header, 116)?))
}

pub(super) fn encode(sink: &mut Sink, image: &Image, metadata: &Metadata) -> Result<()> {
    let color = match image.format().layout {
        Layout::Gray => ExtendedColorType::L8,
        Layout::Rgb => ExtendedColorType::Rgb8,
        _ => ExtendedColorType::Rgba8,
    };
    sink.expected_len = Some(image.as_bytes().len());
    sink.reserve(image.as_bytes().len() + 3 * image.height() + 2048)?;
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
