//! The filters as formulas that vectorise. Each is exactly zero from its radius on.

use super::mapping::{Linear, Mapping, inverse, length};
use crate::pixels::{at_least, at_most};
use crate::resample::Filter;
use crate::run::{Simd, vectorised};

/// A filter as it lies on the source: a parallelogram around each point, with a weight along each of two axes.
#[derive(Clone, Copy)]
pub(super) struct Kernel {
    filter: Filter,
    /// Takes an offset in the source to the filter's own axes.
    pub to_axes: Linear,
    /// Where the kernel ends on each of its axes, and how far that reaches along the source's.
    pub radii: [f64; 2],
    pub reach: [f64; 2],
}

impl Kernel {
    pub fn new(mapping: &Mapping, filter: Filter) -> Self {
        let is_area = matches!(filter, Filter::Area | Filter::AreaRounded);
        let to_axes = if is_area { mapping.forward } else { mapping.kernel_space() };
        let radii = to_axes.map(|row| if is_area { 0.5 + length(row) / 2.0 } else { filter.radius() });
        let reach = inverse(to_axes).map(|row| row[0].abs() * radii[0] + row[1].abs() * radii[1]);
        Self { filter, to_axes, radii, reach }
    }

    /// Whether its axes are the source's, so that a weight is a column's times a row's.
    pub fn is_upright(&self) -> bool {
        self.to_axes[0][1] == 0.0 && self.to_axes[1][0] == 0.0
    }

    /// Turns distances along one of its axes into weights.
    pub fn weigh(&self, simd: Simd, axis: usize, values: &mut [f32]) {
        let radius = self.radii[axis];
        weigh(simd, self.filter, radius as f32, (2.0 * radius - 1.0).min(1.0) as f32, values);
    }
}

vectorised! {
    fn weigh(simd: Simd, filter: Filter, radius: f32, largest_share: f32, values: &mut [f32]) {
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
            // How much of a source pixel, taken as a box along this axis, lies in the destination pixel.
            _ => each!(|x| at_most(at_least(radius - x, 0.0), largest_share)),
        }
    }
}

/// The kernel's zeros times a least-squares fit of the rest, from the square of the distance. Within 3e-6.
#[inline(always)]
fn lanczos3(square: f32) -> f32 {
    const FIT: [f32; 7] =
        [3.0864174e-3, -1.09711e-3, 1.8171391e-4, -1.8645764e-5, 1.2951306e-6, -5.8398093e-8, 1.2993331e-9];
    let fourth = square * square;
    let even = ((FIT[6] * fourth + FIT[4]) * fourth + FIT[2]) * fourth + FIT[0];
    let odd = (FIT[5] * fourth + FIT[3]) * fourth + FIT[1];
    ((1.0 - square) * (4.0 - square)) * ((9.0 - square) * (9.0 - square)) * (even + odd * square)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_formulas_are_the_filters_of_resize() {
        let mapping = Mapping::new([1.0, 0.0, 0.0, 0.0, 1.0, 0.0], 1, 1).unwrap();
        for &filter in Filter::ALL.iter().filter(|filter| filter.radius() >= 1.0) {
            let distances: Vec<f32> = (-4000..=4000).map(|step| step as f32 / 1000.0).collect();
            let mut weights = distances.clone();
            Kernel::new(&mapping, filter).weigh(Simd::Scalar, 0, &mut weights);
            for (&distance, &weight) in distances.iter().zip(&weights) {
                let error = (f64::from(weight) - filter.kernel(distance.into())).abs();
                let is_outside = f64::from(distance.abs()) >= filter.radius();
                assert!(error < 3e-6 && (weight == 0.0 || !is_outside), "{filter:?} at {distance}");
            }
        }
    }
}
