/* What the settings mean for one layer. */
#ifndef JOB_H
#define JOB_H

#include "layer.h"
#include "settings.h"

typedef struct {
    settings chosen;
    /* `source` is scaled to `target`. Both lie in `canvas`: the document's, or the selection's bounds. */
    box canvas, source, target;
    /* The size asked for, also when it does not fit. */
    int32_t size[2];
    /* The canvas has transparent margins that could be left out of the source, and they are. */
    int has_margins, leaves_out_margins;
    /* What the selection stands for: 1 to protect, -1 to remove, and 0 for neither. */
    int8_t mark;
    /* Only selected pixels change. */
    int is_masked;
    /* The selection is a mark, but the host lets nothing outside it change; see kept_selection.h. */
    int only_keeps_selection;
    /* Why it cannot be done, or "". */
    char objection[160];
} job;

job make_job(const settings *chosen, const layer *image);

#endif
