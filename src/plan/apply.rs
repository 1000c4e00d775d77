//! Applying a plan to a whole image.

use super::render::{self, Doubling};
use super::{Plan, PlanResizer, Size, Step};
use crate::context::{Context, WorkingImage};
use crate::error::{Error, Result, check_range};
use crate::pixels::{self, ImageView, ImageViewMut};
use crate::resample::{self, Filter, ResizeOptions};
use crate::run::Run;
use crate::setters::setters;

/// How a [`Plan`] is applied to one image.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct ApplyOptions {
    /// The filter and its settings wherever the plan resamples; by default [`Filter::Auto`]. It has no `source`.
    /// [`Filter::Nearest`] also makes doubled seams plain copies and leaves joins as they are, so that no new value
    /// appears.
    pub resize: ResizeOptions,
    /// Makes the source a layer of any size, with its top-left corner here in the plan's source. All samples around
    /// it count as zero, which is transparent.
    pub offset: Option<(isize, isize)>,
}

impl Default for ApplyOptions {
    fn default() -> Self {
        Self { resize: ResizeOptions::new().filter(Filter::Auto), offset: None }
    }
}

impl ApplyOptions {
    setters!(resize: ResizeOptions, offset: (isize, isize));

    /// Sets the filter of [`resize`](#structfield.resize).
    #[must_use]
    pub fn filter(mut self, filter: Filter) -> Self {
        self.resize.filter = filter;
        self
    }

    pub(super) fn check(&self) -> Result<()> {
        if self.resize.source.is_some() {
            return Err(Error::invalid("a source rectangle is set; expected none, as the plan has its own"));
        }
        check_range("alpha_coverage", self.resize.alpha_coverage, 0.0, 1.0)?;
        check_range("sharpness", self.resize.sharpness, -8.0, 8.0)
    }
}

impl Plan {
    /// Renders `src`, which has the source size and any format, into `dst`, which has the target size.
    pub fn apply(&self, context: &mut Context, src: ImageView<'_>, dst: ImageViewMut<'_>) -> Result<()> {
        self.apply_with(context, src, dst, &ApplyOptions::default())
    }

    /// As [`Self::apply`], with a filter of this image's own, or for a layer at an offset.
    pub fn apply_with(
        &self,
        context: &mut Context,
        src: ImageView<'_>,
        dst: ImageViewMut<'_>,
        options: &ApplyOptions,
    ) -> Result<()> {
        options.check()?;
        context.run_on(src, dst, |run, src, dst| {
            let size = (src.width(), src.height());
            if options.offset.is_none_or(|offset| (offset, size) == ((0, 0), self.source)) {
                return self.render(run, src, dst, &options.resize);
            }
            let (from, to) = ((size, src.encoding()), ((dst.width(), dst.height()), dst.encoding()));
            let mut resizer = PlanResizer::new_in(run.part(0.0, 0.1), self, from, to, options)?;
            resizer.render(run.part(0.1, 1.0), Some((src, (0, 0))), dst, (0, 0))
        })
    }

    pub(crate) fn apply_in(&self, run: Run, src: ImageView, dst: ImageViewMut) -> Result<()> {
        self.render(run, src, dst, &ApplyOptions::default().resize)
    }

    fn render(&self, run: Run, src: ImageView, dst: ImageViewMut, options: &ResizeOptions) -> Result<()> {
        let (width, height) = self.target_size();
        src.check_size_is("src", self.source.0, self.source.1)?;
        dst.as_view().check_size_is("dst", width, height)?;
        src.format().check_converts_to(dst.format())?;
        let size = |index: usize| self.steps[index].size();
        in_turn(run, self.steps.len(), &size, src, dst, &mut |run, index, src, dst| {
            self.steps[index].apply(run, src, dst, options)
        })
    }
}

impl Step {
    fn apply(&self, run: Run, src: ImageView, dst: ImageViewMut, options: &ResizeOptions) -> Result<()> {
        match self {
            Self::Remove(seams) | Self::Double(seams) => {
                render::whole_seams(run, seams, Doubling::of(options), src, dst)
            }
            Self::Gather(origins) => render::gather(run, origins, src.width(), src, (0, 0), dst, (0, 0)),
            Self::Scale(rect, _) => resample::resize_in(run, src, dst, &options.source(*rect)),
            Self::Warp(columns, rows) => resample::warp_in(run, src, dst, columns, rows, options),
            Self::Join(join) => {
                join.render(run, options.filter != Filter::Nearest, (src, (0, 0)), (dst, (0, 0)))
            }
        }
    }
}

/// Takes `src` through `count` steps into `dst`. The images between them have `src`'s encoding, and the sizes that
/// `size_after` gives.
pub(super) fn in_turn(
    run: Run,
    count: usize,
    size_after: &dyn Fn(usize) -> Size,
    src: ImageView,
    dst: ImageViewMut,
    step: &mut dyn FnMut(Run, usize, ImageView, ImageViewMut) -> Result<()>,
) -> Result<()> {
    let Some(last) = count.checked_sub(1) else { return pixels::copy(run, src, dst) };
    let share = |index: usize| run.part(index as f32 / count as f32, (index + 1) as f32 / count as f32);
    let mut current: Option<WorkingImage> = None;
    for index in 0..last {
        let mut next = WorkingImage::new(run, size_after(index), src.encoding())?;
        step(share(index), index, current.as_ref().map_or(src, WorkingImage::view), next.view_mut())?;
        current = Some(next);
    }
    step(share(last), last, current.as_ref().map_or(src, WorkingImage::view), dst)
}
