//! What a content-aware operation looks at.

use crate::context::{Hints, Settings};
use crate::error::{Error, Result};
use crate::pixels::{ImageView, Mask, Size};

/// Of a long animation, this many frames are looked at.
pub(super) const MOST_FRAMES: usize = 8;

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

    /// The frames that are looked at for what matters.
    pub fn sampled_frames(&self) -> impl ExactSizeIterator<Item = ImageView<'a>> {
        self.frames.iter().copied().step_by(self.frames.len().div_ceil(MOST_FRAMES))
    }

    pub fn size(&self) -> Size {
        (self.frames[0].width(), self.frames[0].height())
    }
}
