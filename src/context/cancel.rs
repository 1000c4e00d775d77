//! Cancelling from another thread.

use std::sync::Arc;

use super::Context;
use crate::run::StopFlags;

/// Cancels a context's operations from any thread. It cannot be missed: it also ends those that begin later.
#[derive(Clone, Debug)]
pub struct Canceller(Arc<StopFlags>);

impl Canceller {
    /// Makes the running operation, and every later one, fail as cancelled until [`Self::resume`].
    pub fn cancel_all(&self) {
        self.0.raise(StopFlags::ALL_CALLS);
    }

    /// Lets operations run again.
    pub fn resume(&self) {
        self.0.lower(StopFlags::ALL_CALLS);
    }
}

/// Where a context looks for requests to stop.
#[derive(Default)]
pub(crate) enum StopSource {
    #[default]
    None,
    Shared(Arc<StopFlags>),
    /// In the C handle that holds the context, which saves an allocation that could fail.
    Handle(&'static StopFlags),
}

impl StopSource {
    pub(super) fn flags(&self) -> Option<&StopFlags> {
        match self {
            Self::None => None,
            Self::Shared(flags) => Some(flags),
            Self::Handle(flags) => Some(flags),
        }
    }
}

impl Context {
    /// A handle for other threads to cancel this context's operations with.
    pub fn canceller(&mut self) -> Canceller {
        let flags =
            if let StopSource::Shared(flags) = &self.stop { Arc::clone(flags) } else { Arc::default() };
        self.stop = StopSource::Shared(Arc::clone(&flags));
        Canceller(flags)
    }
}
