//! sRGB's light from sixteen straight segments and one shared bend, looked up with byte shuffles.
//!
//! It takes half the work of the [`quintic`](super::quintic). Its error is a share of a level
//! at every code, and so is large in bright ones: that suits means, but not sums in which light cancels.

use crate::run::lanes::Lanes;

/// The value that stands for a light of 1. Black and white are exact, so their mixtures are too.
pub(crate) const WHITE: f32 = 29390.0;
/// The largest error of any code, in levels. It bounds the error of a mean too, because the light in one level is a
/// concave function of the light.
pub(crate) const ERROR_IN_LEVELS: f32 = 0.16;

/// Segments start this many codes early, so that the first one ends with the curve's straight toe.
const SHIFT: u8 = 3;
/// A segment's light is `slope * (code - root) + rest`. The tables and `WHITE` come from a minimax search.
const SLOPES: [u8; 16] = [9, 15, 25, 37, 50, 64, 79, 95, 112, 129, 148, 166, 186, 206, 227, 252];
const ROOTS: [u8; 16] = [0, 7, 16, 25, 34, 44, 53, 62, 72, 81, 91, 100, 109, 118, 128, 139];
const RESTS: [u8; 16] = [0, 9, 18, 11, 1, 49, 37, 8, 67, 78, 124, 152, 59, 3, 121, 158];
/// A correction for the curve's bend, added within each of the second to the ninth segment. Later segments are so
/// steep that their error is small in levels without it.
const BEND: [u8; 16] = [20, 15, 11, 7, 4, 2, 1, 0, 0, 1, 2, 4, 7, 11, 15, 20];

pub(crate) fn light(code: u8) -> i16 {
    let shifted = usize::from(code.saturating_add(SHIFT));
    let (segment, bend) = (shifted / 16, if (16..144).contains(&shifted) { BEND[shifted % 16] } else { 0 });
    i16::from(SLOPES[segment]) * i16::from(code - ROOTS[segment]) + i16::from(RESTS[segment] + bend)
}

/// The constants as vectors.
#[derive(Clone, Copy)]
pub(crate) struct Tables<V> {
    slopes: V,
    roots: V,
    rests: V,
    bend: V,
    shift: V,
    /// -16, which is also the mask of the upper four bits.
    upper: V,
    ones: V,
}

impl<V: Copy> Tables<V> {
    #[inline(always)]
    pub fn new<L: Lanes<Vector = V>>(l: L) -> Self {
        // Hidden from the compiler, which would load known constants again for every use.
        let [slopes, roots, rests, bend, shift, upper, ones] =
            std::hint::black_box(&[SLOPES, ROOTS, RESTS, BEND, [SHIFT; 16], [0xf0; 16], [1; 16]]);
        Self {
            slopes: l.repeat(*slopes),
            roots: l.repeat(*roots),
            rests: l.repeat(*rests),
            bend: l.repeat(*bend),
            shift: l.repeat(*shift),
            upper: l.repeat(*upper),
            ones: l.repeat(*ones),
        }
    }

    /// [`light`] of each code plus the byte in `more`, as words in the order of [`Lanes::zip8`].
    #[inline(always)]
    pub fn light<L: Lanes<Vector = V>>(self, l: L, codes: V, more: V) -> [V; 2] {
        let shifted = l.add_saturating8(codes, self.shift);
        let segments = l.shift_right_unsigned16(l.and(shifted, self.upper), 4);
        let bends = l.shuffle_wrapping(self.bend, l.add8(shifted, self.upper));
        let rests = l.add8(l.add8(l.shuffle(self.rests, segments), bends), more);
        l.mul_add8(
            l.shuffle(self.slopes, segments),
            l.sub8(codes, l.shuffle(self.roots, segments)),
            rests,
            self.ones,
        )
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_code_is_within_the_stated_error() {
        for code in 0..=255 {
            let linear = f32::from(light(code)) / WHITE;
            let stored =
                if linear <= 0.003_130_8 { 12.92 * linear } else { 1.055 * linear.powf(1.0 / 2.4) - 0.055 };
            assert!((255.0 * stored - f32::from(code)).abs() <= ERROR_IN_LEVELS, "{code}");
        }
        assert_eq!([light(0), light(255)].map(f32::from), [0.0, WHITE]);
    }
}
