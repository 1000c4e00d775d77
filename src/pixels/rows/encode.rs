//! Linear light to raw pixels.

use super::alpha::{self, AlphaStep};
use super::channels::{change_channels, standard_lanes, swap_red_and_blue};
use super::decode::IN_ORDER;
use super::samples::narrow;
use crate::error::Result;
use crate::pixels::curves::srgb::to_bytes::{self, Extra};
use crate::pixels::curves::{ColorCurves, Decoded, Direction};
use crate::pixels::{Encoding, Format, Layout, Sample, Transfer, at_least, at_most};
use crate::run::{Run, Simd, vectorised};

/// Pixels that go through all passes together, so that they stay in L1.
const BLOCK: usize = 256;

pub(crate) struct Encoder {
    simd: Simd,
    /// The format whose channels the linear pixels have.
    given: Format,
    format: Format,
    curves: ColorCurves,
}

impl Encoder {
    pub fn new(run: Run, encoding: Encoding) -> Result<Self> {
        Self::converting(run, encoding.format, encoding)
    }

    /// For linear pixels that have the channels of `given`.
    pub fn converting(run: Run, given: Format, encoding: Encoding) -> Result<Self> {
        given.check_converts_to(encoding.format)?;
        Ok(Self { simd: run.simd, given, format: encoding.format, curves: ColorCurves::of(encoding)? })
    }

    /// Encodes as many pixels as `raw` holds, rounding to nearest. It uses `linear` as scratch space.
    pub fn encode(&self, linear: &mut [f32], raw: &mut [u8]) {
        let (given, format) = (self.given, self.format);
        let keeps_channels = given.has_channels_of(format);
        if keeps_channels && (self.is_one_pass() || raw.len() <= BLOCK * format.pixel_bytes()) {
            return self.encode_block(&mut linear[..raw.len() >> format.sample.bytes().ilog2()], raw);
        }
        let linear = &mut linear[..raw.len() / format.pixel_bytes() * given.channels()];
        let blocks =
            linear.chunks_mut(BLOCK * given.channels()).zip(raw.chunks_mut(BLOCK * format.pixel_bytes()));
        if keeps_channels {
            return blocks.for_each(|(linear, raw)| self.encode_block(linear, raw));
        }
        let mut changed = [0.0; BLOCK * 5];
        for (linear, raw) in blocks {
            let changed = &mut changed[..raw.len() / format.sample.bytes()];
            change_channels(given, format, linear, changed);
            self.encode_block(changed, raw);
        }
    }

    fn is_srgb_bytes(&self) -> bool {
        (self.format.sample, self.format.transfer) == (Sample::U8, Transfer::Srgb)
            && self.format.has_even_lanes()
    }

    fn is_one_pass(&self) -> bool {
        let format = self.format;
        match format.transfer {
            Transfer::Linear if format.has_alpha() => format.has_even_lanes(),
            Transfer::Linear => format.layout.positions().is_sorted(),
            _ => self.is_srgb_bytes() && !format.has_extra_channel() && format.layout != Layout::Bgr,
        }
    }

    fn encode_block(&self, linear: &mut [f32], raw: &mut [u8]) {
        use AlphaStep::*;
        let (simd, format) = (self.simd, self.format);
        let (is_float, is_linear) = (format.sample.is_float(), format.transfer == Transfer::Linear);
        let (before_curve, after_curve) = match (format.is_premultiplied(), is_linear) {
            _ if !format.has_alpha() => (Keep, Keep),
            (false, _) => (Unpremultiply, Keep),
            (true, true) => (if is_float { ClampCoverage } else { ClampColors }, Keep),
            (true, false) if is_float => (UnpremultiplyCovered, PremultiplyCovered),
            (true, false) => (Unpremultiply, Premultiply),
        };
        if is_linear && self.is_one_pass() {
            return narrow(simd, format, before_curve, linear, raw);
        }
        let before_curve = (before_curve, format.sample.invisible_alpha());
        if self.is_srgb_bytes() {
            alpha::apply(simd, format, before_curve, standard_lanes(format.layout), linear);
            swap_red_and_blue(format.layout, linear);
            let extra = Extra { lanes: format.extra_lanes(), premultiplies: format.is_premultiplied() };
            return to_bytes::encode(simd, extra, linear, raw);
        }
        alpha::apply(simd, format, before_curve, IN_ORDER, linear);
        if !is_float && !is_linear && (format.is_premultiplied() || format.transfer == Transfer::Custom) {
            clamp(simd, linear);
        }
        self.curves.apply(simd, Direction::ToStored, format.layout, linear, Decoded::default());
        alpha::apply(simd, format, (after_curve, 0.0), standard_lanes(format.layout), linear);
        swap_red_and_blue(format.layout, linear);
        if format.has_alpha() && !format.has_even_lanes() {
            linear.as_chunks_mut::<5>().0.iter_mut().for_each(|pixel| pixel[4] = pixel[4].clamp(0.0, 1.0));
        }
        narrow(simd, format, Keep, linear, raw);
    }
}

vectorised! {
    fn clamp(simd: Simd, values: &mut [f32]) {
        values.iter_mut().for_each(|value| *value = at_most(at_least(*value, 0.0), 1.0));
    }
}
