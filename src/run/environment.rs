//! Reading the environment without allocating, so that making a context cannot abort.

use std::ffi::CStr;

/// The variable's value, in `buffer`; empty if it is not set or does not fit.
pub(super) fn variable<'a>(name: &CStr, buffer: &'a mut [u8]) -> &'a [u8] {
    let len = read(name, buffer);
    buffer.get(..len).unwrap_or_default()
}

#[cfg(unix)]
fn read(name: &CStr, buffer: &mut [u8]) -> usize {
    // SAFETY: `getenv` gives NULL or a string, which lasts while nobody changes the environment. The pointer stays
    // raw, as a reference would allow reading only its first byte.
    let value = unsafe {
        let text = libc::getenv(name.as_ptr());
        if text.is_null() { &[] } else { CStr::from_ptr(text).to_bytes() }
    };
    buffer.iter_mut().zip(value).for_each(|(to, from)| *to = *from);
    value.len()
}

#[cfg(windows)]
fn read(name: &CStr, buffer: &mut [u8]) -> usize {
    #[link(name = "kernel32")]
    unsafe extern "system" {
        fn GetEnvironmentVariableA(name: *const u8, buffer: *mut u8, size: u32) -> u32;
    }
    // SAFETY: the name ends in zero, and the buffer has the size that is passed.
    unsafe {
        GetEnvironmentVariableA(name.as_ptr().cast(), buffer.as_mut_ptr(), buffer.len() as u32) as usize
    }
}

#[cfg(not(any(unix, windows)))]
fn read(_: &CStr, _: &mut [u8]) -> usize {
    0
}
