//! Nearest neighbour, which copies pixels without decoding them.

use std::ops::Range;

use super::job::{Job, Spec};
use super::scaler::{Extents, Source};
use super::weights::Taps;
use crate::error::Result;
use crate::run::{Buffer, Run};

pub(super) struct Picker {
    raw: Buffer<u8>,
    picked: Buffer<u8>,
    converted: Buffer<u8>,
    /// The source row that `picked` was made from.
    held: Option<usize>,
}

impl Picker {
    pub fn lengths(spec: &Spec, extents: Extents) -> [usize; 3] {
        let (given, wanted) = (spec.from.format.pixel_bytes(), spec.to.format.pixel_bytes());
        [
            extents.source_width * given,
            extents.width * given,
            if spec.from == spec.to { 0 } else { extents.width * wanted },
        ]
    }

    pub fn new(run: Run, [raw, picked, converted]: [usize; 3]) -> Result<Self> {
        Ok(Self {
            raw: run.buffer(raw)?,
            picked: run.buffer(picked)?,
            converted: run.buffer(converted)?,
            held: None,
        })
    }

    pub fn begin(&mut self) {
        self.held = None;
    }

    /// The source rows before this one are no longer needed.
    pub fn next_source_row(&self, job: &Job, y: usize) -> usize {
        let row = job.rows.all().span(y).start;
        row + usize::from(self.held == Some(row))
    }

    /// Some columns of row `y` as packed pixels of `pixel_bytes`; `None` if that needs a row below `source`.
    pub fn row(
        &mut self,
        job: &Job,
        source: &Source,
        y: usize,
        columns: Range<usize>,
        pixel_bytes: usize,
    ) -> Option<&[u8]> {
        let (row, columns, given) =
            (job.rows.all().span(y).start, job.columns().part(columns), job.format.pixel_bytes());
        let converter = job.converter.as_ref().filter(|converter| !converter.is_copy());
        let picked = &mut self.picked[..columns.count() * given];
        let converted = &mut self.converted[..converter.map_or(0, |_| columns.count() * pixel_bytes)];
        if self.held != Some(row) {
            if row >= source.bottom {
                return None;
            }
            let raw = source.raw(job.simd, row, columns.extent(), &mut self.raw);
            // A constant size turns each copy into a move or two.
            match given {
                1 => pick(1, &columns, raw, picked),
                3 => pick(3, &columns, raw, picked),
                4 => pick(4, &columns, raw, picked),
                6 => pick(6, &columns, raw, picked),
                8 => pick(8, &columns, raw, picked),
                16 => pick(16, &columns, raw, picked),
                _ => pick(given, &columns, raw, picked),
            }
            converter.inspect(|converter| converter.convert(picked, converted));
            self.held = Some(row);
        }
        Some(if converter.is_some() { converted } else { picked })
    }
}

#[inline(always)]
fn pick(bytes: usize, columns: &Taps, raw: &[u8], picked: &mut [u8]) {
    for ((start, _), pixel) in columns.iter().zip(picked.chunks_exact_mut(bytes)) {
        pixel.copy_from_slice(&raw[start * bytes..][..bytes]);
    }
}
