//! Computes the rows of a table of weights.
//!
//! One output pixel has too few taps to fill a vector, so each lane takes a pixel of a group. Each step runs over
//! several groups, which hides the latency of a long chain of dependent operations.

#[cfg(target_arch = "x86_64")]
#[allow(unsafe_code)]
mod avx2;

use std::array::from_fn;

use super::sampling::{Footprint, ROUNDER, Sampling, Span};
use crate::pixels::at_most;
use crate::resample::Filter;
use crate::run::simd::held_in_register;
use crate::run::{Simd, vectorised};

pub(super) const GROUP: usize = 8;

/// Weights are multiples of one over this, so they add up to exactly 1 in any order, and white stays white. A row's
/// running sums are rounded, and its weights are their differences, so that no error builds up.
const QUANTA: f64 = (1 << 23) as f64;

/// Adding it rounds a running sum in single precision to one or two quanta, which is fine enough for a short row.
const RAISED: f32 = 1.5;

/// Adding it rounds a single-precision value to an integer, which the low bits then hold.
const WHOLE: f32 = (3 << 22) as f32;

/// This many taps are kept until their totals are known. Longer rows are computed twice, in parts of this length.
const KEPT_TAPS: usize = 64;

/// One tap of each pixel of a group.
type Tap<T = f32> = [T; GROUP];

/// Where the weights of some output pixels go, `stride` for each. That is a multiple of four.
pub(super) struct Rows<'a> {
    pub stride: usize,
    /// Either is empty unless it is wanted.
    pub values: &'a mut [f32],
    pub integers: &'a mut [i16],
    pub integer_total: i32,
}

/// `spans` and `footprints` are whole groups, the last of which may go on past the rows.
pub(super) fn compute(
    simd: Simd,
    sampling: &Sampling,
    spans: &[Span],
    footprints: &[Footprint],
    mut rows: Rows,
) {
    let (spans, footprints, stride) = (spans.as_chunks().0, footprints.as_chunks().0, rows.stride);
    // A tile's stride may be shorter than the whole image's, but both must round in the same way.
    let (filter, is_long) = (sampling.filter, stride.max(sampling.most_taps()) > KEPT_TAPS);
    let at_once = if is_long { 1 } else { KEPT_TAPS / stride };
    let (mut kept, mut first) = ([[0.0; GROUP]; KEPT_TAPS], 0);
    while first < spans.len() {
        let end = spans.len().min(first + at_once);
        let groups = Groups { filter, spans: &spans[first..end], footprints: &footprints[first..end] };
        if is_long {
            compute_in_parts(simd, groups, &mut kept, first * GROUP * stride, &mut rows);
        } else {
            let taps = &mut kept[..(end - first) * stride];
            groups.running_sums(simd, 0, stride, taps);
            normalise(simd, stride, taps);
            rows.write(simd, first * GROUP * stride, stride, taps, None);
        }
        first = end;
    }
}

/// For one group. Single precision only adds up a part, and double precision joins the parts.
#[inline(never)]
fn compute_in_parts(simd: Simd, group: Groups, kept: &mut [Tap; KEPT_TAPS], start: usize, rows: &mut Rows) {
    let (stride, mut totals) = (rows.stride, [0.0; GROUP]);
    let (mut given, mut integers) = ([0.0; GROUP], Integers::NONE);
    for is_writing in [false, true] {
        let mut so_far = [0.0; GROUP];
        for first in (0..stride).step_by(KEPT_TAPS) {
            let (len, before) = (KEPT_TAPS.min(stride - first), so_far);
            group.running_sums(simd, first, len, &mut kept[..len]);
            so_far = from_fn(|at| before[at] + f64::from(kept[len - 1][at]));
            if is_writing {
                normalise_part(simd, &before, &totals, &mut given, &mut kept[..len]);
                rows.write(simd, start + first, len, &mut kept[..len], Some(&mut integers));
            }
        }
        totals = so_far;
    }
}

#[derive(Clone, Copy)]
struct Groups<'a> {
    filter: Filter,
    spans: &'a [Tap<Span>],
    footprints: &'a [Tap<Footprint>],
}

impl Groups<'_> {
    /// Fills in each group's running sums over `len` taps, from tap `first` on.
    fn running_sums(self, simd: Simd, first: usize, len: usize, taps: &mut [Tap]) {
        let is_box = self.filter.radius() < 1.0;
        lay_out(simd, is_box, self.spans, self.footprints, first, len, taps);
        if !is_box {
            self.filter.evaluate(simd, taps.as_flattened_mut());
            add_up(simd, len, taps);
        }
    }
}

vectorised! {
    /// A box's running sums, or the distances at which to take a kernel's weights.
    fn lay_out(
        simd: Simd,
        is_box: bool,
        spans: &[Tap<Span>],
        footprints: &[Tap<Footprint>],
        first: usize,
        len: usize,
        taps: &mut [Tap],
    ) {
        for (group, (spans, footprints)) in spans.iter().zip(footprints).enumerate() {
            let lasts: Tap = from_fn(|at| (spans[at][1] - spans[at][0]) as i32 as f32 - 1.0);
            let [firsts, seconds]: [Tap; 2] = [from_fn(|at| footprints[at][0]), from_fn(|at| footprints[at][1])];
            let (taps, mut index) = (&mut taps[group * len..][..len], first as i32 as f32);
            if is_box {
                let mut sums = [0.0; GROUP];
                for tap in taps {
                    for at in 0..GROUP {
                        let inner = if index < lasts[at] { 1.0 } else { 0.0 };
                        let later = if index == lasts[at] { seconds[at] } else { inner };
                        sums[at] += if index == 0.0 { firsts[at] } else { later };
                    }
                    (*tap, index) = (sums, index + 1.0);
                }
                continue;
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
}

vectorised! {
    /// Turns every `len` taps into their running sums.
    fn add_up(simd: Simd, len: usize, taps: &mut [Tap]) {
        let mut rest = taps;
        while let Some(taps) = rest.split_off_mut(..len) {
            let mut sums = [0.0; GROUP];
            for tap in taps.as_chunks_mut::<4>().0.iter_mut().flatten() {
                sums = from_fn(|at| sums[at] + tap[at]);
                *tap = sums;
            }
        }
    }
}

vectorised! {
    /// Turns every `len` running sums into weights that add up to 1.
    fn normalise(simd: Simd, len: usize, taps: &mut [Tap]) {
        let mut rest = taps;
        while let Some(taps @ &mut [.., totals]) = rest.split_off_mut(..len) {
            let (scales, mut given): (Tap, _) = (from_fn(|at| 1.0 / totals[at]), [RAISED; GROUP]);
            for tap in taps {
                // This keeps the compiler from vectorising across taps in place of pixels.
                let sums = *held_in_register(tap);
                let due: Tap = from_fn(|at| sums[at] * scales[at] + RAISED);
                (*tap, given) = (from_fn(|at| due[at] - given[at]), due);
            }
        }
    }
}

vectorised! {
    /// As [`normalise`], for a part of long rows. The parts `before` it have been `given` weights.
    fn normalise_part(simd: Simd, before: &Tap<f64>, totals: &Tap<f64>, given: &mut Tap, taps: &mut [Tap]) {
        let scales: Tap<f64> = from_fn(|at| 1.0 / totals[at]);
        for tap in taps {
            let sums = *held_in_register(tap);
            let share = |at: usize| (before[at] + f64::from(sums[at])) * scales[at];
            let due: Tap = from_fn(|at| ((share(at) + ROUNDER / QUANTA) - ROUNDER / QUANTA) as f32);
            (*tap, *given) = (from_fn(|at| due[at] - given[at]), due);
        }
    }
}

/// The running sums of a group's weights as they become integers, and of the integers, raised by [`WHOLE`].
#[derive(Clone, Copy)]
struct Integers {
    weights: Tap,
    given: Tap,
}

impl Integers {
    const NONE: Self = Self { weights: [0.0; GROUP], given: [WHOLE; GROUP] };
}

vectorised! {
    /// Turns every `len` weights, which follow `sums`, into the bits of integers that add up to `total`.
    fn to_integers(simd: Simd, total: f32, len: usize, taps: &mut [Tap], sums: &mut Integers) {
        const LARGEST: f32 = i16::MAX as f32;
        let (mut rest, before) = (taps, *sums);
        while let Some(taps) = rest.split_off_mut(..len) {
            let Integers { mut weights, mut given } = before;
            for tap in taps {
                weights = from_fn(|at| weights[at] + tap[at]);
                // A weight that overflows 16 bits carries the excess to the next tap.
                let due: Tap = from_fn(|at| at_most(weights[at] * total + WHOLE, given[at] + LARGEST));
                *tap = from_fn(|at| f32::from_bits(due[at].to_bits().wrapping_sub(given[at].to_bits())));
                given = due;
            }
            *sums = Integers { weights, given };
        }
    }
}

impl Rows<'_> {
    /// Writes `len` weights of each group from `start` on. `before` is for a part of one group's rows.
    fn write(
        &mut self,
        simd: Simd,
        start: usize,
        len: usize,
        taps: &mut [Tap],
        before: Option<&mut Integers>,
    ) {
        if let Some(rows @ [_, ..]) = self.values.get_mut(start..) {
            transpose(
                simd,
                len,
                taps,
                rows,
                self.stride,
                #[inline(always)]
                |taps| by_lanes(simd, taps),
            );
        }
        if let Some(rows @ [_, ..]) = self.integers.get_mut(start..) {
            to_integers(
                simd,
                self.integer_total as f32,
                len,
                taps,
                before.unwrap_or(&mut { Integers::NONE }),
            );
            transpose(
                simd,
                len,
                taps,
                rows,
                self.stride,
                #[inline(always)]
                |taps| words_by_lanes(simd, taps),
            );
        }
    }
}

/// Copies each lane of every `len` taps into a row of its own, as far as there are rows.
fn transpose<T: Copy>(
    simd: Simd,
    len: usize,
    taps: &[Tap],
    rows: &mut [T],
    stride: usize,
    by_lanes: impl Fn(&[Tap; 4]) -> Tap<[T; 4]>,
) {
    let (rows, stride, len) = (rows.as_chunks_mut::<4>().0, stride / 4, len / 4);
    simd.vectorise(
        #[inline(always)]
        move || {
            let (mut start, mut index) = (0, 0);
            for taps in taps.as_chunks::<4>().0 {
                for (at, four) in by_lanes(taps).into_iter().enumerate() {
                    if let Some(out) = rows.get_mut(start + index + at * stride) {
                        *out = four;
                    }
                }
                (start, index) =
                    if index + 1 == len { (start + GROUP * stride, 0) } else { (start, index + 1) };
            }
        },
    )
}

/// Four taps of each pixel as the low words of their bits.
#[inline(always)]
#[cfg_attr(not(target_arch = "x86_64"), allow(unused_variables))]
fn words_by_lanes(simd: Simd, taps: &[Tap; 4]) -> Tap<[i16; 4]> {
    #[cfg(target_arch = "x86_64")]
    if let Some(token) = simd.avx2() {
        return avx2::words_by_lanes(token, taps);
    }
    from_fn(|at| from_fn(|tap| taps[tap][at].to_bits() as i16))
}

/// Four taps of each pixel.
#[inline(always)]
#[cfg_attr(not(target_arch = "x86_64"), allow(unused_variables))]
fn by_lanes(simd: Simd, taps: &[Tap; 4]) -> Tap<[f32; 4]> {
    #[cfg(target_arch = "x86_64")]
    if let Some(token) = simd.avx2() {
        return avx2::by_lanes(token, taps);
    }
    from_fn(|at| from_fn(|tap| taps[tap][at]))
}
