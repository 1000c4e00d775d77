/* Visibility maps. A map holds rows where a carver holds lines, and is checked before a carver takes it. */
#include "carver.h"

struct _LqrVMap {
    int *ranks;
    int width, height, depth, orientation;
};

struct _LqrVMapList {
    LqrVMap *map;
    LqrVMapList *next;
};

LqrVMap *lqr_vmap_new(int *ranks, int width, int height, int depth, int orientation) {
    LqrVMap *map = malloc(sizeof *map);
    if (map) *map = (LqrVMap){ranks, width, height, depth, orientation};
    return map;
}

void lqr_vmap_destroy(LqrVMap *map) {
    if (map) free(map->ranks);
    free(map);
}

int *lqr_vmap_get_data(LqrVMap *map) { return map->ranks; }
int lqr_vmap_get_width(LqrVMap *map) { return map->width; }
int lqr_vmap_get_height(LqrVMap *map) { return map->height; }
int lqr_vmap_get_depth(LqrVMap *map) { return map->depth; }
int lqr_vmap_get_orientation(LqrVMap *map) { return map->orientation; }

static size_t index_in_rows(const Shape *shape, int line, int position) {
    return shape->changes_height ? (size_t)position * (size_t)shape->width + (size_t)line
                                 : (size_t)line * (size_t)shape->width + (size_t)position;
}

LqrVMap *lqr_vmap_dump(LqrCarver *carver) {
    if (!carver) return NULL;
    const Shape *shape = shape_of(carver);
    int *rows = allocate((size_t)shape->width, (size_t)shape->height, sizeof *rows);
    LqrVMap *map = rows ? lqr_vmap_new(rows, shape->width, shape->height, shape->depth, shape->changes_height) : NULL;
    if (!map) return free(rows), NULL;
    const int *rank = shape->ranks;
    /* Where one pixel of each line is left, those count as a last seam. */
    int rest = shape->depth == reference_length(shape) - 1 ? shape->depth + 1 : 0;
    for (int line = 0; rank && line < line_count(shape); line++) {
        for (int position = 0; position < reference_length(shape); position++, rank++) {
            rows[index_in_rows(shape, line, position)] = *rank ? *rank : rest;
        }
    }
    return map;
}

/* Fills in the shape's ranks, and fails unless each seam has exactly one pixel on each line. */
static LqrRetVal read_ranks(Shape *shape, const int *rows, int *lines_with_seam) {
    int *out = shape->ranks;
    for (int line = 0; line < line_count(shape); line++) {
        int found = 0;
        for (int position = 0; position < reference_length(shape); position++, out++) {
            int rank = rows[index_in_rows(shape, line, position)];
            LQR_CATCH_F(rank >= 0);
            if (rank == 0 || rank > shape->depth) continue;
            LQR_CATCH_F(lines_with_seam[rank]++ == line);
            *out = rank;
            found++;
        }
        LQR_CATCH_F(found == shape->depth);
    }
    return LQR_OK;
}

LqrRetVal lqr_vmap_load(LqrCarver *carver, LqrVMap *map) {
    LQR_CATCH(usable(carver));
    LQR_CATCH_F(map && map->ranks && !carver->initialised && !carver->owner);
    Shape shape = {map->width, map->height, map->orientation != 0, map->depth, NULL, 0};
    LQR_CATCH_F(shape.width == carver->shape.width && shape.height == carver->shape.height);
    LQR_CATCH_F(shape.depth >= 0 && shape.depth <= reference_length(&shape));

    shape.ranks = allocate((size_t)shape.width, (size_t)shape.height, sizeof *shape.ranks);
    int *lines_with_seam = allocate((size_t)shape.depth + 1, 1, sizeof *lines_with_seam);
    LqrRetVal result = shape.ranks && lines_with_seam ? read_ranks(&shape, map->ranks, lines_with_seam) : LQR_NOMEM;
    free(lines_with_seam);
    if (result != LQR_OK) return free(shape.ranks), result;
    free(carver->shape.ranks);
    carver->shape = shape;
    carver->enlargement = 2;
    set_change(carver, 0);
    return LQR_OK;
}

void lqr_carver_set_dump_vmaps(LqrCarver *carver) { carver->stores_maps = true; }
void lqr_carver_set_no_dump_vmaps(LqrCarver *carver) { carver->stores_maps = false; }

LqrRetVal lqr_vmap_internal_dump(LqrCarver *carver) {
    LQR_CATCH(usable(carver));
    LqrVMapList *entry = calloc(1, sizeof *entry), **link = &carver->maps;
    if (!entry || !(entry->map = lqr_vmap_dump(carver))) return free(entry), LQR_NOMEM;
    while (*link) link = &(*link)->next;
    *link = entry;
    return LQR_OK;
}

LqrVMapList *lqr_vmap_list_start(LqrCarver *carver) { return carver->maps; }
LqrVMapList *lqr_vmap_list_next(LqrVMapList *list) { return list ? list->next : NULL; }
LqrVMap *lqr_vmap_list_current(LqrVMapList *list) { return list ? list->map : NULL; }

LqrRetVal lqr_vmap_list_foreach(LqrVMapList *list, LqrVMapFunc visit, void *user) {
    for (; list; list = list->next) LQR_CATCH(visit(list->map, user));
    return LQR_OK;
}

void free_maps(LqrVMapList *list) {
    while (list) {
        LqrVMapList *next = list->next;
        lqr_vmap_destroy(list->map);
        free(list);
        list = next;
    }
}
