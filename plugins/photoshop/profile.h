/* What a document's ICC profile says of its light. */
#ifndef PROFILE_H
#define PROFILE_H

#include <stddef.h>
#include <stdint.h>

enum { CURVE_POINTS = 4096 };

typedef struct {
    /* A SEAMLIGHT_TRANSFER_ constant. */
    uint32_t transfer;
    /* For SEAMLIGHT_TRANSFER_CUSTOM: one table for each colour. */
    float curves[3][CURVE_POINTS];
    /* Takes linear RGB to that of sRGB, for the preview. */
    float to_srgb[3][3];
} profile;

/* `icc` may be NULL. sRGB stands in for whatever is missing, damaged, or meant for another number of colours. */
void read_profile(profile *found, const uint8_t *icc, size_t size, int colors);

#endif
