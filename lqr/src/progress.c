/* The caller's progress hooks. For each side, the share that they are told never falls and never passes 1. */
#include <stdio.h>

#include "carver.h"

struct _LqrProgress {
    LqrProgressFuncInit init;
    LqrProgressFuncUpdate update;
    LqrProgressFuncEnd end;
    float step;
    /* For the width, and for the height. */
    char init_messages[2][LQR_PROGRESS_MAX_MESSAGE_LENGTH], end_messages[2][LQR_PROGRESS_MAX_MESSAGE_LENGTH];
};

LqrProgress *lqr_progress_new(void) {
    LqrProgress *progress = malloc(sizeof *progress);
    if (!progress) return NULL;
    *progress = (LqrProgress){.step = 0.02f, .init_messages = {"Resizing width...", "Resizing height..."}, .end_messages = {"done", "done"}};
    return progress;
}

void lqr_carver_set_progress(LqrCarver *carver, LqrProgress *progress) {
    if (carver->progress != progress) free(carver->progress);
    carver->progress = progress;
}

LqrRetVal lqr_progress_set_init(LqrProgress *progress, LqrProgressFuncInit hook) {
    return progress ? (progress->init = hook, LQR_OK) : LQR_ERROR;
}

LqrRetVal lqr_progress_set_update(LqrProgress *progress, LqrProgressFuncUpdate hook) {
    return progress ? (progress->update = hook, LQR_OK) : LQR_ERROR;
}

LqrRetVal lqr_progress_set_end(LqrProgress *progress, LqrProgressFuncEnd hook) {
    return progress ? (progress->end = hook, LQR_OK) : LQR_ERROR;
}

LqrRetVal lqr_progress_set_update_step(LqrProgress *progress, float share) {
    return progress ? (progress->step = share, LQR_OK) : LQR_ERROR;
}

static LqrRetVal set_message(char *to, const char *message) {
    LQR_CATCH_F(to && message);
    snprintf(to, LQR_PROGRESS_MAX_MESSAGE_LENGTH, "%s", message);
    return LQR_OK;
}

LqrRetVal lqr_progress_set_init_width_message(LqrProgress *progress, const char *message) {
    return set_message(progress ? progress->init_messages[0] : NULL, message);
}

LqrRetVal lqr_progress_set_init_height_message(LqrProgress *progress, const char *message) {
    return set_message(progress ? progress->init_messages[1] : NULL, message);
}

LqrRetVal lqr_progress_set_end_width_message(LqrProgress *progress, const char *message) {
    return set_message(progress ? progress->end_messages[0] : NULL, message);
}

LqrRetVal lqr_progress_set_end_height_message(LqrProgress *progress, const char *message) {
    return set_message(progress ? progress->end_messages[1] : NULL, message);
}

void meter_start(Meter *meter, LqrCarver *root, bool height) {
    *meter = (Meter){.root = root};
    if (root->progress && root->progress->init) root->progress->init(root->progress->init_messages[height]);
}

int32_t meter_report(void *user, float share) {
    Meter *meter = user;
    const LqrProgress *progress = meter->root->progress;
    double done = meter->done + meter->span * share;
    if (progress && progress->update && done >= meter->due && usable(meter->root) == LQR_OK) {
        meter->due = done + (progress->step > 0 ? progress->step : 0);
        progress->update(done < 1 ? done : 1);
    }
    return usable(meter->root) != LQR_OK;
}

void meter_end(Meter *meter, bool height) {
    const LqrProgress *progress = meter->root->progress;
    if (progress && progress->end) progress->end(progress->end_messages[height]);
}
