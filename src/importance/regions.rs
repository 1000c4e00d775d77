//! Things that should be kept or dropped whole: the host's subjects, faces, and what stands apart in a map.

use super::grid::Grid;
use crate::context::Subject;
use crate::pixels::Size;

/// Where something starts and ends along a side, as shares of that side.
pub(crate) type Span = [f64; 2];

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Kind {
    /// A patch of one rare colour. It may be cropped freely, but its outline would show a distortion.
    Shape,
    /// A guess: its proportions matter, but have no limit.
    Object,
    /// An object with nothing near it. Its value lies in being there, far more than in its proportions.
    Figure,
    /// Named by the host.
    Subject,
    /// A part of the subject model's mask.
    Found,
    Face,
}

impl Kind {
    /// Whether it is known to matter, and not guessed.
    pub fn is_subject(self) -> bool {
        matches!(self, Self::Subject | Self::Found | Self::Face)
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Region {
    pub columns: Span,
    pub rows: Span,
    /// What losing it costs. Losing all of the importance map costs 1.7.
    pub value: f64,
    pub kind: Kind,
}

/// The value of a subject of weight 1.
pub(crate) const SUBJECT_VALUE: f64 = 8.0;
/// The value of a face of weight 1: at the least, and what it gains by being large.
const FACE_VALUE: f64 = 1.4;
const PROMINENT_FACE_VALUE: f64 = 4.0;
/// The value of the head, as a share of its face's, and of a body, whose place is only a guess.
const HEAD_SHARE: f64 = 0.1;
const BODY_VALUE: f64 = 0.08;
/// A face this high, as a share of the picture, is certainly its subject.
const PROMINENT_FACE: f64 = 0.15;

impl Region {
    /// The part of a rectangle in pixels that lies inside the image, if any does.
    pub(super) fn inside(
        size: Size,
        [left, right]: Span,
        [top, bottom]: Span,
        value: f64,
        kind: Kind,
    ) -> Option<Self> {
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

    pub(super) fn area(&self) -> f64 {
        self.area_shared_with(self)
    }

    pub(super) fn area_shared_with(&self, other: &Self) -> f64 {
        let shared = |first: Span, second: Span| (first[1].min(second[1]) - first[0].max(second[0])).max(0.0);
        shared(self.columns, other.columns) * shared(self.rows, other.rows)
    }

    /// Itself, grown to cover `other` too.
    pub(super) fn joined_with(self, other: &Self) -> Self {
        let join = |first: Span, second: Span| [first[0].min(second[0]), first[1].max(second[1])];
        Self { columns: join(self.columns, other.columns), rows: join(self.rows, other.rows), ..self }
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

/// The regions of some subjects.
#[derive(Default)]
pub(super) struct SubjectRegions {
    pub own: Vec<Region>,
    /// A face brings two more: the head, and the body that is likely to be below it.
    pub heads: Vec<Region>,
    pub bodies: Vec<Region>,
}

/// `largest` is the height of the picture's largest face.
pub(super) fn of_subjects(subjects: &[Subject], largest: f64, size: Size) -> SubjectRegions {
    let mut regions = SubjectRegions::default();
    for &Subject { x, y, width, height, weight, face, .. } in subjects {
        let around = |sides: f64, above: f64, below: f64, value: f64, kind: Kind| {
            let columns = [x - sides * width, x + (1.0 + sides) * width];
            let rows = [y - above * height, y + (1.0 + below) * height];
            Region::inside(size, columns, rows, value * f64::from(weight), kind)
        };
        if !face {
            regions.own.extend(around(0.0, 0.0, 0.0, SUBJECT_VALUE, Kind::Subject));
            continue;
        }
        let prominence =
            (height / size.1.min(size.0) as f64 / PROMINENT_FACE).min(1.0) * (height / largest).sqrt();
        let value = FACE_VALUE + PROMINENT_FACE_VALUE * prominence;
        if let Some(face) = around(0.0, 0.0, 0.0, value, Kind::Face) {
            regions.own.push(face);
            regions.heads.extend(around(0.25, 0.3, 0.1, HEAD_SHARE * value, Kind::Object));
            regions.bodies.extend(around(0.8, 0.0, 6.0, BODY_VALUE, Kind::Object));
        }
    }
    regions
}
