//! What one call runs under: vector level, threads, memory budget, progress and cancellation.
//!
//! It knows nothing of pixels, and leaves nothing behind in the host when the call returns.

#[allow(unsafe_code)]
mod environment;
#[allow(unsafe_code)]
pub(crate) mod float_mode;
#[allow(unsafe_code)]
mod host;
#[allow(unsafe_code)]
pub(crate) mod lanes;
mod memory;
#[cfg(target_os = "linux")]
#[allow(unsafe_code)]
mod pages;
mod pair;
pub(crate) mod panics;
mod parallel;
mod progress;
pub(crate) mod simd;
mod sort;
#[allow(unsafe_code)]
mod threads;

use bytemuck::Pod;

use crate::error::Result;

pub(crate) use host::{Allocator, Host, ParallelFor};
pub(crate) use memory::{Budget, Buffer, Pool, Reservation, reserved_vec, try_box, zeroed_vec};
pub(crate) use pair::Pair;
pub(crate) use parallel::Ticker;
pub(crate) use progress::{Callback, Progress, StopFlags};
pub use simd::SimdLevel;
#[cfg(feature = "faces")]
pub(crate) use simd::by_width;
pub(crate) use simd::{Simd, prefetch, prefetch_near, vectorised};
pub(crate) use sort::sort_by;
#[cfg(feature = "files")]
pub(crate) use threads::scope;

/// A cheap handle to the current call. It stays on the calling thread, as callbacks must.
#[derive(Clone, Copy)]
pub(crate) struct Run<'a> {
    pub simd: Simd,
    pub threads: usize,
    pub budget: &'a Budget,
    pub progress: &'a dyn progress::Report,
    /// The stretch of the whole call's progress that this handle's 0 to 1 maps onto.
    pub span: (f32, f32),
}

// `part` and `report` have so many callers that inlining them would bloat the library.
impl Run<'_> {
    /// The handle for a stage that takes this run's progress from `start` to `end`.
    #[inline(never)]
    pub fn part(&self, start: f32, end: f32) -> Self {
        Self { span: (self.overall(start), self.overall(end)), ..*self }
    }

    /// Reports the share of this stage that is done; fails if the caller cancels. Call it at least every
    /// few milliseconds of work, even with the same share: the host hears of it by the clock too.
    #[inline(never)]
    pub fn report(&self, done: f32) -> Result<()> {
        self.progress.report(self.overall(done))
    }

    fn overall(self, done: f32) -> f32 {
        self.span.0 + (self.span.1 - self.span.0) * done.clamp(0.0, 1.0)
    }

    /// False if the host lends its threads. Those serve [`Self::parallel`] only, as they may run tasks in turn.
    pub fn may_start_threads(self) -> bool {
        self.budget.host.parallel_for.is_none()
    }

    /// Zeroed working memory, counted against the limit until it is dropped.
    pub fn buffer<T: Pod>(self, len: usize) -> Result<Buffer<T>> {
        Buffer::new(self.budget, len)
    }

    /// As [`Self::buffer`], for several.
    pub fn pool(self, bytes: u64) -> Result<Pool> {
        Pool::new(self.budget, bytes)
    }
}
