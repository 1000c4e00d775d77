//! The processor's floating-point mode: rounding, flushing to zero, traps and sticky flags.
//!
//! Our code runs in the standard mode whatever the host has set, and the host's code in the host's.

use std::cell::Cell;

use system::State;

thread_local! {
    /// The host's state while our code runs. A constant without a destructor leaves nothing behind when the
    /// library is unloaded.
    static HOST: Cell<Option<State>> = const { Cell::new(None) };
}

struct OnDrop(fn());

impl Drop for OnDrop {
    fn drop(&mut self) {
        self.0();
    }
}

fn enter() {
    HOST.set(Some(system::make_standard()));
}

fn leave() {
    if let Some(state) = HOST.take() {
        system::restore(&state);
    }
}

/// Runs our own code. Calls may nest.
pub(crate) fn standard<T>(work: impl FnOnce() -> T) -> T {
    let _leave = HOST.get().is_none().then(|| {
        enter();
        OnDrop(leave)
    });
    apart(work)
}

/// Runs a callback of the host's. What it does to the mode lasts after our call returns.
pub(crate) fn hosts<T>(callback: impl FnOnce() -> T) -> T {
    let _enter = HOST.get().is_some().then(|| {
        leave();
        OnDrop(enter)
    });
    apart(callback)
}

/// The compiler takes arithmetic to be free of any mode, and would move it across a change.
#[inline(never)]
fn apart<T>(work: impl FnOnce() -> T) -> T {
    std::hint::black_box(std::hint::black_box(work)())
}

#[cfg(any(target_arch = "x86_64", all(target_arch = "x86", target_feature = "sse2")))]
mod system {
    use std::arch::asm;

    /// The x87 unit counts too, as some C libraries do their mathematics on it.
    #[derive(Clone, Copy)]
    pub struct State {
        sse: u32,
        x87: [u32; 7],
    }

    pub fn make_standard() -> State {
        // Rounding to nearest, with every exception masked.
        const SSE: u32 = 0x1f80;
        const X87: u16 = 0x037f;
        let mut state = State { sse: 0, x87: [0; 7] };
        // SAFETY: each pointer has the size that its instruction takes, and this is the mode that Rust assumes.
        unsafe {
            asm!(
                "stmxcsr [{}]", "fnstenv [{}]", "fnclex", "ldmxcsr [{}]", "fldcw [{}]",
                in(reg) &raw mut state.sse, in(reg) &raw mut state.x87, in(reg) &SSE, in(reg) &X87,
                options(nostack),
            );
        }
        state
    }

    pub fn restore(state: &State) {
        // SAFETY: the processor wrote this state, and only the host's code computes under it.
        unsafe {
            asm!("ldmxcsr [{}]", "fldenv [{}]", in(reg) &state.sse, in(reg) &state.x87, options(nostack))
        };
    }
}

#[cfg(target_arch = "aarch64")]
mod system {
    use std::arch::asm;

    #[derive(Clone, Copy)]
    pub struct State {
        control: u64,
        status: u64,
    }

    pub fn make_standard() -> State {
        let (control, status);
        // SAFETY: zero is the mode that Rust assumes.
        unsafe {
            asm!("mrs {}, fpcr", "mrs {}, fpsr", "msr fpcr, xzr", out(reg) control, out(reg) status, options(nostack));
        }
        State { control, status }
    }

    pub fn restore(state: &State) {
        // SAFETY: the processor gave this state, and only the host's code computes under it.
        unsafe {
            asm!("msr fpcr, {}", "msr fpsr, {}", in(reg) state.control, in(reg) state.status, options(nostack))
        };
    }
}

/// WebAssembly has one mode only. On other processors the mode is left to the host.
#[cfg(not(any(
    target_arch = "x86_64",
    target_arch = "aarch64",
    all(target_arch = "x86", target_feature = "sse2")
)))]
mod system {
    #[derive(Clone, Copy)]
    pub struct State;

    pub fn make_standard() -> State {
        State
    }

    pub fn restore(_: &State) {}
}
