//! The threads and the memory that a host lends in place of the system's.

use std::ffi::c_void;
use std::panic::resume_unwind;
use std::ptr;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};

use super::{float_mode, panics};

/// What a context's host lends. The default is nothing.
#[derive(Clone, Copy, Default)]
pub(crate) struct Host {
    pub parallel_for: Option<ParallelFor>,
    pub allocator: Option<Allocator>,
}

type Allocate = unsafe extern "C" fn(user: *mut c_void, size: usize) -> *mut c_void;
type Release = unsafe extern "C" fn(user: *mut c_void, block: *mut c_void, size: usize);

#[derive(Clone, Copy)]
pub(crate) struct Allocator {
    allocate: Allocate,
    release: Release,
    /// As an address it may move between threads.
    user: usize,
}

impl Allocator {
    /// The functions must act as `malloc` and `free` do, on any thread, for as long as a block is left.
    pub unsafe fn new(allocate: Allocate, release: Release, user: *mut c_void) -> Self {
        Self { allocate, release, user: user.expose_provenance() }
    }

    /// Null, or `size` bytes of any alignment and content.
    pub(super) fn allocate(self, size: usize) -> *mut u8 {
        // SAFETY: the constructor's caller vouched for the function.
        float_mode::hosts(|| unsafe { (self.allocate)(ptr::with_exposed_provenance_mut(self.user), size) })
            .cast()
    }

    /// `block` came from [`Self::allocate`] with this `size`, and is not used again.
    pub(super) unsafe fn release(self, block: *mut u8, size: usize) {
        // SAFETY: the constructor's caller vouched for the function, and ours for the block.
        float_mode::hosts(|| unsafe {
            (self.release)(ptr::with_exposed_provenance_mut(self.user), block.cast(), size)
        });
    }
}

type Task = unsafe extern "C" fn(data: *mut c_void, index: u32);
type RunTasks = unsafe extern "C" fn(user: *mut c_void, count: u32, task: Option<Task>, data: *mut c_void);

#[derive(Clone, Copy)]
pub(crate) struct ParallelFor {
    run_tasks: RunTasks,
    user: usize,
}

thread_local! {
    /// Its address tells threads apart. A constant without a destructor leaves nothing behind when the library is
    /// unloaded.
    static MARK: u8 = const { 0 };
}

fn this_thread() -> usize {
    MARK.with(|mark| ptr::from_ref(mark).addr())
}

/// What the tasks of one loop share.
struct Tasks<'a> {
    helper: &'a (dyn Fn() + Sync),
    /// Only for the calling thread.
    own: &'a dyn Fn(),
    calling_thread: usize,
    has_begun_own: AtomicBool,
    panic: Mutex<Option<String>>,
}

impl ParallelFor {
    /// `run_tasks` must return only when no task is running, and start none afterwards.
    pub unsafe fn new(run_tasks: RunTasks, user: *mut c_void) -> Self {
        Self { run_tasks, user: user.expose_provenance() }
    }

    /// Has the host run `count` tasks, each of which calls `helper`. The first that it runs on this thread calls `own`
    /// instead; if there is none, `own` is called afterwards. A panic in any of them resumes here.
    pub(super) fn run(self, count: usize, helper: &(dyn Fn() + Sync), own: &dyn Fn()) {
        unsafe extern "C" fn task(data: *mut c_void, _index: u32) {
            // SAFETY: `run` lends its tasks until the host returns, and `own` never leaves its thread.
            let tasks = unsafe { &*data.cast::<Tasks>() };
            let is_own = this_thread() == tasks.calling_thread && !tasks.has_begun_own.swap(true, Relaxed);
            if let Err(panic) =
                float_mode::standard(|| panics::contain(if is_own { tasks.own } else { tasks.helper }))
            {
                *tasks.panic.lock().unwrap_or_else(PoisonError::into_inner) = Some(panic);
            }
        }
        let tasks = Tasks {
            helper,
            own,
            calling_thread: this_thread(),
            has_begun_own: false.into(),
            panic: None.into(),
        };
        let (user, data) =
            (ptr::with_exposed_provenance_mut(self.user), (&raw const tasks).cast_mut().cast());
        // SAFETY: the constructor's caller vouched for the function.
        float_mode::hosts(|| unsafe { (self.run_tasks)(user, count as u32, Some(task), data) });
        if let Some(panic) = tasks.panic.into_inner().unwrap_or_else(PoisonError::into_inner) {
            resume_unwind(Box::new(panic));
        }
        if !tasks.has_begun_own.into_inner() {
            own();
        }
    }
}
