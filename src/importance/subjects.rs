//! The things that a result must hold whole and in proportion, and how far the list can be trusted.

use super::grid::Grid;
use super::marks::Marks;
use super::patches;
use super::regions::{Kind, Region, SUBJECT_VALUE};
use crate::error::Result;
use crate::run::Run;

/// The model is unsure unless this share of the cells over the first level are over the second.
const SURE_SHARE: f32 = 0.35;
const SURE_LEVELS: [f32; 2] = [0.1, 0.9];
/// A subject is a connected part of the mask over the first level that peaks over the second.
const PART_LEVELS: [f32; 2] = [0.3, 0.8];
/// A place may belong to a subject if it is in a part of the mask with these levels.
const POSSIBLE_LEVELS: [f32; 2] = [0.02, 0.3];
/// Parts under this share of the greatest are dropped.
const LEAST_PART: f64 = 0.125;
/// The cues' regions make a clear subject if those on one thing are worth this much together,
const CLEAR_VALUE: f64 = 2.2;
/// the others are worth less than they are, and none of those is worth this much, as a lone figure is.
const RIVAL_VALUE: f64 = 1.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Knowledge {
    /// Nothing is known, and the list is empty.
    None,
    /// The subject model found no subject, as in a landscape.
    NoSubject,
    /// One thing stands out from all else.
    Guess,
    /// Only faces are known, so something else may matter too.
    Faces,
    /// The host or the subject model named the subjects.
    Complete,
}

#[derive(Clone)]
pub(crate) struct Subjects {
    /// Those that are not [`Kind::is_subject`] are only held: heads, the host's map, and a guess.
    pub regions: Vec<Region>,
    /// The first so many regions are the host's own rectangles.
    pub named: usize,
    /// Around all that the subject model does not rule out.
    pub possible: Option<Region>,
    pub knowledge: Knowledge,
}

/// Whether the model's mask has clear shapes, and is not a haze.
pub(super) fn is_sure(mask: &Grid) -> bool {
    let [faint, strong] =
        SURE_LEVELS.map(|level| mask.values().filter(|&value| value > level).count() as f32);
    strong > 0.0 && strong >= SURE_SHARE * faint
}

/// The subjects in the model's mask. What is marked for removal is cleared from the mask first.
pub(super) fn parts_of(run: Run, mask: &mut Grid, marks: Option<&Marks>) -> Result<Vec<Region>> {
    if let Some(Marks { cells, .. }) = marks {
        let ((width, height), (columns, rows)) = (mask.size(), cells.size());
        let is_marked = |x: usize, y: usize| cells.at(x * columns / width, y * rows / height) < 0.0;
        mask.update(|x, y, value| if is_marked(x, y) { 0.0 } else { value });
    }
    let mut parts = patches::masses(run, mask, PART_LEVELS)?;
    let greatest = parts.first().map_or(0.0, |part| part.value);
    parts.retain(|part| part.value >= LEAST_PART * greatest);
    for part in &mut parts {
        (part.value, part.kind) = (SUBJECT_VALUE * part.value / greatest, Kind::Found);
    }
    Ok(parts)
}

/// Around all that may belong to a subject, such as a mast or a head of which the model is less sure.
pub(super) fn possible_in(run: Run, mask: &Grid) -> Result<Option<Region>> {
    Ok(patches::masses(run, mask, POSSIBLE_LEVELS)?.into_iter().reduce(|all, part| all.joined_with(&part)))
}

/// The one thing that the cues' regions agree on, if nothing rivals it.
pub(super) fn clear_subject(regions: &[Region]) -> Option<Region> {
    let best = regions.iter().reduce(|best, next| if next.value > best.value { next } else { best })?;
    let (mut subject, mut rivals) = (Region { value: 0.0, kind: Kind::Object, ..*best }, 0.0);
    for region in regions {
        let shared = region.area_shared_with(best);
        if shared >= 0.5 * region.area().max(best.area()) {
            subject = Region { value: subject.value + region.value, ..subject.joined_with(region) };
        } else if shared < 0.9 * region.area() {
            rivals += if region.value < RIVAL_VALUE { region.value } else { f64::INFINITY };
        }
    }
    (subject.value >= CLEAR_VALUE && rivals < subject.value).then_some(subject)
}
