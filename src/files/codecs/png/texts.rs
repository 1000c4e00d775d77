//! Texts, and the metadata that hides in them.

use std::io::Read;

use flate2::bufread::{ZlibDecoder, ZlibEncoder};

use super::chunks::write_chunk;
use crate::error::Result;
use crate::files::codecs::Sink;
use crate::files::io_error;
use crate::files::metadata::{Exif, Metadata, Text};
use crate::files::notes::Notes;
use crate::run::Run;

const XMP_KEYWORD: &str = "XML:com.adobe.xmp";
/// ImageMagick's texts of hexadecimal digits, which most programs read.
const RAW_PROFILE: &str = "Raw profile type ";
const XMP_IN_APP1: &[u8] = b"http://ns.adobe.com/xap/1.0/\0";
/// The texts and the profile of a file together unpack to no more.
pub(super) const LARGEST_UNPACKED: usize = 16 << 20;
/// A longer text is compressed.
const SHORT_TEXT: usize = 1024;

/// `None` if the chunk is unsound, or unpacks to more than `room`.
pub(super) fn text_of(run: Run, name: &[u8; 4], data: &[u8], room: &mut usize) -> Result<Option<Text>> {
    let mut unpacked = Sink::new(run);
    let text = unpack_text(name, data, room, &mut unpacked);
    unpacked.explain(Ok(text))
}

fn unpack_text(name: &[u8; 4], data: &[u8], room: &mut usize, unpacked: &mut Sink) -> Option<Text> {
    let end_of_string = |bytes: &[u8], from: usize| Some(from + memchr::memchr(0, bytes.get(from..)?)? + 1);
    let (keyword, rest) = data.split_at(end_of_string(data, 0).filter(|end| (2..=80).contains(end))?);
    let (is_packed, translation, content) = match name {
        b"tEXt" => (false, None, rest),
        b"zTXt" => (true, None, rest.get(1..)?),
        _ => {
            let start = end_of_string(rest, end_of_string(rest, 2)?)?;
            (rest[0] != 0, Some(rest[2..start].to_vec()), &rest[start..])
        }
    };
    let mut reader: Box<dyn Read> =
        if is_packed { Box::new(ZlibDecoder::new(content)) } else { Box::new(content) };
    let copied = std::io::copy(&mut reader.by_ref().take(*room as u64), unpacked);
    *room -= unpacked.bytes.len();
    let keyword = keyword[..keyword.len() - 1].iter().copied().map(char::from).collect();
    (copied.is_ok() && *room > 0).then_some(Text {
        keyword,
        bytes: std::mem::take(&mut unpacked.bytes),
        translation,
    })
}

/// ImageMagick writes its EXIF twice: in the chunk for it, which is preferred, and as a text.
pub(super) fn set_exif(block: &[u8], is_preferred: bool, metadata: &mut Metadata, notes: &mut Notes) {
    if is_preferred || metadata.exif.is_none() {
        metadata.exif = Exif::parse(block, notes).or(metadata.exif.take());
    }
}

pub(super) fn add_text(text: Text, metadata: &mut Metadata, notes: &mut Notes) {
    if text.keyword == XMP_KEYWORD {
        return metadata.set_xmp(&text.bytes, notes);
    }
    let Some(kind) = text.keyword.strip_prefix(RAW_PROFILE).map(str::to_ascii_lowercase) else {
        return metadata.add_text(text, notes);
    };
    match (kind.as_str(), from_raw_profile(&text.bytes)) {
        ("xmp" | "app1", Some(bytes)) if kind == "xmp" || bytes.starts_with(XMP_IN_APP1) => {
            metadata.set_xmp(&bytes, notes);
        }
        ("exif" | "app1", Some(bytes)) => set_exif(&bytes, false, metadata, notes),
        ("iptc" | "8bim", Some(bytes)) => metadata.iptc.add(&bytes, notes),
        ("icc" | "icm", Some(bytes)) => _ = metadata.color.icc.get_or_insert(bytes),
        _ => notes.pass_over(format!("the text {:?}", text.keyword)),
    }
}

/// A line with the kind, one with the length, and lines of hexadecimal digits.
fn from_raw_profile(text: &[u8]) -> Option<Vec<u8>> {
    let (_, rest) = str::from_utf8(text).ok()?.strip_prefix('\n')?.split_once('\n')?;
    let (len, digits) = rest.trim_start().split_once('\n')?;
    let mut digits = digits.chars().filter_map(|digit| digit.to_digit(16));
    (0..len.trim().parse::<usize>().ok()?)
        .map(|_| Some((digits.next()? << 4 | digits.next()?) as u8))
        .collect()
}

fn to_raw_profile(kind: &str, bytes: &[u8]) -> Text {
    let mut text = format!("\n{kind}\n{:8}\n", bytes.len());
    for line in bytes.chunks(36) {
        text.extend(line.iter().map(|byte| format!("{byte:02x}")));
        text.push('\n');
    }
    Text { keyword: format!("{RAW_PROFILE}{kind}"), bytes: text.into_bytes(), translation: None }
}

pub(super) fn packed(bytes: &[u8]) -> Result<Vec<u8>> {
    let mut packed = Vec::new();
    ZlibEncoder::new(bytes, flate2::Compression::default()).read_to_end(&mut packed).map_err(io_error)?;
    Ok(packed)
}

/// Writes EXIF, XMP, IPTC and the texts.
pub(super) fn write_metadata(sink: &mut Sink, metadata: &Metadata) -> Result<()> {
    metadata.exif.iter().try_for_each(|exif| write_chunk(sink, b"eXIf", &[&exif.to_block()]))?;
    // XMP is never compressed, so that programs which only scan for it find it.
    let xmp =
        |packet: &String| write_chunk(sink, b"iTXt", &[XMP_KEYWORD.as_bytes(), &[0; 5], packet.as_bytes()]);
    metadata.xmp.iter().try_for_each(xmp)?;
    let iptc = (!metadata.iptc.is_empty()).then(|| to_raw_profile("iptc", &metadata.iptc.to_resources()));
    for text in metadata.texts.iter().chain(&iptc) {
        let keyword: Vec<u8> = text.keyword.chars().map(|letter| letter as u8).chain([0]).collect();
        match (&text.translation, text.bytes.len() > SHORT_TEXT) {
            (None, false) => write_chunk(sink, b"tEXt", &[&keyword, &text.bytes]),
            (None, true) => write_chunk(sink, b"zTXt", &[&keyword, &[0], &packed(&text.bytes)?]),
            (Some(translation), false) => {
                write_chunk(sink, b"iTXt", &[&keyword, &[0, 0], translation, &text.bytes])
            }
            (Some(translation), true) => {
                write_chunk(sink, b"iTXt", &[&keyword, &[1, 0], translation, &packed(&text.bytes)?])
            }
        }?;
    }
    Ok(())
}
