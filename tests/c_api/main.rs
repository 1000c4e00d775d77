//! The C API, used from C through the committed header and the shared library.

#![cfg(all(target_os = "linux", feature = "files"))]

#[path = "../common/mod.rs"]
mod common;

mod abi;
mod editor_tool;
mod examples;
mod header;
mod programs;
mod toolchain;
