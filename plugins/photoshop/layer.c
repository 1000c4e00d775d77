#include "layer.h"

#include <stdlib.h>
#include <string.h>

static int find_format(layer *image, const filter_record *record) {
    static const struct { int16_t mode, colors, bytes; } MODES[] = {
        {MODE_GRAY, 1, 1},   {MODE_RGB, 3, 1},     {MODE_CMYK, 4, 1},    {MODE_GRAY_16, 1, 2},
        {MODE_RGB_16, 3, 2}, {MODE_CMYK_16, 4, 2}, {MODE_GRAY_32, 1, 4}, {MODE_RGB_32, 3, 4},
    };
    for (size_t i = 0; i < sizeof MODES / sizeof *MODES; i++) {
        if (MODES[i].mode != record->mode) continue;
        image->colors = MODES[i].colors;
        /* The depth may be in the mode, in a field of its own, or in both. */
        image->sample_bytes = record->depth == 16 || record->depth == 32 ? record->depth / 8 : MODES[i].bytes;
        int16_t layer_colors = record->in_planes.layer_colors;
        return record->planes >= image->colors && (layer_colors == 0 || layer_colors == image->colors);
    }
    return 0;
}

static int total(plane_counts planes) {
    return planes.layer_colors + planes.transparency + planes.layer_masks + planes.inverted_masks + planes.others;
}

static alpha_kind find_alpha(const filter_record *record, int colors) {
    int16_t filter_case = record->filter_case;
    /* Old hosts leave the counts at zero. */
    int has_plane = record->planes > colors && (total(record->in_planes) ? record->in_planes.transparency > 0 : filter_case >= CASE_LAYER);
    if (filter_case == CASE_LOCKED || filter_case == CASE_LOCKED_SELECTED) return ALPHA_LOCKED;
    if (has_plane) return filter_case >= CASE_LAYER || record->out_planes.transparency > 0 ? ALPHA_EDITABLE : ALPHA_LOCKED;
    return (filter_case == CASE_FLOATING || record->is_floating) && record->has_selection ? ALPHA_SHAPE : ALPHA_NONE;
}

static void find_bounds(layer *image, filter_record *record) {
    long_coordinates *large = record->large;
    box canvas;
    if (large && large->width > 0 && large->height > 0) {
        large->is_used = 1;
        image->bounds = (box){0, 0, large->height, large->width};
        image->writable = large->filter_area;
        canvas = (box){-large->image_top, -large->image_left, large->canvas_height - large->image_top, large->canvas_width - large->image_left};
    } else {
        short_box area = record->filter_area;
        image->bounds = (box){0, 0, record->height, record->width};
        image->writable = (box){area.top, area.left, area.bottom, area.right};
        canvas = (box){-record->image_top, -record->image_left, record->canvas_height - record->image_top, record->canvas_width - record->image_left};
    }
    image->writable = box_overlap(image->writable, image->bounds);
    int fits = !record->is_floating && !box_is_empty(canvas) && box_contains(image->bounds, canvas);
    /* With a selection, Photoshop gives the image's place as 0, 0 wherever it lies. */
    int is_placed = fits && (!record->has_selection || canvas.top != 0 || canvas.left != 0);
    image->canvas = is_placed ? canvas : image->bounds;
    image->canvas_pixels = box_pixels(fits ? canvas : image->bounds);
}

/* Returns 0 if memory has run out. */
static int find_profile(layer *image, const filter_record *record) {
    int has_profile = record->handles && record->offers_profile && record->profile && record->profile_size > 0;
    read_profile(image->profile, has_profile ? record->handles->lock(record->profile, 0) : NULL, (size_t)record->profile_size, image->colors);
    if (has_profile) record->handles->unlock(record->profile);
    /* A 32-bit document is linear, whatever curve its profile has. */
    if (image->sample_bytes == 4) image->profile->transfer = SEAMLIGHT_TRANSFER_LINEAR;
    if (image->profile->transfer != SEAMLIGHT_TRANSFER_CUSTOM) return 1;
    seamlight_context *context = seamlight_context_new();
    if (context) seamlight_curves_new(context, image->profile->curves[0], CURVE_POINTS, (uint32_t)image->colors, &image->curves);
    seamlight_context_free(context);
    return image->curves != NULL;
}

int16_t open_layer(layer *image, filter_record *record, const char **cause) {
    memset(image, 0, sizeof *image);
    if (!find_format(image, record)) return RESULT_BAD_MODE;
    find_bounds(image, record);
    image->alpha = find_alpha(record, image->colors);
    *cause = box_is_empty(image->bounds) ? "this host gives filters no image over 32767 pixels a side"
             : greater(image->bounds.right, image->bounds.bottom) > SEAMLIGHT_MAX_SIDE ? "the image is over 1048576 pixels a side"
             : box_is_empty(image->writable) ? "the selection lies outside the image"
             : image->alpha == ALPHA_LOCKED && record->planes == image->colors ? "the layer's transparent pixels are locked; unlock them"
             : NULL;
    if (*cause) return RESULT_MESSAGE;

    int writable_planes = total(record->out_planes) ? lesser(record->planes, total(record->out_planes)) : record->planes;
    image->masks = has_fixed_alpha(image) ? 0 : greater(0, writable_planes - color_and_alpha_planes(image));
    image->layer_masks = lesser(record->in_planes.layer_masks, image->masks);
    image->pixel_bytes = (color_and_alpha_planes(image) + image->masks) * image->sample_bytes;
    /* Paint.NET, and programs built on spetric's host, ignore `host_applies_selection`. */
    image->host_always_applies_selection = record->host_signature == CODE("NDP.") || record->host_signature == CODE("OHps");

    /* A rectangular selection may come as its bounds alone. */
    int is_floating = record->filter_case == CASE_FLOATING || record->is_floating;
    int has_selection = !is_floating && (record->has_selection || !box_contains(image->writable, image->canvas));
    image->pixels = new_bitmap(image, image->bounds.right, image->bounds.bottom).pixels;
    image->selection = has_selection ? calloc((size_t)box_pixels(image->bounds), 1) : NULL;
    image->profile = malloc(sizeof *image->profile);
    if (!image->pixels || !image->profile || (has_selection && !image->selection) || !find_profile(image, record)) {
        *cause = "there is not enough memory for a copy of the layer";
        return RESULT_MESSAGE;
    }
    return RESULT_OK;
}

void close_layer(layer *image) {
    free(image->pixels);
    free(image->selection);
    free(image->profile);
    seamlight_curves_free(image->curves);
}

float get_sample(const layer *image, const uint8_t *pixel, int plane) {
    if (image->sample_bytes == 1) return pixel[plane] / 255.0f;
    return image->sample_bytes == 2 ? ((const uint16_t *)pixel)[plane] / 32768.0f : ((const float *)pixel)[plane];
}

void set_sample(const layer *image, uint8_t *pixel, int plane, float value) {
    if (image->sample_bytes == 1) pixel[plane] = (uint8_t)(value * 255 + 0.5f);
    else if (image->sample_bytes == 2) ((uint16_t *)pixel)[plane] = (uint16_t)(value * 32768 + 0.5f);
    else ((float *)pixel)[plane] = value;
}

static void survey_alpha(layer *image, int32_t y, int32_t left, int32_t right) {
    box visible = {y, right, y + 1, left};
    const uint8_t *pixel = pixel_at(image, left, y);
    for (int32_t x = left; x < right; x++, pixel += image->pixel_bytes) {
        float alpha = get_sample(image, pixel, image->colors);
        if (!(alpha > 0)) continue;
        visible.left = lesser(visible.left, x);
        visible.right = x + 1;
        image->visible_count++;
        image->opaque_count += alpha >= 1;
    }
    if (!box_is_empty(visible)) image->content = box_around(image->content, visible);
}

static void survey_selection(layer *image, int32_t y, int32_t left, int32_t right) {
    box selected = {y, right, y + 1, left};
    const uint8_t *row = image->selection + index_of(image, 0, y);
    for (int32_t x = left; x < right; x++) {
        if (!row[x]) continue;
        selected.left = lesser(selected.left, x);
        selected.right = x + 1;
        image->fully_selected_count += row[x] == 255;
        if (row[x] > image->selection_peak) image->selection_peak = row[x];
    }
    if (!box_is_empty(selected)) image->selection_bounds = box_around(image->selection_bounds, selected);
}

void survey_tile(layer *image, box tile) {
    for (int32_t y = tile.top; y < tile.bottom; y++) {
        if (image->alpha != ALPHA_NONE) survey_alpha(image, y, tile.left, tile.right);
        if (image->selection) survey_selection(image, y, tile.left, tile.right);
    }
}

void finish_survey(layer *image) {
    if (image->alpha == ALPHA_NONE) {
        image->content = image->bounds;
        image->visible_count = image->opaque_count = box_pixels(image->bounds);
    }
    /* Select All is no selection, and neither is an empty mask. */
    int is_all = image->fully_selected_count == image->canvas_pixels && box_pixels(image->selection_bounds) == image->canvas_pixels;
    if (is_all) image->canvas = image->selection_bounds;
    if (is_all || box_is_empty(image->selection_bounds)) {
        free(image->selection);
        image->selection = NULL;
    }
    image->is_confined = image->selection && (image->host_always_applies_selection || !box_contains(image->writable, image->canvas));
    if (image->is_confined && image->host_always_applies_selection) image->writable = image->selection_bounds;
}

bitmap part_of_layer(const layer *image, box area) {
    return (bitmap){pixel_at(image, area.left, area.top), box_width(area), box_height(area), (ptrdiff_t)image->bounds.right * image->pixel_bytes};
}

bitmap new_bitmap(const layer *image, int32_t width, int32_t height) {
    ptrdiff_t row_bytes = (ptrdiff_t)width * image->pixel_bytes;
    return (bitmap){malloc((size_t)row_bytes * (size_t)height), width, height, row_bytes};
}

seamlight_image describe(const layer *image, bitmap pixels, int part) {
    static const uint32_t LAYOUTS[5][2] = {[1] = {SEAMLIGHT_LAYOUT_GRAY, SEAMLIGHT_LAYOUT_GRAY_ALPHA},
                                           [3] = {SEAMLIGHT_LAYOUT_RGB, SEAMLIGHT_LAYOUT_RGBA},
                                           [4] = {SEAMLIGHT_LAYOUT_CMYK, SEAMLIGHT_LAYOUT_CMYKA}};
    static const uint32_t SAMPLES[5] = {[1] = SEAMLIGHT_SAMPLE_U8, [2] = SEAMLIGHT_SAMPLE_U15, [4] = SEAMLIGHT_SAMPLE_F32};
    int first_plane = part ? color_and_alpha_planes(image) + part - 1 : 0;
    return (seamlight_image){
        .struct_size = sizeof(seamlight_image),
        .width = (uint32_t)pixels.width,
        .height = (uint32_t)pixels.height,
        .data = pixels.pixels + first_plane * image->sample_bytes,
        .layout = part ? SEAMLIGHT_LAYOUT_GRAY : LAYOUTS[image->colors][image->alpha != ALPHA_NONE],
        .sample = SAMPLES[image->sample_bytes],
        /* A mask holds coverage, which has no curve. */
        .transfer = part ? SEAMLIGHT_TRANSFER_LINEAR : image->profile->transfer,
        .curves = part ? NULL : image->curves,
        .row_stride = pixels.row_bytes,
        .pixel_stride = image->pixel_bytes,
    };
}
