//! Two 8-bit rows at a time into 16-bit linear light, ready to be weighted and added in exact integers.
//!
//! A *pair* is one sample's light in both rows. With alpha, each block of pairs has two parts: the upper and the
//! lower bits of light times alpha, so that a nearly transparent pixel loses no precision. Channels keep their
//! memory order.

#[cfg_attr(
    not(any(target_arch = "x86_64", target_arch = "aarch64", target_feature = "simd128")),
    allow(dead_code)
)]
mod kernels;
#[cfg_attr(
    not(any(target_arch = "x86_64", target_arch = "aarch64", target_feature = "simd128")),
    allow(dead_code)
)]
mod means;
mod scaling;

use std::array::from_fn;

use super::fixed_curve::FixedCurve;
use super::transfer::ColorCurves;
use super::{Alpha, Encoding, Sample, Transfer, segments};
use crate::run::Simd;
use crate::run::lanes::mul_fraction;
use kernels::Patterns;
pub(crate) use means::{MeanKernel, MeanWork, PairSink};
pub(crate) use scaling::Scaling;

/// Samples are decoded in blocks of this many.
pub(crate) const BLOCK: usize = 64;

pub(crate) type Pairs = [[i16; 2]; BLOCK];
pub(crate) type Sums = [i32; BLOCK];
/// The most pairs of rows that are decoded together.
pub(crate) const MOST_PAIRS: usize = 8;
/// One block of each pair of rows. With alpha, a column of upper parts is followed by one of lower parts.
pub(crate) type Column = [Pairs; MOST_PAIRS];
/// Two rows of as many blocks.
pub(crate) type RowPair<'a> = [&'a [[u8; BLOCK]]; 2];

/// The fixed-point light of alpha or padding that is 255, beside colours that follow a quintic.
const FULL_EXTRA: i16 = 255 << 7;
/// That of alpha beside segments: a little past white, at a multiple of 256, so that it has no lower part.
const OPAQUE_SEGMENT: i16 = 115 << 8;

#[derive(Clone, Copy, PartialEq)]
enum Curve {
    /// The codes are their own light.
    Straight,
    Segments,
    Quintic(FixedCurve),
}

pub(crate) struct PairDecoder {
    curve: Curve,
    /// Which of every four samples are alpha or padding.
    extra: [bool; 4],
    /// If colours are multiplied by alpha: where the alpha of each of four samples lies.
    alpha_at: Option<[u8; 4]>,
    patterns: Patterns,
}

impl PairDecoder {
    /// `None` for a format that has no such path. `only_averages` promises that no weight is negative and nothing
    /// magnifies the result, which allows a coarser curve.
    pub fn new(simd: Simd, encoding: Encoding, only_averages: bool) -> Option<Self> {
        let format = encoding.format;
        let curve = match format.transfer {
            _ if format.sample != Sample::U8 || !format.has_even_lanes() => {
                return None;
            }
            Transfer::Linear => Curve::Straight,
            _ if format.is_premultiplied() => return None,
            Transfer::Srgb if only_averages => Curve::Segments,
            Transfer::Srgb => Curve::Quintic(FixedCurve::SRGB),
            Transfer::Custom => {
                Curve::Quintic(FixedCurve::fit(&ColorCurves::of(encoding).ok()?.shared_byte_table(simd)?))
            }
            Transfer::Gamma22 | Transfer::Gamma18 => return None,
        };
        let (channels, last) = (format.channels(), format.layout.positions()[format.channels() - 1]);
        let extra = format.extra_lanes();
        let is_weighted = format.has_alpha() && format.alpha == Alpha::Straight;
        let alpha_at = is_weighted.then(|| from_fn(|at| (at / channels * channels + last) as u8));
        Some(Self { curve, extra, alpha_at, patterns: Patterns::new(curve, extra, alpha_at) })
    }

    /// How many levels a sample's light may be off in a result, unless something magnifies that.
    pub fn error(&self) -> f32 {
        match self.curve {
            Curve::Straight => 0.0,
            Curve::Segments => segments::ERROR_IN_LEVELS,
            Curve::Quintic(quintic) => quintic.error / quintic.finest_step,
        }
    }

    /// The least light between one code and the next, as a share of white.
    pub fn finest_step(&self) -> f32 {
        match self.curve {
            Curve::Straight => 1.0 / 255.0,
            Curve::Segments => FixedCurve::SRGB.finest_step,
            Curve::Quintic(quintic) => quintic.finest_step,
        }
    }

    #[inline(always)]
    pub fn is_weighted(&self) -> bool {
        self.alpha_at.is_some()
    }

    /// Whether it has the coarser curve, whose vector code is a [`MeanKernel`].
    #[allow(dead_code, reason = "some processors have no lanes")]
    pub fn is_for_means(&self) -> bool {
        self.curve == Curve::Segments
    }

    /// The columns, and the blocks of sums, that a block of samples takes.
    pub fn parts(&self) -> usize {
        1 + usize::from(self.is_weighted())
    }

    /// The light of alpha's own samples, which are then multiplied by alpha as colours are.
    fn opaque(&self) -> i16 {
        match self.curve {
            Curve::Straight => 255,
            Curve::Segments => OPAQUE_SEGMENT,
            Curve::Quintic(_) => FULL_EXTRA,
        }
    }

    /// What turns sums of pairs into light, if their weights add up to `total`, which is at most 32767.
    pub fn scaling(&self, total: i32) -> Scaling {
        // A quintic's constant term is left out of pairs that are not weighted, and starts their sums.
        let (color, padding) = match self.curve {
            Curve::Straight => ((0, 255.0), (0, 255.0)),
            Curve::Segments => ((0, segments::WHITE), (0, 255.0)),
            Curve::Quintic(curve) => ((curve.terms[0].into(), curve.white), (128 << 7, FULL_EXTRA.into())),
        };
        let extra = if self.is_weighted() { (0, self.opaque().into()) } else { padding };
        let lanes: [(i32, f32); 4] = self.extra.map(|is_extra| if is_extra { extra } else { color });
        // Opaque must come out as exactly 1, so alpha is scaled a hair past it and held there.
        let is_alpha = self.extra.map(|is_extra| is_extra && self.is_weighted());
        let hair = |at: usize| if is_alpha[at] { 1.000_000_4 } else { 1.0 };
        Scaling {
            start: from_fn(|at| if self.is_weighted() { 0 } else { lanes[at].0 * total }),
            factors: from_fn(|at| 1.0 / (lanes[at].1 * total as f32) * hair(at)),
            limits: from_fn(|at| if is_alpha[at] { 1.0 } else { f32::MAX }),
        }
    }

    /// For the portable code, the light of each code as the vectors compute it.
    pub fn table(&self) -> [i16; 256] {
        match self.curve {
            Curve::Straight => from_fn(|code| code as i16),
            Curve::Segments => from_fn(|code| segments::light(code as u8)),
            Curve::Quintic(quintic) => from_fn(|code| quintic.light(code as u8)),
        }
    }

    /// Decodes one block of each pair of rows.
    pub fn decode_portably(&self, table: &[i16; 256], rows: &[RowPair], block: usize, parts: &mut [Column]) {
        let (omitted, is_quintic) = match self.curve {
            Curve::Quintic(quintic) => (if self.is_weighted() { 0 } else { quintic.terms[0] }, true),
            _ => (0, false),
        };
        let opaque = self.opaque();
        for (index, codes) in rows.as_flattened().iter().map(|row| &row[block]).enumerate() {
            let (pair, row) = (index / 2, index % 2);
            for (at, &code) in codes.iter().enumerate() {
                let light = match self.extra[at % 4] {
                    false => table[usize::from(code)] - omitted,
                    true if self.is_weighted() => opaque,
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
