//! All that the seam search knows of an image, as planes that are carved along with it.

use std::ops::Deref;

use bytemuck::{Pod, cast_slice, cast_slice_mut};

use crate::error::Result;
use crate::pixels::{Format, Layout, Plane, Sample, Transfer};
use crate::plan::{Axis, SPARE_BYTES, Seams, Size, double_columns, drop_columns};
use crate::resample::{self, Filter, Rect, ResizeOptions};
use crate::run::Run;

pub(super) struct Field {
    size: Size,
    /// Luma, and then three colours if the energy wants them. Empty if the extra costs are all the energy.
    pub guides: Vec<Plane<u16>>,
    /// What each pixel costs on top of its energy.
    pub extra_costs: Option<Plane<u16>>,
    /// The share of the rigidity, in 256ths.
    pub stiffness: Option<Plane<u16>>,
    pub marks: Option<Plane<i8>>,
    /// Each pixel's index in the image that the tracking began with.
    pub origins: Option<Plane<u32>>,
}

/// A field to search. One that is given away is freed as soon as it has been read.
#[allow(clippy::large_enum_variant, reason = "boxing would be an allocation that can fail")]
pub(super) enum Handed<'a> {
    Lent(&'a Field),
    Given(Field),
}

impl<'a> From<&'a Field> for Handed<'a> {
    fn from(field: &'a Field) -> Self {
        Self::Lent(field)
    }
}

impl From<Field> for Handed<'_> {
    fn from(field: Field) -> Self {
        Self::Given(field)
    }
}

impl Deref for Handed<'_> {
    type Target = Field;

    fn deref(&self) -> &Field {
        match self {
            Self::Lent(field) => field,
            Self::Given(field) => field,
        }
    }
}

/// A change that every plane of a field undergoes.
trait Change {
    fn apply<T: Cell>(&self, plane: Plane<T>) -> Result<Plane<T>>;
}

trait Cell: Pod {
    /// The value of a pixel that is inserted right of `self`.
    fn beside(self, _right: Self) -> Self {
        self
    }
}

impl Cell for u16 {
    fn beside(self, right: Self) -> Self {
        self.midpoint(right)
    }
}

impl Cell for i8 {}
impl Cell for u32 {}

impl Field {
    pub fn empty(width: usize, height: usize) -> Self {
        Self {
            size: (width, height),
            guides: Vec::new(),
            extra_costs: None,
            stiffness: None,
            marks: None,
            origins: None,
        }
    }

    pub fn size(&self) -> Size {
        self.size
    }

    pub fn add_extra_costs(&mut self, run: Run, y: usize, more: impl Iterator<Item = u16>) -> Result<()> {
        let extra_costs = match &mut self.extra_costs {
            Some(extra_costs) => extra_costs,
            empty => empty.insert(Plane::new(run, self.size.0, self.size.1)?),
        };
        extra_costs
            .row_mut(y)
            .iter_mut()
            .zip(more)
            .for_each(|(charge, more)| *charge = charge.saturating_add(more));
        Ok(())
    }

    pub fn count_marked(&self) -> u64 {
        // Counting in bytes fills a vector with marks.
        let count = |marks: &[i8]| marks.iter().map(|&mark| u8::from(mark < 0)).sum::<u8>();
        let pieces = self.marks.iter().flat_map(Plane::rows).flat_map(|row| row.chunks(128));
        pieces.map(|marks| u64::from(count(marks))).sum()
    }

    /// A copy, without origins, in which the seams of `axis` run from top to bottom.
    pub fn upright(&self, run: Run, axis: Axis) -> Result<Self> {
        fn turned<T: Pod>(run: Run, axis: Axis, plane: &Plane<T>) -> Result<Plane<T>> {
            if axis == Axis::Width { plane.duplicate(run) } else { plane.transposed(run) }
        }
        Ok(Self {
            size: axis.orient(self.size),
            guides: self.guides.iter().map(|plane| turned(run, axis, plane)).collect::<Result<_>>()?,
            extra_costs: self.extra_costs.as_ref().map(|plane| turned(run, axis, plane)).transpose()?,
            stiffness: self.stiffness.as_ref().map(|plane| turned(run, axis, plane)).transpose()?,
            marks: self.marks.as_ref().map(|plane| turned(run, axis, plane)).transpose()?,
            origins: None,
        })
    }

    fn change(&mut self, size: Size, change: impl Change) -> Result<()> {
        self.guides = self.guides.drain(..).map(|plane| change.apply(plane)).collect::<Result<_>>()?;
        self.extra_costs = self.extra_costs.take().map(|plane| change.apply(plane)).transpose()?;
        self.stiffness = self.stiffness.take().map(|plane| change.apply(plane)).transpose()?;
        self.marks = self.marks.take().map(|plane| change.apply(plane)).transpose()?;
        self.origins = self.origins.take().map(|plane| change.apply(plane)).transpose()?;
        self.size = size;
        Ok(())
    }

    /// Removes one seam, given by its position on each line, in place.
    pub fn remove_seam(&mut self, axis: Axis, positions: &[u32]) -> Result<()> {
        let (across, lines) = axis.orient(self.size);
        self.change(axis.orient((across - 1, lines)), RemoveOne(axis, positions))
    }

    /// Removes the seams, or doubles them.
    pub fn apply_seams(&mut self, run: Run, seams: &Seams, doubles: bool) -> Result<()> {
        let across = if doubles { seams.across() + seams.count() } else { seams.across() - seams.count() };
        self.change(seams.size_with(across), ApplySeams { run, seams, across })
    }

    /// Scales a rectangle to `size`. A new pixel is protected if any that it covers is.
    pub fn scale(&mut self, run: Run, rect: Rect, size: Size) -> Result<()> {
        let format = Format::new(Layout::Gray, Sample::U16).with_transfer(Transfer::Linear);
        let options =
            ResizeOptions { filter: Filter::Bicubic, source: Some(rect), ..ResizeOptions::default() };
        for plane in self.guides.iter_mut().chain(&mut self.extra_costs).chain(&mut self.stiffness) {
            let mut scaled = Plane::new(run, size.0, size.1)?;
            resample::resize_in(run.part(0.0, 0.0), plane.view(format)?, scaled.view_mut(format)?, &options)?;
            *plane = scaled;
        }
        if let Some(marks) = &mut self.marks {
            let covered = |index: usize, start: f64, length: f64, count: usize, limit: usize| {
                let border = |index: usize| start + length * index as f64 / count as f64;
                let first = (border(index) as usize).min(limit - 1);
                first..(border(index + 1).ceil() as usize).clamp(first + 1, limit)
            };
            *marks = Plane::from_fn(run, size.0, size.1, |x, y| {
                let columns = covered(x, rect.x, rect.width, size.0, marks.width());
                let rows = covered(y, rect.y, rect.height, size.1, marks.height());
                let values = rows.flat_map(|y| &marks.row(y)[columns.clone()]);
                values.fold(0, |kept, &mark| if kept > 0 || mark == 0 { kept } else { mark })
            })?;
        }
        self.size = size;
        Ok(())
    }
}

struct RemoveOne<'a>(Axis, &'a [u32]);

impl Change for RemoveOne<'_> {
    fn apply<T: Cell>(&self, mut plane: Plane<T>) -> Result<Plane<T>> {
        let (width, height, positions) = (plane.width(), plane.height(), self.1);
        if self.0 == Axis::Width {
            for (y, &x) in positions.iter().enumerate() {
                plane.row_mut(y).copy_within(x as usize + 1.., x as usize);
            }
            plane.truncate(width - 1, height);
            return Ok(plane);
        }
        let (highest, lowest) =
            positions.iter().fold((u32::MAX, 0), |(low, high), &y| (low.min(y), high.max(y)));
        for y in highest..height as u32 - 1 {
            let (row, next) = plane.row_and_next(y as usize);
            if y >= lowest {
                row.copy_from_slice(next);
                continue;
            }
            for ((value, &below), &seam) in row.iter_mut().zip(next).zip(positions) {
                *value = if y >= seam { below } else { *value };
            }
        }
        plane.truncate(width, height - 1);
        Ok(plane)
    }
}

struct ApplySeams<'a> {
    run: Run<'a>,
    seams: &'a Seams,
    across: usize,
}

impl Change for ApplySeams<'_> {
    fn apply<T: Cell>(&self, mut plane: Plane<T>) -> Result<Plane<T>> {
        let Self { run, seams, across } = *self;
        if seams.axis() == Axis::Height {
            plane = plane.transposed(run)?;
        }
        let (mut sorter, bytes) = (seams.sorter(run, seams.count())?, size_of::<T>());
        let mut added = run.buffer::<T>(seams.count())?;
        let mut padded = run.buffer::<u8>(across * bytes + SPARE_BYTES)?;
        plane = Plane::from_rows(run, across, seams.lines(), |y, out| {
            let (row, columns) = (plane.row(y), sorter.on_line(y));
            if across < row.len() {
                drop_columns(cast_slice(row), bytes, columns, &mut padded);
            } else {
                for (value, x) in added.iter_mut().zip(columns.iter().map(|&x| x as usize)) {
                    *value = row[x].beside(row[(x + 1).min(row.len() - 1)]);
                }
                double_columns(cast_slice(row), bytes, columns, cast_slice(&added), &mut padded);
            }
            cast_slice_mut(out).copy_from_slice(&padded[..across * bytes]);
        })?;
        if seams.axis() == Axis::Height { plane.transposed(run) } else { Ok(plane) }
    }
}
