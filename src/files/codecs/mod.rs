//! One adapter for each format's codec.

mod bmp;
mod gif;
mod jpeg;
mod png;
mod tiff_read;
mod tiff_write;
mod webp;

use std::io::{self, BufRead, Seek, SeekFrom, Write};

use super::prepare::Prepared;
use super::{FileFormat, Header, Metadata, WriteOptions, io_error};
use crate::error::{Error, ErrorKind, Result};
use crate::pixels::Image;

pub(super) trait Source: BufRead + Seek {}

impl<T: BufRead + Seek> Source for T {}

/// Frames as stored: not yet upright, and perhaps in ink amounts.
pub(super) struct Decoded {
    pub frames: Vec<Image>,
    pub metadata: Metadata,
    pub warnings: Vec<String>,
}

impl Decoded {
    fn new(frames: Vec<Image>, metadata: Metadata) -> Self {
        Self { frames, metadata, warnings: Vec::new() }
    }
}

pub(super) fn probe(format: FileFormat, source: &mut dyn Source) -> Result<Header> {
    let [width, height, frames, pixel_bytes] = match format {
        FileFormat::Png => png::probe(source),
        FileFormat::Jpeg => jpeg::probe(source),
        FileFormat::Bmp => bmp::probe(source),
        FileFormat::Tiff => tiff_read::probe(source),
        FileFormat::WebP => webp::probe(source),
        FileFormat::Gif => gif::probe(source),
    }?;
    Ok(Header { format, width, height, frames, pixel_bytes })
}

/// The width, the height, the number of frames, and at least the size of a decoded pixel.
type Claim = [u32; 4];

pub(super) fn decode(header: Header, bytes: &[u8]) -> Result<Decoded> {
    let size = (header.width as usize, header.height as usize);
    match header.format {
        FileFormat::Png => png::decode(bytes),
        FileFormat::Jpeg => jpeg::decode(bytes),
        FileFormat::Bmp => bmp::decode(bytes, size),
        FileFormat::Tiff => tiff_read::decode(bytes, size),
        FileFormat::WebP => webp::decode(bytes, size),
        FileFormat::Gif => gif::decode(bytes, size),
    }
}

pub(super) fn encode(format: FileFormat, prepared: &Prepared, options: &WriteOptions) -> Result<Vec<u8>> {
    let (mut sink, first, metadata) = (Sink::default(), &*prepared.frames[0], &prepared.metadata);
    let outcome = match format {
        FileFormat::Png => png::encode(&mut sink, prepared),
        FileFormat::Jpeg => jpeg::encode(&mut sink, first, metadata, options.quality),
        FileFormat::Bmp => bmp::encode(&mut sink, first, metadata),
        FileFormat::Tiff => tiff_write::encode(&mut sink, first, metadata),
        FileFormat::WebP => webp::encode(&mut sink, first, metadata),
        FileFormat::Gif => gif::encode(&mut sink, prepared),
    };
    if sink.ran_out { Err(io_error(io::ErrorKind::OutOfMemory.into())) } else { outcome.map(|()| sink.bytes) }
}

fn encoding_failed(cause: impl std::fmt::Display) -> Error {
    Error::new(ErrorKind::Unsupported, format!("the image cannot be encoded: {cause}"))
}

/// Some codecs allocate without a way to fail. Asking for as much first turns most aborts into errors.
fn check_room(bytes: usize) -> Result<()> {
    let mut trial = Vec::<u8>::new();
    let outcome = trial.try_reserve_exact(bytes).map_err(|error| io_error(error.into()));
    std::hint::black_box(&trial);
    outcome
}

/// A growing file in memory, for which running out is an error.
#[derive(Default)]
struct Sink {
    bytes: Vec<u8>,
    ran_out: bool,
}

impl Write for Sink {
    fn write(&mut self, more: &[u8]) -> io::Result<usize> {
        self.bytes.try_reserve(more.len()).inspect_err(|_| self.ran_out = true)?;
        self.bytes.extend_from_slice(more);
        Ok(more.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

fn read_at<const N: usize>(source: &mut dyn Source, position: SeekFrom) -> Result<[u8; N]> {
    let mut bytes = [0; N];
    source
        .seek(position)
        .and_then(|_| source.read_exact(&mut bytes))
        .map_err(|_| super::bad_data("it ends within its header"))?;
    Ok(bytes)
}

/// JPEG's conversion to red, green and blue.
fn from_ycbcr([luma, blue, red]: [u8; 3]) -> [u8; 3] {
    let (luma, blue, red) = (f32::from(luma) + 0.5, f32::from(blue) - 128.0, f32::from(red) - 128.0);
    [luma + 1.402 * red, luma - 0.344_136 * blue - 0.714_136 * red, luma + 1.772 * blue]
        .map(|value| value as u8)
}

/// Turns samples of `size` bytes between the machine's byte order and a file's, in place.
fn reorder_bytes(bytes: &mut [u8], size: usize, big_endian: bool) {
    if size > 1 && big_endian != cfg!(target_endian = "big") {
        bytes.chunks_exact_mut(size).for_each(<[u8]>::reverse);
    }
}
