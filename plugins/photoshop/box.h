/* Rectangles of pixels, laid out as the host's 32-bit ones. The bottom row and the right column are not included. */
#ifndef BOX_H
#define BOX_H

#include <stdint.h>

typedef struct {
    int32_t top, left, bottom, right;
} box;

static inline int32_t lesser(int32_t a, int32_t b) { return a < b ? a : b; }
static inline int32_t greater(int32_t a, int32_t b) { return a > b ? a : b; }

static inline int32_t box_width(box area) { return area.right - area.left; }
static inline int32_t box_height(box area) { return area.bottom - area.top; }
/* Axis 0 is the width, and 1 the height. */
static inline int32_t box_side(box area, int axis) { return axis ? box_height(area) : box_width(area); }
static inline int64_t box_pixels(box area) { return (int64_t)box_width(area) * box_height(area); }
static inline int box_is_empty(box area) { return area.right <= area.left || area.bottom <= area.top; }
static inline int box_equals(box a, box b) { return a.top == b.top && a.left == b.left && a.bottom == b.bottom && a.right == b.right; }

/* All zeros if there is none, which is the only empty rectangle that every host knows as such. */
static inline box box_overlap(box a, box b) {
    box both = {greater(a.top, b.top), greater(a.left, b.left), lesser(a.bottom, b.bottom), lesser(a.right, b.right)};
    return box_is_empty(both) ? (box){0} : both;
}

static inline box box_around(box a, box b) {
    if (box_is_empty(a) || box_is_empty(b)) return box_is_empty(a) ? b : a;
    return (box){lesser(a.top, b.top), lesser(a.left, b.left), greater(a.bottom, b.bottom), greater(a.right, b.right)};
}

static inline int box_contains(box outer, box inner) { return box_equals(box_overlap(outer, inner), inner); }

#endif
