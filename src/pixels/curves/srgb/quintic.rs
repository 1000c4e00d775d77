//! sRGB's light in 15-bit fixed point, from a polynomial that vectors can follow without a table of 256 entries.
//!
//! Its error is the same amount of light at every code, so it stays small where bright values cancel.

use crate::run::lanes::mul_fraction;

/// From the constant term up, in fractions of 32768. The argument is `(code - 128) / 128`. They are the best of a
/// search around the minimax fit, over the terms and the value of white.
pub(crate) const TERMS: [i16; 6] = [7009, 15162, 9576, 1147, -185, 55];
/// What to take off at the darkest codes, as the curve's straight toe fits no polynomial.
pub(crate) const DARKS: [u8; 16] = [36, 30, 26, 19, 15, 12, 8, 6, 5, 3, 1, 2, 3, 1, 1, 1];
/// The value that stands for a light of 1.
pub(crate) const WHITE: f32 = 32473.0;
/// The largest error of any code, as a share of white.
pub(crate) const ERROR: f32 = 1.18 / WHITE;

pub(crate) fn light(code: u8) -> i16 {
    let argument = i16::from((code ^ 0x80) as i8) << 8;
    let quintic = TERMS.iter().rev().fold(0, |sum, &term| mul_fraction(sum, argument).wrapping_add(term));
    quintic.wrapping_sub(DARKS.get(usize::from(code)).map_or(0, |&excess| excess.into()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_code_is_within_the_stated_error() {
        for code in 0..=255 {
            let stored = f32::from(code) / 255.0;
            let exact = if stored <= 0.04045 { stored / 12.92 } else { ((stored + 0.055) / 1.055).powf(2.4) };
            assert!((f32::from(light(code)) / WHITE - exact).abs() <= ERROR, "{code}");
        }
    }
}
