//! Fast forms of the sRGB curve for integer samples. Each is only as exact as its use needs.
//!
//! | Form | Use |
//! |---|---|
//! | [`segments`] | Bytes to 15-bit light, for means |
//! | [`quintic`] | Bytes to 15-bit light, for sums in which light cancels |
//! | `words` | 16-bit samples to floats |
//! | `to_bytes` | Floats to bytes |

pub(crate) mod quintic;
pub(crate) mod segments;
pub(in crate::pixels) mod to_bytes;
pub(in crate::pixels) mod words;
