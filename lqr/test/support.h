/* Pictures and printing for the tests. They build against liblqr's header or ours, and run with either library. */
#include <lqr.h>
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Ends the test unless something holds. */
#define CHECK(holds) ((holds) ? (void)0 : (void)(fprintf(stderr, "%s:%d: %s\n", __FILE__, __LINE__, #holds), exit(1)))
#define OK(call) CHECK((call) == LQR_OK)
/* Prints a value that must be the same with both libraries. */
#define SHOW(value) printf("%s: %s = %g\n", __func__, #value, (double)(value))

static uint32_t seed = 1;

static inline int random_below(int limit) { return (int)((seed = seed * 1664525u + 1013904223u) >> 8) % limit; }
static inline size_t size_of(LqrColDepth depth) { return (size_t)1 << depth; }

static inline double sample_at(const void *samples, size_t at, LqrColDepth depth) {
    if (depth == LQR_COLDEPTH_8I) return ((const uint8_t *)samples)[at] / 255.0;
    if (depth == LQR_COLDEPTH_16I) return ((const uint16_t *)samples)[at] / 65535.0;
    return depth == LQR_COLDEPTH_32F ? ((const float *)samples)[at] : ((const double *)samples)[at];
}

static inline void *noise(int width, int height, int channels, LqrColDepth depth) {
    size_t count = (size_t)width * height * channels;
    void *samples = malloc(count * size_of(depth));
    for (size_t at = 0; at < count; at++) {
        int value = random_below(65536);
        if (depth == LQR_COLDEPTH_8I) ((uint8_t *)samples)[at] = (uint8_t)(value >> 8);
        if (depth == LQR_COLDEPTH_16I) ((uint16_t *)samples)[at] = (uint16_t)value;
        if (depth == LQR_COLDEPTH_32F) ((float *)samples)[at] = (float)value / 65536;
        if (depth == LQR_COLDEPTH_64F) ((double *)samples)[at] = value / 65537.0;
    }
    return samples;
}

static inline LqrCarver *noisy_carver(int width, int height, int channels, LqrColDepth depth) {
    LqrCarver *carver = lqr_carver_new_ext(noise(width, height, channels, depth), width, height, channels, depth);
    CHECK(carver);
    return carver;
}

static inline LqrCarver *ready_carver(int width, int height) {
    LqrCarver *carver = noisy_carver(width, height, 3, LQR_COLDEPTH_8I);
    OK(lqr_carver_init(carver, 1, 0));
    return carver;
}

/* The current image in packed rows. Each pixel must be handed out exactly once. */
static inline void *read_out(LqrCarver *carver) {
    int width = lqr_carver_get_width(carver), height = lqr_carver_get_height(carver), x, y, count = 0;
    size_t size = lqr_carver_get_channels(carver) * size_of(lqr_carver_get_col_depth(carver));
    char *image = calloc((size_t)width * height, size), *seen = calloc((size_t)width * height, 1);
    lqr_carver_scan_reset(carver);
    for (void *pixel; lqr_carver_scan_ext(carver, &x, &y, &pixel); count++) {
        CHECK(x >= 0 && x < width && y >= 0 && y < height && !seen[y * width + x]++);
        memcpy(image + (y * width + x) * size, pixel, size);
    }
    CHECK(count == width * height);
    free(seen);
    return image;
}

static inline uint32_t hash_of(const void *bytes, size_t count) {
    uint32_t hash = 2166136261u;
    for (size_t at = 0; at < count; at++) hash = (hash ^ ((const uint8_t *)bytes)[at]) * 16777619u;
    return hash;
}

static inline uint32_t image_hash(LqrCarver *carver) {
    size_t samples = (size_t)lqr_carver_get_width(carver) * lqr_carver_get_height(carver) * lqr_carver_get_channels(carver);
    void *image = read_out(carver);
    uint32_t hash = hash_of(image, samples * size_of(lqr_carver_get_col_depth(carver)));
    free(image);
    return hash;
}

static inline void show_sizes(const char *when, LqrCarver *carver) {
    printf("%s: %dx%d of %dx%d, orientation %d, depth %d, by row %d\n", when, lqr_carver_get_width(carver),
           lqr_carver_get_height(carver), lqr_carver_get_ref_width(carver), lqr_carver_get_ref_height(carver),
           lqr_carver_get_orientation(carver), lqr_carver_get_depth(carver), lqr_carver_scan_by_row(carver));
}
