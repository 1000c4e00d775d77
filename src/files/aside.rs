//! Work that cannot call back often enough runs on a helper thread, while the calling thread reports for it.
//!
//! Only one of the two works at a time, and the helper is joined before the call returns.

use std::sync::atomic::{AtomicBool, AtomicU32, Ordering::Relaxed};
use std::sync::{Condvar, Mutex, PoisonError};
use std::time::Duration;

use super::contained;
use crate::error::Result;
use crate::run::{Run, scope};

const REPORT_INTERVAL: Duration = Duration::from_millis(10);

/// What the helper and the calling thread tell each other.
#[derive(Default)]
pub(super) struct Link {
    done: AtomicU32,
    is_cancelled: AtomicBool,
}

impl Link {
    /// Notes the share that is done, and says whether to go on.
    pub fn report(&self, done: f32) -> bool {
        self.done.store(done.to_bits(), Relaxed);
        !self.is_cancelled.load(Relaxed)
    }
}

/// After a cancel, `interrupt` is called again and again until `work` ends.
pub(super) fn aside<T: Send>(
    run: Run,
    interrupt: &dyn Fn(),
    work: impl FnOnce(&Link) -> Result<T> + Send,
) -> Result<T> {
    let (mut work, mut outcome) = (Some(work), None);
    watch(run, interrupt, &mut |link| outcome = work.take().map(|work| contained(|| work(link))))?;
    outcome.expect("the work has run")
}

fn watch(run: Run, interrupt: &dyn Fn(), work: &mut (dyn FnMut(&Link) + Send)) -> Result<()> {
    let (link, has_ended, ended) = (Link::default(), Mutex::new(false), Condvar::new());
    let mut reported = run.report(0.0);
    reported.clone()?;
    let mut helper = [|| {
        work(&link);
        *has_ended.lock().unwrap_or_else(PoisonError::into_inner) = true;
        ended.notify_one();
    }];
    let wait = || {
        let state = has_ended.lock().unwrap_or_else(PoisonError::into_inner);
        let waited = ended.wait_timeout_while(state, REPORT_INTERVAL, |has_ended| !*has_ended);
        *waited.unwrap_or_else(PoisonError::into_inner).0
    };
    let started = scope(&mut helper, |started| {
        while started > 0 && !wait() {
            if reported.is_ok() {
                reported = run.report(f32::from_bits(link.done.load(Relaxed)));
            }
            if reported.is_err() {
                link.is_cancelled.store(true, Relaxed);
                interrupt();
            }
        }
        started
    });
    if started == 0 {
        helper[0]();
    }
    reported
}
