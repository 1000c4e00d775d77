//! Multi-size images.

use std::fmt;
use std::ops::RangeInclusive;

use super::options::CarveOptions;
use super::reading::read_field;
use super::straight::find_seams;
use super::workload::check_workload;
use crate::context::Context;
use crate::error::{Error, Result, check_range};
use crate::importance::Scene;
use crate::pixels::{ImageView, ImageViewMut, MAX_SIDE, Mask};
use crate::plan::{Axis, Seams, render_seams};
use crate::run::{Buffer, Run};

/// The seams of an image in the order of their removal. Any length of one side, smaller or larger, is then
/// a single pass over this image or any other of its size.
///
/// ```
/// use seamlight::carve::{Axis, CarveOptions, SeamOrder};
/// use seamlight::{Context, Format, Image};
///
/// let (mut context, photo) = (Context::new(), Image::new(40, 30, Format::RGB8)?);
/// let order = SeamOrder::compute(&mut context, &[photo.view()], Axis::Width, 10, &CarveOptions::default())?;
/// assert_eq!(order.range(), 30..=50);
/// let mut preview = Image::new(33, 30, Format::RGB8)?;
/// order.apply(&mut context, photo.view(), preview.view_mut())?;
/// # Ok::<(), seamlight::Error>(())
/// ```
pub struct SeamOrder {
    pub(super) seams: Seams,
    /// How many protected pixels each seam has: empty if there was no mask, and `None` once saved and loaded.
    pub(super) protected: Option<Buffer<u32>>,
}

impl SeamOrder {
    /// Finds the first `count` seams of `frames`, which have the same size, under the context's mask.
    /// At least one pixel of each line must be left.
    pub fn compute(
        context: &mut Context,
        frames: &[ImageView<'_>],
        axis: Axis,
        count: usize,
        options: &CarveOptions<'_>,
    ) -> Result<Self> {
        context.run_with(|run, settings| {
            let scene = Scene::new(settings, frames)?;
            let (across, lines) = axis.orient(scene.size());
            options.check()?;
            check_range("the number of seams", count, 0, across - 1)?;
            check_workload(scene.size(), axis.orient((across - count, lines)), options)?;
            let field = read_field(run, &scene, options)?;
            let seams = find_seams(run, field, axis, options, count, |_| true)?;
            let protected =
                scene.mask.map(|mask| protected_on_seams(run, &seams, count, mask)).transpose()?;
            Ok(Self { seams, protected: Some(protected.unwrap_or_default()) })
        })
    }

    /// The side that changes.
    pub fn axis(&self) -> Axis {
        self.seams.axis()
    }

    /// The width and height of the images that it applies to.
    pub fn source_size(&self) -> (usize, usize) {
        self.seams.size_with(self.seams.across())
    }

    /// How many seams it holds.
    pub fn seam_count(&self) -> usize {
        self.seams.count()
    }

    /// The lengths that the changing side can take.
    pub fn range(&self) -> RangeInclusive<usize> {
        self.seams.across() - self.seams.count()..=MAX_SIDE.min(self.seams.across() + self.seams.count())
    }

    /// Where seam `index`, counted from 0, crosses each row of the source; or each column, if the height changes.
    pub fn seam(&self, index: usize) -> Option<&[u32]> {
        self.seams.positions().chunks_exact(self.seams.lines()).nth(index)
    }

    /// How many protected pixels are removed or doubled when the changing side is `length` long. They are those of
    /// the context's mask if it has one, and else of the mask that the order was computed under. A loaded order
    /// does not know that one, and needs the context's.
    pub fn protected_lost(&self, context: &mut Context, length: usize) -> Result<u64> {
        check_range("length", length, *self.range().start(), *self.range().end())?;
        let (count, (width, height)) = (length.abs_diff(self.seams.across()), self.source_size());
        let total = |each: &[u32]| each.iter().take(count).copied().map(u64::from).sum();
        context.run_with(|run, settings| match (settings.mask_for(width, height)?, &self.protected) {
            (Some(mask), _) => Ok(total(&protected_on_seams(run, &self.seams, count, mask)?)),
            (None, Some(protected)) => Ok(total(protected)),
            (None, None) => {
                Err(Error::invalid("a loaded seam order does not know its mask; give the mask again"))
            }
        })
    }

    /// Renders `src` at `dst`'s size.
    pub fn apply(&self, context: &mut Context, src: ImageView<'_>, dst: ImageViewMut<'_>) -> Result<()> {
        self.check_source(src)?;
        let (across, lines) = self.axis().orient((dst.width(), dst.height()));
        if lines != self.seams.lines() || !self.range().contains(&across) {
            let (smallest, largest) =
                (self.seams.size_with(*self.range().start()), self.seams.size_with(*self.range().end()));
            return Err(Error::invalid(format!(
                "dst is {}x{}, but the seam order serves {}x{} to {}x{}",
                dst.width(),
                dst.height(),
                smallest.0,
                smallest.1,
                largest.0,
                largest.1
            )));
        }
        context.run_on(src, dst, |run, src, dst| render_seams(run, &self.seams, src, dst))
    }

    pub(super) fn check_source(&self, src: ImageView) -> Result<()> {
        let (width, height) = self.source_size();
        if (src.width(), src.height()) == (width, height) {
            return Ok(());
        }
        Err(Error::invalid(format!(
            "the seam order is for {width}x{height} images, but src is {}x{}",
            src.width(),
            src.height()
        )))
    }
}

/// How many protected pixels each of the first `count` seams has.
fn protected_on_seams(run: Run, seams: &Seams, count: usize, mask: &Mask) -> Result<Buffer<u32>> {
    let (position_stride, line_stride) = seams.axis().orient((1, mask.width()));
    let mut counts = run.buffer(count)?;
    for (count, seam) in counts.iter_mut().zip(seams.positions().chunks_exact(seams.lines())) {
        let marks = seam
            .iter()
            .enumerate()
            .map(|(line, &at)| mask.values()[at as usize * position_stride + line * line_stride]);
        *count = marks.filter(|&mark| mark > 0).count() as u32;
        run.report(0.0)?;
    }
    Ok(counts)
}

impl fmt::Debug for SeamOrder {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            formatter,
            "SeamOrder({:?}, {:?}, {} seams)",
            self.source_size(),
            self.axis(),
            self.seam_count()
        )
    }
}
