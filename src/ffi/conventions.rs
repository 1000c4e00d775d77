//! Seamlight: seam carving, linear-light resampling and pixel-art scaling
//!
//! Make a context, describe a source and a destination with seamlight_image, and call an operation.
//! The target size is the destination's.
//!
//! - The library never prints or unwinds into the caller. Calls return a seamlight_status,
//!   and seamlight_last_error() names the cause. After an error or a cancel the context is still
//!   usable and the source unchanged; the destination may be partly written.
//! - Running out of memory is an error too. Two kinds of failed allocation still abort the process: a
//!   small one, such as for a message, a thread or a codec's tables; and a buffer that the Zstandard, PNG
//!   or JPEG XL codec makes for itself. Making a context or a resizer, and using that resizer on one
//!   thread, need neither kind unless an argument is wrong or a memory limit is set.
//! - The caller owns all pixels. They need no alignment, and bytes between them are never written.
//! - Every struct starts with struct_size: zero the struct, then set that field to its sizeof. Zero
//!   is the default of every other field, and a NULL options pointer means all defaults. A shorter
//!   struct from an older header is extended with zeros; a longer one from a newer header is accepted
//!   if the fields that this library does not know are zero.
//! - Options that are on or off are uint32_t: 0 is off, anything else on.
//! - A context serves one thread at a time; separate contexts are independent. Callbacks, but for an
//!   allocator's release, run on the calling thread. No thread outlives a call, so a host may fork, or unload the
//!   library, between calls.
//! - Output bytes are the same at every vector level and thread count, and under any floating-point mode,
//!   which is the host's own again in callbacks and on return. The environment variable
//!   SEAMLIGHT_SIMD (scalar, avx2, avx512 or neon) caps the level of contexts made afterwards.
//! - Releases only add: no symbol, field or constant changes or goes away.

use std::ffi::c_char;

/// The version of this header. It is also the number in the shared library's name.
pub const SEAMLIGHT_VERSION_MAJOR: u32 = 1;
/// Rises when functions, fields or constants are added.
pub const SEAMLIGHT_VERSION_MINOR: u32 = 2;
/// Rises with corrections.
pub const SEAMLIGHT_VERSION_PATCH: u32 = 0;

/// The version of the loaded library, as major * 10000 + minor * 100 + patch.
#[unsafe(no_mangle)]
pub extern "C" fn seamlight_version() -> u32 {
    SEAMLIGHT_VERSION_MAJOR * 10000 + SEAMLIGHT_VERSION_MINOR * 100 + SEAMLIGHT_VERSION_PATCH
}

/// The version of the loaded library as static text, such as "1.2.0".
#[unsafe(no_mangle)]
pub extern "C" fn seamlight_version_string() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}
