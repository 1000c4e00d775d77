//! What the host knows of the picture's subjects. Hints are checked and copied when they are set, and fit a
//! source of any size.

use std::panic::RefUnwindSafe;
use std::sync::Arc;

use super::Context;
use crate::error::{Error, Result, check_range};
use crate::pixels::{Image, ImageView, MAX_SIDE, Plane, Transfer};
use crate::run::{Run, zeroed_vec};

/// A rectangle around something that matters, in the source's pixels. What lies outside the source is ignored.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Subject {
    /// The left edge.
    pub x: f64,
    /// The top edge.
    pub y: f64,
    /// The width.
    pub width: f64,
    /// The height.
    pub height: f64,
    /// How much it matters, from 0 to 100. At 1 it outweighs all that the library finds by itself.
    pub weight: f32,
    /// It is a face: small ones count less than large ones, and the head and body around it are spared too.
    pub face: bool,
    /// How sure the face model is of it, from 0 to 1. Only [`find_faces`](crate::importance::find_faces) uses it.
    pub score: f32,
}

impl Subject {
    /// The most subjects that a context takes, and the most faces that are found.
    pub const MOST: usize = 4096;

    /// A subject of weight 1 that is not a face.
    pub fn new(x: f64, y: f64, width: f64, height: f64) -> Self {
        Self { x, y, width, height, weight: 1.0, face: false, score: 1.0 }
    }

    /// Sets [`weight`](#structfield.weight).
    #[must_use]
    pub fn weight(self, weight: f32) -> Self {
        Self { weight, ..self }
    }

    /// Sets [`face`](#structfield.face).
    #[must_use]
    pub fn face(self, face: bool) -> Self {
        Self { face, ..self }
    }

    fn check(&self) -> Result<()> {
        let far = 16.0 * MAX_SIDE as f64;
        check_range("x", self.x, -far, far)?;
        check_range("y", self.y, -far, far)?;
        for (name, side) in [("width", self.width), ("height", self.height)] {
            if !(side > 0.0 && side <= far) {
                return Err(Error::invalid(format!("{name} is {side}; expected more than 0, up to {far}")));
            }
        }
        check_range("weight", self.weight, 0.0, 100.0)
    }
}

/// A face model, which belongs to a higher layer.
pub(crate) trait FaceFinder: Send + Sync {
    fn find(&self, run: Run, src: ImageView) -> Result<Vec<Subject>>;
    /// Tells it from other models.
    fn checksum(&self) -> u32;
}

/// A subject model, likewise.
pub(crate) trait SubjectFinder: Send + Sync + RefUnwindSafe {
    /// A small map over `src`, from 0 to 1.
    fn mask(&self, run: Run, src: ImageView) -> Result<Plane<f32>>;
    fn checksum(&self) -> u32;
}

#[derive(Default)]
pub(crate) struct Hints {
    pub subjects: Vec<Subject>,
    /// Grey, with its stored values taken as linear.
    pub map: Option<Image>,
    pub face_finder: Option<Arc<dyn FaceFinder>>,
    pub subject_finder: Option<Arc<dyn SubjectFinder>>,
}

impl Context {
    /// Tells retargeting, and carving with `auto_protect`, what to keep whole; an empty list clears it.
    /// Subjects are soft: the mask overrules them, and the lighter ones give way when not all fit.
    pub fn set_subjects(&mut self, subjects: &[Subject]) -> Result<()> {
        check_range("the number of subjects", subjects.len(), 0, Subject::MOST)?;
        for (index, subject) in subjects.iter().enumerate() {
            subject.check().map_err(|error| error.about(format_args!("subjects[{index}]")))?;
        }
        self.settings.hints.subjects = subjects.to_vec();
        Ok(())
    }

    /// Copies or clears a grey map of what matters, from black to white. It may have any size, and is stretched
    /// over the source. It steers the same operations as [subjects](Self::set_subjects), and as softly.
    pub fn set_importance(&mut self, map: Option<ImageView<'_>>) -> Result<()> {
        self.settings.hints.map = map.map(copy_of).transpose()?;
        Ok(())
    }

    pub(crate) fn set_face_finder(&mut self, finder: Option<Arc<dyn FaceFinder>>) {
        self.settings.hints.face_finder = finder;
    }

    pub(crate) fn set_subject_finder(&mut self, finder: Option<Arc<dyn SubjectFinder>>) {
        self.settings.hints.subject_finder = finder;
    }
}

fn copy_of(map: ImageView) -> Result<Image> {
    map.check_is_grey_map("importance", map.width(), map.height())?;
    let mut copy = Image::new(map.width(), map.height(), map.format().with_transfer(Transfer::Linear))?;
    let mut scratch = zeroed_vec(map.row_bytes())?;
    for (y, row) in copy.as_bytes_mut().chunks_exact_mut(map.row_bytes()).enumerate() {
        row.copy_from_slice(map.raw_row(y, &mut scratch));
    }
    Ok(copy)
}
