//! Fallible allocation under a limit.

use std::alloc::{Layout, alloc, alloc_zeroed, dealloc};
use std::ops::{Deref, DerefMut};
use std::ptr::NonNull;
use std::sync::Arc;
use std::sync::atomic::Ordering::{AcqRel, Acquire, Relaxed};
use std::sync::atomic::{AtomicU64, AtomicUsize};

use bytemuck::Pod;
use once_cell::sync::OnceCell;

#[cfg(target_os = "linux")]
use super::pages::Pages;
use super::{Allocator, Host};
use crate::error::{Error, ErrorKind, Result};

const CACHE_LINE: usize = 64;

/// The working memory of one call, and what the host lends for it.
pub(crate) struct Budget {
    pub host: Host,
    /// 0 means none.
    limit: u64,
    /// Made on first use, so that a call that needs no memory allocates nothing.
    used: OnceCell<Arc<AtomicU64>>,
}

impl Budget {
    /// A `limit` of 0 means none.
    pub fn new(limit: u64) -> Self {
        Self { host: Host::default(), limit, used: OnceCell::new() }
    }

    /// How much more may be reserved.
    #[cfg(feature = "files")]
    pub fn left(&self) -> u64 {
        let used = self.used.get().map_or(0, |used| used.load(Relaxed));
        if self.limit == 0 { u64::MAX } else { self.limit - used }
    }

    /// Counts `bytes` as used until the reservation is dropped.
    pub fn reserve(&self, bytes: u64) -> Result<Reservation> {
        if self.limit == 0 || bytes == 0 {
            return Ok(Reservation { used: None, bytes });
        }
        let used = self.used.get_or_init(Arc::default);
        let within_limit = |used: u64| used.checked_add(bytes).filter(|&total| total <= self.limit);
        match used.fetch_update(Relaxed, Relaxed, within_limit) {
            Ok(_) => Ok(Reservation { used: Some(Arc::clone(used)), bytes }),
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
    used: Option<Arc<AtomicU64>>,
    bytes: u64,
}

impl Drop for Reservation {
    fn drop(&mut self) {
        if let Some(used) = &self.used {
            used.fetch_sub(self.bytes, Relaxed);
        }
    }
}

/// Up to this size, clearing a block ourselves is quicker than asking for a zeroed one.
const LARGEST_CLEARED: usize = 16 << 10;

/// The head of a block's allocation. The bytes follow it, unless they have pages of their own.
struct Head {
    layout: Layout,
    /// If the allocation is the host's: its allocator, and the start, which need not be aligned for the head.
    lender: Option<(Allocator, *mut u8)>,
    owners: AtomicUsize,
    #[cfg(target_os = "linux")]
    _pages: Option<Pages>,
    _reservation: Reservation,
}

/// Owns zeroed bytes that start on a cache line. It is not generic, so that all buffers share one copy of its code.
struct Block(Option<NonNull<Head>>);

#[allow(unsafe_code)]
impl Block {
    /// The block, and its first byte.
    #[inline(never)]
    fn new(budget: &Budget, len: usize) -> Result<(Self, NonNull<u8>)> {
        let _reservation = budget.reserve(len as u64)?;
        let allocator = budget.host.allocator;
        #[cfg(target_os = "linux")]
        let _pages = (len >= Pages::SMALLEST && allocator.is_none())
            .then(|| Pages::new(len).ok_or_else(|| out_of_memory(len)))
            .transpose()?;
        #[cfg(target_os = "linux")]
        let elsewhere = _pages.as_ref().map(Pages::start);
        #[cfg(not(target_os = "linux"))]
        let elsewhere = None;
        // Aligning by hand keeps the allocator's lazily zeroed pages, which it gives up for wide alignments.
        let own = if elsewhere.is_some() { 0 } else { len };
        let layout = Layout::from_size_align(
            own.saturating_add(size_of::<Head>() + align_of::<Head>() + CACHE_LINE),
            align_of::<Head>(),
        )
        .map_err(|_| out_of_memory(len))?;
        // SAFETY: the layout is not empty. It has room for the aligned head, and for `own` bytes from the next cache line on.
        unsafe {
            let (place, is_zeroed) = match allocator {
                Some(allocator) => (allocator.allocate(layout.size()), false),
                None if own <= LARGEST_CLEARED => (alloc(layout), false),
                None => (alloc_zeroed(layout), true),
            };
            let head = NonNull::new(place).ok_or_else(|| out_of_memory(len))?;
            let head = head.add(place.addr().wrapping_neg() % align_of::<Head>()).cast::<Head>();
            head.write(Head {
                layout,
                lender: allocator.map(|allocator| (allocator, place)),
                owners: AtomicUsize::new(1),
                #[cfg(target_os = "linux")]
                _pages,
                _reservation,
            });
            let after = head.add(1).cast::<u8>();
            let start = after.add(after.addr().get().wrapping_neg() % CACHE_LINE);
            if !is_zeroed {
                start.write_bytes(0, own);
            }
            Ok((Self(Some(head)), elsewhere.unwrap_or(start)))
        }
    }

    fn owners(&self) -> Option<&AtomicUsize> {
        // SAFETY: the head lasts as long as any owner.
        self.0.map(|head| unsafe { &head.as_ref().owners })
    }

    /// Another owner of the same bytes.
    fn share(&self) -> Self {
        if let Some(owners) = self.owners() {
            owners.fetch_add(1, Relaxed);
        }
        Self(self.0)
    }
}

#[allow(unsafe_code)]
impl Drop for Block {
    /// Not inlined, as its steps would be copied to wherever a buffer ends.
    #[inline(never)]
    fn drop(&mut self) {
        let is_last = |owners: &AtomicUsize| owners.load(Acquire) == 1 || owners.fetch_sub(1, AcqRel) == 1;
        if let Some(head) = self.0.filter(|_| self.owners().is_some_and(is_last)) {
            // SAFETY: `new` wrote the head into an allocation of its layout, at the start if that is the system's.
            // No other owner is left.
            unsafe {
                let taken = head.read();
                match taken.lender {
                    Some((allocator, place)) => allocator.release(place, taken.layout.size()),
                    None => dealloc(head.as_ptr().cast(), taken.layout),
                }
            }
        }
    }
}

/// A zeroed slice that starts on a cache line and counts against a [`Budget`].
pub(crate) struct Buffer<T> {
    values: NonNull<[T]>,
    _block: Block,
}

#[allow(unsafe_code)]
// SAFETY: it owns its values, as a `Vec` does.
unsafe impl<T: Send> Send for Buffer<T> {}
#[allow(unsafe_code)]
// SAFETY: as above.
unsafe impl<T: Sync> Sync for Buffer<T> {}

impl<T: Pod> Buffer<T> {
    pub fn new(budget: &Budget, len: usize) -> Result<Self> {
        const { assert!(align_of::<T>() <= CACHE_LINE) };
        if len == 0 {
            return Ok(Self::default());
        }
        let (_block, start) = Block::new(budget, len.saturating_mul(size_of::<T>()))?;
        Ok(Self { values: NonNull::slice_from_raw_parts(start.cast(), len), _block })
    }
}

impl<T> Default for Buffer<T> {
    fn default() -> Self {
        Self { values: NonNull::slice_from_raw_parts(NonNull::dangling(), 0), _block: Block(None) }
    }
}

#[allow(unsafe_code)]
impl<T> Deref for Buffer<T> {
    type Target = [T];

    #[inline(always)]
    fn deref(&self) -> &[T] {
        // SAFETY: the block is aligned and large enough, and any bytes are valid `Pod` values.
        unsafe { self.values.as_ref() }
    }
}

#[allow(unsafe_code)]
impl<T> DerefMut for Buffer<T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [T] {
        // SAFETY: as in `deref`; these bytes are this buffer's alone.
        unsafe { self.values.as_mut() }
    }
}

/// One allocation that several buffers are cut from, which is quicker than one for each. It lasts until all are gone.
pub(crate) struct Pool(Buffer<u8>);

impl Pool {
    /// `bytes` is the sum of [`Self::bytes_for`] over the buffers.
    pub fn new(budget: &Budget, bytes: u64) -> Result<Self> {
        Buffer::new(budget, usize::try_from(bytes).unwrap_or(usize::MAX)).map(Self)
    }

    pub fn bytes_for<T>(len: usize) -> u64 {
        (len as u64 * size_of::<T>() as u64).next_multiple_of(CACHE_LINE as u64)
    }

    pub fn take<T: Pod>(&mut self, len: usize) -> Buffer<T> {
        const { assert!(align_of::<T>() <= CACHE_LINE) };
        if len == 0 {
            return Buffer::default();
        }
        let bytes =
            len.checked_mul(size_of::<T>()).and_then(|bytes| bytes.checked_next_multiple_of(CACHE_LINE));
        let bytes = bytes.filter(|&bytes| bytes <= self.0.len()).expect("the pool has room");
        let start = self.0.values.cast::<u8>();
        #[allow(unsafe_code)]
        // SAFETY: the pool has that many bytes, and keeps only those after them.
        let rest = unsafe { start.add(bytes) };
        self.0.values = NonNull::slice_from_raw_parts(rest, self.0.len() - bytes);
        Buffer { values: NonNull::slice_from_raw_parts(start.cast(), len), _block: self.0._block.share() }
    }
}

/// A fallible `vec![0; len]`, for results that outlive the call and so count against no budget.
pub(crate) fn zeroed_vec<T: Pod>(len: usize) -> Result<Vec<T>> {
    bytemuck::try_zeroed_vec(len).map_err(|()| out_of_memory(len.saturating_mul(size_of::<T>())))
}

/// A fallible `Vec::with_capacity`, for short lists of what is not plain data.
pub(crate) fn reserved_vec<T>(capacity: usize) -> Result<Vec<T>> {
    let mut list = Vec::new();
    list.try_reserve_exact(capacity).map_err(|_| out_of_memory(capacity.saturating_mul(size_of::<T>())))?;
    Ok(list)
}

/// A fallible `Box::new`.
#[allow(unsafe_code)]
pub(crate) fn try_box<T>(value: T) -> Result<Box<T>> {
    if size_of::<T>() == 0 {
        return Ok(Box::new(value));
    }
    // SAFETY: the layout is not empty, and is the one that `Box` frees with.
    unsafe {
        let place = alloc(Layout::new::<T>()).cast::<T>();
        if place.is_null() {
            return Err(Error::new(ErrorKind::OutOfMemory, "out of memory"));
        }
        place.write(value);
        Ok(Box::from_raw(place))
    }
}

/// The message says how much was wanted only if that was much; else making it could fail too.
#[cold]
fn out_of_memory(bytes: usize) -> Error {
    if bytes < 4096 {
        return Error::new(ErrorKind::OutOfMemory, "out of memory");
    }
    Error::new(ErrorKind::OutOfMemory, format!("out of memory: could not allocate {bytes} bytes"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_pool_lasts_until_its_last_buffer_is_gone() {
        let bytes = Pool::bytes_for::<u8>(3) + Pool::bytes_for::<f64>(9);
        let budget = Budget::new(bytes);
        let mut pool = Pool::new(&budget, bytes).unwrap();
        let (mut first, second) = (pool.take::<u8>(3), pool.take::<f64>(9));
        first.fill(255);
        drop((pool, first));
        assert_eq!((&*second, second.as_ptr().addr() % CACHE_LINE), (&[0.0; 9][..], 0));
        assert!(budget.reserve(1).is_err());
        drop(second);
        assert!(budget.reserve(bytes).is_ok());
    }
}
