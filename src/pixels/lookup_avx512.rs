//! Looks up 64 bytes at once in a table of 256 floats that is held in registers, one plane for each byte.

use std::arch::x86_64::*;

use bytemuck::cast;

use super::row_sums::{READ_AHEAD, RowSums};
use crate::run::SimdLevel;

pub(super) struct RegisterTable {
    planes: [[__m512i; 4]; 4],
    /// For each half of the samples, pairs the bytes of two planes. It also puts the channels in standard order,
    /// and undoes the order in which unpacking will interleave.
    pairings: [__m512i; 2],
    /// For each quarter of the bytes, where each sample's alpha lies.
    alpha_sources: [__m512i; 4],
    /// The lanes of a float vector that hold colour, and those of them that are multiplied by alpha.
    color_lanes: u16,
    weighted_lanes: u16,
}

impl RegisterTable {
    /// `positions` tells where each standard channel lies; its length divides 16. With `extra`, the last
    /// channel is not colour, and is alpha if `weighted`.
    pub fn new(
        level: SimdLevel,
        table: &[f32],
        positions: &[usize],
        extra: bool,
        weighted: bool,
    ) -> Option<Self> {
        if level != SimdLevel::Avx512 {
            return None;
        }
        let channels = positions.len();
        let source =
            |sample: usize, channel: usize| (sample / channels * channels + positions[channel]) as u8;
        let pairing = |half: usize| {
            cast(std::array::from_fn::<u8, 64, _>(|at| {
                let word = at / 2;
                let sample = 32 * half + word % 8 / 4 * 16 + word / 8 * 4 + word % 4;
                source(sample, sample % channels) + 64 * (at % 2) as u8
            }))
        };
        let alpha_source = |quarter: usize| {
            cast(std::array::from_fn::<u32, 16, _>(|lane| source(quarter * 16 + lane, channels - 1).into()))
        };
        let plane = |byte: usize| cast(std::array::from_fn::<u8, 256, _>(|at| table[at].to_le_bytes()[byte]));
        let is_color = |lane: &usize| !extra || lane % channels != channels - 1;
        let color_lanes = (0..16).filter(is_color).map(|lane| 1 << lane).sum();
        Some(Self {
            planes: std::array::from_fn(plane),
            pairings: std::array::from_fn(pairing),
            alpha_sources: std::array::from_fn(alpha_source),
            color_lanes,
            weighted_lanes: if weighted { color_lanes } else { 0 },
        })
    }

    /// Decodes the whole blocks of 64 samples, and returns how many samples those are.
    #[inline]
    pub fn decode(&self, raw: &[u8], linear: &mut [f32]) -> usize {
        let (raw, linear) = (raw.as_chunks().0, linear.as_chunks_mut().0);
        // SAFETY: `new` makes a table only at the AVX-512 level, which a context only holds if it was detected.
        unsafe {
            if self.color_lanes == u16::MAX {
                self.decode_blocks::<false>(raw, linear)
            } else {
                self.decode_blocks::<true>(raw, linear)
            }
        }
        raw.len() * 64
    }

    /// Like [`Self::decode`], it takes only whole blocks.
    pub fn add_rows(&self, job: RowSums) {
        // SAFETY: as in `decode`.
        unsafe {
            if self.color_lanes == u16::MAX {
                self.add_blocks::<false>(job)
            } else {
                self.add_blocks::<true>(job)
            }
        }
    }

    #[target_feature(enable = "avx512f,avx512bw,avx512vbmi")]
    fn decode_blocks<const EXTRA: bool>(&self, raw: &[[u8; 64]], linear: &mut [[f32; 64]]) {
        let planes = self.planes;
        for (raw, linear) in raw.iter().zip(linear) {
            *linear = cast(self.light::<EXTRA>(&planes, raw));
        }
    }

    #[target_feature(enable = "avx512f,avx512bw,avx512vbmi")]
    fn add_blocks<const EXTRA: bool>(&self, RowSums { rows, weights, is_first, sums, mut next }: RowSums) {
        let planes = self.planes;
        // Spreading a weight over a vector takes the shuffle unit, which is what limits the loop.
        let mut terms = [(&[][..], _mm512_setzero_ps()); RowSums::MOST_ROWS];
        let terms = &mut terms[..weights.len()];
        for (term, (row, &weight)) in terms.iter_mut().zip(rows.iter().zip(weights)) {
            *term = (row.as_chunks::<64>().0, _mm512_set1_ps(weight));
        }
        for (block, sums) in sums.as_chunks_mut::<64>().0.iter_mut().enumerate() {
            let mut totals: [__m512; 4] = cast(if is_first { [-0.0f32; 64] } else { *sums });
            let mut light = totals;
            for &(row, weight) in &*terms {
                _mm_prefetch::<_MM_HINT_T0>(row.as_ptr().wrapping_add(block + 4).cast());
                light = self.light::<EXTRA>(&planes, &row[block]);
                for (total, light) in totals.iter_mut().zip(light) {
                    *total = _mm512_add_ps(*total, _mm512_mul_ps(light, weight));
                }
            }
            *sums = cast(totals);
            if let Some((weight, sums)) = &mut next {
                for (sums, light) in
                    sums.as_chunks_mut::<64>().0[block].as_chunks_mut::<16>().0.iter_mut().zip(light)
                {
                    *sums = cast(_mm512_mul_ps(light, _mm512_set1_ps(*weight)));
                }
            }
        }
    }

    #[inline]
    #[target_feature(enable = "avx512f,avx512bw,avx512vbmi")]
    fn light<const EXTRA: bool>(&self, planes: &[[__m512i; 4]; 4], raw: &[u8; 64]) -> [__m512; 4] {
        _mm_prefetch::<_MM_HINT_T1>(raw.as_ptr().wrapping_add(READ_AHEAD).cast());
        let bytes: __m512i = cast(*raw);
        let upper = _mm512_movepi8_mask(bytes);
        let look_up = |[first, second, third, fourth]: [__m512i; 4]| {
            let lower = _mm512_permutex2var_epi8(first, bytes, second);
            _mm512_mask_blend_epi8(upper, lower, _mm512_permutex2var_epi8(third, bytes, fourth))
        };
        let (b0, b1, b2, b3) =
            (look_up(planes[0]), look_up(planes[1]), look_up(planes[2]), look_up(planes[3]));
        let pair = |first, second, half: usize| _mm512_permutex2var_epi8(first, self.pairings[half], second);
        let (low_a, low_b, high_a, high_b) =
            (pair(b0, b1, 0), pair(b0, b1, 1), pair(b2, b3, 0), pair(b2, b3, 1));
        let mut quarters: [__m512; 4] = cast([
            _mm512_unpacklo_epi16(low_a, high_a),
            _mm512_unpackhi_epi16(low_a, high_a),
            _mm512_unpacklo_epi16(low_b, high_b),
            _mm512_unpackhi_epi16(low_b, high_b),
        ]);
        if EXTRA {
            for (values, &sources) in quarters.iter_mut().zip(&self.alpha_sources) {
                let levels = _mm512_maskz_permutexvar_epi8(0x1111_1111_1111_1111, sources, bytes);
                let alpha = _mm512_mul_ps(_mm512_cvtepi32_ps(levels), _mm512_set1_ps(1.0 / 255.0));
                let weighted = _mm512_mask_mul_ps(*values, self.weighted_lanes, *values, alpha);
                *values = _mm512_mask_mov_ps(alpha, self.color_lanes, weighted);
            }
        }
        quarters
    }
}
