//! Reading WebP.

use super::library::{self, features};
use super::{CLEARS, HAS_ALPHA, IS_ANIMATED, REPLACES, RIFF_HEADER, bitstream, chunks};
use crate::error::Result;
use crate::files::animation::{Canvas, Disposal, Patch};
use crate::files::codecs::streams::read_at;
use crate::files::codecs::{Decoded, Dimensions, Source};
use crate::files::content::Content;
use crate::files::metadata::Metadata;
use crate::files::notes::Notes;
use crate::files::rows::{share, without_alpha_if_opaque};
use crate::files::{appended, bad_data};
use crate::pixels::{Format, Image};
use crate::run::Run;

/// One of the container's numbers of three bytes.
fn number(bytes: &[u8]) -> usize {
    u32::from_le_bytes([bytes[0], bytes[1], bytes[2], 0]) as usize
}

pub(in crate::files::codecs) fn probe(run: Run, source: &mut dyn Source) -> Result<Dimensions> {
    let start: Vec<u8> =
        read_at::<30>(source, 0).map(Vec::from).or_else(|_| read_at::<25>(source, 0).map(Vec::from))?;
    let (mut at, mut frames) = (RIFF_HEADER as u64, 0u32);
    let (width, height) = match start.get(24..30).filter(|_| &start[12..16] == b"VP8X") {
        Some(size) => (number(size) + 1, number(&size[3..]) + 1),
        None => features(&start).map(|found| (found.width, found.height))?,
    };
    while let Ok([name @ .., l0, l1, l2, l3]) = read_at::<8>(source, at) {
        frames = frames.saturating_add((&name == b"ANMF").into());
        at += 8 + u64::from(u32::from_le_bytes([l0, l1, l2, l3])).next_multiple_of(2);
        run.report(0.0)?;
    }
    Ok(Dimensions { width: width as u32, height: height as u32, frames: frames.max(1), pixel_bytes: 4 })
}

fn no_image() -> crate::error::Error {
    bad_data("an image is missing")
}

pub(in crate::files::codecs) fn decode(run: Run, bytes: &[u8], size: (usize, usize)) -> Result<Decoded> {
    let len = u32::from_le_bytes(bytes.as_chunks().0[1]) as usize;
    // Some writers count a padding byte that they leave out.
    if len > bytes.len() - 7 {
        return Err(bad_data("it is shorter than its header says"));
    }
    let body = bytes.get(RIFF_HEADER..bytes.len().min(8 + len)).ok_or_else(no_image)?;
    let (mut metadata, mut notes, mut flags) = (Metadata::default(), Notes::default(), 0);
    let (mut end, mut has_image) = (RIFF_HEADER, false);
    for chunk in chunks(body) {
        end += 8 + chunk.data.len().next_multiple_of(2);
        match (chunk.name, chunk.data) {
            (b"VP8X", &[given, ..]) => flags = given,
            (b"ANIM", &[_, _, _, _, low, high, ..]) => {
                metadata.plays = u16::from_le_bytes([low, high]).into()
            }
            (b"ICCP", profile) => metadata.color.icc = Some(profile.to_vec()),
            (b"EXIF", block) => metadata.set_exif(block, &mut notes),
            (b"XMP ", packet) => metadata.set_xmp(packet, &mut notes),
            (b"ANMF", _) if flags & IS_ANIMATED != 0 => {}
            (b"ALPH", _) if flags & IS_ANIMATED == 0 => {}
            (b"VP8 " | b"VP8L", _) if flags & IS_ANIMATED == 0 && !has_image => has_image = true,
            (name, _) => notes.pass_over(format!("the {} chunk", name.escape_ascii())),
        }
        run.report(0.0)?;
    }
    appended::account_for(run, Content::Memory(bytes), end.min(bytes.len())..bytes.len(), &mut notes)?;
    let frames = if flags & IS_ANIMATED != 0 {
        let frames = decode_animation(run, body, size, &mut metadata)?;
        if flags & HAS_ALPHA != 0 { frames } else { without_alpha_if_opaque(run, frames)? }
    } else {
        let stream = bitstream(body).ok_or_else(no_image)?;
        let found = features(stream)?;
        metadata.is_lossy = found.is_lossy;
        if (found.width, found.height) != size {
            return Err(bad_data("its headers contradict each other"));
        }
        let has_alpha = found.has_alpha || flags & HAS_ALPHA != 0;
        vec![library::decode(run, stream, size, if has_alpha { Format::RGBA8 } else { Format::RGB8 })?]
    };
    Ok(Decoded { notes, ..Decoded::new(frames, metadata) })
}

/// Browsers clear to transparent, whatever colour the file suggests.
fn decode_animation(
    run: Run,
    body: &[u8],
    size: (usize, usize),
    metadata: &mut Metadata,
) -> Result<Vec<Image>> {
    let frames = || chunks(body).filter(|chunk| chunk.name == b"ANMF");
    let (mut canvas, count) = (Canvas::new(run, size.0, size.1, Format::RGBA8)?, frames().count());
    for (index, frame) in frames().enumerate() {
        let run = share(run, index, count);
        let (header, content) = frame.data.split_first_chunk::<16>().ok_or_else(no_image)?;
        let stream = bitstream(content).ok_or_else(no_image)?;
        let image = library::decode(run, stream, size, Format::RGBA8)?;
        metadata.is_lossy |= features(stream)?.is_lossy;
        metadata.delays.push(number(&header[12..]) as f64);
        let patch = Patch {
            pixels: image.as_bytes(),
            left: 2 * number(header),
            top: 2 * number(&header[3..]),
            width: image.width(),
            blends: header[15] & REPLACES == 0,
            disposal: if header[15] & CLEARS != 0 { Disposal::Clear } else { Disposal::Keep },
        };
        canvas.add(run, &patch)?;
    }
    canvas.finish()
}

/// Decodes a TIFF file's strip or tile, which is `size` or less high.
pub(in crate::files::codecs) fn decode_embedded(
    run: Run,
    file: &[u8],
    size: (usize, usize),
    format: Format,
) -> Result<Image> {
    let image = library::decode(
        run,
        file.get(RIFF_HEADER..).and_then(bitstream).ok_or_else(no_image)?,
        size,
        format,
    )?;
    if image.width() == size.0 { Ok(image) } else { Err(bad_data("a strip or tile is too narrow")) }
}

pub(in crate::files::codecs) fn is_lossy(file: &[u8]) -> bool {
    features(file).is_ok_and(|found| found.is_lossy)
}
