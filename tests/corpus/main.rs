//! Tests against files and tools made by others. Run with `cargo test --release --test corpus`.

#[path = "../common/mod.rs"]
mod common;

mod carve;
mod catalog;
mod files;
mod pixel_art;
mod program;
mod resample;
mod retarget;
