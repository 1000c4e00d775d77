/* The three actions, on the host's pixels. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "settings.h"

const size_method SIZE_METHODS[7] = {
    {"C3C (exact area)", SEAMLIGHT_FILTER_AREA},
    {"Lanczos", SEAMLIGHT_FILTER_LANCZOS3},
    {"Magic Kernel Sharp", SEAMLIGHT_FILTER_MAGIC_KERNEL_SHARP},
    {"Bicubic", SEAMLIGHT_FILTER_BICUBIC},
    {"Mitchell", SEAMLIGHT_FILTER_MITCHELL},
    {"Bilinear", SEAMLIGHT_FILTER_BILINEAR},
    {"Nearest neighbour", SEAMLIGHT_FILTER_NEAREST},
};

uint32_t target_side(const settings *chosen, const filter_record *record, int axis) {
    double whole = axis ? record->height : record->width;
    if (chosen->action == ACTION_REMOVE) return (uint32_t)whole;
    double side = chosen->in_percent ? whole * chosen->sides[axis] / 100 : chosen->sides[axis];
    return side >= 1e9 ? 1000000000 : side >= 1 ? (uint32_t)(side + 0.5) : 1;
}

int describe_planes(const filter_record *record, seamlight_image *image, int *planes) {
    static const struct { int16_t mode, colors, bytes; } MODES[] = {
        {MODE_GRAY, 1, 1},    {MODE_RGB, 3, 1},     {MODE_CMYK, 4, 1},    {MODE_GRAY_16, 1, 2},
        {MODE_RGB_16, 3, 2},  {MODE_CMYK_16, 4, 2}, {MODE_GRAY_32, 1, 4}, {MODE_RGB_32, 3, 4},
    };
    static const uint32_t LAYOUTS[5][2] = {[1] = {SEAMLIGHT_LAYOUT_GRAY, SEAMLIGHT_LAYOUT_GRAY_ALPHA},
                                           [3] = {SEAMLIGHT_LAYOUT_RGB, SEAMLIGHT_LAYOUT_RGBA},
                                           [4] = {SEAMLIGHT_LAYOUT_CMYK, SEAMLIGHT_LAYOUT_CMYKA}};
    for (size_t i = 0; i < sizeof MODES / sizeof *MODES; i++) {
        int colors = MODES[i].colors, bytes = MODES[i].bytes;
        if (MODES[i].mode != record->mode || record->planes < colors) continue;
        int has_alpha = record->planes > colors &&
                        (record->filter_case == CASE_TRANSPARENT || record->filter_case == CASE_TRANSPARENT_SELECTED);
        /* CMYK is stored inverted, as light, so the sRGB curve suits it too. */
        *image = (seamlight_image){
            .struct_size = sizeof *image, .width = (uint32_t)record->width, .height = (uint32_t)record->height,
            .layout = LAYOUTS[colors][has_alpha],
            .sample = bytes == 1 ? SEAMLIGHT_SAMPLE_U8 : bytes == 2 ? SEAMLIGHT_SAMPLE_U15 : SEAMLIGHT_SAMPLE_F32,
            .transfer = bytes == 4 ? SEAMLIGHT_TRANSFER_LINEAR : SEAMLIGHT_TRANSFER_SRGB};
        *planes = colors + has_alpha;
        return *planes * bytes;
    }
    return 0;
}

int has_selection(const filter_record *record) {
    rectangle area = record->filter_area;
    return record->has_selection || area.right - area.left < record->width || area.bottom - area.top < record->height;
}

const char *objection(const settings *chosen, const filter_record *record) {
    if (chosen->action == ACTION_REMOVE) return has_selection(record) ? NULL : "nothing is selected";
    if (!(chosen->sides[0] > 0 && chosen->sides[1] > 0)) return "the width and the height must be numbers above 0";
    if (target_side(chosen, record, 0) > (uint32_t)record->width || target_side(chosen, record, 1) > (uint32_t)record->height) {
        return "a filter cannot enlarge the canvas";
    }
    if (chosen->action == ACTION_IMAGE_SIZE && !(chosen->sharpness >= -8 && chosen->sharpness <= 8)) {
        return "the sharpness must be a number from -8 to 8";
    }
    return NULL;
}

static int32_t on_progress(void *user, float done) {
    filter_record *record = user;
    if (record->show_progress) record->show_progress((int32_t)(1000 * done), 1000);
    return record->should_abort && record->should_abort();
}

static seamlight_status mark_selection(seamlight_context *context, const filter_record *record, int8_t mark) {
    rectangle area = record->selection_area;
    int8_t *marks = calloc((size_t)record->width, (size_t)record->height);
    if (!marks) return SEAMLIGHT_ERROR_OUT_OF_MEMORY;
    for (ptrdiff_t y = area.top; y < area.bottom; y++) {
        for (ptrdiff_t x = area.left; x < area.right; x++) {
            /* A host may give a rectangular selection as its bounds alone. */
            int is_selected = !record->has_selection ||
                              record->selection_data[(y - area.top) * record->selection_row_bytes + x - area.left] > 127;
            marks[y * record->width + x] = is_selected ? mark : 0;
        }
    }
    seamlight_status status = seamlight_set_mask(context, marks, (uint32_t)record->width, (uint32_t)record->height, 0);
    free(marks);
    return status;
}

static seamlight_status render(seamlight_context *context, const settings *chosen, const seamlight_image *src,
                               const seamlight_image *dst, seamlight_carve_report *report) {
    seamlight_carve_options carving = {.struct_size = sizeof carving, .report = report};
    if (chosen->action == ACTION_REMOVE) return seamlight_erase(context, src, dst, &carving);
    int method = chosen->method[chosen->action];
    if (chosen->action == ACTION_IMAGE_SIZE) {
        seamlight_resize_options options = {.struct_size = sizeof options, .filter = SIZE_METHODS[method].filter,
                                            .sharpness = chosen->sharpness, .level_contrast = (uint32_t)chosen->level_contrast};
        return seamlight_resize(context, src, dst, &options);
    }
    if (method == AWARE_CARVE) return seamlight_carve(context, src, dst, &carving);
    seamlight_retarget_report mix = {.struct_size = sizeof mix};
    seamlight_retarget_options options = {
        .struct_size = sizeof options, .report = &mix,
        .method = method == AWARE_WARP ? SEAMLIGHT_METHOD_WARP : method == AWARE_CROP ? SEAMLIGHT_METHOD_CROP : SEAMLIGHT_METHOD_AUTO};
    seamlight_status status = seamlight_retarget(context, src, dst, &options);
    report->protected_lost = mix.protected_lost;
    return status;
}

/* Puts the result at the top left, with transparency or else white around it. */
static void place(filter_record *record, const seamlight_image *result, int pixel_bytes) {
    static const union { uint8_t u8; uint16_t u15; float f32; } WHITES[] = {{.u8 = 255}, {.u15 = 32768}, {.f32 = 1}};
    int is_clear = result->layout == SEAMLIGHT_LAYOUT_GRAY_ALPHA || result->layout == SEAMLIGHT_LAYOUT_RGBA ||
                   result->layout == SEAMLIGHT_LAYOUT_CMYKA;
    size_t depth = result->sample == SEAMLIGHT_SAMPLE_U8 ? 0 : result->sample == SEAMLIGHT_SAMPLE_U15 ? 1 : 2;
    size_t row_bytes = (size_t)record->width * (size_t)pixel_bytes;
    for (ptrdiff_t y = 0; y < record->height; y++) {
        uint8_t *row = record->out_data + y * record->out_row_bytes;
        size_t used = y < result->height ? result->width * (size_t)pixel_bytes : 0;
        if (used) memcpy(row, (uint8_t *)result->data + (size_t)y * used, used);
        memset(row + used, 0, row_bytes - used);
        for (size_t at = used; !is_clear && at < row_bytes; at += (size_t)1 << depth) memcpy(row + at, &WHITES[depth], (size_t)1 << depth);
    }
}

int16_t run_action(const settings *chosen, filter_record *record, char message[256]) {
    seamlight_image src, dst;
    int planes, pixel_bytes = describe_planes(record, &src, &planes);
    dst = src;
    src.data = record->in_data;
    src.row_stride = record->in_row_bytes;
    dst.width = target_side(chosen, record, 0);
    dst.height = target_side(chosen, record, 1);
    /* Not the host's buffer yet: after an error or a cancel, that must be as it was. */
    dst.data = malloc((size_t)dst.width * dst.height * (size_t)pixel_bytes);

    seamlight_context *context = seamlight_context_new();
    seamlight_carve_report report = {.struct_size = sizeof report};
    seamlight_status status = context && dst.data ? seamlight_set_threads(context, 0) : SEAMLIGHT_ERROR_OUT_OF_MEMORY;
    if (!status) status = seamlight_set_progress(context, on_progress, record);
    if (!status && record->selection_area.bottom > 0) status = mark_selection(context, record, chosen->action == ACTION_REMOVE ? -1 : 1);
    if (!status) status = render(context, chosen, &src, &dst, &report);
    if (!status) place(record, &dst, pixel_bytes);

    if (status) {
        snprintf(message, 256, "%s", context && *seamlight_last_error(context) ? seamlight_last_error(context) : seamlight_status_name(status));
    } else if (report.protected_lost) {
        snprintf(message, 256, "%.0f protected pixels could not be spared.", (double)report.protected_lost);
    }
    seamlight_context_free(context);
    free(dst.data);
    return !status ? RESULT_OK : status == SEAMLIGHT_ERROR_CANCELLED ? RESULT_CANCELLED : RESULT_MESSAGE;
}
