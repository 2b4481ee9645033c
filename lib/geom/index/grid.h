/* The neighbour grid: finds the points near a place in constant time, in any dimension.
 *
 * Each cell keeps its points side by side. The cells wrap round, so the number of them follows the
 * number of points however sparse the domain is, and a point may lie anywhere.
 *
 *     for (sim_near near = sim_grid_near(&grid, place, r); sim_near_next(&near);)
 *         use(near.id, near.squared);
 *
 * Any number of threads may search while none changes the grid. */
#ifndef SIM_GEOM_INDEX_GRID_H
#define SIM_GEOM_INDEX_GRID_H

#include "core/block.h"
#include "geom/index/bounds.h"

/* Further axes count towards distances, but do not divide the cells. */
enum { SIM_GRID_AXES = 6 };

typedef struct {
    uint32_t first, size, capacity;
} sim_grid_cell;

typedef struct {
    size_t dim, axes;
    double lo[SIM_GRID_AXES], density[SIM_GRID_AXES]; /* cells per unit length */
    uint32_t size[SIM_GRID_AXES];
    double spacing; /* the side of a cube that expects one point */
    bool periodic;
    double period[SIM_MAX_DIM];
    double slack; /* round-off in going round the torus */

    sim_grid_cell *cells;
    size_t cell_count;
    bool packed;                    /* each cell's points start where the last one's end */
    SIM_VECTOR(uint32_t) ids;       /* by slot */
    SIM_VECTOR(double) coordinates; /* dim to a slot */
} sim_grid;

/* Makes an empty grid for about `expected` points in the domain, and searches of radius about
 * `reach`, which may be 0 or infinite. If periodic, distances are those on the torus of the
 * domain's bounding box, where points must then lie. */
bool sim_grid_init(sim_grid *grid, sim_domain domain, double reach, double expected, bool periodic,
                   sim_error *err);
/* As sim_grid_init, with cells sized for points whose greatest intensity is `crowding` times their
 * mean intensity. */
bool sim_grid_init_uneven(sim_grid *grid, sim_domain domain, double reach, double expected,
                          double crowding, bool periodic, sim_error *err);
/* Makes room ahead for so many slots. A loaded point takes one, and an inserted point about two. */
bool sim_grid_reserve(sim_grid *grid, size_t slots, sim_error *err);
void sim_grid_clear(sim_grid *grid);
void sim_grid_free(sim_grid *grid);

/* Replaces the contents with the rows, whose ids count from 0. Slots then run from 0 in the order
 * of the cells, which is the order to visit a large pattern in. */
bool sim_grid_load(sim_grid *grid, sim_rows rows, sim_error *err);
/* Adds a point. Inserting and removing move other points, so they end any search under way. */
bool sim_grid_insert(sim_grid *grid, uint32_t id, const double *point, sim_error *err);
/* Removes a point, which must be in the grid with this id. */
void sim_grid_remove(sim_grid *grid, uint32_t id, const double *point);

/* The coordinates of the point in a slot. */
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

/* The squared distance between two points, on the torus if the grid is periodic. */
static inline double sim_grid_squared(const sim_grid *grid, const double *a, const double *b)
{
    double squared = sim_square(sim_grid_offset(grid, 0, a[0], b[0])) +
                     sim_square(sim_grid_offset(grid, 1, a[1], b[1]));
    for (size_t axis = 2; axis < grid->dim; axis++)
        squared += sim_square(sim_grid_offset(grid, axis, a[axis], b[axis]));
    return squared;
}

/* The number of the cell that holds a coordinate, along one axis, before wrapping round. */
static inline int64_t sim_grid_step(const sim_grid *grid, size_t axis, double value)
{
    return sim_floor(sim_clamp((value - grid->lo[axis]) * grid->density[axis], -0x1p60, 0x1p60));
}

/* A cell's number modulo the number of cells on its axis. */
static inline uint32_t sim_grid_wrap(int64_t step, uint32_t size)
{
    if ((uint64_t)step < size)
        return (uint32_t)step;
    step %= size;
    return (uint32_t)(step < 0 ? step + size : step);
}

/* Consecutive cells along an axis, which may wrap round but never repeat. */
typedef struct {
    uint32_t first, count;
} sim_grid_span;

/* The cells along an axis that come within `radius` of the coordinate `centre`. */
static inline sim_grid_span sim_grid_span_of(const sim_grid *grid, size_t axis, double centre,
                                             double radius)
{
    const uint32_t size = grid->size[axis];
    const int64_t first = sim_grid_step(grid, axis, centre - (radius + grid->slack));
    const int64_t count = sim_grid_step(grid, axis, centre + (radius + grid->slack)) - first + 1;
    return count < size ? (sim_grid_span){sim_grid_wrap(first, size), (uint32_t)count}
                        : (sim_grid_span){0, size};
}

/* Takes cells off the front of a span, no further than the end of the axis. Returns the first. */
static inline size_t sim_grid_take(sim_grid_span *span, uint32_t count, uint32_t size)
{
    const uint32_t first = span->first;
    *span = (sim_grid_span){first + count < size ? first + count : 0, span->count - count};
    return first;
}

/* The planes of cells that a search meets on the axes after the second, by number; then NULL. */
const sim_grid_cell *sim_grid_plane(const sim_grid *grid, const double *centre, double radius,
                                    uint32_t number);

/* A search under way. Its address never leaves the caller, so it can live in registers. */
typedef struct {
    uint32_t id; /* of the point just found */
    const double *point;
    double squared; /* its squared distance */

    const sim_grid *grid;
    const double *centre;
    double radius, limit;
    uint32_t slot, end, planes_done;
    sim_grid_span columns, rows, columns_left, rows_left;
    const sim_grid_cell *plane, *row;
} sim_near;

/* Finds, once each, the points at a distance strictly below `radius`: one at the centre too. */
static inline sim_near sim_grid_near(const sim_grid *grid, const double *centre, double radius)
{
    const sim_grid_span rows = sim_grid_span_of(grid, 1, centre[1], radius);
    return (sim_near){
        .grid = grid,
        .centre = centre,
        .radius = radius,
        .limit = radius * radius,
        .columns = sim_grid_span_of(grid, 0, centre[0], radius),
        .rows = rows,
        .rows_left = rows,
        .plane = grid->axes > 2 ? sim_grid_plane(grid, centre, radius, 0) : grid->cells,
    };
}

/* Moves a search on to its next row of cells. False if there is none. */
static inline bool sim_near_next_row(sim_near *near)
{
    const sim_grid *grid = near->grid;
    if (!near->rows_left.count) {
        if (grid->axes == 2)
            return false;
        near->plane = sim_grid_plane(grid, near->centre, near->radius, ++near->planes_done);
        if (!near->plane)
            return false;
        near->rows_left = near->rows;
    }
    near->row = near->plane + sim_grid_take(&near->rows_left, 1, grid->size[1]) * grid->size[0];
    near->columns_left = near->columns;
    return true;
}

/* Sets near->slot and near->end to the next run of candidates: one cell's points, or in a packed
 * grid those of a row of cells. False if there is none. */
static inline bool sim_near_next_cells(sim_near *near)
{
    if (!near->columns_left.count && !sim_near_next_row(near))
        return false;
    const sim_grid_span left = near->columns_left;
    const uint32_t size = near->grid->size[0];
    const uint32_t count =
        near->grid->packed ? (uint32_t)sim_min_size(left.count, size - left.first) : 1;
    const sim_grid_cell *cells = near->row + sim_grid_take(&near->columns_left, count, size);
    near->slot = cells->first;
    near->end = cells[count - 1].first + cells[count - 1].size;
    return true;
}

/* Finds the next point, and sets near->id, near->point and near->squared. False at the end. */
__attribute__((always_inline)) static inline bool sim_near_next(sim_near *near)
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
    } while (sim_near_next_cells(near));
    return false;
}

/* Whether any point is at a distance strictly below `radius`. */
bool sim_grid_any_near(const sim_grid *grid, const double *centre, double radius);

/* Searches at scattered places in a large grid mostly wait for memory. Where the places are known
 * beforehand, fetch a place's cells some 16 searches early, and then its points some 8 early. */
void sim_grid_prefetch(const sim_grid *grid, const double *centre, double radius, bool points);

#define SIM_NO_ID UINT32_MAX

/* The squared distance to the nearest point other than `except`; infinite if there is none. */
double sim_grid_nearest(const sim_grid *grid, const double *centre, uint32_t except);

#endif
