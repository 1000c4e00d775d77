//! The route that copies pixels without decoding them: nearest neighbour, crops and unchanged sizes.

use super::Cursor;
use crate::pixels::make_finite;
use crate::resample::buffers::{Arena, Extents};
use crate::resample::request::Request;
use crate::resample::setup::Setup;
use crate::resample::source::Source;
use crate::resample::weights::Taps;
use crate::run::Buffer;

pub(in crate::resample) struct Picker {
    keeps_every_column: bool,
    gathered: Buffer<u8>,
    /// The source row before the cursor's next one, as picked and as converted.
    picked: Buffer<u8>,
    converted: Buffer<u8>,
}

impl Picker {
    pub fn new(arena: &mut Arena, request: &Request, extents: Extents) -> Self {
        let (given, wanted) = (request.from.format.pixel_bytes(), request.to.format.pixel_bytes());
        Self {
            keeps_every_column: request.columns.cells.are_whole_pixels(),
            gathered: arena.take(extents.source_width * given),
            picked: arena.take(extents.width * given),
            converted: arena.take(if request.from == request.to { 0 } else { extents.width * wanted }),
        }
    }

    /// The cursor's first row as packed pixels of `pixel_bytes`; `None` if `source` lacks the row for that.
    pub fn next_row(
        &mut self,
        setup: &Setup,
        source: &Source,
        cursor: &mut Cursor,
        pixel_bytes: usize,
    ) -> Option<&[u8]> {
        let (y, columns) =
            (setup.rows.all().span(cursor.rows.start).start, setup.columns().part(cursor.columns.clone()));
        let (converter, given) =
            (Some(setup.converter()).filter(|converter| !converter.is_copy()), setup.format.pixel_bytes());
        let picked = &mut self.picked[..columns.count() * given];
        let converted = &mut self.converted[..converter.map_or(0, |_| columns.count() * pixel_bytes)];
        if y >= cursor.next_source_row {
            cursor.next_source_row = y;
            let raw =
                source.has(y).then(|| source.raw(setup.simd, y, columns.extent(), &mut self.gathered))?;
            // A constant size turns each copy into a move or two.
            match given {
                _ if self.keeps_every_column => picked.copy_from_slice(raw),
                1 => pick(1, &columns, raw, picked),
                3 => pick(3, &columns, raw, picked),
                4 => pick(4, &columns, raw, picked),
                6 => pick(6, &columns, raw, picked),
                8 => pick(8, &columns, raw, picked),
                16 => pick(16, &columns, raw, picked),
                _ => pick(given, &columns, raw, picked),
            }
            make_finite(setup.simd, setup.format.sample, picked);
            converter.inspect(|converter| converter.convert(picked, converted));
            cursor.next_source_row += 1;
        }
        cursor.rows.start += 1;
        Some(if converter.is_some() { converted } else { picked })
    }
}

#[inline(always)]
fn pick(bytes: usize, columns: &Taps, raw: &[u8], picked: &mut [u8]) {
    for (start, pixel) in columns.starts().zip(picked.chunks_exact_mut(bytes)) {
        pixel.copy_from_slice(&raw[start * bytes..][..bytes]);
    }
}
