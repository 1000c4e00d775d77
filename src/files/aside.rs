//! Work that cannot call back often enough runs on a helper thread, while the calling thread reports for it.
//!
//! Only one of the two works at a time, and the helper is joined before the call returns. Where no thread may be
//! started, the calling one does the work, and reports when the work does.

use std::sync::atomic::{AtomicBool, AtomicU32, Ordering::Relaxed};
use std::sync::{Condvar, Mutex, PoisonError};
use std::time::Duration;

use super::contained;
use crate::error::Result;
use crate::run::{Run, scope};

const REPORT_INTERVAL: Duration = Duration::from_millis(10);

/// How the work reaches the caller.
pub(super) struct Link<'a>(&'a dyn Fn(f32) -> bool);

impl Link<'_> {
    /// Notes the share that is done, and says whether to go on.
    pub fn report(&self, done: f32) -> bool {
        self.0(done)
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
    let (share, is_cancelled) = (AtomicU32::new(0), AtomicBool::new(false));
    let (has_ended, ended) = (Mutex::new(false), Condvar::new());
    let mut reported = run.report(0.0);
    reported.clone()?;
    let mut helper = [|| {
        work(&Link(&|done| {
            share.store(done.to_bits(), Relaxed);
            !is_cancelled.load(Relaxed)
        }));
        *has_ended.lock().unwrap_or_else(PoisonError::into_inner) = true;
        ended.notify_one();
    }];
    let wait = || {
        let state = has_ended.lock().unwrap_or_else(PoisonError::into_inner);
        let waited = ended.wait_timeout_while(state, REPORT_INTERVAL, |has_ended| !*has_ended);
        *waited.unwrap_or_else(PoisonError::into_inner).0
    };
    let started = scope(&mut helper[..usize::from(run.may_start_threads())], |started| {
        while started > 0 && !wait() {
            if reported.is_ok() {
                reported = run.report(f32::from_bits(share.load(Relaxed)));
            }
            if reported.is_err() {
                is_cancelled.store(true, Relaxed);
                interrupt();
            }
        }
        started
    });
    if started == 0 {
        work(&Link(&|done| run.report(done).is_ok()));
        // A cancel sticks, so this tells of one during the work too.
        return run.report(0.0);
    }
    reported
}
