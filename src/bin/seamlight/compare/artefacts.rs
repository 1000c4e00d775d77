//! Measures a method on test patterns, at the scale of the side that changes most.

use std::f64::consts::TAU;

use seamlight::{Context, Format, Image, Layout, Sample, Transfer};

use super::methods::Method;
use crate::size::Dimensions;

const DARK: f64 = 0.2;
const LIGHT: f64 = 0.7;
const EDGES: usize = 16;
const FREQUENCIES: usize = 24;

/// A strip of pixels that is resized as the image is.
struct Probe {
    method: Method,
    from: Dimensions,
    to: Dimensions,
}

/// Aliasing, ringing, overshoot, blur, shift and brightness loss.
pub fn measure(method: Method, from: Dimensions, to: Dimensions) -> seamlight::Result<[f64; 6]> {
    let change = |from: usize, to: usize| (to as f64 / from as f64).ln().abs();
    let (from, to) =
        if change(from.0, to.0) >= change(from.1, to.1) { (from.0, to.0) } else { (from.1, to.1) };
    // A short side is repeated until patterns have room, which keeps its ratio exactly.
    let repeats = 96usize.div_ceil(from.min(to)).min(seamlight::MAX_SIDE / from.max(to));
    let probe = Probe { method, from: (from * repeats, 2), to: (to * repeats, 2 * (to / from).max(1)) };
    let [ringing, overshoot, blur, shift] = probe.edges()?;
    let lines = probe.run(|x| (x % 2) as f64)?;
    Ok([
        probe.aliasing()?,
        ringing,
        overshoot,
        blur,
        shift,
        100.0 * (1.0 - 2.0 * mean(lines.iter().copied())),
    ])
}

fn mean(values: impl ExactSizeIterator<Item = f64>) -> f64 {
    let count = values.len() as f64;
    values.sum::<f64>() / count
}

impl Probe {
    fn scale(&self) -> f64 {
        self.to.0 as f64 / self.from.0 as f64
    }

    /// A row of the result for a pattern of upright stripes. Both are in linear light, and resized as 16-bit sRGB.
    fn run(&self, light: impl Fn(usize) -> f64) -> seamlight::Result<Vec<f64>> {
        let (stored, mut context) = (Format::new(Layout::Gray, Sample::U16), Context::new());
        let linear = Format::new(Layout::Gray, Sample::F32).with_transfer(Transfer::Linear);
        let row: Vec<u8> = (0..self.from.0).flat_map(|x| (light(x) as f32).to_ne_bytes()).collect();
        let pattern = Image::from_bytes(row.repeat(self.from.1), self.from.0, self.from.1, linear)?;
        let (mut src, mut dst) =
            (Image::new(self.from.0, self.from.1, stored)?, Image::new(self.to.0, self.to.1, stored)?);
        let mut result = Image::new(self.to.0, self.to.1, linear)?;
        seamlight::convert(&mut context, pattern.view(), src.view_mut())?;
        self.method.apply(&mut context, src.view(), dst.view_mut())?;
        seamlight::convert(&mut context, dst.view(), result.view_mut())?;
        Ok(result.as_bytes().as_chunks().0[..self.to.0]
            .iter()
            .map(|&bytes| f32::from_ne_bytes(bytes).into())
            .collect())
    }

    /// What is left of a wave's result after taking out the wave itself, if the result can hold that.
    fn aliasing(&self) -> seamlight::Result<f64> {
        let limit = self.scale().min(1.0) / 2.0;
        let leftover = |index: usize| {
            let frequency = 0.45 * (index as f64 + 0.5) / FREQUENCIES as f64;
            // Few distinct levels let the depixelizer take the pattern too.
            let steps = if matches!(self.method, Method::PixelArt(_)) { 100.0 } else { 1e6 };
            let result = self.run(|x| {
                ((0.5 + 0.3 * (TAU * frequency * (x as f64 + 0.5)).sin()) * steps).round() / steps
            })?;
            let inner = result.len() / 8..result.len() - result.len() / 8;
            let wave = |x: usize| (TAU * frequency * (x as f64 + 0.5) / self.scale()).sin();
            let level = mean(result[inner.clone()].iter().copied());
            let offset = mean(inner.clone().map(wave));
            let fit = mean(inner.clone().map(|x| (result[x] - level) * (wave(x) - offset)))
                / mean(inner.clone().map(|x| (wave(x) - offset).powi(2)));
            let gain = if frequency < limit && fit.is_finite() { fit } else { 0.0 };
            Ok(mean(inner.map(|x| (result[x] - level - gain * (wave(x) - offset)).powi(2))))
        };
        Ok(255.0
            * mean((0..FREQUENCIES).map(leftover).collect::<seamlight::Result<Vec<_>>>()?.into_iter()).sqrt())
    }

    /// Ringing, overshoot, blur and shift, over edges at many positions between pixels.
    fn edges(&self) -> seamlight::Result<[f64; 4]> {
        let (unit, mut figures) = (self.scale().max(1.0), [0.0f64; 4]);
        for index in 0..EDGES {
            let edge = self.from.0 * 3 / 8 + index * (self.from.0 / 4 / EDGES).max(1) + index % 3;
            let result = self.run(|x| if x < edge { DARK } else { LIGHT })?;
            let rise: Vec<f64> = result.iter().map(|light| (light - DARK) / (LIGHT - DARK)).collect();
            let crossing = |level: f64| {
                let at = rise.iter().position(|&value| value >= level).filter(|&at| at > 0);
                at.map_or(0.0, |at| at as f64 - (rise[at] - level) / (rise[at] - rise[at - 1]))
            };
            let peak =
                (0..rise.len()).max_by(|&first, &second| rise[first].total_cmp(&rise[second])).unwrap_or(0);
            let position = rise.iter().map(|value| 1.0 - value).sum::<f64>();
            figures[0] = rise[peak..].iter().fold(figures[0], |most, value| most.max(100.0 * (1.0 - value)));
            figures[1] = figures[1].max(100.0 * (rise[peak] - 1.0));
            figures[2] += (crossing(0.9) - crossing(0.1)) / unit / EDGES as f64;
            figures[3] += ((position - edge as f64 * self.scale()) / unit).powi(2) / EDGES as f64;
        }
        figures[3] = figures[3].sqrt();
        Ok(figures)
    }
}
