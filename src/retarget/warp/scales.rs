//! The mapping of one axis. A scale holds at the centre of its cell and blends linearly into its neighbours', so
//! the mapping has no kinks, and no scale lies outside the cells' range.

use super::CELLS;
use crate::error::Result;
use crate::importance::Span;
use crate::run::{Buffer, Run};

/// The two cells whose scales blend at a position from 0 to 1, each with its share.
pub(super) fn blend_at(position: f64) -> [(usize, f64); 2] {
    let position = (position * CELLS as f64 - 0.5).clamp(0.0, (CELLS - 1) as f64);
    let first = (position as usize).min(CELLS - 2);
    [(first, 1.0 - (position - first as f64)), (first + 1, position - first as f64)]
}

/// Each cell's share in the mean scale of a span.
pub(super) fn shares_of([start, end]: Span) -> [f64; CELLS] {
    // The odd addend keeps the count from hanging on a rounding error, which a flip would change.
    let (count, mut shares) = ((3.0 * (end - start) * CELLS as f64 + 2.001) as usize, [0.0; CELLS]);
    for step in 0..count {
        for (cell, share) in blend_at(start + (end - start) * (step as f64 + 0.5) / count as f64) {
            shares[cell] += share / count as f64;
        }
    }
    shares
}

pub(super) struct Scales {
    /// Their mean is 1.
    pub values: [f64; CELLS],
    /// Where each cell's centre lands, in cells.
    centres: [f64; CELLS],
}

impl Scales {
    pub fn new(logarithms: &[f64]) -> Self {
        let mut values: [f64; CELLS] = std::array::from_fn(|cell| libm::exp(logarithms[cell]));
        let (mean, mut before) = (values.iter().sum::<f64>() / CELLS as f64, 0.0);
        values.iter_mut().for_each(|value| *value /= mean);
        let centres = values.map(|value| {
            before += value;
            before - value / 2.0
        });
        Self { values, centres }
    }

    /// Where a position lands. Both run from 0 to 1.
    pub fn map(&self, position: f64) -> f64 {
        let [(first, _), (second, share)] = blend_at(position);
        let (low, high) = (self.values[first], self.values[second]);
        let beyond = position * CELLS as f64 - 0.5 - (first as f64 + share);
        let blended = share * (low + (high - low) * share / 2.0);
        (self.centres[first] + blended + beyond * if beyond < 0.0 { low } else { high }) / CELLS as f64
    }

    /// The inverse of [`Self::map`].
    fn source_of(&self, position: f64) -> f64 {
        let position = position * CELLS as f64;
        let passed = self.centres.partition_point(|&centre| centre <= position);
        let cell = passed.saturating_sub(1);
        let (low, rest) = (self.values[cell], position - self.centres[cell]);
        let rise = if passed == 0 || passed == CELLS { 0.0 } else { self.values[passed] - low };
        (cell as f64 + 0.5 + 2.0 * rest / (low + (low * low + 2.0 * rise * rest).max(0.0).sqrt()))
            / CELLS as f64
    }

    /// Where the borders of `count` output pixels lie in a stretch of the source.
    pub fn borders(&self, run: Run, start: f64, length: f64, count: usize) -> Result<Buffer<f64>> {
        let mut borders = run.buffer(count + 1)?;
        for (index, border) in borders.iter_mut().enumerate() {
            *border = start + length * self.source_of(index as f64 / count as f64).clamp(0.0, 1.0);
        }
        (borders[0], borders[count]) = (start, start + length);
        Ok(borders)
    }
}
