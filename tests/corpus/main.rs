//! Tests against files and tools made by others. Run with `make test-corpus`.

#[path = "../common/mod.rs"]
mod common;
#[allow(dead_code, reason = "shared with the program suite")]
#[path = "../common/program.rs"]
mod desk;

mod carve;
mod files;
mod metadata;
mod pixel_art;
mod program;

mod properties;
mod resample;
mod retarget;
