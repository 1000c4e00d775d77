//! One value for each pixel, in working memory.

use bytemuck::Pod;

use crate::error::Result;
use crate::pixels::{Format, ImageView, ImageViewMut, Strides};
use crate::run::{Buffer, Run};

/// Filling a plane reports this often, so that the host hears from us and can cancel.
const VALUES_PER_REPORT: usize = 1 << 16;

pub(crate) struct Plane<T> {
    values: Buffer<T>,
    width: usize,
    height: usize,
    stride: usize,
}

impl<T: Pod> Plane<T> {
    #[inline(never)]
    pub fn new(run: Run, width: usize, height: usize) -> Result<Self> {
        Ok(Self { values: run.buffer(width.saturating_mul(height))?, width, height, stride: width })
    }

    /// Has `fill` write each row, given its number.
    pub fn from_rows(
        run: Run,
        width: usize,
        height: usize,
        mut fill: impl FnMut(usize, &mut [T]),
    ) -> Result<Self> {
        let mut plane = Self::new(run, width, height)?;
        let rows_per_report = VALUES_PER_REPORT.div_ceil(width.max(1));
        for top in (0..height).step_by(rows_per_report) {
            (top..height.min(top + rows_per_report)).for_each(|y| fill(y, plane.row_mut(y)));
            run.report(0.0)?;
        }
        Ok(plane)
    }

    pub fn from_fn(
        run: Run,
        width: usize,
        height: usize,
        mut value: impl FnMut(usize, usize) -> T,
    ) -> Result<Self> {
        Self::from_rows(run, width, height, |y, row| {
            row.iter_mut().enumerate().for_each(|(x, to)| *to = value(x, y))
        })
    }

    pub fn width(&self) -> usize {
        self.width
    }

    pub fn height(&self) -> usize {
        self.height
    }

    #[inline(always)]
    pub fn at(&self, x: usize, y: usize) -> T {
        assert!(x < self.width);
        self.values[y * self.stride + x]
    }

    #[inline(always)]
    pub fn row(&self, y: usize) -> &[T] {
        &self.values[y * self.stride..][..self.width]
    }

    #[inline(always)]
    pub fn row_mut(&mut self, y: usize) -> &mut [T] {
        &mut self.values[y * self.stride..][..self.width]
    }

    pub fn rows(&self) -> impl Iterator<Item = &[T]> {
        (0..self.height).map(|y| self.row(y))
    }

    /// Row `y` to change, and the one below it.
    pub fn row_and_next(&mut self, y: usize) -> (&mut [T], &[T]) {
        let (row, next) = self.values[y * self.stride..].split_at_mut(self.stride);
        (&mut row[..self.width], &next[..self.width])
    }

    /// Drops the last columns and rows.
    pub fn truncate(&mut self, width: usize, height: usize) {
        (self.width, self.height) = (self.width.min(width), self.height.min(height));
    }

    #[inline(never)]
    pub fn duplicate(&self, run: Run) -> Result<Self> {
        Self::from_rows(run, self.width, self.height, |y, row| row.copy_from_slice(self.row(y)))
    }

    #[inline(never)]
    pub fn transposed(&self, run: Run) -> Result<Self> {
        const BLOCK: usize = 32;
        let mut turned = Self::new(run, self.height, self.width)?;
        let mut block = [[T::zeroed(); BLOCK]; BLOCK];
        for left in (0..self.width).step_by(BLOCK) {
            for top in (0..self.height).step_by(BLOCK) {
                if (left + top) % VALUES_PER_REPORT.isqrt() == 0 {
                    run.report(0.0)?;
                }
                let (columns, rows) = (BLOCK.min(self.width - left), BLOCK.min(self.height - top));
                for y in 0..rows {
                    block
                        .iter_mut()
                        .zip(&self.row(top + y)[left..])
                        .for_each(|(column, &value)| column[y] = value);
                }
                for (x, column) in block[..columns].iter().enumerate() {
                    turned.row_mut(left + x)[top..top + rows].copy_from_slice(&column[..rows]);
                }
            }
        }
        Ok(turned)
    }

    /// The values as pixels of `format`, which has their size.
    pub fn view(&self, format: Format) -> Result<ImageView<'_>> {
        ImageView::with_strides(
            bytemuck::cast_slice(&self.values),
            self.width,
            self.height,
            format,
            self.strides(),
        )
    }

    pub fn view_mut(&mut self, format: Format) -> Result<ImageViewMut<'_>> {
        let strides = self.strides();
        ImageViewMut::with_strides(
            bytemuck::cast_slice_mut(&mut self.values),
            self.width,
            self.height,
            format,
            strides,
        )
    }

    fn strides(&self) -> Strides {
        Strides { row: (self.stride * size_of::<T>()) as isize, ..Strides::default() }
    }
}
