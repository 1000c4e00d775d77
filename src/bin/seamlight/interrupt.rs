//! Ctrl-C and its kin stop the work at the next safe point, so that temporary files are removed.

use std::process::ExitCode;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, LazyLock, Once};

use signal_hook::{consts, flag, low_level};

use crate::failure::{Failure, Outcome};

/// The signal that asked us to stop, or 0.
static SIGNAL: LazyLock<Arc<AtomicUsize>> = LazyLock::new(Arc::default);

/// From now on a first signal only makes [`check`] fail; a second one ends the process at once.
///
/// Call it after standard input is read: a blocked read would not notice.
pub fn watch() {
    static WATCHING: Once = Once::new();
    // A handler that cannot be set leaves the signal's default, which harms no file either.
    WATCHING.call_once(|| {
        let seen = Arc::new(AtomicBool::new(false));
        for signal in [consts::SIGINT, consts::SIGTERM] {
            let _ = flag::register_conditional_default(signal, Arc::clone(&seen));
            let _ = flag::register(signal, Arc::clone(&seen));
            let _ = flag::register_usize(signal, Arc::clone(&SIGNAL), signal as usize);
        }
        // Passing a file size limit then fails the write, as a full disk does, and does not kill us.
        #[cfg(unix)]
        let _ = flag::register(consts::SIGXFSZ, Arc::default());
    });
}

pub fn check() -> Outcome {
    if SIGNAL.load(Ordering::Relaxed) == 0 { Ok(()) } else { Err(Failure::Interrupted) }
}

/// Dies of the signal, which is what makes a shell stop its loop too.
pub fn exit() -> ExitCode {
    let signal = SIGNAL.load(Ordering::Relaxed);
    let _ = low_level::emulate_default_handler(signal as i32);
    ExitCode::from(128 + signal as u8)
}
