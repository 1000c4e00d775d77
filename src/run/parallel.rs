//! Independent parts of a job on several threads, with shared progress and cancellation.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::{Condvar, Mutex, PoisonError};
use std::time::Duration;

use super::{Run, StopFlags, threads};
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
    /// A host's parallel-for may keep the calling thread waiting, so the others look for a cancel themselves.
    stop: Option<&'a StopFlags>,
}

impl Ticker<'_> {
    /// Counts `units` more as done; fails once the job is cancelled or another part has failed.
    pub fn tick(&self, units: usize) -> Result<()> {
        let done = self.tally.done.fetch_add(units, Relaxed) + units;
        if self.tally.stopped.load(Relaxed) {
            return Err(Error::cancelled());
        }
        self.stop.map_or(Ok(()), StopFlags::check)?;
        self.run.map_or(Ok(()), |run| run.report(done as f32 / self.tally.total.max(1) as f32))
    }
}

/// Counts the helpers that are at work.
#[derive(Default)]
struct Working {
    count: Mutex<usize>,
    changed: Condvar,
}

impl Working {
    /// Counts one until the guard is dropped, by a panic too.
    fn enter(&self) -> Leave<'_> {
        *self.count.lock().unwrap_or_else(PoisonError::into_inner) += 1;
        Leave(self)
    }

    fn wait_for_none(&self, limit: Duration) -> bool {
        let count = self.count.lock().unwrap_or_else(PoisonError::into_inner);
        *count == 0
            || self.changed.wait_timeout_while(count, limit, |count| *count > 0).is_ok_and(|it| *it.0 == 0)
    }
}

struct Leave<'a>(&'a Working);

impl Drop for Leave<'_> {
    fn drop(&mut self) {
        *self.0.count.lock().unwrap_or_else(PoisonError::into_inner) -= 1;
        self.0.changed.notify_one();
    }
}

impl Run<'_> {
    /// Calls `work` on every part, on up to `self.threads` threads, which may be the host's. The parts tick
    /// `total_units` in all, and never wait for each other. With one thread or one part it allocates nothing.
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
        let (tally, working) = (Tally { total, ..Tally::default() }, Working::default());
        let (count, stop) = (self.threads.min(part_count), self.progress.stop_flags());
        let first_error = Mutex::new(None);
        let note = |outcome: Result<()>| {
            if let Err(error) = outcome {
                first_error.lock().unwrap_or_else(PoisonError::into_inner).get_or_insert(error);
                tally.stopped.store(true, Relaxed);
            }
        };
        let helper = || {
            let _leave = working.enter();
            note(drain(&Ticker { tally: &tally, run: None, stop }));
        };
        // A helper that has not begun by the end of this finds no part left, so only those at work are waited for.
        let own = || {
            let ticker = Ticker { tally: &tally, run: Some(self), stop: None };
            note(drain(&ticker));
            while !working.wait_for_none(REPORT_INTERVAL) {
                note(ticker.tick(0));
            }
        };
        match self.budget.host.parallel_for {
            _ if count <= 1 => own(),
            Some(parallel_for) => parallel_for.run(count, &helper, &own),
            None => threads::scope(&mut vec![helper; count - 1], |_| own()),
        }
        first_error.into_inner().unwrap_or_else(PoisonError::into_inner).map_or(Ok(()), Err)
    }
}
