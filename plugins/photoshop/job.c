#include "job.h"

#include <math.h>
#include <stdio.h>

/* A picture on an enlarged canvas is a filled rectangle, and the user means the picture. A cut-out is not: scaled with
 * its canvas it stays in register with the other layers, unless it is to grow, which the canvas cannot. */
static int should_leave_out_margins(const settings *chosen, const layer *image) {
    if (chosen->margins != MARGINS_AUTO) return chosen->margins == MARGINS_LEFT_OUT;
    int is_rectangle = image->visible_count >= box_pixels(image->content) - box_pixels(image->content) / 100;
    int grows = chosen->in_percent && fmax(chosen->sides[0], chosen->sides[1]) > 100;
    return is_rectangle || grows || chosen->action == ACTION_REMOVE;
}

static void find_size(job *work) {
    const settings *chosen = &work->chosen;
    /* The size that is scaled evenly, if the sides are tied: the source's, or the largest of the shape within it. */
    double base[2] = {box_width(work->source), box_height(work->source)}, factors[2] = {1, 1}, least = INFINITY;
    if (has_shape(chosen)) {
        double largest = fmin(base[0] / chosen->shape[0], base[1] / chosen->shape[1]);
        for (int axis = 0; axis < 2; axis++) base[axis] = largest * chosen->shape[axis];
    }
    for (int axis = 0; axis < 2 && chosen->action != ACTION_REMOVE; axis++) {
        if (!(chosen->sides[axis] > 0)) continue;
        factors[axis] = chosen->sides[axis] * (chosen->in_percent ? box_side(work->source, axis) / 100.0 : 1) / base[axis];
        least = fmin(least, factors[axis]);
    }
    if (least < INFINITY && has_tied_sides(chosen)) factors[0] = factors[1] = least;
    /* The small addend rounds an exact half up, although the division may have left it just under. */
    for (int axis = 0; axis < 2; axis++) work->size[axis] = (int32_t)fmin(1e9, fmax(1, base[axis] * factors[axis] + 0.500001));
}

/* The margins keep their ratio, so centred content stays centred, and content in a corner stays there. */
static int32_t new_margin(int32_t margin, int32_t canvas, int32_t source, int32_t target) {
    return canvas == source ? 0 : (int32_t)((int64_t)margin * (canvas - target) / (canvas - source));
}

static void place_target(job *work) {
    box canvas = work->canvas, source = work->source;
    int32_t left = canvas.left + new_margin(source.left - canvas.left, box_width(canvas), box_width(source), work->size[0]);
    int32_t top = canvas.top + new_margin(source.top - canvas.top, box_height(canvas), box_height(source), work->size[1]);
    work->target = (box){top, left, top + work->size[1], left + work->size[0]};
}

static const char *objection_to_settings(const settings *chosen) {
    if (chosen->action == ACTION_REMOVE) return NULL;
    if (!(chosen->sides[0] >= 0 && chosen->sides[1] >= 0)) return "the width and the height must be numbers above 0";
    double ratio = chosen->shape[0] / chosen->shape[1];
    if (has_shape(chosen) && !(chosen->shape[0] > 0 && ratio > 0 && isfinite(ratio))) return "the shape must be a ratio such as 9:16";
    if (chosen->action == ACTION_IMAGE_SIZE) return fabs(chosen->sharpness) <= 8 ? NULL : "the sharpness must be a number from -8 to 8";
    return chosen->amount >= 0 && chosen->amount <= 100 ? NULL : "the amount must be a number from 0 to 100";
}

static const char *objection_to_layer(const job *work, const layer *image) {
    if (box_is_empty(image->content)) return "the layer is empty";
    if (work->chosen.action == ACTION_REMOVE && !work->mark) return "nothing is selected";
    if (box_is_empty(box_overlap(image->content, work->canvas))) return "the selected part of the layer is empty";
    if (work->mark < 0 && box_is_empty(box_overlap(image->selection_bounds, work->source))) return "the selected part of the layer is empty";
    return NULL;
}

/* Colours that move while their transparency stays would show through the wrong shape. */
static int would_move_transparency(const job *work, const layer *image) {
    return image->opaque_count < box_pixels(image->content) || !box_contains(image->content, box_around(work->source, work->target));
}

job make_job(const settings *chosen, const layer *image) {
    job work = {.chosen = *chosen};
    if (image->selection && chosen->action != ACTION_IMAGE_SIZE) work.mark = chosen->action == ACTION_REMOVE ? -1 : chosen->protect_selection != 0;
    work.only_keeps_selection = work.mark && image->is_confined;
    work.is_masked = !work.mark && image->is_confined;
    work.canvas = work.mark ? image->canvas : box_overlap(image->writable, image->canvas);

    box content = box_overlap(image->content, work.canvas);
    work.has_margins = image->alpha != ALPHA_SHAPE && !box_is_empty(content) && !box_equals(content, work.canvas);
    work.leaves_out_margins = work.has_margins && should_leave_out_margins(chosen, image);
    work.source = work.leaves_out_margins ? content : work.canvas;
    find_size(&work);

    const char *cause = objection_to_layer(&work, image);
    if (!cause) cause = objection_to_settings(chosen);
    if (!cause && (work.size[0] > box_width(work.canvas) || work.size[1] > box_height(work.canvas))) {
        snprintf(work.objection, sizeof work.objection, "a filter cannot enlarge the %s: %d x %d pixels do not fit in %d x %d",
                 work.is_masked ? "selection" : "canvas", work.size[0], work.size[1], box_width(work.canvas), box_height(work.canvas));
        return work;
    }
    if (!cause) place_target(&work);
    if (!cause && image->alpha == ALPHA_LOCKED && would_move_transparency(&work, image)) cause = "the layer's transparent pixels are locked; unlock them";
    if (cause) snprintf(work.objection, sizeof work.objection, "%s", cause);
    return work;
}
