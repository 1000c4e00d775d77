//! Seam carving, linear-light resampling and pixel-art scaling.
//!
//! ```
//! use seamlight::resample::DownscaleOptions;
//! use seamlight::{Context, Format, Image};
//!
//! // With the feature `image`, this may as well be `image::open("in.jpg")?`.
//! let photo = Image::new(640, 480, Format::RGB8)?;
//! let small = Context::new().downscale(&photo, 320, 240, DownscaleOptions::new().sharpness(1.0))?;
//! assert_eq!(small.width(), 320);
//! # Ok::<(), seamlight::Error>(())
//! ```
//!
//! Behind those methods, every operation takes a [`Context`], reads an [`ImageView`] and fills an [`ImageViewMut`], whose size is
//! the target size. The same operations are exported to C; `include/seamlight.h` is their manual.

#![deny(unsafe_code)]

pub mod carve;
#[cfg(feature = "files")]
pub mod files;
pub mod importance;
pub mod pixel_art;
pub mod resample;
pub mod retarget;

mod context;
mod easy;
mod error;
mod pixels;
mod plan;
mod run;
mod setters;

// The fuzz targets call the C API directly; for everyone else its Rust spelling is private.
#[cfg(fuzzing)]
#[allow(unsafe_code)]
pub mod ffi;
#[cfg(not(fuzzing))]
#[allow(unsafe_code)]
mod ffi;

pub use context::{Canceller, Context, convert};
pub use easy::Resizable;
pub use error::{Error, ErrorKind, Result};
pub use pixels::{
    Alpha, Curves, Description, Format, Image, ImageView, ImageViewMut, Layout, MAX_SIDE, Mask, Sample,
    Strides, Transfer,
};
pub use plan::{ApplyOptions, MappedPoint, Plan, PlanResizer};
pub use run::SimdLevel;
