//! Writing TIFF, compressed with Deflate, in the channels and numbers that the source had.

use std::io::Write;

use flate2::Compression;
use flate2::write::ZlibEncoder;

use super::samples::Storage;
use super::{extra_sample, photometric, tag};
use crate::error::Result;
use crate::files::codecs::{Sink, encoding_failed};
use crate::files::metadata::Metadata;
use crate::files::metadata::ifd::{ASCII, BYTE, Dialect, Field, LONG, SHORT, UNDEFINED};
use crate::pixels::Image;
use crate::run::Run;

const STRIP_BYTES: usize = 256 << 10;
const DEFLATE: usize = 8;

pub(in crate::files::codecs) fn encode(
    run: Run,
    sink: &mut Sink,
    image: &Image,
    metadata: &Metadata,
) -> Result<()> {
    // EXIF's values are copied as bytes, so the file takes their order.
    let dialect = metadata.exif.as_ref().map_or(Dialect::LITTLE, |exif| exif.dialect);
    let (format, row_bytes) = (image.format(), image.view().row_bytes());
    let storage = Storage::for_frames(metadata.native.numbers, format.sample, dialect.big_endian);
    let rows_per_strip = (STRIP_BYTES / row_bytes).clamp(1, image.height());
    let strips = image.as_bytes().chunks(rows_per_strip * row_bytes);
    let (mut offsets, mut lengths) = (vec![0; strips.len()], vec![0; strips.len()]);
    let head = |offsets: &[usize], lengths: &[usize]| {
        let mut fields = fields(dialect, image, storage, metadata);
        fields.extend([
            dialect.field(tag::ROWS_PER_STRIP, LONG, &[rows_per_strip]),
            dialect.field(tag::STRIP_OFFSETS, LONG, offsets),
            dialect.field(tag::STRIP_LENGTHS, LONG, lengths),
        ]);
        dialect.block(&fields)
    };
    // The directory comes first, and is written again once the strips' places are known.
    sink.push(&head(&offsets, &lengths))?;
    let mut stored = run.buffer::<u8>(image.width() * format.channels() * storage.bits / 8)?;
    for (index, strip) in strips.enumerate() {
        offsets[index] = sink.bytes.len();
        let mut packer = ZlibEncoder::new(&mut *sink, Compression::default());
        for (y, row) in (index * rows_per_strip..).zip(strip.chunks_exact(row_bytes)) {
            storage.pack(row, format.channels(), &metadata.native, &mut stored);
            packer.write_all(&stored).map_err(encoding_failed)?;
            run.report(y as f32 / image.height() as f32)?;
        }
        packer.finish().map_err(encoding_failed)?;
        lengths[index] = sink.bytes.len() - offsets[index];
    }
    let head = head(&offsets, &lengths);
    sink.bytes[..head.len()].copy_from_slice(&head);
    u32::try_from(sink.bytes.len()).map(drop).map_err(|_| encoding_failed("a TIFF file holds at most 4 GiB"))
}

fn fields(dialect: Dialect, image: &Image, storage: Storage, metadata: &Metadata) -> Vec<Field> {
    let (format, channels) = (image.format(), image.format().channels());
    let (colors, alpha) =
        (metadata.native.model(format).layout.color_channels(), metadata.native.alpha(format));
    let photometric = match colors {
        1 => photometric::BLACK_IS_ZERO,
        3 => photometric::RGB,
        _ => photometric::INKS,
    };
    let mut fields = vec![
        dialect.field(tag::WIDTH, LONG, &[image.width()]),
        dialect.field(tag::HEIGHT, LONG, &[image.height()]),
        dialect.field(tag::BITS, SHORT, &vec![storage.bits; channels]),
        dialect.field(tag::COMPRESSION, SHORT, &[DEFLATE]),
        dialect.field(tag::PHOTOMETRIC, SHORT, &[photometric]),
        dialect.field(tag::SAMPLES, SHORT, &[channels]),
        dialect.field(tag::PLANAR, SHORT, &[1]),
        dialect.field(tag::PREDICTOR, SHORT, &[storage.predictor()]),
        dialect.field(tag::SAMPLE_FORMAT, SHORT, &vec![storage.format(); channels]),
    ];
    if channels > colors {
        let kind =
            |at| if alpha == Some(at) { extra_sample::STRAIGHT_ALPHA } else { extra_sample::UNSPECIFIED };
        fields.push(dialect.field(
            tag::EXTRA_SAMPLES,
            SHORT,
            &(colors..channels).map(kind).collect::<Vec<_>>(),
        ));
    }
    if let Some([across, down]) = metadata.resolution {
        fields.extend([
            dialect.resolution_field(tag::X_RESOLUTION, across),
            dialect.resolution_field(tag::Y_RESOLUTION, down),
            dialect.field(tag::RESOLUTION_UNIT, SHORT, &[2]),
        ]);
    }
    // By custom, IPTC's bytes are declared as LONGs.
    let mut records = metadata.iptc.records.clone();
    records.resize(records.len().next_multiple_of(4), 0);
    let blocks = [
        Field::new(tag::ICC_PROFILE, UNDEFINED, metadata.color.icc.clone().unwrap_or_default()),
        Field::new(tag::XMP, BYTE, metadata.xmp.clone().unwrap_or_default().into_bytes()),
        Field::new(tag::IPTC, LONG, records),
        Field::new(tag::PHOTOSHOP, BYTE, metadata.iptc.rights.clone()),
    ];
    fields.extend(blocks.into_iter().filter(|field| !field.bytes.is_empty()));
    let no_data = metadata.native.no_data.iter().map(|no_data| format!("{}\0", no_data.text).into_bytes());
    fields.extend(no_data.map(|text| Field::new(tag::NO_DATA, ASCII, text)));
    fields.extend(metadata.exif.iter().flat_map(|exif| exif.descriptive_fields()));
    fields
}
