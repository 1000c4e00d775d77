//! Takes the place of `codecs.rs` in a build without codecs, where no picture can exist.

use std::ffi::CStr;
use std::path::Path;

use super::curves::seamlight_curves;
use super::files::{seamlight_read_options, seamlight_write_options};
use super::image::seamlight_image;
use crate::context::Context;
use crate::error::{Error, ErrorKind, Result};
use crate::pixels::ImageView;
use crate::resample::ResizeOptions;

pub(super) enum Held {}

fn unsupported() -> Result<Held> {
    Err(Error::new(ErrorKind::Unsupported, "this build of the library has no file codecs"))
}

pub(super) fn read(_: &mut Context, _: &Path, _: seamlight_read_options) -> Result<Held> {
    unsupported()
}

pub(super) fn read_reduced(
    _: &mut Context,
    _: &Path,
    _: [u32; 2],
    _: seamlight_read_options,
    _: &ResizeOptions,
) -> Result<Held> {
    unsupported()
}

pub(super) fn decode(_: &mut Context, _: &[u8], _: seamlight_read_options) -> Result<Held> {
    unsupported()
}

pub(super) fn from_image(_: &mut Context, _: ImageView) -> Result<Held> {
    unsupported()
}

impl Held {
    pub fn blank_like(&self, _: &mut Context, _: usize, _: usize) -> Result<Self> {
        match *self {}
    }

    pub fn frames(&self) -> &[seamlight_image] {
        match *self {}
    }

    pub fn delays(&self) -> &[f64] {
        match *self {}
    }

    pub fn warnings(&self) -> &CStr {
        match *self {}
    }

    pub fn losses(&self) -> &CStr {
        match *self {}
    }

    pub fn is_lossy(&self) -> bool {
        match *self {}
    }

    pub fn curves(&self) -> Option<&seamlight_curves> {
        match *self {}
    }

    pub fn faces(&self) -> &[[u32; 4]] {
        match *self {}
    }

    pub fn write(&mut self, _: &mut Context, _: &Path, _: seamlight_write_options) -> Result<()> {
        match *self {}
    }

    pub fn encode(&mut self, _: &mut Context, _: seamlight_write_options) -> Result<Vec<u8>> {
        match *self {}
    }
}
