//! The inverse cosine transform, by Arai, Agui and Nakajima's factoring. Every vector level gives the same bytes.

use std::f32::consts::SQRT_2;

use super::scan::{Block, ZIGZAG};
use crate::run::{Simd, vectorised};

type Square = [[f32; 8]; 8];

/// What each coefficient of a [`Block`] is multiplied by: its quantization step, and the factoring's scale.
pub(super) fn scales(steps_in_zigzag: &[u16; 64]) -> [f32; 64] {
    let scale = |frequency: u8| match frequency {
        0 => 1.0,
        _ => std::f64::consts::SQRT_2 * libm::cos(f64::from(frequency) * std::f64::consts::PI / 16.0),
    };
    let mut scales = [0.0; 64];
    for (&step, at) in steps_in_zigzag.iter().zip(ZIGZAG) {
        scales[usize::from(at)] = (f64::from(step) * scale(at / 8) * scale(at % 8) / 8.0) as f32;
    }
    scales
}

/// Transforms the eight columns, side by side.
#[inline(always)]
fn transform_columns(from: &Square, to: &mut Square) {
    for x in 0..8 {
        let (sum04, difference04) = (from[0][x] + from[4][x], from[0][x] - from[4][x]);
        let sum26 = from[2][x] + from[6][x];
        let turned26 = (from[2][x] - from[6][x]) * SQRT_2 - sum26;
        let even = [sum04 + sum26, difference04 + turned26, difference04 - turned26, sum04 - sum26];

        let (sum53, difference53) = (from[5][x] + from[3][x], from[5][x] - from[3][x]);
        let (sum17, difference17) = (from[1][x] + from[7][x], from[1][x] - from[7][x]);
        let shared = (difference53 + difference17) * 1.847_759;
        let first = sum17 + sum53;
        let second = shared - difference53 * 2.613_126 - first;
        let third = (sum17 - sum53) * SQRT_2 - second;
        let fourth = shared - difference17 * 1.082_392_2 - third;

        (to[0][x], to[7][x]) = (even[0] + first, even[0] - first);
        (to[1][x], to[6][x]) = (even[1] + second, even[1] - second);
        (to[2][x], to[5][x]) = (even[2] + third, even[2] - third);
        (to[3][x], to[4][x]) = (even[3] + fourth, even[3] - fourth);
    }
}

#[inline(always)]
fn to_sample(value: f32) -> u8 {
    // Adding so much leaves the rounded value in the lowest bits. A cast would not be vectorised.
    const ROUNDER: f32 = 12_582_912.0;
    ((value + (ROUNDER + 128.0)).to_bits() as i32).saturating_sub(ROUNDER.to_bits() as i32).clamp(0, 255)
        as u8
}

vectorised! {
    /// Turns a row of blocks into eight rows of samples.
    pub(super) fn inverse_row(simd: Simd, blocks: &[Block], scales: &[f32; 64], samples: &mut [u8]) {
        let (stride, samples) = (blocks.len(), samples.as_chunks_mut::<8>().0);
        let (mut first, mut second, mut bytes) = ([[0.0; 8]; 8], [[0.0; 8]; 8], [[0; 8]; 8]);
        for (x, block) in blocks.iter().enumerate() {
            for ((to, &value), scale) in first.as_flattened_mut().iter_mut().zip(block).zip(scales) {
                *to = f32::from(value) * scale;
            }
            transform_columns(&first, &mut second);
            for (y, row) in first.iter_mut().enumerate() {
                *row = std::array::from_fn(|x| second[x][y]);
            }
            transform_columns(&first, &mut second);
            for (to, &value) in bytes.as_flattened_mut().iter_mut().zip(second.as_flattened()) {
                *to = to_sample(value);
            }
            for (y, row) in bytes.iter().enumerate() {
                samples[y * stride + x] = *row;
            }
        }
    }
}
