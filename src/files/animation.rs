//! Builds whole frames from the patches that GIF and APNG store.

use super::bad_data;
use crate::error::Result;
use crate::pixels::{Format, Image};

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
    pub frames: Vec<Image>,
}

impl Canvas {
    pub fn new(width: usize, height: usize, format: Format) -> Result<Self> {
        Ok(Self { image: Image::new(width, height, format)?, frames: Vec::new() })
    }

    pub fn add(&mut self, patch: &Patch) -> Result<()> {
        let format = self.image.format();
        let mut frame = Image::new(self.image.width(), self.image.height(), format)?;
        frame.as_bytes_mut().copy_from_slice(self.image.as_bytes());
        for_rows_under(&mut frame, patch, |under, over| {
            if !patch.blends || !format.has_alpha() {
                return under.copy_from_slice(over);
            }
            let pixels =
                under.chunks_exact_mut(format.pixel_bytes()).zip(over.chunks_exact(format.pixel_bytes()));
            pixels.for_each(|(under, over)| blend(under, over, format.sample.bytes()));
        });
        if patch.disposal != Disposal::Restore {
            self.image.as_bytes_mut().copy_from_slice(frame.as_bytes());
        }
        if patch.disposal == Disposal::Clear {
            for_rows_under(&mut self.image, patch, |under, _| under.fill(0));
        }
        self.frames.try_reserve(1).map_err(|error| super::io_error(error.into()))?;
        self.frames.push(frame);
        Ok(())
    }

    pub fn finish(self) -> Result<Vec<Image>> {
        if self.frames.is_empty() { Err(bad_data("it has no frame")) } else { Ok(self.frames) }
    }
}

/// Pairs the patch's rows with the image's, as far as they overlap.
fn for_rows_under(image: &mut Image, patch: &Patch, mut visit: impl FnMut(&mut [u8], &[u8])) {
    let (bytes, width) = (image.format().pixel_bytes(), image.width());
    let visible = patch.width.min(width.saturating_sub(patch.left)) * bytes;
    if visible > 0 {
        let rows = image.as_bytes_mut().chunks_exact_mut(width * bytes).skip(patch.top);
        for (under, over) in rows.zip(patch.pixels.chunks_exact(patch.width * bytes)) {
            visit(&mut under[patch.left * bytes..][..visible], &over[..visible]);
        }
    }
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
