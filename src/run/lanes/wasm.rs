//! [`Lanes`] on WebAssembly's `simd128`.

use std::arch::wasm32::*;

use super::{Lanes, operations};

/// A module that was built with these instructions does not load without them, so this needs no detection.
#[derive(Clone, Copy)]
pub(crate) struct Simd128;

impl Lanes for Simd128 {
    type Vector = v128;
    const SHUFFLE_BIAS: u8 = 0;

    operations! {
        // Sixteen bytes are in order as they are.
        permute(a, _order) = a;
        order_after_packs() = i16x8_splat(0);
        zip8(a, b) -> [v128; 2] = [
            i8x16_shuffle::<0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23>(a, b),
            i8x16_shuffle::<8, 24, 9, 25, 10, 26, 11, 27, 12, 28, 13, 29, 14, 30, 15, 31>(a, b),
        ];
        zip16(a, b) -> [v128; 2] =
            [i16x8_shuffle::<0, 8, 1, 9, 2, 10, 3, 11>(a, b), i16x8_shuffle::<4, 12, 5, 13, 6, 14, 7, 15>(a, b)];
        zip32(a, b) -> [v128; 2] = [i32x4_shuffle::<0, 4, 1, 5>(a, b), i32x4_shuffle::<2, 6, 3, 7>(a, b)];
        zip64(a, b) -> [v128; 2] = [i64x2_shuffle::<0, 2>(a, b), i64x2_shuffle::<1, 3>(a, b)];
        previous16(a, b) = i16x8_shuffle::<7, 8, 9, 10, 11, 12, 13, 14>(a, b);
        previous32(a, b) = i16x8_shuffle::<6, 7, 8, 9, 10, 11, 12, 13>(a, b);
        next16(a, b) = i16x8_shuffle::<1, 2, 3, 4, 5, 6, 7, 8>(a, b);
        shuffle(a, b) = i8x16_swizzle(a, b);
        pack32(a, b) = u16x8_narrow_i32x4(a, b);
        pack16(a, b) = u8x16_narrow_i16x8(a, b);
        and(a, b) = v128_and(a, b);
        xor(a, b) = v128_xor(a, b);
        add_saturating8(a, b) = u8x16_add_sat(a, b);
        add8(a, b) = u8x16_add(a, b);
        sub8(a, b) = u8x16_sub(a, b);
        mul_add8(a, b, c, _ones) -> [v128; 2] = [
            u16x8_add(u16x8_extmul_low_u8x16(a, b), u16x8_extend_low_u8x16(c)),
            u16x8_add(u16x8_extmul_high_u8x16(a, b), u16x8_extend_high_u8x16(c)),
        ];
        add16(a, b) = i16x8_add(a, b);
        sub16(a, b) = i16x8_sub(a, b);
        add_saturating_signed16(a, b) = i16x8_add_sat(a, b);
        add_saturating_unsigned16(a, b) = u16x8_add_sat(a, b);
        sub_saturating_unsigned16(a, b) = u16x8_sub_sat(a, b);
        mean_unsigned16(a, b) = u16x8_avgr(a, b);
        abs16(a) = i16x8_abs(a);
        min_unsigned16(a, b) = u16x8_min(a, b);
        shift_right_unsigned16(a, bits: i32) = u16x8_shr(a, bits as u32);
        mul16(a, b) = i16x8_mul(a, b);
        mul_fraction16(a, b) = i16x8_q15mulr_sat(a, b);
        mul_add_pairs16(a, b) = i32x4_dot_i16x8(a, b);
        add32(a, b) = i32x4_add(a, b);
        shift_right_signed32(a, bits: i32) = i32x4_shr(a, bits as u32);
        scale32(a, b) = f32x4_mul(f32x4_convert_i32x4(a), b);
        scaled_root32(a, b) = i32x4_trunc_sat_f32x4(f32x4_nearest(f32x4_mul(f32x4_sqrt(f32x4_convert_i32x4(a)), b)));
        min_floats(a, b) = f32x4_pmin(a, b);
        mul_then_add_floats(a, b, c) = f32x4_add(f32x4_mul(a, b), c);
    }
}
