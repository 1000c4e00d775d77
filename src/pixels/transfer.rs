//! Transfer curves between stored values and linear light.

use super::{Format, Transfer};
use crate::error::{Error, Result, check_range};
use crate::run::Run;

/// Custom transfer curves, such as those of an ICC profile.
#[derive(Clone, Debug, PartialEq)]
pub struct Curves {
    points: usize,
    values: Vec<f32>,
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
        Ok(Self { points, values })
    }

    /// How many tables there are.
    pub fn channels(&self) -> usize {
        self.values.len() / self.points
    }

    /// The tables, one after another.
    pub fn values(&self) -> &[f32] {
        &self.values
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Curve<'a> {
    Linear,
    Srgb,
    Power(f64),
    Table(&'a [f32]),
}

impl<'a> Curve<'a> {
    /// One curve for all the colours of `format`, or one for each.
    pub fn of(run: Run<'a>, format: Format) -> Result<Vec<Self>> {
        Ok(vec![match format.transfer {
            Transfer::Linear => Self::Linear,
            Transfer::Srgb => Self::Srgb,
            Transfer::Gamma22 => Self::Power(2.2),
            Transfer::Gamma18 => Self::Power(1.8),
            Transfer::Custom => return Self::custom(run.curves, format.layout.color_channels()),
        }])
    }

    fn custom(curves: Option<&'a Curves>, colors: usize) -> Result<Vec<Self>> {
        let curves =
            curves.ok_or_else(|| Error::invalid("transfer is CUSTOM, but the context has no curves"))?;
        let count = curves.channels();
        if count != 1 && count != colors {
            return Err(Error::invalid(format!(
                "the context has {count} curves but the image has {colors} colour channels; expected as many, or 1"
            )));
        }
        let mut tables: Vec<_> = curves.values.chunks(curves.points).map(Self::Table).collect();
        if tables.iter().all(|table| *table == tables[0]) {
            tables.truncate(1);
        }
        Ok(tables)
    }

    pub fn to_linear(self, stored: f64) -> f64 {
        match self {
            Self::Linear => stored,
            Self::Srgb if stored.abs() <= 0.04045 => stored / 12.92,
            Self::Srgb => libm::pow((stored.abs() + 0.055) / 1.055, 2.4).copysign(stored),
            Self::Power(gamma) => libm::pow(stored.abs(), gamma).copysign(stored),
            Self::Table(table) => {
                let position = stored * (table.len() - 1) as f64;
                let index = (position as usize).min(table.len() - 2);
                let (low, high) = (f64::from(table[index]), f64::from(table[index + 1]));
                low + (high - low) * (position - index as f64)
            }
        }
    }

    pub fn to_stored(self, linear: f64) -> f64 {
        match self {
            Self::Linear => linear,
            Self::Srgb if linear.abs() <= 0.04045 / 12.92 => linear * 12.92,
            Self::Srgb => (1.055 * libm::pow(linear.abs(), 1.0 / 2.4) - 0.055).copysign(linear),
            Self::Power(gamma) => libm::pow(linear.abs(), 1.0 / gamma).copysign(linear),
            Self::Table(table) => {
                let index =
                    table.partition_point(|&value| f64::from(value) < linear).clamp(1, table.len() - 1) - 1;
                let (low, high) = (f64::from(table[index]), f64::from(table[index + 1]));
                let within = if high > low { (linear - low) / (high - low) } else { f64::from(linear > low) };
                (index as f64 + within) / (table.len() - 1) as f64
            }
        }
    }
}
