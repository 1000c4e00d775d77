//! GIF.

mod quantize;
mod read;
mod write;

pub(super) use read::{decode, probe};
pub(super) use write::encode;
