//! When 8-bit rows may be summed in fixed point.
//!
//! The result must stay within one level of the exact one, so each job's error is estimated before it starts.
//! What would magnify it too far, such as strong sharpening or a lobe over low alpha, is left to floats.

use super::pairs::{PairDecoder, Scaling};
use crate::pixels::Sample;
use crate::resample::Filter;
use crate::resample::request::Request;

/// The most that the weights of a row may add up to, so that neither they nor the sums overflow.
const LARGEST_TOTAL: i32 = i16::MAX as i32;
/// Past this reduction, rounded weights are too coarse.
const LARGEST_ROUNDED_STEP: f64 = 128.0;
/// The most that the absolute weights of a kernel with lobes add up to, over both axes.
const LOBE_GAIN: f32 = 2.1;

pub(in crate::resample) struct FixedPoint {
    pub(super) decoder: PairDecoder,
    pub(super) scaling: Scaling,
    /// What the weights of each output row add up to.
    pub total: i32,
    /// By how much the error may still be magnified.
    pub headroom: f32,
}

impl FixedPoint {
    pub fn within_a_level(request: &Request) -> Option<Self> {
        let (from, to, rows, finish) =
            (request.from.format, request.to.format, &request.rows, request.finish);
        let keeps_levels = to.sample == Sample::U8 && to.transfer == from.transfer;
        // Dividing by a small alpha, or by a small luminance, magnifies errors without bound.
        let divides = (from.is_premultiplied() && (!to.is_premultiplied() || finish.level_contrast))
            || (finish.sharpen_luminance && finish.sharpness != 0.0);
        if !keeps_levels || divides || finish.alpha_coverage.is_some() || rows.cells.step() <= 1.0 {
            return None;
        }
        let has_lobes = rows.filter.has_lobes() || request.columns.filter.has_lobes();
        let only_averages = !has_lobes && finish.sharpness <= 0.0 && !finish.level_contrast;
        let (decoder, step) = (PairDecoder::new(from, only_averages)?, rows.cells.step());
        let exact_parts =
            if rows.filter == Filter::Area { rows.cells.exact_parts(LARGEST_TOTAL) } else { None };
        let (total, weight_error) = match exact_parts {
            Some(parts) => (LARGEST_TOTAL / parts * parts, 0.0),
            None if decoder.is_weighted() || step > LARGEST_ROUNDED_STEP => return None,
            // A kernel with lobes has weights over 1 unless it is spread over more rows.
            None if rows.filter.has_lobes() && (rows.is_fixed || step < 1.19) => (1 << 14, 1.0 / 16384.0),
            None => (LARGEST_TOTAL, 1.0 / 32767.0),
        };
        let gain = if rows.filter.has_lobes() { LOBE_GAIN } else { 1.0 } * finish.sharpening_gain();
        let error = (decoder.error() + weight_error / decoder.finest_step()) * gain;
        // Rounding adds half a level. A mean of four or more pixels gets an allowance: their errors almost never
        // line up, and if they do, the result is still within one level of the rounded exact one.
        let allowed = if step >= 2.0 && request.columns.cells.step() >= 2.0 { 0.7 } else { 0.47 };
        let (scaling, headroom) = (decoder.scaling(total), allowed / error);
        (error <= allowed).then_some(Self { decoder, scaling, total, headroom })
    }
}
