//! Turns sums that were kept plane by plane into pixels. Each run of one block of every plane stays in its place.

#[cfg(target_arch = "x86_64")]
#[allow(unsafe_code)]
mod avx2;

use crate::resample::vertical::BLOCK;
use crate::run::Simd;

#[cfg_attr(not(target_arch = "x86_64"), allow(unused_variables))]
pub(super) fn interleave_blocks(simd: Simd, channels: usize, sums: &mut [f32]) {
    #[cfg(target_arch = "x86_64")]
    if let Some(token) = simd.avx2().filter(|_| channels == 3) {
        return avx2::interleave_three(token, sums);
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
