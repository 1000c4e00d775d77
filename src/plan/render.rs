//! Moves the pixels, once, after the seams are known. Kept pixels are copied as bytes, whatever their format.

use super::Seams;
use crate::error::Result;
use crate::pixels::{Decoder, Encoder, Encoding, ImageView, ImageViewMut, Plane, RawReader, RawWriter};
use crate::run::{Buffer, Run};

/// Short stretches are copied as a whole block of this many bytes, so the rows that receive them have that much
/// to spare.
pub(crate) const SPARE_BYTES: usize = 32;

/// Removes or doubles as many of the first seams as `dst`'s size asks for.
pub(crate) fn render_seams(run: Run, seams: &Seams, src: ImageView, dst: ImageViewMut) -> Result<()> {
    let (src, dst) = (seams.axis().upright(src), seams.axis().upright_mut(dst));
    let (bytes, count) = (src.format().pixel_bytes(), src.width().abs_diff(dst.width()));
    let (row_bytes, grows) = (dst.width() * bytes, dst.width() > src.width());
    let band = |(top, dst): (usize, _)| {
        let rows = top..top + ImageViewMut::height(&dst);
        let blender = grows.then(|| Blender::new(run, src.encoding(), count, rows.len())).transpose()?;
        let buffers =
            (RawReader::new(run, src)?, seams.sorter(run, count)?, run.buffer(row_bytes + SPARE_BYTES)?);
        Ok((rows, RawWriter::new(run, src.encoding(), dst)?, blender, buffers))
    };
    let bands = dst.bands(run.threads).map(band).collect::<Result<Vec<_>>>()?;
    run.parallel(
        src.height(),
        bands,
        |(rows, mut writer, mut blender, (mut reader, mut sorter, mut out)), ticker| {
            rows.clone().try_for_each(|y| {
                let (raw, columns) = (reader.read(y), sorter.on_line(y));
                match &mut blender {
                    None => drop_columns(raw, bytes, columns, &mut out),
                    Some(blender) => {
                        double_columns(raw, bytes, columns, blender.means(raw, columns), &mut out)
                    }
                }
                writer.write(y - rows.start, &out[..row_bytes]);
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

/// Makes the means of pairs of pixels in linear light.
struct Blender {
    decoder: Decoder,
    encoder: Encoder,
    pixel_bytes: usize,
    raw: Buffer<u8>,
    /// All the left pixels, then all the right ones.
    linear: Buffer<f32>,
}

impl Blender {
    fn new(run: Run, encoding: Encoding, count: usize, rows: usize) -> Result<Self> {
        let format = encoding.format;
        Ok(Self {
            decoder: Decoder::new(run, encoding, count.saturating_mul(rows))?,
            encoder: Encoder::new(run, encoding)?,
            pixel_bytes: format.pixel_bytes(),
            raw: run.buffer(2 * count * format.pixel_bytes() + SPARE_BYTES)?,
            linear: run.buffer(2 * count * format.channels())?,
        })
    }

    /// The mean of each of a row's `columns` and its right neighbour.
    fn means(&mut self, row: &[u8], columns: &[u32]) -> &[u8] {
        let (bytes, len) = (self.pixel_bytes, columns.len() * self.pixel_bytes);
        for side in 0..2 {
            for (index, &x) in columns.iter().enumerate() {
                let at = ((x as usize + side) * bytes).min(row.len() - bytes);
                copy_at_least(bytes, &row[at..], &mut self.raw[side * len + index * bytes..]);
            }
        }
        self.decoder.decode(&self.raw[..2 * len], &mut self.linear);
        let half = self.linear.len() / 2;
        let (means, others) = self.linear.split_at_mut(half);
        means.iter_mut().zip(others).for_each(|(mean, other)| *mean = (*mean + *other) * 0.5);
        self.encoder.encode(means, &mut self.raw[..len]);
        &self.raw
    }
}

pub(super) fn gather(run: Run, origins: &Plane<u32>, src: ImageView, dst: ImageViewMut) -> Result<()> {
    let (bytes, width) = (src.format().pixel_bytes(), src.width());
    let (mut writer, mut scratch) = (RawWriter::new(run, src.encoding(), dst)?, src.row_scratch(run)?);
    let mut out = run.buffer::<u8>(origins.width() * bytes)?;
    let height = origins.height();
    origins.rows().enumerate().try_for_each(|(y, origins)| {
        let mut done = 0;
        while let Some(&first) = origins.get(done) {
            let (x, source_y) = (first as usize % width, first as usize / width);
            let following = origins[done..].iter().zip(first..).take(width - x);
            let len = following.take_while(|&(&origin, next)| origin == next).count();
            out[done * bytes..][..len * bytes].copy_from_slice(src.raw_span(
                source_y,
                x..x + len,
                &mut scratch,
            ));
            done += len;
        }
        writer.write(y, &out);
        run.report(y as f32 / height as f32)
    })
}
