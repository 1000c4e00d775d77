//! What a warp must not do within a window: bend a line, or change the proportions of a subject or a face.

use super::scales::{Scales, blend_at, shares_of};
use super::system::{System, dot};
use super::{CELLS, UNKNOWNS};
use crate::importance::lines::Line;
use crate::importance::{Region, Span};

/// How far a line may leave its chord, as a share of the result's height.
const LINE_TOLERANCE: f64 = 0.0025;
/// The cost of a plain line that is plainly bent.
const BEND_COST: f64 = 3.0;
/// How hard such a line is held at the most, for a bend of one tolerance.
const MOST_STIFFNESS: f64 = 3.0;
/// The number of points at which a line is held and measured.
const POINTS: usize = 32;

/// A line's part in the window, and how hard it is held straight.
pub(super) struct Ruler {
    points: [[f64; 2]; POINTS + 1],
    strength: f64,
    /// The square of the bend, in tolerances, that a difference of 1 between its slopes would cause.
    leverage: f64,
    stiffness: f64,
}

impl Ruler {
    /// `None` if no warp could bend it by the tolerance. `sides` are the result's, in units of its height.
    pub fn new(line: &Line, [left, right]: Span, sides: [f64; 2]) -> Option<Self> {
        let [start, end] = line.ends.map(|[x, y]| [(x - left) / (right - left), y]);
        let (across, down) = (end[0] - start[0], end[1] - start[1]);
        let (enters, leaves) = (-start[0] / across, (1.0 - start[0]) / across);
        let (first, last) = (enters.min(leaves).max(0.0), enters.max(leaves).min(1.0));
        let (width, height) = (across.abs() * sides[0], down.abs() * sides[1]);
        let reach = (last - first) * width * height / (width * width + height * height).sqrt() / 4.0;
        let point = |step: usize| {
            let share = first + (last - first) * step as f64 / POINTS as f64;
            [start[0] + across * share, start[1] + down * share]
        };
        (reach > LINE_TOLERANCE).then(|| Self {
            points: std::array::from_fn(point),
            strength: line.strength,
            leverage: (reach / LINE_TOLERANCE).powi(2),
            stiffness: 0.0,
        })
    }

    /// How far the line leaves its chord, in tolerances.
    fn bend(&self, scales: &[Scales; 2], sides: [f64; 2]) -> f64 {
        let landed = |point: &[f64; 2]| [0, 1].map(|axis| scales[axis].map(point[axis]) * sides[axis]);
        let (start, end) = (landed(&self.points[0]), landed(&self.points[POINTS]));
        let (across, down) = (end[0] - start[0], end[1] - start[1]);
        let offset = |[x, y]: [f64; 2]| ((x - start[0]) * down - (y - start[1]) * across).abs();
        let widest = self.points.iter().step_by(2).map(|point| offset(landed(point))).fold(0.0, f64::max);
        widest / (across * across + down * down).sqrt() / LINE_TOLERANCE
    }

    /// Returns the cost of the line's bend, and holds it harder from now on if it has one.
    pub fn check(&mut self, scales: &[Scales; 2], sides: [f64; 2]) -> f64 {
        let bend = self.bend(scales, sides);
        if bend <= 1.0 {
            return 0.0;
        }
        let most = MOST_STIFFNESS * self.strength * self.strength;
        self.stiffness = (self.stiffness.max(0.002 * most) * (2.0 * bend).min(6.0)).min(most);
        BEND_COST * self.strength * self.strength * (1.0 - 1.0 / bend)
    }

    /// A line is straight if the ratio of the two scales is the same all along it, so this adds its variance.
    pub fn add_to(&self, system: &mut System) {
        if self.stiffness == 0.0 {
            return;
        }
        let (weight, mut mean) = (self.stiffness * self.leverage, [0.0; UNKNOWNS]);
        for pair in self.points.windows(2) {
            let [[a, b], [c, d]] = [0, 1].map(|axis| blend_at((pair[0][axis] + pair[1][axis]) / 2.0));
            let terms = [a, b, (CELLS + c.0, -c.1), (CELLS + d.0, -d.1)];
            system.add_square(&terms, weight / POINTS as f64);
            terms.iter().for_each(|&(at, factor)| mean[at] += factor / POINTS as f64);
        }
        system.add_dense_square(&mean, -weight);
    }
}

/// The cells of the window that a region covers.
pub(super) struct Footprint {
    /// The shares of the columns, and of the rows.
    shares: [[f64; CELLS]; 2],
    pub region: Region,
}

impl Footprint {
    /// `None` if the region lies outside the window.
    pub fn new(region: &Region, [left, right]: Span) -> Option<Self> {
        let columns = region.columns.map(|x| ((x - left) / (right - left)).clamp(0.0, 1.0));
        (columns[0] < columns[1])
            .then(|| Self { shares: [shares_of(columns), shares_of(region.rows)], region: *region })
    }

    /// Spreads `weight` over the cells.
    pub fn add_to(&self, cells: &mut [[f64; CELLS]], weight: f64) {
        for (column, &across) in cells.iter_mut().zip(&self.shares[0]).filter(|&(_, &across)| across > 0.0) {
            column.iter_mut().zip(&self.shares[1]).for_each(|(cell, down)| *cell += weight * across * down);
        }
    }

    /// The factor by which its width changes against its height, if the window's does so by `ratio`.
    pub fn proportions(&self, scales: &[Scales; 2], ratio: f64) -> f64 {
        ratio * dot(&self.shares[0], &scales[0].values) / dot(&self.shares[1], &scales[1].values)
    }
}
