//! The vector code that decodes a tile of pairs into L1, on the straight line or the quintic.

use std::array::from_fn;

use super::{Column, Curve, MOST_PAIRS, PairDecoder, RowPair};
use crate::pixels::srgb::quintic::{DARKS, TERMS};
use crate::resample::vertical::BLOCK;
use crate::run::lanes::Lanes;
use crate::run::prefetch_near;

impl PairDecoder {
    /// Fills `columns` from the blocks of `rows` from `first` on, and prefetches the bytes that lie `ahead` of each.
    /// Every four vectors of pairs are in the order that [`Lanes::order_after_zips`] undoes.
    #[inline(always)]
    pub fn decode<L: Lanes>(
        &self,
        l: L,
        rows: &[RowPair],
        first: usize,
        ahead: isize,
        columns: &mut [Column],
    ) {
        macro_rules! kernel {
            ($is_quintic:literal) => {
                l.apart(
                    #[inline(always)]
                    || decode::<L, $is_quintic>(l, self.patterns, rows, first, ahead, columns),
                )
            };
        }
        match self.curve {
            Curve::Segments => unreachable!("means have their own kernels"),
            Curve::Quintic => kernel!(true),
            Curve::Straight => kernel!(false),
        }
    }
}

#[inline(always)]
fn decode<L: Lanes, const IS_QUINTIC: bool>(
    l: L,
    patterns: Patterns,
    rows: &[RowPair],
    first: usize,
    ahead: isize,
    columns: &mut [Column],
) {
    let (zero, len) = (l.repeat([0u8; 16]), columns.len());
    for (pair, rows) in (0..MOST_PAIRS).zip(rows) {
        let (above, below) = (&rows[0][first..][..len], &rows[1][first..][..len]);
        for ((above, below), column) in above.iter().zip(below).zip(&mut *columns) {
            prefetch_near(above.as_ptr().wrapping_offset(ahead));
            prefetch_near(below.as_ptr().wrapping_offset(ahead));
            for index in 0..BLOCK / L::BYTES {
                let codes = l.zip8(l.load(above, index), l.load(below, index));
                let light =
                    if IS_QUINTIC { quintic(l, &patterns, codes) } else { zip_both(l, codes, [zero; 2]) };
                for (at, light) in light.into_iter().enumerate() {
                    l.store(&mut column[pair], 4 * index + at, light);
                }
            }
        }
    }
}

/// The light of two vectors of codes, less the constant term. The four vectors of words go through each step
/// together, which hides the multipliers' latency.
#[inline(always)]
fn quintic<L: Lanes>(l: L, patterns: &Patterns, codes: [L::Vector; 2]) -> [L::Vector; 4] {
    let (zero, middle) = (l.repeat([0u8; 16]), l.repeat([0x80u8; 16]));
    let arguments = zip_both(l, [zero; 2], [l.xor(codes[0], middle), l.xor(codes[1], middle)]);
    let mut light = [zero; 4];
    for term in (1..6).rev() {
        for (light, argument) in light.iter_mut().zip(arguments) {
            *light = l.mul_fraction16(l.add16(*light, l.repeat(patterns.terms[term])), argument);
        }
    }
    let dark_bias = l.add_saturating8(l.repeat(patterns.extra_bytes), l.repeat([L::SHUFFLE_BIAS; 16]));
    let mut excess = codes;
    for excess in &mut excess {
        *excess = l.shuffle(l.repeat(DARKS), l.add_saturating8(*excess, dark_bias));
    }
    for (light, excess) in light.iter_mut().zip(zip_both(l, excess, [zero; 2])) {
        *light = l.sub16(*light, excess);
    }
    light
}

/// Two vectors of low bytes and two of high ones, as four of words.
#[inline(always)]
fn zip_both<L: Lanes>(l: L, low: [L::Vector; 2], high: [L::Vector; 2]) -> [L::Vector; 4] {
    let ([first, second], [third, fourth]) = (l.zip8(low[0], high[0]), l.zip8(low[1], high[1]));
    [first, second, third, fourth]
}

/// The vectors' constants, for four pairs of words or eight pairs of bytes.
#[derive(Clone, Copy)]
pub(super) struct Patterns {
    terms: [[i16; 8]; 6],
    /// 255 for a byte that is no colour.
    pub extra_bytes: [u8; 16],
    /// For each half of the bytes, the shuffle that puts each pair's alphas in the upper bytes of its words.
    pub alpha_sources: [[u8; 16]; 2],
}

impl Patterns {
    pub fn new(extra: [bool; 4], alpha_at: Option<[u8; 4]>) -> Self {
        const STRAIGHT_LINE: [i16; 6] = [0, 1 << 14, 0, 0, 0, 0];
        let source = |half: usize, byte: usize| match alpha_at {
            Some(at) if byte % 2 == 1 => 8 * half as u8 + 2 * at[byte / 4] + (byte / 2 % 2) as u8,
            _ => 0x80,
        };
        Self {
            terms: from_fn(|term| from_fn(|word| if extra[word / 2] { STRAIGHT_LINE } else { TERMS }[term])),
            extra_bytes: from_fn(|byte| 255 * u8::from(extra[byte / 2 % 4])),
            alpha_sources: from_fn(|half| from_fn(|byte| source(half, byte))),
        }
    }
}
