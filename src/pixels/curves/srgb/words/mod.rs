//! The light of 16-bit sRGB codes, within 0.012 of a level.
//!
//! A power has the same shape in every octave, so one quintic serves them all, times a factor for each.

#[cfg(target_arch = "x86_64")]
#[allow(unsafe_code)]
pub(in crate::pixels) mod x86;

use crate::pixels::{at_least, at_most};

/// A code's *base* is its stored value times `SPAN`, plus `BLACK`. From the knee up, that lies between 2 and 32.
const SPAN: f32 = 24.0;
const BLACK: f32 = 1.32;
const KNEE: f32 = 2.2908;
/// The light for each unit of base under the knee. With it, black is exactly 0.
const TOE_SLOPE: f32 = 0.003_224_977_3;

/// The two bits of a base from this one up tell its octave. Without them it lies in the first.
const OCTAVE_BIT: i32 = 23;
const FIRST_OCTAVE: u32 = !(3 << OCTAVE_BIT);
/// Powers of 2^2.4.
const FACTORS: [f32; 4] = [1.0, 5.278_032, 27.857_618, 147.033_39];
/// From the constant term up, a minimax fit in the first octave, with which white is exactly 1.
const TERMS: [f32; 6] =
    [5.883_633_6e-5, -1.818_171_6e-4, 4.536_250_8e-4, 1.065_614_4e-4, -6.960_901e-6, 2.951_535_4e-7];

/// The light of a code that was divided by `white`.
#[inline(always)]
pub(in crate::pixels) fn light(stored: f32, white: f32) -> f32 {
    const ROUNDER: f32 = (1 << 23) as f32;
    let code = (at_most(stored, 1.0) * white + ROUNDER) - ROUNDER;
    // Double precision stands in for a fused multiply-add, and gives its bits for every code.
    at_code(code, white, |a, b, c| (f64::from(a) * f64::from(b) + f64::from(c)) as f32)
}

#[inline(always)]
fn at_code(code: f32, white: f32, fuse: impl Fn(f32, f32, f32) -> f32) -> f32 {
    let base = fuse(code, SPAN / white, BLACK);
    let curved = at_least(base, KNEE);
    let in_first = f32::from_bits(curved.to_bits() & FIRST_OCTAVE);
    let power = TERMS[..5].iter().rfold(TERMS[5], |sum, &term| fuse(sum, in_first, term));
    fuse(power, FACTORS[(curved.to_bits() >> OCTAVE_BIT & 3) as usize], (base - curved) * TOE_SLOPE)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::pixels::curves::exact::tests::linear_to_srgb;

    #[test]
    fn every_code_is_close_and_has_the_bits_of_fused_operations() {
        for white in [32768.0, 65535.0] {
            for code in (0..=white as u16).map(f32::from) {
                let light = light(code * (1.0 / white), white);
                let error = linear_to_srgb(light.into()) - f64::from(code) / f64::from(white);
                assert!(error.abs() * 65535.0 < 0.012, "{code} of {white}");
                assert_eq!(at_code(code, white, f32::mul_add), light, "{code} of {white}");
            }
            assert_eq!([0.0, 1.0, 2.0].map(|stored| light(stored, white)), [0.0, 1.0, 1.0]);
        }
    }
}
