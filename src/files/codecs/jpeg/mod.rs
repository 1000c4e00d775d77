//! JPEG.
//!
//! The decoder is our own. It must read every scan layout and sampling, tell a cut or damaged scan from a whole
//! one, keep to the memory limit and be interruptible. The Rust decoders each lack some of that, and a copy of
//! libjpeg would clash with the host's in a static build.

mod arithmetic;
mod decoder;
mod entropy;
mod idct;
mod read;
mod scan;
pub(super) mod segments;
mod upsample;
mod write;

pub(super) use decoder::{Coding, decode_stream};
pub(super) use read::{decode, probe};
pub(super) use write::encode;

const EXIF_PREFIX: &[u8] = b"Exif\0\0";
const XMP_PREFIX: &[u8] = b"http://ns.adobe.com/xap/1.0/\0";
const ICC_PREFIX: &[u8] = b"ICC_PROFILE\0";
const PHOTOSHOP_PREFIX: &[u8] = b"Photoshop 3.0\0";
