//! Reading and writing PNG, JPEG, BMP, TIFF, WebP and GIF, so that a result looks like its source.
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
mod codecs;
mod color;
mod exif;
mod format;
mod ifd;
mod prepare;
mod read;
mod replace;

use std::path::Path;

pub use format::FileFormat;
pub use read::{Header, ReadOptions};
pub use replace::replace_file;

use crate::context::Context;
use crate::error::{Error, ErrorKind, Result, check_range};
use crate::pixels::{Curves, Image, ImageView, ImageViewMut};
use crate::run::panics;
use color::ColorSpace;

/// What a file says about its pixels.
#[derive(Clone, Debug, Default)]
struct Metadata {
    color: ColorSpace,
    exif: Option<Vec<u8>>,
    /// Pixels an inch, across and down.
    resolution: Option<[f64; 2]>,
    /// How long each frame shows, in milliseconds. Empty for a still.
    delays: Vec<f64>,
    /// How often an animation plays; 0 for ever.
    plays: u32,
}

/// The upright frames of an image file, with the metadata that is carried over to a result.
#[derive(Clone, Debug)]
pub struct Picture {
    frames: Vec<Image>,
    metadata: Metadata,
    curves: Option<Curves>,
    format: Option<FileFormat>,
    warnings: Vec<String>,
}

/// The settings of [`Picture::write`] and [`Picture::encode`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct WriteOptions {
    /// JPEG quality, from 1 to 100.
    pub quality: u8,
    /// Leaves out all metadata. Colours are converted to sRGB, so that they keep their look.
    pub strip: bool,
    /// The sRGB colour behind transparent pixels, in formats without alpha.
    pub background: [u8; 3],
}

impl Default for WriteOptions {
    fn default() -> Self {
        Self { quality: 92, strip: false, background: [255; 3] }
    }
}

/// A file in memory.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Encoded {
    /// The file's content.
    pub bytes: Vec<u8>,
    /// What the format could not hold, and what was done about it.
    pub warnings: Vec<String>,
}

impl Picture {
    /// A still with a copy of `image`'s pixels, in the nearest format that files have, and no metadata.
    pub fn from_image(context: &mut Context, image: ImageView<'_>) -> Result<Self> {
        let frames = vec![context.run(|run| prepare::storable(run, image))?];
        Ok(Self { frames, metadata: Metadata::default(), curves: None, format: None, warnings: Vec::new() })
    }

    /// A picture of another size with this one's pixel format, frame count and metadata, to hold a result.
    pub fn blank_like(&self, width: usize, height: usize) -> Result<Self> {
        let frames = self
            .frames
            .iter()
            .map(|frame| Image::encoded_as(width, height, frame.view().encoding()))
            .collect::<Result<_>>()?;
        Ok(Self {
            frames,
            metadata: self.metadata.clone(),
            curves: self.curves.clone(),
            format: self.format,
            warnings: Vec::new(),
        })
    }

    /// The width in pixels.
    pub fn width(&self) -> usize {
        self.frames[0].width()
    }

    /// The height in pixels.
    pub fn height(&self) -> usize {
        self.frames[0].height()
    }

    /// One frame, or all of an animation's, each complete. They are grey or RGB, with or without straight alpha.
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

    /// The profile's curves, if the frames' transfer is [`Custom`](crate::Transfer::Custom). Reading a
    /// picture sets them on the context that reads it.
    pub fn curves(&self) -> Option<&Curves> {
        self.curves.as_ref()
    }

    /// The format of the file that it came from.
    pub fn file_format(&self) -> Option<FileFormat> {
        self.format
    }

    /// What reading had to leave out or convert.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// Makes a file in memory.
    pub fn encode(
        &self,
        context: &mut Context,
        format: FileFormat,
        options: &WriteOptions,
    ) -> Result<Encoded> {
        check_range("quality", options.quality, 1, 100)?;
        context.run(|run| {
            let mut prepared = prepare::prepare(run, self, format, options)?;
            let bytes = contained(|| codecs::encode(format, &prepared, options))?;
            Ok(Encoded { bytes, warnings: std::mem::take(&mut prepared.warnings) })
        })
    }

    /// Writes a file in `format`, or else in that of the path's extension, and returns the warnings. The
    /// file appears whole or not at all.
    pub fn write(
        &self,
        context: &mut Context,
        path: &Path,
        format: Option<FileFormat>,
        options: &WriteOptions,
    ) -> Result<Vec<String>> {
        let unknown =
            || Error::invalid("the extension names no format; expected png, jpg, bmp, tif, webp or gif");
        let format = format.or_else(|| FileFormat::from_path(path)).ok_or_else(unknown);
        let encoded = format
            .and_then(|format| self.encode(context, format, options))
            .map_err(|error| error.about(path.display()))?;
        replace_file(path, &encoded.bytes)?;
        Ok(encoded.warnings)
    }
}

fn bad_data(cause: impl std::fmt::Display) -> Error {
    Error::new(ErrorKind::BadData, cause.to_string())
}

fn unsupported(what: impl std::fmt::Display) -> Error {
    Error::new(ErrorKind::Unsupported, format!("{what} is not supported"))
}

fn io_error(error: std::io::Error) -> Error {
    let kind =
        if error.kind() == std::io::ErrorKind::OutOfMemory { ErrorKind::OutOfMemory } else { ErrorKind::Io };
    Error::new(kind, error.to_string())
}

/// A codec's panic becomes an error.
fn contained<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    panics::contain(work)
        .unwrap_or_else(|cause| Err(bad_data(format!("the codec failed on this file: {cause}"))))
}
