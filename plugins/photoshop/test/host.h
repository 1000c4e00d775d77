/* A stand-in for Photoshop. It reaches the filter record by the documented offsets, and not by the filter's own struct. */
#include <stdint.h>
#include <windows.h>

enum { WIDTH = 96, HEIGHT = 64 };

typedef struct {
    int mode, planes, sample_bytes, has_alpha, has_selection;
    /* Packed and interleaved. */
    uint8_t pixels[WIDTH * HEIGHT * 16];
    /* Cancels once this many thousandths are done; 0 for never. */
    int abort_at;
    char message[256];
} document;

/* An oval. */
int is_selected(int x, int y);

/* Loads the filter by its PiPL, runs it and unloads it. `drive` works the dialog; without it this is Repeat
 * Filter, and a dialog is a failure. */
int run_filter(document *image, void (*drive)(HWND dialog));

void check_at(int holds, const char *what, int line);
#define CHECK(condition) check_at(!!(condition), #condition, __LINE__)
