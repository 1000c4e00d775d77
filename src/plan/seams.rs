//! Seams in the order in which they were found.

use super::Size;
use super::restore::restore;
use crate::error::Result;
use crate::pixels::{ImageView, ImageViewMut};
use crate::run::{Buffer, Run};

/// The side of an image that seams change.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Axis {
    /// Seams run from top to bottom.
    #[default]
    Width,
    /// Seams run from left to right.
    Height,
}

impl Axis {
    pub(crate) fn other(self) -> Self {
        if self == Self::Width { Self::Height } else { Self::Width }
    }

    /// Turns a width and a height into the side that changes and the other one, and back.
    pub(crate) fn orient(self, (first, second): Size) -> Size {
        if self == Self::Width { (first, second) } else { (second, first) }
    }

    /// The view in which seams run from top to bottom.
    pub(crate) fn upright(self, view: ImageView) -> ImageView {
        if self == Self::Width { view } else { view.transposed() }
    }

    pub(crate) fn upright_mut(self, view: ImageViewMut) -> ImageViewMut {
        if self == Self::Width { view } else { view.transposed() }
    }
}

/// Each seam has one position on every *line*, which is a row if the width changes and else a column.
pub(crate) struct Seams {
    axis: Axis,
    across: usize,
    lines: usize,
    count: usize,
    /// Seam after seam.
    positions: Buffer<u32>,
}

impl Seams {
    /// No seams yet, with room for `capacity`, in an image of `size`.
    pub fn new(run: Run, axis: Axis, size: Size, capacity: usize) -> Result<Self> {
        let (across, lines) = axis.orient(size);
        Ok(Self { axis, across, lines, count: 0, positions: run.buffer(capacity.saturating_mul(lines))? })
    }

    pub fn axis(&self) -> Axis {
        self.axis
    }

    /// The length of a line of the image.
    pub fn across(&self) -> usize {
        self.across
    }

    pub fn lines(&self) -> usize {
        self.lines
    }

    pub fn count(&self) -> usize {
        self.count
    }

    /// The image's size if its lines had this length.
    pub fn size_with(&self, across: usize) -> Size {
        self.axis.orient((across, self.lines))
    }

    /// Adds a seam, and returns it to be filled in.
    pub fn push(&mut self) -> &mut [u32] {
        self.count += 1;
        &mut self.positions[(self.count - 1) * self.lines..][..self.lines]
    }

    /// All positions, seam after seam.
    pub fn positions(&self) -> &[u32] {
        &self.positions[..self.count * self.lines]
    }

    /// Where the first `count` seams cross a line.
    pub fn on_line(&self, line: usize, count: usize) -> impl Iterator<Item = usize> {
        self.positions().chunks_exact(self.lines).take(count).map(move |seam| seam[line] as usize)
    }

    /// For the first `count` seams.
    pub fn sorter(&self, run: Run, count: usize) -> Result<Sorter<'_>> {
        Ok(Sorter { seams: self, taken: run.buffer(self.across.div_ceil(64))?, columns: run.buffer(count)? })
    }

    /// Turns positions in the image as the earlier seams left it into positions in the original.
    pub fn restore_positions(&mut self, run: Run) -> Result<()> {
        restore(run, &mut self.positions[..self.count * self.lines], self.across, self.lines)
    }
}

/// Puts the places where some seams cross a line in order.
pub(crate) struct Sorter<'a> {
    seams: &'a Seams,
    /// A bit for each position; all clear between calls.
    taken: Buffer<u64>,
    columns: Buffer<u32>,
}

impl Sorter<'_> {
    /// The positions on a line, rising.
    pub fn on_line(&mut self, line: usize) -> &[u32] {
        let (taken, columns) = (&mut *self.taken, &mut *self.columns);
        self.seams.on_line(line, columns.len()).for_each(|at| taken[at / 64] |= 1 << (at % 64));
        let mut found = 0;
        for (word, first) in taken.iter_mut().zip((0..).step_by(64)) {
            let mut bits = std::mem::take(word);
            while bits != 0 {
                columns[found] = first + bits.trailing_zeros();
                (bits, found) = (bits & (bits - 1), found + 1);
            }
        }
        columns
    }
}
