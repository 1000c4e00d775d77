/* 200 rounds of load, threaded call, failing call and unload leave no thread, mapping or heap behind. */
#define _GNU_SOURCE
#include <dirent.h>
#include <dlfcn.h>
#include <malloc.h>
#include <pthread.h>
#include <unistd.h>

#include "check.h"

#define LOAD(name) __typeof__(&seamlight_##name) name; *(void **)&name = dlsym(library, "seamlight_" #name)

static uint8_t in[64][64][4], out[16][16][4];

/* On a thread that ends after the library has gone, so that a leftover destructor would crash. */
static void *round_trip(void *unused) {
    void *library = dlopen("libseamlight.so.1", RTLD_NOW);
    CHECK(library);
    LOAD(context_new); LOAD(context_free); LOAD(set_threads); LOAD(downscale);
    LOAD(picture_from_image); LOAD(picture_write); LOAD(picture_read); LOAD(picture_free);
    seamlight_context *context = context_new();
    seamlight_picture *picture = NULL;
    seamlight_image src = image_of(in, 64, 64, 0), dst = image_of(out, 16, 16, 0);
    CHECK(!set_threads(context, 3) && !downscale(context, &src, &dst, NULL) && downscale(context, &dst, &src, NULL));
    CHECK(!picture_from_image(context, &dst, &picture) && !picture_write(context, picture, "round.png", NULL));
    picture_free(picture);
    CHECK(!picture_read(context, "round.png", NULL, &picture));
    picture_free(picture);
    context_free(context);
    CHECK(!dlclose(library) && !dlopen("libseamlight.so.1", RTLD_NOW | RTLD_NOLOAD));
    return unused;
}

static int count_threads(void) {
    DIR *tasks = opendir("/proc/self/task");
    int count = -2;
    while (readdir(tasks)) count++;
    closedir(tasks);
    return count;
}

int main(void) {
    size_t settled = 0;
    /* An arena, which the allocator adds whenever threads happen to collide, would count as growth. */
    mallopt(M_ARENA_MAX, 1);
    /* Valgrind finds leaks itself, and takes a second for each load. */
    for (int round = 0; round < (getenv("SEAMLIGHT_VALGRIND") ? 2 : 200); round++) {
        pthread_t thread;
        CHECK(!pthread_create(&thread, NULL, round_trip, NULL) && !pthread_join(thread, NULL));
        if (round <= 20) settled = mallinfo2().uordblks;
    }
    CHECK(mallinfo2().uordblks <= settled + 2048);
    /* A joined thread stays listed for a moment. */
    for (int tries = 0; tries < 1000 && count_threads() > 1; tries++) usleep(1000);
    CHECK(count_threads() == 1);
    return 0;
}
