//! Seams in the order in which they were found.

use std::ops::AddAssign;

use bytemuck::Pod;

use super::Size;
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

    /// Sets `flags`, one for each position on a line, to 1 under the first `count` seams and 0 elsewhere.
    pub fn flag_line(&self, line: usize, count: usize, flags: &mut [u8]) {
        flags.fill(0);
        self.on_line(line, count).for_each(|position| flags[position] = 1);
    }

    /// Turns positions in the image as the earlier seams left it into positions in the original.
    pub fn restore_positions(&mut self, run: Run) -> Result<()> {
        // The work grows with the square of the seams, and narrow numbers halve it.
        if self.across <= i16::MAX as usize {
            self.restore_in(run, |position| position as i16)
        } else {
            self.restore_in(run, |position| position as i32)
        }
    }

    fn restore_in<T: Position>(&mut self, run: Run, narrowed: impl Fn(u32) -> T) -> Result<()> {
        let mut block = run.buffer::<[T; LINES_AT_ONCE]>(self.count)?;
        let (lines, positions) = (self.lines, &mut self.positions[..self.count * self.lines]);
        for first in (0..lines).step_by(LINES_AT_ONCE) {
            let part = first..lines.min(first + LINES_AT_ONCE);
            for (copy, seam) in block.iter_mut().zip(positions.chunks_exact(lines)) {
                *copy = [T::zeroed(); LINES_AT_ONCE];
                copy.iter_mut().zip(&seam[part.clone()]).for_each(|(to, &from)| *to = narrowed(from));
            }
            run.simd.vectorise(
                #[inline(always)]
                || undo_removals(&mut block),
            );
            for (copy, seam) in block.iter().zip(positions.chunks_exact_mut(lines)) {
                seam[part.clone()].iter_mut().zip(copy).for_each(|(to, &from)| *to = from.into() as u32);
            }
            run.report(first as f32 / lines as f32)?;
        }
        Ok(())
    }
}

const LINES_AT_ONCE: usize = 128;

trait Position: Pod + Ord + AddAssign + From<bool> + Into<i32> {}
impl Position for i16 {}
impl Position for i32 {}

#[inline(always)]
fn undo_removals<T: Position>(seams: &mut [[T; LINES_AT_ONCE]]) {
    for index in (1..seams.len()).rev() {
        let mut positions = seams[index];
        for earlier in seams[..index].iter().rev() {
            for (position, &gone) in positions.iter_mut().zip(earlier) {
                *position += T::from(*position >= gone);
            }
        }
        seams[index] = positions;
    }
}
