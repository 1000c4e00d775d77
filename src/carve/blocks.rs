//! Arithmetic on blocks of 16-bit values, once for each set of instructions.
//!
//! The search and the local energies are written over these operations, and every set gives the same bits.
//! AVX-512 has no set: its loads of neighbours all cross a cache line, and it was no faster.

use crate::run::simd::in_register;

/// The values in a block.
pub(super) const LANES: usize = 32;

pub(super) type Values = [u16; LANES];

/// Lane by lane. Sums and differences wrap unless they say otherwise.
pub(super) trait Arithmetic: Copy {
    type Block: Copy;

    fn load(self, values: &Values) -> Self::Block;
    fn store(self, block: Self::Block, values: &mut Values);
    fn add(self, a: Self::Block, b: Self::Block) -> Self::Block;
    fn sub(self, a: Self::Block, b: Self::Block) -> Self::Block;
    fn saturating_sub(self, a: Self::Block, b: Self::Block) -> Self::Block;
    fn saturating_add_signed(self, a: Self::Block, b: Self::Block) -> Self::Block;
    /// Rounded up.
    fn mean(self, a: Self::Block, b: Self::Block) -> Self::Block;
    /// Rounded down.
    fn halve(self, a: Self::Block) -> Self::Block;
    /// Of signed values.
    fn abs(self, a: Self::Block) -> Self::Block;
    /// The rounded length of signed vectors, times `scale`.
    fn length(self, x: Self::Block, y: Self::Block, scale: f32) -> Self::Block;

    /// The size of the difference of values that have 15 bits at most.
    #[inline(always)]
    fn contrast(self, a: Self::Block, b: Self::Block) -> Self::Block {
        self.abs(self.sub(a, b))
    }
}

/// Rows that can all be read for as many blocks, and `MORE` values past the last.
#[derive(Clone, Copy)]
pub(super) struct Strips<'a, const ROWS: usize, const MORE: usize> {
    rows: [&'a [u16]; ROWS],
    blocks: usize,
}

impl<'a, const ROWS: usize, const MORE: usize> Strips<'a, ROWS, MORE> {
    #[inline(always)]
    pub fn new(rows: [&'a [u16]; ROWS], blocks: usize) -> Self {
        assert!(rows.iter().all(|row| row.len().checked_sub(MORE).is_some_and(|len| len / LANES >= blocks)));
        Self { rows, blocks }
    }

    /// Block `index` of a row, moved right by `offset`. In a loop over the blocks its checks cost nothing.
    #[inline(always)]
    pub fn get(&self, row: usize, index: usize, offset: usize) -> &'a Values {
        assert!(index < self.blocks && offset <= MORE);
        // SAFETY: `new` has checked the length.
        unsafe { &*in_register(self.rows[row].as_ptr().add(index * LANES)).add(offset).cast() }
    }
}

/// As [`Strips`], one row to change, with a block before it and one after.
#[cfg(target_arch = "x86_64")]
pub(super) struct InPlace<'a> {
    row: &'a mut [u16],
    blocks: usize,
}

#[cfg(target_arch = "x86_64")]
impl<'a> InPlace<'a> {
    #[inline(always)]
    pub fn new(row: &'a mut [u16], blocks: usize) -> Self {
        assert!(blocks > 0 && row.len() / LANES >= blocks.saturating_add(2));
        Self { row, blocks }
    }

    /// `offset` counts from the block before block `index`.
    #[inline(always)]
    pub fn get(&self, index: usize, offset: usize) -> &Values {
        assert!(index < self.blocks && offset <= 2 * LANES);
        // SAFETY: `new` has checked the length.
        unsafe { &*in_register(self.row.as_ptr().add(index * LANES)).add(offset).cast() }
    }

    #[inline(always)]
    pub fn block(&mut self, index: usize) -> &mut Values {
        assert!(index < self.blocks);
        // SAFETY: as above.
        unsafe { &mut *self.row.as_mut_ptr().add((index + 1) * LANES).cast() }
    }
}

/// Plain loops, which the compiler vectorises for the baseline: SSE2, NEON or WebAssembly.
#[derive(Clone, Copy)]
pub(super) struct Portable;

/// Defines operations by what they do to one lane of each argument.
macro_rules! by_lanes {
    ($(fn $name:ident($($block:ident),* $(; $other:ident: $type:ty)?) $value:block)*) => {$(
        #[inline(always)]
        fn $name(self, $($block: Values),* $(, $other: $type)?) -> Values {
            let mut values = [0; LANES];
            for lane in 0..LANES {
                $(let $block = $block[lane];)*
                values[lane] = $value;
            }
            values
        }
    )*};
}

impl Arithmetic for Portable {
    type Block = Values;

    #[inline(always)]
    fn load(self, values: &Values) -> Values {
        *values
    }

    #[inline(always)]
    fn store(self, block: Values, values: &mut Values) {
        *values = block;
    }

    by_lanes! {
        fn add(a, b) { a.wrapping_add(b) }
        fn sub(a, b) { a.wrapping_sub(b) }
        fn saturating_sub(a, b) { a.saturating_sub(b) }
        fn saturating_add_signed(a, b) { (a as i16).saturating_add(b as i16) as u16 }
        fn mean(a, b) { (u32::from(a) + u32::from(b)).div_ceil(2) as u16 }
        fn halve(a) { a >> 1 }
        fn abs(a) { (a as i16).unsigned_abs() }
        fn length(x, y; scale: f32) {
            let (x, y) = (i32::from(x as i16), i32::from(y as i16));
            (((x * x).wrapping_add(y * y) as f32).sqrt() * scale + 8_388_608.0).to_bits() as u16
        }
    }
}

#[cfg(target_arch = "x86_64")]
pub(super) use x86::Shuffles;

#[cfg(target_arch = "x86_64")]
mod x86 {
    use std::arch::x86_64::*;

    use super::{Arithmetic, Values};
    use crate::run::simd::Avx2;

    /// What the search's own kernels need on top.
    pub(in crate::carve) trait Shuffles: Arithmetic {
        fn saturating_add(self, a: Self::Block, b: Self::Block) -> Self::Block;
        fn min(self, a: Self::Block, b: Self::Block) -> Self::Block;
        /// The left and the right neighbours of the middle block's values.
        fn neighbours(self, blocks: [Self::Block; 3]) -> [Self::Block; 2];
        /// 0 where `best` equals `straight`, else -1 where it equals `by_left`, else 1.
        fn steps(self, best: Self::Block, straight: Self::Block, by_left: Self::Block) -> Self::Block;
    }

    /// Defines methods whose bodies are intrinsics of the set that `self` proves.
    macro_rules! proven {
        ($(fn $name:ident($($argument:ident: $type:ty),*) $(-> $result:ty)? $body:block)*) => {$(
            #[inline(always)]
            fn $name(self, $($argument: $type),*) $(-> $result)? {
                // SAFETY: the token proves the instructions, and memory is reached only through whole `Values`.
                unsafe { $body }
            }
        )*};
    }

    /// Defines methods that are one instruction, on each half of a block.
    macro_rules! single {
        ($($name:ident($($block:ident),*) = $intrinsic:expr;)*) => {
            proven! { $(fn $name($($block: Self::Block),*) -> Self::Block {
                [$intrinsic($($block[0]),*), $intrinsic($($block[1]),*)]
            })* }
        };
    }

    impl Arithmetic for Avx2 {
        type Block = [__m256i; 2];

        single! {
            add(a, b) = _mm256_add_epi16;
            sub(a, b) = _mm256_sub_epi16;
            saturating_sub(a, b) = _mm256_subs_epu16;
            saturating_add_signed(a, b) = _mm256_adds_epi16;
            mean(a, b) = _mm256_avg_epu16;
            halve(a) = _mm256_srli_epi16::<1>;
            abs(a) = _mm256_abs_epi16;
        }

        proven! {
            fn load(values: &Values) -> Self::Block {
                [_mm256_loadu_si256(values.as_ptr().cast()), _mm256_loadu_si256(values[16..].as_ptr().cast())]
            }
            fn store(block: Self::Block, values: &mut Values) {
                _mm256_storeu_si256(values.as_mut_ptr().cast(), block[0]);
                _mm256_storeu_si256(values[16..].as_mut_ptr().cast(), block[1]);
            }
            fn length(x: Self::Block, y: Self::Block, scale: f32) -> Self::Block {
                macro_rules! of_pairs {
                    ($unpack:ident, $half:literal) => {{
                        let pairs = $unpack(x[$half], y[$half]);
                        let squares = _mm256_cvtepi32_ps(_mm256_madd_epi16(pairs, pairs));
                        _mm256_cvtps_epi32(_mm256_mul_ps(_mm256_sqrt_ps(squares), _mm256_set1_ps(scale)))
                    }};
                }
                [
                    _mm256_packus_epi32(of_pairs!(_mm256_unpacklo_epi16, 0), of_pairs!(_mm256_unpackhi_epi16, 0)),
                    _mm256_packus_epi32(of_pairs!(_mm256_unpacklo_epi16, 1), of_pairs!(_mm256_unpackhi_epi16, 1)),
                ]
            }
        }
    }

    impl Shuffles for Avx2 {
        single! {
            saturating_add(a, b) = _mm256_adds_epu16;
            min(a, b) = _mm256_min_epu16;
        }

        proven! {
            fn neighbours(blocks: [Self::Block; 3]) -> [Self::Block; 2] {
                let [[_, before], [low, high], [after, _]] = blocks;
                let first = _mm256_permute2x128_si256::<0x21>(before, low);
                let middle = _mm256_permute2x128_si256::<0x21>(low, high);
                let last = _mm256_permute2x128_si256::<0x21>(high, after);
                [
                    [_mm256_alignr_epi8::<14>(low, first), _mm256_alignr_epi8::<14>(high, middle)],
                    [_mm256_alignr_epi8::<2>(middle, low), _mm256_alignr_epi8::<2>(last, high)],
                ]
            }
            fn steps(best: Self::Block, straight: Self::Block, by_left: Self::Block) -> Self::Block {
                let one = _mm256_set1_epi16(1);
                let low = _mm256_or_si256(_mm256_cmpeq_epi16(best[0], by_left[0]), one);
                let high = _mm256_or_si256(_mm256_cmpeq_epi16(best[1], by_left[1]), one);
                [
                    _mm256_andnot_si256(_mm256_cmpeq_epi16(best[0], straight[0]), low),
                    _mm256_andnot_si256(_mm256_cmpeq_epi16(best[1], straight[1]), high),
                ]
            }
        }
    }
}
