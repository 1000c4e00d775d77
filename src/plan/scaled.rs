//! A crop or warp for another resolution of the same picture.

use super::points::edge_at;
use super::{Outcome, Plan, Retargeting, Size, Step};
use crate::context::Context;
use crate::error::{Error, ErrorKind, Result};
use crate::pixels::check_size;
use crate::resample::Rect;
use crate::run::{Buffer, Run};

/// The resampler takes no thinner rectangle.
pub(super) const THINNEST: f64 = 1e-6;

impl Plan {
    /// The same crop or warp for a source of `source_size` and a result of `size`, as when a preview is committed.
    /// Its report is scaled too, so its counts of pixels are estimates. A plan with seams is refused as
    /// [unsupported](ErrorKind::Unsupported).
    pub fn scaled(
        &self,
        context: &mut Context,
        source_size: (usize, usize),
        size: (usize, usize),
    ) -> Result<Self> {
        check_size(source_size.0, source_size.1).map_err(|error| error.about("the source"))?;
        check_size(size.0, size.1).map_err(|error| error.about("the target"))?;
        let change = Change { from: self.source, to: source_size };
        context.run(|run| {
            let whole = Rect { x: 0.0, y: 0.0, width: self.source.0 as f64, height: self.source.1 as f64 };
            let step = match &self.steps[..] {
                [] => Step::Scale(change.rect(whole), size),
                [Step::Scale(rect, _)] => Step::Scale(change.crop(*rect, size), size),
                [Step::Warp(columns, rows)] => Step::Warp(
                    scaled_edges(run, columns, (change.from.0, change.to.0), size.0)?,
                    scaled_edges(run, rows, (change.from.1, change.to.1), size.1)?,
                ),
                _ => return Err(Error::new(ErrorKind::Unsupported, SEAMS_DO_NOT_SCALE)),
            };
            let mut plan = Self::new(source_size);
            plan.outcome = self.scaled_outcome(change, &step);
            plan.push(step);
            Ok(plan)
        })
    }

    fn scaled_outcome(&self, change: Change, step: &Step) -> Outcome {
        let growth = |from: Size, to: Size| (to.0 as f64 * to.1 as f64) / (from.0 as f64 * from.1 as f64);
        let (of_source, of_target) =
            (growth(change.from, change.to), growth(self.target_size(), step.size()));
        // Rounding up keeps a loss from turning into none.
        let pixels = |count: u64| (count as f64 * of_source).ceil() as u64;
        let Outcome { protected_lost, marked_left, retargeting } = self.outcome;
        Outcome {
            protected_lost: pixels(protected_lost),
            marked_left: pixels(marked_left),
            retargeting: retargeting.map(|chosen| {
                let (scale, crop) = match step {
                    Step::Scale(rect, size)
                        if (rect.width, rect.height) == (size.0 as f64, size.1 as f64) =>
                    {
                        (1.0, *rect)
                    }
                    _ => (chosen.scale * (of_target / of_source).sqrt(), change.rect(chosen.crop)),
                };
                Retargeting { scale, crop, ..chosen }
            }),
        }
    }
}

const SEAMS_DO_NOT_SCALE: &str = "a plan with seams cannot be scaled: seams belong to the pixels that they were found \
    in, and resizing by those of a smaller copy is the subject of US patent 8,280,191. Plan again at the full size, \
    or use a crop or a warp";

/// The sizes of the old source and of the new one.
#[derive(Clone, Copy)]
struct Change {
    from: Size,
    to: Size,
}

impl Change {
    fn rect(self, rect: Rect) -> Rect {
        let along = |start: f64, length: f64, from: usize, to: usize| {
            let length = rescaled(length, (from, to)).max(THINNEST);
            (rescaled(start, (from, to)).min(to as f64 - length), length)
        };
        let (x, width) = along(rect.x, rect.width, self.from.0, self.to.0);
        let (y, height) = along(rect.y, rect.height, self.from.1, self.to.1);
        Rect { x, y, width, height }
    }

    /// As [`Self::rect`]. A crop that has the result's `size`, to within what the old source's pixels can tell, moves
    /// onto whole pixels: these are then copied, where a shift by a fraction would blur them.
    fn crop(self, rect: Rect, size: Size) -> Rect {
        let scaled = self.rect(rect);
        let whole_start = |start: f64, length: f64, wanted: usize, from: usize, to: usize| {
            let tolerance = if length == to as f64 { 0.0 } else { (to as f64 / from as f64).max(1.0) };
            let (wanted, room) = (wanted as f64, to.checked_sub(wanted)? as f64);
            ((length - wanted).abs() <= tolerance)
                .then(|| (start + (length - wanted) / 2.0).round().clamp(0.0, room))
        };
        let x = whole_start(scaled.x, scaled.width, size.0, self.from.0, self.to.0);
        let y = whole_start(scaled.y, scaled.height, size.1, self.from.1, self.to.1);
        match x.zip(y).filter(|_| self.from != self.to) {
            Some((x, y)) => Rect { x, y, width: size.0 as f64, height: size.1 as f64 },
            None => scaled,
        }
    }
}

/// A place on a side that was `from` long, on one that is `to` long.
fn rescaled(position: f64, (from, to): Size) -> f64 {
    if from == to { position } else { (position * to as f64 / from as f64).min(to as f64) }
}

/// The borders of `count` pixels that show what `edges` do.
fn scaled_edges(run: Run, edges: &[f64], sides: Size, count: usize) -> Result<Buffer<f64>> {
    let (mut scaled, mut last) = (run.buffer(count + 1)?, 0.0f64);
    for (index, edge) in scaled.iter_mut().enumerate() {
        // Rounding must not make them fall.
        last =
            last.max(rescaled(edge_at(edges, index as f64 * (edges.len() - 1) as f64 / count as f64), sides));
        *edge = last;
    }
    Ok(scaled)
}
