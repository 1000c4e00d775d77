//! 16-bit sRGB to linear light with x86's vectors, which beat a table that does not fit in L1.

use std::mem::replace;

use super::{BLACK, FACTORS, FIRST_OCTAVE, KNEE, OCTAVE_BIT, SPAN, TERMS, TOE_SLOPE};
use crate::pixels::{Format, Sample, Transfer, Upcoming};
use crate::run::Simd;
use crate::run::lanes::{FusedLanes, Lanes};
use crate::run::simd::Avx2;

const BLOCK: usize = 64;

/// Gives the bits that [`light`](super::light) does. Holding one proves AVX2 and FMA.
pub(in crate::pixels) struct WordDecoder {
    simd: Simd,
    white: f32,
    /// What one code adds to the base.
    base_step: f32,
    /// Which of every four words follow no curve.
    extra: [bool; 4],
    /// All words are colours, and none is past white.
    is_plain: bool,
}

impl WordDecoder {
    /// `None` for other formats and processors. Some virtual machines have AVX2 without FMA.
    pub fn new(simd: Simd, format: Format) -> Option<Self> {
        let fits = matches!((format.sample, format.transfer), (Sample::U16 | Sample::U15, Transfer::Srgb))
            && !format.is_premultiplied()
            && format.has_even_lanes();
        (fits && simd.avx2().is_some() && is_x86_feature_detected!("fma")).then(|| {
            let (extra, white) = (format.extra_lanes(), format.sample.full_scale());
            let is_plain = extra == [false; 4] && format.sample == Sample::U16;
            Self { simd, white, base_step: SPAN / white, extra, is_plain }
        })
    }

    pub fn decode(&self, raw: &[u8], linear: &mut [f32], upcoming: Upcoming) {
        let (blocks, rest) = raw.as_chunks();
        self.decode_blocks(blocks, linear.as_chunks_mut().0, upcoming);
        if !rest.is_empty() {
            let (mut padded, mut out) = ([[0; 2 * BLOCK]], [[0.0; BLOCK]]);
            padded[0][..rest.len()].copy_from_slice(rest);
            self.decode_blocks(&padded, &mut out, Upcoming::default());
            linear[blocks.len() * BLOCK..][..rest.len() / 2].copy_from_slice(&out[0][..rest.len() / 2]);
        }
    }

    #[inline(never)]
    fn decode_blocks(&self, raw: &[[u8; 2 * BLOCK]], linear: &mut [[f32; BLOCK]], upcoming: Upcoming) {
        let (raw, linear) = (raw.as_flattened(), linear.as_flattened_mut());
        match self.simd {
            Simd::Avx512(lanes) => lanes.vectorise(
                #[inline(always)]
                || self.decode_with(lanes, raw, linear, upcoming),
            ),
            // SAFETY: `new` found AVX2 and FMA.
            Simd::Avx2(lanes) => unsafe { self.decode_with_avx2(lanes, raw, linear, upcoming) },
            Simd::Scalar => unreachable!("the portable code uses a table"),
        }
    }

    #[target_feature(enable = "avx2,fma")]
    fn decode_with_avx2(&self, lanes: Avx2, raw: &[u8], linear: &mut [f32], upcoming: Upcoming) {
        self.decode_with(lanes, raw, linear, upcoming)
    }

    #[inline(always)]
    fn decode_with(&self, lanes: impl FusedLanes, raw: &[u8], linear: &mut [f32], upcoming: Upcoming) {
        match self.is_plain {
            true => self.decode_vectors::<_, true>(lanes, raw, linear, upcoming),
            false => self.decode_vectors::<_, false>(lanes, raw, linear, upcoming),
        }
    }

    /// Two vectors become floats while the two before them follow the curve, which hides the latency of both.
    #[inline(always)]
    fn decode_vectors<L: FusedLanes, const IS_PLAIN: bool>(
        &self,
        l: L,
        raw: &[u8],
        linear: &mut [f32],
        upcoming: Upcoming,
    ) {
        let Some((first, raw)) = raw.split_at_checked(L::BYTES) else { return };
        let (curve, (linear, last)) = (VectorCurve::new(l, self), linear.split_at_mut(raw.len() / 2));
        let mut codes = [l.floats(first, 0), l.floats(first, 1)];
        for (linear, next) in linear.chunks_exact_mut(L::BYTES / 2).zip(raw.chunks_exact(L::BYTES)) {
            upcoming.prefetch(&next[0]);
            for (at, codes) in codes.iter_mut().enumerate() {
                l.store(linear, at, curve.light::<IS_PLAIN>(l, replace(codes, l.floats(next, at))));
            }
        }
        for (at, codes) in codes.into_iter().enumerate() {
            l.store(last, at, curve.light::<IS_PLAIN>(l, codes));
        }
    }
}

/// A decoder's constants in vectors. Only a [`WordDecoder`] makes one, so it proves FMA too.
struct VectorCurve<L: Lanes> {
    white: L::Vector,
    step: L::Vector,
    base_step: L::Vector,
    extra: L::Vector,
}

impl<L: FusedLanes> VectorCurve<L> {
    #[inline(always)]
    fn new(l: L, &WordDecoder { white, base_step, extra, .. }: &WordDecoder) -> Self {
        Self {
            white: l.repeat([white; 4]),
            step: l.repeat([1.0 / white; 4]),
            base_step: l.repeat([base_step; 4]),
            extra: l.repeat(extra.map(|is_extra| -i32::from(is_extra))),
        }
    }

    #[inline(always)]
    fn light<const IS_PLAIN: bool>(&self, l: L, codes: L::Vector) -> L::Vector {
        let codes = if IS_PLAIN { codes } else { l.min_floats(codes, self.white) };
        let nothing = l.repeat([-0.0f32; 4]);
        // SAFETY: `self` proves FMA.
        let light = unsafe {
            let base = l.fuse(codes, self.base_step, l.repeat([BLACK; 4]));
            let curved = l.max_floats(base, l.repeat([KNEE; 4]));
            let (in_first, mut power) = (l.and(curved, l.repeat([FIRST_OCTAVE; 4])), l.repeat([TERMS[5]; 4]));
            for &term in TERMS[..5].iter().rev() {
                power = l.fuse(power, in_first, l.repeat([term; 4]));
            }
            let under_knee = l.mul_then_add_floats(curved, l.repeat([-1.0f32; 4]), base);
            let toe = l.mul_then_add_floats(under_knee, l.repeat([TOE_SLOPE; 4]), nothing);
            l.fuse(power, l.choose(l.repeat(FACTORS), l.shift_right_signed32(curved, OCTAVE_BIT)), toe)
        };
        let stored = l.mul_then_add_floats(codes, self.step, nothing);
        if IS_PLAIN { light } else { l.xor(light, l.and(l.xor(light, stored), self.extra)) }
    }
}
