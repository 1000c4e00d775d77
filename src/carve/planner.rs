//! Builds a [`Plan`] step by step, on a field that follows it.

use std::mem;

use super::Report;
use super::field::Field;
use super::options::{CarveOptions, Order};
use super::reading::read_field;
use super::search::{Found, remove_interleaved};
use super::straight::find_seams;
use super::workload::{check_workload, first_axis};
use crate::error::{Error, ErrorKind, Result};
use crate::importance::Scene;
use crate::pixels::{Plane, check_size};
use crate::plan::{Axis, Plan, Size, Step};
use crate::resample::Rect;
use crate::run::Run;

/// Between two carves, an image with larger pixels than this would take more memory than their origins do.
const LARGEST_INTERMEDIATE_PIXEL: usize = 8;

pub(super) struct Planner<'a> {
    options: &'a CarveOptions<'a>,
    pub(super) field: Field,
    plan: Plan,
    report: Report,
    has_large_pixels: bool,
}

impl<'a> Planner<'a> {
    pub fn new(run: Run, scene: &Scene, options: &'a CarveOptions<'a>) -> Result<Self> {
        run.report(0.0)?;
        let field = read_field(run, scene, options)?;
        Ok(Self {
            options,
            plan: Plan::new(field.size()),
            report: Report { protected_lost: 0, marked_left: field.count_marked() },
            has_large_pixels: scene.frames[0].format().pixel_bytes() > LARGEST_INTERMEDIATE_PIXEL,
            field,
        })
    }

    pub fn size(&self) -> Size {
        self.plan.target_size()
    }

    pub(super) fn marked_left(&self) -> u64 {
        self.report.marked_left
    }

    pub(super) fn amplify(&mut self, run: Run, share: f32) -> Result<()> {
        let (width, height) = self.size();
        let grown = |side: usize| (side as f64 * (1.0 + f64::from(share))).round() as usize;
        let size = (grown(width), grown(height));
        if size == self.size() {
            return Ok(());
        }
        check_size(size.0, size.1).map_err(|error| error.about("the amplified image"))?;
        let whole = Rect { x: 0.0, y: 0.0, width: width as f64, height: height as f64 };
        self.scale(run, whole, size)
    }

    fn scale(&mut self, run: Run, rect: Rect, size: Size) -> Result<()> {
        self.field.scale(run, rect, size)?;
        self.plan.push(Step::Scale(rect, size));
        self.report.marked_left = self.field.count_marked();
        Ok(())
    }

    /// Adds a step that the field has already taken. `tally` is what its seams hold.
    pub(super) fn record(&mut self, step: Step, tally: Tally) {
        self.report.protected_lost += tally.protected;
        if matches!(step, Step::Double(_)) {
            self.report.marked_left += tally.marked;
        } else {
            self.report.marked_left -= tally.marked;
        }
        self.plan.push(step);
    }

    /// Carves to `target`.
    pub fn finish_at(mut self, run: Run, target: Size) -> Result<(Plan, Report)> {
        let (size, order) = (self.size(), self.options.order_in_effect());
        check_workload(size, target, self.options)?;
        let both_shrink = target.0 < size.0 && target.1 < size.1;
        let first = first_axis(size, target, order);
        let (wanted, now) = (first.orient(target), first.orient(size));
        let work = [(wanted.0.abs_diff(now.0), now.1), (wanted.1.abs_diff(now.1), wanted.0)]
            .map(|(seams, lines)| seams as f32 * lines as f32);
        let split = work[0] / (work[0] + work[1]).max(1.0);
        if both_shrink && (order == Order::Interleaved || self.has_large_pixels) {
            self.gather(run, first, target, split)?;
        } else {
            self.change(run.part(0.0, split), first, wanted.0, wanted.1 == now.1)?;
            self.change(run.part(split, 1.0), first.other(), wanted.1, true)?;
        }
        Ok(self.finish())
    }

    /// Shrinks both sides in one step of the plan.
    fn gather(&mut self, run: Run, first: Axis, target: Size, split: f32) -> Result<()> {
        let (width, height) = self.size();
        if u32::try_from(width as u64 * height as u64).is_err() {
            return Err(Error::new(
                ErrorKind::TooLarge,
                format!(
                    "{width}x{height} is too large to carve on both sides at once; expected under 2^32 pixels"
                ),
            ));
        }
        let origins = || Plane::from_fn(run, width, height, |x, y| (y * width + x) as u32);
        let mut tally = Tally::default();
        if self.options.order_in_effect() == Order::Interleaved {
            self.field.origins = Some(origins()?);
            remove_interleaved(run, &mut self.field, target, self.options, |found| _ = tally.add(found))?;
        } else {
            let count = |axis: Axis| axis.orient((width, height)).0 - axis.orient(target).0;
            let earlier =
                find_seams(run.part(0.0, split), &self.field, first, self.options, count(first), |found| {
                    tally.add(found)
                })?;
            self.field.apply_seams(run, &earlier, false)?;
            let field = mem::replace(&mut self.field, Field::empty(width, height));
            let later = find_seams(
                run.part(split, 1.0),
                field,
                first.other(),
                self.options,
                count(first.other()),
                |found| tally.add(found),
            )?;
            self.field.origins = Some(origins()?);
            [earlier, later].into_iter().try_for_each(|seams| self.field.apply_seams(run, &seams, false))?;
        }
        let origins = self.field.origins.take().expect("set just above");
        self.record(Step::Gather(origins), tally);
        Ok(())
    }

    /// Brings one side to `wanted`. After the last change the field is not needed, and is not kept.
    fn change(&mut self, run: Run, axis: Axis, wanted: usize, is_last: bool) -> Result<()> {
        let start = axis.orient(self.size()).0;
        let mut now = start;
        while now != wanted {
            let grows = wanted > now;
            let most = if grows { (wanted - now).min((now / 2).max(1)) } else { now - wanted };
            let done = |across: usize| across.abs_diff(start) as f32 / wanted.abs_diff(start) as f32;
            let run = run.part(done(now), done(if grows { now + most } else { wanted }));
            let (mut tally, mut count) = (Tally::default(), 0);
            // Rather than stretch what is protected, a pass ends, and the next one doubles the new seams too.
            let accept = |found: &Found| {
                count += 1;
                (!grows || count == 1 || found.protected == 0 || tally.protected > 0) && tally.add(found)
            };
            let frees_field = is_last && !grows;
            let seams = if frees_field {
                find_seams(
                    run,
                    mem::replace(&mut self.field, Field::empty(0, 0)),
                    axis,
                    self.options,
                    most,
                    accept,
                )?
            } else {
                find_seams(run, &self.field, axis, self.options, most, accept)?
            };
            now = if grows { now + seams.count() } else { wanted };
            if !is_last || now != wanted {
                self.field.apply_seams(run, &seams, grows)?;
            }
            self.record(if grows { Step::Double(seams) } else { Step::Remove(seams) }, tally);
        }
        Ok(())
    }

    /// The plan so far.
    pub fn finish(mut self) -> (Plan, Report) {
        self.plan.outcome.protected_lost = self.report.protected_lost;
        self.plan.outcome.marked_left = self.report.marked_left;
        (self.plan, self.report)
    }
}

/// The masked pixels that some seams hold.
#[derive(Clone, Copy, Default)]
pub(super) struct Tally {
    pub protected: u64,
    pub marked: u64,
}

impl Tally {
    /// Counts a seam in, and accepts it.
    pub fn add(&mut self, found: &Found) -> bool {
        self.protected += found.protected;
        self.marked += found.marked;
        true
    }
}
