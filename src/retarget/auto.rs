//! The automatic mix: each method takes the part of the change that it does least harm with.

use super::crop::Profile;
use super::{Mix, Task, warp};
use crate::carve::{CarveOptions, Planner};
use crate::error::Result;
use crate::importance::{Grid, Scene};
use crate::pixels::MAX_SIDE;
use crate::plan::{Plan, Step};
use crate::run::Run;

/// What squeezing by a share costs, squared, beside a crop's cost.
const SQUEEZE_WEIGHT: f64 = 2.6;
/// A seam is cheap if its mean energy, importance included, is under this share of a full edge.
const CHEAP: f64 = 0.006;
/// Seams bend lines, so even cheap ones take no more than this share of what cropping left to do.
const MOST_CARVED: f64 = 0.35;
const CROP_CHOICES: usize = 32;

pub(super) fn plan(run: Run, scene: &Scene, importance: &Grid, task: Task) -> Result<(Plan, Mix)> {
    let profile = Profile::new(run, importance, scene.mask, task)?;
    let choices = (0..=CROP_CHOICES).filter_map(|choice| {
        let cut = ((task.length - task.aware_length) * choice as f64 / CROP_CHOICES as f64).floor();
        let (length, window) = (task.length - cut, profile.best_window(task.length - cut));
        let squeeze = 1.0 - task.aware_length / length;
        (window.protected_lost == 0).then_some((
            window.cost + SQUEEZE_WEIGHT * squeeze * squeeze,
            window.start,
            length,
        ))
    });
    let (_, start, length) = choices
        .fold((f64::MAX, 0.0, task.length), |best, choice| if choice.0 < best.0 { choice } else { best });
    let crop = task.rect(start, length);
    if length - task.aware_length < 1.0 {
        let mut plan = Plan::new(task.source);
        plan.push(Step::Scale(crop, task.target));
        return Ok((plan, task.mix(crop, task.aware_length, task.aware_length, 0)));
    }

    // An enlargement is left to the warp, so that pixels are resampled once and seams found sooner.
    let scale = task.scale().min(1.0);
    let scaled = |side: f64| ((side * scale).round() as usize).clamp(1, MAX_SIDE);
    let options = CarveOptions { draft: true, rigidity: 0.5, ..CarveOptions::default() };
    let mut planner = Planner::new(run.part(0.0, 0.1), scene, &options)?;
    planner.charge_for(run, importance)?;
    planner.scale(run, crop, (scaled(crop.width), scaled(crop.height)))?;
    let before = task.axis.orient(planner.size()).0;
    let most = ((length - task.aware_length) * scale * MOST_CARVED) as usize;
    planner.carve_while_cheap(run.part(0.1, 0.9), task.axis, most.min(before - 1), CHEAP)?;
    let carved_to = length * task.axis.orient(planner.size()).0 as f64 / before as f64;
    let warp =
        warp::solve(run, &planner.importance(run)?, planner.size(), task, task.aware_length / carved_to)?;
    let (mut plan, _) = planner.finish();
    plan.push(warp);
    Ok((plan, task.mix(crop, length, carved_to, 0)))
}
