//! 16-bit sRGB to linear light with x86's vectors, which beat a table that only the second cache can hold.

use std::arch::x86_64::*;

use bytemuck::cast;

use super::Format;
use super::power::{SRGB_KNEE_SHIFT, SRGB_PIECE_BIT, SRGB_QUARTICS};
use crate::run::lanes::Lanes;
use crate::run::simd::{Avx2, Avx512};
use crate::run::{Simd, prefetch};

const BLOCK: usize = 64;
const BYTES_AHEAD: usize = 1536;

/// Gives what `srgb_to_linear_quickly` does for each word as a float.
pub(super) struct WordDecoder {
    simd: Simd,
    step: f32,
    /// Which of every four words follow no curve.
    extra: [bool; 4],
    /// All words are colours, and none is past white.
    is_plain: bool,
}

impl WordDecoder {
    /// `simd` has AVX2 at least.
    pub fn new(simd: Simd, format: Format) -> Self {
        let (step, extra) = (1.0 / format.sample.full_scale(), format.extra_lanes());
        let is_plain = extra == [false; 4] && step * f32::from(u16::MAX) <= 1.0;
        Self { simd, step, extra, is_plain }
    }

    pub fn decode(&self, raw: &[u8], linear: &mut [f32]) {
        let (blocks, rest) = raw.as_chunks();
        self.decode_blocks(blocks, linear.as_chunks_mut().0);
        if !rest.is_empty() {
            let (mut padded, mut out) = ([[0; 2 * BLOCK]], [[0.0; BLOCK]]);
            padded[0][..rest.len()].copy_from_slice(rest);
            self.decode_blocks(&padded, &mut out);
            linear[blocks.len() * BLOCK..][..rest.len() / 2].copy_from_slice(&out[0][..rest.len() / 2]);
        }
    }

    #[inline(never)]
    fn decode_blocks(&self, raw: &[[u8; 2 * BLOCK]], linear: &mut [[f32; BLOCK]]) {
        let (raw, linear) = (raw.as_flattened(), linear.as_flattened_mut());
        macro_rules! kernel {
            ($lanes:ident) => {
                $lanes.vectorise(
                    #[inline(always)]
                    || match self.is_plain {
                        true => self.decode_vectors::<_, true>($lanes, raw, linear),
                        false => self.decode_vectors::<_, false>($lanes, raw, linear),
                    },
                )
            };
        }
        match self.simd {
            Simd::Avx512(lanes) => kernel!(lanes),
            Simd::Avx2(lanes) => kernel!(lanes),
            Simd::Scalar => unreachable!("the portable code uses a table"),
        }
    }

    /// Four vectors become floats while the four before them follow the curve, which hides the latency of both.
    #[inline(always)]
    fn decode_vectors<L: Widen, const IS_PLAIN: bool>(&self, l: L, raw: &[u8], linear: &mut [f32]) {
        let (step, one, shift) =
            (l.repeat([self.step; 4]), l.repeat([1.0f32; 4]), l.repeat([SRGB_KNEE_SHIFT; 4]));
        let extra = l.repeat(self.extra.map(|is_extra| -i32::from(is_extra)));
        let (mut tables, mut stored) = ([one; 5], [one; 4]);
        for (table, &terms) in tables.iter_mut().zip(&SRGB_QUARTICS) {
            *table = l.load(&[terms; 2], 0);
        }
        let mut groups = raw.chunks_exact(2 * L::BYTES);
        let Some(first) = groups.next() else { return };
        for (index, stored) in stored.iter_mut().enumerate() {
            *stored = l.scale32(l.widen(first, index), step);
        }
        for linear in linear[..raw.len() / 2].chunks_exact_mut(L::BYTES) {
            let next = groups.next().unwrap_or(first);
            (0..2 * L::BYTES)
                .step_by(64)
                .for_each(|at| prefetch(next.as_ptr().wrapping_add(BYTES_AHEAD + at)));
            let [mut values, mut pieces, mut light] = [stored; 3];
            for at in 0..4 {
                stored[at] = l.scale32(l.widen(next, at), step);
                if !IS_PLAIN {
                    values[at] = l.min_floats(values[at], one);
                }
                pieces[at] =
                    l.shift_right_signed32(l.mul_then_add_floats(values[at], one, shift), SRGB_PIECE_BIT);
                light[at] = l.permute(tables[4], pieces[at]);
            }
            for &table in tables[..4].iter().rev() {
                for at in 0..4 {
                    light[at] = l.mul_then_add_floats(light[at], values[at], l.permute(table, pieces[at]));
                }
            }
            for (at, (light, value)) in light.into_iter().zip(values).enumerate() {
                l.store(
                    linear,
                    at,
                    if IS_PLAIN { light } else { l.xor(light, l.and(l.xor(light, value), extra)) },
                );
            }
        }
    }
}

trait Widen: Lanes {
    /// The words of half a vector, number `index`, in 32 bits.
    fn widen(self, raw: &[u8], index: usize) -> Self::Vector;
}

impl Widen for Avx2 {
    #[inline(always)]
    fn widen(self, raw: &[u8], index: usize) -> __m256i {
        // SAFETY: the token proves AVX2.
        unsafe { _mm256_cvtepu16_epi32(cast(raw.as_chunks::<16>().0[index])) }
    }
}

impl Widen for Avx512 {
    #[inline(always)]
    fn widen(self, raw: &[u8], index: usize) -> __m512i {
        // SAFETY: the token proves AVX-512.
        unsafe { _mm512_cvtepu16_epi32(cast(raw.as_chunks::<32>().0[index])) }
    }
}
