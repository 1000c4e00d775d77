//! C3C's sharpening, on a stream of rows.

use std::ops::Range;

use super::engine::{Plan, Scaler};
use crate::error::Result;
use crate::pixels::Layout;
use crate::run::{Buffer, Run, Simd, Ticker, vectorised};

/// Below this a ratio of luminances is noise, and the difference is added in its place.
const DARKEST: f32 = 1e-6;

/// A [`Scaler`] that runs one row ahead, and sharpens.
pub(super) struct Sharpener<'a> {
    simd: Simd,
    scaler: Scaler<'a>,
    layout: Layout,
    strength: f32,
    luminance_only: bool,
    len: usize,
    height: usize,
    /// The next row to give out, and the next to take from the scaler.
    next: usize,
    next_scaled: usize,
    /// The last three rows as scaled, and sharpened along the row; indexed by row number modulo 3.
    plain: [Buffer<f32>; 3],
    across: [Buffer<f32>; 3],
}

impl<'a> Sharpener<'a> {
    pub fn new(
        run: Run,
        plan: &'a Plan<'a>,
        rows: Range<usize>,
        (layout, height): (Layout, usize),
        sharpness: f32,
        luminance_only: bool,
    ) -> Result<Self> {
        let scaled = rows.start.saturating_sub(1)..height.min(rows.end + 1);
        let three_rows = || Ok([plan.row_buffer(run)?, plan.row_buffer(run)?, plan.row_buffer(run)?]);
        Ok(Self {
            simd: run.simd,
            layout,
            strength: ((libm::exp2(f64::from(sharpness) / 2.0) - 1.0) / 3.0) as f32,
            luminance_only: luminance_only && layout.color_channels() > 1,
            len: plan.row_len(),
            height,
            next: rows.start,
            next_scaled: scaled.start,
            scaler: Scaler::new(run, plan, scaled)?,
            plain: three_rows()?,
            across: three_rows()?,
        })
    }

    pub fn next_row(&mut self, out: &mut [f32], ticker: &Ticker) -> Result<()> {
        let (y, len, channels) = (self.next, self.len, self.layout.channels());
        while self.next_scaled < self.height.min(y + 2) {
            let slot = self.next_scaled % 3;
            let (plain, across) = (&mut self.plain[slot], &mut self.across[slot]);
            self.scaler.next_row(plain, ticker)?;
            across[..channels].copy_from_slice(&plain[..channels]);
            across[len - channels..len].copy_from_slice(&plain[len - channels..len]);
            if len > 2 * channels {
                let lines = [&plain[..], &plain[channels..], &plain[2 * channels..]];
                sharpen(self.simd, lines, self.strength, &mut across[channels..len - channels]);
            }
            self.next_scaled += 1;
        }
        let out = &mut out[..len];
        if y == 0 || y + 1 == self.height {
            out.copy_from_slice(&self.across[y % 3][..len]);
        } else {
            sharpen(self.simd, [y - 1, y, y + 1].map(|row| &self.across[row % 3][..]), self.strength, out);
        }
        if self.luminance_only {
            keep_hues(self.layout, &self.plain[y % 3], out);
        }
        self.next += 1;
        Ok(())
    }
}

vectorised! {
    /// Differences, unlike the textbook's sum of three, leave a flat line exactly as it is.
    fn sharpen(simd: Simd, lines: [&[f32]; 3], strength: f32, out: &mut [f32]) {
        for (((out, &before), &here), &after) in out.iter_mut().zip(lines[0]).zip(lines[1]).zip(lines[2]) {
            *out = here + strength * ((here - before) + (here - after));
        }
    }
}

/// Replaces each sharpened colour by the plain one, scaled to the sharpened luminance.
fn keep_hues(layout: Layout, plain: &[f32], sharpened: &mut [f32]) {
    let weights =
        if layout.color_channels() == 3 { &[0.2126, 0.7152, 0.0722] } else { layout.luma_weights() };
    let luminance =
        |pixel: &[f32]| pixel.iter().zip(weights).map(|(value, weight)| value * weight).sum::<f32>();
    let channels = layout.channels();
    for (plain, sharpened) in plain.chunks_exact(channels).zip(sharpened.chunks_exact_mut(channels)) {
        let (before, after) = (luminance(plain), luminance(sharpened));
        let (gain, offset) = if before > DARKEST { (after / before, 0.0) } else { (1.0, after - before) };
        for (color, &value) in sharpened[..weights.len()].iter_mut().zip(plain) {
            *color = value * gain + offset;
        }
    }
}
