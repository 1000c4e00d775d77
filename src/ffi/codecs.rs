//! What stands behind a `seamlight_picture`.

use std::ffi::{CStr, CString};
use std::path::Path;

use super::curves::seamlight_curves;
use super::files::{seamlight_read_options, seamlight_write_options};
use super::image::seamlight_image;
use super::pointers::{check_reserved, variant};
use crate::context::Context;
use crate::error::{Error, Result, check_range};
use crate::files::{Encoded, FileFormat, Geometry, Picture, ReadOptions, WriteOptions};
use crate::pixels::ImageView;
use crate::resample::ResizeOptions;

pub(super) struct Held {
    picture: Picture,
    frames: Vec<seamlight_image>,
    curves: Option<seamlight_curves>,
    faces: Vec<[u32; 4]>,
    warnings: CString,
    losses: CString,
}

fn lines(warnings: &[String]) -> CString {
    CString::new(warnings.join("\n")).unwrap_or_default()
}

fn read_settings(given: seamlight_read_options) -> Result<ReadOptions> {
    check_reserved(given.reserved)?;
    let options = ReadOptions::new().native(given.native != 0);
    Ok(if given.max_pixels == 0 { options } else { options.max_pixels(given.max_pixels) })
}

fn write_settings(given: seamlight_write_options) -> Result<(Option<FileFormat>, WriteOptions)> {
    check_range("format", given.format as usize, 0, FileFormat::ALL.len())?;
    check_range("quality", given.quality, 0, 100)?;
    let mut options = WriteOptions::new().strip(given.strip != 0).lossy(given.lossy != 0);
    match given.background.to_be_bytes() {
        [0, 0, 0, 0] => {}
        [0xff, color @ ..] => options.background = color,
        _ => {
            return Err(Error::invalid(format!(
                "background is {:#010x}; expected 0xFFRRGGBB, or 0",
                given.background
            )));
        }
    }
    if given.quality > 0 {
        options.quality = given.quality as u8;
    }
    Ok((given.format.checked_sub(1).map(|index| FileFormat::ALL[index as usize]), options))
}

pub(super) fn read(context: &mut Context, path: &Path, options: seamlight_read_options) -> Result<Held> {
    Picture::read(context, path, &read_settings(options)?).map(Held::new)
}

pub(super) fn read_reduced(
    context: &mut Context,
    path: &Path,
    bounds: [u32; 2],
    options: seamlight_read_options,
    resizing: &ResizeOptions,
) -> Result<Held> {
    let fitted = |width: usize, height: usize| {
        let sides = resizing.source.map_or([width as f64, height as f64], |rect| [rect.width, rect.height]);
        let scales = bounds.into_iter().zip(sides).filter(|&(bound, _)| bound > 0);
        let scale = scales.map(|(bound, side)| f64::from(bound) / side).fold(1.0, f64::min);
        vec![sides.map(|side| ((side * scale).round() as usize).max(1)).into()]
    };
    let mut pictures = Picture::read_resized(context, path, &read_settings(options)?, resizing, fitted)?;
    Ok(Held::new(pictures.remove(0)))
}

pub(super) fn decode(context: &mut Context, bytes: &[u8], options: seamlight_read_options) -> Result<Held> {
    Picture::decode(context, bytes, &read_settings(options)?).map(Held::new)
}

pub(super) fn from_image(context: &mut Context, image: ImageView) -> Result<Held> {
    Picture::from_image(context, image).map(Held::new)
}

impl Held {
    fn new(mut picture: Picture) -> Self {
        let frames = picture.frames_mut().map(seamlight_image::describing).collect();
        Self {
            frames,
            curves: picture.curves().cloned().map(seamlight_curves),
            faces: picture.faces().into_iter().map(|face| face.map(|number| number as u32)).collect(),
            warnings: lines(picture.warnings()),
            losses: lines(picture.losses()),
            picture,
        }
    }

    pub fn blank_like(&self, context: &mut Context, width: usize, height: usize) -> Result<Self> {
        let blank = self.picture.blank_like(width, height)?;
        context.remember_frames(self.picture.frames());
        context.remember_frames(blank.frames());
        Ok(Self::new(blank))
    }

    pub fn frames(&self) -> &[seamlight_image] {
        &self.frames
    }

    pub fn delays(&self) -> &[f64] {
        self.picture.delays()
    }

    pub fn warnings(&self) -> &CStr {
        &self.warnings
    }

    pub fn losses(&self) -> &CStr {
        &self.losses
    }

    pub fn is_lossy(&self) -> bool {
        self.picture.is_lossy()
    }

    pub fn curves(&self) -> Option<&seamlight_curves> {
        self.curves.as_ref()
    }

    pub fn faces(&self) -> &[[u32; 4]] {
        &self.faces
    }

    pub fn write(
        &mut self,
        context: &mut Context,
        path: &Path,
        given: seamlight_write_options,
    ) -> Result<()> {
        let (format, options) = self.start_writing(given)?;
        let encoded = self.picture.write_and_keep(context, path, format, &options)?;
        self.finish_writing(encoded);
        Ok(())
    }

    pub fn encode(&mut self, context: &mut Context, given: seamlight_write_options) -> Result<Vec<u8>> {
        let (format, options) = self.start_writing(given)?;
        let own = self.picture.file_format().filter(|format| format.is_writable());
        let encoded = self.picture.encode(context, format.or(own).unwrap_or(FileFormat::Png), &options)?;
        Ok(self.finish_writing(encoded))
    }

    fn start_writing(
        &mut self,
        given: seamlight_write_options,
    ) -> Result<(Option<FileFormat>, WriteOptions)> {
        let geometries = [None, Some(Geometry::Scaled), Some(Geometry::Rearranged)];
        self.picture.set_or_clear_geometry(variant("geometry", given.geometry, &geometries)?);
        write_settings(given)
    }

    fn finish_writing(&mut self, encoded: Encoded) -> Vec<u8> {
        (self.warnings, self.losses) = (lines(&encoded.warnings), lines(&encoded.losses));
        encoded.bytes
    }
}
