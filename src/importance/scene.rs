//! What a content-aware operation looks at.

use crate::context::{Hints, Settings};
use crate::error::{Error, Result};
use crate::pixels::{ImageView, Mask, Size};

/// Frames of one size, with the context's mask, which has that size too, and its hints.
pub(crate) struct Scene<'a> {
    pub frames: Vec<ImageView<'a>>,
    pub mask: Option<&'a Mask>,
    pub hints: &'a Hints,
}

impl<'a> Scene<'a> {
    pub fn new(settings: &'a Settings, frames: &[ImageView<'a>]) -> Result<Self> {
        let first =
            frames.first().ok_or_else(|| Error::invalid("there are no frames; expected at least one"))?;
        for (index, frame) in frames.iter().enumerate() {
            frame.check_size_is(&format!("frame {index}"), first.width(), first.height())?;
        }
        Ok(Self {
            frames: frames.iter().map(|&frame| settings.source(frame)).collect(),
            mask: settings.mask_for(first.width(), first.height())?,
            hints: &settings.hints,
        })
    }

    pub fn size(&self) -> Size {
        (self.frames[0].width(), self.frames[0].height())
    }
}
