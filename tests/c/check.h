/* What the C tests share. Each tests/c/NAME.c is a program that exits with 0 when all is well. */
#ifndef CHECK_H
#define CHECK_H

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "seamlight.h"

static inline void check_at(int holds, const char *what, const char *detail, const char *file, int line) {
    if (!holds) {
        fprintf(stderr, "%s:%d: %s %s\n", file, line, what, detail);
        exit(1);
    }
}

static inline void check_status_at(const seamlight_context *context, seamlight_status status,
                                   seamlight_status expected, const char *words, const char *file, int line) {
    const char *message = seamlight_last_error(context);
    check_at(status == expected, seamlight_status_name(status), message, file, line);
    check_at(strstr(message, words) != NULL, "the message lacks the expected words:", message, file, line);
}

#define CHECK(condition) check_at(!!(condition), "failed:", #condition, __FILE__, __LINE__)
#define CHECK_OK(context, call) check_status_at(context, call, SEAMLIGHT_OK, "", __FILE__, __LINE__)
/* The call fails with this status, and its message contains these words. */
#define CHECK_FAILS(context, call, status, words) check_status_at(context, call, status, words, __FILE__, __LINE__)
#define CHECK_INVALID(context, call, words) CHECK_FAILS(context, call, SEAMLIGHT_ERROR_INVALID_ARGUMENT, words)

/* Packed 8-bit sRGB pixels. */
static inline seamlight_image image_of(void *data, uint32_t width, uint32_t height, uint32_t layout) {
    seamlight_image image;
    memset(&image, 0, sizeof image);
    image.struct_size = sizeof image;
    image.width = width;
    image.height = height;
    image.data = data;
    image.layout = layout;
    return image;
}

static inline void fill_with_noise(void *data, size_t size, uint32_t seed) {
    for (size_t i = 0; i < size; i++) {
        seed = seed * 1664525u + 1013904223u;
        ((uint8_t *)data)[i] = (uint8_t)(seed >> 24);
    }
}

#endif
