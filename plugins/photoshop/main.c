/* The entry point. The host asks for parameters before each run, except for Repeat Filter. */
#include <stdio.h>
#include <string.h>
#include <windows.h>

#include "settings.h"

static void tell(const char *text) { MessageBoxA(GetActiveWindow(), text, "Seamlight", MB_OK); }

static int16_t fail(filter_record *record, const char *cause) {
    if (!record->message) return tell(cause), RESULT_CANCELLED;
    record->message[0] = (uint8_t)strlen(cause);
    memcpy(record->message + 1, cause, record->message[0]);
    return RESULT_MESSAGE;
}

static void request(filter_record *record, rectangle pixels, rectangle selection, int planes) {
    record->in_area = record->out_area = pixels;
    record->selection_area = selection;
    record->in_first_plane = record->out_first_plane = 0;
    record->in_last_plane = record->out_last_plane = (int16_t)(planes - 1);
}

static int16_t start(settings *chosen, filter_record *record) {
    seamlight_image image;
    int planes;
    if (!describe_planes(record, &image, &planes)) return RESULT_BAD_MODE;
    if (record->width <= 0 || record->height <= 0) return fail(record, "the image is larger than 32767 pixels a side");
    /* The image's size is not known yet when parameters are asked for, so the dialog waits until now. */
    if ((chosen->should_ask || chosen->sides[0] == 0) && !ask(chosen, record)) return RESULT_CANCELLED;
    if (objection(chosen, record)) return fail(record, objection(chosen, record));
    int uses_selection = has_selection(record) &&
                         (chosen->action == ACTION_REMOVE || (chosen->action == ACTION_CONTENT_AWARE && chosen->protect_selection));
    record->host_applies_selection = 0;
    request(record, (rectangle){0, 0, record->height, record->width}, uses_selection ? record->filter_area : (rectangle){0}, planes);
    return RESULT_OK;
}

static int16_t proceed(const settings *chosen, filter_record *record) {
    char message[256] = "";
    int16_t result = run_action(chosen, record, message);
    request(record, (rectangle){0}, (rectangle){0}, record->in_last_plane + 1);
    if (result == RESULT_OK && *message) tell(message);
    return result == RESULT_MESSAGE ? fail(record, message) : result;
}

__declspec(dllexport) void PluginMain(int16_t selector, filter_record *record, intptr_t *data, int16_t *result) {
    *result = RESULT_OK;
    if (selector == SELECTOR_ABOUT) {
        char text[64];
        snprintf(text, sizeof text, "Seamlight %s", seamlight_version_string());
        tell(text);
        return;
    }
    /* The host keeps `data` from run to run, also when it unloads the filter, so the memory is the system's. */
    if (!*data && (*data = (intptr_t)GlobalAlloc(GPTR, sizeof(settings)))) {
        *(settings *)*data = (settings){.constrained = {1, 0}, .protect_selection = 1};
    }
    settings *chosen = (settings *)*data;
    if (!chosen) *result = fail(record, "there is not enough memory");
    else if (selector == SELECTOR_PARAMETERS) chosen->should_ask = 1;
    else if (selector == SELECTOR_START) *result = start(chosen, record);
    else if (selector == SELECTOR_CONTINUE) *result = proceed(chosen, record);
}
