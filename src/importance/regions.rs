//! Things that should be kept or dropped whole: the host's subjects, faces, and what stands apart in a map.

use super::grid::Grid;
use crate::context::Subject;
use crate::error::Result;
use crate::pixels::Size;
use crate::run::Run;

/// Where something starts and ends along a side, as shares of that side.
pub(crate) type Span = [f64; 2];

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Kind {
    /// A guess: its proportions matter, but have no limit.
    Object,
    /// Named by the host.
    Subject,
    Face,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Region {
    pub columns: Span,
    pub rows: Span,
    /// What losing it costs, where losing all of the picture's importance costs 1.
    pub value: f64,
    pub kind: Kind,
}

/// The value of a subject of weight 1.
pub(crate) const SUBJECT_VALUE: f64 = 5.0;
/// The value of a face of weight 1: at the least, and what it gains by being large.
const FACE_VALUE: [f64; 2] = [0.5, 2.5];
/// A face this high, as a share of the picture, is certainly its subject.
const PROMINENT_FACE: f64 = 0.15;
/// More objects than this are clutter.
const MOST_OBJECTS: usize = 24;

impl Region {
    /// The part of a rectangle in pixels that lies inside the image, if any does.
    fn inside(size: Size, [left, right]: Span, [top, bottom]: Span, value: f64, kind: Kind) -> Option<Self> {
        let share = |position: f64, side: usize| (position / side as f64).clamp(0.0, 1.0);
        let (columns, rows) =
            ([left, right].map(|x| share(x, size.0)), [top, bottom].map(|y| share(y, size.1)));
        (columns[0] < columns[1] && rows[0] < rows[1] && value > 0.0).then_some(Self {
            columns,
            rows,
            value,
            kind,
        })
    }

    /// Raises the cells that it covers to `level`, those on its edge in proportion.
    pub(super) fn paint(&self, map: &mut Grid, level: f32) {
        let cells = |[start, end]: Span, count: usize| {
            let (start, end) = (start * count as f64, end * count as f64);
            let covered =
                move |at: usize| (end.min(at as f64 + 1.0) - start.max(at as f64)) / (end - start).min(1.0);
            (start as usize..(end.ceil() as usize).min(count)).map(move |at| (at, covered(at) as f32))
        };
        for (y, down) in cells(self.rows, map.size().1) {
            let (columns, row) = (cells(self.columns, map.size().0), map.0.row_mut(y));
            columns.for_each(|(x, across)| row[x] = row[x].max(level * across * down));
        }
    }
}

/// A region for each subject. A face brings two more: the head, and the body that is likely to be below it.
pub(super) fn of_subjects(subjects: &[Subject], size: Size) -> Vec<Region> {
    let largest = subjects.iter().filter(|subject| subject.face).map(|face| face.height).fold(0.0, f64::max);
    let mut regions = Vec::new();
    for &Subject { x, y, width, height, weight, face, .. } in subjects {
        let around = |sides: f64, above: f64, below: f64, value: f64, kind: Kind| {
            let columns = [x - sides * width, x + (1.0 + sides) * width];
            let rows = [y - above * height, y + (1.0 + below) * height];
            Region::inside(size, columns, rows, value * f64::from(weight), kind)
        };
        if !face {
            regions.extend(around(0.0, 0.0, 0.0, SUBJECT_VALUE, Kind::Subject));
            continue;
        }
        let prominence =
            (height / size.1.min(size.0) as f64 / PROMINENT_FACE).min(1.0) * (height / largest).sqrt();
        let value = FACE_VALUE[0] + FACE_VALUE[1] * prominence;
        if let Some(face) = around(0.0, 0.0, 0.0, value, Kind::Face) {
            regions.push(face);
            regions.extend(around(0.25, 0.3, 0.1, 0.1 * value, Kind::Object));
            regions.extend(around(0.8, 0.0, 6.0, 0.08, Kind::Object));
        }
    }
    regions
}

/// The connected patches of `map` that reach `threshold`, valued by how far they rise above their surroundings.
/// One that is large, and bright on black, has a value of about `scale`.
pub(super) fn of_patches(run: Run, map: &Grid, threshold: f32, scale: f64) -> Result<Vec<Region>> {
    let (width, height) = map.size();
    let (mut seen, mut stack) = (run.buffer::<u8>(width * height)?, run.buffer::<[u32; 2]>(width * height)?);
    let mut regions = Vec::new();
    for (x, y) in (0..height).flat_map(|y| (0..width).map(move |x| (x, y))) {
        if map.at(x, y) < threshold || seen[y * width + x] != 0 {
            continue;
        }
        let (mut columns, mut rows, mut area, mut sum) = (x..x + 1, y..y + 1, 0.0, 0.0);
        let mut waiting = 1;
        (stack[0], seen[y * width + x]) = ([x as u32, y as u32], 1);
        while waiting > 0 {
            waiting -= 1;
            let [x, y] = stack[waiting].map(|at| at as usize);
            (columns, rows) =
                (columns.start.min(x)..columns.end.max(x + 1), rows.start.min(y)..rows.end.max(y + 1));
            (area, sum) = (area + 1.0, sum + f64::from(map.at(x, y)));
            for (x, y) in [(x.wrapping_sub(1), y), (x + 1, y), (x, y.wrapping_sub(1)), (x, y + 1)] {
                if x < width && y < height && seen[y * width + x] == 0 && map.at(x, y) >= threshold {
                    (stack[waiting], seen[y * width + x]) = ([x as u32, y as u32], 1);
                    waiting += 1;
                }
            }
        }
        const MARGIN: usize = 12;
        let grown = |cells: &std::ops::Range<usize>, limit: usize| {
            cells.start.saturating_sub(MARGIN)..(cells.end + MARGIN).min(limit)
        };
        let (near_columns, near_rows) = (grown(&columns, width), grown(&rows, height));
        let near_area = (near_columns.len() * near_rows.len()) as f64;
        let near_sum: f64 =
            near_rows.flat_map(|y| &map.0.row(y)[near_columns.clone()]).map(|&v| f64::from(v)).sum();
        let (level, surroundings) = (sum / area, (near_sum - sum) / (near_area - area).max(1.0));
        let apart = (1.0 - surroundings / level).max(0.0);
        // A speck is noise, but beyond that a thing's size says little about its worth.
        let size = (area / (width * height) as f64 / 0.1).min(1.0).sqrt().sqrt() * (area / 12.0).min(1.0);
        let value = scale * size * level.sqrt() * apart * apart * apart;
        let span = |cells: std::ops::Range<usize>| [cells.start as f64 - 1.0, cells.end as f64 + 1.0];
        regions.extend(Region::inside(map.size(), span(columns), span(rows), value, Kind::Object));
    }
    regions.sort_by(|first, second| second.value.total_cmp(&first.value));
    regions.truncate(MOST_OBJECTS);
    Ok(regions)
}
