//! Two 8-bit rows at a time into 16-bit linear light, ready to be weighted and added in exact integers.
//!
//! A *pair* is one sample's light in both rows. With alpha, each block of pairs has two parts: the upper and the
//! lower bits of light times alpha, so that a nearly transparent pixel loses no precision. Channels keep their
//! memory order.

mod columns;
mod registers;
mod scaling;

use std::array::from_fn;

use crate::pixels::srgb::{quintic, segments};
use crate::pixels::{Alpha, Format, Sample, Transfer};
use crate::resample::route::shares::MOST_BATCH_ROWS;
use crate::resample::vertical::BLOCK;
use crate::run::lanes::mul_fraction;
use columns::Patterns;
pub(super) use registers::{MeanKernel, MeanWork, PairSink};
pub(super) use scaling::Scaling;

pub(super) type Pairs = [[i16; 2]; BLOCK];
pub(super) type Sums = [i32; BLOCK];
/// The most pairs of rows that are decoded together.
pub(super) const MOST_PAIRS: usize = MOST_BATCH_ROWS / 2;
/// The same block from each pair of rows. With alpha, a column of upper parts is followed by one of lower parts.
pub(super) type Column = [Pairs; MOST_PAIRS];
/// Two rows of equal length.
pub(super) type RowPair<'a> = [&'a [[u8; BLOCK]]; 2];

/// The fixed-point light of padding that is 255, beside colours that follow the quintic.
const FULL_PADDING: f32 = (255 << 7) as f32;
/// The light that the alpha lane is given, so that multiplying by alpha leaves alpha in it. It is a little past the
/// segments' white, at a multiple of 256, so that the product has no lower part.
const OPAQUE_SEGMENT: i16 = 115 << 8;
/// The light between the two darkest sRGB codes, as a share of white.
const FINEST_SRGB_STEP: f32 = 1.0 / (255.0 * 12.92);

#[derive(Clone, Copy, PartialEq)]
enum Curve {
    /// Linear values: a code is its own light.
    Straight,
    Segments,
    Quintic,
}

pub(super) struct PairDecoder {
    curve: Curve,
    /// Which of every four samples are alpha or padding.
    extra: [bool; 4],
    /// If colours are multiplied by alpha: where the alpha of each of four samples lies.
    alpha_at: Option<[u8; 4]>,
    patterns: Patterns,
}

impl PairDecoder {
    /// `None` for a format that has no fixed-point form. `only_averages` promises that no weight is negative and nothing
    /// magnifies the result, which allows a coarser curve.
    pub fn new(format: Format, only_averages: bool) -> Option<Self> {
        let is_weighted = format.has_alpha() && format.alpha == Alpha::Straight;
        let curve = match format.transfer {
            _ if format.sample != Sample::U8 || !format.has_even_lanes() => return None,
            Transfer::Srgb if only_averages && !format.is_premultiplied() => Curve::Segments,
            Transfer::Srgb if !format.has_alpha() => Curve::Quintic,
            Transfer::Linear if !is_weighted => Curve::Straight,
            _ => return None,
        };
        let (channels, last) = (format.channels(), format.layout.positions()[format.channels() - 1]);
        let extra = format.extra_lanes();
        let alpha_at = is_weighted.then(|| from_fn(|at| (at / channels * channels + last) as u8));
        Some(Self { curve, extra, alpha_at, patterns: Patterns::new(extra, alpha_at) })
    }

    /// How many levels a sample's light may be off in a result, unless something magnifies that.
    pub fn error(&self) -> f32 {
        match self.curve {
            Curve::Straight => 0.0,
            Curve::Segments => segments::ERROR_IN_LEVELS,
            Curve::Quintic => quintic::ERROR / FINEST_SRGB_STEP,
        }
    }

    /// The least light between one code and the next, as a share of white.
    pub fn finest_step(&self) -> f32 {
        if self.curve == Curve::Straight { 1.0 / 255.0 } else { FINEST_SRGB_STEP }
    }

    #[inline(always)]
    pub fn is_weighted(&self) -> bool {
        self.alpha_at.is_some()
    }

    /// Whether it follows the segments, whose vector code is a [`MeanKernel`].
    pub fn is_for_means(&self) -> bool {
        self.curve == Curve::Segments
    }

    /// How many blocks of accumulators a block of samples takes: two with alpha, and else one.
    pub fn parts(&self) -> usize {
        1 + usize::from(self.is_weighted())
    }

    /// What turns sums of pairs into light, if their weights add up to `total`, which is at most 32767.
    pub fn scaling(&self, total: i32) -> Scaling {
        // The quintic's constant term is left out of the pairs, and added once as the accumulator's first value.
        let (color, padding) = match self.curve {
            Curve::Straight => ((0, 255.0), (0, 255.0)),
            Curve::Segments => ((0, segments::WHITE), (0, 255.0)),
            Curve::Quintic => ((quintic::TERMS[0].into(), quintic::WHITE), (128 << 7, FULL_PADDING)),
        };
        let extra = if self.is_weighted() { (0, OPAQUE_SEGMENT.into()) } else { padding };
        let lanes: [(i32, f32); 4] = self.extra.map(|is_extra| if is_extra { extra } else { color });
        // Opaque must come out as exactly 1, so alpha is scaled slightly past 1 and then clamped.
        let is_alpha = self.extra.map(|is_extra| is_extra && self.is_weighted());
        let hair = |at: usize| if is_alpha[at] { 1.000_000_4 } else { 1.0 };
        Scaling {
            start: from_fn(|at| lanes[at].0 * total),
            factors: from_fn(|at| 1.0 / (lanes[at].1 * total as f32) * hair(at)),
            limits: from_fn(|at| if is_alpha[at] { 1.0 } else { f32::MAX }),
        }
    }

    /// For the portable code, the light of each code as the vectors compute it.
    pub fn table(&self) -> [i16; 256] {
        match self.curve {
            Curve::Straight => from_fn(|code| code as i16),
            Curve::Segments => from_fn(|code| segments::light(code as u8)),
            Curve::Quintic => from_fn(|code| quintic::light(code as u8)),
        }
    }

    /// Decodes one block of each pair of rows.
    pub fn decode_portably(&self, table: &[i16; 256], rows: &[RowPair], block: usize, parts: &mut [Column]) {
        let is_quintic = self.curve == Curve::Quintic;
        let omitted = if is_quintic { quintic::TERMS[0] } else { 0 };
        for (index, codes) in rows.as_flattened().iter().map(|row| &row[block]).enumerate() {
            let (pair, row) = (index / 2, index % 2);
            for (at, &code) in codes.iter().enumerate() {
                let light = match self.extra[at % 4] {
                    false => table[usize::from(code)] - omitted,
                    true if self.is_weighted() => OPAQUE_SEGMENT,
                    true if is_quintic => (i16::from(code) - 128) << 7,
                    true => code.into(),
                };
                parts[0][pair][at][row] = light;
                if let Some(alpha_at) = self.alpha_at {
                    let alpha = i16::from(codes[at / 4 * 4 + usize::from(alpha_at[at % 4] & 3)]);
                    parts[0][pair][at][row] = mul_fraction(light, alpha << 7);
                    parts[1][pair][at][row] = light.wrapping_mul(alpha << 8);
                }
            }
        }
    }
}
