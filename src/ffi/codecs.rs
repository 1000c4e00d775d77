//! What stands behind a `seamlight_picture`.

use std::ffi::{CStr, CString};
use std::path::Path;

use super::files::{seamlight_read_options, seamlight_write_options};
use super::image::seamlight_image;
use crate::context::Context;
use crate::error::{Error, Result, check_range};
use crate::files::{FileFormat, Picture, ReadOptions, WriteOptions};
use crate::pixels::ImageView;

pub(super) struct Held {
    picture: Picture,
    frames: Vec<seamlight_image>,
    warnings: CString,
}

fn lines(warnings: &[String]) -> CString {
    CString::new(warnings.join("\n")).unwrap_or_default()
}

fn read_settings(given: seamlight_read_options) -> ReadOptions {
    if given.max_pixels == 0 { ReadOptions::default() } else { ReadOptions { max_pixels: given.max_pixels } }
}

fn write_settings(given: seamlight_write_options) -> Result<(Option<FileFormat>, WriteOptions)> {
    check_range("format", given.format as usize, 0, FileFormat::ALL.len())?;
    check_range("quality", given.quality, 0, 100)?;
    let mut options = WriteOptions { strip: given.strip != 0, ..WriteOptions::default() };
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
    Picture::read(context, path, &read_settings(options)).map(Held::new)
}

pub(super) fn decode(context: &mut Context, bytes: &[u8], options: seamlight_read_options) -> Result<Held> {
    Picture::decode(context, bytes, &read_settings(options)).map(Held::new)
}

pub(super) fn from_image(context: &mut Context, image: ImageView) -> Result<Held> {
    Picture::from_image(context, image).map(Held::new)
}

impl Held {
    fn new(mut picture: Picture) -> Self {
        let frames = picture.frames_mut().map(seamlight_image::describing).collect();
        Self { frames, warnings: lines(picture.warnings()), picture }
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

    pub fn write(
        &mut self,
        context: &mut Context,
        path: &Path,
        options: seamlight_write_options,
    ) -> Result<()> {
        let (format, options) = write_settings(options)?;
        self.warnings = lines(&self.picture.write(context, path, format, &options)?);
        Ok(())
    }

    pub fn encode(&mut self, context: &mut Context, options: seamlight_write_options) -> Result<Vec<u8>> {
        let (format, options) = write_settings(options)?;
        let encoded = self.picture.encode(
            context,
            format.or(self.picture.file_format()).unwrap_or(FileFormat::Png),
            &options,
        )?;
        self.warnings = lines(&encoded.warnings);
        Ok(encoded.bytes)
    }
}
