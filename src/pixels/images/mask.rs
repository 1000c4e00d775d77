//! Which pixels to protect and which to remove.

use crate::error::{Error, Result};
use crate::pixels::check_size;

/// One value a pixel: above zero protects it, below zero marks it for removal.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Mask {
    width: usize,
    height: usize,
    values: Vec<i8>,
}

impl Mask {
    /// Takes `width * height` values, row after row.
    pub fn new(width: usize, height: usize, values: Vec<i8>) -> Result<Self> {
        check_size(width, height).map_err(|error| error.about("mask"))?;
        if Some(values.len()) != width.checked_mul(height) {
            let count = values.len();
            return Err(Error::invalid(format!("mask has {count} values; expected {width}x{height}")));
        }
        Ok(Self { width, height, values })
    }

    /// The width in pixels.
    pub fn width(&self) -> usize {
        self.width
    }

    /// The height in pixels.
    pub fn height(&self) -> usize {
        self.height
    }

    /// The values, row after row.
    pub fn values(&self) -> &[i8] {
        &self.values
    }

    pub(crate) fn check_fits(&self, width: usize, height: usize) -> Result<()> {
        if (self.width, self.height) == (width, height) {
            return Ok(());
        }
        Err(Error::invalid(format!(
            "the mask is {}x{} but the image is {width}x{height}; they must be the same size",
            self.width, self.height
        )))
    }
}
