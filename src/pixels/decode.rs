//! Raw pixels to linear light.

use super::channels::{
    clamp_coverage, divide_by_alpha, for_channels, multiply_by_alpha, reorder, scale_covered,
};
use super::half::from_half;
use super::power::{SRGB_BYTES, at_least, at_most};
#[cfg(target_arch = "x86_64")]
use super::srgb_words::WordDecoder;
use super::transfer::{ColorCurves, Curve};
use super::{Curves, Encoding, Format, Layout, Sample, Transfer};
use crate::error::Result;
use crate::run::{Buffer, Run, Simd, vectorised};

/// Float samples are held to this size, and NaN reads as 0, so that no sum can stop being finite.
const LARGEST_FLOAT: f32 = 1e30;

pub(crate) struct Decoder {
    simd: Simd,
    format: Format,
    curves: ColorCurves,
    /// For each curve, the light of every integer sample, or of every premultiplied byte under every alpha.
    /// Empty if it is cheaper to compute.
    tables: Buffer<f32>,
    /// The samples only have to become floats.
    is_direct: bool,
    #[cfg(target_arch = "x86_64")]
    words: Option<WordDecoder>,
}

impl Decoder {
    /// `pixel_count`, about how many will be decoded, tells whether a large table pays; results are the same.
    pub fn new(run: Run, encoding: Encoding, pixel_count: usize) -> Result<Self> {
        let (simd, format, curves) = (run.simd, encoding.format, ColorCurves::of(encoding)?);
        let entries = Self::table_entries(format, pixel_count);
        #[cfg(target_arch = "x86_64")]
        let words = WordDecoder::new(simd, format);
        #[cfg(target_arch = "x86_64")]
        let entries = if words.is_some() { 0 } else { entries };
        let mut tables = run.buffer(entries * curves.count())?;
        for (channel, table) in tables.chunks_mut(entries.max(1)).enumerate() {
            fill_table(simd, format, curves.get(channel), table);
        }
        let is_in_order = format.layout.positions().is_sorted();
        Ok(Self {
            simd,
            format,
            curves,
            tables,
            is_direct: format.transfer == Transfer::Linear && is_in_order && !format.has_alpha(),
            #[cfg(target_arch = "x86_64")]
            words,
        })
    }

    fn table_entries(format: Format, pixel_count: usize) -> usize {
        match format.sample {
            _ if format.transfer == Transfer::Linear => 0,
            Sample::U8 if !format.is_premultiplied() => 1 << 8,
            Sample::U8 if pixel_count > 1 << 16 => 1 << 16,
            Sample::U16 | Sample::U15 if pixel_count > 1 << 16 && !format.is_premultiplied() => 1 << 16,
            _ => 0,
        }
    }

    /// The most working memory that [`Self::new`] takes.
    pub fn most_bytes(encoding: Encoding, pixel_count: usize) -> usize {
        Self::table_entries(encoding.format, pixel_count)
            * encoding.curves.map_or(1, Curves::channels)
            * size_of::<f32>()
    }

    pub fn sample_bytes(&self) -> usize {
        self.format.sample.bytes()
    }

    /// Whether it asks the cache for the bytes that follow its own, while it computes.
    pub fn reads_ahead(&self) -> bool {
        #[cfg(target_arch = "x86_64")]
        return self.words.is_some();
        #[cfg(not(target_arch = "x86_64"))]
        false
    }

    /// Decodes any number of packed pixels.
    pub fn decode(&self, raw: &[u8], linear: &mut [f32]) {
        let format = self.format;
        if self.is_direct {
            return to_floats(self.simd, format.sample, raw, linear);
        }
        let linear = &mut linear[..raw.len() >> format.sample.bytes().ilog2()];
        #[cfg(target_arch = "x86_64")]
        if let Some(words) = &self.words {
            words.decode(raw, linear);
            reorder::<true>(self.simd, format.layout, linear);
            if format.has_alpha() {
                multiply_by_alpha(self.simd, format.channels(), linear);
            }
            return;
        }
        match (self.tables.is_empty(), format.is_premultiplied()) {
            (true, premultiplied) => self.compute(raw, linear, premultiplied),
            (false, false) => self.look_up(raw, linear),
            (false, true) => {
                for_channels!(format.channels(), look_up_premultiplied(format, &self.tables, raw, linear))
            }
        }
    }

    fn compute(&self, raw: &[u8], linear: &mut [f32], premultiplied: bool) {
        let (simd, format, channels) = (self.simd, self.format, self.format.channels());
        to_floats(simd, format.sample, raw, linear);
        reorder::<true>(simd, format.layout, linear);
        let (keeps_uncovered, is_linear) =
            (premultiplied && format.sample.is_float(), format.transfer == Transfer::Linear);
        match keeps_uncovered {
            true if is_linear => return clamp_coverage(channels, linear),
            true => scale_covered::<true>(channels, linear),
            false if premultiplied => divide_by_alpha(simd, channels, linear, 0.0),
            false => {}
        }
        self.curves.apply(format.layout, linear, &|curve, values| curve.to_linear(simd, values));
        if format.sample.is_float() && !is_linear {
            keep_finite(simd, linear);
        }
        if keeps_uncovered {
            scale_covered::<false>(channels, linear);
        } else if format.has_alpha() {
            multiply_by_alpha(simd, channels, linear);
        }
    }

    fn look_up(&self, raw: &[u8], linear: &mut [f32]) {
        let (simd, format) = (self.simd, self.format);
        let all_alike = self.curves.count() == 1 && format.channels() == format.layout.color_channels();
        match (all_alike, format.sample) {
            (true, Sample::U8) => look_up_bytes(simd, &self.tables, raw, linear),
            (true, _) => look_up_words(&self.tables, raw, linear),
            (false, Sample::U8)
                if format.channels() == 4 && format.has_alpha() && self.curves.count() == 1 =>
            {
                return look_up_with_alpha(simd, &self.tables, format.layout, raw, linear);
            }
            (false, _) => {
                return for_channels!(format.channels(), look_up_pixels(format, &self.tables, raw, linear));
            }
        }
        reorder::<true>(simd, format.layout, linear);
    }
}

/// Gives each entry the bits that [`Decoder::compute`] would, but for straight 8-bit sRGB, which is always looked up.
fn fill_table(simd: Simd, format: Format, curve: Curve, table: &mut [f32]) {
    if table.len() == SRGB_BYTES.len() && format.transfer == Transfer::Srgb {
        return table.copy_from_slice(&SRGB_BYTES);
    }
    let step = 1.0 / format.sample.full_scale();
    if !format.is_premultiplied() {
        table.iter_mut().zip(0..).for_each(|(value, at)| *value = at_most(at as f32 * step, 1.0));
        return curve.to_linear(simd, table);
    }
    for (row, alpha) in table.as_chunks_mut::<256>().0.iter_mut().zip(0..).skip(1) {
        let alpha = alpha as f32 * step;
        row.iter_mut().zip(0..).for_each(|(value, at)| *value = at as f32 * step / alpha);
        curve.to_linear(simd, row);
        row.iter_mut().for_each(|value| *value *= at_most(alpha, 1.0));
    }
}

vectorised! {
    fn to_floats(simd: Simd, sample: Sample, raw: &[u8], values: &mut [f32]) {
        let step = 1.0 / sample.full_scale();
        match sample {
            Sample::U8 => values.iter_mut().zip(raw).for_each(|(value, &byte)| *value = f32::from(byte) * step),
            Sample::U16 => {
                for (value, &bytes) in values.iter_mut().zip(raw.as_chunks().0) {
                    *value = f32::from(u16::from_ne_bytes(bytes)) * step;
                }
            }
            Sample::U15 => {
                for (value, &bytes) in values.iter_mut().zip(raw.as_chunks().0) {
                    *value = at_most(f32::from(u16::from_ne_bytes(bytes)) * step, 1.0);
                }
            }
            Sample::F16 => {
                for (value, &bytes) in values.iter_mut().zip(raw.as_chunks().0) {
                    *value = from_half(u16::from_ne_bytes(bytes));
                }
            }
            Sample::F32 => {
                for (value, &bytes) in values.iter_mut().zip(raw.as_chunks().0) {
                    *value = finite(f32::from_ne_bytes(bytes));
                }
            }
        }
    }
}

#[inline(always)]
fn finite(value: f32) -> f32 {
    if value.is_nan() { 0.0 } else { at_most(at_least(value, -LARGEST_FLOAT), LARGEST_FLOAT) }
}

vectorised! {
    pub(super) fn keep_finite(simd: Simd, values: &mut [f32]) {
        values.iter_mut().for_each(|value| *value = finite(*value));
    }
}

vectorised! {
    /// Plain loads beat the gather instructions. They are the limit, so four samples come from one.
    fn look_up_bytes(simd: Simd, table: &[f32], raw: &[u8], linear: &mut [f32]) {
        let (table, (fours, rest)) = (&table[..256], raw.as_chunks::<4>());
        let (linear, linear_rest) = linear.as_chunks_mut::<4>();
        for (light, &four) in linear.iter_mut().zip(fours) {
            let value = |shift: u32| table[(u32::from_le_bytes(four) >> shift & 255) as usize];
            *light = [value(0), value(8), value(16), value(24)];
        }
        linear_rest.iter_mut().zip(rest).for_each(|(value, &byte)| *value = table[usize::from(byte)]);
    }
}

/// For three colours and alpha, in any order.
#[cfg_attr(not(target_arch = "x86_64"), expect(unused_variables))]
fn look_up_with_alpha(simd: Simd, table: &[f32], layout: Layout, raw: &[u8], linear: &mut [f32]) {
    let table: &[f32; 256] = table.first_chunk().expect("bytes have a table");
    let positions: [usize; 4] = std::array::from_fn(|channel| layout.positions()[channel] & 3);
    #[cfg(target_arch = "x86_64")]
    let done = simd.avx2().map_or(0, |avx2| super::alpha_bytes::look_up(avx2, table, positions, raw, linear));
    #[cfg(not(target_arch = "x86_64"))]
    let done = 0;
    for (light, pixel) in
        linear.as_chunks_mut::<4>().0[done..].iter_mut().zip(&raw.as_chunks::<4>().0[done..])
    {
        let [red, green, blue, alpha] = positions.map(|at| usize::from(pixel[at]));
        let colors = [table[red], table[green], table[blue], 1.0];
        *light = std::array::from_fn(|channel| colors[channel] * ALPHAS[alpha][channel]);
    }
}

/// Every alpha byte's value, once for each channel, so that one instruction weights a pixel.
static ALPHAS: [[f32; 4]; 256] = {
    let (mut alphas, mut byte) = ([[0.0; 4]; 256], 0);
    while byte < 256 {
        alphas[byte] = [(byte as f32 * (1.0 / 255.0)).min(1.0); 4];
        byte += 1;
    }
    alphas
};

fn look_up_words(table: &[f32], raw: &[u8], linear: &mut [f32]) {
    let (table, (eights, rest)) = (&table[..1 << 16], raw.as_chunks::<2>().0.as_chunks::<8>());
    let (linear, linear_rest) = linear.as_chunks_mut::<8>();
    let value = |bytes: [u8; 2]| table[usize::from(u16::from_ne_bytes(bytes))];
    for (light, words) in linear.iter_mut().zip(eights) {
        *light = std::array::from_fn(|at| value(words[at]));
    }
    linear_rest.iter_mut().zip(rest).for_each(|(light, &bytes)| *light = value(bytes));
}

fn look_up_premultiplied<const C: usize>(format: Format, tables: &[f32], raw: &[u8], linear: &mut [f32]) {
    let tables = tables.as_chunks::<256>().0.as_chunks::<256>().0;
    let tables: [_; C] = std::array::from_fn(|channel| &tables[channel % tables.len()]);
    let positions: [usize; C] = std::array::from_fn(|channel| format.layout.positions()[channel].min(C - 1));
    for (pixel, linear) in raw.as_chunks::<C>().0.iter().zip(linear.as_chunks_mut::<C>().0) {
        let sample = |channel: usize| usize::from(pixel[positions[channel]]);
        let alpha = sample(C - 1);
        *linear =
            std::array::from_fn(
                |at| if at == C - 1 { ALPHAS[alpha][0] } else { tables[at][alpha][sample(at)] },
            );
    }
}

/// The general case: any order, a curve for each colour, alpha or padding.
fn look_up_pixels<const C: usize>(format: Format, tables: &[f32], raw: &[u8], linear: &mut [f32]) {
    let linear = linear.as_chunks_mut::<C>().0;
    if format.sample == Sample::U8 {
        let pixels = raw.as_chunks::<C>().0.iter();
        look_up_each::<C, 256, _>(format, tables, pixels, linear, |pixel, at| pixel[at].into());
    } else {
        let pixels = raw.as_chunks::<2>().0.as_chunks::<C>().0.iter();
        look_up_each::<C, 65536, _>(format, tables, pixels, linear, |pixel, at| {
            u16::from_ne_bytes(pixel[at]).into()
        });
    }
}

#[inline(always)]
fn look_up_each<const C: usize, const ENTRIES: usize, P: Copy>(
    format: Format,
    tables: &[f32],
    pixels: impl Iterator<Item = P>,
    linear: &mut [[f32; C]],
    sample: impl Fn(P, usize) -> usize,
) {
    let tables = tables.as_chunks::<ENTRIES>().0;
    let tables: [&[f32; ENTRIES]; C] = std::array::from_fn(|channel| &tables[channel % tables.len()]);
    let positions: [usize; C] = std::array::from_fn(|channel| format.layout.positions()[channel].min(C - 1));
    let (extra, weighted) = (C > format.layout.color_channels(), format.has_alpha());
    let step = 1.0 / format.sample.full_scale();
    for (pixel, linear) in pixels.zip(linear) {
        let last = sample(pixel, positions[C - 1]);
        let alpha = at_most(last as f32 * step, 1.0);
        let weight = if weighted { alpha } else { 1.0 };
        *linear = std::array::from_fn(|channel| tables[channel][sample(pixel, positions[channel])] * weight);
        if extra {
            linear[C - 1] = alpha;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::pixels::Alpha;
    use crate::run::{Budget, Progress, SimdLevel};

    /// A tile is small enough to be computed where the whole image is looked up.
    #[test]
    fn tables_and_kernels_give_the_bits_that_computing_does() {
        let (budget, progress, mut rng) =
            (Budget::new(0), Progress::new(None, None), fastrand::Rng::with_seed(1));
        let raw: Vec<u8> = (0..40 * 499).map(|_| rng.u8(..)).collect();
        let decoded = |format: Format, level: SimdLevel, pixel_count: usize| {
            let run = Run {
                simd: Simd::best_up_to(level),
                threads: 1,
                budget: &budget,
                progress: &progress,
                span: (0.0, 1.0),
            };
            let mut linear = vec![0.0; raw.len() / format.sample.bytes()];
            Decoder::new(run, format.into(), pixel_count).unwrap().decode(&raw, &mut linear);
            bytemuck::cast_vec::<f32, u32>(linear)
        };
        for layout in [Layout::Gray, Layout::GrayAlpha, Layout::Bgra, Layout::Argb, Layout::Cmyka] {
            for sample in [Sample::U8, Sample::U15, Sample::U16] {
                for (alpha, transfer) in [
                    (Alpha::Premultiplied, Transfer::Srgb),
                    (Alpha::Premultiplied, Transfer::Gamma22),
                    (Alpha::Straight, Transfer::Srgb),
                    (Alpha::Ignored, Transfer::Srgb),
                ] {
                    let format = Format::new(layout, sample).with_alpha(alpha).with_transfer(transfer);
                    let computed = decoded(format, SimdLevel::Scalar, 0);
                    for level in SimdLevel::available() {
                        assert!(decoded(format, level, usize::MAX) == computed, "{format:?} {level:?}");
                    }
                }
            }
        }
    }
}
