//! One half's copy of the field, laid out for the sweep: padded rows that close a gap from their nearer end.

use bytemuck::Pod;

use super::Shape;
use crate::carve::field::Field;
use crate::error::Result;
use crate::pixels::Plane;
use crate::run::{Buffer, Run};

/// Kernels work on this many pixels at a time, and read up to as many beyond either end of a row.
pub(super) const LANES: usize = 32;

/// Closing gaps and tracing jump about in rows, which the processor does not foresee, so rows are asked for early.
pub(super) const ROWS_AHEAD: usize = 3;

/// Rows with room at both ends. Absent if it has no values.
pub(super) struct Padded<T> {
    values: Buffer<T>,
    stride: usize,
}

impl<T: Pod> Padded<T> {
    fn new(run: Run, present: bool, width: usize, rows: usize) -> Result<Self> {
        let stride = width.next_multiple_of(LANES) + 3 * LANES;
        Ok(Self { values: run.buffer(if present { stride.saturating_mul(rows) } else { 0 })?, stride })
    }

    pub fn is_present(&self) -> bool {
        !self.values.is_empty()
    }

    /// From `LANES` before position `at` of a row's storage on.
    #[inline(always)]
    pub fn around(&self, y: usize, at: usize) -> &[T] {
        &self.values[y * self.stride + at..]
    }

    /// The address that lies some rows after `values`, perhaps past the last.
    #[inline(always)]
    pub fn rows_on(&self, values: &[T], rows: usize) -> *const T {
        values.as_ptr().wrapping_add(rows * self.stride)
    }

    #[inline(always)]
    pub fn get(&self, y: usize, at: usize) -> T {
        self.values[y * self.stride + LANES + at]
    }

    fn row_mut(&mut self, y: usize) -> &mut [T] {
        &mut self.values[y * self.stride + LANES..]
    }

    fn fill(&mut self, plane: Option<&Plane<T>>, rows: impl Iterator<Item = usize>) {
        if let Some(plane) = plane.filter(|_| self.is_present()) {
            rows.enumerate()
                .for_each(|(y, from)| self.row_mut(y)[..plane.width()].copy_from_slice(plane.row(from)));
        }
    }

    /// Closes the gaps at the rising positions `gone`: the first `from_left` of them by moving what is left
    /// of them to the right, and the others the other way.
    #[inline(always)]
    fn close(&mut self, y: usize, start: usize, width: usize, gone: &[u32], from_left: usize) {
        if !self.is_present() {
            return;
        }
        let row = &mut self.row_mut(y)[start..start + width];
        let (lefts, rights) = gone.split_at(from_left);
        for (index, &x) in lefts.iter().enumerate().rev() {
            let first = if index == 0 { 0 } else { lefts[index - 1] as usize + 1 };
            row.copy_within(first..x as usize, first + from_left - index);
        }
        for (index, &x) in rights.iter().enumerate() {
            let end = rights.get(index + 1).map_or(width, |&next| next as usize);
            row.copy_within(x as usize + 1..end, x as usize - index);
        }
    }
}

#[derive(Clone, Copy, Default, bytemuck::Zeroable, bytemuck::Pod)]
#[repr(C)]
pub(super) struct Line {
    /// Where the first pixel lies in the row's storage.
    pub start: u32,
    pub protected: u32,
    pub marked: u32,
}

/// The rows from one edge of the image to its middle, in that order.
pub(super) struct Lines {
    pub count: usize,
    pub info: Buffer<Line>,
    pub luma: Padded<u16>,
    pub extra_costs: Padded<u16>,
    pub stiffness: Padded<u16>,
    pub marks: Padded<i8>,
}

impl Lines {
    pub fn new(run: Run, shape: &Shape, rows: usize, forward: bool) -> Result<Self> {
        let width = shape.size.0;
        Ok(Self {
            count: rows,
            info: run.buffer(rows)?,
            luma: Padded::new(run, forward, width, rows)?,
            extra_costs: Padded::new(run, !forward || shape.has_extra_costs, width, rows)?,
            stiffness: Padded::new(run, shape.has_stiffness, width, rows)?,
            marks: Padded::new(run, shape.has_marks, width, rows)?,
        })
    }

    pub fn load(
        &mut self,
        field: &Field,
        extra_costs: Option<&Plane<u16>>,
        rows: impl ExactSizeIterator<Item = usize> + Clone,
    ) {
        self.count = rows.len();
        self.luma.fill(field.guides.first(), rows.clone());
        self.extra_costs.fill(extra_costs, rows.clone());
        self.stiffness.fill(field.stiffness.as_ref(), rows.clone());
        self.marks.fill(field.marks.as_ref(), rows.clone());
        for (y, from) in rows.enumerate() {
            let marks = field.marks.as_ref().map_or(&[][..], |marks| marks.row(from));
            let count = |sign: i8| marks.iter().map(|mark| u32::from(mark.signum() == sign)).sum();
            self.info[y] = Line { start: 0, protected: count(1), marked: count(-1) };
            self.repeat_edges(y, field.size().0);
        }
    }

    #[inline(always)]
    fn repeat_edges(&mut self, y: usize, width: usize) {
        if self.luma.is_present() {
            let first = y * self.luma.stride + LANES + self.info[y].start as usize;
            let row = &mut self.luma.values[first - 1..=first + width];
            (row[0], row[width + 1]) = (row[1], row[width]);
        }
    }

    #[inline(always)]
    pub fn start(&self, y: usize) -> usize {
        self.info[y].start as usize
    }

    /// Where a row's first luma value is, or would be, for prefetching.
    #[inline(always)]
    pub fn luma_address(&self, y: usize) -> *const u16 {
        self.luma.rows_on(&self.luma.values, y).wrapping_add(LANES + self.start(y))
    }

    #[inline(always)]
    pub fn has_marks(&self, y: usize) -> bool {
        self.info[y].protected | self.info[y].marked != 0
    }

    #[inline(always)]
    pub fn mark(&self, y: usize, x: usize) -> i8 {
        if self.has_marks(y) { self.marks.get(y, self.start(y) + x) } else { 0 }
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
                let mark = self.marks.get(y, start + x as usize);
                self.info[y].protected -= u32::from(mark > 0);
                self.info[y].marked -= u32::from(mark < 0);
            }
            self.marks.close(y, start, width, gone, from_left);
        }
        self.luma.close(y, start, width, gone, from_left);
        self.extra_costs.close(y, start, width, gone, from_left);
        self.stiffness.close(y, start, width, gone, from_left);
        self.info[y].start += from_left as u32;
        self.repeat_edges(y, width - gone.len());
    }
}
