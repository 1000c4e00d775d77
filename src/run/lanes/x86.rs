//! [`Lanes`] on AVX2 and AVX-512.

use std::arch::x86_64::*;

use bytemuck::cast;

use super::{Lanes, operations};
use crate::run::simd::{Avx2, Avx512, hidden};

/// Four rows of four, transposed.
const TRANSPOSED: [i32; 16] = [0, 4, 8, 12, 1, 5, 9, 13, 2, 6, 10, 14, 3, 7, 11, 15];

/// Without a value that needs it, the compiler spills vectors to unaligned places, half of which cross a cache line.
#[inline(always)]
fn align_stack<V>() {
    std::hint::black_box(std::mem::MaybeUninit::<V>::uninit().as_ptr());
}

impl Lanes for Avx2 {
    type Vector = __m256i;
    const SHUFFLE_BIAS: u8 = 128 - 16;

    // This has no vector instructions itself, and so the kernel cannot be drawn into it.
    #[inline(never)]
    fn apart(self, kernel: impl FnOnce()) {
        self.vectorise(
            #[inline(always)]
            || {
                align_stack::<Self::Vector>();
                kernel()
            },
        )
    }

    operations! {
        permute(a, order) = _mm256_permutevar8x32_epi32(a, order);
        order_after_zips(v: [__m256i; 4]) -> [__m256i; 4] = [
            _mm256_permute2x128_si256::<0x20>(v[0], v[1]),
            _mm256_permute2x128_si256::<0x20>(v[2], v[3]),
            _mm256_permute2x128_si256::<0x31>(v[0], v[1]),
            _mm256_permute2x128_si256::<0x31>(v[2], v[3]),
        ];
        order_after_packs() = _mm256_setr_epi32(0, 4, 1, 5, 2, 6, 3, 7);
        zip8(a, b) -> [__m256i; 2] = [_mm256_unpacklo_epi8(a, b), _mm256_unpackhi_epi8(a, b)];
        zip16(a, b) -> [__m256i; 2] = [_mm256_unpacklo_epi16(a, b), _mm256_unpackhi_epi16(a, b)];
        zip32(a, b) -> [__m256i; 2] = [_mm256_unpacklo_epi32(a, b), _mm256_unpackhi_epi32(a, b)];
        zip64(a, b) -> [__m256i; 2] =
            [cast(hidden(cast(_mm256_unpacklo_epi64(a, b)))), cast(hidden(cast(_mm256_unpackhi_epi64(a, b))))];
        previous16(a, b) = _mm256_alignr_epi8::<14>(b, _mm256_permute2x128_si256::<0x21>(a, b));
        previous32(a, b) = _mm256_alignr_epi8::<12>(b, _mm256_permute2x128_si256::<0x21>(a, b));
        next16(a, b) = _mm256_alignr_epi8::<2>(_mm256_permute2x128_si256::<0x21>(a, b), a);
        shuffle(a, b) = _mm256_shuffle_epi8(a, b);
        shuffle_wrapping(a, b) = _mm256_shuffle_epi8(a, b);
        pack32(a, b) = _mm256_packus_epi32(a, b);
        pack16(a, b) = _mm256_packus_epi16(a, b);
        and(a, b) = _mm256_and_si256(a, b);
        xor(a, b) = _mm256_xor_si256(a, b);
        add_saturating8(a, b) = _mm256_adds_epu8(a, b);
        add8(a, b) = _mm256_add_epi8(a, b);
        sub8(a, b) = _mm256_sub_epi8(a, b);
        mul_add8(a, b, c, ones) -> [__m256i; 2] = [
            _mm256_maddubs_epi16(_mm256_unpacklo_epi8(a, c), _mm256_unpacklo_epi8(b, ones)),
            _mm256_maddubs_epi16(_mm256_unpackhi_epi8(a, c), _mm256_unpackhi_epi8(b, ones)),
        ];
        add16(a, b) = _mm256_add_epi16(a, b);
        sub16(a, b) = _mm256_sub_epi16(a, b);
        add_saturating_signed16(a, b) = _mm256_adds_epi16(a, b);
        add_saturating_unsigned16(a, b) = _mm256_adds_epu16(a, b);
        sub_saturating_unsigned16(a, b) = _mm256_subs_epu16(a, b);
        mean_unsigned16(a, b) = _mm256_avg_epu16(a, b);
        abs16(a) = _mm256_abs_epi16(a);
        min_unsigned16(a, b) = _mm256_min_epu16(a, b);
        shift_right_unsigned16(a, bits: i32) = _mm256_srl_epi16(a, _mm_cvtsi32_si128(bits));
        mul16(a, b) = _mm256_mullo_epi16(a, b);
        mul_fraction16(a, b) = _mm256_mulhrs_epi16(a, b);
        mul_add_pairs16(a, b) = _mm256_madd_epi16(a, b);
        add32(a, b) = _mm256_add_epi32(a, b);
        shift_right_signed32(a, bits: i32) = _mm256_sra_epi32(a, _mm_cvtsi32_si128(bits));
        scale32(a, b) = cast(_mm256_mul_ps(_mm256_cvtepi32_ps(a), cast(b)));
        scaled_root32(a, b) = _mm256_cvtps_epi32(_mm256_mul_ps(_mm256_sqrt_ps(_mm256_cvtepi32_ps(a)), cast(b)));
        min_floats(a, b) = cast(_mm256_min_ps(cast(a), cast(b)));
        mul_then_add_floats(a, b, c) = cast(_mm256_add_ps(_mm256_mul_ps(cast(a), cast(b)), cast(c)));
    }
}

impl Lanes for Avx512 {
    type Vector = __m512i;
    const SHUFFLE_BIAS: u8 = 128 - 16;

    // This has no vector instructions itself, and so the kernel cannot be drawn into it.
    #[inline(never)]
    fn apart(self, kernel: impl FnOnce()) {
        self.vectorise(
            #[inline(always)]
            || {
                align_stack::<Self::Vector>();
                kernel()
            },
        )
    }

    operations! {
        permute(a, order) = _mm512_permutexvar_epi32(order, a);
        order_after_zips(v: [__m512i; 4]) -> [__m512i; 4] = {
            let (a, b) = (_mm512_shuffle_i32x4::<0x44>(v[0], v[1]), _mm512_shuffle_i32x4::<0x44>(v[2], v[3]));
            let (c, d) = (_mm512_shuffle_i32x4::<0xee>(v[0], v[1]), _mm512_shuffle_i32x4::<0xee>(v[2], v[3]));
            [
                _mm512_shuffle_i32x4::<0x88>(a, b),
                _mm512_shuffle_i32x4::<0xdd>(a, b),
                _mm512_shuffle_i32x4::<0x88>(c, d),
                _mm512_shuffle_i32x4::<0xdd>(c, d),
            ]
        };
        order_after_packs() = cast(TRANSPOSED);
        zip8(a, b) -> [__m512i; 2] = [_mm512_unpacklo_epi8(a, b), _mm512_unpackhi_epi8(a, b)];
        zip16(a, b) -> [__m512i; 2] = [_mm512_unpacklo_epi16(a, b), _mm512_unpackhi_epi16(a, b)];
        zip32(a, b) -> [__m512i; 2] = [_mm512_unpacklo_epi32(a, b), _mm512_unpackhi_epi32(a, b)];
        zip64(a, b) -> [__m512i; 2] = [_mm512_unpacklo_epi64(a, b), _mm512_unpackhi_epi64(a, b)];
        previous16(a, b) = _mm512_alignr_epi8::<14>(b, _mm512_alignr_epi64::<6>(b, a));
        previous32(a, b) = _mm512_alignr_epi32::<15>(b, a);
        next16(a, b) = _mm512_alignr_epi8::<2>(_mm512_alignr_epi64::<2>(b, a), a);
        shuffle(a, b) = _mm512_shuffle_epi8(a, b);
        shuffle_wrapping(a, b) = _mm512_shuffle_epi8(a, b);
        pack32(a, b) = _mm512_packus_epi32(a, b);
        pack16(a, b) = _mm512_packus_epi16(a, b);
        and(a, b) = _mm512_and_si512(a, b);
        xor(a, b) = _mm512_xor_si512(a, b);
        add_saturating8(a, b) = _mm512_adds_epu8(a, b);
        add8(a, b) = _mm512_add_epi8(a, b);
        sub8(a, b) = _mm512_sub_epi8(a, b);
        mul_add8(a, b, c, ones) -> [__m512i; 2] = [
            _mm512_maddubs_epi16(_mm512_unpacklo_epi8(a, c), _mm512_unpacklo_epi8(b, ones)),
            _mm512_maddubs_epi16(_mm512_unpackhi_epi8(a, c), _mm512_unpackhi_epi8(b, ones)),
        ];
        add16(a, b) = _mm512_add_epi16(a, b);
        sub16(a, b) = _mm512_sub_epi16(a, b);
        add_saturating_signed16(a, b) = _mm512_adds_epi16(a, b);
        add_saturating_unsigned16(a, b) = _mm512_adds_epu16(a, b);
        sub_saturating_unsigned16(a, b) = _mm512_subs_epu16(a, b);
        mean_unsigned16(a, b) = _mm512_avg_epu16(a, b);
        abs16(a) = _mm512_abs_epi16(a);
        min_unsigned16(a, b) = _mm512_min_epu16(a, b);
        shift_right_unsigned16(a, bits: i32) = _mm512_srl_epi16(a, _mm_cvtsi32_si128(bits));
        mul16(a, b) = _mm512_mullo_epi16(a, b);
        mul_fraction16(a, b) = _mm512_mulhrs_epi16(a, b);
        mul_add_pairs16(a, b) = _mm512_madd_epi16(a, b);
        add32(a, b) = _mm512_add_epi32(a, b);
        shift_right_signed32(a, bits: i32) = _mm512_sra_epi32(a, _mm_cvtsi32_si128(bits));
        scale32(a, b) = cast(_mm512_mul_ps(_mm512_cvtepi32_ps(a), cast(b)));
        scaled_root32(a, b) = _mm512_cvtps_epi32(_mm512_mul_ps(_mm512_sqrt_ps(_mm512_cvtepi32_ps(a)), cast(b)));
        min_floats(a, b) = cast(_mm512_min_ps(cast(a), cast(b)));
        mul_then_add_floats(a, b, c) = cast(_mm512_add_ps(_mm512_mul_ps(cast(a), cast(b)), cast(c)));
    }
}
