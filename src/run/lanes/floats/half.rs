//! Half floats, without branches so that loops over them vectorise.

pub(crate) const LARGEST_HALF: f32 = 65504.0;
const SMALLEST_NORMAL: f32 = 1.0 / 16384.0;
/// The difference of the two types' exponent biases, in a float's bits.
const REBIAS: u32 = (127 - 15) << 23;
/// The bits of a float's mantissa that a half has no room for.
const DROPPED: u32 = 13;

#[inline(always)]
pub(super) fn from_half(half: u16) -> f32 {
    let (sign, size) = (u32::from(half & 0x8000) << 16, u32::from(half & 0x7fff));
    let normal = f32::from_bits((size << DROPPED) + if size >= 0x7c00 { 2 * REBIAS } else { REBIAS });
    let value = if size < 0x0400 { size as f32 * (SMALLEST_NORMAL / 1024.0) } else { normal };
    f32::from_bits(value.to_bits() | sign)
}

/// Rounds a value in the finite range to nearest.
#[inline(always)]
pub(crate) fn to_half(value: f32) -> u16 {
    let (sign, size) = (value.to_bits() >> 16 & 0x8000, value.abs());
    // Beside 0.5 a float's last bit is a subnormal half's, so the addition does the rounding.
    let subnormal = (size + 0.5).to_bits() - 0.5f32.to_bits();
    let to_even = (1 << (DROPPED - 1)) - 1 + (size.to_bits() >> DROPPED & 1);
    let normal = size.to_bits().wrapping_sub(REBIAS).wrapping_add(to_even) >> DROPPED;
    (if size < SMALLEST_NORMAL { subnormal } else { normal } | sign) as u16
}

#[cfg(test)]
mod tests {
    use half::f16;

    use super::*;

    #[test]
    fn every_half_and_the_ties_between_them_match_the_half_crate() {
        for bits in (0..=u16::MAX).filter(|&bits| f16::from_bits(bits).is_finite()) {
            let value = f16::from_bits(bits).to_f32();
            assert_eq!((from_half(bits).to_bits(), to_half(value)), (value.to_bits(), bits));
            let tie = (value + f16::from_bits(bits + 1).to_f32()) / 2.0;
            for near in [tie.next_down(), tie, tie.next_up()].into_iter().filter(|_| tie.is_finite()) {
                assert_eq!(to_half(near), f16::from_f32(near).to_bits(), "{near}");
            }
        }
        assert!(from_half(f16::NAN.to_bits()).is_nan());
        assert_eq!(from_half(f16::NEG_INFINITY.to_bits()), f32::NEG_INFINITY);
    }
}
