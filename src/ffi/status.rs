//! Status codes

use std::ffi::c_char;

use crate::error::ErrorKind;

/// SEAMLIGHT_OK or one of the SEAMLIGHT_ERROR_ codes. Later releases may add codes.
pub type seamlight_status = i32;

/// Success.
pub const SEAMLIGHT_OK: seamlight_status = 0;
/// An argument or option is NULL, out of range, or does not fit the others.
pub const SEAMLIGHT_ERROR_INVALID_ARGUMENT: seamlight_status = 1;
/// An allocation failed, or would pass the context's memory limit.
pub const SEAMLIGHT_ERROR_OUT_OF_MEMORY: seamlight_status = 2;
/// The progress callback or seamlight_cancel() asked to stop.
pub const SEAMLIGHT_ERROR_CANCELLED: seamlight_status = 3;
/// The request is valid, but this build or method cannot serve it.
pub const SEAMLIGHT_ERROR_UNSUPPORTED: seamlight_status = 4;
/// A file could not be read or written.
pub const SEAMLIGHT_ERROR_IO: seamlight_status = 5;
/// A file or a saved seam order is damaged, cut short, or not what it should be.
pub const SEAMLIGHT_ERROR_BAD_DATA: seamlight_status = 6;
/// The input is past a stated size limit.
pub const SEAMLIGHT_ERROR_TOO_LARGE: seamlight_status = 7;
/// A fault in the library itself, which is worth a bug report.
pub const SEAMLIGHT_ERROR_INTERNAL: seamlight_status = 8;

/// A few static words for a status, such as "out of memory". Never NULL.
#[unsafe(no_mangle)]
pub extern "C" fn seamlight_status_name(status: seamlight_status) -> *const c_char {
    let name = match status {
        SEAMLIGHT_OK => c"ok",
        SEAMLIGHT_ERROR_INVALID_ARGUMENT => c"invalid argument",
        SEAMLIGHT_ERROR_OUT_OF_MEMORY => c"out of memory",
        SEAMLIGHT_ERROR_CANCELLED => c"cancelled",
        SEAMLIGHT_ERROR_UNSUPPORTED => c"unsupported",
        SEAMLIGHT_ERROR_IO => c"input or output error",
        SEAMLIGHT_ERROR_BAD_DATA => c"bad data",
        SEAMLIGHT_ERROR_TOO_LARGE => c"too large",
        SEAMLIGHT_ERROR_INTERNAL => c"internal error",
        _ => c"unknown status",
    };
    name.as_ptr()
}

pub(super) fn status_of(kind: ErrorKind) -> seamlight_status {
    match kind {
        ErrorKind::InvalidArgument => SEAMLIGHT_ERROR_INVALID_ARGUMENT,
        ErrorKind::OutOfMemory => SEAMLIGHT_ERROR_OUT_OF_MEMORY,
        ErrorKind::Cancelled => SEAMLIGHT_ERROR_CANCELLED,
        ErrorKind::Unsupported => SEAMLIGHT_ERROR_UNSUPPORTED,
        ErrorKind::Io => SEAMLIGHT_ERROR_IO,
        ErrorKind::BadData => SEAMLIGHT_ERROR_BAD_DATA,
        ErrorKind::TooLarge => SEAMLIGHT_ERROR_TOO_LARGE,
        ErrorKind::Internal => SEAMLIGHT_ERROR_INTERNAL,
    }
}
