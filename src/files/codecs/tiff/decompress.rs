//! The compressions of strips and tiles. Each gives its rows one by one, so that a huge strip needs no buffer.

use std::convert::Infallible;
use std::io::{self, Read};

use fax::decoder::{DecodeStatus, Group3Decoder, Group4Decoder};
use weezl::BitOrder;

use super::directory::Directory;
use super::{photometric, tag};
use crate::error::Result;
use crate::files::codecs::streams::room_for_codec;
use crate::files::codecs::{jpeg, webp};
use crate::files::notes::Notes;
use crate::files::{bad_data, unsupported};
use crate::pixels::{Format, Image};
use crate::run::Run;

/// libtiff's highest level asks for so large a window.
const LARGEST_ZSTD_WINDOW: usize = 128 << 20;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Compression {
    None,
    Group3,
    Group4,
    Lzw,
    Jpeg,
    Deflate,
    PackBits,
    Zstd,
    WebP,
}

/// The size of a strip or tile.
#[derive(Clone, Copy)]
pub(super) struct Shape {
    pub width: usize,
    /// As stored. The rows past the image's end are not asked for.
    pub height: usize,
    pub samples: usize,
}

/// Fills the next row.
pub(super) type Rows<'a> = Box<dyn FnMut(&mut [u8]) -> Result<()> + 'a>;

fn cut_short() -> crate::error::Error {
    bad_data("a strip or tile ends before its last row")
}

impl Compression {
    pub fn of(directory: &Directory) -> Result<Self> {
        let refused = |name: &str| Err(unsupported(format!("TIFF with {name} compression")));
        match directory.number(tag::COMPRESSION, 1) {
            1 => Ok(Self::None),
            2 | 32771 => refused("CCITT run-length"),
            3 if directory.number(tag::GROUP_3_OPTIONS, 0) & 1 != 0 => refused("two-dimensional Group 3"),
            3 => Ok(Self::Group3),
            4 => Ok(Self::Group4),
            5 => Ok(Self::Lzw),
            6 => refused("old-style JPEG"),
            7 => Ok(Self::Jpeg),
            8 | 32946 => Ok(Self::Deflate),
            32773 => Ok(Self::PackBits),
            34661 => refused("JBIG"),
            34676 | 34677 => refused("SGI LogLuv"),
            33003..=33005 | 34712 => refused("JPEG 2000"),
            34887 => refused("LERC"),
            34925 => refused("LZMA"),
            50000 | 34926 => Ok(Self::Zstd),
            50001 | 34927 => Ok(Self::WebP),
            50002 | 52546 => refused("JPEG XL"),
            number => Err(unsupported(format!("TIFF with compression number {number}"))),
        }
    }

    pub fn has_predictor(self) -> bool {
        matches!(self, Self::Lzw | Self::Deflate | Self::Zstd)
    }

    pub fn rows<'a>(
        self,
        run: Run,
        directory: &Directory,
        data: &'a [u8],
        shape: Shape,
        notes: &mut Notes,
    ) -> Result<Rows<'a>> {
        Ok(match self {
            Self::None => rows_of(data),
            Self::Deflate => rows_of(flate2::bufread::ZlibDecoder::new(data)),
            Self::Zstd => {
                let stored = shape.width.saturating_mul(shape.height).saturating_mul(shape.samples);
                let stored = stored.saturating_mul(directory.number(tag::BITS, 1).div_ceil(8));
                // The codec's ring buffer doubles until it holds the window, or else the whole strip.
                let window = room_for_codec(run, 2 * stored.min(zstd_window(data)))?;
                let decoder = ruzstd::decoding::StreamingDecoder::new_with_max_window_size(
                    data,
                    LARGEST_ZSTD_WINDOW as u64,
                );
                let mut rows = rows_of(decoder.map_err(bad_data)?);
                Box::new(move |row| (&window, rows(row)).1)
            }
            Self::Lzw => lzw_rows(data),
            Self::PackBits => rows_of(PackBits { data, left: 0, is_run: false }),
            Self::Group3 | Self::Group4 => fax_rows(data, shape.width, self == Self::Group4)?,
            Self::Jpeg => {
                let is_ycbcr = directory.number(tag::PHOTOMETRIC, 1) == photometric::YCBCR;
                let coding = if is_ycbcr { jpeg::Coding::YCbCr } else { jpeg::Coding::Plain };
                // Some writers round a strip's size up to whole blocks.
                let fits = |width, height| {
                    (shape.width..shape.width + 32).contains(&width) && height < shape.height + 32
                };
                let streams = (&*directory.bytes(tag::JPEG_TABLES).unwrap_or_default(), data);
                image_rows(jpeg::decode_stream(run, streams, Some(coding), &fits, notes)?.0, shape)?
            }
            Self::WebP => {
                let format = if shape.samples == 4 { Format::RGBA8 } else { Format::RGB8 };
                image_rows(webp::decode_embedded(run, data, (shape.width, shape.height), format)?, shape)?
            }
        })
    }
}

/// The window that a frame's header asks for, rounded up.
fn zstd_window(data: &[u8]) -> usize {
    match *data {
        [_, _, _, _, flags, window, ..] if flags & 0x20 == 0 => 2048 << (window >> 3).min(16),
        _ => LARGEST_ZSTD_WINDOW,
    }
}

fn rows_of<'a>(mut reader: impl Read + 'a) -> Rows<'a> {
    Box::new(move |row| {
        let explain = |error: io::Error| {
            if error.kind() == io::ErrorKind::UnexpectedEof { cut_short() } else { bad_data(error) }
        };
        reader.read_exact(row).map_err(explain)
    })
}

fn image_rows<'a>(image: Image, shape: Shape) -> Result<Rows<'a>> {
    if image.format().channels() != shape.samples {
        return Err(bad_data("a strip or tile has other channels than its page"));
    }
    let mut starts = (0..).step_by(image.view().row_bytes());
    Ok(Box::new(move |row| {
        let stored = starts.next().and_then(|start| image.as_bytes().get(start..start + row.len()));
        stored.map(|stored| row.copy_from_slice(stored)).ok_or_else(cut_short)
    }))
}

fn lzw_rows(mut data: &[u8]) -> Rows<'_> {
    // Before TIFF 6, codes were packed from the lowest bit, which shows in the first one.
    let mut decoder = match data {
        [0, second, ..] if second & 1 != 0 => weezl::decode::Configuration::new(BitOrder::Lsb, 8),
        _ => weezl::decode::Configuration::with_tiff_size_switch(BitOrder::Msb, 8),
    }
    .with_yield_on_full_buffer(true)
    .build();
    Box::new(move |mut row| {
        while !row.is_empty() {
            let step = decoder.decode_bytes(data, row);
            (data, row) = (&data[step.consumed_in..], &mut row[step.consumed_out..]);
            // What follows the last row does not matter, and some writers leave out the end code.
            if !row.is_empty()
                && !matches!(step.status.map_err(bad_data)?, weezl::LzwStatus::Ok)
                && step.consumed_out == 0
            {
                return Err(cut_short());
            }
        }
        Ok(())
    })
}

struct PackBits<'a> {
    data: &'a [u8],
    /// How many bytes the current run or literal still gives.
    left: usize,
    is_run: bool,
}

impl Read for PackBits<'_> {
    fn read(&mut self, to: &mut [u8]) -> io::Result<usize> {
        while self.left == 0 {
            (self.left, self.is_run) = match self.data.split_off_first() {
                None => return Ok(0),
                Some(128) => (0, false),
                Some(&count @ ..128) => (usize::from(count) + 1, false),
                Some(&count) => (257 - usize::from(count), true),
            };
        }
        let len = self.left.min(to.len());
        let Some(given) = self.data.get(..if self.is_run { 1 } else { len }) else { return Ok(0) };
        if self.is_run {
            to[..len].fill(given[0])
        } else {
            to[..len].copy_from_slice(given)
        }
        self.left -= len;
        if !self.is_run || self.left == 0 {
            self.data = &self.data[given.len()..];
        }
        Ok(len)
    }
}

fn fax_rows(data: &[u8], width: usize, is_group_4: bool) -> Result<Rows<'_>> {
    let width =
        u16::try_from(width).map_err(|_| unsupported("a fax TIFF that is wider than 65535 pixels"))?;
    let paint = move |changes: &[u16], row: &mut [u8]| {
        row.fill(0);
        for (x, color) in fax::decoder::pels(changes, width).enumerate() {
            row[x / 8] |= u8::from(color == fax::Color::Black) << (7 - x % 8);
        }
    };
    // TIFF leaves out the end-of-line code after a strip's last row, which the codec waits for.
    let codes = data.iter().copied().chain([0, 1, 0, 1]).map(Ok::<u8, Infallible>);
    let mut has_ended = false;
    if is_group_4 {
        let Ok(mut decoder) = Group4Decoder::new(codes, width);
        return Ok(Box::new(move |row| {
            // Some writers leave out the white rows before the end code.
            has_ended = has_ended || decoder.advance().map_err(|_| cut_short())? == DecodeStatus::End;
            paint(if has_ended { &[] } else { decoder.transition() }, row);
            Ok(())
        }));
    }
    let mut decoder = Group3Decoder::new(codes).map_err(|_| cut_short())?;
    Ok(Box::new(move |row| {
        let status = decoder.advance().ok().filter(|_| !has_ended && !decoder.transitions().is_empty());
        has_ended = status.ok_or_else(cut_short)? == DecodeStatus::End;
        paint(decoder.transitions(), row);
        Ok(())
    }))
}
