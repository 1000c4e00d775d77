//! Scoped threads straight from the operating system.
//!
//! `std::thread` registers a thread-local destructor on the calling thread, which would point into unmapped
//! code once a host unloads the library.

use std::panic::resume_unwind;

use super::{float_mode, panics};

/// The default differs between systems, and a host may have lowered it.
#[cfg(any(unix, windows))]
const STACK_SIZE: usize = 2 << 20;

struct Task<'a> {
    work: &'a mut (dyn FnMut() + Send),
    panic: Option<String>,
}

impl Task<'_> {
    #[cfg_attr(not(any(unix, windows)), expect(dead_code))]
    fn run(&mut self) {
        self.panic = float_mode::standard(|| panics::contain(&mut self.work)).err();
    }
}

/// Runs each of `helpers` on a thread of its own and `body` on this one, then joins them all.
///
/// `body` is told how many helpers, from the first, were started: the system may refuse a thread.
/// A panic on any thread resumes here after the join.
pub(crate) fn scope<R>(helpers: &mut [impl FnMut() + Send], body: impl FnOnce(usize) -> R) -> R {
    let mut tasks: Vec<Task> = helpers.iter_mut().map(|work| Task { work, panic: None }).collect();
    // SAFETY: each task goes to one thread and is not touched again until that thread is joined, which
    // dropping `threads` does, during unwinding too, before `tasks` is dropped.
    let threads: Vec<_> = tasks.iter_mut().map_while(|task| unsafe { system::Thread::start(task) }).collect();
    let result = body(threads.len());
    drop(threads);
    match tasks.into_iter().find_map(|task| task.panic) {
        Some(panic) => resume_unwind(Box::new(panic)),
        None => result,
    }
}

#[cfg(unix)]
mod system {
    use std::ffi::c_void;
    use std::mem::MaybeUninit;
    use std::ptr;

    use super::{STACK_SIZE, Task};

    pub struct Thread(libc::pthread_t);

    impl Thread {
        /// `task` must stay alive and untouched until the thread is dropped.
        pub unsafe fn start(task: *mut Task) -> Option<Self> {
            extern "C" fn entry(task: *mut c_void) -> *mut c_void {
                // SAFETY: `start`'s caller lends the task to this thread alone.
                unsafe { (*task.cast::<Task>()).run() };
                ptr::null_mut()
            }
            let (mut id, mut attributes) = (MaybeUninit::uninit(), MaybeUninit::uninit());
            // SAFETY: the attributes are used only while they are initialised, and success fills in `id`.
            unsafe {
                if libc::pthread_attr_init(attributes.as_mut_ptr()) != 0 {
                    return None;
                }
                libc::pthread_attr_setstacksize(attributes.as_mut_ptr(), STACK_SIZE);
                let status = with_signals_blocked(|| {
                    libc::pthread_create(id.as_mut_ptr(), attributes.as_ptr(), entry, task.cast())
                });
                libc::pthread_attr_destroy(attributes.as_mut_ptr());
                (status == 0).then(|| Self(id.assume_init()))
            }
        }
    }

    /// A thread inherits its maker's mask, and ours must not take the signals that are meant for the host.
    /// Faults stay open, as a host may handle those of its own mapped pixels.
    fn with_signals_blocked<R>(work: impl FnOnce() -> R) -> R {
        let (mut blocked, mut before) = (MaybeUninit::zeroed(), MaybeUninit::zeroed());
        // SAFETY: both sets are filled in before they are read.
        unsafe {
            libc::sigfillset(blocked.as_mut_ptr());
            for fault in
                [libc::SIGSEGV, libc::SIGBUS, libc::SIGFPE, libc::SIGILL, libc::SIGSYS, libc::SIGTRAP]
            {
                libc::sigdelset(blocked.as_mut_ptr(), fault);
            }
            libc::pthread_sigmask(libc::SIG_BLOCK, blocked.as_ptr(), before.as_mut_ptr());
            let result = work();
            libc::pthread_sigmask(libc::SIG_SETMASK, before.as_ptr(), ptr::null_mut());
            result
        }
    }

    impl Drop for Thread {
        fn drop(&mut self) {
            // SAFETY: the thread is joinable, and joined only here.
            unsafe { libc::pthread_join(self.0, ptr::null_mut()) };
        }
    }
}

#[cfg(windows)]
mod system {
    use std::ffi::c_void;
    use std::ptr;

    use super::{STACK_SIZE, Task};

    const INFINITE: u32 = u32::MAX;
    const ONLY_RESERVE_STACK: u32 = 0x10000;

    #[link(name = "kernel32")]
    unsafe extern "system" {
        fn CreateThread(
            attributes: *const c_void,
            stack_size: usize,
            entry: extern "system" fn(*mut c_void) -> u32,
            parameter: *mut c_void,
            flags: u32,
            id: *mut u32,
        ) -> *mut c_void;
        fn WaitForSingleObject(handle: *mut c_void, milliseconds: u32) -> u32;
        fn CloseHandle(handle: *mut c_void) -> i32;
    }

    pub struct Thread(*mut c_void);

    impl Thread {
        /// `task` must stay alive and untouched until the thread is dropped.
        pub unsafe fn start(task: *mut Task) -> Option<Self> {
            extern "system" fn entry(task: *mut c_void) -> u32 {
                // SAFETY: `start`'s caller lends the task to this thread alone.
                unsafe { (*task.cast::<Task>()).run() };
                0
            }
            // SAFETY: the arguments are valid.
            let handle = unsafe {
                CreateThread(ptr::null(), STACK_SIZE, entry, task.cast(), ONLY_RESERVE_STACK, ptr::null_mut())
            };
            (!handle.is_null()).then(|| Self(handle))
        }
    }

    impl Drop for Thread {
        fn drop(&mut self) {
            // SAFETY: the handle is open, and closed only here.
            unsafe {
                WaitForSingleObject(self.0, INFINITE);
                CloseHandle(self.0);
            }
        }
    }
}

/// WebAssembly cannot start threads, so the calling one does all the work.
#[cfg(not(any(unix, windows)))]
mod system {
    pub enum Thread {}

    impl Thread {
        pub unsafe fn start(_: *mut super::Task) -> Option<Self> {
            None
        }
    }
}
