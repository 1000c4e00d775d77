//! Pixels, in three parts: how [`images`] are described and held, the [`curves`] between stored values and light,
//! and [`rows`] on their way in and out of linear light.
//!
//! A *raw* row is packed bytes in the image's own format. A *linear* row is `f32` in linear light, multiplied
//! by alpha, with the colours in standard order (grey; R, G, B; or C, M, Y, K) and alpha or padding last.

mod clamp;
mod curves;
mod images;
mod rows;

pub(crate) use clamp::{at_least, at_most};
pub use curves::Curves;
#[cfg(feature = "files")]
pub(crate) use curves::sample_curve;
pub(crate) use curves::{Encoding, srgb};
pub use images::description::Description;
pub use images::format::{Alpha, Format, Layout, Sample, Transfer};
pub(crate) use images::format::{MAX_CHANNELS, luma_of};
pub use images::geometry::{MAX_SIDE, Strides};
pub(crate) use images::geometry::{Size, check_size};
pub use images::image::Image;
pub use images::mask::Mask;
pub(crate) use images::plane::Plane;
pub use images::view::{ImageView, ImageViewMut};
pub(crate) use rows::channels::{for_channels, to_standard_order};
pub(crate) use rows::convert::Converter;
pub(crate) use rows::decode::{Decoder, Upcoming};
pub(crate) use rows::encode::Encoder;
pub(crate) use rows::range::{ColorRange, ordered};
pub(crate) use rows::raw_row::{RawRow, fill_piece};
pub(crate) use rows::samples::make_finite;
pub(crate) use rows::whole::{RawReader, RawWriter, RowReader, RowWriter, copy};
