//! The chunks that the codec is not asked for: texts, the metadata that hides in them, and HDR's.

use std::io::Read;

use flate2::bufread::{ZlibDecoder, ZlibEncoder};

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
/// All texts of a file together unpack to no more.
const LARGEST_TEXTS: usize = 16 << 20;
/// A longer text is compressed.
const SHORT_TEXT: usize = 1024;

/// Those that the codec reads, and those that only describe how the old pixels were stored, or when.
const HANDLED: &[u8] = b"IHDRPLTEIDATIENDtRNSgAMAcHRMsRGBiCCPpHYsacTLfcTLfdATbKGDhISTsBITsPLTtIMEiDOT";

/// Each chunk's name, data and checksum, up to the end or to where the file is cut.
pub(super) fn chunks(file: &[u8]) -> impl Iterator<Item = (&[u8; 4], &[u8], u32)> {
    let mut rest = file.get(8..).unwrap_or_default();
    let all = std::iter::from_fn(move || {
        let len = u32::from_be_bytes(*rest.split_off(..4)?.first_chunk()?) as usize;
        let (name, data) = (rest.split_off(..4)?.first_chunk()?, rest.split_off(..len)?);
        Some((name, data, u32::from_be_bytes(*rest.split_off(..4)?.first_chunk()?)))
    });
    all.take_while(|(name, ..)| *name != b"IEND")
}

fn checksum(parts: &[&[u8]]) -> u32 {
    let mut hasher = crc32fast::Hasher::new();
    parts.iter().for_each(|part| hasher.update(part));
    hasher.finalize()
}

pub(super) fn write_chunk(sink: &mut Sink, name: &[u8; 4], parts: &[&[u8]]) -> Result<()> {
    let len: usize = parts.iter().map(|part| part.len()).sum();
    let named = [&[&name[..]], parts].concat();
    sink.push(&(len as u32).to_be_bytes())?;
    sink.push_all(&named)?;
    sink.push(&checksum(&named).to_be_bytes())
}

/// Adds the chunks' content to `metadata`, and returns whether the samples are of narrow range.
pub(super) fn read_metadata(
    run: Run,
    file: &[u8],
    metadata: &mut Metadata,
    notes: &mut Notes,
) -> Result<bool> {
    let (mut is_narrow, mut room) = (false, LARGEST_TEXTS);
    let mut end = 8;
    for (name, data, stated) in chunks(file) {
        run.report(0.0)?;
        end += 12 + data.len();
        let label = || name.escape_ascii();
        match (name, data) {
            _ if name != b"IDAT" && checksum(&[name, data]) != stated => {
                notes.pass_over(format!("a damaged {} chunk", label()))
            }
            _ if HANDLED.as_chunks().0.contains(name) => {}
            (b"cICP", &[primaries, transfer, 0, range]) => {
                metadata.color.set_code_points(Some([primaries, transfer]));
                is_narrow = range == 0;
            }
            (b"mDCV" | b"mDCv", _) => metadata.color.png.mastering_display = data.try_into().ok(),
            (b"cLLI" | b"cLLi", _) => metadata.color.png.light_levels = data.try_into().ok(),
            (b"eXIf", _) => metadata.exif = Exif::parse(data, notes).or(metadata.exif.take()),
            (b"tEXt" | b"zTXt" | b"iTXt", _) => {
                let _counted = run.budget.reserve(room.min(data.len().saturating_mul(8)) as u64)?;
                match text_of(run, name, data, &mut room) {
                    Some(text) => add_text(text, metadata, notes),
                    None => notes.pass_over(format!("a {} chunk that is damaged or too large", label())),
                }
            }
            (b"gmAP" | b"gdAT", _) => notes.lose_part("the gain map"),
            _ => notes.pass_over(format!("the {} chunk", label())),
        }
    }
    end += if file[end..].starts_with(b"\0\0\0\0IEND") { 12 } else { 0 };
    crate::files::appended::account_for(
        run,
        crate::files::content::Content::Memory(file),
        end.min(file.len())..file.len(),
        notes,
    )?;
    Ok(is_narrow)
}

fn text_of(run: Run, name: &[u8; 4], data: &[u8], room: &mut usize) -> Option<Text> {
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
    let mut unpacked = Sink::new(run);
    let copied = std::io::copy(&mut reader.by_ref().take(*room as u64), &mut unpacked);
    *room -= unpacked.bytes.len();
    let keyword = keyword[..keyword.len() - 1].iter().copied().map(char::from).collect();
    (copied.is_ok() && *room > 0).then_some(Text { keyword, bytes: unpacked.bytes, translation })
}

fn add_text(text: Text, metadata: &mut Metadata, notes: &mut Notes) {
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
        ("exif" | "app1", Some(bytes)) => {
            metadata.exif = metadata.exif.take().or_else(|| Exif::parse(&bytes, notes))
        }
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
