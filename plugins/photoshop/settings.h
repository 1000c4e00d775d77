/* What the user asked for. It holds nothing of any one document, so that it means the same on the next. */
#ifndef SETTINGS_H
#define SETTINGS_H

#include "record.h"

enum { ACTION_IMAGE_SIZE, ACTION_CONTENT_AWARE, ACTION_REMOVE };
enum { SIZE_C3C };
enum { AWARE_AUTO, AWARE_CARVE, AWARE_WARP, AWARE_CROP };
/* Whether the transparent margins of a layer count as part of its picture. */
enum { MARGINS_AUTO, MARGINS_LEFT_OUT, MARGINS_INCLUDED };

typedef struct {
    int action, margins, in_percent, protect_selection, protect_people, level_contrast;
    /* The user has agreed to a run that only keeps the selection for the next; see kept_selection.h. */
    int in_two_steps;
    /* For Image Size, and for Content-Aware Scale. */
    int constrained[2], method[2];
    /* The width and the height in the chosen unit. A side of 0 stays as it is, or follows the other if the proportions
     * are constrained. If they are and both are given, the picture is fitted inside. */
    double sides[2];
    /* `amount` is the percentage of a change of shape that is content-aware; plain scaling does the rest. */
    double sharpness, amount;
    /* For Content-Aware Scale: a ratio such as 9:16, or zeros. A side of 0 then follows the other. With both 0, the
     * result is the largest of that shape within the source. */
    double shape[2];
} settings;

static inline int has_shape(const settings *chosen) { return chosen->action == ACTION_CONTENT_AWARE && (chosen->shape[0] != 0 || chosen->shape[1] != 0); }
/* Whether one side follows the other. */
static inline int has_tied_sides(const settings *chosen) { return chosen->action != ACTION_REMOVE && (chosen->constrained[chosen->action] || has_shape(chosen)); }
/* Whether every choice is in its list, for settings that were stored. */
int are_sound(const settings *chosen);

extern const settings DEFAULT_SETTINGS;

/* One entry of a list. Its place is stored in the settings, and its code in Actions, so neither may change. */
typedef struct {
    const char *name, *code;
    /* The library's constant for it, where there is one. */
    uint32_t constant;
} choice;

/* Each ends with a NULL name. */
extern const choice ACTIONS[], MARGINS[], SIZE_METHODS[], AWARE_METHODS[];

/* What the host keeps from run to run. It holds no pointers, as some hosts copy it to another process. */
typedef struct {
    uint32_t format;
    int is_chosen, should_ask;
    settings last;
} parameters;

/* The defaults if there are none yet. */
parameters load_parameters(const filter_record *record, const intptr_t *data);
/* Returns 0 if memory has run out. */
int store_parameters(filter_record *record, intptr_t *data, const parameters *kept);

#endif
