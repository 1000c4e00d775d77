//! Reverses the pixels of a row with byte shuffles.

use std::arch::x86_64::{_mm_loadu_si128, _mm_shuffle_epi8, _mm_storeu_si128};

use crate::run::simd::Avx2;

/// Reverses as many pixels at a time as fit in 16 bytes. Returns how many bytes of `out` are done.
pub(super) fn mirror(token: Avx2, bytes: usize, row: &[u8], out: &mut [u8]) -> usize {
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
