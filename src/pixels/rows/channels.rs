//! The order and the number of a pixel's channels.

use super::alpha::{self, AlphaStep};
use crate::pixels::{Format, Layout};
use crate::run::Simd;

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

/// For every four samples in standard order, where they lie in memory. Three channels take [`swap_red_and_blue`].
pub(super) fn memory_lanes(layout: Layout) -> [u32; 4] {
    match layout {
        Layout::Bgra => [2, 1, 0, 3],
        Layout::Argb => [1, 2, 3, 0],
        Layout::Abgr => [3, 2, 1, 0],
        _ => [0, 1, 2, 3],
    }
}

/// The inverse of [`memory_lanes`].
pub(super) fn standard_lanes(layout: Layout) -> [u32; 4] {
    if layout == Layout::Argb { [3, 0, 1, 2] } else { memory_lanes(layout) }
}

/// From BGR to RGB, or back. Other layouts stay as they are.
#[inline(always)]
pub(super) fn swap_red_and_blue(layout: Layout, pixels: &mut [f32]) {
    if layout == Layout::Bgr {
        pixels.as_chunks_mut::<3>().0.iter_mut().for_each(|pixel| pixel.swap(0, 2));
    }
}

/// Puts linear pixels that are in the memory order of `format` into standard order.
#[inline(always)]
pub(crate) fn to_standard_order(simd: Simd, format: Format, pixels: &mut [f32]) {
    swap_red_and_blue(format.layout, pixels);
    alpha::apply(simd, format, (AlphaStep::Keep, 0.0), memory_lanes(format.layout), pixels);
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
