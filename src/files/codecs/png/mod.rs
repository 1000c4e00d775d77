//! PNG and animated PNG.
//!
//! The `png` crate writes. Reading is our own, over zlib: the crate's reader allocates without a way to fail, passes
//! over damaged chunks in silence, and cannot leave its filters to a second thread.

mod chunks;
mod read;
mod rows;
mod texts;
mod write;

pub(super) use read::{decode, probe};
pub(super) use write::encode;

const INCH: f64 = 0.0254;
