//! Transfer curves between stored values and linear light.

use std::sync::Arc;

use super::power::linear_to_srgb_quickly;
use super::power_curve::PowerCurve;
use super::srgb_octaves;
use super::{Format, Layout, Sample, Transfer};
use crate::error::{Error, Result, check_range};
use crate::run::{Simd, vectorised};

/// Custom transfer curves, such as those of an ICC profile. Clones share the tables.
#[derive(Clone, Debug, PartialEq)]
pub struct Curves {
    points: usize,
    values: Arc<Vec<f32>>,
}

impl Curves {
    pub(crate) const MAX_POINTS: usize = 65536;

    /// Takes `channels` tables of equal length, one after another: one for all colours, or one for each in
    /// the order R, G, B or C, M, Y, K. A table gives the linear light of 2 to 65536 evenly spaced stored
    /// values from 0 to 1, and never falls.
    pub fn new(channels: usize, values: Vec<f32>) -> Result<Self> {
        check_range("the number of curves", channels, 1, 4)?;
        let points = values.len() / channels;
        check_range("the number of points in a curve", points, 2, Self::MAX_POINTS)?;
        if points * channels != values.len() {
            return Err(Error::invalid(format!(
                "{} values do not make {channels} equal curves",
                values.len()
            )));
        }
        for (channel, table) in values.chunks(points).enumerate() {
            let falls = |index: usize| index > 0 && table[index] < table[index - 1];
            if let Some(index) = (0..points).find(|&index| !table[index].is_finite() || falls(index)) {
                return Err(Error::invalid(format!(
                    "point {index} of curve {channel} is {}; expected finite values that never fall",
                    table[index]
                )));
            }
            if table[0] == table[points - 1] {
                return Err(Error::invalid(format!("curve {channel} is flat; expected it to rise")));
            }
        }
        Ok(Self { points, values: Arc::new(values) })
    }

    /// How many tables there are.
    pub fn channels(&self) -> usize {
        self.values.len() / self.points
    }

    /// The tables, one after another.
    pub fn values(&self) -> &[f32] {
        &self.values
    }

    fn table(&self, channel: usize) -> &[f32] {
        &self.values[channel * self.points..][..self.points]
    }
}

/// All that gives a pixel's bytes their meaning. Pixels can be copied as they are between equal encodings.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Encoding<'a> {
    pub format: Format,
    /// Only if the transfer is `Custom`.
    pub curves: Option<&'a Curves>,
}

impl Encoding<'_> {
    /// Another format on the same curves.
    pub fn with_format(self, format: Format) -> Self {
        Self { format, curves: self.curves.filter(|_| format.transfer == Transfer::Custom) }
    }
}

impl From<Format> for Encoding<'_> {
    fn from(format: Format) -> Self {
        Self { format, curves: None }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Curve<'a> {
    Linear,
    Srgb,
    /// For values from 0 to 1, and as exact as 16 bits need. It decodes only the codes of this 16-bit sample.
    QuickSrgb(Sample),
    Power(f64),
    Table(&'a [f32]),
}

/// One curve for all the colours of an image, or one for each.
#[derive(Clone)]
pub(super) struct ColorCurves {
    transfer: Transfer,
    custom: Option<Curves>,
    count: usize,
    /// The sample, if it is a 16-bit integer that is not divided by alpha.
    words: Option<Sample>,
}

impl ColorCurves {
    pub fn of(Encoding { format, curves }: Encoding) -> Result<Self> {
        let transfer = format.transfer;
        let is_word = matches!(format.sample, Sample::U16 | Sample::U15);
        let words = (is_word && !format.is_premultiplied()).then_some(format.sample);
        if transfer != Transfer::Custom {
            return Ok(Self { transfer, custom: None, count: 1, words });
        }
        let curves = curves.ok_or_else(|| {
            Error::invalid("transfer is CUSTOM, but the image has none and the context has no curves")
        })?;
        let (count, colors) = (curves.channels(), format.layout.color_channels());
        if count != 1 && count != colors {
            return Err(Error::invalid(format!(
                "there are {count} curves but the image has {colors} colour channels; expected as many, or 1"
            )));
        }
        let are_equal = curves.values.chunks(curves.points).skip(1).all(|table| table == curves.table(0));
        Ok(Self { transfer, custom: Some(curves.clone()), count: if are_equal { 1 } else { count }, words })
    }

    pub fn count(&self) -> usize {
        self.count
    }

    pub fn get(&self, channel: usize) -> Curve<'_> {
        match (&self.custom, self.words) {
            (Some(curves), _) => Curve::Table(curves.table(channel % self.count)),
            (None, Some(sample)) if self.transfer == Transfer::Srgb => Curve::QuickSrgb(sample),
            (None, _) => Curve::built_in(self.transfer),
        }
    }

    /// The light of the 256 codes, if all colours follow one curve.
    pub fn shared_byte_table(&self, simd: Simd) -> Option<[f32; 256]> {
        let mut table = std::array::from_fn(|code| code as f32 / 255.0);
        self.get(0).to_linear(simd, &mut table);
        (self.count == 1).then_some(table)
    }

    /// Applies each colour's curve to interleaved pixels in standard order. Alpha stays as it is.
    pub fn apply(&self, layout: Layout, pixels: &mut [f32], apply: &dyn Fn(Curve, &mut [f32])) {
        let (channels, colors) = (layout.channels(), layout.color_channels());
        if self.transfer == Transfer::Linear {
            return;
        }
        if self.count == 1 && channels == colors {
            return apply(self.get(0), pixels);
        }
        let mut plane = [0.0; 256];
        for block in pixels.chunks_mut(plane.len() * channels) {
            let plane = &mut plane[..block.len() / channels];
            // Vectors make it cheaper to let alpha follow the curve, and put it back, than to pick out the colours.
            if self.custom.is_none() {
                take_channel(block, colors, channels, plane);
                apply(self.get(0), block);
                put_channel(plane, colors, channels, block);
                continue;
            }
            for channel in 0..colors {
                take_channel(block, channel, channels, plane);
                apply(self.get(channel), plane);
                put_channel(plane, channel, channels, block);
            }
        }
    }
}

fn take_channel(pixels: &[f32], channel: usize, channels: usize, plane: &mut [f32]) {
    plane.iter_mut().zip(pixels.chunks_exact(channels)).for_each(|(to, from)| *to = from[channel]);
}

fn put_channel(plane: &[f32], channel: usize, channels: usize, pixels: &mut [f32]) {
    pixels.chunks_exact_mut(channels).zip(plane).for_each(|(to, from)| to[channel] = *from);
}

impl Curve<'_> {
    fn built_in(transfer: Transfer) -> Self {
        match transfer {
            Transfer::Linear | Transfer::Custom => Self::Linear,
            Transfer::Srgb => Self::Srgb,
            Transfer::Gamma22 => Self::Power(2.2),
            Transfer::Gamma18 => Self::Power(1.8),
        }
    }

    /// Turns stored values into linear light. Negative values mirror the positive ones.
    pub fn to_linear(self, simd: Simd, values: &mut [f32]) {
        match self {
            Self::Linear => {}
            Self::Srgb => PowerCurve::SRGB_TO_LINEAR.apply(simd, values),
            Self::QuickSrgb(sample) => decode_srgb_quickly(sample.full_scale(), values),
            Self::Power(gamma) => PowerCurve::pure(gamma).apply(simd, values),
            Self::Table(table) => values.iter_mut().for_each(|value| *value = look_up(table, *value)),
        }
    }

    /// The inverse of [`Self::to_linear`].
    pub fn to_stored(self, simd: Simd, values: &mut [f32]) {
        match self {
            Self::Linear => {}
            Self::Srgb => PowerCurve::LINEAR_TO_SRGB.apply(simd, values),
            Self::QuickSrgb(_) => encode_srgb_quickly(simd, values),
            Self::Power(gamma) => PowerCurve::pure(1.0 / gamma).apply(simd, values),
            Self::Table(table) => values.iter_mut().for_each(|value| *value = look_back(table, *value)),
        }
    }
}

fn decode_srgb_quickly(white: f32, values: &mut [f32]) {
    values.iter_mut().for_each(|value| *value = srgb_octaves::light(*value, white));
}

vectorised! {
    pub(super) fn encode_srgb_quickly(simd: Simd, values: &mut [f32]) {
        values.iter_mut().for_each(|value| *value = linear_to_srgb_quickly(*value));
    }
}

fn look_up(table: &[f32], stored: f32) -> f32 {
    let position = f64::from(stored) * (table.len() - 1) as f64;
    let index = (position as usize).min(table.len() - 2);
    let (low, high) = (f64::from(table[index]), f64::from(table[index + 1]));
    (low + (high - low) * (position - index as f64)) as f32
}

fn look_back(table: &[f32], linear: f32) -> f32 {
    let index = table.partition_point(|&value| value < linear).clamp(1, table.len() - 1) - 1;
    let (linear, low, high) = (f64::from(linear), f64::from(table[index]), f64::from(table[index + 1]));
    let within = if high > low { (linear - low) / (high - low) } else { f64::from(linear > low) };
    ((index as f64 + within) / (table.len() - 1) as f64) as f32
}

/// The linear light of `points` evenly spaced stored values under a built-in curve.
#[cfg(feature = "files")]
pub(crate) fn sample_curve(transfer: Transfer, points: usize) -> Vec<f32> {
    let mut values: Vec<f32> = (0..points).map(|index| index as f32 / (points - 1) as f32).collect();
    Curve::built_in(transfer).to_linear(Simd::Scalar, &mut values);
    values
}
