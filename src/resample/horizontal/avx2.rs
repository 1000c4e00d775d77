//! The horizontal sums for up to four channels.

use std::arch::x86_64::*;

use super::{padded_taps, slack};
use crate::resample::weights::Taps;
use crate::run::simd::{Avx2, in_register};

/// Returns whether it has clamped the ringing too.
pub(super) fn sum(_: Avx2, columns: &Taps, channels: usize, source: &[f32], out: &mut [f32]) -> bool {
    assert!(source.len() >= columns.extent().len() * channels + slack(columns.longest, channels));
    assert!(columns.values.len() == columns.count() * columns.stride);
    assert!(out.len() >= columns.count() * channels + 8);
    // SAFETY: the token proves AVX2, and the lengths were just checked.
    unsafe {
        match channels {
            1 => {
                sum_grey(columns, source, out);
                false
            }
            2 => sum_unrolled::<2>(columns, source, out),
            3 => sum_unrolled::<3>(columns, source, out),
            _ => sum_unrolled::<4>(columns, source, out),
        }
    }
}

/// Both rows must end in their slack.
#[target_feature(enable = "avx2")]
unsafe fn sum_grey(columns: &Taps, source: &[f32], out: &mut [f32]) {
    let count = columns.count();
    let (whole, rest) = out.as_chunks_mut().0.split_at_mut(count / 8);
    let vectors = whole.iter_mut().zip((0..).step_by(8));
    // SAFETY: every index is a pixel of the table, and the caller's guarantee is passed on.
    unsafe {
        // Constants let the usual strides unroll.
        match columns.stride {
            4 => vectors.for_each(|(out, first)| *out = eight_greys(columns, 4, source, |at| first + at)),
            8 => vectors.for_each(|(out, first)| *out = eight_greys(columns, 8, source, |at| first + at)),
            stride => {
                vectors.for_each(|(out, first)| *out = eight_greys(columns, stride, source, |at| first + at))
            }
        }
        rest[0] = eight_greys(columns, columns.stride, source, |at| (count / 8 * 8 + at).min(count - 1));
    }
}

/// The sums of the table's pixels `index(0)` to `index(7)`. Each half of a vector takes four taps of one of them.
#[inline]
#[target_feature(enable = "avx2")]
unsafe fn eight_greys(
    columns: &Taps,
    stride: usize,
    source: &[f32],
    index: impl Fn(usize) -> usize,
) -> [f32; 8] {
    let mut sums = [_mm256_setzero_ps(); 4];
    for (at, sum) in sums.iter_mut().enumerate() {
        // SAFETY: the pixels are the table's. Their spans are inside the extent, and the slack covers the padded taps.
        unsafe {
            let start = |index: usize| columns.spans.get_unchecked(index)[0] as usize;
            let values = |index: usize| source.as_ptr().wrapping_sub(start(0)).wrapping_add(start(index));
            let (low, high, weights) = (index(2 * at), index(2 * at + 1), columns.values.as_ptr());
            for tap in (0..stride).step_by(4) {
                let weights =
                    _mm256_loadu2_m128(weights.add(high * stride + tap), weights.add(low * stride + tap));
                let values = _mm256_loadu2_m128(values(high).add(tap), values(low).add(tap));
                *sum = _mm256_add_ps(*sum, _mm256_mul_ps(values, weights));
            }
        }
    }
    let fold = |a, b| _mm256_castps_pd(_mm256_add_ps(_mm256_unpacklo_ps(a, b), _mm256_unpackhi_ps(a, b)));
    let (a, b) = (fold(sums[0], sums[1]), fold(sums[2], sums[3]));
    let totals =
        _mm256_add_ps(_mm256_castpd_ps(_mm256_unpacklo_pd(a, b)), _mm256_castpd_ps(_mm256_unpackhi_pd(a, b)));
    bytemuck::cast(_mm256_permutevar8x32_ps(totals, _mm256_setr_epi32(0, 4, 1, 5, 2, 6, 3, 7)))
}

#[target_feature(enable = "avx2")]
unsafe fn sum_unrolled<const C: usize>(columns: &Taps, source: &[f32], out: &mut [f32]) -> bool {
    let pairs = padded_taps(columns) / 2;
    let clamps = pairs == 3 && columns.has_short_lobes && !columns.lobes.is_empty();
    // SAFETY: the caller's guarantee is passed on.
    unsafe {
        match pairs {
            1 => sum_few::<C, 1, false>(columns, source, out),
            2 => sum_few::<C, 2, false>(columns, source, out),
            3 if clamps => sum_few::<C, 3, true>(columns, source, out),
            3 => sum_few::<C, 3, false>(columns, source, out),
            4 => sum_few::<C, 4, false>(columns, source, out),
            5 => sum_few::<C, 5, false>(columns, source, out),
            6 => sum_few::<C, 6, false>(columns, source, out),
            _ => sum_many::<C>(columns, source, out),
        }
    }
    clamps
}

/// The shuffles for pixels of `C` channels, two taps to a vector.
#[derive(Clone, Copy)]
struct Kernel<const C: usize> {
    /// They spread the first two of four weights over two pixels, and the other two.
    spreads: [__m256i; 2],
    second_pixel: __m256i,
}

/// The sums of the first two of every four taps, and of the other two.
type Sums = [__m256; 2];

impl<const C: usize> Kernel<C> {
    #[target_feature(enable = "avx2")]
    fn new() -> Self {
        let second = C as i32;
        let spread = |tap: i32| {
            bytemuck::cast(std::array::from_fn::<i32, 8, _>(|lane| {
                0x0302_0100 + 0x0404_0404 * (tap + i32::from(lane >= C))
            }))
        };
        let second_pixel = _mm256_setr_epi32(second, second + 1, second + 2, second + 3, 0, 0, 0, 0);
        // Hidden from the compiler, which would turn each known shuffle into three.
        std::hint::black_box(Self { spreads: [spread(0), spread(2)], second_pixel })
    }

    /// Adds one or two pairs of taps. Four weights and the pixels, with a vector's overhang, must be readable.
    #[inline]
    #[target_feature(enable = "avx2")]
    unsafe fn add(self, sums: &mut Sums, pairs: usize, pixels: *const f32, weights: *const f32) {
        // SAFETY: the caller's guarantee.
        unsafe {
            let four = _mm256_loadu2_m128(weights, weights);
            for (pair, (sum, spread)) in sums.iter_mut().zip(self.spreads).enumerate().take(pairs) {
                let both = _mm256_castsi256_ps(_mm256_shuffle_epi8(_mm256_castps_si256(four), spread));
                *sum = _mm256_add_ps(*sum, _mm256_mul_ps(_mm256_loadu_ps(pixels.add(2 * C * pair)), both));
            }
        }
    }

    #[inline]
    #[target_feature(enable = "avx2")]
    fn total(self, sums: Sums) -> __m128 {
        let sums = _mm256_add_ps(sums[0], sums[1]);
        let second = match C {
            4 => _mm256_extractf128_ps::<1>(sums),
            _ => _mm256_castps256_ps128(_mm256_permutevar8x32_ps(sums, self.second_pixel)),
        };
        _mm_add_ps(_mm256_castps256_ps128(sums), second)
    }
}

/// For up to six pairs of taps. Both rows must end in their slack, and with `CLAMPS` every pixel must have a lobe
/// of one or two pixels.
#[inline(never)]
#[target_feature(enable = "avx2")]
unsafe fn sum_few<const C: usize, const PAIRS: usize, const CLAMPS: bool>(
    columns: &Taps,
    source: &[f32],
    out: &mut [f32],
) {
    let (kernel, stride) = (Kernel::<C>::new(), (2 * PAIRS).next_multiple_of(4));
    assert!(stride == columns.stride);
    let (source, weights) =
        (source.as_ptr().wrapping_sub(columns.extent().start * C), columns.values.as_ptr());
    let (spans, lobes, out) = (columns.spans.as_ptr(), columns.lobes.as_ptr(), out.as_mut_ptr());
    // SAFETY: `index` is a pixel of the table. Its span and lobe are inside the extent, and the slack covers the
    // padded taps and a vector's overhang. A store of fewer than four channels spills into the next pixel or the slack.
    let sum = |index: usize| unsafe {
        let pixel = |x: u32| source.wrapping_add(x as usize * C);
        let (pixels, mut sums) = (in_register(pixel((*spans.add(index))[0])), [_mm256_set1_ps(-0.0); 2]);
        for four in 0..stride / 4 {
            kernel.add(
                &mut sums,
                PAIRS - 2 * four,
                pixels.add(4 * four * C),
                weights.add(index * stride + 4 * four),
            );
        }
        let mut total = kernel.total(sums);
        if CLAMPS {
            let [start, end] = *lobes.add(index);
            let (left, right) = (_mm_loadu_ps(pixel(start)), _mm_loadu_ps(pixel(end).wrapping_sub(C)));
            total = _mm_min_ps(_mm_max_ps(total, _mm_min_ps(left, right)), _mm_max_ps(left, right));
        }
        _mm_storeu_ps(out.add(index * C), total);
    };
    // Short sums are unrolled, as the loop's own steps would be a third of theirs.
    let together = if PAIRS <= 2 { 4 } else { 1 };
    let whole = columns.count() / together * together;
    (0..whole / together).for_each(|group| (0..together).for_each(|at| sum(group * together + at)));
    (whole..columns.count()).for_each(sum);
}

/// For more taps. Two pixels go side by side, as one alone would wait for its additions. Both rows must end in
/// their slack.
#[inline(never)]
#[target_feature(enable = "avx2")]
unsafe fn sum_many<const C: usize>(columns: &Taps, source: &[f32], out: &mut [f32]) {
    let (kernel, last) = (Kernel::<C>::new(), columns.count() - 1);
    let (source, mut out) = (source.as_ptr().wrapping_sub(columns.extent().start * C), out.as_mut_ptr());
    for index in (0..=last).step_by(2) {
        let pixels = |index: usize| source.wrapping_add(columns.span(index).start * C);
        let (next, weights) = (last.min(index + 1), columns.of(index).as_ptr());
        let mut inputs =
            [(pixels(index), weights), (pixels(next), weights.wrapping_add((next - index) * columns.stride))];
        // SAFETY: as in `sum_few`. An odd last pixel is stored twice, the second time in the slack.
        unsafe {
            let mut sums = [[_mm256_set1_ps(-0.0); 2]; 2];
            let mut add_fours = |count: usize| {
                for (sums, (pixels, weights)) in sums.iter_mut().zip(&mut inputs) {
                    *pixels = in_register(*pixels);
                    (0..count)
                        .for_each(|at| kernel.add(sums, 2, pixels.add(4 * C * at), weights.add(4 * at)));
                    (*pixels, *weights) = (pixels.add(4 * C * count), weights.add(4 * count));
                }
            };
            add_fours(3);
            let fours = columns.stride / 4 - 3;
            (0..fours / 2).for_each(|_| add_fours(2));
            if fours % 2 == 1 {
                add_fours(1);
            }
            for sums in sums {
                _mm_storeu_ps(out, kernel.total(sums));
                out = out.add(C);
            }
        }
    }
}
