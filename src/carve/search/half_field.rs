//! One half's copy of the field, in padded rows.
//!
//! Removing a pixel moves the shorter part of its row, so a row's first pixel drifts to the right in its storage.

use bytemuck::Pod;

use super::{BLOCK, EnergySource, FieldLayout};
use crate::carve::energy::local::{Place, REACH, WindowRows};
use crate::carve::field::Field;
use crate::error::Result;
use crate::pixels::Plane;
use crate::run::{Buffer, Run};

/// How many rows ahead to prefetch. Closing gaps and tracing jump about, which defeats the hardware prefetcher.
pub(super) const PREFETCH_ROWS: usize = 3;

/// A plane whose rows have room to repeat their edge pixels `REACH` times. Kernels may read a block beyond either
/// end of a row, and ignore what they find there. A plane that the field lacks is empty.
pub(super) struct Padded<T> {
    values: Buffer<T>,
    pub stride: usize,
}

impl<T: Pod> Padded<T> {
    fn new(run: Run, is_present: bool, width: usize, rows: usize) -> Result<Self> {
        let padded = width + 2 * REACH;
        // An odd number of cache lines in a row spreads a column over all cache sets.
        let stride = if padded < 8 * BLOCK { padded } else { padded.next_multiple_of(BLOCK) | BLOCK };
        let len = if is_present { stride.saturating_mul(rows).saturating_add(4 * BLOCK) } else { 0 };
        Ok(Self { values: run.buffer(len)?, stride })
    }

    #[inline(always)]
    pub fn is_present(&self) -> bool {
        !self.values.is_empty()
    }

    /// The values of a row, starting `BLOCK` before position `at` of its storage.
    #[inline(always)]
    pub fn around(&self, y: usize, at: usize) -> &[T] {
        &self.values[y * self.stride + at..]
    }

    /// The address of position `at` of a row's storage, which need not be valid: it is for prefetching.
    #[inline(always)]
    pub fn address(&self, y: usize, at: usize) -> *const T {
        self.values.as_ptr().wrapping_add(y * self.stride + BLOCK + at)
    }

    #[inline(always)]
    fn row_mut(&mut self, y: usize) -> &mut [T] {
        &mut self.values[y * self.stride + BLOCK..]
    }

    fn fill_row(&mut self, y: usize, plane: Option<&Plane<T>>, from: usize) {
        if let Some(plane) = plane.filter(|_| self.is_present()) {
            self.row_mut(y)[..plane.width()].copy_from_slice(plane.row(from));
        }
    }

    #[inline(always)]
    fn repeat_edges(&mut self, y: usize, start: usize, width: usize) {
        let row = &mut self.values[y * self.stride + BLOCK + start - REACH..][..width + 2 * REACH];
        let (first, last) = (row[REACH], row[REACH + width - 1]);
        row[..REACH].fill(first);
        row[REACH + width..].fill(last);
    }

    /// Closes the gap at column `x`, by moving the pixels on its left or those on its right.
    #[inline(always)]
    fn close_one(&mut self, y: usize, start: usize, width: usize, x: usize, moves_left_part: bool) {
        let row = &mut self.values[y * self.stride + BLOCK + start - REACH..][..width + 2 * REACH];
        let gap = x + REACH;
        let (moved, to) = if moves_left_part { (0..gap, 1) } else { (gap + 1..row.len(), gap) };
        row.copy_within(moved, to);
    }

    /// Closes the `gaps`, which are in rising order. The first `from_left` of them are closed by moving pixels to
    /// the right, and the others by moving pixels to the left. The repeated edges move along.
    #[inline(always)]
    fn close(&mut self, y: usize, start: usize, width: usize, gaps: &[u32], from_left: usize) {
        if !self.is_present() {
            return;
        }
        let row = &mut self.values[y * self.stride + BLOCK + start - REACH..][..width + 2 * REACH];
        let gap = |index: usize| gaps[index] as usize + REACH;
        for index in (0..from_left).rev() {
            let first = if index == 0 { 0 } else { gap(index - 1) + 1 };
            row.copy_within(first..gap(index), first + from_left - index);
        }
        for index in from_left..gaps.len() {
            let end = if index + 1 == gaps.len() { row.len() } else { gap(index + 1) };
            row.copy_within(gap(index) + 1..end, gap(index) + from_left - index);
        }
    }
}

#[derive(Clone, Copy, Default, bytemuck::Zeroable, bytemuck::Pod)]
#[repr(C)]
pub(super) struct RowInfo {
    /// Where the first pixel lies in the row's storage.
    pub start: u32,
    /// How many of its pixels are protected, and how many marked for removal.
    pub protected: u32,
    pub marked: u32,
    /// All of those lie from the first of these columns up to the second.
    pub marks_extent: [u32; 2],
}

impl RowInfo {
    fn new(marks: &[i8]) -> Self {
        let count = |sign: i8| marks.iter().map(|mark| u32::from(mark.signum() == sign)).sum();
        let has_marks = |block: &[i8]| block.iter().fold(0, |any, &mark| any | mark) != 0;
        let first = marks.chunks(BLOCK).position(has_marks).unwrap_or(0);
        let end = marks.chunks(BLOCK).rposition(has_marks).map_or(0, |last| last + 1);
        let marks_extent = [first, end].map(|block| (block * BLOCK) as u32);
        Self { start: 0, protected: count(1), marked: count(-1), marks_extent }
    }
}

/// Some columns of a row of an image that is `width` wide.
#[derive(Clone, Copy)]
pub(super) struct Span {
    pub y: usize,
    pub left: usize,
    pub len: usize,
    pub width: usize,
}

impl Span {
    #[inline(always)]
    pub fn whole_row(y: usize, width: usize) -> Self {
        Self { y, left: 0, len: width, width }
    }
}

/// The rows from one edge of the image to its middle, in that order.
pub(super) struct HalfField {
    pub source: EnergySource,
    /// The rows that are searched, the middle one included.
    pub searched_rows: usize,
    /// The searched rows, and those past the middle that an energy's window reaches.
    pub stored_rows: usize,
    /// Whether row 0 is the image's last.
    is_flipped: bool,
    pub rows: Buffer<RowInfo>,
    /// The guides that the energy looks at: luma, three colours, or none.
    guides: [Padded<u16>; 3],
    guide_count: usize,
    /// Whether luma is the only plane, apart from the marks.
    has_only_luma: bool,
    pub extra_costs: Padded<u16>,
    pub stiffness: Padded<u16>,
    pub marks: Padded<i8>,
}

impl HalfField {
    pub fn new(run: Run, layout: &FieldLayout, source: EnergySource, is_flipped: bool) -> Result<Self> {
        let (width, rows) = (layout.size.0, layout.size.1 / 2 + 1 + source.reach());
        let guide_count = source.guides().len();
        let guide = |index: usize| Padded::new(run, index < guide_count, width, rows);
        Ok(Self {
            source,
            searched_rows: 0,
            stored_rows: 0,
            is_flipped,
            rows: run.buffer(rows)?,
            guides: [guide(0)?, guide(1)?, guide(2)?],
            guide_count,
            has_only_luma: guide_count == 1 && !(layout.has_extra_costs || layout.has_stiffness),
            extra_costs: Padded::new(run, guide_count == 0 || layout.has_extra_costs, width, rows)?,
            stiffness: Padded::new(run, layout.has_stiffness, width, rows)?,
            marks: Padded::new(run, layout.has_marks, width, rows)?,
        })
    }

    pub fn load(&mut self, run: Run, field: &Field, extra_costs: Option<&Plane<u16>>) -> Result<()> {
        let (width, height) = field.size();
        self.searched_rows = if self.is_flipped { height - height / 2 } else { height / 2 + 1 };
        self.stored_rows = height.min(self.searched_rows + self.source.reach());
        for y in 0..self.stored_rows {
            let from = if self.is_flipped { height - 1 - y } else { y };
            for (guide, plane) in self.guides.iter_mut().zip(&field.guides[self.source.guides()]) {
                guide.fill_row(y, Some(plane), from);
                guide.repeat_edges(y, 0, width);
            }
            self.extra_costs.fill_row(y, extra_costs, from);
            self.stiffness.fill_row(y, field.stiffness.as_ref(), from);
            self.marks.fill_row(y, field.marks.as_ref(), from);
            self.rows[y] = RowInfo::new(field.marks.as_ref().map_or(&[], |marks| marks.row(from)));
            if y % 8 == 0 {
                run.report(0.0)?;
            }
        }
        Ok(())
    }

    #[inline(always)]
    pub fn middle_row(&self) -> usize {
        self.searched_rows - 1
    }

    #[inline(always)]
    pub fn is_forward(&self) -> bool {
        self.source == EnergySource::Forward
    }

    #[inline(always)]
    pub fn start(&self, y: usize) -> usize {
        self.rows[y].start as usize
    }

    /// A row's luma, starting `BLOCK` before column `x`.
    #[inline(always)]
    pub fn luma(&self, y: usize, x: usize) -> &[u16] {
        self.guides[0].around(y, self.start(y) + x)
    }

    /// The distance between the storage of two rows, which is the same in every plane.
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

    /// What a local energy needs to compute a span.
    #[inline(always)]
    pub fn surroundings(&self, Span { y, left, len, width }: Span) -> ([WindowRows<'_>; 3], Place) {
        let mut guides: [WindowRows; 3] = Default::default();
        let [first, second, third] = &mut guides;
        for (down, first) in first.iter_mut().enumerate() {
            let further = if self.is_flipped { 2 * REACH - down } else { down };
            let row = (y + further).saturating_sub(REACH).min(self.stored_rows - 1);
            let at = self.start(row) + left + BLOCK - REACH;
            *first = self.guides[0].around(row, at);
            if self.guide_count > 1 {
                (second[down], third[down]) =
                    (self.guides[1].around(row, at), self.guides[2].around(row, at));
            }
        }
        let is_last_row = if self.is_flipped { y == 0 } else { y + 1 == self.stored_rows };
        let prefetch_distance = if len == width { (REACH + PREFETCH_ROWS) * self.stride() } else { 0 };
        (guides, Place { is_last_row, last_column: width - 1 - left, prefetch_distance })
    }

    #[inline(always)]
    pub fn has_marks(&self, y: usize) -> bool {
        self.rows[y].protected | self.rows[y].marked != 0
    }

    /// How many of the first `rows` rows have pixels that are marked for removal.
    pub fn count_marked_rows(&self, rows: usize) -> usize {
        let rows = if self.marks.is_present() { rows } else { 0 };
        self.rows[..rows].iter().filter(|row| row.marked > 0).count()
    }

    /// Whether a row's pixels cost more than their energy.
    #[inline(always)]
    pub fn has_surcharges(&self, y: usize) -> bool {
        self.extra_costs.is_present() || self.has_marks(y)
    }

    /// Takes column `x` out of a row's counts and extent of marks. Several must be taken from right to left.
    #[inline(always)]
    fn forget_mark(&mut self, y: usize, x: u32) {
        let row = &mut self.rows[y];
        if (row.marks_extent[0]..row.marks_extent[1]).contains(&x) {
            let mark = self.marks.around(y, (row.start + x) as usize)[BLOCK];
            row.protected -= u32::from(mark > 0);
            row.marked -= u32::from(mark < 0);
        }
        row.marks_extent = row.marks_extent.map(|border| border - u32::from(x < border));
    }

    /// A quicker [`Self::remove`] for the usual case: one pixel that is not at an end of its row, and no planes but
    /// luma and marks. In any other case it does nothing, and returns false.
    #[inline(always)]
    pub fn try_remove_one(&mut self, y: usize, width: usize, x: usize) -> bool {
        if !self.has_only_luma || x == 0 || x + 1 == width {
            return false;
        }
        let (start, moves_left_part) = (self.start(y), 2 * x < width);
        if self.has_marks(y) {
            self.forget_mark(y, x as u32);
            self.marks.close_one(y, start, width, x, moves_left_part);
        }
        self.guides[0].close_one(y, start, width, x, moves_left_part);
        self.rows[y].start += u32::from(moves_left_part);
        true
    }

    /// Removes the columns `gaps`, which are in rising order, from a row that is `width` long.
    #[inline(always)]
    pub fn remove(&mut self, y: usize, width: usize, gaps: &[u32]) {
        let start = self.start(y);
        // The longest stretch between two gaps stays where it is.
        let (mut from_left, mut longest) = (gaps.len(), width as u32 - gaps[gaps.len() - 1]);
        for index in 0..gaps.len() {
            let stretch = gaps[index] - if index == 0 { 0 } else { gaps[index - 1] };
            (from_left, longest) = if stretch > longest { (index, stretch) } else { (from_left, longest) };
        }
        if self.has_marks(y) {
            gaps.iter().rev().for_each(|&x| self.forget_mark(y, x));
            self.marks.close(y, start, width, gaps, from_left);
        }
        for guide in &mut self.guides[..self.guide_count] {
            guide.close(y, start, width, gaps, from_left);
            if gaps[0] == 0 || gaps[gaps.len() - 1] as usize == width - 1 {
                guide.repeat_edges(y, start + from_left, width - gaps.len());
            }
        }
        self.extra_costs.close(y, start, width, gaps, from_left);
        self.stiffness.close(y, start, width, gaps, from_left);
        self.rows[y].start += from_left as u32;
    }
}
