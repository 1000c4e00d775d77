//! Reading and writing PNG, JPEG, BMP, TIFF, WebP and GIF, and reading JPEG XL.
//!
//! A result looks like its source and keeps its metadata. Whatever had to be left out is named in a warning.
//!
//! ```
//! use seamlight::files::{FileFormat, Picture, ReadOptions, WriteOptions};
//! use seamlight::{Context, Format, Image};
//!
//! let (mut context, image) = (Context::new(), Image::new(4, 3, Format::RGB8)?);
//! let picture = Picture::from_image(&mut context, image.view())?;
//! let encoded = picture.encode(&mut context, FileFormat::Png, &WriteOptions::default())?;
//! let again = Picture::decode(&mut context, &encoded.bytes, &ReadOptions::default())?;
//! assert_eq!(again.frames(), [image]);
//! # Ok::<(), seamlight::Error>(())
//! ```

mod animation;
mod appended;
mod aside;
mod codecs;
mod color;
mod content;
mod format;
mod metadata;
mod native;
mod no_data;
mod notes;
mod outlet;
mod pipe;
mod prepare;
mod read;
mod replace;
mod resized;
mod rows;
mod unread;
mod write;

pub use format::FileFormat;
pub use metadata::Geometry;
pub use read::{Embedded, Header, ReadOptions};
pub use replace::replace_file;
pub use unread::unread_format;
pub use write::{Encoded, WriteOptions};

use crate::context::Context;
use crate::error::{Error, ErrorKind, Result};
use crate::pixels::{Curves, Image, ImageView, ImageViewMut};
use crate::run::panics;
use metadata::Metadata;
use notes::Notes;

/// The upright frames of an image file, with the metadata that is carried over to a result.
#[derive(Clone, Debug)]
pub struct Picture {
    frames: Vec<Image>,
    metadata: Metadata,
    format: Option<FileFormat>,
    notes: Notes,
}

impl Picture {
    /// A still with a copy of `image`'s pixels, in the nearest format that files have, and no metadata.
    pub fn from_image(context: &mut Context, image: ImageView<'_>) -> Result<Self> {
        let (frame, native) = context.run_with(|run, settings| {
            native::storable(run, image.following(settings.source(image).encoding().curves))
        })?;
        let metadata = Metadata { native, ..Metadata::default() };
        Ok(Self { frames: vec![frame], metadata, format: None, notes: Notes::default() })
    }

    /// A picture of another size with this one's pixel format, frame count and metadata, to hold a result.
    pub fn blank_like(&self, width: usize, height: usize) -> Result<Self> {
        let frames = self
            .frames
            .iter()
            .map(|frame| Image::encoded_as(width, height, frame.view().encoding()))
            .collect::<Result<_>>()?;
        let mut metadata = self.metadata.clone();
        metadata.native.no_data.iter_mut().for_each(|no_data| no_data.is_ignored = true);
        Ok(Self { frames, metadata, format: self.format, notes: Notes::default() })
    }

    /// A copy whose frames are grey or RGB, as if it had been read without [`ReadOptions::native`].
    pub fn to_ordinary(&self, context: &mut Context) -> Result<Self> {
        let picture = context.run(|run| contained(|| native::to_ordinary(run, self)))?;
        context.remember_frames(&picture.frames);
        Ok(picture)
    }

    /// As [`Self::to_ordinary`], with grey made RGB, so that colour can be drawn on it.
    pub fn to_rgb(&self, context: &mut Context) -> Result<Self> {
        let picture = context.run(|run| {
            contained(|| {
                native::grey_to_rgb(run.part(0.5, 1.0), native::to_ordinary(run.part(0.0, 0.5), self)?)
            })
        })?;
        context.remember_frames(&picture.frames);
        Ok(picture)
    }

    /// The width in pixels.
    pub fn width(&self) -> usize {
        self.frames[0].width()
    }

    /// The height in pixels.
    pub fn height(&self) -> usize {
        self.frames[0].height()
    }

    /// One frame, or all of an animation's, each complete. They are grey or RGB, with or without straight
    /// alpha, unless [`ReadOptions::native`] was set.
    pub fn frames(&self) -> &[Image] {
        &self.frames
    }

    /// The frames, to draw on.
    pub fn frames_mut(&mut self) -> impl ExactSizeIterator<Item = ImageViewMut<'_>> {
        self.frames.iter_mut().map(Image::view_mut)
    }

    /// How long each frame of an animation shows, in milliseconds. Empty for a still.
    pub fn delays(&self) -> &[f64] {
        &self.metadata.delays
    }

    /// The profile's curves, if the frames' transfer is [`Custom`](crate::Transfer::Custom).
    pub fn curves(&self) -> Option<&Curves> {
        self.frames[0].curves()
    }

    /// The format of the file that it came from.
    pub fn file_format(&self) -> Option<FileFormat> {
        self.format
    }

    /// Whether that file was compressed with loss, so that [`WriteOptions::lossy`] suits a result.
    pub fn is_lossy(&self) -> bool {
        self.metadata.is_lossy
    }

    /// What reading had to leave out or convert.
    pub fn warnings(&self) -> &[String] {
        &self.notes.warnings
    }

    /// What the file holds and this picture lacks, such as "2 further pages": all that reading passed over or
    /// found damaged. Unless it is empty, a result is no replacement for the file. Each loss has a warning too.
    pub fn losses(&self) -> &[String] {
        &self.notes.losses
    }

    /// The faces that the file's XMP marks, as the left, top, width and height in the frames' pixels.
    pub fn faces(&self) -> Vec<[usize; 4]> {
        self.metadata.faces(self.size())
    }

    /// Says how these pixels came from the source's, which decides what metadata is still true. Until it is
    /// set, a picture of its source's shape counts as [`Geometry::Scaled`].
    pub fn set_geometry(&mut self, geometry: Geometry) {
        self.set_or_clear_geometry(Some(geometry));
    }

    pub(crate) fn set_or_clear_geometry(&mut self, geometry: Option<Geometry>) {
        self.metadata.geometry = geometry;
    }

    /// The stored values, one for each channel of a frame, that show an opaque sRGB colour in this picture.
    /// Full scale is 1. Channels that are neither colour nor alpha get 0.
    pub fn stored_color(&self, srgb: [u8; 3]) -> Result<Vec<f32>> {
        contained(|| native::stored_color(self, srgb))
    }

    fn size(&self) -> (usize, usize) {
        (self.width(), self.height())
    }
}

fn bad_data(cause: impl std::fmt::Display) -> Error {
    Error::new(ErrorKind::BadData, cause.to_string())
}

fn unsupported(what: impl std::fmt::Display) -> Error {
    Error::new(ErrorKind::Unsupported, format!("{what} is not supported"))
}

fn out_of_memory() -> Error {
    io_error(std::io::ErrorKind::OutOfMemory.into())
}

fn io_error(error: std::io::Error) -> Error {
    let kind =
        if error.kind() == std::io::ErrorKind::OutOfMemory { ErrorKind::OutOfMemory } else { ErrorKind::Io };
    Error::new(kind, error.to_string())
}

/// A codec's panic becomes an error.
fn contained<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    panics::contain(work).unwrap_or_else(|cause| match cause.contains("MemError") {
        // The zlib crate asserts that it got the memory for its state.
        true => Err(out_of_memory()),
        false => Err(bad_data(format!("the codec failed on this file: {cause}"))),
    })
}

/// Where `needle` first occurs in `bytes`.
fn find(bytes: &[u8], needle: &[u8]) -> Option<usize> {
    memchr::memmem::find(bytes, needle)
}
