//! Interleaves three planes with AVX2.

use std::arch::x86_64::*;

use bytemuck::cast;

use crate::resample::vertical::BLOCK;
use crate::run::simd::Avx2;

pub(super) fn interleave_three(_: Avx2, sums: &mut [f32]) {
    // SAFETY: the token proves AVX2.
    unsafe { interleave_runs(sums.as_chunks_mut().0) }
}

/// One shuffle puts eight values of a plane into the lanes that they have in the three vectors of their pixels.
#[target_feature(enable = "avx2")]
fn interleave_runs(runs: &mut [[f32; 3 * BLOCK]]) {
    // Hidden from the compiler, which would turn each known shuffle into several.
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
