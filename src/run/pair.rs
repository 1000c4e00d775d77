//! Two halves of a job that take many short steps together.
//!
//! A step can be a few dozen microseconds, which waking a sleeping thread would eat, so waiting is by polling.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Acquire, Ordering::Release};
use std::sync::{Mutex, MutexGuard, PoisonError};

use super::threads;

struct Shared<H> {
    second: Mutex<H>,
    ordered: AtomicU64,
    done: AtomicU64,
    /// Set when either thread leaves, by a panic too, so that the other never waits in vain.
    ended: AtomicBool,
}

impl<H> Shared<H> {
    fn lock(&self) -> MutexGuard<'_, H> {
        self.second.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn wait_for(&self, counter: &AtomicU64, value: u64) -> bool {
        let mut polls = 0u32;
        while counter.load(Acquire) < value {
            if self.ended.load(Acquire) {
                return false;
            }
            polls = polls.saturating_add(1);
            if polls < 200 { std::hint::spin_loop() } else { std::thread::yield_now() }
        }
        true
    }
}

struct EndOnDrop<'a>(&'a AtomicBool);

impl Drop for EndOnDrop<'_> {
    fn drop(&mut self) {
        self.0.store(true, Release);
    }
}

pub(crate) struct Pair<'a, H> {
    first: H,
    shared: &'a Shared<H>,
    step: fn(&mut H),
    has_helper: bool,
}

impl<H: Send> Pair<'_, H> {
    /// Lends `body` the halves. If `two_threads`, the second one's steps run on a thread of their own.
    pub fn scope<R>(
        [first, second]: [H; 2],
        two_threads: bool,
        step: fn(&mut H),
        body: impl FnOnce(&mut Pair<H>) -> R,
    ) -> R {
        let shared =
            Shared { second: Mutex::new(second), ordered: 0.into(), done: 0.into(), ended: false.into() };
        let helper = || {
            let _end = EndOnDrop(&shared.ended);
            for turn in (1..).take_while(|&turn| shared.wait_for(&shared.ordered, turn)) {
                step(&mut shared.lock());
                shared.done.store(turn, Release);
            }
        };
        threads::scope(&mut [helper][..usize::from(two_threads)], |started| {
            let _end = EndOnDrop(&shared.ended);
            body(&mut Pair { first, shared: &shared, step, has_helper: started == 1 })
        })
    }

    /// Takes one step in both halves.
    pub fn step(&mut self) {
        if !self.has_helper {
            (self.step)(&mut self.first);
            return (self.step)(&mut self.shared.lock());
        }
        let turn = self.shared.ordered.fetch_add(1, Release) + 1;
        (self.step)(&mut self.first);
        assert!(self.shared.wait_for(&self.shared.done, turn), "the second thread failed");
    }

    /// Works on both halves between steps.
    pub fn with<R>(&mut self, work: impl FnOnce([&mut H; 2]) -> R) -> R {
        work([&mut self.first, &mut self.shared.lock()])
    }
}
