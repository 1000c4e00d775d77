//! The geometry of an affine transform.

use crate::error::{Error, Result};

/// A 2x2 matrix, row by row.
pub(super) type Linear = [[f64; 2]; 2];

/// Outside these scales an image has no pixel left, or one pixel fills any destination.
const SCALES: std::ops::RangeInclusive<f64> = 1e-7..=1e7;

pub(super) fn inverse([[a, b], [d, e]]: Linear) -> Linear {
    let determinant = a * e - b * d;
    [[e / determinant, -b / determinant], [-d / determinant, a / determinant]]
}

pub(super) fn length([x, y]: [f64; 2]) -> f64 {
    (x * x + y * y).sqrt()
}

pub(super) struct Mapping {
    pub forward: Linear,
    pub backward: Linear,
    offset: [f64; 2],
    pub source_size: [usize; 2],
    /// How much a circle is stretched along its two axes; the larger first.
    scales: [f64; 2],
    /// Destination pixels for each source pixel, across the source's vertical and horizontal edges.
    edge_scales: [f64; 2],
}

impl Mapping {
    pub fn new(matrix: [f64; 6], width: usize, height: usize) -> Result<Self> {
        let [a, b, c, d, e, f] = matrix;
        let (turning, mirroring) = (length([a + e, d - b]), length([a - e, d + b]));
        let largest = (turning + mirroring) / 2.0;
        let scales = [largest, (a * e - b * d).abs() / largest];
        if !(scales.iter().all(|scale| SCALES.contains(scale)) && c.abs() < 1e15 && f.abs() < 1e15) {
            return Err(Error::invalid(format!(
                "matrix is {matrix:?}; expected finite values that scale by 1e-7 to 1e7 in every direction"
            )));
        }
        let forward = [[a, b], [d, e]];
        let backward = inverse(forward);
        let edge_scales = backward.map(|row| 1.0 / length(row));
        Ok(Self { forward, backward, offset: [c, f], source_size: [width, height], scales, edge_scales })
    }

    /// The same picture from a resized copy of the source.
    pub fn for_resized_source(&self, width: usize, height: usize) -> Result<Self> {
        let (x, y) = (self.source_size[0] as f64 / width as f64, self.source_size[1] as f64 / height as f64);
        let ([[a, b], [d, e]], [c, f]) = (self.forward, self.offset);
        Self::new([a * x, b * y, c, d * x, e * y, f], width, height)
    }

    pub fn largest_scale(&self) -> f64 {
        self.scales[0]
    }

    /// The source point under the centre of a destination pixel.
    pub fn source_of(&self, x: usize, y: usize) -> [f64; 2] {
        let (x, y) = (x as f64 + 0.5 - self.offset[0], y as f64 + 0.5 - self.offset[1]);
        self.backward.map(|row| row[0] * x + row[1] * y)
    }

    /// The share of a destination pixel that the source covers, given the source point under its centre.
    pub fn coverage(&self, point: [f64; 2]) -> f64 {
        let along = |axis: usize| {
            let inside = |distance: f64| (distance * self.edge_scales[axis] + 0.5).clamp(0.0, 1.0);
            inside(point[axis]) + inside(self.source_size[axis] as f64 - point[axis]) - 1.0
        };
        along(0) * along(1)
    }

    /// Takes an offset in the source to the filter's own units: source pixels in a direction that is
    /// enlarged, and destination pixels in one that is reduced.
    pub fn kernel_space(&self) -> Linear {
        let [largest, smallest] = self.scales;
        if smallest >= 1.0 - 1e-9 {
            return [[1.0, 0.0], [0.0, 1.0]];
        }
        // From here on even the corners of a turned pass band are inside the source's.
        if largest <= std::f64::consts::FRAC_1_SQRT_2 {
            return self.forward;
        }
        // The matrix with the axes of AᵀA and the capped scales is a linear function of AᵀA.
        let [[a, b], [d, e]] = self.forward;
        let spread = largest * largest - smallest * smallest;
        let slope = if spread > 1e-9 { (largest.min(1.0) - smallest) / spread } else { 0.0 };
        let (base, skew) = (smallest - slope * smallest * smallest, slope * (a * b + d * e));
        [[base + slope * (a * a + d * d), skew], [skew, base + slope * (b * b + e * e)]]
    }
}
