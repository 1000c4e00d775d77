#include "view.h"

#include <math.h>
#include <stdlib.h>
#include <windowsx.h>

enum { BACKDROP = 0x535353, LIGHT_STEPS = 4096 };

/* For each axis: the result's length on the screen, and where the part of it in sight starts and how long that is. */
typedef struct {
    int32_t zoomed[2], start[2], length[2];
} sight;

static sight find_sight(const view *state, RECT client) {
    int32_t sides[2] = {state->shown.full.result.width, state->shown.full.result.height}, room[2] = {client.right, client.bottom};
    double zoom = state->zoom ? state->zoom : fmin(1, fmin((double)room[0] / sides[0], (double)room[1] / sides[1]));
    sight seen;
    for (int axis = 0; axis < 2; axis++) {
        int32_t zoomed = seen.zoomed[axis] = greater(1, (int32_t)lround(sides[axis] * zoom));
        int32_t length = seen.length[axis] = lesser(zoomed, room[axis]);
        seen.start[axis] = greater(0, lesser(zoomed - length, (int32_t)lround(state->centre[axis] * zoomed - length / 2.0)));
    }
    return seen;
}

/* The pixels in sight as linear floats, for the caller to free; NULL on failure. */
static float *resample(const view *state, sight seen) {
    const frame *shown = &state->shown;
    int overview_serves = shown->overview.pixels && (shown->is_draft || !state->zoom || shown->overview.width >= seen.zoomed[0]);
    bitmap pixels = overview_serves ? shown->overview : shown->full.result;
    double scale[2] = {(double)pixels.width / seen.zoomed[0], (double)pixels.height / seen.zoomed[1]};
    seamlight_resize_options options = {.struct_size = sizeof options, .source_x = seen.start[0] * scale[0], .source_y = seen.start[1] * scale[1]};
    options.source_width = fmin(seen.length[0] * scale[0], pixels.width - options.source_x);
    options.source_height = fmin(seen.length[1] * scale[1], pixels.height - options.source_y);
    /* Zoomed in, the result's own pixels should show as they are. */
    options.filter = shown->is_draft ? SEAMLIGHT_FILTER_BILINEAR : scale[0] > 1 || scale[1] > 1 ? SEAMLIGHT_FILTER_AREA : SEAMLIGHT_FILTER_NEAREST;

    float *light = malloc(sizeof(float) * (size_t)color_and_alpha_planes(state->image) * (size_t)seen.length[0] * (size_t)seen.length[1]);
    seamlight_image src = describe(state->image, pixels, 0);
    seamlight_image dst = {.struct_size = sizeof dst, .width = (uint32_t)seen.length[0], .height = (uint32_t)seen.length[1], .data = light,
                           .layout = src.layout, .sample = SEAMLIGHT_SAMPLE_F32, .transfer = SEAMLIGHT_TRANSFER_LINEAR};
    seamlight_context *context = seamlight_context_new();
    if (!context || !light || seamlight_resize(context, &src, &dst, &options)) {
        free(light);
        light = NULL;
    }
    seamlight_context_free(context);
    return light;
}

/* As 0xRRGGBB, over the grey `behind`. Inks are shown as ideal ones. */
static uint32_t screen_color(const layer *image, const float *light, const uint8_t srgb_levels[LIGHT_STEPS + 1], float behind) {
    float alpha = image->alpha == ALPHA_NONE ? 1 : fminf(1, fmaxf(0, light[image->colors]));
    uint32_t color = 0;
    for (int channel = 0; channel < 3; channel++) {
        const float *weights = image->profile->to_srgb[channel];
        float value = image->colors == 1   ? light[0]
                      : image->colors == 4 ? light[channel] * light[3]
                                           : weights[0] * light[0] + weights[1] * light[1] + weights[2] * light[2];
        uint8_t level = srgb_levels[value >= 1 ? LIGHT_STEPS : value > 0 ? (int)(value * LIGHT_STEPS + 0.5f) : 0];
        color = color << 8 | (uint32_t)(level * alpha + behind * (1 - alpha) + 0.5f);
    }
    return color;
}

static void draw_frame(const view *state, RECT client, uint32_t *screen) {
    sight seen = find_sight(state, client);
    float *light = resample(state, seen);
    if (!light) return;
    uint8_t srgb_levels[LIGHT_STEPS + 1];
    for (int step = 0; step <= LIGHT_STEPS; step++) {
        double value = (double)step / LIGHT_STEPS;
        srgb_levels[step] = (uint8_t)lround(255 * (value <= 0.0031308 ? 12.92 * value : 1.055 * pow(value, 1 / 2.4) - 0.055));
    }
    /* The squares behind transparency grow with the control, and so with the screen's density. */
    int32_t square = greater(4, client.bottom / 48);
    const float *pixel = light;
    for (int32_t y = 0; y < seen.length[1]; y++) {
        uint32_t *row = screen + (y + (client.bottom - seen.length[1]) / 2) * client.right + (client.right - seen.length[0]) / 2;
        for (int32_t x = 0; x < seen.length[0]; x++, pixel += color_and_alpha_planes(state->image)) {
            row[x] = screen_color(state->image, pixel, srgb_levels, (x / square + y / square) % 2 ? 204 : 255);
        }
    }
    free(light);
}

static int has_picture(const view *state) { return state->shown.full.result.pixels || state->shown.overview.pixels; }

static void paint(const view *state, HWND control, HDC device) {
    RECT client;
    GetClientRect(control, &client);
    size_t count = (size_t)client.right * (size_t)client.bottom;
    uint32_t *screen = count ? malloc(count * sizeof *screen) : NULL;
    if (!screen) return;
    for (size_t i = 0; i < count; i++) screen[i] = BACKDROP;
    if (has_picture(state)) draw_frame(state, client, screen);
    BITMAPINFO format = {.bmiHeader = {.biSize = sizeof format.bmiHeader, .biWidth = client.right, .biHeight = -client.bottom, .biPlanes = 1, .biBitCount = 32}};
    SetDIBitsToDevice(device, 0, 0, (DWORD)client.right, (DWORD)client.bottom, 0, 0, 0, (UINT)client.bottom, screen, &format, DIB_RGB_COLORS);
    free(screen);
}

static void drag(view *state, HWND control, POINT to) {
    RECT client;
    GetClientRect(control, &client);
    sight seen = find_sight(state, client);
    LONG moved[2] = {to.x - state->dragged_from.x, to.y - state->dragged_from.y};
    /* From what is in sight, so that dragging past an edge is not remembered. */
    for (int axis = 0; axis < 2; axis++) state->centre[axis] = (seen.start[axis] + seen.length[axis] / 2.0 - moved[axis]) / seen.zoomed[axis];
    state->dragged_from = to;
    InvalidateRect(control, NULL, FALSE);
}

static LRESULT CALLBACK on_message(HWND control, UINT message, WPARAM what, LPARAM detail) {
    view *state = (view *)GetWindowLongPtrW(control, GWLP_USERDATA);
    POINT pointer = {GET_X_LPARAM(detail), GET_Y_LPARAM(detail)};
    PAINTSTRUCT painting;
    switch (message) {
    case WM_PAINT:
        paint(state, control, BeginPaint(control, &painting));
        EndPaint(control, &painting);
        return 0;
    case WM_PRINTCLIENT: paint(state, control, (HDC)what); return 0;
    case WM_ERASEBKGND: return 1;
    case WM_SETCURSOR: SetCursor(LoadCursor(NULL, state->zoom ? IDC_SIZEALL : IDC_ARROW)); return TRUE;
    case WM_LBUTTONDOWN:
    case WM_LBUTTONDBLCLK:
        state->dragged_from = pointer;
        SetCapture(control);
        return 0;
    case WM_MOUSEMOVE:
        if (GetCapture() == control && state->zoom && has_picture(state)) drag(state, control, pointer);
        return 0;
    case WM_LBUTTONUP: ReleaseCapture(); return 0;
    default: return CallWindowProcW(state->inherited, control, message, what, detail);
    }
}

void attach_view(view *state, HWND control, const layer *image) {
    *state = (view){.image = image, .centre = {0.5, 0.5}};
    SetWindowLongPtrW(control, GWLP_USERDATA, (LONG_PTR)state);
    state->inherited = (WNDPROC)SetWindowLongPtrW(control, GWLP_WNDPROC, (LONG_PTR)on_message);
}
