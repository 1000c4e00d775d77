//! Seams that keep straight lines straight.
//!
//! A seam moves all that lies right of it one pixel to the left. A line stays straight as long as the number of
//! such moves grows evenly along it. So seams are found a few at a time, and between the rounds it becomes
//! dearer to pass on the left of the points that are ahead, and on the right of those that are behind.

use super::field::{Field, Handed};
use super::options::CarveOptions;
use super::reading::{OPAQUE, WHITE};
use super::search::{self, Found};
use crate::error::Result;
use crate::importance::lines::{self, Line};
use crate::importance::{Picture, picture_size};
use crate::pixels::{Format, Layout, Plane, Sample, Size, Transfer};
use crate::plan::{Axis, Seams};
use crate::resample::{Filter, ResizeOptions, resize_in};
use crate::run::{Run, sort_by};

/// The bend at which straightening starts to outweigh the energy, as a share of the shorter side.
const TOLERANCE: f32 = 0.002;
/// What adding to such a bend costs a seam, for each of its pixels.
const BEND_COST: f32 = 0.05 * WHITE;
/// The cost of a pixel on a line, which makes seams cross it and not run along it, and how far that reaches to
/// either side, in tolerances.
const LINE_COST: f32 = 0.15 * WHITE;
const LINE_REACH: f32 = 3.0;
/// A line has a point on each row, and a shallow one up to this many.
const MOST_POINTS: usize = 512;

/// As [`search::find_seams`], keeping lines straight if the options ask for it.
pub(super) fn find_seams<'a>(
    run: Run,
    field: impl Into<Handed<'a>>,
    axis: Axis,
    options: &CarveOptions,
    most: usize,
    mut accept: impl FnMut(&Found) -> bool,
) -> Result<Seams> {
    let field = field.into();
    if options.straight_lines {
        let upright = field.upright(run, axis)?;
        drop(field);
        return find_in_rounds(run, upright, axis, &options.straight_lines(false), most, &mut accept);
    }
    search::find_seams(run, field, axis, options, most, &mut accept)
}

fn find_in_rounds(
    run: Run,
    mut field: Field,
    axis: Axis,
    options: &CarveOptions,
    most: usize,
    accept: &mut dyn FnMut(&Found) -> bool,
) -> Result<Seams> {
    let (size @ (width, height), idle) = (field.size(), run.part(0.0, 0.0));
    let tolerance = (TOLERANCE * width.min(height) as f32).max(1.0);
    let lines = lines_in(idle, &field.guides[0])?;
    let mut tracks: Vec<Track> = lines.iter().filter_map(|line| Track::new(line, size)).collect();
    if !options.is_forward() && !options.recomputes() {
        field.guides.clear();
    }
    let mut seams = Seams::new(run, axis, axis.orient(size), most)?;
    if tracks.is_empty() {
        let found = search::find_seams(run, field.into(), Axis::Width, options, most, accept)?;
        found.positions().chunks_exact(height).for_each(|seam| seams.push().copy_from_slice(seam));
        return Ok(seams);
    }
    // The field's own extra costs are carved along, apart from those of the bends.
    let mut own = Field::empty(width, height);
    own.extra_costs = field.extra_costs.replace(Plane::new(run, width, height)?);
    let order = reading_order(&tracks);
    while seams.count() < most {
        let costs = field.extra_costs.as_mut().expect("it is put back after each round");
        costs.truncate(width - seams.count(), height);
        write_costs(idle, &tracks, &order, tolerance, own.extra_costs.as_ref(), costs)?;
        let wanted = ((1.5 * tolerance).ceil() as usize).min(most - seams.count());
        let round = search::find_seams(idle, Handed::Lent(&field), Axis::Width, options, wanted, accept)?;
        // These are written anew for each round, so their values need not move.
        let costs = field.extra_costs.take();
        for index in 0..round.count() {
            let positions = seams.push();
            for (y, position) in positions.iter_mut().enumerate() {
                let x = round.positions()[index * height + y] as usize;
                *position = (x - round.on_line(y, index).filter(|&earlier| earlier < x).count()) as u32;
            }
            field.remove_seam(Axis::Width, positions)?;
            own.remove_seam(Axis::Width, positions)?;
            tracks.iter_mut().for_each(|track| track.follow(positions));
            run.report(0.0)?;
        }
        field.extra_costs = costs;
        run.report(0.98 * seams.count() as f32 / most as f32)?;
        if round.count() < wanted {
            break;
        }
    }
    seams.restore_positions(run.part(0.98, 1.0))?;
    Ok(seams)
}

fn lines_in(run: Run, luma: &Plane<u16>) -> Result<Vec<Line>> {
    let (format, size) =
        (Format::new(Layout::Gray, Sample::U16), picture_size((luma.width(), luma.height())));
    let (linear, mut small) =
        (format.with_transfer(Transfer::Linear), Plane::<u16>::new(run, size.0, size.1)?);
    resize_in(run, luma.view(linear)?, small.view_mut(linear)?, &ResizeOptions::new().filter(Filter::Area))?;
    let full_range = |value: &mut u16| *value = value.saturating_sub(OPAQUE as u16).saturating_mul(16);
    (0..size.1).for_each(|y| small.row_mut(y).iter_mut().for_each(full_range));
    lines::find(run, &Picture::Source(small.view(format)?))
}

/// Evenly spaced points of a line, as the seams so far left them.
struct Track {
    points: Vec<Point>,
    /// How much of a sideways move goes across the line: 0 if it is horizontal.
    steepness: f32,
    strength: f32,
}

struct Point {
    x: usize,
    y: usize,
    moves: f32,
}

impl Track {
    /// `None` for a line that seams cannot bend.
    fn new(line: &Line, (width, height): Size) -> Option<Self> {
        let [start, end] = line.ends.map(|[x, y]| [x * width as f64, y * height as f64]);
        let (across, down) = (end[0] - start[0], end[1] - start[1]);
        let length = (across * across + down * down).sqrt();
        let count = (length as usize).clamp(3, MOST_POINTS).max(down.abs() as usize + 1);
        let point = |index: usize| {
            let share = (index as f64 + 0.5) / count as f64;
            let (x, y) = ((start[0] + across * share) as usize, (start[1] + down * share) as usize);
            Point { x: x.min(width - 1), y: y.min(height - 1), moves: 0.0 }
        };
        (down.abs() >= 1.0).then(|| Self {
            points: (0..count).map(point).collect(),
            steepness: (down.abs() / length) as f32,
            strength: line.strength.sqrt() as f32,
        })
    }

    fn follow(&mut self, seam: &[u32]) {
        for point in self.points.iter_mut().filter(|point| (seam[point.y] as usize) < point.x) {
            (point.x, point.moves) = (point.x - 1, point.moves + 1.0);
        }
    }

    /// How far each point lies to the left of the straight line that fits them all.
    fn bends(&self) -> impl Iterator<Item = f32> + Clone {
        let count = self.points.len() as f32;
        let centred = self
            .points
            .iter()
            .enumerate()
            .map(move |(at, point)| (at as f32 - (count - 1.0) / 2.0, point.moves));
        let mean = centred.clone().map(|(_, moves)| moves).sum::<f32>() / count;
        let moment: f32 = centred.clone().map(|(at, moves)| at * (moves - mean)).sum();
        let slope = moment * 12.0 / (count * (count * count - 1.0));
        centred.map(move |(at, moves)| (moves - mean - slope * at) * self.steepness)
    }
}

/// The indices of all tracks' points, row by row and from the left. Seams never change that order.
fn reading_order(tracks: &[Track]) -> Vec<usize> {
    let points: Vec<&Point> = tracks.iter().flat_map(|track| &track.points).collect();
    let mut order: Vec<usize> = (0..points.len()).collect();
    sort_by(&mut order, |&first, &second| {
        (points[first].y, points[first].x).cmp(&(points[second].y, points[second].x))
    });
    order
}

/// Sets `costs` to `own` plus, for each pixel, what a seam through it adds to the bends.
fn write_costs(
    run: Run,
    tracks: &[Track],
    order: &[usize],
    tolerance: f32,
    own: Option<&Plane<u16>>,
    costs: &mut Plane<u16>,
) -> Result<()> {
    // Each point puts a step into its row: the pixels left of it cost this much more than the others.
    let mut steps = Vec::new();
    for track in tracks {
        let worst = track.bends().fold(0.0, |worst, bend| bend.abs().max(worst)) / tolerance;
        let urgency = track.strength * track.steepness * (1.0 + worst * worst).min(16.0);
        let unit = BEND_COST * urgency / tolerance * costs.height() as f32 / track.points.len() as f32;
        let line_cost = (LINE_COST * track.strength) as u16;
        steps.extend(
            track
                .points
                .iter()
                .zip(track.bends())
                .map(|(point, bend)| (point.y, point.x, (bend * unit) as i32, line_cost)),
        );
    }
    let steps: Vec<_> = order.iter().map(|&index| steps[index]).collect();
    let mut steps = &steps[..];
    for y in 0..costs.height() {
        let in_row = steps.split_off(..steps.partition_point(|step| step.0 == y)).unwrap_or_default();
        let row = costs.row_mut(y);
        let levels = in_row.iter().scan(0, |level, step| {
            *level -= i64::from(step.2);
            Some(*level)
        });
        let (lowest, mut start, mut level) = (levels.clone().fold(0, i64::min), 0, 0);
        for (end, next) in in_row.iter().map(|step| step.1).zip(levels).chain([(row.len(), 0)]) {
            let end = end.min(row.len());
            row[start..end].fill((level - lowest).min(u16::MAX.into()) as u16);
            (start, level) = (end, next);
        }
        let (reach, mut covered) = ((LINE_REACH * tolerance) as usize, 0);
        for &(_, x, step, line_cost) in in_row {
            let band = x.saturating_sub(reach).max(covered).min(row.len())..(x + reach + 1).min(row.len());
            let more = line_cost.saturating_add(step.unsigned_abs().min(u16::MAX.into()) as u16);
            covered = band.end;
            row[band].iter_mut().for_each(|cost| *cost = cost.saturating_add(more));
        }
        if let Some(own) = own {
            row.iter_mut().zip(own.row(y)).for_each(|(cost, &own)| *cost = cost.saturating_add(own));
        }
        run.report(0.0)?;
    }
    Ok(())
}
