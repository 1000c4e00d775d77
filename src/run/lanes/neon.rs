//! [`Lanes`] on NEON.

use std::arch::aarch64::*;

use super::{Lanes, operations};
use crate::run::simd::Neon;

/// The same bits as another type of vector.
#[inline(always)]
fn bits<From: Copy, To: Copy>(vector: From) -> To {
    const { assert!(size_of::<From>() == 16 && size_of::<To>() == 16) };
    // SAFETY: it is used between vectors only, of which any bytes are valid.
    unsafe { std::mem::transmute_copy(&vector) }
}

impl Lanes for Neon {
    type Vector = int16x8_t;
    const SHUFFLE_BIAS: u8 = 0;

    operations! {
        // Sixteen bytes are in order as they are.
        permute(a, _order) = a;
        order_after_packs() = vdupq_n_s16(0);
        zip8(a, b) -> [int16x8_t; 2] = [bits(vzip1q_u8(bits(a), bits(b))), bits(vzip2q_u8(bits(a), bits(b)))];
        zip16(a, b) -> [int16x8_t; 2] = [vzip1q_s16(a, b), vzip2q_s16(a, b)];
        zip32(a, b) -> [int16x8_t; 2] = [bits(vzip1q_u32(bits(a), bits(b))), bits(vzip2q_u32(bits(a), bits(b)))];
        zip64(a, b) -> [int16x8_t; 2] = [bits(vzip1q_u64(bits(a), bits(b))), bits(vzip2q_u64(bits(a), bits(b)))];
        previous16(a, b) = vextq_s16::<7>(a, b);
        previous32(a, b) = vextq_s16::<6>(a, b);
        next16(a, b) = vextq_s16::<1>(a, b);
        shuffle(a, b) = bits(vqtbl1q_u8(bits(a), bits(b)));
        pack32(a, b) = bits(vqmovun_high_s32(vqmovun_s32(bits(a)), bits(b)));
        pack16(a, b) = bits(vqmovun_high_s16(vqmovun_s16(a), b));
        and(a, b) = vandq_s16(a, b);
        xor(a, b) = veorq_s16(a, b);
        add_saturating8(a, b) = bits(vqaddq_u8(bits(a), bits(b)));
        add8(a, b) = bits(vaddq_u8(bits(a), bits(b)));
        sub8(a, b) = bits(vsubq_u8(bits(a), bits(b)));
        mul_add8(a, b, c, _ones) -> [int16x8_t; 2] = [
            bits(vmlal_u8(vmovl_u8(vget_low_u8(bits(c))), vget_low_u8(bits(a)), vget_low_u8(bits(b)))),
            bits(vmlal_high_u8(vmovl_high_u8(bits(c)), bits(a), bits(b))),
        ];
        add16(a, b) = vaddq_s16(a, b);
        sub16(a, b) = vsubq_s16(a, b);
        add_saturating_signed16(a, b) = vqaddq_s16(a, b);
        add_saturating_unsigned16(a, b) = bits(vqaddq_u16(bits(a), bits(b)));
        sub_saturating_unsigned16(a, b) = bits(vqsubq_u16(bits(a), bits(b)));
        mean_unsigned16(a, b) = bits(vrhaddq_u16(bits(a), bits(b)));
        abs16(a) = vabsq_s16(a);
        abs_diff16(a, b) = vabdq_s16(a, b);
        min_unsigned16(a, b) = bits(vminq_u16(bits(a), bits(b)));
        shift_right_unsigned16(a, count: i32) = bits(vshlq_u16(bits(a), vdupq_n_s16(-count as i16)));
        mul16(a, b) = vmulq_s16(a, b);
        mul_fraction16(a, b) = vqrdmulhq_s16(a, b);
        mul_add_pairs16(a, b) = bits(vpaddq_s32(vmull_s16(vget_low_s16(a), vget_low_s16(b)), vmull_high_s16(a, b)));
        add32(a, b) = bits(vaddq_s32(bits(a), bits(b)));
        shift_right_signed32(a, count: i32) = bits(vshlq_s32(bits(a), vdupq_n_s32(-count)));
        scale32(a, b) = bits(vmulq_f32(vcvtq_f32_s32(bits(a)), bits(b)));
        scaled_root32(a, b) = bits(vcvtnq_s32_f32(vmulq_f32(vsqrtq_f32(vcvtq_f32_s32(bits(a))), bits(b))));
        min_floats(a, b) = bits(vminq_f32(bits(a), bits(b)));
        mul_then_add_floats(a, b, c) = bits(vaddq_f32(vmulq_f32(bits(a), bits(b)), bits(c)));
    }
}
