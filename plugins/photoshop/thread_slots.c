/* Rust's standard library, as built for MinGW, never gives back its slots of thread-local storage. A process has about
 * a thousand, and hosts unload the filter after every run, so a long batch would use them up and end the host.
 * The linker sends the library's calls here (see `build`), and what is still taken is freed on unloading. */
#include <stdatomic.h>
#include <windows.h>

enum { SLOT_COUNT = TLS_MINIMUM_AVAILABLE + 1024 };
static atomic_bool is_taken[SLOT_COUNT];

extern DWORD (WINAPI *__real___imp_TlsAlloc)(void);
extern BOOL (WINAPI *__real___imp_TlsFree)(DWORD slot);

DWORD WINAPI __wrap_TlsAlloc(void) {
    DWORD slot = __real___imp_TlsAlloc();
    if (slot < SLOT_COUNT) is_taken[slot] = 1;
    return slot;
}

BOOL WINAPI __wrap_TlsFree(DWORD slot) {
    if (slot < SLOT_COUNT) is_taken[slot] = 0;
    return __real___imp_TlsFree(slot);
}

/* A call may also go through the import table's pointer. */
DWORD (WINAPI *__wrap___imp_TlsAlloc)(void) = __wrap_TlsAlloc;
BOOL (WINAPI *__wrap___imp_TlsFree)(DWORD slot) = __wrap_TlsFree;

/* Windows runs the library's own clean-up, a TLS callback, before this. */
__attribute__((destructor)) static void free_slots(void) {
    for (DWORD slot = 0; slot < SLOT_COUNT; slot++) {
        if (is_taken[slot]) __wrap_TlsFree(slot);
    }
}
