//! More operations on x86's [`Lanes`], among them the fused multiply-add. A kernel that uses it must give bits that
//! portable code can match, as one does whose inputs are few enough to test them all.

use std::arch::x86_64::*;

use bytemuck::cast;

use super::{Lanes, operations};
use crate::run::simd::{Avx2, Avx512};

pub(crate) trait FusedLanes: Lanes {
    /// The words of half a vector, number `index`, as floats.
    fn floats(self, raw: &[u8], index: usize) -> Self::Vector;
    fn max_floats(self, first: Self::Vector, second: Self::Vector) -> Self::Vector;
    /// One of every four floats, by the low two bits of its index.
    fn choose(self, floats: Self::Vector, indices: Self::Vector) -> Self::Vector;
    /// Multiplies and adds floats with one rounding. The processor must have FMA.
    unsafe fn fuse(self, values: Self::Vector, factors: Self::Vector, terms: Self::Vector) -> Self::Vector;
}

impl FusedLanes for Avx2 {
    #[inline(always)]
    fn floats(self, raw: &[u8], index: usize) -> __m256i {
        // SAFETY: the token proves AVX2.
        cast(unsafe { _mm256_cvtepi32_ps(_mm256_cvtepu16_epi32(cast(raw.as_chunks::<16>().0[index]))) })
    }

    operations! {
        max_floats(a, b) = cast(_mm256_max_ps(cast(a), cast(b)));
        choose(a, b) = cast(_mm256_permutevar_ps(cast(a), b));
    }

    #[inline(always)]
    unsafe fn fuse(self, values: __m256i, factors: __m256i, terms: __m256i) -> __m256i {
        // SAFETY: the caller proves FMA.
        cast(unsafe { _mm256_fmadd_ps(cast(values), cast(factors), cast(terms)) })
    }
}

impl FusedLanes for Avx512 {
    #[inline(always)]
    fn floats(self, raw: &[u8], index: usize) -> __m512i {
        // SAFETY: the token proves AVX-512.
        cast(unsafe { _mm512_cvtepi32_ps(_mm512_cvtepu16_epi32(cast(raw.as_chunks::<32>().0[index]))) })
    }

    operations! {
        max_floats(a, b) = cast(_mm512_max_ps(cast(a), cast(b)));
        choose(a, b) = cast(_mm512_permutevar_ps(cast(a), b));
    }

    #[inline(always)]
    unsafe fn fuse(self, values: __m512i, factors: __m512i, terms: __m512i) -> __m512i {
        // SAFETY: the token proves AVX-512.
        cast(unsafe { _mm512_fmadd_ps(cast(values), cast(factors), cast(terms)) })
    }
}
