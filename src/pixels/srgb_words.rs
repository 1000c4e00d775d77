//! 16-bit sRGB to linear light with AVX2, which beats a table that only the second cache can hold.

use std::arch::x86_64::*;

use bytemuck::cast;

use super::power::{SRGB_KNEE_SHIFT, SRGB_QUARTICS};
use crate::run::prefetch;
use crate::run::simd::Avx2;

/// Four vectors go through each step together, which hides their latency.
const GROUP: usize = 32;
const BYTES_AHEAD: usize = 1536;

/// Gives what `srgb_to_linear_quickly` does for each word times `step`. Those of every four that are `extra` follow
/// no curve.
pub(super) fn decode(_: Avx2, step: f32, extra: [bool; 4], raw: &[u8], linear: &mut [f32]) {
    let kernel = |raw: &[[u8; 2 * GROUP]], linear: &mut [[f32; GROUP]]| {
        // SAFETY: the token proves AVX2.
        unsafe {
            match extra == [false; 4] && step * f32::from(u16::MAX) <= 1.0 {
                true => decode_groups::<true>(step, extra, raw, linear),
                false => decode_groups::<false>(step, extra, raw, linear),
            }
        }
    };
    let (groups, rest) = raw.as_chunks();
    kernel(groups, linear.as_chunks_mut().0);
    if !rest.is_empty() {
        let (mut padded, mut out) = ([[0; 2 * GROUP]], [[0.0; GROUP]]);
        padded[0][..rest.len()].copy_from_slice(rest);
        kernel(&padded, &mut out);
        linear[groups.len() * GROUP..][..rest.len() / 2].copy_from_slice(&out[0][..rest.len() / 2]);
    }
}

/// With `IS_PLAIN` all words are colours, and none is past white.
#[target_feature(enable = "avx2")]
fn decode_groups<const IS_PLAIN: bool>(
    step: f32,
    extra: [bool; 4],
    raw: &[[u8; 2 * GROUP]],
    linear: &mut [[f32; GROUP]],
) {
    let (step, extra) = (_mm256_set1_ps(step), cast([extra.map(|is_extra| -i32::from(is_extra)); 2]));
    for (raw, linear) in raw.iter().zip(linear) {
        prefetch(raw.as_ptr().wrapping_add(BYTES_AHEAD));
        let [mut stored, mut sums] = [[step; 4]; 2];
        let mut pieces = [_mm256_setzero_si256(); 4];
        for (at, &words) in raw.as_chunks::<16>().0.iter().enumerate() {
            stored[at] = _mm256_mul_ps(_mm256_cvtepi32_ps(_mm256_cvtepu16_epi32(cast(words))), step);
            if !IS_PLAIN {
                stored[at] = _mm256_min_ps(stored[at], _mm256_set1_ps(1.0));
            }
            pieces[at] =
                _mm256_srli_epi32::<22>(cast(_mm256_add_ps(stored[at], _mm256_set1_ps(SRGB_KNEE_SHIFT))));
            sums[at] = _mm256_permutevar8x32_ps(cast(SRGB_QUARTICS[4]), pieces[at]);
        }
        for &terms in SRGB_QUARTICS[..4].iter().rev() {
            for at in 0..4 {
                let term = _mm256_permutevar8x32_ps(cast(terms), pieces[at]);
                sums[at] = _mm256_add_ps(_mm256_mul_ps(sums[at], stored[at]), term);
            }
        }
        for at in (0..4).filter(|_| !IS_PLAIN) {
            sums[at] = _mm256_blendv_ps(sums[at], stored[at], extra);
        }
        *linear = cast(sums);
    }
}
