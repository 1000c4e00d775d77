//! Long straight lines: edges and thin strokes, also where they fade or pass behind something.
//!
//! Points of edges vote for the lines near their own direction (a Hough transform). Each peak is then fitted to
//! its points, and kept for the stretches on which they lie densely. No point serves two lines.

mod edges;
mod points;

use std::cmp::Reverse;
use std::f32::consts::PI;

use super::picture::Picture;
use crate::error::Result;
use crate::pixels::Plane;
use crate::run::{Run, Simd, sort_by, vectorised};
use edges::SPACING;
use points::Points;

const ANGLES: usize = 360;
/// How many steps of angle a point votes on either side of its own.
const VOTE_SPREAD: usize = 14;
/// How far, in radians, a point's direction may be from its line's.
const ANGLE_TOLERANCE: f32 = 0.22;
/// How far, in pixels, a point may be from its line. It is also the step of the votes' distances.
const REACH: f32 = 2.0;
/// The shortest line, as a share of the picture's longer side, and in pixels.
const SHORTEST: (f32, f32) = (0.14, 30.0);
/// What a missing point takes from a stretch, where one that is there adds 1.
const GAP_COST: f32 = 0.5;
const MOST_PEAKS: usize = 160;
const MOST_LINES: usize = 48;
/// A vote counts this much, and a little more for contrast, which settles ties.
const VOTE: u32 = 64;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Line {
    /// The x and y of both ends, as shares of the picture's sides.
    pub ends: [[f64; 2]; 2],
    /// How plainly a bend in it would show, from 0 to 1: by its length, its contrast and its gaps.
    pub strength: f64,
}

/// An endless line, by its normal and its distance from the picture's centre.
#[derive(Clone, Copy)]
struct Fit {
    angle: f32,
    cos: f32,
    sin: f32,
    distance: f32,
}

impl Fit {
    fn new(angle: f32, distance: f32) -> Self {
        Self { angle, cos: libm::cosf(angle), sin: libm::sinf(angle), distance }
    }

    /// The distance between two points on it, if none is missing.
    fn spacing(&self) -> f32 {
        SPACING as f32 / self.cos.abs().max(self.sin.abs())
    }

    /// The line with the least squared distance to the points.
    fn through(points: &Points, members: &[Member]) -> Self {
        let places = || members.iter().map(|member| [points.xs[member.index], points.ys[member.index]]);
        let add =
            |sums: [f64; 2], terms: [f32; 2]| [sums[0] + f64::from(terms[0]), sums[1] + f64::from(terms[1])];
        let [x, y] = places().fold([0.0; 2], add).map(|sum| (sum / members.len() as f64) as f32);
        let moments =
            |[across, down]: [f32; 2]| [(down - y).powi(2) - (across - x).powi(2), (across - x) * (down - y)];
        let [spread, twist] = places().map(moments).fold([0.0; 2], add);
        let angle = libm::atan2(-2.0 * twist, spread) as f32 / 2.0;
        let fit = Self::new(if angle < 0.0 { angle + PI } else { angle }, 0.0);
        Self { distance: x * fit.cos + y * fit.sin, ..fit }
    }
}

/// A point near a line.
#[derive(Clone, Copy)]
struct Member {
    index: usize,
    along: f32,
}

/// The strongest lines first.
pub(crate) fn find(run: Run, picture: &Picture) -> Result<Vec<Line>> {
    let (width, height) = (picture.size().0 as f32, picture.size().1 as f32);
    // Ties and rounding decide between lines, so a picture and its mirror image are searched the same way round.
    let flips = edges::leanings(run, picture)?;
    let points = &mut edges::find(run, picture, flips)?;
    let shortest = (SHORTEST.0 * width.max(height)).max(SHORTEST.1);
    let mut lines = Vec::new();
    for peak in peaks(run, points, (width * width + height * height).sqrt() / 2.0, shortest)? {
        let mut fit = peak;
        // A second and a third stretch of one line are worth a look too.
        for _ in 0..3 {
            let Some((stretch, support)) = refine(points, &mut fit, shortest) else { break };
            let (first, last) = (stretch[0].along, stretch[stretch.len() - 1].along);
            let contrast = stretch.iter().map(|member| points.contrasts[member.index]).sum::<f32>();
            let visibility = (contrast / stretch.len() as f32 / 0.08).min(1.0);
            let end = |along: f32| {
                let (x, y) =
                    (fit.distance * fit.cos - along * fit.sin, fit.distance * fit.sin + along * fit.cos);
                let unflipped = |axis: usize, share: f32| if flips[axis] { -share } else { share };
                [unflipped(0, x / width), unflipped(1, y / height)]
                    .map(|share| (f64::from(share) + 0.5).clamp(0.0, 1.0))
            };
            let strength = (support / (0.5 * width.max(height))).min(1.0).powi(2) * visibility;
            lines.push(Line { ends: [end(first), end(last)], strength: f64::from(strength) });
            for member in near(points, &fit, 2.0 * REACH) {
                if (first..=last).contains(&member.along) {
                    points.contrasts[member.index] = 0.0;
                }
            }
        }
        run.report(0.0)?;
    }
    sort_by(&mut lines, |first, second| second.strength.total_cmp(&first.strength));
    lines.truncate(MOST_LINES);
    Ok(lines)
}

/// The lines with more votes than their neighbours, the most first.
fn peaks(run: Run, points: &Points, radius: f32, shortest: f32) -> Result<Vec<Fit>> {
    let middle = (radius / REACH) as usize + 2;
    let angle_of = |step: usize| step as f32 * (PI / ANGLES as f32);
    let mut votes = Plane::<u32>::new(run, 2 * middle + 1, ANGLES)?;
    let (mut weights, mut places) =
        (run.buffer::<u32>(points.xs.len())?, run.buffer::<u32>(points.xs.len())?);
    for (weight, contrast) in weights.iter_mut().zip(&*points.contrasts) {
        *weight = VOTE + (contrast * 64.0).min(16.0) as u32;
    }
    for step in 0..ANGLES {
        let (fit, row) = (Fit::new(angle_of(step), 0.0), votes.row_mut(step));
        for range in points.facing(fit.angle, angle_of(VOTE_SPREAD)) {
            let (xs, ys) = (&points.xs[range.clone()], &points.ys[range.clone()]);
            measure(run.simd, xs, ys, [fit.cos / REACH, fit.sin / REACH, middle as f32], &mut places);
            weights[range].iter().zip(&*places).for_each(|(weight, &place)| row[place as usize] += weight);
        }
    }
    let least = (0.35 * shortest / SPACING as f32) as u32 * VOTE;
    let mut peaks = Vec::new();
    for step in 0..ANGLES {
        for (at, &own) in votes.row(step).iter().enumerate().filter(|&(_, &own)| own >= least) {
            // Past either end the angles start again, with the distances negated.
            let other = |step: usize, at: usize| match step.checked_sub(ANGLES) {
                Some(step @ 0..ANGLES) => votes.row(step)[at],
                _ => votes.row(step % ANGLES)[2 * middle - at],
            };
            let is_highest = |step: usize| (at - 1..=at + 1).all(|at| other(step, at) <= own);
            if (step + ANGLES - 2..=step + ANGLES + 2).all(is_highest) {
                peaks.push((Reverse(own), step, at));
            }
        }
    }
    sort_by(&mut peaks, Ord::cmp);
    let fit =
        |&(_, step, at): &(_, usize, usize)| Fit::new(angle_of(step), (at as f32 - middle as f32) * REACH);
    Ok(peaks.iter().take(MOST_PEAKS).map(fit).collect())
}

vectorised! {
    /// Rounds `x * factors[0] + y * factors[1] + factors[2]`, which is positive, for each point.
    fn measure(simd: Simd, xs: &[f32], ys: &[f32], factors: [f32; 3], places: &mut [u32]) {
        /// Adding it leaves a rounded integer in the low bits of a float.
        const ROUNDER: f32 = (1 << 23) as f32;
        for (place, (x, y)) in places.iter_mut().zip(xs.iter().zip(ys)) {
            *place = (x * factors[0] + y * factors[1] + (factors[2] + ROUNDER)).to_bits() & 0xffff;
        }
    }
}

/// The unused points on a line, in their order along it.
fn near(points: &Points, fit: &Fit, reach: f32) -> Vec<Member> {
    let mut members = Vec::with_capacity(256);
    for range in points.facing(fit.angle, ANGLE_TOLERANCE) {
        points.for_each_near(range, [fit.cos, fit.sin, fit.distance], reach, &mut |index| {
            members.push(Member { index, along: points.ys[index] * fit.cos - points.xs[index] * fit.sin })
        });
    }
    members.sort_unstable_by(|first, second| first.along.total_cmp(&second.along));
    members
}

/// Fits a line to its densest stretch. Returns that stretch's points, and its length less the cost of its gaps.
fn refine(points: &Points, fit: &mut Fit, shortest: f32) -> Option<(Vec<Member>, f32)> {
    for round in 0..3 {
        let mut members = near(points, fit, REACH);
        let (stretch, support) = densest(&members, fit.spacing());
        if support < shortest * if round == 0 { 0.4 } else { 0.7 } {
            break;
        }
        if round == 2 {
            return Some((members.drain(stretch).collect(), support));
        }
        *fit = Fit::through(points, &members[stretch]);
    }
    None
}

fn densest(members: &[Member], spacing: f32) -> (std::ops::Range<usize>, f32) {
    let (mut best, mut start, mut support) = ((0..0, 0.0), 0, 0.0);
    for at in 1..members.len() {
        let step = members[at].along - members[at - 1].along;
        support += step.min(spacing) - GAP_COST * (step - spacing).max(0.0);
        if support < 0.0 {
            (start, support) = (at, 0.0);
        } else if support > best.1 {
            best = (start..at + 1, support);
        }
    }
    best
}
