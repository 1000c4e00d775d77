//! Computes the rows of a table of weights.
//!
//! Output pixels go in groups, a lane for each, as one alone has too few taps to fill vectors. Each step is a short
//! loop of its own, because one long chain of dependent operations would keep the processor waiting.

use std::array::from_fn;

use super::Filter;
use super::sampling::{ROUNDER, Shape, Span};
use crate::pixels::at_most;
use crate::run::{Simd, vectorised};

pub(super) const GROUP: usize = 8;

/// Weights are multiples of one over this, and add up to exactly 1 in any order: white stays white.
const QUANTA: f64 = (1 << 23) as f64;

/// Adding it rounds a single-precision value to an integer, which the low bits then hold.
const WHOLE: f32 = (3 << 22) as f32;

/// This many taps are kept until their total is known. More are computed twice.
const KEPT_TAPS: usize = 40;

/// One tap of each pixel of a group.
type Tap<T = f32> = [T; GROUP];

/// Where the weights of some output pixels go, `stride` for each. That is a multiple of four.
pub(super) struct Rows<'a> {
    pub stride: usize,
    pub values: &'a mut [f32],
    /// Empty unless integer weights are wanted too.
    pub integers: &'a mut [i16],
    pub integer_total: i32,
}

/// `spans` and `shapes` are whole groups, and may go on past the rows.
pub(super) fn weigh(simd: Simd, filter: Filter, spans: &[Span], shapes: &[Shape], rows: Rows) {
    let (Rows { stride, values, integers, integer_total }, is_box) = (rows, filter.radius() < 1.0);
    let mut kept = [[0.0; GROUP]; KEPT_TAPS];
    let mut start = 0;
    for (spans, shapes) in spans.as_chunks().0.iter().zip(shapes.as_chunks().0) {
        let (end, mut sums) = (values.len().min(start + GROUP * stride), Sums::default());
        let compute = |first: usize, taps: &mut [Tap]| {
            lay_out(simd, is_box, spans, shapes, first, taps);
            if !is_box {
                filter.weigh(simd, taps.as_flattened_mut());
            }
        };
        let parts = || {
            (0..stride.div_ceil(KEPT_TAPS)).map(|at| (at * KEPT_TAPS, KEPT_TAPS.min(stride - at * KEPT_TAPS)))
        };
        for (first, len) in parts() {
            compute(first, &mut kept[..len]);
            add(simd, &kept[..len], &mut sums.totals);
        }
        for (first, len) in parts() {
            if stride > KEPT_TAPS {
                compute(first, &mut kept[..len]);
            }
            normalise(simd, &mut sums, &mut kept[..len]);
            transpose(simd, &kept[..len], &mut values[start + first..end], stride, |weight| weight);
            if !integers.is_empty() {
                scale(simd, &mut sums, integer_total as f32, &mut kept[..len]);
                let low_bits = |weight: f32| (weight + WHOLE).to_bits() as i16;
                transpose(simd, &kept[..len], &mut integers[start + first..end], stride, low_bits);
            }
        }
        if end == values.len() {
            break;
        }
        start = end;
    }
}

vectorised! {
    /// From tap `first` on: a box's weights, or the distances at which to take a kernel's.
    fn lay_out(simd: Simd, is_box: bool, spans: &Tap<Span>, shapes: &Tap<Shape>, first: usize, taps: &mut [Tap]) {
        let lasts: Tap = from_fn(|at| (spans[at][1] - spans[at][0]) as i32 as f32 - 1.0);
        let [firsts, seconds]: [Tap; 2] = [from_fn(|at| shapes[at][0]), from_fn(|at| shapes[at][1])];
        let mut index = first as i32 as f32;
        if is_box {
            for tap in taps {
                for at in 0..GROUP {
                    let inner = if index < lasts[at] { 1.0 } else { 0.0 };
                    let later = if index == lasts[at] { seconds[at] } else { inner };
                    tap[at] = if index == 0.0 { firsts[at] } else { later };
                }
                index += 1.0;
            }
            return;
        }
        let per_pixel: Tap = from_fn(|at| 1.0 / seconds[at]);
        for tap in taps {
            for at in 0..GROUP {
                tap[at] = (firsts[at] + index) * per_pixel[at] + if index > lasts[at] { 1e9 } else { 0.0 };
            }
            index += 1.0;
        }
    }
}

/// The running sums are rounded in place of each weight, so that no error builds up.
#[derive(Default)]
struct Sums {
    totals: Tap<f64>,
    exact: Tap<f64>,
    /// Those of the normalised weights, of the same as they become integers, and of the integers.
    given: Tap,
    scaled: Tap,
    given_integers: Tap,
}

vectorised! {
    fn add(simd: Simd, taps: &[Tap], totals: &mut Tap<f64>) {
        for tap in taps {
            (0..GROUP).for_each(|at| totals[at] += f64::from(tap[at]));
        }
    }
}

vectorised! {
    fn normalise(simd: Simd, sums: &mut Sums, taps: &mut [Tap]) {
        let scales: Tap<f64> = from_fn(|at| 1.0 / sums.totals[at]);
        for tap in taps {
            for at in 0..GROUP {
                sums.exact[at] += f64::from(tap[at]);
                let due = ((sums.exact[at] * scales[at] + ROUNDER / QUANTA) - ROUNDER / QUANTA) as f32;
                (tap[at], sums.given[at]) = (due - sums.given[at], due);
            }
        }
    }
}

vectorised! {
    /// Turns normalised weights into whole numbers that add up to `total`.
    fn scale(simd: Simd, sums: &mut Sums, total: f32, taps: &mut [Tap]) {
        const LARGEST: f32 = i16::MAX as f32;
        for tap in taps {
            for (at, weight) in tap.iter_mut().enumerate() {
                sums.scaled[at] += *weight;
                // What one weight cannot hold is left to the next.
                let given = sums.given_integers[at];
                let due = at_most((sums.scaled[at] * total + WHOLE) - WHOLE, given + LARGEST);
                (*weight, sums.given_integers[at]) = (due - given, due);
            }
        }
    }
}

/// Copies each lane into a row of its own, as far as there are rows.
fn transpose<T: Copy>(simd: Simd, taps: &[Tap], rows: &mut [T], stride: usize, convert: impl Fn(f32) -> T) {
    let (rows, stride) = (rows.as_chunks_mut::<4>().0, stride / 4);
    simd.vectorise(
        #[inline(always)]
        || {
            for (index, taps) in taps.as_chunks::<4>().0.iter().enumerate() {
                for (at, four) in by_lanes(simd, taps).into_iter().enumerate() {
                    if let Some(out) = rows.get_mut(at * stride + index) {
                        *out = from_fn(|tap| convert(four[tap]));
                    }
                }
            }
        },
    )
}

#[inline(always)]
#[cfg_attr(not(target_arch = "x86_64"), allow(unused_variables))]
fn by_lanes(simd: Simd, taps: &[Tap; 4]) -> Tap<[f32; 4]> {
    #[cfg(target_arch = "x86_64")]
    if simd.avx2().is_some() {
        use std::arch::x86_64::*;
        let [a, b, c, d]: [__m256; 4] = bytemuck::cast(*taps);
        #[allow(unsafe_code)]
        // SAFETY: the token proves AVX2.
        let rows: [[[f32; 4]; 2]; 4] = bytemuck::cast(unsafe {
            let (low, high) = (
                [_mm256_unpacklo_ps(a, c), _mm256_unpacklo_ps(b, d)],
                [_mm256_unpackhi_ps(a, c), _mm256_unpackhi_ps(b, d)],
            );
            [
                _mm256_unpacklo_ps(low[0], low[1]),
                _mm256_unpackhi_ps(low[0], low[1]),
                _mm256_unpacklo_ps(high[0], high[1]),
                _mm256_unpackhi_ps(high[0], high[1]),
            ]
        });
        return from_fn(|at| rows[at % 4][at / 4]);
    }
    from_fn(|at| from_fn(|tap| taps[tap][at]))
}
