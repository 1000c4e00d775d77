/* Calls that liblqr does not check, and that may crash it. The stand-in refuses each, or serves it. */
#include "support.h"

#define REFUSED(call) CHECK((call) == LQR_ERROR)

static gfloat not_finite(gint x, gint y, gint width, gint height, LqrReadingWindow *window, gpointer user) {
    (void)width, (void)height, (void)user;
    CHECK(lqr_rwindow_read(window, INT32_MAX, INT32_MIN, 0) == 0 && lqr_rwindow_read(window, 0, 0, 4) == 0);
    return (float[]){NAN, INFINITY, -INFINITY, 1e38f, -1e38f}[(x + y) % 5];
}

static LqrCarver *running;

static LqrRetVal resize_again(gdouble share) {
    (void)share;
    REFUSED(lqr_carver_resize(running, 3, 3)), REFUSED(lqr_carver_flatten(running));
    return LQR_OK;
}

static void refusals(void) {
    guchar pixel[1];
    CHECK(!lqr_carver_new(NULL, 1, 1, 1) && !lqr_carver_new(pixel, 0, 1, 1) && !lqr_carver_new(pixel, 1, 1, 0));
    CHECK(!lqr_carver_new(pixel, 1048577, 1, 1) && !lqr_carver_new_ext(pixel, 1, 1, 1, (LqrColDepth)4));
    REFUSED(lqr_carver_resize(NULL, 1, 1)), REFUSED(lqr_carver_init(NULL, 1, 0));
    lqr_carver_destroy(NULL), lqr_vmap_destroy(NULL);

    LqrCarver *carver = noisy_carver(4, 2, 1, LQR_COLDEPTH_8I), *follower = noisy_carver(4, 2, 1, LQR_COLDEPTH_8I);
    REFUSED(lqr_carver_init(carver, -1, 0)), REFUSED(lqr_carver_init(carver, 1, -1)), REFUSED(lqr_carver_init(carver, 1, NAN));
    REFUSED(lqr_carver_bias_add_xy(carver, 1, 4, 0)), REFUSED(lqr_carver_bias_add(carver, NULL, 1));
    OK(lqr_carver_bias_add_area(carver, (double[]){1}, 1, 1, 1, INT32_MAX, INT32_MIN));
    REFUSED(lqr_carver_set_energy_function(carver, NULL, 1, LQR_ER_LUMA, NULL));
    REFUSED(lqr_carver_attach(carver, carver));
    OK(lqr_carver_attach(carver, follower));
    REFUSED(lqr_carver_attach(carver, follower)), REFUSED(lqr_carver_attach(follower, carver));
    lqr_carver_destroy(follower);
    CHECK(!lqr_carver_list_start(carver));

    static const int maps[][8] = {{1, 1, 0, 0, 1, 2, 0, 0}, {1, 2, 0, 0, 1, 0, 0, 0}, {1, 2, -1, 0, 1, 2, 0, 0}, {2, 0, 1, 3, 0, 0, 1, 2}};
    for (int at = 0; at < 4; at++) {
        LqrVMap *map = lqr_vmap_new(memcpy(malloc(sizeof *maps), maps[at], sizeof *maps), 4, 2, 2, 0);
        CHECK(lqr_vmap_load(carver, map) == (at == 3 ? LQR_OK : LQR_ERROR));
        lqr_vmap_destroy(map);
    }
    REFUSED(lqr_carver_resize(carver, 4, 1));
    OK(lqr_carver_resize(carver, 2, 2));
    lqr_carver_destroy(carver);

    running = ready_carver(20, 10);
    REFUSED(lqr_carver_resize(running, 1048577, 10));
    LqrProgress *progress = lqr_progress_new();
    OK(lqr_progress_set_update(progress, resize_again));
    lqr_carver_set_progress(running, progress), lqr_carver_set_progress(running, progress);
    OK(lqr_carver_resize(running, 10, 10));
    lqr_carver_destroy(running);
}

static void tiny_sizes_and_odd_numbers(void) {
    for (int round = 0; round < 9 * 4 * 4; round++) {
        int width = 1 + round % 3, height = 1 + round / 3 % 3;
        float *pixels = noise(width, height, 4, LQR_COLDEPTH_32F);
        pixels[0] = (float[]){NAN, INFINITY, -3, 1e30f}[round / 9 % 4];
        LqrCarver *carver = lqr_carver_new_ext(pixels, width, height, 4, LQR_COLDEPTH_32F);
        OK(lqr_carver_init(carver, round % 5 * 10, (float)(round % 2) * 1e30f));
        if (round / 36 == 3) OK(lqr_carver_set_energy_function(carver, not_finite, INT32_MAX, LQR_ER_RGBA, NULL));
        else OK(lqr_carver_set_energy_function_builtin(carver, (LqrEnergyFuncBuiltinType)(round % 7)));
        OK(lqr_carver_bias_add_xy(carver, (double[]){NAN, -INFINITY, 1e300, 1e-42, 0}[round % 5], 0, 0));
        OK(lqr_carver_rigmask_add_xy(carver, (double[]){NAN, -1, INFINITY, 1e-42}[round / 2 % 4], 0, 0));
        lqr_carver_set_side_switch_frequency(carver, round % 3 ? 0 : UINT32_MAX);
        for (int step = 0; step < 3; step++) {
            width = 1 + random_below(7), height = 1 + random_below(7);
            OK(lqr_carver_resize(carver, width, height));
            CHECK(lqr_carver_get_width(carver) == width && lqr_carver_get_height(carver) == height);
            free(read_out(carver));
        }
        lqr_carver_destroy(carver);
    }
}

static void deeply_attached_carvers_follow(void) {
    LqrCarver *root = ready_carver(20, 12), *owner = root;
    for (int level = 0; level < 4; level++) {
        LqrCarver *twin = lqr_carver_new(read_out(root), 20, 12, 3);
        OK(lqr_carver_attach(owner, noisy_carver(20, 12, 1, LQR_COLDEPTH_64F))), OK(lqr_carver_attach(owner, twin));
        owner = twin;
    }
    OK(lqr_carver_resize(root, 45, 7));
    CHECK(image_hash(owner) == image_hash(root));
    lqr_carver_destroy(root);
}

/* Saved seam orders hold wider numbers for such lines. */
static void lines_of_over_65536_pixels(void) {
    enum { LONG = 70000 };
    guchar *pixels = calloc(LONG, 2);
    pixels[69000] = pixels[LONG + 69000] = 255;
    LqrCarver *carver = lqr_carver_new(pixels, LONG, 2, 1);
    OK(lqr_carver_init(carver, 1, 0));
    OK(lqr_carver_bias_add_area(carver, (double[]){1, 1}, -1000000, 1, 2, 69000, 0));
    OK(lqr_carver_resize(carver, LONG - 1, 2));
    guchar *result = read_out(carver);
    CHECK(!memchr(result, 255, 2 * (LONG - 1)));
    free(result), lqr_carver_destroy(carver);
}

/* Replaces glibc's calloc(), to fail one request of an image's size. */
void *__libc_calloc(size_t count, size_t size);
static volatile int requests_until_failure;

void *calloc(size_t count, size_t size) {
    if (count * size >= 64 && requests_until_failure && --requests_until_failure == 0) return NULL;
    return __libc_calloc(count, size);
}

static void memory_that_runs_out_leaves_a_usable_carver(void) {
    for (int request = 1;; request++) {
        LqrCarver *carver = noisy_carver(24, 20, 3, LQR_COLDEPTH_8I), *twin = lqr_carver_new(read_out(carver), 24, 20, 3);
        OK(lqr_carver_attach(carver, twin)), OK(lqr_carver_init(carver, 1, 2));
        OK(lqr_carver_bias_add_xy(carver, 1e9, 1, 1)), OK(lqr_carver_rigmask_add_xy(carver, 1, 2, 2));
        lqr_carver_set_dump_vmaps(carver);
        requests_until_failure = request;
        LqrRetVal result = lqr_carver_resize(carver, 50, 17);
        int has_failed = requests_until_failure == 0;
        requests_until_failure = 0;
        CHECK(result == (has_failed ? LQR_NOMEM : LQR_OK));
        OK(lqr_carver_resize(carver, 50, 17));
        CHECK(image_hash(twin) == image_hash(carver));
        lqr_carver_destroy(carver);
        if (has_failed) continue;
        CHECK(request > 30);
        return;
    }
}

int main(void) {
    refusals(), tiny_sizes_and_odd_numbers(), deeply_attached_carvers_follow(), lines_of_over_65536_pixels();
    memory_that_runs_out_leaves_a_usable_carver();
    puts("untidy calls are refused or served");
    return 0;
}
