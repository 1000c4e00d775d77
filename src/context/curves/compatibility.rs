//! Compatibility with release 1.0: finding a frame's curves by the address of its pixels. New code passes curves
//! with the image, and must not build on this.
//!
//! The 1.0 `seamlight_image` has no field for curves, and callers copy it, so an address is all that is left of the
//! frame. This is not in `ffi` because released Rust programs rely on it too: `ImageView::new(frame.as_bytes(), ..)`
//! carries no curves either, and goes straight to a `Context`.

use std::ops::Range;
use std::sync::Weak;

use crate::pixels::Curves;

struct Frame {
    addresses: Range<usize>,
    curves: Curves,
    /// Dead once the frame is freed, after which its addresses may be another image's.
    owner: Weak<Curves>,
}

impl Frame {
    fn is_alive(&self) -> bool {
        self.owner.strong_count() > 0
    }
}

/// The frames with curves that a context has read or made.
#[derive(Default)]
pub(super) struct FramesByAddress(Vec<Frame>);

impl FramesByAddress {
    /// `frames` are those of one picture, which may have been added before.
    #[cfg(feature = "files")]
    pub fn add(&mut self, frames: &[crate::pixels::Image]) {
        self.0.retain(Frame::is_alive);
        if frames.first().is_some_and(|first| self.curves_at(first.as_bytes().as_ptr().addr()).is_some()) {
            return;
        }
        self.0.extend(frames.iter().filter_map(|frame| {
            let (curves, Range { start, end }) = (frame.shared_curves()?, frame.as_bytes().as_ptr_range());
            let owner = std::sync::Arc::downgrade(curves);
            Some(Frame { addresses: start.addr()..end.addr(), curves: Curves::clone(curves), owner })
        }));
    }

    pub fn curves_at(&self, address: usize) -> Option<&Curves> {
        let frame = self.0.iter().find(|frame| frame.addresses.contains(&address) && frame.is_alive())?;
        Some(&frame.curves)
    }
}
