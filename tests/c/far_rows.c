/* Rows that lie a gibibyte apart, and so past 2^31, give the same results as packed ones. */
#define _DEFAULT_SOURCE
#include <sys/mman.h>

#include "check.h"

#define STRIDE ((ptrdiff_t)1 << 30)

int main(void) {
    uint8_t packed[6][4][4], expected[5][3][4], result[5][3][4];
    uint8_t *sparse = mmap(NULL, 6 * STRIDE, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    CHECK(sparse != MAP_FAILED);
    fill_with_noise(packed, sizeof packed, 1);
    for (int y = 0; y < 6; y++) memcpy(sparse + y * STRIDE, packed[y], sizeof packed[y]);

    seamlight_context *context = seamlight_context_new();
    seamlight_image near = image_of(packed, 4, 6, 0), far = image_of(sparse, 4, 6, 0);
    seamlight_image first = image_of(expected, 3, 5, 0), second = image_of(result, 3, 5, 0);
    far.row_stride = STRIDE;
    CHECK_OK(context, seamlight_downscale(context, &near, &first, NULL));
    CHECK_OK(context, seamlight_downscale(context, &far, &second, NULL));
    CHECK(!memcmp(expected, result, sizeof result));
    CHECK_OK(context, seamlight_carve(context, &near, &first, NULL));
    CHECK_OK(context, seamlight_carve(context, &far, &second, NULL));
    CHECK(!memcmp(expected, result, sizeof result));
    seamlight_context_free(context);
    return munmap(sparse, 6 * STRIDE);
}
