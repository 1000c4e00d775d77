//! Pictures that are drawn from another: by a caller's operation, or by resizing while the file is read.

use std::path::Path;

use super::no_data::Operation;
use super::outlet::{Request, Resizing};
use super::read::{decode, with_content};
use super::rows::share;
use super::{Geometry, Picture, ReadOptions};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::pixels::{Image, ImageView, ImageViewMut, Size};
use crate::resample::{ResizeOptions, resize_in};
use crate::run::Run;

impl Picture {
    /// Reads a file and resizes it to each size that `sizes` gives for its upright width and height.
    ///
    /// The results have the bytes that reading and then [resizing](crate::resample::resize) would give. A JPEG, a
    /// TIFF or a still PNG without interlacing is reduced while it is decoded, on two threads if the context
    /// allows, and is never whole in memory. That needs an upright file and options that a
    /// [stream](crate::resample::Resizer::stream) takes.
    ///
    /// ```no_run
    /// use seamlight::files::{Picture, ReadOptions};
    /// use seamlight::{Context, resample::ResizeOptions};
    ///
    /// let (path, tenth) = ("scan.tif".as_ref(), |w: usize, h: usize| vec![(w.div_ceil(10), h.div_ceil(10))]);
    /// let small = Picture::read_resized(&mut Context::new(), path, &ReadOptions::new(), &ResizeOptions::new(), tenth)?;
    /// # Ok::<(), seamlight::Error>(())
    /// ```
    pub fn read_resized(
        context: &mut Context,
        path: &Path,
        options: &ReadOptions,
        resize_options: &ResizeOptions,
        sizes: impl Fn(usize, usize) -> Vec<(usize, usize)>,
    ) -> Result<Vec<Self>> {
        let resizing = Resizing { options: resize_options, sizes: &sizes };
        let read = context.run(|run| read_resized(run, path, options, resizing));
        let pictures = read.map_err(|error| error.about(path.display()))?;
        pictures.iter().for_each(|picture| context.remember_frames(&picture.frames));
        Ok(pictures)
    }

    /// Has `render` draw each frame of `result` from this picture's, and hands it the context and the frame's index.
    ///
    /// Values that a TIFF declares as no data, and its NaN, stay out of the sums: `render` is then called for each
    /// band that has such holes, with the holes transparent. Each call reports its own progress.
    pub fn draw_on(
        &self,
        context: &mut Context,
        result: &mut Self,
        mut render: impl FnMut(&mut Context, usize, ImageView<'_>, ImageViewMut<'_>) -> Result<()>,
    ) -> Result<()> {
        if result.frames.len() > self.frames.len() {
            let (given, wanted) = (self.frames.len(), result.frames.len());
            return Err(Error::invalid(format!("result has {wanted} frames, but the picture only {given}")));
        }
        (0..result.frames.len()).try_for_each(|index| {
            self.draw_frame(&mut CallersOperation { context, index, render: &mut render }, index, result)
        })
    }

    fn draw_frame(&self, operation: &mut impl Operation, index: usize, result: &mut Self) -> Result<()> {
        let (src, dst) = (&self.frames[index], &mut result.frames[index]);
        match (&self.metadata.native.no_data, &mut result.metadata.native.no_data) {
            (Some(own), Some(no_data)) if src.format() == dst.format() => {
                no_data.is_ignored = own.is_ignored;
                own.draw(operation, src, dst)
            }
            _ => operation.render(src.view(), dst.view_mut()),
        }
    }

    /// With this picture's metadata and notes.
    fn with_frames(&self, frames: Vec<Image>, options: &ResizeOptions) -> Self {
        let mut picture =
            Self { frames, metadata: self.metadata.clone(), format: self.format, notes: self.notes.clone() };
        picture.set_geometry(if options.source.is_some() { Geometry::Rearranged } else { Geometry::Scaled });
        picture
    }

    fn resized(&self, run: Run, (width, height): Size, options: &ResizeOptions) -> Result<Self> {
        let blank = |frame: &Image| Image::temporary(run, width, height, frame.view().encoding());
        let mut result = self.with_frames(self.frames.iter().map(blank).collect::<Result<_>>()?, options);
        for index in 0..self.frames.len() {
            let run = share(run, index, self.frames.len());
            self.draw_frame(&mut Resize { run, options }, index, &mut result)?;
        }
        Ok(result)
    }
}

struct CallersOperation<'a> {
    context: &'a mut Context,
    index: usize,
    render: &'a mut dyn FnMut(&mut Context, usize, ImageView, ImageViewMut) -> Result<()>,
}

impl Operation for CallersOperation<'_> {
    fn render(&mut self, src: ImageView, dst: ImageViewMut) -> Result<()> {
        (self.render)(self.context, self.index, src, dst)
    }

    fn beside<T>(&mut self, work: impl FnOnce(Run) -> Result<T>) -> Result<T> {
        self.context.run_until(0.0, |run, _| work(run))
    }
}

struct Resize<'a> {
    run: Run<'a>,
    options: &'a ResizeOptions,
}

impl Operation for Resize<'_> {
    fn render(&mut self, src: ImageView, dst: ImageViewMut) -> Result<()> {
        resize_in(self.run, src, dst, self.options)
    }

    fn beside<T>(&mut self, work: impl FnOnce(Run) -> Result<T>) -> Result<T> {
        work(self.run.part(0.0, 0.0))
    }
}

fn read_resized(run: Run, path: &Path, options: &ReadOptions, resizing: Resizing) -> Result<Vec<Picture>> {
    let (request, first) = (Request { options, resizing: Some(resizing) }, run.part(0.0, 0.9));
    let (mut read, is_resized) = with_content(first, path, |file| decode(first, path, file, request))?;
    if is_resized {
        let frames = std::mem::take(&mut read.frames);
        return Ok(frames.into_iter().map(|frame| read.with_frames(vec![frame], resizing.options)).collect());
    }
    let sizes = (resizing.sizes)(read.width(), read.height());
    let run = |index: usize| share(run.part(0.9, 1.0), index, sizes.len());
    sizes.iter().enumerate().map(|(index, &size)| read.resized(run(index), size, resizing.options)).collect()
}
