//! Fallible allocation under a limit.

use std::ops::{Deref, DerefMut};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use bytemuck::Pod;

use crate::error::{Error, ErrorKind, Result};

const CACHE_LINE: usize = 64;

/// The working memory of one call.
pub(crate) struct Budget {
    limit: u64,
    used: Arc<AtomicU64>,
}

impl Budget {
    /// A `limit` of 0 means none.
    pub fn new(limit: u64) -> Self {
        Self { limit: if limit == 0 { u64::MAX } else { limit }, used: Arc::default() }
    }

    /// Counts `bytes` as used until the reservation is dropped.
    pub fn reserve(&self, bytes: u64) -> Result<Reservation> {
        let within_limit = |used: u64| used.checked_add(bytes).filter(|&total| total <= self.limit);
        match self.used.fetch_update(Relaxed, Relaxed, within_limit) {
            Ok(_) => Ok(Reservation { used: Arc::clone(&self.used), bytes }),
            Err(used) => Err(Error::new(
                ErrorKind::OutOfMemory,
                format!(
                    "the operation needs at least {} bytes of working memory, but the memory limit is {}",
                    used.saturating_add(bytes),
                    self.limit
                ),
            )),
        }
    }
}

#[derive(Debug)]
pub(crate) struct Reservation {
    used: Arc<AtomicU64>,
    bytes: u64,
}

impl Drop for Reservation {
    fn drop(&mut self) {
        self.used.fetch_sub(self.bytes, Relaxed);
    }
}

/// A zeroed slice that starts on a cache line and counts against a [`Budget`].
pub(crate) struct Buffer<T> {
    storage: Vec<T>,
    start: usize,
    _reservation: Reservation,
}

impl<T: Pod> Buffer<T> {
    pub fn new(budget: &Budget, len: usize) -> Result<Self> {
        let reservation = budget.reserve((len as u64).saturating_mul(size_of::<T>() as u64))?;
        // Aligning by hand keeps the allocator's lazily zeroed pages, which it gives up for wide alignments.
        let slack = CACHE_LINE / size_of::<T>();
        let mut storage: Vec<T> = zeroed_vec(len.saturating_add(slack))?;
        let start = Some(storage.as_ptr().align_offset(CACHE_LINE)).filter(|&n| n <= slack).unwrap_or(0);
        storage.truncate(start + len);
        Ok(Self { storage, start, _reservation: reservation })
    }
}

impl<T> Deref for Buffer<T> {
    type Target = [T];

    #[inline(always)]
    fn deref(&self) -> &[T] {
        &self.storage[self.start..]
    }
}

impl<T> DerefMut for Buffer<T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [T] {
        &mut self.storage[self.start..]
    }
}

/// A fallible `vec![0; len]`, for results that outlive the call and so count against no budget.
pub(crate) fn zeroed_vec<T: Pod>(len: usize) -> Result<Vec<T>> {
    let mut vec: Vec<T> =
        bytemuck::try_zeroed_vec(len).map_err(|()| out_of_memory(len.saturating_mul(size_of::<T>())))?;
    prefer_huge_pages(bytemuck::cast_slice_mut(&mut vec));
    Ok(vec)
}

#[cold]
fn out_of_memory(bytes: usize) -> Error {
    Error::new(ErrorKind::OutOfMemory, format!("out of memory: could not allocate {bytes} bytes"))
}

/// First touches and TLB misses cost a large plane more than a pass over it does.
#[cfg(target_os = "linux")]
#[allow(unsafe_code)]
fn prefer_huge_pages(bytes: &mut [u8]) {
    const HUGE_PAGE: usize = 2 << 20;
    let skipped = bytes.as_ptr().align_offset(HUGE_PAGE);
    let len = bytes.len().saturating_sub(skipped) / HUGE_PAGE * HUGE_PAGE;
    if len > 0 {
        // SAFETY: the range lies inside `bytes`, and this advice changes no contents.
        unsafe { libc::madvise(bytes[skipped..].as_mut_ptr().cast(), len, libc::MADV_HUGEPAGE) };
    }
}

#[cfg(not(target_os = "linux"))]
fn prefer_huge_pages(_: &mut [u8]) {}
