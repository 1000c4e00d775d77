//! One destination pixel of an affine transform.

use std::ops::Range;

use super::mapping::{Linear, Mapping, inverse, length};
use crate::error::Result;
use crate::resample::Filter;
use crate::run::{Buffer, Run};

/// Table entries for each unit of the kernel.
const STEPS: f64 = 1024.0;

/// Decoded source pixels.
pub(super) struct Patch<'a, const C: usize> {
    pub pixels: &'a [[f32; C]],
    pub columns: Range<usize>,
    pub top: usize,
}

impl<const C: usize> Patch<'_, C> {
    fn row(&self, y: usize, columns: &Range<usize>) -> &[[f32; C]] {
        &self.pixels[(y - self.top) * self.columns.len() + columns.start - self.columns.start..]
            [..columns.len()]
    }
}

pub(super) struct Sampler<'a> {
    mapping: &'a Mapping,
    filter: Filter,
    to_kernel: Linear,
    /// Where the kernel ends on each of its axes, and how far that reaches along the source's.
    radii: [f64; 2],
    reach: [f64; 2],
    /// The kernel from its centre on; empty for the area filters.
    table: Buffer<f64>,
}

impl<'a> Sampler<'a> {
    pub fn new(run: Run, mapping: &'a Mapping, filter: Filter) -> Result<Self> {
        let is_area = matches!(filter, Filter::Area | Filter::AreaRounded);
        let to_kernel = if is_area { mapping.forward } else { mapping.kernel_space() };
        let radii = to_kernel.map(|row| if is_area { 0.5 + length(row) / 2.0 } else { filter.radius() });
        let reach = match filter {
            Filter::Nearest => [0.5; 2],
            _ => inverse(to_kernel).map(|row| row[0].abs() * radii[0] + row[1].abs() * radii[1]),
        };
        let mut table = run.buffer(if is_area { 0 } else { (filter.radius() * STEPS) as usize + 2 })?;
        table.iter_mut().zip(0..).for_each(|(value, at)| *value = filter.kernel(f64::from(at) / STEPS));
        Ok(Self { mapping, filter, to_kernel, radii, reach, table })
    }

    /// The source pixels from `low` to `high` on an axis, and those that the kernel reaches from there.
    fn span(&self, axis: usize, low: f64, high: f64) -> Range<usize> {
        let limit = self.mapping.source_size[axis];
        let start = ((low - self.reach[axis] + 0.5) as usize).min(limit - 1);
        start..((high + self.reach[axis] + 0.5) as usize).clamp(start + 1, limit)
    }

    /// No patch for a tile of this side is larger.
    pub fn largest_patch(&self, tile: usize) -> (usize, usize) {
        let side = |axis: usize| {
            let [along_x, along_y] = self.mapping.backward[axis];
            let extent = (along_x.abs() + along_y.abs()) * tile as f64 + 2.0 * self.reach[axis] + 6.0;
            (extent as usize).min(self.mapping.source_size[axis])
        };
        (side(0), side(1))
    }

    /// The source columns and rows that a tile of the destination needs.
    pub fn patch_for(&self, columns: &Range<usize>, rows: &Range<usize>) -> (Range<usize>, Range<usize>) {
        let corners = [columns.start, columns.end - 1]
            .map(|x| [rows.start, rows.end - 1].map(|y| self.mapping.source_of(x, y)));
        let along = |axis: usize| {
            let positions = corners.as_flattened().iter().map(|point| point[axis]);
            let (low, high) =
                (positions.clone().fold(f64::MAX, f64::min), positions.fold(f64::MIN, f64::max));
            self.span(axis, low - 1.0, high + 1.0)
        };
        (along(0), along(1))
    }

    #[inline]
    fn weight(&self, axis: usize, distance: f64) -> f32 {
        if self.table.is_empty() {
            // How much of a source pixel, taken as a box along this axis, lies in the destination pixel.
            return (self.radii[axis] - distance.abs()).clamp(0.0, (2.0 * self.radii[axis] - 1.0).min(1.0))
                as f32;
        }
        let position = distance.abs().min(self.radii[axis]) * STEPS;
        let index = position as u32;
        let (low, high) = (self.table[index as usize], self.table[index as usize + 1]);
        (low + (high - low) * (position - f64::from(index))) as f32
    }

    /// `weights` is scratch space for a row of the patch.
    pub fn sample<const C: usize>(
        &self,
        patch: &Patch<C>,
        x: usize,
        y: usize,
        fill: [f32; C],
        weights: &mut [f32],
    ) -> [f32; C] {
        let point = self.mapping.source_of(x, y);
        let nearest = || {
            let [x, y] = [0, 1].map(|axis| (point[axis] as usize).min(self.mapping.source_size[axis] - 1));
            patch.row(y, &(x..x + 1))[0]
        };
        if self.filter == Filter::Nearest {
            let inside = |axis: usize| (0.0..self.mapping.source_size[axis] as f64).contains(&point[axis]);
            return if inside(0) && inside(1) { nearest() } else { fill };
        }
        let coverage = self.mapping.coverage(point) as f32;
        if coverage <= 0.0 {
            return fill;
        }
        // The fringe of an enlarged image lies outside it, where a cut kernel's weights could cancel.
        let held = [0, 1].map(|axis| point[axis].clamp(0.0, self.mapping.source_size[axis] as f64));
        let mean = self.mean(patch, held, weights).unwrap_or_else(nearest);
        std::array::from_fn(|at| mean[at] * coverage + fill[at] * (1.0 - coverage))
    }

    fn mean<const C: usize>(
        &self,
        patch: &Patch<C>,
        point: [f64; 2],
        weights: &mut [f32],
    ) -> Option<[f32; C]> {
        let [[ux, uy], [vx, vy]] = self.to_kernel;
        let is_separable = uy == 0.0 && vx == 0.0;
        let held_rows = patch.top..patch.top + patch.pixels.len() / patch.columns.len();
        let clipped = |span: Range<usize>, to: &Range<usize>| span.start.max(to.start)..span.end.min(to.end);
        let all_columns = clipped(self.span(0, point[0], point[0]), &patch.columns);
        let from_centre = |x: usize| x as f64 + 0.5 - point[0];
        if is_separable {
            weights
                .iter_mut()
                .zip(all_columns.clone())
                .for_each(|(weight, x)| *weight = self.weight(0, ux * from_centre(x)));
        }
        let (mut sums, mut total) = ([0.0f64; C], 0.0);
        for y in clipped(self.span(1, point[1], point[1]), &held_rows) {
            let down = y as f64 + 0.5 - point[1];
            let (columns, row_weight) = if is_separable {
                (all_columns.clone(), f64::from(self.weight(1, vy * down)))
            } else {
                let columns = clipped(self.columns_under_kernel(point[0], down), &all_columns);
                for (weight, across) in weights.iter_mut().zip(columns.clone().map(from_centre)) {
                    *weight =
                        self.weight(0, ux * across + uy * down) * self.weight(1, vx * across + vy * down);
                }
                (columns, 1.0)
            };
            if columns.is_empty() {
                continue;
            }
            let (mut row_sums, mut row_total) = ([0.0f32; C], 0.0f32);
            for (pixel, &weight) in patch.row(y, &columns).iter().zip(&*weights) {
                row_sums = std::array::from_fn(|at| row_sums[at] + pixel[at] * weight);
                row_total += weight;
            }
            sums = std::array::from_fn(|at| sums[at] + f64::from(row_sums[at]) * row_weight);
            total += f64::from(row_total) * row_weight;
        }
        (total > 1e-12).then(|| sums.map(|sum| (sum / total) as f32))
    }

    /// The columns in which a row, `down` from the centre, crosses the kernel's slanted square.
    fn columns_under_kernel(&self, centre: f64, down: f64) -> Range<usize> {
        let (mut low, mut high) = (f64::MIN, f64::MAX);
        for ([along_x, along_y], radius) in self.to_kernel.into_iter().zip(self.radii) {
            if along_x.abs() > 1e-12 {
                let (middle, half) = (-along_y * down / along_x, radius / along_x.abs());
                (low, high) = (low.max(middle - half), high.min(middle + half));
            }
        }
        (centre + low + 0.5) as usize..(centre + high + 0.5) as usize
    }
}
