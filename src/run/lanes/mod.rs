//! The vector instructions that kernels are written in where the compiler finds no good ones, with one file for each processor.
//!
//! Every operation has one exact result on all of them. Those that move bytes work within each 16 of a vector,
//! unless they say otherwise.

pub(crate) mod floats;
#[cfg(target_arch = "x86_64")]
mod fused;
#[cfg(target_arch = "aarch64")]
mod neon;
#[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
mod wasm;
#[cfg(target_arch = "x86_64")]
mod x86;

use bytemuck::Pod;

#[cfg(target_arch = "x86_64")]
pub(crate) use fused::FusedLanes;
#[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
pub(crate) use wasm::Simd128;

/// Implemented by the tokens of [`Simd`](super::Simd).
#[cfg_attr(
    not(any(target_arch = "x86_64", target_arch = "aarch64", target_feature = "simd128")),
    allow(dead_code)
)]
pub(crate) trait Lanes: Copy {
    /// Any bytes are a valid vector.
    type Vector: Copy;
    const BYTES: usize = size_of::<Self::Vector>();
    /// How many values of 16 bits a vector holds.
    const WORDS: usize = Self::BYTES / 2;
    /// Added to a byte with saturation, it makes [`Self::shuffle`] give zero for all but the lowest sixteen.
    const SHUFFLE_BIAS: u8;

    /// Runs an `#[inline(always)]` kernel as a function of its own. In a large one, registers are shared out badly.
    #[inline(never)]
    fn apart(self, kernel: impl FnOnce()) {
        kernel()
    }

    /// Vector number `index` of `values`.
    #[inline(always)]
    fn load<T: Pod>(self, values: &[T], index: usize) -> Self::Vector {
        let bytes = &bytemuck::cast_slice::<T, u8>(values)[index * Self::BYTES..][..Self::BYTES];
        // SAFETY: the slice has a vector's size.
        unsafe { bytes.as_ptr().cast::<Self::Vector>().read_unaligned() }
    }

    #[inline(always)]
    fn store<T: Pod>(self, values: &mut [T], index: usize, vector: Self::Vector) {
        let bytes = &mut bytemuck::cast_slice_mut::<T, u8>(values)[index * Self::BYTES..][..Self::BYTES];
        // SAFETY: the slice has a vector's size, and any bytes are a valid `T`.
        unsafe { bytes.as_mut_ptr().cast::<Self::Vector>().write_unaligned(vector) }
    }

    /// A pattern of 16 bytes, over and over.
    #[inline(always)]
    fn repeat<T: Pod>(self, pattern: T) -> Self::Vector {
        const { assert!(size_of::<T>() == 16) };
        self.load(&[pattern; 4], 0)
    }

    /// Moves groups of four bytes across a vector, in the order below.
    fn permute(self, bytes: Self::Vector, order: Self::Vector) -> Self::Vector;
    /// Puts the four vectors that two rounds of [`Self::zip8`] make of one back in that one's order.
    #[inline(always)]
    fn order_after_zips(self, vectors: [Self::Vector; 4]) -> [Self::Vector; 4] {
        const { assert!(Self::BYTES == 16) };
        vectors
    }
    /// It undoes the order that [`Self::pack32`] and then [`Self::pack16`] give four vectors.
    fn order_after_packs(self) -> Self::Vector;
    /// The bytes of both in turns: the lower halves, and the upper ones.
    fn zip8(self, first: Self::Vector, second: Self::Vector) -> [Self::Vector; 2];
    /// As [`Self::zip8`], for groups of two bytes, of four and of eight.
    fn zip16(self, first: Self::Vector, second: Self::Vector) -> [Self::Vector; 2];
    fn zip32(self, first: Self::Vector, second: Self::Vector) -> [Self::Vector; 2];
    fn zip64(self, first: Self::Vector, second: Self::Vector) -> [Self::Vector; 2];
    /// Each word's left neighbour, across the whole vector. The first word's is the last of `before`.
    fn previous16(self, before: Self::Vector, words: Self::Vector) -> Self::Vector;
    /// As [`Self::previous16`], for groups of four bytes.
    fn previous32(self, before: Self::Vector, values: Self::Vector) -> Self::Vector;
    /// Each word's right neighbour, across the whole vector. The last word's is the first of `after`.
    fn next16(self, words: Self::Vector, after: Self::Vector) -> Self::Vector;
    /// The bytes of `table` at `indices`, which are under 16; or zero for one from 128 up.
    fn shuffle(self, table: Self::Vector, indices: Self::Vector) -> Self::Vector;
    /// As [`Self::shuffle`], but an index under 128 counts by its low four bits.
    #[inline(always)]
    fn shuffle_wrapping(self, table: Self::Vector, indices: Self::Vector) -> Self::Vector {
        self.shuffle(table, self.and(indices, self.repeat([0x8fu8; 16])))
    }
    /// Signed 32 bits to unsigned 16, with saturation.
    fn pack32(self, first: Self::Vector, second: Self::Vector) -> Self::Vector;
    /// Signed 16 bits to unsigned 8, with saturation.
    fn pack16(self, first: Self::Vector, second: Self::Vector) -> Self::Vector;

    fn and(self, first: Self::Vector, second: Self::Vector) -> Self::Vector;
    fn xor(self, first: Self::Vector, second: Self::Vector) -> Self::Vector;
    fn add_saturating8(self, first: Self::Vector, second: Self::Vector) -> Self::Vector;
    fn add8(self, first: Self::Vector, second: Self::Vector) -> Self::Vector;
    fn sub8(self, first: Self::Vector, second: Self::Vector) -> Self::Vector;
    /// `factors * values + terms` as words, in the order of [`Self::zip8`]. `values` are under 128.
    /// The caller keeps a vector of `ones`, of which the compiler would keep two.
    fn mul_add8(
        self,
        factors: Self::Vector,
        values: Self::Vector,
        terms: Self::Vector,
        ones: Self::Vector,
    ) -> [Self::Vector; 2];
    fn add16(self, first: Self::Vector, second: Self::Vector) -> Self::Vector;
    fn sub16(self, first: Self::Vector, second: Self::Vector) -> Self::Vector;
    fn add_saturating_signed16(self, first: Self::Vector, second: Self::Vector) -> Self::Vector;
    fn add_saturating_unsigned16(self, first: Self::Vector, second: Self::Vector) -> Self::Vector;
    fn sub_saturating_unsigned16(self, first: Self::Vector, second: Self::Vector) -> Self::Vector;
    /// Rounded up.
    fn mean_unsigned16(self, first: Self::Vector, second: Self::Vector) -> Self::Vector;
    fn abs16(self, words: Self::Vector) -> Self::Vector;
    /// The absolute difference of words that are under 32768.
    #[inline(always)]
    fn abs_diff16(self, first: Self::Vector, second: Self::Vector) -> Self::Vector {
        self.abs16(self.sub16(first, second))
    }
    fn min_unsigned16(self, first: Self::Vector, second: Self::Vector) -> Self::Vector;
    fn shift_right_unsigned16(self, words: Self::Vector, bits: i32) -> Self::Vector;
    /// The low half of each product.
    fn mul16(self, first: Self::Vector, second: Self::Vector) -> Self::Vector;
    /// As [`mul_fraction`]. The two are never both -32768.
    fn mul_fraction16(self, first: Self::Vector, second: Self::Vector) -> Self::Vector;
    /// Adds each two neighbouring products, in 32 bits.
    fn mul_add_pairs16(self, first: Self::Vector, second: Self::Vector) -> Self::Vector;
    fn add32(self, first: Self::Vector, second: Self::Vector) -> Self::Vector;
    fn shift_right_signed32(self, values: Self::Vector, bits: i32) -> Self::Vector;
    /// Signed integers as floats, times `factors`.
    fn scale32(self, values: Self::Vector, factors: Self::Vector) -> Self::Vector;
    /// The square roots of integers that are not negative, times the floats in `factors`, rounded half to even.
    fn scaled_root32(self, values: Self::Vector, factors: Self::Vector) -> Self::Vector;
    /// Neither is NaN.
    fn min_floats(self, first: Self::Vector, second: Self::Vector) -> Self::Vector;
    /// Rounds the product, and then the sum.
    fn mul_then_add_floats(
        self,
        values: Self::Vector,
        factors: Self::Vector,
        terms: Self::Vector,
    ) -> Self::Vector;
}

/// The rounded product of two fractions of 32768.
#[inline(always)]
pub(crate) const fn mul_fraction(first: i16, second: i16) -> i16 {
    ((first as i32 * second as i32 + (1 << 14)) >> 15) as i16
}

/// Evaluates `$vector` with `$lanes` bound to the token in `$simd`, compiled for its instructions; or `$portable`.
macro_rules! with_lanes {
    ($simd:expr, |$lanes:ident| $vector:expr, $portable:expr $(,)?) => {
        match $simd {
            #[cfg(target_arch = "x86_64")]
            $crate::run::Simd::Avx512($lanes) => $lanes.vectorise(
                #[inline(always)]
                || $vector,
            ),
            #[cfg(target_arch = "x86_64")]
            $crate::run::Simd::Avx2($lanes) => $lanes.vectorise(
                #[inline(always)]
                || $vector,
            ),
            #[cfg(target_arch = "aarch64")]
            $crate::run::Simd::Neon($lanes) => $vector,
            #[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
            $crate::run::Simd::Scalar if true => {
                let $lanes = $crate::run::lanes::Simd128;
                $vector
            }
            $crate::run::Simd::Scalar => $portable,
        }
    };
}

pub(crate) use with_lanes;

/// Implements methods of [`Lanes`] as `name(arguments) = expression`, in which intrinsics may be called.
#[allow(unused_macros)]
macro_rules! operations {
    ($($name:ident($($argument:ident $(: $type:ty)?),*) $(-> $result:ty)? = $body:expr;)*) => {$(
        #[inline(always)]
        #[allow(unused_unsafe)]
        fn $name(self, $($argument: operations!(@or_vector $($type)?)),*) -> operations!(@or_vector $($result)?) {
            // SAFETY: `self` is the token that proves the instructions, and none of them touches memory.
            unsafe { $body }
        }
    )*};
    (@or_vector) => { Self::Vector };
    (@or_vector $type:ty) => { $type };
}

#[allow(unused_imports)]
pub(crate) use operations;
