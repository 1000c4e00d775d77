//! The sweep under forward energy, two rows at a time with AVX2.
//!
//! Loads bound a sweep, as most of them are unaligned. Here the upper row runs one column ahead of the lower, so
//! its costs reach the lower row in registers, and its left neighbours are the pixels above the lower row's.

use std::arch::x86_64::*;

use super::lines::{LANES, Lines, ROWS_AHEAD};
use crate::run::simd::Avx2;
use crate::run::{prefetch, prefetch_near};

/// The values in a vector.
const STEP: usize = 16;

/// Turns the fenced costs of row `y - 1` into those of row `y + 1`, which then need a new fence on the right.
/// The two halves of `copies`, unless it is empty, get both new rows without fences.
#[inline(always)]
pub(super) fn advance(_: Avx2, lines: &Lines, y: usize, width: usize, costs: &mut [u16], copies: &mut [u16]) {
    let luma = [lines.luma(y - 1, 0), lines.luma(y, 0), lines.luma(y + 1, 0)];
    let (len, copy_len) = (LANES + width.next_multiple_of(STEP) + 2, copies.len() / 2);
    assert!(width > 0 && costs.len() >= len && luma.iter().all(|row| row.len() >= len));
    assert!(copy_len == 0 || copy_len >= len);
    let rows = Rows {
        luma: luma.map(|row| row.as_ptr().wrapping_add(LANES)),
        stride: lines.stride(),
        costs: costs.as_mut_ptr().wrapping_add(LANES),
        copies: copies.as_mut_ptr().wrapping_add(LANES),
        copy_len,
    };
    // SAFETY: the token proves AVX2, and the lengths were just checked.
    unsafe { if copy_len == 0 { rows.advance::<false>(width) } else { rows.advance::<true>(width) } }
}

/// The first column of each row. All reach from a vector before it to two values past their last vector.
struct Rows {
    luma: [*const u16; 3],
    stride: usize,
    costs: *mut u16,
    copies: *mut u16,
    copy_len: usize,
}

/// What the lower row takes from the upper one.
#[derive(Clone, Copy)]
struct Upper {
    /// From one column after the lower row's on.
    costs: __m256i,
    /// The vector of costs before those.
    before: __m256i,
    /// At the lower row's columns.
    luma: __m256i,
}

impl Rows {
    #[inline]
    #[target_feature(enable = "avx2")]
    unsafe fn advance<const COPIES: bool>(&self, width: usize) {
        let (last, barred) = (((width - 1) / STEP * STEP) as isize, _mm256_set1_epi16(-1));
        let lanes = _mm256_setr_epi16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
        let from_lane = |first: isize| _mm256_cmpgt_epi16(lanes, _mm256_set1_epi16(first as i16 - 1));
        const ONE: isize = STEP as isize;
        // SAFETY: every `x` is from one vector before the first to the last.
        unsafe {
            // Of the vector before the first, only the last lane is inside the image.
            let before =
                _mm256_or_si256(self.upper(-ONE, barred).costs, _mm256_xor_si256(from_lane(ONE - 1), barred));
            let (mut upper, mut x) = (self.upper(0, before), 0);
            // The lower row stays a vector behind, so that it need not wait for the upper one.
            let mut step = |x: isize| {
                let next = self.upper(x + ONE, upper.costs);
                self.lower::<COPIES>(x, std::mem::replace(&mut upper, next));
            };
            while x + ONE < last {
                for row in [1, 2] {
                    prefetch_near(
                        self.luma[row].wrapping_add(ROWS_AHEAD * self.stride + LANES).wrapping_offset(x),
                    );
                    if COPIES {
                        prefetch(self.copies.wrapping_add((row + 1) * self.copy_len).wrapping_offset(x));
                    }
                }
                step(x);
                step(x + ONE);
                x += 2 * ONE;
            }
            if x < last {
                step(x);
            }
            // Only the lower row's last pixel would see the column past the image, on its right.
            upper.costs = _mm256_or_si256(upper.costs, from_lane(width as isize - 1 - last));
            self.lower::<COPIES>(last, upper);
        }
    }

    /// The upper row from column `x + 1` on. `before` are its costs in the vector before.
    #[inline]
    #[target_feature(enable = "avx2")]
    unsafe fn upper(&self, x: isize, before: __m256i) -> Upper {
        // SAFETY: the caller keeps to the rows' reach.
        let at = |row: *const u16, shift: isize| unsafe { _mm256_loadu_si256(row.offset(x + shift).cast()) };
        let ([above, own, _], previous) = (self.luma, self.costs.cast_const());
        let luma = at(own, 0);
        let costs =
            relax([luma, at(above, 1), at(own, 2)], [at(previous, 0), at(previous, 1), at(previous, 2)]);
        Upper { costs, before, luma }
    }

    /// Writes the lower row from column `x` on.
    #[inline]
    #[target_feature(enable = "avx2")]
    unsafe fn lower<const COPIES: bool>(&self, x: isize, Upper { costs, before, luma }: Upper) {
        let straddling = _mm256_permute2x128_si256::<0x21>(before, costs);
        let previous =
            [_mm256_alignr_epi8::<12>(costs, straddling), _mm256_alignr_epi8::<14>(costs, straddling), costs];
        // SAFETY: the caller keeps to the rows' reach.
        unsafe {
            let beside = |shift: isize| _mm256_loadu_si256(self.luma[2].offset(x + shift).cast());
            let costs = relax([beside(-1), luma, beside(1)], previous);
            _mm256_storeu_si256(self.costs.offset(x).cast(), costs);
            if COPIES {
                _mm256_storeu_si256(self.copies.offset(x).cast(), previous[1]);
                _mm256_storeu_si256(self.copies.add(self.copy_len).offset(x).cast(), costs);
            }
        }
    }
}

/// New costs, from the luma and the old costs to their left, above them and to their right.
#[inline]
#[target_feature(enable = "avx2")]
fn relax([left, above, right]: [__m256i; 3], previous: [__m256i; 3]) -> __m256i {
    let contrast = |a, b| _mm256_abs_epi16(_mm256_sub_epi16(a, b));
    let by_left = _mm256_adds_epu16(previous[0], contrast(above, left));
    let by_right = _mm256_adds_epu16(previous[2], contrast(above, right));
    _mm256_adds_epu16(
        _mm256_min_epu16(_mm256_min_epu16(previous[1], by_left), by_right),
        contrast(left, right),
    )
}
