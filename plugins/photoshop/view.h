/* The control that shows a frame of the preview, zoomed and dragged. It reads only the pixels that are in sight. */
#ifndef VIEW_H
#define VIEW_H

#include "preview.h"

typedef struct {
    const layer *image;
    frame shown;
    /* Screen pixels to one of the result; 0 fits all of it in. */
    double zoom;
    /* The point in the middle of the control, as shares of the result's sides. */
    double centre[2];
    POINT dragged_from;
    WNDPROC inherited;
} view;

/* Takes over a static control, which `state` must outlive. */
void attach_view(view *state, HWND control, const layer *image);

#endif
