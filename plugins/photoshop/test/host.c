/* One run of the filter: the record, the selectors, and the pixels that pass. */
#include "host.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "../controls.h"

/* Offers everything, and the whole layer to a filter that asks to write outside the selection. */
const host FULL_HOST = {"full", "MIB8", 1, 1, 1, 1, 1, 1, 1, .offers_whole_layer = 1, .row_padding = 12, .tile_side = 16, .max_space = 20000};
/* As 8bf-host. */
const host BOUNDS_HOST = {"bounds", "MIB8", 1, 1, 1, 1, 1, 1, 1, .masking = MASKS_NEVER, .tile_side = 1024, .max_space = INT32_MAX};
/* As PSFilterPdn. Paint.NET lets no effect change anything outside the selection. */
const host PAINT_NET_LIKE = {"Paint.NET", ".PDN", 1, 1, 1, 0, 1, 1, 1, .offers_whole_layer = 1, .masking = MASKS_ALWAYS, .memory = KEEPS_A_COPY,
                             .choices_keep_their_type = 1, .tile_side = 96, .max_space = 1 << 30};
const host SPETRIC_LIKE = {"spetric", "spHO", 1, 1, 0, 0, 1, 1, 1, .masking = MASKS_ALWAYS, .memory = KEEPS_NOTHING, .handles_have_no_size = 1,
                           .has_empty_descriptor_block = 1, .skips_finish_on_error = 1, .tile_side = 64, .max_space = INT32_MAX};
/* No suite at all, and room for less than a row. */
const host BARE_HOST = {"bare", "\0\0\0\0", .row_padding = 5, .max_space = 600};

enum { PAGE = 4096, PADDING_BYTE = 0xC3 };

/* Ends at a page that may not be touched. */
typedef struct {
    uint8_t *pages, *data;
    rect32 area;
    size_t used_bytes, row_bytes;
    int planes;
} buffer;

static struct {
    host *program;
    const document *image;
    document changed;
    invocation how;
    outcome seen;
    host_record record;
    big_document big;
    rect32 filter_area;
    buffer in, out, mask;
    int in_planes, out_planes, progress, dialogs;
    DWORD thread;
    LARGE_INTEGER last_heard;
} run;

static int is_empty(rect32 area) { return area.right <= area.left || area.bottom <= area.top; }
static int lies_in(rect32 area, rect32 outer) { return area.top >= outer.top && area.left >= outer.left && area.bottom <= outer.bottom && area.right <= outer.right; }
static int16_t clamped(int32_t value) { return (int16_t)(value > INT16_MAX ? INT16_MAX : value); }

static void hear_from_filter(void) {
    LARGE_INTEGER now, rate;
    QueryPerformanceCounter(&now), QueryPerformanceFrequency(&rate);
    double silence = 1000.0 * (double)(now.QuadPart - run.last_heard.QuadPart) / (double)rate.QuadPart;
    if (run.last_heard.QuadPart && silence > run.seen.longest_silence_ms) run.seen.longest_silence_ms = silence;
    run.last_heard = now;
    CHECK(GetCurrentThreadId() == run.thread);
}

static int wants_to_abort(void) { return run.how.abort_at && run.progress >= run.how.abort_at; }

static uint8_t should_abort(void) {
    hear_from_filter();
    run.seen.calls_after_abort += wants_to_abort();
    return (uint8_t)wants_to_abort();
}

static void show_progress(int32_t done, int32_t total) {
    hear_from_filter();
    CHECK(total > 0 && done <= total && 1000LL * done / total >= run.progress);
    run.progress = (int)(1000LL * done / total);
    run.seen.progress_calls++;
}

static rect32 requested(rect16 small, rect32 large) {
    rect32 area = run.big.in_use ? large : (rect32){small.top, small.left, small.bottom, small.right};
    /* spetric's host takes only this for an empty rectangle. */
    CHECK(!is_empty(area) || area.right == 0);
    return area;
}

static int has_requests(void) {
    return !is_empty(requested(run.record.in, run.big.in)) || !is_empty(requested(run.record.out, run.big.out)) || !is_empty(requested(run.record.mask, run.big.mask));
}

static void copy_area(const buffer *part, const document *image, int to_buffer) {
    size_t bytes = (size_t)(part->planes * image->sample_bytes), step = pixel_bytes_of(image);
    for (int y = part->area.top; y < part->area.bottom; y++) {
        uint8_t *ours = pixel_of(image, part->area.left, y), *theirs = part->data + (size_t)(y - part->area.top) * part->row_bytes;
        size_t run_bytes = bytes == step ? part->used_bytes : bytes;
        for (size_t done = 0; done < part->used_bytes; done += run_bytes, ours += step) {
            memcpy(to_buffer ? theirs + done : ours, to_buffer ? ours : theirs + done, run_bytes);
        }
    }
}

static size_t serve(buffer *part, const document *image, rect32 area, int planes, DWORD access) {
    if (is_empty(area)) return 0;
    size_t used = (size_t)(area.right - area.left) * (size_t)(planes * image->sample_bytes), row = used + (size_t)run.program->row_padding;
    size_t size = row * (size_t)(area.bottom - area.top), rounded = (size + PAGE - 1) / PAGE * PAGE;
    uint8_t *pages = VirtualAlloc(NULL, rounded + PAGE, MEM_RESERVE, PAGE_NOACCESS);
    CHECK(VirtualAlloc(pages, rounded, MEM_COMMIT, PAGE_READWRITE));
    *part = (buffer){pages, memset(pages + rounded - size, PADDING_BYTE, size), area, used, row, planes};
    copy_area(part, image, 1);
    CHECK(VirtualProtect(pages, rounded, access, &access));
    return size;
}

static void take_back(buffer *part) {
    for (int y = 0; y < part->area.bottom - part->area.top; y++) {
        for (size_t at = part->used_bytes; at < part->row_bytes; at++) CHECK(part->data[(size_t)y * part->row_bytes + at] == PADDING_BYTE);
    }
    if (part->pages && part == &run.out) copy_area(part, &run.changed, 0);
    if (part->pages) VirtualFree(part->pages, 0, MEM_RELEASE);
    *part = (buffer){0};
}

static int16_t advance(void) {
    host_record *record = &run.record;
    rect32 in = requested(record->in, run.big.in), out = requested(record->out, run.big.out), mask = requested(record->mask, run.big.mask);
    hear_from_filter();
    /* Hosts differ in what they pad with, if they pad at all. spetric's serves only plane ranges that start at 0. */
    CHECK(is_empty(in) || (lies_in(in, (rect32){0, 0, run.image->height, run.image->width}) && record->in_low == 0 && record->in_high < run.in_planes));
    CHECK(is_empty(out) || (lies_in(out, run.filter_area) && record->out_low == 0 && record->out_high < run.out_planes));
    CHECK(is_empty(mask) || (lies_in(mask, run.filter_area) && record->has_mask));
    take_back(&run.in), take_back(&run.out), take_back(&run.mask);
    document selection = {run.image->width, run.image->height, .colors = 1, .sample_bytes = 1, .pixels = run.image->selection};
    size_t size = serve(&run.in, run.image, in, record->in_high + 1, PAGE_READONLY) + serve(&run.out, &run.changed, out, record->out_high + 1, PAGE_READWRITE) +
                  serve(&run.mask, &selection, mask, 1, PAGE_READONLY);
    CHECK(size <= (size_t)run.program->max_space);
    if (size > run.seen.largest_request) run.seen.largest_request = size;
    run.seen.output_requests += !is_empty(out);
    record->in_data = run.in.data, record->in_row_bytes = (int32_t)run.in.row_bytes;
    record->out_data = run.out.data, record->out_row_bytes = (int32_t)run.out.row_bytes;
    record->mask_data = run.mask.data, record->mask_row_bytes = (int32_t)run.mask.row_bytes;
    return 0;
}

static rect32 find_filter_area(void) {
    const document *image = run.image;
    if (!image->selection || image->is_floating || run.program->offers_whole_layer) return (rect32){0, 0, image->height, image->width};
    rect32 area = {image->height, image->width, 0, 0};
    for (int y = 0; y < image->height; y++) {
        for (int x = 0; x < image->width; x++) {
            if (image->selection[y * image->width + x]) area = (rect32){min(area.top, y), min(area.left, x), max(area.bottom, y + 1), max(area.right, x + 1)};
        }
    }
    return area;
}

static void describe_planes(HMODULE filter) {
    const document *image = run.image;
    host_record *record = &run.record;
    int32_t length;
    record->filter_case = (int16_t)(image->is_floating ? 3 : (image->is_locked ? 6 : image->has_alpha ? 4 : 1) + !!image->selection);
    const uint8_t *wishes = find_property(filter, "fici", &length) + 4 * (record->filter_case - 1);
    CHECK(length == 28 && wishes[0] == 1 && wishes[1] == 1);
    CHECK(!run.program->offers_whole_layer || wishes[2] & 8);
    /* A layer's masks come only on request, and only with transparency that may be changed. */
    int16_t colors = (int16_t)image->colors, masks = (int16_t)(!image->has_alpha || (wishes[2] & 4 && !image->is_locked) ? image->masks : 0);
    run.in_planes = record->planes = (int16_t)(colors + image->has_alpha + masks);
    run.out_planes = image->is_locked ? colors : run.in_planes;
    if (!run.program->has_plane_groups) return;
    record->in_groups = image->has_alpha ? (plane_groups){colors, 1, masks, 0, 0} : (plane_groups){.others = record->planes};
    record->out_groups = image->is_locked ? (plane_groups){.others = colors} : record->in_groups;
    record->absolute_groups = record->in_groups;
    record->depth = 8 * image->sample_bytes;
}

static void describe_document(HMODULE filter) {
    const document *image = run.image;
    const host *program = run.program;
    host_record *record = &run.record;
    rect32 area = run.filter_area = find_filter_area();
    /* A size that does not fit is clamped where there are big documents, and wraps where there are none. */
    record->size = record->whole_size = program->has_big_documents ? (point16){clamped(image->height), clamped(image->width)} : (point16){(int16_t)image->height, (int16_t)image->width};
    record->filter = (rect16){clamped(area.top), clamped(area.left), clamped(area.bottom), clamped(area.right)};
    run.big = (big_document){.size = {image->height, image->width}, .filter = area, .whole_size = {image->height, image->width}};
    if (!is_empty(image->canvas)) {
        rect32 canvas = image->canvas;
        run.big.whole_size = (point32){canvas.bottom - canvas.top, canvas.right - canvas.left};
        if (!image->selection) run.big.floating_at = (point32){-canvas.top, -canvas.left};
        record->whole_size = (point16){clamped(run.big.whole_size.v), clamped(run.big.whole_size.h)};
        record->floating_at = (point16){clamped(run.big.floating_at.v), clamped(run.big.floating_at.h)};
    }
    record->mode = (int16_t)image->mode;
    record->is_floating = (uint8_t)image->is_floating;
    record->has_mask = image->selection && !program->gives_no_mask;
    record->auto_mask = record->has_mask && !image->is_floating && program->masking == MASKS_IF_ASKED;
    record->in_tiles = record->out_tiles = record->mask_tiles = (tile_grid){(int16_t)program->tile_side, (int16_t)program->tile_side, {0, 0}};
    record->offers_icc = program->has_handles;
    if (image->icc && program->has_handles) record->icc = handle_holding(image->icc, record->icc_size = image->icc_size);
    describe_planes(filter);
}

static void offer_services(descriptor_parameters *scripting, uint8_t *error_text) {
    static HWND no_window;
    host *program = run.program;
    host_record *record = &run.record;
    const descriptor *played = run.how.play ? run.how.play : &program->recorded;
    memcpy(record->signature, program->signature, 4);
    record->max_space = record->buffer_space = program->max_space;
    record->parameters = program->parameters;
    record->in_rate = record->mask_rate = 0x10000;
    if (program->has_callbacks) record->abort = should_abort, record->progress = show_progress, record->platform = &no_window;
    if (program->has_advance) record->advance = advance;
    if (program->has_handles) record->handle_suite = &HANDLE_SUITE;
    if (program->has_big_documents) record->big = &run.big;
    if (program->has_error_text) record->error_text = error_text;
    if (program->has_descriptors || program->has_empty_descriptor_block) record->scripting = scripting;
    handles_have_no_size = program->handles_have_no_size, choices_keep_their_type = program->choices_keep_their_type;
    if (!program->has_descriptors) return;
    *scripting = (descriptor_parameters){.play = (int16_t)(run.how.drive ? PLAY_WITH_DIALOG : run.how.play_mode), .record = 2, .writing = &WRITING_SUITE, .reading = &READING_SUITE};
    if (played->count) scripting->descriptor = handle_holding(played, sizeof *played);
}

static BOOL CALLBACK find_dialog(HWND window, LPARAM found) {
    char title[16] = "";
    GetWindowTextA(window, title, sizeof title);
    if (!strcmp(title, "Seamlight") && IsWindowVisible(window)) *(HWND *)found = window;
    return TRUE;
}

/* Timers fire inside a dialog's own message loop. */
static void CALLBACK on_timer(HWND window, UINT message, UINT_PTR timer, DWORD time) {
    static int is_driving;
    HWND dialog = NULL;
    (void)window, (void)message, (void)timer, (void)time;
    if (!is_driving) EnumThreadWindows(GetCurrentThreadId(), find_dialog, (LPARAM)&dialog);
    if (!dialog) return;
    is_driving = 1;
    if (GetDlgItem(dialog, CONTROL_ACTION)) {
        CHECK(run.how.drive && run.dialogs++ == 0);
        run.how.drive(dialog);
    } else {
        GetDlgItemTextA(dialog, 0xFFFF, run.seen.message_box, sizeof run.seen.message_box);
        EndDialog(dialog, IDOK);
    }
    run.last_heard.QuadPart = 0;
    is_driving = 0;
}

static int16_t call(HMODULE filter, int16_t selector) {
    int32_t length;
    void (*entry)(int16_t, void *, intptr_t *, int16_t *) = (void *)GetProcAddress(filter, (const char *)find_property(filter, "8664", &length));
    int16_t result = 12345;
    host_record before = run.record, *after = &run.record;
    CHECK(entry);
    entry(selector, after, &run.program->data, &result);
    /* It may change these and nothing else. The first two runs of fields are the areas with their planes and pixels. */
    memcpy(&before.in, &after->in, offsetof(host_record, is_floating) - offsetof(host_record, in));
    memcpy(&before.mask, &after->mask, offsetof(host_record, native_background) - offsetof(host_record, mask));
    before.parameters = after->parameters, before.auto_mask = after->auto_mask;
    CHECK(!memcmp(&before, after, sizeof before));
    check_suites_are_idle();
    return result;
}

static int16_t call_selectors(HMODULE filter) {
    /* 8bf-host asks for parameters whenever it has none, also when it plays an Action. */
    int is_first = run.program->has_descriptors && !run.record.parameters;
    int16_t result = run.how.drive || is_first ? call(filter, 1) : 0;
    if (!result) result = call(filter, 2);
    if (!result) result = call(filter, 3);
    if (result) return result;
    while (!result && has_requests()) {
        advance();
        result = call(filter, 4);
        if (!result && wants_to_abort()) result = CANCELLED;
    }
    if (!result || !run.program->skips_finish_on_error) CHECK(call(filter, 5) == 0);
    return result;
}

static void commit(document *image) {
    int masks = image->selection && !image->is_floating && (run.program->masking == MASKS_ALWAYS || (run.program->masking == MASKS_IF_ASKED && run.record.auto_mask));
    size_t bytes = pixel_bytes_of(image);
    if (!masks) memcpy(image->pixels, run.changed.pixels, bytes_of(image));
    for (size_t at = 0; masks && at < bytes_of(image); at++) {
        int share = image->selection[at / bytes];
        CHECK(image->sample_bytes == 1 || share % 255 == 0);
        image->pixels[at] = (uint8_t)((run.changed.pixels[at] * share + image->pixels[at] * (255 - share) + 127) / 255);
    }
}

static void remember(HMODULE filter, const descriptor_parameters *scripting) {
    host *program = run.program;
    int32_t size;
    if (!run.seen.result && program->has_descriptors) {
        program->recorded = *(const descriptor *)handle_contents(scripting->descriptor, &size);
        CHECK(scripting->record == 0);
        check_against_dictionary(filter, &program->recorded);
    }
    program->parameters = program->memory == KEEPS_NOTHING ? NULL : run.record.parameters;
    if (program->memory != KEEPS_ALL) program->data = 0;
    if (program->memory == KEEPS_A_COPY && program->parameters) {
        const void *bytes = handle_contents(program->parameters, &size);
        program->parameters = handle_holding(bytes, size);
        dispose_handle(run.record.parameters);
    }
}

outcome run_filter(host *program, document *image, invocation how) {
    uint8_t error_text[256] = {0};
    descriptor_parameters scripting = {0};
    HMODULE filter = LoadLibraryA("Seamlight.8bf");
    CHECK(filter);
    memset(&run, 0, sizeof run);
    run.program = program, run.image = image, run.how = how, run.thread = GetCurrentThreadId();
    run.changed = *image;
    run.changed.pixels = memcpy(malloc(bytes_of(image)), image->pixels, bytes_of(image));
    describe_document(filter);
    offer_services(&scripting, error_text);

    UINT_PTR timer = SetTimer(NULL, 0, 10, on_timer);
    run.seen.result = call_selectors(filter);
    KillTimer(NULL, timer);
    take_back(&run.in), take_back(&run.out), take_back(&run.mask);
    if (!run.seen.result) {
        CHECK(run.dialogs == !!how.drive && (run.progress == 1000 || !program->has_callbacks));
        commit(image);
    }
    free(run.changed.pixels);
    snprintf(run.seen.message, sizeof run.seen.message, "%.*s", error_text[0], error_text + 1);
    CHECK((run.seen.result == REFUSED) == (*run.seen.message != 0));
    remember(filter, &scripting);
    CHECK(FreeLibrary(filter) && !GetModuleHandleA("Seamlight.8bf"));
    return run.seen;
}
