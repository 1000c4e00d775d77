//! Where a picture is sharp. Photographers focus on their subject, and blurred lights or blossoms behind it would
//! otherwise stand out more than it does.

use super::grid::{Grid, part_of};
use super::picture::{Picture, Rgba};
use crate::error::Result;
use crate::pixels::{Plane, Size, at_least, luma_of};
use crate::run::{Run, Simd, vectorised};

/// How many cells an edge's sharpness spreads over.
const REACH: usize = 5;
/// The smooth inside of a sharp outline counts as sharp, up to this many cells from it.
const INSIDE: usize = 8;
/// Edges that are fainter than this may be noise, and count less.
const FAINT: f32 = 0.08;
/// The sharpness, as a share of the picture's best, at which a place starts to count as focused, and at which it is.
/// They are low because faces are soft even when they are in focus.
const LEVELS: [f32; 2] = [0.15, 0.42];

/// From 0 where the edges are far softer than the picture's sharpest, to 1.
pub(super) fn focus(run: Run, picture: &Picture, size: Size) -> Result<Grid> {
    let [bends, highs, lows] = extremes(run, picture, size)?;
    // Across a sharp edge the luma bends by its whole height from one pixel to the next.
    let (bends, highs, lows) = (bends.dilated(run, 1)?, highs.dilated(run, 1)?, lows.dilated(run, 1)?);
    let height = |x: usize, y: usize| highs.at(x, y) + lows.at(x, y);
    let spread = |map: Grid| map.blurred(run, REACH)?.blurred(run, REACH / 2);
    let heights = spread(Grid::from_fn(run, size, |x, y| height(x, y).powi(2))?)?;
    let bends = spread(Grid::from_fn(run, size, |x, y| height(x, y) * bends.at(x, y))?)?;
    let sharpness = |x: usize, y: usize| bends.at(x, y) / (heights.at(x, y) + FAINT * FAINT);
    let mut focus = Grid::from_fn(run, size, sharpness)?.normalised(run, 1e-3)?;
    focus.update(|_, _, share| ((share - LEVELS[0]) / (LEVELS[1] - LEVELS[0])).clamp(0.0, 1.0));
    focus.closed(run, INSIDE)
}

/// For each cell, the greatest second difference of the luma, the greatest luma, and the greatest of its negative.
fn extremes(run: Run, picture: &Picture, size: Size) -> Result<[Grid; 3]> {
    let ((width, height), mut rows) = (picture.size(), picture.rows(run)?);
    let (mut lumas, mut columns) = (Plane::<f32>::new(run, width + 2, 3)?, run.buffer::<f32>(3 * width)?);
    let mut parts = run.buffer::<[usize; 2]>(size.0)?;
    for (x, part) in parts.iter_mut().enumerate() {
        *part = [part_of(width, x, size.0).start, part_of(width, x, size.0).end];
    }
    let (new, mut read) = (|| Plane::new(run, size.0, size.1).map(Grid), 0);
    let mut maps = [new()?, new()?, new()?];
    for cell_row in 0..size.1 {
        columns.fill(f32::MIN);
        for y in part_of(height, cell_row, size.1) {
            while read < height.min(y + 2) {
                let row = lumas.row_mut(read % 3);
                take_lumas(run.simd, rows.read(read), &mut row[1..]);
                (row[0], row[width + 1], read) = (row[1], row[width], read + 1);
            }
            let [above, own, below] =
                [y.saturating_sub(1), y, (y + 1).min(height - 1)].map(|y| lumas.row(y % 3));
            raise_extremes(run.simd, [above, own, below], &mut columns);
        }
        for (map, columns) in maps.iter_mut().zip(columns.chunks_exact(width)) {
            for (cell, &[start, end]) in map.0.row_mut(cell_row).iter_mut().zip(&*parts) {
                *cell = columns[start..end].iter().copied().fold(f32::MIN, at_least);
            }
        }
    }
    Ok(maps)
}

vectorised! {
    fn take_lumas(simd: Simd, colors: &[Rgba], lumas: &mut [f32]) {
        lumas.iter_mut().zip(colors).for_each(|(luma, color)| *luma = luma_of(color[0], color[1], color[2]));
    }
}

vectorised! {
    /// `extremes` holds the three kinds one after another. The rows of luma have one more value at each end.
    fn raise_extremes(simd: Simd, rows: [&[f32]; 3], extremes: &mut [f32]) {
        let width = extremes.len() / 3;
        let (bends, others) = extremes.split_at_mut(width);
        let (highs, lows) = others.split_at_mut(width);
        let (tap, lows) = (|row: usize, shift: usize| &rows[row][shift..][..width], &mut lows[..width]);
        let (above, left, own, right, below) = (tap(0, 1), tap(1, 0), tap(1, 1), tap(1, 2), tap(2, 1));
        for x in 0..width {
            let bend = |sides: f32| (sides - 2.0 * own[x]).abs();
            bends[x] = at_least(bends[x], at_least(bend(left[x] + right[x]), bend(above[x] + below[x])));
            (highs[x], lows[x]) = (at_least(highs[x], own[x]), at_least(lows[x], -own[x]));
        }
    }
}
