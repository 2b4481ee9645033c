#include "geom/index/grid.h"

#include <float.h>

enum { CELLS_PER_POINT = 4, MOST_CELLS = 1 << 28 };

/* The side of a cell that holds one point on average. */
static double spacing_of(const sim_grid *grid, sim_domain domain, double expected)
{
    double measure = domain.volume;
    for (size_t axis = grid->axes; axis < grid->dim; axis++)
        measure /= grid->period[axis];
    return sim_max(pow(measure / expected, 1 / (double)grid->axes), DBL_MIN);
}

/* Halves the longest axis until the cells are few enough. Several places then share each cell. */
static void fold(double *sizes, size_t axes, double most)
{
    for (;;) {
        double count = 1;
        size_t longest = 0;
        for (size_t axis = 0; axis < axes; axis++) {
            count *= sizes[axis];
            longest = sizes[axis] > sizes[longest] ? axis : longest;
        }
        if (count <= most)
            return;
        sizes[longest] = ceil(sizes[longest] / 2);
    }
}

static bool coprime(uint32_t a, uint32_t b)
{
    return b ? coprime(b, a % b) : a == 1;
}

static void divide(sim_grid *grid, double side, double most_cells)
{
    double wanted[SIM_GRID_AXES] = {0}, sizes[SIM_GRID_AXES] = {0};
    for (size_t axis = 0; axis < grid->axes; axis++)
        sizes[axis] = wanted[axis] = floor(sim_clamp(grid->period[axis] / side, 1, 1e15));
    fold(sizes, grid->axes, most_cells);
    /* A common factor would fold a slanting strip onto itself, and leave most cells unused. */
    if (sizes[0] < wanted[0] && sizes[1] < wanted[1])
        while (!coprime((uint32_t)sizes[0], (uint32_t)sizes[1]))
            sizes[1]--;
    grid->cell_count = 1;
    for (size_t axis = 0; axis < grid->axes; axis++) {
        /* On a torus, the cells must wrap round a whole number of times. */
        const double steps =
            grid->periodic ? sizes[axis] * floor(wanted[axis] / sizes[axis]) : wanted[axis];
        grid->density[axis] = steps / grid->period[axis];
        grid->size[axis] = (uint32_t)sizes[axis];
        grid->cell_count *= grid->size[axis];
    }
}

bool sim_grid_init(sim_grid *grid, sim_domain domain, double reach, double expected, bool periodic,
                   sim_error *err)
{
    return sim_grid_init_uneven(grid, domain, reach, expected, 1, periodic, err);
}

bool sim_grid_init_uneven(sim_grid *grid, sim_domain domain, double reach, double expected,
                          double crowding, bool periodic, sim_error *err)
{
    *grid = (sim_grid){
        .dim = domain.dim,
        .axes = sim_min_size(domain.dim, SIM_GRID_AXES),
        .periodic = periodic,
    };
    for (size_t axis = 0; axis < grid->dim; axis++)
        grid->period[axis] = domain.hi[axis] - domain.lo[axis];
    for (size_t axis = 0; axis < grid->axes; axis++) {
        grid->lo[axis] = domain.lo[axis];
        if (periodic)
            grid->slack = sim_max(grid->slack, 8 * DBL_EPSILON *
                                                   (fabs(domain.lo[axis]) + fabs(domain.hi[axis])));
    }
    expected = sim_clamp(expected, 1, UINT32_MAX);
    grid->spacing = spacing_of(grid, domain, expected * sim_max(crowding, 1));
    divide(grid, sim_max(reach, grid->spacing), sim_min(CELLS_PER_POINT * expected, MOST_CELLS));
    grid->cells = SIM_NEW(sim_grid_cell, grid->cell_count, err);
    return grid->cells;
}

void sim_grid_clear(sim_grid *grid)
{
    if (grid->ids.size > 0)
        memset(grid->cells, 0, grid->cell_count * sizeof *grid->cells);
    grid->ids.size = 0;
}

void sim_grid_free(sim_grid *grid)
{
    free(grid->cells);
    free(grid->ids.at);
    free(grid->coordinates.at);
    *grid = (sim_grid){0};
}

static inline size_t place_along(const sim_grid *grid, size_t axis, const double *point)
{
    return sim_grid_wrap(sim_grid_step(grid, axis, point[axis]), grid->size[axis]);
}

static inline sim_grid_cell *cell_of(const sim_grid *grid, const double *point)
{
    size_t index = 0;
    for (size_t axis = grid->axes; axis-- > 2;)
        index = index * grid->size[axis] + place_along(grid, axis, point);
    index = index * grid->size[1] + place_along(grid, 1, point);
    return &grid->cells[index * grid->size[0] + place_along(grid, 0, point)];
}

bool sim_grid_reserve(sim_grid *grid, size_t slots, sim_error *err)
{
    return SIM_RESERVE(grid->ids, slots, err) &&
           SIM_RESERVE(grid->coordinates, slots * grid->dim, err);
}

static bool add_slots(sim_grid *grid, size_t count, sim_error *err)
{
    const size_t total = grid->ids.size + count;
    if (total >= UINT32_MAX)
        return sim_fail(err, "too many points for a neighbour search");
    if (!sim_grid_reserve(grid, total, err))
        return false;
    grid->ids.size = total;
    return true;
}

static void store(sim_grid *grid, size_t slot, uint32_t id, const double *point)
{
    grid->ids.at[slot] = id;
    for (size_t axis = 0; axis < grid->dim; axis++)
        grid->coordinates.at[slot * grid->dim + axis] = point[axis];
}

/* Puts the number of each row's cell in `index`, which starts as zeros. */
static void locate_rows(const sim_grid *grid, sim_rows rows, uint32_t *index)
{
    for (size_t axis = grid->axes; axis-- > 0;) {
        const double *column = sim_rows_column(rows, axis);
        const uint32_t size = grid->size[axis];
        for (size_t row = 0; row < rows.count; row++)
            index[row] =
                index[row] * size + sim_grid_wrap(sim_grid_step(grid, axis, column[row]), size);
    }
}

/* A counting sort. Its loops are short, so that many cache misses are under way at once. */
bool sim_grid_load(sim_grid *grid, sim_rows rows, sim_error *err)
{
    sim_grid_clear(grid);
    uint32_t *index = add_slots(grid, rows.count, err) ? SIM_NEW(uint32_t, rows.count, err) : NULL;
    if (!index)
        return false;
    if (rows.count > 0)
        locate_rows(grid, rows, index);
    sim_grid_cell *cells = grid->cells;
    for (size_t row = 0; row < rows.count; row++)
        cells[index[row]].capacity++;
    for (uint32_t i = 0, first = 0; i < grid->cell_count; first += cells[i++].capacity)
        cells[i].first = first;
    for (size_t row = 0; row < rows.count; row++)
        grid->ids.at[cells[index[row]].first + cells[index[row]].size++] = (uint32_t)row;
    for (size_t axis = 0; rows.count > 0 && axis < grid->dim; axis++) {
        const double *column = sim_rows_column(rows, axis);
        for (size_t slot = 0; slot < rows.count; slot++)
            grid->coordinates.at[slot * grid->dim + axis] = column[grid->ids.at[slot]];
    }
    free(index);
    grid->packed = true;
    return true;
}

/* A full cell moves to twice the room at the end. The gaps left never add up to the room in use. */
bool sim_grid_insert(sim_grid *grid, uint32_t id, const double *point, sim_error *err)
{
    sim_grid_cell *cell = cell_of(grid, point);
    grid->packed = false;
    if (cell->size == cell->capacity) {
        const size_t first = grid->ids.size, capacity = cell->size ? 2 * (size_t)cell->size : 2;
        if (!add_slots(grid, capacity, err))
            return false;
        for (size_t i = 0; i < cell->size; i++)
            store(grid, first + i, grid->ids.at[cell->first + i],
                  sim_grid_point(grid, cell->first + i));
        cell->first = (uint32_t)first;
        cell->capacity = (uint32_t)capacity;
    }
    store(grid, cell->first + cell->size++, id, point);
    return true;
}

void sim_grid_remove(sim_grid *grid, uint32_t id, const double *point)
{
    sim_grid_cell *cell = cell_of(grid, point);
    grid->packed = false;
    size_t slot = cell->first;
    while (grid->ids.at[slot] != id)
        slot++;
    const size_t last = cell->first + --cell->size;
    store(grid, slot, grid->ids.at[last], sim_grid_point(grid, last));
}

const sim_grid_cell *sim_grid_plane(const sim_grid *grid, const double *centre, double radius,
                                    uint32_t number)
{
    size_t index = 0, stride = (size_t)grid->size[0] * grid->size[1];
    for (size_t axis = 2; axis < grid->axes; axis++) {
        const sim_grid_span span = sim_grid_span_of(grid, axis, centre[axis], radius);
        index += stride * sim_grid_wrap(span.first + number % span.count, grid->size[axis]);
        stride *= grid->size[axis];
        number /= span.count;
    }
    return number ? NULL : &grid->cells[index];
}

void sim_grid_prefetch(const sim_grid *grid, const double *centre, double radius, bool points)
{
    sim_near near = sim_grid_near(grid, centre, radius);
    if (points) {
        while (sim_near_next_cells(&near))
            __builtin_prefetch(sim_grid_point(grid, near.slot));
        return;
    }
    while (sim_near_next_row(&near)) {
        const size_t last =
            sim_min_size(near.columns.first + near.columns.count, grid->size[0]) - 1;
        __builtin_prefetch(near.row + near.columns.first);
        __builtin_prefetch(&near.row[last].size);
    }
}

bool sim_grid_any_near(const sim_grid *grid, const double *centre, double radius)
{
    sim_near near = sim_grid_near(grid, centre, radius);
    return sim_near_next(&near);
}

static bool meets_every_cell(const sim_grid *grid, const double *centre, double radius)
{
    for (size_t axis = 0; axis < grid->axes; axis++)
        if (sim_grid_span_of(grid, axis, centre[axis], radius).count < grid->size[axis])
            return false;
    return true;
}

static double nearest_within(const sim_grid *grid, const double *centre, double radius,
                             uint32_t except)
{
    double best = INFINITY;
    for (sim_near near = sim_grid_near(grid, centre, radius); best > 0 && sim_near_next(&near);)
        if (near.id != except)
            best = near.limit = near.squared;
    return best;
}

/* The radius doubles until something is found, or until the search takes in every cell anyway. */
double sim_grid_nearest(const sim_grid *grid, const double *centre, uint32_t except)
{
    double radius = grid->spacing;
    for (;;) {
        const double best = nearest_within(grid, centre, radius, except);
        if (isfinite(best) || isinf(radius))
            return best;
        radius = meets_every_cell(grid, centre, 2 * radius) ? (double)INFINITY : 2 * radius;
    }
}
