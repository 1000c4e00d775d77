//! The single seam step of the Moscow State University assignment.
//!
//! Its published seams depend on rounding, so this follows the definition to the letter, in `f64`.

use crate::context::Context;
use crate::error::{Error, Result};
use crate::pixels::Mask;
use crate::pixels::{Alpha, Decoder, Format, ImageView, ImageViewMut, Plane, RawReader, Sample, Transfer};
use crate::plan::{Axis, Seams, render_seams};
use crate::run::{Buffer, Run, zeroed_vec};

/// What one [`step`] does. "Horizontal" changes the width.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum StepMode {
    /// One column fewer.
    #[default]
    HorizontalShrink,
    /// One row fewer.
    VerticalShrink,
    /// One column more.
    HorizontalExpand,
    /// One row more.
    VerticalExpand,
}

impl StepMode {
    /// Every mode, in the order of the C constants.
    pub const ALL: &'static [Self] =
        &[Self::HorizontalShrink, Self::VerticalShrink, Self::HorizontalExpand, Self::VerticalExpand];

    /// The mode's name on the command line.
    pub fn name(self) -> &'static str {
        ["horizontal-shrink", "vertical-shrink", "horizontal-expand", "vertical-expand"][self as usize]
    }

    /// The size of the result for a source of this size.
    pub fn target_size(self, width: usize, height: usize) -> (usize, usize) {
        let (across, lines) = self.axis().orient((width, height));
        self.axis().orient((if self.expands() { across + 1 } else { across.saturating_sub(1) }, lines))
    }

    fn axis(self) -> Axis {
        if matches!(self, Self::HorizontalShrink | Self::HorizontalExpand) {
            Axis::Width
        } else {
            Axis::Height
        }
    }

    fn expands(self) -> bool {
        matches!(self, Self::HorizontalExpand | Self::VerticalExpand)
    }
}

/// What a [`step`] gives beside the image.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct StepOutput {
    /// The mask at the result's size, in -1, 0 and 1. An inserted seam and its original are protected, so
    /// that the next step picks another.
    pub mask: Mask,
    /// At the source's size, row after row: 1 on the seam and 0 elsewhere.
    pub seam: Vec<u8>,
}

/// Removes or doubles the seam of least gradient energy, under the context's mask. `dst` has the mode's
/// [target size](StepMode::target_size). It works on stored values, with no colour management.
pub fn step(
    context: &mut Context,
    src: ImageView<'_>,
    dst: ImageViewMut<'_>,
    mode: StepMode,
) -> Result<StepOutput> {
    context.run_with(|run, settings| {
        let (axis, size) = (mode.axis(), (src.width(), src.height()));
        let target = mode.target_size(size.0, size.1);
        dst.as_view().check_size_is("dst", target.0, target.1)?;
        if src.format().transfer != dst.format().transfer {
            return Err(Error::invalid("src.transfer and dst.transfer differ; the step keeps stored values"));
        }
        let (src, dst) = (src.with_transfer(Transfer::Linear), dst.with_transfer(Transfer::Linear));
        src.format().check_converts_to(dst.format())?;
        let mask = settings.mask_for(size.0, size.1)?;
        let mark = |position: usize, line: usize| {
            let (x, y) = axis.orient((position, line));
            mask.map_or(0, |mask| mask.values()[y * size.0 + x].signum())
        };
        let mut seams = Seams::new(run, axis, size, 1)?;
        find_seam(run.part(0.0, 0.8), axis.upright(src.as_colors()), mark, seams.push())?;

        // A C caller only gets copies of these two, so they are working memory.
        let _outputs = run.budget.reserve((target.0 * target.1) as u64 + (size.0 * size.1) as u64)?;
        let (mut marks, mut seam) = (zeroed_vec(target.0 * target.1)?, zeroed_vec(size.0 * size.1)?);
        render_seams(run.part(0.8, 0.9), &seams, src, dst)?;
        for (line, &taken) in seams.positions().iter().enumerate() {
            let (x, y) = axis.orient((taken as usize, line));
            seam[y * size.0 + x] = 1;
            if line % 256 == 0 {
                run.report(0.9)?;
            }
        }
        for (y, row) in marks.chunks_exact_mut(target.0).enumerate() {
            for (x, value) in row.iter_mut().enumerate() {
                let (position, line) = axis.orient((x, y));
                *value = match seams.positions()[line] as usize {
                    taken if position < taken => mark(position, line),
                    _ if !mode.expands() => mark(position + 1, line),
                    taken if position <= taken + 1 => 1,
                    _ => mark(position - 1, line),
                };
            }
            run.report(0.9 + 0.1 * y as f32 / target.1 as f32)?;
        }
        Ok(StepOutput { mask: Mask::new(target.0, target.1, marks)?, seam })
    })
}

/// Reads rows of the assignment's luma, on a scale of 0 to 255.
struct LumaReader<'a> {
    format: Format,
    rows: RawReader<'a>,
    decoder: Decoder,
    values: Buffer<f32>,
}

impl<'a> LumaReader<'a> {
    fn new(run: Run, src: ImageView<'a>) -> Result<Self> {
        let (src, format) = (src.with_alpha(Alpha::Ignored), src.format());
        let (rows, decoder) = (RawReader::new(run, src)?, Decoder::new(run, src.encoding(), 0)?);
        Ok(Self { format, rows, decoder, values: run.buffer(src.width() * format.channels())? })
    }

    fn read(&mut self, y: usize, row: &mut [f64]) {
        let (is_bytes, colors) = (self.format.sample == Sample::U8, self.format.layout.color_channels());
        let level = |value: f32| {
            if is_bytes { f64::from((value * 255.0 + 0.5) as u8) } else { f64::from(value) * 255.0 }
        };
        self.decoder.decode(self.rows.read(y), &mut self.values);
        for (luma, pixel) in row.iter_mut().zip(self.values.chunks_exact(self.format.channels())) {
            let color = |at: usize| match colors {
                1 => level(pixel[0]),
                3 => level(pixel[at]),
                _ => (level(pixel[at]) + level(pixel[3])) / 2.0,
            };
            *luma = (0.299 * color(0) + 0.587 * color(1)) + 0.114 * color(2);
        }
    }
}

fn find_seam(run: Run, src: ImageView, mark: impl Fn(usize, usize) -> i8, seam: &mut [u32]) -> Result<()> {
    let (width, height) = (src.width(), src.height());
    let mut reader = LumaReader::new(run, src)?;
    let (mut above, mut row, mut below) = (run.buffer(width)?, run.buffer(width)?, run.buffer::<f64>(width)?);
    reader.read(0, &mut row);
    below.copy_from_slice(&row);
    let mask_weight = height as f64 * width as f64 * 256.0;
    let mut steps = Plane::<i8>::new(run, width, height)?;
    let (mut costs, mut previous) = (run.buffer::<f64>(width)?, run.buffer::<f64>(width)?);
    // Every tie goes to the lowest index.
    let cheapest = |costs: &[f64], columns: std::ops::Range<usize>| {
        columns.clone().fold(columns.start, |best, x| if costs[x] < costs[best] { x } else { best })
    };
    for y in 0..height {
        std::mem::swap(&mut costs, &mut previous);
        (above, row, below) = (row, below, above);
        reader.read((y + 1).min(height - 1), &mut below);
        for (x, step) in steps.row_mut(y).iter_mut().enumerate() {
            let (dx, dy) = (row[(x + 1).min(width - 1)] - row[x.saturating_sub(1)], below[x] - above[x]);
            let from = cheapest(&previous, x.saturating_sub(1)..width.min(x + 2));
            costs[x] = ((dx * dx + dy * dy).sqrt() + f64::from(mark(x, y)) * mask_weight) + previous[from];
            *step = from.wrapping_sub(x) as i8;
        }
        run.report(y as f32 / height as f32)?;
    }
    let mut x = cheapest(&costs, 0..width);
    for y in (0..height).rev() {
        seam[y] = x as u32;
        x = x.wrapping_add_signed(steps.row(y)[x].into());
        if y % 256 == 0 {
            run.report(1.0)?;
        }
    }
    Ok(())
}
