//! The context
//!
//! It holds the last error and the settings that outlive a call.

use std::borrow::Cow;
use std::cell::UnsafeCell;
use std::ffi::{CStr, c_char, c_void};
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, Ordering};

use super::guard::guard;
use super::status::seamlight_status;
use crate::context::{Context, StopSource};
use crate::error::Error;
use crate::pixels::{Format, ImageView, Mask, Strides};
use crate::run::{Allocator, ParallelFor, Simd, SimdLevel, StopFlags, try_box, zeroed_vec};

/// Opaque. Every call that can fail takes one.
pub struct seamlight_context {
    /// Set during a call, so that a callback or another thread cannot use the context meanwhile.
    pub(super) busy: AtomicBool,
    pub(super) stop: StopFlags,
    pub(super) context: UnsafeCell<Context>,
    pub(super) message: UnsafeCell<Cow<'static, CStr>>,
}

/// A context with one thread and no memory limit, or NULL if memory has run out.
#[unsafe(no_mangle)]
pub extern "C" fn seamlight_context_new() -> *mut seamlight_context {
    let handle = seamlight_context {
        busy: false.into(),
        stop: StopFlags::default(),
        context: Context::new().into(),
        message: Cow::Borrowed(c"").into(),
    };
    let Ok(handle) = try_box(handle).map(Box::into_raw) else { return std::ptr::null_mut() };
    // SAFETY: the flags lie in the same allocation as the context that refers to them, and never move.
    unsafe { (*(*handle).context.get()).stop = StopSource::Handle(&(*handle).stop) };
    handle
}

/// Frees a context. NULL is fine.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seamlight_context_free(context: *mut seamlight_context) {
    // SAFETY: the header's contract. A context freed by its own callback is leaked, as its call still needs it.
    unsafe {
        if context.as_ref().is_some_and(|handle| !handle.busy.load(Ordering::Acquire)) {
            drop(Box::from_raw(context));
        }
    }
}

/// Why the context's last call failed, in UTF-8, or "" if it succeeded. Never NULL.
/// The text is valid until the next call with this context.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seamlight_last_error(context: *const seamlight_context) -> *const c_char {
    // SAFETY: the header's contract; the message is only replaced while `busy` is set.
    let message: &CStr = unsafe {
        match context.as_ref() {
            None => c"context is NULL",
            Some(handle) if handle.busy.load(Ordering::Acquire) => c"context is in use by another call",
            Some(handle) => &*handle.message.get(),
        }
    };
    message.as_ptr()
}

/// Sets how many threads a call may use; 0 means all cores.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seamlight_set_threads(
    context: *mut seamlight_context,
    count: u32,
) -> seamlight_status {
    // SAFETY: the header's contract.
    unsafe {
        guard(context, |context| {
            context.set_threads(count as usize);
            Ok(())
        })
    }
}

/// Has the context work on the host's threads, and start none of its own; NULL undoes it. `parallel_for` must call
/// `task(data, index)` for each index below `count`, in any order and on any threads, and return when all have ended.
/// Running them one after another is fine. `count` is at most what seamlight_set_threads() set, so set that too.
/// A task needs up to 128 KiB of stack.
///
/// Progress is still reported on the calling thread only. So let that thread run a task, or it hears nothing until
/// `parallel_for` returns; seamlight_cancel() works either way. The search for seams and the codecs stay on the calling
/// thread, where WebP, JPEG XL and colour profiles may then need 2 MiB of stack, and pass 100 ms between reports.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seamlight_set_parallel_for(
    context: *mut seamlight_context,
    parallel_for: Option<
        unsafe extern "C" fn(
            user: *mut c_void,
            count: u32,
            task: Option<unsafe extern "C" fn(data: *mut c_void, index: u32)>,
            data: *mut c_void,
        ),
    >,
    user: *mut c_void,
) -> seamlight_status {
    // SAFETY: the header's contract, which covers calling `parallel_for` with `user`.
    unsafe {
        guard(context, |context| {
            context.host_mut().parallel_for = parallel_for.map(|run_tasks| ParallelFor::new(run_tasks, user));
            Ok(())
        })
    }
}

/// Has the context take its working memory, and that of the plans, seam orders and resizers that it makes, from the
/// host; two NULLs undo it. `allocate` returns `size` bytes of any alignment and content, or NULL. It runs on the calling
/// thread. `release` gets a block back with its size, on any thread, and must work until the context and all that it made
/// are freed.
///
/// These still come from the system: the handles themselves, messages, and lists with an entry for each thread, frame,
/// step, subject or line; the context's copies of its mask, curves, subjects and importance map; curves and models; the
/// two maps of seamlight_step(); the text of an SVG; and pictures, with what reading and writing files needs.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seamlight_set_allocator(
    context: *mut seamlight_context,
    allocate: Option<unsafe extern "C" fn(user: *mut c_void, size: usize) -> *mut c_void>,
    release: Option<unsafe extern "C" fn(user: *mut c_void, block: *mut c_void, size: usize)>,
    user: *mut c_void,
) -> seamlight_status {
    // SAFETY: the header's contract, which covers calling both functions with `user`.
    unsafe {
        guard(context, |context| {
            if allocate.is_some() != release.is_some() {
                return Err(Error::invalid("one of allocate and release is NULL; expected both or neither"));
            }
            let functions = allocate.zip(release);
            context.host_mut().allocator =
                functions.map(|(allocate, release)| Allocator::new(allocate, release, user));
            Ok(())
        })
    }
}

/// Limits the working memory of each call, not counting the caller's images; 0 means no limit.
/// A call that needs more fails with SEAMLIGHT_ERROR_OUT_OF_MEMORY before it allocates that much.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seamlight_set_memory_limit(
    context: *mut seamlight_context,
    bytes: u64,
) -> seamlight_status {
    // SAFETY: the header's contract.
    unsafe {
        guard(context, |context| {
            context.set_memory_limit(bytes);
            Ok(())
        })
    }
}

/// Sets a callback that gets the share done, from 0 to 1 and never falling, at least every 100 ms;
/// NULL removes it.
/// It cancels the call by returning non-zero. It must return normally, and not use this context.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seamlight_set_progress(
    context: *mut seamlight_context,
    report: Option<unsafe extern "C" fn(user: *mut c_void, done: f32) -> i32>,
    user: *mut c_void,
) -> seamlight_status {
    // As an address it may move between threads with the context, which is the caller's business.
    let user = user.expose_provenance();
    // SAFETY: the header's contract, which covers calling `report` with `user`.
    unsafe {
        guard(context, |context| {
            match report {
                None => context.clear_progress(),
                Some(report) => context.set_boxed_progress(try_box(move |done| {
                    match report(std::ptr::with_exposed_provenance_mut(user), done) {
                        0 => ControlFlow::Continue(()),
                        _ => ControlFlow::Break(()),
                    }
                })?),
            }
            Ok(())
        })
    }
}

/// Makes the call that is running with this context, if any, return SEAMLIGHT_ERROR_CANCELLED soon.
/// Unlike all else it may be called from another thread, or a signal handler, meanwhile. NULL is fine.
/// A call that has not quite begun misses it; see seamlight_cancel_all().
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seamlight_cancel(context: *const seamlight_context) {
    // SAFETY: the header's contract.
    if let Some(handle) = unsafe { context.as_ref() } {
        handle.stop.raise(StopFlags::THIS_CALL);
    }
}

/// As seamlight_cancel(), and cannot be missed: every later operation with this context is cancelled too, until
/// seamlight_resume(). Settings can still be changed meanwhile. NULL is fine.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seamlight_cancel_all(context: *const seamlight_context) {
    // SAFETY: the header's contract.
    if let Some(handle) = unsafe { context.as_ref() } {
        handle.stop.raise(StopFlags::ALL_CALLS);
    }
}

/// Ends the effect of seamlight_cancel_all(). It too may be called from any thread. NULL is fine.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seamlight_resume(context: *const seamlight_context) {
    // SAFETY: the header's contract.
    if let Some(handle) = unsafe { context.as_ref() } {
        handle.stop.lower(StopFlags::ALL_CALLS);
    }
}

/// Copies a mask for the content-aware operations, which expect it at their source's size; NULL clears it.
/// A value above 0 protects its pixel, and one below 0 marks it for removal. Resampling ignores the mask.
/// `mask` points to the top row, and `row_stride` is in bytes, with 0 for packed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seamlight_set_mask(
    context: *mut seamlight_context,
    mask: *const i8,
    width: u32,
    height: u32,
    row_stride: isize,
) -> seamlight_status {
    let (width, height) = (width as usize, height as usize);
    // SAFETY: the header's contract.
    unsafe {
        guard(context, |context| {
            if mask.is_null() {
                context.set_mask(None);
                return Ok(());
            }
            let strides = Strides { row: row_stride, ..Strides::default() };
            let view = ImageView::from_raw(mask.cast(), width, height, Format::GRAY8, strides)
                .map_err(|error| error.about("mask"))?;
            let mut values: Vec<i8> = zeroed_vec(width * height)?;
            for (y, row) in values.chunks_exact_mut(width).enumerate() {
                row.copy_from_slice(bytemuck::cast_slice(view.raw_row(y, &mut [])));
            }
            context.set_mask(Some(Mask::new(width, height, values)?));
            Ok(())
        })
    }
}

/// The vector level that a new context would use, as static text: "scalar", "avx2", "avx512" or "neon".
#[unsafe(no_mangle)]
pub extern "C" fn seamlight_simd_level() -> *const c_char {
    let name = match Simd::from_environment().level() {
        SimdLevel::Scalar => c"scalar",
        SimdLevel::Neon => c"neon",
        SimdLevel::Avx2 => c"avx2",
        SimdLevel::Avx512 => c"avx512",
    };
    name.as_ptr()
}
