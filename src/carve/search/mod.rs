//! Finds the cheapest seams of a field that run from top to bottom.
//!
//! Two halves search from the top and from the bottom to a shared middle row, on one thread or on two.

mod cost;
mod half;
mod lines;
mod relax;
mod sequence;
mod trace;

use super::energy;
use super::field::Field;
use super::options::CarveOptions;
use super::reading::WHITE;
use crate::error::{Error, ErrorKind, Result};
use crate::pixels::Plane;
use crate::run::{Buffer, Pair, Run, Simd};
use cost::{Cost, NARROWEST, Prices, Tier, WIDEST, for_tier};
use half::{Half, Task};
use lines::Lines;
use relax::Rules;
pub(super) use sequence::{find_seams, remove_interleaved};
use trace::Trace;

/// The most seams that a draft search tries at once.
const MOST_AT_ONCE: usize = 48;
/// Seams that start nearer than this on the middle row would soon crowd each other.
const DRAFT_SPREAD: usize = 8;
/// Under this many pixels, handing a step to another thread costs more than it saves.
const FEWEST_PIXELS_FOR_TWO_THREADS: usize = 100_000;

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

impl Found {
    /// The mean energy of its pixels, as a share of an edge from black to white.
    pub fn mean_energy(&self, lines: usize) -> f64 {
        self.energy as f64 / (lines as f64 * f64::from(WHITE))
    }
}

pub(super) struct Searcher<'a, 'p> {
    run: Run<'a>,
    options: &'a CarveOptions<'a>,
    pair: &'a mut Pair<'p, Half>,
    /// More than the energy of any seam.
    ceiling: u128,
    /// Once a tier has overflowed, the next one is used for a while.
    tier: Tier,
    searches_left_in_tier: usize,
    /// How many seams the next draft search tries.
    batch: usize,
    ranking: Buffer<u128>,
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
        let half = || {
            let lines = Lines::new(run, shape, height / 2 + 1, options.is_forward())?;
            Half::new(run, lines, rules, width, if options.draft { MOST_AT_ONCE } else { 1 })
        };
        let (halves, ranking) = ([half()?, half()?], run.buffer(if options.draft { width } else { 0 })?);
        let two_threads = run.threads > 1 && width * height >= FEWEST_PIXELS_FOR_TWO_THREADS;
        Pair::scope(halves, two_threads, Half::work, |pair| {
            body(&mut Searcher {
                run,
                options,
                pair,
                ceiling: 0,
                tier: NARROWEST,
                searches_left_in_tier: 0,
                batch: 8,
                ranking,
            })
        })
    }

    /// Starts afresh on a field that is no larger than the first.
    pub fn load(&mut self, field: &Field) -> Result<()> {
        let (run, options, (width, height)) = (self.run, self.options, field.size());
        let computed = options.recomputes().then(|| energy::total(run, field, options.energy)).transpose()?;
        let extra_costs = computed.as_ref().or(field.extra_costs.as_ref());
        let span = |plane: &Plane<u16>| {
            let (low, high) = plane.rows().fold((u16::MAX, 0), |range, row| {
                row.iter().fold(range, |(low, high), &value| (low.min(value), high.max(value)))
            });
            (u128::from(high - low), u128::from(high))
        };
        let mut dearest_pixel = u128::from(u16::MAX) * (options.step_limit as u128 + 3);
        // Only the mask's prices need a tight bound, which keeps them within a narrow cost type.
        if field.marks.is_some() {
            let contrast = if options.is_forward() { span(&field.guides[0]).0 } else { 0 };
            let bend = if options.rigidity > 0.0 { u16::MAX.into() } else { 0 };
            dearest_pixel = contrast * (options.step_limit as u128 + 1)
                + extra_costs.map_or(0, |plane| span(plane).1)
                + bend;
        }
        self.ceiling = dearest_pixel * height as u128 + 1;
        self.pair.with(|[top, bottom]| {
            top.lines.load(field, extra_costs, 0..height / 2 + 1);
            bottom.lines.load(field, extra_costs, (height / 2..height).rev());
            for half in [top, bottom] {
                half.width = width;
                half.doomed.clear();
            }
        });
        Ok(())
    }

    /// The cheapest seam, and in a draft up to `most - 1` further good ones that keep clear of it.
    pub fn search(&mut self, most: usize) -> Result<Vec<Found>> {
        if self.searches_left_in_tier == 0 {
            self.tier = NARROWEST;
        }
        self.searches_left_in_tier = self.searches_left_in_tier.saturating_sub(1);
        let (ceiling, run) = (self.ceiling, self.run);
        let lines_with_marked = self.pair.with(|halves| {
            let count = halves
                .iter()
                .map(|half| half.lines.info[..half.lines.count].iter().filter(|line| line.marked > 0).count())
                .sum();
            halves.into_iter().for_each(|half| half.rules.prices = Prices::new(ceiling, count));
            count
        });
        loop {
            let tier = if lines_with_marked > 0 { self.tier.max(4) } else { self.tier };
            self.pair.with(|halves| {
                halves.into_iter().try_for_each(|half| {
                    half.task = Task::Sweep;
                    half.set_tier(run, tier)
                })
            })?;
            self.pair.step();
            if let Some(found) = self.trace(tier, if self.options.draft { most } else { 1 }) {
                return Ok(found);
            }
            if tier == WIDEST {
                return Err(Error::new(ErrorKind::Internal, "internal error: seam costs overflowed"));
            }
            (self.tier, self.searches_left_in_tier) = (2 * tier, 16);
        }
    }

    /// `None` if the cheapest seam's cost is not exact in this tier.
    fn trace(&mut self, tier: Tier, most: usize) -> Option<Vec<Found>> {
        let (simd, ceiling, ranking) = (self.run.simd, self.ceiling, &mut self.ranking);
        let tries = if most == 1 { 1 } else { self.batch };
        let starts = self.pair.with(|[top, bottom]| {
            let starts = for_tier!(tier, best_starts(simd, top, bottom, tries, ranking))?;
            for half in [top, bottom] {
                half.traces = starts.iter().map(|&(start, _)| Trace { start, detour: None }).collect();
                half.task = Task::Trace;
            }
            Some(starts)
        })?;
        self.pair.step();
        let found = self.pair.with(|[top, bottom]| {
            let total = |trace: usize| {
                Some(starts[trace].1 + top.traces[trace].detour? + bottom.traces[trace].detour?)
            };
            let cheapest = total(0)?;
            // No seam may do worse by the mask, whose prices are multiples of the ceiling.
            let energy = cheapest % ceiling;
            let limit = cheapest + tolerance(energy, top.lines.count).min(ceiling - 1 - energy);
            let mut good: Vec<_> =
                (0..starts.len()).filter_map(|trace| Some((total(trace)?, trace))).collect();
            good.retain(|&(total, _)| total <= limit);
            good.sort_unstable();
            let describe = |&(total, trace): &(u128, usize)| {
                let (protected, marked) = count_marks(top, bottom, trace);
                Found { trace, energy: (total % ceiling) as u64, protected, marked }
            };
            Some(good.iter().take(most).map(describe).collect::<Vec<_>>())
        })?;
        self.batch = (found.len() + found.len() / 4 + 2).min(MOST_AT_ONCE);
        Some(found)
    }

    /// Removes a seam of the last search, and writes its columns as the seams removed so far left them.
    pub fn remove(&mut self, found: &Found, positions: &mut [u32]) {
        self.pair.with(|[top, bottom]| {
            let start = top.traces[found.trace].start;
            let on_its_left = top.doomed.partition_point(|&other| top.traces[other].start < start);
            let path = top.path(found.trace).iter().chain(bottom.path(found.trace).iter().rev().skip(1));
            positions.iter_mut().zip(path).for_each(|(to, &x)| *to = x - on_its_left as u32);
            top.doomed.insert(on_its_left, found.trace);
            bottom.doomed.insert(on_its_left, found.trace);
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

/// How much more than the cheapest a draft seam may cost: two thirds, and for flat areas a little on each row.
fn tolerance(energy: u128, rows_of_a_half: usize) -> u128 {
    energy * 2 / 3 + 4 * rows_of_a_half as u128
}

fn count_marks(top: &Half, bottom: &Half, trace: usize) -> (u64, u64) {
    let mut counts = (0, 0);
    for (half, rows) in [(top, top.lines.count), (bottom, bottom.lines.count - 1)] {
        for (y, &x) in
            half.path(trace)[..if half.lines.marks.is_present() { rows } else { 0 }].iter().enumerate()
        {
            let mark = half.lines.mark(y, x as usize);
            counts = (counts.0 + u64::from(mark > 0), counts.1 + u64::from(mark < 0));
        }
    }
    counts
}

/// The columns of the middle row that the cheapest seams pass, with the seams' costs; the cheapest first.
fn best_starts<T: Cost>(
    simd: Simd,
    top: &Half,
    bottom: &Half,
    count: usize,
    ranking: &mut [u128],
) -> Option<Vec<(usize, u128)>> {
    let ((from_top, own), (from_bottom, _)) = (top.middle::<T>(), bottom.middle::<T>());
    // Both halves have paid for the middle pixel.
    let totals = || {
        from_top
            .iter()
            .zip(from_bottom)
            .zip(own)
            .map(|((&top, &bottom), &own)| top.plus(bottom.minus(own)).capped())
    };
    let least = T::vectorise(
        simd,
        #[inline(always)]
        || totals().fold(T::CAP, T::min),
    );
    let first =
        totals().position(|total| total == least).filter(|&x| least < T::CAP && from_bottom[x] < T::CAP)?;
    let base = top.base + bottom.base;
    if count == 1 {
        return Some(vec![(first, base + least.into())]);
    }
    const COLUMN_BITS: u32 = 20;
    let mut len = 0;
    let limit = T::clamped(least.into() + tolerance(base + least.into(), top.lines.count) + 1);
    for (x, total) in totals().enumerate().filter(|&(x, total)| total < limit && from_bottom[x] < T::CAP) {
        ranking[len] = total.into() << COLUMN_BITS | x as u128;
        len += 1;
    }
    ranking[..len].sort_unstable();
    let mut starts: Vec<(usize, u128)> = Vec::new();
    for &entry in &ranking[..len] {
        let x = (entry % (1 << COLUMN_BITS)) as usize;
        if starts.len() < count && starts.iter().all(|(other, _)| other.abs_diff(x) >= DRAFT_SPREAD) {
            starts.push((x, base + (entry >> COLUMN_BITS)));
        }
    }
    Some(starts)
}
