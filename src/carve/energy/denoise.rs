//! The 3x3 filters in front of the energy.

use super::window::{Around, map_windows};
use crate::carve::Denoise;
use crate::error::Result;
use crate::pixels::{Plane, at_least, at_most};
use crate::run::Run;

pub(in crate::carve) fn denoised(run: Run, plane: Plane<u16>, denoise: Denoise) -> Result<Plane<u16>> {
    if denoise == Denoise::None {
        return Ok(plane);
    }
    let mut out = Plane::new(run, plane.width(), plane.height())?;
    match denoise {
        Denoise::Box => {
            map_windows(run, &plane, &mut out, |at, _| (at.get(0, 0) + sides(at) + corners(at)) / 9.0)
        }
        Denoise::Median => map_windows(run, &plane, &mut out, |at, _| median(at)),
        _ => map_windows(run, &plane, &mut out, |at, _| binomial(at)),
    }?;
    Ok(out)
}

#[inline(always)]
fn sides(at: Around) -> f32 {
    (at.get(-1, 0) + at.get(1, 0)) + (at.get(0, -1) + at.get(0, 1))
}

#[inline(always)]
fn corners(at: Around) -> f32 {
    (at.get(-1, -1) + at.get(1, -1)) + (at.get(-1, 1) + at.get(1, 1))
}

#[inline(always)]
pub(super) fn binomial(at: Around) -> f32 {
    (4.0 * at.get(0, 0) + 2.0 * sides(at) + corners(at)) / 16.0
}

#[inline(always)]
fn sorted(a: f32, b: f32, c: f32) -> [f32; 3] {
    let (low, high) = (at_most(a, b), at_least(a, b));
    [at_most(low, c), at_least(low, at_most(high, c)), at_least(high, c)]
}

/// With each row sorted, the median is that of the greatest low, the middle middle and the least high.
#[inline(always)]
fn median(at: Around) -> f32 {
    let row = |down| sorted(at.get(-1, down), at.get(0, down), at.get(1, down));
    let (a, b, c) = (row(-1), row(0), row(1));
    sorted(sorted(a[0], b[0], c[0])[2], sorted(a[1], b[1], c[1])[1], sorted(a[2], b[2], c[2])[0])[1]
}
