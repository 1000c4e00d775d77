//! The route for most 8-bit reductions: rows become 15-bit light, two at a time, and are added to the output rows
//! that they touch in exact integers. A finished sum becomes a float, and is filtered across as on any route.

// Processors without lanes use only the portable code in `batch` and `pairs`.
#![cfg_attr(
    not(any(target_arch = "x86_64", target_arch = "aarch64", target_feature = "simd128")),
    allow(dead_code)
)]

mod batch;
mod fixed_point;
#[allow(unsafe_code)]
mod means;
mod pairs;
mod planes;
mod tiles;

use bytemuck::cast_slice_mut;

use super::shares::{MOST_BATCH_ROWS, PIECES_PER_REPORT, Share, batch_rows, next_batch};
use super::{Cursor, Route, Stage, piece_pixels, pieces};
use crate::error::Result;
use crate::pixels::{RawRow, to_standard_order};
use crate::resample::buffers::{Arena, Extents, padded_len};
use crate::resample::horizontal;
use crate::resample::setup::Setup;
use crate::resample::source::{Source, SourceRow};
use crate::resample::vertical::BLOCK;
use crate::run::{Buffer, Ticker};
use batch::{Batch, PairShare, Places};
pub(in crate::resample) use fixed_point::FixedPoint;
use pairs::Column;

pub(in crate::resample) struct Integers {
    batch_rows: usize,
    /// A ring of `slots` rows of accumulators, `stride` apart. With alpha, the second half of a row holds the lower
    /// parts of its sums.
    ring: Buffer<i32>,
    slots: usize,
    stride: usize,
    /// The sums of planar bytes are kept apart, block by block, as only finished ones need to become pixels.
    by_planes: bool,
    shares: Buffer<PairShare>,
    tile: Buffer<Column>,
    /// For the pieces of rows that are not packed.
    gathered: Buffer<u8>,
}

/// The accumulators in a row of the ring. Planes need whole blocks of each.
fn stride(fixed: &FixedPoint, pixels: usize, channels: usize, column_taps: usize) -> usize {
    padded_len(pixels, channels, column_taps).max(pixels.next_multiple_of(BLOCK) * channels)
        * fixed.decoder.parts()
}

fn fixed_point(setup: &Setup) -> &FixedPoint {
    let Route::Integers(fixed) = &setup.route else { unreachable!("this is the route of integers") };
    fixed
}

impl Integers {
    pub(super) fn new(arena: &mut Arena, fixed: &FixedPoint, extents: Extents) -> Self {
        let Extents { channels, source_width, batch_rows, .. } = extents;
        let tile = if fixed.decoder.is_for_means() { fixed.decoder.parts() } else { tiles::TILE };
        Self {
            batch_rows,
            ring: arena
                .take_rows(extents.open_rows, stride(fixed, source_width, channels, extents.column_taps)),
            slots: extents.open_rows,
            stride: 0,
            by_planes: false,
            shares: arena.take(extents.open_rows),
            tile: arena.take(tile),
            gathered: arena.take(batch_rows * piece_pixels(channels).min(source_width) * channels),
        }
    }

    pub(super) fn begin(&mut self, setup: &Setup, whole: Option<&Source>, cursor: &Cursor) {
        let (columns, rows) =
            (setup.columns().part(cursor.columns.clone()), setup.rows.part(cursor.rows.clone()).extent());
        self.stride =
            stride(fixed_point(setup), columns.extent().len(), setup.format.channels(), columns.longest);
        // If the first row and the last have no padding, none has.
        let is_planar = |source: &Source| {
            [rows.start, rows.end - 1]
                .map(|y| source.row(y, columns.extent()))
                .iter()
                .all(|row| planar(row).is_some())
        };
        self.by_planes = !setup.format.has_extra_channel() && whole.is_some_and(is_planar);
    }
}

fn planar<'a>(row: &SourceRow<'a>) -> Option<RawRow<'a>> {
    if let SourceRow::Inside(row @ RawRow::Planar { .. }) = *row { Some(row) } else { None }
}

impl Stage for Integers {
    fn take_source_rows(
        &mut self,
        setup: &Setup,
        source: &Source,
        cursor: &Cursor,
        ticker: &Ticker,
    ) -> Result<usize> {
        let (simd, weights, channels) = (setup.simd, setup.rows.all(), setup.format.channels());
        let [batch, touched] = next_batch(&weights, source, cursor, self.batch_rows);
        for (y, to) in touched.clone().zip(&mut *self.shares) {
            let share = Share::of(&weights, y, &batch).expect("the batch touches this row");
            *to = PairShare::new(&share, y % self.slots * self.stride / BLOCK, setup.rows.integers(y));
        }
        let (extent, count) = (setup.columns().part(cursor.columns.clone()).extent(), batch.len());
        let rows = &batch_rows(source, batch, extent.clone())[..count];
        // The bytes from a row to the one that takes its place in the next batch.
        let ahead = source.row_stride().wrapping_mul(count as isize);
        let mut batch = Batch {
            fixed: fixed_point(setup),
            shares: &self.shares[..touched.len()],
            ring: self.ring.as_chunks_mut().0,
            lower: self.stride / (2 * BLOCK),
            tile: &mut self.tile,
        };
        // Bytes that are summed where they lie need not fit the cache.
        let is_packed = rows.iter().all(|row| row.packed().is_some());
        let together = if self.by_planes || is_packed { PIECES_PER_REPORT } else { 1 };
        for (index, pixels) in pieces(extent.len(), together * piece_pixels(channels)).enumerate() {
            let (mut bytes, first) = ([&[][..]; MOST_BATCH_ROWS], pixels.start * channels / BLOCK);
            if self.by_planes {
                let plane_of = |row, plane: usize| planar(row).expect("all rows are planar").plane(plane);
                let start = |plane: usize| plane_of(&rows[0], plane).as_ptr().addr() as isize;
                for plane in 0..channels {
                    bytes
                        .iter_mut()
                        .zip(rows)
                        .for_each(|(bytes, row)| *bytes = &plane_of(row, plane)[pixels.clone()]);
                    let next =
                        if plane + 1 < channels { start(plane + 1) } else { start(0).wrapping_add(ahead) };
                    let places = Places { first: first + plane, step: channels };
                    batch.add(simd, &bytes[..count], places, next.wrapping_sub(start(plane)));
                }
            } else {
                let rooms = self.gathered.len() / self.batch_rows;
                for ((bytes, row), room) in
                    bytes.iter_mut().zip(rows).zip(self.gathered.chunks_exact_mut(rooms))
                {
                    *bytes = row.piece(simd, pixels.clone(), ahead, room);
                }
                batch.add(
                    simd,
                    &bytes[..count],
                    Places { first, step: 1 },
                    if is_packed { ahead } else { 0 },
                );
            }
            if (index + 1) * together % PIECES_PER_REPORT == 0 {
                ticker.tick(0)?;
            }
        }
        Ok(count)
    }

    fn finish_row(&mut self, setup: &Setup, cursor: &Cursor, out: &mut [f32]) {
        let (columns, channels) = (setup.columns().part(cursor.columns.clone()), setup.format.channels());
        let sums =
            cast_slice_mut(&mut self.ring[cursor.rows.start % self.slots * self.stride..][..self.stride]);
        if self.by_planes {
            planes::interleave_blocks(setup.simd, channels, sums);
        }
        // What lies past the row may be integers, which as floats need not be finite.
        sums[columns.extent().len() * channels..][..horizontal::slack(columns.longest, channels)].fill(0.0);
        horizontal::resample(setup.simd, &columns, setup.format, sums, out);
        to_standard_order(setup.simd, setup.format, &mut out[..columns.count() * channels]);
    }
}
