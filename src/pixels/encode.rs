//! Linear light to raw pixels.

use super::channels::{divide_by_alpha, for_channels, multiply_by_alpha, reorder};
use super::decode::keep_finite;
use super::power::{at_least, at_most, linear_to_srgb_level};
use super::transfer::{Curve, apply_to_colors};
use super::{Alpha, Encoding, Format, Sample};
use crate::error::Result;
use crate::run::{Run, Simd, vectorised};

/// Pixels that go through all steps together, so that they stay in the first cache.
const BLOCK: usize = 512;

pub(crate) struct Encoder<'a> {
    simd: Simd,
    format: Format,
    curves: Vec<Curve<'a>>,
}

impl<'a> Encoder<'a> {
    pub fn new(run: Run, encoding: Encoding<'a>) -> Result<Self> {
        Ok(Self { simd: run.simd, format: encoding.format, curves: Curve::of(encoding)? })
    }

    /// Encodes as many pixels as `raw` holds, rounding to nearest. It uses `linear` as scratch space.
    pub fn encode(&self, linear: &mut [f32], raw: &mut [u8]) {
        let format = self.format;
        let linear = &mut linear[..raw.len() / format.sample.bytes()];
        let blocks =
            linear.chunks_mut(BLOCK * format.channels()).zip(raw.chunks_mut(BLOCK * format.pixel_bytes()));
        blocks.for_each(|(linear, raw)| self.encode_block(linear, raw));
    }

    fn encode_block(&self, linear: &mut [f32], raw: &mut [u8]) {
        let (simd, format, channels) = (self.simd, self.format, self.format.channels());
        let premultiplied = format.has_alpha() && format.alpha == Alpha::Premultiplied;
        if format.has_alpha() {
            for_channels!(channels, divide_by_alpha(simd, linear, format.sample.invisible_alpha()));
        }
        let extra = channels > format.layout.color_channels();
        if format.sample == Sample::U8 && self.curves == [Curve::Srgb] && !premultiplied && channels < 5 {
            reorder::<false>(simd, format.layout, linear);
            let alpha_at = format.layout.positions()[channels - 1];
            return match extra {
                false => to_srgb_bytes(simd, linear, raw),
                true => to_srgb_bytes_with_alpha(simd, linear, raw, channels, alpha_at),
            };
        }
        // A tiny alpha can leave an infinite quotient.
        if format.sample == Sample::F32 {
            keep_finite(simd, linear)
        } else {
            clamp_to_unit(simd, linear)
        }
        apply_to_colors(&self.curves, format.layout, linear, |curve, values| curve.to_stored(simd, values));
        if premultiplied {
            for_channels!(channels, multiply_by_alpha(simd, linear));
        } else if format.has_alpha() && format.sample == Sample::F32 {
            linear
                .iter_mut()
                .skip(channels - 1)
                .step_by(channels)
                .for_each(|alpha| *alpha = alpha.clamp(0.0, 1.0));
        }
        reorder::<false>(simd, format.layout, linear);
        from_floats(simd, format.sample, linear, raw);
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
    fn to_srgb_bytes(simd: Simd, linear: &[f32], raw: &mut [u8]) {
        for (byte, &value) in raw.iter_mut().zip(linear) {
            *byte = rounded(at_least(linear_to_srgb_level(value), 0.0)) as u8;
        }
    }
}

vectorised! {
    /// `channels` is 2 or 4.
    fn to_srgb_bytes_with_alpha(simd: Simd, linear: &[f32], raw: &mut [u8], channels: usize, alpha_at: usize) {
        let (channel_bits, alpha_at) = (channels as u32 - 1, alpha_at as u32);
        for (index, (byte, &value)) in (0u32..).zip(raw.iter_mut().zip(linear)) {
            let (color, alpha) = (linear_to_srgb_level(value), at_most(value, 1.0) * 255.0);
            *byte = rounded(at_least(if index & channel_bits == alpha_at { alpha } else { color }, 0.0)) as u8;
        }
    }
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
            Sample::F32 => raw.copy_from_slice(bytemuck::cast_slice(values)),
        }
    }
}
