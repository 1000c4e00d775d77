//! One step of a plan, set up to be rendered by tile.

use std::ops::Range;

use super::crossings::Crossings;
use super::render::{self, Doubling};
use super::{Axis, Join, Size, Step};
use crate::error::Result;
use crate::pixels::{Encoding, ImageView, ImageViewMut, Plane};
use crate::resample::{Filter, Region, ResizeOptions, Resizer};
use crate::run::Run;

/// A rectangle as its columns and rows.
#[derive(Clone, Default, PartialEq)]
pub(super) struct Area(pub Range<usize>, pub Range<usize>);

impl Area {
    pub fn at((x, y): Size, (width, height): Size) -> Self {
        Self(x..x.saturating_add(width), y..y.saturating_add(height))
    }

    pub fn corner(&self) -> Size {
        (self.0.start, self.1.start)
    }

    pub fn size(&self) -> Size {
        (self.0.len(), self.1.len())
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty() || self.1.is_empty()
    }

    pub fn overlap(&self, other: &Self) -> Self {
        let both = |a: &Range<usize>, b: &Range<usize>| a.start.max(b.start)..a.end.min(b.end);
        Some(Self(both(&self.0, &other.0), both(&self.1, &other.1)))
            .filter(|area| !area.is_empty())
            .unwrap_or_default()
    }

    /// The smallest area that holds both.
    fn joined(self, other: Self) -> Self {
        let either = |a: Range<usize>, b: Range<usize>| a.start.min(b.start)..a.end.max(b.end);
        match (self.is_empty(), other.is_empty()) {
            (_, true) => self,
            (true, _) => other,
            _ => Self(either(self.0, other.0), either(self.1, other.1)),
        }
    }

    /// The side that `axis` changes first, and back.
    fn oriented(self, axis: Axis) -> Self {
        if axis == Axis::Width { self } else { Self(self.1, self.0) }
    }

    fn pixel((x, y): Size) -> Self {
        Self(x..x + 1, y..y + 1)
    }
}

impl From<Region> for Area {
    fn from(Region { x, y, width, height }: Region) -> Self {
        Self::at((x, y), (width, height))
    }
}

impl From<Area> for Region {
    fn from(area: Area) -> Self {
        let ((x, y), (width, height)) = (area.corner(), area.size());
        Self { x, y, width, height }
    }
}

pub(super) enum Stage {
    Seams(Crossings, Doubling),
    /// The origins, and the width of the image that they index.
    Gather(Plane<u32>, usize),
    /// The resizer, and the size of its result.
    Resample(Resizer, Size),
    /// The join, and whether it is blended.
    Join(Join, bool),
}

impl Stage {
    pub fn new(
        run: Run,
        step: &Step,
        from: (Size, Encoding),
        to: Encoding,
        options: &ResizeOptions,
    ) -> Result<Self> {
        let seams = |seams, grows| Ok(Self::Seams(Crossings::new(run, seams, grows)?, Doubling::of(options)));
        let resizer = match step {
            Step::Remove(removed) => return seams(removed, false),
            Step::Double(doubled) => return seams(doubled, true),
            Step::Gather(origins) => return Ok(Self::Gather(origins.duplicate(run)?, from.0.0)),
            Step::Join(join) => {
                return Ok(Self::Join(join.duplicate(run)?, options.filter != Filter::Nearest));
            }
            Step::Scale(rect, size) => Resizer::new_in(run, from, (*size, to), &options.source(*rect))?,
            Step::Warp(columns, rows) => Resizer::warping(run, from, to, columns, rows, options)?,
        };
        Ok(Self::Resample(resizer, step.size()))
    }

    /// The part of the stage's source that `tile` is made from.
    pub fn source_of(&self, tile: Area) -> Result<Area> {
        Ok(match self {
            Self::Seams(crossings, _) => along_lines(crossings, tile, &|line, span| {
                crossings.line(line).source_span(span, crossings.across)
            }),
            Self::Gather(origins, width) => {
                let (mut used, mut row) = (Area::default(), 0..0);
                for &origin in tile.1.flat_map(|y| &origins.row(y)[tile.0.clone()]) {
                    let origin = origin as usize;
                    // Neighbours mostly come from one row, which saves dividing.
                    if !row.contains(&origin) {
                        row = origin / width * width..(origin / width + 1) * width;
                        used = used.joined(Area::pixel((origin % width, origin / width)));
                    }
                    used.0 = used.0.start.min(origin - row.start)..used.0.end.max(origin - row.start + 1);
                }
                used
            }
            Self::Resample(resizer, _) => resizer.tile_source(tile.into())?.into(),
            Self::Join(_, false) => tile,
            Self::Join(join, true) => {
                let Area(span, lines) = tile.oriented(join.axis);
                let (span, lines) = join.source_of(span, lines);
                Area(span, lines).oriented(join.axis)
            }
        })
    }

    /// The part of the stage's result that `part` of its source reaches. It may be empty.
    pub fn target_of(&self, run: Run, part: Area) -> Result<Area> {
        let mut reached = Area::default();
        match self {
            Self::Seams(crossings, _) => {
                reached = along_lines(crossings, part, &|line, span| crossings.line(line).target_span(span));
            }
            Self::Gather(origins, width) => {
                let is_in_part = |&origin: &u32| {
                    part.0.contains(&(origin as usize % width)) && part.1.contains(&(origin as usize / width))
                };
                for (y, row) in origins.rows().enumerate() {
                    if let Some(first) = row.iter().position(is_in_part) {
                        let last = row.iter().rposition(is_in_part).unwrap_or(first);
                        reached = reached.joined(Area(first..last + 1, y..y + 1));
                    }
                    run.report(0.0)?;
                }
            }
            // It only multiplies, so zeros stay zeros.
            Self::Join(..) => reached = part,
            Self::Resample(_, size) => {
                // The axes are independent, so whole columns and whole rows are tried, one at a time.
                let [columns, rows] = [Axis::Width, Axis::Height].map(|axis| {
                    let (length, other) = axis.orient(*size);
                    (0..length).try_fold(Area::default(), |reached, at| {
                        let strip = Area(at..at + 1, 0..other).oriented(axis);
                        let is_reached = !self.source_of(strip.clone())?.overlap(&part).is_empty();
                        Ok(if is_reached { reached.joined(strip) } else { reached })
                    })
                });
                reached = columns?.overlap(&rows?);
            }
        }
        Ok(reached)
    }

    /// Renders the tile at `dst_corner`. `src` is just [what it is made from](Self::source_of).
    pub fn render(
        &mut self,
        run: Run,
        (src, src_corner): (ImageView, Size),
        (dst, dst_corner): (ImageViewMut, Size),
    ) -> Result<()> {
        match self {
            Self::Seams(crossings, doubling) => {
                render::tile_of_seams(run, crossings, *doubling, (src, src_corner), (dst, dst_corner))
            }
            Self::Gather(origins, width) => {
                render::gather(run, origins, *width, src, src_corner, dst, dst_corner)
            }
            Self::Resample(resizer, _) => resizer.render_tile_in(run, src, src_corner, dst, dst_corner),
            Self::Join(join, blends) => join.render(run, *blends, (src, src_corner), (dst, dst_corner)),
        }
    }
}

/// The bounds of what `moved` makes of each of an area's lines.
fn along_lines(
    crossings: &Crossings,
    area: Area,
    moved: &dyn Fn(usize, &Range<usize>) -> Range<usize>,
) -> Area {
    let Area(span, lines) = area.oriented(crossings.axis);
    let moved_lines = lines.map(|line| Area(moved(line, &span), line..line + 1));
    moved_lines.fold(Area::default(), Area::joined).oriented(crossings.axis)
}
