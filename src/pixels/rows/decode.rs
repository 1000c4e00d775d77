//! Raw pixels to linear light.

use super::alpha::{self, AlphaStep};
use super::channels::to_standard_order;
use super::{lookup, samples};
use crate::error::Result;
use crate::pixels::curves::exact::light_of_bytes;
#[cfg(target_arch = "x86_64")]
use crate::pixels::curves::srgb::words::x86::WordDecoder;
use crate::pixels::curves::{ColorCurves, Decoded, Direction};
use crate::pixels::{Curves, Encoding, Format, Sample, Transfer, at_most};
use crate::run::{Buffer, Run, Simd, prefetch, prefetch_near};

/// A table of 65,536 entries pays for more pixels than this.
const MOST_COMPUTED_PIXELS: usize = 1 << 16;
pub(super) const IN_ORDER: [u32; 4] = [0, 1, 2, 3];

/// Which bytes a decoder prefetches while it reads: those at these distances from its own.
#[derive(Clone, Copy, Default)]
pub(crate) struct Upcoming {
    /// Into L1, for what it reads next.
    pub near: isize,
    /// From memory into L2.
    pub far: isize,
}

impl Upcoming {
    /// Call it at least once for each cache line.
    #[inline(always)]
    pub(in crate::pixels) fn prefetch<T>(self, reading: &T) {
        let address = std::ptr::from_ref(reading);
        prefetch_near(address.wrapping_byte_offset(self.near));
        prefetch(address.wrapping_byte_offset(self.far));
    }
}

/// Rows of packed pixels, and equal shares of `linear` for their light.
pub(super) struct Batch<'a> {
    raw: &'a [&'a [u8]],
    linear: &'a mut [f32],
    upcoming: Upcoming,
}

impl Batch<'_> {
    #[inline(always)]
    pub fn for_each_row(&mut self, mut kernel: impl FnMut(&[u8], &mut [f32], Upcoming)) {
        let (stride, mut rest) = (self.linear.len() / self.raw.len(), &mut *self.linear);
        for raw in self.raw {
            kernel(raw, rest.split_off_mut(..stride).expect("each row has its share"), self.upcoming);
        }
    }
}

/// For a given format, all methods give the same bits.
enum Method {
    /// Widens the samples, and follows the curve in floats.
    Compute,
    BuiltInTable(&'static [f32; 256]),
    /// For each curve, the light of every integer sample, or of every premultiplied byte under every alpha.
    Tables(Buffer<f32>),
    #[cfg(target_arch = "x86_64")]
    SrgbWords(WordDecoder),
}

pub(crate) struct Decoder {
    pub(super) simd: Simd,
    pub(super) format: Format,
    curves: ColorCurves,
    method: Method,
}

impl Decoder {
    /// `pixel_count`, about how many will be decoded, tells whether a large table pays; results are the same.
    pub fn new(run: Run, encoding: Encoding, pixel_count: usize) -> Result<Self> {
        let (simd, format, curves) = (run.simd, encoding.format, ColorCurves::of(encoding)?);
        #[cfg(target_arch = "x86_64")]
        if let Some(words) = WordDecoder::new(simd, format) {
            return Ok(Self { simd, format, curves, method: Method::SrgbWords(words) });
        }
        let method = match (table_entries(format, pixel_count), light_of_bytes(format.transfer)) {
            (0, _) => Method::Compute,
            (256, Some(table)) => Method::BuiltInTable(table),
            (entries, _) => {
                let mut tables = run.buffer(entries * curves.count())?;
                for (channel, table) in tables.chunks_mut(entries).enumerate() {
                    fill_table(format, table, |values| curves.decode_channel(simd, channel, values));
                }
                Method::Tables(tables)
            }
        };
        Ok(Self { simd, format, curves, method })
    }

    /// The most working memory that [`Self::new`] takes.
    pub fn most_bytes(encoding: Encoding, pixel_count: usize) -> usize {
        table_entries(encoding.format, pixel_count)
            * encoding.curves.map_or(1, Curves::channels)
            * size_of::<f32>()
    }

    /// Decodes any number of packed pixels.
    pub fn decode(&self, raw: &[u8], linear: &mut [f32]) {
        self.decode_rows(&[raw], linear, Upcoming::default());
    }

    /// Decodes several rows, each into an equal share of `linear`.
    pub fn decode_rows(&self, raw: &[&[u8]], linear: &mut [f32], upcoming: Upcoming) {
        let (simd, format, batch) = (self.simd, self.format, &mut Batch { raw, linear, upcoming });
        match &self.method {
            Method::Compute => self.compute(batch),
            Method::BuiltInTable(table) => lookup::look_up(simd, format, *table, 1, batch),
            Method::Tables(tables) => lookup::look_up(simd, format, tables, self.curves.count(), batch),
            #[cfg(target_arch = "x86_64")]
            Method::SrgbWords(words) => batch.for_each_row(|raw, linear, upcoming| {
                let linear = &mut linear[..raw.len() / 2];
                words.decode(raw, linear, upcoming);
                to_standard_order(simd, format, linear);
                if format.has_alpha() {
                    alpha::apply(simd, format, (AlphaStep::Premultiply, 0.0), IN_ORDER, linear);
                }
            }),
        }
    }

    fn compute(&self, batch: &mut Batch) {
        use AlphaStep::*;
        let (simd, format, is_float) = (self.simd, self.format, self.format.sample.is_float());
        let has_curve = format.transfer != Transfer::Linear;
        let (before_curve, after_curve) = match (format.is_premultiplied(), has_curve) {
            _ if !format.has_alpha() => (Keep, Keep),
            (false, _) => (Keep, Premultiply),
            (true, false) => (Keep, if is_float { ClampCoverage } else { DropHidden }),
            (true, true) if is_float => (UnpremultiplyCovered, PremultiplyCovered),
            (true, true) => (Unpremultiply, Premultiply),
        };
        let ends_in_order = after_curve != Keep || format.layout.positions().is_sorted();
        if !has_curve && format.has_even_lanes() && ends_in_order {
            return samples::widen(simd, format, after_curve, batch);
        }
        batch.for_each_row(|raw, linear, upcoming| {
            let linear = &mut linear[..raw.len() >> format.sample.bytes().ilog2()];
            samples::widen(
                simd,
                format,
                Keep,
                &mut Batch { raw: &[raw], linear, upcoming: Upcoming::default() },
            );
            to_standard_order(simd, format, linear);
            alpha::apply(simd, format, (before_curve, 0.0), IN_ORDER, linear);
            self.curves.apply(simd, Direction::ToLinear, format.layout, linear, Decoded { raw, upcoming });
            alpha::apply(simd, format, (after_curve, 0.0), IN_ORDER, linear);
        });
    }
}

/// The entries in one curve's table; 0 where computing is cheaper.
fn table_entries(format: Format, pixel_count: usize) -> usize {
    let is_large = pixel_count > MOST_COMPUTED_PIXELS;
    match format.sample {
        _ if format.transfer == Transfer::Linear => 0,
        Sample::U8 if !format.is_premultiplied() => 1 << 8,
        Sample::U8 if is_large => 1 << 16,
        Sample::U16 | Sample::U15 if is_large && !format.is_premultiplied() => 1 << 16,
        _ => 0,
    }
}

/// Gives each entry the bits that [`Decoder::compute`] would.
fn fill_table(format: Format, table: &mut [f32], to_linear: impl Fn(&mut [f32])) {
    let step = 1.0 / format.sample.full_scale();
    if !format.is_premultiplied() {
        table.iter_mut().zip(0..).for_each(|(value, at)| *value = at_most(at as f32 * step, 1.0));
        return to_linear(table);
    }
    for (row, alpha) in table.as_chunks_mut::<256>().0.iter_mut().zip(0..).skip(1) {
        let alpha = alpha as f32 * step;
        row.iter_mut().zip(0..).for_each(|(value, at)| *value = at as f32 * step / alpha);
        to_linear(row);
        row.iter_mut().for_each(|value| *value *= alpha);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::pixels::{Alpha, Layout};
    use crate::run::{Budget, Progress, SimdLevel};

    /// A tile is small enough to be computed where the whole image is looked up.
    #[test]
    fn tables_and_kernels_give_the_bits_that_computing_does() {
        let (budget, progress, mut rng) =
            (Budget::new(0), Progress::new(None, None), fastrand::Rng::with_seed(1));
        let mut raw: Vec<u8> = (0..40 * 499).map(|_| rng.u8(..)).collect();
        // Runs of opaque and of transparent pixels take shortcuts.
        raw[..4000]
            .iter_mut()
            .enumerate()
            .filter(|(at, _)| at % 4 % 3 == 0)
            .for_each(|(at, byte)| *byte = 255 * (at / 2000) as u8);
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
