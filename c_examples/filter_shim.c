/* A plug-in for plugin_host.c. The library works on the host's own buffers, so a shim only describes them. */
#include <stdio.h>

#include "filter.h"
#include "seamlight.h"

static seamlight_image describe(const filter_layer *layer) {
    seamlight_image image = {.struct_size = sizeof image, .width = layer->width, .height = layer->height,
                             .data = layer->pixels, .layout = SEAMLIGHT_LAYOUT_RGB,
                             .row_stride = layer->row_bytes, .pixel_stride = 1, .channel_stride = layer->plane_bytes};
    return image;
}

int filter_run(filter_job *job) {
    seamlight_image src = describe(&job->in), dst = describe(&job->out);
    seamlight_context *context = seamlight_context_new();
    seamlight_set_threads(context, 2);
    seamlight_set_progress(context, job->progress, job->host);
    seamlight_status status = seamlight_carve(context, &src, &dst, NULL);
    snprintf(job->message, sizeof job->message, "%s", seamlight_last_error(context));
    seamlight_context_free(context);
    return status == SEAMLIGHT_OK ? FILTER_DONE : status == SEAMLIGHT_ERROR_CANCELLED ? FILTER_CANCELLED : FILTER_FAILED;
}
