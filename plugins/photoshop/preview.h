/* Renders the dialog's settings on a thread of its own, always the latest. The thread ends with the dialog. */
#ifndef PREVIEW_H
#define PREVIEW_H

#include <windows.h>

#include "render.h"

/* Posted to the dialog when there is a new frame to take, or the percentage has changed. */
enum { WM_PREVIEW = WM_APP };

typedef struct {
    /* The true result, unless this is a draft, which has no pixels here. Its size is always set. */
    rendering full;
    /* A small copy, so that showing all of a large result is quick. It has no pixels if the result is small itself. */
    bitmap overview;
    int is_draft;
} frame;

typedef struct preview preview;

/* NULL if no thread could be started. */
preview *start_preview(const layer *image, HWND dialog);
void stop_preview(preview *worker);

/* Cancels what is under way. `work` may be NULL, for nothing new. */
void request_preview(preview *worker, const job *work);

/* Replaces `shown` if the last request has a newer frame, and returns 1 if so. */
int take_frame(preview *worker, frame *shown);
int preview_percentage(const preview *worker);
void free_frame(frame *shown);

#endif
