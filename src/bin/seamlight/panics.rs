//! Keeps Rust's report of a panic off the terminal. The library turns a codec's panic into an ordinary error,
//! which that report would only repeat.

use std::panic::{self, AssertUnwindSafe};

use crate::failure::{Failure, Outcome};

/// Runs `work`, and fails if it panics. Setting `RUST_BACKTRACE` brings back the usual report.
pub fn as_failure(work: impl FnOnce() -> Outcome) -> Outcome {
    if std::env::var_os("RUST_BACKTRACE").is_none() {
        panic::set_hook(Box::new(|_| {}));
    }
    panic::catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|payload| {
        let cause =
            payload.downcast_ref::<String>().map(String::as_str).or(payload.downcast_ref::<&str>().copied());
        Err(Failure::Failed(format!(
            "a fault in seamlight itself: {}; set RUST_BACKTRACE=1 to see where",
            cause.unwrap_or("a panic")
        )))
    })
}
