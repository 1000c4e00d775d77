//! The library through its Rust API, against plain references and by seeded properties.

#[path = "../common/mod.rs"]
mod common;

mod affine;
mod carve;
mod downscale;
mod edges;
mod energies;
#[cfg(feature = "files")]
mod files;
mod fixed_point;
mod formats;
mod layers;
mod masks;
mod operations;
mod pixel_art;
mod plans;
mod properties;
mod resize;
mod resizer;
mod retarget;
mod seam_order;
mod seam_search;
mod step;
