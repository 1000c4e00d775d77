//! What matters in a picture: what stands out, the subjects and the map that a host names, and what
//! the two models find.
//!
//! Hints are soft. They steer [retargeting](crate::retarget), and carving with
//! [`auto_protect`](crate::carve::CarveOptions#structfield.auto_protect), but never overrule the mask.
//!
//! ```
//! use seamlight::importance::Subject;
//! use seamlight::retarget::{self, Method, RetargetOptions};
//! use seamlight::{Context, Format, Image};
//!
//! let (photo, mut context) = (Image::new(300, 100, Format::RGB8)?, Context::new());
//! context.set_subjects(&[Subject::new(220.0, 20.0, 60.0, 60.0)])?;
//! let options = RetargetOptions::new().method(Method::Crop);
//! let (_, mix) = retarget::plan(&mut context, &[photo.view()], 100, 100, &options)?;
//! assert!(mix.crop.x >= 180.0);
//! # Ok::<(), seamlight::Error>(())
//! ```

mod analysis;
mod exposure;
mod faces;
mod focus;
mod grid;
pub(crate) mod lines;
mod marks;
mod model_file;
#[cfg(feature = "faces")]
mod network;
mod patches;
mod picture;
mod regions;
mod saliency;
mod scene;
mod subject_model;
mod subjects;
mod symmetry;

pub(crate) use analysis::{Analysis, analyse};
pub(crate) use exposure::exposure_gain;
pub use faces::{FaceModel, FaceOptions, find_faces};
pub(crate) use grid::{Grid, part_of};
pub(crate) use marks::Marks;
pub(crate) use model_file::ModelFile;
pub(crate) use picture::Picture;
pub(crate) use regions::{Kind, Region, SUBJECT_VALUE, Span};
pub(crate) use saliency::Thumbnail;
pub(crate) use scene::Scene;
pub use subject_model::{SubjectModel, subject_mask};
pub(crate) use subjects::{Knowledge, Subjects};
pub(crate) use symmetry::Symmetry;

use crate::context::Context;
pub use crate::context::Subject;
use crate::error::Result;
use crate::pixels::{ImageView, ImageViewMut, RowWriter, Size, Transfer};

/// The longer side of a map. Subjects are found better in a thumbnail than among a photo's details.
const MAP_SIDE: usize = 160;
/// The longer side of the picture that lines are looked for in.
const PICTURE_SIDE: usize = 640;

/// Draws the importance of `src`'s pixels into a grey `dst` of any size, from black to white. It follows the
/// context's hints. What the mask protects is white, and what it marks for removal black.
pub fn importance_map(context: &mut Context, src: ImageView<'_>, dst: ImageViewMut<'_>) -> Result<()> {
    context.run_with(|run, settings| {
        let scene = Scene::new(settings, &[src])?;
        let size = (dst.width(), dst.height());
        dst.as_view().check_is_grey_map("dst", size.0, size.1)?;
        let map = analyse(run.part(0.0, 0.6), &scene)?.0.importance;
        let mut writer = RowWriter::new(run, dst.with_transfer(Transfer::Linear))?;
        map.stretch(run.part(0.6, 1.0), size, |y, row| {
            if let Some(mask) = scene.mask {
                let marks = &mask.values()[part_of(src.height(), y, size.1).start * src.width()..];
                for (x, value) in row.iter_mut().enumerate() {
                    let mark = marks[part_of(src.width(), x, size.0).start];
                    *value = if mark == 0 { *value } else { f32::from(mark > 0) };
                }
            }
            writer.write(y, row);
            Ok(())
        })
    })
}

/// The subjects that retargeting would keep whole in `frames`: the context's own, and those that its models find.
pub fn find_subjects(context: &mut Context, frames: &[ImageView<'_>]) -> Result<Vec<Subject>> {
    context.run_with(|run, settings| {
        let scene = Scene::new(settings, frames)?;
        let (width, height) = (scene.size().0 as f64, scene.size().1 as f64);
        let subject = |Region { columns: [left, right], rows: [top, bottom], value, kind }| {
            let bounds =
                Subject::new(left * width, top * height, (right - left) * width, (bottom - top) * height);
            if kind == Kind::Face { bounds.face(true) } else { bounds.weight((value / SUBJECT_VALUE) as f32) }
        };
        let regions = analyse(run, &scene)?.0.subjects.regions;
        Ok(regions.into_iter().filter(|region| region.kind.is_subject()).map(subject).collect())
    })
}

fn map_size(size: Size) -> Size {
    reduced(size, MAP_SIDE)
}

pub(crate) fn picture_size(size: Size) -> Size {
    reduced(size, PICTURE_SIDE)
}

fn reduced((width, height): Size, longest: usize) -> Size {
    let reduced = |side: usize| (side * longest).div_ceil(width.max(height).max(longest));
    (reduced(width), reduced(height))
}
