//! The classic filters.

use std::f64::consts::PI;

/// How [`resize`](super::resize) and [`affine`](super::affine()) weigh the source pixels.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Filter {
    /// Sharp, with the least aliasing and slight halos.
    #[default]
    Lanczos3,
    /// The pixel under each centre, unchanged.
    Nearest,
    /// The exact mean of the area that a pixel covers, as in the C3C downscale.
    Area,
    /// The mean of an area whose borders are rounded to whole pixels.
    AreaRounded,
    /// Soft, with no halos.
    Bilinear,
    /// The Catmull-Rom cubic.
    Bicubic,
    /// The Mitchell-Netravali cubic, softer than Catmull-Rom.
    Mitchell,
    /// Costella's Magic Kernel Sharp of 2013.
    MagicKernelSharp,
    /// Lanczos3, without halos on a side that is enlarged. The best choice for photos.
    Auto,
}

impl Filter {
    /// Every filter, in the order of the C constants.
    pub const ALL: &'static [Self] = {
        use Filter::*;
        &[Lanczos3, Nearest, Area, AreaRounded, Bilinear, Bicubic, Mitchell, MagicKernelSharp, Auto]
    };

    /// The filter's name on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::Lanczos3 => "lanczos3",
            Self::Nearest => "nearest",
            Self::Area => "area",
            Self::AreaRounded => "area-rounded",
            Self::Bilinear => "bilinear",
            Self::Bicubic => "bicubic",
            Self::Mitchell => "mitchell",
            Self::MagicKernelSharp => "magic-kernel-sharp",
            Self::Auto => "auto",
        }
    }

    /// The distance from which the kernel is zero.
    pub(super) fn radius(self) -> f64 {
        match self {
            Self::Nearest | Self::Area | Self::AreaRounded => 0.5,
            Self::Bilinear => 1.0,
            Self::Bicubic | Self::Mitchell => 2.0,
            Self::MagicKernelSharp => 2.5,
            Self::Lanczos3 | Self::Auto => 3.0,
        }
    }

    /// Whether the kernel is negative anywhere.
    pub(super) fn has_lobes(self) -> bool {
        self.radius() > 1.0
    }

    pub(super) fn kernel(self, distance: f64) -> f64 {
        let x = distance.abs();
        match self {
            _ if x >= self.radius() => 0.0,
            Self::Nearest | Self::Area | Self::AreaRounded => 1.0,
            Self::Bilinear => 1.0 - x,
            Self::Bicubic => cubic(x, 0.0, 0.5),
            Self::Mitchell => cubic(x, 1.0 / 3.0, 1.0 / 3.0),
            Self::MagicKernelSharp if x <= 0.5 => 17.0 / 16.0 - 1.75 * x * x,
            Self::MagicKernelSharp if x <= 1.5 => (1.0 - x) * (1.75 - x),
            Self::MagicKernelSharp => -(x - 2.5) * (x - 2.5) / 8.0,
            Self::Lanczos3 | Self::Auto => lanczos3(x),
        }
    }
}

/// For a distance from 0 to 3. It has no branches or calls, so loops over it vectorise.
#[inline(always)]
pub(super) fn lanczos3(x: f64) -> f64 {
    const SINE: [f64; 8] = [
        1.0,
        -1.0 / 6.0,
        1.0 / 120.0,
        -1.0 / 5040.0,
        1.0 / 362880.0,
        -1.0 / 39916800.0,
        1.0 / 6227020800.0,
        -1.0 / 1307674368000.0,
    ];
    let x = if x > 1e-9 { x } else { 1e-9 };
    let angle = if x < 1.5 { x } else { 3.0 - x } * (PI / 3.0);
    let sine = angle * SINE.iter().rev().fold(0.0, |sum, term| sum * (angle * angle) + term);
    // The triple-angle formula saves the second sine.
    3.0 * sine * sine * (3.0 - 4.0 * sine * sine) / (PI * PI * x * x)
}

/// Mitchell and Netravali's family of cubics.
fn cubic(x: f64, b: f64, c: f64) -> f64 {
    let sixfold = if x < 1.0 {
        ((12.0 - 9.0 * b - 6.0 * c) * x + (12.0 * b + 6.0 * c - 18.0)) * x * x + (6.0 - 2.0 * b)
    } else {
        (((-b - 6.0 * c) * x + (6.0 * b + 30.0 * c)) * x - (12.0 * b + 48.0 * c)) * x + (8.0 * b + 24.0 * c)
    };
    sixfold / 6.0
}
