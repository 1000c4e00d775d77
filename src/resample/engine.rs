//! The separable engine: a table of weights for each axis in, a stream of linear rows out.

use std::ops::Range;

use super::horizontal;
use super::vertical::{self, MOST_ROWS};
use super::weights::Weights;
use crate::error::Result;
use crate::pixels::{Decoder, ImageView, RowSums};
use crate::run::{Buffer, Run, Simd, Ticker};

/// When reducing, this many rows of this many pixels are decoded at a time, which fits the first cache.
const BATCH_ROWS: usize = RowSums::MOST_ROWS;
const BATCH_PIXELS: usize = 256;

/// What all threads share.
pub(super) struct Plan<'a> {
    simd: Simd,
    /// Only the columns that are used.
    src: ImageView<'a>,
    decoder: Decoder,
    columns: Weights,
    rows: Weights,
    channels: usize,
}

impl<'a> Plan<'a> {
    pub fn new(run: Run<'a>, src: ImageView<'a>, columns: Weights, rows: Weights) -> Result<Self> {
        let src = src.crop(columns.extent().start, 0, columns.extent().len(), src.height())?;
        let decoder = Decoder::new(run, src.encoding(), src.width().saturating_mul(rows.extent().len()))?;
        Ok(Self { simd: run.simd, src, decoder, columns, rows, channels: src.format().channels() })
    }

    pub fn format(&self) -> crate::pixels::Format {
        self.src.format()
    }

    /// The number of values in an output row.
    pub fn row_len(&self) -> usize {
        self.columns.count() * self.channels
    }

    /// A buffer for [`Scaler::next_row`].
    pub fn row_buffer(&self, run: Run) -> Result<Buffer<f32>> {
        run.buffer(self.padded(self.row_len()))
    }

    fn padded(&self, len: usize) -> usize {
        (len + horizontal::slack(&self.columns, self.channels)).next_multiple_of(RowSums::BLOCK)
    }

    /// Summing rows first is cheapest when they get fewer, but cannot see a whole window for anti-ringing.
    fn sums_rows_first(&self) -> bool {
        self.rows.extent().len() > self.rows.count() && self.rows.lobe(0).is_none()
    }

    /// The most output rows that are begun and not finished at any time.
    fn most_open_rows(&self) -> usize {
        let mut last = 0;
        let open_with = |y: usize| {
            while last < self.rows.count() && self.rows.span(last).start < self.rows.span(y).end {
                last += 1;
            }
            last - y
        };
        (0..self.rows.count()).map(open_with).max().unwrap_or(1)
    }
}

/// What a batch of source rows gives to one output row.
struct Share<'a> {
    weights: &'a [f32],
    skipped_rows: usize,
    is_first: bool,
    /// Where the output row's sums start in the ring.
    sums: usize,
}

/// An area's batch goes to one output row, and only its last row to the next too, which the decoder can do in
/// one pass over `len` values. Returns false, having done nothing, in any other case.
fn add_fused(decoder: &Decoder, raws: &[&[u8]], shares: &[Share], ring: &mut [f32], len: usize) -> bool {
    let Share { weights, skipped_rows, is_first, sums: start } = shares[0];
    let (sums, next) = match shares[1..] {
        [] => (&mut ring[start..][..len], None),
        [Share { weights: &[weight], is_first: true, sums: other, .. }] => {
            let [sums, next] = ring
                .get_disjoint_mut([start..start + len, other..other + len])
                .expect("open rows have slots of their own");
            (sums, Some((weight, next)))
        }
        _ => return false,
    };
    decoder.add_rows(RowSums { rows: &raws[skipped_rows..], weights, is_first, sums, next })
}

/// Makes some consecutive output rows, on one thread.
pub(super) struct Scaler<'a> {
    plan: &'a Plan<'a>,
    remaining: Range<usize>,
    next_source_row: usize,
    raw: Buffer<u8>,
    decoded: Buffer<f32>,
    /// `slots` rows of `stride` values, reused in turn: unfinished sums if rows are summed first, or else
    /// source rows at the output's width.
    ring: Buffer<f32>,
    slots: usize,
    stride: usize,
    /// Stands in for the sums when there are very many taps.
    precise: Buffer<f64>,
}

impl<'a> Scaler<'a> {
    pub fn new(run: Run, plan: &'a Plan<'a>, output_rows: Range<usize>) -> Result<Self> {
        let source_len = plan.padded(plan.src.width() * plan.channels);
        let (slots, stride, sum_rows, decoded_len) = if plan.sums_rows_first() {
            let slots = plan.most_open_rows();
            (slots, source_len, slots, BATCH_ROWS * BATCH_PIXELS * plan.channels)
        } else {
            (plan.rows.taps, plan.padded(plan.row_len()), 1, source_len)
        };
        Ok(Self {
            plan,
            remaining: output_rows,
            next_source_row: 0,
            raw: run.buffer(if plan.src.has_packed_rows() {
                0
            } else {
                BATCH_ROWS * plan.src.row_bytes()
            })?,
            decoded: run.buffer(decoded_len)?,
            ring: run.buffer(slots.saturating_mul(stride))?,
            slots,
            stride,
            precise: run.buffer(if plan.rows.needs_double_precision() { sum_rows * stride } else { 0 })?,
        })
    }

    /// Fills `out`, which is a [`Plan::row_buffer`].
    pub fn next_row(&mut self, out: &mut [f32], ticker: &Ticker) -> Result<()> {
        let y = self.remaining.start;
        let span = self.plan.rows.span(y);
        let unread = self.next_source_row.max(span.start)..span.end;
        self.next_source_row = span.end;
        let sums_rows_first = self.plan.sums_rows_first();
        for start in unread.clone().step_by(BATCH_ROWS) {
            let batch = start..unread.end.min(start + BATCH_ROWS);
            if sums_rows_first {
                self.add_to_sums(batch)
            } else {
                batch.for_each(|row| self.widen(row))
            }
            // A row of a strong reduction can take long, so a cancel must get through within it.
            if start > unread.start {
                ticker.tick(0)?;
            }
        }
        if sums_rows_first {
            self.narrow(y, out)
        } else {
            self.gather(y, out)
        }
        self.remaining.start += 1;
        Ok(())
    }

    /// Adds a batch of source rows to the sums of every output row that they touch.
    fn add_to_sums(&mut self, batch: Range<usize>) {
        let Plan { simd, src, decoder, rows, channels, .. } = self.plan;
        let (pixel_bytes, decoded_stride) = (src.format().pixel_bytes(), BATCH_PIXELS * channels);
        let (mut raws, mut scratch) = ([&[][..]; BATCH_ROWS], self.raw.chunks_mut(src.row_bytes()));
        raws.iter_mut()
            .zip(batch.clone())
            .for_each(|(raw, row)| *raw = src.raw_row(row, scratch.next().unwrap_or_default()));
        let share = |y: usize| {
            let (span, first) = (rows.span(y), batch.start.max(rows.span(y).start));
            Share {
                weights: &rows.of(y)[first - span.start..batch.end - span.start],
                skipped_rows: first - batch.start,
                is_first: first == span.start,
                sums: y % self.slots * self.stride,
            }
        };
        let shares: Vec<Share> =
            self.remaining.clone().take_while(|&y| rows.span(y).start < batch.end).map(share).collect();
        let len = (src.width() * channels).next_multiple_of(RowSums::BLOCK);
        if self.precise.is_empty() && add_fused(decoder, &raws, &shares, &mut self.ring, len) {
            return;
        }
        for left in (0..src.width()).step_by(BATCH_PIXELS) {
            let count = BATCH_PIXELS.min(src.width() - left);
            for (index, raw) in raws[..batch.len()].iter().enumerate() {
                decoder.decode(
                    &raw[left * pixel_bytes..][..count * pixel_bytes],
                    &mut self.decoded[index * decoded_stride..],
                );
            }
            for share in &shares {
                let decoded = &self.decoded[share.skipped_rows * decoded_stride..];
                let row = |at: usize| &decoded[at * decoded_stride..];
                let sums = share.sums + left * channels..share.sums + (left + count) * channels;
                if self.precise.is_empty() {
                    vertical::add_rows(*simd, &mut self.ring[sums], share.is_first, share.weights, row);
                } else {
                    for (at, &weight) in share.weights.iter().enumerate() {
                        vertical::add_row_precisely(*simd, &mut self.precise[sums.clone()], weight, row(at));
                    }
                }
            }
        }
    }

    fn narrow(&mut self, y: usize, out: &mut [f32]) {
        let start = y % self.slots * self.stride;
        let sums = &mut self.ring[start..][..self.stride];
        if !self.precise.is_empty() {
            vertical::take_precise_sums(&mut self.precise[start..], sums);
        }
        horizontal::resample(self.plan.simd, &self.plan.columns, self.plan.channels, sums, out);
    }

    fn widen(&mut self, row: usize) {
        let Plan { simd, src, decoder, columns, channels, .. } = self.plan;
        decoder.decode(src.raw_row(row, &mut self.raw), &mut self.decoded);
        let slot = &mut self.ring[row % self.slots * self.stride..][..self.stride];
        horizontal::resample(*simd, columns, *channels, &self.decoded, slot);
    }

    fn gather(&mut self, y: usize, out: &mut [f32]) {
        let (simd, rows, out) = (self.plan.simd, &self.plan.rows, &mut out[..self.plan.row_len()]);
        let span = rows.span(y);
        let weights = &rows.of(y)[..span.len()];
        // A row that falls on a source row has only one weight.
        let only = weights
            .iter()
            .position(|&weight| weight == 1.0)
            .filter(|_| weights.iter().filter(|&&weight| weight != 0.0).count() == 1);
        let (span, weights) = only
            .map_or((span.clone(), weights), |at| (span.start + at..span.start + at + 1, &weights[at..=at]));
        let row = |row: usize| &self.ring[row % self.slots * self.stride..][..self.stride];
        if self.precise.is_empty() {
            for (group, weights) in weights.chunks(MOST_ROWS).enumerate() {
                vertical::add_rows(simd, out, group == 0, weights, |at| {
                    row(span.start + group * MOST_ROWS + at)
                });
            }
        } else {
            for (at, &weight) in span.zip(weights) {
                vertical::add_row_precisely(simd, &mut self.precise, weight, row(at));
            }
            vertical::take_precise_sums(&mut self.precise, out);
        }
        if let Some(lobe) = rows.lobe(y) {
            vertical::remove_ringing(out, lobe.map(row));
        }
    }
}
