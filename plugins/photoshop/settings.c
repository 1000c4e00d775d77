#include "settings.h"

#include <string.h>
#include <windows.h>

#include "seamlight.h"

const settings DEFAULT_SETTINGS = {.constrained = {1, 0}, .protect_selection = 1, .protect_people = 1, .amount = 100};

const choice ACTIONS[] = {{"Image Size", "aSiz", 0}, {"Content-Aware Scale", "aAwr", 0}, {"Remove Selection", "aRmv", 0}, {0}};

const choice MARGINS[] = {{"automatic", "mAut", 0}, {"left out", "mOut", 0}, {"included", "mInc", 0}, {0}};

const choice SIZE_METHODS[] = {
    {"C3C (exact area)", "fC3c", SEAMLIGHT_FILTER_AREA},
    {"Lanczos", "fLcz", SEAMLIGHT_FILTER_LANCZOS3},
    {"Magic Kernel Sharp", "fMks", SEAMLIGHT_FILTER_MAGIC_KERNEL_SHARP},
    {"Bicubic", "fBcb", SEAMLIGHT_FILTER_BICUBIC},
    {"Mitchell", "fMtc", SEAMLIGHT_FILTER_MITCHELL},
    {"Bilinear", "fBln", SEAMLIGHT_FILTER_BILINEAR},
    {"Nearest neighbour", "fNrs", SEAMLIGHT_FILTER_NEAREST},
    {"Automatic (Lanczos, no halos)", "fAut", SEAMLIGHT_FILTER_AUTO},
    {0},
};

const choice AWARE_METHODS[] = {
    {"Automatic", "cAut", SEAMLIGHT_METHOD_AUTO},
    {"Carve seams", "cCrv", 0},
    {"Warp", "cWrp", SEAMLIGHT_METHOD_WARP},
    {"Smart crop", "cCrp", SEAMLIGHT_METHOD_CROP},
    {0},
};

/* Changes with the layout of `parameters`, as hosts keep them in presets that outlive a release. */
#define FORMAT CODE("slP2")
/* That of release 1.1, which ends before the shape. */
#define FIRST_FORMAT CODE("slP1")
enum { FIRST_SIZE = offsetof(parameters, last.shape) };

static int is_listed(const choice *list, int index) {
    while (index > 0 && list->name) list++, index--;
    return index == 0 && list->name;
}

int are_sound(const settings *chosen) {
    return is_listed(ACTIONS, chosen->action) && is_listed(MARGINS, chosen->margins) &&
           is_listed(SIZE_METHODS, chosen->method[ACTION_IMAGE_SIZE]) && is_listed(AWARE_METHODS, chosen->method[ACTION_CONTENT_AWARE]);
}

/* Some hosts give the size of every handle as 0. */
static parameters parameters_in(const void *bytes, int32_t size) {
    parameters kept = {0};
    if (bytes && (size == 0 || size >= FIRST_SIZE)) memcpy(&kept, bytes, FIRST_SIZE);
    if (kept.format != FORMAT) return kept;
    if (size != 0 && size < (int32_t)sizeof kept) return (parameters){0};
    return memcpy(&kept, bytes, sizeof kept), kept;
}

static parameters stored(const filter_record *record, const intptr_t *data) {
    if (!record->handles) return parameters_in((const void *)*data, 0);
    if (!record->parameters) return (parameters){0};
    int32_t size = record->handles->size(record->parameters);
    parameters kept = parameters_in(record->handles->lock(record->parameters, 0), size);
    record->handles->unlock(record->parameters);
    return kept;
}

parameters load_parameters(const filter_record *record, const intptr_t *data) {
    parameters kept = stored(record, data);
    if (kept.format == FIRST_FORMAT) kept.format = FORMAT;
    return kept.format == FORMAT && are_sound(&kept.last) ? kept : (parameters){.format = FORMAT, .last = DEFAULT_SETTINGS};
}

int store_parameters(filter_record *record, intptr_t *data, const parameters *kept) {
    int has_room = stored(record, data).format == FORMAT;
    if (!record->handles) {
        /* The host keeps `data` when it unloads the filter, so the memory is the system's. */
        if (!has_room) *data = (intptr_t)GlobalAlloc(GPTR, sizeof *kept);
        if (*data) *(parameters *)*data = *kept;
        return *data != 0;
    }
    if (record->parameters && !has_room) {
        record->handles->dispose(record->parameters);
        record->parameters = NULL;
    }
    if (!record->parameters) record->parameters = record->handles->create(sizeof *kept);
    if (!record->parameters) return 0;
    void *bytes = record->handles->lock(record->parameters, 0);
    if (bytes) memcpy(bytes, kept, sizeof *kept);
    record->handles->unlock(record->parameters);
    return bytes != NULL;
}
