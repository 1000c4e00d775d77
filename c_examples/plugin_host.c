/* A tiny editor that loads a filter for each run, and unloads it afterwards: plugin_host ./filter_shim.so */
#include <stdio.h>
#include <string.h>

#include "filter.h"

#ifdef _WIN32
#include <windows.h>
#define dlopen(path, flags) LoadLibraryA(path)
#define dlsym(library, name) GetProcAddress(library, name)
#define dlclose(library) FreeLibrary(library)
#define dlerror() "cannot load the filter"
#else
#include <dlfcn.h>
#endif

enum { WIDTH = 90, NEW_WIDTH = 60, HEIGHT = 40, ROW_BYTES = 96, PADDING = 0xee };

static uint8_t in[3][HEIGHT][ROW_BYTES], out[3][HEIGHT][ROW_BYTES];

static int32_t progress(void *cancel_at, float done) { return done >= *(float *)cancel_at; }

static int run_filter(const char *path, uint32_t width, float cancel_at) {
    void *library = dlopen(path, RTLD_NOW);
    if (!library) return fprintf(stderr, "%s\n", dlerror()), -1;
    union { void *data; filter_entry *call; } entry;
#ifdef _WIN32
    entry.call = (filter_entry *)(void (*)(void))dlsym(library, "filter_run");
#else
    entry.data = dlsym(library, "filter_run");
#endif
    filter_job job = {{&in[0][0][0], WIDTH, HEIGHT, ROW_BYTES, sizeof in[0]},
                      {&out[0][0][0], width, HEIGHT, ROW_BYTES, sizeof out[0]}, progress, &cancel_at, ""};
    int result = entry.call ? entry.call(&job) : -1;
    printf("%s\n", result == FILTER_DONE ? "done" : job.message);
    dlclose(library);
    return result;
}

int main(int argc, char **argv) {
    if (argc != 2) return fprintf(stderr, "usage: %s FILTER\n", argv[0]), 2;
    for (size_t i = 0; i < sizeof in; i++) ((uint8_t *)in)[i] = (uint8_t)(i * i / 11 % 200);
    memset(out, PADDING, sizeof out);

    int as_expected = run_filter(argv[1], NEW_WIDTH, 0.5f) == FILTER_CANCELLED &&
                      run_filter(argv[1], 0, 2) == FILTER_FAILED && run_filter(argv[1], NEW_WIDTH, 2) == FILTER_DONE;
    for (size_t i = 0; i < sizeof out; i++) as_expected &= (((uint8_t *)out)[i] == PADDING) == (i % ROW_BYTES >= NEW_WIDTH);
    return as_expected ? 0 : 1;
}
