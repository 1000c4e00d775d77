//! Whether a picture is its own mirror image, and about which axis.

use super::saliency::Thumbnail;
use crate::error::Result;
use crate::pixels::Plane;
use crate::run::Run;

/// The likeness of the two sides at which symmetry about the middle starts to count.
const LEAST_LIKENESS: f32 = 0.07;
/// How much more an axis needs at the margin, where fewer pixels have a partner and one object may fill them.
const MORE_AT_MARGIN: f32 = 0.72;
/// With this much more again, it is certain.
const CERTAIN: f32 = 0.2;
/// An axis lies at least this share of the side away from the border.
const MARGIN: f64 = 0.25;
/// Differences under this are noise, however well they match.
const LEAST_CONTRAST: f32 = 0.01;
/// Each value is taken relative to the mean of this many on either side. Smooth shading, such as a vignette, is
/// symmetric without showing an axis.
const RADIUS: usize = 10;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Symmetry {
    /// Where the axis crosses the side, as a share of it.
    pub axis: f64,
    /// From 0 to 1.
    pub certainty: f64,
}

/// Looks for an axis that runs down the picture, or across it.
pub(super) fn find(run: Run, thumbnail: &Thumbnail, runs_across: bool) -> Result<Option<Symmetry>> {
    let (width, height) = thumbnail.size();
    let (length, depth) = if runs_across { (height, width) } else { (width, height) };
    if length < 2 * RADIUS {
        return Ok(None);
    }
    // One row for each position along the side, with luma and chroma. It is blurred, as no camera is quite level.
    let colors =
        Plane::from_rows(run, (3 * depth).next_multiple_of(8), length, |position, row: &mut [f32]| {
            let at = |line: usize| {
                if runs_across { thumbnail.at(line, position) } else { thumbnail.at(position, line) }
            };
            for (line, to) in row.as_chunks_mut::<3>().0.iter_mut().enumerate().take(depth) {
                let (before, own, after) =
                    (at(line.saturating_sub(1)), at(line), at((line + 1).min(depth - 1)));
                (0..3).for_each(|channel| {
                    to[channel] = (before[channel] + after[channel] + own[channel]) / 3.0
                });
            }
        })?;
    let shapes = Plane::from_rows(run, colors.width(), length, |position, row: &mut [f32]| {
        let near = position.saturating_sub(RADIUS)..(position + RADIUS + 1).min(length);
        let share = 1.0 / near.len() as f32;
        near.for_each(|other| row.iter_mut().zip(colors.row(other)).for_each(|(sum, value)| *sum += value));
        row.iter_mut().zip(colors.row(position)).for_each(|(sum, value)| *sum = value - *sum * share);
    })?;
    let energies: Vec<f32> = shapes.rows().map(|row| dot(row, row)).collect();
    let noise = LEAST_CONTRAST * LEAST_CONTRAST * depth as f32;
    let likeness = |twice_axis: usize| {
        let (mut alike, mut all) = (0.0, 0.0);
        // Neighbours are alike in any picture, so the pairs start a little way from the axis.
        for left in twice_axis.saturating_sub(length - 1)..(twice_axis / 2).saturating_sub(1) {
            alike += dot(shapes.row(left), shapes.row(twice_axis - left));
            all += (energies[left] + energies[twice_axis - left]) / 2.0 + noise;
        }
        let off_middle =
            twice_axis.abs_diff(length - 1) as f32 / ((1.0 - 2.0 * MARGIN as f32) * length as f32);
        alike / all - LEAST_LIKENESS - MORE_AT_MARGIN * off_middle
    };
    let margin = (2.0 * MARGIN * length as f64) as usize;
    let (twice_axis, best) = (margin..=2 * (length - 1) - margin)
        .map(|twice_axis| (twice_axis, likeness(twice_axis)))
        .fold((0, 0.0), |best, next| if next.1 > best.1 { next } else { best });
    let certainty = f64::from(best / CERTAIN).min(1.0);
    Ok((certainty > 0.0).then(|| Symmetry { axis: (twice_axis + 1) as f64 / (2 * length) as f64, certainty }))
}

fn dot(first: &[f32], second: &[f32]) -> f32 {
    let mut sums = [0.0; 8];
    for (first, second) in first.as_chunks::<8>().0.iter().zip(second.as_chunks::<8>().0) {
        (0..8).for_each(|lane| sums[lane] += first[lane] * second[lane]);
    }
    sums.iter().sum()
}
