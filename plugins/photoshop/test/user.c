/* One wish, three ways: typed into the dialog, played as an Action, and asked of the library. */
#include "checks.h"

void pick(HWND dialog, int control, int index) {
    CHECK(SendDlgItemMessageA(dialog, control, CB_SETCURSEL, (WPARAM)index, 0) == index);
    SendMessageA(dialog, WM_COMMAND, MAKEWPARAM(control, CBN_SELCHANGE), 0);
}

static int is_usable(HWND dialog, int control) { return IsWindowEnabled(GetDlgItem(dialog, control)) && IsWindowVisible(GetDlgItem(dialog, control)); }

void press(HWND dialog, int button) {
    CHECK(is_usable(dialog, button));
    SendMessageA(dialog, WM_COMMAND, (WPARAM)button, 0);
}

void tick(HWND dialog, int control, int is_ticked) {
    CheckDlgButton(dialog, control, (UINT)is_ticked);
    press(dialog, control);
}

int shows(HWND dialog, int control, const char *words) {
    char text[512];
    GetDlgItemTextA(dialog, control, text, sizeof text);
    return strstr(text, words) != NULL;
}

static void type(HWND dialog, int control, double number) {
    char text[32];
    snprintf(text, sizeof text, "%g", number);
    if (number) CHECK(is_usable(dialog, control) && SetDlgItemTextA(dialog, control, text));
}

void enter(HWND dialog, wish wanted) {
    pick(dialog, CONTROL_ACTION, wanted.action);
    if (wanted.protect) tick(dialog, CONTROL_PROTECT, wanted.protect == TICK);
    if (wanted.people) tick(dialog, CONTROL_PEOPLE, wanted.people == TICK);
    if (wanted.margins) tick(dialog, CONTROL_MARGINS, wanted.margins == TICK);
    if (wanted.action == REMOVE) return;
    pick(dialog, CONTROL_UNIT, wanted.in_percent);
    pick(dialog, CONTROL_METHOD, wanted.method);
    if (wanted.level) tick(dialog, CONTROL_LEVEL, 1);
    type(dialog, CONTROL_WIDTH, wanted.width), type(dialog, CONTROL_HEIGHT, wanted.height);
    type(dialog, CONTROL_SHARPNESS, wanted.sharpness), type(dialog, CONTROL_AMOUNT, wanted.amount);
}

void wait_for_preview(HWND dialog) {
    MSG message;
    while (shows(dialog, CONTROL_STATUS, "Working") && GetMessageA(&message, NULL, 0, 0)) DispatchMessageA(&message);
}

static wish typed;
static void enter_and_accept(HWND dialog) { enter(dialog, typed), press(dialog, IDOK); }

outcome run_by_dialog(host *program, document *image, wish wanted) {
    typed = wanted;
    return run_filter(program, image, (invocation){.drive = enter_and_accept});
}

static void add(descriptor *action, const char *key, const char *type, const char *detail, double number) {
    descriptor_entry *entry = &action->entries[action->count++];
    strcpy(entry->key, key), strcpy(entry->type, type), strcpy(entry->detail, detail);
    entry->number = number;
}

/* Users' Actions hold these codes, so they must stay as they are. */
descriptor as_action(wish wanted) {
    static const char *const ACTIONS[] = {"aSiz", "aAwr", "aRmv"}, *const METHODS[] = {"cAut", "cCrv", "cWrp", "cCrp"},
                             *const FILTERS[] = {"fC3c", "fLcz", "fMks", "fBcb", "fMtc", "fBln", "fNrs", "fAut"};
    const char *unit = wanted.in_percent ? "#Prc" : "#Pxl";
    descriptor action = {0};
    add(&action, "slAc", "slAT", ACTIONS[wanted.action], 0);
    if (wanted.action == IMAGE_SIZE) add(&action, "slFl", "slFT", FILTERS[wanted.method], 0);
    if (wanted.action == CONTENT_AWARE) add(&action, "slMt", "slMT", METHODS[wanted.method], 0);
    if (wanted.width) add(&action, "slWd", "UntF", unit, wanted.width);
    if (wanted.height) add(&action, "slHg", "UntF", unit, wanted.height);
    if (wanted.sharpness) add(&action, "slSh", "doub", "", wanted.sharpness);
    if (wanted.level) add(&action, "slLv", "bool", "", 1);
    if (wanted.amount) add(&action, "slAm", "UntF", "#Prc", wanted.amount);
    if (wanted.protect) add(&action, "slPs", "bool", "", wanted.protect == TICK);
    if (wanted.people) add(&action, "slPp", "bool", "", wanted.people == TICK);
    if (wanted.margins) add(&action, "slMg", "slGT", wanted.margins == TICK ? "mOut" : "mInc", 0);
    return action;
}

outcome play(host *program, document *image, descriptor action) { return run_filter(program, image, (invocation){.play = &action}); }
outcome repeat(host *program, document *image) { return run_filter(program, image, (invocation){0}); }
outcome apply(host *program, document *image, wish wanted) { return program->has_descriptors ? play(program, image, as_action(wanted)) : run_by_dialog(program, image, wanted); }

const seamlight_face_model *reference_face_model;

static seamlight_image describe(const document *image) {
    const uint32_t layouts[5][2] = {[1] = {SEAMLIGHT_LAYOUT_GRAY, SEAMLIGHT_LAYOUT_GRAY_ALPHA}, [3] = {SEAMLIGHT_LAYOUT_RGB, SEAMLIGHT_LAYOUT_RGBA},
                                    [4] = {SEAMLIGHT_LAYOUT_CMYK, SEAMLIGHT_LAYOUT_CMYKA}};
    return (seamlight_image){.struct_size = sizeof(seamlight_image), .width = (uint32_t)image->width, .height = (uint32_t)image->height, .data = image->pixels,
                             .layout = layouts[image->colors][image->has_alpha], .pixel_stride = (ptrdiff_t)pixel_bytes_of(image),
                             .row_stride = image->width * (ptrdiff_t)pixel_bytes_of(image),
                             .sample = image->sample_bytes == 1 ? SEAMLIGHT_SAMPLE_U8 : image->sample_bytes == 2 ? SEAMLIGHT_SAMPLE_U15 : SEAMLIGHT_SAMPLE_F32,
                             .transfer = image->sample_bytes == 4 ? SEAMLIGHT_TRANSFER_LINEAR : SEAMLIGHT_TRANSFER_SRGB};
}

static seamlight_status ask_library(seamlight_context *context, const seamlight_image *src, const seamlight_image *dst, wish wanted) {
    const uint32_t filters[] = {dst->width > src->width ? SEAMLIGHT_FILTER_AUTO : SEAMLIGHT_FILTER_AREA, SEAMLIGHT_FILTER_LANCZOS3, SEAMLIGHT_FILTER_MAGIC_KERNEL_SHARP,
                                SEAMLIGHT_FILTER_BICUBIC, SEAMLIGHT_FILTER_MITCHELL, SEAMLIGHT_FILTER_BILINEAR, SEAMLIGHT_FILTER_NEAREST, SEAMLIGHT_FILTER_AUTO};
    const uint32_t methods[] = {SEAMLIGHT_METHOD_AUTO, 0, SEAMLIGHT_METHOD_WARP, SEAMLIGHT_METHOD_CROP};
    if (wanted.action == REMOVE) return seamlight_erase(context, src, dst, NULL);
    if (wanted.action == IMAGE_SIZE) {
        seamlight_resize_options options = {sizeof options, .filter = filters[wanted.method], .sharpness = (float)wanted.sharpness, .level_contrast = (uint32_t)wanted.level};
        return seamlight_resize(context, src, dst, &options);
    }
    seamlight_carve_options carving = {sizeof carving, .auto_protect = reference_face_model != NULL};
    seamlight_retarget_options options = {sizeof options, .method = methods[wanted.method], .stretch = wanted.amount ? (float)(1 - wanted.amount / 100) : 0};
    return wanted.method == CARVE ? seamlight_carve(context, src, dst, &carving) : seamlight_retarget(context, src, dst, &options);
}

document reference(const document *image, int width, int height, wish wanted, const uint8_t *marks) {
    document result = new_document(width, height, image->mode, image->has_alpha, 0);
    seamlight_image src = describe(image), dst = describe(&result);
    seamlight_context *context = seamlight_context_new();
    int8_t *mask = marks ? test_memory((size_t)image->width * (size_t)image->height) : NULL;
    for (int i = 0; mask && i < image->width * image->height; i++) mask[i] = !marks[i] ? 0 : wanted.action == REMOVE ? -1 : 1;
    CHECK(!seamlight_set_mask(context, mask, src.width, src.height, 0) && !seamlight_set_face_model(context, reference_face_model));
    CHECK(!ask_library(context, &src, &dst, wanted));
    seamlight_context_free(context);
    return result;
}
