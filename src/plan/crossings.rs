//! Where seams cross each line, and how they move the pixels on it.

use std::ops::Range;

use super::{Axis, Seams};
use crate::error::Result;
use crate::pixels::Plane;
use crate::run::Run;

/// One line, and the seams that are removed from it or doubled.
#[derive(Clone, Copy)]
pub(super) struct Line<'a> {
    /// Rising.
    pub seams: &'a [u32],
    pub grows: bool,
}

impl Line<'_> {
    /// How many seams lie before pixel `x` of the source.
    pub fn seams_before(self, x: usize) -> usize {
        self.seams.partition_point(|&seam| (seam as usize) < x)
    }

    pub fn is_seam(self, x: usize) -> bool {
        self.seams.get(self.seams_before(x)).is_some_and(|&seam| seam as usize == x)
    }

    /// Where pixel `x` of the source lands. For one that is removed, this is the first pixel after the gap.
    pub fn target_of(self, x: usize) -> usize {
        if self.grows { x + self.seams_before(x) } else { x - self.seams_before(x) }
    }

    /// The source pixel that pixel `x` of the result is a copy of, or was added after.
    pub fn source_of(self, x: usize) -> usize {
        // A binary search for how many gaps, or added pixels, there are up to `x`.
        let (mut low, mut high) = (0, self.seams.len());
        while low < high {
            let middle = (low + high) / 2;
            let seam = self.seams[middle] as usize;
            let place = if self.grows { seam + middle + 1 } else { seam - middle };
            (low, high) = if place <= x { (middle + 1, high) } else { (low, middle) };
        }
        if self.grows { x - low } else { x + low }
    }

    /// The pixels of a line `across` long that a stretch of the result is made from.
    pub fn source_span(self, span: &Range<usize>, across: usize) -> Range<usize> {
        // An added pixel is the mean of a seam's and the next one.
        self.source_of(span.start)..across.min(self.source_of(span.end - 1) + 1 + usize::from(self.grows))
    }

    /// The pixels of the result that a stretch of the source has a part in. It may be empty.
    pub fn target_span(self, span: &Range<usize>) -> Range<usize> {
        let follows_seam = self.grows && span.start > 0 && self.is_seam(span.start - 1);
        self.target_of(span.start) - usize::from(follows_seam)..self.target_of(span.end)
    }
}

/// All lines of a step, sorted beforehand, as each line is in many tiles.
pub(super) struct Crossings {
    pub axis: Axis,
    pub across: usize,
    pub grows: bool,
    sorted: Plane<u32>,
}

impl Crossings {
    pub fn new(run: Run, seams: &Seams, grows: bool) -> Result<Self> {
        let mut sorter = seams.sorter(run, seams.count())?;
        let sorted = Plane::from_rows(run, seams.count(), seams.lines(), |line, row| {
            row.copy_from_slice(sorter.on_line(line));
        })?;
        Ok(Self { axis: seams.axis(), across: seams.across(), grows, sorted })
    }

    /// The number of seams.
    pub fn count(&self) -> usize {
        self.sorted.width()
    }

    pub fn line(&self, index: usize) -> Line<'_> {
        Line { seams: self.sorted.row(index), grows: self.grows }
    }
}
