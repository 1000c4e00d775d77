/* Prints a hash of every operation's result, which must be the same on every platform and at every vector level.
 * It also builds against each released header, so what came after 1.0 is printed only if there is an argument. */
#include <stdio.h>
#include <stdlib.h>

#include "seamlight.h"

enum { WIDTH = 75, HEIGHT = 42 };

static uint8_t bytes[HEIGHT * WIDTH * 4], source[HEIGHT * WIDTH * 16], result[16 * HEIGHT * WIDTH * 16];
static seamlight_context *context;

#define OPTIONS(type, ...) (&(seamlight_##type##_options){.struct_size = sizeof(seamlight_##type##_options), __VA_ARGS__})

static void print(const char *name, uint32_t variant, seamlight_status status) {
    uint32_t hash = 2166136261u;
    for (size_t i = 0; i < sizeof result; i++) hash = (hash ^ result[i]) * 16777619u;
    printf("%s %u %08x\n", name, (unsigned)variant, (unsigned)hash);
    if (status) fprintf(stderr, "%s\n", seamlight_last_error(context)), exit(1);
}

static seamlight_image sized(seamlight_image image, void *data, uint32_t width, uint32_t height) {
    image.data = data, image.width = width, image.height = height;
    return image;
}

static void print_all(uint32_t layout, uint32_t sample, uint32_t transfer) {
    seamlight_image plain = {.struct_size = sizeof plain, .width = WIDTH, .height = HEIGHT, .data = bytes, .layout = layout};
    seamlight_image src = sized(plain, source, WIDTH, HEIGHT);
    src.sample = sample, src.transfer = transfer;
    seamlight_image narrow = sized(src, result, 53, 33), mixed = sized(src, result, 131, 20);
    print("convert", sample, seamlight_convert(context, &plain, &src));
    print("downscale", 0, seamlight_downscale(context, &src, &narrow, OPTIONS(downscale, .sharpness = 1.3f, .level_contrast = 1)));
    for (uint32_t i = 0; i <= SEAMLIGHT_FILTER_MAGIC_KERNEL_SHARP; i++) {
        print("resize", i, seamlight_resize(context, &src, &mixed, OPTIONS(resize, .filter = i)));
        print("affine", i, seamlight_affine(context, &src, &narrow, OPTIONS(affine, .filter = i, .matrix = {0.7, 0.3, 1, -0.3, 0.8, 9})));
    }
    for (uint32_t i = 0; i <= SEAMLIGHT_ENERGY_SALIENCY; i++) {
        print("carve", i, seamlight_carve(context, &src, &narrow, OPTIONS(carve, .energy = i, .draft = i % 2, .denoise = i % 4, .order = i % 3)));
    }
    print("enlarge", 0, seamlight_carve(context, &src, &mixed, NULL));
    for (uint32_t i = 0; i <= SEAMLIGHT_METHOD_WARP; i++) {
        print("retarget", i, seamlight_retarget(context, &src, &mixed, OPTIONS(retarget, .method = i)));
    }
    for (uint32_t i = 0; i <= SEAMLIGHT_SCALER_DEPIXELIZE; i++) {
        uint32_t factor = seamlight_scaler_factor(i) ? seamlight_scaler_factor(i) : 3;
        seamlight_image large = sized(src, result, WIDTH * factor, HEIGHT * factor);
        print("pixel-art", i, seamlight_pixel_art(context, &src, &large, i));
    }
    seamlight_image stepped = sized(src, result, WIDTH + 1, HEIGHT);
    print("step", 0, seamlight_step(context, &src, &stepped, SEAMLIGHT_STEP_HORIZONTAL_EXPAND, NULL, NULL));
}

#if SEAMLIGHT_VERSION_MINOR >= 1
static void print_additions(void) {
    print_all(SEAMLIGHT_LAYOUT_RGBA, SEAMLIGHT_SAMPLE_F16, SEAMLIGHT_TRANSFER_LINEAR);
    print_all(SEAMLIGHT_LAYOUT_RGBA, SEAMLIGHT_SAMPLE_U8, SEAMLIGHT_TRANSFER_SRGB);

    seamlight_image src = {.struct_size = sizeof src, .width = WIDTH, .height = HEIGHT / 2, .data = bytes};
    for (uint32_t channels = 1; channels <= 8; channels++) {
        src.layout = SEAMLIGHT_LAYOUT_PLAIN + channels;
        seamlight_image small = sized(src, result, 17, 9), large = sized(src, result, 160, 50);
        for (uint32_t stored = 0; stored <= 1; stored++) {
            print("reduce", channels, seamlight_resize(context, &src, &small, OPTIONS(resize, .filter = SEAMLIGHT_FILTER_AUTO, .stored_values = stored)));
            print("enlarge", channels, seamlight_resize(context, &src, &large, OPTIONS(resize, .filter = SEAMLIGHT_FILTER_AUTO, .stored_values = stored)));
        }
    }

    src.layout = SEAMLIGHT_LAYOUT_RGB, src.height = HEIGHT;
    seamlight_image narrow = sized(src, result, 40, HEIGHT), grey = narrow;
    grey.layout = SEAMLIGHT_LAYOUT_GRAY_ALPHA;
    print("to grey", 0, seamlight_downscale(context, &src, &grey, NULL));
    print("straight", 0, seamlight_carve(context, &src, &narrow, OPTIONS(carve, .straight_lines = 1, .auto_protect = 1)));
    print("importance", 0, seamlight_importance_map(context, &src, &(seamlight_image){
        .struct_size = sizeof src, .width = 30, .height = 20, .data = result, .layout = SEAMLIGHT_LAYOUT_GRAY}));
}
#else
static void print_additions(void) {}
#endif

#if SEAMLIGHT_VERSION_MINOR >= 2
/* A saved plan is the same bytes everywhere. */
static void print_plans(void) {
    seamlight_image src = {.struct_size = sizeof src, .width = WIDTH, .height = HEIGHT, .data = bytes};
    const seamlight_image *frames = &src;
    seamlight_plan *plans[3] = {NULL};
    size_t size = 0;
    seamlight_plan_carve(context, &frames, 1, 90, 30, NULL, &plans[0]);
    seamlight_plan_retarget(context, &frames, 1, 40, 40, OPTIONS(retarget, .method = SEAMLIGHT_METHOD_WARP), &plans[1]);
    seamlight_plan_scaled(context, plans[1], 751, 420, 401, 400, &plans[2]);
    for (uint32_t i = 0; i < 3; i++) {
        print("plan", i, seamlight_plan_save(context, plans[i], result, sizeof result, &size));
        seamlight_plan_free(plans[i]);
    }
}
#else
static void print_plans(void) {}
#endif

int main(int argc, char **argv) {
    (void)argv;
    /* Runs of few colours, which the depixelizer takes too. */
    for (size_t i = 0; i < sizeof bytes; i++) bytes[i] = (uint8_t)((i / 12 * (i / 12) / 29 % 19) * 13 + i % 3 * 90);
    context = seamlight_context_new();
    seamlight_set_threads(context, 2);
    print_all(SEAMLIGHT_LAYOUT_RGB, SEAMLIGHT_SAMPLE_U8, SEAMLIGHT_TRANSFER_SRGB);
    print_all(SEAMLIGHT_LAYOUT_BGRA, SEAMLIGHT_SAMPLE_U16, SEAMLIGHT_TRANSFER_GAMMA_22);
    print_all(SEAMLIGHT_LAYOUT_GRAY, SEAMLIGHT_SAMPLE_F32, SEAMLIGHT_TRANSFER_LINEAR);
    if (argc > 1) print_additions(), print_plans();
    seamlight_context_free(context);
    return 0;
}
