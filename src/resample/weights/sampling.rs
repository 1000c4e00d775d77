//! One axis of a resize, and what its output pixels see of the source.

use std::ops::Range;

use super::cells::Cells;
use crate::resample::source::Padding;
use crate::resample::{Edge, Filter, ResizeOptions};
use crate::run::{Simd, vectorised};

/// Adding it rounds to an integer, which the low bits then hold.
pub(super) const ROUNDER: f64 = (3u64 << 51) as f64;

#[derive(Clone, Copy, PartialEq)]
pub(in crate::resample) struct Sampling<'a> {
    /// In the source's own positions. Spans are in those of the padded source.
    pub cells: Cells<'a>,
    pub padding: Padding,
    pub padded_len: usize,
    pub filter: Filter,
    /// Keeps the filter's own width when reducing.
    pub is_fixed: bool,
    /// Clamps each result between the source values under the kernel's central lobe.
    pub clamps_ringing: bool,
    /// Sums in double precision.
    pub is_precise: bool,
}

impl<'a> Sampling<'a> {
    /// For an axis of `len` source pixels. Sums of more than `most_single_taps` are precise.
    pub fn new(
        cells: Cells<'a>,
        len: usize,
        edge: Edge,
        options: &ResizeOptions,
        most_single_taps: usize,
    ) -> Self {
        let limits = if edge == Edge::Cut { [0.0, len as f64] } else { [f64::MIN, f64::MAX] };
        let cells = if options.sharpness == 0.0 { cells } else { cells.with_margins(limits) };
        let filter = if cells.are_whole_pixels() { Filter::Nearest } else { options.filter };
        let (shortest, longest) = cells.step_range();
        let padded = |overhang: f64| {
            if edge == Edge::Cut { 0 } else { (overhang + filter.radius() * longest.max(1.0) + 2.0) as usize }
        };
        let (before, after) = (padded(-cells.border(0)), padded(cells.border(cells.count()) - len as f64));
        let sampling = Self {
            cells,
            padding: Padding { edge, before, len },
            padded_len: before + len + after,
            filter,
            is_fixed: options.fixed_window,
            clamps_ringing: filter.has_lobes()
                && (options.anti_ringing || (filter == Filter::Auto && shortest < 1.0)),
            is_precise: false,
        };
        Self { is_precise: filter != Filter::Nearest && sampling.most_taps() > most_single_taps, ..sampling }
    }

    /// The same axis without ringing, and with spans that lie inside these.
    pub fn calm(&self) -> Self {
        let mean = if self.is_fixed { Filter::Bilinear } else { Filter::Area };
        Self {
            filter: if self.filter.has_lobes() && !self.clamps_ringing { mean } else { self.filter },
            ..*self
        }
    }

    /// The padded source's pixels that the result covers.
    pub fn covered(&self) -> Range<usize> {
        let (cells, [before, after]) = (&self.cells, self.cells.margins());
        let padded = |index: usize| cells.border(index) + self.padding.before as f64;
        let start = (padded(before) as usize).min(self.padded_len - 1);
        start..((-floor(-padded(cells.count() - after))) as usize).clamp(start + 1, self.padded_len)
    }

    /// No span is longer.
    pub fn most_taps(&self) -> usize {
        let step = self.cells.step_range().1;
        let length = match self.filter {
            Filter::Nearest => 0.0,
            Filter::Area | Filter::AreaRounded => step + 1.0,
            filter => 2.0 * filter.radius() * if self.is_fixed { 1.0 } else { step.max(1.0) },
        };
        ((length * 1.000_001) as usize + 1).min(self.padded_len)
    }
}

/// An output pixel's first source pixel, and the one after its last.
pub(super) type Span = [u32; 2];

/// What an output pixel's weights follow from. For a kernel, it is the offset from its centre to that of the span's
/// first pixel, and its width. For a box, it is the weights of the first and the last pixel.
pub(super) type Footprint = [f32; 2];

vectorised! {
    /// Finds each cell's span and footprint. `borders` is scratch space. `lobes`, unless it is empty, gets the pixels
    /// under each kernel's central lobe.
    pub(super) fn place(
        simd: Simd,
        sampling: &Sampling,
        borders: &mut [f64],
        spans: &mut [Span],
        footprints: &mut [Footprint],
        lobes: &mut [Span],
    ) {
        let (Sampling { cells, filter, .. }, limit) = (*sampling, sampling.padded_len as f64);
        cells.fill_borders(borders);
        let before = sampling.padding.before as f64;
        let cells = || borders.iter().zip(&borders[1..]).map(|(&low, &high)| (low + before, high + before));
        let clipped = |start: f64, end: f64| {
            let start = clamped(floor(start), 0.0, limit - 1.0);
            [start, clamped(-floor(-end), start + 1.0, limit)]
        };
        let whole = |[start, end]: [f64; 2]| [(start + ROUNDER).to_bits() as u32, (end + ROUNDER).to_bits() as u32];
        match filter {
            Filter::Area => {
                for ((low, high), (span, footprint)) in cells().zip(spans.iter_mut().zip(footprints)) {
                    let [start, end] = clipped(low, high);
                    *span = whole([start, end]);
                    // A cell too short for its borders to differ takes the pixel that it lies in.
                    *footprint = [if end > start + 1.0 { start + 1.0 - low } else { 1.0 } as f32, clamped(high - end + 1.0, 0.0, 1.0) as f32];
                }
            }
            Filter::Nearest | Filter::AreaRounded => {
                for ((low, high), span) in cells().zip(spans) {
                    let (start, end) = (floor(low + 0.5), floor(high + 0.5));
                    let is_box = (filter == Filter::AreaRounded) & (end > start);
                    *span = whole(clipped(if is_box { start } else { (low + high) / 2.0 }, if is_box { end } else { 0.0 }));
                }
                footprints.fill([1.0; 2]);
            }
            _ => {
                let widest = if sampling.is_fixed { 1.0 } else { f64::MAX };
                // The second pass overwrites the footprints that the first one wrote for the lobes.
                for (spans, radius) in [(lobes, 1.0), (spans, filter.radius())] {
                    for ((low, high), (span, footprint)) in cells().zip(spans.iter_mut().zip(&mut *footprints)) {
                        let (centre, width) = ((low + high) / 2.0, clamped(high - low, 1.0, widest));
                        let [start, end] = clipped(centre - radius * width + 0.5, centre + radius * width - 0.5);
                        (*span, *footprint) = (whole([start, end]), [(start + 0.5 - centre) as f32, width as f32]);
                    }
                }
            }
        }
    }
}

/// Two instructions, unlike `f64::clamp`.
#[inline(always)]
fn clamped(value: f64, low: f64, high: f64) -> f64 {
    let value = if value > low { value } else { low };
    if value < high { value } else { high }
}

/// `f64::floor` is a slow call on some processors.
#[inline(always)]
fn floor(value: f64) -> f64 {
    let nearest = (value + ROUNDER) - ROUNDER;
    nearest - if nearest > value { 1.0 } else { 0.0 }
}
