#include "render.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "models.h"

enum { ALL_CORES = 0 };

typedef struct {
    const layer *image;
    const job *work;
    seamlight_context *context;
    /* The whole rendering's share of the bar, and that of the library call under way. */
    progress whole, stage;
    rendering out;
} renderer;

/* `state` must not move afterwards, as its context points into it. */
static void begin(renderer *state, int32_t width, int32_t height) {
    state->stage = part_of(state->whole, 0, 0);
    state->context = seamlight_context_new();
    state->out.result = new_bitmap(state->image, width, height);
    state->out.status = state->context && state->out.result.pixels ? seamlight_set_threads(state->context, ALL_CORES) : SEAMLIGHT_ERROR_OUT_OF_MEMORY;
    if (!state->out.status) state->out.status = seamlight_set_progress(state->context, is_cancelled_at, &state->stage);
}

static rendering end(renderer *state) {
    rendering *out = &state->out;
    if (out->status) {
        const char *cause = state->context ? seamlight_last_error(state->context) : "";
        if (!*cause) cause = out->status == SEAMLIGHT_ERROR_OUT_OF_MEMORY ? "there is not enough memory" : seamlight_status_name(out->status);
        if (!*out->message) snprintf(out->message, sizeof out->message, "%s", cause);
        free(out->result.pixels);
        out->result.pixels = NULL;
    }
    seamlight_context_free(state->context);
    return *out;
}

/* Gives one of the colours-and-masks parts its share of the bar between `from` and `to`. */
static void enter_part(renderer *state, int part, float from, float to) {
    int before = part ? color_and_alpha_planes(state->image) + part - 1 : 0, after = color_and_alpha_planes(state->image) + part;
    float planes = (float)(color_and_alpha_planes(state->image) + state->image->masks);
    state->stage = part_of(part_of(state->whole, from, to), (float)before / planes, (float)after / planes);
}

static seamlight_status resize(renderer *state, bitmap source, seamlight_resize_options options, float from) {
    seamlight_status status = SEAMLIGHT_OK;
    options.struct_size = sizeof options;
    for (int part = 0; !status && part <= state->image->masks; part++) {
        seamlight_image src = describe(state->image, source, part), dst = describe(state->image, state->out.result, part);
        enter_part(state, part, from, 1);
        status = seamlight_resize(state->context, &src, &dst, &options);
        /* Masks are neither sharpened nor leveled. */
        options.sharpness = 0;
        options.level_contrast = 0;
    }
    return status;
}

static seamlight_status image_size(renderer *state, bitmap source) {
    const settings *chosen = &state->work->chosen;
    int method = chosen->method[ACTION_IMAGE_SIZE], grows = state->out.result.width > source.width || state->out.result.height > source.height;
    /* Exact areas would enlarge into blocks. */
    seamlight_resize_options options = {.filter = method == SIZE_C3C && grows ? SEAMLIGHT_FILTER_AUTO : SIZE_METHODS[method].constant,
                                        .sharpness = (float)chosen->sharpness, .level_contrast = chosen->level_contrast != 0};
    return resize(state, source, options, 0);
}

/* A feathered or faint selection marks what is over half as selected as its strongest pixel. */
static seamlight_status mark_selection(renderer *state) {
    const layer *image = state->image;
    box source = state->work->source, marked = box_overlap(source, image->selection_bounds);
    int8_t *marks = calloc((size_t)box_pixels(source), 1), mark = state->work->mark;
    if (!marks) return SEAMLIGHT_ERROR_OUT_OF_MEMORY;
    seamlight_status status = SEAMLIGHT_OK;
    for (int32_t y = marked.top; !status && y < marked.bottom; y++) {
        const uint8_t *selected = image->selection + index_of(image, marked.left, y);
        int8_t *row = marks + (ptrdiff_t)(y - source.top) * box_width(source) + (marked.left - source.left);
        for (int32_t x = 0; x < box_width(marked); x++) row[x] = selected[x] > image->selection_peak / 2 ? mark : 0;
        if (y % 256 == 0 && is_cancelled_at(&state->whole, 0)) status = SEAMLIGHT_ERROR_CANCELLED;
    }
    if (!status) status = seamlight_set_mask(state->context, marks, (uint32_t)box_width(source), (uint32_t)box_height(source), 0);
    free(marks);
    return status;
}

/* Seams cover `amount` of the way from the source's side to the target's. */
static uint32_t carved_side(int32_t source, int32_t target, double amount) { return (uint32_t)lround(source + (target - source) * amount / 100); }

static seamlight_status make_plan(renderer *state, bitmap source, seamlight_plan **plan) {
    const settings *chosen = &state->work->chosen;
    bitmap target = state->out.result;
    seamlight_image picture = describe(state->image, source, 0);
    const seamlight_image *frames[] = {&picture};
    int protects_people = chosen->action == ACTION_CONTENT_AWARE && chosen->protect_people && has_face_model();
    seamlight_carve_options carving = {.struct_size = sizeof carving, .auto_protect = (uint32_t)protects_people};
    /* Reading a model is brief, and must not move the progress bar. */
    state->stage = part_of(state->whole, 0, 0);
    seamlight_status status = protects_people ? use_face_model(state->context, state->out.message) : SEAMLIGHT_OK;
    int method = chosen->method[ACTION_CONTENT_AWARE];
    int seeks_subjects = protects_people || chosen->action == ACTION_REMOVE || method != AWARE_CARVE;
    if (!status && seeks_subjects) status = use_subject_model(state->context, state->out.message);
    if (status) return status;

    state->stage = part_of(state->whole, 0, 0.8f);
    if (chosen->action == ACTION_REMOVE) return seamlight_plan_erase(state->context, frames, 1, picture.width, picture.height, &carving, plan);
    if (method == AWARE_CARVE) {
        return seamlight_plan_carve(state->context, frames, 1, carved_side(source.width, target.width, chosen->amount),
                                    carved_side(source.height, target.height, chosen->amount), &carving, plan);
    }
    seamlight_retarget_options options = {.struct_size = sizeof options, .method = AWARE_METHODS[method].constant,
                                          .stretch = (float)(1 - chosen->amount / 100)};
    return seamlight_plan_retarget(state->context, frames, 1, (uint32_t)target.width, (uint32_t)target.height, &options, plan);
}

/* One plan for the colours and every mask keeps them in register. */
static seamlight_status apply_plan(renderer *state, const seamlight_plan *plan, bitmap source) {
    int32_t width = (int32_t)seamlight_plan_width(plan), height = (int32_t)seamlight_plan_height(plan);
    int is_final = width == state->out.result.width && height == state->out.result.height;
    bitmap planned = is_final ? state->out.result : new_bitmap(state->image, width, height);
    seamlight_status status = planned.pixels ? SEAMLIGHT_OK : SEAMLIGHT_ERROR_OUT_OF_MEMORY;
    for (int part = 0; !status && part <= state->image->masks; part++) {
        seamlight_image src = describe(state->image, source, part), dst = describe(state->image, planned, part);
        enter_part(state, part, 0.8f, is_final ? 1 : 0.9f);
        status = seamlight_plan_apply(state->context, plan, &src, &dst);
    }
    if (is_final) return status;
    if (!status) status = resize(state, planned, (seamlight_resize_options){.filter = SEAMLIGHT_FILTER_AUTO}, 0.9f);
    free(planned.pixels);
    return status;
}

static seamlight_status write_report(renderer *state, const seamlight_plan *plan) {
    seamlight_plan_info info = {.struct_size = sizeof info};
    seamlight_retarget_report mix = {.struct_size = sizeof mix};
    seamlight_status status = seamlight_plan_get_info(state->context, plan, &info, &mix);
    const struct { double count; const char *words; } reports[] = {
        {mix.subjects_harmed, mix.subjects_harmed == 1 ? "subject is cut or distorted" : "subjects are cut or distorted"},
        {(double)info.protected_lost, "protected pixels could not be spared"},
        {(double)info.marked_left, "selected pixels could not be removed"},
    };
    for (size_t i = 0, length = 0; i < sizeof reports / sizeof *reports; i++) {
        if (reports[i].count == 0) continue;
        length += (size_t)snprintf(state->out.message + length, sizeof state->out.message - length, "%s%.0f %s.", length ? " " : "", reports[i].count, reports[i].words);
    }
    return status;
}

static seamlight_status content_aware(renderer *state, bitmap source) {
    seamlight_plan *plan = NULL;
    seamlight_status status = state->work->mark ? mark_selection(state) : SEAMLIGHT_OK;
    if (!status) status = make_plan(state, source, &plan);
    if (!status) status = apply_plan(state, plan, source);
    if (!status) status = write_report(state, plan);
    seamlight_plan_free(plan);
    return status;
}

rendering render(const layer *image, const job *work, progress bar) {
    renderer state = {.image = image, .work = work, .whole = bar};
    bitmap source = part_of_layer(image, work->source);
    begin(&state, box_width(work->target), box_height(work->target));
    if (!state.out.status) state.out.status = (work->chosen.action == ACTION_IMAGE_SIZE ? image_size : content_aware)(&state, source);
    return end(&state);
}

static int32_t scaled(int32_t side, double factor) { return greater(1, (int32_t)lround(side * factor)); }

rendering reduce(const layer *image, bitmap source, double factor, progress bar) {
    layer colors = *image;
    colors.masks = 0;
    renderer state = {.image = &colors, .whole = bar};
    begin(&state, scaled(source.width, factor), scaled(source.height, factor));
    if (!state.out.status) state.out.status = resize(&state, source, (seamlight_resize_options){.filter = SEAMLIGHT_FILTER_AREA}, 0);
    return end(&state);
}

/* The selection under the centres of a smaller grid's pixels. */
static uint8_t *sample_selection(const layer *image, box source, box grid) {
    uint8_t *samples = malloc((size_t)box_pixels(grid)), *next = samples;
    for (int32_t y = 0; samples && y < grid.bottom; y++) {
        const uint8_t *row = image->selection + index_of(image, source.left, source.top + (int32_t)((y + 0.5) * box_height(source) / grid.bottom));
        for (int32_t x = 0; x < grid.right; x++) *next++ = row[(int32_t)((x + 0.5) * box_width(source) / grid.right)];
    }
    return samples;
}

rendering render_draft(const layer *image, const job *work, double factor, progress bar) {
    rendering copy = reduce(image, part_of_layer(image, work->source), factor, part_of(bar, 0, 0.3f));
    if (copy.status) return copy;
    layer small = *image;
    job small_work = *work;
    small.masks = 0;
    small.pixels = copy.result.pixels;
    small.bounds = small.selection_bounds = small_work.source = (box){0, 0, copy.result.height, copy.result.width};
    small_work.target = (box){0, 0, scaled(box_height(work->target), factor), scaled(box_width(work->target), factor)};
    small.selection = work->mark ? sample_selection(image, work->source, small.bounds) : NULL;
    rendering draft = {.status = SEAMLIGHT_ERROR_OUT_OF_MEMORY};
    if (small.selection || !work->mark) draft = render(&small, &small_work, part_of(bar, 0.3f, 1));
    free(small.selection);
    free(small.pixels);
    return draft;
}
