//! What alpha does to colours on their way in and out of linear light.

use crate::pixels::Format;
use crate::run::Simd;
use crate::run::lanes::floats::{FloatLanes, PortableFloats, WIDTH, with_floats};

/// *Covered* steps are for premultiplied floats, in which a pixel without alpha may still give light, as a flame does.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum AlphaStep {
    Keep,
    /// Clamps alpha, and multiplies the colours by it.
    Premultiply,
    PremultiplyCovered,
    /// Divides the colours by alpha. An invisible pixel becomes all zeros.
    Unpremultiply,
    UnpremultiplyCovered,
    /// Clamps the alpha of premultiplied linear light, whose colours need no division unless it is over 1.
    ClampCoverage,
    /// As `ClampCoverage`, and no colour passes alpha.
    ClampColors,
    /// Makes the colours zero where alpha is.
    DropHidden,
}

/// Evaluates `$body` with `$step` as one of some constants, so that each gets a loop without branches.
macro_rules! for_steps {
    ($step:ident: [$($variant:ident),*] => $body:expr) => {
        match $step {
            $(AlphaStep::$variant => {
                let $step = AlphaStep::$variant;
                $body
            })*
            _ => unreachable!("this pass has no such step"),
        }
    };
}

pub(super) use for_steps;

/// Where alpha lies in a vector of pixels in standard order.
#[derive(Clone, Copy)]
pub(super) struct AlphaLanes<L: FloatLanes> {
    /// For each lane, that of its pixel's alpha.
    sources: L::Order,
    pub is_alpha: L::Floats,
    /// The most alpha that counts as none.
    invisible: L::Floats,
}

impl<L: FloatLanes> AlphaLanes<L> {
    /// For two or four channels. `format` may have no alpha, if the step is `Keep`.
    #[inline(always)]
    pub fn new(l: L, format: Format, invisible: f32) -> Self {
        let (is_grey, has_alpha) = (format.channels() == 2, format.has_alpha() && format.has_even_lanes());
        Self {
            sources: l.order(if is_grey { [1, 1, 3, 3] } else { [3; 4] }),
            is_alpha: l.mask([false, has_alpha && is_grey, false, has_alpha]),
            invisible: l.splat(invisible),
        }
    }

    #[inline(always)]
    pub fn apply(&self, l: L, step: AlphaStep, values: L::Floats) -> L::Floats {
        match step {
            AlphaStep::Keep => values,
            _ => self.apply_with(l, step, values, l.reorder(values, self.sources)),
        }
    }

    #[inline(always)]
    fn apply_with(&self, l: L, step: AlphaStep, values: L::Floats, alphas: L::Floats) -> L::Floats {
        let (zero, one) = (l.splat(0.0), l.splat(1.0));
        let (clamped, is_visible) = (l.clamp(alphas, zero, one), l.greater(alphas, self.invisible));
        match step {
            AlphaStep::Keep => values,
            AlphaStep::Premultiply => l.mul(l.select(self.is_alpha, one, values), clamped),
            AlphaStep::PremultiplyCovered => {
                l.select(self.is_alpha, clamped, l.mul(values, l.select(is_visible, clamped, one)))
            }
            AlphaStep::Unpremultiply => {
                l.and_bits(l.div(values, l.select(self.is_alpha, one, alphas)), is_visible)
            }
            AlphaStep::UnpremultiplyCovered => {
                l.select(self.is_alpha, alphas, l.div(values, l.select(is_visible, alphas, one)))
            }
            AlphaStep::ClampCoverage | AlphaStep::ClampColors => {
                // Dividing the alpha lane by itself clamps it too.
                let (is_over, mut values, mut alphas) = (l.greater(alphas, one), values, alphas);
                if l.any(is_over) {
                    (values, alphas) = (l.div(values, l.select(is_over, alphas, one)), clamped);
                }
                match step {
                    AlphaStep::ClampColors => l.at_most(values, alphas),
                    _ => l.at_least(values, l.select(self.is_alpha, zero, l.splat(f32::NEG_INFINITY))),
                }
            }
            AlphaStep::DropHidden => l.and_bits(values, is_visible),
        }
    }
}

/// Takes a step in place, on pixels in standard order, and then moves the lanes of every four samples by `order`.
#[inline(always)]
pub(super) fn apply(
    simd: Simd,
    format: Format,
    (step, invisible): (AlphaStep, f32),
    order: [u32; 4],
    pixels: &mut [f32],
) {
    if step != AlphaStep::Keep || order != [0, 1, 2, 3] {
        apply_to_pixels(simd, format, (step, invisible), order, pixels);
    }
}

fn apply_to_pixels(
    simd: Simd,
    format: Format,
    (step, invisible): (AlphaStep, f32),
    order: [u32; 4],
    pixels: &mut [f32],
) {
    if !format.has_even_lanes() {
        let l = PortableFloats;
        let is_alpha = l.greater([0.0, 0.0, 0.0, 0.0, 1.0, 1.0, 1.0, 1.0], l.splat(0.0));
        let lanes = AlphaLanes { is_alpha, ..AlphaLanes::new(l, format, invisible) };
        for pixel in pixels.as_chunks_mut::<5>().0 {
            let [c, m, y, k, alpha] = *pixel;
            let values = lanes.apply_with(l, step, [c, m, y, k, alpha, alpha, alpha, alpha], l.splat(alpha));
            pixel.copy_from_slice(&values[..5]);
        }
        return;
    }
    let (vectors, rest) = pixels.as_chunks_mut();
    apply_to_vectors(simd, format, (step, invisible), order, vectors);
    if !rest.is_empty() {
        let mut padded = [[0.0; WIDTH]];
        padded[0][..rest.len()].copy_from_slice(rest);
        apply_to_vectors(simd, format, (step, invisible), order, &mut padded);
        rest.copy_from_slice(&padded[0][..rest.len()]);
    }
}

#[inline(never)]
fn apply_to_vectors(
    simd: Simd,
    format: Format,
    (step, invisible): (AlphaStep, f32),
    order: [u32; 4],
    vectors: &mut [[f32; WIDTH]],
) {
    with_floats!(simd, |l| {
        let (lanes, order) = (AlphaLanes::new(l, format, invisible), l.order(order));
        for_steps!(step: [Keep, Premultiply, PremultiplyCovered, Unpremultiply, UnpremultiplyCovered] => {
            for vector in vectors {
                *vector = l.write(l.reorder(lanes.apply(l, step, l.read(vector)), order));
            }
        })
    })
}
