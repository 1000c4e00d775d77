//! Seam carving: shrinking, enlarging, erasing and amplifying, under the context's mask.
//!
//! ```
//! use seamlight::carve::{CarveOptions, carve};
//! use seamlight::{Context, Format, Image};
//!
//! let src = Image::from_bytes(vec![0, 250, 90, 90, 90, 10], 6, 1, Format::GRAY8)?;
//! let mut dst = Image::new(5, 1, Format::GRAY8)?;
//! carve(&mut Context::new(), src.view(), dst.view_mut(), &CarveOptions::default())?;
//! // The flat stretch gave way.
//! assert_eq!(dst.as_bytes(), [0, 250, 90, 90, 10]);
//! # Ok::<(), seamlight::Error>(())
//! ```

mod bends;
mod energy;
mod erase;
mod field;
mod importance;
mod options;
mod order;
mod order_bytes;
mod pictures;
mod planner;
mod reading;
mod search;
mod step;
mod straight;
mod workload;

pub(crate) use erase::seams_through_marks;
pub use options::{CarveOptions, Denoise, Direction, Energy, Order};
pub use order::SeamOrder;
pub use pictures::energy_map;
use planner::Planner;
pub use step::{StepMode, StepOutput, step};

use crate::context::Context;
use crate::error::{Result, check_range};
use crate::importance::Scene;
use crate::pixels::{ImageView, ImageViewMut, check_size};
pub use crate::plan::Axis;
use crate::plan::Plan;
use crate::run::Run;

/// The share of the progress that finding the seams gets; moving the pixels has the rest.
const PLANNING: f32 = 0.95;

/// How far the mask could be obeyed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Report {
    /// Protected pixels that were removed or doubled, as there was no way around them.
    pub protected_lost: u64,
    /// Pixels marked for removal that are still there.
    pub marked_left: u64,
}

/// Carves `src` to `dst`'s size, which may be smaller or larger on either side.
pub fn carve(
    context: &mut Context,
    src: ImageView<'_>,
    dst: ImageViewMut<'_>,
    options: &CarveOptions<'_>,
) -> Result<Report> {
    let size = (dst.width(), dst.height());
    plan_and_apply(context, src, dst, PLANNING, |run, scene| carve_plan(run, scene, size, options))
}

/// Works out one carve for `frames`, which have the same size, to be applied to them or to other images.
pub fn plan(
    context: &mut Context,
    frames: &[ImageView<'_>],
    width: usize,
    height: usize,
    options: &CarveOptions<'_>,
) -> Result<(Plan, Report)> {
    context
        .run_with(|run, settings| carve_plan(run, &Scene::new(settings, frames)?, (width, height), options))
}

fn carve_plan(
    run: Run,
    scene: &Scene,
    size: (usize, usize),
    options: &CarveOptions,
) -> Result<(Plan, Report)> {
    check_size(size.0, size.1).map_err(|error| error.about("the target"))?;
    check_range("amplify", options.amplify, 0.0, 3.0)?;
    let mut planner = Planner::new(run, scene, options)?;
    planner.amplify(run, options.amplify)?;
    planner.finish_at(run, size)
}

/// Removes the pixels that the mask marks, then carves to `dst`'s size; `src`'s own size keeps the frame.
pub fn erase(
    context: &mut Context,
    src: ImageView<'_>,
    dst: ImageViewMut<'_>,
    options: &CarveOptions<'_>,
) -> Result<Report> {
    let size = Some((dst.width(), dst.height()));
    plan_and_apply(context, src, dst, PLANNING, |run, scene| erase::plan(run, scene, size, options))
}

/// Works out [`erase`]. Without a `size`, the result is as large as the removal leaves it.
pub fn plan_erase(
    context: &mut Context,
    frames: &[ImageView<'_>],
    size: Option<(usize, usize)>,
    options: &CarveOptions<'_>,
) -> Result<(Plan, Report)> {
    context.run_with(|run, settings| erase::plan(run, &Scene::new(settings, frames)?, size, options))
}

pub(crate) fn plan_and_apply<R>(
    context: &mut Context,
    src: ImageView,
    dst: ImageViewMut,
    planning_share: f32,
    make: impl FnOnce(Run, &Scene) -> Result<(Plan, R)>,
) -> Result<R> {
    context.run_with(|run, settings| {
        let (src, dst) = settings.pair(src, dst);
        src.format().check_converts_to(dst.format())?;
        let (plan, report) = make(run.part(0.0, planning_share), &Scene::new(settings, &[src])?)?;
        plan.apply_in(run.part(planning_share, 1.0), src, dst)?;
        Ok(report)
    })
}
