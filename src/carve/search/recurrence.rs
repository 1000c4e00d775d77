//! The recurrence of forward energy, for one pixel and for a vector of them. Sweeps and traces all use these.
//!
//! Removing a pixel makes its left and right neighbours meet. If the seam came from one side, the pixel above
//! also meets the neighbour on that side. A seam pays for the contrast of each such new edge.
//!
//! `luma` is that of the pixels to the left, above and to the right. `previous` holds the costs of reaching the
//! three pixels above, from left to right.

use super::cost::Cost;

/// Luma has at most 14 bits, so the signed difference is exact. It takes an instruction less than `abs_diff`.
#[inline(always)]
pub(super) fn contrast<T: Cost>(first: u16, second: u16) -> T {
    T::widened((first.wrapping_sub(second) as i16).unsigned_abs())
}

/// The contrast of the new edges between two rows, for a seam that moves sideways between them.
#[derive(Clone, Copy)]
pub(super) struct SidewaysMove<T>(T);

impl<T: Cost> SidewaysMove<T> {
    pub const NONE: Self = Self(T::ZERO);

    /// Makes the move one column longer, so that the pixel `passed` meets the one `above`. Returns the cost of
    /// arriving by it from a pixel that cost `previous`.
    #[inline(always)]
    pub fn lengthen(&mut self, previous: T, above: u16, passed: u16) -> T {
        self.0 = self.0.plus(contrast(above, passed));
        previous.plus(self.0)
    }
}

/// The costs of arriving at a pixel from the left, from straight above and from the right.
#[inline(always)]
pub(super) fn arrivals<T: Cost>(previous: [T; 3], [left, above, right]: [u16; 3]) -> [T; 3] {
    let (mut from_left, mut from_right) = (SidewaysMove::NONE, SidewaysMove::NONE);
    [
        from_left.lengthen(previous[0], above, left),
        previous[1],
        from_right.lengthen(previous[2], above, right),
    ]
}

/// The cost of the cheapest seam that ends at a pixel.
#[inline(always)]
pub(super) fn forward<T: Cost>(previous: [T; 3], luma: [u16; 3]) -> T {
    let [from_left, straight, from_right] = arrivals(previous, luma);
    straight.min(from_left).min(from_right).plus(contrast(luma[0], luma[2])).saturated()
}

/// The same functions for a vector of 16-bit costs.
pub(super) mod vector {
    use crate::run::lanes::Lanes;

    #[inline(always)]
    pub fn arrivals<L: Lanes>(lanes: L, previous: [L::Vector; 3], luma: [L::Vector; 3]) -> [L::Vector; 3] {
        let [left, above, right] = luma;
        let from_left = lanes.add_saturating_unsigned16(previous[0], lanes.abs_diff16(above, left));
        let from_right = lanes.add_saturating_unsigned16(previous[2], lanes.abs_diff16(above, right));
        [from_left, previous[1], from_right]
    }

    #[inline(always)]
    pub fn cheapest<L: Lanes>(lanes: L, [from_left, straight, from_right]: [L::Vector; 3]) -> L::Vector {
        lanes.min_unsigned16(lanes.min_unsigned16(straight, from_left), from_right)
    }

    #[inline(always)]
    pub fn forward<L: Lanes>(lanes: L, previous: [L::Vector; 3], luma: [L::Vector; 3]) -> L::Vector {
        let arrival = cheapest(lanes, arrivals(lanes, previous, luma));
        lanes.add_saturating_unsigned16(arrival, lanes.abs_diff16(luma[0], luma[2]))
    }
}
