//! Large zeroed blocks in huge pages, straight from Linux.
//!
//! First touches and TLB misses cost a large plane more than a pass over it does. Asking for huge pages on the
//! heap would leave that advice on the host's memory, so these blocks are mappings of their own.

use std::ptr::{self, NonNull};

const HUGE_PAGE: usize = 2 << 20;

pub(super) struct Pages {
    mapping: NonNull<u8>,
    len: usize,
}

// SAFETY: it owns plain bytes.
unsafe impl Send for Pages {}
// SAFETY: as above.
unsafe impl Sync for Pages {}

impl Pages {
    /// Smaller blocks are better served by the heap.
    pub const SMALLEST: usize = HUGE_PAGE;

    pub fn new(len: usize) -> Option<Self> {
        let mapped = len.checked_add(HUGE_PAGE).filter(|&bytes| isize::try_from(bytes).is_ok())?;
        let (access, kind) = (libc::PROT_READ | libc::PROT_WRITE, libc::MAP_PRIVATE | libc::MAP_ANONYMOUS);
        // SAFETY: a new private mapping touches nothing else, and the advice changes no contents.
        unsafe {
            let mapping = libc::mmap(ptr::null_mut(), mapped, access, kind, -1, 0);
            if mapping == libc::MAP_FAILED {
                return None;
            }
            libc::madvise(mapping, mapped, libc::MADV_HUGEPAGE);
            Some(Self { mapping: NonNull::new(mapping.cast())?, len })
        }
    }

    /// The first of the `len` bytes, on a huge page's border.
    pub fn start(&self) -> NonNull<u8> {
        // SAFETY: the mapping is a huge page longer than was asked for.
        unsafe { self.mapping.add(self.mapping.addr().get().wrapping_neg() % HUGE_PAGE) }
    }
}

impl Drop for Pages {
    fn drop(&mut self) {
        // SAFETY: this is the whole mapping, and nothing refers to it any more.
        unsafe { libc::munmap(self.mapping.as_ptr().cast(), self.len + HUGE_PAGE) };
    }
}
