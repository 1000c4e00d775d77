//! The darkest and the lightest colour value of an image's visible pixels, in linear light.

use super::channels::for_channels;
use crate::pixels::{Alpha, Decoder, Format, MAX_CHANNELS, Sample, Transfer, at_least, at_most};
use crate::run::{Simd, vectorised};

#[derive(Clone, Copy, Debug)]
pub(crate) struct ColorRange {
    pub low: f32,
    pub high: f32,
}

impl ColorRange {
    pub const EMPTY: Self = Self { low: f32::INFINITY, high: f32::NEG_INFINITY };

    pub fn union(self, other: Self) -> Self {
        Self { low: at_most(self.low, other.low), high: at_least(self.high, other.high) }
    }

    /// The range of linear pixels, without those that `format` would store as invisible.
    pub fn of_linear(simd: Simd, format: Format, linear: &[f32]) -> Self {
        if format.channels() == format.layout.color_channels() {
            return range_of_values(simd, linear);
        }
        for_channels!(format.channels(), range_of_pixels(format, linear))
    }
}

/// Turns a float's bits into an integer that sorts as the float does, and back.
#[inline(always)]
pub(crate) fn ordered(bits: i32) -> i32 {
    bits ^ ((bits >> 31) & i32::MAX)
}

impl Decoder {
    /// Whether no pixel can widen `range`, as it runs from black to white and samples cannot pass those.
    pub fn is_widest_range(&self, range: ColorRange) -> bool {
        let format = self.format;
        let is_bounded =
            !format.sample.is_float() && !format.is_premultiplied() && format.transfer != Transfer::Custom;
        is_bounded && range.low <= 0.0 && range.high >= 1.0
    }

    /// The range of raw pixels. 8-bit ones are measured without decoding each.
    pub fn range_of(&self, raw: &[u8]) -> ColorRange {
        let (format, channels) = (self.format, self.format.channels());
        let alpha_at = format.layout.positions()[channels - 1];
        let extra = channels > format.layout.color_channels();
        let (low, high) = match format.sample {
            _ if format.transfer == Transfer::Custom => return self.range_of_decoded(raw),
            Sample::U8 if !extra => range_of_bytes(self.simd, raw),
            Sample::U8 if channels == 4 && format.alpha == Alpha::Straight => {
                range_of_visible_bytes(self.simd, raw, alpha_at)
            }
            _ => return self.range_of_decoded(raw),
        };
        if low > high {
            return ColorRange::EMPTY;
        }
        let mut extremes = [low; 2 * MAX_CHANNELS];
        extremes[channels..].fill(high);
        if extra {
            (extremes[alpha_at], extremes[channels + alpha_at]) = (u8::MAX, u8::MAX);
        }
        let mut linear = [0.0; 2 * MAX_CHANNELS];
        self.decode(&extremes[..2 * channels], &mut linear);
        ColorRange { low: linear[0], high: linear[channels] }
    }

    fn range_of_decoded(&self, raw: &[u8]) -> ColorRange {
        let mut linear = [0.0; 1024];
        raw.chunks(linear.len() / self.format.channels() * self.format.pixel_bytes()).fold(
            ColorRange::EMPTY,
            |range, raw| {
                let linear = &mut linear[..raw.len() / self.format.sample.bytes()];
                self.decode(raw, linear);
                range.union(ColorRange::of_linear(self.simd, self.format, linear))
            },
        )
    }
}

vectorised! {
    fn range_of_bytes(simd: Simd, raw: &[u8]) -> (u8, u8) {
        raw.iter().fold((u8::MAX, 0), |(low, high), &byte| (low.min(byte), high.max(byte)))
    }
}

vectorised! {
    fn range_of_visible_bytes(simd: Simd, raw: &[u8], alpha_at: usize) -> (u8, u8) {
        let (mut low, mut high) = (255u32, 0u32);
        for &pixel in raw.as_chunks::<4>().0 {
            let pixel = u32::from_le_bytes(pixel).rotate_right(8 * alpha_at as u32);
            let (first, second, third) = (pixel >> 8 & 255, pixel >> 16 & 255, pixel >> 24);
            let visible = pixel & 255 != 0;
            low = low.min(if visible { first.min(second).min(third) } else { 255 });
            high = high.max(if visible { first.max(second).max(third) } else { 0 });
        }
        (low as u8, high as u8)
    }
}

vectorised! {
    fn range_of_values(simd: Simd, values: &[f32]) -> ColorRange {
        // Integers let the compiler reorder the comparisons.
        let keys = values.iter().map(|value| ordered(value.to_bits() as i32));
        let (low, high) = keys.fold((i32::MAX, i32::MIN), |(low, high), key| (low.min(key), high.max(key)));
        ColorRange { low: f32::from_bits(ordered(low) as u32), high: f32::from_bits(ordered(high) as u32) }
    }
}

fn range_of_pixels<const C: usize>(format: Format, linear: &[f32]) -> ColorRange {
    let (weighted, invisible) = (format.has_alpha(), format.sample.invisible_alpha());
    linear.as_chunks::<C>().0.iter().fold(ColorRange::EMPTY, |range, pixel| {
        let alpha = if weighted { pixel[C - 1] } else { 1.0 };
        if alpha <= invisible {
            return range;
        }
        let colors = pixel[..C - 1].iter().map(|&color| ColorRange { low: color, high: color });
        let own = colors.fold(ColorRange::EMPTY, ColorRange::union);
        range.union(ColorRange { low: own.low / alpha, high: own.high / alpha })
    })
}
