//! Says what a plan does, by checking it against the subjects and the mask.

use super::auto::Choice;
use super::mapping::{Fate, Mapping};
use super::survey::Survey;
use super::task::Task;
use crate::resample::Rect;

/// The step that retargeting took, from the mildest to the strongest.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum RetargetStep {
    /// Ordinary scaling of the whole picture.
    #[default]
    Scale,
    /// A plain crop.
    Crop,
    /// A crop to the subjects, and a warp that keeps them rigid and stretches nothing by more than 1.5.
    MildWarp,
    /// Any other warp, with or without a crop.
    Warp,
}

impl RetargetStep {
    /// Every step, in the order of the C constants.
    pub const ALL: &'static [Self] = &[Self::Scale, Self::Crop, Self::MildWarp, Self::Warp];

    /// The step's name in the program's reports.
    pub fn name(self) -> &'static str {
        ["scale", "crop", "mild-warp", "warp"][self as usize]
    }
}

/// What [`retarget`](super::retarget) chose. The four shares of the change of shape add up to 1, or to 0 if it
/// has none.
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
    /// Pixels marked for removal that are still there.
    pub marked_left: u64,
    /// The step that was taken.
    pub step: RetargetStep,
    /// The subjects that were given, or found by a model. [`RetargetStep::Scale`] looks for none.
    pub subjects: usize,
    /// Those of which under 90% is shown.
    pub subjects_cut: usize,
    /// Those that are cut, or whose proportions change by over 15% beyond the ordinary scaling that was asked for.
    pub subjects_harmed: usize,
}

impl Mix {
    /// The shares alone, given how much of the side was carved, and its length after that and the crop.
    fn of_lengths(task: Task, crop: Rect, carved: f64, kept: f64) -> Self {
        let excess = task.length - task.final_length;
        let share = |part: f64| if excess > 0.0 { part / excess } else { 0.0 };
        Self {
            scale: task.axis.orient(task.target).0 as f64 / task.final_length,
            crop,
            cropped: share(task.length - carved - kept),
            carved: share(carved),
            warped: share(kept - task.aware_length),
            stretched: share(task.aware_length - task.final_length),
            ..Self::default()
        }
    }

    pub(super) fn of_scaling(task: Task, marked_left: u64) -> Self {
        let task = Task { aware_length: task.length, ..task };
        Self { marked_left, ..Self::of_lengths(task, task.rect(0.0, task.length), 0.0, task.length) }
    }

    /// `choice` was made for `rest` and `survey`, which are what seams, if there are any, leave of `task`.
    pub(super) fn of_choice(task: Task, rest: Task, survey: &Survey, choice: &Choice) -> Self {
        let (mappings, [start, length]) = (choice.mappings(rest), choice.window(rest));
        let kept = length.clamp(task.aware_length.min(rest.length), rest.length);
        let mut mix = Self::of_lengths(task, choice.crop(), task.length - rest.length, kept);
        (mix.protected_lost, mix.step) = (survey.protected_lost(start, length), choice.kind);
        mix.marked_left = survey.marked.as_ref().map_or(0, |marked| marked.within(start, length));
        for fate in fates(survey, rest, mappings) {
            mix.subjects += 1;
            mix.subjects_cut += usize::from(fate.is_cut());
            mix.subjects_harmed += usize::from(fate.is_harmed());
        }
        mix
    }
}

/// What becomes of each subject.
pub(super) fn fates(survey: &Survey, task: Task, mappings: [Mapping; 2]) -> impl Iterator<Item = Fate> {
    let subjects = survey.subjects.regions.iter().filter(|region| region.kind.is_subject());
    subjects.map(move |subject| Fate::of(subject, mappings, task.aware_length / task.length))
}
