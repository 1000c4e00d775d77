//! Linear floats have no fixed white. Cues and energies see them at a normalised exposure, so that a brighter
//! copy of a picture gets the same plan.

use std::ops::Range;

use crate::error::Result;
use crate::pixels::{ImageView, Layout, RowReader, Transfer, at_least};
use crate::run::{Run, Simd, vectorised};

/// The most rows that are measured, and the most values that the bulk is judged by.
const ROWS: usize = 256;
const SAMPLES: usize = 16_384;
/// The share of the pixels that make the bulk of a picture.
const BULK: f64 = 0.9;
/// White lies at most this far above the bulk, so that a sun does not darken all else.
const HEADROOM: f32 = 8.0;
/// Beyond these a picture is black or damaged, and products would overflow.
const GAINS: Range<f32> = 1e-20..1e20;

/// The factor that brings the picture's brightest value to white. It is 1 for formats that have a fixed white.
pub(crate) fn exposure_gain(run: Run, src: ImageView) -> Result<f32> {
    let (format, width, height) = (src.format(), src.width(), src.height());
    let is_ink = matches!(format.layout, Layout::Cmyk | Layout::Cmyka);
    if !format.sample.is_float() || format.transfer != Transfer::Linear || is_ink {
        return Ok(1.0);
    }
    let (channels, colors) = (format.channels(), format.layout.color_channels());
    // Rows and columns come in mirrored pairs, so that a flipped picture gets the same gain.
    let mirrored = |side: usize, most: usize| {
        (0..side.div_ceil(2)).step_by(side.div_ceil(most)).flat_map(move |at| [at, side - 1 - at])
    };
    let (rows, columns) = (mirrored(height, ROWS), mirrored(width, SAMPLES / ROWS));
    let mut levels = run.buffer::<u32>(rows.clone().count() * columns.clone().count())?;
    let (mut row, mut highest) = (run.buffer::<f32>(width * channels)?, run.buffer::<f32>(width * channels)?);
    let (mut reader, mut slots) = (RowReader::new(run, src)?, levels.iter_mut());
    let brightest = |pixel: &[f32]| pixel[..colors].iter().fold(0.0, |most: f32, &value| most.max(value));
    for y in rows {
        reader.read(y, &mut row);
        raise(run.simd, &row, &mut highest);
        for (x, slot) in columns.clone().zip(&mut slots) {
            *slot = brightest(&row[x * channels..]).abs().to_bits();
        }
        run.report(0.0)?;
    }
    let peak = highest.chunks_exact(channels).map(brightest).fold(0.0, f32::max);
    let rank = ((levels.len() - 1) as f64 * BULK) as usize;
    let bulk = f32::from_bits(*levels.select_nth_unstable(rank).1);
    let gain = 1.0 / if bulk > 0.0 { peak.min(HEADROOM * bulk) } else { peak };
    Ok(if GAINS.contains(&gain) { gain } else { 1.0 })
}

vectorised! {
    fn raise(simd: Simd, values: &[f32], highest: &mut [f32]) {
        highest.iter_mut().zip(values).for_each(|(most, &value)| *most = at_least(value, *most));
    }
}
