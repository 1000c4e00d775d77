//! Progress that never falls, and cancellation that sticks.

use std::cell::Cell;
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use crate::error::{Error, ErrorKind, Result};

pub(crate) type Callback = dyn FnMut(f32) -> ControlFlow<()> + Send;

/// Hosts redraw on each report, so smaller steps than this are not passed on.
const SMALLEST_STEP: f32 = 1.0 / 512.0;

/// Hides the callback's lifetime, so that a `Run` can be used with shorter borrows.
pub(crate) trait Report {
    fn report(&self, done: f32) -> Result<()>;
}

pub(crate) struct Progress<'a> {
    callback: Cell<Option<&'a mut Callback>>,
    reported: Cell<f32>,
    cancelled: Cell<bool>,
    stop: &'a AtomicBool,
}

impl<'a> Progress<'a> {
    pub fn new(callback: Option<&'a mut Callback>, stop: &'a AtomicBool) -> Self {
        Self { callback: Cell::new(callback), reported: Cell::new(-1.0), cancelled: Cell::new(false), stop }
    }
}

impl Report for Progress<'_> {
    fn report(&self, done: f32) -> Result<()> {
        if self.stop.load(Relaxed) {
            return Err(Error::new(ErrorKind::Cancelled, "cancelled"));
        }
        let (done, last) = (done.clamp(0.0, 1.0), self.reported.get());
        let due = done >= last + SMALLEST_STEP || (done == 1.0 && last < 1.0);
        if due
            && !self.cancelled.get()
            && let Some(callback) = self.callback.take()
        {
            self.reported.set(done);
            self.cancelled.set(callback(done).is_break());
            self.callback.set(Some(callback));
        }
        if self.cancelled.get() { Err(Error::cancelled()) } else { Ok(()) }
    }
}
