//! When 8-bit rows may be summed in fixed point.
//!
//! The result must stay within one level of the exact one, so every job's error is bounded before it starts.
//! What would magnify it too far, such as strong sharpening or a lobe over low alpha, is left to floats.

use super::Filter;
use super::job::Spec;
use crate::pixels::Sample;
use crate::pixels::pairs::{PairDecoder, Scaling};
use crate::run::Simd;

/// The most that the weights of a row may add up to, so that neither they nor the sums overflow.
const LARGEST_TOTAL: i32 = i16::MAX as i32;
/// Past this reduction, rounded weights are too coarse.
const LARGEST_ROUNDED_STEP: f64 = 128.0;
/// The sizes of a lobed kernel's weights, over both axes, add up to no more.
const LOBE_GAIN: f32 = 2.1;

pub(super) struct FixedPoint {
    pub decoder: PairDecoder,
    pub scaling: Scaling,
    /// What the weights of each output row add up to.
    pub total: i32,
    /// By how much the error may still be magnified.
    pub headroom: f32,
}

impl FixedPoint {
    pub fn of(simd: Simd, spec: &Spec) -> Option<Self> {
        let (from, to, rows, finish) = (spec.from.format, spec.to.format, &spec.rows, spec.finish);
        let keeps_levels =
            to.sample == Sample::U8 && (to.transfer, spec.to.curves) == (from.transfer, spec.from.curves);
        // Dividing by a small alpha, or by a small luminance, magnifies errors without bound.
        let divides = (from.is_premultiplied() && (!to.is_premultiplied() || finish.level_contrast))
            || (finish.sharpen_luminance && finish.sharpness != 0.0);
        if !keeps_levels || divides {
            return None;
        }
        let has_lobes = rows.filter.has_lobes() || spec.columns.filter.has_lobes();
        let only_averages = !has_lobes && finish.sharpness <= 0.0 && !finish.level_contrast;
        let (decoder, step) = (PairDecoder::new(simd, spec.from, only_averages)?, rows.cells.step());
        let exact_parts =
            if rows.filter == Filter::Area { rows.cells.exact_parts(LARGEST_TOTAL) } else { None };
        let (total, weight_error) = match exact_parts {
            Some(parts) => (LARGEST_TOTAL / parts * parts, 0.0),
            None if decoder.is_weighted() || step > LARGEST_ROUNDED_STEP => return None,
            // A kernel with lobes has weights over 1 unless it is spread over more rows.
            None if rows.filter.has_lobes() && (rows.is_fixed || step < 1.19) => (1 << 14, 1.0 / 16384.0),
            None => (LARGEST_TOTAL, 1.0 / 32767.0),
        };
        if decoder.is_weighted() && finish.sharpness > 0.0 {
            return None;
        }
        let gain = if rows.filter.has_lobes() { LOBE_GAIN } else { 1.0 } * finish.sharpening_gain();
        let error = (decoder.error() + weight_error / decoder.finest_step()) * gain;
        // Half a level and the rounding make one. Where a pixel is the mean of four or more, the errors of its
        // sources all but never line up, and the rounded result is within a level even if they do.
        let allowed = if step >= 2.0 && spec.columns.cells.step() >= 2.0 { 0.7 } else { 0.47 };
        let (scaling, headroom) = (decoder.scaling(total), allowed / error);
        (error >= 0.0 && error <= allowed).then_some(Self { decoder, scaling, total, headroom })
    }
}
