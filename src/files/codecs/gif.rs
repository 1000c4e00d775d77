//! GIF.

use gif::{ColorOutput, DecodeOptions, DisposalMethod, Frame, MemoryLimit, Repeat};

use super::{Claim, Decoded, Sink, Source, check_room, encoding_failed};
use crate::error::Result;
use crate::files::animation::{Canvas, Disposal, Patch};
use crate::files::prepare::Prepared;
use crate::files::{ColorSpace, Metadata, bad_data};
use crate::pixels::{Format, Image};
use crate::run::zeroed_vec;

/// The palette is learnt from every so many pixels.
const PALETTE_SAMPLING: i32 = 10;

pub(super) fn probe(source: &mut dyn Source) -> Result<Claim> {
    let mut options = DecodeOptions::new();
    options.skip_frame_decoding(true);
    let mut decoder = options.read_info(source).map_err(bad_data)?;
    let (mut width, mut height, mut frames) = (u32::from(decoder.width()), u32::from(decoder.height()), 0);
    // Damage further on is reported by the decoder, after the size has been checked.
    while let Ok(Some(frame)) = decoder.next_frame_info() {
        // Viewers grow the canvas for a frame that is larger.
        (width, height, frames) =
            (width.max(frame.width.into()), height.max(frame.height.into()), frames + 1);
    }
    Ok([width, height, frames.max(1), 4])
}

pub(super) fn decode(bytes: &[u8], (width, height): (usize, usize)) -> Result<Decoded> {
    let mut options = DecodeOptions::new();
    options.set_color_output(ColorOutput::RGBA);
    options.set_memory_limit(MemoryLimit::Unlimited);
    let mut decoder = options.read_info(bytes).map_err(bad_data)?;
    let (mut canvas, mut metadata) = (Canvas::new(width, height, Format::RGBA8)?, Metadata::default());
    while let Some(frame) = decoder.next_frame_info().map_err(bad_data)? {
        let disposal = match frame.dispose {
            DisposalMethod::Background => Disposal::Clear,
            DisposalMethod::Previous => Disposal::Restore,
            _ => Disposal::Keep,
        };
        let (left, top, width) = (frame.left.into(), frame.top.into(), frame.width.into());
        metadata.delays.push(f64::from(frame.delay) * 10.0);
        let mut pixels = zeroed_vec(decoder.buffer_size())?;
        check_room(pixels.len() / 4)?;
        decoder.read_into_buffer(&mut pixels).map_err(bad_data)?;
        canvas.add(&Patch { pixels: &pixels, left, top, width, blends: true, disposal })?;
    }
    // GIF counts the repeats after the first play.
    metadata.plays = if let Repeat::Finite(repeats) = decoder.repeat() { u32::from(repeats) + 1 } else { 0 };
    metadata.color = ColorSpace::from_icc(decoder.icc_profile().map(Vec::from));
    let mut frames = canvas.finish()?;
    if frames.len() == 1 {
        metadata.delays.clear();
    }
    if frames.iter().all(|frame| frame.as_bytes().as_chunks::<4>().0.iter().all(|pixel| pixel[3] == u8::MAX))
    {
        frames = frames.into_iter().map(without_alpha).collect::<Result<_>>()?;
    }
    Ok(Decoded::new(frames, metadata))
}

fn without_alpha(frame: Image) -> Result<Image> {
    let (width, height, mut bytes) = (frame.width(), frame.height(), frame.into_bytes());
    (0..width * height).for_each(|pixel| bytes.copy_within(4 * pixel..4 * pixel + 3, 3 * pixel));
    bytes.truncate(3 * width * height);
    Image::from_bytes(bytes, width, height, Format::RGB8)
}

pub(super) fn encode(sink: &mut Sink, prepared: &Prepared) -> Result<()> {
    let (first, metadata) = (&prepared.frames[0], &prepared.metadata);
    let (width, height, channels) = (first.width() as u16, first.height() as u16, first.format().channels());
    let mut encoder = gif::Encoder::new(sink, width, height, &[]).map_err(encoding_failed)?;
    if prepared.frames.len() > 1 && metadata.plays != 1 {
        let repeat = metadata
            .plays
            .checked_sub(1)
            .map_or(Repeat::Infinite, |repeats| Repeat::Finite(repeats.min(65535) as u16));
        encoder.set_repeat(repeat).map_err(encoding_failed)?;
    }
    let mut rgba = zeroed_vec::<[u8; 4]>(first.width() * first.height())?;
    for (index, image) in prepared.frames.iter().enumerate() {
        for (to, from) in rgba.iter_mut().zip(image.as_bytes().chunks_exact(channels)) {
            *to = if from.get(3).is_some_and(|&alpha| alpha < 128) {
                [0; 4]
            } else {
                [from[0], from[1], from[2], u8::MAX]
            };
        }
        check_room(3 * rgba.len())?;
        let mut frame = Frame::from_rgba_speed(width, height, rgba.as_flattened_mut(), PALETTE_SAMPLING);
        frame.delay = metadata.delays.get(index).map_or(0, |delay| (delay / 10.0).round() as u16);
        frame.dispose = if channels == 4 { DisposalMethod::Background } else { DisposalMethod::Keep };
        encoder.write_frame(&frame).map_err(encoding_failed)?;
    }
    encoder.into_inner().map(drop).map_err(encoding_failed)
}
