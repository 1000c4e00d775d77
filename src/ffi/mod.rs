//! The C boundary. The doc comments in its section files become `include/seamlight.h`.
//!
//! Every export has one safety contract, the header's: each pointer is NULL or valid as documented.

#![allow(non_camel_case_types, clippy::missing_safety_doc)]
#![allow(dead_code, reason = "most constants are read only by cbindgen")]

pub mod carve;
pub mod context;
pub mod conventions;
pub mod curves;
pub mod faces;
pub mod files;
pub mod image;
pub mod importance;
pub mod pixel_art;
pub mod plan;
pub mod resample;
pub mod resizer;
pub mod retarget;
pub mod seam_order;
pub mod status;
pub mod step;
mod subject_model;

#[cfg_attr(not(feature = "files"), path = "no_codecs.rs")]
mod codecs;
mod guard;
mod pointers;
