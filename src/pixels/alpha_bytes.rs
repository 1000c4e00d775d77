//! Looks up 8-bit colours and weights them by alpha with AVX2. The compiler would build each vector lane by lane.

use std::arch::x86_64::*;

use bytemuck::cast;

use crate::run::simd::{Avx2, hidden};

/// Decodes the pixels that make whole pairs, and returns how many those are. `positions` are the places of red,
/// green, blue and alpha in a pixel.
pub(super) fn look_up(
    _: Avx2,
    table: &[f32; 256],
    positions: [usize; 4],
    raw: &[u8],
    linear: &mut [f32],
) -> usize {
    let pairs = raw.as_chunks().0;
    // SAFETY: the token proves AVX2.
    unsafe { look_up_pairs(table, positions, pairs, linear.as_chunks_mut().0) };
    2 * pairs.len()
}

#[target_feature(enable = "avx2")]
fn look_up_pairs(table: &[f32; 256], positions: [usize; 4], raw: &[[u8; 8]], linear: &mut [[f32; 8]]) {
    let [red, green, blue, alpha] = positions.map(|at| at & 3);
    let alphas = cast([[alpha as i32 | !0xff; 4], [(4 + alpha as i32) | !0xff; 4]]);
    let (step, one) = (_mm256_set1_ps(1.0 / 255.0), _mm256_set1_ps(1.0));
    for (pair, linear) in raw.iter().zip(linear) {
        // Knowing that only one lane is used, the compiler would trade the cheap broadcast for a shuffle.
        let light = |at: usize| hidden(_mm256_set1_ps(table[usize::from(pair[at])]));
        let reds = _mm256_blend_ps::<0x10>(light(red), light(4 + red));
        let greens = _mm256_blend_ps::<0x20>(light(green), light(4 + green));
        let blues = _mm256_blend_ps::<0x40>(light(blue), light(4 + blue));
        let colors = _mm256_blend_ps::<0xcc>(
            _mm256_blend_ps::<0x22>(reds, greens),
            _mm256_blend_ps::<0x88>(blues, one),
        );
        let codes = _mm256_shuffle_epi8(_mm256_set1_epi64x(i64::from_le_bytes(*pair)), alphas);
        let weights = _mm256_min_ps(_mm256_mul_ps(_mm256_cvtepi32_ps(codes), step), one);
        *linear = cast(_mm256_mul_ps(colors, weights));
    }
}
