//! The settings that outlive a call.
//!
//! Every public operation enters through [`Context::run`] or one of its kin, which set up the call.

mod cancel;
mod curves;
mod hints;
mod working_image;

use std::any::Any;
use std::fmt;
use std::ops::ControlFlow;

pub use cancel::Canceller;
pub(crate) use cancel::StopSource;
pub use hints::Subject;
pub(crate) use hints::{FaceFinder, Hints, SubjectFinder};
pub(crate) use working_image::WorkingImage;

use crate::error::Result;
use crate::pixels::{self, Curves, Encoding, ImageView, ImageViewMut, Mask};
use crate::run::{Budget, Callback, Host, Progress, Run, Simd, SimdLevel, float_mode};
use curves::KnownCurves;

/// More threads than this only add overhead.
const MAX_THREADS: usize = 256;

/// Threads, memory limit, progress callback, mask and custom curves for the operations it is passed to.
///
/// Contexts share nothing, and one stays usable after an error or a cancel.
pub struct Context {
    threads: usize,
    memory_limit: u64,
    host: Host,
    simd: Simd,
    progress: Option<Box<Callback>>,
    settings: Settings,
    pub(crate) stop: StopSource,
    /// What the last operation set up, if it is small and the next may want the same.
    pub(crate) recent: Option<Box<dyn Any + Send>>,
}

/// What the context knows about the images that it is given.
#[derive(Default)]
pub(crate) struct Settings {
    mask: Option<Mask>,
    pub hints: Hints,
    curves: KnownCurves,
}

impl Settings {
    /// The mask, if there is one, after checking that it has the image's size.
    pub fn mask_for(&self, width: usize, height: usize) -> Result<Option<&Mask>> {
        self.mask.as_ref().map(|mask| mask.check_fits(width, height).map(|()| mask)).transpose()
    }

    /// The view that is to be analysed: grey, RGB or CMYK, with the curves that it follows.
    pub fn source<'a>(&'a self, view: ImageView<'a>) -> ImageView<'a> {
        view.following(self.curves.choose(self.curves.own(view.encoding(), view.address()), None)).as_colors()
    }

    /// Both encodings with the curves that they follow.
    pub fn encodings<'a>(&'a self, from: Encoding<'a>, to: Encoding<'a>) -> (Encoding<'a>, Encoding<'a>) {
        let resolved = |own: Encoding<'a>, other: Encoding<'a>| {
            Encoding { curves: self.curves.choose(own.curves, other.curves), ..own }.with_format(own.format)
        };
        (resolved(from, to), resolved(to, from))
    }

    /// Both views with the curves that they follow.
    pub fn pair<'a>(
        &'a self,
        src: ImageView<'a>,
        dst: ImageViewMut<'a>,
    ) -> (ImageView<'a>, ImageViewMut<'a>) {
        let (from, to) =
            (self.curves.own(src.encoding(), src.address()), self.curves.own(dst.encoding(), dst.address()));
        (src.following(self.curves.choose(from, to)), dst.following(self.curves.choose(to, from)))
    }
}

impl Context {
    /// One thread, no memory limit, and the best vector level that `SEAMLIGHT_SIMD` allows.
    pub fn new() -> Self {
        Self {
            threads: 1,
            memory_limit: 0,
            host: Host::default(),
            simd: Simd::from_environment(),
            progress: None,
            settings: Settings::default(),
            stop: StopSource::None,
            recent: None,
        }
    }

    /// Sets how many threads a call may use; 0 means all cores. Results do not depend on it.
    pub fn set_threads(&mut self, count: usize) {
        let all_cores = || std::thread::available_parallelism().map_or(1, usize::from);
        self.threads = if count == 0 { all_cores() } else { count }.min(MAX_THREADS);
        self.recent = None;
    }

    /// Limits the working memory of one call, not counting the caller's images; 0 means no limit.
    pub fn set_memory_limit(&mut self, bytes: u64) {
        (self.memory_limit, self.recent) = (bytes, None);
    }

    /// Sets a callback that gets the share done, rising from 0 to 1, on the calling thread, at least every
    /// 100 ms. It cancels the operation by returning `Break`.
    pub fn set_progress(&mut self, report: impl FnMut(f32) -> ControlFlow<()> + Send + 'static) {
        self.progress = Some(Box::new(report));
    }

    /// As [`Self::set_progress`], for a caller that allocates the box fallibly.
    pub(crate) fn set_boxed_progress(&mut self, report: Box<Callback>) {
        self.progress = Some(report);
    }

    /// Removes the progress callback.
    pub fn clear_progress(&mut self) {
        self.progress = None;
    }

    /// Sets or clears the mask of the content-aware operations. Resampling ignores it.
    pub fn set_mask(&mut self, mask: Option<Mask>) {
        self.settings.mask = mask;
    }

    /// Sets or clears the curves of images whose transfer is [`Custom`](crate::Transfer::Custom) and that carry
    /// none of their own.
    pub fn set_curves(&mut self, curves: Option<Curves>) {
        self.settings.curves.set(curves);
    }

    /// Uses the best vector level that this processor has, up to `cap`. Results do not depend on it.
    pub fn set_simd_cap(&mut self, cap: SimdLevel) {
        (self.simd, self.recent) = (Simd::best_up_to(cap), None);
    }

    /// The vector level in use.
    pub fn simd_level(&self) -> SimdLevel {
        self.simd.level()
    }

    /// What the host lends, to be changed. Nothing that an earlier allocator gave is kept.
    pub(crate) fn host_mut(&mut self) -> &mut Host {
        self.recent = None;
        &mut self.host
    }

    /// Notes the curves of a picture's frames, for views of them that carry none. They also become the curves of
    /// other such views, until the host sets its own.
    #[cfg(feature = "files")]
    pub(crate) fn remember_frames(&mut self, frames: &[pixels::Image]) {
        self.settings.curves.remember(frames);
    }

    /// The curves of an image with no others, if its pixels lie in a picture that this context has met.
    pub(crate) fn curves_at(&self, encoding: Encoding, address: usize) -> Option<Curves> {
        self.settings.curves.own(encoding, address).cloned()
    }

    /// Runs one public operation that takes no images from the caller, and reports its start and end.
    pub(crate) fn run<T>(&mut self, operation: impl FnOnce(Run<'_>) -> Result<T>) -> Result<T> {
        self.run_with(|run, _| operation(run))
    }

    /// As [`Self::run`], from one of the caller's images into another.
    pub(crate) fn run_on<T>(
        &mut self,
        src: ImageView,
        dst: ImageViewMut,
        operation: impl FnOnce(Run, ImageView, ImageViewMut) -> Result<T>,
    ) -> Result<T> {
        self.run_with(|run, settings| {
            let (src, dst) = settings.pair(src, dst);
            operation(run, src, dst)
        })
    }

    /// As [`Self::run`]. The caller's views must pass through the settings, to get their curves.
    pub(crate) fn run_with<T>(
        &mut self,
        operation: impl FnOnce(Run<'_>, &Settings) -> Result<T>,
    ) -> Result<T> {
        self.run_until(1.0, operation)
    }

    /// As [`Self::run_with`], with progress that ends at `end`.
    pub(crate) fn run_until<T>(
        &mut self,
        end: f32,
        operation: impl FnOnce(Run<'_>, &Settings) -> Result<T>,
    ) -> Result<T> {
        let (mut operation, mut result) = (Some(operation), None);
        self.enter(end, &mut |run, settings| {
            result = operation.take().map(|operation| operation(run, settings)).transpose()?;
            Ok(())
        })?;
        Ok(result.expect("the operation ran"))
    }

    /// Not generic, so that all operations share one copy.
    #[inline(never)]
    fn enter(&mut self, end: f32, operation: &mut dyn FnMut(Run<'_>, &Settings) -> Result<()>) -> Result<()> {
        float_mode::standard(|| {
            let progress = Progress::new(self.progress.as_deref_mut(), self.stop.flags());
            let mut budget = Budget::new(self.memory_limit);
            budget.host = self.host;
            let run = Run {
                simd: self.simd,
                threads: self.threads,
                budget: &budget,
                progress: &progress,
                span: (0.0, end),
            };
            run.report(0.0)?;
            operation(run, &self.settings)?;
            run.report(1.0)
        })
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
            .field("simd", &self.simd.level())
            .finish_non_exhaustive()
    }
}

/// Copies `src` to a `dst` of the same size, converting the channels, their order, the sample type, the alpha
/// mode and the transfer curve.
pub fn convert(context: &mut Context, src: ImageView<'_>, dst: ImageViewMut<'_>) -> Result<()> {
    context.run_on(src, dst, pixels::copy)
}
