//! From the components' blocks to rows of pixels.
//!
//! Samples at half the resolution are interpolated, and coarser ones repeated, which is what libjpeg shows.

use super::decoder::{Coding, Component, Frame};
use super::idct;
use super::scan::{Block, cut_short};
use crate::error::Result;
use crate::files::outlet::Outlet;
use crate::pixels::Size;
use crate::run::{Buffer, Run, Simd, vectorised};

/// A band is interpolated from its neighbours too.
const KEPT_BANDS: usize = 3;

pub(super) struct Upsampler {
    simd: Simd,
    coding: Coding,
    /// For each component, a ring of its latest bands of samples.
    rings: Vec<Buffer<u8>>,
    /// Four times a row's samples, between copies of its first and its last.
    sums: Buffer<u16>,
    /// A row of each component at full resolution.
    rows: Buffer<u8>,
}

impl Upsampler {
    pub fn new(run: Run, frame: &Frame, coding: Coding) -> Result<Self> {
        let ring = |own: &Component| {
            run.buffer(64 * own.blocks_across * own.down * frame.units_per_band() * KEPT_BANDS)
        };
        Ok(Self {
            simd: run.simd,
            coding,
            rings: frame.components.iter().map(ring).collect::<Result<_>>()?,
            sums: run.buffer(frame.width + 2)?,
            rows: run.buffer(4 * (frame.width + 1))?,
        })
    }

    /// Makes the samples of a row of units.
    pub fn transform(&mut self, frame: &Frame, row: usize, blocks: &[Block]) -> Result<()> {
        for (component, ring) in frame.components.iter().zip(&mut self.rings) {
            let Component { down, blocks_across, first_block, .. } = *component;
            let scales = component.scales.as_deref().ok_or_else(cut_short)?;
            let samples =
                &mut ring[row % (frame.units_per_band() * KEPT_BANDS) * 64 * blocks_across * down..];
            let rows =
                blocks[first_block..].chunks(blocks_across).zip(samples.chunks_mut(64 * blocks_across));
            rows.take(down)
                .for_each(|(blocks, samples)| idct::inverse_row(self.simd, blocks, scales, samples));
        }
        Ok(())
    }

    /// Gives the pixels of the band before the one that was just transformed; at the end, its own too.
    pub fn give(&mut self, frame: &Frame, transformed: usize, outlet: &mut Outlet) -> Result<()> {
        let band_rows = frame.layout().band_rows;
        let is_last = (transformed + 1) * band_rows >= frame.height;
        (transformed.max(1) - 1..transformed + usize::from(is_last)).try_for_each(|band| {
            outlet.put(band_rows.min(frame.height - band * band_rows), |pixels| {
                self.fill(frame, band * band_rows, pixels);
                Ok(())
            })
        })
    }

    fn fill(&mut self, frame: &Frame, top: usize, pixels: &mut [u8]) {
        let (width, count) = (frame.width, frame.components.len());
        for (y, pixels) in (top..).zip(pixels.chunks_exact_mut(width * count)) {
            let (mut planes, spare) = ([&[][..]; 4], self.rows.chunks_exact_mut(width + 1));
            for (at, ((component, ring), row)) in
                frame.components.iter().zip(&self.rings).zip(spare).enumerate()
            {
                planes[at] =
                    &full_row(self.simd, frame.unit, (component, ring), y, &mut self.sums, row)[..width];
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
    (component, ring): (&Component, &'a [u8]),
    y: usize,
    sums: &mut [u16],
    row: &'a mut [u8],
) -> &'a [u8] {
    let Component { across, down, width, height, blocks_across, .. } = *component;
    let sample_row =
        |y: usize| &ring[y % (ring.len() / (8 * blocks_across)) * 8 * blocks_across..][..8 * blocks_across];
    let near = sample_row(y * down / unit.1);
    let (is_full, is_half) = (across == unit.0, 2 * across == unit.0 && width > 2);
    let far = match unit.1 {
        _ if !is_full && !is_half => None,
        unit if unit == down => Some(near),
        unit if unit == 2 * down => Some(sample_row(if y.is_multiple_of(2) {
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
