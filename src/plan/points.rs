//! Where a plan takes points, and where they came from.

use super::crossings::Line;
use super::{Axis, Plan, Seams, Size, Step};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::pixels::Plane;
use crate::run::{Buffer, Run, reserved_vec};

/// Beyond this, coordinates could overflow on their way through the steps.
const FARTHEST: f64 = 1e12;
/// A point on an image's border may pass it by a rounding error.
const BORDER_TOLERANCE: f64 = 1e-6;
const POINTS_PER_REPORT: usize = 1 << 10;

type Point = [f64; 2];

/// Where [`Plan::map_points`] took a point.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct MappedPoint {
    /// From the left edge.
    pub x: f64,
    /// From the top edge.
    pub y: f64,
    /// Its pixel was carved out, and the point is where the gap closed; or it was cropped off, and the point lies
    /// outside the result.
    pub removed: bool,
}

impl Plan {
    /// Maps points of the source, each an x and a y, to the result; or if `inverse`, the other way. An image's
    /// top-left corner is (0, 0), and pixel centres lie at halves. Points outside the image move with its edge.
    pub fn map_points(
        &self,
        context: &mut Context,
        points: &[[f64; 2]],
        inverse: bool,
    ) -> Result<Vec<MappedPoint>> {
        context.run(|run| {
            let ((moved, removed), mut mapped) =
                (self.map_in(run, points, inverse)?, reserved_vec(points.len())?);
            let pairs = moved.iter().zip(removed.iter());
            mapped.extend(pairs.map(|(&[x, y], &removed)| MappedPoint { x, y, removed: removed != 0 }));
            Ok(mapped)
        })
    }

    /// The moved points, and for each a 1 if it was removed.
    pub(crate) fn map_in(
        &self,
        run: Run,
        points: &[Point],
        inverse: bool,
    ) -> Result<(Buffer<Point>, Buffer<u8>)> {
        if let Some(index) =
            points.iter().position(|point| !point.iter().all(|value| value.abs() <= FARTHEST))
        {
            let [x, y] = points[index];
            return Err(Error::invalid(format!(
                "point {index} is {x:?},{y:?}; expected numbers from -1e12 to 1e12"
            )));
        }
        let (mut moved, mut removed, count) =
            (run.buffer(points.len())?, run.buffer(points.len())?, self.steps.len());
        moved.copy_from_slice(points);
        for turn in 0..count {
            let index = if inverse { count - 1 - turn } else { turn };
            let run = run.part(turn as f32 / count as f32, (turn + 1) as f32 / count as f32);
            let source = self.size_before(index);
            Pass { run, points: &mut moved, removed: &mut removed, inverse, source, done: 0 }
                .take(&self.steps[index])?;
        }
        Ok((moved, removed))
    }
}

/// The points on their way through one step.
struct Pass<'a> {
    run: Run<'a>,
    points: &'a mut [Point],
    removed: &'a mut [u8],
    inverse: bool,
    /// The size of the step's source.
    source: Size,
    done: usize,
}

impl Pass<'_> {
    fn take(&mut self, step: &Step) -> Result<()> {
        let (source, target) = (self.source, step.size());
        match step {
            Step::Remove(seams) => self.cross_seams(seams, false),
            Step::Double(seams) => self.cross_seams(seams, true),
            Step::Gather(origins) if self.inverse => {
                self.each(&|point| (origin_of(origins, source, point), false))
            }
            Step::Gather(origins) => {
                let places = Places::new(self.run, origins, source)?;
                self.each(&|point| places.target_of(point))
            }
            Step::Scale(rect, _) => {
                self.stretch([&[rect.x, rect.x + rect.width], &[rect.y, rect.y + rect.height]], target)
            }
            Step::Warp(columns, rows) => self.stretch([columns, rows], target),
            Step::Join(_) => Ok(()),
        }
    }

    /// `map` gives a point's new place, and whether it was removed.
    fn each(&mut self, map: &dyn Fn(Point) -> (Point, bool)) -> Result<()> {
        (0..self.points.len()).try_for_each(|index| self.set(index, map(self.points[index])))
    }

    fn set(&mut self, index: usize, (point, is_removed): (Point, bool)) -> Result<()> {
        self.removed[index] |= u8::from(is_removed && is_inside(self.points[index], self.source));
        self.points[index] = point;
        self.done += 1;
        if !self.done.is_multiple_of(POINTS_PER_REPORT) {
            return Ok(());
        }
        self.run.report(self.done as f32 / self.points.len() as f32)
    }

    /// `edges` are, for each axis, the places in the source of borders that lie evenly over the result.
    fn stretch(&mut self, edges: [&[f64]; 2], target: Size) -> Result<()> {
        let inverse = self.inverse;
        let cell_lengths =
            [(0, target.0), (1, target.1)].map(|(axis, side)| side as f64 / (edges[axis].len() - 1) as f64);
        self.each(&|point| {
            let mapped = [0, 1].map(|axis| match inverse {
                true => edge_at(edges[axis], point[axis] / cell_lengths[axis]),
                false => index_of(edges[axis], point[axis]) * cell_lengths[axis],
            });
            (mapped, !inverse && !is_inside(mapped, target))
        })
    }

    /// Takes the points line by line, so that each line's seams are sorted once.
    fn cross_seams(&mut self, seams: &Seams, grows: bool) -> Result<()> {
        let (along, across) = if seams.axis() == Axis::Width { (0, 1) } else { (1, 0) };
        // Linked lists of each line's points, numbered from 1.
        let mut firsts = self.run.buffer::<usize>(seams.lines())?;
        let mut nexts = self.run.buffer::<usize>(self.points.len())?;
        for (index, point) in self.points.iter().enumerate() {
            nexts[index] = std::mem::replace(&mut firsts[pixel_at(point[across], seams.lines())], index + 1);
        }
        let mut sorter = seams.sorter(self.run, seams.count())?;
        for (number, &first) in firsts.iter().enumerate().filter(|(_, first)| **first != 0) {
            let (line, mut next) = (Line { seams: sorter.on_line(number), grows }, first);
            while let Some(index) = next.checked_sub(1) {
                let (mut point, mut is_removed) = (self.points[index], false);
                match self.inverse {
                    true => point[along] = source_on(line, point[along]),
                    false => (point[along], is_removed) = target_on(line, point[along]),
                }
                self.set(index, (point, is_removed))?;
                next = nexts[index];
            }
            self.run.report(self.done as f32 / self.points.len() as f32)?;
        }
        Ok(())
    }
}

fn is_inside([x, y]: Point, (width, height): Size) -> bool {
    let holds = |side: usize, value| (-BORDER_TOLERANCE..=side as f64 + BORDER_TOLERANCE).contains(&value);
    holds(width, x) && holds(height, y)
}

/// The nearest of `count` pixels.
fn pixel_at(position: f64, count: usize) -> usize {
    (position as usize).min(count - 1)
}

/// Interpolates rising `edges`, and continues them at their mean slope.
pub(super) fn edge_at(edges: &[f64], index: f64) -> f64 {
    let cells = edges.len() - 1;
    let (inside, cell) = (index.clamp(0.0, cells as f64), pixel_at(index, cells));
    let beyond = (index - inside) * (edges[cells] - edges[0]) / cells as f64;
    edges[cell] + (inside - cell as f64) * (edges[cell + 1] - edges[cell]) + beyond
}

/// The inverse of [`edge_at`].
fn index_of(edges: &[f64], position: f64) -> f64 {
    let cells = edges.len() - 1;
    let mean = (edges[cells] - edges[0]) / cells as f64;
    match edges.partition_point(|&edge| edge <= position) {
        0 => (position - edges[0]) / mean,
        passed if passed > cells => cells as f64 + (position - edges[cells]) / mean,
        passed => (passed - 1) as f64 + (position - edges[passed - 1]) / (edges[passed] - edges[passed - 1]),
    }
}

/// The second half of a doubled pixel also covers the added one. So centres map to centres, and no place is left out.
const DOUBLED_STRETCH: f64 = 3.0;

/// Where a position on a line lands, and whether it was removed.
fn target_on(line: Line, position: f64) -> (f64, bool) {
    if position < 0.0 {
        return (position, false);
    }
    let pixel = pixel_at(position, u32::MAX as usize / 2);
    let (start, within) = (line.target_of(pixel) as f64, position - pixel as f64);
    match (line.is_seam(pixel), line.grows) {
        (true, false) => (start, true),
        (true, true) if within > 0.5 => (start + 0.5 + (within - 0.5) * DOUBLED_STRETCH, false),
        _ => (start + within, false),
    }
}

/// The inverse of [`target_on`].
fn source_on(line: Line, position: f64) -> f64 {
    if position < 0.0 {
        return position;
    }
    let pixel = line.source_of(pixel_at(position, u32::MAX as usize / 2));
    let within = position - line.target_of(pixel) as f64;
    let is_stretched = line.grows && within > 0.5 && line.is_seam(pixel);
    pixel as f64 + if is_stretched { 0.5 + (within - 0.5) / DOUBLED_STRETCH } else { within }
}

/// Where a point of a gathered image came from.
fn origin_of(origins: &Plane<u32>, source: Size, [x, y]: Point) -> Point {
    let (column, row) = (pixel_at(x, origins.width()), pixel_at(y, origins.height()));
    let origin = origins.at(column, row) as usize;
    [
        moved_with(x, (column, origins.width()), (origin % source.0, source.0)),
        moved_with(y, (row, origins.height()), (origin / source.0, source.1)),
    ]
}

/// Moves a position along with its pixel, or with the image's edge if it is not inside. Each pair is a pixel and the
/// length of its image's side.
fn moved_with(position: f64, from: Size, to: Size) -> f64 {
    match position {
        ..0.0 => position,
        _ if position >= from.1 as f64 => position - from.1 as f64 + to.1 as f64,
        _ => position - from.0 as f64 + to.0 as f64,
    }
}

/// The inverse of a gathering step.
struct Places {
    /// For each pixel of the source, one more than its index in the result, or 0 if it is removed.
    indices: Plane<u32>,
    /// For each row of the source, the nearest one that has a pixel left.
    nearest_rows: Plane<u32>,
    target: Size,
}

impl Places {
    fn new(run: Run, origins: &Plane<u32>, (width, height): Size) -> Result<Self> {
        let (mut indices, mut nearest_rows) = (Plane::new(run, width, height)?, Plane::new(run, height, 1)?);
        let nearest = nearest_rows.row_mut(0);
        nearest.fill(u32::MAX);
        for (y, row) in origins.rows().enumerate() {
            for (x, &origin) in row.iter().enumerate() {
                let source_y = origin as usize / width;
                indices.row_mut(source_y)[origin as usize % width] = (y * row.len() + x + 1) as u32;
                nearest[source_y] = source_y as u32;
            }
            run.report(0.0)?;
        }
        for (y, neighbour) in (1..height).map(|y| (y, y - 1)).chain((1..height).rev().map(|y| (y - 1, y))) {
            if nearest[neighbour].abs_diff(y as u32) < nearest[y].abs_diff(y as u32) {
                nearest[y] = nearest[neighbour];
            }
        }
        Ok(Self { indices, nearest_rows, target: (origins.width(), origins.height()) })
    }

    /// A removed point goes to the border of the nearest pixel that is left.
    fn target_of(&self, [x, y]: Point) -> (Point, bool) {
        let (width, height) = (self.indices.width(), self.indices.height());
        let pixel = (pixel_at(x, width), pixel_at(y, height));
        let in_nearest_row = || self.nearest_kept((pixel.0, self.nearest_rows.at(pixel.1, 0) as usize));
        let kept = self.nearest_kept(pixel).or_else(in_nearest_row).expect("some pixel is left");
        let index = self.indices.at(kept.0, kept.1) as usize - 1;
        let land = |position: f64, (kept, side): Size, to: Size| {
            let is_in_image = (0.0..side as f64).contains(&position);
            match position.clamp(kept as f64, (kept + 1) as f64) {
                held if is_in_image => held - kept as f64 + to.0 as f64,
                _ => moved_with(position, (kept, side), to),
            }
        };
        let (columns, rows) = self.target;
        let landed = [
            land(x, (kept.0, width), (index % columns, columns)),
            land(y, (kept.1, height), (index / columns, rows)),
        ];
        (landed, kept != pixel && x < width as f64 && y < height as f64)
    }

    /// The nearest pixel that is left in the row or column of this one.
    fn nearest_kept(&self, (x, y): Size) -> Option<Size> {
        let (width, height) = (self.indices.width(), self.indices.height());
        let around =
            |far: usize| [(x.wrapping_sub(far), y), (x + far, y), (x, y.wrapping_sub(far)), (x, y + far)];
        (0..width.max(height))
            .flat_map(around)
            .find(|&(x, y)| x < width && y < height && self.indices.at(x, y) != 0)
    }
}
