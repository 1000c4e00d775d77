//! Looking at the picture, which takes most of the time. A plan keeps what was seen, and the next one reuses it
//! if the picture and the hints are as they were.

use std::hash::{Hash, Hasher as _};
use std::sync::Arc;

use crc32fast::Hasher;
use once_cell::sync::OnceCell;

use super::Method;
use super::survey::Survey;
use crate::error::Result;
use crate::importance::lines::Line;
use crate::importance::{Analysis, Scene, Symmetry, Thumbnail, analyse};
use crate::plan::Axis;
use crate::run::Run;

/// So many rows of each frame are compared. What lies between them is thinner than a cell of the maps.
const COMPARED_ROWS: usize = 320;
/// A camera's noise changes the thumbnail by less than the first, and its trembling by less than the second.
const NOISE: f32 = 0.05;
const MOTION: f32 = 0.2;

pub(super) struct Look {
    pub analysis: Analysis,
    method: Method,
    lines: Vec<Line>,
    thumbnail: Thumbnail,
    /// For each axis, once it is asked for.
    symmetry: [OnceCell<Option<Symmetry>>; 2],
    /// The checksums of the frames, and of all else that it depends on.
    pixels: u64,
    setting: u64,
}

impl Look {
    /// Returns `earlier` if it still holds, as it does for the next frame of a still scene.
    pub fn at(run: Run, scene: &Scene, method: Method, earlier: Option<&Arc<Self>>) -> Result<Arc<Self>> {
        let (pixels, setting) = (checksum_of_frames(run, scene)?, checksum_of_setting(run, scene)?);
        if let Some(earlier) =
            earlier.filter(|earlier| (earlier.setting, earlier.method) == (setting, method))
            && (earlier.pixels == pixels || earlier.resembles(run.part(0.0, 0.0), scene)?)
        {
            return Ok(Arc::clone(earlier));
        }
        let (analysis, first_frame) = analyse(run, scene)?;
        let lines = if method == Method::Auto { first_frame.lines(run.part(1.0, 1.0))? } else { Vec::new() };
        let (thumbnail, symmetry) = (first_frame.thumbnail, Default::default());
        Ok(Arc::new(Self { analysis, method, lines, thumbnail, symmetry, pixels, setting }))
    }

    fn resembles(&self, run: Run, scene: &Scene) -> Result<bool> {
        let [frame] = scene.frames[..] else { return Ok(false) };
        Ok(Thumbnail::of_frame(run, frame)?
            .change_from(run, &self.thumbnail)?
            .values()
            .all(|change| change < NOISE))
    }

    /// The places along a side, as shares of it, where something has moved since `earlier`.
    pub fn motion_since(&self, run: Run, earlier: &Self, axis: Axis) -> Result<Vec<f64>> {
        if self.pixels == earlier.pixels || self.thumbnail.size() != earlier.thumbnail.size() {
            return Ok(Vec::new());
        }
        let changes = self.thumbnail.change_from(run, &earlier.thumbnail)?.dilated(run, 2)?;
        let (length, lines) = axis.orient(changes.size());
        let has_moved = |&at: &usize| {
            (0..lines).map(|line| axis.orient((at, line))).any(|(x, y)| changes.at(x, y) > MOTION)
        };
        Ok((0..length).filter(has_moved).map(|at| (at as f64 + 0.5) / length as f64).collect())
    }

    pub fn survey(&self, run: Run, axis: Axis) -> Result<Survey> {
        let mut survey = Survey::new(run, &self.analysis, axis)?;
        if self.method != Method::Warp {
            let find = || self.thumbnail.symmetry(run, axis == Axis::Height);
            survey.set_symmetry(*self.symmetry[axis as usize].get_or_try_init(find)?);
        }
        survey.set_lines(self.lines.clone(), axis);
        Ok(survey)
    }
}

fn checksum_of_frames(run: Run, scene: &Scene) -> Result<u64> {
    let mut sum = Hasher::new();
    for frame in scene.sampled_frames() {
        frame.format().hash(&mut sum);
        sum.update(frame.curves().map_or(&[], |curves| bytemuck::cast_slice(curves.values())));
        let mut scratch = frame.row_scratch(run)?;
        for y in (0..frame.height()).step_by(frame.height().div_ceil(COMPARED_ROWS)) {
            sum.update(frame.raw_row(y, &mut scratch));
            run.report(0.0)?;
        }
    }
    Ok(sum.finish())
}

fn checksum_of_setting(run: Run, scene: &Scene) -> Result<u64> {
    let (mut sum, hints) = (Hasher::new(), scene.hints);
    let faces = hints.face_finder.as_ref().map(|model| model.checksum());
    let subjects = hints.subject_finder.as_ref().map(|model| model.checksum());
    let map = hints.map.as_ref().map(|map| (map.width(), map.format()));
    (scene.size(), scene.frames.len(), faces, subjects, map, hints.subjects.len()).hash(&mut sum);
    for subject in &hints.subjects {
        let numbers = [subject.x, subject.y, subject.width, subject.height, f64::from(subject.weight)];
        (numbers.map(f64::to_bits), subject.face).hash(&mut sum);
    }
    let mask = scene.mask.map(|mask| bytemuck::cast_slice(mask.values()));
    for part in mask
        .into_iter()
        .chain(hints.map.as_ref().map(|map| map.as_bytes()))
        .flat_map(|all| all.chunks(1 << 20))
    {
        sum.update(part);
        run.report(0.0)?;
    }
    Ok(sum.finish())
}
