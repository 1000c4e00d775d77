//! How a filter lies on the source of an affine transform.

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
    pub fn evaluate(&self, simd: Simd, axis: usize, values: &mut [f32]) {
        match self.filter {
            Filter::Area | Filter::AreaRounded => share_out(simd, self.radii[axis], values),
            filter => filter.evaluate(simd, values),
        }
    }
}

vectorised! {
    /// How much of a source pixel, taken as a box along this axis, lies in the destination pixel.
    fn share_out(simd: Simd, radius: f64, values: &mut [f32]) {
        let (radius, largest) = (radius as f32, (2.0 * radius - 1.0).min(1.0) as f32);
        values.iter_mut().for_each(|value| *value = at_most(at_least(radius - value.abs(), 0.0), largest));
    }
}
