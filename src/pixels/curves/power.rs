//! The built-in curves for any float, both ways, to within five parts in ten million.
//!
//! A power of a float is a polynomial of its mantissa, times factors that the bits of its exponent look up.

use std::hint::black_box;

use super::Decoded;
use super::exact::{polynomial, power};
use crate::pixels::rows::samples::LARGEST_FLOAT;
use crate::run::Simd;
use crate::run::lanes::floats::{FloatLanes, WIDTH, with_floats};
use crate::run::simd::held_in_register;

/// Each curve to linear light, and back.
pub(super) static SRGB: [PowerCurve; 2] = [
    PowerCurve { knee: 0.04045, slope: 1.0 / 12.92, offset: 0.055, ..PowerCurve::pure(2.4) },
    PowerCurve { knee: 0.04045 / 12.92, slope: 12.92, offset: 0.055, ..PowerCurve::pure(1.0 / 2.4) },
];
pub(super) static GAMMA_22: [PowerCurve; 2] = [PowerCurve::pure(2.2), PowerCurve::pure(1.0 / 2.2)];
pub(super) static GAMMA_18: [PowerCurve; 2] = [PowerCurve::pure(1.8), PowerCurve::pure(1.0 / 1.8)];

/// Bases are multiplied by 2^25, which gives 1 the exponent bits 10 011 000. The factors that those look up are
/// exactly 1, and the others stay within a float's range.
const SHIFT: f32 = (1 << 25) as f32;
const MANTISSA: u32 = (1 << 23) - 1;
const SIGN: u32 = 1 << 31;
const BLOCK: usize = 64;

/// A straight toe and then a power. Negative values mirror the positive ones.
pub(super) struct PowerCurve {
    knee: f32,
    slope: f32,
    /// Lifts the base of a curve that decodes, and lowers the result of one that encodes. White stays as it is.
    offset: f32,
    decodes: bool,
    /// The power of a mantissa `1 + x`, from the constant term up.
    terms: [f32; 8],
    /// For the exponent's lowest three bits and its next three; and the square root of that for its highest two.
    factors: [[f32; WIDTH]; 3],
}

/// Powers over 1 are smoother, and need a term less.
const fn term_count(decodes: bool) -> usize {
    if decodes { 7 } else { 8 }
}

impl PowerCurve {
    const fn pure(exponent: f64) -> Self {
        let (mut factors, mut at) = ([[0.0; WIDTH]; 3], 0);
        while at < WIDTH {
            factors[0][at] = power(2.0, exponent * at as f64) as f32;
            factors[1][at] = power(2.0, exponent * 8.0 * (at as f64 - 3.0)) as f32;
            factors[2][at] = power(2.0, exponent * 32.0 * ((at % 4) as f64 - 2.0)) as f32;
            at += 1;
        }
        let decodes = exponent > 1.0;
        Self {
            knee: f32::MIN_POSITIVE,
            slope: 0.0,
            offset: 0.0,
            decodes,
            terms: fit(exponent, decodes),
            factors,
        }
    }

    /// Of every four values, the `skipped` ones stay as they are. Meanwhile it prefetches what follows `decoded`.
    pub fn apply(&self, simd: Simd, skipped: [bool; 4], values: &mut [f32], decoded: Decoded) {
        let (blocks, rest) = values.as_chunks_mut();
        self.apply_to_blocks(simd, skipped, blocks, decoded);
        if !rest.is_empty() {
            let mut padded = [[0.0; BLOCK]];
            padded[0][..rest.len()].copy_from_slice(rest);
            self.apply_to_blocks(simd, skipped, &mut padded, Decoded::default());
            rest.copy_from_slice(&padded[0][..rest.len()]);
        }
    }

    #[inline(never)]
    fn apply_to_blocks(&self, simd: Simd, skipped: [bool; 4], blocks: &mut [[f32; BLOCK]], decoded: Decoded) {
        with_floats!(simd, |l| match self.decodes {
            true => self.kernel::<_, true>(l, skipped, blocks, decoded),
            false => self.kernel::<_, false>(l, skipped, blocks, decoded),
        })
    }

    #[inline(always)]
    fn kernel<L: FloatLanes, const DECODES: bool>(
        &self,
        l: L,
        skipped: [bool; 4],
        blocks: &mut [[f32; BLOCK]],
        decoded: Decoded,
    ) {
        let (one, largest, offset) = (l.splat(1.0), l.splat(LARGEST_FLOAT), l.splat(self.offset));
        let scale = l.splat(if DECODES { SHIFT / (1.0 + self.offset) } else { SHIFT });
        // A skipped lane is all toe, with a slope of 1.
        let knee = l.select(l.mask(skipped), l.splat(f32::INFINITY), l.splat(self.knee));
        let slope = l.select(l.mask(skipped), one, l.splat(self.slope));
        // From its knee up to 8, sRGB's bases lie in eight octaves, whose factors need only one table.
        let usual_factors: [f32; WIDTH] =
            std::array::from_fn(|at| self.factors[0][at] * self.factors[1][3 - at / 4]);
        let most_usual = if self.offset > 0.0 { 8f32.to_bits() } else { 0 };
        // If it knew their number, the compiler would unroll the terms and wait for each vector's long chain of them.
        let (&highest, terms) =
            black_box(&self.terms[..term_count(DECODES)]).split_last().expect("there are terms");
        let (mut bases, mut fractions) = ([one; BLOCK / WIDTH], [one; BLOCK / WIDTH]);
        let mut lines = decoded.raw.chunks(64);
        let lines_per_block = lines.len().div_ceil(blocks.len().max(1));
        for block in blocks {
            lines.by_ref().take(lines_per_block).for_each(|line| decoded.upcoming.prefetch(&line[0]));
            // The bits of a negative value are large too.
            let is_usual =
                DECODES && block.iter().fold(0, |most, value| value.to_bits().max(most)) < most_usual;
            let vectors = block.as_chunks_mut::<WIDTH>().0;
            for ((vector, base), fraction) in vectors.iter().zip(&mut bases).zip(&mut fractions) {
                let size = l.at_most(l.and_bits(l.read(vector), l.splat_bits(!SIGN)), largest);
                *base = l.mul(if DECODES { l.add(size, offset) } else { size }, scale);
                *fraction = l.sub(l.or_bits(l.and_bits(*base, l.splat_bits(MANTISSA)), one), one);
            }
            let mut powers = [l.splat(highest); BLOCK / WIDTH];
            for &term in terms.iter().rev() {
                for (power, &fraction) in powers.iter_mut().zip(held_in_register(&fractions)) {
                    *power = l.add(l.mul(*power, fraction), l.splat(term));
                }
            }
            let results = vectors.iter_mut().zip(powers).zip(held_in_register(&bases));
            if is_usual {
                for ((vector, power), &base) in results {
                    let (values, power) = (
                        l.read(held_in_register(vector)),
                        l.mul(power, l.look_up::<23>(&usual_factors, base)),
                    );
                    *vector = l.write(l.select(l.greater(values, knee), power, l.mul(values, slope)));
                }
                continue;
            }
            for ((vector, power), &base) in results {
                let (values, root) =
                    (l.read(held_in_register(vector)), l.look_up::<29>(&self.factors[2], base));
                let lower = l.mul(l.look_up::<23>(&self.factors[0], base), root);
                let power = l.mul(power, l.mul(lower, l.mul(l.look_up::<26>(&self.factors[1], base), root)));
                let curved = if DECODES {
                    l.at_most(power, largest)
                } else {
                    l.add(power, l.mul(l.sub(power, one), offset))
                };
                let signed = l.or_bits(curved, l.and_bits(values, l.splat_bits(SIGN)));
                let is_curved = l.greater(l.and_bits(values, l.splat_bits(!SIGN)), knee);
                *vector = l.write(l.select(is_curved, signed, l.mul(values, slope)));
            }
        }
    }
}

/// The polynomial that meets `(1 + x)^exponent` at the Chebyshev points from 0 to 1, by Newton's divided differences.
const fn fit(exponent: f64, decodes: bool) -> [f32; 8] {
    let points = match decodes {
        true => [0.0, 0.067, 0.25, 0.5, 0.75, 0.933, 1.0, 0.0],
        false => [0.0, 0.05, 0.188, 0.389, 0.611, 0.812, 0.95, 1.0],
    };
    // `basis` is the product of `x - point` over the points that are met already.
    let (mut terms, mut basis, mut met) = ([0.0; 8], [1.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0], 0);
    while met < term_count(decodes) {
        let point = points[met];
        let share = (power(1.0 + point, exponent) - polynomial(point, &terms)) / polynomial(point, &basis);
        let mut at = terms.len();
        while at > 0 {
            at -= 1;
            terms[at] += share * basis[at];
            basis[at] = if at > 0 { basis[at - 1] } else { 0.0 } - point * basis[at];
        }
        met += 1;
    }
    let (mut narrowed, mut at) = ([0.0; 8], 0);
    while at < terms.len() {
        narrowed[at] = terms[at] as f32;
        at += 1;
    }
    narrowed
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::pixels::curves::exact::tests::linear_to_srgb;
    use crate::run::SimdLevel;

    fn check(curve: &PowerCurve, exact: impl Fn(f64) -> f64) {
        let mut rng = fastrand::Rng::with_seed(1);
        let mut given = vec![0.0, 1.0, -1.0, 1e-44, f32::MAX];
        given.extend(
            (0..30_000).map(|at| if at % 2 == 0 { rng.f32() } else { 10f32.powf(rng.f32() * 28.0 - 16.0) }),
        );
        let results = SimdLevel::available().into_iter().map(|level| {
            let mut values = given.clone();
            curve.apply(Simd::best_up_to(level), [false; 4], &mut values, Decoded::default());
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
        for (curves, gamma) in [(&GAMMA_22, 2.2), (&GAMMA_18, 1.8)] {
            check(&curves[0], |x| x.powf(gamma));
            check(&curves[1], |x| x.powf(1.0 / gamma));
        }
        check(&SRGB[0], |x| if x <= 0.04045 { x / 12.92 } else { ((x + 0.055) / 1.055).powf(2.4) });
        check(&SRGB[1], linear_to_srgb);
    }
}
