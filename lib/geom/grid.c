#include "geom/grid.h"

enum { CELLS_PER_POINT = 4, MOST_CELLS = 1 << 28 };

/* Cells are as wide as the reach, or wide enough to hold a point each. */
static double cell_side(const sim_grid *grid, const sim_window *window, double reach,
                        double expected)
{
    double measure = window->area;
    for (size_t axis = grid->axes; axis < grid->dim; axis++)
        measure /= grid->period[axis];
    return sim_max(reach, pow(measure / expected, 1 / (double)grid->axes));
}

/* Halves the longest axis until the cells are few enough. Several places then share each cell. */
static void fold(sim_grid *grid, double most)
{
    for (;;) {
        double count = 1;
        size_t longest = 0;
        for (size_t axis = 0; axis < grid->axes; axis++) {
            count *= (double)grid->size[axis];
            longest = grid->size[axis] > grid->size[longest] ? axis : longest;
        }
        if (count <= most) {
            grid->cell_count = (size_t)count;
            return;
        }
        grid->size[longest] = (grid->size[longest] + 1) / 2;
        if (grid->periodic) /* which needs cells that tile the period */
            grid->density[longest] = (double)grid->size[longest] / grid->period[longest];
    }
}

bool sim_grid_init(sim_grid *grid, const sim_window *window, double reach, double expected,
                   bool periodic, sim_error *err)
{
    *grid = (sim_grid){
        .dim = window->dim,
        .axes = sim_min_size(window->dim, SIM_GRID_AXES),
        .periodic = periodic,
    };
    for (size_t axis = 0; axis < grid->dim; axis++)
        grid->period[axis] = window->hi[axis] - window->lo[axis];
    expected = sim_max(expected, 1);
    const double side = cell_side(grid, window, reach, expected);
    for (size_t axis = 0; axis < grid->axes; axis++) {
        grid->lo[axis] = window->lo[axis];
        grid->size[axis] = (int64_t)sim_clamp(grid->period[axis] / side, 1, 1e15);
        grid->density[axis] = (double)grid->size[axis] / grid->period[axis];
    }
    fold(grid, sim_min(CELLS_PER_POINT * expected, MOST_CELLS));
    grid->cells = SIM_NEW(sim_grid_cell, grid->cell_count, err);
    return grid->cells;
}

void sim_grid_clear(sim_grid *grid)
{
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

static int64_t unwrapped(const sim_grid *grid, size_t axis, double value)
{
    return sim_floor(sim_clamp((value - grid->lo[axis]) * grid->density[axis], -0x1p60, 0x1p60));
}

static int64_t wrap(int64_t index, int64_t size)
{
    return (uint64_t)index < (uint64_t)size ? index : (index % size + size) % size;
}

static sim_grid_cell *cell_of(const sim_grid *grid, const double *point)
{
    int64_t index = 0;
    for (size_t axis = grid->axes; axis-- > 0;)
        index =
            index * grid->size[axis] + wrap(unwrapped(grid, axis, point[axis]), grid->size[axis]);
    return &grid->cells[index];
}

static bool add_slots(sim_grid *grid, size_t count, sim_error *err)
{
    const size_t total = grid->ids.size + count;
    if (total >= UINT32_MAX)
        return sim_fail(err, "too many points for a neighbour search");
    if (!SIM_RESERVE(grid->ids, total, err) ||
        !SIM_RESERVE(grid->coordinates, total * grid->dim, err))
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

static const double *gather(const sim_grid *grid, sim_rows rows, size_t row, double *point)
{
    for (size_t axis = 0; axis < grid->dim; axis++)
        point[axis] = sim_rows_column(rows, axis)[row];
    return point;
}

bool sim_grid_load(sim_grid *grid, sim_rows rows, sim_error *err)
{
    sim_grid_clear(grid);
    if (!add_slots(grid, rows.count, err))
        return false;
    double point[SIM_MAX_DIM] = {0};
    for (size_t row = 0; row < rows.count; row++)
        cell_of(grid, gather(grid, rows, row, point))->capacity++;
    for (size_t i = 1; i < grid->cell_count; i++)
        grid->cells[i].first = grid->cells[i - 1].first + grid->cells[i - 1].capacity;
    for (size_t row = 0; row < rows.count; row++) {
        sim_grid_cell *cell = cell_of(grid, gather(grid, rows, row, point));
        store(grid, cell->first + cell->size++, (uint32_t)row, point);
    }
    return true;
}

/* A full cell moves to twice the room at the end. The gaps left never add up to the room in use. */
bool sim_grid_insert(sim_grid *grid, uint32_t id, const double *point, sim_error *err)
{
    sim_grid_cell *cell = cell_of(grid, point);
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
    size_t slot = cell->first;
    while (grid->ids.at[slot] != id)
        slot++;
    const size_t last = cell->first + --cell->size;
    store(grid, slot, grid->ids.at[last], sim_grid_point(grid, last));
}

static void enter_cell(sim_near *near)
{
    const sim_grid *grid = near->grid;
    int64_t index = 0;
    for (size_t axis = grid->axes; axis-- > 0;) {
        const int64_t along = near->range[axis].first + near->range[axis].done;
        index =
            index * grid->size[axis] + along - (along < grid->size[axis] ? 0 : grid->size[axis]);
    }
    near->slot = grid->cells[index].first;
    near->end = near->slot + grid->cells[index].size;
}

sim_near sim_grid_near(const sim_grid *grid, const double *centre, double radius)
{
    sim_near near = {.grid = grid, .centre = centre, .limit = radius * radius};
    for (size_t axis = 0; axis < grid->axes; axis++) {
        const int64_t first = unwrapped(grid, axis, centre[axis] - radius);
        const int64_t count = unwrapped(grid, axis, centre[axis] + radius) - first + 1;
        near.range[axis].first = wrap(first, grid->size[axis]);
        near.range[axis].count = count < grid->size[axis] ? count : grid->size[axis];
    }
    enter_cell(&near);
    return near;
}

bool sim_near_next_cell(sim_near *near)
{
    for (size_t axis = 0; axis < near->grid->axes; axis++) {
        if (++near->range[axis].done < near->range[axis].count) {
            enter_cell(near);
            return true;
        }
        near->range[axis].done = 0;
    }
    return false;
}

/* The radius doubles until something is found, or until the search takes in every cell anyway. */
double sim_grid_nearest(const sim_grid *grid, const double *centre, uint32_t except)
{
    double radius = 0.75 / grid->density[0];
    for (;;) {
        sim_near near = sim_grid_near(grid, centre, radius);
        bool everywhere = true;
        for (size_t axis = 0; axis < grid->axes; axis++)
            everywhere &= near.range[axis].count == grid->size[axis];
        if (everywhere || isinf(radius))
            near = sim_grid_near(grid, centre, INFINITY);
        double best = INFINITY;
        while (sim_near_next(&near))
            if (near.id != except)
                best = near.limit = near.squared;
        if (everywhere || isfinite(best))
            return best;
        radius *= 2;
    }
}
