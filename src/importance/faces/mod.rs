//! Finds faces with the YuNet model. The faces are the same at every vector level.

#[cfg(feature = "faces")]
mod detector;
#[cfg(feature = "faces")]
mod yunet;

use std::fmt;
use std::path::Path;
use std::sync::Arc;

use super::ModelFile;
use crate::context::{Context, FaceFinder, Subject};
use crate::error::{Result, check_range};
use crate::pixels::ImageView;
use crate::run::Run;
use crate::setters::setters;
#[cfg(feature = "faces")]
use {detector::find, yunet::YuNet};

const NAME: &str = "YuNet face model";

/// The YuNet face detector, read from an ONNX file. It never changes, and clones share it.
///
/// Without the Cargo feature `faces`, reading one fails as [unsupported](crate::ErrorKind::Unsupported).
#[derive(Clone)]
pub struct FaceModel(Arc<YuNet>);

impl FaceModel {
    /// Reads the export for any size, or one for a fixed size, which then serves any size too.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        Self::load(&mut Context::new(), ModelFile::Path(path.as_ref()))
    }

    /// As [`Self::open`], from the file's bytes.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        Self::load(&mut Context::new(), ModelFile::Bytes(bytes))
    }

    pub(crate) fn load(context: &mut Context, file: ModelFile) -> Result<Self> {
        context.run(|run| file.load(run, NAME, YuNet::parse)).map(|model| Self(Arc::new(model)))
    }
}

impl fmt::Debug for FaceModel {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("FaceModel")
    }
}

/// The settings of [`find_faces`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct FaceOptions {
    /// The least score of a face, from 0.05 to 1. The default is 0.7.
    pub min_score: f32,
    /// Searches a picture of over 1.2 megapixels as it is, and not reduced: slower, but it finds tiny faces.
    pub full_size: bool,
}

impl Default for FaceOptions {
    fn default() -> Self {
        Self { min_score: 0.7, full_size: false }
    }
}

impl FaceOptions {
    setters!(min_score: f32, full_size: bool);
}

/// Finds the upright faces in `src`, the surest first. A box may reach past the edge of the image.
pub fn find_faces(
    context: &mut Context,
    model: &FaceModel,
    src: ImageView<'_>,
    options: &FaceOptions,
) -> Result<Vec<Subject>> {
    context.run_with(|run, settings| {
        check_range("min_score", options.min_score, 0.05, 1.0)?;
        find(run, &model.0, settings.source(src), options)
    })
}

impl Context {
    /// Sets or clears a model with which retargeting, and carving with `auto_protect`, find the faces of each
    /// source. They join the [subjects](Self::set_subjects).
    pub fn set_face_model(&mut self, model: Option<FaceModel>) {
        self.set_face_finder(model.map(|model| model.0 as _));
    }
}

impl FaceFinder for YuNet {
    fn find(&self, run: Run, src: ImageView) -> Result<Vec<Subject>> {
        find(run, self, src, &FaceOptions::default())
    }

    fn checksum(&self) -> u32 {
        self.file_checksum()
    }
}

#[cfg(not(feature = "faces"))]
enum YuNet {}

#[cfg(not(feature = "faces"))]
impl YuNet {
    fn parse(_: Run, _: &[u8]) -> Result<Self> {
        unreachable!("no file is read without the feature")
    }

    fn file_checksum(&self) -> u32 {
        match *self {}
    }
}

#[cfg(not(feature = "faces"))]
fn find(_: Run, model: &YuNet, _: ImageView, _: &FaceOptions) -> Result<Vec<Subject>> {
    match *model {}
}
