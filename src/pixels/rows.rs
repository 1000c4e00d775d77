//! Whole images in and out of linear rows.

use super::{Decoder, Encoder, ImageView, ImageViewMut};
use crate::error::{Error, Result};
use crate::run::{Buffer, Run};

impl ImageView<'_> {
    /// The scratch space that raw rows of this view need: none if they are packed.
    pub(crate) fn row_scratch(&self, run: Run) -> Result<Buffer<u8>> {
        run.buffer(if self.has_packed_rows() { 0 } else { self.row_bytes() })
    }
}

/// Reads linear rows. For stored values (times alpha), give it `src.with_transfer(Transfer::Linear)`.
pub(crate) struct RowReader<'a> {
    src: ImageView<'a>,
    decoder: Decoder<'a>,
    scratch: Buffer<u8>,
}

impl<'a> RowReader<'a> {
    pub fn new(run: Run<'a>, src: ImageView<'a>) -> Result<Self> {
        let decoder = Decoder::new(run, src.format(), src.width().saturating_mul(src.height()))?;
        Ok(Self { src, decoder, scratch: src.row_scratch(run)? })
    }

    /// Fills `linear`, of `width * channels` values, with row `y`.
    pub fn read(&mut self, y: usize, linear: &mut [f32]) {
        self.decoder.decode(self.src.raw_row(y, &mut self.scratch), linear);
    }
}

/// Writes linear rows.
pub(crate) struct RowWriter<'a> {
    dst: ImageViewMut<'a>,
    encoder: Encoder<'a>,
    scratch: Buffer<u8>,
}

impl<'a> RowWriter<'a> {
    pub fn new(run: Run<'a>, dst: ImageViewMut<'a>) -> Result<Self> {
        Ok(Self { encoder: Encoder::new(run, dst.format())?, scratch: dst.as_view().row_scratch(run)?, dst })
    }

    /// Stores `linear`, of `width * channels` values, as row `y`. It uses `linear` as scratch space.
    pub fn write(&mut self, y: usize, linear: &mut [f32]) {
        self.dst.fill_raw_row(y, &mut self.scratch, |raw| self.encoder.encode(linear, raw));
    }
}

/// Copies between images of one size: byte for byte if their formats are equal, or else through linear rows.
pub(crate) fn copy(run: Run, src: ImageView, mut dst: ImageViewMut) -> Result<()> {
    src.format().check_converts_to(dst.format())?;
    let (width, height) = (src.width(), src.height());
    if (dst.width(), dst.height()) != (width, height) {
        let (dst_width, dst_height) = (dst.width(), dst.height());
        return Err(Error::invalid(format!(
            "dst is {dst_width}x{dst_height}; expected src's {width}x{height}"
        )));
    }
    if src.format() == dst.format() {
        let mut scratch = src.row_scratch(run)?;
        return (0..height).try_for_each(|y| {
            dst.write_raw_row(y, src.raw_row(y, &mut scratch));
            run.report(y as f32 / height as f32)
        });
    }
    let (mut reader, mut writer) = (RowReader::new(run, src)?, RowWriter::new(run, dst)?);
    let mut linear = run.buffer(width * src.format().channels())?;
    (0..height).try_for_each(|y| {
        reader.read(y, &mut linear);
        writer.write(y, &mut linear);
        run.report(y as f32 / height as f32)
    })
}
