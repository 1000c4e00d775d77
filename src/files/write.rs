//! From a picture to a file. A call that fails or is cancelled leaves the old file as it was.

use std::path::Path;

use super::{FileFormat, Picture, codecs, contained, prepare, replace};
use crate::context::Context;
use crate::error::{Error, Result, check_range};
use crate::run::Run;
use crate::setters::setters;

/// The settings of [`Picture::write`] and [`Picture::encode`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct WriteOptions {
    /// The quality of JPEG and of lossy WebP, from 1 to 100.
    pub quality: u8,
    /// Leaves out all metadata. Colours are converted to sRGB, so that they keep their look.
    pub strip: bool,
    /// The sRGB colour behind transparent pixels, in formats without alpha.
    pub background: [u8; 3],
    /// Compresses WebP with loss. [`Picture::is_lossy`] tells whether the source was.
    pub lossy: bool,
}

impl Default for WriteOptions {
    fn default() -> Self {
        Self { quality: 92, strip: false, background: [255; 3], lossy: false }
    }
}

impl WriteOptions {
    setters!(quality: u8, strip: bool, background: [u8; 3], lossy: bool);
}

/// A file in memory.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Encoded {
    /// The file's content.
    pub bytes: Vec<u8>,
    /// What the format could not hold, and what was done about it.
    pub warnings: Vec<String>,
    /// The picture's image data that the file lacks, such as "the alpha channel". Each has a warning too.
    pub losses: Vec<String>,
}

impl Picture {
    /// Makes a file in memory.
    pub fn encode(
        &self,
        context: &mut Context,
        format: FileFormat,
        options: &WriteOptions,
    ) -> Result<Encoded> {
        context.run(|run| self.encoded(run, format, options))
    }

    /// Writes a file in `format`, or else in that of the path's extension, and returns the warnings. The
    /// file appears whole or not at all, as with [`replace_file`](super::replace_file).
    pub fn write(
        &self,
        context: &mut Context,
        path: &Path,
        format: Option<FileFormat>,
        options: &WriteOptions,
    ) -> Result<Vec<String>> {
        self.write_and_keep(context, path, format, options).map(|encoded| encoded.warnings)
    }

    pub(crate) fn write_and_keep(
        &self,
        context: &mut Context,
        path: &Path,
        format: Option<FileFormat>,
        options: &WriteOptions,
    ) -> Result<Encoded> {
        let unknown =
            || Error::invalid("the extension names no format; expected png, jpg, bmp, tif, webp or gif");
        let staged = context.run(|run| {
            let format = format.or_else(|| FileFormat::from_path(path)).ok_or_else(unknown)?;
            let encoded = self.encoded(run.part(0.0, 0.95), format, options)?;
            Ok((replace::stage(run.part(0.95, 1.0), path, &encoded.bytes)?, encoded))
        });
        // The last chance to cancel has passed.
        staged
            .and_then(|(staged, encoded)| staged.commit().map(|()| encoded))
            .map_err(|error| error.about(path.display()))
    }

    fn encoded(&self, run: Run, format: FileFormat, options: &WriteOptions) -> Result<Encoded> {
        check_range("quality", options.quality, 1, 100)?;
        contained(|| {
            let prepared = prepare::prepare(run.part(0.0, 0.2), self, format, options)?;
            let bytes = codecs::encode(run.part(0.2, 1.0), format, &prepared, options)?;
            Ok(Encoded { bytes, warnings: prepared.notes.warnings, losses: prepared.notes.losses })
        })
    }
}
