//! Reading TIFF. The codec undoes compression and tiling; palettes, planes and bit depths are undone here.

use std::borrow::Cow;
use std::io::{Cursor, SeekFrom};

use tiff::TiffError;
use tiff::decoder::{Decoder, Limits};
use tiff::tags::Tag;

use super::{Claim, Decoded, Source, from_ycbcr, read_at};
use crate::error::{Error, Result};
use crate::files::ifd::{Dialect, Entry, LONG, SHORT};
use crate::files::prepare::map_rows;
use crate::files::{ColorSpace, Metadata, bad_data, exif, unsupported};
use crate::pixels::{Format, Image, Layout, Sample};
use crate::run::zeroed_vec;

const WHITE_IS_ZERO: usize = 0;
const BLACK_IS_ZERO: usize = 1;
const RGB: usize = 2;
const PALETTE: usize = 3;
const CMYK: usize = 5;
const YCBCR: usize = 6;
const GROUP_3_FAX: usize = 3;
const JPEG: usize = 7;

fn failed(error: TiffError) -> Error {
    match error {
        TiffError::UnsupportedError(what) => unsupported(format!("this kind of TIFF ({what})")),
        other => bad_data(other),
    }
}

/// The codec refuses some directories that are mended before decoding, so it cannot be asked here.
pub(super) fn probe(source: &mut dyn Source) -> Result<Claim> {
    let header: [u8; 16] = read_at(source, SeekFrom::Start(0))?;
    let dialect = Dialect::of(&header).ok_or_else(|| bad_data("its header is wrong"))?;
    let mut number_at = |at: usize, size: usize| {
        let bytes: [u8; 2] = read_at(source, SeekFrom::Start(at as u64))?;
        let mut value = [0; 8];
        value[..2].copy_from_slice(&bytes);
        source.read_exact(&mut value[2..size]).map_err(|_| bad_data("it ends within its directory"))?;
        Ok(dialect.read(&value, 0, size).unwrap_or(usize::MAX).min(1 << 62))
    };
    let (word, start) = (dialect.word, number_at(dialect.word, dialect.word)?);
    let (count_size, mut claim) = (if word == 4 { 2 } else { 8 }, [0, 0, 1, 1]);
    for index in 0..number_at(start, count_size)?.min(1024) {
        let at = start + count_size + index * (4 + 2 * word);
        let tags = [Tag::ImageWidth, Tag::ImageLength, Tag::BitsPerSample, Tag::SamplesPerPixel];
        let tag = number_at(at, 2)?;
        if let Some(slot) = tags.iter().position(|known| usize::from(known.to_u16()) == tag) {
            let size = match number_at(at + 2, 2)? as u16 {
                SHORT => 2,
                LONG => 4,
                _ => 8,
            };
            let is_inline = number_at(at + 4, word)? <= word / size;
            let place = if is_inline { at + 4 + word } else { number_at(at + 4 + word, word)? };
            claim[slot] = number_at(place, size)?.min(u32::MAX as usize) as u32;
        }
    }
    match claim {
        [width, height, bits @ ..=64, samples @ ..=8] => {
            Ok([width, height, 1, bits.div_ceil(8) * samples.max(3)])
        }
        [.., bits, samples] => Err(unsupported(format!("TIFF with {samples} channels of {bits} bits"))),
    }
}

struct Page<'a> {
    file: &'a [u8],
    dialect: Dialect,
    entries: Vec<Entry>,
}

impl Page<'_> {
    fn entry(&self, tag: Tag) -> Option<&Entry> {
        self.entries.iter().find(|entry| entry.tag == tag.to_u16())
    }

    fn numbers(&self, tag: Tag) -> impl Iterator<Item = usize> {
        self.entry(tag).into_iter().flat_map(|entry| self.dialect.numbers(self.file, entry))
    }

    fn number(&self, tag: Tag, default: usize) -> usize {
        self.numbers(tag).next().unwrap_or(default)
    }

    fn strips(&self) -> impl Iterator<Item = std::ops::Range<usize>> {
        self.numbers(Tag::StripOffsets)
            .zip(self.numbers(Tag::StripByteCounts))
            .map(|(start, len)| start..start.saturating_add(len))
    }

    /// The file as the codec can read it: with indices and inverted grey called plain grey, bits in order,
    /// and tiles not called strips, as early writers did.
    fn simplified(&self, photometric: usize) -> Result<Cow<'_, [u8]>> {
        let has_misnamed_tiles =
            self.entry(Tag::TileWidth).is_some() && self.entry(Tag::TileOffsets).is_none();
        let is_reversed = self.number(Tag::FillOrder, 1) == 2;
        if photometric != PALETTE && photometric != WHITE_IS_ZERO && !is_reversed && !has_misnamed_tiles {
            return Ok(Cow::Borrowed(self.file));
        }
        let mut copy = zeroed_vec(self.file.len())?;
        copy.copy_from_slice(self.file);
        let entry = self.entry(Tag::PhotometricInterpretation).filter(|entry| entry.value.len() <= 8);
        if let Some(entry) = entry.filter(|_| matches!(photometric, PALETTE | WHITE_IS_ZERO)) {
            self.dialect.write(&mut copy[entry.value.clone()], BLACK_IS_ZERO);
        }
        for (given, meant) in
            [(Tag::StripOffsets, Tag::TileOffsets), (Tag::StripByteCounts, Tag::TileByteCounts)]
        {
            if let Some(entry) = self.entry(given).filter(|_| has_misnamed_tiles) {
                self.dialect.write(&mut copy[entry.at..entry.at + 2], meant.to_u16().into());
            }
        }
        let mut done = 0;
        for strip in self.strips().filter(|_| is_reversed) {
            let fresh = strip.start.max(done)..strip.end;
            copy.get_mut(fresh).into_iter().flatten().for_each(|byte| *byte = byte.reverse_bits());
            done = done.max(strip.end);
        }
        Ok(Cow::Owned(copy))
    }
}

/// Decompressed samples.
struct Samples {
    bytes: Vec<u8>,
    row_stride: usize,
    /// 0 if the samples of a pixel lie together.
    plane_stride: usize,
}

pub(super) fn decode(file: &[u8], size: (usize, usize)) -> Result<Decoded> {
    let directory = Dialect::of(file)
        .and_then(|dialect| Some((dialect, dialect.directory(file, dialect.first_directory(file)?)?)));
    let (dialect, (entries, link)) = directory.ok_or_else(|| bad_data("its directory is missing"))?;
    let page = Page { file, dialect, entries };
    let photometric = page.number(Tag::PhotometricInterpretation, BLACK_IS_ZERO);
    let simplified = page.simplified(photometric)?;
    let samples = match page.number(Tag::Compression, 1) {
        GROUP_3_FAX => read_fax(&page, &simplified, size)?,
        _ => read_samples(&simplified, size)?,
    };
    let image = assemble(&page, photometric, samples, size)?;
    let icc = page.entry(Tag::IccProfile).map(|entry| file[entry.value.clone()].to_vec());
    let metadata = Metadata {
        color: ColorSpace::from_icc(icc),
        exif: exif::block_of_tiff(file),
        resolution: exif::resolution(file),
        ..Metadata::default()
    };
    let mut decoded = Decoded::new(vec![image], metadata);
    if dialect.read(file, link, dialect.word).is_some_and(|next| next != 0) {
        decoded.warnings.push("only the first page of the TIFF was read".into());
    }
    Ok(decoded)
}

fn read_samples(file: &[u8], (width, height): (usize, usize)) -> Result<Samples> {
    let mut limits = Limits::default();
    (limits.decoding_buffer_size, limits.intermediate_buffer_size) =
        (usize::MAX, file.len().max(limits.intermediate_buffer_size));
    let mut decoder = Decoder::new(Cursor::new(file)).map_err(failed)?.with_limits(limits);
    let layout = decoder.image_buffer_layout().map_err(failed)?;
    // A directory that repeats a tag could otherwise claim one size here and another to the limit.
    if decoder.dimensions().map_err(failed)? != (width as u32, height as u32)
        || layout.complete_len / width / height > 64
    {
        return Err(bad_data("its directory contradicts itself"));
    }
    let mut bytes = zeroed_vec(layout.complete_len)?;
    decoder.read_image_bytes(&mut bytes).map_err(failed)?;
    let plane_stride = layout.plane_stride.filter(|_| layout.planes > 1).map_or(0, usize::from);
    Ok(Samples { bytes, row_stride: layout.row_stride.map_or(0, usize::from), plane_stride })
}

fn read_fax(page: &Page, file: &[u8], (width, height): (usize, usize)) -> Result<Samples> {
    const OPTIONS: Tag = Tag::Unknown(292);
    if page.number(OPTIONS, 0) & 1 != 0 || width > u16::MAX.into() || page.number(Tag::BitsPerSample, 1) != 1
    {
        return Err(unsupported("TIFF with two-dimensional Group 3 compression"));
    }
    let row_stride = width.div_ceil(8);
    let mut bytes = zeroed_vec::<u8>(row_stride * height)?;
    let mut rows = bytes.chunks_exact_mut(row_stride);
    for strip in page.strips() {
        let mut left = page.number(Tag::RowsPerStrip, height);
        // TIFF leaves out the end-of-line code after a strip's last row, which the codec waits for.
        let codes = file
            .get(strip)
            .ok_or_else(|| bad_data("a strip is missing"))?
            .iter()
            .copied()
            .chain([0, 1, 0, 1]);
        fax::decoder::decode_g3(codes, |changes| {
            if let Some(row) = (left > 0).then(|| rows.next()).flatten() {
                left -= 1;
                for (x, color) in fax::decoder::pels(changes, width as u16).enumerate() {
                    row[x / 8] |= u8::from(color == fax::Color::Black) << (7 - x % 8);
                }
            }
        });
    }
    if rows.next().is_some() {
        Err(bad_data("it ends before its last row"))
    } else {
        Ok(Samples { bytes, row_stride, plane_stride: 0 })
    }
}

fn assemble(
    page: &Page,
    photometric: usize,
    samples: Samples,
    (width, height): (usize, usize),
) -> Result<Image> {
    let (bits, kind) = (page.number(Tag::BitsPerSample, 1), page.number(Tag::SampleFormat, 1));
    let sample = match (kind, bits) {
        (1, 1 | 2 | 4 | 8) => Sample::U8,
        (1 | 2, 16) | (1, 32) => Sample::U16,
        (3, 32 | 64) => Sample::F32,
        _ => return Err(unsupported(format!("TIFF with {bits}-bit samples of format {kind}"))),
    };
    let colors = match photometric {
        WHITE_IS_ZERO | BLACK_IS_ZERO | PALETTE => 1,
        RGB => 3,
        YCBCR if bits == 8 && page.number(Tag::Compression, 1) == JPEG => 3,
        CMYK => 4,
        _ => return Err(unsupported(format!("TIFF with photometric interpretation {photometric}"))),
    };
    let extra = page.number(Tag::ExtraSamples, 2);
    let given = samples
        .bytes
        .len()
        .checked_div(samples.plane_stride)
        .unwrap_or(samples.row_stride * 8 / (width * bits));
    let given = given.min(page.number(Tag::SamplesPerPixel, 1));
    let has_alpha = given > colors && extra != 0;
    let layout = match (if photometric == PALETTE { 3 } else { colors }, has_alpha) {
        (1, false) => Layout::Gray,
        (1, true) => Layout::GrayAlpha,
        (3, false) => Layout::Rgb,
        (3, true) => Layout::Rgba,
        (_, false) => Layout::Cmyk,
        (_, true) => Layout::Cmyka,
    };
    let format = Format::new(layout, sample);
    let is_plain =
        matches!(photometric, BLACK_IS_ZERO | RGB | CMYK) && kind != 2 && bits == 8 * sample.bytes();
    let image = if is_plain && samples.plane_stride == 0 && given == format.channels() {
        Image::from_bytes(samples.bytes, width, height, format)?
    } else {
        let palette: Vec<usize> = page.numbers(Tag::ColorMap).take(3 << 16).collect();
        let unpacker = Unpacker { samples: &samples, bits, kind, given, photometric, palette: &palette };
        unpacker.unpack(Image::new(width, height, format)?)?
    };
    if !has_alpha || extra != 1 {
        return Ok(image);
    }
    map_rows(&image, format, |from, to| {
        for (from, to) in from.chunks_exact(format.channels()).zip(to.chunks_exact_mut(format.channels())) {
            let alpha = from[from.len() - 1];
            to.iter_mut()
                .zip(from)
                .for_each(|(to, value)| *to = if alpha > 0.0 { value / alpha } else { 0.0 });
            to[from.len() - 1] = alpha;
        }
        Ok(())
    })
}

struct Unpacker<'a> {
    samples: &'a Samples,
    bits: usize,
    kind: usize,
    given: usize,
    photometric: usize,
    palette: &'a [usize],
}

impl Unpacker<'_> {
    /// A sample, from 0 to 1 if it is an integer.
    fn value(&self, x: usize, y: usize, channel: usize) -> Option<f64> {
        let Samples { bytes, row_stride, plane_stride } = self.samples;
        let bit = if *plane_stride == 0 { x * self.given + channel } else { x } * self.bits;
        let bytes = bytes.get(channel * plane_stride + y * row_stride + bit / 8..)?;
        Some(match (self.kind, self.bits) {
            (3, 32) => f32::from_ne_bytes(*bytes.first_chunk()?).into(),
            (3, _) => f64::from_ne_bytes(*bytes.first_chunk()?),
            (2, _) => (f64::from(i16::from_ne_bytes(*bytes.first_chunk()?)) + 32768.0) / 65535.0,
            (_, 32) => f64::from(u32::from_ne_bytes(*bytes.first_chunk()?)) / f64::from(u32::MAX),
            (_, 16) => f64::from(u16::from_ne_bytes(*bytes.first_chunk()?)) / 65535.0,
            (_, bits) => {
                f64::from(bytes.first()? << (bit % 8) >> (8 - bits)) / f64::from(u8::MAX >> (8 - bits))
            }
        })
    }

    fn pixel(&self, x: usize, y: usize) -> Option<[f64; 5]> {
        let mut values = [0.0; 5];
        for (channel, value) in values.iter_mut().enumerate().take(self.given) {
            *value = self.value(x, y, channel)?;
        }
        match self.photometric {
            WHITE_IS_ZERO => values[0] = 1.0 - values[0],
            YCBCR => {
                let colors = from_ycbcr([0, 1, 2].map(|at| (values[at] * 255.0).round() as u8));
                values[..3].copy_from_slice(&colors.map(|value| f64::from(value) / 255.0));
            }
            PALETTE => {
                let entries = self.palette.len() / 3;
                let index = (values[0] * (entries as f64 - 1.0)).round() as usize;
                values[3] = values[1];
                for (channel, value) in values[..3].iter_mut().enumerate() {
                    *value = *self.palette.get(channel * entries + index)? as f64 / 65535.0;
                }
            }
            _ => {}
        }
        Some(values)
    }

    fn unpack(&self, mut image: Image) -> Result<Image> {
        let (format, width) = (image.format(), image.width());
        for (index, pixel) in image.as_bytes_mut().chunks_exact_mut(format.pixel_bytes()).enumerate() {
            let values = self
                .pixel(index % width, index / width)
                .ok_or_else(|| bad_data("samples or palette entries are missing"))?;
            for (bytes, value) in pixel.chunks_exact_mut(format.sample.bytes()).zip(values) {
                match format.sample {
                    Sample::U8 => bytes[0] = (value * 255.0 + 0.5) as u8,
                    Sample::F32 => bytes.copy_from_slice(&(value as f32).to_ne_bytes()),
                    _ => bytes.copy_from_slice(&((value * 65535.0 + 0.5) as u16).to_ne_bytes()),
                }
            }
        }
        Ok(image)
    }
}
