//! What an image is, without its pixels.

use crate::error::{Error, Result};
use crate::pixels::{Curves, Encoding, Format, ImageView, Transfer, check_size};

/// The size and format of an image whose pixels need not be in memory.
#[derive(Clone, Debug, PartialEq)]
pub struct Description {
    width: usize,
    height: usize,
    format: Format,
    curves: Option<Curves>,
}

impl Description {
    /// Checks the size.
    pub fn new(width: usize, height: usize, format: Format) -> Result<Self> {
        check_size(width, height)?;
        Ok(Self { width, height, format, curves: None })
    }

    /// The same, taken to follow `curves` whatever curves the context has.
    pub fn with_curves(self, curves: Curves) -> Self {
        Self { format: self.format.with_transfer(Transfer::Custom), curves: Some(curves), ..self }
    }

    /// The width in pixels.
    pub fn width(&self) -> usize {
        self.width
    }

    /// The height in pixels.
    pub fn height(&self) -> usize {
        self.height
    }

    /// The meaning of the bytes.
    pub fn format(&self) -> Format {
        self.format
    }

    pub(crate) fn encoding(&self) -> Encoding<'_> {
        Encoding { format: self.format, curves: self.curves.as_ref() }
    }
}

impl ImageView<'_> {
    /// The view's size, format and curves.
    pub fn description(&self) -> Description {
        let (width, height, format) = (self.width(), self.height(), self.format());
        Description { width, height, format, curves: self.curves().cloned() }
    }

    /// `name` is the argument's, for the message.
    pub(crate) fn check_format_is(&self, name: &str, format: Format) -> Result<()> {
        if self.format() == format {
            return Ok(());
        }
        Err(Error::invalid(format!("{name} is {:?}; expected {format:?}", self.format())))
    }
}
