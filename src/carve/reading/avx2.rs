//! The luma of three bytes a pixel with AVX2, without a row of floats in between.

use std::arch::x86_64::*;
use std::array::from_fn;

use bytemuck::cast;

use super::OPAQUE;
use crate::pixels::Format;
use crate::run::Simd;

/// Holding one proves AVX2.
#[derive(Clone, Copy)]
pub(super) struct ByteLuma {
    /// Where red, green and blue lie in a pixel.
    positions: [usize; 3],
    weights: [f32; 3],
}

impl ByteLuma {
    pub fn new(simd: Simd, format: Format, weights: &[f32]) -> Option<Self> {
        (simd.avx2().is_some() && format.pixel_bytes() == 3).then(|| Self {
            positions: from_fn(|channel| format.layout.positions()[channel]),
            weights: from_fn(|channel| weights[channel]),
        })
    }

    /// Gives the same bits as `weighted_sum`. It does whole groups of eight pixels, and returns how many pixels.
    pub fn compute(self, raw: &[u8], row: &mut [u16]) -> usize {
        let eights = row.as_chunks_mut().0;
        // SAFETY: `self` proves AVX2.
        unsafe { self.compute_eights(raw.as_chunks().0, eights) };
        8 * eights.len()
    }

    #[target_feature(enable = "avx2")]
    fn compute_eights(self, raw: &[[u8; 24]], row: &mut [[u16; 8]]) {
        /// Where each pixel starts in its half of a vector, the second of which is loaded from byte 8 on.
        const STARTS: [i32; 8] = [0, 3, 6, 9, 4, 7, 10, 13];
        let sources: [__m256i; 3] =
            cast(self.positions.map(|at| STARTS.map(|start| (start + at as i32) | !0xff)));
        for (pixels, lumas) in raw.iter().zip(row) {
            let [first, second, third]: [u64; 3] = cast(*pixels);
            let bytes: __m256i = cast([first, second, second, third]);
            let part = |channel: usize| {
                let codes = _mm256_cvtepi32_ps(_mm256_shuffle_epi8(bytes, sources[channel]));
                _mm256_mul_ps(
                    _mm256_mul_ps(codes, _mm256_set1_ps(1.0 / 255.0)),
                    _mm256_set1_ps(self.weights[channel]),
                )
            };
            let sum = _mm256_add_ps(_mm256_add_ps(part(0), part(1)), part(2));
            let whole = _mm256_cvtps_epi32(_mm256_add_ps(sum, _mm256_set1_ps(OPAQUE)));
            *lumas =
                cast(_mm_packus_epi32(_mm256_castsi256_si128(whole), _mm256_extracti128_si256::<1>(whole)));
        }
    }
}
