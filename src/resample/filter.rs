//! The classic filters.

use crate::pixels::at_most;
use crate::run::{Simd, vectorised};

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
    /// Lanczos3, without halos on a side that is enlarged, or around light that is brighter than white. The best
    /// choice for photos.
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

    /// Turns distances into weights, which are exactly zero from the radius on. The boxes have no such kernel.
    pub(super) fn evaluate(self, simd: Simd, values: &mut [f32]) {
        evaluate(simd, self, values)
    }
}

vectorised! {
    fn evaluate(simd: Simd, filter: Filter, values: &mut [f32]) {
        let radius = filter.radius() as f32;
        macro_rules! each {
            (|$x:ident| $weight:expr) => {
                for value in values {
                    let $x = at_most(value.abs(), radius);
                    *value = $weight;
                }
            };
        }
        match filter {
            Filter::Bilinear => each!(|x| 1.0 - x),
            // Two of Mitchell and Netravali's family of cubics.
            Filter::Bicubic | Filter::Mitchell => {
                let (b, c) = if filter == Filter::Bicubic { (0.0, 0.5) } else { (1.0 / 3.0, 1.0 / 3.0) };
                let inner = [1.0 - b / 3.0, 2.0 * b + c - 3.0, 2.0 - 1.5 * b - c];
                each!(|x| {
                    let rest = 2.0 - x;
                    let outer = rest * rest * ((b / 6.0 + c) * rest - c);
                    if x < 1.0 { (inner[2] * x + inner[1]) * x * x + inner[0] } else { outer }
                })
            }
            Filter::MagicKernelSharp => each!(|x| {
                let outer = if x <= 1.5 { (1.0 - x) * (1.75 - x) } else { (x - 2.5) * (x - 2.5) * -0.125 };
                if x <= 0.5 { 17.0 / 16.0 - 1.75 * x * x } else { outer }
            }),
            Filter::Lanczos3 | Filter::Auto => each!(|x| lanczos3(x * x)),
            Filter::Nearest | Filter::Area | Filter::AreaRounded => unreachable!("a box has no kernel"),
        }
    }
}

/// The kernel's zeros times a minimax fit of the rest, from the square of the distance.
#[inline(always)]
fn lanczos3(square: f32) -> f32 {
    const EVEN: [f32; 4] = [3.0864195e-3, 1.8188047e-4, 1.3580159e-6, 2.5166667e-9];
    const ODD: [f32; 4] = [-1.0971617e-3, -1.880059e-5, -7.09739e-8, -4.5580584e-11];
    let fourth = square * square;
    let sum = |terms: [f32; 4]| ((terms[3] * fourth + terms[2]) * fourth + terms[1]) * fourth + terms[0];
    ((1.0 - square) * (4.0 - square)) * ((9.0 - square) * (9.0 - square)) * (sum(EVEN) + sum(ODD) * square)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lanczos_is_the_product_of_two_sincs() {
        let sinc = |x: f64| (x * std::f64::consts::PI).sin() / (x * std::f64::consts::PI);
        for distance in (1..3000).map(|step| step as f32 / 1000.0) {
            let (mut weight, x) = ([distance], f64::from(distance));
            Filter::Lanczos3.evaluate(Simd::Scalar, &mut weight);
            assert!((f64::from(weight[0]) - sinc(x) * sinc(x / 3.0)).abs() < 5e-7, "{distance}");
        }
    }

    #[test]
    fn kernels_are_zero_from_their_radius_on() {
        for &filter in Filter::ALL.iter().filter(|filter| filter.radius() >= 1.0) {
            let mut weights = [1.0, -1.0, 1.01, -7.0, f32::MAX].map(|times| times * filter.radius() as f32);
            filter.evaluate(Simd::Scalar, &mut weights);
            assert_eq!(weights, [0.0; 5], "{filter:?}");
        }
    }
}
