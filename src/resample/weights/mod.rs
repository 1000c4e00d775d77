//! For one axis, which source pixels make each output pixel, and with what weights.

mod cells;
mod compute;
mod sampling;

use std::ops::Range;

use bytemuck::cast_slice_mut;

use crate::error::Result;
use crate::run::{Buffer, Run};
pub(super) use cells::Cells;
use compute::{GROUP, Rows, compute};
pub(super) use sampling::Sampling;
use sampling::{Footprint, Span, place};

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
    /// The first `count` are the output pixels' spans, which [`are_ordered`]. The rest was scratch space.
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
        let mut lobes = run.buffer(if sampling.clamps_ringing { padded } else { 0 })?;
        let (spans, room) = places.split_at_mut(padded);
        let (footprints, borders) = room.split_at_mut(padded);
        let footprints: &mut [Footprint] = cast_slice_mut(footprints);
        place(run.simd, sampling, cast_slice_mut(borders), spans, footprints, &mut lobes);
        if matches!(sampling.cells, Cells::Uneven(_)) {
            widen(&mut spans[..count], footprints);
        }
        assert!(
            are_ordered(&spans[..count], &lobes, sampling.padded_len),
            "kernels read by the spans unchecked"
        );
        let longest =
            |spans: &[Span]| spans.iter().take(count).fold(1, |most, [start, end]| most.max(end - start));
        let taps = longest(spans) as usize;
        let stride = taps.next_multiple_of(4);
        let len = count.saturating_mul(stride);
        let (mut values, mut integers) =
            (run.buffer(if floats { len } else { 0 })?, run.buffer(integer_total.map_or(0, |_| len))?);
        let at_once = TAPS_PER_REPORT.div_ceil(stride).next_multiple_of(GROUP);
        for first in (0..count).step_by(at_once).filter(|_| floats || integer_total.is_some()) {
            let (groups, part) =
                (first..padded.min(first + at_once), first * stride..len.min((first + at_once) * stride));
            let rows = Rows {
                stride,
                values: values.get_mut(part.clone()).unwrap_or_default(),
                integers: integers.get_mut(part).unwrap_or_default(),
                integer_total: integer_total.unwrap_or(0),
            };
            compute(run.simd, sampling, &spans[groups.clone()], &footprints[groups], rows);
            run.report(0.0)?;
        }
        Ok(Self {
            count,
            values,
            integers,
            stride,
            taps,
            has_short_lobes: longest(&lobes) <= 2,
            is_precise: sampling.is_precise,
            spans: places,
            lobes,
        })
    }

    /// The most working memory that [`Self::new`] takes, for even cells.
    pub fn most_bytes(sampling: &Sampling, has_integers: bool) -> u64 {
        let (padded, taps) = (sampling.cells.count() + 2 * GROUP, sampling.most_taps().next_multiple_of(4));
        let for_places = 8 * (3 + u64::from(sampling.clamps_ringing)) * padded as u64;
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

/// Whether no span is empty or passes `len`, neither of their ends ever falls, and each lobe lies inside its span.
/// So the first and the last of any run of spans bound all that it reads.
fn are_ordered(spans: &[Span], lobes: &[Span], len: usize) -> bool {
    let rise = spans.iter().zip(&spans[1..]).fold(true, |all, (a, b)| all & (a[0] <= b[0]) & (a[1] <= b[1]));
    let are_filled = spans.iter().fold(true, |all, span| all & (span[0] < span[1]));
    let holds = |(span, lobe): (&Span, &Span)| span[0] <= lobe[0] && lobe[0] < lobe[1] && lobe[1] <= span[1];
    rise && are_filled && spans.iter().zip(lobes).all(holds) && spans[spans.len() - 1][1] as usize <= len
}

/// Makes the ends of a warp's spans rise. Where its kernel narrows they could fall, and a stream cannot go back.
fn widen(spans: &mut [Span], footprints: &mut [Footprint]) {
    let (mut start, mut end) = (u32::MAX, 0);
    for span in &mut *spans {
        end = end.max(span[1]);
        span[1] = end;
    }
    for (span, [offset, _]) in spans.iter_mut().zip(footprints).rev() {
        start = start.min(span[0]);
        *offset -= (span[0] - start) as f32;
        span[0] = start;
    }
}

/// The weights of some consecutive output pixels.
#[derive(Clone, Copy)]
pub(super) struct Taps<'a> {
    pub spans: &'a [Span],
    /// `stride` weights for each pixel.
    pub values: &'a [f32],
    pub lobes: &'a [Span],
    pub stride: usize,
    /// No span is longer.
    pub longest: usize,
    /// No lobe has more than two pixels, as when enlarging.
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

    /// Each output pixel's first source pixel, counted from the start of the extent.
    #[inline(always)]
    pub fn starts(&self) -> impl Iterator<Item = usize> + use<'a> {
        let first = self.spans[0][0];
        self.spans.iter().map(move |span| (span[0] - first) as usize)
    }

    /// [`Self::starts`], with each pixel's padded weights.
    #[inline(always)]
    pub fn iter(&self) -> impl Iterator<Item = (usize, &'a [f32])> {
        self.starts().zip(self.values.chunks_exact(self.stride))
    }

    #[inline(always)]
    pub fn lobe(&self, index: usize) -> Option<Range<usize>> {
        self.lobes.get(index).map(|&[start, end]| start as usize..end as usize)
    }
}
