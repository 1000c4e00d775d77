//! Catching panics, and keeping them off the standard error of a C host.

use std::any::Any;
use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe, PanicHookInfo};

use once_cell::sync::OnceCell;

type Hook = Box<dyn Fn(&PanicHookInfo<'_>) + Send + Sync>;

/// The hook from before ours, which still gets every panic from outside the library.
static OUTER_HOOK: OnceCell<Hook> = OnceCell::new();

thread_local! {
    // A constant without a destructor leaves nothing behind when the library is unloaded.
    static CONTAINED: Cell<bool> = const { Cell::new(false) };
}

/// Runs `work`; if it panics, returns the panic's message.
pub(crate) fn contain<T>(work: impl FnOnce() -> T) -> Result<T, String> {
    let was_contained = CONTAINED.replace(true);
    let outcome = panic::catch_unwind(AssertUnwindSafe(work));
    CONTAINED.set(was_contained);
    outcome.map_err(message_of)
}

#[cold]
fn message_of(payload: Box<dyn Any + Send>) -> String {
    match payload.downcast::<String>() {
        Ok(message) => *message,
        Err(payload) => payload.downcast_ref::<&str>().unwrap_or(&"a panic").to_string(),
    }
}

/// Keeps contained panics from being printed. Only the C API calls it: the C library has its own copy of
/// Rust's runtime, so the host sees no hook. A Rust program shares the runtime with us, and keeps its own.
pub(crate) fn silence() {
    if !std::thread::panicking() {
        OUTER_HOOK.get_or_init(install_hook);
    }
}

fn install_hook() -> Hook {
    let outer = panic::take_hook();
    // The closure captures nothing, so it takes no heap memory that unloading would leak.
    panic::set_hook(Box::new(|info| {
        if let Some(outer) = OUTER_HOOK.get().filter(|_| !CONTAINED.get()) {
            outer(info);
        }
    }));
    outer
}
