//! A small map of floats that covers an image.

use std::ops::Range;

use crate::error::Result;
use crate::pixels::{Plane, Size, at_least, at_most};
use crate::run::Run;

pub(crate) struct Grid(pub Plane<f32>);

/// The stretch of `length` things that part `index` of `count` touches.
pub(crate) fn part_of(length: usize, index: usize, count: usize) -> Range<usize> {
    let (length, index, count) = (length as u64, index as u64, count as u64);
    (index * length / count) as usize..((index + 1) * length).div_ceil(count) as usize
}

/// The two cells around the centre of part `index` of `count`, and the share of the second.
fn between(cells: usize, index: usize, count: usize) -> (usize, usize, f32) {
    let position = ((index as f32 + 0.5) * (cells as f32 / count as f32) - 0.5).max(0.0);
    let first = (position as usize).min(cells - 1);
    (first, (first + 1).min(cells - 1), position - first as f32)
}

impl Grid {
    pub fn from_fn(
        run: Run,
        (width, height): Size,
        mut value: impl FnMut(usize, usize) -> f32,
    ) -> Result<Self> {
        let mut grid = Self(Plane::new(run, width, height)?);
        grid.update(|x, y, _| value(x, y));
        Ok(grid)
    }

    pub fn size(&self) -> Size {
        (self.0.width(), self.0.height())
    }

    #[inline(always)]
    pub fn at(&self, x: usize, y: usize) -> f32 {
        self.0.at(x, y)
    }

    pub fn values(&self) -> impl Iterator<Item = f32> {
        self.0.rows().flatten().copied()
    }

    pub fn update(&mut self, mut value: impl FnMut(usize, usize, f32) -> f32) {
        for y in 0..self.0.height() {
            self.0.row_mut(y).iter_mut().enumerate().for_each(|(x, cell)| *cell = value(x, y, *cell));
        }
    }

    /// Scales the highest values to 1, unless they are under `floor`: noise must not pass for a subject.
    /// A few cells may be clipped, so that a glint does not dim all else.
    #[inline(never)]
    pub fn normalised(mut self, run: Run, floor: f32) -> Result<Self> {
        const CLIPPED: f64 = 0.02;
        let mut values = run.buffer::<u32>(self.size().0 * self.size().1)?;
        for (values, row) in values.chunks_exact_mut(self.size().0).zip(self.0.rows()) {
            values.copy_from_slice(bytemuck::cast_slice(row));
        }
        let rank = ((values.len() - 1) as f64 * (1.0 - CLIPPED)) as usize;
        let factor = 1.0 / f32::from_bits(*values.select_nth_unstable(rank).1).max(floor);
        self.update(|_, _, value| at_most(value * factor, 1.0));
        Ok(self)
    }

    pub fn mean(&self) -> f64 {
        self.values().map(f64::from).sum::<f64>() / (self.size().0 * self.size().1) as f64
    }

    pub fn transposed(&self, run: Run) -> Result<Self> {
        self.0.transposed(run).map(Self)
    }

    /// Folds each cell's square surroundings, a direction at a time, with the edges repeated. Opposite
    /// neighbours are joined first, so that a flipped map gives the flipped result to the last bit.
    fn filtered(&self, run: Run, radius: usize, fold: impl Fn(f32, f32) -> f32) -> Result<Self> {
        let (width, height) = self.size();
        let join = |sums: &mut [f32], first: &[f32], second: &[f32]| {
            for ((sum, &first), &second) in sums.iter_mut().zip(first).zip(second) {
                *sum = fold(*sum, fold(first, second));
            }
        };
        let mut padded = run.buffer::<f32>(width + 2 * radius)?;
        let fill_row = |y: usize, row: &mut [f32]| {
            row.copy_from_slice(self.0.row(y));
            for step in 1..=radius {
                join(row, self.0.row(y.saturating_sub(step)), self.0.row((y + step).min(height - 1)));
            }
            padded[..radius].fill(row[0]);
            padded[radius..][..width].copy_from_slice(row);
            padded[radius + width..].fill(row[width - 1]);
            (1..=radius).for_each(|step| join(row, &padded[radius - step..], &padded[radius + step..]));
        };
        Plane::from_rows(run, width, height, fill_row).map(Self)
    }

    #[inline(never)]
    pub fn blurred(&self, run: Run, radius: usize) -> Result<Self> {
        let (mut sums, share) =
            (self.filtered(run, radius, |a, b| a + b)?, 1.0 / (2 * radius + 1).pow(2) as f32);
        sums.update(|_, _, sum| sum * share);
        Ok(sums)
    }

    #[inline(never)]
    pub fn dilated(&self, run: Run, radius: usize) -> Result<Self> {
        self.filtered(run, radius, at_least)
    }

    /// Fills the dips that are no wider than twice `radius`.
    pub fn closed(&self, run: Run, radius: usize) -> Result<Self> {
        self.dilated(run, radius)?.filtered(run, radius, at_most)
    }

    /// Calls `take` with each row of the map, interpolated to `size`.
    pub fn stretch(
        &self,
        run: Run,
        (width, height): Size,
        mut take: impl FnMut(usize, &mut [f32]) -> Result<()>,
    ) -> Result<()> {
        let (mut row, mut blend) = (run.buffer(width)?, run.buffer::<f32>(self.size().0 + 1)?);
        let mut taps = run.buffer::<[f32; 2]>(width)?;
        for (x, tap) in taps.iter_mut().enumerate() {
            let (first, second, share) = between(self.size().0, x, width);
            *tap = [first as f32, if second > first { share } else { 0.0 }];
        }
        (0..height).try_for_each(|y| {
            let (first, second, share) = between(self.size().1, y, height);
            for ((value, above), below) in blend.iter_mut().zip(self.0.row(first)).zip(self.0.row(second)) {
                *value = above + (below - above) * share;
            }
            for (value, &[first, share]) in row.iter_mut().zip(&*taps) {
                let (left, right) = (blend[first as u32 as usize], blend[first as u32 as usize + 1]);
                *value = left + (right - left) * share;
            }
            take(y, &mut row)?;
            run.report(y as f32 / height as f32)
        })
    }
}
