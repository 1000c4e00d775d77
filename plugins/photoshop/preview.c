#include "preview.h"

#include <math.h>
#include <process.h>
#include <stdatomic.h>
#include <stdlib.h>

enum { DRAFT_PIXELS = 400 * 300, OVERVIEW_SIDE = 1600 };

struct preview {
    const layer *image;
    HWND dialog;
    HANDLE thread, wake;
    /* Counts the requests. The thread gives up its work when this has passed `serving`. */
    atomic_uint requested;
    unsigned serving;
    atomic_int percentage;
    /* Guards all below. */
    SRWLOCK lock;
    job next;
    frame ready;
    int has_next, has_ready, should_stop;
};

void free_frame(frame *shown) {
    free(shown->full.result.pixels);
    free(shown->overview.pixels);
    *shown = (frame){0};
}

static int32_t on_progress(void *user, float done) {
    preview *worker = user;
    int percentage = (int)(100 * done);
    if (atomic_exchange(&worker->percentage, percentage) != percentage) PostMessageW(worker->dialog, WM_PREVIEW, 0, 0);
    return worker->requested != worker->serving;
}

static void publish(preview *worker, frame made) {
    AcquireSRWLockExclusive(&worker->lock);
    if (worker->requested == worker->serving) {
        free_frame(&worker->ready);
        worker->ready = made;
        worker->has_ready = 1;
    } else {
        free_frame(&made);
    }
    ReleaseSRWLockExclusive(&worker->lock);
    PostMessageW(worker->dialog, WM_PREVIEW, 0, 0);
}

static void serve(preview *worker, const job *work) {
    progress bar = {on_progress, worker, 0, 1};
    bitmap size = {.width = box_width(work->target), .height = box_height(work->target)};
    double draft_factor = sqrt((double)DRAFT_PIXELS / (double)box_pixels(work->source));
    if (work->chosen.action != ACTION_IMAGE_SIZE && draft_factor < 0.5) {
        rendering draft = render_draft(worker->image, work, draft_factor, part_of(bar, 0, 0.05f));
        if (!draft.status) publish(worker, (frame){.full.result = size, .overview = draft.result, .is_draft = 1});
    }
    if (worker->requested != worker->serving) return;
    frame made = {.full = render(worker->image, work, part_of(bar, 0.05f, 0.95f))};
    double overview_factor = (double)OVERVIEW_SIDE / greater(size.width, size.height);
    if (!made.full.status && overview_factor < 1) made.overview = reduce(worker->image, made.full.result, overview_factor, part_of(bar, 0.95f, 1)).result;
    publish(worker, made);
}

static unsigned __stdcall run_thread(void *user) {
    preview *worker = user;
    for (;;) {
        WaitForSingleObject(worker->wake, INFINITE);
        AcquireSRWLockExclusive(&worker->lock);
        job work = worker->next;
        int has_work = worker->has_next, should_stop = worker->should_stop;
        worker->has_next = 0;
        worker->serving = worker->requested;
        ReleaseSRWLockExclusive(&worker->lock);
        if (should_stop) return 0;
        if (has_work) serve(worker, &work);
    }
}

preview *start_preview(const layer *image, HWND dialog) {
    preview *worker = calloc(1, sizeof *worker);
    if (!worker) return NULL;
    worker->image = image;
    worker->dialog = dialog;
    InitializeSRWLock(&worker->lock);
    worker->wake = CreateEventW(NULL, FALSE, FALSE, NULL);
    if (worker->wake) worker->thread = (HANDLE)_beginthreadex(NULL, 0, run_thread, worker, 0, NULL);
    if (worker->thread) return worker;
    if (worker->wake) CloseHandle(worker->wake);
    free(worker);
    return NULL;
}

static void replace_request(preview *worker, const job *work, int should_stop) {
    AcquireSRWLockExclusive(&worker->lock);
    if (work) worker->next = *work;
    worker->has_next = work != NULL;
    worker->should_stop = should_stop;
    worker->requested++;
    worker->percentage = 0;
    worker->has_ready = 0;
    free_frame(&worker->ready);
    ReleaseSRWLockExclusive(&worker->lock);
    SetEvent(worker->wake);
}

void request_preview(preview *worker, const job *work) { replace_request(worker, work, 0); }

void stop_preview(preview *worker) {
    replace_request(worker, NULL, 1);
    WaitForSingleObject(worker->thread, INFINITE);
    CloseHandle(worker->thread);
    CloseHandle(worker->wake);
    free(worker);
}

int take_frame(preview *worker, frame *shown) {
    AcquireSRWLockExclusive(&worker->lock);
    int has_ready = worker->has_ready;
    if (has_ready) {
        free_frame(shown);
        *shown = worker->ready;
        worker->ready = (frame){0};
        worker->has_ready = 0;
    }
    ReleaseSRWLockExclusive(&worker->lock);
    return has_ready;
}

int preview_percentage(const preview *worker) { return worker->percentage; }
