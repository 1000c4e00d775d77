//! The horizontal sums for two to four channels, two taps to a vector.

use std::arch::x86_64::*;

use super::horizontal::{padded_taps, slack};
use super::weights::Taps;
use crate::run::simd::{Avx2, in_register};

/// Returns whether it has removed the ringing too.
pub(super) fn sum(_: Avx2, columns: &Taps, channels: usize, source: &[f32], out: &mut [f32]) -> bool {
    assert!(source.len() >= columns.extent().len() * channels + slack(columns.longest, channels));
    assert!(out.len() >= columns.count() * channels + 4);
    // SAFETY: the token proves AVX2, and the lengths were just checked.
    unsafe {
        match channels {
            2 => sum_unrolled::<2>(columns, source, out),
            3 => sum_unrolled::<3>(columns, source, out),
            _ => sum_unrolled::<4>(columns, source, out),
        }
    }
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
            _ => sum_many::<C>(columns, source, out),
        }
    }
    clamps
}

/// The shuffles for pixels of `C` channels.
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
        let spread =
            |tap: i32| bytemuck::cast(std::array::from_fn::<i32, 8, _>(|lane| tap + i32::from(lane >= C)));
        let second_pixel = _mm256_setr_epi32(second, second + 1, second + 2, second + 3, 0, 0, 0, 0);
        // Knowing these, the compiler would put three shuffles in the place of one.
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
                let both = _mm256_permutevar_ps(four, spread);
                *sum = _mm256_add_ps(*sum, _mm256_mul_ps(_mm256_loadu_ps(pixels.add(2 * C * pair)), both));
            }
        }
    }

    #[inline]
    #[target_feature(enable = "avx2")]
    fn total(self, sums: Sums) -> __m128 {
        let sums = _mm256_add_ps(sums[0], sums[1]);
        _mm256_castps256_ps128(_mm256_add_ps(sums, _mm256_permutevar8x32_ps(sums, self.second_pixel)))
    }
}

/// For up to four pairs of taps. Both rows must end in their slack, and with `CLAMPS` every pixel must have a lobe
/// of one or two pixels.
#[target_feature(enable = "avx2")]
unsafe fn sum_few<const C: usize, const PAIRS: usize, const CLAMPS: bool>(
    columns: &Taps,
    source: &[f32],
    out: &mut [f32],
) {
    let (kernel, first) = (Kernel::<C>::new(), columns.extent().start);
    let (mut lobe, mut low, mut high) = ([0; 2], _mm_setzero_ps(), _mm_setzero_ps());
    for (index, (start, weights)) in columns.iter().enumerate() {
        // SAFETY: `start` and the lobe are inside the extent, and the slack covers the padded taps and a vector's
        // overhang. `weights` is padded to a multiple of four taps. A store of fewer channels spills into the next pixel or
        // the slack.
        unsafe {
            let (pixels, mut sums) = (in_register(source.as_ptr().add(start * C)), [_mm256_set1_ps(-0.0); 2]);
            kernel.add(&mut sums, PAIRS, pixels, weights.as_ptr());
            if PAIRS > 2 {
                kernel.add(&mut sums, PAIRS - 2, pixels.add(4 * C), weights.as_ptr().add(4));
            }
            let mut total = kernel.total(sums);
            if CLAMPS {
                // Several pixels in a row lie between the same two.
                if *columns.lobes.get_unchecked(index) != lobe {
                    lobe = *columns.lobes.get_unchecked(index);
                    let left = _mm_loadu_ps(source.as_ptr().add((lobe[0] as usize - first) * C));
                    let right = _mm_loadu_ps(source.as_ptr().add((lobe[1] as usize - 1 - first) * C));
                    (low, high) = (_mm_min_ps(left, right), _mm_max_ps(left, right));
                }
                total = _mm_min_ps(_mm_max_ps(total, low), high);
            }
            _mm_storeu_ps(out.as_mut_ptr().add(index * C), total);
        }
    }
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
