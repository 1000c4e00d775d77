//! Where a picture is sharp. Photographers focus on their subject, and blurred lights or blossoms behind it would
//! otherwise stand out more than it does.

use super::grid::{Grid, part_of};
use super::picture::Picture;
use crate::error::Result;
use crate::pixels::{Plane, Size, at_least, luma_of};
use crate::run::Run;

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
    let (mut lumas, mut columns) = (Plane::<f32>::new(run, width + 2, 3)?, Plane::<f32>::new(run, width, 3)?);
    let (new, mut read) = (|| Plane::new(run, size.0, size.1).map(Grid), 0);
    let mut maps = [new()?, new()?, new()?];
    for cell_row in 0..size.1 {
        (0..3).for_each(|map| columns.row_mut(map).fill(f32::MIN));
        for y in part_of(height, cell_row, size.1) {
            while read < height.min(y + 2) {
                let row = lumas.row_mut(read % 3);
                for (luma, [red, green, blue, _]) in row[1..].iter_mut().zip(rows.read(read)) {
                    *luma = luma_of(*red, *green, *blue);
                }
                (row[0], row[width + 1], read) = (row[1], row[width], read + 1);
            }
            let [above, own, below] =
                [y.saturating_sub(1), y, (y + 1).min(height - 1)].map(|y| lumas.row(y % 3));
            let around = own.windows(3).zip(above[1..].iter().zip(&below[1..]));
            for (most, (across, (above, below))) in columns.row_mut(0).iter_mut().zip(around) {
                let bend = |sides: f32| (sides - 2.0 * across[1]).abs();
                *most = at_least(*most, at_least(bend(across[0] + across[2]), bend(above + below)));
            }
            for (map, sign) in [(1, 1.0), (2, -1.0)] {
                columns
                    .row_mut(map)
                    .iter_mut()
                    .zip(&own[1..])
                    .for_each(|(most, luma)| *most = at_least(*most, sign * luma));
            }
        }
        for (map, columns) in maps.iter_mut().zip(columns.rows()) {
            for (x, cell) in map.0.row_mut(cell_row).iter_mut().enumerate() {
                *cell = columns[part_of(width, x, size.0)].iter().copied().fold(f32::MIN, at_least);
            }
        }
    }
    Ok(maps)
}
