//! What one call runs under: vector level, threads, memory budget, progress and cancellation.

mod memory;
mod pair;
pub(crate) mod panics;
mod parallel;
mod progress;
mod simd;
#[allow(unsafe_code)]
mod threads;

use bytemuck::Pod;

use crate::error::Result;
use crate::mask::Mask;
use crate::pixels::Curves;

pub(crate) use memory::{Budget, Buffer, Reservation, zeroed_vec};
pub(crate) use pair::Pair;
pub(crate) use parallel::Ticker;
pub(crate) use progress::{Callback, Progress};
pub use simd::SimdLevel;
pub(crate) use simd::{prefetch, vectorised};

/// A cheap handle to the current call. It stays on the calling thread, as callbacks must.
#[derive(Clone, Copy)]
pub(crate) struct Run<'a> {
    /// Always a level that this processor has: the vector kernels rely on it.
    pub simd: SimdLevel,
    pub threads: usize,
    pub mask: Option<&'a Mask>,
    pub curves: Option<&'a Curves>,
    pub budget: &'a Budget,
    pub progress: &'a dyn progress::Report,
    /// The stretch of the whole call's progress that this handle's 0 to 1 maps onto.
    pub span: (f32, f32),
}

impl<'a> Run<'a> {
    /// The handle for a stage that takes this run's progress from `start` to `end`.
    pub fn part(self, start: f32, end: f32) -> Self {
        Self { span: (self.overall(start), self.overall(end)), ..self }
    }

    /// Reports the share of this stage that is done; fails if the caller cancels.
    pub fn report(self, done: f32) -> Result<()> {
        self.progress.report(self.overall(done))
    }

    fn overall(self, done: f32) -> f32 {
        self.span.0 + (self.span.1 - self.span.0) * done.clamp(0.0, 1.0)
    }

    /// The mask, if there is one, after checking that it has the image's size.
    pub fn mask_for(self, width: usize, height: usize) -> Result<Option<&'a Mask>> {
        self.mask.map(|mask| mask.check_fits(width, height).map(|()| mask)).transpose()
    }

    /// Zeroed working memory, counted against the limit until it is dropped.
    pub fn buffer<T: Pod>(self, len: usize) -> Result<Buffer<T>> {
        Buffer::new(self.budget, len)
    }
}
