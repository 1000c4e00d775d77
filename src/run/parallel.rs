//! Independent parts of a job on several threads, with shared progress and cancellation.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::{Condvar, Mutex, PoisonError};
use std::time::Duration;

use super::{Run, threads};
use crate::error::{Error, Result};

/// How often the calling thread reports while it waits for the others.
const REPORT_INTERVAL: Duration = Duration::from_millis(20);

#[derive(Default)]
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

/// Counts the helpers that have ended, by a panic too.
#[derive(Default)]
struct Ended {
    count: Mutex<usize>,
    changed: Condvar,
}

impl Ended {
    fn wait_for(&self, wanted: usize, limit: Duration) -> bool {
        let count = self.count.lock().unwrap_or_else(PoisonError::into_inner);
        *count >= wanted
            || self
                .changed
                .wait_timeout_while(count, limit, |count| *count < wanted)
                .is_ok_and(|it| *it.0 >= wanted)
    }
}

struct CountOnDrop<'a>(&'a Ended);

impl Drop for CountOnDrop<'_> {
    fn drop(&mut self) {
        *self.0.count.lock().unwrap_or_else(PoisonError::into_inner) += 1;
        self.0.changed.notify_one();
    }
}

impl Run<'_> {
    /// Calls `work` on every part, on up to `self.threads` threads. The parts tick `total_units` in all.
    /// With one thread or one part it allocates nothing.
    pub fn parallel<P: Send>(
        self,
        total_units: usize,
        parts: impl IntoIterator<Item = P, IntoIter: ExactSizeIterator + Send>,
        work: impl Fn(P, &Ticker) -> Result<()> + Sync,
    ) -> Result<()> {
        let parts = parts.into_iter();
        let (count, queue) = (parts.len(), Mutex::new(parts));
        let next_part = || queue.lock().ok()?.next();
        self.on_threads(total_units, count, &|ticker| {
            std::iter::from_fn(next_part).try_for_each(|part| work(part, ticker))
        })
    }

    /// Not generic, so that all jobs share one copy.
    fn on_threads(
        self,
        total: usize,
        part_count: usize,
        drain: &(dyn Fn(&Ticker) -> Result<()> + Sync),
    ) -> Result<()> {
        let (tally, ended) = (Tally { total, ..Tally::default() }, Ended::default());
        let first_error = Mutex::new(None);
        let note = |outcome: Result<()>| {
            if let Err(error) = outcome {
                first_error.lock().unwrap_or_else(PoisonError::into_inner).get_or_insert(error);
                tally.stopped.store(true, Relaxed);
            }
        };
        let helper = || {
            let _count = CountOnDrop(&ended);
            note(drain(&Ticker { tally: &tally, run: None }));
        };
        let mut helpers = vec![helper; self.threads.min(part_count).saturating_sub(1)];
        threads::scope(&mut helpers, |started| {
            let ticker = Ticker { tally: &tally, run: Some(self) };
            note(drain(&ticker));
            while !ended.wait_for(started, REPORT_INTERVAL) {
                note(ticker.tick(0));
            }
        });
        first_error.into_inner().unwrap_or_else(PoisonError::into_inner).map_or(Ok(()), Err)
    }
}
