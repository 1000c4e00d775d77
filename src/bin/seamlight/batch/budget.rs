//! Keeps the files that are open at once within a memory budget.

use std::sync::{Condvar, Mutex, PoisonError};

pub struct Budget {
    total: u64,
    used: Mutex<u64>,
    freed: Condvar,
}

pub struct Share<'a>(&'a Budget, u64);

impl Budget {
    pub fn new(total: u64) -> Self {
        Self { total, used: Mutex::new(0), freed: Condvar::new() }
    }

    /// Waits until `bytes` fit. A file that is larger than the whole budget runs alone.
    pub fn take(&self, bytes: u64) -> Share<'_> {
        let (bytes, used) = (bytes.min(self.total), self.used.lock().unwrap_or_else(PoisonError::into_inner));
        *self
            .freed
            .wait_while(used, |used| *used + bytes > self.total)
            .unwrap_or_else(PoisonError::into_inner) += bytes;
        Share(self, bytes)
    }
}

impl Drop for Share<'_> {
    fn drop(&mut self) {
        *self.0.used.lock().unwrap_or_else(PoisonError::into_inner) -= self.1;
        self.0.freed.notify_all();
    }
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::{AtomicU64, Ordering::SeqCst};

    #[test]
    fn shares_never_pass_the_total_and_an_oversized_one_still_runs() {
        let (budget, held) = (super::Budget::new(10), AtomicU64::new(0));
        let peaks = crate::parallel::map(&[6, 6, 99, 4, 4, 6, 99, 1].repeat(50), 4, |&bytes: &u64| {
            let _share = budget.take(bytes);
            let now = held.fetch_add(bytes.min(10), SeqCst) + bytes.min(10);
            std::thread::yield_now();
            held.fetch_sub(bytes.min(10), SeqCst);
            now
        });
        assert_eq!((peaks.len(), peaks.iter().max()), (400, Some(&10)));
    }
}
