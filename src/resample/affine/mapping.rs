//! The geometry of an affine transform.

use std::ops::Range;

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

/// A transform that takes whole pixels to whole pixels.
#[derive(Clone, Copy)]
pub(super) struct Move {
    /// Whether the source's columns become rows.
    pub transposes: bool,
    /// What then happens along the destination's width, and along its height.
    pub axes: [Shift; 2],
}

#[derive(Clone, Copy)]
pub(super) struct Shift {
    pub is_reversed: bool,
    /// Where the source's first edge lands.
    offset: i64,
}

impl Shift {
    /// The part of `wanted` that a source of `length` covers, and the source's part that lands there.
    pub fn overlap(self, length: usize, wanted: Range<usize>) -> (Range<usize>, Range<usize>) {
        let (length, low) =
            (length as i64, if self.is_reversed { self.offset - length as i64 } else { self.offset });
        let (start, end) = (low.max(wanted.start as i64), (low + length).min(wanted.end as i64));
        if start >= end {
            return (0..0, 0..0);
        }
        let first = if self.is_reversed { self.offset - end } else { start - self.offset };
        (start as usize..end as usize, first as usize..(first + end - start) as usize)
    }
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
        let mapping = Self::unchecked(matrix, width, height);
        let is_near = mapping.offset.iter().all(|offset| offset.abs() < 1e15);
        if !(is_near && mapping.scales.iter().all(|scale| SCALES.contains(scale))) {
            return Err(Error::invalid(format!(
                "matrix is {matrix:?}; expected finite values that scale by 1e-7 to 1e7 in every direction"
            )));
        }
        Ok(mapping)
    }

    fn unchecked([a, b, c, d, e, f]: [f64; 6], width: usize, height: usize) -> Self {
        let (turning, mirroring) = (length([a + e, d - b]), length([a - e, d + b]));
        let largest = (turning + mirroring) / 2.0;
        let scales = [largest, (a * e - b * d).abs() / largest];
        let forward = [[a, b], [d, e]];
        let backward = inverse(forward);
        let edge_scales = backward.map(|row| 1.0 / length(row));
        Self { forward, backward, offset: [c, f], source_size: [width, height], scales, edge_scales }
    }

    /// The same picture from a resized copy of the source.
    pub fn for_resized_source(&self, width: usize, height: usize) -> Self {
        let (x, y) = (self.source_size[0] as f64 / width as f64, self.source_size[1] as f64 / height as f64);
        let ([[a, b], [d, e]], [c, f]) = (self.forward, self.offset);
        Self::unchecked([a * x, b * y, c, d * x, e * y, f], width, height)
    }

    pub fn largest_scale(&self) -> f64 {
        self.scales[0]
    }

    /// The source point under the centre of a destination pixel.
    #[inline(always)]
    pub fn source_of(&self, x: usize, y: usize) -> [f64; 2] {
        let (x, y) = (f64::from(x as i32) + 0.5 - self.offset[0], f64::from(y as i32) + 0.5 - self.offset[1]);
        self.backward.map(|row| row[0] * x + row[1] * y)
    }

    pub fn is_inside(&self, point: [f64; 2]) -> bool {
        (0..2).all(|axis| (0.0..self.source_size[axis] as f64).contains(&point[axis]))
    }

    /// The transform as a move of whole pixels, if no pixel lands over a thousandth of its size from that.
    pub fn as_move(&self) -> Option<Move> {
        let axis = |axis: usize| {
            let ([along_x, along_y], offset) = (self.forward[axis], self.offset[axis]);
            let (source_axis, factor) =
                if along_x.abs() > along_y.abs() { (0, along_x) } else { (1, along_y) };
            let error = (factor.abs() - 1.0).abs() * self.source_size[source_axis] as f64
                + self.forward[axis][1 - source_axis].abs() * self.source_size[1 - source_axis] as f64
                + (offset - offset.round()).abs();
            (error < 1e-3)
                .then(|| (source_axis, Shift { is_reversed: factor < 0.0, offset: offset.round() as i64 }))
        };
        let ((first, columns), (second, rows)) = (axis(0)?, axis(1)?);
        (first != second).then_some(Move { transposes: first == 1, axes: [columns, rows] })
    }

    /// The coverage of the pixels of row `y` from column `left` on.
    pub fn coverage_of_run(&self, left: usize, y: usize, shares: &mut [f32]) {
        let (first, [[along_x, _], [along_y, _]]) = (self.source_of(left, y), self.backward);
        for (share, step) in shares.iter_mut().zip((0..).map(|step: i32| f64::from(step))) {
            *share = self.coverage([first[0] + step * along_x, first[1] + step * along_y]) as f32;
        }
    }

    /// The share of a destination pixel that the source covers, given the source point under its centre.
    #[inline(always)]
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
        // At such a reduction, all detail that the destination can show is detail that the source has, at any angle.
        if largest <= std::f64::consts::FRAC_1_SQRT_2 {
            return self.forward;
        }
        // Otherwise: stretch along the transform's own axes, by its scales capped at 1, without its turn. That
        // matrix has the axes of AᵀA, so it is `base` times the identity plus `slope` times AᵀA.
        let [[a, b], [d, e]] = self.forward;
        let spread = largest * largest - smallest * smallest;
        let slope = if spread > 1e-9 { (largest.min(1.0) - smallest) / spread } else { 0.0 };
        let (base, skew) = (smallest - slope * smallest * smallest, slope * (a * b + d * e));
        let skew = if skew.abs() < 1e-12 * smallest { 0.0 } else { skew };
        [[base + slope * (a * a + d * d), skew], [skew, base + slope * (b * b + e * e)]]
    }
}
