//! Raw pixels to linear light.

use super::transfer::Curve;
use super::{Alpha, Format, Sample};
use crate::error::Result;
use crate::run::Run;

pub(crate) struct Decoder<'a> {
    format: Format,
    curves: Vec<Curve<'a>>,
}

impl<'a> Decoder<'a> {
    /// `pixel_count`, about how many will be decoded, tells whether a large table pays; results are the same.
    pub fn new(run: Run<'a>, format: Format, _pixel_count: usize) -> Result<Self> {
        Ok(Self { format, curves: Curve::of(run, format)? })
    }

    /// Decodes any number of packed pixels.
    pub fn decode(&self, raw: &[u8], linear: &mut [f32]) {
        let format = self.format;
        let (colors, positions) = (format.layout.color_channels(), format.layout.positions());
        for (raw, linear) in
            raw.chunks_exact(format.pixel_bytes()).zip(linear.chunks_exact_mut(positions.len()))
        {
            for (value, &at) in linear.iter_mut().zip(positions) {
                *value = match format.sample {
                    Sample::U8 => f32::from(raw[at]),
                    Sample::F32 => bytemuck::pod_read_unaligned(&raw[at * 4..][..4]),
                    _ => f32::from(u16::from_ne_bytes([raw[at * 2], raw[at * 2 + 1]])),
                } / format.sample.full_scale();
            }
            let alpha = if format.has_alpha() { linear[colors] } else { 1.0 };
            let divisor = if format.alpha == Alpha::Premultiplied && alpha > 0.0 { alpha } else { 1.0 };
            for (value, curve) in linear[..colors].iter_mut().zip(self.curves.iter().cycle()) {
                *value = curve.to_linear(f64::from(*value / divisor)) as f32 * alpha;
            }
        }
    }
}
