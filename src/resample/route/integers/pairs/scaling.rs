//! From finished sums of pairs to the bits of floats of linear light.

use crate::pixels::at_most;
use crate::run::lanes::Lanes;

/// Each field has four values, which repeat along a row: sample `at` uses value `at % 4`.
#[derive(Clone, Copy)]
pub(in crate::resample::route::integers) struct Scaling {
    /// What a sum is before its first term.
    pub start: [i32; 4],
    pub(super) factors: [f32; 4],
    pub(super) limits: [f32; 4],
}

impl Scaling {
    /// The light of sample `at`. `lower` is the second part of a sum that is weighted by alpha.
    pub fn light(&self, at: usize, upper: i32, lower: Option<i32>) -> i32 {
        let Some(lower) = lower else { return (upper as f32 * self.factors[at % 4]).to_bits() as i32 };
        // The whole is 256 upper + lower / 256. Dividing it by 255 with shifts is exact where all pixels are
        // opaque, so those give the result that they would without alpha.
        let rest = upper.wrapping_add(lower >> 8);
        let sum = rest.wrapping_add(rest >> 8);
        let quotient = sum.wrapping_add((sum >> 16) + 3) >> 8;
        at_most(upper.wrapping_add(quotient) as f32 * self.factors[at % 4], self.limits[at % 4]).to_bits()
            as i32
    }

    /// [`Self::light`] for sums in the order of the vectors' pairs. The result is in that of the samples.
    #[inline(always)]
    pub fn light_of_vectors<L: Lanes>(
        &self,
        l: L,
        mut upper: [L::Vector; 4],
        lower: Option<&[i32]>,
    ) -> [L::Vector; 4] {
        let factors = l.repeat(self.factors);
        for (index, upper) in upper.iter_mut().enumerate() {
            let Some(lower) = lower else {
                *upper = l.scale32(*upper, factors);
                continue;
            };
            let whole = whole(l, *upper, l.load(lower, index));
            *upper = l.min_floats(l.scale32(whole, factors), l.repeat(self.limits));
        }
        l.order_after_zips(upper)
    }

    /// [`Self::light`] for a vector of each of three colours, and one of alpha, which has no lower part.
    #[inline(always)]
    pub(super) fn light_of_channels<L: Lanes>(
        &self,
        l: L,
        mut upper: [L::Vector; 4],
        lower: [L::Vector; 4],
        is_alpha_first: bool,
    ) -> [L::Vector; 4] {
        for (upper, lower) in upper[..3].iter_mut().zip(lower) {
            *upper = l.scale32(whole(l, *upper, lower), l.repeat([self.factors[1]; 4]));
        }
        let factors = l.repeat([self.factors[if is_alpha_first { 0 } else { 3 }]; 4]);
        upper[3] =
            l.min_floats(l.scale32(whole(l, upper[3], l.repeat([0i32; 4])), factors), l.repeat([1.0f32; 4]));
        upper
    }
}

/// Joins the two parts of sums, as [`Scaling::light`] does.
#[inline(always)]
fn whole<L: Lanes>(l: L, upper: L::Vector, lower: L::Vector) -> L::Vector {
    let rest = l.add32(upper, l.shift_right_signed32(lower, 8));
    let sum = l.add32(rest, l.shift_right_signed32(rest, 8));
    let sum = l.add32(l.add32(sum, l.repeat([3i32; 4])), l.shift_right_signed32(sum, 16));
    l.add32(upper, l.shift_right_signed32(sum, 8))
}
