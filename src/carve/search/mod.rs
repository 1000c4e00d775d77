//! Finds the cheapest seams of a field that run from top to bottom.
//!
//! Two [`Half`]s sweep from the top and from the bottom to a shared middle row, on one thread or on two. [`Starts`]
//! picks the columns where the sum of their costs is least, and each half traces the seams from there back to its
//! edge. Every search computes the energy and the costs of the whole image anew.

mod cost;
mod half;
mod half_field;
mod recurrence;
mod sequence;
mod starts;
mod surcharges;
mod sweep;
mod trace;

use std::ops::Range;

use super::energy;
use super::energy::local::{BLOCK, Local, REACH};
use super::field::Field;
use super::options::CarveOptions;
use super::reading::WHITE;
use crate::error::{Error, ErrorKind, Result};
use crate::pixels::Plane;
use crate::run::{Buffer, Pair, Run, Simd, sort_by};
use cost::{NARROWEST, Penalties, Tier, WIDEST, for_tier};
use half::Half;
use half_field::HalfField;
pub(super) use sequence::{find_seams, remove_interleaved};
use starts::{SPREAD, Starts};
use sweep::Sweep;

/// Under this many pixels, handing a step to another thread costs more than it saves.
const FEWEST_PIXELS_FOR_TWO_THREADS: usize = 100_000;

/// The most seams that a draft search tries at once. It grows with the width, so that a long strip needs no more
/// searches than a photo does.
pub(super) fn most_at_once(width: usize) -> usize {
    (width / 40).clamp(48, 4096).min(width.div_ceil(SPREAD))
}

/// The fewest seams that a draft search tries at once. A long strip counts as many images side by side, with about
/// a seam from each. If all were compared with the one cheapest seam, each search would accept only a handful.
fn fewest_at_once(width: usize, height: usize) -> usize {
    (width / (8 * height + 64)).clamp(1, most_at_once(width).div_ceil(2))
}

/// A seam of the last search.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Found {
    trace: usize,
    /// Its energy, without the mask's penalties.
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

/// The stiffness of a pixel that gets all of the rigidity.
const FULL_STIFFNESS: u16 = 256;

/// How seams may move and what they pay, and which code searches under those rules.
#[derive(Clone, Copy)]
struct Rules {
    simd: Simd,
    sweep: Sweep,
    step_limit: usize,
    /// The cost of a sideways move of one pixel.
    rigidity: u32,
    penalties: Penalties,
}

impl Rules {
    /// The cost of a sideways move of `step` pixels.
    #[inline(always)]
    fn rigidity_cost(self, step: usize, stiffness: u16) -> u16 {
        let scaled = self.rigidity * (step * step) as u32 * u32::from(stiffness.min(FULL_STIFFNESS));
        (scaled / u32::from(FULL_STIFFNESS)).min(u16::MAX.into()) as u16
    }
}

struct Searcher<'a, 'p> {
    options: &'a CarveOptions<'a>,
    pair: &'a mut Pair<'p, Half>,
    /// More than the energy of any seam.
    energy_bound: u128,
    /// After a seam has saturated, a wider tier is used for the next few searches.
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
    /// Calls `body` with a searcher that has room for a field of this layout. `body` must call `load` first.
    pub fn scope<R>(
        run: Run,
        layout: &FieldLayout,
        options: &CarveOptions,
        body: impl FnOnce(&mut Searcher) -> Result<R>,
    ) -> Result<R> {
        let (width, height) = layout.size;
        let rigidity = (options.rigidity * WHITE / 255.0).round() as u32;
        let rules = Rules {
            simd: run.simd,
            sweep: Sweep::AnySteps,
            step_limit: options.step_limit,
            rigidity,
            penalties: Penalties::default(),
        };
        let largest_batch = if options.draft { most_at_once(width) } else { 1 };
        let half = |is_flipped: bool| {
            let field = HalfField::new(run, layout, EnergySource::of(options), is_flipped)?;
            Half::new(run, field, rules, width, largest_batch)
        };
        let halves = [half(false)?, half(true)?];
        let starts = Starts::new(run, if options.draft { width } else { 0 })?;
        let removed = run.buffer(largest_batch)?;
        let two_threads =
            run.threads > 1 && run.may_start_threads() && width * height >= FEWEST_PIXELS_FOR_TWO_THREADS;
        Pair::scope(halves, two_threads, Half::work, |pair| {
            body(&mut Searcher {
                options,
                pair,
                energy_bound: 0,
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
        self.energy_bound =
            pixel_energy_bound(run, field, extra_costs, options)? * field.size().1 as u128 + 1;
        self.removed.fill(0);
        self.pair.with(|halves| {
            halves.into_iter().try_for_each(|half| {
                half.width = field.size().0;
                half.field.load(run, field, extra_costs)
            })
        })
    }

    /// The cheapest seam, and in a draft up to `most - 1` further good ones that keep clear of it.
    pub fn search(&mut self, run: Run, most: usize) -> Result<Vec<Found>> {
        if self.searches_left_in_tier == 0 {
            self.tier = NARROWEST;
        }
        self.searches_left_in_tier = self.searches_left_in_tier.saturating_sub(1);
        let marked_rows = self.pair.with(|[top, bottom]| {
            // The last seams are still in the rows, so this may be too many. That only makes a penalty higher.
            let marked_rows = count_marked_rows(top, bottom);
            for half in [top, bottom] {
                half.rules.penalties = Penalties::new(self.energy_bound, marked_rows);
                half.to_remove.clear();
                half.to_remove.extend((0..self.removed.len()).filter(|&trace| self.removed[trace] != 0));
            }
            marked_rows
        });
        self.removed.fill(0);
        // Seams through marked pixels can cost far more than a row's minimum. A draft would drop those that
        // saturate, and find fewer seams in each search.
        let narrowest = if self.options.draft && marked_rows > 0 { 2 * NARROWEST } else { NARROWEST };
        loop {
            let tier = self.tier.max(narrowest);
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
            match self
                .pair
                .with(|[top, bottom]| (top.rows_left.max(bottom.rows_left), top.field.searched_rows))
            {
                (0, _) => return Ok(()),
                (left, all) => run.report(1.0 - left as f32 / all as f32)?,
            }
        }
    }

    /// False if the cheapest seam's cost is not exact in this tier.
    fn begin_traces(&mut self, tier: Tier, count: usize) -> bool {
        let (starts, energy_bound) = (&mut self.starts, self.energy_bound);
        self.pair.with(|[top, bottom]| {
            let is_exact = for_tier!(tier, Starts::choose(starts, top, bottom, count, energy_bound));
            for half in [top, bottom].into_iter().filter(|_| is_exact) {
                half.traces.begin(starts, half.field.middle_row());
                half.begin_trace();
            }
            is_exact
        })
    }

    /// The best `most` of the seams that were traced to both edges, the cheapest first. `None` if the cheapest
    /// saturated.
    fn collect(&mut self, most: usize) -> Option<Vec<Found>> {
        let starts = &self.starts;
        self.pair.with(|[top, bottom]| {
            for half in [&top, &bottom] {
                half.traces.arrived().find(|&(trace, _)| trace == starts.cheapest)?;
            }
            share_rows_past_the_middle(top, bottom);
            share_rows_past_the_middle(bottom, top);
            // All seams of a search obey the mask equally well, so they differ only in energy.
            let (protected, missed, least_energy) = top.rules.penalties.split(starts.cost);
            let marked = count_marked_rows(top, bottom) as u64 - missed;
            let mut lower_halves = bottom.traces.arrived().peekable();
            let mut found = Vec::new();
            for (trace, upper_slack) in top.traces.arrived() {
                while lower_halves.next_if(|&(other, _)| other < trace).is_some() {}
                let Some((_, lower_slack)) = lower_halves.next_if(|&(other, _)| other == trace) else {
                    continue;
                };
                let slack = starts.tolerance - starts.list[trace].excess;
                let excess = starts.list[trace].excess + 2 * slack - upper_slack - lower_slack;
                if excess <= starts.tolerance {
                    found.push(Found { trace, energy: least_energy + excess, protected, marked });
                }
            }
            sort_by(&mut found, |first, second| first.energy.cmp(&second.energy));
            found.truncate(most);
            Some(found)
        })
    }

    /// Removes a seam of the last search. `positions` gets its columns in the image without the seams removed
    /// before it.
    pub fn remove(&mut self, found: &Found, positions: &mut [u32]) {
        let on_its_left: u32 = self.removed[..found.trace].iter().map(|&flag| u32::from(flag)).sum();
        self.removed[found.trace] = 1;
        self.pair.with(|[top, bottom]| {
            let (upper, lower) = positions.split_at_mut(top.field.searched_rows);
            let write = |(to, x): (&mut u32, u32)| *to = x - on_its_left;
            upper.iter_mut().zip(top.traces.path(found.trace, top.field.searched_rows)).for_each(write);
            lower
                .iter_mut()
                .rev()
                .zip(bottom.traces.path(found.trace, bottom.field.searched_rows))
                .for_each(write);
        });
    }
}

/// The size of a field, and which planes it has.
struct FieldLayout {
    size: (usize, usize),
    has_extra_costs: bool,
    has_stiffness: bool,
    has_marks: bool,
}

impl FieldLayout {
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
fn pixel_energy_bound(
    run: Run,
    field: &Field,
    extra_costs: Option<&Plane<u16>>,
    options: &CarveOptions,
) -> Result<u128> {
    let (longest_step, most) = (options.step_limit as u128, u128::from(u16::MAX));
    // Only the mask's penalties need a tight bound, which keeps them within a narrow cost type.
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
    // No local energy exceeds four times the contrast, which the Laplacian can reach.
    let edges = if source == EnergySource::Forward { longest_step + 1 } else { 4 };
    let extra: Result<_> = extra_costs.map_or(Ok((0, 0)), range);
    let bend = if options.rigidity > 0.0 { most } else { 0 };
    Ok(u128::from(contrast) * edges + u128::from(extra?.1) + bend)
}

/// A half stores a few rows past the middle for a local energy's window. This copies the `other` half's traces
/// on those rows, so that their gaps can be closed too.
fn share_rows_past_the_middle(half: &mut Half, other: &Half) {
    for (y, others_y) in
        (half.field.searched_rows..half.field.stored_rows).zip((0..other.field.middle_row()).rev())
    {
        half.traces.row_mut(y).copy_from_slice(other.traces.row(others_y));
    }
}

/// How many of the image's rows have pixels that are marked for removal.
fn count_marked_rows(top: &Half, bottom: &Half) -> usize {
    // Both halves hold the middle row.
    top.field.count_marked_rows(top.field.searched_rows)
        + bottom.field.count_marked_rows(bottom.field.middle_row())
}
