#include "advice.h"

#include <stdio.h>
#include <string.h>

/* As editors write it, in three digits: 4.99M. */
static void write_memory(char text[16], box area, const layer *image) {
    double size = (double)box_pixels(area) * color_and_alpha_planes(image) * image->sample_bytes / 1024;
    int unit = 0;
    for (; size >= 999.5 && unit < 2; unit++) size /= 1024;
    snprintf(text, 16, "%.*f%c", size < 9.995 ? 2 : size < 99.95 ? 1 : 0, size, "KMG"[unit]);
}

void write_summary(char text[ADVICE_LENGTH], const job *work, const layer *image) {
    char now[16], before[16];
    *text = 0;
    if (*work->objection) return;
    write_memory(now, work->target, image);
    write_memory(before, work->source, image);
    snprintf(text, ADVICE_LENGTH, "%d x %d pixels: %s (was %s)", work->size[0], work->size[1], now, before);
}

static void write_outcome(char text[ADVICE_LENGTH], const job *work, const layer *image) {
    int is_too_large = work->size[0] > box_width(work->canvas) || work->size[1] > box_height(work->canvas);
    if (*work->objection) {
        const char *remedy = !is_too_large || work->is_masked ? ""
                             : work->has_margins && !work->leaves_out_margins ? " Leave out the transparent margins to let the content grow."
                             : " Make room first: on a layer that is not the Background, use Image > Canvas Size.";
        snprintf(text, ADVICE_LENGTH, "Not possible: %s.%s", work->objection, remedy);
    } else if (work->only_keeps_selection) {
        snprintf(text, ADVICE_LENGTH, "This program lets a filter change nothing outside the selection, so this takes two steps. "
                 "OK only keeps the selection. Then deselect, and repeat the filter.%s",
                 work->mark > 0 ? " To scale the selected part, do not protect it." : "");
    } else if (work->is_masked) {
        snprintf(text, ADVICE_LENGTH, "Only the selected part is scaled, within its bounds. Deselect to scale the whole layer.");
    } else if (box_equals(work->source, work->target)) {
        snprintf(text, ADVICE_LENGTH, "The image keeps its size.");
    } else if (image->alpha == ALPHA_SHAPE) {
        snprintf(text, ADVICE_LENGTH, "A floating selection keeps its shape, so the result goes to its top left, with white around it.");
    } else if (work->leaves_out_margins) {
        snprintf(text, ADVICE_LENGTH, "The content, %d x %d pixels now, is scaled on its canvas of %d x %d.%s", box_width(work->source),
                 box_height(work->source), box_width(work->canvas), box_height(work->canvas),
                 box_equals(work->target, work->canvas) ? "" : " Afterwards, Image > Trim crops to it.");
    } else {
        snprintf(text, ADVICE_LENGTH, "A filter cannot change the canvas, so the result goes to its top left. Afterwards, use "
                 "Image > Canvas Size to crop to %d x %d pixels, anchored at the top left.", work->size[0], work->size[1]);
    }
}

void write_advice(char text[ADVICE_LENGTH], const job *work, const layer *image) {
    write_outcome(text, work, image);
    if (*work->objection || !work->mark || work->only_keeps_selection) return;
    size_t length = strlen(text);
    snprintf(text + length, ADVICE_LENGTH - length, " %s",
             image->selection_is_kept ? "The selection that was kept in the first step is used." : "A Smart Filter gets no selection, so use an ordinary layer.");
}
