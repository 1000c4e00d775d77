//! Transfer curves between stored values and linear light.

pub(super) mod exact;
mod power;
pub(crate) mod srgb;

use std::sync::Arc;

use super::rows::samples::LARGEST_FLOAT;
use super::{Format, Layout, Sample, Transfer, Upcoming};
use crate::error::{Error, Result, check_range};
use crate::run::Simd;
use power::PowerCurve;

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
    /// Whether a pixel can hold more light than white.
    pub fn is_hdr(self) -> bool {
        let ends_past_white =
            |curves: &Curves| curves.values.chunks(curves.points).any(|table| table[table.len() - 1] > 1.0);
        self.format.sample.is_float() || self.curves.is_some_and(ends_past_white)
    }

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
pub(super) enum Direction {
    ToLinear,
    ToStored,
}

/// The raw pixels that values were widened from, if any. A curve takes long enough to prefetch what follows those.
#[derive(Clone, Copy, Default)]
pub(super) struct Decoded<'a> {
    pub raw: &'a [u8],
    pub upcoming: Upcoming,
}

#[derive(Clone, Copy)]
enum Curve<'a> {
    Linear,
    Power(&'static PowerCurve),
    /// Decodes the sRGB codes of a 16-bit sample whose white is this.
    SrgbWords(f32),
    Table(&'a [f32], Direction),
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

    fn get(&self, direction: Direction, channel: usize) -> Curve<'_> {
        match (&self.custom, self.words) {
            (Some(curves), _) => Curve::Table(curves.table(channel % self.count), direction),
            (None, Some(sample)) if (self.transfer, direction) == (Transfer::Srgb, Direction::ToLinear) => {
                Curve::SrgbWords(sample.full_scale())
            }
            (None, _) => Curve::built_in(self.transfer, direction),
        }
    }

    /// Turns stored values of one colour into linear light.
    pub fn decode_channel(&self, simd: Simd, channel: usize, values: &mut [f32]) {
        self.get(Direction::ToLinear, channel).apply(simd, values);
    }

    /// Applies each colour's curve to interleaved pixels in standard order. Alpha stays as it is.
    pub fn apply(
        &self,
        simd: Simd,
        direction: Direction,
        layout: Layout,
        pixels: &mut [f32],
        decoded: Decoded,
    ) {
        let (channels, colors) = (layout.channels(), layout.color_channels());
        match self.get(direction, 0) {
            Curve::Linear => return,
            Curve::Power(curve) if channels == colors || channels != 5 => {
                let has_extra = channels > colors;
                return curve.apply(
                    simd,
                    [false, has_extra && channels == 2, false, has_extra],
                    pixels,
                    decoded,
                );
            }
            curve if self.count == 1 && channels == colors => return curve.apply(simd, pixels),
            _ => {}
        }
        let mut plane = [0.0; 256];
        for block in pixels.chunks_mut(plane.len() * channels) {
            let plane = &mut plane[..block.len() / channels];
            for channel in 0..colors {
                take_channel(block, channel, channels, plane);
                self.get(direction, channel).apply(simd, plane);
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
    fn built_in(transfer: Transfer, direction: Direction) -> Self {
        match transfer {
            Transfer::Linear | Transfer::Custom => Self::Linear,
            Transfer::Srgb => Self::Power(&power::SRGB[direction as usize]),
            Transfer::Gamma22 => Self::Power(&power::GAMMA_22[direction as usize]),
            Transfer::Gamma18 => Self::Power(&power::GAMMA_18[direction as usize]),
        }
    }

    fn apply(self, simd: Simd, values: &mut [f32]) {
        let finite = |value: f32| value.clamp(-LARGEST_FLOAT, LARGEST_FLOAT);
        match self {
            Self::Linear => {}
            Self::Power(curve) => curve.apply(simd, [false; 4], values, Decoded::default()),
            Self::SrgbWords(white) => {
                values.iter_mut().for_each(|value| *value = srgb::words::light(*value, white))
            }
            Self::Table(table, Direction::ToLinear) => {
                values.iter_mut().for_each(|value| *value = finite(look_up(table, finite(*value))))
            }
            Self::Table(table, Direction::ToStored) => {
                values.iter_mut().for_each(|value| *value = look_back(table, finite(*value)))
            }
        }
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
    Curve::built_in(transfer, Direction::ToLinear).apply(Simd::Scalar, &mut values);
    values
}
