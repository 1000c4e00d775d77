//! What a content-aware operation decided, apart from the pixels that it decided on.
//!
//! A plan holds no pixels and no format, so it applies to every image of its source's size.

mod render;
mod restore;
mod seams;

use std::fmt;

pub(crate) use crate::pixels::Size;
pub(crate) use render::{SPARE_BYTES, double_columns, drop_columns, render_seams};
pub use seams::Axis;
pub(crate) use seams::Seams;

use crate::context::Context;
use crate::error::Result;
use crate::pixels::{self, Image, ImageView, ImageViewMut, Plane};
use crate::resample::{self, Filter, Rect, ResizeOptions};
use crate::run::{Buffer, Run};

pub(crate) enum Step {
    /// Takes the seams' pixels out.
    Remove(Seams),
    /// Adds a pixel beside each of the seams'.
    Double(Seams),
    /// For each pixel, the index of the one that it is copied from.
    Gather(Plane<u32>),
    /// Scales a rectangle evenly.
    Scale(Rect, Size),
    /// The borders of the result's columns and rows in the source.
    Warp(Buffer<f64>, Buffer<f64>),
}

impl Step {
    fn size(&self) -> Size {
        match self {
            Self::Remove(seams) => seams.size_with(seams.across() - seams.count()),
            Self::Double(seams) => seams.size_with(seams.across() + seams.count()),
            Self::Gather(origins) => (origins.width(), origins.height()),
            Self::Scale(_, size) => *size,
            Self::Warp(columns, rows) => (columns.len() - 1, rows.len() - 1),
        }
    }

    fn apply(&self, run: Run, src: ImageView, dst: ImageViewMut) -> Result<()> {
        match self {
            Self::Remove(seams) | Self::Double(seams) => render_seams(run, seams, src, dst),
            Self::Gather(origins) => render::gather(run, origins, src, dst),
            Self::Scale(rect, _) => resample::resize_in(
                run,
                src,
                dst,
                &ResizeOptions { filter: Filter::Auto, source: Some(*rect), ..ResizeOptions::default() },
            ),
            Self::Warp(columns, rows) => {
                resample::warp_in(run, src, dst, columns, rows, &ResizeOptions::new().filter(Filter::Auto))
            }
        }
    }
}

/// A content-aware change of size that is worked out once and then applied to any number of images of the
/// source's size, so that layers, masks and animation frames stay in register.
pub struct Plan {
    source: Size,
    steps: Vec<Step>,
}

impl Plan {
    pub(crate) fn new(source: Size) -> Self {
        Self { source, steps: Vec::new() }
    }

    pub(crate) fn push(&mut self, step: Step) {
        self.steps.push(step);
    }

    /// The width and height of the images that it applies to.
    pub fn source_size(&self) -> (usize, usize) {
        self.source
    }

    /// The width and height of the results.
    pub fn target_size(&self) -> (usize, usize) {
        self.steps.last().map_or(self.source, Step::size)
    }

    /// Renders `src`, which has the source size and any format, into `dst`, which has the target size.
    pub fn apply(&self, context: &mut Context, src: ImageView<'_>, dst: ImageViewMut<'_>) -> Result<()> {
        context.run_on(src, dst, |run, src, dst| self.apply_in(run, src, dst))
    }

    pub(crate) fn apply_in(&self, run: Run, src: ImageView, dst: ImageViewMut) -> Result<()> {
        let (width, height) = self.target_size();
        src.check_size_is("src", self.source.0, self.source.1)?;
        dst.as_view().check_size_is("dst", width, height)?;
        src.format().check_converts_to(dst.format())?;
        let Some((last, earlier)) = self.steps.split_last() else { return pixels::copy(run, src, dst) };
        let share = |index: usize| {
            run.part(index as f32 / self.steps.len() as f32, (index + 1) as f32 / self.steps.len() as f32)
        };
        let mut current: Option<Image> = None;
        for (index, step) in earlier.iter().enumerate() {
            let mut next = Image::temporary(run, step.size().0, step.size().1, src.encoding())?;
            step.apply(share(index), current.as_ref().map_or(src, Image::view), next.view_mut())?;
            current = Some(next);
        }
        last.apply(share(earlier.len()), current.as_ref().map_or(src, Image::view), dst)
    }
}

impl fmt::Debug for Plan {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "Plan({:?} to {:?})", self.source, self.target_size())
    }
}
