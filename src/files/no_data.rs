//! Holes in measurements: samples of the value that a TIFF's GDAL_NODATA tag names, and NaN.
//!
//! They stay out of an operation's sums by passing through it as transparent pixels.

use std::ops::Range;

use super::native::Numbers;
use super::rows::{all_pixels, layout_of};
use crate::error::Result;
use crate::pixels::{Curves, Format, Image, ImageView, ImageViewMut, Layout, Sample};
use crate::run::Run;

/// A result's pixel has a value if at least this much of it had. A half, less rounding, so that holes do not grow.
const LEAST_COVER: f32 = 0.497;

pub(super) const NAME: &str = "the value that marks missing data";

/// An operation on a frame, and the limits that the work around it keeps to.
pub(super) trait Operation {
    fn render(&mut self, src: ImageView, dst: ImageViewMut) -> Result<()>;
    /// Runs work that can be cancelled, but does not move the progress.
    fn beside<T>(&mut self, work: impl FnOnce(Run) -> Result<T>) -> Result<T>;
}

#[derive(Clone, Debug)]
pub(super) struct NoData {
    /// The tag's value.
    pub text: String,
    /// As the file's samples have it.
    pub stored: f64,
    /// As a frame's samples have it. For integers that cannot hold it, it equals none.
    pub in_frames: f32,
    /// Whether the frames were made with no regard to the holes of their source.
    pub is_ignored: bool,
}

impl NoData {
    /// `None` if `text` is no number.
    pub fn parse(text: &[u8], numbers: Numbers, sample: Sample) -> Option<Self> {
        let text = str::from_utf8(text).ok()?.trim_matches(['\0', ' ']);
        let stored: f64 = text.parse().ok()?;
        let in_frames = match numbers {
            Numbers::Signed => (stored + f64::from(sample.full_scale() + 1.0) / 2.0) as f32,
            Numbers::Unsigned32 => (stored / 4_294_967_296.0) as f32,
            Numbers::Signed32 => (stored / 2_147_483_648.0) as f32,
            Numbers::Half => half::f16::from_f64(stored).to_f32(),
            // Writers print the largest float with too few digits.
            Numbers::AsInFrames if (stored.abs() / f64::from(f32::MAX) - 1.0).abs() < 1e-5 => {
                f32::MAX.copysign(stored as f32)
            }
            _ => stored as f32,
        };
        Some(Self { text: text.into(), stored, in_frames, is_ignored: false })
    }

    fn is_hole(&self, pixel: &[u8], channels: &Range<usize>, sample: Sample) -> bool {
        channels
            .clone()
            .map(|at| read(pixel, at, sample))
            .all(|value| value == self.in_frames || value.is_nan())
    }

    fn has_holes(&self, run: Run, frame: &Image, channels: &Range<usize>) -> Result<bool> {
        let sample = frame.format().sample;
        all_pixels(run, frame, |pixel| !self.is_hole(pixel, channels, sample)).map(|all| !all)
    }

    /// Draws `dst` from `src`, which have one format, with the holes of each band kept out of the operation's sums.
    pub fn draw(&self, operation: &mut impl Operation, src: &Image, dst: &mut Image) -> Result<()> {
        let format = src.format();
        // In a photo, a pixel that is only pure red is no hole in its green.
        let is_photo = matches!(format.layout, Layout::Rgb | Layout::Rgba) && format.sample == Sample::U8;
        let (width, mut results) = (if is_photo { 3 } else { 1 }, Vec::new());
        for first in (0..format.layout.color_channels()).step_by(width) {
            let channels = first..first + width;
            if operation.beside(|run| self.has_holes(run, src, &channels))? {
                let (band, mut result) = operation.beside(|run| {
                    Ok((self.with_alpha(run, src, &channels)?, self.with_alpha(run, dst, &channels)?))
                })?;
                operation.render(band.view(), result.view_mut())?;
                results.push((channels, result));
            }
        }
        if results.len() * width < format.channels() {
            operation.render(src.view(), dst.view_mut())?;
        }
        results.iter().try_for_each(|(channels, result)| {
            operation.beside(|run| self.put_back(run, result, dst, channels))
        })
    }

    /// Some of a frame's channels, transparent in their holes.
    fn with_alpha(&self, run: Run, frame: &Image, channels: &Range<usize>) -> Result<Image> {
        let (given, count) = (frame.format(), channels.len());
        let format = Format { layout: layout_of(count, true), ..given };
        let mut part = Image::temporary(run, frame.width(), frame.height(), format)?;
        let bytes = channels.start * given.sample.bytes()..channels.end * given.sample.bytes();
        let rows = frame.as_bytes().chunks(frame.width() * given.pixel_bytes());
        for (from, to) in rows.zip(part.as_bytes_mut().chunks_mut(frame.width() * format.pixel_bytes())) {
            for (from, to) in from.chunks(given.pixel_bytes()).zip(to.chunks_mut(format.pixel_bytes())) {
                if !self.is_hole(from, channels, given.sample) {
                    to[..bytes.len()].copy_from_slice(&from[bytes.clone()]);
                    write(to, count, given.sample, given.sample.full_scale());
                }
            }
            run.report(0.0)?;
        }
        Ok(match frame.curves() {
            Some(curves) if curves.channels() > count => {
                let len = curves.values().len() / curves.channels();
                part.with_curves(Curves::new(1, curves.values()[channels.start * len..][..len].to_vec())?)
            }
            Some(curves) => part.with_curves(curves.clone()),
            None => part,
        })
    }

    fn put_back(&self, run: Run, part: &Image, frame: &mut Image, channels: &Range<usize>) -> Result<()> {
        let (format, width, part_bytes) = (frame.format(), frame.width(), part.format().pixel_bytes());
        let (sample, full) = (format.sample, format.sample.full_scale());
        let beside_hole = match self.in_frames {
            hole if sample == Sample::F32 => {
                if hole > 0.0 {
                    hole.next_down()
                } else {
                    hole.next_up()
                }
            }
            hole => {
                if hole < full {
                    hole + 1.0
                } else {
                    hole - 1.0
                }
            }
        };
        let rows = frame.as_bytes_mut().chunks_mut(width * format.pixel_bytes());
        for (from, to) in part.as_bytes().chunks(width * part_bytes).zip(rows) {
            for (from, to) in from.chunks(part_bytes).zip(to.chunks_mut(format.pixel_bytes())) {
                let has_value = read(from, channels.len(), sample) >= LEAST_COVER * full;
                for (index, at) in channels.clone().enumerate() {
                    write(to, at, sample, if has_value { read(from, index, sample) } else { self.in_frames });
                }
                // A value must not become a hole by chance, as when a filter's dip is clamped to 0.
                if has_value && self.is_hole(to, channels, sample) {
                    channels.clone().for_each(|at| write(to, at, sample, beside_hole));
                }
            }
            run.report(0.0)?;
        }
        Ok(())
    }
}

#[inline]
fn read(pixel: &[u8], channel: usize, sample: Sample) -> f32 {
    match sample {
        Sample::U8 => pixel[channel].into(),
        Sample::U16 => u16::from_ne_bytes(pixel.as_chunks().0[channel]).into(),
        _ => f32::from_ne_bytes(pixel.as_chunks().0[channel]),
    }
}

#[inline]
pub(super) fn write(pixel: &mut [u8], channel: usize, sample: Sample, value: f32) {
    match sample {
        Sample::U8 => pixel[channel] = value as u8,
        Sample::U16 => pixel.as_chunks_mut().0[channel] = (value as u16).to_ne_bytes(),
        _ => pixel.as_chunks_mut().0[channel] = value.to_ne_bytes(),
    }
}
