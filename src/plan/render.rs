//! Moves the pixels, once, after the seams are known. Kept pixels are copied as bytes, whatever their format.

use std::ops::Range;

use super::crossings::Crossings;
use super::seams::Sorter;
use super::{Seams, Size};
use crate::error::Result;
use crate::pixels::{
    Decoder, Encoder, Encoding, ImageView, ImageViewMut, Plane, RawReader, RawWriter, Transfer,
};
use crate::resample::{Filter, ResizeOptions};
use crate::run::{Buffer, Run, reserved_vec};

/// Short stretches are copied as a whole block of this many bytes, so the rows that receive them have that much
/// to spare.
pub(crate) const SPARE_BYTES: usize = 32;

/// What the pixel that is added beside a seam's is.
#[derive(Clone, Copy)]
pub(super) enum Doubling {
    Copy,
    /// The mean of the seam's pixel and the next, in linear light.
    Mean,
    MeanOfStoredValues,
}

impl Doubling {
    pub fn of(options: &ResizeOptions) -> Self {
        match options.filter {
            Filter::Nearest => Self::Copy,
            _ if options.stored_values => Self::MeanOfStoredValues,
            _ => Self::Mean,
        }
    }
}

/// Removes or doubles as many of the first seams as `dst`'s size asks for.
pub(crate) fn render_seams(run: Run, seams: &Seams, src: ImageView, dst: ImageViewMut) -> Result<()> {
    whole_seams(run, seams, Doubling::Mean, src, dst)
}

pub(super) fn whole_seams(
    run: Run,
    seams: &Seams,
    doubling: Doubling,
    src: ImageView,
    dst: ImageViewMut,
) -> Result<()> {
    let (src, dst) = (seams.axis().upright(src), seams.axis().upright_mut(dst));
    let (count, doubling) =
        (src.width().abs_diff(dst.width()), (dst.width() > src.width()).then_some(doubling));
    render_lines(run, &|| Ok(Lines::Whole(seams.sorter(run, count)?)), count, doubling, src, dst)
}

/// Renders the tile at `dst_corner` from `src`, which has just the tile's lines, and all that it needs of them.
pub(super) fn tile_of_seams(
    run: Run,
    crossings: &Crossings,
    doubling: Doubling,
    (src, src_corner): (ImageView, Size),
    (dst, dst_corner): (ImageViewMut, Size),
) -> Result<()> {
    let axis = crossings.axis;
    let (src, dst, (left, top)) = (axis.upright(src), axis.upright_mut(dst), axis.orient(dst_corner));
    let (span, src_left) = (left..left + dst.width(), axis.orient(src_corner).0);
    let most = crossings.count().min(src.width());
    let lines = || Ok(Lines::Tile { crossings, span: span.clone(), top, src_left, seams: run.buffer(most)? });
    render_lines(run, &lines, most, crossings.grows.then_some(doubling), src, dst)
}

/// Finds the seams on the lines that are rendered.
enum Lines<'a> {
    Whole(Sorter<'a>),
    Tile { crossings: &'a Crossings, span: Range<usize>, top: usize, src_left: usize, seams: Buffer<u32> },
}

impl Lines<'_> {
    /// The pixels of source row `y` that count, the rising seams in them, and how many pixels to drop from the
    /// start of what they give.
    fn cut<'r>(&mut self, y: usize, row: &'r [u8], pixel_bytes: usize) -> (&'r [u8], &[u32], usize) {
        match self {
            Self::Whole(sorter) => (row, sorter.on_line(y), 0),
            Self::Tile { crossings, span, top, src_left, seams } => {
                let line = crossings.line(*top + y);
                let Range { start, end } = line.source_span(span, crossings.across);
                let inside = &line.seams[line.seams_before(start)..line.seams_before(end)];
                seams.iter_mut().zip(inside).for_each(|(to, &seam)| *to = seam - start as u32);
                let pixels = &row[(start - *src_left) * pixel_bytes..(end - *src_left) * pixel_bytes];
                (pixels, &seams[..inside.len()], span.start - line.target_of(start))
            }
        }
    }
}

/// Seams run from top to bottom in both views, with up to `most_seams` on a row. They are removed if there is no
/// `doubling`.
fn render_lines<'a>(
    run: Run,
    lines: &dyn Fn() -> Result<Lines<'a>>,
    most_seams: usize,
    doubling: Option<Doubling>,
    src: ImageView,
    dst: ImageViewMut,
) -> Result<()> {
    /// A tile's row may gain a pixel before it, and after it a neighbour and two added ones.
    const EXTRA_PIXELS: usize = 4;
    let bytes = src.format().pixel_bytes();
    let row_bytes = dst.width() * bytes;
    let band = |(top, dst): (usize, _)| {
        let rows = top..top + ImageViewMut::height(&dst);
        let doubler =
            doubling.map(|doubling| Doubler::new(run, doubling, src.encoding(), most_seams, rows.len()));
        let out = run.buffer(row_bytes + EXTRA_PIXELS * bytes + SPARE_BYTES)?;
        let buffers = (RawReader::new(run, src)?, lines()?, out);
        Ok((rows, RawWriter::new(run, src.encoding(), dst)?, doubler.transpose()?, buffers))
    };
    let mut bands = reserved_vec(run.threads)?;
    for part in dst.bands(run.threads) {
        bands.push(band(part)?);
    }
    run.parallel(
        src.height(),
        bands,
        |(rows, mut writer, mut doubler, (mut reader, mut lines, mut out)), ticker| {
            rows.clone().try_for_each(|y| {
                let (raw, columns, dropped) = lines.cut(y, reader.read(y), bytes);
                match &mut doubler {
                    None => drop_columns(raw, bytes, columns, &mut out),
                    Some(doubler) => {
                        double_columns(raw, bytes, columns, doubler.added(raw, columns), &mut out)
                    }
                }
                writer.write(y - rows.start, &out[dropped * bytes..][..row_bytes]);
                ticker.tick(1)
            })
        },
    )
}

/// Copies the first `len` bytes, and perhaps some more.
#[inline(always)]
fn copy_at_least(len: usize, from: &[u8], to: &mut [u8]) {
    match from.first_chunk::<SPARE_BYTES>() {
        Some(block) if len <= SPARE_BYTES => to[..SPARE_BYTES].copy_from_slice(block),
        _ => to[..len].copy_from_slice(&from[..len]),
    }
}

/// Copies a row of pixels of `bytes` each without its rising `columns`. `out` has [`SPARE_BYTES`] to spare.
pub(crate) fn drop_columns(raw: &[u8], bytes: usize, columns: &[u32], out: &mut [u8]) {
    let (mut read, mut written) = (0, 0);
    for &x in columns {
        let len = x as usize * bytes - read;
        copy_at_least(len, &raw[read..], &mut out[written..]);
        (read, written) = (read + len + bytes, written + len);
    }
    out[written..][..raw.len() - read].copy_from_slice(&raw[read..]);
}

/// Copies a row, with one of the `added` pixels after each of its rising `columns`.
pub(crate) fn double_columns(raw: &[u8], bytes: usize, columns: &[u32], added: &[u8], out: &mut [u8]) {
    let (mut read, mut written) = (0, 0);
    for (index, &x) in columns.iter().enumerate() {
        let len = (x as usize + 1) * bytes - read;
        copy_at_least(len, &raw[read..], &mut out[written..]);
        copy_at_least(bytes, &added[index * bytes..], &mut out[written + len..]);
        (read, written) = (read + len, written + len + bytes);
    }
    out[written..][..raw.len() - read].copy_from_slice(&raw[read..]);
}

/// Makes the pixels that are added beside seams.
struct Doubler {
    /// `None` if they are copies.
    codec: Option<(Decoder, Encoder)>,
    pixel_bytes: usize,
    channels: usize,
    raw: Buffer<u8>,
    /// All the left pixels, then all the right ones.
    linear: Buffer<f32>,
}

impl Doubler {
    fn new(run: Run, doubling: Doubling, encoding: Encoding, count: usize, rows: usize) -> Result<Self> {
        let format = encoding.format;
        let codec = |encoding: Encoding| {
            Ok(Some((Decoder::new(run, encoding, count.saturating_mul(rows))?, Encoder::new(run, encoding)?)))
        };
        Ok(Self {
            codec: match doubling {
                Doubling::Copy => None,
                Doubling::Mean => codec(encoding)?,
                Doubling::MeanOfStoredValues => codec(format.with_transfer(Transfer::Linear).into())?,
            },
            pixel_bytes: format.pixel_bytes(),
            channels: format.channels(),
            raw: run.buffer(2 * count * format.pixel_bytes() + SPARE_BYTES)?,
            linear: run.buffer(2 * count * format.channels())?,
        })
    }

    /// The pixel to add after each of a row's `columns`.
    fn added(&mut self, row: &[u8], columns: &[u32]) -> &[u8] {
        let (bytes, len) = (self.pixel_bytes, columns.len() * self.pixel_bytes);
        for side in 0..1 + usize::from(self.codec.is_some()) {
            for (index, &x) in columns.iter().enumerate() {
                let at = ((x as usize + side) * bytes).min(row.len() - bytes);
                copy_at_least(bytes, &row[at..], &mut self.raw[side * len + index * bytes..]);
            }
        }
        if let Some((decoder, encoder)) = self.codec.as_ref().filter(|_| len > 0) {
            let half = columns.len() * self.channels;
            decoder.decode(&self.raw[..2 * len], &mut self.linear[..2 * half]);
            let (means, others) = self.linear.split_at_mut(half);
            means.iter_mut().zip(others).for_each(|(mean, other)| *mean = (*mean + *other) * 0.5);
            encoder.encode(means, &mut self.raw[..len]);
        }
        &self.raw
    }
}

/// Renders the tile at `dst_corner`. `origins` index an image that is `width` wide, of which `src` is the part at
/// `src_corner`.
pub(super) fn gather(
    run: Run,
    origins: &Plane<u32>,
    width: usize,
    src: ImageView,
    src_corner: Size,
    dst: ImageViewMut,
    dst_corner: Size,
) -> Result<()> {
    let (bytes, columns, height) = (src.format().pixel_bytes(), dst.width(), dst.height());
    let (mut writer, mut scratch) = (RawWriter::new(run, src.encoding(), dst)?, src.row_scratch(run)?);
    let mut out = run.buffer::<u8>(columns * bytes)?;
    (0..height).try_for_each(|y| {
        let (origins, mut done) = (&origins.row(dst_corner.1 + y)[dst_corner.0..][..columns], 0);
        while let Some(&first) = origins.get(done) {
            let (x, source_y) = (first as usize % width, first as usize / width);
            let following = origins[done..].iter().zip(u64::from(first)..).take(width - x);
            let len = following.take_while(|&(&origin, next)| u64::from(origin) == next).count();
            let left = x - src_corner.0;
            let pixels = src.raw_span(source_y - src_corner.1, left..left + len, &mut scratch);
            out[done * bytes..][..len * bytes].copy_from_slice(pixels);
            done += len;
        }
        writer.write(y, &out);
        run.report(y as f32 / height as f32)
    })
}
