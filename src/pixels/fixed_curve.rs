//! A transfer curve in 15-bit fixed point that needs no table of 256 entries, so that vectors can follow it.

use crate::run::lanes::mul_fraction;

/// The codes under this are corrected one by one, as a curve's linear toe fits no polynomial.
const DARKS: usize = 16;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct FixedCurve {
    /// A quintic from the constant term up, in fractions of 32768. Its argument is `(code - 128) / 128`.
    pub terms: [i16; 6],
    /// What to take off the quintic at the darkest codes.
    pub darks: [u8; DARKS],
    /// The value that stands for a light of 1.
    pub white: f32,
    /// The largest error of any code, and the least light from one code to the next, as shares of white.
    pub error: f32,
    pub finest_step: f32,
}

impl FixedCurve {
    /// The best of a search around the minimax fit, over the terms and the value of white.
    pub const SRGB: Self = Self {
        terms: [7009, 15162, 9576, 1147, -185, 55],
        darks: [36, 30, 26, 19, 15, 12, 8, 6, 5, 3, 1, 2, 3, 1, 1, 1],
        white: 32473.0,
        error: 1.18 / 32473.0,
        finest_step: 1.0 / (255.0 * 12.92),
    };

    pub fn light(&self, code: u8) -> i16 {
        let argument = i16::from((code ^ 0x80) as i8) << 8;
        let quintic =
            self.terms.iter().rev().fold(0, |sum, &term| mul_fraction(sum, argument).wrapping_add(term));
        quintic.wrapping_sub(self.darks.get(usize::from(code)).map_or(0, |&excess| excess.into()))
    }

    /// Fits the light of the 256 codes. A curve that starts flat, as a pure power does, gets an error
    /// that is far larger than its finest step.
    pub fn fit(light: &[f32; 256]) -> Self {
        const WHITE: f32 = 32000.0;
        let wanted = |code: usize| f64::from(light[code]) * f64::from(WHITE);
        let terms = least_squares(wanted).map(|term| term.round() as i16);
        let mut curve = Self { terms, darks: [0; DARKS], white: WHITE, error: 0.0, finest_step: 0.0 };
        curve.darks =
            std::array::from_fn(|code| (f64::from(curve.light(code as u8)) - wanted(code)).round() as u8);
        let (mut error, mut step) = (0.0f64, f64::MAX);
        for code in 0..256 {
            let value = curve.light(code as u8);
            error =
                error.max(if value < 0 { f64::INFINITY } else { (f64::from(value) - wanted(code)).abs() });
            step = if code > 0 { step.min(wanted(code) - wanted(code - 1)) } else { step };
        }
        Self { error: error as f32 / WHITE, finest_step: step as f32 / WHITE, ..curve }
    }
}

/// The quintic nearest to `wanted` above the darks, by Gauss-Jordan elimination on the normal equations.
fn least_squares(wanted: impl Fn(usize) -> f64) -> [f64; 6] {
    let mut rows = [[0.0; 7]; 6];
    for code in DARKS..256 {
        let mut powers = [1.0; 7];
        (1..6).for_each(|at| powers[at] = powers[at - 1] * (code as f64 - 128.0) / 128.0);
        powers[6] = wanted(code);
        for (row, power) in rows.iter_mut().zip(powers) {
            row.iter_mut().zip(powers).for_each(|(sum, other)| *sum += power * other);
        }
    }
    for pivot in 0..6 {
        let scaled = rows[pivot].map(|value| value / rows[pivot][pivot]);
        for row in &mut rows {
            let factor = row[pivot];
            row.iter_mut().zip(scaled).for_each(|(value, part)| *value -= factor * part);
        }
        rows[pivot] = scaled;
    }
    rows.map(|row| row[6])
}

#[cfg(test)]
mod tests {
    use super::*;

    fn srgb(stored: f32) -> f32 {
        if stored <= 0.04045 { stored / 12.92 } else { ((stored + 0.055) / 1.055).powf(2.4) }
    }

    #[test]
    fn the_srgb_constants_keep_their_stated_error() {
        let FixedCurve { white, error, .. } = FixedCurve::SRGB;
        for code in 0..=255 {
            let difference = f32::from(FixedCurve::SRGB.light(code)) / white - srgb(f32::from(code) / 255.0);
            assert!(difference.abs() <= error, "{code}");
        }
    }

    #[test]
    fn curves_with_a_toe_fit_and_pure_powers_do_not() {
        let error = |curve: fn(f32) -> f32| {
            let fit = FixedCurve::fit(&std::array::from_fn(|at| curve(at as f32 / 255.0)));
            fit.error / fit.finest_step
        };
        let lightness = |l: f32| if l <= 0.08 { l / 9.033 } else { ((l + 0.16) / 1.16).powi(3) };
        let rec709 = |v: f32| if v < 0.081 { v / 4.5 } else { ((v + 0.099) / 1.099).powf(1.0 / 0.45) };
        let errors = [error(srgb), error(lightness), error(rec709)];
        assert!(errors.iter().all(|&error| error < 0.3), "{errors:?}");
        assert!(error(|stored| stored.powf(2.2)) > 1.0 && error(|stored| 4.0 * stored) > 1.0);
    }
}
