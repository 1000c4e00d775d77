//! Points of edges, kept by their direction so that those on a line are quick to find.

use std::f32::consts::PI;
use std::ops::Range;

use crate::error::Result;
use crate::run::{Buffer, Run, Simd, vectorised};

/// Directions are told apart in this many steps.
const STEPS: usize = 1440;
/// This many points are tested together.
const GROUP: usize = 16;

#[derive(Clone, Copy, bytemuck::Zeroable, bytemuck::Pod)]
#[repr(C)]
pub(super) struct Point {
    /// From the picture's centre.
    pub x: f32,
    pub y: f32,
    /// The direction across the edge, from 0 to pi.
    pub angle: f32,
    pub contrast: f32,
}

pub(super) struct Points {
    simd: Simd,
    pub xs: Buffer<f32>,
    pub ys: Buffer<f32>,
    /// Zero for a point that a line has used.
    pub contrasts: Buffer<f32>,
    /// For each step, the points before it.
    starts: Buffer<u32>,
}

impl Points {
    pub fn new(run: Run, points: &[Point]) -> Result<Self> {
        let step_of = |point: &Point| ((point.angle * (STEPS as f32 / PI)) as usize).min(STEPS - 1);
        let (mut starts, new) = (run.buffer::<u32>(STEPS + 1)?, || run.buffer::<f32>(points.len() + GROUP));
        let (mut xs, mut ys, mut contrasts) = (new()?, new()?, new()?);
        points.iter().for_each(|point| starts[step_of(point)] += 1);
        (0..STEPS).for_each(|step| starts[step + 1] += starts[step]);
        for point in points {
            starts[step_of(point)] -= 1;
            let at = starts[step_of(point)] as usize;
            (xs[at], ys[at], contrasts[at]) = (point.x, point.y, point.contrast);
        }
        Ok(Self { simd: run.simd, xs, ys, contrasts, starts })
    }

    /// The points whose angle is within `tolerance` of `angle`. As angles wrap, they may lie at both ends.
    pub fn facing(&self, angle: f32, tolerance: f32) -> [Range<usize>; 2] {
        let before =
            |angle: f32| self.starts[((angle * (STEPS as f32 / PI) + 0.5) as usize).min(STEPS)] as usize;
        let wrapped = if angle < PI / 2.0 { angle + PI } else { angle - PI };
        [angle, wrapped].map(|angle| before(angle - tolerance)..before(angle + tolerance))
    }

    /// Calls `take` with each unused point of `range` that is within `reach` of the line `x cos + y sin = distance`.
    pub fn for_each_near(
        &self,
        range: Range<usize>,
        line: [f32; 3],
        reach: f32,
        take: &mut dyn FnMut(usize),
    ) {
        for_each_near(self.simd, self, range, line, reach, take)
    }
}

vectorised! {
    fn for_each_near(simd: Simd, points: &Points, range: Range<usize>, line: [f32; 3], reach: f32, take: &mut dyn FnMut(usize)) {
        let [cos, sin, distance] = line;
        let groups = points.xs[range.start..].as_chunks::<GROUP>().0.iter().zip(points.ys[range.start..].as_chunks::<GROUP>().0);
        for (first, (xs, ys)) in range.clone().step_by(GROUP).zip(groups) {
            let mut left = 0u32;
            for at in 0..GROUP {
                left |= u32::from((xs[at] * cos + ys[at] * sin - distance).abs() <= reach) << at;
            }
            while left != 0 {
                let index = first + left.trailing_zeros() as usize;
                if index < range.end && points.contrasts[index] > 0.0 {
                    take(index);
                }
                left &= left - 1;
            }
        }
    }
}
