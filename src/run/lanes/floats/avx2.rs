//! [`FloatLanes`] on AVX2.

use std::arch::x86_64::*;

use bytemuck::cast;

use super::{FloatLanes, WIDTH};
use crate::run::simd::Avx2;

/// Implements methods as `name(arguments) -> result = expression`, in which intrinsics may be called.
macro_rules! operations {
    ($($name:ident $(<$constant:ident>)? ($($argument:ident: $type:ty),*) -> $result:ty = $body:expr;)*) => {$(
        #[inline(always)]
        #[allow(unused_unsafe)]
        fn $name $(<const $constant: i32>)? (self, $($argument: $type),*) -> $result {
            // SAFETY: `self` is the token that proves the instructions, and none of them touches memory.
            unsafe { $body }
        }
    )*};
}

impl FloatLanes for Avx2 {
    type Floats = __m256;
    /// For a shuffle of bytes, of which Intel's newer processors do two in the time of one of floats.
    type Order = __m256i;

    operations! {
        read(values: &[f32; WIDTH]) -> __m256 = cast(*values);
        write(a: __m256) -> [f32; WIDTH] = cast(a);
        add(a: __m256, b: __m256) -> __m256 = _mm256_add_ps(a, b);
        sub(a: __m256, b: __m256) -> __m256 = _mm256_sub_ps(a, b);
        mul(a: __m256, b: __m256) -> __m256 = _mm256_mul_ps(a, b);
        div(a: __m256, b: __m256) -> __m256 = _mm256_div_ps(a, b);
        at_most(a: __m256, b: __m256) -> __m256 = _mm256_min_ps(a, b);
        at_least(a: __m256, b: __m256) -> __m256 = _mm256_max_ps(a, b);
        greater(a: __m256, b: __m256) -> __m256 = _mm256_cmp_ps::<_CMP_GT_OQ>(a, b);
        equal(a: __m256, b: __m256) -> __m256 = _mm256_cmp_ps::<_CMP_EQ_OQ>(a, b);
        unequal(a: __m256, b: __m256) -> __m256 = _mm256_cmp_ps::<_CMP_NEQ_UQ>(a, b);
        any(mask: __m256) -> bool = _mm256_movemask_ps(mask) != 0;
        select(mask: __m256, a: __m256, b: __m256) -> __m256 = _mm256_blendv_ps(b, a, mask);
        and_bits(a: __m256, b: __m256) -> __m256 = _mm256_and_ps(a, b);
        or_bits(a: __m256, b: __m256) -> __m256 = _mm256_or_ps(a, b);
        order(sources: [u32; 4]) -> __m256i =
            _mm256_add_epi32(_mm256_mullo_epi32(cast([sources; 2]), _mm256_set1_epi32(0x0404_0404)), _mm256_set1_epi32(0x0302_0100));
        reorder(a: __m256, order: __m256i) -> __m256 = cast(_mm256_shuffle_epi8(cast(a), order));
        look_up<SHIFT>(table: &[f32; WIDTH], keys: __m256) -> __m256 =
            _mm256_permutevar8x32_ps(cast(*table), _mm256_srli_epi32::<SHIFT>(cast(keys)));
        join_four(v: [f32; 4], factor: Option<f32>) -> [f32; 4] = {
            let mut four = _mm_setr_ps(v[0], v[1], v[2], v[3]);
            std::arch::asm!("/* {0} */", inout(xmm_reg) four, options(pure, nomem, nostack, preserves_flags));
            cast(if let Some(factor) = factor { _mm_mul_ps(four, _mm_set1_ps(factor)) } else { four })
        };
        widen_bytes(bytes: [u8; WIDTH]) -> __m256 =
            _mm256_cvtepi32_ps(_mm256_cvtepu8_epi32(_mm_cvtsi64_si128(cast(bytes))));
        widen_words(words: [u16; WIDTH]) -> __m256 = _mm256_cvtepi32_ps(_mm256_cvtepu16_epi32(cast(words)));
        widen_halves(halves: [u16; WIDTH]) -> __m256 = _mm256_cvtph_ps(cast(halves));
        narrow_to_bytes(v: [__m256; 2]) -> [u8; 2 * WIDTH] = {
            let words = _mm256_packus_epi32(_mm256_cvtps_epi32(v[0]), _mm256_cvtps_epi32(v[1]));
            let order = _mm256_setr_epi32(0, 4, 1, 5, 0, 0, 0, 0);
            cast(_mm256_castsi256_si128(_mm256_permutevar8x32_epi32(_mm256_packus_epi16(words, words), order)))
        };
        narrow_to_words(v: [__m256; 2]) -> [u16; 2 * WIDTH] = {
            let words = _mm256_packus_epi32(_mm256_cvtps_epi32(v[0]), _mm256_cvtps_epi32(v[1]));
            cast(_mm256_permute4x64_epi64::<0xd8>(words))
        };
        narrow_to_halves(v: [__m256; 2]) -> [u16; 2 * WIDTH] = cast([
            _mm256_cvtps_ph::<_MM_FROUND_TO_NEAREST_INT>(v[0]),
            _mm256_cvtps_ph::<_MM_FROUND_TO_NEAREST_INT>(v[1]),
        ]);
    }
}
