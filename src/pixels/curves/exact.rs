//! The built-in curves in double precision, at compile time: the source of the tables that the fast forms use.

use std::f64::consts::{FRAC_1_SQRT_2, LN_2, LOG2_E};

use crate::pixels::Transfer;

/// Adding it leaves a rounded integer in the low bits of an `f64`.
const ROUNDER: f64 = 6_755_399_441_055_744.0;
const MANTISSA_BITS: u32 = 52;

/// `base` to the power of `exponent`, within 1e-9 of itself, for `base >= 0`.
pub(super) const fn power(base: f64, exponent: f64) -> f64 {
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

pub(super) const fn polynomial<const N: usize>(x: f64, rising: &[f64; N]) -> f64 {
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

/// The light of each byte under a pure power, or else under sRGB.
const fn byte_table(gamma: Option<f64>) -> [f32; 256] {
    let (mut table, mut code) = ([0.0; 256], 0);
    while code < 256 {
        let stored = code as f64 / 255.0;
        table[code] =
            if let Some(gamma) = gamma { power(stored, gamma) } else { srgb_to_linear(stored) } as f32;
        code += 1;
    }
    table
}

/// The light of each byte, for a built-in curve other than the straight line.
pub(in crate::pixels) fn light_of_bytes(transfer: Transfer) -> Option<&'static [f32; 256]> {
    static TABLES: [[f32; 256]; 3] = [byte_table(None), byte_table(Some(2.2)), byte_table(Some(1.8))];
    match transfer {
        Transfer::Srgb => Some(&TABLES[0]),
        Transfer::Gamma22 => Some(&TABLES[1]),
        Transfer::Gamma18 => Some(&TABLES[2]),
        Transfer::Linear | Transfer::Custom => None,
    }
}

#[cfg(test)]
pub(in crate::pixels) mod tests {
    use super::*;

    pub fn linear_to_srgb(linear: f64) -> f64 {
        if linear <= 0.04045 / 12.92 { linear * 12.92 } else { 1.055 * linear.powf(1.0 / 2.4) - 0.055 }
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
