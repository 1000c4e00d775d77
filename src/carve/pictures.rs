//! Pictures that show people what the search sees and does.

use super::options::CarveOptions;
use super::reading::read_field;
use super::{SeamOrder, energy};
use crate::context::Context;
use crate::error::{Result, check_range};
use crate::importance::Scene;
use crate::pixels::{self, Encoder, ImageView, ImageViewMut, Layout, MAX_CHANNELS, RowWriter, Transfer};

/// Draws the energy, bias included, into a grey `dst` of `src`'s size. White is the highest energy, and a
/// square root brings out the low values that seams choose between.
pub fn energy_map(
    context: &mut Context,
    src: ImageView<'_>,
    dst: ImageViewMut<'_>,
    options: &CarveOptions<'_>,
) -> Result<()> {
    context.run_with(|run, settings| {
        dst.as_view().check_is_grey_map("dst", src.width(), src.height())?;
        let energy =
            energy::total(run, &read_field(run, &Scene::new(settings, &[src])?, options)?, options.energy)?;
        let highest = energy.rows().try_fold(1, |highest, row| {
            run.report(0.0).map(|()| row.iter().copied().fold(highest, u16::max))
        })?;
        let highest = f32::from(highest);
        let (mut writer, mut shades) =
            (RowWriter::new(run, dst.with_transfer(Transfer::Linear))?, run.buffer(src.width())?);
        energy.rows().enumerate().try_for_each(|(y, row)| {
            shades
                .iter_mut()
                .zip(row)
                .for_each(|(shade, &value)| *shade = (f32::from(value) / highest).sqrt());
            writer.write(y, &mut shades);
            run.report(y as f32 / src.height() as f32)
        })
    })
}

impl SeamOrder {
    /// Copies `src` to `dst`, which has the same size, with the first `count` seams drawn on it: from red
    /// for the first to yellow for the last, or in white on grey and plain channels.
    pub fn draw(
        &self,
        context: &mut Context,
        src: ImageView<'_>,
        dst: ImageViewMut<'_>,
        count: usize,
    ) -> Result<()> {
        self.check_source(src)?;
        dst.as_view().check_size_is("dst", src.width(), src.height())?;
        src.format().check_converts_to(dst.format())?;
        check_range("count", count, 0, self.seam_count())?;
        context.run_on(src, dst, |run, src, mut dst| {
            pixels::copy(run.part(0.0, 0.5), src, dst.reborrow())?;
            let (layout, mut dst) = (dst.format().layout, self.axis().upright_mut(dst));
            let (encoder, bytes) = (Encoder::new(run, dst.encoding())?, dst.format().pixel_bytes());
            let mut colors = run.buffer::<u8>(count * bytes)?;
            for (rank, pixel) in colors.chunks_exact_mut(bytes).enumerate() {
                encoder.encode(&mut seam_color(layout, rank as f32 / count as f32), pixel);
                run.report(0.5)?;
            }
            (0..dst.height()).try_for_each(|y| {
                for (x, color) in self.seams.on_line(y, count).zip(colors.chunks_exact(bytes)) {
                    dst.reborrow().crop(x, y, 1, 1)?.write_raw_row(0, color);
                }
                run.report(0.5 + 0.5 * y as f32 / dst.height() as f32)
            })
        })
    }
}

/// A linear pixel from red, for a `lateness` of 0, to yellow; or white, in a layout that has no such colours.
fn seam_color(layout: Layout, lateness: f32) -> [f32; MAX_CHANNELS] {
    let (mut pixel, green) = ([1.0; MAX_CHANNELS], 0.7 * lateness);
    match layout {
        Layout::Cmyk | Layout::Cmyka => pixel[..4].copy_from_slice(&[0.0, 1.0 - green, 1.0, 0.0]),
        _ if layout.is_plain() || layout.color_channels() == 1 => {}
        _ => pixel[..3].copy_from_slice(&[1.0, green, 0.0]),
    }
    pixel
}
