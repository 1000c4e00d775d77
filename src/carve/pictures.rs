//! Pictures that show people what the search sees and does.

use super::options::CarveOptions;
use super::reading::read_field;
use super::{SeamOrder, energy};
use crate::context::Context;
use crate::error::{Result, check_range};
use crate::importance::Scene;
use crate::pixels::{ImageView, ImageViewMut, RowReader, RowWriter, Transfer};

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
        let highest = f32::from(energy.rows().flatten().copied().max().unwrap_or(0).max(1));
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
    /// for the first to yellow for the last, or in white on grey images.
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
        let (src, dst, format) = (self.axis().upright(src), self.axis().upright_mut(dst), src.format());
        context.run_on(src, dst, |run, src, dst| {
            let (mut reader, mut writer) = (RowReader::new(run, src)?, RowWriter::new(run, dst)?);
            let mut row = run.buffer(src.width() * format.channels())?;
            (0..src.height()).try_for_each(|y| {
                reader.read(y, &mut row);
                for (rank, x) in self.seams.on_line(y, count).enumerate() {
                    let green = 0.7 * rank as f32 / count as f32;
                    let color = match format.layout.color_channels() {
                        1 => [1.0; 5],
                        3 => [1.0, green, 0.0, 1.0, 1.0],
                        _ => [0.0, 1.0 - green, 1.0, 0.0, 1.0],
                    };
                    row[x * format.channels()..][..format.channels()]
                        .copy_from_slice(&color[..format.channels()]);
                }
                writer.write(y, &mut row);
                run.report(y as f32 / src.height() as f32)
            })
        })
    }
}
