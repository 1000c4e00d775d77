/* To protect or remove a selection, the pixels around it must move, and some hosts let a filter change nothing outside
 * it. There the work takes two runs: the first keeps the selection, and the second, with nothing selected, uses it.
 * It waits in a temporary file with the settings, as some hosts keep nothing between runs, and serves only the very same pixels. */
#ifndef KEPT_SELECTION_H
#define KEPT_SELECTION_H

#include "layer.h"
#include "progress.h"
#include "settings.h"

/* Returns SEAMLIGHT_OK, SEAMLIGHT_ERROR_CANCELLED or SEAMLIGHT_ERROR_IO. */
seamlight_status keep_selection(const layer *image, const settings *chosen, progress bar);

/* Gives the layer the selection that was kept for it, if there is one, and `chosen` the settings of that run.
 * Returns 0 if cancelled. */
int recall_selection(layer *image, settings *chosen, progress bar);

void forget_selection(void);

#endif
