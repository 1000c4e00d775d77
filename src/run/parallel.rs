//! Independent parts of a job on several threads, with shared progress and cancellation.

use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

use super::{Run, threads};
use crate::error::{Error, Result};

struct Tally {
    done: AtomicUsize,
    total: usize,
    stopped: AtomicBool,
}

/// How a part tells of its progress and learns that it should stop.
pub(crate) struct Ticker<'a> {
    tally: &'a Tally,
    /// Present on the calling thread only.
    run: Option<Run<'a>>,
}

impl Ticker<'_> {
    /// Counts `units` more as done; fails once the job is cancelled or another part has failed.
    pub fn tick(&self, units: usize) -> Result<()> {
        let done = self.tally.done.fetch_add(units, Relaxed) + units;
        if self.tally.stopped.load(Relaxed) {
            return Err(Error::cancelled());
        }
        self.run.map_or(Ok(()), |run| run.report(done as f32 / self.tally.total.max(1) as f32))
    }
}

impl Run<'_> {
    /// Calls `work` on every part, on up to `self.threads` threads. The parts tick `total_units` in all.
    pub fn parallel<P: Send>(
        self,
        total_units: usize,
        parts: Vec<P>,
        work: impl Fn(P, &Ticker) -> Result<()> + Sync,
    ) -> Result<()> {
        let helper_count = self.threads.min(parts.len()).saturating_sub(1);
        let tally = Tally { done: AtomicUsize::new(0), total: total_units, stopped: AtomicBool::new(false) };
        let queue = Mutex::new(parts.into_iter());
        let first_error = Mutex::new(None);
        let next_part = || queue.lock().ok()?.next();
        let drain = |ticker: Ticker, first_part: Option<P>| {
            let mut parts = first_part.into_iter().chain(std::iter::from_fn(next_part));
            if let Err(error) = parts.try_for_each(|part| work(part, &ticker)) {
                if let Ok(mut first) = first_error.lock() {
                    first.get_or_insert(error);
                }
                tally.stopped.store(true, Relaxed);
            }
        };
        // The calling thread must get a part, or nothing would report.
        let own_part = next_part();
        let mut helpers = vec![|| drain(Ticker { tally: &tally, run: None }, None); helper_count];
        threads::scope(&mut helpers, |_| drain(Ticker { tally: &tally, run: Some(self) }, own_part));
        first_error.into_inner().ok().flatten().map_or(Ok(()), Err)
    }
}
