//! Resampling in plain `f64`, straight from the definitions, sharing no code with the library.

use seamlight::resample::Filter;
use seamlight::{Alpha, Format, Image, Sample, Transfer};

use super::{alpha_position, full_scale, samples};

pub fn to_linear(transfer: Transfer, value: f64) -> f64 {
    match transfer {
        Transfer::Srgb if value.abs() <= 0.04045 => value / 12.92,
        Transfer::Srgb => ((value.abs() + 0.055) / 1.055).powf(2.4).copysign(value),
        Transfer::Gamma22 => value.abs().powf(2.2).copysign(value),
        Transfer::Gamma18 => value.abs().powf(1.8).copysign(value),
        _ => value,
    }
}

pub fn to_stored(transfer: Transfer, value: f64) -> f64 {
    match transfer {
        Transfer::Srgb if value.abs() <= 0.0031308 => value * 12.92,
        Transfer::Srgb => (1.055 * value.abs().powf(1.0 / 2.4) - 0.055).copysign(value),
        Transfer::Gamma22 => value.abs().powf(1.0 / 2.2).copysign(value),
        Transfer::Gamma18 => value.abs().powf(1.0 / 1.8).copysign(value),
        _ => value,
    }
}

/// Linear light times alpha, in memory order.
#[derive(Clone)]
pub struct Light {
    width: usize,
    height: usize,
    format: Format,
    pub values: Vec<f64>,
}

/// For each output pixel, its source pixels and their weights.
type Weights = Vec<Vec<(usize, f64)>>;

pub fn weights(filter: Filter, from: usize, to: usize, fixed: bool) -> Weights {
    let ratio = from as f64 / to as f64;
    let sinc =
        |x: f64| if x == 0.0 { 1.0 } else { (std::f64::consts::PI * x).sin() / (std::f64::consts::PI * x) };
    let weight = |out: usize, at: usize| {
        let x =
            ((at as f64 + 0.5 - (out as f64 + 0.5) * ratio) / if fixed { 1.0 } else { ratio.max(1.0) }).abs();
        let border = |index: usize| (2 * index * from + to) / (2 * to);
        let nearest = f64::from(at == (2 * out + 1) * from / (2 * to));
        match filter {
            _ if from == to => nearest,
            Filter::Nearest => nearest,
            Filter::Area => {
                ((at + 1) * to).min((out + 1) * from).saturating_sub((at * to).max(out * from)) as f64
            }
            Filter::AreaRounded if border(out) == border(out + 1) => nearest,
            Filter::AreaRounded => f64::from((border(out)..border(out + 1)).contains(&at)),
            Filter::Bilinear => (1.0 - x).max(0.0),
            Filter::Bicubic if x < 1.0 => 1.5 * x.powi(3) - 2.5 * x * x + 1.0,
            Filter::Bicubic if x < 2.0 => -0.5 * x.powi(3) + 2.5 * x * x - 4.0 * x + 2.0,
            Filter::Mitchell if x < 1.0 => (21.0 * x.powi(3) - 36.0 * x * x + 16.0) / 18.0,
            Filter::Mitchell if x < 2.0 => (-7.0 * x.powi(3) + 36.0 * x * x - 60.0 * x + 32.0) / 18.0,
            Filter::Lanczos3 | Filter::Auto if x < 3.0 => sinc(x) * sinc(x / 3.0),
            Filter::MagicKernelSharp => {
                let magic = |x: f64| {
                    if x.abs() < 0.5 { 0.75 - x * x } else { 0.5 * (1.5 - x.abs()).max(0.0).powi(2) }
                };
                1.5 * magic(x) - 0.25 * (magic(x - 1.0) + magic(x + 1.0))
            }
            _ => 0.0,
        }
    };
    let row = |out: usize| {
        let all: Vec<_> = (0..from).map(|at| (at, weight(out, at))).filter(|tap| tap.1 != 0.0).collect();
        let total: f64 = all.iter().map(|tap| tap.1).sum();
        all.into_iter().map(|(at, weight)| (at, weight / total)).collect()
    };
    (0..to).map(row).collect()
}

impl Light {
    pub fn of(image: &Image) -> Self {
        let format = image.format();
        let values = samples(image).iter().map(|value| value / full_scale(format.sample)).collect();
        let mut light = Self { width: image.width(), height: image.height(), format, values };
        light.map_colors(|value, alpha| {
            let straight =
                if format.alpha == Alpha::Premultiplied && alpha > 0.0 { value / alpha } else { value };
            to_linear(format.transfer, straight) * alpha
        });
        light
    }

    fn map_colors(&mut self, mut map: impl FnMut(f64, f64) -> f64) {
        let (alpha_at, has_alpha) = (alpha_position(self.format.layout), self.format.has_alpha());
        for pixel in self.values.chunks_mut(self.format.channels()) {
            let alpha = alpha_at.filter(|_| has_alpha).map_or(1.0, |at| pixel[at]);
            pixel
                .iter_mut()
                .enumerate()
                .filter(|(at, _)| Some(*at) != alpha_at)
                .for_each(|(_, value)| *value = map(*value, alpha));
        }
    }

    fn weighted(&self, columns: &Weights, rows: &Weights) -> Self {
        let channels = self.format.channels();
        let value = |index: usize| {
            let (x, y) = (index / channels % columns.len(), index / channels / columns.len());
            let along_row = |row: usize| {
                columns[x]
                    .iter()
                    .map(|(at, weight)| {
                        weight * self.values[(row * self.width + at) * channels + index % channels]
                    })
                    .sum::<f64>()
            };
            rows[y].iter().map(|(row, weight)| weight * along_row(*row)).sum()
        };
        Self {
            width: columns.len(),
            height: rows.len(),
            format: self.format,
            values: (0..columns.len() * rows.len() * channels).map(value).collect(),
        }
    }

    pub fn resized(&self, filter: Filter, (width, height): (usize, usize), fixed: bool) -> Self {
        self.weighted(
            &weights(filter, self.width, width, fixed),
            &weights(filter, self.height, height, fixed),
        )
    }

    pub fn sharpened(&self, sharpness: f64) -> Self {
        let gain = 2f64.powf(sharpness / 2.0);
        let third = (1.0 - gain) / 3.0;
        let line = |len: usize| {
            let taps = |at: usize| {
                if at == 0 || at + 1 == len {
                    vec![(at, 1.0)]
                } else {
                    vec![(at - 1, third), (at, gain + third), (at + 1, third)]
                }
            };
            (0..len).map(taps).collect()
        };
        self.weighted(&line(self.width), &line(self.height))
    }

    fn range(&self) -> (f64, f64) {
        let (mut range, invisible) = (
            (f64::MAX, f64::MIN),
            if self.format.sample == Sample::F32 { 0.0 } else { 0.5 / full_scale(self.format.sample) },
        );
        self.clone().map_colors(|value, alpha| {
            if alpha > invisible {
                range = (range.0.min(value / alpha), range.1.max(value / alpha));
            }
            value
        });
        range
    }

    pub fn leveled_to(mut self, source: &Self) -> Self {
        let (darkest, lightest) = source.range();
        let visible = |map: &dyn Fn(f64) -> f64, value: f64, alpha: f64| {
            if alpha > 0.0 { map(value / alpha) * alpha } else { value }
        };
        self.map_colors(|value, alpha| visible(&|color| color.max(darkest).min(lightest), value, alpha));
        let (low, high) = self.range();
        if high - low >= 1e-4 {
            self.map_colors(|value, alpha| {
                visible(&|color| (color - low) / (high - low) * (lightest - darkest) + darkest, value, alpha)
            });
        }
        self
    }

    /// Stored values on the sample type's scale, not rounded.
    pub fn stored(mut self) -> Vec<f64> {
        let (format, scale) = (self.format, full_scale(self.format.sample));
        let is_float = format.sample == Sample::F32;
        let clamped = |value: f64| if is_float { value } else { value.clamp(0.0, 1.0) };
        self.map_colors(|value, alpha| {
            let stored = if alpha > if is_float { 0.0 } else { 0.5 / scale } {
                to_stored(format.transfer, clamped(value / alpha))
            } else {
                0.0
            };
            stored * if format.alpha == Alpha::Premultiplied { alpha.clamp(0.0, 1.0) } else { 1.0 }
        });
        let alpha_at = alpha_position(format.layout).filter(|_| format.has_alpha());
        let finish = |(index, value): (usize, &f64)| {
            scale
                * if Some(index % format.channels()) == alpha_at {
                    value.clamp(0.0, 1.0)
                } else {
                    clamped(*value)
                }
        };
        self.values.iter().enumerate().map(finish).collect()
    }
}
