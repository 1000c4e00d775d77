//! One half's copy of the field, laid out for the sweep: padded rows that close a gap from their nearer end.

use bytemuck::Pod;

use super::{EnergySource, Shape};
use crate::carve::energy::local::{Place, REACH, Rows};
use crate::carve::field::Field;
use crate::error::Result;
use crate::pixels::Plane;
use crate::run::{Buffer, Run};

/// Kernels work on this many pixels at a time, and read up to as many beyond either end of a row.
pub(super) const LANES: usize = crate::carve::blocks::LANES;

/// Closing gaps and tracing jump about in rows, which the processor does not foresee, so rows are asked for early.
pub(super) const ROWS_AHEAD: usize = 3;

/// Rows with room to repeat their edges. What lies further out can be read, and means nothing.
pub(super) struct Padded<T> {
    values: Buffer<T>,
    pub stride: usize,
}

impl<T: Pod> Padded<T> {
    fn new(run: Run, is_present: bool, width: usize, rows: usize) -> Result<Self> {
        let padded = width + 2 * REACH;
        // With an odd number of cache lines in a row, a column spreads over the whole cache.
        let stride = if padded < 8 * LANES { padded } else { padded.next_multiple_of(LANES) | LANES };
        let len = if is_present { stride.saturating_mul(rows).saturating_add(4 * LANES) } else { 0 };
        Ok(Self { values: run.buffer(len)?, stride })
    }

    #[inline(always)]
    pub fn is_present(&self) -> bool {
        !self.values.is_empty()
    }

    /// From `LANES` before position `at` of a row's storage on.
    #[inline(always)]
    pub fn around(&self, y: usize, at: usize) -> &[T] {
        &self.values[y * self.stride + at..]
    }

    /// Where position `at` of a row's storage is, or would be, for prefetching.
    #[inline(always)]
    pub fn address(&self, y: usize, at: usize) -> *const T {
        self.values.as_ptr().wrapping_add(y * self.stride + LANES + at)
    }

    #[inline(always)]
    fn row_mut(&mut self, y: usize) -> &mut [T] {
        &mut self.values[y * self.stride + LANES..]
    }

    fn fill_row(&mut self, y: usize, plane: Option<&Plane<T>>, from: usize) {
        if let Some(plane) = plane.filter(|_| self.is_present()) {
            self.row_mut(y)[..plane.width()].copy_from_slice(plane.row(from));
        }
    }

    #[inline(always)]
    fn repeat_edges(&mut self, y: usize, start: usize, width: usize) {
        let row = &mut self.values[y * self.stride + LANES + start - REACH..][..width + 2 * REACH];
        let (first, last) = (row[REACH], row[REACH + width - 1]);
        row[..REACH].fill(first);
        row[REACH + width..].fill(last);
    }

    /// Closes the gaps at the rising positions `gone`: the first `from_left` of them by moving what is left
    /// of them to the right, and the others the other way. The repeated edges move along.
    #[inline(always)]
    fn close(&mut self, y: usize, start: usize, width: usize, gone: &[u32], from_left: usize) {
        if !self.is_present() {
            return;
        }
        let row = &mut self.values[y * self.stride + LANES + start - REACH..][..width + 2 * REACH];
        let gap = |index: usize| gone[index] as usize + REACH;
        for index in (0..from_left).rev() {
            let first = if index == 0 { 0 } else { gap(index - 1) + 1 };
            row.copy_within(first..gap(index), first + from_left - index);
        }
        for index in from_left..gone.len() {
            let end = if index + 1 == gone.len() { row.len() } else { gap(index + 1) };
            row.copy_within(gap(index) + 1..end, gap(index) + from_left - index);
        }
    }
}

#[derive(Clone, Copy, Default, bytemuck::Zeroable, bytemuck::Pod)]
#[repr(C)]
pub(super) struct Line {
    /// Where the first pixel lies in the row's storage.
    pub start: u32,
    /// How many of its pixels are protected, and how many marked for removal.
    pub protected: u32,
    pub marked: u32,
}

/// Some columns of a row of an image that is `width` wide.
#[derive(Clone, Copy)]
pub(super) struct Span {
    pub y: usize,
    pub left: usize,
    pub len: usize,
    pub width: usize,
}

/// The rows from one edge of the image to its middle, in that order.
pub(super) struct Lines {
    pub source: EnergySource,
    /// The rows that are searched, the middle one included.
    pub count: usize,
    /// Those, and the rows past the middle that an energy's window reaches.
    pub stored: usize,
    /// Whether row 0 is the image's last.
    is_flipped: bool,
    pub info: Buffer<Line>,
    /// The guides that the energy looks at: luma, three colours, or none.
    guides: [Padded<u16>; 3],
    guide_count: usize,
    has_only_luma: bool,
    pub extra_costs: Padded<u16>,
    pub stiffness: Padded<u16>,
    pub marks: Padded<i8>,
}

impl Lines {
    pub fn new(run: Run, shape: &Shape, source: EnergySource, is_flipped: bool) -> Result<Self> {
        let (width, rows) = (shape.size.0, shape.size.1 / 2 + 1 + source.reach());
        let guide_count = source.guides().len();
        let guide = |index: usize| Padded::new(run, index < guide_count, width, rows);
        Ok(Self {
            source,
            count: 0,
            stored: 0,
            is_flipped,
            info: run.buffer(rows)?,
            guides: [guide(0)?, guide(1)?, guide(2)?],
            guide_count,
            has_only_luma: guide_count == 1
                && !(shape.has_extra_costs || shape.has_stiffness || shape.has_marks),
            extra_costs: Padded::new(run, guide_count == 0 || shape.has_extra_costs, width, rows)?,
            stiffness: Padded::new(run, shape.has_stiffness, width, rows)?,
            marks: Padded::new(run, shape.has_marks, width, rows)?,
        })
    }

    pub fn load(&mut self, run: Run, field: &Field, extra_costs: Option<&Plane<u16>>) -> Result<()> {
        let (width, height) = field.size();
        self.count = if self.is_flipped { height - height / 2 } else { height / 2 + 1 };
        self.stored = height.min(self.count + self.source.reach());
        for y in 0..self.stored {
            let from = if self.is_flipped { height - 1 - y } else { y };
            for (guide, plane) in self.guides.iter_mut().zip(&field.guides[self.source.guides()]) {
                guide.fill_row(y, Some(plane), from);
                guide.repeat_edges(y, 0, width);
            }
            self.extra_costs.fill_row(y, extra_costs, from);
            self.stiffness.fill_row(y, field.stiffness.as_ref(), from);
            self.marks.fill_row(y, field.marks.as_ref(), from);
            let marks = field.marks.as_ref().map_or(&[][..], |marks| marks.row(from));
            let count = |sign: i8| marks.iter().map(|mark| u32::from(mark.signum() == sign)).sum();
            self.info[y] = Line { start: 0, protected: count(1), marked: count(-1) };
            if y % 8 == 0 {
                run.report(0.0)?;
            }
        }
        Ok(())
    }

    #[inline(always)]
    pub fn is_forward(&self) -> bool {
        self.source == EnergySource::Forward
    }

    #[inline(always)]
    pub fn start(&self, y: usize) -> usize {
        self.info[y].start as usize
    }

    /// A row's luma, from `LANES` before column `x` on.
    #[inline(always)]
    pub fn luma(&self, y: usize, x: usize) -> &[u16] {
        self.guides[0].around(y, self.start(y) + x)
    }

    /// The distance from a guide's value to the one below it, if no gaps had been closed.
    #[inline(always)]
    pub fn stride(&self) -> usize {
        self.guides[0].stride
    }

    /// Where the first plane that the search reads holds a pixel, for prefetching.
    #[inline(always)]
    pub fn address(&self, y: usize, x: usize) -> *const u16 {
        let plane = if self.guide_count > 0 { &self.guides[0] } else { &self.extra_costs };
        plane.address(y, self.start(y) + x)
    }

    /// What a local energy needs for `len` pixels of a row, from column `left` of its `width` on.
    #[inline(always)]
    pub fn surroundings(&self, Span { y, left, len, width }: Span) -> ([Rows<'_>; 3], Place) {
        let mut guides: [Rows; 3] = Default::default();
        let [first, second, third] = &mut guides;
        for (down, first) in first.iter_mut().enumerate() {
            let further = if self.is_flipped { 2 * REACH - down } else { down };
            let row = (y + further).saturating_sub(REACH).min(self.stored - 1);
            let at = self.start(row) + left + LANES - REACH;
            *first = self.guides[0].around(row, at);
            if self.guide_count > 1 {
                (second[down], third[down]) =
                    (self.guides[1].around(row, at), self.guides[2].around(row, at));
            }
        }
        let is_last_row = if self.is_flipped { y == 0 } else { y + 1 == self.stored };
        let ahead = if len == width { (REACH + ROWS_AHEAD) * self.stride() } else { 0 };
        (guides, Place { is_last_row, last_column: width - 1 - left, ahead })
    }

    #[inline(always)]
    pub fn has_marks(&self, y: usize) -> bool {
        self.info[y].protected | self.info[y].marked != 0
    }

    /// How many of the searched rows have pixels that are marked for removal.
    pub fn count_with_marked(&self) -> usize {
        let rows = if self.marks.is_present() { self.count } else { 0 };
        self.info[..rows].iter().filter(|line| line.marked > 0).count()
    }

    /// Whether a row's pixels cost more than their energy.
    #[inline(always)]
    pub fn has_surcharges(&self, y: usize) -> bool {
        self.extra_costs.is_present() || self.has_marks(y)
    }

    #[inline(always)]
    pub fn mark(&self, y: usize, x: usize) -> i8 {
        if self.has_marks(y) { self.marks.around(y, self.start(y) + x)[LANES] } else { 0 }
    }

    /// As [`Self::remove`] for one pixel, if it lies inside the row and there is only luma. Else it returns false.
    #[inline(always)]
    pub fn remove_from_luma(&mut self, y: usize, width: usize, x: usize) -> bool {
        if !self.has_only_luma || x == 0 || x + 1 == width {
            return false;
        }
        let (start, luma) = (&mut self.info[y].start, &mut self.guides[0]);
        let row = &mut luma.values[y * luma.stride + LANES + *start as usize - REACH..][..width + 2 * REACH];
        let (gap, is_left) = (x + REACH, 2 * x < width);
        let (moved, to) = if is_left { (0..gap, 1) } else { (gap + 1..row.len(), gap) };
        row.copy_within(moved, to);
        *start += u32::from(is_left);
        true
    }

    /// Removes the rising positions `gone` from a row that is `width` long.
    #[inline(always)]
    pub fn remove(&mut self, y: usize, width: usize, gone: &[u32]) {
        let start = self.start(y);
        // The longest stretch between two gaps stays where it is.
        let (mut from_left, mut longest) = (gone.len(), width as u32 - gone[gone.len() - 1]);
        for index in 0..gone.len() {
            let stretch = gone[index] - if index == 0 { 0 } else { gone[index - 1] };
            (from_left, longest) = if stretch > longest { (index, stretch) } else { (from_left, longest) };
        }
        if self.has_marks(y) {
            for &x in gone {
                let mark = self.marks.around(y, start + x as usize)[LANES];
                self.info[y].protected -= u32::from(mark > 0);
                self.info[y].marked -= u32::from(mark < 0);
            }
            self.marks.close(y, start, width, gone, from_left);
        }
        for guide in &mut self.guides[..self.guide_count] {
            guide.close(y, start, width, gone, from_left);
            if gone[0] == 0 || gone[gone.len() - 1] as usize == width - 1 {
                guide.repeat_edges(y, start + from_left, width - gone.len());
            }
        }
        self.extra_costs.close(y, start, width, gone, from_left);
        self.stiffness.close(y, start, width, gone, from_left);
        self.info[y].start += from_left as u32;
    }
}
