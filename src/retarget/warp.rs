//! The axis-aligned warp of Panozzo, Weber and Sorkine (2012).
//!
//! Each column and each row of a grid gets a scale. A cell keeps its shape if its two scales are equal, and
//! the sum of the squared differences, weighted by importance, is a small convex problem.

use super::Task;
use crate::error::Result;
use crate::importance::{Grid, part_of};
use crate::plan::{Axis, Size, Step};
use crate::run::{Buffer, Run};

const CELLS: usize = 40;
/// No column or row is squeezed to less than this share of the mean.
const LEAST_SCALE: f64 = 0.3;
/// The weight of a cell of no importance: nothing is quite free to distort.
const LEAST_WEIGHT: f64 = 0.004;
/// Against differences between neighbours, which put kinks into slanted lines.
const SMOOTHNESS: f64 = 0.012;
const SWEEPS: usize = 60;

/// The warp that squeezes the long side of an image of `size` by `ratio`, rendered at the task's target.
pub(super) fn solve(run: Run, importance: &Grid, size: Size, task: Task, ratio: f64) -> Result<Step> {
    let cells = (importance.size().0.min(CELLS), importance.size().1.min(CELLS));
    // Scales blend into their neighbours, so a subject needs a margin to stay uniform.
    let importance = importance.dilated(run, 1)?;
    let weights = Grid::from_fn(run, cells, |x, y| {
        let (columns, rows) =
            (part_of(importance.size().0, x, cells.0), part_of(importance.size().1, y, cells.1));
        let count = (columns.len() * rows.len()) as f32;
        rows.flat_map(|y| &importance.0.row(y)[columns.clone()])
            .map(|value| (value * value) * (value * value))
            .sum::<f32>()
            / count
    })?;
    let (long_cells, short_cells) = task.axis.orient(cells);
    let weight = |index: usize| {
        let (x, y) = task.axis.orient((index % long_cells, index / long_cells));
        (f64::from(weights.at(x, y)) + LEAST_WEIGHT) / CELLS as f64
    };
    let weights: Vec<f64> = (0..long_cells * short_cells).map(weight).collect();
    let (mut long, mut short) = (vec![ratio; long_cells], vec![1.0; short_cells]);
    for _ in 0..SWEEPS {
        improve(&mut long, ratio, &short, |own, other| weights[other * long_cells + own]);
        improve(&mut short, 1.0, &long, |own, other| weights[own * long_cells + other]);
    }
    let (columns, rows) = if task.axis == Axis::Width { (long, short) } else { (short, long) };
    Ok(Step::Warp(
        borders(run, &columns, size.0, task.target.0)?,
        borders(run, &rows, size.1, task.target.1)?,
    ))
}

/// Lowers the energy over one axis's `scales`, whose mean stays `mean`, with the other axis held.
fn improve(scales: &mut [f64], mean: f64, others: &[f64], weight: impl Fn(usize, usize) -> f64) {
    let count = scales.len();
    let pull = |own: usize| {
        others.iter().enumerate().fold((0.0, 0.0), |(total, sum), (other, scale)| {
            (total + weight(own, other), sum + weight(own, other) * scale)
        })
    };
    let pulls: Vec<(f64, f64)> = (0..count).map(pull).collect();
    for _ in 0..4 {
        // Each scale's own best value, and how stiffly it is held there.
        let ideal = |own: usize| {
            let neighbours =
                scales[own.saturating_sub(1)] + scales[(own + 1).min(count - 1)] + 2.0 * scales[own];
            let stiffness = pulls[own].0 + 4.0 * SMOOTHNESS;
            ((pulls[own].1 + SMOOTHNESS * neighbours) / stiffness, stiffness)
        };
        let ideals: Vec<(f64, f64)> = (0..count).map(ideal).collect();
        // One pressure on all of them meets the sum. Those that it pins at the floor drop out in turn.
        let (floor, mut pressure) = (LEAST_SCALE * mean, f64::MIN);
        for _ in 0..count {
            let free = ideals.iter().filter(|(ideal, stiffness)| ideal - pressure / stiffness > floor);
            let (pinned, sum, give) = free
                .fold((count, 0.0, 0.0), |(pinned, sum, give), (ideal, stiffness)| {
                    (pinned - 1, sum + ideal, give + 1.0 / stiffness)
                });
            let next = (sum + pinned as f64 * floor - mean * count as f64) / give;
            if std::mem::replace(&mut pressure, next) == next {
                break;
            }
        }
        scales
            .iter_mut()
            .zip(ideals)
            .for_each(|(scale, (ideal, stiffness))| *scale = (ideal - pressure / stiffness).max(floor));
    }
}

/// Where the borders of `count` output pixels lie in a source of `length`, with scales that blend smoothly.
fn borders(run: Run, scales: &[f64], length: usize, count: usize) -> Result<Buffer<f64>> {
    const PIECES: usize = 16;
    let piece_scale = |piece: usize| {
        let position = ((piece as f64 + 0.5) / PIECES as f64 - 0.5).max(0.0);
        let (first, second) =
            (scales[position as usize], scales[(position as usize + 1).min(scales.len() - 1)]);
        first + (second - first) * position.fract()
    };
    let pieces: Vec<f64> = (0..scales.len() * PIECES).map(piece_scale).collect();
    let total: f64 = pieces.iter().sum();
    let (mut borders, mut piece, mut before) = (run.buffer(count + 1)?, 0, 0.0);
    for (index, border) in borders.iter_mut().enumerate() {
        let wanted = total * index as f64 / count as f64;
        while piece + 1 < pieces.len() && before + pieces[piece] < wanted {
            before += pieces[piece];
            piece += 1;
        }
        *border = ((piece as f64 + (wanted - before) / pieces[piece]) / pieces.len() as f64).min(1.0)
            * length as f64;
    }
    Ok(borders)
}
