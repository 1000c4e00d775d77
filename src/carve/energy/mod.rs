//! What a pixel costs a seam. All energies are in units of luma, and repeat the image's edges.

mod denoise;
mod histogram;
pub(super) mod local;
mod window;

pub(super) use denoise::denoised;

use super::field::Field;
use super::options::Energy;
use crate::error::Result;
use crate::pixels::{Plane, at_most};
use crate::run::Run;
use local::{BLOCK, Local, Place, REACH, WindowRows};
use window::{Around, map_windows};

/// The energy plus the field's extra costs. Forward energy has no plane of its own, and gets the L1 gradient.
pub(super) fn total(run: Run, field: &Field, energy: Energy) -> Result<Plane<u16>> {
    let mut plane = Plane::new(run, field.size().0, field.size().1)?;
    match Local::of(energy) {
        _ if field.guides.is_empty() => {}
        Some(local) => fill_local(run, &field.guides[local.guides()], local, &mut plane)?,
        None => fill_wide(run, &field.guides, energy, &mut plane)?,
    }
    for (y, extra_costs) in field.extra_costs.iter().flat_map(Plane::rows).enumerate() {
        plane.row_mut(y).iter_mut().zip(extra_costs).for_each(|(sum, &cost)| *sum = sum.saturating_add(cost));
        run.report(0.0)?;
    }
    Ok(plane)
}

fn fill_local(run: Run, guides: &[Plane<u16>], local: Local, out: &mut Plane<u16>) -> Result<()> {
    const SIDE: usize = 2 * REACH + 1;
    let (width, height) = (out.width(), out.height());
    let stride = width.next_multiple_of(BLOCK) + 2 * REACH;
    // For each guide, a ring of padded rows.
    let mut rings = run.buffer::<u16>(guides.len() * SIDE * stride)?;
    let mut values = run.buffer(width.next_multiple_of(BLOCK))?;
    for incoming in 0..height + 2 * REACH {
        for (guide, ring) in guides.iter().zip(rings.chunks_exact_mut(SIDE * stride)) {
            let from = guide.row(incoming.saturating_sub(REACH).min(height - 1));
            let to = &mut ring[incoming % SIDE * stride..][..stride];
            to[..REACH].fill(from[0]);
            to[REACH..][..width].copy_from_slice(from);
            to[REACH + width..].fill(from[width - 1]);
        }
        let Some(y) = incoming.checked_sub(2 * REACH) else { continue };
        let rows: [WindowRows; 3] = std::array::from_fn(|guide| {
            std::array::from_fn(|row| &rings[(guide % guides.len() * SIDE + (y + row) % SIDE) * stride..])
        });
        let place = Place { is_last_row: y + 1 == height, last_column: width - 1, prefetch_distance: 0 };
        local.compute(run.simd, &rows, place, &mut values);
        out.row_mut(y).copy_from_slice(&values[..width]);
        run.report(0.0)?;
    }
    Ok(())
}

/// The energies that look at a large window, or at the whole image.
fn fill_wide(run: Run, guides: &[Plane<u16>], energy: Energy, out: &mut Plane<u16>) -> Result<()> {
    let luma = &guides[0];
    if energy == Energy::Hog {
        histogram::largest_orientation_bin(run, luma, out)?;
        // The factor keeps the quotient's fractions, as a full bin counts 121 pixels.
        return map_windows(run, luma, out, |at, largest| gradient_l1(at) * 16.0 / largest.max(1.0));
    }
    if energy == Energy::Entropy {
        histogram::entropy(run, luma, out)?;
    } else {
        guides[1..].iter().try_for_each(|color| add_distance_from_mean(run, color, out))?;
    }
    map_windows(run, luma, out, |at, so_far| so_far + gradient_l1(at))
}

fn add_distance_from_mean(run: Run, color: &Plane<u16>, out: &mut Plane<u16>) -> Result<()> {
    let mut sum = 0;
    for row in color.rows() {
        sum += row.iter().map(|&value| u64::from(value)).sum::<u64>();
        run.report(0.0)?;
    }
    let mean = (sum as f64 / (color.width() as f64 * color.height() as f64)) as f32;
    map_windows(run, color, out, |at, sum| sum + (denoise::binomial(at) - mean).abs() / 3.0)
}

#[inline(always)]
fn gradient(at: Around) -> (f32, f32) {
    (at.get(1, 0) - at.get(-1, 0), at.get(0, 1) - at.get(0, -1))
}

#[inline(always)]
fn gradient_l1(at: Around) -> f32 {
    gradient(at).0.abs() + gradient(at).1.abs()
}

/// The nearest integer, at most the largest `u16`, to a value that is not negative. Unlike a cast, it vectorises well.
#[inline(always)]
fn rounded(value: f32) -> u16 {
    (at_most(value, 65535.0) + 8_388_608.0).to_bits() as u16
}
