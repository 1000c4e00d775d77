//! The automatic mix: the mildest of a list of steps that keeps the subjects.

use super::RetargetStep;
use super::crop::{Profile, Window};
use super::mapping::Mapping;
use super::report::fates;
use super::survey::Survey;
use super::task::Task;
use super::warp::{Warp, Warper};
use crate::error::Result;
use crate::importance::{Knowledge, Span};
use crate::plan::Step;
use crate::resample::Rect;
use crate::run::{Run, sort_by};

/// The most that proportions change anywhere, unless the caller's limit on cropping leaves no other way.
const MOST_DISTORTION: f64 = 3.0;
/// The most that a mild warp changes proportions: anywhere, and in a subject.
const MILD_DISTORTION: f64 = 1.5;
const RIGID: f64 = 1.08;
/// The room that is left beside the subjects if it can be, as a share of the side.
const MARGIN: f64 = 0.025;
/// The share of the subjects' span that may be trimmed for the sake of a plain crop, and the least that is
/// left of each.
const TRIM: f64 = 0.03;
const LEAST_SHOWN: f64 = 0.95;
/// How many lengths of the window are tried, beside that of a plain crop: at first, and beside a previous plan's.
const LENGTHS: usize = 14;
const FURTHER_LENGTHS: usize = 3;
/// What a warp must gain over a plain crop, whose pixels stay as they are.
const WARP_COST: f64 = 0.02;
/// What a stronger stretch than a mild warp's must gain, where the subjects are known. Importance is a poor judge of
/// how much such a stretch shows.
const STRETCH_COST: f64 = 0.6;

/// A crop or a warp.
pub(super) struct Choice {
    pub step: Step,
    pub kind: RetargetStep,
}

impl Choice {
    fn cropping(task: Task, window: Window) -> Self {
        Self {
            step: Step::Scale(task.rect(window.start, window.length), task.target),
            kind: RetargetStep::Crop,
        }
    }

    fn warping(run: Run, task: Task, warp: &Warp, kind: RetargetStep) -> Result<Self> {
        Ok(Self { step: warp.step(run, task)?, kind })
    }

    /// The long side's mapping, and the other one's.
    pub fn mappings(&self, task: Task) -> [Mapping<'_>; 2] {
        task.orient(Mapping::of(&self.step, task.source).expect("it is a crop or a warp"))
    }

    /// The part of the source that is used.
    pub fn crop(&self) -> Rect {
        let extent = |borders: &[f64]| (borders[0], borders[borders.len() - 1] - borders[0]);
        match &self.step {
            Step::Scale(rect, _) => *rect,
            Step::Warp(columns, rows) => {
                let ((x, width), (y, height)) = (extent(columns), extent(rows));
                Rect { x, y, width, height }
            }
            _ => unreachable!("it is a crop or a warp"),
        }
    }

    /// The start and the length of that part on the long side.
    pub fn window(&self, task: Task) -> [f64; 2] {
        let Rect { x, y, width, height } = self.crop();
        task.orient([[x, width], [y, height]])[0]
    }
}

pub(super) fn choose(run: Run, survey: &Survey, task: Task) -> Result<Choice> {
    let (planner, subjects) = (Planner::new(run, survey, task), &survey.subjects);
    let is_placed = task.focus.is_some();
    if is_placed || (task.only_grows && subjects.knowledge != Knowledge::Complete) {
        return planner.full_solver(None);
    }
    if subjects.knowledge == Knowledge::NoSubject
        && let Some(crop) = planner.plain_crop(None)?
    {
        return Ok(crop);
    }
    let Some(span) = survey.span_of(subjects.regions.len(), task) else { return planner.full_solver(None) };
    if let Some(crop) = planner.crop_to_subjects(span)? {
        return Ok(crop);
    }
    if subjects.knowledge == Knowledge::Guess {
        return planner.full_solver(None);
    }
    if let Some(warp) = planner.mild_warp(span)? {
        return Ok(warp);
    }
    planner.full_solver(Some(span))
}

/// [`Method::Crop`](super::Method::Crop).
pub(super) fn crop_only(run: Run, survey: &Survey, task: Task) -> Result<Choice> {
    let planner = Planner::new(run, survey, Task { only_grows: false, ..task });
    if let Some(span) = survey.span_of(survey.subjects.regions.len(), task).filter(|_| task.focus.is_none())
        && let Some(crop) = planner.crop_to_subjects(span)?
    {
        return Ok(crop);
    }
    Ok(Choice::cropping(task, planner.profile.best_window(run, task.aware_length, None)?))
}

/// [`Method::Warp`](super::Method::Warp).
pub(super) fn warp_only(run: Run, survey: &Survey, task: Task) -> Result<Choice> {
    let limit = MOST_DISTORTION.max(room_to_warp(task));
    let warp = Warper::new(run, survey, task)?.alone().solve(0.0, task.length, limit, f64::MAX);
    Choice::warping(run, task, &warp, RetargetStep::Warp)
}

/// With no crop to help it, a warp needs this limit on distortion to spare a subject.
fn room_to_warp(task: Task) -> f64 {
    2.5 * task.shortest / task.aware_length
}

/// The steps. Their spans are in the source's pixels.
struct Planner<'a> {
    run: Run<'a>,
    survey: &'a Survey,
    task: Task,
    profile: Profile<'a>,
}

impl<'a> Planner<'a> {
    fn new(run: Run<'a>, survey: &'a Survey, task: Task) -> Self {
        Self { run, survey, task, profile: Profile::new(survey, task) }
    }

    /// The best crop that holds `span`, if the caller and the mask allow one.
    fn plain_crop(&self, span: Option<Span>) -> Result<Option<Choice>> {
        let length = self.task.aware_length;
        if self.task.shortest > length {
            return Ok(None);
        }
        let window =
            self.profile.best_window(self.run, length, span.map(|span| self.padded(span, length)))?;
        Ok((window.protected_lost == 0).then(|| Choice::cropping(self.task, window)))
    }

    /// A plain crop that holds all the subjects, or nearly does, or else holds those that the host named.
    fn crop_to_subjects(&self, span: Span) -> Result<Option<Choice>> {
        let (task, fits) = (self.task, |[start, end]: Span| end - start <= self.task.aware_length + 1e-6);
        if fits(span) {
            return self.plain_crop(Some(span));
        }
        if task.only_grows {
            return Ok(None);
        }
        if let Some(named) = self.survey.span_of(self.survey.subjects.named, task).filter(|&span| fits(span))
        {
            return self.plain_crop(Some(named));
        }
        if (span[1] - span[0]) * (1.0 - TRIM) > task.aware_length {
            return Ok(None);
        }
        let start = span[0].midpoint(span[1]) - task.aware_length / 2.0;
        let crop = self.plain_crop(Some([start, start + task.aware_length]))?;
        Ok(crop.filter(|crop| {
            fates(self.survey, task, crop.mappings(task)).all(|fate| fate.shown >= LEAST_SHOWN)
        }))
    }

    /// Warps only the subjects' span, with them rigid, no line bent, and little stretch elsewhere.
    fn mild_warp(&self, span: Span) -> Result<Option<Choice>> {
        let (run, task) = (self.run, self.task);
        // Protected pixels keep their proportions before all else, for which the full solver has more room.
        if self.survey.protection.is_some() {
            return Ok(None);
        }
        let (mut warper, mut lengths) = (None, vec![self.holding(self.padded(span, task.length))]);
        lengths.extend(Some(self.holding(span)).filter(|&bare| bare < lengths[0]));
        for length in lengths.into_iter().filter(|&length| length < MILD_DISTORTION * task.aware_length) {
            let window = self.profile.best_window(run, length, Some(self.padded(span, length)))?;
            let warper = match &mut warper {
                Some(warper) => warper,
                none => none.insert(Warper::new(run, self.survey, task)?),
            };
            let warp = warper.solve(window.start, length, MILD_DISTORTION, f64::MAX);
            let choice = Choice::warping(run, task, &warp, RetargetStep::MildWarp)?;
            if warp.is_harmless
                && fates(self.survey, task, choice.mappings(task)).all(|fate| fate.distortion <= RIGID)
            {
                return Ok(Some(choice));
            }
        }
        Ok(None)
    }

    /// Of several windows on `span`, each with the warp that does the rest, the one that does least harm.
    fn full_solver(&self, span: Option<Span>) -> Result<Choice> {
        let (run, task, mut windows) = (self.run, self.task, Vec::new());
        for length in self.lengths(span) {
            windows.push(self.profile.best_window(
                run,
                length,
                span.map(|span| self.padded(span, length)),
            )?);
        }
        let fewest_lost = windows.iter().map(|window| window.protected_lost).min();
        windows.retain(|window| Some(window.protected_lost) == fewest_lost);
        if task.focus.is_some() {
            windows.truncate(1);
        }
        if let Some([start, end]) = task.previous {
            // The likely winner goes first, so that the others are given up early.
            let change = |window: &Window| (window.length - (end - start) * task.length).abs();
            sort_by(&mut windows, |first, second| change(first).total_cmp(&change(second)));
        }
        let is_forced = task.shortest > MOST_DISTORTION * task.aware_length;
        let limit = if is_forced { room_to_warp(task) } else { MOST_DISTORTION };
        let mut warper = Warper::new(run, self.survey, task)?;
        let (mut best, mut least) = ((windows[0], None), f64::INFINITY);
        let mild = span.map(|_| (MILD_DISTORTION, 0.0));
        let most = if task.previous.is_some() && mild.is_some() { FURTHER_LENGTHS } else { windows.len() };
        for (limit, extra) in
            mild.into_iter().chain([(limit, if mild.is_some() { STRETCH_COST } else { 0.0 })])
        {
            for &window in
                windows.iter().filter(|window| window.length <= limit * task.aware_length + 1e-6).take(most)
            {
                if window.cost + extra >= least {
                    continue;
                }
                let warp = (window.length > task.aware_length)
                    .then(|| warper.solve(window.start, window.length, limit, least - window.cost - extra));
                let cost = window.cost + warp.as_ref().map_or(0.0, |warp| WARP_COST + extra + warp.cost);
                if cost < least {
                    (best, least) = ((window, warp), cost);
                }
                run.report(0.0)?;
            }
        }
        match best {
            (_, Some(warp)) => Choice::warping(run, task, &warp, RetargetStep::Warp),
            (window, None) => Ok(Choice::cropping(task, window)),
        }
    }

    /// The windows' lengths, rising in even ratios up to the longest that is of use and that a warp may squeeze.
    fn lengths(&self, span: Option<Span>) -> Vec<f64> {
        let task = self.task;
        let wanted = span.map_or(task.length, |span| self.holding(self.padded(span, task.length)));
        let longest = wanted.min(whole(task.aware_length * MOST_DISTORTION)).max(task.shortest);
        let shortest = match task.only_grows && task.focus.is_none() {
            true => span.map_or(longest, |span| self.holding(span).min(longest)),
            false => task.shortest,
        };
        let count = if task.previous.is_some() && task.focus.is_none() { FURTHER_LENGTHS } else { LENGTHS };
        let between = |step: usize| shortest * libm::pow(longest / shortest, step as f64 / count as f64);
        let mut lengths: Vec<f64> = (1..count).map(between).collect();
        lengths.extend(span.map(|span| self.holding(span)));
        lengths.extend(
            self.survey
                .protection
                .as_ref()
                .map(|protection| protection.columns.extent())
                .map(|[start, end]| end - start),
        );
        lengths.extend(task.previous.map(|[start, end]| (end - start) * task.length + 1e-6));
        lengths.iter_mut().for_each(|length| *length = whole(*length));
        lengths.retain(|&length| shortest < length && length < longest);
        lengths.extend([shortest, longest]);
        sort_by(&mut lengths, f64::total_cmp);
        lengths.dedup();
        lengths
    }

    /// The length of the shortest window that holds a span, and that the caller allows.
    fn holding(&self, [start, end]: Span) -> f64 {
        ((end - 1e-6).ceil() - (start + 1e-6).floor())
            .clamp(self.task.shortest.min(self.task.length), self.task.length)
    }

    /// A span with as much of its margins as fits in `length`.
    fn padded(&self, [start, end]: Span, length: f64) -> Span {
        let margins = [start, self.task.length - end].map(|room| room.clamp(0.0, MARGIN * self.task.length));
        let share = ((length - (end - start)) / (margins[0] + margins[1]).max(1e-9)).clamp(0.0, 1.0);
        [start - share * margins[0], end + share * margins[1]]
    }
}

/// Whole lengths fit the mask's columns exactly. Short ones would change too much by rounding.
fn whole(length: f64) -> f64 {
    if length > 64.0 { length.floor() } else { length }
}
