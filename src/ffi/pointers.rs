//! Reading what C points at: versioned structs, enumerations and arrays.

use std::ffi::{CStr, c_char, c_void};
use std::mem::MaybeUninit;
use std::path::Path;
use std::{mem, ptr, slice};

use bytemuck::Pod;

use crate::error::{Error, ErrorKind, Result};
use crate::run::{float_mode, try_box};

/// Beyond any struct of any release: such a `struct_size` was never set.
const MAX_STRUCT_SIZE: usize = 4096;

/// A public struct.
///
/// # Safety
/// It is `repr(C)` without padding, starts with `struct_size: usize`, and any bytes are a valid value.
pub(super) unsafe trait Versioned: Copy {}

pub(super) fn null(name: &str) -> Error {
    Error::invalid(format!("{name} is NULL"))
}

unsafe fn struct_size<T: Versioned>(pointer: *const T, name: &str) -> Result<usize> {
    // SAFETY: every version of the struct starts with its size.
    let size = unsafe { pointer.cast::<usize>().read_unaligned() };
    if size == 0 || size > MAX_STRUCT_SIZE || !size.is_multiple_of(4) {
        let expected = size_of::<T>();
        return Err(Error::invalid(format!("{name}.struct_size is {size}; expected its sizeof, {expected}")));
    }
    Ok(size)
}

/// Copies a struct of any version, or gives the defaults for NULL.
pub(super) unsafe fn read_options<T: Versioned>(pointer: *const T, name: &str) -> Result<T> {
    // SAFETY: any bytes are a valid `T`.
    let mut value: T = unsafe { mem::zeroed() };
    if pointer.is_null() {
        return Ok(value);
    }
    // SAFETY: the caller's struct is as long as it says.
    let bytes = unsafe { slice::from_raw_parts(pointer.cast::<u8>(), struct_size(pointer, name)?) };
    let (known, unknown) = bytes.split_at(bytes.len().min(size_of::<T>()));
    if unknown.iter().any(|&byte| byte != 0) {
        return Err(Error::invalid(format!(
            "{name}.struct_size is {}, and it sets fields past the {} bytes that this version knows",
            bytes.len(),
            known.len()
        )));
    }
    // SAFETY: `known` is no longer than `T`, and any bytes are a valid `T`.
    unsafe { ptr::copy_nonoverlapping(known.as_ptr(), (&raw mut value).cast(), known.len()) };
    Ok(value)
}

/// Copies a struct of any version that must be there.
pub(super) unsafe fn read_struct<T: Versioned>(pointer: *const T, name: &str) -> Result<T> {
    if pointer.is_null() {
        return Err(null(name));
    }
    // SAFETY: the caller vouches for the pointer.
    unsafe { read_options(pointer, name) }
}

/// A struct for the library to fill in, checked before the work starts.
pub(super) struct Output<T> {
    pointer: *mut T,
    size: usize,
}

impl<T: Versioned> Output<T> {
    /// NULL means that the caller does not want the result.
    pub unsafe fn optional(pointer: *mut T, name: &str) -> Result<Self> {
        // SAFETY: the caller vouches for the pointer.
        let size = if pointer.is_null() { 0 } else { unsafe { struct_size(pointer, name)? } };
        Ok(Self { pointer, size })
    }

    pub unsafe fn required(pointer: *mut T, name: &str) -> Result<Self> {
        if pointer.is_null() {
            return Err(null(name));
        }
        // SAFETY: the caller vouches for the pointer.
        unsafe { Self::optional(pointer, name) }
    }

    /// Writes the fields that both sides know, and leaves `struct_size` as it is.
    pub fn write(self, value: T) {
        let (start, end) = (size_of::<usize>(), self.size.min(size_of::<T>()));
        if end > start {
            // SAFETY: both structs have at least `end` bytes, and the constructor's caller vouched for ours.
            unsafe {
                let from = (&raw const value).cast::<u8>().add(start);
                ptr::copy_nonoverlapping(from, self.pointer.cast::<u8>().add(start), end - start);
            }
        }
    }
}

/// The variant that C numbers `value`; `variants` lists them from 0.
pub(super) fn variant<T: Copy>(name: &str, value: u32, variants: &[T]) -> Result<T> {
    variants.get(value as usize).copied().ok_or_else(|| {
        Error::invalid(format!(
            "{name} is {value}; expected one of its constants, 0 to {}",
            variants.len() - 1
        ))
    })
}

/// `len` bytes that must be there, unless `len` is 0.
pub(super) unsafe fn bytes<'a>(pointer: *const u8, len: usize, name: &str) -> Result<&'a [u8]> {
    match (len, pointer.is_null()) {
        (0, _) => Ok(&[]),
        (_, true) => Err(null(name)),
        _ if isize::try_from(len).is_err() => {
            Err(Error::invalid(format!("{name} cannot be {len} bytes long")))
        }
        // SAFETY: the caller vouches for the pointer.
        _ => Ok(unsafe { slice::from_raw_parts(pointer, len) }),
    }
}

/// `len` values to read and write, which must be there unless `len` is 0.
pub(super) unsafe fn array_mut<'a, T: Pod>(pointer: *mut T, len: usize, name: &str) -> Result<&'a mut [T]> {
    match (len, pointer.is_null()) {
        (0, _) => Ok(&mut []),
        (_, true) => Err(null(name)),
        _ if !pointer.is_aligned() => Err(Error::invalid(format!("{name} is not aligned for its type"))),
        _ if len > isize::MAX as usize / size_of::<T>() => {
            Err(Error::invalid(format!("{name} cannot have {len} elements")))
        }
        // SAFETY: the caller vouches for the pointer.
        _ => Ok(unsafe { slice::from_raw_parts_mut(pointer, len) }),
    }
}

/// A field that only fills a struct to its alignment. Refusing other values keeps it free for a later release.
pub(super) fn check_reserved(value: u32) -> Result<()> {
    if value == 0 { Ok(()) } else { Err(Error::invalid(format!("reserved is {value}; expected 0"))) }
}

/// Where a new handle goes. It holds NULL until the work has succeeded.
pub(super) struct NewHandle<T> {
    pointer: *mut *mut T,
    /// Allocated before the work, so that nothing can fail after it.
    memory: Box<MaybeUninit<T>>,
}

impl<T> NewHandle<T> {
    pub unsafe fn at(pointer: *mut *mut T, name: &str) -> Result<Self> {
        if pointer.is_null() {
            return Err(null(name));
        }
        // SAFETY: the caller vouches for the pointer.
        unsafe { pointer.write_unaligned(ptr::null_mut()) };
        Ok(Self { pointer, memory: try_box(MaybeUninit::uninit())? })
    }

    pub fn write(self, value: T) {
        // SAFETY: the constructor's caller vouched for the pointer.
        unsafe { self.pointer.write_unaligned(Box::into_raw(Box::write(self.memory, value))) };
    }
}

/// A handle that must be there.
pub(super) unsafe fn handle<'a, T>(pointer: *const T, name: &str) -> Result<&'a T> {
    // SAFETY: the caller vouches for the pointer.
    unsafe { pointer.as_ref() }.ok_or_else(|| null(name))
}

/// Frees a handle from [`NewHandle`], unless it is NULL.
pub(super) unsafe fn free_handle<T>(pointer: *mut T) {
    if !pointer.is_null() {
        // SAFETY: the caller vouches for the pointer.
        drop(unsafe { Box::from_raw(pointer) });
    }
}

/// Hands bytes to a caller who may first be asking for their size, with a NULL `buffer`.
pub(super) unsafe fn fill_buffer(
    buffer: *mut u8,
    capacity: usize,
    size: *mut usize,
    len: usize,
    fill: impl FnOnce(&mut [u8]) -> Result<()>,
) -> Result<()> {
    if size.is_null() {
        return Err(null("size"));
    }
    // SAFETY: the caller vouches for the pointer.
    unsafe { size.write_unaligned(len) };
    if buffer.is_null() {
        return Ok(());
    }
    if capacity < len {
        return Err(Error::invalid(format!("capacity is {capacity}; expected at least {len}")));
    }
    // SAFETY: the caller's buffer has `capacity` bytes.
    fill(unsafe { slice::from_raw_parts_mut(buffer, len) })
}

/// A path: any bytes on Unix, and UTF-8 elsewhere.
pub(super) unsafe fn path<'a>(pointer: *const c_char, name: &str) -> Result<&'a Path> {
    if pointer.is_null() {
        return Err(null(name));
    }
    // SAFETY: the caller vouches for the string.
    let text = unsafe { CStr::from_ptr(pointer) };
    #[cfg(unix)]
    return Ok(Path::new(<std::ffi::OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(text.to_bytes())));
    #[cfg(not(unix))]
    text.to_str().map(Path::new).map_err(|_| Error::invalid(format!("{name} is not UTF-8")))
}

type Take = unsafe extern "C" fn(user: *mut c_void, data: *const c_void, size: usize) -> i32;

/// The caller's function for a result of unknown size.
pub(super) struct Taker(Take, *mut c_void);

impl Taker {
    pub unsafe fn new(take: Option<Take>, user: *mut c_void) -> Result<Self> {
        take.map(|take| Self(take, user)).ok_or_else(|| null("take"))
    }

    pub fn give(self, bytes: &[u8]) -> Result<()> {
        // SAFETY: the constructor's caller vouched for the function and its argument.
        match float_mode::hosts(|| unsafe { self.0(self.1, bytes.as_ptr().cast(), bytes.len()) }) {
            0 => Ok(()),
            code => Err(Error::new(ErrorKind::Io, format!("take returned {code}"))),
        }
    }
}
