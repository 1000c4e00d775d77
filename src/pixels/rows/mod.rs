//! Rows in and out: from any sample type, channel order and stride to linear light, and back.

mod alpha;
pub(super) mod channels;
pub(super) mod convert;
pub(super) mod decode;
pub(super) mod encode;
mod lookup;
pub(super) mod range;
pub(super) mod raw_row;
pub(super) mod samples;
pub(super) mod whole;
