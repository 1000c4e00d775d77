//! The automatic mix: of several crops, each with the warp that does the rest, the one that does least harm.
//! No choice changes proportions by more than [`MOST_DISTORTION`]; protected pixels are cropped only to hold that.

use super::crop::{Profile, Window};
use super::survey::Survey;
use super::warp::{Warp, Warper};
use super::{Mix, Task, removal};
use crate::error::Result;
use crate::importance::{Analysis, Scene};
use crate::plan::{Plan, Step};
use crate::run::{Run, sort_by};

/// The most that proportions change anywhere.
pub(super) const MOST_DISTORTION: f64 = 3.0;
/// How many lengths of the window are tried, beside that of a plain crop.
const LENGTHS: usize = 14;
/// What a warp must gain over a plain crop, whose pixels stay as they are.
const WARP_COST: f64 = 0.02;

pub(super) struct Choice {
    pub window: Window,
    warp: Option<Warp>,
}

impl Choice {
    pub fn step(&self, run: Run, task: Task) -> Result<Step> {
        match &self.warp {
            Some(warp) => warp.step(run, task),
            None => Ok(Step::Scale(task.rect(self.window.start, self.window.length), task.target)),
        }
    }
}

pub(super) fn plan(
    run: Run,
    scene: &Scene,
    analysis: &Analysis,
    survey: &Survey,
    task: Task,
) -> Result<(Plan, Mix)> {
    let choice = choose(run.part(0.0, 0.2), survey, task)?;
    if let Some(planned) = removal::plan(run.part(0.2, 1.0), scene, analysis, survey, task, choice.window)? {
        return Ok(planned);
    }
    let (mut plan, Window { start, length, protected_lost, .. }) = (Plan::new(task.source), choice.window);
    plan.push(choice.step(run, task)?);
    Ok((plan, task.mix(task.rect(start, length), 0.0, length, protected_lost)))
}

pub(super) fn choose(run: Run, survey: &Survey, task: Task) -> Result<Choice> {
    let profile = Profile::new(survey, task);
    let mut windows = Vec::new();
    for length in lengths(survey, task) {
        windows.push(profile.best_window(run, length)?);
    }
    let fewest_lost = windows.iter().map(|window| window.protected_lost).min();
    windows.retain(|window| Some(window.protected_lost) == fewest_lost);
    let mut warper = Warper::new(run, survey, task, MOST_DISTORTION)?;
    let (mut best, mut least) = (Choice { window: windows[0], warp: None }, f64::INFINITY);
    for window in windows {
        if window.cost >= least {
            continue;
        }
        let warp = (window.length > task.aware_length)
            .then(|| warper.solve(window.start, window.length, least - window.cost));
        let cost = window.cost + warp.as_ref().map_or(0.0, |warp| WARP_COST + warp.cost);
        if cost < least {
            (best, least) = (Choice { window, warp }, cost);
        }
        run.report(0.0)?;
    }
    Ok(best)
}

/// From a plain crop's length to the longest that a warp may squeeze, in even ratios.
fn lengths(survey: &Survey, task: Task) -> Vec<f64> {
    let longest = task.length.min(task.aware_length * MOST_DISTORTION);
    let ratio = longest / task.aware_length;
    let mut lengths: Vec<f64> =
        (1..LENGTHS).map(|step| task.aware_length * libm::pow(ratio, step as f64 / LENGTHS as f64)).collect();
    lengths.push(longest);
    lengths.extend(survey.protection.as_ref().map(|protection| protection.extent().min(longest)));
    // Whole lengths fit the mask's columns exactly.
    lengths.iter_mut().filter(|length| **length > 64.0).for_each(|length| *length = length.floor());
    lengths.retain(|&length| length > task.aware_length);
    lengths.push(task.aware_length);
    sort_by(&mut lengths, f64::total_cmp);
    lengths.dedup();
    lengths
}
