//! Keeps a crop or a warp steady from one plan to the next, under a drag or through a clip.
//!
//! The planner already prefers windows near the previous one. Where its choice still lies far away, the result
//! moves there a little with each plan. It moves further only for the mask, or to keep up with a subject or
//! with something that moves.

use super::RetargetStep;
use super::auto::Choice;
use super::mapping::{Fate, Mapping};
use super::survey::Survey;
use super::task::Task;
use crate::error::Result;
use crate::importance::{Kind, Region, Span};
use crate::plan::{Size, Step};
use crate::resample::Rect;
use crate::run::Run;

/// The share of its side that a column or a row may move for each pixel by which the target changes.
const PACE: f64 = 0.008;
/// In a small result that is less than the change itself, and this many pixels are allowed instead.
const LEAST_PACE: f64 = 1.15;
/// Where the pace is not enough, it is raised by this share of the side, and then by a quarter more each time.
const FIRST_HASTE: f64 = 0.004;
/// Two mappings are compared at this many steps.
const STEPS: usize = 64;
/// A guess that is worth this much is followed like a subject.
const FOLLOWED_VALUE: f64 = 0.5;

/// The crop or the warp of an earlier plan.
#[derive(Clone, Copy)]
pub(super) struct Previous<'a> {
    /// The columns' and the rows'.
    pub mappings: [Mapping<'a>; 2],
    pub target: Size,
}

/// What has become of the picture since the previous plan.
#[derive(Clone, Copy)]
pub(super) enum Change<'a> {
    None,
    /// It or the hints differ. Things have moved at these places of the long side, if at any.
    Moved(&'a [f64]),
}

impl Previous<'_> {
    /// Its window on the task's long side, grown or shrunk with the target, so that it is squeezed as much as it was.
    pub fn window(self, task: Task) -> Span {
        let [start, end] = task.orient(self.mappings)[0].window();
        let shape = |target: Size| {
            let (along, across) = task.axis.orient(target);
            along as f64 / across as f64
        };
        let half = ((end - start) * shape(task.target) / shape(self.target)).min(1.0) / 2.0;
        let middle = start.midpoint(end).clamp(half, 1.0 - half);
        [middle - half, middle + half]
    }

    /// The step on the way from this one to `wanted`.
    pub fn towards(
        self,
        run: Run,
        survey: &Survey,
        task: Task,
        wanted: Choice,
        change: Change,
    ) -> Result<Choice> {
        let changed = self.target.0.abs_diff(task.target.0).max(self.target.1.abs_diff(task.target.1));
        let (paces, mut haste) = (changed.max(usize::from(matches!(change, Change::Moved(_)))) as f64, 0.0);
        loop {
            let sides = [(self.target.0, task.target.0), (self.target.1, task.target.1)];
            let leashes = [0, 1].map(|axis| {
                let (before, now) = (sides[axis].0 as f64, sides[axis].1 as f64);
                let length = paces * PACE.max(LEAST_PACE / now) + haste;
                Leash { previous: self.mappings[axis], length, ratio: before / now }
            });
            let Some(choice) = held_back(run, task, leashes, &wanted)? else { return Ok(wanted) };
            if obeys(survey, task, &choice, &wanted) && keeps_up(survey, task, change, &choice, &wanted) {
                return Ok(choice);
            }
            haste = 1.25 * haste + FIRST_HASTE;
            run.report(0.0)?;
        }
    }
}

/// How far one axis may move from its previous mapping.
#[derive(Clone, Copy)]
struct Leash<'a> {
    previous: Mapping<'a>,
    /// As a share of the side.
    length: f64,
    /// The previous result's side over the new one's.
    ratio: f64,
}

impl Leash<'_> {
    /// The places in the source that a position may show. The move is limited in the source, in the result as a
    /// share of it, and in the result from its corner. Both bounds rise with the position, so nothing folds over.
    fn reach(self, position: f64) -> Span {
        let Self { previous, length, ratio } = self;
        let (low, high, same) = (position - length, position + length, previous.source_of(position));
        let low = previous.source_of(low.max(low / ratio)).max(same - length);
        let high = previous.source_of(high.min(high / ratio)).min(same + length);
        [low, high]
    }

    /// The share of the way to `goal` that it allows.
    fn share_towards(self, goal: Mapping) -> f64 {
        let positions = (0..=STEPS).map(|step| step as f64 / STEPS as f64);
        let moves =
            positions.map(|position| (self.previous.position_of(goal.source_of(position)) - position).abs());
        let distance = moves.fold(0.0, f64::max);
        if distance <= self.length + 1e-9 { 1.0 } else { self.length / distance }
    }
}

/// `None` if `wanted` is within reach.
fn held_back(run: Run, task: Task, leashes: [Leash; 2], wanted: &Choice) -> Result<Option<Choice>> {
    let (goal, sides) = (task.orient(wanted.mappings(task)), [task.source.0 as f64, task.source.1 as f64]);
    // From one plain crop to another only the place may lag, or the picture would be stretched.
    if let (Mapping::Even(_), Step::Scale(rect, size)) = (leashes[0].previous, &wanted.step) {
        let start = |axis: usize, wanted: f64, length: f64| {
            let [first, last] =
                [0.0, 1.0].map(|end| leashes[axis].reach(end).map(|place| place * sides[axis]));
            let (low, high) = (first[0].max(last[0] - length) - 1e-6, first[1].min(last[1] - length) + 1e-6);
            let start = if low <= high { wanted.clamp(low, high) } else { low.midpoint(high) };
            // A crop on whole pixels stays on them, so that it can be copied.
            let whole = if start < wanted { start.floor() } else { start.ceil() };
            let start = if wanted.fract() == 0.0 && length.fract() == 0.0 { whole } else { start };
            if start == wanted { wanted } else { start.clamp(0.0, (sides[axis] - length).max(0.0)) }
        };
        let held = Rect { x: start(0, rect.x, rect.width), y: start(1, rect.y, rect.height), ..*rect };
        let is_held = held != *rect && leashes.iter().all(|leash| leash.length < 1.0);
        return Ok(is_held.then_some(Choice { step: Step::Scale(held, *size), kind: wanted.kind }));
    }
    // All of the picture goes the same share of the way, so that what is rigid in both mappings stays so.
    let share = leashes[0].share_towards(goal[0]).min(leashes[1].share_towards(goal[1]));
    let mut is_held = false;
    let mut borders = |axis: usize, count: usize| {
        let (mut borders, mut last) = (run.buffer::<f64>(count + 1)?, 0.0);
        for (border, at) in borders.iter_mut().zip(0..) {
            let position = f64::from(at) / count as f64;
            let (wanted, [low, high]) = (goal[axis].source_of(position), leashes[axis].reach(position));
            let before = leashes[axis].previous.source_of(position);
            let place = (before + (wanted - before) * share).max(low).min(high).clamp(last, 1.0);
            is_held |= (place - wanted).abs() > 1e-9 && leashes[axis].length < 1.0;
            (*border, last) = (place * sides[axis], place);
        }
        Result::Ok(borders)
    };
    let step = Step::Warp(borders(0, task.target.0)?, borders(1, task.target.1)?);
    Ok(is_held.then_some(Choice { step, kind: RetargetStep::Warp }))
}

/// Whether `choice` keeps to the caller's limit on cropping, and to the mask as well as `wanted` does.
fn obeys(survey: &Survey, task: Task, choice: &Choice, wanted: &Choice) -> bool {
    let lost = |choice: &Choice| {
        let [start, length] = choice.window(task);
        survey.protected_lost(start, length)
    };
    let across = choice.mappings(task)[1].window();
    let is_limited = task.shortest > task.aware_length;
    let may_crop_across = survey.protection.is_none() && !is_limited;
    lost(choice) <= lost(wanted)
        && (!is_limited || choice.window(task)[1] >= task.shortest - 1e-6)
        && (may_crop_across || (across[0] < 1e-9 && across[1] > 1.0 - 1e-9))
}

/// Whether `choice` keeps all that matters and that `wanted` keeps.
fn keeps_up(survey: &Survey, task: Task, change: Change, choice: &Choice, wanted: &Choice) -> bool {
    let Change::Moved(places) = change else { return true };
    let [own, best] = [choice, wanted].map(|choice| choice.mappings(task)[0].window());
    if places.iter().any(|place| (best[0]..best[1]).contains(place) && !(own[0]..own[1]).contains(place)) {
        return false;
    }
    let guesses =
        survey.regions.iter().filter(|region| region.value >= FOLLOWED_VALUE && region.kind != Kind::Shape);
    survey.subjects.regions.iter().chain(guesses).all(|region: &Region| {
        let [own, best] = [choice, wanted]
            .map(|choice| Fate::of(region, choice.mappings(task), task.aware_length / task.length));
        best.is_cut() || (own.shown >= best.shown - 1e-6 && (best.is_harmed() || !own.is_harmed()))
    })
}
