//! The vector code that makes columns of pairs, on a straight line or a quintic, with alpha or without.

use std::array::from_fn;

use super::{BLOCK, Column, Curve, FULL_EXTRA, MOST_PAIRS, PairDecoder, RowPair};
use crate::pixels::fixed_curve::FixedCurve;
use crate::run::lanes::Lanes;
use crate::run::prefetch_near;

const STRAIGHT: u8 = 0;
const QUINTIC: u8 = 1;

impl PairDecoder {
    /// Fills `columns` from the blocks of `rows` from `first` on, and asks for the bytes that lie `ahead` of each.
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
            ($curve:ident, $is_weighted:literal) => {
                l.apart(
                    #[inline(always)]
                    || decode::<L, $curve, $is_weighted>(l, self.patterns, rows, first, ahead, columns),
                )
            };
        }
        match (&self.curve, self.is_weighted()) {
            (Curve::Segments, _) => unreachable!("means have their own kernels"),
            (Curve::Quintic(_), false) => kernel!(QUINTIC, false),
            (Curve::Quintic(_), true) => kernel!(QUINTIC, true),
            (Curve::Straight, false) => kernel!(STRAIGHT, false),
            (Curve::Straight, true) => kernel!(STRAIGHT, true),
        }
    }
}

#[inline(always)]
fn decode<L: Lanes, const CURVE: u8, const IS_WEIGHTED: bool>(
    l: L,
    patterns: Patterns,
    rows: &[RowPair],
    first: usize,
    ahead: isize,
    columns: &mut [Column],
) {
    let (zero, extra) = (l.repeat([0u8; 16]), l.repeat(patterns.extra_bytes));
    let parts = 1 + usize::from(IS_WEIGHTED);
    let len = columns.len() / parts;
    for (pair, rows) in (0..MOST_PAIRS).zip(rows) {
        let (above, below) = (&rows[0][first..][..len], &rows[1][first..][..len]);
        for ((above, below), columns) in above.iter().zip(below).zip(columns.chunks_exact_mut(parts)) {
            prefetch_near(above.as_ptr().wrapping_offset(ahead));
            prefetch_near(below.as_ptr().wrapping_offset(ahead));
            for index in 0..BLOCK / L::BYTES {
                let halves = l.zip8(l.load(above, index), l.load(below, index));
                let quintics = quintic(l, &patterns, halves);
                for (half, codes) in halves.into_iter().enumerate() {
                    let light = match CURVE {
                        QUINTIC => [quintics[2 * half], quintics[2 * half + 1]],
                        // Alpha is lit as white is.
                        _ if IS_WEIGHTED => l.zip8(l.add_saturating8(codes, extra), zero),
                        _ => l.zip8(codes, zero),
                    };
                    for (side, mut light) in light.into_iter().enumerate() {
                        let at = 4 * index + 2 * half + side;
                        if IS_WEIGHTED {
                            if CURVE == QUINTIC {
                                light = l.add16(light, l.repeat(patterns.terms[0]));
                            }
                            let alphas = l.shuffle(codes, l.repeat(patterns.alpha_sources[side]));
                            l.store(&mut columns[1][pair], at, l.mul16(light, alphas));
                            light = l.mul_fraction16(light, l.shift_right_unsigned16(alphas, 1));
                        }
                        l.store(&mut columns[0][pair], at, light);
                    }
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
        *excess = l.shuffle(l.repeat(patterns.darks), l.add_saturating8(*excess, dark_bias));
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
    darks: [u8; 16],
    /// 255 for a byte that is no colour.
    pub extra_bytes: [u8; 16],
    /// For each half of the bytes, the shuffle that puts each pair's alphas in the upper bytes of its words.
    pub alpha_sources: [[u8; 16]; 2],
}

impl Patterns {
    pub fn new(curve: Curve, extra: [bool; 4], alpha_at: Option<[u8; 4]>) -> Self {
        let quintic = if let Curve::Quintic(quintic) = curve { quintic } else { FixedCurve::SRGB };
        // Alpha is weighted by itself, so its light is constant. Padding is a straight line.
        let extra_terms =
            if alpha_at.is_some() { [FULL_EXTRA, 0, 0, 0, 0, 0] } else { [0, 1 << 14, 0, 0, 0, 0] };
        let source = |half: usize, byte: usize| match alpha_at {
            Some(at) if byte % 2 == 1 => 8 * half as u8 + 2 * at[byte / 4] + (byte / 2 % 2) as u8,
            _ => 0x80,
        };
        Self {
            terms: from_fn(|term| {
                from_fn(|word| if extra[word / 2] { extra_terms } else { quintic.terms }[term])
            }),
            darks: quintic.darks,
            extra_bytes: from_fn(|byte| 255 * u8::from(extra[byte / 2 % 4])),
            alpha_sources: from_fn(|half| from_fn(|byte| source(half, byte))),
        }
    }
}
