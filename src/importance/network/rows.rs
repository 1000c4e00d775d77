//! The values of a layer.

use super::Layer;
use super::kernels::PIXELS;
use crate::error::Result;
use crate::pixels::Size;
use crate::run::{Buffer, Run};

/// The latest rows of a layer, each between two borders of zeros, and after them one row of zeros.
#[derive(Default)]
pub(super) struct Rows {
    values: Buffer<f32>,
    pub width: usize,
    pub height: usize,
    pub depth: usize,
    pub channels: usize,
    border: usize,
    kept: usize,
}

impl Rows {
    /// For an input of `size`. It keeps `kept` rows, or all if it has fewer.
    pub fn new(run: Run, layer: &Layer, size: Size, border: usize, kept: usize) -> Result<Self> {
        let (width, height, depth) = (size.0 / layer.stride, size.1 / layer.stride, layer.depth());
        let (channels, kept) = (layer.channels, kept.min(height));
        let rows = Self { values: Buffer::default(), width, height, depth, channels, border, kept };
        Ok(Self { values: run.buffer(rows.length().saturating_mul(kept + 1))?, ..rows })
    }

    fn length(&self) -> usize {
        (self.width.next_multiple_of(PIXELS) + 2 * self.border) * self.depth
    }

    /// A row from `left` pixels before its first. Those outside the layer are zeros.
    fn bordered(&self, y: usize, left: usize) -> &[f32] {
        let slot = if y < self.height { y % self.kept } else { self.kept };
        &self.values[slot * self.length()..][(self.border - left) * self.depth..self.length()]
    }

    pub fn row(&self, y: usize) -> &[f32] {
        self.bordered(y, 0)
    }

    /// The rows of a 3x3 window whose taps are `step` apart, each from `step` pixels before its first.
    pub fn around(&self, y: usize, step: usize) -> [&[f32]; 3] {
        [y.wrapping_sub(step), y, y + step].map(|y| self.bordered(y, step))
    }

    /// The room of each kept row, between its borders.
    pub fn slots(&mut self) -> impl ExactSizeIterator<Item = &mut [f32]> + Send {
        let (length, border) = (self.length(), self.border * self.depth);
        self.values.chunks_exact_mut(length).take(self.kept).map(move |row| &mut row[border..length - border])
    }

    pub fn slot(&mut self, y: usize) -> &mut [f32] {
        let (length, border) = (self.length(), self.border * self.depth);
        &mut self.values[y % self.kept * length..][border..length - border]
    }
}
