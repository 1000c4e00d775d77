//! An axis-aligned warp, after Panozzo, Weber and Sorkine (2012): horizontals and verticals stay straight.
//!
//! Each column and each row of a grid gets a scale, and a cell keeps its shape if its two scales are equal. Both
//! axes are solved together, so a subject that is too wide is shrunk whole while the rows around it grow. The
//! unknowns are the scales' logarithms, in which a change of proportions is a difference.

mod limits;
mod scales;
mod system;

use std::hint::select_unpredictable;

use super::survey::Survey;
use super::task::Task;
use crate::error::Result;
use crate::importance::{Grid, Kind, Region, Span};
use crate::plan::{Axis, Step};
use crate::run::{Buffer, Run, Simd, vectorised};
use limits::{Footprint, Ruler};
use scales::{Scales, shares_of};
use system::{System, Vector, dot, sum};

const CELLS: usize = 32;
/// The columns, then the rows.
const UNKNOWNS: usize = 2 * CELLS;
const MOST_ROUNDS: usize = 14;
/// The most that a round changes a logarithm, and the share of its step that a late round takes.
const LONGEST_STEP: f64 = 0.7;
const LATE_SHARE: f64 = 0.7;

/// The change of proportions that faces and subjects are held to, and that at which they count as harmed.
const SUBJECT_DISTORTION: [f64; 2] = [1.06, 1.14];
/// How hard a cell is held to the overall limit.
const LIMIT_STIFFNESS: f64 = 15.0;
/// How hard a subject is held to its limit, for each unit of its value.
const SUBJECT_STIFFNESS: f64 = 100.0;

// A cell costs its weight times the `strain_of` its change of proportions. These weights are spread over cells.

/// All of the importance between the two levels. Below them lies background.
const IMPORTANCE_WEIGHT: f64 = 0.6;
const IMPORTANCE_LEVELS: [f32; 2] = [0.33, 0.65];
/// A picture full of detail.
const DETAIL_WEIGHT: f64 = 0.12;
const DETAIL_LEVELS: [f32; 2] = [0.2, 0.8];
/// A blank picture: nothing is quite free to distort.
const BLANK_WEIGHT: f64 = 0.003;
/// A region, for each unit of its value.
const REGION_WEIGHT: f64 = 0.55;
/// The share of a lone figure's value that counts here. With all of it, keeping one would cost more than losing it.
const FIGURE_SHARE: f64 = 0.15;
/// A picture that is protected all over.
const PROTECTED_WEIGHT: f64 = 4000.0;

/// The weight of the squared difference between neighbours, which would show as a kink.
const KINK_WEIGHT: f64 = 0.04;
/// The weight of the rows' mean squared logarithm: a subject that shrinks, or a background that grows.
const ZOOM_WEIGHT: f64 = 0.05;
/// A warp alone must distort much, and so favours the regions by this factor over all else.
const LONE_EMPHASIS: f64 = 80.0;
/// It also holds the subjects' rows to their height with this weight, so that subjects shrink only if they must.
const SIZE_WEIGHT: f64 = 30.0;

/// Up to this logarithm a change of proportions is hardly seen.
const UNSEEN: f64 = 0.09;
/// Beyond it the cost climbs this steeply for a short way, and then goes on in a straight line. So distortion
/// is gathered where it does least harm, and not spread over everything.
const STEEPNESS: f64 = 60.0;
const STEEP_WAY: f64 = 0.03;

fn strain_of(change: f64) -> f64 {
    let seen = (change.abs() - UNSEEN).max(0.0);
    change * change + STEEPNESS * seen.min(STEEP_WAY) * (2.0 * seen - seen.min(STEEP_WAY))
}

/// From 0 at the first level to 1 at the second.
fn ramp(value: f32, [low, high]: [f32; 2]) -> f32 {
    ((value - low) / (high - low)).clamp(0.0, 1.0)
}

pub(super) struct Warp {
    start: f64,
    length: f64,
    logarithms: Vector,
    /// The harm that it does, in the crop's units.
    pub cost: f64,
    /// It bends no line, and distorts no subject.
    pub is_harmless: bool,
}

impl Warp {
    pub fn step(&self, run: Run, task: Task) -> Result<Step> {
        let ([along, across], target) = (scales_of(&self.logarithms), task.axis.orient(task.target));
        let length = self.length.min(task.length - self.start);
        let along = along.borders(run, self.start, length, target.0)?;
        let across = across.borders(run, 0.0, task.axis.orient(task.source).1 as f64, target.1)?;
        Ok(if task.axis == Axis::Width { Step::Warp(along, across) } else { Step::Warp(across, along) })
    }
}

fn scales_of(logarithms: &Vector) -> [Scales; 2] {
    [Scales::new(&logarithms[..CELLS]), Scales::new(&logarithms[CELLS..])]
}

/// Finds the warps of windows of one picture.
pub(super) struct Warper<'a> {
    survey: &'a Survey,
    task: Task,
    simd: Simd,
    /// The factor on the regions' values.
    emphasis: f64,
    /// For each row of cells, the weight of its squared logarithm.
    zoom_weights: [f64; CELLS],
    /// For each border between the map's columns and each row of cells, the weight before it.
    weights_before: Buffer<[f64; CELLS]>,
    /// For each cell of the window, what its distortion costs, and how hard it is held to a subject's limit.
    weights: Buffer<[f64; CELLS]>,
    holds: Buffer<[f64; CELLS]>,
    system: System,
}

/// What is fixed for the rounds of one window.
struct Problem {
    /// The window's final length over its length.
    ratio: f64,
    /// The logarithm of the most distortion.
    limit: f64,
    /// The result's sides, in units of its height.
    sides: [f64; 2],
    rulers: Vec<Ruler>,
    subjects: Vec<Footprint>,
}

impl<'a> Warper<'a> {
    pub fn new(run: Run, survey: &'a Survey, task: Task) -> Result<Self> {
        let size @ (width, height) = survey.importance.size();
        let salient =
            Grid::from_fn(run, size, |x, y| ramp(survey.importance.at(x, y), IMPORTANCE_LEVELS).powi(2))?;
        let unit = IMPORTANCE_WEIGHT / salient.mean().max(0.01);
        // Scales blend into their neighbours', so a protected area needs a margin to stay even.
        let protected =
            survey.protection.as_ref().map(|protection| protection.cells.dilated(run, 2)).transpose()?;
        let weight = |x: usize, y: usize| {
            // After seams, the mask's map may have another size.
            let is_in = |cells: &Grid| {
                let (columns, rows) = cells.size();
                cells.at((2 * x + 1) * columns / (2 * width), (2 * y + 1) * rows / (2 * height)) > 0.0
            };
            BLANK_WEIGHT
                + unit * f64::from(salient.at(x, y))
                + DETAIL_WEIGHT * f64::from(ramp(survey.detail.at(x, y), DETAIL_LEVELS))
                + PROTECTED_WEIGHT * f64::from(protected.as_ref().is_some_and(is_in))
        };
        let mut weights_before = run.buffer::<[f64; CELLS]>(width + 1)?;
        for row in 0..CELLS {
            let [top, bottom] = [row, row + 1].map(|border| (border * height) as f64 / CELLS as f64);
            for y in top as usize..bottom.ceil() as usize {
                let (share, mut sum) =
                    ((bottom.min(y as f64 + 1.0) - top.max(y as f64)) / (bottom - top), 0.0);
                for x in 0..width {
                    sum += weight(x, y) * share;
                    weights_before[x + 1][row] += sum;
                }
            }
        }
        let (weights, holds, system) = (run.buffer(CELLS)?, run.buffer(CELLS)?, System::new(run)?);
        let (emphasis, zoom_weights) = (1.0, [ZOOM_WEIGHT / CELLS as f64; CELLS]);
        Ok(Self {
            survey,
            task,
            simd: run.simd,
            emphasis,
            zoom_weights,
            weights_before,
            weights,
            holds,
            system,
        })
    }

    /// For a warp that no crop helps.
    pub fn alone(mut self) -> Self {
        let subjects = &self.survey.subjects.regions;
        for subject in subjects {
            for (weight, share) in self.zoom_weights.iter_mut().zip(shares_of(subject.rows)) {
                *weight += SIZE_WEIGHT * share / subjects.len() as f64;
            }
        }
        Self { emphasis: LONE_EMPHASIS, ..self }
    }

    /// The least harmful warp of a window, in which no cell's proportions change by more than `most_distortion`,
    /// unless the window's must. It gives up early on one that would cost more than `bound`.
    pub fn solve(&mut self, start: f64, length: f64, most_distortion: f64, bound: f64) -> Warp {
        let mut problem =
            self.pose(self.task.span(start, length), self.task.aware_length / length, most_distortion);
        let mut logarithms = normalised(&[0.0; UNKNOWNS], problem.ratio);
        let mut best = Warp { start, length, logarithms, cost: f64::INFINITY, is_harmless: false };
        let mut last_strain = f64::INFINITY;
        for round in 0..=MOST_ROUNDS {
            let allowed = within_limit(&logarithms, &problem);
            let (strain, harm) = (self.strain(&allowed), problem.check(&scales_of(&allowed)));
            if strain + harm < best.cost {
                (best.logarithms, best.cost, best.is_harmless) = (allowed, strain + harm, harm == 0.0);
            }
            // At the rate at which it falls, the strain will not get under the bound.
            let is_hopeless = strain - 2.0 * (last_strain - strain).abs() > 1.1 * bound;
            if round == MOST_ROUNDS || (is_hopeless && (harm == 0.0 || round >= MOST_ROUNDS / 2)) {
                break;
            }
            last_strain = strain;
            let next = self.improved(&logarithms, &problem);
            let change = next.iter().zip(&logarithms).map(|(new, old)| (new - old).abs()).fold(0.0, f64::max);
            if next[0].is_nan() || (change < 0.01 && harm == 0.0) {
                break;
            }
            // The conditions on the sums are linear only nearby, and late steps must not swing around a limit.
            let share = (LONGEST_STEP / change).min(if round < 4 { 1.0 } else { LATE_SHARE });
            let damped = std::array::from_fn(|at| logarithms[at] + (next[at] - logarithms[at]) * share);
            logarithms = normalised(&damped, problem.ratio);
        }
        best
    }

    fn pose(&mut self, window @ [left, right]: Span, ratio: f64, most_distortion: f64) -> Problem {
        let columns = (self.weights_before.len() - 1) as f64;
        let step = (right - left) * columns / CELLS as f64;
        for (cell, weights) in self.weights.iter_mut().enumerate() {
            let before = |border: usize, row: usize| {
                let position = left * columns + step * border as f64;
                let at = (position as usize).min(columns as usize - 1);
                let (low, high) = (self.weights_before[at][row], self.weights_before[at + 1][row]);
                low + (high - low) * (position - at as f64)
            };
            let mean = |row: usize| ((before(cell + 1, row) - before(cell, row)) / step).max(0.0);
            *weights = std::array::from_fn(|row| mean(row) / (CELLS * CELLS) as f64);
        }
        self.holds.fill([0.0; CELLS]);
        let mut subjects = Vec::new();
        let emphasised = |region: &Region| Region { value: self.emphasis * region.value, ..*region };
        for footprint in
            self.survey.regions.iter().filter_map(|region| Footprint::new(&emphasised(region), window))
        {
            let value = footprint.region.value;
            let weight = match footprint.region.kind {
                Kind::Subject | Kind::Found | Kind::Face => value.min(1.0),
                Kind::Figure => FIGURE_SHARE * value,
                Kind::Object | Kind::Shape => value,
            };
            footprint.add_to(&mut self.weights, REGION_WEIGHT * weight);
            if footprint.region.kind.is_subject() {
                footprint.add_to(&mut self.holds, SUBJECT_STIFFNESS * value.min(20.0));
                subjects.push(footprint);
            }
        }
        let (target, height) = (self.task.axis.orient(self.task.target), self.task.target.1 as f64);
        let sides = [target.0 as f64 / height, target.1 as f64 / height];
        let rulers = self.survey.lines.iter().filter_map(|line| Ruler::new(line, window, sides)).collect();
        Problem { ratio, limit: libm::log(most_distortion), sides, rulers, subjects }
    }

    /// The cost of the cells' distortion, the kinks and the zoom.
    fn strain(&self, logarithms: &Vector) -> f64 {
        let (columns, rows) = logarithms.split_at(CELLS);
        let distortion = |(weights, column): (&[f64; CELLS], &f64)| {
            sum(&std::array::from_fn(|row| weights[row] * strain_of(column - rows[row])))
        };
        let kinks = columns.windows(2).chain(rows.windows(2)).map(|pair| (pair[1] - pair[0]).powi(2));
        self.weights.iter().zip(columns).map(distortion).sum::<f64>()
            + KINK_WEIGHT * kinks.sum::<f64>()
            + rows.iter().zip(&self.zoom_weights).map(|(row, weight)| weight * row * row).sum::<f64>()
    }

    /// One Newton step: the least strain, with the cells that are past a limit pulled back to it.
    fn improved(&mut self, logarithms: &Vector, problem: &Problem) -> Vector {
        let (system, subject_limit) = (&mut self.system, libm::log(SUBJECT_DISTORTION[0]));
        let limit = 0.96 * problem.limit;
        system.clear();
        tie_cells(self.simd, system, logarithms, &self.weights, &self.holds, [limit, subject_limit]);
        (1..UNKNOWNS).filter(|&at| at != CELLS).for_each(|at| system.tie(at - 1, at, 0.0, KINK_WEIGHT));
        (CELLS..).zip(self.zoom_weights).for_each(|(row, weight)| system.hold(row, 0.0, weight));
        problem.rulers.iter().for_each(|ruler| ruler.add_to(system));
        // To first order, the mean scales stay as they are if these weighted sums do.
        let factors = logarithms.map(libm::exp);
        let sums = [dot(&factors[..CELLS], logarithms), dot(&factors[CELLS..], &logarithms[CELLS..])];
        system.solve(self.simd, &factors, sums)
    }
}

vectorised! {
    /// Ties each cell's column to its row, by its weight and by the overall and the subjects' `limits`.
    fn tie_cells(simd: Simd, system: &mut System, logarithms: &Vector, weights: &[[f64; CELLS]], holds: &[[f64; CELLS]], limits: [f64; 2]) {
        for (column, (weights, holds)) in (0..CELLS).zip(weights.iter().zip(holds)) {
            let (mut stiffness, mut pulls) = ([0.0; CELLS], [0.0; CELLS]);
            for row in 0..CELLS {
                let distortion = logarithms[column] - logarithms[CELLS + row];
                let (size, seen) = (distortion.abs(), distortion.abs() - UNSEEN);
                let slope = STEEP_WAY / if seen > STEEP_WAY { seen } else { STEEP_WAY };
                let steep = select_unpredictable(seen > 0.0, STEEPNESS * weights[row] * slope, 0.0);
                let past = select_unpredictable(size > limits[0], LIMIT_STIFFNESS, 0.0);
                // A subject within its limit is held where it is, or the next round would overshoot again.
                let held = holds[row] * if size < limits[1] { size } else { limits[1] };
                stiffness[row] = weights[row] + steep + past + holds[row];
                pulls[row] = (steep * UNSEEN + past * limits[0] + held).copysign(distortion);
            }
            system.tie_to_rows(column, &stiffness, &pulls);
        }
    }
}

impl Problem {
    /// The cost of bent lines and harmed subjects. Bent lines are held harder from now on.
    fn check(&mut self, scales: &[Scales; 2]) -> f64 {
        let harm = |subject: &Footprint| {
            let proportions = subject.proportions(scales, self.ratio);
            let excess = proportions.max(1.0 / proportions) / SUBJECT_DISTORTION[1] - 1.0;
            subject.region.value * (30.0 * excess).clamp(0.0, 1.0 + excess.max(0.0))
        };
        let harm: f64 = self.subjects.iter().map(harm).sum();
        harm + self.rulers.iter_mut().map(|ruler| ruler.check(scales, self.sides)).sum::<f64>()
    }
}

/// Shifts the logarithms so that the columns' mean scale is `ratio` and the rows' is 1.
fn normalised(logarithms: &Vector, ratio: f64) -> Vector {
    let mean = |part: &[f64]| part.iter().map(|&value| libm::exp(value)).sum::<f64>() / CELLS as f64;
    let shifts = [libm::log(mean(&logarithms[..CELLS]) / ratio), libm::log(mean(&logarithms[CELLS..]))];
    std::array::from_fn(|at| logarithms[at] - shifts[at / CELLS])
}

/// Brings a warp within the limit: by trimming its narrowest columns and tallest rows, and if that is not enough,
/// by blending towards even scaling.
fn within_limit(logarithms: &Vector, problem: &Problem) -> Vector {
    let range =
        |part: &[f64]| part.iter().fold([f64::MAX, f64::MIN], |[low, high], &x| [low.min(x), high.max(x)]);
    let (even, mut blend) = (-libm::log(problem.ratio), *logarithms);
    for attempt in 0..12 {
        let (columns, rows) = (range(&blend[..CELLS]), range(&blend[CELLS..]));
        let worst = (rows[1] - columns[0]).max(columns[1] - rows[0]);
        if worst <= problem.limit {
            return blend;
        }
        if attempt < 5 {
            let trim = 0.6 * (rows[1] - columns[0] - 0.99 * problem.limit).max(0.0);
            blend[..CELLS].iter_mut().for_each(|column| *column = column.max(columns[0] + trim));
            blend[CELLS..].iter_mut().for_each(|row| *row = row.min(rows[1] - trim));
            blend = normalised(&blend, problem.ratio);
            continue;
        }
        let share = (0.995 * (problem.limit - even) / (worst - even)).max(0.0);
        blend = normalised(&blend.map(|value| value * share), problem.ratio);
    }
    normalised(&[0.0; UNKNOWNS], problem.ratio)
}
