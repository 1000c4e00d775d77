//! The wrapper of every fallible export: it turns errors and panics into a status and a message.

use std::ffi::CString;
use std::sync::atomic::Ordering::{Acquire, Release};

use super::context::seamlight_context;
use super::status::{SEAMLIGHT_ERROR_INVALID_ARGUMENT, SEAMLIGHT_OK, seamlight_status, status_of};
use crate::context::Context;
use crate::error::{Error, ErrorKind, Result};
use crate::run::panics;

/// `handle` must be NULL or a live context.
pub(super) unsafe fn guard(
    handle: *mut seamlight_context,
    work: impl FnOnce(&mut Context) -> Result<()>,
) -> seamlight_status {
    let mut work = Some(work);
    // SAFETY: the caller vouches for the pointer.
    unsafe { shared_guard(handle, &mut |context| work.take().expect("the work runs once")(context)) }
}

/// Not generic, so that all exports share one copy.
#[inline(never)]
unsafe fn shared_guard(
    handle: *mut seamlight_context,
    work: &mut dyn FnMut(&mut Context) -> Result<()>,
) -> seamlight_status {
    // SAFETY: the caller vouches for the pointer.
    let Some(handle) = (unsafe { handle.as_ref() }) else { return SEAMLIGHT_ERROR_INVALID_ARGUMENT };
    if handle.busy.swap(true, Acquire) {
        return SEAMLIGHT_ERROR_INVALID_ARGUMENT;
    }
    handle.stop.store(false, Release);
    // SAFETY: winning `busy` gives this call sole use of both cells.
    let (context, message) = unsafe { (&mut *handle.context.get(), &mut *handle.message.get()) };
    let outcome = panics::contain(|| work(context))
        .unwrap_or_else(|cause| Err(Error::new(ErrorKind::Internal, format!("internal error: {cause}"))));
    *message =
        outcome.as_ref().err().and_then(|error| CString::new(error.to_string().replace('\0', "\\0")).ok());
    handle.busy.store(false, Release);
    outcome.map_or_else(|error| status_of(error.kind()), |()| SEAMLIGHT_OK)
}
