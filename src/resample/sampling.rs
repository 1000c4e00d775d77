//! One axis of a resize, and what its output pixels see of the source.

use super::Filter;
use super::cells::Cells;
use crate::run::{Simd, vectorised};

/// With more taps than this, the rounding of an `f32` sum could reach half a 16-bit level.
const MOST_SINGLE_PRECISION_TAPS: usize = 256;

/// Adding it rounds to an integer, which the low bits then hold.
pub(super) const ROUNDER: f64 = (3u64 << 51) as f64;

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Sampling<'a> {
    pub cells: Cells<'a>,
    pub source_len: usize,
    pub filter: Filter,
    /// Keeps the filter's own width when reducing.
    pub is_fixed: bool,
    /// Holds each result between the source values under the kernel's central lobe.
    pub removes_ringing: bool,
}

impl<'a> Sampling<'a> {
    pub fn new(
        cells: Cells<'a>,
        source_len: usize,
        filter: Filter,
        is_fixed: bool,
        anti_ringing: bool,
    ) -> Self {
        let filter = if cells.are_whole_pixels() { Filter::Nearest } else { filter };
        let would_halo = filter == Filter::Auto && cells.step_range().0 < 1.0;
        Self {
            cells,
            source_len,
            filter,
            is_fixed,
            removes_ringing: filter.has_lobes() && (anti_ringing || would_halo),
        }
    }

    /// No footprint is longer.
    pub fn most_taps(&self) -> usize {
        let step = self.cells.step_range().1;
        let length = match self.filter {
            Filter::Nearest => 0.0,
            Filter::Area | Filter::AreaRounded => step + 1.0,
            filter => 2.0 * filter.radius() * if self.is_fixed { 1.0 } else { step.max(1.0) },
        };
        ((length * 1.000_001) as usize + 1).min(self.source_len)
    }

    pub fn needs_double_precision(&self) -> bool {
        self.most_taps() > MOST_SINGLE_PRECISION_TAPS
    }
}

/// An output pixel's first source pixel, and the one after its last.
pub(super) type Span = [u32; 2];

/// What an output pixel's weights follow from. For a kernel, it is the offset from its centre to that of the span's
/// first pixel, and its width. For a box, it is the weights of the first and the last pixel.
pub(super) type Shape = [f32; 2];

vectorised! {
    /// Finds what the cells see. `borders` is room for theirs. `lobes`, unless it is empty, gets the pixels under
    /// each kernel's central lobe.
    pub(super) fn place(
        simd: Simd,
        sampling: &Sampling,
        borders: &mut [f64],
        spans: &mut [Span],
        shapes: &mut [Shape],
        lobes: &mut [Span],
    ) {
        let (Sampling { cells, filter, .. }, limit) = (*sampling, sampling.source_len as f64);
        cells.fill_borders(borders);
        let cells = || borders.iter().zip(&borders[1..]).map(|(&low, &high)| (low, high));
        let clipped = |start: f64, end: f64| {
            let start = held(floor(start), 0.0, limit - 1.0);
            [start, held(-floor(-end), start + 1.0, limit)]
        };
        let whole = |[start, end]: [f64; 2]| [(start + ROUNDER).to_bits() as u32, (end + ROUNDER).to_bits() as u32];
        match filter {
            Filter::Area => {
                for ((low, high), (span, shape)) in cells().zip(spans.iter_mut().zip(shapes)) {
                    let [start, end] = clipped(low, high);
                    *span = whole([start, end]);
                    // A cell too short for its borders to differ takes the pixel that it lies in.
                    *shape = [if end > start + 1.0 { start + 1.0 - low } else { 1.0 } as f32, held(high - end + 1.0, 0.0, 1.0) as f32];
                }
            }
            Filter::Nearest | Filter::AreaRounded => {
                for ((low, high), span) in cells().zip(spans) {
                    let (start, end) = (floor(low + 0.5), floor(high + 0.5));
                    let is_box = (filter == Filter::AreaRounded) & (end > start);
                    *span = whole(clipped(if is_box { start } else { (low + high) / 2.0 }, if is_box { end } else { 0.0 }));
                }
                shapes.fill([1.0; 2]);
            }
            _ => {
                let widest = if sampling.is_fixed { 1.0 } else { f64::MAX };
                // The lobes' shapes are overwritten by the kernels'.
                for (spans, radius) in [(lobes, 1.0), (spans, filter.radius())] {
                    for ((low, high), (span, shape)) in cells().zip(spans.iter_mut().zip(&mut *shapes)) {
                        let (centre, width) = ((low + high) / 2.0, held(high - low, 1.0, widest));
                        let [start, end] = clipped(centre - radius * width + 0.5, centre + radius * width - 0.5);
                        (*span, *shape) = (whole([start, end]), [(start + 0.5 - centre) as f32, width as f32]);
                    }
                }
            }
        }
    }
}

/// Two instructions, unlike `f64::clamp`.
#[inline(always)]
fn held(value: f64, low: f64, high: f64) -> f64 {
    let value = if value > low { value } else { low };
    if value < high { value } else { high }
}

/// `f64::floor` is a slow call on some processors.
#[inline(always)]
fn floor(value: f64) -> f64 {
    let nearest = (value + ROUNDER) - ROUNDER;
    nearest - if nearest > value { 1.0 } else { 0.0 }
}
