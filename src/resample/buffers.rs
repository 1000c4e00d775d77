//! One thread's working memory. The code that takes the buffers also counts them, so the estimate cannot drift.

use bytemuck::Pod;

use super::horizontal;
use super::request::Request;
use super::route::{Route, most_open_rows};
use super::setup::Setup;
use super::vertical::BLOCK;
use crate::error::Result;
use crate::run::{Buffer, Pool, Run};

/// Hands out buffers from one allocation; or, while counting, empty ones.
pub(super) struct Arena {
    pool: Option<Pool>,
    bytes: u64,
}

impl Arena {
    /// The bytes that `build` takes.
    pub fn count<T>(build: impl Fn(&mut Self) -> T) -> u64 {
        let mut counter = Self { pool: None, bytes: 0 };
        build(&mut counter);
        counter.bytes
    }

    /// `bytes` is what [`Self::count`] gave for what is to be built.
    pub fn new(run: Run, bytes: u64) -> Result<Self> {
        Ok(Self { pool: Some(run.pool(bytes)?), bytes: 0 })
    }

    pub fn take<T: Pod>(&mut self, len: usize) -> Buffer<T> {
        self.take_rows(1, len)
    }

    pub fn take_rows<T: Pod>(&mut self, count: usize, len: usize) -> Buffer<T> {
        self.bytes += count as u64 * Pool::bytes_for::<T>(len);
        self.pool.as_mut().map_or_else(Buffer::default, |pool| pool.take(count * len))
    }
}

/// What decides the sizes of the buffers.
#[derive(Clone, Copy)]
pub(super) struct Extents {
    pub channels: usize,
    /// The columns that are read, and those that are made.
    pub source_width: usize,
    pub width: usize,
    pub column_taps: usize,
    pub row_taps: usize,
    /// The source rows that are accumulated at a time, and the output rows that are then begun and not finished.
    pub batch_rows: usize,
    pub open_rows: usize,
}

impl Extents {
    pub fn of(request: &Request, setup: &Setup) -> Self {
        let (columns, rows, batch_rows) =
            (setup.columns().all(), setup.rows.all(), setup.route.batch_rows(request));
        Self {
            channels: setup.format.channels(),
            source_width: columns.extent().len(),
            width: columns.count(),
            column_taps: columns.longest,
            row_taps: rows.longest,
            batch_rows,
            open_rows: if setup.route.accumulates() { most_open_rows(&rows, batch_rows) } else { 0 },
        }
    }

    /// No less than [`Self::of`] will find, for even cells.
    pub fn at_most(request: &Request, route: &Route) -> Self {
        let (columns, rows, batch_rows) = (&request.columns, &request.rows, route.batch_rows(request));
        let covered = (columns.cells.step() + 1e-7) * columns.cells.count() as f64;
        let open_rows = (rows.most_taps() + batch_rows) as f64 / rows.cells.step().max(1.0);
        Self {
            channels: request.from.format.channels(),
            source_width: (covered as usize + columns.most_taps() + 1).min(columns.padded_len),
            width: columns.cells.count(),
            column_taps: columns.most_taps(),
            row_taps: rows.most_taps(),
            batch_rows,
            open_rows: (open_rows as usize + 1).min(rows.cells.count()),
        }
    }

    /// The length of a linear row of the source, and of the result.
    pub fn source_row_len(&self) -> usize {
        padded_len(self.source_width, self.channels, self.column_taps)
    }

    pub fn row_len(&self) -> usize {
        padded_len(self.width, self.channels, self.column_taps)
    }
}

/// The values of a linear row of `pixels`, with the slack that the kernels need, in whole blocks.
pub(super) fn padded_len(pixels: usize, channels: usize, column_taps: usize) -> usize {
    (pixels * channels + horizontal::slack(column_taps, channels)).next_multiple_of(BLOCK)
}
