/* What the user chose, and what is done with it. */
#ifndef SETTINGS_H
#define SETTINGS_H

#include "record.h"
#include "seamlight.h"

enum { ACTION_IMAGE_SIZE, ACTION_CONTENT_AWARE, ACTION_REMOVE };
enum { AWARE_AUTO, AWARE_CARVE, AWARE_WARP, AWARE_CROP };

typedef struct {
    int should_ask, action, in_percent, protect_selection, level_contrast;
    /* For Image Size, and for Content-Aware Scale. */
    int constrained[2], method[2];
    /* The width and the height in the chosen unit; 0 until they are chosen. */
    double sides[2];
    float sharpness;
} settings;

typedef struct {
    const char *name;
    uint32_t filter;
} size_method;

extern const size_method SIZE_METHODS[7];

/* A side of the result in pixels. */
uint32_t target_side(const settings *chosen, const filter_record *record, int axis);

/* The format of the planes that the filter asks for, without pixels; returns the size of a pixel, or 0. */
int describe_planes(const filter_record *record, seamlight_image *image, int *planes);

int has_selection(const filter_record *record);

/* Why these settings cannot be applied, or NULL. */
const char *objection(const settings *chosen, const filter_record *record);

/* Returns 0 if the user cancels. */
int ask(settings *chosen, const filter_record *record);

/* Fills the record's output from its input. On RESULT_MESSAGE, `message` has the cause; else it may have a warning. */
int16_t run_action(const settings *chosen, filter_record *record, char message[256]);

#endif
