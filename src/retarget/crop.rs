//! Where to cut the side that is too long. The mask comes first: a window loses as few protected pixels as any
//! of its length, and only then costs least.

use super::survey::Survey;
use super::task::Task;
use crate::error::Result;
use crate::importance::{Kind, Region, Span};
use crate::run::Run;

// Costs are in the units of a region's value.

/// The cost of losing all of the importance.
const LOSS_COST: f64 = 1.7;
/// Photographers put what matters near the middle more often than the map can tell, so importance at the ends
/// counts this much less.
const END_DISCOUNT: f64 = 0.7;
/// The cost of a cut through the most important place.
const CUT_COST: f64 = 0.3;
/// The cost of having the kept importance at the window's edge, and not in its middle.
const IMBALANCE_COST: f64 = 1.5;
/// The cost of missing a certain axis of symmetry by a tenth of the window, or more.
const ASYMMETRY_COST: f64 = 6.0;
/// The cost of leaving the previous plan's window, by this share of the side or more.
const RESTLESSNESS: (f64, f64) = (0.15, 0.05);
/// The room that a region wants between itself and the frame, as a share of the window.
const ROOM: f64 = 0.06;
/// A window has about this many positions tried, beside those that regions, symmetry and the mask suggest.
const POSITIONS: usize = 96;
/// The most valuable regions suggest positions.
const GUIDING_REGIONS: usize = 12;

/// The importance along the side, summed across it.
pub(super) struct Profile<'a> {
    survey: &'a Survey,
    length: f64,
    focus: Option<f64>,
    previous: Option<Span>,
    /// For each border between cells, the share of the importance before it, and that share's moment.
    sums: Vec<[f64; 2]>,
    /// For each cell, how bad a cut through it is, from 0 to 1.
    peaks: Vec<f64>,
}

#[derive(Clone, Copy)]
pub(super) struct Window {
    pub start: f64,
    pub length: f64,
    pub cost: f64,
    pub protected_lost: u64,
}

impl<'a> Profile<'a> {
    pub fn new(survey: &'a Survey, task: Task) -> Self {
        let cells = survey.importance.size().0;
        let (mut masses, mut peaks) = (vec![1e-3; cells], vec![0.0_f64; cells]);
        for row in survey.importance.0.rows() {
            for ((mass, peak), &value) in masses.iter_mut().zip(&mut peaks).zip(row) {
                let worth = f64::from(value * value.sqrt());
                (*mass, *peak) = (*mass + worth, peak.max(worth));
            }
        }
        let position = |cell: usize| (cell as f64 + 0.5) / cells as f64;
        (0..cells).for_each(|cell| masses[cell] *= 1.0 - END_DISCOUNT * (2.0 * position(cell) - 1.0).powi(2));
        // A cut is bad through one small thing that stands out, and through a large one that does so less.
        let (least, most) =
            masses.iter().fold((f64::MAX, 0.0), |(low, high), &mass| (mass.min(low), mass.max(high)));
        peaks.iter_mut().zip(&masses).for_each(|(peak, mass)| *peak = (*peak + (mass - least) / most) / 2.0);
        let (total, mut sums) = (masses.iter().sum::<f64>(), vec![[0.0; 2]]);
        for (cell, mass) in masses.iter().enumerate() {
            sums.push([sums[cell][0] + mass / total, sums[cell][1] + mass / total * position(cell)]);
        }
        Self { survey, length: task.length, focus: task.focus, previous: task.previous, sums, peaks }
    }

    /// The share of the importance before a position, and its moment.
    fn before(&self, position: f64) -> [f64; 2] {
        let position = position * self.peaks.len() as f64;
        let cell = (position as usize).min(self.peaks.len() - 1);
        let (first, second) = (self.sums[cell], self.sums[cell + 1]);
        [0, 1].map(|part| first[part] + (second[part] - first[part]) * (position - cell as f64))
    }

    fn cut_at(&self, position: f64) -> f64 {
        // The picture's own border cuts too. If it were free, windows would cling to it.
        let share = if position.min(1.0 - position) * self.length < 0.5 { 0.5 } else { 1.0 };
        let position = (position * self.peaks.len() as f64 - 0.5).max(0.0);
        let peak = |cell: usize| self.peaks[cell.min(self.peaks.len() - 1)];
        let cell = position as usize;
        share * (peak(cell) + (peak(cell + 1) - peak(cell)) * position.fract()).powi(2)
    }

    /// It may be given as infinite once it reaches `bound`.
    fn cost(&self, start: f64, length: f64, bound: f64) -> f64 {
        let (start, end) = (start / self.length, ((start + length) / self.length).min(1.0));
        if let Some(focus) = self.focus {
            return (start.midpoint(end) - focus).abs();
        }
        let (before, until) = (self.before(start), self.before(end));
        let kept = until[0] - before[0];
        let off_middle = |position: f64| (position - (start + end) / 2.0).abs() / (end - start);
        let imbalance = (2.0 * off_middle((until[1] - before[1]) / kept.max(1e-12))).min(1.0);
        let asymmetry = self
            .survey
            .symmetry
            .map_or(0.0, |symmetry| symmetry.certainty.powi(2) * (10.0 * off_middle(symmetry.axis)).min(1.0));
        // On a featureless picture every window costs the same, and the middle one should win.
        let tie = 1e-3 * ((start + end) / 2.0 - 0.5).abs();
        let moved =
            self.previous.map_or(0.0, |[left, right]| (start - left).abs().midpoint((end - right).abs()));
        let cost = LOSS_COST * (1.0 - kept)
            + CUT_COST * (self.cut_at(start) + self.cut_at(end))
            + IMBALANCE_COST * imbalance * imbalance
            + ASYMMETRY_COST * asymmetry
            + RESTLESSNESS.0 * (moved / RESTLESSNESS.1).min(1.0)
            + tie;
        let add_harm =
            |cost: f64, region| Some(cost + harm_to(region, start, end)).filter(|&cost| cost < bound);
        self.survey.regions.iter().try_fold(cost, add_harm).unwrap_or(f64::INFINITY)
    }

    /// The best window of this length. It holds `span`, or lies within it if it is the shorter of the two.
    /// One of a whole length starts on a whole pixel, so that it can be copied.
    pub fn best_window(&self, run: Run, length: f64, span: Option<Span>) -> Result<Window> {
        let slack = (self.length - length).max(0.0);
        // Each start comes with its mirror image, so that a flipped picture gets the flipped window.
        let mut starts: Vec<f64> = (0..=POSITIONS / 2)
            .map(|step| (slack * step as f64 / POSITIONS as f64).floor())
            .flat_map(|start| [start, slack - start])
            .collect();
        let guides = self.survey.regions.iter().take(GUIDING_REGIONS).map(|region| region.columns);
        let edges = guides.flat_map(|[left, right]| [left * self.length, right * self.length - length]);
        let previous = self.previous.map(|[left, right]| left.midpoint(right));
        let middles = [Some(0.5), self.survey.symmetry.map(|symmetry| symmetry.axis), self.focus, previous];
        let middles = middles.into_iter().flatten();
        for start in edges.chain(middles.map(|middle| middle * self.length - length / 2.0)) {
            let near = if slack.fract() == 0.0 {
                [(start + 1e-6).floor(), (start - 1e-6).ceil()]
            } else {
                [start; 2]
            };
            starts.extend(near.map(|start| start.clamp(0.0, slack)));
        }
        if self.survey.protection.is_some() {
            starts.extend(self.safest_starts(length, slack));
        }
        run.report(0.0)?;
        let [first, last] = span.map_or([0.0, slack], |span| starts_on(span, length, slack));
        let mut best = Window { start: last, length, cost: f64::INFINITY, protected_lost: u64::MAX };
        for start in
            [last, first].into_iter().chain(starts.into_iter().filter(|&start| first < start && start < last))
        {
            let protected_lost = self.survey.protected_lost(start, length);
            let cost = self.cost(
                start,
                length,
                if protected_lost < best.protected_lost { f64::INFINITY } else { best.cost },
            );
            if (protected_lost, cost) < (best.protected_lost, best.cost) {
                best = Window { start, length, cost, protected_lost };
            }
        }
        Ok(best)
    }

    /// The first and the last start of each run of windows that lose the fewest protected pixels.
    fn safest_starts(&self, length: f64, slack: f64) -> Vec<f64> {
        let lost = |start: usize| self.survey.protected_lost(start as f64, length);
        let (last, mut starts) = (slack as usize, Vec::new());
        let fewest = (0..=last).map(lost).min().unwrap_or(0);
        let is_safest = |start: usize| start <= last && lost(start) == fewest;
        for start in (0..=last).filter(|&start| is_safest(start)) {
            if starts.len() < 2 * POSITIONS && !(is_safest(start.wrapping_sub(1)) && is_safest(start + 1)) {
                starts.push(start as f64);
            }
        }
        starts
    }
}

/// The first and the last start of the windows that hold `span`, or lie within it.
fn starts_on([left, right]: Span, length: f64, slack: f64) -> Span {
    let [first, last] =
        [left.min(right - length), left.max(right - length)].map(|start| start.clamp(0.0, slack));
    let whole = [(first - 1e-6).ceil().max(0.0), (last + 1e-6).floor()];
    match slack.fract() == 0.0 {
        true if whole[0] <= whole[1] => whole,
        true => [first.midpoint(last).round(); 2],
        false => [first, last],
    }
}

/// What a window from `start` to `end` costs a region.
fn harm_to(region: &Region, start: f64, end: f64) -> f64 {
    let [left, right] = region.columns;
    let lost = (1.0 - (right.min(end) - left.max(start)) / (right - left)).min(1.0);
    let share = match region.kind {
        Kind::Shape => 0.0,
        _ if lost < 1e-6 => {
            // It should not touch the frame, where the picture has more room.
            let lack = |room: f64, most: f64| {
                (most.min(ROOM * (end - start)) - room).max(0.0) / (ROOM * (end - start))
            };
            return (0.15 * region.value).min(0.25)
                * (lack(left - start, left) + lack(end - right, 1.0 - right));
        }
        // An object or a face that is cut through looks worse than one that is gone.
        Kind::Object | Kind::Figure => {
            let is_halved = (4.0 * (1.0 - lost)).min(1.0) * (6.0 * lost).min(1.0);
            (0.15 + 3.0 * lost).min(0.7 + 0.3 * lost) + 0.3 * is_halved
        }
        Kind::Face if lost < 1.0 => 1.2 + 0.5 * lost,
        Kind::Face => 1.0,
        Kind::Subject | Kind::Found => (0.4 + 3.0 * lost).min(0.6 + 0.4 * lost),
    };
    region.value * share
}
