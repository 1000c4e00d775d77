//! Reverses the pixels of a row.

#[cfg(target_arch = "x86_64")]
#[allow(unsafe_code)]
mod avx2;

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
    let done = simd.avx2().filter(|_| bytes <= 8).map_or(0, |token| avx2::mirror(token, bytes, row, out));
    #[cfg(not(target_arch = "x86_64"))]
    let done = 0;
    with_constant_size!(portable(bytes, &row[..row.len() - done], &mut out[done..]));
}
