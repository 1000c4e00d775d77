//! Minimum and maximum in one instruction each, which `f32::min` and `f32::max` are not.

/// NaN gives `low`.
#[inline(always)]
pub(crate) fn at_least(value: f32, low: f32) -> f32 {
    if value > low { value } else { low }
}

/// NaN gives `high`.
#[inline(always)]
pub(crate) fn at_most(value: f32, high: f32) -> f32 {
    if value < high { value } else { high }
}
