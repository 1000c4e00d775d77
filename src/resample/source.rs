//! The source as the routes see it: the part that is in memory, with what its edges put around it.
//!
//! Weights and routes count columns and rows in the *padded* source, so they know nothing of edges.

use std::ops::Range;

use super::Edge;
use super::setup::Setup;
use crate::pixels::{ImageView, RawRow};
use crate::run::Simd;

/// How one axis of the source is padded.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Padding {
    pub edge: Edge,
    /// The pixels that are added before the source's first.
    pub before: usize,
    /// The source's own length.
    pub len: usize,
}

impl Padding {
    /// The source pixel at a padded position; `None` for zeros.
    #[inline]
    pub fn real(&self, padded: usize) -> Option<usize> {
        let (at, len) = (padded as isize - self.before as isize, self.len as isize);
        let real = match self.edge {
            _ if (0..len).contains(&at) => at,
            Edge::Zero => return None,
            Edge::Cut | Edge::Clamp => at.clamp(0, len - 1),
            Edge::Wrap => at.rem_euclid(len),
            Edge::Reflect => at.rem_euclid(2 * len).min((-1 - at).rem_euclid(2 * len)),
        };
        Some(real as usize)
    }

    /// The shortest stretch of the source that holds all of a padded one. It is never empty.
    pub fn real_range(&self, padded: Range<usize>) -> Range<usize> {
        let real = |at: usize| self.real(at).unwrap_or(if at < self.before { 0 } else { self.len - 1 });
        // Between the borders of the source's copies, positions only rise or only fall.
        let first_border =
            padded.start + self.len - (padded.start + self.len - self.before % self.len) % self.len;
        let borders = (first_border..padded.end).step_by(self.len).take(2).flat_map(|at| [at - 1, at]);
        let turns = borders.chain([padded.start, padded.end - 1]).map(real);
        turns.clone().min().unwrap_or(0)..turns.max().unwrap_or(0) + 1
    }

    /// A padded stretch in the source's own positions, if it has no padding.
    fn inside(&self, padded: &Range<usize>) -> Option<Range<usize>> {
        let start = padded.start.checked_sub(self.before)?;
        (start + padded.len() <= self.len).then_some(start..start + padded.len())
    }
}

#[derive(Clone, Copy)]
pub(super) struct Source<'a> {
    /// `None` for a step of a stream that brings no rows.
    view: Option<ImageView<'a>>,
    /// Where the view's top-left pixel lies in the source.
    left: usize,
    top: usize,
    padding: [Padding; 2],
    pixel_bytes: usize,
}

impl<'a> Source<'a> {
    pub fn new(setup: &Setup, view: Option<ImageView<'a>>, (left, top): (usize, usize)) -> Self {
        Self { view, left, top, padding: setup.padding, pixel_bytes: setup.format.pixel_bytes() }
    }

    /// Whether row `y` can be read.
    #[inline]
    pub fn has(&self, y: usize) -> bool {
        let rows = self.top..self.top + self.view.map_or(0, |view| view.height());
        self.padding[1].real(y).is_none_or(|real| rows.contains(&real))
    }

    /// The bytes from one row to the next.
    pub fn row_stride(&self) -> isize {
        self.view.map_or(0, |view| view.row_stride())
    }

    #[inline]
    pub fn row(&self, y: usize, columns: Range<usize>) -> SourceRow<'_> {
        match self.unpadded(y, &columns) {
            Some(row) => SourceRow::Inside(row),
            None => SourceRow::Padded { source: self, y, left: columns.start },
        }
    }

    /// Some columns of a row as packed bytes.
    pub fn raw<'s>(&'s self, simd: Simd, y: usize, columns: Range<usize>, scratch: &'s mut [u8]) -> &'s [u8] {
        self.row(y, columns.clone()).piece(simd, 0..columns.len(), 0, scratch)
    }

    #[inline]
    fn unpadded(&self, y: usize, columns: &Range<usize>) -> Option<RawRow<'_>> {
        let (y, columns) = (self.padding[1].real(y)?, self.padding[0].inside(columns)?);
        Some(RawRow::new(
            self.view.as_ref()?,
            y - self.top,
            columns.start - self.left..columns.end - self.left,
        ))
    }

    fn gather<'s>(&'s self, simd: Simd, y: usize, columns: Range<usize>, scratch: &'s mut [u8]) -> &'s [u8] {
        if let Some(row) = self.unpadded(y, &columns) {
            return row.piece(simd, 0..columns.len(), 0, scratch);
        }
        let ([across, down], packed) = (self.padding, &mut scratch[..columns.len() * self.pixel_bytes]);
        packed.fill(0);
        let (Some(y), Some(view), mut x) = (down.real(y), &self.view, columns.start) else { return packed };
        while x < columns.end {
            let (real, rises) =
                (across.real(x), across.edge == Edge::Wrap || across.inside(&(x..x + 1)).is_some());
            let len = real.filter(|_| rises).map_or(1, |real| (across.len - real).min(columns.end - x));
            if let Some(left) = real.map(|real| real - self.left) {
                view.copy_raw_span(
                    y - self.top,
                    left..left + len,
                    &mut packed[(x - columns.start) * self.pixel_bytes..],
                );
            }
            x += len;
        }
        packed
    }
}

/// Some columns of a row, to be read piece by piece.
#[derive(Clone, Copy)]
pub(super) enum SourceRow<'a> {
    Inside(RawRow<'a>),
    /// It has some padding.
    Padded {
        source: &'a Source<'a>,
        y: usize,
        left: usize,
    },
}

impl<'a> SourceRow<'a> {
    pub const EMPTY: Self = Self::Inside(RawRow::EMPTY);

    /// Its bytes, if they lie packed in the caller's memory.
    #[inline(always)]
    pub fn packed(&self) -> Option<&'a [u8]> {
        if let Self::Inside(RawRow::Packed { bytes, .. }) = *self { Some(bytes) } else { None }
    }

    /// As [`RawRow::piece`].
    #[inline(always)]
    pub fn piece<'s>(&self, simd: Simd, pixels: Range<usize>, ahead: isize, scratch: &'s mut [u8]) -> &'s [u8]
    where
        'a: 's,
    {
        match *self {
            Self::Inside(row) => row.piece(simd, pixels, ahead, scratch),
            Self::Padded { source, y, left } => {
                source.gather(simd, y, left + pixels.start..left + pixels.end, scratch)
            }
        }
    }
}
