//! The integers that seam costs are summed in.
//!
//! Narrow ones fill a vector with more pixels. Sums stop at a cap, so each is a lower bound, and exact while it
//! is under the cap. A cheapest seam that never touched the cap is therefore the true cheapest one; if it
//! did touch it, the search is repeated with the next wider type.

use bytemuck::Pod;

use crate::run::Simd;

pub(super) trait Cost: Pod + Ord + Into<u128> {
    const CAP: Self;
    const ZERO: Self;

    fn widened(value: u16) -> Self;
    fn clamped(value: u128) -> Self;
    /// Up to four values, none over the cap, can be added before capping.
    fn plus(self, other: Self) -> Self;
    fn minus(self, other: Self) -> Self;

    #[inline(always)]
    fn capped(self) -> Self {
        self.min(Self::CAP)
    }

    /// The two widest types are rare and gain little from vectors, so they are compiled only once.
    #[inline(always)]
    fn vectorise<R>(simd: Simd, kernel: impl FnOnce() -> R) -> R {
        if const { size_of::<Self>() <= 4 } { simd.vectorise(kernel) } else { kernel() }
    }
}

macro_rules! cost {
    ($type:ty, $cap:expr, $add:ident) => {
        impl Cost for $type {
            const CAP: Self = $cap;
            const ZERO: Self = 0;

            #[inline(always)]
            fn widened(value: u16) -> Self {
                value.into()
            }

            #[inline(always)]
            fn clamped(value: u128) -> Self {
                value.min(Self::CAP.into()) as Self
            }

            #[inline(always)]
            fn plus(self, other: Self) -> Self {
                self.$add(other)
            }

            #[inline(always)]
            fn minus(self, other: Self) -> Self {
                self.wrapping_sub(other)
            }
        }
    };
}

cost!(u16, u16::MAX, saturating_add);
cost!(u32, u32::MAX / 4, wrapping_add);
cost!(u64, u64::MAX / 4, wrapping_add);
cost!(u128, u128::MAX / 4, wrapping_add);

/// The size of the cost type in bytes.
pub(super) type Tier = usize;

pub(super) const NARROWEST: Tier = 2;
pub(super) const WIDEST: Tier = 16;

/// Calls a function or method whose one type parameter is the tier's cost type.
macro_rules! for_tier {
    ($tier:expr, $($function:ident)::+ ($($argument:expr),*)) => {
        match $tier {
            2 => $($function)::+::<u16>($($argument),*),
            4 => $($function)::+::<u32>($($argument),*),
            8 => $($function)::+::<u64>($($argument),*),
            _ => $($function)::+::<u128>($($argument),*),
        }
    };
}

pub(super) use for_tier;

/// What makes masks absolute. Missing a marked pixel costs more than any seam's energy, and crossing a
/// protected one more than missing every marked one.
#[derive(Clone, Copy, Default)]
pub(super) struct Prices {
    /// For passing by the pixels to remove on a line that has some.
    pub miss: u128,
    pub protected: u128,
}

impl Prices {
    /// `ceiling` is more than the energy of any seam.
    pub fn new(ceiling: u128, lines_with_marked: usize) -> Self {
        Self { miss: ceiling, protected: ceiling * (lines_with_marked as u128 + 1) }
    }
}
