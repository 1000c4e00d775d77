//! Bands of a picture on their way from a decoder to the work that follows it, which a second thread may do.

use std::collections::VecDeque;
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use super::contained;
use crate::error::{Error, Result};
use crate::run::{Buffer, Run, scope};

const REPORT_INTERVAL: Duration = Duration::from_millis(10);
/// A band should stay in the second cache.
const BAND_BYTES: usize = 256 << 10;
/// For less, starting a thread costs more than it gains.
const FEWEST_SHARED_BYTES: usize = 1 << 20;
/// Spare bands even out the two threads' pace, up to this much memory.
const SPARE_BYTES: usize = 2 << 20;

/// How many rows of this length make a band. The resampler sums up to 16 at a time, and progress goes by bands.
pub(super) fn band_rows(row_bytes: usize, height: usize) -> usize {
    let batches = (BAND_BYTES / row_bytes / 16).min(height / 256).max(1);
    if row_bytes > BAND_BYTES { 1 } else { height.min(16 * batches) }
}

/// Takes the band of this number.
type Consume<'a> = dyn FnMut(usize, &mut [u8]) -> Result<()> + Send + 'a;

#[derive(Default)]
struct Bands {
    empty: Vec<Buffer<u8>>,
    full: VecDeque<Buffer<u8>>,
    /// Set by the thread that fails first.
    failure: Option<Error>,
    is_consumed: bool,
}

#[derive(Default)]
struct Shared {
    bands: Mutex<Bands>,
    changed: Condvar,
}

impl Shared {
    fn lock(&self) -> MutexGuard<'_, Bands> {
        self.bands.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn change(&self, change: impl FnOnce(&mut Bands)) {
        change(&mut self.lock());
        self.changed.notify_all();
    }

    /// Waits until `take` gives something, calling `report` meanwhile.
    fn wait<T>(&self, report: &dyn Fn() -> Result<()>, take: impl Fn(&mut Bands) -> Option<T>) -> Result<T> {
        loop {
            let mut bands = self.lock();
            bands.failure.clone().map_or(Ok(()), Err)?;
            if let Some(taken) = take(&mut bands) {
                return Ok(taken);
            }
            drop(self.changed.wait_timeout(bands, REPORT_INTERVAL));
            report()?;
        }
    }

    /// Runs one thread's side, so that the other hears of its failure or its panic.
    fn side(&self, work: impl FnOnce() -> Result<()>) -> Result<()> {
        contained(work)
            .inspect_err(|error| self.change(|bands| _ = bands.failure.get_or_insert(error.clone())))
    }
}

/// Has `produce` fill `count` bands of `len` bytes on the calling thread, and `consume` take each in turn.
pub(super) fn pipe(
    run: Run,
    (count, len): (usize, usize),
    produce: &mut dyn FnMut(usize, &mut [u8]) -> Result<()>,
    consume: &mut Consume,
) -> Result<()> {
    let mut produce = |index: usize, band: &mut [u8]| {
        produce(index, band)?;
        run.report((index + 1) as f32 / count as f32)
    };
    let mut bands = Bands { empty: vec![run.buffer(len)?], ..Bands::default() };
    if run.threads > 1 && count > 2 && count.saturating_mul(len) >= FEWEST_SHARED_BYTES {
        // Without memory for a second band, one thread does it all.
        bands.empty.extend((0..(SPARE_BYTES / len).clamp(1, 7)).map_while(|_| run.buffer(len).ok()));
    }
    let (is_shared, shared) =
        (bands.empty.len() > 1, Shared { bands: Mutex::new(bands), ..Shared::default() });
    let mut helper = [|| {
        let _ = shared.side(|| {
            for index in 0..count {
                let mut band = shared.wait(&|| Ok(()), |bands| bands.full.pop_front())?;
                consume(index, &mut band)?;
                shared.change(|bands| bands.empty.push(band));
            }
            shared.change(|bands| bands.is_consumed = true);
            Ok(())
        });
    }];
    let outcome = scope(&mut helper[..usize::from(is_shared)], |started| {
        let report = || run.report(0.0);
        (started > 0).then(|| {
            shared.side(|| {
                for index in 0..count {
                    let mut band = shared.wait(&report, |bands| bands.empty.pop())?;
                    produce(index, &mut band)?;
                    shared.change(|bands| bands.full.push_back(band));
                }
                shared.wait(&report, |bands| bands.is_consumed.then_some(()))
            })
        })
    });
    outcome.unwrap_or_else(|| {
        let band = &mut shared.lock().empty[0];
        (0..count).try_for_each(|index| produce(index, band).and_then(|()| consume(index, band)))
    })
}
