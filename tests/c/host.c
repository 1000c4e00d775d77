/* A call leaves its host as it found it, and its results do not depend on the host's state. */
#define _GNU_SOURCE
#include <dirent.h>
#include <fenv.h>
#include <math.h>
#include <pthread.h>
#include <signal.h>
#include <sys/syscall.h>
#include <unistd.h>
#if defined(__x86_64__)
#include <xmmintrin.h>
#endif

#include "check.h"

enum { WIDTH = 96, HEIGHT = 80, OUT_WIDTH = 70, OUT_HEIGHT = 64, OPERATIONS = 5 };

static uint8_t bytes[HEIGHT][WIDTH][4];
static float floats[HEIGHT][WIDTH][4];
typedef struct {
    uint8_t bytes[OPERATIONS][OUT_HEIGHT][OUT_WIDTH][4];
    float floats[OPERATIONS][OUT_HEIGHT][OUT_WIDTH][4];
} results;

typedef struct {
    int rounding, traps, flags;
    unsigned control;
} float_mode;

static float_mode current_mode(void) {
    float_mode mode = {fegetround(), fegetexcept(), fetestexcept(FE_ALL_EXCEPT), 0};
#if defined(__x86_64__)
    mode.control = _mm_getcsr();
#endif
    return mode;
}

static float_mode hosts_mode;
static int callbacks;

static void check_mode(void) {
    float_mode mode = current_mode();
    CHECK(!memcmp(&mode, &hosts_mode, sizeof mode));
}

static int32_t progress_checks_mode(void *user, float done) {
    (void)user, (void)done;
    callbacks++;
    check_mode();
    return 0;
}

static int32_t taker_checks_mode(void *user, const void *data, size_t size) {
    (void)data, (void)size;
    return progress_checks_mode(user, 0);
}

static void run_all(seamlight_context *context, results *out) {
    seamlight_downscale_options finish = {.struct_size = sizeof finish, .sharpness = 2, .level_contrast = 1};
    seamlight_affine_options turn = {.struct_size = sizeof turn, .matrix = {0.7, -0.2, 5, 0.2, 0.7, -3}};
    hosts_mode = current_mode();
    for (int is_float = 0; is_float < 2; is_float++) {
        seamlight_image src = image_of(is_float ? (void *)floats : (void *)bytes, WIDTH, HEIGHT, SEAMLIGHT_LAYOUT_RGBA);
        seamlight_image dst[OPERATIONS];
        src.sample = is_float ? SEAMLIGHT_SAMPLE_F32 : SEAMLIGHT_SAMPLE_U8;
        for (int i = 0; i < OPERATIONS; i++) {
            dst[i] = image_of(is_float ? (void *)out->floats[i] : (void *)out->bytes[i], OUT_WIDTH, OUT_HEIGHT, src.layout);
            dst[i].sample = src.sample;
        }
        CHECK_OK(context, seamlight_downscale(context, &src, &dst[0], &finish));
        CHECK_OK(context, seamlight_resize(context, &src, &dst[1], NULL));
        CHECK_OK(context, seamlight_affine(context, &src, &dst[2], &turn));
        CHECK_OK(context, seamlight_carve(context, &src, &dst[3], NULL));
        CHECK_OK(context, seamlight_retarget(context, &src, &dst[4], NULL));
        seamlight_picture *picture = NULL;
        CHECK_OK(context, seamlight_picture_from_image(context, &dst[0], &picture));
        CHECK_OK(context, seamlight_picture_encode(context, picture, NULL, taker_checks_mode, NULL));
        seamlight_picture_free(picture);
        /* Merely comparing with NaN would trap. */
        seamlight_downscale_options wrong = {.struct_size = sizeof wrong, .sharpness = NAN};
        CHECK_INVALID(context, seamlight_downscale(context, &src, &dst[0], &wrong), "sharpness");
    }
    check_mode();
}

static void the_floating_point_mode_is_the_hosts_own(seamlight_context *context) {
    static results usual, unusual;
    const float awkward[] = {1, 0.25f, 1e-41f, 3e-39f, 0, 0.7f, INFINITY, NAN, 0.1f};
    fill_with_noise(bytes, sizeof bytes, 1);
    for (size_t i = 0; i < sizeof bytes; i++) ((float *)floats)[i] = awkward[((uint8_t *)bytes)[i] % 9];
    CHECK_OK(context, seamlight_set_progress(context, progress_checks_mode, NULL));
    run_all(context, &usual);

    fenv_t before;
    fegetenv(&before);
    fesetround(FE_TOWARDZERO);
    feclearexcept(FE_ALL_EXCEPT);
    feenableexcept(FE_ALL_EXCEPT);
#if defined(__x86_64__)
    _mm_setcsr(_mm_getcsr() | 0x8040); /* Subnormal results and operands count as zero. */
#endif
    run_all(context, &unusual);
    fesetenv(&before);
    CHECK(callbacks > 20 && !memcmp(&usual, &unusual, sizeof usual));
}

static int helpers_seen;

static int32_t progress_checks_signals(void *user, float done) {
    (void)user, (void)done;
    DIR *tasks = opendir("/proc/self/task");
    for (struct dirent *task; (task = readdir(tasks));) {
        char line[300];
        unsigned long long blocked;
        if (atoi(task->d_name) == 0 || atoi(task->d_name) == syscall(SYS_gettid)) continue;
        snprintf(line, sizeof line, "/proc/self/task/%s/status", task->d_name);
        FILE *status = fopen(line, "r");
        while (status && fgets(line, sizeof line, status)) {
            /* A thread that is ending shows no mask at all. */
            if (sscanf(line, "SigBlk: %llx", &blocked) == 1 && (blocked >> (SIGUSR1 - 1) & 1)) helpers_seen++;
        }
        if (status) fclose(status);
    }
    closedir(tasks);
    return 0;
}

/* How many of this process's mappings are advised to use huge pages. */
static int advised_mappings(void) {
    char line[512];
    int count = 0;
    FILE *maps = fopen("/proc/self/smaps", "r");
    while (fgets(line, sizeof line, maps)) count += !strncmp(line, "VmFlags:", 8) && strstr(line, " hg");
    fclose(maps);
    return count;
}

static void signals_and_the_heap_are_left_alone(seamlight_context *context) {
    enum { SIDE = 1100 };
    /* Freeing a large block makes glibc serve such sizes from its heap, where advice would stay. */
    void *volatile large = malloc(24 << 20);
    free(large);
    int advised = advised_mappings();
    seamlight_image src = image_of(calloc(SIDE, SIDE * 3), SIDE, SIDE, SEAMLIGHT_LAYOUT_RGB);
    seamlight_image dst = image_of(calloc(SIDE, SIDE * 3), SIDE - 1, SIDE - 1, SEAMLIGHT_LAYOUT_RGB);
    seamlight_downscale_options leveled = {.struct_size = sizeof leveled, .level_contrast = 1};
    CHECK_OK(context, seamlight_set_progress(context, progress_checks_signals, NULL));
    for (int round = 0; round < 50 && !helpers_seen; round++) {
        CHECK_OK(context, seamlight_downscale(context, &src, &dst, &leveled));
    }
    sigset_t own;
    pthread_sigmask(SIG_BLOCK, NULL, &own);
    CHECK(helpers_seen > 0 && !sigismember(&own, SIGUSR1));
    CHECK(advised_mappings() == advised);
    free(src.data);
    free(dst.data);
}

static void a_cancel_before_the_call_is_not_lost(seamlight_context *context) {
    static uint8_t out[4];
    seamlight_image src = image_of(bytes, WIDTH, HEIGHT, 0), dst = image_of(out, 1, 1, 0);
    seamlight_cancel_all(context);
    CHECK_OK(context, seamlight_set_progress(context, NULL, NULL));
    CHECK_FAILS(context, seamlight_resize(context, &src, &dst, NULL), SEAMLIGHT_ERROR_CANCELLED, "cancelled");
    CHECK_FAILS(context, seamlight_carve(context, &src, &dst, NULL), SEAMLIGHT_ERROR_CANCELLED, "cancelled");
    seamlight_resume(context);
    CHECK_OK(context, seamlight_resize(context, &src, &dst, NULL));
    seamlight_cancel_all(NULL);
    seamlight_resume(NULL);
}

int main(void) {
    seamlight_context *context = seamlight_context_new();
    CHECK_OK(context, seamlight_set_threads(context, 3));
    the_floating_point_mode_is_the_hosts_own(context);
    signals_and_the_heap_are_left_alone(context);
    a_cancel_before_the_call_is_not_lost(context);
    seamlight_context_free(context);
    return 0;
}
