//! The light of 16-bit sRGB codes, by a quartic for each of eight pieces, within 0.02 of a level.

use super::Sample;
use super::power::at_most;

/// The three bits of a shifted code from this one up tell the piece.
pub(super) const PIECE_BIT: i32 = 21;

/// From the constant term up, a minimax quartic in the stored value for each piece.
const TERMS: [[f64; 8]; 5] = [
    [0.0009077199, 0.0013238826, 0.0022602198, 0.0038379321, 0.007402004, 0.013732865, 0.0, 0.0008376021],
    [0.033623952, 0.02622178, 0.015529545, 0.0022640396, -0.020520972, -0.05115029, 0.07739938, 0.036063034],
    [0.50684226, 0.5571088, 0.6032142, 0.6451952, 0.7000405, 0.7557885, 0.0, 0.47410843],
    [0.7188655, 0.5644519, 0.47548324, 0.41621926, 0.35729536, 0.31206122, 0.0, 0.9207776],
    [-0.3452185, -0.16437843, -0.099566914, -0.068080366, -0.0442359, -0.030432299, 0.0, -0.8293977],
];

/// The quartics in the code itself, which saves scaling it.
pub(super) struct Quartics {
    pub white: f32,
    /// Added to a code, it puts the toe into one quarter of an octave, and the curve into the next seven.
    pub shift: f32,
    pub terms: [[f32; 8]; 5],
}

impl Quartics {
    /// `sample` is a 16-bit integer.
    pub fn of(sample: Sample) -> &'static Self {
        if sample == Sample::U15 {
            &const { Self::new(32768.0, 15) }
        } else {
            &const { Self::new(65535.0, 16) }
        }
    }

    const fn new(white: f64, bits: usize) -> Self {
        let (mut terms, mut degree, mut scale) = ([[0.0; 8]; 5], 0, 1.0);
        while degree < 5 {
            let mut piece = 0;
            while piece < 8 {
                // An octave is four pieces.
                terms[degree][(piece + 4 * bits) % 8] = (TERMS[degree][piece] / scale) as f32;
                piece += 1;
            }
            (degree, scale) = (degree + 1, scale * white);
        }
        let shift = (0.4375 * (1 << bits) as f64 - 0.04045 * white) as f32;
        let mut quartics = Self { white: white as f32, shift, terms };
        // White must be exactly 1.
        quartics.terms[0][quartics.piece(quartics.white)] += 1.0 - quartics.at_code(quartics.white);
        quartics
    }

    #[inline(always)]
    const fn piece(&self, code: f32) -> usize {
        ((code + self.shift).to_bits() >> PIECE_BIT & 7) as usize
    }

    /// Double precision stands in for a fused multiply-add, and gives its bits for every code.
    #[inline(always)]
    const fn at_code(&self, code: f32) -> f32 {
        let piece = self.piece(code);
        let (mut sum, mut degree) = (self.terms[4][piece], 4);
        while degree > 0 {
            degree -= 1;
            sum = (sum as f64 * code as f64 + self.terms[degree][piece] as f64) as f32;
        }
        sum
    }

    /// The light of a code that was divided by white.
    #[inline(always)]
    pub fn light(&self, stored: f32) -> f32 {
        const ROUNDER: f32 = (1 << 23) as f32;
        self.at_code((at_most(stored, 1.0) * self.white + ROUNDER) - ROUNDER)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::pixels::power::tests::linear_to_srgb;

    #[test]
    fn every_code_is_close_and_has_the_bits_of_fused_operations() {
        for sample in [Sample::U15, Sample::U16] {
            let (quartics, white) = (Quartics::of(sample), sample.full_scale());
            for code in (0..=white as u16).map(f32::from) {
                let light = quartics.light(code * (1.0 / white));
                let error = linear_to_srgb(light.into()) - f64::from(code) / f64::from(white);
                assert!(error.abs() * 65535.0 < 0.02, "{sample:?} {code}");
                let terms = quartics.terms.iter().rev().map(|terms| terms[quartics.piece(code)]);
                assert_eq!(
                    terms.reduce(|sum, term| sum.mul_add(code, term)),
                    Some(light),
                    "{sample:?} {code}"
                );
            }
            assert_eq!([0.0, 1.0, 2.0].map(|stored| quartics.light(stored)), [0.0, 1.0, 1.0]);
        }
    }
}
