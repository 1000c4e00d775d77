//! A small map of floats that covers an image.

use std::ops::Range;

use crate::error::Result;
use crate::pixels::Plane;
use crate::pixels::Size;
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
    pub fn from_fn(run: Run, (width, height): Size, value: impl FnMut(usize, usize) -> f32) -> Result<Self> {
        Plane::from_fn(run, width, height, value).map(Self)
    }

    pub fn size(&self) -> Size {
        (self.0.width(), self.0.height())
    }

    pub fn at(&self, x: usize, y: usize) -> f32 {
        self.0.row(y)[x]
    }

    pub fn values(&self) -> impl Iterator<Item = f32> {
        self.0.rows().flatten().copied()
    }

    pub fn update(&mut self, mut value: impl FnMut(usize, usize, f32) -> f32) {
        for y in 0..self.0.height() {
            self.0.row_mut(y).iter_mut().enumerate().for_each(|(x, cell)| *cell = value(x, y, *cell));
        }
    }

    /// Scales the greatest value to 1, unless it is under `floor`: noise must not pass for a subject.
    pub fn normalised(mut self, floor: f32) -> Self {
        let greatest = self.values().fold(floor, f32::max);
        self.update(|_, _, value| value / greatest);
        self
    }

    /// Folds each cell's square surroundings, a direction at a time.
    fn filtered(&self, run: Run, radius: usize, fold: impl Fn(&[f32]) -> f32) -> Result<Self> {
        let turned = |grid: &Self| {
            let (width, height) = grid.size();
            Self::from_fn(run, (height, width), |y, x| {
                fold(&grid.0.row(y)[x.saturating_sub(radius)..width.min(x + radius + 1)])
            })
        };
        turned(&turned(self)?)
    }

    pub fn blurred(&self, run: Run, radius: usize) -> Result<Self> {
        self.filtered(run, radius, |values| values.iter().sum::<f32>() / values.len() as f32)
    }

    pub fn dilated(&self, run: Run, radius: usize) -> Result<Self> {
        self.filtered(run, radius, |values| values.iter().copied().fold(0.0, f32::max))
    }

    /// Calls `take` with each row of the map, interpolated to `size`.
    pub fn stretch(
        &self,
        run: Run,
        (width, height): Size,
        mut take: impl FnMut(usize, &mut [f32]) -> Result<()>,
    ) -> Result<()> {
        let wide = Self::from_fn(run, (width, self.size().1), |x, y| {
            let (first, second, share) = between(self.size().0, x, width);
            self.at(first, y) + (self.at(second, y) - self.at(first, y)) * share
        })?;
        let mut row = run.buffer(width)?;
        (0..height).try_for_each(|y| {
            let (first, second, share) = between(self.size().1, y, height);
            for ((value, above), below) in row.iter_mut().zip(wide.0.row(first)).zip(wide.0.row(second)) {
                *value = above + (below - above) * share;
            }
            take(y, &mut row)
        })
    }
}
