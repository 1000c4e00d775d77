//! A JPEG file's size and metadata, and what phones append to it.

use std::ops::Range;

use super::decoder::decode_stream;
use super::segments::*;
use super::{EXIF_PREFIX, ICC_PREFIX, PHOTOSHOP_PREFIX, XMP_PREFIX};
use crate::error::Result;
use crate::files::codecs::streams::read_at;
use crate::files::codecs::{Decoded, Dimensions, Source};
use crate::files::content::Content;
use crate::files::metadata::ifd::Dialect;
use crate::files::metadata::{Metadata, Text};
use crate::files::notes::Notes;
use crate::files::outlet::{Request, RowLayout};
use crate::files::{appended, bad_data, find, unsupported};
use crate::pixels::{Layout, Size};
use crate::run::Run;

const EXTENDED_XMP_PREFIX: &[u8] = b"http://ns.adobe.com/xmp/extension/\0";
const MULTI_PICTURE_PREFIX: &[u8] = b"MPF\0";
const MULTI_PICTURE_ENTRIES: u16 = 0xb002;
/// Segments that begin so hold a preview, or tell how the old pixels were coded.
const DISPENSABLE: [&[u8]; 6] = [b"JFXX", b"Adobe", b"AVI1", b"Ducky", b"FPXR", appended::ISO_GAIN_MAP];
/// The type of a preview in a multi-picture index, in the third byte of an entry's attributes.
const PREVIEW: usize = 1;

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

pub(in crate::files::codecs) fn decode(
    run: Run,
    bytes: &[u8],
    size: Size,
    request: Request,
) -> Result<Decoded> {
    let mut notes = Notes::default();
    let (metadata, pictures) = read_metadata(run, bytes, &mut notes)?;
    let mut open = |layout: RowLayout| match layout.format.layout {
        _ if layout.size != size => Err(bad_data("its headers contradict each other")),
        Layout::GrayAlpha => Err(unsupported("JPEG with 2 components")),
        _ => request.outlet(run, layout, &metadata),
    };
    let (outlet, appended) = decode_stream(run, (&[], bytes), None, &mut open, &mut notes)?;
    account_for_appended(run.part(1.0, 1.0), bytes, bytes.len() - appended.len(), pictures, &mut notes)?;
    let (frames, resized_from) = outlet.finish();
    Ok(Decoded { notes, resized_from, ..Decoded::new(frames, metadata) })
}

/// The metadata in the segments before the first scan, and where its multi-picture index lies.
fn read_metadata(run: Run, stream: &[u8], notes: &mut Notes) -> Result<(Metadata, Option<Range<usize>>)> {
    let mut metadata = Metadata { is_lossy: true, ..Metadata::default() };
    let (mut profile, mut resources, mut pictures) = (Vec::new(), Vec::new(), None);
    let mut segments = Segments { rest: stream };
    while let Some((marker, content)) = segments.next().filter(|&(marker, _)| marker != START_OF_SCAN) {
        run.report(0.0)?;
        let after = |number: u8, prefix: &[u8]| {
            content.strip_prefix(prefix).filter(|_| marker == APPLICATION + number)
        };
        if let Some(rest) = after(0, b"JFIF\0") {
            metadata.resolution = jfif_resolution(rest);
            if rest.first().is_some_and(|&version| version != 1) {
                notes.warn("the JPEG states a version of JFIF that does not exist");
            }
        } else if after(1, &EXIF_PREFIX[..5]).is_some() {
            metadata.set_exif(content, notes);
        } else if let Some(packet) = after(1, XMP_PREFIX) {
            metadata.set_xmp(packet, notes);
        } else if let Some(part) = after(1, EXTENDED_XMP_PREFIX) {
            match find(part, b":Data=") {
                Some(_) => notes.lose_part("the depth map, second image or sound in the XMP data"),
                None => notes.pass_over("the extended part of the XMP data"),
            }
        } else if let Some(&[number, count, ref part @ ..]) = after(2, ICC_PREFIX) {
            profile.push((number, count, part));
        } else if let Some(index) = after(2, MULTI_PICTURE_PREFIX) {
            let end = stream.len() - segments.rest.len();
            pictures = Some(end - index.len()..end);
        } else if let Some(part) = after(13, PHOTOSHOP_PREFIX) {
            resources.extend_from_slice(if resources.len() < 4 << 20 { part } else { &[] });
        } else if marker == COMMENT {
            metadata.add_text(Text::comment(content), notes);
        } else if matches!(after(14, b"Adobe"), Some([_, _, _, _, _, _, 3..=255, ..])) {
            notes.damage("the JPEG states an unknown colour transform, so its colours may be wrong");
        } else if !is_known(marker) {
            notes.damage("the JPEG has a segment of no known kind, and may be damaged");
        } else if marker >= APPLICATION && !DISPENSABLE.iter().any(|start| content.starts_with(start)) {
            let purpose = if marker == APPLICATION + 11 && content.starts_with(b"JP") {
                " (content credentials)"
            } else {
                ""
            };
            notes.pass_over(format!("the APP{} segment{purpose}", marker - APPLICATION));
        }
    }
    profile.sort();
    profile.dedup();
    // Some writers leave the count of parts at 0.
    let is_in_place = |(at, &(number, count, _)): (usize, &(u8, u8, &[u8]))| {
        usize::from(number) == at + 1 && [0, profile.len()].contains(&count.into())
    };
    if matches!(profile[..], [(0, ..=1, _)]) || profile.iter().enumerate().all(is_in_place) {
        metadata.color.icc =
            (!profile.is_empty()).then(|| profile.iter().flat_map(|part| part.2).copied().collect());
    } else {
        notes.pass_over("the colour profile, of which a part is missing");
    }
    metadata.iptc.add(&resources, notes);
    Ok((metadata, pictures))
}

fn jfif_resolution(header: &[u8]) -> Option<[f64; 2]> {
    let &[_, _, unit @ (1 | 2), x1, x0, y1, y0] = header.first_chunk()? else { return None };
    let per_inch = |density| f64::from(u16::from_be_bytes(density)) * if unit == 2 { 2.54 } else { 1.0 };
    Some([per_inch([x1, x0]), per_inch([y1, y0])]).filter(|both| !both.contains(&0.0))
}

/// The images after the first that the multi-picture index at `index` lists, and whether each is a preview.
fn further_pictures(file: &[u8], index: Range<usize>) -> Option<Vec<(Range<usize>, bool)>> {
    let block = &file[index.clone()];
    let dialect = Dialect::of(block)?;
    let table = dialect.directory(Content::Memory(block), dialect.first_directory(block)?)?;
    let list = table.entries.iter().find(|entry| entry.tag == MULTI_PICTURE_ENTRIES)?.value.clone();
    let picture = |at: usize| {
        let [kind, len, offset] = [0, 4, 8].map(|field| dialect.read(block, at + field, 4));
        let start = index.start.saturating_add(offset?);
        Some((start..start.saturating_add(len?), kind? >> 16 & 0xff == PREVIEW))
    };
    list.step_by(16).skip(1).map(picture).collect()
}

/// Names all that follows the image's `end`, but for previews.
fn account_for_appended(
    run: Run,
    file: &[u8],
    end: usize,
    index: Option<Range<usize>>,
    notes: &mut Notes,
) -> Result<()> {
    let mut pictures = index.and_then(|index| further_pictures(file, index)).unwrap_or_default();
    pictures.sort_by_key(|(place, _)| place.start);
    let (mut done, mut further) = (end, 0);
    for (place, is_preview) in pictures {
        // Editors keep the index when they drop or move the images.
        let Some(picture) = file
            .get(place.clone())
            .filter(|picture| place.start >= done && picture.starts_with(&[0xff, START_OF_IMAGE]))
        else {
            continue;
        };
        appended::account_for(run, Content::Memory(file), done..place.start, notes)?;
        if appended::has_gain_map(&picture[..picture.len().min(1 << 20)]) {
            notes.lose_part(appended::GAIN_MAP);
        } else {
            further += usize::from(!is_preview);
        }
        done = place.end;
    }
    notes.lose_some(further, "further image");
    appended::account_for(run, Content::Memory(file), done..file.len(), notes)
}
