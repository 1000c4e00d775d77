//! C3C's sharpening, on a stream of rows.
//!
//! The first and last rows and columns that it is given stay as they are. They are the picture's edges, or else
//! margins that the caller drops.

use crate::pixels::Layout;
use crate::resample::buffers::Arena;
use crate::resample::setup::Setup;
use crate::run::{Buffer, Simd, vectorised};

/// Below this a ratio of luminances is noise, and the difference is added in its place.
const DARKEST: f32 = 1e-6;

pub(in crate::resample) struct Sharpener {
    strength: f32,
    /// The last three rows as filtered, and sharpened along the row; indexed by row number modulo 3.
    plain: [Buffer<f32>; 3],
    across: [Buffer<f32>; 3],
}

impl Sharpener {
    pub fn new(arena: &mut Arena, strength: f32, padded_len: usize) -> Self {
        let mut three_rows = || [(); 3].map(|()| arena.take(padded_len));
        Self { strength, plain: three_rows(), across: three_rows() }
    }

    /// Where the route is to put row `y`.
    pub fn input(&mut self, y: usize) -> &mut [f32] {
        &mut self.plain[y % 3]
    }

    /// Sharpens the `len` values of row `y` along the row.
    pub fn sharpen_across(&mut self, setup: &Setup, y: usize, len: usize) {
        let (plain, across, channels) =
            (&self.plain[y % 3], &mut self.across[y % 3], setup.format.channels());
        across[..channels].copy_from_slice(&plain[..channels]);
        across[len - channels..len].copy_from_slice(&plain[len - channels..len]);
        if len > 2 * channels {
            let lines = [&plain[..], &plain[channels..], &plain[2 * channels..]];
            sharpen(setup.simd, lines, self.strength, &mut across[channels..len - channels]);
        }
    }

    /// Finishes row `y`. Unless it `is_edge`, the row after it must be sharpened across already.
    pub fn sharpen_down(&self, setup: &Setup, y: usize, is_edge: bool, out: &mut [f32]) {
        if is_edge {
            out.copy_from_slice(&self.across[y % 3][..out.len()]);
        } else {
            sharpen(setup.simd, [y - 1, y, y + 1].map(|row| &self.across[row % 3][..]), self.strength, out);
        }
        let layout = setup.format.layout;
        if setup.finish.sharpen_luminance && layout.color_channels() > 1 && !layout.is_plain() {
            keep_hues(setup.simd, layout, &self.plain[y % 3], out);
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

vectorised! {
    /// Replaces each sharpened colour by the plain one, scaled to the sharpened luminance.
    fn keep_hues(simd: Simd, layout: Layout, plain: &[f32], sharpened: &mut [f32]) {
        const REC_709: [f32; 3] = [0.2126, 0.7152, 0.0722];
        let inks = || *layout.luma_weights().first_chunk::<4>().expect("CMYK has four colours");
        match (layout.channels(), layout.color_channels()) {
            (3, _) => scale_colors::<3, 3>(REC_709, plain, sharpened),
            (4, 3) => scale_colors::<4, 3>(REC_709, plain, sharpened),
            (4, _) => scale_colors::<4, 4>(inks(), plain, sharpened),
            _ => scale_colors::<5, 4>(inks(), plain, sharpened),
        }
    }
}

#[inline(always)]
fn scale_colors<const CHANNELS: usize, const COLORS: usize>(
    weights: [f32; COLORS],
    plain: &[f32],
    sharpened: &mut [f32],
) {
    let luminance = |pixel: &[f32; CHANNELS]| (0..COLORS).map(|at| pixel[at] * weights[at]).sum::<f32>();
    for (plain, sharpened) in plain.as_chunks::<CHANNELS>().0.iter().zip(sharpened.as_chunks_mut().0) {
        let (before, after) = (luminance(plain), luminance(sharpened));
        let (gain, offset) = if before > DARKEST { (after / before, 0.0) } else { (1.0, after - before) };
        (0..COLORS).for_each(|at| sharpened[at] = plain[at] * gain + offset);
    }
}
