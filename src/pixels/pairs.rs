//! Two 8-bit rows at a time into 16-bit linear light, ready to be weighted and added in exact integers.
//!
//! A *pair* is one sample's light in both rows. With alpha, each block of pairs becomes two: the upper and the
//! lower part of light times alpha, so that a nearly transparent pixel loses no precision. Channels keep their
//! memory order.

use std::array::from_fn;

use super::fixed_curve::FixedCurve;
use super::power::at_most;
use super::transfer::ColorCurves;
use super::{Alpha, Encoding, Sample, Transfer};
use crate::run::lanes::{Lanes, mul_fraction, with_lanes};
use crate::run::{Simd, prefetch, vectorised};

/// Samples are decoded in blocks of this many.
pub(crate) const BLOCK: usize = 64;

pub(crate) type Pairs = [[i16; 2]; BLOCK];

/// The fixed-point light of alpha or padding that is 255, beside colours that follow a curve.
const FULL_EXTRA: i16 = 255 << 7;

pub(crate) struct PairDecoder {
    simd: Simd,
    /// `None` if the codes are their own light.
    curve: Option<FixedCurve>,
    /// Which of every four samples are alpha or padding.
    extra: [bool; 4],
    /// If colours are multiplied by alpha: where the alpha of each of four samples lies.
    alpha_at: Option<[u8; 4]>,
    patterns: Patterns,
    /// For the portable code, the light of each code as the vectors compute it.
    table: [i16; 256],
}

/// The vectors' constants, for four pairs of words or eight pairs of bytes.
#[derive(Clone, Copy)]
struct Patterns {
    terms: [[i16; 8]; 6],
    /// 128 for a byte that is no colour.
    extra_bytes: [u8; 16],
    extra_words: [i16; 8],
    /// For each half of the bytes, the shuffle that puts each pair's alphas in the upper bytes of its words.
    alpha_sources: [[u8; 16]; 2],
}

impl Patterns {
    fn new(curve: FixedCurve, extra: [bool; 4], alpha_at: Option<[u8; 4]>) -> Self {
        // Alpha is weighted by itself, so its light is constant. Padding is a straight line.
        let extra_terms =
            if alpha_at.is_some() { [FULL_EXTRA, 0, 0, 0, 0, 0] } else { [0, 1 << 14, 0, 0, 0, 0] };
        let source = |half: usize, byte: usize| match alpha_at {
            Some(at) if byte % 2 == 1 => 8 * half as u8 + 2 * at[byte / 4] + (byte / 2 % 2) as u8,
            _ => 0x80,
        };
        Self {
            terms: from_fn(|term| {
                from_fn(|word| if extra[word / 2] { extra_terms } else { curve.terms }[term])
            }),
            extra_bytes: from_fn(|byte| u8::from(extra[byte / 2 % 4]) << 7),
            extra_words: from_fn(|word| -i16::from(extra[word / 2])),
            alpha_sources: from_fn(|half| from_fn(|byte| source(half, byte))),
        }
    }
}

impl PairDecoder {
    /// `None` for a format that has no such path.
    pub fn new(simd: Simd, encoding: Encoding) -> Option<Self> {
        let format = encoding.format;
        let curve = match format.transfer {
            _ if format.sample != Sample::U8 || (format.has_extra_channel() && format.channels() == 5) => {
                return None;
            }
            Transfer::Linear => None,
            _ if format.is_premultiplied() => return None,
            Transfer::Srgb => Some(FixedCurve::SRGB),
            Transfer::Custom => {
                Some(FixedCurve::fit(&ColorCurves::of(encoding).ok()?.shared_byte_table(simd)?))
            }
            Transfer::Gamma22 | Transfer::Gamma18 => return None,
        };
        let (channels, last) = (format.channels(), format.layout.positions()[format.channels() - 1]);
        let extra = from_fn(|at| format.has_extra_channel() && at % channels == last);
        let is_weighted = format.has_alpha() && format.alpha == Alpha::Straight;
        let alpha_at = is_weighted.then(|| from_fn(|at| (at / channels * channels + last) as u8));
        let table = match (simd, curve) {
            (Simd::Scalar, Some(curve)) => from_fn(|code| curve.light(code as u8)),
            _ => [0; 256],
        };
        let patterns = Patterns::new(curve.unwrap_or(FixedCurve::SRGB), extra, alpha_at);
        Some(Self { simd, curve, extra, alpha_at, patterns, table })
    }

    /// How far a sample's light may be off, as a share of white.
    pub fn error(&self) -> f32 {
        self.curve.map_or(0.0, |curve| curve.error)
    }

    /// The least light between one code and the next, as a share of white.
    pub fn finest_step(&self) -> f32 {
        self.curve.map_or(1.0 / 255.0, |curve| curve.finest_step)
    }

    pub fn is_weighted(&self) -> bool {
        self.alpha_at.is_some()
    }

    /// The blocks of pairs that `samples` samples take.
    pub fn blocks_for(&self, samples: usize) -> usize {
        samples.div_ceil(BLOCK) << usize::from(self.is_weighted())
    }

    /// Turns weighted sums of pairs into floats of linear light, in place, at the start of `sums`. The weights
    /// add up to `total`, which is at most 32767.
    pub fn finish(&self, total: i32, sums: &mut [[i32; BLOCK]]) {
        // The constant term is left out of pairs that are not weighted, and added here once.
        let (omitted, white) = match self.curve {
            None => ([0; 4], [255.0; 4]),
            Some(curve) => (
                self.extra
                    .map(|is_extra| if is_extra { 128 << 7 } else { i32::from(curve.terms[0]) } * total),
                self.extra.map(|is_extra| if is_extra { FULL_EXTRA.into() } else { curve.white }),
            ),
        };
        let scales = white.map(|white| 1.0 / (white * total as f32));
        if self.is_weighted() {
            // Opaque must come out as exactly 1, so alpha is scaled a hair past it and held there.
            let scales = from_fn(|at| if self.extra[at] { scales[at] * 1.000_000_4 } else { scales[at] });
            finish_weighted(self.simd, scales, self.extra.map(|is| if is { 1.0 } else { f32::MAX }), sums);
        } else {
            finish_plain(self.simd, omitted, scales, sums);
        }
    }

    /// Decodes two rows of equal length, and asks for the bytes that lie `ahead` of each, which come next.
    pub fn decode(&self, [first, second]: [&[u8]; 2], ahead: isize, pairs: &mut [Pairs]) {
        let ((first, first_rest), (second, second_rest)) = (first.as_chunks(), second.as_chunks());
        let (pairs, last) = pairs.split_at_mut(self.blocks_for(first.len() * BLOCK));
        self.decode_blocks([first, second], ahead, pairs);
        if !first_rest.is_empty() {
            let mut padded = [[0; BLOCK]; 2];
            padded[0][..first_rest.len()].copy_from_slice(first_rest);
            padded[1][..second_rest.len()].copy_from_slice(second_rest);
            self.decode_blocks([&padded[..1], &padded[1..]], 0, last);
        }
    }

    #[inline(never)]
    fn decode_blocks(&self, rows: [&[[u8; BLOCK]]; 2], ahead: isize, pairs: &mut [Pairs]) {
        with_lanes!(
            self.simd,
            |lanes| match (self.curve.is_some(), self.is_weighted()) {
                (true, true) => self.decode_vectors::<_, true, true>(lanes, rows, ahead, pairs),
                (true, false) => self.decode_vectors::<_, true, false>(lanes, rows, ahead, pairs),
                (false, true) => self.decode_vectors::<_, false, true>(lanes, rows, ahead, pairs),
                (false, false) => self.decode_vectors::<_, false, false>(lanes, rows, ahead, pairs),
            },
            self.decode_portably(rows, pairs),
        )
    }

    fn decode_portably(&self, rows: [&[[u8; BLOCK]]; 2], pairs: &mut [Pairs]) {
        let omitted = self.curve.filter(|_| !self.is_weighted()).map_or(0, |curve| curve.terms[0]);
        let is_curved = self.curve.is_some();
        for (row, blocks) in rows.into_iter().enumerate() {
            for (codes, pairs) in blocks.iter().zip(pairs.chunks_exact_mut(self.blocks_for(BLOCK))) {
                for (at, &code) in codes.iter().enumerate() {
                    let light = match (is_curved, self.extra[at % 4]) {
                        (_, true) if self.is_weighted() => {
                            if is_curved {
                                FULL_EXTRA
                            } else {
                                255
                            }
                        }
                        (true, false) => self.table[usize::from(code)] - omitted,
                        (true, true) => (i16::from(code) - 128) << 7,
                        (false, _) => code.into(),
                    };
                    pairs[0][at][row] = light;
                    if let Some(alpha_at) = self.alpha_at {
                        let alpha = i16::from(codes[at / 4 * 4 + usize::from(alpha_at[at % 4] & 3)]);
                        pairs[0][at][row] = mul_fraction(light, alpha << 7);
                        pairs[1][at][row] = light.wrapping_mul(alpha << 8);
                    }
                }
            }
        }
    }

    #[inline(always)]
    #[allow(dead_code, reason = "some processors have no lanes")]
    fn decode_vectors<L: Lanes, const CURVED: bool, const WEIGHTED: bool>(
        &self,
        l: L,
        [first, second]: [&[[u8; BLOCK]]; 2],
        ahead: isize,
        pairs: &mut [Pairs],
    ) {
        let Patterns { terms, extra_bytes, extra_words, alpha_sources } = self.patterns;
        let (zero, order) = (l.repeat([0u8; 16]), l.order_for_zips());
        let mut vectors = [zero; 6];
        for (vector, pattern) in vectors.iter_mut().zip(terms) {
            *vector = l.repeat(pattern);
        }
        let (terms, darks) = (vectors, l.repeat(self.curve.map_or([0; 16], |curve| curve.darks)));
        let dark_bias = l.add_saturating8(l.repeat(extra_bytes), l.repeat([L::SHUFFLE_BIAS; 16]));
        let blocks = pairs.chunks_exact_mut(1 + usize::from(WEIGHTED));
        for ((first, second), pairs) in first.iter().zip(second).zip(blocks) {
            prefetch(first.as_ptr().wrapping_offset(ahead));
            prefetch(second.as_ptr().wrapping_offset(ahead));
            for index in 0..BLOCK / L::BYTES {
                let codes =
                    l.zip8(l.permute(l.load(first, index), order), l.permute(l.load(second, index), order));
                // The four vectors go through each step together, which hides the multipliers' latency.
                let mut light = zip_both(l, codes, [zero; 2]);
                if CURVED {
                    let (middle, mut excess) = (l.repeat([0x80u8; 16]), codes);
                    let arguments =
                        zip_both(l, [zero; 2], [l.xor(codes[0], middle), l.xor(codes[1], middle)]);
                    for (light, argument) in light.iter_mut().zip(arguments) {
                        *light = l.mul_fraction16(terms[5], argument);
                    }
                    for term in (1..5).rev() {
                        for (light, argument) in light.iter_mut().zip(arguments) {
                            *light = l.mul_fraction16(l.add16(*light, terms[term]), argument);
                        }
                    }
                    for excess in &mut excess {
                        *excess = l.shuffle(darks, l.add_saturating8(*excess, dark_bias));
                    }
                    for (light, excess) in light.iter_mut().zip(zip_both(l, excess, [zero; 2])) {
                        *light = l.sub16(*light, excess);
                    }
                }
                for (quarter, mut light) in light.into_iter().enumerate() {
                    if WEIGHTED {
                        let to_opaque = l.and(l.xor(light, l.repeat([255i16; 8])), l.repeat(extra_words));
                        light = if CURVED { l.add16(light, terms[0]) } else { l.xor(light, to_opaque) };
                        let alphas = l.shuffle(codes[quarter / 2], l.repeat(alpha_sources[quarter % 2]));
                        l.store(&mut pairs[1], 4 * index + quarter, l.mul16(light, alphas));
                        light = l.mul_fraction16(light, l.shift_right_unsigned16(alphas, 1));
                    }
                    l.store(&mut pairs[0], 4 * index + quarter, light);
                }
            }
        }
    }
}

/// Two vectors of low bytes and two of high ones, as four of words.
#[inline(always)]
fn zip_both<L: Lanes>(l: L, low: [L::Vector; 2], high: [L::Vector; 2]) -> [L::Vector; 4] {
    let ([first, second], [third, fourth]) = (l.zip8(low[0], high[0]), l.zip8(low[1], high[1]));
    [first, second, third, fourth]
}

vectorised! {
    fn finish_plain(simd: Simd, omitted: [i32; 4], scales: [f32; 4], sums: &mut [[i32; BLOCK]]) {
        let (omitted, scales): ([i32; 16], [f32; 16]) = (from_fn(|at| omitted[at % 4]), from_fn(|at| scales[at % 4]));
        for sums in sums.as_flattened_mut().as_chunks_mut::<16>().0 {
            for at in 0..16 {
                sums[at] = (sums[at].wrapping_add(omitted[at]) as f32 * scales[at]).to_bits() as i32;
            }
        }
    }
}

vectorised! {
    fn finish_weighted(simd: Simd, scales: [f32; 4], limits: [f32; 4], sums: &mut [[i32; BLOCK]]) {
        let (scales, limits): ([f32; BLOCK], [f32; BLOCK]) = (from_fn(|at| scales[at % 4]), from_fn(|at| limits[at % 4]));
        for block in 0..sums.len() / 2 {
            let (upper, lower, mut light) = (&sums[2 * block], &sums[2 * block + 1], [0; BLOCK]);
            for at in 0..BLOCK {
                // The whole is 256 upper + lower / 256. Dividing it by 255 with shifts is exact where all pixels
                // are opaque, which so give the result that they would without alpha.
                let rest = upper[at].wrapping_add(lower[at] >> 8);
                let quotient = rest.wrapping_add((rest >> 8) + (rest >> 16) + (rest >> 24) + 3) >> 8;
                light[at] = at_most(upper[at].wrapping_add(quotient) as f32 * scales[at], limits[at]).to_bits() as i32;
            }
            sums[block] = light;
        }
    }
}
