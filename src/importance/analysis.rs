//! Joins what stands out, the host's hints and the mask. All of it is measured in shares of the picture's sides,
//! on small maps, so its size and its cost beyond one reading of the source do not depend on the source's size.

use super::focus::focus;
use super::grid::Grid;
use super::lines::{self, Line};
use super::marks::Marks;
use super::patches;
use super::picture::Picture;
use super::regions::{self, Kind, Region, SUBJECT_VALUE};
use super::saliency::{Cues, Thumbnail, cues};
use super::scene::MOST_FRAMES;
use super::subjects::{self, Knowledge, Subjects};
use super::{Scene, map_size, picture_size};
use crate::context::Subject;
use crate::error::Result;
use crate::pixels::{Format, Image, ImageView, Layout, Sample, Size, Transfer};
use crate::resample::{Filter, ResizeOptions, resize_in};
use crate::run::Run;

/// What is left of the library's own guesses beside a host's subjects or map, and beside faces.
const BESIDE_HINTS: f32 = 0.3;
const BESIDE_FACES: f32 = 0.8;
/// A patch counts at each of these levels that it reaches, so that no one threshold decides.
const PATCH_LEVELS: [f32; 3] = [0.3, 0.55, 0.7];
/// The value of a clear object at each level: one that stands out, and one in the host's map.
const OBJECT_VALUE: f64 = 1.0;
const MAPPED_VALUE: f64 = 4.0;
/// The value of a figure that stands alone.
const FIGURE_VALUE: f64 = 4.3;
/// How distinct a colour must be to make a shape, and the value of a clear one.
const SHAPE_LEVEL: f64 = 0.75;
const SHAPE_VALUE: f64 = 2.0;

pub(crate) struct Analysis {
    /// How much each place matters, from 0 to 1.
    pub importance: Grid,
    /// How plainly a change of proportions would show there, from 0 to 1.
    pub detail: Grid,
    pub regions: Vec<Region>,
    pub subjects: Subjects,
    /// The subject model's mask, if it is sure of it.
    pub silhouettes: Option<Grid>,
    pub marks: Option<Marks>,
}

/// The first frame at two sizes, for the questions that not every caller has.
pub(crate) struct FirstFrame<'a> {
    picture: Picture<'a>,
    pub thumbnail: Thumbnail,
}

impl FirstFrame<'_> {
    pub fn lines(&self, run: Run) -> Result<Vec<Line>> {
        lines::find(run, &self.picture)
    }
}

pub(crate) fn analyse<'a>(run: Run, scene: &Scene<'a>) -> Result<(Analysis, FirstFrame<'a>)> {
    let (hints, size) = (scene.hints, map_size(scene.size()));
    let searches =
        [0.3, 0.7 * f32::from(hints.face_finder.is_some()), 9.0 * f32::from(hints.subject_finder.is_some())];
    let [first, second] =
        [searches[0], searches[0] + searches[1]].map(|done| 0.9 * done / searches.iter().sum::<f32>());
    let (mut cues, first_frame) = cues_of_frames(run.part(0.0, first), scene)?;
    let faces = faces_of_frames(run.part(first, second), scene)?;
    let mut silhouettes = silhouettes_of_frames(run.part(second, 0.9), scene)?;
    let marks =
        scene.mask.map(|mask| Marks::new(run.part(0.9, 1.0), mask.values(), scene.size())).transpose()?;
    let mark = |x: usize, y: usize| marks.as_ref().map_or(0.0, |marks| marks.cells.at(x, y));
    for map in cues.maps_mut().into_iter().filter(|_| marks.is_some()) {
        map.update(|x, y, value| if mark(x, y) < 0.0 { 0.0 } else { value });
    }
    let Cues { salience, detail, distinct, figures } = cues;

    let largest = hints.subjects.iter().chain(&faces).filter(|subject| subject.face);
    let largest = largest.map(|face| face.height).fold(0.0, f64::max);
    let [named, faces] =
        [&hints.subjects, &faces].map(|given| regions::of_subjects(given, largest, scene.size()));
    let parts =
        silhouettes.as_mut().map_or(Ok(Vec::new()), |mask| subjects::parts_of(run, mask, marks.as_ref()))?;
    let mut held = [&named.own[..], &faces.own, &parts, &named.heads, &faces.heads].concat();
    let mut regions = [&held[..], &named.bodies, &faces.bodies].concat();
    let map = hints.map.as_ref().map(|map| host_map(run.part(1.0, 1.0), map, size)).transpose()?;
    let mapped = map.iter().flat_map(Grid::values).fold(0.0, f32::max);
    let trust_beside = |region: &Region| match region.kind {
        Kind::Subject | Kind::Found => {
            1.0 - (1.0 - BESIDE_HINTS) * (region.value / SUBJECT_VALUE).min(1.0) as f32
        }
        _ => BESIDE_FACES,
    };
    let trust = regions.iter().map(trust_beside).fold(1.0 - (1.0 - BESIDE_HINTS) * mapped, f32::min);

    let mut importance = with_outlines(run, &salience)?;
    importance.update(|x, y, value| (value * trust).max(map.as_ref().map_or(0.0, |map| map.at(x, y))));
    if let Some(mask) = silhouettes.as_ref().filter(|_| !parts.is_empty()) {
        mask.stretch(run.part(1.0, 1.0), size, |y, row| {
            importance.0.row_mut(y).iter_mut().zip(row).for_each(|(value, own)| *value = value.max(*own));
            Ok(())
        })?;
    }
    let heaviest = regions.iter().map(|region| region.value).fold(SUBJECT_VALUE, f64::max);
    for region in &regions {
        let level = (region.value / heaviest).sqrt() as f32;
        let level = match region.kind {
            // Its silhouette is there already.
            Kind::Found => continue,
            Kind::Subject => level,
            Kind::Face => level.max(0.95),
            Kind::Object | Kind::Figure | Kind::Shape => level.max(0.6),
        };
        region.paint(&mut importance, level);
    }
    importance.update(|x, y, value| if mark(x, y) == 0.0 { value } else { mark(x, y).max(0.0) });

    for level in PATCH_LEVELS {
        regions.extend(patches::objects(run, &salience, level, OBJECT_VALUE * f64::from(trust))?);
        if let Some(map) = map.as_ref().filter(|_| mapped > 0.0) {
            let objects = patches::objects(run, map, level * mapped, MAPPED_VALUE)?;
            if !held.is_empty() && level == PATCH_LEVELS[1] {
                held.extend(&objects);
            }
            regions.extend(objects);
        }
    }
    regions.extend(patches::lone_figures(run, &figures, FIGURE_VALUE * f64::from(trust))?);
    let shapes = patches::objects(run, &distinct, SHAPE_LEVEL as f32, SHAPE_VALUE * f64::from(trust))?;
    regions.extend(shapes.into_iter().map(|shape| Region { kind: Kind::Shape, ..shape }));

    let knowledge = if held.iter().any(|region| matches!(region.kind, Kind::Subject | Kind::Found)) {
        Knowledge::Complete
    } else if !held.is_empty() {
        Knowledge::Faces
    } else if mapped > 0.0 {
        Knowledge::None
    } else if hints.subject_finder.is_some() {
        Knowledge::NoSubject
    } else {
        held.extend(subjects::clear_subject(&regions));
        if held.is_empty() { Knowledge::None } else { Knowledge::Guess }
    };
    let possible = silhouettes.as_ref().map_or(Ok(None), |mask| subjects::possible_in(run, mask))?;
    let subjects = Subjects { regions: held, named: named.own.len(), possible, knowledge };
    run.report(1.0)?;
    Ok((Analysis { importance, detail, regions, subjects, silhouettes, marks }, first_frame))
}

/// The frames that are looked at, each with its share of the progress.
fn frames_of<'a, 'r>(run: Run<'r>, scene: &Scene<'a>) -> impl Iterator<Item = (Run<'r>, ImageView<'a>)> {
    let count = scene.sampled_frames().len() as f32;
    let share = move |index: usize| run.part(index as f32 / count, (index + 1) as f32 / count);
    scene.sampled_frames().enumerate().map(move |(index, frame)| (share(index), frame))
}

/// The greatest value that any frame has at each place.
fn cues_of_frames<'a>(run: Run, scene: &Scene<'a>) -> Result<(Cues, FirstFrame<'a>)> {
    let mut all = None;
    for (run, frame) in frames_of(run, scene) {
        let picture = Picture::new(run, frame, picture_size(scene.size()), Sample::U16)?;
        let thumbnail = Thumbnail::new(run.part(1.0, 1.0), &picture, map_size(scene.size()))?;
        let mut own = cues(run, &thumbnail, &focus(run, &picture, thumbnail.size())?)?;
        match &mut all {
            None => all = Some((own, FirstFrame { picture, thumbnail })),
            Some((cues, _)) => {
                for (map, own) in Cues::maps_mut(cues).into_iter().zip(own.maps_mut()) {
                    map.update(|x, y, value| value.max(own.at(x, y)));
                }
            }
        }
    }
    Ok(all.expect("a scene has a frame"))
}

fn faces_of_frames(run: Run, scene: &Scene) -> Result<Vec<Subject>> {
    let Some(finder) = &scene.hints.face_finder else { return Ok(Vec::new()) };
    let (weight, mut faces) = (1.0 / (scene.sampled_frames().len() as f32).sqrt(), Vec::new());
    for (run, frame) in frames_of(run, scene) {
        let found = finder.find(run, frame)?.into_iter().take(Subject::MOST / MOST_FRAMES);
        faces.extend(found.map(|face| face.weight(weight)));
    }
    Ok(faces)
}

/// The union of the masks that the subject model is sure of.
fn silhouettes_of_frames(run: Run, scene: &Scene) -> Result<Option<Grid>> {
    let Some(finder) = &scene.hints.subject_finder else { return Ok(None) };
    let mut all: Option<Grid> = None;
    for (run, frame) in frames_of(run, scene) {
        let own = Grid(finder.mask(run, frame)?);
        match &mut all {
            _ if !subjects::is_sure(&own) => {}
            None => all = Some(own),
            Some(all) => all.update(|x, y, value| value.max(own.at(x, y))),
        }
    }
    Ok(all)
}

/// A subject's outline matters as much as its middle, and photographers put it near the picture's centre.
fn with_outlines(run: Run, salience: &Grid) -> Result<Grid> {
    let (size, mut map) = (salience.size(), salience.dilated(run, 2)?.blurred(run, 1)?);
    let off_centre = |at: usize, side: usize| ((2 * at + 1).abs_diff(side) as f32 / side as f32).powi(2);
    map.update(|x, y, value| value * (1.0 - 0.3 * (off_centre(x, size.0) + off_centre(y, size.1))));
    map.normalised(run, 0.4)
}

fn host_map(run: Run, map: &Image, size: Size) -> Result<Grid> {
    let mut grid = Grid::from_fn(run, size, |_, _| 0.0)?;
    let format = Format::new(Layout::Gray, Sample::F32).with_transfer(Transfer::Linear);
    resize_in(run, map.view(), grid.0.view_mut(format)?, &ResizeOptions::new().filter(Filter::Area))?;
    grid.update(|_, _, value| if value > 0.0 { value.min(1.0) } else { 0.0 });
    Ok(grid)
}
