//! The settings that outlive a call.

use std::fmt;
use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use crate::error::Result;
use crate::mask::Mask;
use crate::pixels::{self, Curves, ImageView, ImageViewMut};
use crate::run::{Budget, Callback, Progress, Run, SimdLevel};

/// More threads than this only add overhead.
const MAX_THREADS: usize = 256;

/// Threads, memory limit, progress callback, mask and custom curves for the operations it is passed to.
///
/// Contexts share nothing, and one stays usable after an error or a cancel.
pub struct Context {
    threads: usize,
    memory_limit: u64,
    simd: SimdLevel,
    progress: Option<Box<Callback>>,
    mask: Option<Mask>,
    curves: Option<Curves>,
    /// Set from another thread to end the running call.
    pub(crate) stop: Arc<AtomicBool>,
}

impl Context {
    /// One thread, no memory limit, and the best vector level that `SEAMLIGHT_SIMD` allows.
    pub fn new() -> Self {
        let simd = SimdLevel::from_environment();
        Self {
            threads: 1,
            memory_limit: 0,
            simd,
            progress: None,
            mask: None,
            curves: None,
            stop: Arc::default(),
        }
    }

    /// Sets how many threads a call may use; 0 means all cores. Results do not depend on it.
    pub fn set_threads(&mut self, count: usize) {
        let all_cores = || std::thread::available_parallelism().map_or(1, usize::from);
        self.threads = if count == 0 { all_cores() } else { count }.min(MAX_THREADS);
    }

    /// Limits the working memory of one call, not counting the caller's images; 0 means no limit.
    pub fn set_memory_limit(&mut self, bytes: u64) {
        self.memory_limit = bytes;
    }

    /// Sets a callback that gets the share done, rising from 0 to 1, on the calling thread.
    /// It cancels the operation by returning `Break`.
    pub fn set_progress(&mut self, report: impl FnMut(f32) -> ControlFlow<()> + Send + 'static) {
        self.progress = Some(Box::new(report));
    }

    /// Removes the progress callback.
    pub fn clear_progress(&mut self) {
        self.progress = None;
    }

    /// Sets or clears the mask of the content-aware operations. Resampling ignores it.
    pub fn set_mask(&mut self, mask: Option<Mask>) {
        self.mask = mask;
    }

    /// Sets or clears the curves of images whose transfer is [`Custom`](crate::Transfer::Custom).
    pub fn set_curves(&mut self, curves: Option<Curves>) {
        self.curves = curves;
    }

    /// Uses the best vector level that this processor has, up to `cap`. Results do not depend on it.
    pub fn set_simd_cap(&mut self, cap: SimdLevel) {
        self.simd = SimdLevel::best_up_to(cap);
    }

    /// The vector level in use.
    pub fn simd_level(&self) -> SimdLevel {
        self.simd
    }

    /// Runs one public operation under these settings, and reports its end.
    pub(crate) fn run<T>(&mut self, operation: impl FnOnce(Run<'_>) -> Result<T>) -> Result<T> {
        let progress = Progress::new(self.progress.as_deref_mut(), &self.stop);
        let budget = Budget::new(self.memory_limit);
        let run = Run {
            simd: self.simd,
            threads: self.threads,
            mask: self.mask.as_ref(),
            curves: self.curves.as_ref(),
            budget: &budget,
            progress: &progress,
            span: (0.0, 1.0),
        };
        let result = operation(run)?;
        run.report(1.0)?;
        Ok(result)
    }
}

impl Default for Context {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for Context {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Context")
            .field("threads", &self.threads)
            .field("memory_limit", &self.memory_limit)
            .field("simd", &self.simd)
            .finish_non_exhaustive()
    }
}

/// Copies `src` to a `dst` of the same size and the same channels, converting their order, the sample type,
/// the alpha mode and the transfer curve.
pub fn convert(context: &mut Context, src: ImageView<'_>, dst: ImageViewMut<'_>) -> Result<()> {
    context.run(|run| pixels::copy(run, src, dst))
}
