//! The C API as a WebAssembly module, with the two things that JavaScript cannot make for itself:
//! blocks of the module's memory, and function pointers.

use std::alloc::{self, Layout};
use std::ffi::c_void;
use std::ptr;

// Linking the crate is what exports its C functions.
use seamlight as _;

/// Enough for every struct and typed array.
const ALIGNMENT: usize = 8;

#[link(wasm_import_module = "host")]
unsafe extern "C" {
    fn report(user: *mut c_void, done: f32) -> i32;
    fn take(user: *mut c_void, data: *const c_void, size: usize) -> i32;
}

fn layout_of(size: usize) -> Option<Layout> {
    Layout::from_size_align(size.max(1), ALIGNMENT).ok()
}

/// A block of `size` uninitialised bytes, or null if memory has run out.
#[unsafe(no_mangle)]
pub extern "C" fn allocate(size: usize) -> *mut u8 {
    // SAFETY: the layout is not empty.
    layout_of(size).map_or(ptr::null_mut(), |layout| unsafe { alloc::alloc(layout) })
}

/// Frees a block.
///
/// # Safety
///
/// `block` came from `allocate(size)`, and is not used again.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn release(block: *mut u8, size: usize) {
    if let Some(layout) = layout_of(size) {
        // SAFETY: the block was allocated with this layout.
        unsafe { alloc::dealloc(block, layout) };
    }
}

/// The host's `report`, to pass to `seamlight_set_progress`.
#[unsafe(no_mangle)]
pub extern "C" fn report_pointer() -> unsafe extern "C" fn(*mut c_void, f32) -> i32 {
    report
}

/// The host's `take`, to pass to the functions that hand out bytes.
#[unsafe(no_mangle)]
pub extern "C" fn take_pointer() -> unsafe extern "C" fn(*mut c_void, *const c_void, usize) -> i32 {
    take
}
