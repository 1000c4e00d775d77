#include "scripting.h"

#include <stdio.h>

typedef enum { KIND_CHOICE, KIND_FLAG, KIND_NUMBER, KIND_PERCENTAGE, KIND_SIDE } value_kind;
enum { FOR_SIZE = 1 << ACTION_IMAGE_SIZE, FOR_AWARE = 1 << ACTION_CONTENT_AWARE, FOR_REMOVE = 1 << ACTION_REMOVE };

typedef struct {
    const char *name, *code;
    value_kind kind;
    /* The actions that it bears on, and its place in the settings. */
    int actions;
    size_t offset;
    /* For KIND_CHOICE. */
    const char *type;
    const choice *choices;
} key;

#define KEY(name_, code_, kind_, actions_, field) .name = name_, .code = code_, .kind = kind_, .actions = actions_, .offset = offsetof(settings, field)
static const key KEYS[] = {
    {KEY("action", "slAc", KIND_CHOICE, FOR_SIZE | FOR_AWARE | FOR_REMOVE, action), .type = "slAT", .choices = ACTIONS},
    {KEY("width", "slWd", KIND_SIDE, FOR_SIZE | FOR_AWARE, sides[0])},
    {KEY("height", "slHg", KIND_SIDE, FOR_SIZE | FOR_AWARE, sides[1])},
    {KEY("constrain proportions", "slCp", KIND_FLAG, FOR_SIZE, constrained[ACTION_IMAGE_SIZE])},
    {KEY("keep the shape", "slKs", KIND_FLAG, FOR_AWARE, constrained[ACTION_CONTENT_AWARE])},
    {KEY("shape's width", "slRw", KIND_NUMBER, FOR_AWARE, shape[0])},
    {KEY("shape's height", "slRh", KIND_NUMBER, FOR_AWARE, shape[1])},
    {KEY("filter", "slFl", KIND_CHOICE, FOR_SIZE, method[ACTION_IMAGE_SIZE]), .type = "slFT", .choices = SIZE_METHODS},
    {KEY("sharpness", "slSh", KIND_NUMBER, FOR_SIZE, sharpness)},
    {KEY("level contrast", "slLv", KIND_FLAG, FOR_SIZE, level_contrast)},
    {KEY("method", "slMt", KIND_CHOICE, FOR_AWARE, method[ACTION_CONTENT_AWARE]), .type = "slMT", .choices = AWARE_METHODS},
    {KEY("amount", "slAm", KIND_PERCENTAGE, FOR_AWARE, amount)},
    {KEY("protect the selection", "slPs", KIND_FLAG, FOR_AWARE, protect_selection)},
    {KEY("protect people", "slPp", KIND_FLAG, FOR_AWARE, protect_people)},
    {KEY("transparent margins", "slMg", KIND_CHOICE, FOR_SIZE | FOR_AWARE | FOR_REMOVE, margins), .type = "slGT", .choices = MARGINS},
    {KEY("in two steps", "slTw", KIND_FLAG, FOR_AWARE | FOR_REMOVE, in_two_steps)},
};
enum { KEY_COUNT = sizeof KEYS / sizeof *KEYS };

#define PIXELS CODE("#Pxl")
#define PERCENT CODE("#Prc")

/* Each getter serves one type only, and a script may use any of the three. A bare number leaves `unit` as it is. */
static int read_number(const read_suite *suite, void *reader, uint32_t type, uint32_t *unit, double *value) {
    int32_t whole;
    if (type == CODE("UntF")) return !suite->get_measure(reader, unit, value);
    if (type == CODE("doub")) return !suite->get_number(reader, value);
    if (type != CODE("long") || suite->get_integer(reader, &whole)) return 0;
    *value = whole;
    return 1;
}

static int read_choice(const read_suite *suite, void *reader, uint32_t type, const key *wanted, int *index) {
    uint32_t code;
    /* Hosts give either the general type or the list's own. */
    if ((type != CODE("enum") && type != CODE(wanted->type)) || suite->get_choice(reader, &code)) return 0;
    for (int i = 0; wanted->choices[i].name; i++) {
        if (CODE(wanted->choices[i].code) == code) return *index = i, 1;
    }
    return 0;
}

/* `side_unit` is that of the side read before, or 0. */
static int read_value(const read_suite *suite, void *reader, uint32_t type, const key *wanted, settings *chosen, uint32_t *side_unit) {
    void *field = (char *)chosen + wanted->offset;
    if (wanted->kind == KIND_CHOICE) return read_choice(suite, reader, type, wanted, field);
    if (wanted->kind == KIND_FLAG) {
        uint8_t flag;
        if (type != CODE("bool") || suite->get_flag(reader, &flag)) return 0;
        *(int *)field = flag != 0;
        return 1;
    }
    uint32_t unit = PIXELS;
    if (!read_number(suite, reader, type, &unit, field)) return 0;
    if (wanted->kind != KIND_SIDE) return 1;
    if ((unit != PIXELS && unit != PERCENT) || (*side_unit && *side_unit != unit)) return 0;
    *side_unit = unit;
    chosen->in_percent = unit == PERCENT;
    return 1;
}

int read_descriptor(const filter_record *record, settings *chosen, char cause[256]) {
    const scripting_record *scripting = record->scripting;
    void *reader = scripting && scripting->read && scripting->descriptor ? scripting->read->open(scripting->descriptor, NULL) : NULL;
    if (!reader) return 0;
    int outcome = 0;
    uint32_t code, type, side_unit = 0;
    int32_t flags;
    while (outcome >= 0 && scripting->read->next_key(reader, &code, &type, &flags)) {
        for (const key *wanted = KEYS; wanted < KEYS + KEY_COUNT; wanted++) {
            if (CODE(wanted->code) != code) continue;
            /* A side or a shape that the descriptor leaves out is meant to be 0. */
            if (outcome == 0) chosen->sides[0] = chosen->sides[1] = chosen->shape[0] = chosen->shape[1] = 0;
            outcome = read_value(scripting->read, reader, type, wanted, chosen, &side_unit) ? 1 : -1;
            if (outcome < 0) snprintf(cause, 256, "the recorded \"%s\" has a type, unit or value that the filter does not take", wanted->name);
        }
    }
    scripting->read->close(reader);
    return outcome;
}

static void write_value(const write_suite *suite, void *writer, const key *entry, const settings *chosen) {
    const void *field = (const char *)chosen + entry->offset;
    uint32_t code = CODE(entry->code);
    switch (entry->kind) {
    case KIND_CHOICE: suite->put_choice(writer, code, CODE(entry->type), CODE(entry->choices[*(const int *)field].code)); break;
    case KIND_FLAG: suite->put_flag(writer, code, *(const int *)field != 0); break;
    case KIND_NUMBER: suite->put_number(writer, code, field); break;
    case KIND_PERCENTAGE: suite->put_measure(writer, code, PERCENT, field); break;
    case KIND_SIDE:
        if (*(const double *)field > 0) suite->put_measure(writer, code, chosen->in_percent ? PERCENT : PIXELS, field);
    }
}

void write_descriptor(filter_record *record, const settings *chosen) {
    scripting_record *scripting = record->scripting;
    void *writer = scripting && scripting->write ? scripting->write->open() : NULL;
    if (!writer) return;
    for (const key *entry = KEYS; entry < KEYS + KEY_COUNT; entry++) {
        if (entry->actions & 1 << chosen->action) write_value(scripting->write, writer, entry, chosen);
    }
    if (scripting->descriptor && record->handles) record->handles->dispose(scripting->descriptor);
    void *descriptor = NULL;
    scripting->descriptor = scripting->write->close(writer, &descriptor) ? NULL : descriptor;
    scripting->dialog_on_record = DIALOG_IF_NEEDED;
}
