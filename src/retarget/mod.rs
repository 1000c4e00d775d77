//! Content-aware resizing beyond seams: smart crop, warp, and an automatic mix of all methods.
//!
//! ```
//! use seamlight::retarget::{RetargetOptions, retarget};
//! use seamlight::{Context, Format, Image};
//!
//! let (wide, mut square) = (Image::new(160, 90, Format::RGB8)?, Image::new(90, 90, Format::RGB8)?);
//! let mix = retarget(&mut Context::new(), wide.view(), square.view_mut(), &RetargetOptions::default())?;
//! assert!((mix.cropped + mix.carved + mix.warped - 1.0).abs() < 1e-6);
//! # Ok::<(), seamlight::Error>(())
//! ```

mod auto;
mod crop;
mod outcome;
mod removal;
mod survey;
mod warp;

pub use crate::importance::importance_map;

use crate::carve::plan_and_apply;
use crate::context::Context;
use crate::error::{Result, check_range};
use crate::importance::{Scene, Span, analyse};
use crate::pixels::{ImageView, ImageViewMut, check_size};
use crate::plan::{Axis, Plan, Size, Step};
use crate::resample::Rect;
use crate::run::Run;
use crate::setters::setters;
use crop::Profile;
use survey::Survey;
use warp::Warper;

/// A warp alone must distort much, and so favours the regions by this factor over all else.
const WARP_EMPHASIS: f64 = 80.0;

/// How [`retarget`] changes an image's shape.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Method {
    /// Crops what matters least and warps the rest on both axes, changing no proportions by more than 3.
    /// Subjects stay whole, and long lines straight.
    #[default]
    Auto,
    /// Crops to the target's shape around what matters, and scales proportionally.
    Crop,
    /// Squeezes the columns and rows that matter least. Horizontals and verticals stay straight.
    Warp,
}

impl Method {
    /// Every method, in the order of the C constants.
    pub const ALL: &'static [Self] = &[Self::Auto, Self::Crop, Self::Warp];

    /// The method's name on the command line.
    pub fn name(self) -> &'static str {
        ["auto", "crop", "warp"][self as usize]
    }
}

/// The settings of [`retarget`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct RetargetOptions {
    /// The method.
    pub method: Method,
    /// How much of the change of shape is content-aware, from 0 to 1. Ordinary scaling does the rest.
    pub amount: f32,
}

impl Default for RetargetOptions {
    fn default() -> Self {
        Self { method: Method::default(), amount: 1.0 }
    }
}

impl RetargetOptions {
    setters!(method: Method, amount: f32);
}

/// What [`retarget`] chose. The four shares of the change of shape add up to 1, or to 0 if it has none.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Mix {
    /// The proportional scale.
    pub scale: f64,
    /// The part of the source that is used.
    pub crop: Rect,
    /// The share done by cropping.
    pub cropped: f64,
    /// The share done by carving, which takes only what the mask marks for removal.
    pub carved: f64,
    /// The share done by warping.
    pub warped: f64,
    /// The share done by ordinary scaling.
    pub stretched: f64,
    /// Protected pixels that were cropped off, as they did not fit.
    pub protected_lost: u64,
}

/// Brings `src` to `dst`'s size and shape while sparing what matters: what stands out, the context's
/// [hints](crate::importance), and what its mask protects.
pub fn retarget(
    context: &mut Context,
    src: ImageView<'_>,
    dst: ImageViewMut<'_>,
    options: &RetargetOptions,
) -> Result<Mix> {
    let size = (dst.width(), dst.height());
    plan_and_apply(context, src, dst, 0.4, |run, scene| plan_in(run, scene, size, options))
}

/// Works out one [`retarget`] for `frames`, which have the same size, to be applied to them or other images.
/// With [`Method::Crop`], the mix holds the smart crop's rectangle.
pub fn plan(
    context: &mut Context,
    frames: &[ImageView<'_>],
    width: usize,
    height: usize,
    options: &RetargetOptions,
) -> Result<(Plan, Mix)> {
    context
        .run_with(|run, settings| plan_in(run, &Scene::new(settings, frames)?, (width, height), options))
        .map(outcome::keep)
}

/// A change of shape, seen as one side that is too long.
#[derive(Clone, Copy)]
struct Task {
    source: Size,
    target: Size,
    axis: Axis,
    /// The length of that side in the source; at the target's shape; and as the content-aware part leaves it.
    length: f64,
    final_length: f64,
    aware_length: f64,
}

impl Task {
    fn new(source: Size, target: Size, amount: f32) -> Self {
        let is_too_wide = source.0 as u64 * target.1 as u64 >= target.0 as u64 * source.1 as u64;
        let axis = if is_too_wide { Axis::Width } else { Axis::Height };
        let ((length, other), (wanted, other_wanted)) = (axis.orient(source), axis.orient(target));
        let (length, final_length) = (length as f64, wanted as f64 * other as f64 / other_wanted as f64);
        // The resampler takes no thinner rectangle, and none would look different.
        let final_length = final_length.max(1e-5);
        let aware_length = final_length + (length - final_length) * (1.0 - f64::from(amount));
        Self { source, target, axis, length, final_length, aware_length }
    }

    fn scale(self) -> f64 {
        self.axis.orient(self.target).0 as f64 / self.final_length
    }

    /// The source rectangle of a stretch of the long side.
    fn rect(self, start: f64, length: f64) -> Rect {
        let (width, height) = (self.source.0 as f64, self.source.1 as f64);
        match self.axis {
            Axis::Width => Rect { x: start, y: 0.0, width: length, height },
            Axis::Height => Rect { x: 0.0, y: start, width, height: length },
        }
    }

    /// A stretch of the long side, as shares of it.
    fn span(self, start: f64, length: f64) -> Span {
        [start / self.length, ((start + length) / self.length).min(1.0)]
    }

    /// The mix, given how much of the side was carved, and its length after that and the crop.
    fn mix(self, crop: Rect, carved: f64, kept: f64, protected_lost: u64) -> Mix {
        let excess = self.length - self.final_length;
        let share = |part: f64| if excess > 0.0 { part / excess } else { 0.0 };
        Mix {
            scale: self.scale(),
            crop,
            cropped: share(self.length - carved - kept),
            carved: share(carved),
            warped: share(kept - self.aware_length),
            stretched: share(self.aware_length - self.final_length),
            protected_lost,
        }
    }
}

fn plan_in(run: Run, scene: &Scene, target: Size, options: &RetargetOptions) -> Result<(Plan, Mix)> {
    check_size(target.0, target.1).map_err(|error| error.about("the target"))?;
    check_range("amount", options.amount, 0.0, 1.0)?;
    let (task, mut plan) = (Task::new(scene.size(), target, options.amount), Plan::new(scene.size()));
    let whole = task.rect(0.0, task.length);
    // Less than a pixel, which is also no visible share of the side, is left to ordinary scaling.
    if task.length - task.aware_length < (0.1 * task.length).min(1.0) {
        plan.push(Step::Scale(whole, target));
        return Ok((plan, Task { aware_length: task.length, ..task }.mix(whole, 0.0, task.length, 0)));
    }
    let (analysis, first_frame) = analyse(run.part(0.0, 0.8), scene)?;
    let run = run.part(0.8, 1.0);
    let mut survey = Survey::new(run, &analysis, task.axis)?;
    if options.method != Method::Warp {
        survey.set_symmetry(first_frame.symmetry(run, task.axis == Axis::Height)?);
    }
    if options.method == Method::Auto {
        survey.set_lines(first_frame.lines(run)?, task.axis);
    }
    let mix = match options.method {
        Method::Auto => return auto::plan(run, scene, &analysis, &survey, task),
        Method::Crop => {
            let window = Profile::new(&survey, task).best_window(run, task.aware_length)?;
            let rect = task.rect(window.start, task.aware_length);
            plan.push(Step::Scale(rect, target));
            task.mix(rect, 0.0, task.aware_length, window.protected_lost)
        }
        Method::Warp => {
            // With no crop to help it, the warp needs more room to spare a subject.
            let most_distortion = auto::MOST_DISTORTION.max(2.5 * task.length / task.aware_length);
            survey.regions.iter_mut().for_each(|region| region.value *= WARP_EMPHASIS);
            let warp = Warper::new(run, &survey, task, most_distortion)?.solve(0.0, task.length, f64::MAX);
            plan.push(warp.step(run, task)?);
            task.mix(whole, 0.0, task.length, 0)
        }
    };
    Ok((plan, mix))
}
