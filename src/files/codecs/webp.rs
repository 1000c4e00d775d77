//! WebP.

use std::io::Cursor;

use image_webp::{ColorType, LoopCount, WebPDecoder, WebPEncoder};

use super::{Claim, Decoded, Sink, Source, check_room, encoding_failed};
use crate::error::Result;
use crate::files::{ColorSpace, Metadata, bad_data, exif};
use crate::pixels::{Format, Image};

pub(super) fn probe(source: &mut dyn Source) -> Result<Claim> {
    let decoder = WebPDecoder::new(source).map_err(bad_data)?;
    Ok([decoder.dimensions().0, decoder.dimensions().1, decoder.num_frames().max(1), 4])
}

pub(super) fn decode(bytes: &[u8], (width, height): (usize, usize)) -> Result<Decoded> {
    if bytes
        .get(4..8)
        .is_none_or(|len| u32::from_le_bytes([len[0], len[1], len[2], len[3]]) as usize > bytes.len() - 7)
    {
        return Err(bad_data("it is shorter than its header says"));
    }
    let mut decoder = WebPDecoder::new(Cursor::new(bytes)).map_err(bad_data)?;
    decoder.set_memory_limit(bytes.len());
    let mut metadata = Metadata {
        color: ColorSpace::from_icc(decoder.icc_profile().map_err(bad_data)?),
        exif: decoder.exif_metadata().ok().flatten().and_then(|block| exif::block_in(&block)),
        plays: if let LoopCount::Times(plays) = decoder.loop_count() { plays.get().into() } else { 0 },
        ..Metadata::default()
    };
    if decoder.is_animated() {
        // Browsers clear to transparent, whatever colour the file suggests.
        decoder.set_background_color([0; 4]).map_err(bad_data)?;
    }
    let mut frames = Vec::new();
    for _ in 0..decoder.num_frames().max(1) {
        let mut frame =
            Image::new(width, height, if decoder.has_alpha() { Format::RGBA8 } else { Format::RGB8 })?;
        check_room(8 * width * height)?;
        if decoder.is_animated() {
            metadata.delays.push(decoder.read_frame(frame.as_bytes_mut()).map_err(bad_data)?.into());
        } else {
            decoder.read_image(frame.as_bytes_mut()).map_err(bad_data)?;
        }
        frames.push(frame);
    }
    Ok(Decoded::new(frames, metadata))
}

pub(super) fn encode(sink: &mut Sink, image: &Image, metadata: &Metadata) -> Result<()> {
    check_room(12 * image.width() * image.height())?;
    let mut encoder = WebPEncoder::new(sink);
    encoder.set_icc_profile(metadata.color.icc.clone().unwrap_or_default());
    encoder.set_exif_metadata(metadata.exif.clone().unwrap_or_default());
    let color = if image.format().has_alpha() { ColorType::Rgba8 } else { ColorType::Rgb8 };
    encoder
        .encode(image.as_bytes(), image.width() as u32, image.height() as u32, color)
        .map_err(encoding_failed)
}
