//! Transposes taps into rows of weights with AVX2. The compiler would move them one by one.

use std::arch::x86_64::*;
use std::array::from_fn;

use bytemuck::cast;

use super::Tap;
use crate::run::simd::Avx2;

#[inline(always)]
pub(super) fn words_by_lanes(_: Avx2, taps: &[Tap; 4]) -> Tap<[i16; 4]> {
    let [a, b, c, d]: [__m256i; 4] = cast(*taps);
    // SAFETY: the token proves AVX2.
    let rows: [[[i16; 4]; 4]; 2] = cast(unsafe {
        let first = _mm256_blend_epi16::<0xaa>(a, _mm256_slli_epi32::<16>(b));
        let second = _mm256_blend_epi16::<0xaa>(c, _mm256_slli_epi32::<16>(d));
        [_mm256_unpacklo_epi32(first, second), _mm256_unpackhi_epi32(first, second)]
    });
    from_fn(|at| rows[at / 2 % 2][at / 4 * 2 + at % 2])
}

#[inline(always)]
pub(super) fn by_lanes(_: Avx2, taps: &[Tap; 4]) -> Tap<[f32; 4]> {
    let [a, b, c, d]: [__m256; 4] = cast(*taps);
    // SAFETY: the token proves AVX2.
    let rows: [[[f32; 4]; 2]; 4] = cast(unsafe {
        let low = [_mm256_unpacklo_ps(a, c), _mm256_unpacklo_ps(b, d)];
        let high = [_mm256_unpackhi_ps(a, c), _mm256_unpackhi_ps(b, d)];
        [
            _mm256_unpacklo_ps(low[0], low[1]),
            _mm256_unpackhi_ps(low[0], low[1]),
            _mm256_unpacklo_ps(high[0], high[1]),
            _mm256_unpackhi_ps(high[0], high[1]),
        ]
    });
    from_fn(|at| rows[at % 4][at / 4])
}
