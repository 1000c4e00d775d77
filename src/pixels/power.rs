//! sRGB for integer samples: an exact table for bytes, and an encoding that is as exact as 16 bits need.

use std::f64::consts::{FRAC_1_SQRT_2, LN_2, LOG2_E};

/// Adding it leaves a rounded integer in the low bits of an `f64`.
const ROUNDER: f64 = 6_755_399_441_055_744.0;
const MANTISSA_BITS: u32 = 52;

/// `base` to the power of `exponent`, within 1e-9 of itself, for `base >= 0` and `exponent > 0`.
const fn power(base: f64, exponent: f64) -> f64 {
    if base > 0.0 { exp2(log2(base) * exponent) } else { 0.0 }
}

const fn log2(value: f64) -> f64 {
    // Splits off a power of two that leaves the rest between 0.707 and 1.414, where the series is short.
    let biased = (value.to_bits().wrapping_add(1f64.to_bits() - FRAC_1_SQRT_2.to_bits())) >> MANTISSA_BITS;
    let whole = f64::from_bits(ROUNDER.to_bits() | biased) - (ROUNDER + 1023.0);
    let rest = f64::from_bits(value.to_bits().wrapping_sub(biased.wrapping_sub(1023) << MANTISSA_BITS));
    let ratio = (rest - 1.0) / (rest + 1.0);
    let series = polynomial(ratio * ratio, &[1.0, 1.0 / 3.0, 1.0 / 5.0, 1.0 / 7.0, 1.0 / 9.0, 1.0 / 11.0]);
    whole + ratio * series * (2.0 * LOG2_E)
}

const fn exp2(value: f64) -> f64 {
    const TAYLOR: [f64; 9] =
        [1.0, 1.0, 0.5, 1.0 / 6.0, 1.0 / 24.0, 1.0 / 120.0, 1.0 / 720.0, 1.0 / 5040.0, 1.0 / 40320.0];
    let shifted = value + ROUNDER;
    let fraction = polynomial((value - (shifted - ROUNDER)) * LN_2, &TAYLOR);
    f64::from_bits(fraction.to_bits().wrapping_add(shifted.to_bits() << MANTISSA_BITS))
}

const fn polynomial<const N: usize>(x: f64, rising: &[f64; N]) -> f64 {
    let (mut sum, mut index) = (rising[N - 1], N - 1);
    while index > 0 {
        index -= 1;
        sum = sum * x + rising[index];
    }
    sum
}

const fn srgb_to_linear(stored: f64) -> f64 {
    let curved = power((stored + 0.055) * (1.0 / 1.055), 2.4);
    if stored <= 0.04045 { stored * (1.0 / 12.92) } else { curved }
}

/// The sRGB value of light from 0 to 1, within 0.04 of a 16-bit level.
#[inline(always)]
pub(super) fn linear_to_srgb_quickly(linear: f32) -> f32 {
    // A minimax fit of the curved part against the fourth root of the light, less 0.625.
    const FIT: [f32; 8] =
        [0.4270058, 1.2853533, 0.6855758, -0.12214144, 0.063171096, -0.043400716, 0.061298512, -0.076211825];
    let root = linear.sqrt().sqrt() - 0.625;
    // In pairs, as one chain of all the terms would keep the processor waiting.
    let (square, pair) = (root * root, |at: usize| FIT[at + 1] * root + FIT[at]);
    let curved = (pair(6) * square + pair(4)) * (square * square) + (pair(2) * square + pair(0));
    if linear <= 0.003_130_8 { linear * 12.92 } else { curved }
}

/// The light of each 8-bit sRGB code, as [`srgb_to_linear`] gives it for a sample that was made a float.
pub(super) static SRGB_BYTES: [f32; 256] = {
    let (mut table, mut code) = ([0.0; 256], 0);
    while code < 256 {
        table[code] = srgb_to_linear((code as f32 * (1.0 / 255.0)).min(1.0) as f64) as f32;
        code += 1;
    }
    table
};

/// One instruction, unlike `f32::max`. NaN gives `low`.
#[inline(always)]
pub(crate) fn at_least(value: f32, low: f32) -> f32 {
    if value > low { value } else { low }
}

/// One instruction, unlike `f32::min`. NaN gives `high`.
#[inline(always)]
pub(crate) fn at_most(value: f32, high: f32) -> f32 {
    if value < high { value } else { high }
}

#[cfg(test)]
pub(super) mod tests {
    use super::*;

    pub fn linear_to_srgb(linear: f64) -> f64 {
        if linear <= 0.04045 / 12.92 { linear * 12.92 } else { 1.055 * linear.powf(1.0 / 2.4) - 0.055 }
    }

    #[test]
    fn the_quick_curve_is_close() {
        for linear in (0..=200_000).map(|step| (step as f32 / 200_000.0).powi(2)) {
            let difference = f64::from(linear_to_srgb_quickly(linear)) - linear_to_srgb(linear.into());
            assert!(difference.abs() * 65535.0 < 0.04, "{linear}");
        }
    }

    #[test]
    fn power_matches_the_standard_library() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..20_000 {
            let (base, exponent) = (10f64.powf(rng.f64() * 75.0 - 45.0), 0.4 + rng.f64() * 2.0);
            assert!((power(base, exponent) / base.powf(exponent) - 1.0).abs() < 1e-9, "{base}^{exponent}");
        }
        assert_eq!((power(0.0, 2.2), power(1.0, 2.2)), (0.0, 1.0));
    }
}
