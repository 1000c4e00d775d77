//! Objects in a map: connected patches that rise above their surroundings.

use std::cell::Cell;
use std::ops::Range;

use super::grid::Grid;
use super::regions::{Kind, Region};
use crate::error::Result;
use crate::run::{Run, sort_by};

/// More objects than this are clutter.
const MOST_OBJECTS: usize = 16;
/// How many cells the surroundings reach.
const MARGIN: usize = 14;
/// A patch of fewer cells may be noise, and counts in proportion.
const SPECK: f64 = 12.0;
/// The least contrast of a figure.
const FIGURE_CONTRAST: f32 = 0.1;
/// How many times the contrast of its surroundings a figure has when it starts to stand alone, and when it
/// clearly does.
const ALONE: [f64; 2] = [2.5, 4.0];
/// In a picture with more patches than this, none of them is quite alone.
const FEW_PATCHES: f64 = 8.0;

struct Patch {
    columns: Range<usize>,
    rows: Range<usize>,
    area: f64,
    /// It keeps clear of the border.
    is_whole: bool,
    /// The mean of its values, and of those around it.
    level: f64,
    surroundings: f64,
    peak: f32,
}

/// The patches that reach `threshold`. One that is large, and white on black, has a value of `scale`.
pub(super) fn objects(run: Run, map: &Grid, threshold: f32, scale: f64) -> Result<Vec<Region>> {
    let cells = (map.size().0 * map.size().1) as f64;
    regions(run, map, threshold, 1.0, &|patch| {
        // Beyond a speck, a thing's size says little about its worth.
        let size = (patch.area / (0.1 * cells)).min(1.0).sqrt().sqrt();
        // What the border cuts already is more often scenery.
        let whole = if patch.is_whole { 1.0 } else { 0.3 };
        let apart = (1.0 - patch.surroundings / patch.level).max(0.0);
        scale * whole * size * patch.level.sqrt() * apart * apart * apart.sqrt()
    })
}

/// Things with nothing else near them, such as a walker on a plain. However small, they are why the picture
/// was taken.
pub(super) fn lone_figures(run: Run, figures: &Grid, scale: f64) -> Result<Vec<Region>> {
    let patch_count = Cell::new(0.0);
    let mut found = regions(run, figures, FIGURE_CONTRAST, 1.0, &|patch| {
        patch_count.set(patch_count.get() + (patch.area / SPECK).min(1.0));
        let alone = (patch.level / patch.surroundings.max(1e-3) - ALONE[0]) / (ALONE[1] - ALONE[0]);
        // Clouds, waves and shadows lie flat, and figures stand.
        let upright = (0.5 * patch.rows.len() as f64 / patch.columns.len() as f64).clamp(0.25, 1.0);
        if patch.is_whole { scale * upright * alone.clamp(0.0, 1.0) } else { 0.0 }
    })?;
    let crowding = (patch_count.get() / FEW_PATCHES).max(1.0).powi(2);
    found.iter_mut().for_each(|region| (region.value, region.kind) = (region.value / crowding, Kind::Figure));
    Ok(found)
}

/// The patches over the first level that peak over the second, each valued by its sum, the greatest first.
pub(super) fn masses(run: Run, map: &Grid, [level, peak]: [f32; 2]) -> Result<Vec<Region>> {
    regions(run, map, level, 0.0, &|patch| if patch.peak > peak { patch.area * patch.level } else { 0.0 })
}

/// Each region reaches `border` cells beyond its patch.
fn regions(
    run: Run,
    map: &Grid,
    threshold: f32,
    border: f64,
    value: &dyn Fn(&Patch) -> f64,
) -> Result<Vec<Region>> {
    let (width, height) = map.size();
    let (mut seen, mut stack) = (run.buffer::<u8>(width * height)?, run.buffer::<[u32; 2]>(width * height)?);
    let mut regions = Vec::new();
    for (y, row) in map.0.rows().enumerate() {
        for x in (0..width).filter(|&x| row[x] >= threshold) {
            if seen[y * width + x] == 0 {
                let patch = flood(map, threshold, [x, y], &mut seen, &mut stack);
                let value = value(&patch) * (patch.area / SPECK).min(1.0);
                let span = |cells: Range<usize>| [cells.start as f64 - border, cells.end as f64 + border];
                regions.extend(Region::inside(
                    map.size(),
                    span(patch.columns),
                    span(patch.rows),
                    value,
                    Kind::Object,
                ));
                // Noise has thousands of patches, and this list must stay small, as its growth cannot fail.
                if regions.len() == 4 * MOST_OBJECTS {
                    keep_best(&mut regions);
                }
            }
        }
    }
    keep_best(&mut regions);
    Ok(regions)
}

fn keep_best(regions: &mut Vec<Region>) {
    sort_by(regions, |first, second| second.value.total_cmp(&first.value));
    regions.truncate(MOST_OBJECTS);
}

/// Follows a patch from one of its cells, and notes them in `seen`.
fn flood(map: &Grid, threshold: f32, [x, y]: [usize; 2], seen: &mut [u8], stack: &mut [[u32; 2]]) -> Patch {
    let (width, height) = map.size();
    let (mut columns, mut rows, mut area, mut sum, mut waiting) = (x..x + 1, y..y + 1, 0.0, 0.0, 1);
    let mut peak = 0.0_f32;
    (stack[0], seen[y * width + x]) = ([x as u32, y as u32], 1);
    while waiting > 0 {
        waiting -= 1;
        let [x, y] = stack[waiting].map(|at| at as usize);
        columns = columns.start.min(x)..columns.end.max(x + 1);
        rows = rows.start.min(y)..rows.end.max(y + 1);
        (area, sum, peak) = (area + 1.0, sum + f64::from(map.at(x, y)), peak.max(map.at(x, y)));
        for (x, y) in [(x.wrapping_sub(1), y), (x + 1, y), (x, y.wrapping_sub(1)), (x, y + 1)] {
            if x < width && y < height && seen[y * width + x] == 0 && map.at(x, y) >= threshold {
                (stack[waiting], seen[y * width + x]) = ([x as u32, y as u32], 1);
                waiting += 1;
            }
        }
    }
    let grown = |cells: &Range<usize>, limit: usize| {
        cells.start.saturating_sub(MARGIN)..(cells.end + MARGIN).min(limit)
    };
    let (near_columns, near_rows) = (grown(&columns, width), grown(&rows, height));
    let near_area = (near_columns.len() * near_rows.len()) as f64;
    let sum_of =
        |y: usize| map.0.row(y)[near_columns.clone()].iter().map(|&value| f64::from(value)).sum::<f64>();
    let surroundings = (near_rows.map(sum_of).sum::<f64>() - sum) / (near_area - area).max(1.0);
    let is_whole = columns.start > 1 && rows.start > 1 && columns.end + 1 < width && rows.end + 1 < height;
    Patch { columns, rows, area, is_whole, level: sum / area, surroundings, peak }
}
