//! Two halves of a job that take many short steps together.
//!
//! The calling thread offers the second half of each step to a helper, and does it itself if the helper has
//! not begun by then. A thread that waits polls for a moment and then sleeps. While sharing costs more time than
//! it saves, as on a busy machine, nothing is offered.

use std::sync::atomic::{AtomicU8, AtomicU64, Ordering::Relaxed, Ordering::SeqCst};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use super::threads;

/// How long a thread polls before it sleeps. Waking it takes about as long, and a step may be shorter.
const LONGEST_POLL: Duration = Duration::from_micros(50);

// The states of the second half's step.
const IDLE: u8 = 0;
const OFFERED: u8 = 1;
const TAKEN: u8 = 2;
/// One of the threads has left, perhaps by a panic, so the other must not wait for it.
const ENDED: u8 = 3;

struct Shared<H> {
    second: Mutex<H>,
    handover: Handover,
}

impl<H> Shared<H> {
    fn second(&self) -> MutexGuard<'_, H> {
        self.second.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

#[derive(Default)]
struct Handover {
    state: AtomicU8,
    /// How long the second half's last step took.
    nanoseconds: AtomicU64,
    sleepers: AtomicU8,
    sleep_lock: Mutex<()>,
    changed: Condvar,
}

impl Handover {
    fn change(&self, from: u8, to: u8) -> bool {
        self.state.compare_exchange(from, to, SeqCst, SeqCst).is_ok()
    }

    fn wake(&self) {
        if self.sleepers.load(SeqCst) > 0 {
            // Taking the lock waits for a thread that is between its last look and its sleep.
            drop(self.sleep_lock.lock());
            self.changed.notify_all();
        }
    }

    /// Waits for `wanted`; false if the other thread has left.
    fn wait_for(&self, wanted: u8) -> bool {
        let is_over = || [wanted, ENDED].contains(&self.state.load(SeqCst));
        let start = Instant::now();
        while !is_over() {
            if start.elapsed() > LONGEST_POLL {
                let lock = self.sleep_lock.lock().unwrap_or_else(PoisonError::into_inner);
                self.sleepers.fetch_add(1, SeqCst);
                drop(self.changed.wait_while(lock, |_| !is_over()));
                self.sleepers.fetch_sub(1, SeqCst);
                break;
            }
            std::hint::spin_loop();
        }
        self.state.load(SeqCst) != ENDED
    }

    /// Does the offered step, unless the other thread has taken it.
    fn try_step(&self, step: &dyn Fn()) -> bool {
        let is_ours = self.change(OFFERED, TAKEN);
        if is_ours {
            let start = Instant::now();
            step();
            self.nanoseconds.store(start.elapsed().as_nanos() as u64, Relaxed);
            self.change(TAKEN, IDLE);
        }
        is_ours
    }
}

struct EndOnDrop<'a>(&'a Handover);

impl Drop for EndOnDrop<'_> {
    fn drop(&mut self) {
        self.0.state.store(ENDED, SeqCst);
        self.0.wake();
    }
}

/// The time that sharing has lately saved. When it is used up, sharing pauses for many times what was lost.
struct Savings(Duration);

impl Savings {
    /// Enough to wake the helper and try a few steps.
    const AT_START: Duration = Duration::from_micros(300);
    /// More would hide for too long that the machine has become busy.
    const MOST: Duration = Duration::from_millis(4);
    const PAUSE_PER_LOSS: u32 = 16;

    /// Books a step that took `shared` and would have taken `alone`. Returns the pause, if one is due.
    fn book(&mut self, alone: Duration, shared: Duration) -> Option<Duration> {
        let available = self.0 + alone;
        self.0 = available.checked_sub(shared).map_or(Self::AT_START, |left| left.min(Self::MOST));
        (shared > available).then(|| (shared - available + Self::AT_START) * Self::PAUSE_PER_LOSS)
    }
}

pub(crate) struct Pair<'a, H> {
    first: H,
    shared: &'a Shared<H>,
    step: fn(&mut H),
    /// When to offer steps again; `None` without a helper, so that no clock is needed then.
    shares_from: Option<Instant>,
    savings: Savings,
}

impl<H: Send> Pair<'_, H> {
    /// Lends `body` the halves. If `two_threads`, the second one's steps may run on a thread of their own.
    pub fn scope<R>(
        [first, second]: [H; 2],
        two_threads: bool,
        step: fn(&mut H),
        body: impl FnOnce(&mut Pair<H>) -> R,
    ) -> R {
        let shared = Shared { second: Mutex::new(second), handover: Handover::default() };
        let helper = || {
            let _end = EndOnDrop(&shared.handover);
            while shared.handover.wait_for(OFFERED) {
                if shared.handover.try_step(&|| step(&mut shared.second())) {
                    shared.handover.wake();
                }
            }
        };
        threads::scope(&mut [helper][..usize::from(two_threads)], |started| {
            let _end = EndOnDrop(&shared.handover);
            let (shares_from, savings) = ((started == 1).then(Instant::now), Savings(Savings::AT_START));
            body(&mut Pair { first, shared: &shared, step, shares_from, savings })
        })
    }

    /// Takes one step in both halves.
    pub fn step(&mut self) {
        let (step, shared, handover) = (self.step, self.shared, &self.shared.handover);
        let Some(start) = self.shares_from.and_then(|from| Some(Instant::now()).filter(|&now| now >= from))
        else {
            step(&mut self.first);
            return step(&mut shared.second());
        };
        handover.change(IDLE, OFFERED);
        handover.wake();
        step(&mut self.first);
        let first = start.elapsed();
        let is_done = handover.try_step(&|| step(&mut shared.second())) || handover.wait_for(IDLE);
        assert!(is_done, "the second thread failed");
        // The halves are equal, so the slower one was held up by something else.
        let alone = 2 * first.min(Duration::from_nanos(handover.nanoseconds.load(Relaxed)));
        if let Some(pause) = self.savings.book(alone, start.elapsed()) {
            self.shares_from = Some(Instant::now() + pause);
        }
    }

    /// Works on both halves between steps.
    pub fn with<R>(&mut self, work: impl FnOnce([&mut H; 2]) -> R) -> R {
        work([&mut self.first, &mut self.shared.second()])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_idle_helper_sleeps_and_each_step_is_taken_once() {
        let step = |count: &mut u32| *count += 1;
        Pair::scope([0, 0], true, step, |pair| {
            for _ in 0..5 {
                (0..1000).for_each(|_| pair.step());
                let falls_asleep = (0..60_000).any(|_| {
                    std::thread::sleep(Duration::from_millis(1));
                    pair.shared.handover.sleepers.load(SeqCst) == 1
                });
                assert!(falls_asleep);
            }
            assert_eq!(pair.with(|counts| counts.map(|count| *count)), [5000; 2]);
        });
    }

    #[test]
    fn a_helper_that_never_gets_a_core_holds_nothing_up() {
        let step = |count: &mut u32| *count += 1;
        Pair::scope([0, 0], false, step, |pair| {
            pair.shares_from = Some(Instant::now());
            (0..100).for_each(|_| pair.step());
            assert_eq!(pair.with(|counts| counts.map(|count| *count)), [100; 2]);
        });
    }

    /// The time of many steps of 200 microseconds over that on one thread, if a shared one takes `shared(index)`.
    fn simulated_slowdown(shared: impl Fn(u32) -> u64) -> f64 {
        let (alone, steps) = (Duration::from_micros(200), 100_000);
        let (mut savings, mut now, mut shares_from) =
            (Savings(Savings::AT_START), Duration::ZERO, Duration::ZERO);
        for index in 0..steps {
            if now < shares_from {
                now += alone;
                continue;
            }
            let taken = Duration::from_micros(shared(index));
            now += taken;
            shares_from = savings.book(alone, taken).map_or(shares_from, |pause| now + pause);
        }
        now.div_duration_f64(alone * steps)
    }

    #[test]
    fn sharing_pauses_while_it_loses_time_and_resumes_after() {
        assert!(simulated_slowdown(|_| 110) < 0.56);
        assert!(simulated_slowdown(|_| 4000) < 1.1);
        assert!(simulated_slowdown(|_| 300) < 1.1);
        assert!(simulated_slowdown(|index| if index % 10 == 0 { 4000 } else { 110 }) < 1.1);
        assert!(simulated_slowdown(|index| if index < 10_000 { 4000 } else { 110 }) < 0.62);
    }
}
