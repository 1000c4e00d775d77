//! Enlarging the height, or reducing it with anti-ringing: each output row is made from a window of kept rows.

use bytemuck::{cast_slice, cast_slice_mut};

use super::{Scaler, Source, piece_pixels, pieces};
use crate::pixels::pairs::BLOCK;
use crate::resample::horizontal;
use crate::resample::job::{Job, Order};
use crate::resample::vertical::{self, Block};
use crate::resample::weights::Taps;
use crate::run::Simd;

/// The most rows that one pass adds.
const GROUP: usize = 8;

impl Scaler {
    /// Takes the next source row into the window.
    pub(super) fn keep_row(&mut self, job: &Job, source: &Source) {
        let (columns, channels, y) =
            (job.columns.part(self.columns.clone()), job.format.channels(), self.next_source_row);
        let decoder = job.decoder.as_ref().expect("floats have a decoder");
        let slot = &mut self.ring[y % self.slots * self.stride..][..self.stride];
        let decoded = if job.order == Order::AcrossThenDown { &mut self.decoded[..] } else { &mut *slot };
        source
            .prefetch(y + 1, columns.extent().start..columns.extent().end.min(columns.extent().start + 256));
        for (piece, decoded) in
            pieces(columns.extent(), channels).zip(decoded.chunks_mut(piece_pixels(channels) * channels))
        {
            decoder.decode(source.raw(job.simd, y, piece, &mut self.raw), decoded);
        }
        if job.order == Order::AcrossThenDown {
            horizontal::resample(job.simd, &columns, channels, &self.decoded, slot);
        }
        self.next_source_row += 1;
    }

    pub(super) fn combine_window(&mut self, job: &Job, out: &mut [f32]) {
        let (columns, channels) = (job.columns.part(self.columns.clone()), job.format.channels());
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
    fn row(&self, y: usize) -> &[Block] {
        // Dividing in 32 bits is several times as fast.
        cast_slice(&self.ring[(y as u32 % self.slots as u32) as usize * self.stride..][..self.stride])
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
        if precise.is_empty() {
            for (index, weights) in weights.chunks(GROUP).enumerate() {
                let (is_first, top) = (index == 0, top + index * GROUP);
                let mut group: [&[Block]; GROUP] = [&[]; GROUP];
                group.iter_mut().zip(top..top + weights.len()).for_each(|(row, y)| *row = self.row(y));
                vertical::add_rows(
                    self.simd,
                    cast_slice_mut(out),
                    is_first,
                    weights,
                    &group[..weights.len()],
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
        match rows.lobe(y) {
            Some(lobe) if lobe.len() <= 2 => vertical::hold_between(
                self.simd,
                cast_slice_mut(out),
                self.row(lobe.start),
                self.row(lobe.end - 1),
            ),
            Some(lobe) => vertical::hold_within(cast_slice_mut(out), lobe.map(|y| self.row(y))),
            None => {}
        }
    }
}
