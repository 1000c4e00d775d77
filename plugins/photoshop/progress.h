/* One stage's share of a progress bar. */
#ifndef PROGRESS_H
#define PROGRESS_H

#include <stdint.h>

typedef struct {
    /* Returns non-zero to cancel. */
    int32_t (*report)(void *user, float done);
    void *user;
    float from, to;
} progress;

/* Reports that this share of the stage is done. It fits seamlight_set_progress(). */
static inline int32_t is_cancelled_at(void *stage, float done) {
    const progress *bar = stage;
    return bar->report(bar->user, bar->from + (bar->to - bar->from) * done);
}

static inline progress part_of(progress whole, float from, float to) {
    float length = whole.to - whole.from;
    return (progress){whole.report, whole.user, whole.from + length * from, whole.from + length * to};
}

#endif
