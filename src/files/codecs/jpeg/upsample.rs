//! From the components' samples to rows of pixels.
//!
//! Samples at half the resolution are interpolated, and coarser ones repeated, which is what libjpeg shows.

use super::decoder::{Coding, Frame};
use crate::error::Result;
use crate::files::outlet::Outlet;
use crate::pixels::Size;
use crate::run::{Buffer, Run, Simd, vectorised};

/// A band is interpolated from its neighbours too.
const KEPT_BANDS: usize = 3;

/// The latest samples of one component.
struct Plane {
    /// Its blocks in a minimum coded unit, across and down.
    across: usize,
    down: usize,
    width: usize,
    height: usize,
    stride: usize,
    /// A ring of bands.
    samples: Buffer<u8>,
}

impl Plane {
    fn sample_row(&self, y: usize) -> &[u8] {
        &self.samples[y % (self.samples.len() / self.stride) * self.stride..][..self.stride]
    }
}

pub(super) struct Upsampler {
    simd: Simd,
    coding: Coding,
    size: Size,
    unit: Size,
    band_rows: usize,
    planes: Vec<Plane>,
    /// Four times a row's samples, between copies of its first and its last.
    sums: Buffer<u16>,
    /// A row of each component at full resolution.
    rows: Buffer<u8>,
}

impl Upsampler {
    pub fn new(run: Run, frame: &Frame, coding: Coding) -> Result<Self> {
        let planes = frame.components.iter().map(|own| {
            let stride = 8 * own.blocks_across;
            let samples = run.buffer(stride * 8 * own.down * frame.units_per_band() * KEPT_BANDS)?;
            Ok(Plane {
                across: own.across,
                down: own.down,
                width: own.width,
                height: own.height,
                stride,
                samples,
            })
        });
        Ok(Self {
            simd: run.simd,
            coding,
            size: (frame.width, frame.height),
            unit: frame.unit,
            band_rows: 8 * frame.unit.1 * frame.units_per_band(),
            planes: planes.collect::<Result<_>>()?,
            sums: run.buffer(frame.width + 2)?,
            rows: run.buffer(4 * (frame.width + 1))?,
        })
    }

    /// Takes the samples of a band, and gives the pixels of the one before it; at the end, its own too.
    pub fn take(&mut self, index: usize, mut band: &[u8], outlet: &mut Outlet) -> Result<()> {
        for plane in &mut self.planes {
            let len = plane.samples.len() / KEPT_BANDS;
            plane.samples[index % KEPT_BANDS * len..][..len].copy_from_slice(&band[..len]);
            band = &band[len..];
        }
        let is_last = (index + 1) * self.band_rows >= self.size.1;
        for band in index.max(1) - 1..index + usize::from(is_last) {
            let top = band * self.band_rows;
            outlet.put(self.band_rows.min(self.size.1 - top), |pixels| {
                self.fill(top, pixels);
                Ok(())
            })?;
        }
        Ok(())
    }

    fn fill(&mut self, top: usize, pixels: &mut [u8]) {
        let (width, count) = (self.size.0, self.planes.len());
        for (y, pixels) in (top..).zip(pixels.chunks_exact_mut(width * count)) {
            let (mut planes, mut spare) = ([&[][..]; 4], self.rows.chunks_exact_mut(width + 1));
            for ((plane, component), row) in planes.iter_mut().zip(&self.planes).zip(&mut spare) {
                *plane = &full_row(self.simd, self.unit, component, y, &mut self.sums, row)[..width];
            }
            match (count, self.coding) {
                (1, _) => pixels.copy_from_slice(planes[0]),
                (3, Coding::YCbCr) => ycbcr_to_rgb(self.simd, planes[0], planes[1], planes[2], pixels),
                (_, coding) => interleave(&planes[..count], coding, pixels),
            }
        }
    }
}

/// `row` has room for one sample more than the frame is wide.
fn full_row<'a>(
    simd: Simd,
    unit: Size,
    component: &'a Plane,
    y: usize,
    sums: &mut [u16],
    row: &'a mut [u8],
) -> &'a [u8] {
    let Plane { across, down, width, height, .. } = *component;
    let near = component.sample_row(y * down / unit.1);
    let (is_full, is_half) = (across == unit.0, 2 * across == unit.0 && width > 2);
    let far = match unit.1 {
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
        _ if is_full && unit.1 != 2 * down => return near,
        Some(far) if is_full => interpolate_down(simd, near, far, row),
        Some(far) => interpolate_both(simd, &near[..width], &far[..width], &mut sums[..width + 2], row),
        None => (0..row.len() - 1).for_each(|x| row[x] = near[x * across / unit.0]),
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
