//! Which vector instructions to use, and how a kernel gets compiled for each set.

use once_cell::sync::Lazy;

/// A set of vector instructions. Every level gives the same bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum SimdLevel {
    /// Portable code.
    Scalar,
    /// 64-bit ARM.
    Neon,
    /// x86-64 with AVX2 and BMI2.
    Avx2,
    /// x86-64 with AVX-512 F, BW, DQ, VL, VBMI and VBMI2: Ice Lake, Zen 4 and later.
    Avx512,
}

static BEST: Lazy<SimdLevel> = Lazy::new(detect);

impl SimdLevel {
    const RISING: [Self; 4] = [Self::Scalar, Self::Neon, Self::Avx2, Self::Avx512];

    /// The levels that this processor has, lowest first.
    pub fn available() -> Vec<Self> {
        Self::RISING.into_iter().filter(|level| level.is_available()).collect()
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

    fn is_available(self) -> bool {
        self == Self::Scalar || self == *BEST || (self == Self::Avx2 && *BEST == Self::Avx512)
    }

    pub(crate) fn best_up_to(cap: Self) -> Self {
        let allowed = Self::RISING.into_iter().take(cap as usize + 1);
        allowed.rev().find(|level| level.is_available()).unwrap_or(Self::Scalar)
    }

    pub(crate) fn from_environment() -> Self {
        let cap = std::env::var("SEAMLIGHT_SIMD").unwrap_or_default();
        let named = Self::RISING.into_iter().find(|level| level.name().eq_ignore_ascii_case(cap.trim()));
        named.map_or(*BEST, Self::best_up_to)
    }
}

fn detect() -> SimdLevel {
    #[cfg(target_arch = "x86_64")]
    {
        macro_rules! has {
            ($($feature:tt),*) => { $(std::arch::is_x86_feature_detected!($feature))&&* };
        }
        if has!("avx2", "bmi1", "bmi2", "lzcnt", "popcnt") {
            let wide = has!("avx512f", "avx512bw", "avx512dq", "avx512vl", "avx512vbmi", "avx512vbmi2");
            return if wide { SimdLevel::Avx512 } else { SimdLevel::Avx2 };
        }
    }
    if cfg!(target_arch = "aarch64") { SimdLevel::Neon } else { SimdLevel::Scalar }
}

impl SimdLevel {
    /// Runs safe, auto-vectorisable code that is compiled once for each level.
    ///
    /// `kernel`, and whatever it calls, must be `#[inline(always)]` to share the level. Rust never fuses or
    /// reorders float operations, so every copy gives the same bits. NEON is part of the aarch64 baseline.
    #[inline(always)]
    #[allow(unsafe_code)]
    pub(crate) fn vectorise<R>(self, kernel: impl FnOnce() -> R) -> R {
        #[cfg(target_arch = "x86_64")]
        #[target_feature(enable = "avx2,bmi1,bmi2,lzcnt,popcnt")]
        fn avx2<R>(kernel: impl FnOnce() -> R) -> R {
            kernel()
        }

        #[cfg(target_arch = "x86_64")]
        #[target_feature(enable = "avx2,bmi1,bmi2,lzcnt,popcnt")]
        #[target_feature(enable = "avx512f,avx512bw,avx512dq,avx512vl,avx512vbmi,avx512vbmi2")]
        fn avx512<R>(kernel: impl FnOnce() -> R) -> R {
            kernel()
        }

        match self {
            #[cfg(target_arch = "x86_64")]
            // SAFETY: levels inside the library come from a context, which only holds detected ones.
            Self::Avx512 => unsafe { avx512(kernel) },
            #[cfg(target_arch = "x86_64")]
            // SAFETY: as above.
            Self::Avx2 => unsafe { avx2(kernel) },
            _ => kernel(),
        }
    }
}

/// Asks for the cache line at `address`, which need not be valid, in the second cache.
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

/// Defines a function whose body runs under [`SimdLevel::vectorise`], at the level of its first argument.
macro_rules! vectorised {
    (
        $(#[$attribute:meta])*
        $visibility:vis fn $name:ident $(<$(const $constant:ident: $constant_type:ty),+>)?
            ($level:ident: SimdLevel $(, $argument:ident: $argument_type:ty)* $(,)?) $(-> $result:ty)? $body:block
    ) => {
        $(#[$attribute])*
        $visibility fn $name $(<$(const $constant: $constant_type),+>)?
            ($level: SimdLevel $(, $argument: $argument_type)*) $(-> $result)?
        {
            // As parameters, the slices are known not to overlap.
            #[inline(always)]
            fn kernel $(<$(const $constant: $constant_type),+>)? ($($argument: $argument_type),*) $(-> $result)?
                $body

            $level.vectorise(#[inline(always)] move || kernel $(::<$($constant),+>)? ($($argument),*))
        }
    };
}

pub(crate) use vectorised;
