//! Reverses the pixels of a row.

use super::moves::with_constant_size;
use crate::run::Simd;

/// `out` has the length of `row`, whose pixels have `bytes` each.
#[cfg_attr(not(target_arch = "x86_64"), expect(unused_variables))]
pub(super) fn mirror(simd: Simd, bytes: usize, row: &[u8], out: &mut [u8]) {
    #[inline(always)]
    fn portable(bytes: usize, row: &[u8], out: &mut [u8]) {
        for (to, from) in out.chunks_exact_mut(bytes).zip(row.rchunks_exact(bytes)) {
            to.copy_from_slice(from);
        }
    }
    #[cfg(target_arch = "x86_64")]
    let done = simd.avx2().filter(|_| bytes <= 8).map_or(0, |token| by_shuffles(token, bytes, row, out));
    #[cfg(not(target_arch = "x86_64"))]
    let done = 0;
    with_constant_size!(portable(bytes, &row[..row.len() - done], &mut out[done..]));
}

/// Reverses as many pixels at a time as fit in 16 bytes. Returns how many bytes of `out` are done.
#[cfg(target_arch = "x86_64")]
#[allow(unsafe_code)]
fn by_shuffles(token: crate::run::simd::Avx2, bytes: usize, row: &[u8], out: &mut [u8]) -> usize {
    use std::arch::x86_64::{_mm_loadu_si128, _mm_shuffle_epi8, _mm_storeu_si128};
    let step = 16 / bytes * bytes;
    let mut order = [0u8; 16];
    for (pixel, order) in order.chunks_exact_mut(bytes).enumerate() {
        order.iter_mut().zip(16 - (pixel + 1) * bytes..).for_each(|(to, from)| *to = from as u8);
    }
    let (len, out) = (row.len(), &mut out[..row.len()]);
    token.vectorise(
        #[inline(always)]
        move || {
            let mut done = 0;
            while done + 16 <= len {
                // SAFETY: the token proves the instructions, and 16 bytes are left in both rows.
                unsafe {
                    let pixels = _mm_loadu_si128(row.as_ptr().add(len - done - 16).cast());
                    let reversed = _mm_shuffle_epi8(pixels, _mm_loadu_si128(order.as_ptr().cast()));
                    _mm_storeu_si128(out.as_mut_ptr().add(done).cast(), reversed);
                }
                done += step;
            }
            done
        },
    )
}
