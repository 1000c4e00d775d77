//! Turns sums that were kept plane by plane into pixels. Each run of one block of every plane stays in its place.

use crate::pixels::pairs::BLOCK;
use crate::run::Simd;

#[cfg_attr(not(target_arch = "x86_64"), allow(unused_variables))]
pub(super) fn interleave_blocks(simd: Simd, channels: usize, sums: &mut [f32]) {
    #[cfg(target_arch = "x86_64")]
    if channels == 3 && simd.avx2().is_some() {
        // SAFETY: the token proves AVX2.
        return unsafe { interleave_three(sums.as_chunks_mut().0) };
    }
    match channels {
        2 => interleave::<2>(sums),
        3 => interleave::<3>(sums),
        _ => interleave::<4>(sums),
    }
}

fn interleave<const C: usize>(sums: &mut [f32]) {
    for blocks in sums.as_chunks_mut::<BLOCK>().0.as_chunks_mut::<C>().0 {
        let planes = *blocks;
        for (x, pixel) in blocks.as_flattened_mut().as_chunks_mut::<C>().0.iter_mut().enumerate() {
            (0..C).for_each(|channel| pixel[channel] = planes[channel][x]);
        }
    }
}

/// One shuffle puts eight values of a plane into the lanes that they have in the three vectors of their pixels.
#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2")]
fn interleave_three(runs: &mut [[f32; 3 * BLOCK]]) {
    use std::arch::x86_64::*;

    use bytemuck::cast;
    // Knowing these, the compiler would use many more shuffles.
    let orders: [__m256i; 3] = std::hint::black_box(cast([
        [0i32, 3, 6, 1, 4, 7, 2, 5],
        [5, 0, 3, 6, 1, 4, 7, 2],
        [2, 5, 0, 3, 6, 1, 4, 7],
    ]));
    let mix = |first, second, third| _mm256_blend_ps::<0x24>(_mm256_blend_ps::<0x92>(first, second), third);
    for run in runs {
        let vectors = run.as_chunks_mut::<8>().0;
        // From the right, no value of the first plane is overwritten before it is read.
        let others: [[f32; 8]; 2 * BLOCK / 8] = *vectors.last_chunk().expect("a run has three blocks");
        for at in (0..BLOCK / 8).rev() {
            let red = _mm256_permutevar8x32_ps(cast(vectors[at]), orders[0]);
            let green = _mm256_permutevar8x32_ps(cast(others[at]), orders[1]);
            let blue = _mm256_permutevar8x32_ps(cast(others[BLOCK / 8 + at]), orders[2]);
            vectors[3 * at + 2] = cast(mix(green, blue, red));
            vectors[3 * at + 1] = cast(mix(blue, red, green));
            vectors[3 * at] = cast(mix(red, green, blue));
        }
    }
}
