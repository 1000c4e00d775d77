/* host.exe runs all tests; host.exe NAME [ARGUMENT...] runs one. */
#include "checks.h"

const host *const HOSTS[5] = {&FULL_HOST, &BOUNDS_HOST, &PAINT_NET_LIKE, &SPETRIC_LIKE, &BARE_HOST};
char **test_arguments, test_context[128];

static struct {
    const char *name;
    void (*body)(void);
    int is_on_request;
} tests[64];
static int test_count;

void add_test(const char *name, void (*body)(void), int is_on_request) {
    CHECK(test_count < COUNT(tests));
    tests[test_count].name = name, tests[test_count].body = body, tests[test_count++].is_on_request = is_on_request;
}

void check_at(int holds, const char *what, const char *file, int line) {
    if (!holds) printf("FAILED\n%s:%d: %s\n%s\n", file, line, what, test_context), fflush(stdout), TerminateProcess(GetCurrentProcess(), 1);
}

/* Wine would otherwise wait with a debugger's window. */
static LONG WINAPI on_crash(EXCEPTION_POINTERS *crash) { return CHECK(!crash), EXCEPTION_EXECUTE_HANDLER; }

int main(int argc, char **argv) {
    int passed = 0;
    SetUnhandledExceptionFilter(on_crash);
    SetEnvironmentVariableA("SEAMLIGHT_FACE_MODEL", NULL);
    SetEnvironmentVariableA("SEAMLIGHT_SUBJECT_MODEL", NULL);
    test_arguments = argv + (argc > 1 ? 2 : 1);
    for (int i = test_count - 1; i >= 0; i--) {
        if (argc > 1 ? strcmp(argv[1], tests[i].name) : tests[i].is_on_request) continue;
        printf("%s ... ", tests[i].name), fflush(stdout);
        *test_context = 0;
        tests[i].body();
        free_test_memory();
        printf("ok\n"), passed++;
    }
    CHECK(passed > 0);
    printf("%d passed, 0 failed\n", passed);
    return 0;
}
