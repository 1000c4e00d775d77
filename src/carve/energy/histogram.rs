//! Histograms of sliding windows. Each bin keeps running column counts, so no window is ever summed whole.

use super::window::map_windows;
use super::{gradient, rounded};
use crate::error::Result;
use crate::pixels::Plane;
use crate::run::Run;

/// What a bit of entropy costs: as much as a gradient of eight 8-bit levels.
const BIT: f32 = 128.0;

/// Writes the entropy of each 9x9 window of luma, in 16 bins from black to white.
pub(super) fn entropy(run: Run, luma: &Plane<u16>, out: &mut Plane<u16>) -> Result<()> {
    let bins = Plane::from_rows(run, luma.width(), luma.height(), |y, bins| {
        bins.iter_mut()
            .zip(luma.row(y))
            .for_each(|(bin, &value)| *bin = (value.saturating_sub(1024) >> 8).min(15));
    })?;
    // The entropy is log n - (sum of c log c) / n, for the counts c of a window of n.
    let add = |sum: f32, count: u8| sum + f32::from(count) * log2(f32::from(count.max(1)));
    fold_histograms::<9>(run, &bins, 16, out, add, |sum| rounded((log2(81.0) - sum / 81.0).max(0.0) * BIT))
}

/// Writes how many pixels of each 11x11 window share its most common of 8 gradient orientations.
pub(super) fn largest_orientation_bin(run: Run, luma: &Plane<u16>, out: &mut Plane<u16>) -> Result<()> {
    const FLAT: f32 = 8.0;
    const TAN_22_5: f32 = std::f32::consts::SQRT_2 - 1.0;
    let mut bins = Plane::new(run, luma.width(), luma.height())?;
    map_windows(run, luma, &mut bins, |at, _| {
        let (dx, dy) = gradient(at);
        let (across, up) = (dx.abs(), dy.abs());
        let passed = |is_passed: bool| if is_passed { 1.0 } else { 0.0 };
        let steepness = passed(up > across * TAN_22_5) + passed(up > across) + passed(up * TAN_22_5 > across);
        let bin = if dx * dy < 0.0 { 7.0 - steepness } else { steepness };
        if across + up == 0.0 { FLAT } else { bin }
    })?;
    fold_histograms::<11>(run, &bins, 8, out, |largest, count| largest.max(count.into()), rounded)
}

/// Within 0.001, for values of 1 and more.
#[inline(always)]
fn log2(value: f32) -> f32 {
    let bits = value.to_bits();
    let above_one = f32::from_bits(bits & 0x007f_ffff | 0x3f80_0000) - 1.0;
    ((bits >> 23) as i32 - 127) as f32
        + above_one * (1.422_865 + above_one * (-0.582_085 + above_one * 0.159_22))
}

fn fold_histograms<const SIDE: usize>(
    run: Run,
    bins: &Plane<u16>,
    bin_count: usize,
    out: &mut Plane<u16>,
    add: impl Fn(f32, u8) -> f32,
    finish: impl Fn(f32) -> u16,
) -> Result<()> {
    let (width, height, reach) = (bins.width(), bins.height(), SIDE / 2);
    let stride = width + 2 * reach;
    let mut columns = run.buffer::<u8>(bin_count * stride)?;
    let (mut counts, mut folded) = (run.buffer::<u8>(width)?, run.buffer::<f32>(width)?);
    run.simd.vectorise(
        #[inline(always)]
        || {
            let row = |shifted: usize| bins.row(shifted.saturating_sub(reach).min(height - 1));
            for incoming in 0..height + 2 * reach {
                folded.fill(0.0);
                for (bin, columns) in (0..).zip(columns.chunks_exact_mut(stride)) {
                    let (leaving, is_full) = (row(incoming.saturating_sub(SIDE)), incoming >= SIDE);
                    for ((count, &new), &old) in columns[reach..].iter_mut().zip(row(incoming)).zip(leaving) {
                        *count = count
                            .wrapping_add(u8::from(new == bin))
                            .wrapping_sub(u8::from(is_full & (old == bin)));
                    }
                    if incoming < 2 * reach || columns.iter().fold(0, |any, count| any | count) == 0 {
                        continue;
                    }
                    let (first, last) = (columns[reach], columns[reach + width - 1]);
                    columns[..reach].fill(first);
                    columns[reach + width..].fill(last);
                    counts.copy_from_slice(&columns[..width]);
                    for offset in 1..SIDE {
                        counts
                            .iter_mut()
                            .zip(&columns[offset..])
                            .for_each(|(sum, &count)| *sum = sum.wrapping_add(count));
                    }
                    folded.iter_mut().zip(&*counts).for_each(|(value, &count)| *value = add(*value, count));
                }
                if let Some(y) = incoming.checked_sub(2 * reach) {
                    out.row_mut(y).iter_mut().zip(&*folded).for_each(|(to, &value)| *to = finish(value));
                }
                run.report(0.0)?;
            }
            Ok(())
        },
    )
}
