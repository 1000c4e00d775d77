//! The horizontal sums for three and four channels, two taps to a vector.

use std::arch::x86_64::*;

use super::weights::Taps;
use crate::run::simd::Avx2;

/// Returns whether it has removed the ringing too.
pub(super) fn sum(_: Avx2, columns: &Taps, channels: usize, source: &[f32], out: &mut [f32]) -> bool {
    assert!(
        source.len()
            >= columns.extent().len() * channels + super::horizontal::slack(columns.longest, channels)
    );
    assert!(out.len() > columns.count() * channels);
    // SAFETY: the token proves AVX2, and the lengths were just checked.
    unsafe {
        if channels == 3 {
            sum_unrolled::<3>(columns, source, out)
        } else {
            sum_unrolled::<4>(columns, source, out)
        }
    }
}

#[target_feature(enable = "avx2")]
unsafe fn sum_unrolled<const C: usize>(columns: &Taps, source: &[f32], out: &mut [f32]) -> bool {
    let pairs = columns.longest.div_ceil(2);
    let clamps = pairs == 3 && columns.has_short_lobes && !columns.lobes.is_empty();
    // SAFETY: the caller's guarantee is passed on.
    unsafe {
        match pairs {
            1 => sum_pairs::<C, 1, false>(columns, source, out),
            2 => sum_pairs::<C, 2, false>(columns, source, out),
            3 if clamps => sum_pairs::<C, 3, true>(columns, source, out),
            3 => sum_pairs::<C, 3, false>(columns, source, out),
            4 => sum_pairs::<C, 4, false>(columns, source, out),
            _ => sum_pairs::<C, 0, false>(columns, source, out),
        }
    }
    clamps
}

/// `PAIRS` is half the taps, or 0 if that is not a constant. Both rows must end in their slack, and with
/// `CLAMPS` every pixel must have a lobe of one or two pixels.
#[target_feature(enable = "avx2")]
unsafe fn sum_pairs<const C: usize, const PAIRS: usize, const CLAMPS: bool>(
    columns: &Taps,
    source: &[f32],
    out: &mut [f32],
) {
    let (pairs, first) =
        (if PAIRS == 0 { columns.longest.div_ceil(2) } else { PAIRS }, columns.extent().start);
    let spread = _mm256_setr_epi32(0, 0, 0, i32::from(C == 3), 1, 1, 1, 1);
    let second_pixel = _mm256_setr_epi32(C as i32, C as i32 + 1, C as i32 + 2, C as i32 + 3, 0, 0, 0, 0);
    // Knowing these, the compiler would put three shuffles in the place of one.
    let (spread, second_pixel) = std::hint::black_box((spread, second_pixel));
    let (mut lobe, mut low, mut high) = ([0; 2], _mm_setzero_ps(), _mm_setzero_ps());
    for (index, (start, weights)) in columns.iter().enumerate() {
        // SAFETY: `start` and the lobe are inside the extent, and the slack covers the padded taps and a vector's
        // overhang. `weights` is padded to a multiple of four taps. An RGB store spills into the next pixel or
        // the slack.
        unsafe {
            let pixels = source.as_ptr().add(start * C);
            let mut sums = _mm256_set1_ps(-0.0);
            for pair in 0..pairs {
                let both = weights.as_ptr().add(2 * pair).cast::<f64>().read_unaligned();
                let both = _mm256_permutevar_ps(_mm256_castpd_ps(_mm256_set1_pd(both)), spread);
                sums = _mm256_add_ps(sums, _mm256_mul_ps(_mm256_loadu_ps(pixels.add(2 * C * pair)), both));
            }
            let mut total =
                _mm256_castps256_ps128(_mm256_add_ps(sums, _mm256_permutevar8x32_ps(sums, second_pixel)));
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
