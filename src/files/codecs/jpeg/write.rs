//! Writing JPEG.

use jpeg_encoder::{
    ChromaSubsamplingMethod, ColorType, Encoder, PixelDensity, PixelDensityUnit, SamplingFactor,
};

use super::segments::{APPLICATION, COMMENT, Segments};
use super::{EXIF_PREFIX, PHOTOSHOP_PREFIX, XMP_PREFIX};
use crate::error::Result;
use crate::files::codecs::{Sink, encoding_failed};
use crate::files::metadata::Metadata;
use crate::pixels::{Image, Layout};

/// Below this quality, halving the chroma's resolution saves more than it costs.
const FULL_CHROMA_QUALITY: u8 = 90;
const LARGEST_SEGMENT: usize = 65533;
/// The codec writes no comments, so they pass through it as this application segment.
const COMMENT_STAND_IN: u8 = 15;

pub(in crate::files::codecs) fn encode(
    sink: &mut Sink,
    image: &Image,
    metadata: &Metadata,
    quality: u8,
) -> Result<()> {
    let color = match image.format().layout {
        Layout::Gray => ColorType::Luma,
        Layout::Cmyk => ColorType::Cmyk,
        _ => ColorType::Rgb,
    };
    sink.expected_len = Some(image.as_bytes().len() / 10);
    let mut encoder = Encoder::new(&mut *sink, quality);
    let halves_chroma = color == ColorType::Rgb && quality < FULL_CHROMA_QUALITY;
    encoder.set_sampling_factor(if halves_chroma { SamplingFactor::F_2_2 } else { SamplingFactor::F_1_1 });
    encoder.set_chroma_subsampling_method(ChromaSubsamplingMethod::Average);
    if let Some([across, down]) =
        metadata.resolution.map(|both| both.map(|value| (value.round() as u16).max(1)))
    {
        encoder.set_density(PixelDensity { density: (across, down), unit: PixelDensityUnit::Inches });
    }
    let mut segments = Vec::new();
    segments.extend(metadata.exif.iter().map(|exif| (1, [EXIF_PREFIX, &exif.to_block()].concat())));
    segments.extend(metadata.xmp.iter().map(|packet| (1, [XMP_PREFIX, packet.as_bytes()].concat())));
    let resources = metadata.iptc.to_resources();
    let parts = resources.chunks(LARGEST_SEGMENT - PHOTOSHOP_PREFIX.len());
    segments.extend(parts.map(|part| (13, [PHOTOSHOP_PREFIX, part].concat())));
    for (number, content) in segments {
        encoder.add_app_segment(number, content).map_err(encoding_failed)?;
    }
    metadata.color.icc.iter().try_for_each(|icc| encoder.add_icc_profile(icc)).map_err(encoding_failed)?;
    for text in &metadata.texts {
        encoder.add_app_segment(COMMENT_STAND_IN, text.bytes.clone()).map_err(encoding_failed)?;
    }
    encoder
        .encode(image.as_bytes(), image.width() as u16, image.height() as u16, color)
        .map_err(encoding_failed)?;

    let mut done = 0;
    for _ in &metadata.texts {
        let mut segments = Segments { rest: &sink.bytes[done..] };
        if let Some((_, content)) = segments.find(|&(marker, _)| marker == APPLICATION + COMMENT_STAND_IN) {
            done = sink.bytes.len() - segments.rest.len();
            let marker_at = done - content.len() - 3;
            sink.bytes[marker_at] = COMMENT;
        }
    }
    Ok(())
}
