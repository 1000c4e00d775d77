//! Whole frames from the patches that animated files store, and back. A picture holds only whole frames.

use std::borrow::Cow;
use std::ops::Range;

use super::rows::copy_in_steps;
use super::{bad_data, out_of_memory};
use crate::error::Result;
use crate::pixels::{Format, Image};
use crate::run::Run;

/// What becomes of a patch's area once its frame has been shown.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Disposal {
    Keep,
    Clear,
    Restore,
}

pub(super) struct Patch<'a> {
    /// In the canvas's format, which has alpha unless no patch blends.
    pub pixels: &'a [u8],
    pub left: usize,
    pub top: usize,
    pub width: usize,
    pub blends: bool,
    pub disposal: Disposal,
}

pub(super) struct Canvas {
    image: Image,
    frames: Vec<Image>,
}

impl Canvas {
    pub fn new(run: Run, width: usize, height: usize, format: Format) -> Result<Self> {
        Ok(Self { image: Image::temporary(run, width, height, format)?, frames: Vec::new() })
    }

    pub fn add(&mut self, run: Run, patch: &Patch) -> Result<()> {
        let format = self.image.format();
        let mut frame = Image::temporary(run, self.image.width(), self.image.height(), format)?;
        copy_in_steps(run, self.image.as_bytes(), frame.as_bytes_mut())?;
        for_rows_under(run, &mut frame, patch, &|under, over| {
            if !patch.blends || !format.has_alpha() {
                return under.copy_from_slice(over);
            }
            let pixels =
                under.chunks_exact_mut(format.pixel_bytes()).zip(over.chunks_exact(format.pixel_bytes()));
            pixels.for_each(|(under, over)| blend(under, over, format.sample.bytes()));
        })?;
        match patch.disposal {
            Disposal::Keep => copy_in_steps(run, frame.as_bytes(), self.image.as_bytes_mut())?,
            Disposal::Clear => for_rows_under(run, &mut self.image, patch, &|under, _| under.fill(0))?,
            Disposal::Restore => {}
        }
        self.frames.try_reserve(1).map_err(|_| out_of_memory())?;
        self.frames.push(frame);
        Ok(())
    }

    pub fn finish(self) -> Result<Vec<Image>> {
        if self.frames.is_empty() { Err(bad_data("it has no frame")) } else { Ok(self.frames) }
    }
}

/// Pairs the patch's rows with the image's, as far as they overlap.
fn for_rows_under(
    run: Run,
    image: &mut Image,
    patch: &Patch,
    visit: &dyn Fn(&mut [u8], &[u8]),
) -> Result<()> {
    let (bytes, width) = (image.format().pixel_bytes(), image.width());
    let visible = patch.width.min(width.saturating_sub(patch.left)) * bytes;
    if visible > 0 {
        let rows = image.as_bytes_mut().chunks_exact_mut(width * bytes).skip(patch.top);
        for (under, over) in rows.zip(patch.pixels.chunks_exact(patch.width * bytes)) {
            visit(&mut under[patch.left * bytes..][..visible], &over[..visible]);
            run.report(0.0)?;
        }
    }
    Ok(())
}

/// Puts one pixel of straight alpha over another, with samples of `size` bytes.
fn blend(under: &mut [u8], over: &[u8], size: usize) {
    let read = |sample: &[u8]| {
        if size == 1 { f32::from(sample[0]) } else { u16::from_ne_bytes([sample[0], sample[1]]).into() }
    };
    let (full, alpha_at) = (read(&[u8::MAX; 2]), under.len() - size);
    let cover = read(&over[alpha_at..]);
    if cover == 0.0 {
        return;
    }
    if cover == full {
        return under.copy_from_slice(over);
    }
    let rest = read(&under[alpha_at..]) * (1.0 - cover / full);
    for at in (0..under.len()).step_by(size) {
        let mixed = (read(&over[at..]) * cover + read(&under[at..]) * rest) / (cover + rest);
        let value = (if at == alpha_at { cover + rest } else { mixed } + 0.5) as u16;
        if size == 1 {
            under[at] = value as u8
        } else {
            under[at..at + 2].copy_from_slice(&value.to_ne_bytes())
        }
    }
}

/// A rectangle of a frame.
#[derive(Clone, Debug)]
pub(super) struct Area {
    pub columns: Range<usize>,
    pub rows: Range<usize>,
}

impl Area {
    pub fn whole(image: &Image) -> Self {
        Self { columns: 0..image.width(), rows: 0..image.height() }
    }

    /// The smallest that holds every pixel whose index `is_wanted` takes. Files have no empty patches, so it
    /// has at least one pixel.
    pub fn around(run: Run, image: &Image, is_wanted: impl Fn(usize) -> bool) -> Result<Self> {
        let (width, mut found) = (image.width(), None::<Self>);
        for y in 0..image.height() {
            if let Some(left) = (0..width).find(|x| is_wanted(y * width + x)) {
                let right = (left..width).rfind(|x| is_wanted(y * width + x)).unwrap_or(left) + 1;
                let area = found.get_or_insert(Self { columns: left..right, rows: y..y });
                area.columns = area.columns.start.min(left)..area.columns.end.max(right);
                area.rows.end = y + 1;
            }
            run.report(0.0)?;
        }
        Ok(found.unwrap_or(Self { columns: 0..1, rows: 0..1 }))
    }

    /// Where the frame at `index` differs from the one before it; all of the first.
    pub fn changed(run: Run, frames: &[Cow<Image>], index: usize) -> Result<Self> {
        let Some(before) = index.checked_sub(1) else { return Ok(Self::whole(&frames[0])) };
        let (before, now) = (frames[before].as_bytes(), frames[index].as_bytes());
        let size = frames[0].format().pixel_bytes();
        Self::around(run, &frames[0], |at| (at * size..(at + 1) * size).any(|at| before[at] != now[at]))
    }

    /// The bytes of its rows in `image`.
    pub fn rows_in<'a>(&self, image: &'a Image) -> impl Iterator<Item = &'a [u8]> + use<'a> {
        let (size, columns) = (image.format().pixel_bytes(), self.columns.clone());
        let rows =
            image.as_bytes().chunks_exact(image.width() * size).take(self.rows.end).skip(self.rows.start);
        rows.map(move |row| &row[columns.start * size..columns.end * size])
    }
}

/// Delays in whole ticks of `tick` milliseconds. Each frame's end is rounded, so that errors do not add up.
pub(super) fn delays_in_ticks(delays: &[f64], tick: f64) -> impl Iterator<Item = u32> {
    let (mut elapsed, mut ticks) = (0.0, 0.0);
    delays.iter().map(move |delay| {
        elapsed += delay;
        let start = std::mem::replace(&mut ticks, (elapsed / tick).round());
        (ticks - start) as u32
    })
}
