//! Nearest neighbour between equal formats, which copies pixels without decoding them.

use super::weights::Weights;
use crate::error::Result;
use crate::pixels::{ImageView, ImageViewMut, for_pixel_bytes};
use crate::run::Run;

pub(super) fn copy_pixels(
    run: Run,
    src: ImageView,
    dst: ImageViewMut,
    columns: &Weights,
    rows: &Weights,
) -> Result<()> {
    let (height, row_bytes) = (dst.height(), dst.as_view().row_bytes());
    let band = |(top, dst)| Ok((top, dst, src.row_scratch(run)?, run.buffer::<u8>(row_bytes)?));
    let bands = dst.into_bands(run.threads).into_iter().map(band).collect::<Result<Vec<_>>>()?;
    run.parallel(height, bands, |(top, mut dst, mut scratch, mut picked), ticker| {
        let mut picked_from = None;
        (0..dst.height()).try_for_each(|y| {
            let row = rows.span(top + y).start;
            if picked_from.replace(row) != Some(row) {
                let raw = src.raw_row(row, &mut scratch);
                for_pixel_bytes!(src.format().pixel_bytes(), pick(columns, raw, &mut picked));
            }
            dst.write_raw_row(y, &picked);
            ticker.tick(1)
        })
    })
}

fn pick<const BYTES: usize>(columns: &Weights, raw: &[u8], picked: &mut [u8]) {
    let pixels = &raw.as_chunks::<BYTES>().0[columns.extent().start..];
    for ((start, _), pixel) in columns.iter().zip(picked.as_chunks_mut().0) {
        *pixel = pixels[start];
    }
}
