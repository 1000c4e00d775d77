/* The filter's own copy of the layer and the selection. It does not change once read, so the preview's thread shares it. */
#ifndef LAYER_H
#define LAYER_H

#include "profile.h"
#include "record.h"
#include "seamlight.h"

typedef enum {
    ALPHA_NONE,
    ALPHA_EDITABLE,
    /* The layer's transparency can be read, but not written. */
    ALPHA_LOCKED,
    /* The shape of a floating selection, which the host gives as a mask and does not let us change. */
    ALPHA_SHAPE,
} alpha_kind;

typedef struct {
    /* All that the host passes, and the part of it that is the document's canvas. What overhangs that is left alone. */
    box bounds, canvas;
    /* The canvas's own size, which is known even where its place is not. */
    int64_t canvas_pixels;
    /* A pixel holds its colours, then alpha if there is any, then `masks` more planes. The first `layer_masks` of
     * those hide the layer where they are black. */
    int colors, masks, layer_masks, sample_bytes, pixel_bytes;
    alpha_kind alpha;
    uint8_t *pixels;
    profile *profile;
    /* NULL unless the profile has curves of its own. */
    seamlight_curves *curves;

    /* The bounds of the pixels that are not fully transparent, how many they are, and how many are opaque. */
    box content;
    int64_t visible_count, opaque_count;

    /* NULL, or a byte for each pixel. */
    uint8_t *selection;
    box selection_bounds;
    int64_t fully_selected_count;
    uint8_t selection_peak;
    /* The selection comes from an earlier run; see kept_selection.h. */
    int selection_is_kept;

    /* What the host lets the filter change. `is_confined` says that this is the selection, and not the whole layer. */
    box writable;
    int is_confined, host_always_applies_selection;
} layer;

/* Fills in all but the pixels, for which it makes room. Returns a RESULT_ code, and for RESULT_MESSAGE the cause. */
int16_t open_layer(layer *image, filter_record *record, const char **cause);
void close_layer(layer *image);

/* Takes note of the transparency and the selection in a part that was just read. */
void survey_tile(layer *image, box tile);
/* Settles what is selected and what may be written, once all parts were read. */
void finish_survey(layer *image);

static inline int has_fixed_alpha(const layer *image) { return image->alpha == ALPHA_LOCKED || image->alpha == ALPHA_SHAPE; }
static inline int color_and_alpha_planes(const layer *image) { return image->colors + (image->alpha != ALPHA_NONE); }
static inline size_t index_of(const layer *image, int32_t x, int32_t y) { return (size_t)y * (size_t)image->bounds.right + (size_t)x; }
static inline uint8_t *pixel_at(const layer *image, int32_t x, int32_t y) { return image->pixels + index_of(image, x, y) * (size_t)image->pixel_bytes; }

/* Stored values, with 1 for white. */
float get_sample(const layer *image, const uint8_t *pixel, int plane);
void set_sample(const layer *image, uint8_t *pixel, int plane, float value);

/* Pixels in the layer's format: a part of the layer, or a result. */
typedef struct {
    uint8_t *pixels;
    int32_t width, height;
    ptrdiff_t row_bytes;
} bitmap;

bitmap part_of_layer(const layer *image, box area);
/* Its pixels are NULL if memory has run out. */
bitmap new_bitmap(const layer *image, int32_t width, int32_t height);

/* Describes a bitmap to the library. Part 0 is the colours with their alpha, and parts 1 to `masks` are the masks. */
seamlight_image describe(const layer *image, bitmap pixels, int part);

#endif
