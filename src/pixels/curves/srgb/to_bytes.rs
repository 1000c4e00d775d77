//! Linear light to 8-bit sRGB in 16-bit lanes, within 0.04 of a level before rounding.
//!
//! Light is moved into the eight octaves under 1. The float's low three exponent bits then choose a cubic, and
//! the top of its mantissa is that cubic's argument.

use crate::run::lanes::{Lanes, mul_fraction, with_lanes};
use crate::run::{Simd, prefetch};

const BLOCK: usize = 64;

/// Minimax fits for each octave, in 128ths of a level, from the constant term up. The argument runs from -1 to 1.
/// The constants hold the half level that makes truncation round.
const CUBICS: [[i16; 8]; 4] = [
    [893, 2838, 4961, 7564, 10908, 15291, 21092, 28800],
    [835, 949, 1114, 1407, 1830, 2413, 3201, 4259],
    [-12, -152, -138, -157, -194, -250, -328, -434],
    [-22, 44, 31, 32, 37, 47, 61, 82],
];

const LOWEST: f32 = 1.0 / 256.0;
/// The bits of the mantissa that a 16-bit key has no room for.
const DROPPED: i32 = 10;

/// The factor and the term that move a colour into the octaves.
const COLOR: (f32, f32) = (1.0 - LOWEST, LOWEST);
/// Alpha stays inside the lowest octave, where keys rise evenly: by 32 for each level, with a half for rounding.
const ALPHA: (f32, f32) = (LOWEST * 255.0 / 256.0, LOWEST + LOWEST / 512.0);
const HALF_KEY: i16 = 16;
const OPAQUE_KEY: u16 = (255 << 5) + HALF_KEY as u16;
const HALF_LEVEL: i16 = 64;
const BYTES_AHEAD: usize = 1024;

/// The channel that is no colour, if there is one.
#[derive(Clone, Copy, Debug, Default)]
pub(in crate::pixels) struct Extra {
    /// Which of every four samples are alpha or padding, and so follow no curve.
    pub lanes: [bool; 4],
    /// The stored colours are multiplied by it.
    pub premultiplies: bool,
}

impl Extra {
    /// Where the alpha of sample `at`'s pixel lies.
    fn beside(self, at: usize) -> usize {
        let first = self.lanes.iter().position(|&is_extra| is_extra).unwrap_or(0);
        if self.lanes[first ^ 2] { at & !1 | first } else { at & !3 | first }
    }
}

/// `linear` has straight colours, in the order of `raw`. Alpha that premultiplies is not negative.
pub(in crate::pixels) fn encode(simd: Simd, extra: Extra, linear: &[f32], raw: &mut [u8]) {
    let whole = raw.len() / BLOCK * BLOCK;
    let (blocks, rest) = raw.as_chunks_mut();
    encode_blocks(simd, extra, linear.as_chunks().0, blocks);
    if !rest.is_empty() {
        let (mut padded, mut out) = ([[0.0; BLOCK]], [[0; BLOCK]]);
        padded[0][..rest.len()].copy_from_slice(&linear[whole..][..rest.len()]);
        encode_blocks(simd, extra, &padded, &mut out);
        rest.copy_from_slice(&out[0][..rest.len()]);
    }
}

#[inline(never)]
fn encode_blocks(simd: Simd, extra: Extra, linear: &[[f32; BLOCK]], raw: &mut [[u8; BLOCK]]) {
    with_lanes!(
        simd,
        |lanes| match (extra.lanes.contains(&true), extra.premultiplies) {
            (true, true) => encode_vectors::<_, true, true>(lanes, extra, linear, raw),
            (true, false) => encode_vectors::<_, true, false>(lanes, extra, linear, raw),
            (false, _) => encode_vectors::<_, false, false>(lanes, extra, linear, raw),
        },
        for (at, byte) in raw.as_flattened_mut().iter_mut().enumerate() {
            *byte = encode_one(linear.as_flattened(), at, extra);
        },
    )
}

#[inline(always)]
fn key(value: f32, (factor, term): (f32, f32)) -> u16 {
    let above_lowest =
        ((value * factor + term).to_bits() as i32 >> DROPPED) - (LOWEST.to_bits() as i32 >> DROPPED);
    above_lowest.clamp(0, u16::MAX.into()) as u16
}

#[inline(always)]
fn fine_level(key: u16) -> i16 {
    let (octave, within) = (usize::from(key >> 13), (key << 3 ^ 0x8000) as i16);
    (0..3).rev().fold(CUBICS[3][octave], |sum, term| mul_fraction(sum, within) + CUBICS[term][octave])
}

#[inline(always)]
fn encode_one(linear: &[f32], at: usize, extra: Extra) -> u8 {
    let alpha_key = |at: usize| key(linear[at], ALPHA).min(OPAQUE_KEY);
    if extra.lanes[at % 4] {
        return (alpha_key(at) >> 5) as u8;
    }
    let level = fine_level(key(linear[at], COLOR));
    if !extra.premultiplies {
        return (level >> 7) as u8;
    }
    let alpha = alpha_key(extra.beside(at)) as i16;
    // From 32nds of a level to a fraction of 32768.
    let fraction = (alpha - HALF_KEY) * 4 + ((alpha as u16) >> 6) as i16;
    ((mul_fraction(level - HALF_LEVEL, fraction) + HALF_LEVEL) >> 7).min(alpha >> 5) as u8
}

#[inline(always)]
#[allow(dead_code, reason = "some processors have no lanes")]
fn encode_vectors<L: Lanes, const EXTRA: bool, const PREMULTIPLIES: bool>(
    l: L,
    extra: Extra,
    linear: &[[f32; BLOCK]],
    raw: &mut [[u8; BLOCK]],
) {
    let moves = extra.lanes.map(|is_extra| if EXTRA && is_extra { ALPHA } else { COLOR });
    let (factors, terms) = (l.repeat(moves.map(|it| it.0)), l.repeat(moves.map(|it| it.1)));
    let lowest = l.repeat([-(LOWEST.to_bits() as i32 >> DROPPED); 4]);
    let extra_words = l.repeat([extra.lanes.map(|is_extra| -i16::from(is_extra)); 2]);
    let alpha_words =
        l.repeat(std::array::from_fn::<u8, 16, _>(|byte| (2 * extra.beside(byte / 2) + byte % 2) as u8));
    let cubics = [l.repeat(CUBICS[0]), l.repeat(CUBICS[1]), l.repeat(CUBICS[2]), l.repeat(CUBICS[3])];
    // Up to four vectors of words go through each step together, which hides the multipliers' latency.
    let (order, count) = (l.order_after_packs(), (2 * BLOCK / L::BYTES).min(4));
    for (linear, raw) in linear.iter().zip(raw) {
        // A large result is not in any cache.
        prefetch(raw.as_ptr().wrapping_add(BYTES_AHEAD));
        for first in (0..2 * BLOCK / L::BYTES).step_by(count) {
            let [mut keys, mut octaves, mut within, mut sums] = [[lowest; 4]; 4];
            for (at, keys) in keys[..count].iter_mut().enumerate() {
                let mut wide = [lowest; 2];
                for (half, wide) in wide.iter_mut().enumerate() {
                    let moved =
                        l.mul_then_add_floats(l.load(linear, 2 * (first + at) + half), factors, terms);
                    *wide = l.add32(l.shift_right_signed32(moved, DROPPED), lowest);
                }
                *keys = l.pack32(wide[0], wide[1]);
            }
            for at in 0..count {
                // Each word picks the two bytes of its octave's coefficient.
                let doubled = l.mul16(l.shift_right_unsigned16(keys[at], 13), l.repeat([0x0202u16; 8]));
                octaves[at] = l.add16(doubled, l.repeat([0x0100u16; 8]));
                within[at] = l.xor(l.mul16(keys[at], l.repeat([8u16; 8])), l.repeat([0x8000u16; 8]));
                sums[at] = l.shuffle(cubics[3], octaves[at]);
            }
            for term in (0..3).rev() {
                for at in 0..count {
                    sums[at] =
                        l.add16(l.mul_fraction16(sums[at], within[at]), l.shuffle(cubics[term], octaves[at]));
                }
            }
            for at in 0..count {
                let mut alpha_keys = l.min_unsigned16(keys[at], l.repeat([OPAQUE_KEY; 8]));
                if PREMULTIPLIES {
                    alpha_keys = l.shuffle(alpha_keys, alpha_words);
                    let whole = l.mul16(l.sub16(alpha_keys, l.repeat([HALF_KEY; 8])), l.repeat([4u16; 8]));
                    let fractions = l.add16(whole, l.shift_right_unsigned16(alpha_keys, 6));
                    let half = l.repeat([HALF_LEVEL; 8]);
                    sums[at] = l.add16(l.mul_fraction16(l.sub16(sums[at], half), fractions), half);
                }
                sums[at] = l.shift_right_unsigned16(sums[at], 7);
                if EXTRA {
                    let alphas = l.shift_right_unsigned16(alpha_keys, 5);
                    if PREMULTIPLIES {
                        sums[at] = l.min_unsigned16(sums[at], alphas);
                    }
                    sums[at] = l.xor(sums[at], l.and(l.xor(sums[at], alphas), extra_words));
                }
            }
            for at in (0..count).step_by(2) {
                l.store(raw, (first + at) / 2, l.permute(l.pack16(sums[at], sums[at + 1]), order));
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::run::SimdLevel;

    #[test]
    fn it_is_close_to_the_curve_and_equal_at_every_level() {
        let light: Vec<f32> = (-2000..110_000).map(|step| (step as f32 / 1e5).powi(3)).collect();
        for &value in &light {
            let clamped = f64::from(value).clamp(0.0, 1.0);
            let exact =
                if clamped <= 0.0031308 { 12.92 * clamped } else { 1.055 * clamped.powf(1.0 / 2.4) - 0.055 };
            assert!(
                (f64::from(fine_level(key(value, COLOR))) / 128.0 - 0.5 - 255.0 * exact).abs() < 0.04,
                "{value}"
            );
            assert!(
                (f64::from(encode_one(&[value], 0, Extra { lanes: [true; 4], premultiplies: false }))
                    - 255.0 * clamped)
                    .abs()
                    < 0.501,
                "{value}"
            );
        }
        let lanes = [[true, false, false, false], [false, true, false, true], [false, false, false, true]];
        let extras = lanes.map(|lanes| [false, true].map(|premultiplies| Extra { lanes, premultiplies }));
        for &extra in extras.as_flattened().iter().chain([&Extra::default()]) {
            let light = &light[if extra.premultiplies { 2000 } else { 0 }..];
            let expected: Vec<u8> = (0..light.len()).map(|at| encode_one(light, at, extra)).collect();
            for level in SimdLevel::available() {
                let mut raw = vec![0; light.len() - 12];
                encode(Simd::best_up_to(level), extra, light, &mut raw);
                assert!(raw == expected[..raw.len()], "{level:?} {extra:?}");
            }
        }
    }
}
