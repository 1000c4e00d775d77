//! Writing TIFF, compressed with Deflate.
//!
//! An EXIF block is itself the start of a TIFF file, so the pixels and a new first directory are appended to
//! it. That keeps its offsets valid, which the codec's own writer could not.

use std::io::Write;

use flate2::Compression;
use flate2::write::ZlibEncoder;
use tiff::tags::Tag;

use super::{Sink, encoding_failed, reorder_bytes};
use crate::error::Result;
use crate::files::ifd::{Dialect, Field, LONG, RATIONAL, SHORT, UNDEFINED};
use crate::files::{Metadata, exif, io_error};
use crate::pixels::{Image, Sample};
use crate::run::zeroed_vec;

const STRIP_BYTES: usize = 256 << 10;
const DEFLATE: usize = 8;

pub(super) fn encode(sink: &mut Sink, image: &Image, metadata: &Metadata) -> Result<()> {
    let block = metadata.exif.as_deref();
    let dialect = block.and_then(Dialect::of).unwrap_or(Dialect::LITTLE);
    sink.write_all(block.unwrap_or(&dialect.header())).map_err(encoding_failed)?;
    let (format, row_bytes) = (image.format(), image.view().row_bytes());
    let rows_per_strip = (STRIP_BYTES / row_bytes).clamp(1, image.height());
    let (mut offsets, mut lengths, mut stored) = (Vec::new(), Vec::new(), zeroed_vec(row_bytes)?);
    for strip in image.as_bytes().chunks(rows_per_strip * row_bytes) {
        let start = sink.bytes.len();
        let mut packer = ZlibEncoder::new(&mut *sink, Compression::default());
        for row in strip.chunks_exact(row_bytes) {
            stored.copy_from_slice(row);
            subtract_left_neighbours(&mut stored, format.sample, format.pixel_bytes());
            reorder_bytes(&mut stored, format.sample.bytes(), dialect.big_endian);
            packer.write_all(&stored).map_err(encoding_failed)?;
        }
        packer.finish().map_err(encoding_failed)?;
        offsets.push(start);
        lengths.push(sink.bytes.len() - start);
    }

    let is_float = format.sample == Sample::F32;
    let numbers = |tag: Tag, kind: u16, values: &[usize]| dialect.field(tag.to_u16(), kind, values);
    let mut fields = vec![
        numbers(Tag::ImageWidth, LONG, &[image.width()]),
        numbers(Tag::ImageLength, LONG, &[image.height()]),
        numbers(Tag::BitsPerSample, SHORT, &vec![8 * format.sample.bytes(); format.channels()]),
        numbers(Tag::Compression, SHORT, &[DEFLATE]),
        numbers(Tag::PhotometricInterpretation, SHORT, &[format.layout.color_channels().min(2)]),
        numbers(Tag::StripOffsets, LONG, &offsets),
        numbers(Tag::SamplesPerPixel, SHORT, &[format.channels()]),
        numbers(Tag::RowsPerStrip, LONG, &[rows_per_strip]),
        numbers(Tag::StripByteCounts, LONG, &lengths),
        numbers(Tag::PlanarConfiguration, SHORT, &[1]),
        numbers(Tag::Predictor, SHORT, &[if is_float { 1 } else { 2 }]),
        numbers(Tag::SampleFormat, SHORT, &vec![if is_float { 3 } else { 1 }; format.channels()]),
    ];
    fields.extend(format.has_alpha().then(|| numbers(Tag::ExtraSamples, SHORT, &[2])));
    if let Some(resolution) = metadata.resolution {
        let [across, down] = resolution.map(|value| [(value * 1000.0).round().min(4e9) as usize, 1000]);
        fields.extend([
            numbers(Tag::XResolution, RATIONAL, &across),
            numbers(Tag::YResolution, RATIONAL, &down),
            numbers(Tag::ResolutionUnit, SHORT, &[2]),
        ]);
    }
    fields.extend(metadata.color.icc.clone().map(|bytes| Field {
        tag: Tag::IccProfile.to_u16(),
        kind: UNDEFINED,
        bytes,
    }));
    fields.extend(block.map(exif::descriptive_fields).unwrap_or_default());
    let room: usize = fields.iter().map(|field| field.bytes.len() + 16).sum();
    sink.bytes.try_reserve(room + 16).map_err(|error| io_error(error.into()))?;
    let start = dialect.append_directory(&mut sink.bytes, fields);
    dialect.write(&mut sink.bytes[4..8], start);
    u32::try_from(sink.bytes.len()).map(drop).map_err(|_| encoding_failed("a TIFF file holds at most 4 GiB"))
}

/// TIFF's predictor for integers, after which photos compress far better.
fn subtract_left_neighbours(row: &mut [u8], sample: Sample, pixel_bytes: usize) {
    match sample {
        Sample::U8 => (pixel_bytes..row.len())
            .rev()
            .for_each(|at| row[at] = row[at].wrapping_sub(row[at - pixel_bytes])),
        Sample::U16 => {
            let (row, distance) = (row.as_chunks_mut().0, pixel_bytes / 2);
            for at in (distance..row.len()).rev() {
                row[at] = u16::from_ne_bytes(row[at])
                    .wrapping_sub(u16::from_ne_bytes(row[at - distance]))
                    .to_ne_bytes();
            }
        }
        _ => {}
    }
}
