//! Which curves an image follows when its transfer is `Custom` and it carries none.
//!
//! The 1.0 `seamlight_image` has no field for curves, and callers copy it, so the context knows the frames of the
//! pictures that it has met by where their pixels lie.

use std::ops::Range;
use std::sync::Weak;

use crate::pixels::{Curves, Encoding, Transfer};

struct Frame {
    addresses: Range<usize>,
    curves: Curves,
    /// Dead once the frame is freed, and its addresses may be someone else's.
    owner: Weak<Curves>,
}

#[derive(Default)]
pub(super) struct KnownCurves {
    /// The last that the host set or that a picture brought.
    latest: Option<Curves>,
    host_set_latest: bool,
    frames: Vec<Frame>,
}

impl KnownCurves {
    pub fn set(&mut self, curves: Option<Curves>) {
        (self.latest, self.host_set_latest) = (curves, true);
    }

    #[cfg(feature = "files")]
    pub fn remember(&mut self, frames: &[crate::pixels::Image]) {
        let start = |frame: &crate::pixels::Image| frame.as_bytes().as_ptr().addr();
        let is_known = |frames: &[Frame], at: usize| frames.iter().any(|known| known.addresses.start == at);
        self.frames.retain(|frame| frame.owner.strong_count() > 0);
        let is_new = frames.first().is_some_and(|first| !is_known(&self.frames, start(first)));
        for frame in frames {
            let Some(curves) = frame.shared_curves() else { continue };
            (self.latest, self.host_set_latest) = (Some(Curves::clone(curves)), false);
            if is_new {
                let addresses = start(frame)..start(frame) + frame.as_bytes().len();
                let owner = std::sync::Arc::downgrade(curves);
                self.frames.push(Frame { addresses, curves: Curves::clone(curves), owner });
            }
        }
    }

    /// The curves that an image carries, or those of the frame that its pixels lie in.
    pub fn own<'a>(&'a self, encoding: Encoding<'a>, address: usize) -> Option<&'a Curves> {
        if encoding.format.transfer != Transfer::Custom {
            return None;
        }
        let holds = |frame: &&Frame| frame.addresses.contains(&address) && frame.owner.strong_count() > 0;
        encoding.curves.or_else(|| self.frames.iter().find(holds).map(|frame| &frame.curves))
    }

    /// `partners` are those of the image that this one is resized from or to. A buffer that was described by
    /// copying a frame's description must follow that frame, not whichever picture was read last.
    pub fn choose<'a>(&'a self, own: Option<&'a Curves>, partners: Option<&'a Curves>) -> Option<&'a Curves> {
        let latest = self.latest.as_ref();
        own.or(latest.filter(|_| self.host_set_latest)).or(partners).or(latest)
    }
}
