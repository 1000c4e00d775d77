//! One picture in an operation's hands.

use seamlight::files::Picture;
use seamlight::{Context, Image, ImageView, ImageViewMut, Plan};

use super::summary::Record;
use crate::failure::Outcome;
use crate::progress::Task;
use crate::size::Dimensions;

pub enum Product {
    Picture(Box<Picture>),
    Bytes(Vec<u8>),
}

impl From<Picture> for Product {
    fn from(picture: Picture) -> Self {
        Self::Picture(Box::new(picture))
    }
}

pub struct Job<'a> {
    pub context: &'a mut Context,
    pub source: &'a Picture,
    pub(super) bar: &'a Task,
    pub(super) record: &'a mut Record,
}

impl<'a> Job<'a> {
    pub fn size(&self) -> Dimensions {
        (self.source.width(), self.source.height())
    }

    pub fn warn(&mut self, warning: String) {
        self.record.warnings.push(warning);
    }

    /// Tells the user of a choice that was made, in words and for `--json`.
    pub fn note(&mut self, words: String, key: &str, value: serde_json::Value) {
        self.record.notes.push(words);
        self.record.details.insert(key.into(), value);
    }

    /// Runs work that looks at all frames together, as most of the task's progress.
    pub fn study<T>(
        &mut self,
        work: impl FnOnce(&mut Context, &[ImageView]) -> seamlight::Result<T>,
    ) -> Outcome<T> {
        self.bar.follow(self.context, 0.05..0.85);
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
        mut render: impl FnMut(&mut Context, ImageView, ImageViewMut) -> seamlight::Result<()>,
    ) -> Outcome<Product> {
        let mut result = self.source.blank_like(width, height)?;
        let done = |frames: usize| 0.1 + 0.8 * frames as f32 / self.source.frames().len() as f32;
        for (index, (src, dst)) in self.source.frames().iter().zip(result.frames_mut()).enumerate() {
            self.bar.follow(self.context, done(index)..done(index + 1));
            render(self.context, src.view(), dst)?;
        }
        Ok(result.into())
    }

    pub fn apply(&mut self, plan: &Plan) -> Outcome<Product> {
        self.each_frame(plan.target_size(), |context, src, dst| plan.apply(context, src, dst))
    }
}
