//! Reading what C points at: versioned structs, enumerations and arrays.

use std::{mem, ptr, slice};

use crate::error::{Error, Result};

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

/// A field that only fills a struct to its alignment. Refusing other values keeps it free for a later release.
pub(super) fn check_reserved(value: u32) -> Result<()> {
    if value == 0 { Ok(()) } else { Err(Error::invalid(format!("reserved is {value}; expected 0"))) }
}
