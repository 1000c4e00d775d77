//! Moves the pixels, once, after the seams are known.

use super::Seams;
use crate::error::Result;
use crate::pixels::{
    Decoder, Encoder, Encoding, ImageView, ImageViewMut, Plane, RawReader, RawWriter, for_pixel_bytes,
};
use crate::run::{Buffer, Run};

/// Removes or doubles as many of the first seams as `dst`'s size asks for.
pub(crate) fn render_seams(run: Run, seams: &Seams, src: ImageView, dst: ImageViewMut) -> Result<()> {
    let (src, dst) = (seams.axis().upright(src), seams.axis().upright_mut(dst));
    let (format, count, row_bytes) =
        (src.format(), src.width().abs_diff(dst.width()), dst.width() * src.format().pixel_bytes());
    let grows = dst.width() > src.width();
    let band = |(top, dst): (usize, _)| {
        let rows = top..top + ImageViewMut::height(&dst);
        let blender = grows.then(|| Blender::new(run, src.encoding(), count, rows.len())).transpose()?;
        // Copying without branches writes one pixel past the end.
        let buffers = (
            RawReader::new(run, src)?,
            run.buffer(src.width())?,
            run.buffer(row_bytes + format.pixel_bytes())?,
        );
        Ok((rows, RawWriter::new(run, src.encoding(), dst)?, blender, buffers))
    };
    let bands = dst.into_bands(run.threads).into_iter().map(band).collect::<Result<Vec<_>>>()?;
    run.parallel(
        src.height(),
        bands,
        |(rows, mut writer, mut blender, (mut reader, mut flags, mut out)), ticker| {
            rows.clone().try_for_each(|y| {
                let raw = reader.read(y);
                seams.flag_line(y, count, &mut flags);
                match &mut blender {
                    None => for_pixel_bytes!(format.pixel_bytes(), drop_flagged(raw, &flags, &mut out)),
                    Some(blender) => {
                        for_pixel_bytes!(format.pixel_bytes(), double_flagged(blender, raw, &flags, &mut out))
                    }
                }
                writer.write(y - rows.start, &out[..row_bytes]);
                ticker.tick(1)
            })
        },
    )
}

fn drop_flagged<const BYTES: usize>(raw: &[u8], flags: &[u8], out: &mut [u8]) {
    let (out, mut kept) = (out.as_chunks_mut::<BYTES>().0, 0);
    for (pixel, &flag) in raw.as_chunks().0.iter().zip(flags) {
        out[kept] = *pixel;
        kept += usize::from(flag == 0);
    }
}

/// Makes the means of pairs of pixels in linear light.
struct Blender {
    decoder: Decoder,
    encoder: Encoder,
    count: usize,
    /// All the left pixels, then all the right ones, each with room for one more.
    raw: Buffer<u8>,
    linear: Buffer<f32>,
}

impl Blender {
    fn new(run: Run, encoding: Encoding, count: usize, rows: usize) -> Result<Self> {
        let format = encoding.format;
        Ok(Self {
            decoder: Decoder::new(run, encoding, count.saturating_mul(rows))?,
            encoder: Encoder::new(run, encoding)?,
            count,
            raw: run.buffer(2 * (count + 1) * format.pixel_bytes())?,
            linear: run.buffer(2 * (count + 1) * format.channels())?,
        })
    }
}

fn double_flagged<const BYTES: usize>(blender: &mut Blender, raw: &[u8], flags: &[u8], out: &mut [u8]) {
    let pixels = raw.as_chunks::<BYTES>().0;
    let (lefts, rights) = blender.raw.as_chunks_mut::<BYTES>().0.split_at_mut(blender.count + 1);
    let mut found = 0;
    for (x, &flag) in flags.iter().enumerate() {
        (lefts[found], rights[found]) = (pixels[x], pixels[(x + 1).min(pixels.len() - 1)]);
        found += usize::from(flag);
    }
    blender.decoder.decode(&blender.raw, &mut blender.linear);
    let half = blender.linear.len() / 2;
    let (means, others) = blender.linear.split_at_mut(half);
    means.iter_mut().zip(others).for_each(|(mean, other)| *mean = (*mean + *other) * 0.5);
    blender.encoder.encode(means, &mut blender.raw[..blender.count * BYTES]);

    let (means, out) = (blender.raw.as_chunks::<BYTES>().0, out.as_chunks_mut::<BYTES>().0);
    let mut added = 0;
    for (x, (pixel, &flag)) in pixels.iter().zip(flags).enumerate() {
        (out[x + added], out[x + added + 1]) = (*pixel, means[added]);
        added += usize::from(flag);
    }
}

pub(super) fn gather(run: Run, origins: &Plane<u32>, src: ImageView, dst: ImageViewMut) -> Result<()> {
    let bytes = src.format().pixel_bytes();
    let (mut writer, mut scratch) = (RawWriter::new(run, src.encoding(), dst)?, src.row_scratch(run)?);
    let mut out = run.buffer::<u8>(origins.width() * bytes)?;
    origins.rows().enumerate().try_for_each(|(y, origins_in_row)| {
        for (pixel, &origin) in out.chunks_exact_mut(bytes).zip(origins_in_row) {
            let (x, y) = (origin as usize % src.width(), origin as usize / src.width());
            pixel.copy_from_slice(src.raw_span(y, x..x + 1, &mut scratch));
        }
        writer.write(y, &out);
        run.report(y as f32 / origins.height() as f32)
    })
}
