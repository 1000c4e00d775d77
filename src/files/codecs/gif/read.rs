//! Reading GIF.

use gif::{ColorOutput, DecodeOptions, DisposalMethod, MemoryLimit, Repeat};

use crate::error::Result;
use crate::files::animation::{Canvas, Disposal, Patch};
use crate::files::codecs::streams::Reporting;
use crate::files::codecs::{Decoded, Dimensions, Source};
use crate::files::color::ColorSpace;
use crate::files::content::Content;
use crate::files::metadata::{Metadata, Text};
use crate::files::notes::Notes;
use crate::files::rows::without_alpha_if_opaque;
use crate::files::{appended, bad_data};
use crate::pixels::Format;
use crate::run::Run;

pub(in crate::files::codecs) fn probe(run: Run, source: &mut dyn Source) -> Result<Dimensions> {
    let mut options = DecodeOptions::new();
    options.skip_frame_decoding(true);
    let mut decoder = options.read_info(source).map_err(bad_data)?;
    let (mut width, mut height, mut frames) = (u32::from(decoder.width()), u32::from(decoder.height()), 0);
    // Damage further on is reported by the decoder, after the size has been checked.
    while let Ok(Some(frame)) = decoder.next_frame_info() {
        // Viewers grow the canvas for a frame that is larger.
        (width, height, frames) =
            (width.max(frame.width.into()), height.max(frame.height.into()), frames + 1);
        run.report(0.0)?;
    }
    Ok(Dimensions { width, height, frames: frames.max(1), pixel_bytes: 4 })
}

pub(in crate::files::codecs) fn decode(
    run: Run,
    bytes: &[u8],
    (width, height): (usize, usize),
) -> Result<Decoded> {
    let mut options = DecodeOptions::new();
    options.set_color_output(ColorOutput::Indexed);
    options.set_memory_limit(MemoryLimit::Unlimited);
    let mut decoder = options.read_info(Reporting::new(run, bytes)).map_err(bad_data)?;
    let mut canvas = Canvas::new(run, width, height, Format::RGBA8)?;
    let (mut metadata, mut notes) =
        (Metadata { has_few_colors: true, ..Metadata::default() }, Notes::default());
    while let Some(frame) = decoder.next_frame_info().map_err(bad_data)? {
        let disposal = match frame.dispose {
            DisposalMethod::Background => Disposal::Clear,
            DisposalMethod::Previous => Disposal::Restore,
            _ => Disposal::Keep,
        };
        let (left, top, width) = (frame.left.into(), frame.top.into(), usize::from(frame.width));
        let (height, transparent) = (usize::from(frame.height), frame.transparent);
        metadata.delays.push(f64::from(frame.delay) * 10.0);
        // An index past the palette shows nothing.
        let mut palette = [[0; 4]; 256];
        for (to, &[red, green, blue]) in
            palette.iter_mut().zip(decoder.palette().map_err(bad_data)?.as_chunks().0)
        {
            *to = [red, green, blue, u8::MAX];
        }
        transparent.into_iter().for_each(|index| palette[usize::from(index)] = [0; 4]);
        let (mut indices, mut pixels) =
            (run.buffer::<u8>(width * height)?, run.buffer::<u8>(4 * width * height)?);
        decoder.read_into_buffer(&mut indices).map_err(bad_data)?;
        for (to, from) in pixels.as_chunks_mut().0.chunks_mut(1 << 16).zip(indices.chunks(1 << 16)) {
            to.iter_mut().zip(from).for_each(|(to, &index)| *to = palette[usize::from(index)]);
            run.report(0.0)?;
        }
        drop(indices);
        canvas.add(run, &Patch { pixels: &pixels, left, top, width, blends: true, disposal })?;
    }
    // GIF counts the repeats after the first play.
    metadata.plays = if let Repeat::Finite(repeats) = decoder.repeat() { u32::from(repeats) + 1 } else { 0 };
    metadata.color = ColorSpace::from_icc(decoder.icc_profile().map(Vec::from));
    decoder.xmp_metadata().into_iter().for_each(|packet| metadata.set_xmp(packet, &mut notes));
    let mut rest = bytes;
    if read_extensions(&mut rest, &mut metadata, &mut notes).is_none() && !rest.is_empty() {
        notes.damage("the GIF ends in a block that is cut short or of no known kind");
    }
    appended::account_for(run, Content::Memory(bytes), bytes.len() - rest.len()..bytes.len(), &mut notes)?;
    let frames = canvas.finish()?;
    if frames.len() == 1 {
        metadata.delays.clear();
    }
    Ok(Decoded { notes, ..Decoded::new(without_alpha_if_opaque(run, frames)?, metadata) })
}

/// The applications whose extensions the codec reads, and ImageMagick's note of its gamma.
const KNOWN_APPLICATIONS: [&[u8]; 5] =
    [b"NETSCAPE2.0", b"ANIMEXTS1.0", b"XMP DataXMP", b"ICCRGBG1012", b"ImageMagick"];

/// The codec passes over comments and unknown extensions, so the blocks are walked again. `file` is left after
/// the trailer, or else at the first block that is unsound.
fn read_extensions(file: &mut &[u8], metadata: &mut Metadata, notes: &mut Notes) -> Option<()> {
    let palette_len = |flags: u8| if flags & 0x80 == 0 { 0 } else { 6 << (flags & 7) };
    *file = file.get(13 + palette_len(*file.get(10)?)..)?;
    loop {
        let (label, mut rest) = match **file {
            [0x21, label, ref rest @ ..] => (Some(label), rest),
            [0x2c, ..] => (None, file.get(11 + palette_len(*file.get(9)?)..)?),
            [0x3b, ..] => return file.split_off_first().map(drop),
            _ => return None,
        };
        let mut start = Vec::new();
        while let len @ 1.. = usize::from(*rest.split_off_first()?) {
            let piece = rest.split_off(..len)?;
            if label.is_some() && start.len() < 1 << 20 {
                start.extend_from_slice(piece);
            }
        }
        match label {
            None | Some(0xf9) => {}
            Some(0xfe) => metadata.add_text(Text::comment(&start), notes),
            Some(0xff) if KNOWN_APPLICATIONS.iter().any(|name| start.starts_with(name)) => {}
            Some(0xff) => {
                notes.pass_over(format!("the extension {}", start[..start.len().min(8)].escape_ascii()))
            }
            Some(label) => notes.pass_over(format!("the extension {label:#x}")),
        }
        *file = rest;
    }
}
