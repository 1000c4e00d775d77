/* Reads the current image out. While a line is read pixel by pixel, the carver's line buffer holds it. */
#include "carver.h"

void lqr_carver_scan_reset(LqrCarver *carver) { carver->scan_line = carver->scan_position = 0; }
int lqr_carver_scan_by_row(LqrCarver *carver) { return !shape_of(carver)->changes_height; }

static bool load_line(LqrCarver *carver, const Shape *shape) {
    if (carver->scan_line == line_count(shape)) return lqr_carver_scan_reset(carver), false;
    gather_line(shape, &carver->layers[PIXELS], carver->scan_line, shape->change, carver->line);
    return true;
}

int lqr_carver_scan_ext(LqrCarver *carver, int *x, int *y, void **pixel) {
    const Shape *shape = shape_of(carver);
    if (carver->scan_position == 0 && !load_line(carver, shape)) return FALSE;
    *x = shape->changes_height ? carver->scan_line : carver->scan_position;
    *y = shape->changes_height ? carver->scan_position : carver->scan_line;
    *pixel = (char *)carver->line + (size_t)carver->scan_position * pixel_size(&carver->layers[PIXELS]);
    if (++carver->scan_position == current_length(shape)) carver->scan_line++, carver->scan_position = 0;
    return TRUE;
}

int lqr_carver_scan_line_ext(LqrCarver *carver, int *index, void **line) {
    if (!load_line(carver, shape_of(carver))) return FALSE;
    *index = carver->scan_line++;
    *line = carver->line;
    carver->scan_position = 0;
    return TRUE;
}

int lqr_carver_scan(LqrCarver *carver, int *x, int *y, unsigned char **pixel) {
    void *samples;
    if (carver->layers[PIXELS].depth != LQR_COLDEPTH_8I || !lqr_carver_scan_ext(carver, x, y, &samples)) return FALSE;
    *pixel = samples;
    return TRUE;
}

int lqr_carver_scan_line(LqrCarver *carver, int *index, unsigned char **line) {
    void *samples;
    if (carver->layers[PIXELS].depth != LQR_COLDEPTH_8I || !lqr_carver_scan_line_ext(carver, index, &samples)) return FALSE;
    *line = samples;
    return TRUE;
}
