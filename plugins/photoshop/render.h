/* The three actions. They touch nothing of the host's, so any thread may run them. */
#ifndef RENDER_H
#define RENDER_H

#include "job.h"
#include "progress.h"

typedef struct {
    seamlight_status status;
    /* Of the target's size, and for the caller to free. Its pixels are NULL after a failure. */
    bitmap result;
    /* The cause of a failure, else a warning or "". */
    char message[256];
} rendering;

rendering render(const layer *image, const job *work, progress bar);

/* A quick likeness of render(), worked out on a copy that is `factor` times the size, and without the masks. */
rendering render_draft(const layer *image, const job *work, double factor, progress bar);

/* Scales a bitmap's colours by `factor`, under 1, to a new one. */
rendering reduce(const layer *image, bitmap source, double factor, progress bar);

#endif
