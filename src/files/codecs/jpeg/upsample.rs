//! From the components' samples to rows of pixels.
//!
//! Samples at half the resolution are interpolated, and coarser ones repeated, which is what libjpeg shows.

use std::ops::Range;

use super::decoder::{Coding, Component, Frame};
use crate::error::Result;
use crate::pixels::Image;
use crate::run::{Buffer, Run, Simd, vectorised};

pub(super) struct Upsampler {
    simd: Simd,
    coding: Coding,
    /// Four times a row's samples, between copies of its first and its last.
    sums: Buffer<u16>,
    /// A row of each component at full resolution.
    rows: Buffer<u8>,
}

impl Upsampler {
    pub fn new(run: Run, frame: &Frame, coding: Coding) -> Result<Self> {
        Ok(Self {
            simd: run.simd,
            coding,
            sums: run.buffer(frame.width + 2)?,
            rows: run.buffer(4 * (frame.width + 1))?,
        })
    }

    pub fn fill(&mut self, frame: &Frame, rows: Range<usize>, image: &mut Image) {
        let (width, count) = (frame.width, frame.components.len());
        for y in rows {
            let (mut planes, mut spare) = ([&[][..]; 4], self.rows.chunks_exact_mut(width + 1));
            for ((plane, component), row) in planes.iter_mut().zip(&frame.components).zip(&mut spare) {
                *plane = &full_row(self.simd, frame, component, y, &mut self.sums, row)[..width];
            }
            let pixels = &mut image.as_bytes_mut()[y * width * count..][..width * count];
            match (count, self.coding) {
                (1, _) => pixels.copy_from_slice(planes[0]),
                (3, Coding::YCbCr) => ycbcr_to_rgb(self.simd, planes[0], planes[1], planes[2], pixels),
                (_, coding) => interleave(&planes[..count], coding, pixels),
            }
        }
    }
}

fn full_row<'a>(
    simd: Simd,
    frame: &Frame,
    component: &'a Component,
    y: usize,
    sums: &mut [u16],
    row: &'a mut [u8],
) -> &'a [u8] {
    let Component { across, down, width, height, .. } = *component;
    let near = component.sample_row(y * down / frame.unit.1);
    let (is_full, is_half) = (across == frame.unit.0, 2 * across == frame.unit.0 && width > 2);
    let far = match frame.unit.1 {
        _ if !is_full && !is_half => None,
        unit if unit == down => Some(near),
        unit if unit == 2 * down => Some(component.sample_row(if y.is_multiple_of(2) {
            (y / 2).max(1) - 1
        } else {
            (y / 2 + 1).min(height - 1)
        })),
        _ => None,
    };
    match far {
        _ if is_full && frame.unit.1 != 2 * down => return near,
        Some(far) if is_full => interpolate_down(simd, near, far, row),
        Some(far) => interpolate_both(simd, &near[..width], &far[..width], &mut sums[..width + 2], row),
        None => (0..frame.width).for_each(|x| row[x] = near[x * across / frame.unit.0]),
    }
    row
}

vectorised! {
    fn interpolate_down(simd: Simd, near: &[u8], far: &[u8], row: &mut [u8]) {
        for ((to, &near), &far) in row.iter_mut().zip(near).zip(far) {
            *to = ((3 * u16::from(near) + u16::from(far) + 2) >> 2) as u8;
        }
    }
}

vectorised! {
    fn interpolate_both(simd: Simd, near: &[u8], far: &[u8], sums: &mut [u16], row: &mut [u8]) {
        for ((to, &near), &far) in sums[1..].iter_mut().zip(near).zip(far) {
            *to = 3 * u16::from(near) + u16::from(far);
        }
        (sums[0], sums[near.len() + 1]) = (sums[1], sums[near.len()]);
        let around = sums.iter().zip(&sums[1..]).zip(&sums[2..]);
        for (pair, ((&left, &middle), &right)) in row.as_chunks_mut().0.iter_mut().zip(around) {
            *pair = ((3 * middle + left + 8) >> 4 | (3 * middle + right + 7) >> 4 << 8).to_le_bytes();
        }
    }
}

/// JFIF's conversion, in 16 bits of fraction.
#[inline(always)]
fn to_rgb(luma: u8, blue: u8, red: u8) -> [u8; 3] {
    let (luma, blue, red) = ((i32::from(luma) << 16) + 0x8000, i32::from(blue) - 128, i32::from(red) - 128);
    let sample = |value: i32| (value >> 16).clamp(0, 255) as u8;
    [sample(luma + 91_881 * red), sample(luma - 22_554 * blue - 46_802 * red), sample(luma + 116_130 * blue)]
}

vectorised! {
    fn ycbcr_to_rgb(simd: Simd, luma: &[u8], blue: &[u8], red: &[u8], pixels: &mut [u8]) {
        for (((pixel, &luma), &blue), &red) in pixels.chunks_exact_mut(3).zip(luma).zip(blue).zip(red) {
            [pixel[0], pixel[1], pixel[2]] = to_rgb(luma, blue, red);
        }
    }
}

fn interleave(planes: &[&[u8]], coding: Coding, pixels: &mut [u8]) {
    for (x, pixel) in pixels.chunks_exact_mut(planes.len()).enumerate() {
        pixel.iter_mut().zip(planes).for_each(|(to, plane)| *to = plane[x]);
        if let (Coding::YCbCr | Coding::Ycck, [luma, blue, red, ..]) = (coding, &mut *pixel) {
            [*luma, *blue, *red] = to_rgb(*luma, *blue, *red);
        }
        match coding {
            Coding::InvertedInks => pixel.iter_mut().for_each(|value| *value = !*value),
            Coding::Ycck => pixel[3] = !pixel[3],
            _ => {}
        }
    }
}
