//! Whole images in and out of linear rows.

use std::ops::Range;

use crate::error::{Error, Result};
use crate::pixels::{Converter, Decoder, Encoder, Encoding, Format, ImageView, ImageViewMut, Layout};
use crate::run::{Buffer, Run};

impl ImageView<'_> {
    /// The scratch space that raw rows of this view need: none if they are packed.
    pub(crate) fn row_scratch(&self, run: Run) -> Result<Buffer<u8>> {
        run.buffer(if self.has_packed_rows() { 0 } else { self.row_bytes() })
    }

    /// Copies some columns of row `y` to the start of `packed`.
    pub(crate) fn copy_raw_span(&self, y: usize, columns: Range<usize>, packed: &mut [u8]) {
        if self.has_packed_rows() {
            let raw = self.raw_span(y, columns, &mut []);
            packed[..raw.len()].copy_from_slice(raw);
        } else {
            self.raw_span(y, columns, packed);
        }
    }

    /// `name` is the argument's, for the message.
    pub(crate) fn check_size_is(&self, name: &str, width: usize, height: usize) -> Result<()> {
        if (self.width(), self.height()) == (width, height) {
            return Ok(());
        }
        Err(Error::invalid(format!(
            "{name} is {}x{}; expected {width}x{height}",
            self.width(),
            self.height()
        )))
    }

    pub(crate) fn check_is_grey_map(&self, name: &str, width: usize, height: usize) -> Result<()> {
        if self.format().layout != Layout::Gray {
            return Err(Error::invalid(format!(
                "{name}.layout is {:?}; expected grey",
                self.format().layout
            )));
        }
        self.check_size_is(name, width, height)
    }
}

/// Reads linear rows. For stored values (times alpha), give it `src.with_transfer(Transfer::Linear)`.
pub(crate) struct RowReader<'a> {
    src: ImageView<'a>,
    decoder: Decoder,
    scratch: Buffer<u8>,
}

impl<'a> RowReader<'a> {
    pub fn new(run: Run, src: ImageView<'a>) -> Result<Self> {
        let decoder = Decoder::new(run, src.encoding(), src.width().saturating_mul(src.height()))?;
        Ok(Self { src, decoder, scratch: src.row_scratch(run)? })
    }

    /// Row `y` as packed bytes, and what decodes them.
    pub fn raw(&mut self, y: usize) -> (&[u8], &Decoder) {
        (self.src.raw_row(y, &mut self.scratch), &self.decoder)
    }

    /// Fills `linear`, of `width * channels` values, with row `y`.
    pub fn read(&mut self, y: usize, linear: &mut [f32]) {
        self.decoder.decode(self.src.raw_row(y, &mut self.scratch), linear);
    }
}

/// Writes linear rows.
pub(crate) struct RowWriter<'a> {
    dst: ImageViewMut<'a>,
    encoder: Encoder,
    scratch: Buffer<u8>,
}

impl<'a> RowWriter<'a> {
    pub fn new(run: Run, dst: ImageViewMut<'a>) -> Result<Self> {
        Self::converting(run, dst.format(), dst)
    }

    /// For linear rows that have the channels of `given`.
    pub fn converting(run: Run, given: Format, dst: ImageViewMut<'a>) -> Result<Self> {
        let encoder = Encoder::converting(run, given, dst.encoding())?;
        Ok(Self { encoder, scratch: dst.as_view().row_scratch(run)?, dst })
    }

    /// Stores `linear`, of `width * channels` values, as row `y`. It uses `linear` as scratch space.
    pub fn write(&mut self, y: usize, linear: &mut [f32]) {
        self.dst.fill_raw_row(y, &mut self.scratch, |raw| self.encoder.encode(linear, raw));
    }
}

/// Reads raw rows. Those of a transposed view share cache lines, so they are gathered several at a time.
pub(crate) struct RawReader<'a> {
    src: ImageView<'a>,
    gathered: Range<usize>,
    scratch: Buffer<u8>,
}

impl<'a> RawReader<'a> {
    const ROWS: usize = 16;
    const SPAN: usize = 32;

    pub fn new(run: Run, src: ImageView<'a>) -> Result<Self> {
        let rows = if src.has_packed_rows() { 0 } else { Self::ROWS.min(src.height()) };
        Ok(Self { src, gathered: 0..0, scratch: run.buffer(rows * src.row_bytes())? })
    }

    pub fn read(&mut self, y: usize) -> &[u8] {
        let (src, row_bytes) = (self.src, self.src.row_bytes());
        if src.has_packed_rows() {
            return self.src.raw_row(y, &mut []);
        }
        if !self.gathered.contains(&y) {
            self.gathered = y..src.height().min(y + Self::ROWS);
            for left in (0..src.width()).step_by(Self::SPAN) {
                let (span, at) =
                    (left..src.width().min(left + Self::SPAN), left * src.format().pixel_bytes());
                for (y, row) in self.gathered.clone().zip(self.scratch.chunks_exact_mut(row_bytes)) {
                    src.raw_span(y, span.clone(), &mut row[at..]);
                }
            }
        }
        &self.scratch[(y - self.gathered.start) * row_bytes..][..row_bytes]
    }
}

/// Writes raw rows of a source's format: byte for byte if the destination has that format too.
pub(crate) struct RawWriter<'a> {
    dst: ImageViewMut<'a>,
    converter: Converter,
    scratch: Buffer<u8>,
}

impl<'a> RawWriter<'a> {
    pub fn new(run: Run, encoding: Encoding, dst: ImageViewMut<'a>) -> Result<Self> {
        let converter =
            Converter::new(run, encoding, dst.encoding(), dst.width().saturating_mul(dst.height()))?;
        let scratch = if converter.is_copy() { Buffer::default() } else { dst.as_view().row_scratch(run)? };
        Ok(Self { dst, converter, scratch })
    }

    pub fn write(&mut self, y: usize, raw: &[u8]) {
        if self.converter.is_copy() {
            return self.dst.write_raw_row(y, raw);
        }
        self.dst.fill_raw_row(y, &mut self.scratch, |out| self.converter.convert(raw, out));
    }
}

/// Copies between images of one size, converting if their formats differ.
pub(crate) fn copy(run: Run, src: ImageView, dst: ImageViewMut) -> Result<()> {
    dst.as_view().check_size_is("dst", src.width(), src.height())?;
    let (mut writer, mut reader) = (RawWriter::new(run, src.encoding(), dst)?, RawReader::new(run, src)?);
    (0..src.height()).try_for_each(|y| {
        writer.write(y, reader.read(y));
        run.report(y as f32 / src.height() as f32)
    })
}
