//! Seams in the order in which they were found.

use super::Size;
use crate::error::Result;
use crate::pixels::{ImageView, ImageViewMut};
use crate::run::{Buffer, Run, SimdLevel, vectorised};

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
        let mut block = run.buffer::<[u32; LINES_AT_ONCE]>(self.count)?;
        let (lines, positions) = (self.lines, &mut self.positions[..self.count * self.lines]);
        for first in (0..lines).step_by(LINES_AT_ONCE) {
            let part = first..lines.min(first + LINES_AT_ONCE);
            for (copy, seam) in block.iter_mut().zip(positions.chunks_exact(lines)) {
                copy[..part.len()].copy_from_slice(&seam[part.clone()]);
            }
            undo_removals(run.simd, &mut block);
            for (copy, seam) in block.iter().zip(positions.chunks_exact_mut(lines)) {
                seam[part.clone()].copy_from_slice(&copy[..part.len()]);
            }
            run.report(first as f32 / lines as f32)?;
        }
        Ok(())
    }
}

const LINES_AT_ONCE: usize = 64;

vectorised! {
    fn undo_removals(level: SimdLevel, seams: &mut [[u32; LINES_AT_ONCE]]) {
        for index in (1..seams.len()).rev() {
            let mut positions = seams[index];
            for earlier in seams[..index].iter().rev() {
                for (position, &gone) in positions.iter_mut().zip(earlier) {
                    *position += u32::from(*position as i32 >= gone as i32);
                }
            }
            seams[index] = positions;
        }
    }
}
