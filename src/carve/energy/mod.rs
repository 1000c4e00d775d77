//! The energies that are computed as a plane. All are in units of luma, and repeat the image's edges.

mod denoise;
mod histogram;
mod window;

pub(super) use denoise::denoised;

use super::field::Field;
use super::options::Energy;
use crate::error::Result;
use crate::pixels::{Plane, at_most};
use crate::run::Run;
use window::{Around, map_windows};

/// The energy plus the field's extra costs. Forward energy has no plane of its own, and gets the L1 gradient.
pub(super) fn total(run: Run, field: &Field, energy: Energy) -> Result<Plane<u16>> {
    let mut plane = Plane::new(run, field.size().0, field.size().1)?;
    if !field.guides.is_empty() {
        add_energy(run, &field.guides, energy, &mut plane)?;
    }
    for (y, extra_costs) in field.extra_costs.iter().flat_map(Plane::rows).enumerate() {
        plane
            .row_mut(y)
            .iter_mut()
            .zip(extra_costs)
            .for_each(|(sum, &charge)| *sum = sum.saturating_add(charge));
    }
    Ok(plane)
}

#[inline(always)]
fn length(x: f32, y: f32) -> f32 {
    (x * x + y * y).sqrt()
}

#[inline(always)]
fn gradient(at: Around) -> (f32, f32) {
    (at.get(1, 0) - at.get(-1, 0), at.get(0, 1) - at.get(0, -1))
}

#[inline(always)]
fn gradient_l1(at: Around) -> f32 {
    gradient(at).0.abs() + gradient(at).1.abs()
}

/// Prewitt's operator with a `middle` weight of 1 and Sobel's with 2, scaled so that an edge costs its height.
#[inline(always)]
fn smoothed_gradient(at: Around, middle: f32) -> f32 {
    let (falling, rising) = (at.get(1, 1) - at.get(-1, -1), at.get(1, -1) - at.get(-1, 1));
    length(falling + rising + middle * gradient(at).0, falling - rising + middle * gradient(at).1)
        / (2.0 + middle)
}

#[inline(always)]
fn cross(at: Around, reach: isize) -> f32 {
    (at.get(-reach, 0) + at.get(reach, 0)) + (at.get(0, -reach) + at.get(0, reach))
}

#[inline(always)]
fn corners(at: Around) -> f32 {
    (at.get(-1, -1) + at.get(1, -1)) + (at.get(-1, 1) + at.get(1, 1))
}

/// The nearest integer, at most the largest `u16`, of a value that is not negative.
#[inline(always)]
fn rounded(value: f32) -> u16 {
    (at_most(value, 65535.0) + 8_388_608.0).to_bits() as u16
}

fn add_energy(run: Run, guides: &[Plane<u16>], energy: Energy, out: &mut Plane<u16>) -> Result<()> {
    let luma = &guides[0];
    match energy {
        Energy::Forward | Energy::GradientL1 => map_windows(run, luma, out, |at, _| gradient_l1(at)),
        Energy::Gradient => map_windows(run, luma, out, |at, _| length(gradient(at).0, gradient(at).1)),
        Energy::Roberts => map_windows(run, luma, out, |at, _| {
            length(at.get(0, 0) - at.get(1, 1), at.get(1, 0) - at.get(0, 1))
        }),
        Energy::Prewitt => map_windows(run, luma, out, |at, _| smoothed_gradient(at, 1.0)),
        Energy::Sobel => map_windows(run, luma, out, |at, _| smoothed_gradient(at, 2.0)),
        Energy::Laplacian => map_windows(run, luma, out, |at, _| (cross(at, 1) - 4.0 * at.get(0, 0)).abs()),
        Energy::Log => map_windows(run, luma, out, |at, _| {
            (2.0 * cross(at, 1) + corners(at) + cross(at, 2) - 16.0 * at.get(0, 0)).abs() / 4.0
        }),
        Energy::Neighbours => guides[1..].iter().try_for_each(|color| add_neighbours(run, color, out)),
        Energy::Entropy => {
            histogram::entropy(run, luma, out)?;
            map_windows(run, luma, out, |at, entropy| entropy + gradient_l1(at))
        }
        Energy::Hog => {
            histogram::largest_orientation_bin(run, luma, out)?;
            // The factor keeps the quotient's fractions, as a full bin counts 121 pixels.
            map_windows(run, luma, out, |at, largest| gradient_l1(at) * 16.0 / largest.max(1.0))
        }
        Energy::Saliency => {
            for color in &guides[1..] {
                let sum: u64 =
                    color.rows().map(|row| row.iter().map(|&value| u64::from(value)).sum::<u64>()).sum();
                let mean = (sum as f64 / (color.width() as f64 * color.height() as f64)) as f32;
                map_windows(run, color, out, |at, sum| sum + (denoise::binomial(at) - mean).abs() / 3.0)?;
            }
            map_windows(run, luma, out, |at, distance| distance + gradient_l1(at))
        }
    }
}

/// Adds the integer mean of one colour's differences to the right and lower neighbours that exist.
fn add_neighbours(run: Run, color: &Plane<u16>, out: &mut Plane<u16>) -> Result<()> {
    let last = color.width() - 1;
    run.simd.vectorise(
        #[inline(always)]
        || {
            for y in 0..color.height() {
                let (row, sums) = (color.row(y), out.row_mut(y));
                let is_last_row = y + 1 == color.height();
                let below = color.row(if is_last_row { y } else { y + 1 });
                for (((sum, &here), &right), &below) in sums.iter_mut().zip(row).zip(&row[1..]).zip(below) {
                    *sum += (here.abs_diff(right) + here.abs_diff(below)) >> u16::from(!is_last_row);
                }
                sums[last] += row[last].abs_diff(below[last]);
            }
        },
    );
    Ok(())
}
