//! How the routes that accumulate share a batch of source rows out among the output rows.

use std::ops::Range;

use super::Cursor;
use crate::resample::source::{Source, SourceRow};
use crate::resample::weights::Taps;

pub(super) const MOST_BATCH_ROWS: usize = 16;

/// Very wide rows report after this many pieces.
pub(super) const PIECES_PER_REPORT: usize = 64;

/// What a batch gives to one output row.
pub(super) struct Share {
    /// The batch's rows that have weight, and their taps in the output row's weights.
    pub rows: Range<usize>,
    pub taps: Range<usize>,
    /// Whether these are the output row's last terms.
    pub is_last: bool,
}

impl Share {
    /// `None` if output row `y` takes nothing from the batch.
    #[inline(always)]
    pub fn of(weights: &Taps, y: usize, batch: &Range<usize>) -> Option<Self> {
        let span = weights.span(y);
        let (first, end) = (span.start.max(batch.start), span.end.min(batch.end));
        (first < end).then(|| Self {
            rows: first - batch.start..end - batch.start,
            taps: first - span.start..end - span.start,
            is_last: end == span.end,
        })
    }

    /// Whether these are the output row's first terms.
    #[inline(always)]
    pub fn is_first(&self) -> bool {
        self.taps.start == 0
    }
}

/// The next source rows, up to `most`, and the output rows that they touch. A batch stops at a row that `source`
/// lacks, or that nothing needs.
pub(super) fn next_batch(weights: &Taps, source: &Source, cursor: &Cursor, most: usize) -> [Range<usize>; 2] {
    let top = cursor.next_source_row;
    let limit = top + (top..top + most).take_while(|&y| source.has(y)).count();
    let (mut end, mut touched) = (top, cursor.rows.start);
    while touched < cursor.rows.end && weights.span(touched).start <= end.min(limit - 1) {
        (end, touched) = (weights.span(touched).end.min(limit), touched + 1);
    }
    [top..end, cursor.rows.start..touched]
}

/// Some `columns` of a batch's rows.
#[inline(always)]
pub(super) fn batch_rows<'a>(
    source: &'a Source,
    batch: Range<usize>,
    columns: Range<usize>,
) -> [SourceRow<'a>; MOST_BATCH_ROWS] {
    let mut rows = [SourceRow::EMPTY; MOST_BATCH_ROWS];
    rows.iter_mut().zip(batch).for_each(|(row, y)| *row = source.row(y, columns.clone()));
    rows
}

/// The most output rows that are begun and not finished at any time.
pub(in crate::resample) fn most_open_rows(rows: &Taps, batch_rows: usize) -> usize {
    let mut last = 0;
    let open_with = |y: usize| {
        while last < rows.count() && rows.span(last).start < rows.span(y).end + batch_rows - 1 {
            last += 1;
        }
        last - y
    };
    (0..rows.count()).map(open_with).max().unwrap_or(1)
}
