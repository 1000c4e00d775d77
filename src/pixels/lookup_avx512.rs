//! Looks up 64 bytes at once in a table of 256 floats that is held in registers, one plane for each byte.

use std::arch::x86_64::*;

use bytemuck::cast;

use super::RowSums;
use crate::run::SimdLevel;

/// Several rows are read in turns, in short pieces, which the processor does not foresee.
const READ_AHEAD: usize = 128 << 10;

pub(super) struct RegisterTable {
    planes: [[__m512i; 4]; 4],
    /// Puts the channels in standard order, and undoes the order in which unpacking interleaves.
    arrangement: __m512i,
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
        let arrangement: [u8; 64] = std::array::from_fn(|at| {
            let sample = at % 16 / 4 * 16 + at / 16 * 4 + at % 4;
            source(sample, sample % channels)
        });
        let alpha_source = |quarter: usize| {
            cast(std::array::from_fn::<u32, 16, _>(|lane| source(quarter * 16 + lane, channels - 1).into()))
        };
        let plane = |byte: usize| cast(std::array::from_fn::<u8, 256, _>(|at| table[at].to_le_bytes()[byte]));
        let is_color = |lane: &usize| !extra || lane % channels != channels - 1;
        let color_lanes = (0..16).filter(is_color).map(|lane| 1 << lane).sum();
        Some(Self {
            planes: std::array::from_fn(plane),
            arrangement: cast(arrangement),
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
        for (block, sums) in sums.as_chunks_mut::<64>().0.iter_mut().enumerate() {
            let mut totals: [__m512; 4] = cast(if is_first { [-0.0f32; 64] } else { *sums });
            let mut light = totals;
            for (row, &weight) in rows.iter().zip(weights) {
                _mm_prefetch::<_MM_HINT_T0>(row.as_ptr().wrapping_add(64 * block + 256).cast());
                light = self.light::<EXTRA>(&planes, &row.as_chunks().0[block]);
                for (total, light) in totals.iter_mut().zip(light) {
                    *total = _mm512_add_ps(*total, _mm512_mul_ps(light, _mm512_set1_ps(weight)));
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
        let index = _mm512_permutexvar_epi8(self.arrangement, bytes);
        let upper = _mm512_movepi8_mask(index);
        let look_up = |[first, second, third, fourth]: [__m512i; 4]| {
            let half_done = _mm512_mask2_permutex2var_epi8(first, index, !upper, second);
            _mm512_mask2_permutex2var_epi8(third, half_done, upper, fourth)
        };
        let (b0, b1, b2, b3) =
            (look_up(planes[0]), look_up(planes[1]), look_up(planes[2]), look_up(planes[3]));
        let (low_a, low_b) = (_mm512_unpacklo_epi8(b0, b1), _mm512_unpackhi_epi8(b0, b1));
        let (high_a, high_b) = (_mm512_unpacklo_epi8(b2, b3), _mm512_unpackhi_epi8(b2, b3));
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
