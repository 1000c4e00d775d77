//! The compressions of strips and tiles. Most give their rows as they read them, so that a huge strip needs no buffer.

use std::borrow::Cow;
use std::io::{self, BufRead, Cursor, Read};
use std::ops::Range;

use weezl::BitOrder;

use super::directory::Directory;
use super::fax::{self, Fax};
use super::samples::DIFFERENCES;
use super::scheme::{LARGEST_OVERHANG, Scheme};
use super::{old_jpeg, photometric, tag};
use crate::error::{Error, Result};
use crate::files::codecs::inflate::{Ending, Inflater};
use crate::files::codecs::streams::{read_failed, room_for_codec};
use crate::files::codecs::{Sink, jpeg, webp};
use crate::files::content::{Content, Loaded};
use crate::files::notes::Notes;
use crate::files::outlet::{Outlet, RowLayout};
use crate::files::rows::change_in_steps;
use crate::files::{bad_data, unsupported};
use crate::pixels::{Format, Image};
use crate::run::{Buffer, Reservation, Run};

/// libtiff's highest level asks for so large a window.
const LARGEST_ZSTD_WINDOW: usize = 128 << 20;
/// Some writers round a JPEG strip's size up to whole blocks.
const JPEG_SLACK: usize = 32;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Compression {
    None,
    Fax(fax::Coding),
    Lzw,
    OldJpeg,
    Jpeg,
    Deflate,
    PackBits,
    Zstd,
    WebP,
}

/// An open strip or tile.
pub(super) trait Rows {
    /// Fills the next whole rows.
    fn read(&mut self, rows: &mut [u8]) -> Result<()>;

    /// Tells of damage, after the last row that the page shows.
    fn finish(&mut self, _: &mut Notes) -> Result<()> {
        Ok(())
    }
}

pub(super) fn cut_short() -> Error {
    bad_data("a strip or tile ends before its last row")
}

impl Compression {
    pub fn of(directory: &Directory) -> Result<Self> {
        let refused = |name: &str| Err(unsupported(format!("TIFF with {name} compression")));
        match directory.number(tag::COMPRESSION, 1) {
            1 => Ok(Self::None),
            2 => Ok(Self::Fax(fax::Coding::Runs(8))),
            32771 => Ok(Self::Fax(fax::Coding::Runs(16))),
            3 => Ok(Self::Fax(fax::Coding::Group3 {
                is_two_dimensional: directory.number(tag::GROUP_3_OPTIONS, 0) & 1 != 0,
            })),
            4 => Ok(Self::Fax(fax::Coding::Group4)),
            5 => Ok(Self::Lzw),
            6 => Ok(Self::OldJpeg),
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

    pub fn is_jpeg(self) -> bool {
        matches!(self, Self::Jpeg | Self::OldJpeg)
    }
}

/// What all of a page's strips or tiles share.
pub(super) struct Codec<'a> {
    file: Content<'a>,
    scheme: Scheme,
    is_reversed: bool,
    jpeg_tables: Cow<'a, [u8]>,
    jpeg_coding: jpeg::Coding,
    old_jpeg: old_jpeg::Headers,
    /// The height that a JPEG strip may have, though the page ends before it does.
    stated_height: usize,
    /// How many more compressed bytes may be read. Only chunks that overlap can use it up.
    allowance: u64,
}

impl<'a> Codec<'a> {
    pub fn new(directory: &Directory<'a>, scheme: Scheme) -> Self {
        let (file, compression, height) = (directory.file, scheme.compression, scheme.chunk_size.1);
        let is_ycbcr = directory.number(tag::PHOTOMETRIC, 1) == photometric::YCBCR && scheme.planes == 1;
        Self {
            file,
            scheme,
            // The fill order does not apply to JPEG, whose stream has one of its own.
            is_reversed: directory.number(tag::FILL_ORDER, 1) == 2 && !compression.is_jpeg(),
            jpeg_tables: directory
                .bytes(tag::JPEG_TABLES)
                .filter(|_| compression == Compression::Jpeg)
                .unwrap_or_default(),
            jpeg_coding: if is_ycbcr { jpeg::Coding::YCbCr } else { jpeg::Coding::Plain },
            old_jpeg: if compression == Compression::OldJpeg {
                old_jpeg::Headers::of(directory)
            } else {
                Default::default()
            },
            stated_height: if scheme.is_tiled { 0 } else { directory.number(tag::ROWS_PER_STRIP, 0) }
                .clamp(height, height + LARGEST_OVERHANG as usize / scheme.row_len()),
            allowance: (file.len() as u64).saturating_add(scheme.stored_bytes()).saturating_mul(16),
        }
    }

    fn load(&self, run: Run, extent: Range<usize>) -> Result<Loaded<'a>> {
        let loaded = self.file.load(run, extent)?;
        if !self.is_reversed {
            return Ok(loaded);
        }
        let (mut reversed, mut given) = (run.buffer(loaded.len())?, loaded.iter());
        change_in_steps(run, &mut reversed, 1, &mut |bytes| {
            bytes.iter_mut().zip(&mut given).for_each(|(to, from)| *to = from.reverse_bits());
        })?;
        Ok(Loaded::Read(reversed))
    }

    fn reader(&self, run: Run, extent: Range<usize>) -> Result<Box<dyn BufRead + 'a>> {
        Ok(if self.is_reversed {
            Box::new(Cursor::new(self.load(run, extent)?))
        } else {
            Box::new(self.file.reader(extent))
        })
    }

    /// Opens the chunk at `extent`, of which the page shows so many rows.
    pub fn open(
        &mut self,
        run: Run,
        mut extent: Range<usize>,
        shown: usize,
        notes: &mut Notes,
    ) -> Result<Box<dyn Rows + 'a>> {
        let scheme = self.scheme;
        let ((width, height), full_len) = (scheme.chunk_size, scheme.stored_len(scheme.chunk_size.1));
        if scheme.compression == Compression::None {
            extent.end = extent.end.min(extent.start + full_len);
        }
        let work = extent.len() + self.jpeg_tables.len() + self.old_jpeg.tables.len();
        self.allowance =
            self.allowance.checked_sub(work as u64).ok_or_else(|| bad_data("its strips or tiles overlap"))?;
        let rows: Box<dyn Rows> = match scheme.compression {
            Compression::None => Box::new(Stream { reader: self.reader(run, extent)?, _memory: None }),
            Compression::PackBits => Box::new(Stream {
                reader: PackBits { data: self.reader(run, extent)?, left: 0, repeated: None },
                _memory: None,
            }),
            Compression::Deflate => {
                Box::new(Deflated { data: Inflater::new(self.reader(run, extent)?), unread: full_len })
            }
            Compression::Zstd => {
                let mut data = self.reader(run, extent)?;
                // The codec's ring buffer doubles until it holds the window, or else the whole strip.
                let window = room_for_codec(
                    run,
                    2 * full_len.min(zstd_window(data.fill_buf().map_err(read_failed)?)),
                )?;
                let decoder = ruzstd::decoding::StreamingDecoder::new_with_max_window_size(
                    data,
                    LARGEST_ZSTD_WINDOW as u64,
                );
                Box::new(Stream { reader: decoder.map_err(bad_data)?, _memory: Some(window) })
            }
            Compression::Lzw => Box::new(Lzw::new(self.reader(run, extent)?)?),
            Compression::Fax(coding) => Box::new(Fax::new(self.load(run, extent)?, coding, width)),
            Compression::Jpeg => self.jpeg_rows(run, &self.load(run, extent)?, notes)?,
            Compression::OldJpeg => {
                let (mut stream, size, mut unheard) = (Sink::new(run), (width, shown), Notes::default());
                self.old_jpeg.write_stream(&mut stream, extent.start, &self.load(run, extent)?, size)?;
                // Writers of the time padded strips with zeros, and coded rows past the page's end.
                let may_be_padded = shown < height || stream.bytes.ends_with(&[0]);
                self.jpeg_rows(run, &stream.bytes, if may_be_padded { &mut unheard } else { notes })?
            }
            Compression::WebP => {
                let format = if scheme.plane_samples() == 4 { Format::RGBA8 } else { Format::RGB8 };
                self.image_rows(webp::decode_embedded(
                    run,
                    &self.load(run, extent)?,
                    (width, height),
                    format,
                )?)?
            }
        };
        if scheme.subsampling == [1; 2] {
            return Ok(rows);
        }
        Ok(Box::new(Subsampled { rows, scheme, units: run.buffer(scheme.stored_len(1))?, rows_done: 0 }))
    }

    fn jpeg_rows(&self, run: Run, stream: &[u8], notes: &mut Notes) -> Result<Box<dyn Rows>> {
        let (width, run) = (self.scheme.chunk_size.0, Run { threads: 1, ..run });
        let mut open = |layout: RowLayout| {
            let fits = (width..width + JPEG_SLACK).contains(&layout.size.0)
                && layout.size.1 < self.stated_height.saturating_add(JPEG_SLACK);
            if fits { Outlet::whole(run, layout) } else { Err(bad_data("its headers contradict each other")) }
        };
        let (outlet, _) =
            jpeg::decode_stream(run, (&self.jpeg_tables, stream), Some(self.jpeg_coding), &mut open, notes)?;
        self.image_rows(outlet.into_frame())
    }

    fn image_rows(&self, image: Image) -> Result<Box<dyn Rows>> {
        if image.format().channels() != self.scheme.plane_samples() {
            return Err(bad_data("a strip or tile has other channels than its page"));
        }
        Ok(Box::new(Decoded { image, row_len: self.scheme.row_len(), rows_done: 0 }))
    }
}

/// The window that a frame's header asks for, rounded up.
fn zstd_window(data: &[u8]) -> usize {
    match *data {
        [_, _, _, _, flags, window, ..] if flags & 0x20 == 0 => 2048 << (window >> 3).min(16),
        _ => LARGEST_ZSTD_WINDOW,
    }
}

struct Stream<R> {
    reader: R,
    /// What its codec holds.
    _memory: Option<Reservation>,
}

impl<R: Read> Rows for Stream<R> {
    fn read(&mut self, rows: &mut [u8]) -> Result<()> {
        let explain = |error: io::Error| {
            if error.kind() == io::ErrorKind::UnexpectedEof { cut_short() } else { bad_data(error) }
        };
        self.reader.read_exact(rows).map_err(explain)
    }
}

struct Deflated<R> {
    data: Inflater<R>,
    /// How much more a whole chunk holds.
    unread: usize,
}

impl<R: BufRead> Rows for Deflated<R> {
    fn read(&mut self, rows: &mut [u8]) -> Result<()> {
        self.unread = self.unread.saturating_sub(rows.len());
        self.data.read(rows)
    }

    fn finish(&mut self, notes: &mut Notes) -> Result<()> {
        if matches!(self.data.finish(self.unread)?, None | Some(Ending::Damaged)) {
            notes.damage("a strip or tile does not end with its right checksum, and may be damaged");
        }
        Ok(())
    }
}

/// The pixels of a codec that gives a chunk at once.
struct Decoded {
    image: Image,
    row_len: usize,
    rows_done: usize,
}

impl Rows for Decoded {
    fn read(&mut self, rows: &mut [u8]) -> Result<()> {
        let mut given =
            self.image.as_bytes().chunks_exact(self.image.view().row_bytes()).skip(self.rows_done);
        self.rows_done += rows.len() / self.row_len;
        rows.chunks_exact_mut(self.row_len)
            .try_for_each(|row| given.next().map(|given| row.copy_from_slice(&given[..row.len()])))
            .ok_or_else(cut_short)
    }
}

/// YCbCr that is stored in units: the luma of a few columns and rows, and then their one chroma.
struct Subsampled<'a> {
    rows: Box<dyn Rows + 'a>,
    scheme: Scheme,
    /// One row of them.
    units: Buffer<u8>,
    rows_done: usize,
}

impl Rows for Subsampled<'_> {
    fn read(&mut self, rows: &mut [u8]) -> Result<()> {
        let [across, down] = self.scheme.subsampling;
        for row in rows.chunks_exact_mut(self.scheme.row_len()) {
            let y = self.rows_done % down;
            if y == 0 {
                self.rows.read(&mut self.units)?;
                // libtiff takes the differences as if the units were so many rows of plain pixels.
                let len = (self.units.len() / down).max(1);
                for part in self.units.chunks_mut(len).filter(|_| self.scheme.predictor == DIFFERENCES) {
                    self.scheme.storage.restore(part, 3, DIFFERENCES, &mut []);
                }
            }
            for (pixels, unit) in row.chunks_mut(3 * across).zip(self.units.chunks_exact(across * down + 2)) {
                for (pixel, &luma) in pixels.as_chunks_mut().0.iter_mut().zip(&unit[y * across..]) {
                    *pixel = [luma, unit[across * down], unit[across * down + 1]];
                }
            }
            self.rows_done += 1;
        }
        Ok(())
    }

    fn finish(&mut self, notes: &mut Notes) -> Result<()> {
        self.rows.finish(notes)
    }
}

struct Lzw<R> {
    data: R,
    decoder: weezl::decode::Decoder,
}

impl<R: BufRead> Lzw<R> {
    fn new(mut data: R) -> Result<Self> {
        // Before TIFF 6, codes were packed from the lowest bit, which shows in the first one.
        let configuration = match data.fill_buf().map_err(read_failed)? {
            [0, second, ..] if second & 1 != 0 => weezl::decode::Configuration::new(BitOrder::Lsb, 8),
            _ => weezl::decode::Configuration::with_tiff_size_switch(BitOrder::Msb, 8),
        };
        Ok(Self { data, decoder: configuration.with_yield_on_full_buffer(true).build() })
    }
}

impl<R: BufRead> Rows for Lzw<R> {
    fn read(&mut self, mut rows: &mut [u8]) -> Result<()> {
        while !rows.is_empty() {
            let step = self.decoder.decode_bytes(self.data.fill_buf().map_err(read_failed)?, rows);
            self.data.consume(step.consumed_in);
            rows = &mut rows[step.consumed_out..];
            // What follows the last row does not matter, and some writers leave out the end code.
            if !rows.is_empty()
                && !matches!(step.status.map_err(bad_data)?, weezl::LzwStatus::Ok)
                && step.consumed_in + step.consumed_out == 0
            {
                return Err(cut_short());
            }
        }
        Ok(())
    }
}

struct PackBits<R> {
    data: R,
    /// How many bytes the current run or literal still gives.
    left: usize,
    repeated: Option<u8>,
}

impl<R: BufRead> Read for PackBits<R> {
    fn read(&mut self, to: &mut [u8]) -> io::Result<usize> {
        let mut byte = || {
            let mut byte = [0];
            self.data.read_exact(&mut byte).map(|()| byte[0])
        };
        while self.left == 0 {
            (self.left, self.repeated) = match byte()? {
                128 => (0, None),
                count @ ..128 => (usize::from(count) + 1, None),
                count => (257 - usize::from(count), Some(byte()?)),
            };
        }
        let len = self.left.min(to.len());
        match self.repeated {
            Some(byte) => to[..len].fill(byte),
            None => self.data.read_exact(&mut to[..len])?,
        }
        self.left -= len;
        Ok(len)
    }
}
