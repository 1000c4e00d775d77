//! For one axis, which source pixels make each output pixel, and with what weights.

use std::ops::Range;

use super::Filter;
use crate::error::Result;
use crate::run::{Buffer, Run};

/// Weights are multiples of this, and add up to exactly 1 in any order: white stays white.
const QUANTUM: f64 = 1.0 / (1 << 23) as f64;

/// With more taps than this, the rounding of an `f32` sum could reach half a 16-bit level.
const MOST_SINGLE_PRECISION_TAPS: usize = 256;

/// The stretch of the source that each output pixel covers.
pub(super) enum Cells<'a> {
    Even {
        start: f64,
        length: f64,
        count: usize,
    },
    /// The borders, rising.
    Uneven(&'a [f64]),
}

impl Cells<'_> {
    pub fn even(start: f64, length: f64, count: usize) -> Self {
        Self::Even { start, length, count }
    }

    fn count(&self) -> usize {
        match self {
            Self::Even { count, .. } => *count,
            Self::Uneven(edges) => edges.len() - 1,
        }
    }

    /// A cell's borders, and how many of their units make a source pixel. For whole pixels all three are
    /// integers, so that overlaps are exact.
    fn borders(&self, index: usize) -> (f64, f64, f64) {
        match *self {
            Self::Even { start, length, count } => {
                let low = start * count as f64 + index as f64 * length;
                (low, low + length, count as f64)
            }
            Self::Uneven(edges) => (edges[index], edges[index + 1], 1.0),
        }
    }

    /// Whether each cell is exactly one source pixel.
    pub fn are_whole_pixels(&self) -> bool {
        match *self {
            Self::Even { start, length, count } => start.fract() == 0.0 && length == count as f64,
            Self::Uneven(edges) => {
                edges.iter().zip(0..).all(|(&edge, at)| edge == edges[0].floor() + f64::from(at))
            }
        }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Window {
    pub filter: Filter,
    pub fixed: bool,
    pub anti_ringing: bool,
}

/// One output pixel's view of the source.
struct Footprint {
    filter: Filter,
    borders: (f64, f64, f64),
    centre: f64,
    scale: f64,
    limit: usize,
}

impl Footprint {
    fn new(cells: &Cells, index: usize, limit: usize, window: Window) -> Self {
        let borders @ (low, high, unit) = cells.borders(index);
        let scale = if window.fixed { 1.0 } else { ((high - low) / unit).max(1.0) };
        Self { filter: window.filter, borders, centre: (low + high) / (2.0 * unit), scale, limit }
    }

    fn clipped(&self, start: f64, end: f64) -> Range<usize> {
        let start = (start as usize).min(self.limit - 1);
        start..(end as usize).clamp(start + 1, self.limit)
    }

    /// The pixels whose centres are nearer than `radius`, in units of the kernel.
    fn within(&self, radius: f64) -> Range<usize> {
        let reach = radius * self.scale;
        self.clipped((self.centre - reach + 0.5).floor(), (self.centre + reach - 0.5).ceil())
    }

    fn span(&self) -> Range<usize> {
        let (low, high, unit) = self.borders;
        let (start, end) = ((low / unit).round(), (high / unit).round());
        match self.filter {
            Filter::Area => self.clipped((low / unit).floor(), (high / unit).ceil()),
            Filter::AreaRounded if end > start => self.clipped(start, end),
            Filter::Nearest | Filter::AreaRounded => self.clipped(self.centre.floor(), 0.0),
            filter => self.within(filter.radius()),
        }
    }

    fn weight(&self, pixel: usize) -> f64 {
        let ((low, high, unit), at) = (self.borders, pixel as f64);
        match self.filter {
            Filter::Nearest | Filter::AreaRounded => 1.0,
            Filter::Area => (high.min((at + 1.0) * unit) - low.max(at * unit)).max(0.0),
            filter => filter.kernel((at + 0.5 - self.centre) / self.scale),
        }
    }
}

pub(super) struct Weights {
    /// The first and the last-but-one source pixel of each output pixel. Neither ever falls.
    spans: Buffer<[u32; 2]>,
    /// `stride` weights for each output pixel, with zeros after its span.
    values: Buffer<f32>,
    stride: usize,
    /// The longest span.
    pub taps: usize,
    /// For anti-ringing, the pixels under each kernel's central lobe.
    lobes: Option<Buffer<[u32; 2]>>,
}

impl Weights {
    pub fn new(run: Run, cells: &Cells, source_len: usize, mut window: Window) -> Result<Self> {
        if cells.are_whole_pixels() {
            window.filter = Filter::Nearest;
        }
        let count = cells.count();
        let footprint = |index| Footprint::new(cells, index, source_len, window);
        let table_of = |span_of: &dyn Fn(Footprint) -> Range<usize>| -> Result<Buffer<[u32; 2]>> {
            let mut table = run.buffer::<[u32; 2]>(count)?;
            for (index, entry) in table.iter_mut().enumerate() {
                let span = span_of(footprint(index));
                *entry = [span.start as u32, span.end as u32];
            }
            Ok(table)
        };
        let mut spans = table_of(&|footprint| footprint.span())?;
        // Rows are streamed, so a window that narrows in a warp must not step back.
        for index in 1..count {
            spans[index][1] = spans[index][1].max(spans[index - 1][1]);
            spans[count - 1 - index][0] = spans[count - 1 - index][0].min(spans[count - index][0]);
        }
        let taps = spans.iter().map(|[start, end]| (end - start) as usize).max().unwrap_or(1);
        let stride = taps.next_multiple_of(4);
        let (mut values, mut exact) = (run.buffer(count.saturating_mul(stride))?, run.buffer(taps)?);
        for (index, values) in values.chunks_exact_mut(stride).enumerate() {
            let footprint = footprint(index);
            let span = footprint.span();
            let exact = &mut exact[..span.len()];
            exact.iter_mut().zip(span.clone()).for_each(|(weight, pixel)| *weight = footprint.weight(pixel));
            quantise(exact, &mut values[span.start - spans[index][0] as usize..]);
        }
        let enlarges =
            (0..count).map(|index| cells.borders(index)).any(|(low, high, unit)| high - low < unit);
        let rings = (window.anti_ringing && window.filter.radius() > 1.0)
            || (window.filter == Filter::Auto && enlarges);
        let lobes = rings.then(|| table_of(&|footprint| footprint.within(1.0))).transpose()?;
        Ok(Self { spans, values, stride, taps, lobes })
    }

    pub fn count(&self) -> usize {
        self.spans.len()
    }

    pub fn span(&self, index: usize) -> Range<usize> {
        self.spans[index][0] as usize..self.spans[index][1] as usize
    }

    /// All the source pixels that are used.
    pub fn extent(&self) -> Range<usize> {
        self.span(0).start..self.span(self.count() - 1).end
    }

    /// The weights from the start of the span on, and then zeros up to a multiple of four.
    pub fn of(&self, index: usize) -> &[f32] {
        &self.values[index * self.stride..][..self.stride]
    }

    /// Each output pixel's first source pixel, counted from the start of the extent, and its padded weights.
    #[inline(always)]
    pub fn iter(&self) -> impl Iterator<Item = (usize, &[f32])> {
        let first = self.spans[0][0];
        self.spans
            .iter()
            .map(move |span| (span[0] - first) as usize)
            .zip(self.values.chunks_exact(self.stride))
    }

    pub fn lobe(&self, index: usize) -> Option<Range<usize>> {
        self.lobes.as_ref().map(|lobes| lobes[index][0] as usize..lobes[index][1] as usize)
    }

    pub fn needs_double_precision(&self) -> bool {
        self.taps > MOST_SINGLE_PRECISION_TAPS
    }
}

/// Normalises, and rounds the running sum in place of each weight, so that no error builds up.
fn quantise(exact: &[f64], weights: &mut [f32]) {
    let total: f64 = exact.iter().sum();
    if total <= 0.0 {
        weights[exact.len() / 2] = 1.0;
        return;
    }
    let (mut sum, mut given) = (0.0, 0.0);
    for (weight, part) in weights.iter_mut().zip(exact) {
        sum += part;
        let due = (sum / total / QUANTUM + 0.5).floor() * QUANTUM;
        *weight = (due - given) as f32;
        given = due;
    }
}
