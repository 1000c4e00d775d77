//! Where a plan puts things, read from its result on an image of coordinates.

use seamlight::{Context, Format, Image, Layout, Plan, Sample, Transfer};

use crate::common::*;

/// For a plan that keeps horizontals and verticals: the source position of each column's and each row's centre.
pub struct Landing([Vec<f64>; 2]);

impl Landing {
    pub fn of(plan: &Plan) -> Self {
        let ((width, height), size) = (plan.source_size(), plan.target_size());
        let format = Format::new(Layout::Rgb, Sample::F32).with_transfer(Transfer::Linear);
        let mut places = Image::new(width, height, format).unwrap();
        for (at, pixel) in places.as_bytes_mut().chunks_exact_mut(12).enumerate() {
            pixel[..4].copy_from_slice(&((at % width) as f32 + 0.5).to_ne_bytes());
            pixel[4..8].copy_from_slice(&((at / width) as f32 + 0.5).to_ne_bytes());
        }
        let moved = into_new(&places, size, |src, dst| plan.apply(&mut Context::new(), src, dst));
        let value =
            |at: usize| f64::from(f32::from_ne_bytes(moved.as_bytes()[4 * at..][..4].try_into().unwrap()));
        Self([
            (0..size.0).map(|x| value(3 * x)).collect(),
            (0..size.1).map(|y| value(3 * y * size.0 + 1)).collect(),
        ])
    }

    /// The part of the source's side that is shown.
    fn shown(&self, axis: usize) -> [f64; 2] {
        let sources = &self.0[axis];
        [sources[0] - 1.5, sources[sources.len() - 1] + 1.5]
    }

    fn place(&self, axis: usize, source: f64) -> f64 {
        let sources = &self.0[axis];
        let next = sources.partition_point(|&other| other < source).clamp(1, sources.len() - 1);
        next as f64 - 0.5 + (source - sources[next - 1]) / (sources[next] - sources[next - 1])
    }

    /// The share of a box, given as x, y, width and height, that is shown.
    pub fn share_shown(&self, bounds: [f64; 4]) -> f64 {
        let share = |axis: usize| {
            let ([low, high], start, length) = (self.shown(axis), bounds[axis], bounds[axis + 2]);
            ((start + length).min(high) - start.max(low)).max(0.0) / length
        };
        share(0) * share(1)
    }

    /// The factor, at least 1, by which a box's proportions change.
    pub fn distortion_of(&self, bounds: [f64; 4]) -> f64 {
        let scale = |axis: usize| {
            let ([low, high], start) = (self.shown(axis), bounds[axis]);
            let (start, end) = (start.max(low), (start + bounds[axis + 2]).min(high));
            (self.place(axis, end) - self.place(axis, start)) / (end - start)
        };
        (scale(0) / scale(1)).max(scale(1) / scale(0))
    }

    /// The largest change of proportions anywhere, over stretches of eight pixels.
    pub fn most_distortion(&self) -> f64 {
        let [columns, rows] = [0, 1].map(|axis| {
            let inner = &self.0[axis][3..self.0[axis].len() - 3];
            let steps = inner.windows(9).map(|stretch| stretch[8] - stretch[0]);
            steps.fold([f64::MAX, 0.0], |[low, high], step| [low.min(step), high.max(step)])
        });
        (columns[1] / rows[0]).max(rows[1] / columns[0])
    }

    /// How far any column or row that both show lies from its place in `other`, as a share of the result's side.
    pub fn largest_move_from(&self, other: &Self) -> f64 {
        let moves = (0..2).flat_map(|axis| {
            let (own, others) = (&self.0[axis], &other.0[axis]);
            let is_shared = move |&at: &usize| (others[3]..others[others.len() - 4]).contains(&own[at]);
            let moved =
                move |at: usize| (other.place(axis, own[at]) - (at as f64 + 0.5)).abs() / own.len() as f64;
            assert!(
                (3..own.len() - 3).filter(is_shared).count() * 2 > own.len(),
                "they show different things"
            );
            (3..own.len() - 3).filter(is_shared).map(moved)
        });
        moves.fold(0.0, f64::max)
    }

    /// How far a line's shown part leaves its chord, as a share of the result's height.
    pub fn bend_of(&self, [start, end]: [[f64; 2]; 2]) -> f64 {
        let on_line =
            |step: i32| [0, 1].map(|axis| start[axis] + (end[axis] - start[axis]) * f64::from(step) / 400.0);
        let is_shown = |point: &[f64; 2]| {
            (0..2).all(|axis| (self.0[axis][2]..self.0[axis][self.0[axis].len() - 3]).contains(&point[axis]))
        };
        let landed = |point: [f64; 2]| [0, 1].map(|axis| self.place(axis, point[axis]));
        let points: Vec<_> = (0..=400).map(on_line).filter(is_shown).map(landed).collect();
        distance_from_chord(&points) / self.0[1].len() as f64
    }
}

pub fn distance_from_chord(points: &[[f64; 2]]) -> f64 {
    let (first, last) = (points[0], points[points.len() - 1]);
    let (across, down) = (last[0] - first[0], last[1] - first[1]);
    let offset =
        |[x, y]: &[f64; 2]| ((x - first[0]) * down - (y - first[1]) * across).abs() / across.hypot(down);
    points.iter().map(offset).fold(0.0, f64::max)
}

/// Draws a line about two pixels thick, between two ends, on an RGB8 image.
pub fn paint_line(image: &mut Image, [start, end]: [[f64; 2]; 2], color: [u8; 3]) {
    let (width, across, down) = (image.width(), end[0] - start[0], end[1] - start[1]);
    let length = across.hypot(down);
    for (at, pixel) in image.as_bytes_mut().as_chunks_mut().0.iter_mut().enumerate() {
        let (x, y) = ((at % width) as f64 + 0.5 - start[0], (at / width) as f64 + 0.5 - start[1]);
        if (x * down - y * across).abs() <= length {
            *pixel = color;
        }
    }
}
