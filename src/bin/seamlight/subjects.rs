//! What the user and the file know of a picture's subjects: rectangles, an importance map and the models.

use std::path::{Path, PathBuf};

use seamlight::Image;
use seamlight::importance::{FaceModel, Subject, SubjectModel};
use seamlight::resample::Rect;

use crate::batch::Job;
use crate::failure::Outcome;
use crate::region::Region;
use crate::{masks, models, values};

/// A file may list any number of faces; the library takes only so many subjects.
const MOST_FACES: usize = 1024;

#[derive(clap::Args)]
#[command(next_help_heading = "Subjects")]
pub struct SubjectOptions {
    /// A rectangle that matters, in pixels or percentages, with a weight from 0 to 100 [default weight: 1].
    /// May be repeated
    #[arg(long, value_name = "X,Y,W,H[,WEIGHT]", allow_hyphen_values = true, value_parser = weighted_region)]
    subject: Vec<(Region, f32)>,
    /// A picture of any size whose brightness says what matters
    #[arg(long, value_name = "MAP")]
    importance: Option<PathBuf>,
    /// Find faces with this YuNet model, an ONNX file [default: $SEAMLIGHT_FACE_MODEL, or *yunet*.onnx in
    /// ~/.local/share/seamlight/models]
    #[arg(long, value_name = "FILE")]
    face_model: Option<PathBuf>,
    /// Use neither a face model nor the face regions in a file's XMP
    #[arg(long, conflicts_with = "face_model")]
    no_faces: bool,
    /// Find subjects with this U2-Netp model, an ONNX file [default: $SEAMLIGHT_SUBJECT_MODEL, or *u2netp*.onnx in
    /// the same folder]
    #[arg(long, value_name = "FILE")]
    subject_model: Option<PathBuf>,
    /// Use no subject model
    #[arg(long, conflicts_with = "subject_model")]
    no_subject_model: bool,
}

fn weighted_region(text: &str) -> Result<(Region, f32), String> {
    match text.rsplit_once(',').and_then(|(region, weight)| Some((region.parse().ok()?, weight))) {
        Some((region, weight)) => {
            Ok((region, values::within(0.0..=100.0)(weight).map_err(|cause| format!("the weight: {cause}"))?))
        }
        None => Ok((text.parse()?, 1.0)),
    }
}

/// The options, with their files read.
pub struct Subjects<'a> {
    given: &'a SubjectOptions,
    map: Option<Image>,
    face_model: Option<FaceModel>,
    subject_model: Option<SubjectModel>,
}

impl SubjectOptions {
    /// Whether the command line names a subject, a map or a model.
    pub fn are_given(&self) -> bool {
        !self.subject.is_empty() || self.paths().next().is_some()
    }

    pub fn paths(&self) -> impl Iterator<Item = &Path> {
        self.importance.iter().chain(&self.face_model).chain(&self.subject_model).map(PathBuf::as_path)
    }

    /// Call it only if the work looks at subjects, so that the models cost other work nothing.
    pub fn read(&self) -> Outcome<Subjects<'_>> {
        let (faces, subjects) = (self.face_model.as_deref(), self.subject_model.as_deref());
        Ok(Subjects {
            given: self,
            face_model: if self.no_faces { None } else { models::FACES.open(faces, FaceModel::open)? },
            subject_model: if self.no_subject_model {
                None
            } else {
                models::SUBJECTS.open(subjects, SubjectModel::open)?
            },
            map: self.importance.as_deref().map(masks::read_map).transpose()?,
        })
    }
}

impl Subjects<'_> {
    /// Hands them to the job's context.
    pub fn set(&self, job: &mut Job) -> Outcome {
        let (size, mut subjects) = (job.size(), Vec::new());
        let subject = |Rect { x, y, width, height }| Subject::new(x, y, width, height);
        for &(region, weight) in &self.given.subject {
            match region.pixels(size) {
                Some(_) => subjects.push(subject(region.rect(size)).weight(weight)),
                None => job.warn(region.outside(size)),
            }
        }
        if !self.given.no_faces {
            let faces = job.source.faces().into_iter().take(MOST_FACES).map(|face| face.map(|at| at as f64));
            subjects.extend(faces.map(|[x, y, width, height]| Subject::new(x, y, width, height).face(true)));
        }
        job.context.set_subjects(&subjects)?;
        job.context.set_importance(self.map.as_ref().map(Image::view))?;
        job.context.set_face_model(self.face_model.clone());
        job.context.set_subject_model(self.subject_model.clone());
        Ok(())
    }
}
