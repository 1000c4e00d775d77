//! Eight floats at a time. Kernels are written once over [`FloatLanes`], and every form gives the same bits.
//!
//! The portable form is plain arrays, which the compiler maps to SSE2, NEON or WebAssembly.

#[cfg(target_arch = "x86_64")]
mod avx2;
mod half;

pub(crate) use half::{LARGEST_HALF, to_half};

/// The floats in a vector.
pub(crate) const WIDTH: usize = 8;

/// A *mask* is a vector whose lanes have all bits set, or none.
pub(crate) trait FloatLanes: Copy {
    type Floats: Copy;
    type Order: Copy;

    fn read(self, values: &[f32; WIDTH]) -> Self::Floats;
    fn write(self, vector: Self::Floats) -> [f32; WIDTH];

    #[inline(always)]
    fn splat(self, value: f32) -> Self::Floats {
        self.read(&[value; WIDTH])
    }

    #[inline(always)]
    fn splat_bits(self, bits: u32) -> Self::Floats {
        self.splat(f32::from_bits(bits))
    }

    /// The same four values in both halves.
    #[inline(always)]
    fn twice(self, values: [f32; 4]) -> Self::Floats {
        self.read(&bytemuck::cast([values; 2]))
    }

    /// The same four lanes set in both halves.
    #[inline(always)]
    fn mask(self, [a, b, c, d]: [bool; 4]) -> Self::Floats {
        self.twice(bytemuck::cast([-i32::from(a), -i32::from(b), -i32::from(c), -i32::from(d)]))
    }

    fn add(self, first: Self::Floats, second: Self::Floats) -> Self::Floats;
    fn sub(self, first: Self::Floats, second: Self::Floats) -> Self::Floats;
    fn mul(self, first: Self::Floats, second: Self::Floats) -> Self::Floats;
    fn div(self, first: Self::Floats, second: Self::Floats) -> Self::Floats;
    /// NaN gives `high`.
    fn at_most(self, values: Self::Floats, high: Self::Floats) -> Self::Floats;
    /// NaN gives `low`.
    fn at_least(self, values: Self::Floats, low: Self::Floats) -> Self::Floats;

    #[inline(always)]
    fn clamp(self, values: Self::Floats, low: Self::Floats, high: Self::Floats) -> Self::Floats {
        self.at_most(self.at_least(values, low), high)
    }

    /// These three give masks. NaN is unequal to everything.
    fn greater(self, first: Self::Floats, second: Self::Floats) -> Self::Floats;
    fn equal(self, first: Self::Floats, second: Self::Floats) -> Self::Floats;
    fn unequal(self, first: Self::Floats, second: Self::Floats) -> Self::Floats;
    fn any(self, mask: Self::Floats) -> bool;
    fn select(self, mask: Self::Floats, if_set: Self::Floats, if_clear: Self::Floats) -> Self::Floats;
    fn and_bits(self, first: Self::Floats, second: Self::Floats) -> Self::Floats;
    fn or_bits(self, first: Self::Floats, second: Self::Floats) -> Self::Floats;

    /// The order in which lane `i` of each half takes lane `sources[i]`.
    fn order(self, sources: [u32; 4]) -> Self::Order;
    fn reorder(self, values: Self::Floats, order: Self::Order) -> Self::Floats;
    /// The entry of `table` that the three bits of each key from bit `SHIFT` up choose.
    fn look_up<const SHIFT: i32>(self, table: &[f32; WIDTH], keys: Self::Floats) -> Self::Floats;

    /// Four separate values as one half vector, times `factor`. Left to itself, the compiler stores them one by one.
    #[inline(always)]
    fn join_four(self, values: [f32; 4], factor: Option<f32>) -> [f32; 4] {
        factor.map_or(values, |factor| {
            [values[0] * factor, values[1] * factor, values[2] * factor, values[3] * factor]
        })
    }

    fn widen_bytes(self, bytes: [u8; WIDTH]) -> Self::Floats;
    fn widen_words(self, words: [u16; WIDTH]) -> Self::Floats;
    /// The bits of a NaN differ between the forms.
    fn widen_halves(self, halves: [u16; WIDTH]) -> Self::Floats;
    /// These three round to nearest. No value may pass the type's finite range, but for negative ones, which
    /// become the integer 0.
    fn narrow_to_bytes(self, values: [Self::Floats; 2]) -> [u8; 2 * WIDTH];
    fn narrow_to_words(self, values: [Self::Floats; 2]) -> [u16; 2 * WIDTH];
    fn narrow_to_halves(self, values: [Self::Floats; 2]) -> [u16; 2 * WIDTH];
}

#[derive(Clone, Copy)]
pub(crate) struct PortableFloats;

/// An array whose value in each `$lane` is `$value`.
macro_rules! by_lane {
    ($count:expr, |$lane:ident| $value:expr) => {{
        let mut values = [Default::default(); $count];
        #[allow(clippy::needless_range_loop, reason = "the lane indexes the arguments too")]
        for $lane in 0..$count {
            values[$lane] = $value;
        }
        values
    }};
}

/// Defines operations by what they do to one lane of each argument.
macro_rules! lane_by_lane {
    ($($name:ident($($argument:ident),*) = $value:expr;)*) => {$(
        #[inline(always)]
        fn $name(self, $($argument: [f32; WIDTH]),*) -> [f32; WIDTH] {
            by_lane!(WIDTH, |lane| {
                $(let $argument = $argument[lane];)*
                $value
            })
        }
    )*};
}

#[inline(always)]
fn mask_of(is_set: bool) -> f32 {
    f32::from_bits(-i32::from(is_set) as u32)
}

/// The nearest integer, in the low bits. A cast would saturate, which does not vectorise well.
#[inline(always)]
fn rounded(value: f32) -> u32 {
    (if value > 0.0 { value } else { 0.0 } + 8_388_608.0).to_bits()
}

impl FloatLanes for PortableFloats {
    type Floats = [f32; WIDTH];
    type Order = [u32; 4];

    lane_by_lane! {
        write(a) = a;
        add(a, b) = a + b;
        sub(a, b) = a - b;
        mul(a, b) = a * b;
        div(a, b) = a / b;
        at_most(a, b) = if a < b { a } else { b };
        at_least(a, b) = if a > b { a } else { b };
        greater(a, b) = mask_of(a > b);
        equal(a, b) = mask_of(a == b);
        unequal(a, b) = mask_of(a != b);
        select(mask, a, b) = f32::from_bits(a.to_bits() & mask.to_bits() | b.to_bits() & !mask.to_bits());
        and_bits(a, b) = f32::from_bits(a.to_bits() & b.to_bits());
        or_bits(a, b) = f32::from_bits(a.to_bits() | b.to_bits());
    }

    #[inline(always)]
    fn read(self, values: &[f32; WIDTH]) -> Self::Floats {
        *values
    }

    #[inline(always)]
    fn any(self, mask: Self::Floats) -> bool {
        bytemuck::cast::<_, [u32; WIDTH]>(mask) != [0; WIDTH]
    }

    #[inline(always)]
    fn order(self, sources: [u32; 4]) -> [u32; 4] {
        sources
    }

    #[inline(always)]
    fn reorder(self, values: Self::Floats, order: [u32; 4]) -> Self::Floats {
        // A shuffle that is known only at run time would go through memory.
        match order {
            [0, 1, 2, 3] => values,
            [3, 3, 3, 3] => by_lane!(WIDTH, |lane| values[lane | 3]),
            [2, 1, 0, 3] => by_lane!(WIDTH, |lane| values[lane ^ if lane % 2 == 0 { 2 } else { 0 }]),
            _ => by_lane!(WIDTH, |lane| values[lane & 4 | order[lane % 4] as usize & 3]),
        }
    }

    #[inline(always)]
    fn look_up<const SHIFT: i32>(self, table: &[f32; WIDTH], keys: Self::Floats) -> Self::Floats {
        by_lane!(WIDTH, |lane| table[(keys[lane].to_bits() >> SHIFT) as usize % WIDTH])
    }

    #[inline(always)]
    fn widen_bytes(self, bytes: [u8; WIDTH]) -> Self::Floats {
        by_lane!(WIDTH, |lane| f32::from(bytes[lane]))
    }

    #[inline(always)]
    fn widen_words(self, words: [u16; WIDTH]) -> Self::Floats {
        by_lane!(WIDTH, |lane| f32::from(words[lane]))
    }

    #[inline(always)]
    fn widen_halves(self, halves: [u16; WIDTH]) -> Self::Floats {
        by_lane!(WIDTH, |lane| half::from_half(halves[lane]))
    }

    #[inline(always)]
    fn narrow_to_bytes(self, values: [Self::Floats; 2]) -> [u8; 2 * WIDTH] {
        by_lane!(2 * WIDTH, |lane| rounded(values.as_flattened()[lane]) as u8)
    }

    #[inline(always)]
    fn narrow_to_words(self, values: [Self::Floats; 2]) -> [u16; 2 * WIDTH] {
        by_lane!(2 * WIDTH, |lane| rounded(values.as_flattened()[lane]) as u16)
    }

    #[inline(always)]
    fn narrow_to_halves(self, values: [Self::Floats; 2]) -> [u16; 2 * WIDTH] {
        by_lane!(2 * WIDTH, |lane| to_half(values.as_flattened()[lane]))
    }
}

/// Evaluates `$kernel` with `$lanes` bound to the best [`FloatLanes`] of `$simd`, compiled for its instructions.
/// What it calls must be `#[inline(always)]`. AVX2 serves the AVX-512 level too.
macro_rules! with_floats {
    ($simd:expr, |$lanes:ident| $kernel:expr $(,)?) => {
        match $simd {
            #[cfg(target_arch = "x86_64")]
            simd if simd.avx2().is_some() => {
                let $lanes = simd.avx2().expect("it was just found");
                $lanes.vectorise(
                    #[inline(always)]
                    || $kernel,
                )
            }
            _ => {
                let $lanes = $crate::run::lanes::floats::PortableFloats;
                $kernel
            }
        }
    };
}

pub(crate) use with_floats;
