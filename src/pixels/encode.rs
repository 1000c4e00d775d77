//! Linear light to raw pixels.

use super::transfer::Curve;
use super::{Alpha, Format, Sample};
use crate::error::Result;
use crate::run::Run;

pub(crate) struct Encoder<'a> {
    format: Format,
    curves: Vec<Curve<'a>>,
}

impl<'a> Encoder<'a> {
    pub fn new(run: Run<'a>, format: Format) -> Result<Self> {
        Ok(Self { format, curves: Curve::of(run, format)? })
    }

    /// Encodes any number of pixels, rounding to nearest. It uses `linear` as scratch space.
    pub fn encode(&self, linear: &mut [f32], raw: &mut [u8]) {
        let format = self.format;
        let (colors, positions) = (format.layout.color_channels(), format.layout.positions());
        for (raw, linear) in
            raw.chunks_exact_mut(format.pixel_bytes()).zip(linear.chunks_exact_mut(positions.len()))
        {
            let alpha = if format.has_alpha() { linear[colors] } else { 1.0 };
            let factor = if format.alpha == Alpha::Premultiplied { alpha } else { 1.0 };
            for (value, curve) in linear[..colors].iter_mut().zip(self.curves.iter().cycle()) {
                *value = if alpha > 0.0 {
                    curve.to_stored(f64::from(*value / alpha)) as f32 * factor
                } else {
                    0.0
                };
            }
            for (value, &at) in linear.iter().zip(positions) {
                let level = (value.clamp(0.0, 1.0) * format.sample.full_scale() + 0.5) as u16;
                match format.sample {
                    Sample::U8 => raw[at] = level as u8,
                    Sample::F32 => raw[at * 4..][..4].copy_from_slice(&value.to_ne_bytes()),
                    _ => raw[at * 2..][..2].copy_from_slice(&level.to_ne_bytes()),
                }
            }
        }
    }
}
