//! Finds the cheapest seams of a field that run from top to bottom.
//!
//! Two halves search from the top and from the bottom to a shared middle row, on one thread or on two. Every
//! search computes the energy and the costs of the whole image anew.

mod cost;
mod half;
#[cfg(target_arch = "x86_64")]
mod kernels;
mod lines;
mod relax;
mod sequence;
mod starts;
mod trace;
#[cfg(target_arch = "x86_64")]
#[allow(unsafe_code)]
mod two_rows;

use std::ops::Range;

use super::energy;
use super::energy::local::{Local, REACH};
use super::field::Field;
use super::options::CarveOptions;
use super::reading::WHITE;
use crate::error::{Error, ErrorKind, Result};
use crate::pixels::Plane;
use crate::run::{Buffer, Pair, Run, sort_by};
use cost::{NARROWEST, Prices, Tier, WIDEST, for_tier};
use half::Half;
use lines::Lines;
use relax::Rules;
pub(super) use sequence::{find_seams, remove_interleaved};
use starts::{SPREAD, Starts};

/// Under this many pixels, handing a step to another thread costs more than it saves.
const FEWEST_PIXELS_FOR_TWO_THREADS: usize = 100_000;

/// The most seams that a draft search tries at once. It grows with the width, so that a long strip needs no more
/// searches than a photo does.
pub(super) fn most_at_once(width: usize) -> usize {
    (width / 40).clamp(48, 4096).min(width.div_ceil(SPREAD))
}

/// A long strip is like many images side by side, and a draft takes about a seam from each. If it measured all
/// against the one cheapest seam, each search would find a handful.
fn fewest_at_once(width: usize, height: usize) -> usize {
    (width / (8 * height + 64)).clamp(1, most_at_once(width).div_ceil(2))
}

/// A seam of the last search.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Found {
    trace: usize,
    /// Its energy, without the mask's prices.
    pub energy: u64,
    /// How many of its pixels are protected, and how many marked for removal.
    pub protected: u64,
    pub marked: u64,
}

/// Where the search gets a pixel's energy from.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum EnergySource {
    /// The luma around each move.
    Forward,
    /// A small window, a row at a time.
    Local(Local),
    /// A plane: static energy, the bias alone, or an energy with a large window.
    Stored,
}

impl EnergySource {
    pub fn of(options: &CarveOptions) -> Self {
        match Local::of(options.energy) {
            _ if options.is_forward() => Self::Forward,
            Some(local) if options.recomputes() => Self::Local(local),
            _ => Self::Stored,
        }
    }

    /// Which of a field's guides the search carves along.
    fn guides(self) -> Range<usize> {
        match self {
            Self::Forward => 0..1,
            Self::Local(local) => local.guides(),
            Self::Stored => 0..0,
        }
    }

    /// How many rows past the middle one a half must see.
    fn reach(self) -> usize {
        if matches!(self, Self::Local(_)) { REACH } else { 0 }
    }
}

/// Whether the energy is a plane that must be computed and loaded again before each search.
pub(super) fn needs_reloading(options: &CarveOptions) -> bool {
    options.recomputes() && EnergySource::of(options) == EnergySource::Stored
}

pub(super) struct Searcher<'a, 'p> {
    options: &'a CarveOptions<'a>,
    pair: &'a mut Pair<'p, Half>,
    /// More than the energy of any seam.
    ceiling: u128,
    /// Once a tier has overflowed, the next one is used for a while.
    tier: Tier,
    searches_left_in_tier: usize,
    /// How many seams the next search tries, and the fewest and the most that any does.
    batch: usize,
    batch_limits: (usize, usize),
    starts: Starts,
    /// For each trace of the last search, 1 if it has been removed.
    removed: Buffer<u8>,
}

impl Searcher<'_, '_> {
    /// Lends `body` a searcher with room for a field of this one's size and planes. It must be loaded first.
    pub fn scope<R>(
        run: Run,
        shape: &Shape,
        options: &CarveOptions,
        body: impl FnOnce(&mut Searcher) -> Result<R>,
    ) -> Result<R> {
        let (width, height) = shape.size;
        let rigidity = (options.rigidity * WHITE / 255.0).round() as u32;
        let rules =
            Rules { simd: run.simd, step_limit: options.step_limit, rigidity, prices: Prices::default() };
        let largest_batch = if options.draft { most_at_once(width) } else { 1 };
        let half = |is_flipped: bool| {
            let lines = Lines::new(run, shape, EnergySource::of(options), is_flipped)?;
            Half::new(run, lines, rules, width, largest_batch)
        };
        let halves = [half(false)?, half(true)?];
        let starts = Starts::new(run, if options.draft { width } else { 0 })?;
        let removed = run.buffer(largest_batch)?;
        let two_threads = run.threads > 1 && width * height >= FEWEST_PIXELS_FOR_TWO_THREADS;
        Pair::scope(halves, two_threads, Half::work, |pair| {
            body(&mut Searcher {
                options,
                pair,
                ceiling: 0,
                tier: NARROWEST,
                searches_left_in_tier: 0,
                batch: largest_batch.div_ceil(3),
                batch_limits: (fewest_at_once(width, height), largest_batch),
                starts,
                removed,
            })
        })
    }

    /// Starts afresh on a field that is no larger than the first.
    pub fn load(&mut self, run: Run, field: &Field) -> Result<()> {
        let options = self.options;
        let computed =
            needs_reloading(options).then(|| energy::total(run, field, options.energy)).transpose()?;
        let extra_costs = computed.as_ref().or(field.extra_costs.as_ref());
        self.ceiling = dearest_pixel(run, field, extra_costs, options)? * field.size().1 as u128 + 1;
        self.removed.fill(0);
        self.pair.with(|halves| {
            halves.into_iter().try_for_each(|half| {
                half.width = field.size().0;
                half.lines.load(run, field, extra_costs)
            })
        })
    }

    /// The cheapest seam, and in a draft up to `most - 1` further good ones that keep clear of it.
    pub fn search(&mut self, run: Run, most: usize) -> Result<Vec<Found>> {
        if self.searches_left_in_tier == 0 {
            self.tier = NARROWEST;
        }
        self.searches_left_in_tier = self.searches_left_in_tier.saturating_sub(1);
        let lines_with_marked = self.pair.with(|halves| {
            let count = halves.iter().map(|half| half.lines.count_with_marked()).sum();
            for half in halves {
                half.rules.prices = Prices::new(self.ceiling, count);
                half.to_remove.clear();
                half.to_remove.extend((0..self.removed.len()).filter(|&trace| self.removed[trace] != 0));
            }
            count
        });
        self.removed.fill(0);
        loop {
            // The price of a missed pixel never fits the narrowest tier.
            let tier = if lines_with_marked > 0 { self.tier.max(2 * NARROWEST) } else { self.tier };
            self.pair.with(|halves| halves.into_iter().try_for_each(|half| half.begin_sweep(run, tier)))?;
            self.finish_task(run.part(0.0, 0.9))?;
            if self.begin_traces(tier, if most == 1 { 1 } else { self.batch }) {
                self.finish_task(run.part(0.9, 1.0))?;
                if let Some(found) = self.collect(most) {
                    self.batch =
                        (found.len() + found.len() / 4 + 2).max(self.batch_limits.0).min(self.batch_limits.1);
                    return Ok(found);
                }
            }
            if tier == WIDEST {
                return Err(Error::new(ErrorKind::Internal, "internal error: seam costs overflowed"));
            }
            (self.tier, self.searches_left_in_tier) = (2 * tier, 16);
        }
    }

    fn finish_task(&mut self, run: Run) -> Result<()> {
        loop {
            self.pair.step();
            match self.pair.with(|[top, bottom]| (top.rows_left.max(bottom.rows_left), top.lines.count)) {
                (0, _) => return Ok(()),
                (left, all) => run.report(1.0 - left as f32 / all as f32)?,
            }
        }
    }

    /// False if the cheapest seam's cost is not exact in this tier.
    fn begin_traces(&mut self, tier: Tier, count: usize) -> bool {
        let (starts, ceiling) = (&mut self.starts, self.ceiling);
        self.pair.with(|[top, bottom]| {
            let is_exact = for_tier!(tier, Starts::choose(starts, top, bottom, count, ceiling));
            for half in [top, bottom].into_iter().filter(|_| is_exact) {
                half.traces.begin(starts, half.lines.count - 1);
                half.begin_trace();
            }
            is_exact
        })
    }

    /// The best `most` of the seams whose halves both arrived, the cheapest first. `None` if the cheapest did not.
    fn collect(&mut self, most: usize) -> Option<Vec<Found>> {
        let (starts, ceiling) = (&self.starts, self.ceiling);
        self.pair.with(|[top, bottom]| {
            share_rows_past_the_middle(top, bottom);
            share_rows_past_the_middle(bottom, top);
            let mut lower_halves = bottom.traces.arrived().peekable();
            let mut found = Vec::new();
            for (trace, upper_allowance) in top.traces.arrived() {
                while lower_halves.next_if(|&(other, _)| other < trace).is_some() {}
                let Some((_, lower_allowance)) = lower_halves.next_if(|&(other, _)| other == trace) else {
                    continue;
                };
                let allowance = starts.tolerance - starts.list[trace].excess;
                let excess = starts.list[trace].excess + 2 * allowance - upper_allowance - lower_allowance;
                if excess <= starts.tolerance {
                    let (protected, marked) = count_marks(top, bottom, trace);
                    found.push(Found {
                        trace,
                        energy: (starts.cost % ceiling) as u64 + excess,
                        protected,
                        marked,
                    });
                }
            }
            found.iter().find(|found| found.trace == starts.cheapest)?;
            sort_by(&mut found, |first, second| first.energy.cmp(&second.energy));
            found.truncate(most);
            Some(found)
        })
    }

    /// Removes a seam of the last search, and writes its columns as the seams removed so far left them.
    pub fn remove(&mut self, found: &Found, positions: &mut [u32]) {
        let on_its_left: u32 = self.removed[..found.trace].iter().map(|&flag| u32::from(flag)).sum();
        self.removed[found.trace] = 1;
        self.pair.with(|[top, bottom]| {
            let (upper, lower) = positions.split_at_mut(top.lines.count);
            let write = |(to, x): (&mut u32, u32)| *to = x - on_its_left;
            upper.iter_mut().zip(top.traces.path(found.trace, top.lines.count)).for_each(write);
            lower.iter_mut().rev().zip(bottom.traces.path(found.trace, bottom.lines.count)).for_each(write);
        });
    }
}

/// The size of a field, and which planes it has.
pub(super) struct Shape {
    size: (usize, usize),
    has_extra_costs: bool,
    has_stiffness: bool,
    has_marks: bool,
}

impl Shape {
    pub fn of(field: &Field) -> Self {
        Self {
            size: field.size(),
            has_extra_costs: field.extra_costs.is_some(),
            has_stiffness: field.stiffness.is_some(),
            has_marks: field.marks.is_some(),
        }
    }
}

/// An upper limit on what one pixel adds to a seam's energy, however the image is carved.
fn dearest_pixel(
    run: Run,
    field: &Field,
    extra_costs: Option<&Plane<u16>>,
    options: &CarveOptions,
) -> Result<u128> {
    let (longest_step, most) = (options.step_limit as u128, u128::from(u16::MAX));
    // Only the mask's prices need a tight limit, which keeps them within a narrow cost type.
    if field.marks.is_none() {
        return Ok(most * (longest_step + 3));
    }
    let range = |plane: &Plane<u16>| {
        plane.rows().try_fold((u16::MAX, 0), |range, row| {
            run.report(0.0)?;
            Ok(row.iter().fold(range, |(low, high), &value| (low.min(value), high.max(value))))
        })
    };
    let source = EnergySource::of(options);
    let mut contrast = 0;
    for guide in &field.guides[source.guides()] {
        contrast = range(guide).map(|(low, high): (u16, u16)| contrast.max(high - low))?;
    }
    // No local energy passes the Laplacian's four times the contrast.
    let edges = if source == EnergySource::Forward { longest_step + 1 } else { 4 };
    let extra: Result<_> = extra_costs.map_or(Ok((0, 0)), range);
    let bend = if options.rigidity > 0.0 { most } else { 0 };
    Ok(u128::from(contrast) * edges + u128::from(extra?.1) + bend)
}

/// Tells `half` where the traces cross the rows that it stores of the `other` half.
fn share_rows_past_the_middle(half: &mut Half, other: &Half) {
    for (y, others_y) in (half.lines.count..half.lines.stored).zip((0..other.lines.count - 1).rev()) {
        half.traces.row_mut(y).copy_from_slice(other.traces.row(others_y));
    }
}

/// How many of a trace's pixels are protected, and how many marked for removal.
fn count_marks(top: &Half, bottom: &Half, trace: usize) -> (u64, u64) {
    let mut counts = (0, 0);
    if top.lines.marks.is_present() {
        for (half, rows) in [(top, top.lines.count), (bottom, bottom.lines.count - 1)] {
            for (y, x) in half.traces.path(trace, rows).enumerate() {
                let mark = half.lines.mark(y, x as usize);
                counts = (counts.0 + u64::from(mark > 0), counts.1 + u64::from(mark < 0));
            }
        }
    }
    counts
}
