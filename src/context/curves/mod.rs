//! Which curves an image follows when its transfer is `Custom`. The header's section "Curves" states the order.

mod compatibility;

use crate::pixels::{Curves, Encoding, Transfer};
use compatibility::FramesByAddress;

#[derive(Default)]
pub(super) struct KnownCurves {
    /// The last that the host set or that a picture brought.
    latest: Option<Curves>,
    host_set_latest: bool,
    frames: FramesByAddress,
}

impl KnownCurves {
    pub fn set(&mut self, curves: Option<Curves>) {
        (self.latest, self.host_set_latest) = (curves, true);
    }

    #[cfg(feature = "files")]
    pub fn remember(&mut self, frames: &[crate::pixels::Image]) {
        if let Some(curves) = frames.iter().rev().find_map(|frame| frame.curves()) {
            (self.latest, self.host_set_latest) = (Some(curves.clone()), false);
        }
        self.frames.add(frames);
    }

    /// The curves that an image carries, or those of the frame that its pixels lie in.
    pub fn own<'a>(&'a self, encoding: Encoding<'a>, address: usize) -> Option<&'a Curves> {
        if encoding.format.transfer != Transfer::Custom {
            return None;
        }
        encoding.curves.or_else(|| self.frames.curves_at(address))
    }

    /// `partners` are those of the image that this one is resized from or to. A buffer that was described by
    /// copying a frame's description must follow that frame, not whichever picture was read last.
    pub fn choose<'a>(&'a self, own: Option<&'a Curves>, partners: Option<&'a Curves>) -> Option<&'a Curves> {
        let latest = self.latest.as_ref();
        own.or(latest.filter(|_| self.host_set_latest)).or(partners).or(latest)
    }
}
