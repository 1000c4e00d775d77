/* What the tests share: documents, a user at the dialog, and the library itself as the reference for pixels. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "../controls.h"
#include "host.h"
#include "seamlight.h"

/* Each test registers itself. */
void add_test(const char *name, void (*body)(void), int is_on_request);
#define NEW_TEST(name, is_on_request) \
    static void name(void); \
    __attribute__((constructor)) static void add_##name(void) { add_test(#name, name, is_on_request); } \
    static void name(void)
#define TEST(name) NEW_TEST(name, 0)
/* Runs only when it is named. */
#define TEST_ON_REQUEST(name) NEW_TEST(name, 1)

/* The arguments after the test's name. */
extern char **test_arguments;
/* Printed with a failure. */
extern char test_context[128];

enum { WIDTH = 96, HEIGHT = 64, GRAY = 1, RGB = 3, CMYK = 4, RGB_16 = 11, RGB_32 = 16 };
extern const host *const HOSTS[5];

/* documents.c. Pixels are freed after each test. */

void *test_memory(size_t size);
void free_test_memory(void);
/* Textured, and opaque. */
document new_document(int width, int height, int mode, int has_alpha, int masks);
document photo_document(const char *file);
document copy_of(const document *image);
document part_of(const document *image, rect32 area);
float sample_of(const document *image, int x, int y, int plane);
void paint(document *image, rect32 area, int plane, float value);
/* Makes everything around `area` transparent. */
void clear_around(document *image, rect32 area);
void select_oval(document *image, rect32 bounds);
rect32 whole(const document *image);
rect32 visible_bounds(const document *image);
int same_pixels(const document *a, const document *b);
/* Whether `image` has the pixels of `part` with their top left at x and y. */
int holds_at(const document *image, const document *part, int x, int y);

/* user.c */

enum { IMAGE_SIZE, CONTENT_AWARE, REMOVE };
enum { AUTOMATIC, CARVE, WARP, CROP };
enum { LEAVE_AS_IS, TICK, UNTICK };

/* Zero leaves a setting alone. */
typedef struct {
    int action, in_percent, method, level;
    double width, height, sharpness, amount;
    int protect, people, margins;
} wish;

void pick(HWND dialog, int control, int index);
void tick(HWND dialog, int control, int is_ticked);
void press(HWND dialog, int button);
int shows(HWND dialog, int control, const char *words);
void enter(HWND dialog, wish wanted);
void wait_for_preview(HWND dialog);

descriptor as_action(wish wanted);
outcome run_by_dialog(host *program, document *image, wish wanted);
outcome play(host *program, document *image, descriptor action);
outcome repeat(host *program, document *image);
/* As an Action where the host has them, and else through the dialog. */
outcome apply(host *program, document *image, wish wanted);

/* What the library makes of the colours of `image`. `marks` may give a selection to protect or remove. */
document reference(const document *image, int width, int height, wish wanted, const uint8_t *marks);
extern const seamlight_face_model *reference_face_model;
