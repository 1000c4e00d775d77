//! For one axis, which source pixels make each output pixel, and with what weights.

use std::ops::Range;

use bytemuck::cast_slice_mut;

use super::cells::Cells;
use super::sampling::{Sampling, Shape, Span, place};
use super::weighing::{GROUP, Rows, weigh};
use crate::error::Result;
use crate::run::{Buffer, Run};

/// Making a table reports after this many taps.
const TAPS_PER_REPORT: usize = 1 << 16;

/// The forms in which weights are wanted.
#[derive(Clone, Copy)]
pub(super) struct Forms {
    pub floats: bool,
    /// What each row of integers adds up to.
    pub integer_total: Option<i32>,
}

impl Forms {
    pub const FLOATS: Self = Self { floats: true, integer_total: None };
}

pub(super) struct Weights {
    count: usize,
    /// Neither of their ends ever falls. What follows the first `count` was room to work in.
    spans: Buffer<Span>,
    /// `stride` weights for each output pixel, with zeros after its span; or empty.
    values: Buffer<f32>,
    /// The same for sums in fixed point, or empty.
    integers: Buffer<i16>,
    stride: usize,
    taps: usize,
    /// For anti-ringing, the pixels under each kernel's central lobe; else empty.
    lobes: Buffer<Span>,
    has_short_lobes: bool,
    is_precise: bool,
}

impl Weights {
    pub fn new(run: Run, sampling: &Sampling, Forms { floats, integer_total }: Forms) -> Result<Self> {
        let count = sampling.cells.count();
        let padded = count.next_multiple_of(GROUP);
        let mut places = run.buffer(3 * padded + GROUP)?;
        let mut lobes = run.buffer(if sampling.removes_ringing { padded } else { 0 })?;
        let (spans, room) = places.split_at_mut(padded);
        let (shapes, borders) = room.split_at_mut(padded);
        let shapes: &mut [Shape] = cast_slice_mut(shapes);
        place(run.simd, sampling, cast_slice_mut(borders), spans, shapes, &mut lobes);
        if matches!(sampling.cells, Cells::Uneven(_)) {
            widen(&mut spans[..count], shapes);
        }
        let longest =
            |spans: &[Span]| spans.iter().take(count).fold(1, |most, [start, end]| most.max(end - start));
        let taps = longest(spans) as usize;
        let stride = taps.next_multiple_of(4);
        let len = count.saturating_mul(stride);
        let (mut values, mut integers) =
            (run.buffer(if floats { len } else { 0 })?, run.buffer(integer_total.map_or(0, |_| len))?);
        let at_once = TAPS_PER_REPORT.div_ceil(stride).next_multiple_of(GROUP);
        for first in (0..count).step_by(at_once) {
            let (groups, part) =
                (first..padded.min(first + at_once), first * stride..len.min((first + at_once) * stride));
            let rows = Rows {
                stride,
                values: values.get_mut(part.clone()).unwrap_or_default(),
                integers: integers.get_mut(part).unwrap_or_default(),
                integer_total: integer_total.unwrap_or(0),
            };
            weigh(run.simd, sampling, &spans[groups.clone()], &shapes[groups], rows);
            run.report(0.0)?;
        }
        Ok(Self {
            count,
            values,
            integers,
            stride,
            taps,
            has_short_lobes: longest(&lobes) <= 2,
            is_precise: sampling.needs_double_precision(),
            spans: places,
            lobes,
        })
    }

    /// The most working memory that [`Self::new`] takes, for even cells.
    pub fn most_bytes(sampling: &Sampling, has_integers: bool) -> u64 {
        let (padded, taps) = (sampling.cells.count() + 2 * GROUP, sampling.most_taps().next_multiple_of(4));
        let for_places = 8 * (3 + u64::from(sampling.removes_ringing)) * padded as u64;
        for_places + (4 + 2 * u64::from(has_integers)) * sampling.cells.count() as u64 * taps as u64
    }

    /// An output pixel's integer weights, from the start of its span on.
    #[inline(always)]
    pub fn integers(&self, index: usize) -> &[i16] {
        &self.integers[index * self.stride..]
    }

    /// Some of the output pixels.
    #[inline(always)]
    pub fn part(&self, indices: Range<usize>) -> Taps<'_> {
        Taps {
            values: self
                .values
                .get(indices.start * self.stride..indices.end * self.stride)
                .unwrap_or_default(),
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
        self.part(0..self.count)
    }
}

/// Rows are streamed, so a kernel that narrows in a warp must not step back.
fn widen(spans: &mut [Span], shapes: &mut [Shape]) {
    let (mut start, mut end) = (u32::MAX, 0);
    for span in &mut *spans {
        end = end.max(span[1]);
        span[1] = end;
    }
    for (span, [offset, _]) in spans.iter_mut().zip(shapes).rev() {
        start = start.min(span[0]);
        *offset -= (span[0] - start) as f32;
        span[0] = start;
    }
}

/// The weights of some consecutive output pixels.
#[derive(Clone, Copy)]
pub(super) struct Taps<'a> {
    spans: &'a [Span],
    values: &'a [f32],
    pub lobes: &'a [Span],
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
