/* The entry point. A run reads the layer, settles the settings, renders, and only then asks for output, so a refusal
 * or a failure leaves the document as it was. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "dialog.h"
#include "kept_selection.h"
#include "scripting.h"
#include "tiles.h"

typedef struct {
    filter_record *record;
    intptr_t *data;
    parameters kept;
    /* An Action, a script or a Smart Filter is playing, which no message box should hold up. */
    int is_unattended;
    int should_ask;
    layer image;
    job work;
    bitmap result;
    enum { READING, WRITING, DONE } stage;
    tiling tiles;
    int32_t progress_shown;
    /* The cause of a failure, else a warning or "". */
    char message[256];
} run;

/* Lives from SELECTOR_START until the run ends. It is not in the host's `data`, which some hosts copy. */
static run *current;

enum { PROGRESS_STEPS = 1000 };
static const float READ_AT = 0.08f, SETTLED_AT = 0.1f, RENDERED_AT = 0.92f;

static HWND host_window(void **platform) { return platform && IsWindow(*platform) ? *platform : GetActiveWindow(); }
static void tell(void **platform, const char *text) { MessageBoxA(host_window(platform), text, "Seamlight", MB_OK); }

static int32_t on_progress(void *user, float done) {
    run *state = user;
    state->progress_shown = greater(state->progress_shown, lesser((int32_t)(PROGRESS_STEPS * done), PROGRESS_STEPS));
    if (state->record->show_progress) state->record->show_progress(state->progress_shown, PROGRESS_STEPS);
    return state->record->should_abort && state->record->should_abort();
}

static progress bar_between(run *state, float from, float to) { return (progress){on_progress, state, from, to}; }

static int16_t fail(run *state, const char *cause) {
    snprintf(state->message, sizeof state->message, "%s", cause);
    return RESULT_MESSAGE;
}

/* Hosts put the cause into a sentence of their own, after "because". */
static int16_t report_failure(filter_record *record, const char *cause, int is_unattended) {
    if (record->message) {
        record->message[0] = (uint8_t)strlen(cause);
        memcpy(record->message + 1, cause, record->message[0]);
        return RESULT_MESSAGE;
    }
    if (is_unattended) return RESULT_BAD_SETTINGS;
    tell(record->platform, cause);
    return RESULT_CANCELLED;
}

/* The host calls SELECTOR_PARAMETERS for a run from the menu, but not for Repeat Filter. A descriptor overrides that. */
static int16_t find_settings(run *state) {
    filter_record *record = state->record;
    state->kept = load_parameters(record, state->data);
    state->should_ask = state->kept.should_ask || !state->kept.is_chosen;
    state->kept.should_ask = 0;
    if (!store_parameters(record, state->data, &state->kept)) return fail(state, "there is not enough memory");

    int dialog = record->scripting ? record->scripting->dialog_on_play : DIALOG_IF_NEEDED;
    /* What a script leaves out must not depend on the run before it. */
    settings played = dialog == DIALOG_ALWAYS ? state->kept.last : DEFAULT_SETTINGS;
    int outcome = read_descriptor(record, &played, state->message);
    state->is_unattended = dialog == DIALOG_NEVER || (outcome != 0 && dialog != DIALOG_ALWAYS);
    if (outcome < 0 && state->is_unattended) return RESULT_MESSAGE;
    *state->message = 0;
    if (outcome > 0) state->kept.last = played;
    if (outcome == 0 && state->is_unattended && !state->kept.is_chosen) return fail(state, "it was given no settings, and may not show its dialog");
    if (outcome != 0 || state->is_unattended) state->should_ask = !state->is_unattended;
    return RESULT_OK;
}

static int16_t start(run *state) {
    filter_record *record = state->record;
    const char *cause = NULL;
    int16_t result = find_settings(state);
    if (!result) result = open_layer(&state->image, record, &cause);
    if (result) return cause ? fail(state, cause) : result;
    if (state->image.selection) record->host_applies_selection = 0;
    state->tiles = first_tile(record, &state->image, state->image.bounds, record->in_tile_height);
    request_input(record, &state->image, state->tiles.current);
    return RESULT_OK;
}

static int16_t settle_job(run *state) {
    layer *image = &state->image;
    settings *chosen = &state->kept.last;
    finish_survey(image);
    int may_recall = !image->selection && box_contains(image->writable, image->canvas) && (state->should_ask || chosen->in_two_steps);
    settings first_step = *chosen;
    if (may_recall && !recall_selection(image, &first_step, bar_between(state, READ_AT, SETTLED_AT))) return RESULT_CANCELLED;
    /* The host has kept nothing since the first step, and plays no Action. */
    if (state->should_ask && !state->kept.is_chosen && !chosen->in_two_steps) *chosen = first_step;
    if (state->should_ask && !ask(chosen, image, host_window(state->record->platform), &state->result)) return RESULT_CANCELLED;
    state->work = make_job(chosen, image);
    if (*state->work.objection) return fail(state, state->work.objection);
    if (state->work.only_keeps_selection && !chosen->in_two_steps) {
        return fail(state, "this program lets a filter change nothing outside the selection; the filter's dialog offers a way around that");
    }
    state->kept.is_chosen = 1;
    return store_parameters(state->record, state->data, &state->kept) ? RESULT_OK : fail(state, "there is not enough memory");
}

static int16_t finish(run *state) {
    request_nothing(state->record);
    if (on_progress(state, 1)) return RESULT_CANCELLED;
    write_descriptor(state->record, &state->work.chosen);
    if (state->work.mark && state->image.selection_is_kept) forget_selection();
    if (*state->message && !state->is_unattended) tell(state->record->platform, state->message);
    state->stage = DONE;
    return RESULT_OK;
}

static int16_t process(run *state) {
    const job *work = &state->work;
    int16_t result = settle_job(state);
    if (result) return result;
    progress bar = bar_between(state, SETTLED_AT, RENDERED_AT);
    if (work->only_keeps_selection) {
        seamlight_status status = keep_selection(&state->image, &work->chosen, bar);
        if (status == SEAMLIGHT_ERROR_IO) return fail(state, "the selection could not be written to the folder for temporary files");
        return status ? RESULT_CANCELLED : finish(state);
    }
    if (!state->result.pixels) {
        rendering made = render(&state->image, work, bar);
        if (made.status) return made.status == SEAMLIGHT_ERROR_CANCELLED ? RESULT_CANCELLED : fail(state, made.message);
        state->result = made.result;
        memcpy(state->message, made.message, sizeof state->message);
    }
    state->stage = WRITING;
    state->tiles = first_tile(state->record, &state->image, box_around(work->source, work->target), state->record->out_tile_height);
    request_output(state->record, &state->image, state->tiles.current);
    return RESULT_OK;
}

/* Deals with the tile that the host has served, and asks for the next. */
static int16_t step(run *state) {
    filter_record *record = state->record;
    int is_reading = state->stage == READING;
    progress bar = is_reading ? bar_between(state, 0, READ_AT) : bar_between(state, RENDERED_AT, 1);
    if (is_cancelled_at(&bar, share_done(&state->tiles))) return RESULT_CANCELLED;
    int is_served = is_reading ? read_tile(record, &state->image, state->tiles.current)
                               : write_tile(record, &state->image, &state->work, state->result, state->tiles.current);
    if (!is_served) return fail(state, "there is not enough memory to pass the pixels");
    if (!next_tile(&state->tiles)) return is_reading ? process(state) : finish(state);
    (is_reading ? request_input : request_output)(record, &state->image, state->tiles.current);
    return RESULT_OK;
}

static void end_run(void) {
    if (!current) return;
    close_layer(&current->image);
    free(current->result.pixels);
    free(current);
    current = NULL;
}

/* Not every host calls SELECTOR_FINISH after a failure, so a run cleans up as soon as it is over. */
static int16_t conclude(filter_record *record, int16_t result) {
    if (!result && current->stage != DONE) return RESULT_OK;
    request_nothing(record);
    if (result == RESULT_MESSAGE) result = report_failure(record, current->message, current->is_unattended);
    end_run();
    return result;
}

static int16_t on_start(filter_record *record, intptr_t *data) {
    end_run();
    current = calloc(1, sizeof *current);
    if (!current) return report_failure(record, "there is not enough memory", 0);
    current->record = record;
    current->data = data;
    int16_t result = start(current);
    while (!result && current->stage != DONE && record->advance) {
        result = record->advance();
        if (!result) result = step(current);
    }
    /* Makes the host take the last tile. */
    if (!result && record->advance) result = record->advance();
    return conclude(record, result);
}

static int16_t on_continue(filter_record *record, intptr_t *data) {
    if (!current) return request_nothing(record), RESULT_OK;
    current->record = record;
    current->data = data;
    return conclude(record, step(current));
}

/* The dialog needs the pixels, which only come later. */
static int16_t on_parameters(filter_record *record, intptr_t *data) {
    parameters kept = load_parameters(record, data);
    kept.should_ask = 1;
    return store_parameters(record, data, &kept) ? RESULT_OK : report_failure(record, "there is not enough memory", 0);
}

/* Here the host passes another record, which starts with the `platform` pointer. */
static void on_about(void ***record) {
    char text[64];
    snprintf(text, sizeof text, "Seamlight %s", seamlight_version_string());
    tell(record ? *record : NULL, text);
}

__declspec(dllexport) void PluginMain(int16_t selector, void *record, intptr_t *data, int16_t *result) {
    *result = RESULT_OK;
    switch (selector) {
    case SELECTOR_ABOUT: on_about(record); break;
    case SELECTOR_PARAMETERS: *result = on_parameters(record, data); break;
    case SELECTOR_START: *result = on_start(record, data); break;
    case SELECTOR_CONTINUE: *result = on_continue(record, data); break;
    case SELECTOR_FINISH: end_run(); break;
    }
}
