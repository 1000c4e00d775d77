//! A JPEG file's size and metadata, and what phones append to it.

use super::decoder::decode_stream;
use super::segments::*;
use super::{EXIF_PREFIX, ICC_PREFIX, PHOTOSHOP_PREFIX, XMP_PREFIX};
use crate::error::Result;
use crate::files::codecs::streams::read_at;
use crate::files::codecs::{Decoded, Dimensions, Source};
use crate::files::metadata::ifd::Dialect;
use crate::files::metadata::{Exif, Metadata, Text};
use crate::files::notes::Notes;
use crate::files::{bad_data, find, unsupported};
use crate::pixels::Layout;
use crate::run::Run;

const EXTENDED_XMP_PREFIX: &[u8] = b"http://ns.adobe.com/xmp/extension/\0";
const MULTI_PICTURE_PREFIX: &[u8] = b"MPF\0";
const MULTI_PICTURE_ENTRIES: u16 = 0xb002;
/// An appended image whose headers hold one of these is a gain map: Adobe's and Google's, ISO's, or Apple's.
const GAIN_MAP_SIGNS: [&[u8]; 3] = [b"hdr-gain-map", b"urn:iso:std:iso:ts:21496", b"hdrgainmap"];
/// Segments that begin so hold a preview, or tell how the old pixels were coded.
const DISPENSABLE: [&[u8]; 6] = [b"JFXX", b"Adobe", b"AVI1", b"Ducky", b"FPXR", GAIN_MAP_SIGNS[1]];
/// The start of what follows the image is searched so far for what it is.
const SEARCHED: usize = 32 << 20;

pub(in crate::files::codecs) fn probe(run: Run, source: &mut dyn Source) -> Result<Dimensions> {
    let mut at = 2;
    loop {
        run.report(0.0)?;
        match read_at::<4>(source, at)? {
            [0xff, marker, ..] if starts_frame(marker) => {
                let FrameSize { width, height, components } =
                    FrameSize::parse(marker, read_at(source, at + 4)?)?;
                let [width, height, pixel_bytes] = [width, height, components].map(|number| number as u32);
                return Ok(Dimensions { width, height, frames: 1, pixel_bytes });
            }
            [0xff, END_OF_IMAGE | START_OF_SCAN, ..] => return Err(bad_data("it has no frame header")),
            [0xff, marker, high, low] if !is_bare(marker) => {
                at += 2 + u64::from(u16::from_be_bytes([high, low]).max(2))
            }
            _ => at += 1,
        }
    }
}

pub(in crate::files::codecs) fn decode(run: Run, bytes: &[u8], size: (usize, usize)) -> Result<Decoded> {
    let mut notes = Notes::default();
    let (image, appended) =
        decode_stream(run, (&[], bytes), None, &|width, height| (width, height) == size, &mut notes)?;
    if image.format().layout == Layout::GrayAlpha {
        return Err(unsupported("JPEG with 2 components"));
    }
    let mut metadata = Metadata { is_lossy: true, ..Metadata::default() };
    let (mut profile, mut resources, mut pictures) = (Vec::new(), Vec::new(), None);
    for (marker, content) in (Segments { rest: bytes }).take_while(|&(marker, _)| marker != START_OF_SCAN) {
        run.report(1.0)?;
        let after = |number: u8, prefix: &[u8]| {
            content.strip_prefix(prefix).filter(|_| marker == APPLICATION + number)
        };
        if let Some(rest) = after(0, b"JFIF\0") {
            metadata.resolution = jfif_resolution(rest);
        } else if after(1, &EXIF_PREFIX[..5]).is_some() {
            metadata.exif = metadata.exif.take().or_else(|| Exif::parse(content, &mut notes));
        } else if let Some(packet) = after(1, XMP_PREFIX) {
            match metadata.xmp {
                Some(_) => notes.leave_out("a second XMP packet"),
                None => metadata.set_xmp(packet, &mut notes),
            }
        } else if let Some(part) = after(1, EXTENDED_XMP_PREFIX) {
            match find(part, b":Data=") {
                Some(_) => notes.lose_part("the depth map, second image or sound in the XMP data"),
                None => notes.leave_out("the extended part of the XMP data"),
            }
        } else if let Some([number, _, part @ ..]) = after(2, ICC_PREFIX) {
            profile.push((number, part));
        } else if let Some(index) = after(2, MULTI_PICTURE_PREFIX) {
            pictures = Some(index);
        } else if let Some(part) = after(13, PHOTOSHOP_PREFIX) {
            resources.extend_from_slice(if resources.len() < 4 << 20 { part } else { &[] });
        } else if marker == COMMENT {
            metadata.add_text(Text::comment(content), &mut notes);
        } else if marker >= APPLICATION && !DISPENSABLE.iter().any(|start| content.starts_with(start)) {
            let purpose = if marker == APPLICATION + 11 && content.starts_with(b"JP") {
                " (content credentials)"
            } else {
                ""
            };
            notes.leave_out(format!("the APP{} segment{purpose}", marker - APPLICATION));
        }
    }
    profile.sort_by_key(|&(number, _)| number);
    profile.dedup_by_key(|(number, _)| *number);
    metadata.color.icc =
        (!profile.is_empty()).then(|| profile.iter().flat_map(|(_, part)| *part).copied().collect());
    metadata.iptc.add(&resources, &mut notes);
    name_appended(&appended[..appended.len().min(SEARCHED)], pictures, &mut notes);
    Ok(Decoded { notes, ..Decoded::new(vec![image], metadata) })
}

fn jfif_resolution(header: &[u8]) -> Option<[f64; 2]> {
    let &[_, _, unit @ (1 | 2), x1, x0, y1, y0] = header.first_chunk()? else { return None };
    let per_inch = |density| f64::from(u16::from_be_bytes(density)) * if unit == 2 { 2.54 } else { 1.0 };
    Some([per_inch([x1, x0]), per_inch([y1, y0])]).filter(|both| !both.contains(&0.0))
}

/// How many images after the first a multi-picture index lists, not counting previews.
fn further_pictures(index: &[u8]) -> Option<usize> {
    let dialect = Dialect::of(index)?;
    let (entries, _) = dialect.directory(index, dialect.first_directory(index)?)?;
    let list = entries.iter().find(|entry| entry.tag == MULTI_PICTURE_ENTRIES)?.value.clone();
    let kinds = list.step_by(16).skip(1).filter_map(|at| dialect.read(index, at, 4));
    Some(kinds.filter(|kind| kind >> 16 & 0xff != 1).count())
}

fn name_appended(appended: &[u8], pictures: Option<&[u8]>, notes: &mut Notes) {
    if appended.iter().filter(|byte| !matches!(byte, 0 | 0xff)).nth(16).is_none() {
        return;
    }
    let has_gain_map = GAIN_MAP_SIGNS.iter().any(|sign| find(appended, sign).is_some());
    let is_box = |at: usize| appended[..at].last_chunk().is_some_and(|&len| u32::from_be_bytes(len) < 256);
    let has_video = memchr::memmem::find_iter(appended, b"ftyp").any(is_box);
    let further = pictures.and_then(further_pictures);
    if has_gain_map {
        notes.lose_part("the HDR gain map");
    }
    if has_video {
        notes.lose_part("the motion photo's video");
    }
    match further.map(|count| count.saturating_sub(has_gain_map.into())) {
        Some(1) => notes.lose_part("1 further image"),
        Some(count @ 2..) => notes.lose_part(&format!("{count} further images")),
        None if !has_gain_map && !has_video => notes.leave_out("the data after the image's end"),
        _ => {}
    }
}
