//! Views, formats, curves and masks. It turns any sample type, channel order and stride into rows.
//!
//! A *raw* row is packed bytes in the image's own format. A *linear* row is `f32` in linear light, multiplied
//! by alpha, with the colours in standard order (grey; R, G, B; or C, M, Y, K) and alpha or padding last.

#[cfg(target_arch = "x86_64")]
#[allow(unsafe_code)]
mod alpha_bytes;
mod channels;
mod convert;
mod decode;
mod description;
mod encode;
mod fixed_curve;
mod format;
mod geometry;
mod half;
mod image;
mod mask;
pub(crate) mod pairs;
mod plane;
mod power;
mod power_curve;
mod range;
mod raw_row;
mod rows;
mod segments;
mod srgb_bytes;
mod srgb_octaves;
#[cfg(target_arch = "x86_64")]
#[allow(unsafe_code)]
mod srgb_words;
mod transfer;
#[allow(unsafe_code)]
mod view;

pub(crate) use channels::{for_channels, to_standard_order};
pub(crate) use convert::Converter;
pub(crate) use decode::Decoder;
pub use description::Description;
pub(crate) use encode::Encoder;
pub use format::{Alpha, Format, Layout, Sample, Transfer};
pub(crate) use format::{MAX_CHANNELS, luma_of};
pub use geometry::{MAX_SIDE, Strides};
pub(crate) use geometry::{Size, check_size};
pub use image::Image;
pub use mask::Mask;
pub(crate) use plane::Plane;
pub(crate) use power::{at_least, at_most};
pub(crate) use range::{ColorRange, RangeMeter, ordered};
pub(crate) use raw_row::{RawRow, fill_piece};
pub(crate) use rows::{RawReader, RawWriter, RowReader, RowWriter, copy};
pub use transfer::Curves;
pub(crate) use transfer::Encoding;
#[cfg(feature = "files")]
pub(crate) use transfer::sample_curve;
pub use view::{ImageView, ImageViewMut};
