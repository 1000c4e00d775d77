//! Linear light to raw pixels.

use super::channels::{
    change_channels, clamp_coverage, divide_by_alpha, multiply_by_alpha, reorder, scale_covered,
};
use super::decode::keep_finite;
use super::half::to_half;
use super::power::{at_least, at_most};
use super::transfer::{ColorCurves, Curve, encode_srgb_quickly};
use super::{Encoding, Format, Layout, Sample, Transfer, srgb_bytes};
use crate::error::Result;
use crate::run::{Run, Simd, vectorised};

/// Pixels that go through all steps together, so that they stay in the first cache.
const BLOCK: usize = 256;

pub(crate) struct Encoder {
    simd: Simd,
    /// The format whose channels the linear pixels have.
    given: Format,
    format: Format,
    curves: ColorCurves,
    /// Colours alone become sRGB bytes in their order, which needs no blocks.
    is_one_step: bool,
}

impl Encoder {
    pub fn new(run: Run, encoding: Encoding) -> Result<Self> {
        Self::converting(run, encoding.format, encoding)
    }

    /// For linear pixels that have the channels of `given`.
    pub fn converting(run: Run, given: Format, encoding: Encoding) -> Result<Self> {
        let format = encoding.format;
        given.check_converts_to(format)?;
        let is_one_step = (format.sample, format.transfer) == (Sample::U8, Transfer::Srgb)
            && matches!(format.layout, Layout::Gray | Layout::Rgb)
            && given.has_channels_of(format);
        Ok(Self { simd: run.simd, given, format, curves: ColorCurves::of(encoding)?, is_one_step })
    }

    /// Encodes as many pixels as `raw` holds, rounding to nearest. It uses `linear` as scratch space.
    pub fn encode(&self, linear: &mut [f32], raw: &mut [u8]) {
        let (given, format) = (self.given, self.format);
        if self.is_one_step {
            return srgb_bytes::encode(self.simd, [false; 4], linear, raw);
        }
        if given.has_channels_of(format) && raw.len() <= BLOCK * format.pixel_bytes() {
            return self.encode_block(&mut linear[..raw.len() >> format.sample.bytes().ilog2()], raw);
        }
        let linear = &mut linear[..raw.len() / format.pixel_bytes() * given.channels()];
        let blocks =
            linear.chunks_mut(BLOCK * given.channels()).zip(raw.chunks_mut(BLOCK * format.pixel_bytes()));
        if given.has_channels_of(format) {
            return blocks.for_each(|(linear, raw)| self.encode_block(linear, raw));
        }
        let mut changed = [0.0; BLOCK * 5];
        for (linear, raw) in blocks {
            let changed = &mut changed[..raw.len() / format.sample.bytes()];
            change_channels(given, format, linear, changed);
            self.encode_block(changed, raw);
        }
    }

    fn encode_block(&self, linear: &mut [f32], raw: &mut [u8]) {
        let (simd, format, channels) = (self.simd, self.format, self.format.channels());
        let (premultiplied, is_float) = (format.is_premultiplied(), format.sample.is_float());
        if format.has_alpha() && !(premultiplied && is_float) {
            divide_by_alpha(simd, channels, linear, format.sample.invisible_alpha());
        }
        if (format.sample, format.transfer) == (Sample::U8, Transfer::Srgb)
            && !premultiplied
            && format.has_even_lanes()
        {
            reorder::<false>(simd, format.layout, linear);
            return srgb_bytes::encode(simd, format.extra_lanes(), linear, raw);
        }
        if is_float {
            self.store_floats(linear)
        } else {
            self.store_integers(linear)
        }
        reorder::<false>(simd, format.layout, linear);
        from_floats(simd, format.sample, linear, raw);
    }

    fn store_integers(&self, linear: &mut [f32]) {
        let (simd, format) = (self.simd, self.format);
        if format.transfer != Transfer::Linear || format.is_premultiplied() {
            clamp_to_unit(simd, linear);
        }
        self.curves.apply(format.layout, linear, &|curve, values| match curve {
            // The values were clamped, so premultiplied ones may take the quick way too.
            Curve::Srgb => encode_srgb_quickly(simd, values),
            _ => curve.to_stored(simd, values),
        });
        if format.is_premultiplied() {
            multiply_by_alpha(simd, format.channels(), linear);
        }
    }

    fn store_floats(&self, linear: &mut [f32]) {
        let (simd, format, channels) = (self.simd, self.format, self.format.channels());
        let (premultiplied, is_linear) = (format.is_premultiplied(), format.transfer == Transfer::Linear);
        if premultiplied && !is_linear {
            scale_covered::<true>(channels, linear);
        }
        // A tiny alpha can leave an infinite quotient.
        keep_finite(simd, linear);
        self.curves.apply(format.layout, linear, &|curve, values| curve.to_stored(simd, values));
        match premultiplied {
            true if is_linear => clamp_coverage(channels, linear),
            true => scale_covered::<false>(channels, linear),
            false if format.has_alpha() => {
                linear.iter_mut().skip(channels - 1).step_by(channels).for_each(|alpha| *alpha = unit(*alpha))
            }
            false => {}
        }
    }
}

/// The nearest integer, in the low bits. A cast would saturate, which does not vectorise well.
#[inline(always)]
fn rounded(level: f32) -> u32 {
    (level + 8_388_608.0).to_bits()
}

#[inline(always)]
fn unit(value: f32) -> f32 {
    at_most(at_least(value, 0.0), 1.0)
}

vectorised! {
    fn clamp_to_unit(simd: Simd, values: &mut [f32]) {
        values.iter_mut().for_each(|value| *value = unit(*value));
    }
}

vectorised! {
    fn from_floats(simd: Simd, sample: Sample, values: &[f32], raw: &mut [u8]) {
        let scale = sample.full_scale();
        match sample {
            Sample::U8 => {
                raw.iter_mut().zip(values).for_each(|(byte, &value)| *byte = rounded(unit(value) * scale) as u8);
            }
            Sample::U16 | Sample::U15 => {
                for (bytes, &value) in raw.as_chunks_mut().0.iter_mut().zip(values) {
                    *bytes = (rounded(unit(value) * scale) as u16).to_ne_bytes();
                }
            }
            Sample::F16 => {
                for (bytes, &value) in raw.as_chunks_mut().0.iter_mut().zip(values) {
                    *bytes = to_half(value).to_ne_bytes();
                }
            }
            Sample::F32 => raw.copy_from_slice(bytemuck::cast_slice(values)),
        }
    }
}
