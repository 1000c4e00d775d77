//! Which vector instructions to use, and how a kernel gets compiled for each set.
//!
//! A set of instructions is a token that only detection can make, so holding one proves that they exist.

use once_cell::sync::Lazy;

use super::environment;

/// A set of vector instructions. Every level gives the same bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum SimdLevel {
    /// Portable code.
    Scalar,
    /// 64-bit ARM.
    Neon,
    /// x86-64 with AVX2, BMI2 and F16C.
    Avx2,
    /// x86-64 with AVX-512 F, BW, DQ and VL: Skylake servers, Ice Lake, Zen 4 and later.
    Avx512,
}

impl SimdLevel {
    const RISING: [Self; 4] = [Self::Scalar, Self::Neon, Self::Avx2, Self::Avx512];

    /// The levels that this processor has, lowest first.
    pub fn available() -> Vec<Self> {
        Self::RISING.into_iter().filter(|&level| Simd::best_up_to(level).level() == level).collect()
    }

    /// The level's name in `SEAMLIGHT_SIMD`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Scalar => "scalar",
            Self::Neon => "neon",
            Self::Avx2 => "avx2",
            Self::Avx512 => "avx512",
        }
    }
}

/// The token of the instructions in use. Match on it to choose among kernels written with intrinsics.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Simd {
    Scalar,
    #[cfg(target_arch = "aarch64")]
    Neon(Neon),
    #[cfg(target_arch = "x86_64")]
    Avx2(Avx2),
    #[cfg(target_arch = "x86_64")]
    Avx512(Avx512),
}

/// Proof of NEON, which every 64-bit ARM processor has.
#[cfg(target_arch = "aarch64")]
#[derive(Clone, Copy, Debug)]
pub(crate) struct Neon(());

/// Proof of AVX2, BMI1, BMI2, F16C, LZCNT and POPCNT.
#[cfg(target_arch = "x86_64")]
#[derive(Clone, Copy, Debug)]
pub(crate) struct Avx2(());

/// Proof of AVX-512 F, BW, DQ and VL, and of all that [`Avx2`] proves.
#[cfg(target_arch = "x86_64")]
#[derive(Clone, Copy, Debug)]
pub(crate) struct Avx512(());

#[cfg(target_arch = "x86_64")]
#[allow(unsafe_code)]
impl Avx2 {
    /// Runs `kernel`, which must be `#[inline(always)]`, compiled for these instructions.
    #[inline(always)]
    pub fn vectorise<R>(self, kernel: impl FnOnce() -> R) -> R {
        #[target_feature(enable = "avx2,bmi1,bmi2,f16c,lzcnt,popcnt")]
        fn avx2<R>(kernel: impl FnOnce() -> R) -> R {
            kernel()
        }
        // SAFETY: the token proves the instructions.
        unsafe { avx2(kernel) }
    }
}

#[cfg(target_arch = "x86_64")]
#[allow(unsafe_code)]
impl Avx512 {
    /// Runs `kernel`, which must be `#[inline(always)]`, compiled for these instructions.
    #[inline(always)]
    pub fn vectorise<R>(self, kernel: impl FnOnce() -> R) -> R {
        #[target_feature(enable = "avx2,bmi1,bmi2,f16c,lzcnt,popcnt,avx512f,avx512bw,avx512dq,avx512vl")]
        fn avx512<R>(kernel: impl FnOnce() -> R) -> R {
            kernel()
        }
        // SAFETY: the token proves the instructions.
        unsafe { avx512(kernel) }
    }
}

static BEST: Lazy<Simd> = Lazy::new(detect);

fn detect() -> Simd {
    #[cfg(target_arch = "x86_64")]
    {
        macro_rules! has {
            ($($feature:tt),*) => { $(std::arch::is_x86_feature_detected!($feature))&&* };
        }
        if has!("avx2", "bmi1", "bmi2", "f16c", "lzcnt", "popcnt") {
            let is_wide = has!("avx512f", "avx512bw", "avx512dq", "avx512vl");
            return if is_wide { Simd::Avx512(Avx512(())) } else { Simd::Avx2(Avx2(())) };
        }
    }
    #[cfg(target_arch = "aarch64")]
    return Simd::Neon(Neon(()));
    #[cfg(not(target_arch = "aarch64"))]
    Simd::Scalar
}

impl Simd {
    pub fn best_up_to(cap: SimdLevel) -> Self {
        match *BEST {
            best if best.level() as u8 <= cap as u8 => best,
            #[cfg(target_arch = "x86_64")]
            Self::Avx512(_) if cap == SimdLevel::Avx2 => Self::Avx2(Avx2(())),
            _ => Self::Scalar,
        }
    }

    /// The best that `SEAMLIGHT_SIMD` allows.
    pub fn from_environment() -> Self {
        let mut buffer = [0; 32];
        let cap = environment::variable(c"SEAMLIGHT_SIMD", &mut buffer).trim_ascii();
        let named =
            SimdLevel::RISING.into_iter().find(|level| level.name().as_bytes().eq_ignore_ascii_case(cap));
        named.map_or(*BEST, Self::best_up_to)
    }

    pub fn level(self) -> SimdLevel {
        match self {
            Self::Scalar => SimdLevel::Scalar,
            #[cfg(target_arch = "aarch64")]
            Self::Neon(_) => SimdLevel::Neon,
            #[cfg(target_arch = "x86_64")]
            Self::Avx2(_) => SimdLevel::Avx2,
            #[cfg(target_arch = "x86_64")]
            Self::Avx512(_) => SimdLevel::Avx512,
        }
    }

    /// The token for an AVX2 kernel, which serves the AVX-512 level too.
    #[cfg(target_arch = "x86_64")]
    #[inline(always)]
    pub fn avx2(self) -> Option<Avx2> {
        matches!(self, Self::Avx2(_) | Self::Avx512(_)).then_some(Avx2(()))
    }

    /// For kernels whose loads are mostly unaligned. With AVX-512 each of those crosses a cache line, which costs
    /// as much as the wider vectors gain.
    #[inline(always)]
    pub fn without_avx512(self) -> Self {
        #[cfg(target_arch = "x86_64")]
        if let Some(avx2) = self.avx2() {
            return Self::Avx2(avx2);
        }
        self
    }

    /// Runs safe, auto-vectorisable code that is compiled once for the baseline and once for AVX2.
    ///
    /// `kernel`, and whatever it calls, must be `#[inline(always)]` to share the level. Rust never fuses or
    /// reorders float operations, so every copy gives the same bits. NEON is part of the aarch64 baseline, and
    /// `simd128` of the WebAssembly build's.
    #[inline(always)]
    pub fn vectorise<R>(self, kernel: impl FnOnce() -> R) -> R {
        #[cfg(target_arch = "x86_64")]
        if let Some(avx2) = self.avx2() {
            return avx2.vectorise(kernel);
        }
        kernel()
    }
}

/// As [`Simd::vectorise`], for a kernel whose constant is `wide` with AVX-512 and else `narrow`. It is compiled
/// for AVX-512 too.
#[cfg(feature = "faces")]
macro_rules! by_width {
    ($simd:expr, $kernel:ident::<$wide:block, $narrow:block>($($argument:expr),*)) => {
        match $simd {
            #[cfg(target_arch = "x86_64")]
            $crate::run::Simd::Avx512(token) => token.vectorise(#[inline(always)] move || $kernel::<$wide>($($argument),*)),
            simd => simd.vectorise(#[inline(always)] move || $kernel::<$narrow>($($argument),*)),
        }
    };
}

#[cfg(feature = "faces")]
pub(crate) use by_width;

/// Prefetches the cache line at `address`, which need not be valid, into L2.
#[inline(always)]
#[allow(unsafe_code)]
#[cfg_attr(not(target_arch = "x86_64"), allow(unused_variables))]
pub(crate) fn prefetch<T>(address: *const T) {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: every x86-64 processor has the instruction, and it never faults.
    unsafe {
        std::arch::x86_64::_mm_prefetch::<{ std::arch::x86_64::_MM_HINT_T1 }>(address.cast());
    }
}

/// As [`prefetch`], into L1.
#[inline(always)]
#[allow(unsafe_code)]
#[cfg_attr(not(target_arch = "x86_64"), allow(unused_variables))]
pub(crate) fn prefetch_near<T>(address: *const T) {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: as above.
    unsafe {
        std::arch::x86_64::_mm_prefetch::<{ std::arch::x86_64::_MM_HINT_T0 }>(address.cast());
    }
}

/// Keeps the compiler from addressing by base and index, which costs Intel's processors a step more for each use.
#[inline(always)]
#[allow(unsafe_code)]
pub(crate) fn in_register<T>(#[allow(unused_mut)] mut pointer: *const T) -> *const T {
    #[cfg(target_arch = "x86_64")]
    #[allow(clippy::pointers_in_nomem_asm_block, reason = "nothing is read through it")]
    // SAFETY: there are no instructions.
    unsafe {
        std::arch::asm!("/* {0} */", inout(reg) pointer, options(pure, nomem, nostack, preserves_flags));
    }
    pointer
}

/// [`in_register`] for a reference.
#[inline(always)]
#[allow(unsafe_code)]
pub(crate) fn held_in_register<T>(value: &T) -> &T {
    // SAFETY: it is the same pointer.
    unsafe { &*in_register(value) }
}

/// Keeps the compiler from merging the shuffle that makes a vector with the next one, into slower ones.
#[cfg(target_arch = "x86_64")]
#[inline]
#[target_feature(enable = "avx2")]
#[allow(unsafe_code)]
pub(crate) fn hidden(mut vector: std::arch::x86_64::__m256) -> std::arch::x86_64::__m256 {
    // SAFETY: there are no instructions.
    unsafe {
        std::arch::asm!("/* {0} */", inout(ymm_reg) vector, options(pure, nomem, nostack, preserves_flags))
    };
    vector
}

/// Defines a function whose body runs under [`Simd::vectorise`], with the token in its first argument.
macro_rules! vectorised {
    (
        $(#[$attribute:meta])*
        $visibility:vis fn $name:ident $(<$(const $constant:ident: $constant_type:ty),+>)?
            ($simd:ident: Simd $(, $argument:ident: $argument_type:ty)* $(,)?) $(-> $result:ty)? $body:block
    ) => {
        $(#[$attribute])*
        $visibility fn $name $(<$(const $constant: $constant_type),+>)?
            ($simd: Simd $(, $argument: $argument_type)*) $(-> $result)?
        {
            // As parameters, the slices are known not to overlap.
            #[inline(always)]
            fn kernel $(<$(const $constant: $constant_type),+>)? ($($argument: $argument_type),*) $(-> $result)?
                $body

            $simd.vectorise(#[inline(always)] move || kernel $(::<$($constant),+>)? ($($argument),*))
        }
    };
}

pub(crate) use vectorised;
