//! JPEG.

use std::io::{Cursor, SeekFrom};

use jpeg_encoder::{ColorType, Encoder, PixelDensity, PixelDensityUnit, SamplingFactor};
use zune_jpeg::JpegDecoder;
use zune_jpeg::zune_core::bytestream::ZCursor;
use zune_jpeg::zune_core::colorspace::ColorSpace as Channels;
use zune_jpeg::zune_core::options::DecoderOptions;

use super::{Claim, Decoded, Sink, Source, check_room, encoding_failed, read_at};
use crate::error::Result;
use crate::files::{ColorSpace, Metadata, bad_data, exif, unsupported};
use crate::pixels::{Format, Image, Layout, Sample};

/// Below this quality, halving the chroma's resolution saves more than it costs.
const FULL_CHROMA_QUALITY: u8 = 90;

#[derive(Default)]
struct Segments {
    claim: Claim,
    is_progressive: bool,
    resolution: Option<[f64; 2]>,
    scan_start: u64,
}

/// Walks the segments up to the first scan.
fn read_segments(source: &mut dyn Source) -> Result<Segments> {
    let (mut found, mut at) = (Segments::default(), 2);
    loop {
        let [lead, marker, high, low] = read_at(source, SeekFrom::Start(at))?;
        let content = SeekFrom::Start(at + 4);
        match marker {
            // Decoders pass over padding and stray bytes between segments.
            _ if lead != 0xff || matches!(marker, 0 | 0xff | 0xd0..=0xd8) => {
                at += 1;
                continue;
            }
            0xc0..=0xc2 => {
                let [precision, h1, h0, w1, w0, channels] = read_at(source, content)?;
                if precision != 8 {
                    return Err(unsupported(format!("{precision}-bit JPEG")));
                }
                found.claim = [
                    u16::from_be_bytes([w1, w0]).into(),
                    u16::from_be_bytes([h1, h0]).into(),
                    1,
                    channels.into(),
                ];
                found.is_progressive = marker == 0xc2;
            }
            0xc9..=0xcb | 0xcd..=0xcf => return Err(unsupported("arithmetic-coded JPEG")),
            0xc3 | 0xc5..=0xc7 => return Err(unsupported("lossless or hierarchical JPEG")),
            0xe0 => {
                if let Ok([b'J', b'F', b'I', b'F', 0, _, _, unit @ (1 | 2), x1, x0, y1, y0]) =
                    read_at(source, content)
                {
                    let per_inch =
                        |density| f64::from(u16::from_be_bytes(density)) * if unit == 2 { 2.54 } else { 1.0 };
                    found.resolution =
                        Some([per_inch([x1, x0]), per_inch([y1, y0])]).filter(|both| !both.contains(&0.0));
                }
            }
            0xd9 | 0xda => return Ok(Segments { scan_start: at, ..found }),
            _ => {}
        }
        at += 2 + u64::from(u16::from_be_bytes([high, low]));
    }
}

pub(super) fn probe(source: &mut dyn Source) -> Result<Claim> {
    read_segments(source).map(|segments| segments.claim)
}

pub(super) fn decode(bytes: &[u8]) -> Result<Decoded> {
    let segments = read_segments(&mut Cursor::new(bytes))?;
    // The codec would fill the missing part with grey, and report nothing. A block takes at least a bit.
    let scans = &bytes[segments.scan_start as usize..];
    let blocks = segments.claim[0].div_ceil(8) * segments.claim[1].div_ceil(8);
    if scans.len() < blocks as usize / 8 || !scans.windows(2).rev().any(|pair| pair == [0xff, 0xd9]) {
        return Err(bad_data("it ends before its last pixel"));
    }
    let options =
        DecoderOptions::default().set_strict_mode(false).set_max_width(usize::MAX).set_max_height(usize::MAX);
    let mut decoder = JpegDecoder::new_with_options(ZCursor::new(bytes), options);
    decoder.decode_headers().map_err(bad_data)?;
    let (layout, channels) = match decoder.input_colorspace() {
        _ if segments.claim[3] == 1 => (Layout::Gray, Channels::Luma),
        Some(inks @ (Channels::CMYK | Channels::YCCK)) if segments.claim[3] == 4 => (Layout::Cmyk, inks),
        _ => (Layout::Rgb, Channels::RGB),
    };
    decoder.set_options(options.jpeg_set_out_colorspace(channels));
    let mut image =
        Image::new(segments.claim[0] as usize, segments.claim[1] as usize, Format::new(layout, Sample::U8))?;
    check_room(if segments.is_progressive { 2 * image.as_bytes().len() } else { 0 })?;
    decoder.decode_into(image.as_bytes_mut()).map_err(bad_data)?;
    if layout == Layout::Cmyk {
        image.as_bytes_mut().as_chunks_mut().0.iter_mut().for_each(|pixel| *pixel = inks(*pixel, channels));
    }
    let exif = decoder.exif().and_then(|block| exif::block_in(block));
    let metadata = Metadata {
        color: ColorSpace::from_icc(decoder.icc_profile()),
        exif,
        resolution: segments.resolution,
        ..Metadata::default()
    };
    Ok(Decoded::new(vec![image], metadata))
}

/// Adobe's files store inks inverted, and YCCK holds the three colours' inks as if they were light.
fn inks(stored: [u8; 4], channels: Channels) -> [u8; 4] {
    if channels == Channels::CMYK {
        return stored.map(|value| !value);
    }
    let [first, second, third] = super::from_ycbcr([stored[0], stored[1], stored[2]]);
    [first, second, third, !stored[3]]
}

pub(super) fn encode(sink: &mut Sink, image: &Image, metadata: &Metadata, quality: u8) -> Result<()> {
    let mut encoder = Encoder::new(sink, quality);
    encoder.set_sampling_factor(if quality >= FULL_CHROMA_QUALITY {
        SamplingFactor::F_1_1
    } else {
        SamplingFactor::F_2_2
    });
    if let Some([across, down]) =
        metadata.resolution.map(|both| both.map(|value| (value.round() as u16).max(1)))
    {
        encoder.set_density(PixelDensity { density: (across, down), unit: PixelDensityUnit::Inches });
    }
    metadata.exif.iter().try_for_each(|block| encoder.add_exif_metadata(block)).map_err(encoding_failed)?;
    metadata.color.icc.iter().try_for_each(|icc| encoder.add_icc_profile(icc)).map_err(encoding_failed)?;
    let color = if image.format().layout == Layout::Gray { ColorType::Luma } else { ColorType::Rgb };
    encoder
        .encode(image.as_bytes(), image.width() as u16, image.height() as u16, color)
        .map_err(encoding_failed)
}
