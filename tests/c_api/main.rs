//! The C API, used from C through the committed header and the shared library.

mod header;
mod programs;
mod toolchain;
