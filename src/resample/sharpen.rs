//! C3C's sharpening, on a stream of rows.
//!
//! The first and last rows and columns that it is given stay as they are. They are the picture's edges, or else
//! margins that the caller drops.

use super::job::Job;
use crate::pixels::Layout;
use crate::run::{Buffer, Pool, Simd, vectorised};

/// Below this a ratio of luminances is noise, and the difference is added in its place.
const DARKEST: f32 = 1e-6;

pub(super) struct Sharpener {
    strength: f32,
    /// The last three rows as scaled, and sharpened along the row; indexed by row number modulo 3.
    plain: [Buffer<f32>; 3],
    across: [Buffer<f32>; 3],
}

impl Sharpener {
    /// How many rows it holds.
    pub const ROWS: usize = 6;

    pub fn new(pool: &mut Pool, strength: f32, padded_len: usize) -> Self {
        let mut three_rows = || [(); 3].map(|()| pool.take(padded_len));
        Self { strength, plain: three_rows(), across: three_rows() }
    }

    /// Where the scaler is to put row `y`.
    pub fn input(&mut self, y: usize) -> &mut [f32] {
        &mut self.plain[y % 3]
    }

    /// Sharpens the `len` values of row `y` along the row.
    pub fn take(&mut self, job: &Job, y: usize, len: usize) {
        let (plain, across, channels) = (&self.plain[y % 3], &mut self.across[y % 3], job.format.channels());
        across[..channels].copy_from_slice(&plain[..channels]);
        across[len - channels..len].copy_from_slice(&plain[len - channels..len]);
        if len > 2 * channels {
            let lines = [&plain[..], &plain[channels..], &plain[2 * channels..]];
            sharpen(job.simd, lines, self.strength, &mut across[channels..len - channels]);
        }
    }

    /// Finishes row `y`, once the row after it was taken too, unless it `is_edge`.
    pub fn give(&self, job: &Job, y: usize, is_edge: bool, out: &mut [f32]) {
        if is_edge {
            out.copy_from_slice(&self.across[y % 3][..out.len()]);
        } else {
            sharpen(job.simd, [y - 1, y, y + 1].map(|row| &self.across[row % 3][..]), self.strength, out);
        }
        let layout = job.format.layout;
        if job.finish.sharpen_luminance && layout.color_channels() > 1 && !layout.is_plain() {
            keep_hues(layout, &self.plain[y % 3], out);
        }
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
