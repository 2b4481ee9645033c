/* The neighbour grid: finds the points near a place in constant time, in any dimension.
 *
 * Each cell keeps its points side by side. The cells wrap round, so the number of them follows the
 * number of points however sparse the window is, and a point may lie anywhere.
 *
 *     for (sim_near near = sim_grid_near(&grid, place, r); sim_near_next(&near);)
 *         use(near.id, near.squared);
 *
 * Any number of threads may search while none changes the grid. */
#ifndef SIM_GEOM_GRID_H
#define SIM_GEOM_GRID_H

#include "geom/window.h"

/* Further axes count towards distances, but do not divide the cells. */
enum { SIM_GRID_AXES = 6 };

typedef struct {
    uint32_t first, size, capacity;
} sim_grid_cell;

typedef struct {
    size_t dim, axes;
    double lo[SIM_GRID_AXES], density[SIM_GRID_AXES]; /* cells a unit of length */
    int64_t size[SIM_GRID_AXES];
    bool periodic;
    double period[SIM_MAX_DIM];

    sim_grid_cell *cells;
    size_t cell_count;
    SIM_VECTOR(uint32_t) ids;       /* by slot */
    SIM_VECTOR(double) coordinates; /* dim to a slot */
} sim_grid;

/* For about `expected` points in the window, and searches of about `reach`, which may be 0 or
 * infinite. If periodic, distances are those on the torus of the window's bounding box, where
 * points must then lie. */
bool sim_grid_init(sim_grid *grid, const sim_window *window, double reach, double expected,
                   bool periodic, sim_error *err);
void sim_grid_clear(sim_grid *grid);
void sim_grid_free(sim_grid *grid);

/* Replaces the contents with the rows, whose ids count from 0. Slots then run from 0 in the order
 * of the cells, which is the order to visit a large pattern in. */
bool sim_grid_load(sim_grid *grid, sim_rows rows, sim_error *err);
bool sim_grid_insert(sim_grid *grid, uint32_t id, const double *point, sim_error *err);
/* The point must be in the grid, with this id. */
void sim_grid_remove(sim_grid *grid, uint32_t id, const double *point);

static inline const double *sim_grid_point(const sim_grid *grid, size_t slot)
{
    return grid->coordinates.at + slot * grid->dim;
}

/* b - a along an axis; on a torus, the shorter way. */
static inline double sim_grid_offset(const sim_grid *grid, size_t axis, double a, double b)
{
    const double offset = b - a;
    return grid->periodic && 2 * fabs(offset) > grid->period[axis]
               ? offset - copysign(grid->period[axis], offset)
               : offset;
}

static inline double sim_grid_squared(const sim_grid *grid, const double *a, const double *b)
{
    double squared = sim_square(sim_grid_offset(grid, 0, a[0], b[0])) +
                     sim_square(sim_grid_offset(grid, 1, a[1], b[1]));
    for (size_t axis = 2; axis < grid->dim; axis++)
        squared += sim_square(sim_grid_offset(grid, axis, a[axis], b[axis]));
    return squared;
}

/* A search under way. */
typedef struct {
    uint32_t id; /* of the point just found */
    const double *point;
    double squared; /* its squared distance */

    const sim_grid *grid;
    const double *centre;
    double limit;
    uint32_t slot, end;
    struct {
        int64_t first, count, done;
    } range[SIM_GRID_AXES];
} sim_near;

/* Finds, once each, the points at a distance strictly below `radius`: one at the centre too. */
sim_near sim_grid_near(const sim_grid *grid, const double *centre, double radius);
bool sim_near_next_cell(sim_near *near);

static inline bool sim_near_next(sim_near *near)
{
    do {
        while (near->slot < near->end) {
            const uint32_t slot = near->slot++;
            near->point = sim_grid_point(near->grid, slot);
            near->squared = sim_grid_squared(near->grid, near->centre, near->point);
            if (near->squared < near->limit) {
                near->id = near->grid->ids.at[slot];
                return true;
            }
        }
    } while (sim_near_next_cell(near));
    return false;
}

#define SIM_NO_ID UINT32_MAX

/* The squared distance to the nearest point other than `except`; infinite if there is none. */
double sim_grid_nearest(const sim_grid *grid, const double *centre, uint32_t except);

#endif
