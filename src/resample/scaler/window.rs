//! Enlarging the height, or reducing it with anti-ringing: each output row is made from a window of kept rows.

use bytemuck::cast_slice_mut;

use super::{Scaler, Source, piece_pixels, pieces};
use crate::pixels::pairs::BLOCK;
use crate::resample::horizontal;
use crate::resample::job::{Job, Order};
use crate::resample::vertical::{self, Block, Upcoming};
use crate::resample::weights::Taps;
use crate::run::Simd;

/// The most rows that one pass adds.
const GROUP: usize = 8;

impl Scaler {
    /// Takes the next source row into the window.
    pub(super) fn keep_row(&mut self, job: &Job, source: &Source) {
        let (columns, channels, y) =
            (job.columns().part(self.columns.clone()), job.format.channels(), self.next_source_row);
        let decoder = job.decoder.as_ref().expect("floats have a decoder");
        let slot = &mut self.ring[y % self.slots * self.stride..][..self.stride];
        let decoded = if job.order == Order::AcrossThenDown { &mut self.decoded[..] } else { &mut *slot };
        let (row, ahead) = (source.row(y, columns.extent()), source.view.row_stride());
        for pixels in pieces(columns.extent().len(), piece_pixels(channels)) {
            let raw = row.piece(job.simd, pixels.clone(), ahead, &mut self.raw);
            decoder.decode(raw, &mut decoded[pixels.start * channels..]);
        }
        if job.order == Order::AcrossThenDown {
            horizontal::resample(job.simd, &columns, channels, &self.decoded, slot);
        }
        self.next_source_row += 1;
    }

    pub(super) fn combine_window(&mut self, job: &Job, out: &mut [f32]) {
        let (columns, channels) = (job.columns().part(self.columns.clone()), job.format.channels());
        let window = Window { simd: job.simd, ring: &self.ring, slots: self.slots, stride: self.stride };
        let (rows, y) = (job.rows.all(), self.rows.start);
        let blocks = |pixels: usize| (pixels * channels).next_multiple_of(BLOCK);
        if job.order == Order::AcrossThenDown {
            return window.combine(&rows, y, &mut self.precise, &mut out[..blocks(columns.count())]);
        }
        window.combine(&rows, y, &mut self.precise, &mut self.decoded[..blocks(columns.extent().len())]);
        horizontal::resample(job.simd, &columns, channels, &self.decoded, out);
    }
}

struct Window<'a> {
    simd: Simd,
    ring: &'a [f32],
    slots: usize,
    stride: usize,
}

impl Window<'_> {
    fn slot(&self, y: usize) -> usize {
        // Dividing in 32 bits is several times as fast.
        (y as u32 % self.slots as u32) as usize
    }

    fn in_slot(&self, slot: usize) -> &[Block] {
        self.ring[slot * self.stride..][..self.stride].as_chunks().0
    }

    fn row(&self, y: usize) -> &[Block] {
        self.in_slot(self.slot(y))
    }

    /// Makes output row `y`, in whole blocks.
    fn combine(&self, rows: &Taps, y: usize, precise: &mut [f64], out: &mut [f32]) {
        let span = rows.span(y);
        let weights = &rows.of(y)[..span.len()];
        // A row that falls on a source row has only one weight.
        let is_used = |weight: &f32| *weight != 0.0;
        let used = weights.iter().position(is_used).unwrap_or(0)
            ..weights.iter().rposition(is_used).map_or(1, |at| at + 1);
        let (top, weights) = (span.start + used.start, &weights[used]);
        // An enlargement's lobe is two rows, which are compared in the same pass as they are added.
        let short_lobe =
            rows.lobe(y).filter(|lobe| lobe.len() <= 2 && weights.len() <= GROUP && precise.is_empty());
        let limits = short_lobe.map(|lobe| [self.row(lobe.start), self.row(lobe.end - 1)]);
        if precise.is_empty() {
            for (index, weights) in weights.chunks(GROUP).enumerate() {
                let (is_first, top) = (index == 0, top + index * GROUP);
                let mut group: [&[Block]; GROUP] = [&[]; GROUP];
                let mut slot = self.slot(top);
                for row in &mut group[..weights.len()] {
                    *row = self.in_slot(slot);
                    slot = if slot + 1 == self.slots { 0 } else { slot + 1 };
                }
                vertical::add_rows(
                    self.simd,
                    cast_slice_mut(out),
                    is_first,
                    weights,
                    &group[..weights.len()],
                    Upcoming::NONE,
                    limits,
                );
            }
        } else {
            let sums = &mut precise[..out.len()];
            sums.fill(0.0);
            for (y, &weight) in (top..).zip(weights) {
                vertical::add_row_precisely(self.simd, sums, weight, self.row(y).as_flattened());
            }
            vertical::round_precise_sums(sums, out);
        }
        if let Some(lobe) = rows.lobe(y).filter(|_| limits.is_none()) {
            vertical::hold_within(cast_slice_mut(out), lobe.map(|y| self.row(y)));
        }
    }
}
