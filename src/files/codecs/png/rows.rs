//! From an image's compressed data to its pixels: filters, packed samples, palettes and interlacing.

use std::io::{BufRead, BufReader};

use super::chunks::{Chunk, ImageData};
use crate::error::Result;
use crate::files::bad_data;
use crate::files::codecs::inflate::{Ending, Inflater};
use crate::files::codecs::reorder_bytes;
use crate::files::codecs::streams::read_failed;
use crate::files::content::Content;
use crate::files::notes::Notes;
use crate::files::outlet::{Outlet, RowLayout};
use crate::files::pipe::{band_rows, pipe};
use crate::files::rows::layout_of;
use crate::pixels::{Format, Image, Sample, Size};
use crate::run::Run;

/// The first column and row of each pass, and their steps.
const PASSES: [[usize; 4]; 7] =
    [[0, 0, 8, 8], [4, 0, 8, 8], [0, 4, 4, 8], [2, 0, 4, 4], [0, 2, 2, 4], [1, 0, 2, 2], [0, 1, 1, 2]];

/// How a file stores its pixels.
pub(super) struct Packing {
    pub bits: usize,
    pub samples: usize,
    pub is_indexed: bool,
    pub is_interlaced: bool,
    pub palette: Vec<[u8; 3]>,
    /// The content of the tRNS chunk: the palette's alphas, or the one colour that is transparent.
    pub transparency: Option<Vec<u8>>,
}

impl Packing {
    pub fn format(&self) -> Format {
        let colors = if self.is_indexed || self.samples > 2 { 3 } else { 1 };
        let has_alpha = self.transparency.is_some() || self.samples.is_multiple_of(2);
        Format::new(layout_of(colors, has_alpha), if self.bits == 16 { Sample::U16 } else { Sample::U8 })
    }

    pub fn layout(&self, size: Size) -> RowLayout {
        let format = self.format();
        RowLayout { size, format, band_rows: band_rows(size.0 * format.pixel_bytes(), size.1) }
    }

    /// The pixel for each index, or for each grey of up to 8 bits. An index past the palette is black.
    fn table(&self) -> Vec<[u8; 4]> {
        let (transparency, largest) =
            (self.transparency.as_deref().unwrap_or_default(), (1 << self.bits.min(8)) - 1);
        let pixel = |value: usize| match self.palette.get(value).unwrap_or(&[0; 3]) {
            &[red, green, blue] if self.is_indexed => {
                [red, green, blue, *transparency.get(value).unwrap_or(&255)]
            }
            _ => [
                (value * 255 / largest) as u8,
                if transparency.get(1) == Some(&(value as u8)) { 0 } else { 255 },
                0,
                0,
            ],
        };
        (0..=largest).map(pixel).collect()
    }

    fn unpack(&self, table: &[[u8; 4]], stored: &[u8], row: &mut [u8]) {
        let format = self.format();
        let (size, sample_bytes) = (format.pixel_bytes(), format.sample.bytes());
        match (&self.transparency, size) {
            _ if self.bits >= 8 && stored.len() == row.len() => row.copy_from_slice(stored),
            (Some(key), _) if self.bits == 16 || self.samples > 1 => {
                // The key has two bytes for each sample, whatever the depth.
                let key = key.iter().skip(2 - sample_bytes).step_by(3 - sample_bytes);
                for (to, from) in row.chunks_exact_mut(size).zip(stored.chunks_exact(size - sample_bytes)) {
                    to[..from.len()].copy_from_slice(from);
                    to[from.len()..].fill(if from.iter().eq(key.clone()) { 0 } else { 255 });
                }
            }
            (_, 1) => look_up::<1>(table, self.bits, stored, row),
            (_, 2) => look_up::<2>(table, self.bits, stored, row),
            (_, 3) => look_up::<3>(table, self.bits, stored, row),
            _ => look_up::<4>(table, self.bits, stored, row),
        }
        reorder_bytes(row, sample_bytes, true);
    }
}

fn look_up<const N: usize>(table: &[[u8; 4]], bits: usize, stored: &[u8], row: &mut [u8]) {
    for (x, pixel) in row.as_chunks_mut::<N>().0.iter_mut().enumerate() {
        let value = usize::from(stored[x * bits / 8]) >> (8 - bits - x * bits % 8) & ((1 << bits) - 1);
        pixel.copy_from_slice(&table[value][..N]);
    }
}

/// Adds to each byte what `predict` makes of the bytes to its left, above it, and above that left one.
#[inline(always)]
fn add_predicted<const N: usize>(row: &mut [u8], above: &[u8], predict: impl Fn(i16, i16, i16) -> i16) {
    let (mut left, mut corner) = ([0; N], [0; N]);
    for (pixel, above) in row.as_chunks_mut::<N>().0.iter_mut().zip(above.as_chunks::<N>().0) {
        let above = above.map(i16::from);
        left =
            std::array::from_fn(|at| (i16::from(pixel[at]) + predict(left[at], above[at], corner[at])) & 255);
        (*pixel, corner) = (left.map(|value| value as u8), above);
    }
}

/// The neighbour that is nearest to `left + above - corner`, in a form without absolute values.
#[inline(always)]
fn paeth(left: i16, above: i16, corner: i16) -> i16 {
    let (low, high, threshold) = (left.min(above), left.max(above), 3 * corner - left - above);
    let inner = if high <= threshold { low } else { corner };
    if threshold <= low { high } else { inner }
}

/// `N` is the size of a pixel, or 1 if that is less.
fn unfilter<const N: usize>(filter: u8, row: &mut [u8], above: &[u8]) -> Result<()> {
    match filter {
        0 => {}
        1 => add_predicted::<N>(row, above, |left, _, _| left),
        2 => row.iter_mut().zip(above).for_each(|(byte, above)| *byte = byte.wrapping_add(*above)),
        3 => add_predicted::<N>(row, above, |left, above, _| (left + above) >> 1),
        4 => add_predicted::<N>(row, above, paeth),
        _ => return Err(bad_data("a row has an unknown filter")),
    }
    Ok(())
}

/// One image of a file: the still, or a frame.
pub(super) struct Rows<'a> {
    packing: &'a Packing,
    data: Inflater<BufReader<ImageData<'a>>>,
}

impl<'a> Rows<'a> {
    pub fn new(file: Content<'a>, first: &Chunk, packing: &'a Packing) -> Self {
        Self { packing, data: Inflater::new(BufReader::with_capacity(32 << 10, ImageData::new(file, first))) }
    }

    /// Reads rows that are not interlaced, or those of one pass.
    pub fn read_into(&mut self, run: Run, outlet: &mut Outlet, (width, height): Size) -> Result<()> {
        let (packing, layout) = (self.packing, self.packing.layout((width, height)));
        let (table, bits) = (packing.table(), packing.samples * packing.bits);
        let (len, row_bytes) = (1 + (width * bits).div_ceil(8), width * layout.format.pixel_bytes());
        let rows_in = |band: usize| layout.band_rows.min(height - band * layout.band_rows);
        let unfilter = match bits / 8 {
            0 | 1 => unfilter::<1>,
            2 => unfilter::<2>,
            3 => unfilter::<3>,
            4 => unfilter::<4>,
            6 => unfilter::<6>,
            _ => unfilter::<8>,
        };
        let mut last = run.buffer::<u8>(len - 1)?;
        let mut unpack = |band: &mut [u8], rows: &mut [u8]| {
            let mut above = &last[..];
            for (stored, row) in band.chunks_exact_mut(len).zip(rows.chunks_exact_mut(row_bytes)) {
                let (filter, stored) = stored.split_at_mut(1);
                unfilter(filter[0], stored, above)?;
                packing.unpack(&table, stored, row);
                above = stored;
            }
            last.copy_from_slice(&band[band.len() - len + 1..]);
            Ok(())
        };
        pipe(
            run,
            (height.div_ceil(layout.band_rows), layout.band_rows * len),
            &mut |index, band| self.data.read(&mut band[..rows_in(index) * len]),
            &mut |index, band| {
                outlet.put(rows_in(index), |rows| unpack(&mut band[..rows_in(index) * len], rows))
            },
        )
    }

    fn read_pass(&mut self, run: Run, size: Size) -> Result<Image> {
        let mut outlet = Outlet::whole(run, self.packing.layout(size))?;
        self.read_into(run, &mut outlet, size).map(|()| outlet.into_frame())
    }

    pub fn read_whole(&mut self, run: Run, (width, height): Size) -> Result<Image> {
        if !self.packing.is_interlaced {
            return self.read_pass(run, (width, height));
        }
        let mut image = Image::temporary(run, width, height, self.packing.format())?;
        let size = image.format().pixel_bytes();
        for [left, top, across, down] in PASSES.into_iter().filter(|pass| pass[0] < width && pass[1] < height)
        {
            // Each pass but the first doubles what has been read.
            let run = run.part(1.0 / (across * down) as f32, 2.0 / (across * down) as f32);
            let pass =
                self.read_pass(run, ((width - left).div_ceil(across), (height - top).div_ceil(down)))?;
            let rows = image.as_bytes_mut().chunks_exact_mut(width * size).skip(top).step_by(down);
            for (to, from) in rows.zip(pass.as_bytes().chunks_exact(pass.width() * size)) {
                let pixels = to.chunks_exact_mut(size).skip(left).step_by(across);
                pixels.zip(from.chunks_exact(size)).for_each(|(to, from)| to.copy_from_slice(from));
                run.report(1.0)?;
            }
        }
        Ok(image)
    }

    /// Checks what follows the last row.
    pub fn finish(mut self, notes: &mut Notes) -> Result<()> {
        match self.data.finish(0)? {
            Some(Ending::Sound) if self.data.source.fill_buf().map_err(read_failed)?.is_empty() => {}
            Some(Ending::Sound) | None => notes.lose_part("the data after the image's last row"),
            Some(_) => notes.damage("the PNG's compressed data lacks its right checksum, and may be damaged"),
        }
        Ok(())
    }
}
