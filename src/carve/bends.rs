//! How far seams have bent a picture's straight lines, and what further ones should pay for adding to that.

use bytemuck::{Pod, Zeroable};

use super::reading::WHITE;
use crate::error::Result;
use crate::importance::lines::Line;
use crate::pixels::{Plane, Size};
use crate::run::{Buffer, Run, sort_by};

/// What adding to a bend of one tolerance costs a seam, for each of its pixels.
const BEND_COST: f32 = 0.05 * WHITE;
/// The cost of a pixel on a line, which makes seams cross it and not run along it, and how far that reaches to
/// either side, in tolerances.
const LINE_COST: f32 = 0.15 * WHITE;
const LINE_REACH: f32 = 3.0;
/// A line has a point on each row, and a shallow one up to this many.
const MOST_POINTS: usize = 512;

pub(super) struct Bends {
    tracks: Vec<Track>,
    /// Those of all tracks, row by row and from the left. Seams never change that order.
    points: Buffer<Point>,
    /// The bend, in pixels, at which straightening starts to outweigh the energy.
    tolerance: f32,
}

/// A line that is followed by evenly spaced points.
struct Track {
    ends: [[f64; 2]; 2],
    count: usize,
    /// How much of a sideways move goes across the line: 0 if it is horizontal.
    steepness: f32,
    strength: f32,
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Point {
    x: u32,
    y: u32,
    track: u32,
    /// How many points it lies past the track's middle.
    place: f32,
    moves: f32,
    /// How much more the pixels on its left cost than the others in its row.
    step: f32,
}

impl Track {
    /// `None` for a line that seams cannot bend.
    fn new(line: &Line, (width, height): Size) -> Option<Self> {
        let [first, second] = line.ends.map(|[x, y]| [x * width as f64, y * height as f64]);
        // From the top down, its points are all but sorted.
        let ends @ [start, end] = if first[1] <= second[1] { [first, second] } else { [second, first] };
        let (across, down) = (end[0] - start[0], end[1] - start[1]);
        let length = (across * across + down * down).sqrt();
        (down >= 1.0).then(|| Self {
            ends,
            count: (length as usize).clamp(3, MOST_POINTS).max(down as usize + 1),
            steepness: (down / length) as f32,
            strength: line.strength.sqrt() as f32,
        })
    }

    fn point(&self, track: u32, index: usize, (width, height): Size) -> Point {
        let (share, [start, end]) = ((index as f64 + 0.5) / self.count as f64, self.ends);
        let at = |axis: usize, side: usize| {
            ((start[axis] + (end[axis] - start[axis]) * share) as u32).min(side as u32 - 1)
        };
        let place = index as f32 - (self.count - 1) as f32 / 2.0;
        Point { x: at(0, width), y: at(1, height), track, place, moves: 0.0, step: 0.0 }
    }
}

impl Bends {
    pub fn new(run: Run, lines: &[Line], size: Size, tolerance: f32) -> Result<Self> {
        let tracks: Vec<Track> = lines.iter().filter_map(|line| Track::new(line, size)).collect();
        let mut points = run.buffer::<Point>(tracks.iter().map(|track| track.count).sum())?;
        let mut done = 0;
        for (track, number) in tracks.iter().zip(0..) {
            let own = points[done..][..track.count].iter_mut();
            own.enumerate().for_each(|(index, point)| *point = track.point(number, index, size));
            done += track.count;
            sort_by(&mut points[..done], |first, second| (first.y, first.x).cmp(&(second.y, second.x)));
            run.report(0.0)?;
        }
        Ok(Self { tracks, points, tolerance })
    }

    pub fn are_impossible(&self) -> bool {
        self.tracks.is_empty()
    }

    /// Moves the points that lie right of a seam.
    pub fn follow(&mut self, seam: &[u32]) {
        for point in self.points.iter_mut().filter(|point| seam[point.y as usize] < point.x) {
            (point.x, point.moves) = (point.x - 1, point.moves + 1.0);
        }
    }

    /// Sets each point's step by how far it lies to the left of the straight line that fits its track.
    fn set_steps(&mut self, height: usize) {
        let (mut sums, mut worst) = (vec![[0.0f64; 2]; self.tracks.len()], vec![0.0f32; self.tracks.len()]);
        for point in &*self.points {
            let [moves, moment] = &mut sums[point.track as usize];
            *moves += f64::from(point.moves);
            *moment += f64::from(point.place) * f64::from(point.moves);
        }
        let fit = |(track, [moves, moment]): (&Track, [f64; 2])| {
            let count = track.count as f64;
            [moves / count, moment * 12.0 / (count * (count * count - 1.0))].map(|value| value as f32)
        };
        let fits: Vec<[f32; 2]> = self.tracks.iter().zip(sums).map(fit).collect();
        for point in &mut *self.points {
            let (number, [mean, slope]) = (point.track as usize, fits[point.track as usize]);
            point.step =
                (point.moves - mean - slope * point.place) * self.tracks[number].steepness / self.tolerance;
            worst[number] = worst[number].max(point.step.abs());
        }
        let unit = |(track, worst): (&Track, f32)| {
            let urgency = track.strength * track.steepness * (1.0 + worst * worst).min(16.0);
            BEND_COST * urgency * height as f32 / track.count as f32
        };
        let units: Vec<f32> = self.tracks.iter().zip(worst).map(unit).collect();
        self.points.iter_mut().for_each(|point| point.step *= units[point.track as usize]);
    }

    /// Sets `costs` to `own` plus, for each pixel, what a seam through it adds to the bends.
    pub fn write_costs(&mut self, run: Run, own: Option<&Plane<u16>>, costs: &mut Plane<u16>) -> Result<()> {
        self.set_steps(costs.height());
        let mut points = &self.points[..];
        for y in 0..costs.height() {
            let count = points.iter().take_while(|point| point.y as usize == y).count();
            let (in_row, row) = (points.split_off(..count).unwrap_or_default(), costs.row_mut(y));
            let levels = in_row.iter().scan(0, |level, point| {
                *level -= i64::from(point.step as i32);
                Some(*level)
            });
            let (lowest, mut start, mut level) = (levels.clone().fold(0, i64::min), 0, 0);
            for (end, next) in in_row.iter().map(|point| point.x as usize).zip(levels).chain([(row.len(), 0)])
            {
                let end = end.min(row.len());
                row[start..end].fill((level - lowest).min(u16::MAX.into()) as u16);
                (start, level) = (end, next);
            }
            let (reach, mut covered) = ((LINE_REACH * self.tolerance) as usize, 0);
            for point in in_row {
                let (x, strength) = (point.x as usize, self.tracks[point.track as usize].strength);
                let band =
                    x.saturating_sub(reach).max(covered).min(row.len())..(x + reach + 1).min(row.len());
                let more = ((LINE_COST * strength) as u16).saturating_add(point.step.abs() as u16);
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
}
