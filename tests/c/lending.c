/* A context that is lent threads and memory starts no thread, takes next to nothing from the system, and gives the same
 * bytes. The C library's own functions are replaced here to see that, as they are found in the program first. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <pthread.h>
#include <sys/mman.h>

#include "check.h"

enum { WIDTH = 900, HEIGHT = 700, OUT_WIDTH = 892, OUT_HEIGHT = 696, THREADS = 3, TASK_STACK = 128 << 10, OPERATIONS = 7 };
/* Lists with an entry for each thread or subject stay under this, and any plane of these images is far over it. */
enum { LARGEST_FROM_SYSTEM = 64 << 10 };

static int is_watching, threads_started;
static size_t largest_from_system;

static void note(size_t size) {
    if (is_watching && size > largest_from_system) largest_from_system = size;
}

extern void *__libc_malloc(size_t), *__libc_calloc(size_t, size_t), *__libc_realloc(void *, size_t);
void *malloc(size_t size) { return note(size), __libc_malloc(size); }
void *calloc(size_t count, size_t size) { return note(count * size), __libc_calloc(count, size); }
void *realloc(void *block, size_t size) { return note(size), __libc_realloc(block, size); }

void *mmap(void *address, size_t size, int access, int flags, int file, off_t offset) {
    return note(size), mmap64(address, size, access, flags, file, offset);
}

static int (*start_thread)(pthread_t *, const pthread_attr_t *, void *(*)(void *), void *);

int pthread_create(pthread_t *thread, const pthread_attr_t *attributes, void *(*entry)(void *), void *argument) {
    threads_started++;
    return start_thread(thread, attributes, entry, argument);
}

static long blocks_out, allocations, failing_allocation = -1;

/* Blocks are dirty and at odd addresses, and hold their size before them. */
static void *allocate(void *user, size_t size) {
    CHECK(pthread_equal(*(pthread_t *)user, pthread_self()));
    if (allocations++ == failing_allocation) return NULL;
    char *block = __libc_malloc(sizeof size + 1 + size);
    memcpy(block, &size, sizeof size);
    __atomic_fetch_add(&blocks_out, 1, __ATOMIC_RELAXED);
    return memset(block + sizeof size + 1, 0xa5, size);
}

static void release(void *user, void *given, size_t size) {
    (void)user;
    char *block = (char *)given - 1 - sizeof size;
    CHECK(!memcmp(block, &size, sizeof size));
    __atomic_fetch_sub(&blocks_out, 1, __ATOMIC_RELAXED);
    free(block);
}

typedef void Task(void *data, uint32_t index);
typedef enum { IN_TURN, ON_OTHER_THREADS, TAKING_PART, SCHEDULES } Schedule;

typedef struct {
    Task *task;
    void *data;
    uint32_t index;
} Job;

static void *run_job(void *given) {
    Job *job = given;
    job->task(job->data, job->index);
    return NULL;
}

static int loops;
static seamlight_context *cancelled_in_loop;

static void parallel_for(void *user, uint32_t count, Task *task, void *data) {
    Schedule schedule = *(Schedule *)user;
    uint32_t others = schedule == IN_TURN ? 0 : schedule == TAKING_PART ? count - 1 : count;
    pthread_t threads[THREADS];
    Job jobs[THREADS];
    pthread_attr_t attributes;
    CHECK(count > 1 && count <= THREADS);
    loops++;
    seamlight_cancel(cancelled_in_loop);
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, TASK_STACK);
    for (uint32_t index = 0; index < others; index++) {
        jobs[index] = (Job){task, data, index};
        CHECK(!start_thread(&threads[index], &attributes, run_job, &jobs[index]));
    }
    for (uint32_t index = count; index > others; index--) task(data, index - 1);
    for (uint32_t index = 0; index < others; index++) pthread_join(threads[index], NULL);
    pthread_attr_destroy(&attributes);
}

static int32_t progress(void *user, float done) {
    (void)done;
    CHECK(pthread_equal(*(pthread_t *)user, pthread_self()));
    return 0;
}

static uint8_t pixels[HEIGHT][WIDTH][3];
typedef uint8_t Results[OPERATIONS][OUT_HEIGHT][OUT_WIDTH][4];

static void run_all(seamlight_context *context, Results results) {
    seamlight_image src = image_of(pixels, WIDTH, HEIGHT, SEAMLIGHT_LAYOUT_RGB), dst[OPERATIONS];
    for (int at = 0; at < OPERATIONS; at++) dst[at] = image_of(results[at], OUT_WIDTH, OUT_HEIGHT, SEAMLIGHT_LAYOUT_RGBA);
    seamlight_downscale_options finish = {.struct_size = sizeof finish, .sharpness = 2, .level_contrast = 1};
    seamlight_affine_options turn = {.struct_size = sizeof turn, .matrix = {0.7, -0.2, 5, 0.2, 0.7, -3}};
    CHECK_OK(context, seamlight_downscale(context, &src, &dst[0], &finish));
    CHECK_OK(context, seamlight_resize(context, &src, &dst[1], NULL));
    CHECK_OK(context, seamlight_affine(context, &src, &dst[2], &turn));
    CHECK_OK(context, seamlight_carve(context, &src, &dst[3], NULL));
    dst[4].width = 500;
    CHECK_OK(context, seamlight_retarget(context, &src, &dst[4], NULL));
    seamlight_image sprite = image_of(pixels, 200, 150, SEAMLIGHT_LAYOUT_RGB);
    dst[5].width = 400, dst[5].height = 300;
    CHECK_OK(context, seamlight_pixel_art(context, &sprite, &dst[5], SEAMLIGHT_SCALER_SCALE2X));
    sprite.width = 60, sprite.height = 50, dst[6].width = 240, dst[6].height = 200;
    CHECK_OK(context, seamlight_pixel_art(context, &sprite, &dst[6], SEAMLIGHT_SCALER_DEPIXELIZE));
}

static int32_t keep_size(void *user, const void *data, size_t size) {
    (void)data;
    *(size_t *)user = size;
    return 0;
}

static int32_t cancel_when_under_way(void *user, float done) {
    (void)user;
    return done > 0.3f;
}

/* WebP is one of the codecs that otherwise run on a thread of their own. */
static seamlight_status encode_webp(seamlight_context *context, size_t *size) {
    seamlight_image src = image_of(pixels, 200, 150, SEAMLIGHT_LAYOUT_RGB);
    seamlight_write_options webp = {.struct_size = sizeof webp, .format = SEAMLIGHT_FORMAT_WEBP};
    seamlight_picture *picture = NULL;
    seamlight_context *other = seamlight_context_new();
    CHECK_OK(other, seamlight_picture_from_image(other, &src, &picture));
    seamlight_status status = seamlight_picture_encode(context, picture, &webp, keep_size, size);
    seamlight_picture_free(picture);
    seamlight_context_free(other);
    return status;
}

static void a_plan_keeps_the_hosts_memory_and_any_block_may_be_refused(pthread_t *self) {
    seamlight_context *context = seamlight_context_new();
    seamlight_image src = image_of(pixels, 60, 40, SEAMLIGHT_LAYOUT_RGB);
    const seamlight_image *frames = &src;
    seamlight_plan *plan = NULL;
    CHECK_INVALID(context, seamlight_set_allocator(context, allocate, NULL, self), "both or neither");
    CHECK_OK(context, seamlight_set_allocator(context, allocate, release, self));
    for (failing_allocation = 0; !plan; failing_allocation++) {
        CHECK(blocks_out == 0);
        allocations = 0;
        seamlight_status status = seamlight_plan_carve(context, &frames, 1, 70, 30, NULL, &plan);
        CHECK(status == (allocations > failing_allocation ? SEAMLIGHT_ERROR_OUT_OF_MEMORY : SEAMLIGHT_OK));
    }
    seamlight_context_free(context);
    CHECK(failing_allocation > 10 && blocks_out > 0);
    seamlight_plan_free(plan);
    CHECK(blocks_out == 0);
}

int main(void) {
    static Results wanted, made;
    *(void **)&start_thread = dlsym(RTLD_NEXT, "pthread_create");
    pthread_t self = pthread_self();
    size_t wanted_size = 0, size = 0;
    for (size_t at = 0; at < sizeof pixels; at++) ((uint8_t *)pixels)[at] = (uint8_t)(at * at / 9973 % 7 * 40);

    seamlight_context *context = seamlight_context_new();
    CHECK_OK(context, seamlight_set_threads(context, THREADS));
    is_watching = 1;
    run_all(context, wanted);
    CHECK_OK(context, encode_webp(context, &wanted_size));
    CHECK(threads_started > 0 && largest_from_system > 2 << 20);

    CHECK_OK(context, seamlight_set_allocator(context, allocate, release, &self));
    for (Schedule schedule = 0; schedule < SCHEDULES; schedule++) {
        CHECK_OK(context, seamlight_set_parallel_for(context, parallel_for, &schedule));
        CHECK_OK(context, seamlight_set_progress(context, progress, &self));
        threads_started = loops = 0, largest_from_system = 0;
        memset(made, 0, sizeof made);
        run_all(context, made);
        if (largest_from_system > LARGEST_FROM_SYSTEM) fprintf(stderr, "%zu bytes came from the system\n", largest_from_system);
        CHECK(!memcmp(made, wanted, sizeof made) && loops >= 5 && largest_from_system <= LARGEST_FROM_SYSTEM);
        CHECK_OK(context, encode_webp(context, &size));
        CHECK(size == wanted_size && threads_started == 0);

        seamlight_image src = image_of(pixels, WIDTH, HEIGHT, SEAMLIGHT_LAYOUT_RGB), dst = image_of(made, 800, 600, src.layout);
        memset(made, 0, sizeof made);
        cancelled_in_loop = context;
        CHECK_FAILS(context, seamlight_resize(context, &src, &dst, NULL), SEAMLIGHT_ERROR_CANCELLED, "cancelled");
        cancelled_in_loop = NULL;
        /* No task went on to the end of its band. */
        CHECK(!memcmp((uint8_t *)made + 599 * 800 * 3, made[1], 800 * 3));
        CHECK_OK(context, seamlight_set_progress(context, cancel_when_under_way, NULL));
        CHECK_FAILS(context, encode_webp(context, &size), SEAMLIGHT_ERROR_CANCELLED, "cancelled");
    }
    seamlight_context_free(context);
    CHECK(allocations > 100 && blocks_out == 0);
    a_plan_keeps_the_hosts_memory_and_any_block_may_be_refused(&self);
    return 0;
}
