//! PNG and animated PNG.

mod chunks;
mod read;
mod write;

pub(super) use read::{decode, probe};
pub(super) use write::encode;

const INCH: f64 = 0.0254;
