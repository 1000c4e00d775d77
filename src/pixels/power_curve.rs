//! The built-in curves for any float, in plain arithmetic that vectorises and gives the same bits everywhere.

use std::f32::consts::{FRAC_1_SQRT_2, LN_2, LOG2_E};
use std::hint::select_unpredictable;

use super::power::{at_least, at_most};
use crate::run::{Simd, vectorised};

/// Adding it leaves a rounded integer in the low bits of a float.
const ROUNDER: f32 = (3 << 22) as f32;
const MANTISSA_BITS: u32 = 23;
const BLOCK: usize = 256;

/// A straight toe and then a power, to within five parts in ten million. Negative values mirror the positive ones.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct PowerCurve {
    knee: f32,
    slope: f32,
    exponent: f64,
    /// By how much the power's base is lifted at black, or its result lowered. White stays as it is.
    lift: f32,
    drop: f32,
}

impl PowerCurve {
    pub const SRGB_TO_LINEAR: Self =
        Self { knee: 0.04045, slope: 1.0 / 12.92, lift: 0.055, ..Self::pure(2.4) };
    pub const LINEAR_TO_SRGB: Self =
        Self { knee: 0.04045 / 12.92, slope: 12.92, drop: 0.055, ..Self::pure(1.0 / 2.4) };

    pub const fn pure(exponent: f64) -> Self {
        Self { knee: f32::MIN_POSITIVE, slope: 0.0, exponent, lift: 0.0, drop: 0.0 }
    }

    /// Two short loops keep the processor busier than one long chain of operations does.
    pub fn apply(&self, simd: Simd, values: &mut [f32]) {
        let (mut octaves, mut fractions) = ([0.0; BLOCK], [0.0; BLOCK]);
        for values in values.chunks_mut(BLOCK) {
            take_logarithms(simd, self, values, &mut octaves, &mut fractions);
            raise(simd, self, &octaves, &fractions, values);
        }
    }
}

vectorised! {
    /// The binary logarithm of each power, as a whole number and a rest of about a half at most.
    fn take_logarithms(simd: Simd, curve: &PowerCurve, values: &[f32], octaves: &mut [f32], fractions: &mut [f32]) {
        // The upper part is so short that its product with a float's exponent is exact.
        let (exponent, upper) = (curve.exponent as f32, f32::from_bits((curve.exponent as f32).to_bits() & !0xfff));
        let (lower, scale) = ((curve.exponent - f64::from(upper)) as f32, 1.0 / (1.0 + curve.lift));
        for ((value, octave), fraction) in values.iter().zip(octaves).zip(fractions) {
            // Splits off a power of two that leaves the rest between 0.707 and 1.414, where the series is short.
            let bits = ((value.abs() + curve.lift) * scale).to_bits() as i32;
            let whole = (bits - FRAC_1_SQRT_2.to_bits() as i32) >> MANTISSA_BITS;
            let rest = f32::from_bits((bits - (whole << MANTISSA_BITS)) as u32);
            let ratio = (rest - 1.0) / (rest + 1.0);
            let series = polynomial(ratio * ratio, [1.0, 1.0 / 3.0, 1.0 / 5.0, 1.0 / 7.0, 1.0 / 9.0]);
            let (large, small) = (whole as f32 * upper, ratio * series * (2.0 * LOG2_E * exponent) + whole as f32 * lower);
            *octave = (large + small + ROUNDER) - ROUNDER;
            *fraction = (large - *octave) + small;
        }
    }
}

vectorised! {
    fn raise(simd: Simd, curve: &PowerCurve, octaves: &[f32], fractions: &[f32], values: &mut [f32]) {
        const TAYLOR: [f32; 8] = [1.0, 1.0, 0.5, 1.0 / 6.0, 1.0 / 24.0, 1.0 / 120.0, 1.0 / 720.0, 1.0 / 5040.0];
        for ((value, &octave), fraction) in values.iter_mut().zip(octaves).zip(fractions) {
            // What is too small for a float becomes zero, and what is too large stays finite.
            let biased = at_most(at_least(octave, -127.0), 127.0) + (ROUNDER + 127.0);
            let power = polynomial(fraction * LN_2, TAYLOR) * f32::from_bits(biased.to_bits() << MANTISSA_BITS);
            let (toe, curved) = (value.abs() * curve.slope, power + (power - 1.0) * curve.drop);
            *value = select_unpredictable(value.abs() <= curve.knee, toe, curved).copysign(*value);
        }
    }
}

#[inline(always)]
fn polynomial<const N: usize>(x: f32, rising: [f32; N]) -> f32 {
    rising[..N - 1].iter().rev().fold(rising[N - 1], |sum, term| sum * x + term)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::pixels::power::tests::linear_to_srgb;
    use crate::run::SimdLevel;

    fn check(curve: PowerCurve, exact: impl Fn(f64) -> f64) {
        let mut rng = fastrand::Rng::with_seed(1);
        let mut given = vec![0.0, 1.0, -1.0, 1e-44, f32::MAX];
        given.extend(
            (0..30_000).map(|at| if at % 2 == 0 { rng.f32() } else { 10f32.powf(rng.f32() * 28.0 - 16.0) }),
        );
        let results = SimdLevel::available().into_iter().map(|level| {
            let mut values = given.clone();
            curve.apply(Simd::best_up_to(level), &mut values);
            values
        });
        let results: Vec<_> = results.collect();
        assert!(results.iter().all(|values| *values == results[0]));
        assert_eq!(results[0][..3], [0.0, 1.0, -1.0]);
        assert!(results[0][3] < 1e-19 && results[0][4].is_finite());
        for (&value, &result) in given.iter().zip(&results[0]).skip(5) {
            let expected = exact(value.into());
            assert!((f64::from(result) / expected - 1.0).abs() < 5e-7, "{value}: {result}, not {expected}");
        }
    }

    #[test]
    fn the_curves_match_the_standard_library() {
        for exponent in [2.2, 1.8, 1.0 / 2.2, 1.0 / 1.8] {
            check(PowerCurve::pure(exponent), |x| x.powf(exponent));
        }
        check(PowerCurve::SRGB_TO_LINEAR, |x| {
            if x <= 0.04045 { x / 12.92 } else { ((x + 0.055) / 1.055).powf(2.4) }
        });
        check(PowerCurve::LINEAR_TO_SRGB, linear_to_srgb);
    }
}
