//! One module for each format. A decoder gives the right pixels or an error, and names what it leaves out.

mod bmp;
mod gif;
mod inflate;
mod jpeg;
mod jxl;
mod palette;
mod png;
mod streams;
mod tiff;
mod webp;

pub(super) use streams::Sink;
use streams::Source;

use super::content::Content;
use super::metadata::Metadata;
use super::notes::Notes;
use super::outlet::Request;
use super::prepare::Prepared;
use super::{FileFormat, Header, WriteOptions, unsupported};
use crate::error::{Error, ErrorKind, Result};
use crate::pixels::{Image, Size};
use crate::run::Run;

/// Frames as stored, with their own channels and numbers.
pub(super) struct Decoded {
    pub frames: Vec<Image>,
    pub metadata: Metadata,
    pub notes: Notes,
    /// Whether the decoder has applied the orientation itself.
    pub is_upright: bool,
    /// The size of the file's one frame, if `frames` are its results at the sizes that were asked for.
    pub resized_from: Option<Size>,
}

impl Decoded {
    pub fn new(frames: Vec<Image>, metadata: Metadata) -> Self {
        Self { frames, metadata, notes: Notes::default(), is_upright: false, resized_from: None }
    }
}

/// What a header says.
struct Dimensions {
    width: u32,
    height: u32,
    frames: u32,
    /// At least the size of a decoded pixel.
    pixel_bytes: u32,
}

pub(super) fn probe(run: Run, format: FileFormat, file: Content) -> Result<Header> {
    let source = &mut file.reader(0..file.len());
    let Dimensions { width, height, frames, pixel_bytes } = match format {
        FileFormat::Png => png::probe(run, file),
        FileFormat::Jpeg => jpeg::probe(run, source),
        FileFormat::Bmp => bmp::probe(source),
        FileFormat::Tiff => tiff::probe(run, file),
        FileFormat::WebP => webp::probe(run, source),
        FileFormat::Gif => gif::probe(run, source),
        FileFormat::JpegXl => jxl::probe(run, source),
    }?;
    Ok(Header { format, width, height, frames, pixel_bytes })
}

pub(super) fn decode(run: Run, header: Header, file: Content, request: Request) -> Result<Decoded> {
    let size = (header.width as usize, header.height as usize);
    // An animation that cannot fit is refused before its first frame. A header may overstate a pixel twofold.
    if header.frames > 1 {
        drop(run.budget.reserve(header.pixels().saturating_mul(header.pixel_bytes.into()) / 2)?);
    }
    let (whole, rest) = (|| file.load(run.part(0.0, 0.05), 0..file.len()), run.part(0.05, 1.0));
    let decoded = match header.format {
        FileFormat::Png => png::decode(run, file, size, request),
        FileFormat::Jpeg => jpeg::decode(rest, &whole()?, size, request),
        FileFormat::Bmp => bmp::decode(rest, &whole()?, size),
        FileFormat::Tiff => tiff::decode(run, file, size, request),
        FileFormat::WebP => webp::decode(rest, &whole()?, size),
        FileFormat::Gif => gif::decode(rest, &whole()?, size),
        FileFormat::JpegXl => jxl::decode(rest, &whole()?, header, request.options),
    };
    // A cancel comes back from a codec as a failed read. It sticks, so asking again gives the real cause.
    run.report(0.0)?;
    decoded
}

pub(super) fn encode(
    run: Run,
    format: FileFormat,
    prepared: &Prepared,
    options: &WriteOptions,
) -> Result<Vec<u8>> {
    let (mut sink, first, metadata) = (Sink::new(run), &*prepared.frames[0], &prepared.metadata);
    let outcome = match format {
        FileFormat::Png => png::encode(run, &mut sink, prepared),
        FileFormat::Jpeg => jpeg::encode(&mut sink, first, metadata, options.quality),
        FileFormat::Bmp => bmp::encode(&mut sink, first, metadata),
        FileFormat::Tiff => tiff::encode(run, &mut sink, first, metadata),
        FileFormat::WebP => webp::encode(run, &mut sink, prepared, options),
        FileFormat::Gif => gif::encode(run, &mut sink, prepared),
        FileFormat::JpegXl => Err(unsupported("writing JPEG XL")),
    };
    sink.explain(outcome)?;
    Ok(sink.bytes)
}

fn encoding_failed(cause: impl std::fmt::Display) -> Error {
    Error::new(ErrorKind::Unsupported, format!("the image cannot be encoded: {cause}"))
}

/// Turns samples of `size` bytes between the machine's byte order and a file's, in place.
fn reorder_bytes(bytes: &mut [u8], size: usize, big_endian: bool) {
    match size {
        _ if big_endian == cfg!(target_endian = "big") => {}
        1 => {}
        2 => bytes.as_chunks_mut().0.iter_mut().for_each(|pair: &mut [u8; 2]| pair.swap(0, 1)),
        _ => bytes.chunks_exact_mut(size).for_each(<[u8]>::reverse),
    }
}
