/* The dialog. It edits a copy of the settings, which replaces them on OK. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <windows.h>

#include "controls.h"
#include "settings.h"

extern IMAGE_DOS_HEADER __ImageBase;

typedef struct {
    settings draft;
    const filter_record *record;
    /* Set while the dialog writes to its own fields, which reports them as edited. */
    int is_showing;
} form;

static void add_choice(HWND dialog, int control, const char *text) { SendDlgItemMessageA(dialog, control, CB_ADDSTRING, 0, (LPARAM)text); }
static void choose(HWND dialog, int control, int index) { SendDlgItemMessageA(dialog, control, CB_SETCURSEL, (WPARAM)index, 0); }
static int choice(HWND dialog, int control) { return (int)SendDlgItemMessageA(dialog, control, CB_GETCURSEL, 0, 0); }
static void enable(HWND dialog, int control, int is_enabled) { EnableWindow(GetDlgItem(dialog, control), is_enabled); }

static void show_number(HWND dialog, int control, double value) {
    char text[32];
    snprintf(text, sizeof text, "%.10g", round(value * 100) / 100);
    SetDlgItemTextA(dialog, control, text);
}

/* NaN unless the field holds a number, with a point or a comma. */
static double number_in(HWND dialog, int control) {
    char text[32], *end;
    GetDlgItemTextA(dialog, control, text, sizeof text);
    if (strchr(text, ',')) *strchr(text, ',') = '.';
    double value = strtod(text, &end);
    return end != text && !end[strspn(end, " ")] ? value : NAN;
}

/* As editors write it, in three digits: 4.99M. */
static void write_amount(char text[16], double bytes) {
    int unit = 0;
    for (bytes /= 1024; bytes >= 999.5 && unit < 2; unit++) bytes /= 1024;
    snprintf(text, 16, "%.*f%c", bytes < 9.995 ? 2 : bytes < 99.95 ? 1 : 0, bytes, "KMG"[unit]);
}

static double whole_side(const form *state, int axis) {
    return state->draft.in_percent ? 100 : axis ? state->record->height : state->record->width;
}

/* Makes the other side follow this one, if it should. */
static void follow(form *state, int axis) {
    settings *draft = &state->draft;
    if (draft->action == ACTION_REMOVE || !draft->constrained[draft->action] || !(draft->sides[axis] > 0)) return;
    double side = draft->sides[axis] * whole_side(state, !axis) / whole_side(state, axis);
    draft->sides[!axis] = draft->in_percent ? side : fmax(1, round(side));
}

static void show_verdict(HWND dialog, const form *state) {
    const filter_record *record = state->record;
    const char *cause = objection(&state->draft, record);
    unsigned width = target_side(&state->draft, record, 0), height = target_side(&state->draft, record, 1);
    char text[256] = "", now[16], before[16];
    seamlight_image image;
    int planes, pixel_bytes = describe_planes(record, &image, &planes);
    write_amount(now, (double)width * height * pixel_bytes);
    write_amount(before, (double)record->width * record->height * pixel_bytes);
    if (!cause) snprintf(text, sizeof text, "%u x %u pixels: %s (was %s)", width, height, now, before);
    SetDlgItemTextA(dialog, CONTROL_SUMMARY, text);
    if (cause) {
        snprintf(text, sizeof text, "Not possible: %s.", cause);
    } else if (width < image.width || height < image.height) {
        snprintf(text, sizeof text, "A filter cannot change the canvas, so the result goes to its top left. Afterwards, use "
                 "Image > Canvas Size to crop to %u x %u pixels, anchored at the top left.", width, height);
    } else {
        snprintf(text, sizeof text, "The image keeps its size.");
    }
    SetDlgItemTextA(dialog, CONTROL_ADVICE, text);
    enable(dialog, IDOK, !cause);
}

static void show_action(HWND dialog, const form *state) {
    static const char *const AWARE_METHODS[] = {"Automatic", "Carve seams", "Warp", "Smart crop"};
    const settings *draft = &state->draft;
    int action = draft->action, has_size = action != ACTION_REMOVE;
    SendDlgItemMessageA(dialog, CONTROL_METHOD, CB_RESETCONTENT, 0, 0);
    for (int i = 0; has_size && i < (action == ACTION_IMAGE_SIZE ? 7 : 4); i++) {
        add_choice(dialog, CONTROL_METHOD, action == ACTION_IMAGE_SIZE ? SIZE_METHODS[i].name : AWARE_METHODS[i]);
    }
    choose(dialog, CONTROL_METHOD, has_size ? draft->method[action] : -1);
    CheckDlgButton(dialog, CONTROL_CONSTRAIN, has_size && draft->constrained[action]);
    for (int control = CONTROL_WIDTH; control <= CONTROL_METHOD; control++) enable(dialog, control, has_size);
    enable(dialog, CONTROL_SHARPNESS, action == ACTION_IMAGE_SIZE);
    enable(dialog, CONTROL_LEVEL, action == ACTION_IMAGE_SIZE);
    enable(dialog, CONTROL_PROTECT, action == ACTION_CONTENT_AWARE && has_selection(state->record));
}

/* Takes in a change of one control, and shows all that follows from it. */
static void changed(HWND dialog, form *state, int control) {
    settings *draft = &state->draft;
    state->is_showing = 1;
    if (control == CONTROL_ACTION) {
        draft->action = choice(dialog, control);
        show_action(dialog, state);
    } else if (control == CONTROL_WIDTH || control == CONTROL_HEIGHT) {
        draft->sides[control - CONTROL_WIDTH] = number_in(dialog, control);
    } else if (control == CONTROL_UNIT) {
        double pixels[2] = {target_side(draft, state->record, 0), target_side(draft, state->record, 1)};
        draft->in_percent = choice(dialog, control);
        draft->sides[0] = draft->in_percent ? 100 * pixels[0] / state->record->width : pixels[0];
        draft->sides[1] = draft->in_percent ? 100 * pixels[1] / state->record->height : pixels[1];
    } else if (draft->action != ACTION_REMOVE) {
        draft->constrained[draft->action] = (int)IsDlgButtonChecked(dialog, CONTROL_CONSTRAIN);
        draft->method[draft->action] = choice(dialog, CONTROL_METHOD);
        draft->sharpness = (float)number_in(dialog, CONTROL_SHARPNESS);
        draft->level_contrast = (int)IsDlgButtonChecked(dialog, CONTROL_LEVEL);
        draft->protect_selection = (int)IsDlgButtonChecked(dialog, CONTROL_PROTECT);
    }
    if (control <= CONTROL_CONSTRAIN && control != CONTROL_UNIT) follow(state, control == CONTROL_HEIGHT);
    for (int axis = 0; axis < 2; axis++) {
        if (control != CONTROL_WIDTH + axis && draft->sides[axis] > 0) show_number(dialog, CONTROL_WIDTH + axis, draft->sides[axis]);
    }
    show_verdict(dialog, state);
    state->is_showing = 0;
}

static void fill(HWND dialog, form *state) {
    static const char *const ACTIONS[] = {"Image Size", "Content-Aware Scale", "Remove Selection"};
    settings *draft = &state->draft;
    state->is_showing = 1;
    for (int i = 0; i < 3; i++) add_choice(dialog, CONTROL_ACTION, ACTIONS[i]);
    add_choice(dialog, CONTROL_UNIT, "pixels");
    add_choice(dialog, CONTROL_UNIT, "percent");
    choose(dialog, CONTROL_ACTION, draft->action);
    choose(dialog, CONTROL_UNIT, draft->in_percent);
    show_number(dialog, CONTROL_SHARPNESS, draft->sharpness);
    CheckDlgButton(dialog, CONTROL_LEVEL, (UINT)draft->level_contrast);
    CheckDlgButton(dialog, CONTROL_PROTECT, (UINT)draft->protect_selection);
    for (int axis = 0; axis < 2; axis++) {
        if (!(draft->sides[axis] > 0 && draft->sides[axis] <= whole_side(state, axis))) draft->sides[axis] = whole_side(state, axis);
    }
    changed(dialog, state, CONTROL_ACTION);
}

static INT_PTR CALLBACK on_message(HWND dialog, UINT message, WPARAM what, LPARAM detail) {
    form *state = (form *)GetWindowLongPtrA(dialog, DWLP_USER);
    int control = LOWORD(what), event = HIWORD(what);
    if (message == WM_INITDIALOG) {
        SetWindowLongPtrA(dialog, DWLP_USER, detail);
        fill(dialog, (form *)detail);
        return TRUE;
    }
    if (message != WM_COMMAND || !state || state->is_showing) return FALSE;
    if (control == IDCANCEL || (control == IDOK && !objection(&state->draft, state->record))) {
        EndDialog(dialog, control);
    } else if (control >= CONTROL_ACTION && (event == EN_CHANGE || event == CBN_SELCHANGE || event == BN_CLICKED)) {
        changed(dialog, state, control);
    }
    return TRUE;
}

int ask(settings *chosen, const filter_record *record) {
    form state = {.draft = *chosen, .record = record};
    HWND owner = record->platform && IsWindow(*record->platform) ? *record->platform : GetActiveWindow();
    int is_accepted = DialogBoxParamA((HINSTANCE)&__ImageBase, MAKEINTRESOURCEA(DIALOG_MAIN), owner, on_message, (LPARAM)&state) == IDOK;
    if (is_accepted) *chosen = state.draft;
    chosen->should_ask = 0;
    return is_accepted;
}
