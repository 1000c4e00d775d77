//! One result in the making: what an operation gets from the batch, and what it gives back.

use std::ops::Range;

use seamlight::files::{Geometry, Picture};
use seamlight::{Context, Image, ImageView, ImageViewMut, Plan};

use super::summary::Record;
use crate::failure::Outcome;
use crate::progress::TaskBar;
use crate::size::Dimensions;

pub enum Product {
    Picture(Box<Picture>),
    /// A file that is no raster image, such as SVG, and the size that it stands for.
    Bytes(Vec<u8>, Dimensions),
}

impl From<Picture> for Product {
    fn from(picture: Picture) -> Self {
        Self::Picture(Box::new(picture))
    }
}

impl Product {
    /// Says that all of the source was scaled, so that metadata about places in it still holds.
    pub fn only_scaled(mut self) -> Self {
        if let Self::Picture(picture) = &mut self {
            picture.set_geometry(Geometry::Scaled);
        }
        self
    }

    pub(super) fn size(&self) -> Dimensions {
        match self {
            Self::Picture(picture) => (picture.width(), picture.height()),
            Self::Bytes(_, size) => *size,
        }
    }
}

pub struct Job<'a> {
    pub context: &'a mut Context,
    pub source: &'a Picture,
    /// Which of the input's sizes to make.
    pub size_index: usize,
    pub(super) size_count: usize,
    pub(super) bar: &'a TaskBar,
    pub(super) record: &'a mut Record,
}

impl<'a> Job<'a> {
    pub fn size(&self) -> Dimensions {
        (self.source.width(), self.source.height())
    }

    pub fn warn(&mut self, warning: String) {
        self.record.warn(warning);
    }

    /// Tells the user of a choice that was made, in words and for `--json`.
    pub fn note(&mut self, words: String, key: &str, value: serde_json::Value) {
        self.record.notes.push(words);
        self.record.details.insert(key.into(), value);
    }

    /// Makes the next library calls fill `part` of this result's share of the progress bar.
    pub(super) fn show_progress(&mut self, part: Range<f32>) {
        self.progress_shower()(self.context, part);
    }

    /// [`Self::show_progress`] for a context that the library hands back.
    fn progress_shower(&self) -> impl Fn(&mut Context, Range<f32>) + use<'a> {
        let (bar, index, count) = (self.bar, self.size_index as f32, self.size_count as f32);
        move |context, part| bar.follow(context, (index + part.start) / count..(index + part.end) / count)
    }

    /// Runs work that looks at all frames together, as most of the result's progress.
    pub fn analyse<T>(
        &mut self,
        work: impl FnOnce(&mut Context, &[ImageView]) -> seamlight::Result<T>,
    ) -> Outcome<T> {
        self.show_progress(0.05..0.85);
        Ok(work(self.context, &self.source.frames().iter().map(Image::view).collect::<Vec<_>>())?)
    }

    /// The first frame, for operations that take no more.
    pub fn first_frame(&mut self) -> ImageView<'a> {
        if self.source.frames().len() > 1 {
            self.warn(format!("only the first of {} frames was used", self.source.frames().len()));
        }
        self.source.frames()[0].view()
    }

    /// A result of `size`, with each frame made by `render`.
    pub fn each_frame(
        &mut self,
        (width, height): Dimensions,
        render: impl FnMut(&mut Context, ImageView, ImageViewMut) -> seamlight::Result<()>,
    ) -> Outcome<Product> {
        self.draw_on(self.source.blank_like(width, height)?, render)
    }

    /// Has `render` draw each frame of `result`.
    pub fn draw_on(
        &mut self,
        mut result: Picture,
        mut render: impl FnMut(&mut Context, ImageView, ImageViewMut) -> seamlight::Result<()>,
    ) -> Outcome<Product> {
        let (source, show_progress) = (self.source, self.progress_shower());
        let done = |count: usize| 0.1 + 0.8 * count as f32 / source.frames().len() as f32;
        source.draw_on(self.context, &mut result, |context, index, src, dst| {
            show_progress(context, done(index)..done(index + 1));
            render(context, src, dst)
        })?;
        result.set_geometry(Geometry::Rearranged);
        Ok(result.into())
    }

    pub fn apply(&mut self, plan: &Plan) -> Outcome<Product> {
        self.each_frame(plan.target_size(), |context, src, dst| plan.apply(context, src, dst))
    }
}
