#include "dialog.h"

#include <commctrl.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "advice.h"
#include "controls.h"
#include "models.h"
#include "view.h"

extern IMAGE_DOS_HEADER __ImageBase;

static const double ZOOMS[] = {0, 0.25, 0.5, 1, 2, 4, 8};
static const char *const SHAPES[] = {"Free", "1:1", "4:5", "9:16", "16:9", "3:1"};
enum { ZOOM_COUNT = sizeof ZOOMS / sizeof *ZOOMS, SHARPNESS_TICKS = 10 };

typedef struct {
    const layer *image;
    settings draft;
    job work;
    view view;
    /* NULL if no thread could be started. */
    preview *worker;
    /* The view holds the true result of `work`, or its failure. */
    int is_up_to_date;
    /* Set while the dialog writes to its own fields, which reports them as edited. */
    int is_showing;
    int wheel_turned;
} form;

static void add_choice(HWND dialog, int control, const char *text) { SendDlgItemMessageA(dialog, control, CB_ADDSTRING, 0, (LPARAM)text); }
static void choose(HWND dialog, int control, int index) { SendDlgItemMessageA(dialog, control, CB_SETCURSEL, (WPARAM)index, 0); }
static int chosen_in(HWND dialog, int control) { return greater(0, (int)SendDlgItemMessageA(dialog, control, CB_GETCURSEL, 0, 0)); }
static int is_ticked(HWND dialog, int control) { return IsDlgButtonChecked(dialog, control) == BST_CHECKED; }
static void enable(HWND dialog, int control, int is_enabled) { EnableWindow(GetDlgItem(dialog, control), is_enabled); }
static void reveal(HWND dialog, int control, int is_visible) { ShowWindow(GetDlgItem(dialog, control), is_visible ? SW_SHOW : SW_HIDE); }
static int slider_position(HWND dialog, int control) { return (int)SendDlgItemMessageA(dialog, control, TBM_GETPOS, 0, 0); }

static void move_slider(HWND dialog, int control, double position) {
    if (fabs(position) < 1e6) SendDlgItemMessageA(dialog, control, TBM_SETPOS, TRUE, lround(position));
}

static void show_number(HWND dialog, int control, double value) {
    char text[32];
    if (isnan(value)) return;
    snprintf(text, sizeof text, "%.10g", round(value * 100) / 100);
    SetDlgItemTextA(dialog, control, text);
}

/* NaN unless the text is a number, with a point or a comma. The host may have set a locale that expects either. */
static double number_of(char *text) {
    char half[8], *end;
    snprintf(half, sizeof half, "%.1f", 0.5);
    if (strpbrk(text, ".,")) *strpbrk(text, ".,") = half[1];
    double value = strtod(text, &end);
    return end != text && !end[strspn(end, " ")] && isfinite(value) ? value : NAN;
}

static double number_in(HWND dialog, int control) {
    char text[32];
    GetDlgItemTextA(dialog, control, text, sizeof text);
    return number_of(text);
}

/* Takes a ratio such as 9:16 in place of the sides. Returns 0 if the text is none. */
static int take_ratio(settings *draft, char *text) {
    char *colon = strchr(text, ':');
    if (!colon || draft->action != ACTION_CONTENT_AWARE) return 0;
    *colon = 0;
    double across = number_of(text), down = number_of(colon + 1);
    if (!(across > 0 && down > 0)) return 0;
    draft->shape[0] = across, draft->shape[1] = down;
    draft->sides[0] = draft->sides[1] = 0;
    return 1;
}

static void show_shape(HWND dialog, const settings *draft) {
    char text[48];
    snprintf(text, sizeof text, "%g:%g", draft->shape[0], draft->shape[1]);
    if (!has_shape(draft) || !isnan(draft->shape[0])) SetDlgItemTextA(dialog, CONTROL_SHAPE, has_shape(draft) ? text : SHAPES[0]);
}

/* A side of the result in the given unit. */
static double side_in(const job *work, int axis, int in_percent) {
    return in_percent ? 100.0 * work->size[axis] / box_side(work->source, axis) : work->size[axis];
}

/* A side as it was typed, or as it follows from the other. */
static double shown_side(const form *state, int axis) {
    const settings *draft = &state->draft;
    double side = draft->sides[axis], other = draft->sides[!axis];
    if (draft->action == ACTION_REMOVE) return side_in(&state->work, axis, draft->in_percent);
    int follows = has_tied_sides(draft) && other > 0 && !isnan(side);
    if (follows && draft->in_percent && !has_shape(draft)) return side > 0 ? fmin(side, other) : other;
    return side == 0 || follows ? side_in(&state->work, axis, draft->in_percent) : side;
}

static void show_status(HWND dialog, const form *state) {
    char text[300] = "";
    const rendering *full = &state->view.shown.full;
    if (state->is_up_to_date) snprintf(text, sizeof text, full->status ? "No preview: %s." : "%s", full->message);
    else if (state->worker && !*state->work.objection) {
        snprintf(text, sizeof text, "%s: %d%%", state->view.shown.is_draft ? "This is a draft. Working" : "Working", preview_percentage(state->worker));
    }
    SetDlgItemTextA(dialog, CONTROL_STATUS, text);
}

static void show_action(HWND dialog, const form *state) {
    static const int OF_SIZE[] = {CONTROL_SHARPNESS_LABEL, CONTROL_SHARPNESS, CONTROL_SHARPNESS_SLIDER, CONTROL_LEVEL};
    static const int OF_AWARE[] = {CONTROL_AMOUNT_LABEL, CONTROL_AMOUNT, CONTROL_AMOUNT_SLIDER, CONTROL_PROTECT, CONTROL_PEOPLE, CONTROL_MODELS};
    const settings *draft = &state->draft;
    int action = draft->action, has_size = action != ACTION_REMOVE;
    SendDlgItemMessageA(dialog, CONTROL_METHOD, CB_RESETCONTENT, 0, 0);
    for (const choice *method = action == ACTION_IMAGE_SIZE ? SIZE_METHODS : AWARE_METHODS; has_size && method->name; method++) {
        add_choice(dialog, CONTROL_METHOD, method->name);
    }
    choose(dialog, CONTROL_METHOD, has_size ? draft->method[action] : -1);
    CheckDlgButton(dialog, CONTROL_CONSTRAIN, has_size && draft->constrained[action]);
    for (int control = CONTROL_WIDTH; control <= CONTROL_METHOD; control++) enable(dialog, control, has_size);
    for (int control = CONTROL_SHAPE; control <= CONTROL_SWAP; control++) enable(dialog, control, action == ACTION_CONTENT_AWARE);
    for (size_t i = 0; i < sizeof OF_SIZE / sizeof *OF_SIZE; i++) reveal(dialog, OF_SIZE[i], action == ACTION_IMAGE_SIZE);
    for (size_t i = 0; i < sizeof OF_AWARE / sizeof *OF_AWARE; i++) reveal(dialog, OF_AWARE[i], action == ACTION_CONTENT_AWARE);
}

/* Shows all that follows from the settings, in every field but the one being `edited`. */
static void show_job(HWND dialog, form *state, int edited) {
    const settings *draft = &state->draft;
    char text[ADVICE_LENGTH];
    state->work = make_job(draft, state->image);
    for (int axis = 0; axis < 2; axis++) {
        if (edited != CONTROL_WIDTH + axis) show_number(dialog, CONTROL_WIDTH + axis, shown_side(state, axis));
    }
    if (edited != CONTROL_SHAPE) show_shape(dialog, draft);
    enable(dialog, CONTROL_CONSTRAIN, draft->action != ACTION_REMOVE && !has_shape(draft));
    if (edited != CONTROL_SHARPNESS) show_number(dialog, CONTROL_SHARPNESS, draft->sharpness);
    if (edited != CONTROL_AMOUNT) show_number(dialog, CONTROL_AMOUNT, draft->amount);
    move_slider(dialog, CONTROL_SHARPNESS_SLIDER, draft->sharpness * SHARPNESS_TICKS);
    move_slider(dialog, CONTROL_AMOUNT_SLIDER, draft->amount);
    enable(dialog, CONTROL_MARGINS, state->work.has_margins);
    CheckDlgButton(dialog, CONTROL_MARGINS, (UINT)state->work.leaves_out_margins);
    write_summary(text, &state->work, state->image);
    SetDlgItemTextA(dialog, CONTROL_SUMMARY, text);
    write_advice(text, &state->work, state->image);
    SetDlgItemTextA(dialog, CONTROL_ADVICE, text);
    enable(dialog, IDOK, !*state->work.objection);
    state->is_up_to_date = 0;
    if (state->worker) request_preview(state->worker, *state->work.objection ? NULL : &state->work);
    show_status(dialog, state);
}

/* Only the sides that were typed are kept, so that the others follow on the next document too. */
static void take_side(HWND dialog, settings *draft, int axis) {
    char text[32];
    GetDlgItemTextA(dialog, CONTROL_WIDTH + axis, text, sizeof text);
    if (take_ratio(draft, text)) return;
    double side = number_in(dialog, CONTROL_WIDTH + axis);
    draft->sides[axis] = side > 0 ? side : NAN;
    if (has_tied_sides(draft)) draft->sides[!axis] = 0;
}

/* Asks for the size that the result has now, or for that with its sides exchanged. */
static void take_size(form *state, int is_swapped) {
    job asked = state->work;
    for (int axis = 0; axis < 2; axis++) {
        asked.size[axis] = state->work.size[axis ^ is_swapped];
        state->draft.sides[axis] = asked.size[axis] == box_side(asked.source, axis) ? 0 : side_in(&asked, axis, state->draft.in_percent);
    }
}

static void take_shape(HWND dialog, form *state) {
    char text[32];
    GetDlgItemTextA(dialog, CONTROL_SHAPE, text, sizeof text);
    int is_free = !*text || !_stricmp(text, SHAPES[0]);
    if (take_ratio(&state->draft, text)) return;
    if (is_free && !*state->work.objection) take_size(state, 0);
    state->draft.shape[0] = state->draft.shape[1] = is_free ? 0 : NAN;
}

static void take_swap(HWND dialog, form *state) {
    settings *draft = &state->draft;
    double across = draft->shape[0];
    if (has_shape(draft)) {
        draft->shape[0] = draft->shape[1], draft->shape[1] = across;
        draft->sides[0] = draft->sides[1] = 0;
    } else {
        take_size(state, 1);
        CheckDlgButton(dialog, CONTROL_CONSTRAIN, draft->constrained[draft->action] = 0);
    }
}

static void take_constraint(HWND dialog, form *state) {
    settings *draft = &state->draft;
    int is_constrained = is_ticked(dialog, CONTROL_CONSTRAIN);
    if (is_constrained && draft->sides[0] != 0) draft->sides[1] = 0;
    if (!is_constrained && (draft->sides[0] > 0 || draft->sides[1] > 0)) {
        double width = shown_side(state, 0), height = shown_side(state, 1);
        draft->sides[0] = width;
        draft->sides[1] = height;
    }
    draft->constrained[draft->action] = is_constrained;
}

static void take_unit(HWND dialog, form *state) {
    settings *draft = &state->draft;
    draft->in_percent = chosen_in(dialog, CONTROL_UNIT);
    for (int axis = 0; axis < 2; axis++) draft->sides[axis] = draft->sides[axis] > 0 ? side_in(&state->work, axis, draft->in_percent) : 0;
    /* The same size in another unit must not change what is scaled. */
    if (make_job(draft, state->image).leaves_out_margins != state->work.leaves_out_margins) {
        draft->margins = state->work.leaves_out_margins ? MARGINS_LEFT_OUT : MARGINS_INCLUDED;
    }
}

static void take_control(HWND dialog, form *state, int control) {
    settings *draft = &state->draft;
    if (draft->action == ACTION_REMOVE && control != CONTROL_ACTION && control != CONTROL_MARGINS) return;
    switch (control) {
    case CONTROL_ACTION:
        draft->action = chosen_in(dialog, control);
        show_action(dialog, state);
        break;
    case CONTROL_WIDTH:
    case CONTROL_HEIGHT: take_side(dialog, draft, control - CONTROL_WIDTH); break;
    case CONTROL_SHAPE: take_shape(dialog, state); break;
    case CONTROL_SWAP: take_swap(dialog, state); break;
    case CONTROL_UNIT: take_unit(dialog, state); break;
    case CONTROL_CONSTRAIN: take_constraint(dialog, state); break;
    case CONTROL_MARGINS: draft->margins = is_ticked(dialog, control) ? MARGINS_LEFT_OUT : MARGINS_INCLUDED; break;
    case CONTROL_METHOD: draft->method[draft->action] = chosen_in(dialog, control); break;
    case CONTROL_SHARPNESS: draft->sharpness = number_in(dialog, control); break;
    case CONTROL_SHARPNESS_SLIDER: draft->sharpness = (double)slider_position(dialog, control) / SHARPNESS_TICKS; break;
    case CONTROL_AMOUNT: draft->amount = number_in(dialog, control); break;
    case CONTROL_AMOUNT_SLIDER: draft->amount = slider_position(dialog, control); break;
    }
    draft->level_contrast = is_ticked(dialog, CONTROL_LEVEL);
    /* A box that does not apply shows as clear, but its setting is kept for the next document. */
    if (state->image->selection) draft->protect_selection = is_ticked(dialog, CONTROL_PROTECT);
    if (control == CONTROL_PEOPLE) draft->protect_people = is_ticked(dialog, control);
}

static void on_edit(HWND dialog, form *state, int control) {
    state->is_showing = 1;
    take_control(dialog, state, control);
    show_job(dialog, state, control);
    state->is_showing = 0;
}

static void set_zoom(HWND dialog, form *state, int index) {
    index = greater(0, lesser(index, ZOOM_COUNT - 1));
    choose(dialog, CONTROL_ZOOM, index);
    state->view.zoom = ZOOMS[index];
    InvalidateRect(GetDlgItem(dialog, CONTROL_VIEW), NULL, FALSE);
}

/* Touchpads send a notch in many small parts. */
static void on_wheel(HWND dialog, form *state, int turn) {
    state->wheel_turned += turn;
    set_zoom(dialog, state, chosen_in(dialog, CONTROL_ZOOM) + state->wheel_turned / WHEEL_DELTA);
    state->wheel_turned %= WHEEL_DELTA;
}

static void on_preview(HWND dialog, form *state) {
    if (take_frame(state->worker, &state->view.shown)) {
        state->is_up_to_date = !state->view.shown.is_draft;
        InvalidateRect(GetDlgItem(dialog, CONTROL_VIEW), NULL, FALSE);
    }
    show_status(dialog, state);
}

static void fill_lists(HWND dialog) {
    for (const choice *action = ACTIONS; action->name; action++) add_choice(dialog, CONTROL_ACTION, action->name);
    for (size_t i = 0; i < sizeof SHAPES / sizeof *SHAPES; i++) add_choice(dialog, CONTROL_SHAPE, SHAPES[i]);
    add_choice(dialog, CONTROL_UNIT, "pixels");
    add_choice(dialog, CONTROL_UNIT, "percent");
    for (int i = 0; i < ZOOM_COUNT; i++) {
        char name[16] = "Fit";
        if (ZOOMS[i]) snprintf(name, sizeof name, "%.0f%%", 100 * ZOOMS[i]);
        add_choice(dialog, CONTROL_ZOOM, name);
    }
    SendDlgItemMessageA(dialog, CONTROL_SHARPNESS_SLIDER, TBM_SETRANGE, FALSE, MAKELPARAM(-8 * SHARPNESS_TICKS, 8 * SHARPNESS_TICKS));
    SendDlgItemMessageA(dialog, CONTROL_AMOUNT_SLIDER, TBM_SETRANGE, FALSE, MAKELPARAM(0, 100));
}

/* The last document's size may not fit this one. */
static void drop_unfit_sides(settings *draft, const layer *image) {
    job work = make_job(draft, image);
    int fits = work.size[0] <= box_width(work.canvas) && work.size[1] <= box_height(work.canvas);
    if (!fits || !(draft->sides[0] >= 0 && draft->sides[1] >= 0)) draft->sides[0] = draft->sides[1] = 0;
}

static void show_models(HWND dialog) {
    char text[300];
    int has_face = has_face_model(), has_subject = has_subject_model();
    snprintf(text, sizeof text, "%s%s%s",
             has_face ? "There is a face model. " : "No face model: get yunet_n_dynamic.onnx from github.com/ShiqiYu/libfacedetection.train. ",
             has_subject ? "There is a subject model. " : "No subject model: get u2netp.onnx from github.com/danielgatis/rembg. ",
             has_face && has_subject ? "" : "Models go into %APPDATA%\\seamlight\\models.");
    SetDlgItemTextA(dialog, CONTROL_MODELS, text);
}

static void on_open(HWND dialog, form *state) {
    const layer *image = state->image;
    settings *draft = &state->draft;
    int has_model = has_face_model();
    state->is_showing = 1;
    attach_view(&state->view, GetDlgItem(dialog, CONTROL_VIEW), image);
    state->worker = start_preview(image, dialog);
    drop_unfit_sides(draft, image);
    fill_lists(dialog);
    show_models(dialog);
    choose(dialog, CONTROL_ACTION, draft->action);
    choose(dialog, CONTROL_UNIT, draft->in_percent);
    set_zoom(dialog, state, 0);
    CheckDlgButton(dialog, CONTROL_LEVEL, draft->level_contrast != 0);
    CheckDlgButton(dialog, CONTROL_PROTECT, image->selection && draft->protect_selection);
    enable(dialog, CONTROL_PROTECT, image->selection != NULL);
    if (image->selection_is_kept) SetDlgItemTextA(dialog, CONTROL_PROTECT, "&Protect the selection that was kept");
    CheckDlgButton(dialog, CONTROL_PEOPLE, has_model && draft->protect_people);
    enable(dialog, CONTROL_PEOPLE, has_model);
    if (!has_model) SetDlgItemTextA(dialog, CONTROL_PEOPLE, "Protect people (needs a face model)");
    show_action(dialog, state);
    show_job(dialog, state, 0);
    state->is_showing = 0;
}

static void on_command(HWND dialog, form *state, int control, int event) {
    if (control == IDCANCEL || (control == IDOK && !*state->work.objection)) EndDialog(dialog, control);
    else if (control == CONTROL_ZOOM && event == CBN_SELCHANGE) set_zoom(dialog, state, chosen_in(dialog, control));
    else if (control == CONTROL_SHAPE && event == CBN_SELCHANGE) {
        /* The list tells of a pick before it puts it into its field. */
        SetDlgItemTextA(dialog, control, SHAPES[chosen_in(dialog, control)]);
        on_edit(dialog, state, control);
    } else if ((control == CONTROL_SHAPE && event == CBN_EDITCHANGE) || (control == CONTROL_SWAP && event == BN_CLICKED)) on_edit(dialog, state, control);
    else if (control >= CONTROL_ACTION && control <= CONTROL_PEOPLE && (event == EN_CHANGE || event == CBN_SELCHANGE || event == BN_CLICKED)) on_edit(dialog, state, control);
}

static INT_PTR CALLBACK on_message(HWND dialog, UINT message, WPARAM what, LPARAM detail) {
    if (message == WM_INITDIALOG) SetWindowLongPtrA(dialog, DWLP_USER, detail);
    form *state = (form *)GetWindowLongPtrA(dialog, DWLP_USER);
    if (!state || state->is_showing) return FALSE;
    switch (message) {
    case WM_INITDIALOG: on_open(dialog, state); return TRUE;
    case WM_COMMAND: on_command(dialog, state, LOWORD(what), HIWORD(what)); return TRUE;
    case WM_HSCROLL:
        /* The end of a drag brings no new position. */
        if (detail && LOWORD(what) != TB_ENDTRACK && LOWORD(what) != TB_THUMBPOSITION) on_edit(dialog, state, GetDlgCtrlID((HWND)detail));
        return TRUE;
    case WM_MOUSEWHEEL: on_wheel(dialog, state, GET_WHEEL_DELTA_WPARAM(what)); return TRUE;
    case WM_PREVIEW:
        if (state->worker) on_preview(dialog, state);
        return TRUE;
    default: return FALSE;
    }
}

/* Windows stretches the windows of a host that ignores the screen's density, which would blur the preview. For a
 * thread that says it knows better, Windows lays dialogs out at each monitor's density. */
static INT_PTR run_dialog(form *state, HWND owner) {
    HANDLE (WINAPI *set_awareness)(HANDLE) = (void *)GetProcAddress(GetModuleHandleA("user32.dll"), "SetThreadDpiAwarenessContext");
    const HANDLE each_monitor = (HANDLE)-4, main_monitor = (HANDLE)-2;
    HANDLE hosts = set_awareness ? set_awareness(each_monitor) : NULL;
    if (set_awareness && !hosts) hosts = set_awareness(main_monitor);
    INT_PTR button = DialogBoxParamA((HINSTANCE)&__ImageBase, MAKEINTRESOURCEA(DIALOG_MAIN), owner, on_message, (LPARAM)state);
    if (hosts) set_awareness(hosts);
    return button;
}

int ask(settings *chosen, const layer *image, HWND owner, bitmap *result) {
    form state = {.image = image, .draft = *chosen};
    InitCommonControlsEx(&(INITCOMMONCONTROLSEX){sizeof(INITCOMMONCONTROLSEX), ICC_BAR_CLASSES});
    int is_accepted = run_dialog(&state, owner) == IDOK;
    if (state.worker) stop_preview(state.worker);
    *result = (bitmap){0};
    if (is_accepted && state.is_up_to_date) {
        *result = state.view.shown.full.result;
        state.view.shown.full.result.pixels = NULL;
    }
    free_frame(&state.view.shown);
    if (!is_accepted) return 0;

    *chosen = state.draft;
    chosen->in_two_steps = state.work.only_keeps_selection || (state.work.mark && image->selection_is_kept);
    /* A side that was typed as it was is meant to stay, on the next document too. */
    for (int axis = 0; axis < 2 && chosen->action != ACTION_REMOVE && !has_tied_sides(chosen); axis++) {
        if (!chosen->in_percent && chosen->sides[axis] == box_side(state.work.source, axis)) chosen->sides[axis] = 0;
    }
    return 1;
}
