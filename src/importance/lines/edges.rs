//! Points that lie on a clear edge or a thin line, with its direction. They are taken on every third row and
//! column only, counted from the nearer border, so that a flipped picture has the flipped points.

use std::f32::consts::PI;

use super::points::{Point, Points};
use crate::error::Result;
use crate::importance::picture::{Picture, Rgba};
use crate::pixels::Plane;
use crate::run::{Buffer, Run, Simd, vectorised};

/// The distance between the rows, and the columns, that points are taken on.
pub(super) const SPACING: usize = 3;
/// The least contrast of an edge, as a share of that from black to white.
const LEAST_CONTRAST: f32 = 0.025;
/// How much of the contrast around a point must run in one direction.
const LEAST_COHERENCE: f32 = 0.6;

/// The structure tensor of each pixel of a row: the parts xx, yy and xy, one after another.
struct TensorRow(Buffer<f32>);

fn is_sampled(at: usize, side: usize) -> bool {
    at.min(side - 1 - at).is_multiple_of(SPACING)
}

/// For each axis, whether the picture is lighter towards its end. A flip changes that exactly.
pub(super) fn leanings(run: Run, picture: &Picture) -> Result<[bool; 2]> {
    let ((width, height), mut rows, mut moments) = (picture.size(), picture.rows(run)?, [0; 2]);
    let from_middle = |at: usize, side: usize| 2 * at as i64 + 1 - side as i64;
    for y in (0..height).filter(|&y| is_sampled(y, height)) {
        let mut total = 0;
        for (x, color) in rows.read(y).iter().enumerate() {
            let level = i64::from(((color[0] + color[1] + color[2]) * 255.0) as i32);
            (moments[0], total) = (moments[0] + level * from_middle(x, width), total + level);
        }
        moments[1] += total * from_middle(y, height);
    }
    Ok(moments.map(|moment| moment > 0))
}

/// The points of the picture with some axes flipped.
pub(super) fn find(run: Run, picture: &Picture, flips: [bool; 2]) -> Result<Points> {
    let ((width, height), mut rows) = (picture.size(), picture.rows(run)?);
    let (mut points, mut count) = (run.buffer::<Point>(width * height / 2 + width + height)?, 0);
    if width.min(height) < 8 {
        return Points::new(run, &[]);
    }
    let mut colors = Plane::<f32>::new(run, 3 * width, 3)?;
    let ring = || (0..3).map(|_| run.buffer(3 * width).map(TensorRow)).collect::<Result<Vec<_>>>();
    let (mut tensors, mut smooth) = (ring()?, ring()?);
    let (mut sampled, mut flags) = (run.buffer::<u32>(width)?, run.buffer::<u8>(width.next_multiple_of(8))?);
    sampled.iter_mut().enumerate().for_each(|(x, flag)| *flag = is_sampled(x, width).into());
    // Each stage needs three rows of the one before, and so runs one row behind it.
    for latest in 0..height {
        let row = rows.read(if flips[1] { height - 1 - latest } else { latest });
        split_colors(run.simd, row, flips[0], colors.row_mut(latest % 3));
        let last_three = |lag: usize| [1, 2, 3].map(|step| (latest - lag + step) % 3);
        if latest >= 2 {
            tensor(run.simd, last_three(0).map(|at| colors.row(at)), &mut tensors[(latest - 1) % 3].0);
        }
        if latest >= 4 {
            blur(run.simd, last_three(1).map(|at| &*tensors[at].0), &mut smooth[(latest - 2) % 3].0);
        }
        if latest < 6 {
            continue;
        }
        let (y, around @ [_, own, _]) = (latest - 3, last_three(2).map(|at| &*smooth[at].0));
        flag_peaks(run.simd, around, &sampled, is_sampled(y, height), &mut flags);
        for (first, &eight) in (0..).step_by(8).zip(flags.as_chunks().0) {
            let mut left = u64::from_le_bytes(eight);
            while left != 0 && count < points.len() {
                let x = first + left.trailing_zeros() as usize / 8;
                let angle = libm::atan2f(2.0 * own[2 * width + x], own[x] - own[width + x]) / 2.0;
                points[count] = Point {
                    x: x as f32 - (width - 1) as f32 / 2.0,
                    y: y as f32 - (height - 1) as f32 / 2.0,
                    angle: if angle < 0.0 { angle + PI } else { angle.abs() },
                    contrast: (own[x] + own[width + x]).sqrt(),
                };
                (left, count) = (left & (left - 1), count + 1);
            }
        }
    }
    Points::new(run, &points[..count])
}

vectorised! {
    fn split_colors(simd: Simd, row: &[Rgba], is_flipped: bool, out: &mut [f32]) {
        let (reds, others) = out.split_at_mut(row.len());
        let (greens, blues) = others.split_at_mut(row.len());
        for (((red, green), blue), color) in reds.iter_mut().zip(&mut *greens).zip(&mut *blues).zip(row) {
            (*red, *green, *blue) = (color[0], color[1], color[2]);
        }
        if is_flipped {
            [reds, greens, blues].into_iter().for_each(<[f32]>::reverse);
        }
    }
}

vectorised! {
    /// Sets a flag of 1 where the middle one of three rows of tensors has a point. `sampled` tells the columns.
    fn flag_peaks(simd: Simd, rows: [&[f32]; 3], sampled: &[u32], is_row_sampled: bool, flags: &mut [u8]) {
        let (width, inner) = (sampled.len(), sampled.len() - 6);
        let part = |row: usize, part: usize, x: usize| &rows[row][part * width + x..][..inner];
        let both = |row: usize, x: usize| [part(row, 0, x), part(row, 1, x)];
        let (own, twists, sampled, flags) = (both(1, 3), part(1, 2, 3), &sampled[3..][..inner], &mut flags[3..][..inner]);
        let (left, right, above, below) = (both(1, 2), both(1, 4), both(0, 3), both(2, 3));
        for x in 0..inner {
            let energy = |[xx, yy]: [&[f32]; 2]| xx[x] + yy[x];
            let (total, along, twist) = (energy(own), own[0][x] - own[1][x], twists[x]);
            // A steep edge is sampled on rows, and a shallow one on columns, where it is strongest.
            let is_steep_peak = (along > 0.0) & is_row_sampled & (total >= energy(left)) & (total >= energy(right));
            let is_shallow_peak = (along <= 0.0) & (sampled[x] != 0) & (total >= energy(above)) & (total >= energy(below));
            let is_clear = (total > LEAST_CONTRAST * LEAST_CONTRAST)
                & (along * along + 4.0 * twist * twist > (LEAST_COHERENCE * total).powi(2));
            flags[x] = u8::from((is_steep_peak | is_shallow_peak) & is_clear);
        }
    }
}

vectorised! {
    /// From three rows, each of three colours in turn. Scharr's weights give the truest directions.
    fn tensor(simd: Simd, rows: [&[f32]; 3], out: &mut [f32]) {
        const SCALE: f32 = 1.0 / (16.0 * 16.0 * 3.0);
        let width = out.len() / 3;
        let inner = width - 2;
        out.fill(0.0);
        let (xx, others) = out.split_at_mut(width);
        let (yy, xy) = others.split_at_mut(width);
        let (xx, yy, xy) = (&mut xx[1..][..inner], &mut yy[1..][..inner], &mut xy[1..][..inner]);
        for start in [0, width, 2 * width] {
            let tap = |row: usize, shift: usize| &rows[row][start + shift..][..inner];
            let (a, b, c, d, e) = (tap(0, 0), tap(0, 1), tap(0, 2), tap(1, 0), tap(1, 2));
            let (f, g, h) = (tap(2, 0), tap(2, 1), tap(2, 2));
            for x in 0..inner {
                let across = 3.0 * ((c[x] - a[x]) + (h[x] - f[x])) + 10.0 * (e[x] - d[x]);
                let down = 3.0 * ((f[x] - a[x]) + (h[x] - c[x])) + 10.0 * (g[x] - b[x]);
                xx[x] += across * across * SCALE;
                yy[x] += down * down * SCALE;
                xy[x] += across * down * SCALE;
            }
        }
    }
}

vectorised! {
    /// The mean of 3x3 values. Where one part of a row meets the next the result is wrong, and is not used.
    fn blur(simd: Simd, rows: [&[f32]; 3], out: &mut [f32]) {
        let inner = out.len() - 2;
        let tap = |row: usize, shift: usize| &rows[row][shift..][..inner];
        let (a, b, c, d, e) = (tap(0, 0), tap(0, 1), tap(0, 2), tap(1, 0), tap(1, 1));
        let (f, g, h, i, out) = (tap(1, 2), tap(2, 0), tap(2, 1), tap(2, 2), &mut out[1..][..inner]);
        for x in 0..inner {
            let corners = (a[x] + c[x]) + (g[x] + i[x]);
            out[x] = (corners + ((b[x] + h[x]) + (d[x] + f[x])) + e[x]) * (1.0 / 9.0);
        }
    }
}
