//! Progress that never falls and never goes quiet, and cancellation that sticks.

use std::cell::Cell;
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicU8, Ordering::Relaxed};

use super::float_mode;
use crate::error::{Error, ErrorKind, Result};

pub(crate) type Callback = dyn FnMut(f32) -> ControlFlow<()> + Send;

/// Hosts redraw on each report, so a smaller step than this is passed on only after a pause.
const SMALLEST_STEP: f32 = 1.0 / 512.0;

/// Requests to stop, which another thread or a signal handler may make.
#[derive(Debug, Default)]
pub(crate) struct StopFlags(AtomicU8);

impl StopFlags {
    /// Ends the running call, and is forgotten when the next one begins.
    pub const THIS_CALL: u8 = 1;
    /// Ends every call until it is lowered.
    pub const ALL_CALLS: u8 = 2;

    pub fn raise(&self, flags: u8) {
        self.0.fetch_or(flags, Relaxed);
    }

    pub fn lower(&self, flags: u8) {
        self.0.fetch_and(!flags, Relaxed);
    }

    /// Fails if any is raised.
    pub(super) fn check(&self) -> Result<()> {
        if self.0.load(Relaxed) == 0 { Ok(()) } else { Err(Error::new(ErrorKind::Cancelled, "cancelled")) }
    }
}

/// Hides the callback's lifetime, so that a `Run` can be used with shorter borrows.
pub(crate) trait Report {
    fn report(&self, done: f32) -> Result<()>;
    /// For other threads, which cannot report.
    fn stop_flags(&self) -> Option<&StopFlags>;
}

pub(crate) struct Progress<'a> {
    callback: Cell<Option<&'a mut Callback>>,
    reported: Cell<f32>,
    pause: Pause,
    cancelled: Cell<bool>,
    stop: Option<&'a StopFlags>,
}

impl<'a> Progress<'a> {
    pub fn new(callback: Option<&'a mut Callback>, stop: Option<&'a StopFlags>) -> Self {
        let callback = Cell::new(callback);
        Self {
            callback,
            reported: Cell::new(-1.0),
            pause: Pause::default(),
            cancelled: Cell::new(false),
            stop,
        }
    }
}

impl Report for Progress<'_> {
    fn report(&self, done: f32) -> Result<()> {
        self.stop.map_or(Ok(()), StopFlags::check)?;
        if !self.cancelled.get()
            && let Some(callback) = self.callback.take()
        {
            let last = self.reported.get();
            let done = done.max(last).clamp(0.0, 1.0);
            if done >= last + SMALLEST_STEP || (done == 1.0 && last < 1.0) || self.pause.is_long() {
                self.reported.set(done);
                self.cancelled.set(float_mode::hosts(|| callback(done)).is_break());
                self.pause.begin();
            }
            self.callback.set(Some(callback));
        }
        if self.cancelled.get() { Err(Error::cancelled()) } else { Ok(()) }
    }

    fn stop_flags(&self) -> Option<&StopFlags> {
        self.stop
    }
}

/// The time since the last callback.
#[cfg(not(target_family = "wasm"))]
#[derive(Default)]
struct Pause(Cell<Option<std::time::Instant>>);

#[cfg(not(target_family = "wasm"))]
impl Pause {
    fn begin(&self) {
        self.0.set(Some(std::time::Instant::now()));
    }

    /// A third of the 100 ms that hosts are promised, which leaves the rest for the work between two reports.
    fn is_long(&self) -> bool {
        self.0.get().is_some_and(|start| start.elapsed().as_millis() >= 30)
    }
}

/// WebAssembly has no clock, so the reports that were held back are counted.
#[cfg(target_family = "wasm")]
#[derive(Default)]
struct Pause(Cell<u32>);

#[cfg(target_family = "wasm")]
impl Pause {
    fn begin(&self) {
        self.0.set(0);
    }

    fn is_long(&self) -> bool {
        self.0.replace(self.0.get() + 1) >= 256
    }
}
