//! For one axis, which source pixels make each output pixel, and with what weights.

use std::ops::Range;

use super::Filter;
use super::cells::Cells;
use super::filter::lanczos3;
use crate::error::Result;
use crate::run::{Buffer, Run, Simd, vectorised};

/// Weights are multiples of one over this, and add up to exactly 1 in any order: white stays white.
pub(super) const QUANTA: f64 = (1 << 23) as f64;

/// With more taps than this, the rounding of an `f32` sum could reach half a 16-bit level.
const MOST_SINGLE_PRECISION_TAPS: usize = 256;

/// Making a table reports after this many taps.
const TAPS_PER_REPORT: usize = 1 << 16;

/// One axis of a resize.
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

    /// The most working memory that [`Weights::new`] takes, for even cells.
    pub fn most_bytes(&self) -> u64 {
        let (count, taps) = (self.cells.count() as u64, self.most_taps().next_multiple_of(4) as u64);
        count * (8 * (1 + u64::from(self.removes_ringing)) + 4 * taps) + 8 * taps
    }

    #[inline(always)]
    fn footprint(&self, index: usize) -> Footprint {
        let (low, high) = (self.cells.border(index), self.cells.border(index + 1));
        let scale = if self.is_fixed || high - low < 1.0 { 1.0 } else { high - low };
        Footprint {
            filter: self.filter,
            low,
            high,
            centre: (low + high) / 2.0,
            scale,
            limit: self.source_len as u32,
        }
    }
}

/// One output pixel's view of the source.
struct Footprint {
    filter: Filter,
    low: f64,
    high: f64,
    centre: f64,
    scale: f64,
    limit: u32,
}

/// For a value that is not negative. `f64::ceil` is a slow call on some processors.
#[inline(always)]
fn ceiling(value: f64) -> u32 {
    value as u32 + u32::from(f64::from(value as u32) < value)
}

impl Footprint {
    #[inline(always)]
    fn clipped(&self, start: u32, end: u32) -> [u32; 2] {
        let start = start.min(self.limit - 1);
        [start, end.min(self.limit).max(start + 1)]
    }

    /// The pixels whose centres are nearer than `radius`, in units of the kernel.
    #[inline(always)]
    fn within(&self, radius: f64) -> [u32; 2] {
        let reach = radius * self.scale;
        self.clipped((self.centre - reach + 0.5) as u32, ceiling(self.centre + reach - 0.5))
    }

    #[inline(always)]
    fn span(&self) -> [u32; 2] {
        let rounded = || ((self.low + 0.5) as u32, (self.high + 0.5) as u32);
        match self.filter {
            Filter::Area => self.clipped(self.low as u32, ceiling(self.high)),
            Filter::AreaRounded if rounded().1 > rounded().0 => self.clipped(rounded().0, rounded().1),
            Filter::Nearest | Filter::AreaRounded => self.clipped(self.centre as u32, 0),
            filter => self.within(filter.radius()),
        }
    }

    /// The weights, not yet normalised, of the pixels from `first` on. They come in fours to suit vectors, and
    /// those past the span mean nothing.
    #[inline(always)]
    fn weigh(&self, first: u32, weights: &mut [[f64; 4]]) {
        let per_pixel = 1.0 / self.scale;
        for (weights, start) in weights.iter_mut().zip((first..).step_by(4)) {
            let pixels = [0.0, 1.0, 2.0, 3.0].map(|offset| f64::from(start) + offset);
            let distance = |at: usize| ((pixels[at] + 0.5 - self.centre) * per_pixel).abs();
            match self.filter {
                Filter::Nearest | Filter::AreaRounded => *weights = [1.0; 4],
                Filter::Area => {
                    *weights = pixels.map(|at| (self.high.min(at + 1.0) - self.low.max(at)).max(0.0))
                }
                Filter::Lanczos3 | Filter::Auto => (0..4).for_each(|at| weights[at] = lanczos3(distance(at))),
                filter => (0..4).for_each(|at| weights[at] = filter.kernel(distance(at))),
            }
        }
    }
}

pub(super) struct Weights {
    /// The first source pixel of each output pixel, and the one after its last. Neither ever falls.
    spans: Buffer<[u32; 2]>,
    /// `stride` weights for each output pixel, with zeros after its span.
    values: Buffer<f32>,
    stride: usize,
    taps: usize,
    /// For anti-ringing, the pixels under each kernel's central lobe; else empty.
    lobes: Buffer<[u32; 2]>,
    has_short_lobes: bool,
    is_precise: bool,
}

impl Weights {
    pub fn new(run: Run, sampling: &Sampling) -> Result<Self> {
        let count = sampling.cells.count();
        let mut spans = run.buffer::<[u32; 2]>(count)?;
        let mut lobes = run.buffer::<[u32; 2]>(if sampling.removes_ringing { count } else { 0 })?;
        spans.iter_mut().enumerate().for_each(|(index, span)| *span = sampling.footprint(index).span());
        lobes.iter_mut().enumerate().for_each(|(index, lobe)| *lobe = sampling.footprint(index).within(1.0));
        // Rows are streamed, so a window that narrows in a warp must not step back.
        for index in 1..count {
            spans[index][1] = spans[index][1].max(spans[index - 1][1]);
            spans[count - 1 - index][0] = spans[count - 1 - index][0].min(spans[count - index][0]);
        }
        let longest =
            |spans: &[[u32; 2]]| spans.iter().map(|[start, end]| (end - start) as usize).max().unwrap_or(1);
        let (taps, has_short_lobes) = (longest(&spans), longest(&lobes) <= 2);
        let stride = taps.next_multiple_of(4);
        let (mut values, mut exact) = (run.buffer(count.saturating_mul(stride))?, run.buffer(stride / 4)?);
        let period = sampling.cells.period().unwrap_or(usize::MAX);
        let at_once = TAPS_PER_REPORT.div_ceil(stride);
        for (part, (spans, values)) in
            spans.chunks(at_once).zip(values.chunks_mut(at_once * stride)).enumerate()
        {
            fill(run.simd, sampling, part * at_once, period, spans, &mut exact, values);
            run.report(0.0)?;
        }
        Ok(Self {
            spans,
            values,
            stride,
            taps,
            lobes,
            has_short_lobes,
            is_precise: sampling.needs_double_precision(),
        })
    }

    pub fn duplicate(&self, run: Run) -> Result<Self> {
        fn copy<T: bytemuck::Pod>(run: Run, values: &[T]) -> Result<Buffer<T>> {
            let mut copy = run.buffer(values.len())?;
            copy.copy_from_slice(values);
            Ok(copy)
        }
        Ok(Self {
            spans: copy(run, &self.spans)?,
            values: copy(run, &self.values)?,
            lobes: copy(run, &self.lobes)?,
            ..*self
        })
    }

    /// Some of the output pixels.
    #[inline(always)]
    pub fn part(&self, indices: Range<usize>) -> Taps<'_> {
        Taps {
            values: &self.values[indices.start * self.stride..indices.end * self.stride],
            lobes: self.lobes.get(indices.clone()).unwrap_or_default(),
            spans: &self.spans[indices],
            stride: self.stride,
            longest: self.taps,
            has_short_lobes: self.has_short_lobes,
            is_precise: self.is_precise,
        }
    }

    #[inline(always)]
    pub fn all(&self) -> Taps<'_> {
        self.part(0..self.spans.len())
    }
}

vectorised! {
    /// Fills in the weights of the output pixels from `first` on.
    fn fill(simd: Simd, sampling: &Sampling, first: usize, period: usize, spans: &[[u32; 2]], exact: &mut [[f64; 4]], values: &mut [f32]) {
        let stride = 4 * exact.len();
        let shape = |footprint: &Footprint, [start, end]: [u32; 2]| {
            (footprint.low - f64::from(start), footprint.high - f64::from(start), end - start)
        };
        for (index, &widened) in spans.iter().enumerate() {
            let footprint = sampling.footprint(first + index);
            let span @ [start, end] = footprint.span();
            // At a simple ratio, a pixel's weights are those of one a period before.
            if let Some(earlier) = index.checked_sub(period).filter(|_| span == widened)
                && shape(&sampling.footprint(first + earlier), spans[earlier]) == shape(&footprint, span)
            {
                values.copy_within(earlier * stride..(earlier + 1) * stride, index * stride);
                continue;
            }
            let len = (end - start) as usize;
            footprint.weigh(start, &mut exact[..len.div_ceil(4)]);
            quantise(&exact.as_flattened()[..len], &mut values[index * stride + (start - widened[0]) as usize..]);
        }
    }
}

/// Normalises, and rounds the running sum in place of each weight, so that no error builds up.
#[inline(always)]
fn quantise(exact: &[f64], weights: &mut [f32]) {
    /// Adding it rounds to a multiple of the quantum.
    const ROUNDER: f64 = (3u64 << 51) as f64 / QUANTA;
    let total: f64 = exact.iter().sum();
    if total <= 0.0 {
        weights[exact.len() / 2] = 1.0;
        return;
    }
    let (scale, mut sum, mut given) = (1.0 / total, 0.0, ROUNDER);
    for (weight, part) in weights.iter_mut().zip(exact) {
        sum += part;
        let due = sum * scale + ROUNDER;
        *weight = (due - given) as f32;
        given = due;
    }
}

/// The weights of some consecutive output pixels.
#[derive(Clone, Copy)]
pub(super) struct Taps<'a> {
    spans: &'a [[u32; 2]],
    values: &'a [f32],
    pub lobes: &'a [[u32; 2]],
    pub stride: usize,
    /// No span is longer.
    pub longest: usize,
    /// No lobe has more than two pixels, as when enlarging.
    #[cfg_attr(not(target_arch = "x86_64"), allow(dead_code))]
    pub has_short_lobes: bool,
    /// There are so many taps that sums need double precision.
    pub is_precise: bool,
}

impl<'a> Taps<'a> {
    #[inline(always)]
    pub fn count(&self) -> usize {
        self.spans.len()
    }

    #[inline(always)]
    pub fn span(&self, index: usize) -> Range<usize> {
        self.spans[index][0] as usize..self.spans[index][1] as usize
    }

    /// All the source pixels that are used.
    #[inline(always)]
    pub fn extent(&self) -> Range<usize> {
        self.span(0).start..self.span(self.count() - 1).end
    }

    /// The weights from the start of the span on, and then zeros up to a multiple of four.
    #[inline(always)]
    pub fn of(&self, index: usize) -> &'a [f32] {
        &self.values[index * self.stride..][..self.stride]
    }

    /// Each output pixel's first source pixel, counted from the start of the extent, and its padded weights.
    #[inline(always)]
    pub fn iter(&self) -> impl Iterator<Item = (usize, &'a [f32])> {
        let first = self.spans[0][0];
        self.spans
            .iter()
            .map(move |span| (span[0] - first) as usize)
            .zip(self.values.chunks_exact(self.stride))
    }

    #[inline(always)]
    pub fn lobe(&self, index: usize) -> Option<Range<usize>> {
        self.lobes.get(index).map(|&[start, end]| start as usize..end as usize)
    }
}
