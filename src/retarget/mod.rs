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
mod look;
mod mapping;
mod options;
mod outcome;
mod removal;
mod report;
mod steady;
mod survey;
mod task;
mod warp;

use std::any::Any;
use std::sync::Arc;

pub use crate::importance::importance_map;
pub use options::{Method, RetargetOptions};
pub use report::{Mix, RetargetStep};

use crate::carve::plan_and_apply;
use crate::context::Context;
use crate::error::Result;
use crate::importance::{Marks, Scene};
use crate::pixels::{ImageView, ImageViewMut, check_size};
use crate::plan::{Plan, Size, Step};
use crate::run::Run;
use look::Look;
use mapping::Mapping;
use steady::{Change, Previous};
use task::Task;

/// Brings `src` to `dst`'s size and shape while sparing what matters: what stands out, the context's
/// [hints](crate::importance), and what its mask protects.
pub fn retarget(
    context: &mut Context,
    src: ImageView<'_>,
    dst: ImageViewMut<'_>,
    options: &RetargetOptions,
) -> Result<Mix> {
    retarget_after(context, src, dst, options, None)
}

pub(crate) fn retarget_after(
    context: &mut Context,
    src: ImageView,
    dst: ImageViewMut,
    options: &RetargetOptions,
    previous: Option<&Plan>,
) -> Result<Mix> {
    let size = (dst.width(), dst.height());
    plan_and_apply(context, src, dst, 0.4, |run, scene| plan_in(run, scene, size, options, previous))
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
    replan(context, frames, width, height, options, None)
}

/// As [`plan`], for the next size of a drag or the next frame of a clip.
///
/// The crop or the warp stays near that of `previous`: for each pixel by which the target changes, nothing moves
/// by more than 1% of its side, unless the mask or a subject that has moved demands it. If the picture and the
/// hints are as they were, the picture is not looked at again.
pub fn replan(
    context: &mut Context,
    frames: &[ImageView<'_>],
    width: usize,
    height: usize,
    options: &RetargetOptions,
    previous: Option<&Plan>,
) -> Result<(Plan, Mix)> {
    context.run_with(|run, settings| {
        plan_in(run, &Scene::new(settings, frames)?, (width, height), options, previous).map(outcome::keep)
    })
}

/// What a plan keeps for the next one.
struct Memo {
    look: Option<Arc<Look>>,
    /// The look at the last motion. Against it, even a slow motion shows in the end.
    at_rest: Option<Arc<Look>>,
    options: RetargetOptions,
}

fn plan_in(
    run: Run,
    scene: &Scene,
    target: Size,
    options: &RetargetOptions,
    previous: Option<&Plan>,
) -> Result<(Plan, Mix)> {
    check_size(target.0, target.1).map_err(|error| error.about("the target"))?;
    options.check()?;
    let (mut task, mut plan) = (Task::new(scene.size(), target, options), Plan::new(scene.size()));
    let memo = previous.and_then(|plan| (plan.memo.as_deref()? as &dyn Any).downcast_ref::<Memo>());
    let earlier_look = memo.and_then(|memo| memo.look.as_ref());
    let at_rest = memo.and_then(|memo| memo.at_rest.as_ref());
    if task.is_trivial() {
        let marks = scene.mask.map(|mask| Marks::new(run, mask.values(), scene.size())).transpose()?;
        let marked =
            marks.iter().flat_map(|marks| marks.rows.iter()).map(|[_, marked]| u64::from(*marked)).sum();
        plan.push(Step::Scale(task.rect(0.0, task.length), target));
        plan.memo = Some(Arc::new(Memo {
            look: earlier_look.cloned(),
            at_rest: at_rest.cloned(),
            options: *options,
        }));
        return Ok((plan, Mix::of_scaling(task, marked)));
    }
    let look = Look::at(run.part(0.0, 0.8), scene, options.method, earlier_look)?;
    // Other options ask for another result, and not for a steady one.
    let previous = previous.filter(|_| memo.is_none_or(|memo| memo.options == *options));
    let previous = previous.and_then(|plan| steady_start(plan, options.method));
    let run = run.part(0.8, 1.0);
    let motion = at_rest.map_or(Ok(Vec::new()), |at_rest| look.motion_since(run, at_rest, task.axis))?;
    let at_rest = at_rest.filter(|_| motion.is_empty()).unwrap_or(&look).clone();
    task.previous = previous.filter(|_| motion.is_empty()).map(|previous| previous.window(task));

    let survey = look.survey(run, task.axis)?;
    let mut choice = match options.method {
        Method::Auto => auto::choose(run, &survey, task),
        Method::Crop => auto::crop_only(run, &survey, task),
        Method::Warp => auto::warp_only(run, &survey, task),
    }?;
    let carved = match options.method {
        Method::Auto => removal::plan(run, scene, &look.analysis, &survey, task, choice.window(task))?,
        _ => None,
    };
    let (mut plan, mix) = if let Some(carved) = carved {
        carved
    } else {
        if let Some(previous) = previous {
            // A plan that was loaded cannot tell, and a change of size then suggests a drag.
            let is_still =
                earlier_look.map_or(previous.target != target, |earlier| Arc::ptr_eq(earlier, &look));
            let change = if is_still { Change::None } else { Change::Moved(&motion) };
            choice = previous.towards(run, &survey, task, choice, change)?;
        }
        let mix = Mix::of_choice(task, task, &survey, &choice);
        plan.push(choice.step);
        (plan, mix)
    };
    plan.memo = Some(Arc::new(Memo { look: Some(look), at_rest: Some(at_rest), options: *options }));
    Ok((plan, mix))
}

/// `None` for a plan with seams, and for a warp where only a crop is wanted.
fn steady_start(plan: &Plan, method: Method) -> Option<Previous<'_>> {
    let [step] = plan.steps() else { return None };
    let mappings = Mapping::of(step, plan.source_size())?;
    (method != Method::Crop || matches!(step, Step::Scale(..)))
        .then_some(Previous { mappings, target: plan.target_size() })
}
