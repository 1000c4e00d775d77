//! The only module that knows sample types, channel orders and strides. Algorithms see rows.
//!
//! A *raw* row is packed bytes in the image's own format. A *linear* row is `f32` in linear light, multiplied
//! by alpha, with the colours in standard order (grey; R, G, B; or C, M, Y, K) and alpha or padding last.

mod decode;
mod encode;
mod format;
mod geometry;
mod image;
mod rows;
mod transfer;
#[allow(unsafe_code)]
mod view;

pub(crate) use decode::Decoder;
pub(crate) use encode::Encoder;
pub use format::{Alpha, Format, Layout, Sample, Transfer};
pub(crate) use geometry::check_size;
pub use geometry::{MAX_SIDE, Strides};
pub use image::Image;
pub(crate) use rows::{RowReader, RowWriter, copy};
pub use transfer::Curves;
pub use view::{ImageView, ImageViewMut};
