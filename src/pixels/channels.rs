//! Steps that work across the channels of a pixel: their order, their number, and alpha.

use super::power::{at_least, at_most};
use super::{Format, Layout};
use crate::run::lanes::{Lanes, with_lanes};
use crate::run::{Simd, vectorised};

/// Calls a function whose one constant parameter is the number of channels, up to five.
macro_rules! for_channels {
    ($channels:expr, $function:ident($($argument:expr),* $(,)?)) => {
        match $channels {
            1 => $function::<1>($($argument),*),
            2 => $function::<2>($($argument),*),
            3 => $function::<3>($($argument),*),
            4 => $function::<4>($($argument),*),
            5 => $function::<5>($($argument),*),
            count => unreachable!("only plain pixels have {count} channels"),
        }
    };
}

pub(crate) use for_channels;

/// From memory order to standard order if `TO_STANDARD`, or else back.
#[inline(always)]
pub(super) fn reorder<const TO_STANDARD: bool>(simd: Simd, layout: Layout, pixels: &mut [f32]) {
    if matches!(layout, Layout::Bgr | Layout::Bgra | Layout::Abgr | Layout::Argb) {
        move_channels::<TO_STANDARD>(simd, layout, pixels);
    }
}

vectorised! {
    fn move_channels<const TO_STANDARD: bool>(simd: Simd, layout: Layout, pixels: &mut [f32]) {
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

pub(crate) fn to_standard_order(simd: Simd, layout: Layout, pixels: &mut [f32]) {
    reorder::<true>(simd, layout, pixels);
}

#[inline(always)]
fn shuffle(pixels: &mut [f32], order: impl Fn([f32; 4]) -> [f32; 4]) {
    for pixel in pixels.as_chunks_mut().0 {
        *pixel = order(*pixel);
    }
}

vectorised! {
    /// Clamps alpha, and multiplies the colours by it.
    pub(super) fn multiply_by_alpha(simd: Simd, channels: usize, pixels: &mut [f32]) {
        match channels {
            2 => multiply::<2>(pixels),
            4 => multiply::<4>(pixels),
            _ => multiply::<5>(pixels),
        }
    }
}

#[inline(always)]
fn multiply<const C: usize>(pixels: &mut [f32]) {
    for pixel in pixels.as_chunks_mut::<C>().0 {
        let alpha = at_most(at_least(pixel[C - 1], 0.0), 1.0);
        *pixel = std::array::from_fn(|at| if at == C - 1 { alpha } else { pixel[at] * alpha });
    }
}

/// Divides the colours by alpha; those of a pixel with no more alpha than `invisible` become zero.
pub(super) fn divide_by_alpha(simd: Simd, channels: usize, pixels: &mut [f32], invisible: f32) {
    let (blocks, rest) = if channels == 5 { (&mut [][..], pixels) } else { pixels.as_chunks_mut::<16>() };
    let divide = |pixels: &mut [f32]| {
        for (&mut alpha, colors) in pixels.chunks_exact_mut(channels).filter_map(<[f32]>::split_last_mut) {
            colors.iter_mut().for_each(|color| *color = if alpha > invisible { *color / alpha } else { 0.0 });
        }
    };
    with_lanes!(
        simd,
        |lanes| divide_vectors(lanes, channels, blocks, invisible),
        divide(blocks.as_flattened_mut())
    );
    divide(rest);
}

/// For two or four channels.
#[inline(always)]
#[allow(dead_code, reason = "some processors have no lanes")]
fn divide_vectors<L: Lanes>(l: L, channels: usize, blocks: &mut [[f32; 16]], invisible: f32) {
    let alpha_of = |at: usize| at | (channels - 1);
    let sources =
        l.repeat(std::array::from_fn::<u8, 16, _>(|byte| (4 * alpha_of(byte / 4) + byte % 4) as u8));
    let is_alpha = l.repeat(std::array::from_fn::<i32, 4, _>(|at| -i32::from(alpha_of(at) == at)));
    for block in blocks {
        for index in 0..size_of_val(block) / L::BYTES {
            let values = l.load(block, index);
            let alphas = l.shuffle(values, sources);
            let colors =
                l.and(l.div_floats(values, alphas), l.greater_floats(alphas, l.repeat([invisible; 4])));
            l.store(block, index, l.xor(colors, l.and(l.xor(colors, values), is_alpha)));
        }
    }
}

/// Divides premultiplied float colours by alpha, or multiplies them by it again. Light without coverage, such as
/// a flame's, stays as it is.
pub(super) fn scale_covered<const DIVIDE: bool>(channels: usize, pixels: &mut [f32]) {
    for (alpha, colors) in pixels.chunks_exact_mut(channels).filter_map(<[f32]>::split_last_mut) {
        let factor = if *alpha > 0.0 { *alpha } else { 1.0 };
        if DIVIDE {
            colors.iter_mut().for_each(|color| *color /= factor);
        } else {
            colors.iter_mut().for_each(|color| *color *= at_most(factor, 1.0));
            *alpha = at_most(at_least(*alpha, 0.0), 1.0);
        }
    }
}

/// Clamps the alpha of premultiplied linear floats, whose colours need no division unless it is over 1.
pub(super) fn clamp_coverage(channels: usize, pixels: &mut [f32]) {
    let is_outside = |(alpha, _): &(&mut f32, &mut [f32])| !(0.0..=1.0).contains(*alpha);
    for (alpha, colors) in
        pixels.chunks_exact_mut(channels).filter_map(<[f32]>::split_last_mut).filter(is_outside)
    {
        colors.iter_mut().for_each(|color| *color /= at_least(*alpha, 1.0));
        *alpha = alpha.clamp(0.0, 1.0);
    }
}

/// Gives linear pixels of `from`'s channels those of `to`. Grey is the luminance (Rec. 709), alpha that is added
/// is opaque, and alpha that is dropped leaves the colours as they were under it.
pub(super) fn change_channels(from: Format, to: Format, pixels: &[f32], out: &mut [f32]) {
    let (colors, colors_out) = (from.layout.color_channels(), to.layout.color_channels());
    let keeps_extra = from.has_extra_channel() && from.has_alpha() == to.has_alpha();
    let (drops_alpha, invisible) = (from.has_alpha() && !to.has_alpha(), to.sample.invisible_alpha());
    for (pixel, out) in pixels.chunks_exact(from.channels()).zip(out.chunks_exact_mut(to.channels())) {
        let (out, extra) = out.split_at_mut(colors_out);
        match (&pixel[..colors], &mut *out) {
            (&[grey], out) => out.fill(grey),
            // Differences leave a neutral colour exactly as it is.
            (&[red, green, blue], [grey]) => *grey = green + 0.2126 * (red - green) + 0.0722 * (blue - green),
            (pixel, out) => out.iter_mut().zip(pixel).for_each(|(to, from)| *to = *from),
        }
        if drops_alpha {
            let alpha = pixel[colors];
            out.iter_mut().for_each(|color| *color = if alpha > invisible { *color / alpha } else { 0.0 });
        }
        if let [extra] = extra {
            *extra = if keeps_extra { pixel[colors] } else { 1.0 };
        }
    }
}
