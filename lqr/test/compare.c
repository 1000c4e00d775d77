/* Uses all of liblqr's interface. It checks what the manual promises, and prints what both libraries must agree on:
 * return codes, sizes, who frees what, energies, and pixels wherever the seams are forced. */
#define _POSIX_C_SOURCE 200809L
#include <pthread.h>
#include <semaphore.h>

#include "support.h"

/* Both libraries end in glibc's free(), which this one replaces to see whether a buffer is freed. */
void __libc_free(void *pointer);
static void *volatile watched;
static volatile int watched_was_freed;

void free(void *pointer) {
    if (pointer && pointer == watched) watched_was_freed = 1, watched = NULL;
    __libc_free(pointer);
}

static void watch(void *pointer) { watched = pointer, watched_was_freed = 0; }

static void constants(void) {
    int values[] = {LQR_ERROR, LQR_OK, LQR_NOMEM, LQR_USRCANCEL, LQR_COLDEPTH_8I, LQR_COLDEPTH_16I, LQR_COLDEPTH_32F,
        LQR_COLDEPTH_64F, LQR_RES_ORDER_HOR, LQR_RES_ORDER_VERT, LQR_GREY_IMAGE, LQR_GREYA_IMAGE, LQR_RGB_IMAGE,
        LQR_RGBA_IMAGE, LQR_CMY_IMAGE, LQR_CMYK_IMAGE, LQR_CMYKA_IMAGE, LQR_CUSTOM_IMAGE, LQR_EF_GRAD_XABS,
        LQR_EF_GRAD_SUMABS, LQR_EF_GRAD_NORM, LQR_EF_LUMA_GRAD_XABS, LQR_EF_LUMA_GRAD_SUMABS, LQR_EF_LUMA_GRAD_NORM,
        LQR_EF_NULL, LQR_ER_BRIGHTNESS, LQR_ER_LUMA, LQR_ER_RGBA, LQR_ER_CUSTOM, LQR_GF_NORM, LQR_GF_NORM_BIAS,
        LQR_GF_SUMABS, LQR_GF_XABS, LQR_GF_YABS, LQR_GF_NULL, LQR_PROGRESS_MAX_MESSAGE_LENGTH, sizeof(LqrDataTok),
        sizeof(gboolean), sizeof(lqr_t_16i), sizeof(lqr_t_64f)};
    for (size_t at = 0; at < sizeof values / sizeof *values; at++) SHOW(values[at]);
}

static void settings(void) {
    for (int channels = 1; channels <= 7; channels++) {
        LqrCarver *carver = noisy_carver(5, 4, channels, (LqrColDepth)(channels % 4));
        SHOW(lqr_carver_get_image_type(carver)), SHOW(lqr_carver_get_col_depth(carver));
        SHOW(lqr_carver_get_channels(carver)), SHOW(lqr_carver_get_bpp(carver));
        for (int type = 0; type <= 8; type++) {
            SHOW(lqr_carver_set_image_type(carver, (LqrImageType)type)), SHOW(lqr_carver_get_image_type(carver));
        }
        SHOW(lqr_carver_set_alpha_channel(carver, 3)), SHOW(lqr_carver_set_black_channel(carver, 3));
        SHOW(lqr_carver_set_alpha_channel(carver, -1)), SHOW(lqr_carver_get_image_type(carver));
        lqr_carver_destroy(carver);
    }
    LqrCarver *carver = noisy_carver(20, 10, 3, LQR_COLDEPTH_8I);
    show_sizes("new", carver);
    SHOW(lqr_carver_get_enl_step(carver));
    SHOW(lqr_carver_set_enl_step(carver, 1)), SHOW(lqr_carver_set_enl_step(carver, 2.1f));
    SHOW(lqr_carver_set_enl_step(carver, 1.5f)), SHOW(lqr_carver_get_enl_step(carver));
    SHOW(lqr_carver_cancel(carver)), SHOW(lqr_carver_resize(carver, 20, 10));
    SHOW(lqr_carver_rigmask_add_xy(carver, 1, 0, 0)), SHOW(lqr_carver_bias_add_xy(carver, 1, 0, 0));
    SHOW(lqr_carver_init(carver, 1, 0)), SHOW(lqr_carver_init(carver, 1, 0));
    SHOW(lqr_carver_resize(carver, 0, 10)), SHOW(lqr_carver_resize(carver, 10, -1));
    SHOW(lqr_carver_set_energy_function_builtin(carver, (LqrEnergyFuncBuiltinType)7));
    SHOW(lqr_carver_resize(carver, 15, 10));
    float energies[200];
    SHOW(lqr_carver_get_energy(carver, energies, 2)), SHOW(lqr_carver_get_energy(carver, NULL, 0));
    lqr_carver_destroy(carver);
    carver = noisy_carver(20, 10, 3, LQR_COLDEPTH_8I);
    SHOW(lqr_carver_resize(carver, 15, 10));
    lqr_carver_destroy(carver);
}

static void ownership(void) {
    for (int choice = 0; choice < 8; choice++) {
        int preserves = choice & 1, resizes = choice & 2, attached = choice & 4;
        unsigned char *pixels = noise(20, 12, 3, LQR_COLDEPTH_8I);
        uint32_t before = hash_of(pixels, 20 * 12 * 3);
        LqrCarver *carver = lqr_carver_new(pixels, 20, 12, 3), *root = attached ? noisy_carver(20, 12, 1, LQR_COLDEPTH_8I) : carver;
        watch(pixels);
        if (preserves) lqr_carver_set_preserve_input_image(carver);
        if (attached) OK(lqr_carver_attach(root, carver));
        OK(lqr_carver_init(root, 1, 0));
        if (resizes) OK(lqr_carver_resize(root, 50, 7));
        lqr_carver_destroy(root);
        CHECK(watched_was_freed == !preserves);
        if (preserves) CHECK(hash_of(pixels, 20 * 12 * 3) == before), free(pixels);
    }

    /* Once resized, a carver no longer reads a preserved buffer. */
    unsigned char *pixels = noise(20, 12, 3, LQR_COLDEPTH_8I);
    LqrCarver *carver = lqr_carver_new(pixels, 20, 12, 3);
    lqr_carver_set_preserve_input_image(carver);
    OK(lqr_carver_init(carver, 1, 0)), OK(lqr_carver_resize(carver, 15, 12));
    uint32_t carved = image_hash(carver);
    memset(pixels, 0, 20 * 12 * 3);
    CHECK(image_hash(carver) == carved);
    free(pixels);

    LqrProgress *first = lqr_progress_new(), *second = lqr_progress_new();
    lqr_carver_set_progress(carver, first), watch(first), lqr_carver_set_progress(carver, second);
    SHOW(watched_was_freed);
    LqrVMap *map = lqr_vmap_dump(carver);
    watch(second), lqr_carver_destroy(carver);
    SHOW(watched_was_freed);
    watch(lqr_vmap_get_data(map)), lqr_vmap_destroy(map);
    SHOW(watched_was_freed);
}

static LqrRetVal show_map(LqrVMap *map, gpointer count) {
    int width = lqr_vmap_get_width(map), height = lqr_vmap_get_height(map), depth = lqr_vmap_get_depth(map);
    int turned = lqr_vmap_get_orientation(map), lines = turned ? width : height, length = turned ? height : width;
    printf("map %d: %dx%d, depth %d, orientation %d\n", ++*(int *)count, width, height, depth, turned);
    for (int line = 0; line < lines; line++) {
        long sum = 0;
        for (int at = 0; at < length; at++) sum += lqr_vmap_get_data(map)[turned ? at * width + line : line * width + at];
        int ranked = depth == length - 1 ? length : depth;
        CHECK(sum == (long)ranked * (ranked + 1) / 2);
    }
    return LQR_OK;
}

/* Random sequences of the calls that change a carver's shape. */
static void sequences(void) {
    for (int round = 0; round < 150; round++) {
        int width = 8 + random_below(20), height = 8 + random_below(20), maps = 0;
        LqrCarver *carver = noisy_carver(width, height, 1 + round % 6, (LqrColDepth)(round % 4));
        LqrCarver *follower = noisy_carver(width, height, 1 + round % 3, (LqrColDepth)(round / 4 % 4));
        OK(lqr_carver_attach(carver, follower));
        OK(lqr_carver_init(carver, round % 3, round % 5 ? 0 : 4));
        OK(lqr_carver_set_energy_function_builtin(carver, (LqrEnergyFuncBuiltinType)(round % 7)));
        lqr_carver_set_side_switch_frequency(carver, round % 4);
        lqr_carver_set_use_cache(carver, round % 2);
        for (int step = 0; step < 8; step++) {
            static float energies[64 * 64];
            width = lqr_carver_get_width(carver), height = lqr_carver_get_height(carver);
            int action = random_below(11), first = 6 + random_below(55), second = 6 + random_below(55);
            if (action <= 1) SHOW(lqr_carver_resize(carver, first, height));
            if (action == 2) SHOW(lqr_carver_resize(carver, width, first));
            if (action == 3 || action == 4) SHOW(lqr_carver_resize(carver, first, second));
            if (action == 5) SHOW(lqr_carver_flatten(carver));
            if (action == 6) lqr_carver_set_resize_order(carver, (LqrResizeOrder)(first % 2));
            if (action == 7) SHOW(lqr_carver_set_enl_step(carver, 1.25f + (float)(first % 4) / 4));
            if (action == 8) (first % 3 ? lqr_carver_set_dump_vmaps : lqr_carver_set_no_dump_vmaps)(carver);
            if (action == 9) SHOW(lqr_carver_bias_add_area(carver, (double[]){1, -1, 2, 0}, first % 4 * 50, 2, 2, 1, 2));
            if (action == 10) SHOW(lqr_carver_get_true_energy(carver, energies, first % 2));
            printf("round %d, action %d\n", round, action);
            show_sizes("carver", carver), show_sizes("follower", follower);
            free(read_out(carver)), free(read_out(follower));
        }
        OK(lqr_vmap_internal_dump(carver));
        OK(lqr_vmap_list_foreach(lqr_vmap_list_start(carver), show_map, &maps));
        for (LqrVMapList *list = lqr_vmap_list_start(carver); list; list = lqr_vmap_list_next(list)) {
            CHECK(lqr_vmap_list_current(list) && maps--);
        }
        CHECK(maps == 0);
        lqr_carver_destroy(carver);
    }
}

static void sizes_come_from_the_reference_image(void) {
    LqrCarver *carver = ready_carver(40, 20);
    uint32_t original = image_hash(carver);
    OK(lqr_carver_resize(carver, 33, 20));
    uint32_t narrow = image_hash(carver);
    OK(lqr_carver_resize(carver, 10, 20)), OK(lqr_carver_resize(carver, 70, 20)), OK(lqr_carver_resize(carver, 33, 20));
    CHECK(image_hash(carver) == narrow);
    OK(lqr_carver_resize(carver, 40, 20));
    CHECK(image_hash(carver) == original);
    OK(lqr_carver_resize(carver, 1, 20));
    show_sizes("one column", carver), free(read_out(carver));
    lqr_carver_destroy(carver);
}

static LqrVMap *random_map(int width, int height, int depth, int turned) {
    int *ranks = calloc((size_t)width * height, sizeof *ranks);
    for (int line = 0; line < (turned ? width : height); line++) {
        for (int rank = 1; rank <= depth;) {
            int at = random_below(turned ? height : width), *to = ranks + (turned ? at * width + line : line * width + at);
            if (!*to) *to = rank++;
        }
    }
    return lqr_vmap_new(ranks, width, height, depth, turned);
}

/* With the same seams, every sample must be the same. */
static void loaded_maps(void) {
    for (int round = 0; round < 48; round++) {
        int turned = round / 24, width = 17, height = 13;
        LqrCarver *carver = noisy_carver(width, height, 1 + round % 6, (LqrColDepth)(round / 6 % 4));
        LqrCarver *follower = noisy_carver(width, height, 2, LQR_COLDEPTH_16I);
        LqrVMap *map = random_map(width, height, 6, turned), *other = random_map(width + 1, height, 2, 0);
        OK(lqr_carver_attach(carver, follower)), OK(lqr_carver_set_enl_step(carver, 1.1f));
        SHOW(lqr_vmap_load(carver, other)), SHOW(lqr_vmap_load(carver, map)), SHOW(lqr_carver_get_enl_step(carver));
        show_sizes("loaded", carver);
        for (int change = -6; change <= 6; change++) {
            OK(lqr_carver_resize(carver, width + (turned ? 0 : change), height + (turned ? change : 0)));
            printf("loaded %d, change %d: %08x %08x\n", round, change, image_hash(carver), image_hash(follower));
        }
        LqrVMap *dumped = lqr_vmap_dump(carver);
        CHECK(!memcmp(lqr_vmap_get_data(dumped), lqr_vmap_get_data(map), sizeof(int) * width * height));
        SHOW(lqr_carver_resize(carver, turned ? width : width - 7, turned ? height - 7 : height));
        SHOW(lqr_carver_flatten(carver));
        printf("flattened: %08x %08x\n", image_hash(carver), image_hash(follower));
        lqr_carver_destroy(carver);
        carver = ready_carver(width, height);
        SHOW(lqr_vmap_load(carver, map));
        lqr_carver_destroy(carver), lqr_vmap_destroy(map), lqr_vmap_destroy(other), lqr_vmap_destroy(dumped);
    }
}

static void scanning(void) {
    for (int turned = 0; turned < 2; turned++) {
        LqrCarver *carver = noisy_carver(6, 5, 2, LQR_COLDEPTH_8I), *deep = noisy_carver(6, 5, 2, LQR_COLDEPTH_16I);
        LqrVMap *map = random_map(6, 5, 2, turned);
        OK(lqr_vmap_load(carver, map)), OK(lqr_carver_resize(carver, turned ? 6 : 4, turned ? 7 : 5));
        int x, y;
        guchar *samples;
        for (int step = 0; step < 90; step++) {
            if (step == 70) lqr_carver_scan_reset(carver);
            if (step < 40 || random_below(4)) {
                if (lqr_carver_scan(carver, &x, &y, &samples)) printf("pixel %d,%d: %d %d\n", x, y, samples[0], samples[1]);
                else puts("no pixel");
            } else if (lqr_carver_scan_line(carver, &y, &samples)) {
                printf("line %d: %08x\n", y, hash_of(samples, turned ? 14 : 8));
            } else {
                puts("no line");
            }
        }
        SHOW(lqr_carver_scan(deep, &x, &y, &samples)), SHOW(lqr_carver_scan_line(deep, &y, &samples));
        for (void *line; lqr_carver_scan_line_ext(deep, &y, &line);) printf("deep line %d: %08x\n", y, hash_of(line, 24));
        lqr_carver_destroy(carver), lqr_carver_destroy(deep), lqr_vmap_destroy(map);
    }
}

static LqrRetVal visit(LqrCarver *carver, LqrDataTok stop_at) {
    SHOW(lqr_carver_get_channels(carver));
    return lqr_carver_get_channels(carver) == stop_at.integer ? LQR_NOMEM : LQR_OK;
}

/* liblqr 0.4.2 crashes on carvers that are attached to attached ones, so those are left to untidy.c. */
static void attached_carvers(void) {
    LqrCarver *carvers[4], *wrong = noisy_carver(21, 12, 1, LQR_COLDEPTH_8I);
    for (int at = 0; at < 4; at++) carvers[at] = noisy_carver(20, 12, at + 1, LQR_COLDEPTH_8I);
    LqrCarver *root = carvers[0], *twin = lqr_carver_new(read_out(root), 20, 12, 1);
    SHOW(lqr_carver_list_start(root) == NULL), SHOW(lqr_carver_attach(root, wrong));
    OK(lqr_carver_attach(root, carvers[1])), OK(lqr_carver_attach(root, carvers[2]));
    OK(lqr_carver_attach(root, carvers[3])), OK(lqr_carver_attach(root, twin));
    LqrCarverList *list = lqr_carver_list_start(root), *rest = list;
    for (int at = 1; at <= 4; at++, rest = lqr_carver_list_next(rest)) CHECK(lqr_carver_list_current(rest) == (at < 4 ? carvers[at] : twin));
    CHECK(!rest);
    for (int stop_at = 0; stop_at <= 4; stop_at += 2) {
        SHOW(lqr_carver_list_foreach(list, visit, (LqrDataTok){.integer = stop_at}));
        SHOW(lqr_carver_list_foreach_recursive(list, visit, (LqrDataTok){.integer = stop_at}));
    }
    OK(lqr_carver_init(root, 1, 0));
    SHOW(lqr_carver_resize(carvers[1], 10, 12)), SHOW(lqr_carver_cancel(carvers[1]));
    SHOW(lqr_carver_set_energy_function_builtin(carvers[1], LQR_EF_GRAD_NORM));
    OK(lqr_carver_resize(root, 14, 12));
    CHECK(image_hash(twin) == image_hash(root));
    lqr_carver_destroy(root), lqr_carver_destroy(wrong);
}

static void show_values(const char *name, const void *samples, int count, LqrColDepth depth) {
    printf("%s:", name);
    for (int at = 0; at < count; at++) printf(" ~%.6f", sample_at(samples, at, depth));
    puts("");
}

/* Differs for each thing that a callback is given, and also reads outside the radius and the image. */
static gfloat probe(gint x, gint y, gint width, gint height, LqrReadingWindow *window, gpointer user) {
    double sum = *(double *)user * (x + 2 * y + 3 * width + 5 * height + lqr_rwindow_get_read_t(window));
    int reach = lqr_rwindow_get_radius(window) + 1, weight = 0;
    for (int channel = 0; channel < lqr_rwindow_get_channels(window); channel++) {
        for (int down = -reach; down <= reach; down++) {
            for (int right = -reach; right <= reach; right++) sum += lqr_rwindow_read(window, right, down, channel) * (++weight % 7) / 50;
        }
    }
    return (gfloat)sum;
}

static void energies(void) {
    enum { WIDTH = 5, HEIGHT = 4, COUNT = WIDTH * HEIGHT };
    static const int channels[] = {3, 4, 1, 2, 3, 4, 5, 6, 6, 6};
    float values[COUNT];
    double factor = 0.01;
    for (int kind = 0; kind < 10; kind++) {
        LqrCarver *carver = noisy_carver(WIDTH, HEIGHT, channels[kind], (LqrColDepth)(kind % 4));
        OK(lqr_carver_set_image_type(carver, kind < 7 ? (LqrImageType)kind : LQR_CUSTOM_IMAGE));
        if (kind >= 8) OK(lqr_carver_set_alpha_channel(carver, 1));
        if (kind == 9) OK(lqr_carver_set_black_channel(carver, 4));
        for (int energy = 0; energy < 11 * 2; energy++) {
            /* The manual rules this out. */
            if (kind >= 7 && energy % 11 == 7 + LQR_ER_RGBA) continue;
            if (energy % 11 < 7) OK(lqr_carver_set_energy_function_builtin(carver, (LqrEnergyFuncBuiltinType)(energy % 11)));
            else OK(lqr_carver_set_energy_function(carver, probe, 1 + kind % 2, (LqrEnergyReaderType)(energy % 11 - 7), &factor));
            printf("kind %d, energy %d\n", kind, energy);
            OK(lqr_carver_get_true_energy(carver, values, energy / 11));
            show_values("true", values, COUNT, LQR_COLDEPTH_32F);
            OK(lqr_carver_get_energy(carver, values, energy / 11));
            show_values("squeezed", values, COUNT, LQR_COLDEPTH_32F);
        }
        lqr_carver_destroy(carver);
    }

    LqrCarver *carver = noisy_carver(WIDTH, HEIGHT, 3, LQR_COLDEPTH_8I);
    for (int gradient = 0; gradient <= LQR_GF_NULL; gradient++) {
        lqr_carver_set_gradient_function(carver, (LqrGradFuncType)gradient);
        OK(lqr_carver_get_true_energy(carver, values, 0));
        show_values("old name", values, COUNT, LQR_COLDEPTH_32F);
    }
    OK(lqr_carver_set_energy_function_builtin(carver, LQR_EF_GRAD_NORM));
    double *doubles = noise(WIDTH, HEIGHT, 1, LQR_COLDEPTH_64F), image[COUNT * 5];
    guchar *bytes = noise(WIDTH, HEIGHT, 5, LQR_COLDEPTH_8I);
    for (int way = 0; way < 10; way++) {
        if (way == 0) OK(lqr_carver_bias_add_xy(carver, -7, 3, 1));
        if (way == 1) OK(lqr_carver_bias_add(carver, doubles, 3));
        if (way == 2) OK(lqr_carver_bias_add_area(carver, doubles, -2, 3, 3, 3, 2));
        if (way == 3) OK(lqr_carver_bias_add_rgb_area(carver, bytes, 5, 4, 4, 3, -2, -1));
        if (way >= 4 && way < 9) OK(lqr_carver_bias_add_rgb(carver, bytes, 2, way - 3));
        if (way == 9) lqr_carver_bias_clear(carver);
        /* liblqr 0.4.2 misplaces an area while its seams change the height, so areas come first. */
        int turned = way >= 3 && way % 2;
        OK(lqr_carver_get_true_energy(carver, values, turned));
        show_values("biased", values, COUNT, LQR_COLDEPTH_32F);
        OK(lqr_carver_get_energy(carver, values, turned));
        show_values("biased and squeezed", values, COUNT, LQR_COLDEPTH_32F);
    }
    for (int type = 0; type < LQR_CUSTOM_IMAGE; type++) {
        for (int depth = 0; depth < 4; depth++) {
            OK(lqr_carver_get_energy_image(carver, image, depth % 2, (LqrColDepth)depth, (LqrImageType)type));
            show_values("image", image, COUNT * channels[type], (LqrColDepth)depth);
        }
    }
    SHOW(lqr_carver_get_energy_image(carver, image, 0, LQR_COLDEPTH_8I, LQR_CUSTOM_IMAGE));
    lqr_carver_destroy(carver), free(doubles), free(bytes);
}

enum { SIDE = 48 };

/* How many pixels of columns `left` to `right` the seams take; of rows, if they are turned. Destroys the carver. */
static int taken_between(LqrCarver *carver, int seams, int turned, int left, int right) {
    OK(lqr_carver_resize(carver, turned ? SIDE : SIDE - seams, turned ? SIDE - seams : SIDE));
    LqrVMap *map = lqr_vmap_dump(carver);
    int count = 0;
    for (int at = 0; at < SIDE * SIDE; at++) {
        int position = turned ? at / SIDE : at % SIDE;
        count += position >= left && position <= right && lqr_vmap_get_data(map)[at];
    }
    lqr_vmap_destroy(map), lqr_carver_destroy(carver);
    return count;
}

static gfloat redness(gint x, gint y, gint width, gint height, LqrReadingWindow *window, gpointer scale) {
    (void)x, (void)y, (void)width, (void)height;
    return (gfloat)(lqr_rwindow_read(window, 0, 0, 0) * *(double *)scale);
}

/* Noise, with a flat band from 20 to 29 that has no red. */
static LqrCarver *banded_carver(int turned) {
    guchar *pixels = noise(SIDE, SIDE, 3, LQR_COLDEPTH_8I);
    for (int at = 0; at < SIDE * SIDE; at++) {
        int position = turned ? at / SIDE : at % SIDE;
        if (position >= 20 && position <= 29) memcpy(pixels + at * 3, "\0\x80\x80", 3);
        else pixels[at * 3] |= 64;
    }
    LqrCarver *carver = lqr_carver_new(pixels, SIDE, SIDE, 3);
    OK(lqr_carver_init(carver, 1, 0));
    return carver;
}

static void add_band(LqrCarver *carver, int turned, int left, int right, double bias) {
    for (int line = 0; line < SIDE; line++) {
        for (int at = left; at <= right; at++) OK(lqr_carver_bias_add_xy(carver, bias, turned ? line : at, turned ? at : line));
    }
}

static void steering(void) {
    for (int turned = 0; turned < 2; turned++) {
        for (int energy = 0; energy < 9; energy++) {
            for (double bias = 0; bias < 1e9; bias = bias ? bias * 30 : 200) {
                double scale = energy == 7 ? 1 : 0.001;
                LqrCarver *carver = banded_carver(turned);
                lqr_carver_set_side_switch_frequency(carver, energy % 3);
                if (energy < 7) OK(lqr_carver_set_energy_function_builtin(carver, (LqrEnergyFuncBuiltinType)energy));
                else OK(lqr_carver_set_energy_function(carver, redness, 1, LQR_ER_RGBA, &scale));
                if (bias == 0) {
                    int in_band = taken_between(carver, 6, turned, 20, 29);
                    CHECK(energy == LQR_EF_NULL || in_band == 6 * SIDE);
                } else if (energy % 2) {
                    add_band(carver, turned, 18, 31, bias);
                    CHECK(taken_between(carver, 20, turned, 18, 31) == 0);
                } else {
                    add_band(carver, turned, 3, 7, -bias);
                    CHECK(taken_between(carver, 5, turned, 3, 7) == 5 * SIDE);
                }
            }
        }
    }

    /* A slight bias decides between flat bands, but does not outweigh noise. */
    LqrCarver *carver = banded_carver(0);
    add_band(carver, 0, 3, 7, -0.5), add_band(carver, 0, 20, 24, 0.5);
    CHECK(taken_between(carver, 2, 0, 25, 29) == 2 * SIDE);

    /* The bias follows its pixels through a change of the other side. */
    carver = banded_carver(1);
    add_band(carver, 1, 0, 3, -1000);
    OK(lqr_carver_resize(carver, SIDE + 20, SIDE)), OK(lqr_carver_flatten(carver)), OK(lqr_carver_resize(carver, SIDE, SIDE));
    CHECK(taken_between(carver, 4, 1, 0, 3) == 4 * SIDE);

    for (int switches = 0; switches <= 1000; switches = switches ? switches * 10 : 1) {
        carver = lqr_carver_new(calloc(SIDE, SIDE), SIDE, SIDE, 1);
        OK(lqr_carver_init(carver, 1, 0));
        lqr_carver_set_side_switch_frequency(carver, switches);
        int on_the_left = taken_between(carver, 20, 0, 0, SIDE / 2 - 1) / SIDE;
        CHECK(switches < 10 || abs(on_the_left - 10) <= 2);
    }
}

/* The longest sideways move of the first seam in the upper or the lower half. */
static int longest_move(LqrCarver *carver, int lower) {
    LqrVMap *map = lqr_vmap_dump(carver);
    int longest = 0, before = -1, top = lower ? SIDE / 2 + 1 : 0, bottom = lower ? SIDE : SIDE / 2 - 1;
    for (int at = top * SIDE; at < bottom * SIDE; at++) {
        if (lqr_vmap_get_data(map)[at] != 1) continue;
        if (before >= 0 && abs(at % SIDE - before) > longest) longest = abs(at % SIDE - before);
        before = at % SIDE;
    }
    lqr_vmap_destroy(map);
    return longest;
}

static void rigidity(void) {
    static double shares[SIDE * SIDE];
    static guchar white[SIDE * SIDE * 2];
    for (int at = 0; at < SIDE * SIDE / 2; at++) shares[at] = 1, white[2 * at] = white[2 * at + 1] = 255;
    for (int way = 0; way < 11; way++) {
        LqrCarver *carver = noisy_carver(SIDE, SIDE, 1, LQR_COLDEPTH_8I);
        OK(lqr_carver_init(carver, way < 4 ? way : 1, way < 4 ? 0 : 1000));
        OK(lqr_carver_set_energy_function_builtin(carver, LQR_EF_GRAD_NORM));
        if (way == 5 || way == 10) OK(lqr_carver_rigmask_add(carver, shares));
        if (way == 6) OK(lqr_carver_rigmask_add_area(carver, shares, SIDE, SIDE / 2, 0, SIDE / 2));
        if (way == 7) OK(lqr_carver_rigmask_add_rgb(carver, white, 2));
        if (way == 8) OK(lqr_carver_rigmask_add_rgb_area(carver, white, 1, SIDE, SIDE / 2, 0, SIDE / 2));
        for (int at = 0; way == 9 && at < SIDE * SIDE / 2; at++) OK(lqr_carver_rigmask_add_xy(carver, 1, at % SIDE, at / SIDE));
        if (way == 10) lqr_carver_rigmask_clear(carver);
        OK(lqr_carver_resize(carver, SIDE - 1, SIDE));
        printf("way %d moves by %d above and %d below\n", way, longest_move(carver, 0), longest_move(carver, 1));
        lqr_carver_destroy(carver);
    }
}

static LqrCarver *running;
static int updates, cancel_at;
static double last_share;
static sem_t may_cancel, has_cancelled;

static LqrRetVal on_init(const gchar *message) { return printf("init: %s\n", message), updates = 0, last_share = 0, LQR_ERROR; }
static LqrRetVal on_end(const gchar *message) { return printf("end: %s\n", message), LQR_ERROR; }

static LqrRetVal on_update(gdouble share) {
    CHECK(share >= last_share && share <= 1);
    last_share = share;
    if (++updates == cancel_at) sem_post(&may_cancel), sem_wait(&has_cancelled);
    return LQR_ERROR;
}

static void *cancel_when_told(void *unused) {
    sem_wait(&may_cancel);
    SHOW(lqr_carver_cancel(running)), SHOW(lqr_carver_cancel(running));
    sem_post(&has_cancelled);
    return unused;
}

static void progress_and_cancel(void) {
    LqrProgress *progress = lqr_progress_new();
    OK(lqr_progress_set_init(progress, on_init)), OK(lqr_progress_set_update(progress, on_update));
    OK(lqr_progress_set_end(progress, on_end));
    running = ready_carver(400, 60);
    lqr_carver_set_progress(running, progress);
    SHOW(lqr_carver_resize(running, 300, 60));
    CHECK(updates >= 25 && updates <= 52 && last_share > 0.9);
    SHOW(lqr_carver_resize(running, 300, 60)), SHOW(lqr_carver_resize(running, 310, 50));

    OK(lqr_progress_set_init_width_message(progress, "a")), OK(lqr_progress_set_end_width_message(progress, "b"));
    OK(lqr_progress_set_init_height_message(progress, "c")), OK(lqr_progress_set_end_height_message(progress, "d"));
    SHOW(lqr_progress_set_init_width_message(NULL, "a"));
    OK(lqr_progress_set_update_step(progress, 0.25f));
    lqr_carver_set_resize_order(running, LQR_RES_ORDER_VERT);
    SHOW(lqr_carver_resize(running, 210, 60));
    CHECK(updates >= 3 && updates <= 5);

    pthread_t thread;
    sem_init(&may_cancel, 0, 0), sem_init(&has_cancelled, 0, 0);
    CHECK(!pthread_create(&thread, NULL, cancel_when_told, NULL));
    cancel_at = 2;
    SHOW(lqr_carver_resize(running, 50, 60));
    pthread_join(thread, NULL);
    CHECK(updates == 2);
    SHOW(lqr_carver_resize(running, 200, 60)), SHOW(lqr_carver_flatten(running));
    SHOW(lqr_carver_set_image_type(running, LQR_RGB_IMAGE)), SHOW(lqr_carver_set_enl_step(running, 1.5f));
    SHOW(lqr_carver_bias_add_rgb(running, (guchar[1]){0}, 1, 1)), SHOW(lqr_carver_init(running, 1, 0));
    lqr_carver_destroy(running);
}

int main(void) {
    setvbuf(stdout, NULL, _IOLBF, 0);
    void (*const tests[])(void) = {constants, settings, ownership, sequences, sizes_come_from_the_reference_image, loaded_maps,
                                   scanning, attached_carvers, energies, steering, rigidity, progress_and_cancel};
    for (size_t at = 0; at < sizeof tests / sizeof *tests; at++) seed = 1, tests[at]();
    return 0;
}
