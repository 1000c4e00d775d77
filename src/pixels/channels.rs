//! Steps that work across the channels of a float pixel: their order, and alpha.

use super::Layout;
use super::power::{at_least, at_most};
use crate::run::{Simd, vectorised};

/// Calls a function whose one constant parameter is the number of channels.
macro_rules! for_channels {
    ($channels:expr, $function:ident($($argument:expr),* $(,)?)) => {
        match $channels {
            1 => $function::<1>($($argument),*),
            2 => $function::<2>($($argument),*),
            3 => $function::<3>($($argument),*),
            4 => $function::<4>($($argument),*),
            _ => $function::<5>($($argument),*),
        }
    };
}

pub(crate) use for_channels;

vectorised! {
    /// From memory order to standard order if `TO_STANDARD`, or else back.
    pub(super) fn reorder<const TO_STANDARD: bool>(simd: Simd, layout: Layout, pixels: &mut [f32]) {
        match layout {
            Layout::Bgr => pixels.as_chunks_mut::<3>().0.iter_mut().for_each(|pixel| pixel.swap(0, 2)),
            Layout::Bgra => shuffle(pixels, |[b, g, r, a]| [r, g, b, a]),
            Layout::Abgr => shuffle(pixels, |[a, b, g, r]| [r, g, b, a]),
            Layout::Argb if TO_STANDARD => shuffle(pixels, |[a, r, g, b]| [r, g, b, a]),
            Layout::Argb => shuffle(pixels, |[r, g, b, a]| [a, r, g, b]),
            _ => {}
        }
    }
}

#[inline(always)]
fn shuffle(pixels: &mut [f32], order: impl Fn([f32; 4]) -> [f32; 4]) {
    for pixel in pixels.as_chunks_mut().0 {
        *pixel = order(*pixel);
    }
}

vectorised! {
    /// Clamps alpha, and multiplies the colours by it.
    pub(super) fn multiply_by_alpha<const C: usize>(simd: Simd, pixels: &mut [f32]) {
        for pixel in pixels.as_chunks_mut::<C>().0 {
            let alpha = at_most(at_least(pixel[C - 1], 0.0), 1.0);
            *pixel = std::array::from_fn(|at| if at == C - 1 { alpha } else { pixel[at] * alpha });
        }
    }
}

vectorised! {
    /// Divides the colours by alpha; those of a pixel with no more alpha than `invisible` become zero.
    pub(super) fn divide_by_alpha<const C: usize>(simd: Simd, pixels: &mut [f32], invisible: f32) {
        for pixel in pixels.as_chunks_mut::<C>().0 {
            let alpha = pixel[C - 1];
            let divided = |color: f32| if alpha > invisible { color / alpha } else { 0.0 };
            *pixel = std::array::from_fn(|at| if at == C - 1 { alpha } else { divided(pixel[at]) });
        }
    }
}
