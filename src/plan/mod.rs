//! What a content-aware operation decided, apart from the pixels that it decided on.
//!
//! A plan holds no pixels and no format, so it applies to every image of its source's size.

mod apply;
mod bytes;
mod crossings;
mod join;
mod points;
mod render;
mod resizer;
mod restore;
pub(crate) mod saved;
mod scaled;
mod seams;
mod stage;

use std::any::Any;
use std::fmt;
use std::panic::RefUnwindSafe;
use std::sync::Arc;

pub(crate) use crate::pixels::Size;
pub use apply::ApplyOptions;
pub(crate) use join::{Join, Joint};
pub use points::MappedPoint;
pub(crate) use render::{SPARE_BYTES, double_columns, drop_columns, render_seams};
pub use resizer::PlanResizer;
pub use seams::Axis;
pub(crate) use seams::Seams;

use crate::pixels::Plane;
use crate::resample::Rect;
use crate::run::Buffer;

pub(crate) enum Step {
    /// Takes the seams' pixels out.
    Remove(Seams),
    /// Adds a pixel beside each of the seams'.
    Double(Seams),
    /// For each pixel, the index of the one that it is copied from.
    Gather(Plane<u32>),
    /// Scales a rectangle evenly.
    Scale(Rect, Size),
    /// The borders of the result's columns and rows in the source.
    Warp(Buffer<f64>, Buffer<f64>),
    /// Spreads the step in tone across a join, and moves nothing.
    Join(Join),
}

impl Step {
    fn size(&self) -> Size {
        match self {
            Self::Remove(seams) => seams.size_with(seams.across() - seams.count()),
            Self::Double(seams) => seams.size_with(seams.across() + seams.count()),
            Self::Gather(origins) => (origins.width(), origins.height()),
            Self::Scale(_, size) => *size,
            Self::Warp(columns, rows) => (columns.len() - 1, rows.len() - 1),
            Self::Join(join) => join.size(),
        }
    }
}

/// What the operation that made a plan reported. It is saved and scaled with the plan.
#[derive(Clone, Copy, Default)]
pub(crate) struct Outcome {
    pub protected_lost: u64,
    pub marked_left: u64,
    /// `None` unless retargeting made the plan.
    pub retargeting: Option<Retargeting>,
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Retargeting {
    pub scale: f64,
    pub crop: Rect,
    /// Of the change of shape: cropped, carved, warped and stretched.
    pub shares: [f64; 4],
    /// The number of the step that was taken, which is under [`Self::STEPS`].
    pub step: usize,
    /// How many subjects there are, how many are cut, and how many are harmed.
    pub subjects: [usize; 3],
}

impl Retargeting {
    pub const STEPS: usize = 4;
}

/// A content-aware change of size that is worked out once and then applied to any number of images of the
/// source's size, so that layers, masks and animation frames stay in register.
///
/// ```
/// use seamlight::resample::Filter;
/// use seamlight::retarget::{self, RetargetOptions};
/// use seamlight::{ApplyOptions, Context, Format, Image};
///
/// let (mut context, preview) = (Context::new(), Image::new(80, 45, Format::RGB8)?);
/// let (small, _) = retarget::plan(&mut context, &[preview.view()], 45, 45, &RetargetOptions::new())?;
/// let plan = small.scaled(&mut context, (640, 360), (360, 360))?;
/// let (labels, mut result) = (Image::new(640, 360, Format::GRAY8)?, Image::new(360, 360, Format::GRAY8)?);
/// let nearest = ApplyOptions::new().filter(Filter::Nearest);
/// plan.apply_with(&mut context, labels.view(), result.view_mut(), &nearest)?;
/// assert!(!plan.map_points(&mut context, &[[180.0, 180.0]], true)?[0].removed);
/// # Ok::<(), seamlight::Error>(())
/// ```
pub struct Plan {
    source: Size,
    steps: Vec<Step>,
    pub(crate) outcome: Outcome,
    /// What retargeting saw in the picture, for its next plan to reuse. It is not saved.
    pub(crate) memo: Option<Arc<dyn Any + Send + Sync + RefUnwindSafe>>,
}

impl Plan {
    pub(crate) fn new(source: Size) -> Self {
        Self { source, steps: Vec::new(), outcome: Outcome::default(), memo: None }
    }

    pub(crate) fn steps(&self) -> &[Step] {
        &self.steps
    }

    pub(crate) fn push(&mut self, step: Step) {
        self.steps.push(step);
    }

    /// The width and height of the images that it applies to.
    pub fn source_size(&self) -> (usize, usize) {
        self.source
    }

    /// The width and height of the results.
    pub fn target_size(&self) -> (usize, usize) {
        self.size_before(self.steps.len())
    }

    /// Whether it removes or doubles seams, and so cannot be [scaled](Self::scaled).
    pub fn has_seams(&self) -> bool {
        self.steps.iter().any(|step| !matches!(step, Step::Scale(..) | Step::Warp(..)))
    }

    /// The size of the image that step `index` takes.
    fn size_before(&self, index: usize) -> Size {
        self.steps[..index].last().map_or(self.source, Step::size)
    }
}

impl fmt::Debug for Plan {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "Plan({:?} to {:?})", self.source, self.target_size())
    }
}
