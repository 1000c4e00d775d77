//! Weighted means of decoded source pixels, for a run of neighbouring destination pixels at a time.
//!
//! Positions and weights are computed across the run, a vector of pixels at a time; sums take four channels
//! at a time.

use std::ops::Range;

use super::kernel::Kernel;
use super::mapping::Mapping;
use crate::error::Result;
use crate::pixels::{Format, MAX_CHANNELS, at_least, at_most};
use crate::resample::{highlights, ringing};
use crate::run::lanes::floats::with_floats;
use crate::run::{Buffer, Run, Simd, Ticker, vectorised};

/// The most pixels in a run.
pub(super) const RUN: usize = 64;
/// Channels that are summed together. Pixels are read and written as whole groups, so buffers have one to spare.
pub(super) const GROUP: usize = 4;

type Group = [f32; GROUP];

/// Decoded source pixels, row after row.
pub(super) struct Patch {
    pub values: Buffer<f32>,
    pub columns: Range<usize>,
    pub rows: Range<usize>,
    /// Whether it has light past white that the filter must not ring around.
    pub has_highlights: bool,
}

/// The source points of a run along one axis: the nearest border between two pixels, counted from the patch's
/// edge, and how far past that border the point lies.
struct Points {
    borders: [i32; RUN],
    fractions: [f32; RUN],
}

/// For each pixel of a run, some consecutive source pixels along one axis.
struct Taps {
    count: usize,
    /// The first one, counted from the patch's edge, and its centre's distance from the point.
    firsts: [i32; RUN],
    distances: [f32; RUN],
}

pub(super) struct Sampler<'a> {
    pub simd: Simd,
    mapping: &'a Mapping,
    kernel: Kernel,
    format: Format,
    /// Whether results are clamped between the source values under the kernel's central lobe. If not, those around
    /// highlights still are, in a patch that has some.
    clamps_ringing: bool,
    /// These three are for the columns, then the rows. Weights lie tap after tap.
    points: [Points; 2],
    taps: [Taps; 2],
    weights: [Buffer<f32>; 2],
    /// For each group of channels, each pixel's sums.
    sums: Buffer<Group>,
}

impl<'a> Sampler<'a> {
    pub fn new(
        run: Run,
        mapping: &'a Mapping,
        kernel: Kernel,
        format: Format,
        clamps_ringing: bool,
    ) -> Result<Self> {
        let room = |axis: usize| {
            // A line's crossing of the kernel is no longer than its crossing of either pair of sides.
            let crossings = [0, 1].map(|side| 2.0 * kernel.radii[side] / kernel.to_axes[side][axis].abs());
            run.buffer(((crossings[0].min(crossings[1]) as usize).min(mapping.source_size[axis]) + 2) * RUN)
        };
        Ok(Self {
            simd: run.simd,
            mapping,
            kernel,
            format,
            clamps_ringing,
            points: [const { Points { borders: [0; RUN], fractions: [0.0; RUN] } }; 2],
            taps: [const { Taps { count: 0, firsts: [0; RUN], distances: [0.0; RUN] } }; 2],
            weights: [room(0)?, room(usize::from(kernel.is_upright()))?],
            sums: run.buffer(format.channels().div_ceil(GROUP) * RUN)?,
        })
    }

    /// Writes the linear pixels for some `columns` of destination row `y`. The patch holds all that they reach.
    pub fn sample(
        &mut self,
        patch: &Patch,
        columns: Range<usize>,
        y: usize,
        out: &mut [f32],
        ticker: &Ticker,
    ) -> Result<()> {
        let (simd, channels, len) = (self.simd, self.format.channels(), columns.len());
        let first = self.mapping.source_of(columns.start, y);
        for (axis, decoded) in [&patch.columns, &patch.rows].into_iter().enumerate() {
            let (slope, size) = (self.mapping.backward[axis][0], self.mapping.source_size[axis]);
            locate(simd, first[axis], slope, size, decoded.start, &mut self.points[axis]);
        }
        self.place_taps(patch, self.kernel.reach);
        let layout = RunLayout { channels, width: patch.columns.len(), len };
        if self.kernel.is_upright() {
            self.compute_upright_weights();
            let weights = [&*self.weights[0], &*self.weights[1]];
            if !self.clamps_ringing && !patch.has_highlights {
                add_upright(simd, &patch.values, layout, &self.taps, weights, [channels, GROUP], out);
                return Ok(());
            }
            add_upright(
                simd,
                &patch.values,
                layout,
                &self.taps,
                weights,
                [GROUP, GROUP * RUN],
                self.sums.as_flattened_mut(),
            );
        } else {
            self.add_slanted(patch, layout, ticker)?;
        }
        if self.clamps_ringing || patch.has_highlights {
            self.clamp_ringing(patch, layout);
        }
        // A group that overlaps the next pixel is written before that pixel's first.
        for (group, means) in self.sums.chunks_exact(RUN).enumerate().rev() {
            for (pixel, mean) in means[..len].iter().enumerate() {
                out[pixel * channels + group * GROUP..][..GROUP].copy_from_slice(mean);
            }
        }
        Ok(())
    }

    /// Clamps the means in `sums` between the pixels under the kernel's central lobe: wholly, or as far as the
    /// highlights under the whole kernel call for.
    fn clamp_ringing(&mut self, patch: &Patch, layout: RunLayout) {
        let (simd, format, mut shares) = (self.simd, self.format, [1.0; RUN]);
        if !self.clamps_ringing {
            self.place_taps(patch, self.kernel.reach);
            for (pixel, share) in shares[..layout.len].iter_mut().enumerate() {
                let colors = layout
                    .taps_of(&patch.values, &self.taps, pixel)
                    .flat_map(|tap| &tap[..format.layout.color_channels()]);
                *share = highlights::fade(colors.fold(0.0, |most, &value| at_least(most, value)));
            }
        }
        self.place_taps(patch, self.kernel.reach.map(|reach| (reach / self.kernel.radii[0]).max(1.0)));
        clamp_means(simd, &patch.values, layout, &self.taps, &shares, &mut self.sums);
        with_floats!(simd, |l| for pixel in
            (0..layout.len).filter(|&pixel| format.has_alpha() && shares[pixel] == 1.0)
        {
            let mut groups = [[0.0; GROUP]; MAX_CHANNELS / GROUP];
            groups.iter_mut().zip(self.sums[pixel..].iter().step_by(RUN)).for_each(|(to, from)| *to = *from);
            let lobe = layout.taps_of(&patch.values, &self.taps, pixel);
            ringing::clamp_colors(l, &mut groups.as_flattened_mut()[..layout.channels], lobe);
            self.sums[pixel..].iter_mut().step_by(RUN).zip(groups).for_each(|(to, from)| *to = from);
        })
    }

    /// Takes the pixels whose centres are within `reach` of the points.
    fn place_taps(&mut self, patch: &Patch, reach: [f64; 2]) {
        for (axis, size) in [patch.columns.len(), patch.rows.len()].into_iter().enumerate() {
            taps_around(self.simd, &self.points[axis], reach[axis], size, &mut self.taps[axis]);
        }
    }

    /// Computes the columns' and the rows' weights, so that each pixel's weights add up to 1 on both axes.
    fn compute_upright_weights(&mut self) {
        for (axis, (taps, weights)) in self.taps.iter().zip(&mut self.weights).enumerate() {
            let weights = &mut weights[..taps.count * RUN];
            project(self.simd, &taps.distances, &[0.0; RUN], [self.kernel.to_axes[axis][axis], 0.0], weights);
            self.kernel.evaluate(self.simd, axis, weights);
            normalise(self.simd, weights.as_chunks_mut().0);
        }
    }

    /// Leaves the means under a slanted kernel in `sums`. Each row of taps has its own columns and weights.
    fn add_slanted(&mut self, patch: &Patch, layout: RunLayout, ticker: &Ticker) -> Result<()> {
        let (simd, kernel, len) = (self.simd, self.kernel, layout.len);
        let most = (self.weights[0].len() / RUN).min(layout.width);
        let mut totals = [0.0; RUN];
        self.sums.fill([0.0; GROUP]);
        for row in 0..self.taps[1].count {
            let downs = self.taps[1].distances.map(|distance| distance + row as f32);
            taps_under_kernel(
                simd,
                &kernel,
                &self.points[0],
                &downs[..len],
                [most, layout.width],
                &mut self.taps[0],
            );
            let Taps { count, distances, .. } = &self.taps[0];
            for (axis, weights) in self.weights.iter_mut().enumerate() {
                project(simd, &distances[..len], &downs, kernel.to_axes[axis], &mut weights[..count * len]);
                kernel.evaluate(simd, axis, &mut weights[..count * len]);
            }
            let [weights, others] = &mut self.weights;
            multiply_and_total(simd, &mut weights[..count * len], others, &mut totals[..len]);
            add_row(simd, &patch.values, layout, &self.taps, row, weights, &mut self.sums);
            if (row + 1) % 16 == 0 || *count > 256 {
                ticker.tick(0)?;
            }
        }
        for (group, sums) in self.sums.chunks_exact_mut(RUN).enumerate() {
            for (pixel, (sum, &total)) in sums.iter_mut().zip(&totals[..len]).enumerate() {
                let nearest = |axis: usize, size: usize| {
                    let Points { borders, fractions } = &self.points[axis];
                    ((borders[pixel] - i32::from(fractions[pixel] < 0.0)).max(0) as usize).min(size - 1)
                };
                // A turned box can miss the centres of all pixels.
                *sum = if total > SMALLEST_TOTAL {
                    sum.map(|value| value / total)
                } else {
                    let at = nearest(1, patch.rows.len()) * layout.width + nearest(0, layout.width);
                    group_at(&patch.values, at * layout.channels + group * GROUP)
                };
            }
        }
        Ok(())
    }
}

/// Under this, the weights that a pixel got mean nothing.
const SMALLEST_TOTAL: f32 = 1e-12;

/// The nearest integer. Unlike a cast, it vectorises well.
#[inline(always)]
fn nearest_integer(value: f32) -> i32 {
    const ROUNDER: f32 = 12_582_912.0;
    (value + ROUNDER).to_bits().wrapping_sub(ROUNDER.to_bits()) as i32
}

vectorised! {
    /// The points lie `slope` apart from `first` on, along a side of the source that has this `size`.
    fn locate(simd: Simd, first: f64, slope: f64, size: usize, patch_start: usize, points: &mut Points) {
        const ROUNDER: f64 = 6_755_399_441_055_744.0;
        for pixel in 0..RUN {
            // The fringe of an enlarged image lies outside it, where a cut kernel's weights could cancel.
            let point = first + f64::from(pixel as i32) * slope;
            let point = if point > 0.0 { point } else { 0.0 };
            let point = if point < size as f64 { point } else { size as f64 };
            let rounded = point + ROUNDER;
            points.borders[pixel] = (rounded.to_bits() as i32).wrapping_sub(patch_start as i32);
            points.fractions[pixel] = (point - (rounded - ROUNDER)) as f32;
        }
    }
}

impl Taps {
    /// Begins at the first pixel whose centre is past `lows` from the point. Taps that would leave the patch, of
    /// `size`, are moved back in; those that this adds have no weight.
    #[inline(always)]
    fn place(&mut self, points: &Points, count: usize, size: usize, lows: &[f32; RUN]) {
        self.count = count;
        let last = (size - count) as i32;
        for (pixel, low) in lows.iter().enumerate() {
            let (border, fraction) = (points.borders[pixel], points.fractions[pixel]);
            self.firsts[pixel] = border.wrapping_add(nearest_integer(fraction + low)).max(0).min(last);
            self.distances[pixel] = (self.firsts[pixel].wrapping_sub(border) as f32 + 0.5) - fraction;
        }
    }
}

vectorised! {
    fn taps_around(simd: Simd, points: &Points, reach: f64, size: usize, taps: &mut Taps) {
        let count = ((2.0 * reach + (1.0 - 1e-6)) as usize).clamp(1, size);
        taps.place(points, count, size, &[-reach.min(size as f64) as f32; RUN]);
    }
}

vectorised! {
    /// Takes the columns in which rows that lie `downs` below the points cross a slanted kernel. `limits` are the
    /// most taps, and the patch's width.
    fn taps_under_kernel(
        simd: Simd, slanted: &Kernel, points: &Points, downs: &[f32], limits: [usize; 2], taps: &mut Taps,
    ) {
        let size = limits[1] as f32;
        let (mut lows, mut highs) = ([-size; RUN], [size; RUN]);
        for ([along_x, along_y], radius) in slanted.to_axes.into_iter().zip(slanted.radii) {
            if along_x.abs() > 1e-12 {
                let (slope, half) = ((-along_y / along_x) as f32, (radius / along_x.abs()) as f32);
                for ((low, high), down) in lows.iter_mut().zip(&mut highs).zip(downs) {
                    *low = at_most(at_least(slope * down - half, *low), size);
                    *high = at_least(at_most(slope * down + half, *high), -size);
                }
            }
        }
        let mut count = 1;
        for ((low, high), fraction) in lows.iter().zip(&highs).zip(&points.fractions[..downs.len()]) {
            count = count.max(nearest_integer(fraction + high) - nearest_integer(fraction + low));
        }
        taps.place(points, limits[0].min(count as usize), limits[1], &lows);
    }
}

vectorised! {
    /// Writes, tap after tap, how far each pixel's taps lie along one `axis` of the kernel.
    fn project(simd: Simd, distances: &[f32], downs: &[f32; RUN], axis: [f64; 2], out: &mut [f32]) {
        let (along_x, along_y) = (axis[0] as f32, axis[1] as f32);
        for (tap, out) in (0..).zip(out.chunks_exact_mut(distances.len())) {
            for ((to, across), down) in out.iter_mut().zip(distances).zip(downs) {
                *to = (across + tap as f32) * along_x + down * along_y;
            }
        }
    }
}

vectorised! {
    fn normalise(simd: Simd, weights: &mut [[f32; RUN]]) {
        let mut totals = [0.0; RUN];
        for tap in weights.iter() {
            totals.iter_mut().zip(tap).for_each(|(total, weight)| *total += weight);
        }
        totals.iter_mut().for_each(|total| *total = 1.0 / at_least(*total, SMALLEST_TOTAL));
        for tap in weights {
            tap.iter_mut().zip(&totals).for_each(|(weight, factor)| *weight *= factor);
        }
    }
}

vectorised! {
    fn multiply_and_total(simd: Simd, weights: &mut [f32], others: &[f32], totals: &mut [f32]) {
        let (len, mut row_totals) = (totals.len(), [0.0; RUN]);
        for (tap, others) in weights.chunks_exact_mut(len).zip(others.chunks_exact(len)) {
            for ((weight, other), total) in tap.iter_mut().zip(others).zip(&mut row_totals) {
                *weight *= other;
                *total += *weight;
            }
        }
        totals.iter_mut().zip(&row_totals).for_each(|(total, row)| *total += row);
    }
}

/// A run of `len` pixels, over a patch of this `width`.
#[derive(Clone, Copy)]
struct RunLayout {
    channels: usize,
    width: usize,
    len: usize,
}

impl RunLayout {
    /// Where a pixel's first tap of a row of taps lies in the patch.
    #[inline(always)]
    fn start(self, [columns, rows]: &[Taps; 2], pixel: usize, row: usize) -> usize {
        let (x, y) = (columns.firsts[pixel] as u32 as usize, rows.firsts[pixel] as u32 as usize + row);
        (y * self.width + x) * self.channels
    }

    /// The patch from each of a pixel's taps on.
    #[inline(always)]
    fn taps_of<'p>(
        self,
        patch: &'p [f32],
        taps: &'p [Taps; 2],
        pixel: usize,
    ) -> impl Iterator<Item = &'p [f32]> + Clone {
        let row = move |row: usize| {
            (0..taps[0].count).map(move |tap| &patch[self.start(taps, pixel, row) + tap * self.channels..])
        };
        (0..taps[1].count).flat_map(row)
    }
}

#[inline(always)]
fn group_at(values: &[f32], at: usize) -> Group {
    *values[at..].first_chunk().expect("the patch has a group to spare")
}

#[inline(always)]
fn add_weighted(sum: Group, values: Group, weight: f32) -> Group {
    [
        sum[0] + values[0] * weight,
        sum[1] + values[1] * weight,
        sum[2] + values[2] * weight,
        sum[3] + values[3] * weight,
    ]
}

/// Adding to minus zero changes nothing, so the compiler drops that step.
const EMPTY_SUM: Group = [-0.0; GROUP];

vectorised! {
    /// Writes the means under an upright kernel. `strides` are those of pixels and of groups in `out`.
    fn add_upright(
        simd: Simd, patch: &[f32], layout: RunLayout, taps: &[Taps; 2], weights: [&[f32]; 2], strides: [usize; 2],
        out: &mut [f32],
    ) {
        macro_rules! add {
            ($columns:expr, $rows:expr) => {{
                let across = &weights[0].as_chunks::<RUN>().0[..$columns];
                let down = &weights[1].as_chunks::<RUN>().0[..$rows];
                let row_len = layout.width * layout.channels;
                let window_len = ($rows - 1) * row_len + ($columns - 1) * layout.channels + GROUP;
                // A group that overlaps the next pixel is written before that pixel's first.
                for group in (0..layout.channels.div_ceil(GROUP)).rev() {
                    let (patch, out) = (&patch[group * GROUP..], &mut out[group * strides[1]..]);
                    for pixel in 0..layout.len.min(RUN) {
                        let window = &patch[layout.start(taps, pixel, 0)..][..window_len];
                        let mut mean = EMPTY_SUM;
                        for (row, down) in down.iter().enumerate() {
                            let mut sum = EMPTY_SUM;
                            for (tap, across) in across.iter().enumerate() {
                                sum = add_weighted(sum, group_at(window, row * row_len + tap * layout.channels), across[pixel]);
                            }
                            mean = add_weighted(mean, sum, down[pixel]);
                        }
                        out[pixel * strides[0]..][..GROUP].copy_from_slice(&mean);
                    }
                }
            }};
        }
        // Constants let the usual windows unroll.
        match (taps[0].count, taps[1].count) {
            (2, 2) => add!(2, 2),
            (4, 4) => add!(4, 4),
            (6, 6) => add!(6, 6),
            (columns, rows) => add!(columns, rows),
        }
    }
}

vectorised! {
    fn add_row(simd: Simd, patch: &[f32], layout: RunLayout, taps: &[Taps; 2], row: usize, weights: &[f32], sums: &mut [Group]) {
        let (count, len) = (taps[0].count, layout.len.min(RUN));
        for (group, sums) in sums.as_chunks_mut::<RUN>().0.iter_mut().enumerate() {
            for pixel in 0..len {
                let (start, mut sum) = (layout.start(taps, pixel, row) + group * GROUP, EMPTY_SUM);
                let values = &patch[start..][..(count - 1) * layout.channels + GROUP];
                for tap in 0..count {
                    sum = add_weighted(sum, group_at(values, tap * layout.channels), weights[tap * len + pixel]);
                }
                sums[pixel] = add_weighted(sums[pixel], sum, 1.0);
            }
        }
    }
}

vectorised! {
    /// Clamps each mean between the least and the greatest of its taps, by its share from 0 to 1.
    fn clamp_means(simd: Simd, patch: &[f32], layout: RunLayout, taps: &[Taps; 2], shares: &[f32; RUN], means: &mut [Group]) {
        for (group, means) in means.chunks_exact_mut(RUN).enumerate() {
            for (pixel, mean) in means[..layout.len].iter_mut().enumerate().filter(|(pixel, _)| shares[*pixel] > 0.0) {
                let (mut low, mut high) = ([f32::MAX; GROUP], [f32::MIN; GROUP]);
                for row in 0..taps[1].count {
                    let start = layout.start(taps, pixel, row) + group * GROUP;
                    for tap in 0..taps[0].count {
                        let values = group_at(patch, start + tap * layout.channels);
                        for at in 0..GROUP {
                            (low[at], high[at]) = (at_most(low[at], values[at]), at_least(high[at], values[at]));
                        }
                    }
                }
                for at in 0..GROUP {
                    mean[at] = at_most(at_least(mean[at], low[at]), high[at]) * shares[pixel] + mean[at] * (1.0 - shares[pixel]);
                }
            }
        }
    }
}
