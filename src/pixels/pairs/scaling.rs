//! From finished sums of pairs to the bits of floats of linear light.

use crate::pixels::at_most;
use crate::run::lanes::Lanes;

/// Each field has a value for each of every four samples.
pub(crate) struct Scaling {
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
        // opaque, which so give the result that they would without alpha.
        let rest = upper.wrapping_add(lower >> 8);
        let quotient = rest.wrapping_add((rest >> 8) + (rest >> 16) + (rest >> 24) + 3) >> 8;
        at_most(upper.wrapping_add(quotient) as f32 * self.factors[at % 4], self.limits[at % 4]).to_bits()
            as i32
    }

    /// [`Self::light`] for sums in the order of the vectors' pairs. The result is in that of the samples.
    #[inline(always)]
    #[allow(dead_code, reason = "some processors have no lanes")]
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
            let rest = l.add32(*upper, l.shift_right_signed32(l.load(lower, index), 8));
            let mut sum = l.add32(rest, l.repeat([3i32; 4]));
            for bits in [8, 16, 24] {
                sum = l.add32(sum, l.shift_right_signed32(rest, bits));
            }
            let whole = l.add32(*upper, l.shift_right_signed32(sum, 8));
            *upper = l.min_floats(l.scale32(whole, factors), l.repeat(self.limits));
        }
        l.order_after_zips(upper)
    }
}
