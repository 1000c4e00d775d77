//! Finds faces with the YuNet model. The faces are the same at every vector level.

#[cfg(feature = "faces")]
mod detector;
#[cfg(feature = "faces")]
mod kernels;
#[cfg(feature = "faces")]
mod network;
#[cfg(feature = "faces")]
mod onnx;

use std::fmt;
use std::fs::File;
use std::io::Read;
use std::path::Path;
use std::sync::Arc;

use crate::context::{Context, FaceFinder, Subject};
use crate::error::{Error, ErrorKind, Result, check_range};
use crate::pixels::ImageView;
use crate::run::Run;
use crate::setters::setters;
#[cfg(feature = "faces")]
use {detector::find, network::Network, onnx::parse};

/// YuNet's files have about 300 kB.
const LARGEST_FILE: usize = 4 << 20;

/// The YuNet face detector, read from an ONNX file. It never changes, and clones share it.
///
/// Without the Cargo feature `faces`, reading one fails as [unsupported](ErrorKind::Unsupported).
#[derive(Clone)]
pub struct FaceModel(Arc<Network>);

impl FaceModel {
    /// Reads the export for any size, or one for a fixed size, which then serves any size too.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        Self::open_path(path.as_ref()).map_err(|error| error.about(path.as_ref().display()))
    }

    fn open_path(path: &Path) -> Result<Self> {
        check_supported()?;
        let mut bytes = Vec::new();
        File::open(path)
            .and_then(|file| file.take(LARGEST_FILE as u64 + 1).read_to_end(&mut bytes))
            .map_err(|error| Error::new(ErrorKind::Io, format!("cannot read the face model: {error}")))?;
        Self::from_bytes(&bytes)
    }

    /// As [`Self::open`], from the file's bytes.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        check_supported()?;
        if bytes.len() > LARGEST_FILE {
            let message = format!("not a YuNet face model: it has more than {LARGEST_FILE} bytes");
            return Err(Error::new(ErrorKind::BadData, message));
        }
        crate::run::float_mode::standard(|| parse(bytes)).map(|network| Self(Arc::new(network)))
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

impl FaceFinder for Network {
    fn find(&self, run: Run, src: ImageView) -> Result<Vec<Subject>> {
        find(run, self, src, &FaceOptions::default())
    }
}

fn unsupported() -> Error {
    Error::new(ErrorKind::Unsupported, "this build cannot find faces; it needs the feature \"faces\"")
}

fn check_supported() -> Result<()> {
    if cfg!(feature = "faces") { Ok(()) } else { Err(unsupported()) }
}

#[cfg(not(feature = "faces"))]
enum Network {}

#[cfg(not(feature = "faces"))]
fn parse(_: &[u8]) -> Result<Network> {
    Err(unsupported())
}

#[cfg(not(feature = "faces"))]
fn find(_: Run, network: &Network, _: ImageView, _: &FaceOptions) -> Result<Vec<Subject>> {
    match *network {}
}
