//! The wrapper of every fallible export: it turns errors and panics into a status and a message.

use std::borrow::Cow;
use std::ffi::{CStr, CString};
use std::sync::atomic::Ordering::{Acquire, Release};

use super::context::seamlight_context;
use super::status::{SEAMLIGHT_ERROR_INVALID_ARGUMENT, SEAMLIGHT_OK, seamlight_status, status_of};
use crate::context::Context;
use crate::error::{Error, ErrorKind, Result};
use crate::run::{StopFlags, float_mode, panics};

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
    handle.stop.lower(StopFlags::THIS_CALL);
    panics::silence();
    // SAFETY: winning `busy` gives this call sole use of both cells.
    let (context, message) = unsafe { (&mut *handle.context.get(), &mut *handle.message.get()) };
    let outcome = float_mode::standard(|| panics::contain(|| work(context)))
        .unwrap_or_else(|cause| Err(Error::new(ErrorKind::Internal, format!("internal error: {cause}"))));
    *message = outcome.as_ref().err().map_or(Cow::Borrowed(c""), message_of);
    handle.busy.store(false, Release);
    outcome.map_or_else(|error| status_of(error.kind()), |()| SEAMLIGHT_OK)
}

/// Memory may have run out, and reporting that must not abort.
fn message_of(error: &Error) -> Cow<'static, CStr> {
    let (text, mut bytes) = (error.message().as_bytes(), Vec::new());
    if bytes.try_reserve_exact(text.len() + 1).is_err() {
        return c"out of memory".into();
    }
    bytes.extend(text.iter().map(|&byte| if byte == 0 { b'?' } else { byte }).chain([0]));
    CString::from_vec_with_nul(bytes).map_or(c"".into(), Cow::Owned)
}
