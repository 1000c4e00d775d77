//! Images that an operation makes for itself.

use crate::error::Result;
use crate::pixels::{Encoding, ImageView, ImageViewMut, Size};
use crate::run::{Buffer, Run};

/// Zeroed, packed pixels in working memory. Unlike an `Image`'s, they come from the host's allocator if there is one.
pub(crate) struct WorkingImage<'a> {
    bytes: Buffer<u8>,
    size: Size,
    encoding: Encoding<'a>,
}

impl<'a> WorkingImage<'a> {
    pub fn new(run: Run, (width, height): Size, encoding: impl Into<Encoding<'a>>) -> Result<Self> {
        let encoding = encoding.into();
        let bytes = run.buffer(width.saturating_mul(height).saturating_mul(encoding.format.pixel_bytes()))?;
        ImageView::new(&bytes, width, height, encoding.format)?;
        Ok(Self { bytes, size: (width, height), encoding })
    }

    pub fn as_bytes(&self) -> &[u8] {
        &self.bytes
    }

    pub fn view(&self) -> ImageView<'_> {
        ImageView::new(&self.bytes, self.size.0, self.size.1, self.encoding.format)
            .expect("checked when it was made")
            .following(self.encoding.curves)
    }

    pub fn view_mut(&mut self) -> ImageViewMut<'_> {
        ImageViewMut::new(&mut self.bytes, self.size.0, self.size.1, self.encoding.format)
            .expect("checked when it was made")
            .following(self.encoding.curves)
    }
}
