//! The integers that seam costs are summed in.
//!
//! A vector holds more narrow costs than wide ones. Sums saturate at a limit, so each is a lower bound of the true
//! cost, and exact while it stays under the limit. A cheapest seam that never saturated is therefore the true
//! cheapest one. If it did saturate, the search is repeated in the next wider type.

use bytemuck::Pod;

use crate::run::Simd;

pub(super) trait Cost: Pod + Ord + Into<u128> {
    const LIMIT: Self;
    const ZERO: Self;

    fn widened(value: u16) -> Self;
    fn saturating_from(value: u128) -> Self;
    /// Up to four values, none over the limit, can be added before calling `saturated`.
    fn plus(self, other: Self) -> Self;
    fn minus(self, other: Self) -> Self;

    #[inline(always)]
    fn saturated(self) -> Self {
        self.min(Self::LIMIT)
    }

    /// The two widest types are rare and gain little from vectors, so they are compiled only once.
    #[inline(always)]
    fn vectorise<R>(simd: Simd, kernel: impl FnOnce() -> R) -> R {
        if const { size_of::<Self>() <= 4 } { simd.vectorise(kernel) } else { kernel() }
    }
}

macro_rules! cost {
    ($type:ty, $limit:expr, $add:ident) => {
        impl Cost for $type {
            const LIMIT: Self = $limit;
            const ZERO: Self = 0;

            #[inline(always)]
            fn widened(value: u16) -> Self {
                value.into()
            }

            #[inline(always)]
            fn saturating_from(value: u128) -> Self {
                value.min(Self::LIMIT.into()) as Self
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

/// Names a cost type by its size in bytes.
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
pub(super) struct Penalties {
    /// For crossing a row that has marked pixels at a pixel that is not marked.
    pub miss: u128,
    pub protected: u128,
}

impl Penalties {
    /// `energy_bound` is more than the energy of any seam.
    pub fn new(energy_bound: u128, marked_rows: usize) -> Self {
        Self { miss: energy_bound, protected: energy_bound * (marked_rows as u128 + 1) }
    }

    /// Splits a seam's cost into its protected pixels, the marked rows that it misses, and its energy.
    pub fn split(self, cost: u128) -> (u64, u64, u64) {
        (
            (cost / self.protected) as u64,
            (cost % self.protected / self.miss) as u64,
            (cost % self.miss) as u64,
        )
    }
}
