//! Keeps `auto` from putting negative light around a sun.
//!
//! Lanczos's lobes take a tenth of a highlight from its surroundings, which is far more than they have. Clamping
//! would add light. So a pixel whose kernel reaches light past white fades to a *calm* mean that has no lobes, and
//! from twice white on it is only that. The total light stays, and pictures that end at white do not change.

use std::ops::Range;

use super::horizontal;
use super::request::Request;
use super::ringing::range_of_four;
use super::setup::Setup;
use super::vertical::Block;
use super::weights::{Forms, Taps, Weights};
use crate::error::Result;
use crate::pixels::{Format, MAX_CHANNELS, at_least, at_most};
use crate::run::simd::held_in_register;
use crate::run::{Run, Simd, vectorised};

/// The weights of the calm mean. Their spans lie within those of the filter's own.
pub(super) struct CalmWeights {
    columns: Weights,
    pub rows: Weights,
}

impl CalmWeights {
    pub fn new(run: Run, request: &Request) -> Result<Self> {
        let [columns, rows] =
            [&request.columns, &request.rows].map(|axis| Weights::new(run, &axis.calm(), Forms::FLOATS));
        Ok(Self { columns: columns?, rows: rows? })
    }

    pub fn most_bytes(request: &Request) -> u64 {
        Weights::most_bytes(&request.columns.calm(), false) + Weights::most_bytes(&request.rows.calm(), false)
    }
}

/// How far a pixel whose kernel reaches a light of `peak` has faded to the calm mean.
#[inline(always)]
pub(super) fn fade(peak: f32) -> f32 {
    at_most(at_least(peak - 1.0, 0.0), 1.0)
}

vectorised! {
    pub(super) fn passes_white(simd: Simd, values: &[f32]) -> bool {
        // Integers let the compiler reorder the comparisons.
        values.iter().fold(0, |most, value| most.max(value.to_bits() as i32)) > 1f32.to_bits() as i32
    }
}

vectorised! {
    /// Raises each peak to the greatest of the `rows`' values in its column.
    pub(super) fn raise_peaks(simd: Simd, peaks: &mut [Block], rows: &[&[Block]]) {
        for (block, peaks) in peaks.iter_mut().enumerate() {
            let mut most = *peaks;
            for row in rows {
                most.iter_mut().zip(held_in_register(&row[block])).for_each(|(most, &value)| *most = at_least(*most, value));
            }
            *peaks = most;
        }
    }
}

/// Fades some `columns` of a filtered row, `out`, to their calm means. `calm` and `peaks` are the rows that those
/// and the peaks are found in, across. `calm_row` is scratch space.
pub(super) fn calm_down(
    setup: &Setup,
    columns: Range<usize>,
    calm: &[f32],
    peaks: &[f32],
    calm_row: &mut [f32],
    out: &mut [f32],
) {
    let weights = setup.highlights.as_ref().expect("highlights are guarded");
    let (own, calm_columns) = (setup.columns().part(columns.clone()), weights.columns.part(columns));
    let skipped = (calm_columns.extent().start - own.extent().start) * setup.format.channels();
    horizontal::resample(setup.simd, &calm_columns, setup.format, &calm[skipped..], calm_row);
    blend(setup.simd, &own, setup.format, peaks, calm_row, out);
}

vectorised! {
    fn blend(simd: Simd, columns: &Taps, format: Format, peaks: &[f32], calm: &[f32], out: &mut [f32]) {
        let (channels, colors) = (format.channels(), format.layout.color_channels());
        let pixels = out.chunks_exact_mut(channels).zip(calm.chunks_exact(channels));
        for ((index, start), (out, calm)) in columns.starts().enumerate().zip(pixels) {
            let mut most = [0.0; MAX_CHANNELS];
            for (group, most) in most.as_chunks_mut().0[..colors.div_ceil(4)].iter_mut().enumerate() {
                *most = range_of_four(peaks, start * channels + 4 * group, columns.span(index).len(), channels)[1];
            }
            // A pixel's colours and alpha fade together; plain channels have nothing to do with each other.
            let brightest = most[..colors].iter().fold(0.0, |most, &peak| at_least(most, peak));
            for ((value, calm), peak) in out.iter_mut().zip(calm).zip(most).filter(|_| brightest > 1.0) {
                let share = fade(if format.layout.is_plain() { peak } else { brightest });
                *value = if share > 0.0 { *value * (1.0 - share) + calm * share } else { *value };
            }
        }
    }
}
