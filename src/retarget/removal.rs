//! Pixels that the mask marks for removal go first, by seams, unless the crop drops them anyway. The crop and
//! the warp are then chosen for the picture as the seams leave it.

use super::Mix;
use super::auto::choose;
use super::survey::{Counts, Protection, Survey};
use super::task::Task;
use crate::carve::seams_through_marks;
use crate::context::WorkingImage;
use crate::error::Result;
use crate::importance::{Analysis, Grid, Marks, Region, Scene};
use crate::pixels::{Format, ImageView, Mask};
use crate::plan::{Axis, Plan, Seams, Step, render_seams};
use crate::run::{Run, sort_by};

/// `None` if the window that was chosen without seams, from `start` on, has no marked pixel that a seam can take.
pub(super) fn plan(
    run: Run,
    scene: &Scene,
    analysis: &Analysis,
    survey: &Survey,
    task: Task,
    [start, length]: [f64; 2],
) -> Result<Option<(Plan, Mix)>> {
    let (Some(mask), Some(marks)) = (scene.mask, &analysis.marks) else { return Ok(None) };
    let (along, across) =
        if task.axis == Axis::Width { (&marks.columns, &marks.rows) } else { (&marks.rows, &marks.columns) };
    let mut shown = along.iter().take((start + length).ceil() as usize).skip(start as usize);
    // Scattered marks need more seams than the fullest line has marks.
    let needed = 3 * across.iter().map(|[_, marked]| *marked as usize).max().unwrap_or(0) + 16;
    let most = needed.min((task.length - task.aware_length) as usize);
    if most == 0 || shown.all(|[_, marked]| *marked == 0) {
        return Ok(None);
    }
    let seams = seams_through_marks(run.part(0.0, 0.8), scene, analysis, task.axis, most)?;
    if seams.count() == 0 {
        return Ok(None);
    }
    let (carved, run) = (seams.count() as f64, run.part(0.8, 1.0));
    let rest = Task {
        source: seams.size_with(seams.across() - seams.count()),
        length: task.length - carved,
        shortest: (task.shortest - carved).max(task.aware_length),
        previous: None,
        ..task
    };
    let survey = after_seams(run, survey, mask, &seams)?;
    let choice = choose(run.part(1.0, 1.0), &survey, rest)?;
    let (mix, [start, length]) = (Mix::of_choice(task, rest, &survey, &choice), choice.window(rest));
    // The seams move each line differently, so the source's rectangle is that of the middle one.
    let middle = Crossings::on_line(&seams, 0.5);
    let (left, right) = (middle.to_source(start), middle.to_source(start + length));
    let mut plan = Plan::new(task.source);
    plan.push(Step::Remove(seams));
    plan.push(choice.step);
    Ok(Some((plan, Mix { crop: task.rect(left, right - left), ..mix })))
}

fn after_seams(run: Run, survey: &Survey, mask: &Mask, seams: &Seams) -> Result<Survey> {
    let (before, after) = (seams.across() as f64, (seams.across() - seams.count()) as f64);
    let moved = |x: f64, y: f64| Crossings::on_line(seams, y).to_carved(x * before) / after;
    let carved = |grid: &Grid| {
        let (width, height) = grid.size();
        let mut carved = Grid::from_fn(run, (width, height), |_, _| 0.0)?;
        for y in 0..height {
            let crossings = Crossings::on_line(seams, (y as f64 + 0.5) / height as f64);
            for (x, value) in carved.0.row_mut(y).iter_mut().enumerate() {
                let source = crossings.to_source((x as f64 + 0.5) / width as f64 * after) / before;
                *value = grid.at(((source * width as f64) as usize).min(width - 1), y);
            }
            run.report(0.0)?;
        }
        Ok(carved)
    };
    let (mut regions, mut subjects, mut lines) =
        (survey.regions.clone(), survey.subjects.clone(), survey.lines.clone());
    for region in regions.iter_mut().chain(&mut subjects.regions).chain(&mut subjects.possible) {
        region.columns = region.columns.map(|x| moved(x, (region.rows[0] + region.rows[1]) / 2.0));
    }
    let is_left = |region: &Region| region.columns[0] < region.columns[1];
    subjects.named = subjects.regions[..subjects.named].iter().filter(|region| is_left(region)).count();
    regions.retain(is_left);
    subjects.regions.retain(is_left);
    lines.iter_mut().flat_map(|line| &mut line.ends).for_each(|end| end[0] = moved(end[0], end[1]));
    let size = seams.size_with(seams.across() - seams.count());
    let given =
        ImageView::new(bytemuck::cast_slice(mask.values()), mask.width(), mask.height(), Format::GRAY8)?;
    let mut left = WorkingImage::new(run, size, Format::GRAY8)?;
    render_seams(run.part(0.0, 0.5), seams, given, left.view_mut())?;
    let marks = Marks::new(run.part(0.5, 1.0), bytemuck::cast_slice(left.as_bytes()), size)?;
    Ok(Survey {
        importance: carved(&survey.importance)?,
        detail: carved(&survey.detail)?,
        regions,
        subjects,
        protection: Protection::new(run, &marks, seams.axis())?,
        marked: Some(Counts::of_marked(run, &marks, seams.axis())?),
        lines,
        symmetry: None,
    })
}

/// Where the seams cross one line, in rising order.
struct Crossings(Vec<usize>);

impl Crossings {
    /// `line` is a share of the way across.
    fn on_line(seams: &Seams, line: f64) -> Self {
        let line = ((line * seams.lines() as f64) as usize).min(seams.lines() - 1);
        let mut positions: Vec<usize> = seams.on_line(line, seams.count()).collect();
        sort_by(&mut positions, Ord::cmp);
        Self(positions)
    }

    fn to_carved(&self, position: f64) -> f64 {
        (position - self.0.partition_point(|&seam| seam as f64 + 0.5 < position) as f64).max(0.0)
    }

    fn to_source(&self, position: f64) -> f64 {
        self.0.iter().fold(position, |position, &seam| position + f64::from((seam as f64) < position))
    }
}
