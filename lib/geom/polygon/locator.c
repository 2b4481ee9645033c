#include "geom/polygon/locator.h"

enum { CELLS_PER_EDGE = 256, MOST_CELLS = 1 << 20, MARKS_PER_EDGE = 64 };

/* A finer raster's side, and the most cells that may have one. */
enum { FINE = 16, MOST_REFINED = 1 << 15 };

enum { UNSETTLED, FINE_OUTSIDE, FINE_INSIDE, FINE_BORDERLINE };

/* Sizes the raster. Its cells are nearly square, and fewer if long edges would each cross very
 * many. */
static void choose_size(sim_locator *self, const double *lo, const double *hi)
{
    const double edges = (double)self->status.count;
    double length = 0;
    for (size_t i = 1; i <= self->status.count; i++) {
        const sim_sweep_edge *edge = &self->status.edges[i];
        length += fabs(edge->top.x - edge->bottom.x) + (edge->top.y - edge->bottom.y);
    }
    const double cells = sim_min(CELLS_PER_EDGE * edges, MOST_CELLS);
    const double side = sim_max(sqrt((hi[0] - lo[0]) / cells * (hi[1] - lo[1])),
                                sim_max(length / (MARKS_PER_EDGE * edges), 64 * self->slack));
    for (int axis = 0; axis < 2; axis++) {
        self->lo[axis] = lo[axis];
        self->size[axis] = (size_t)sim_clamp((hi[axis] - lo[axis]) / side, 1, cells);
        self->density[axis] = (double)self->size[axis] / (hi[axis] - lo[axis]);
    }
}

static double line_at(const sim_locator *self, int axis, double position)
{
    return self->lo[axis] + position / self->density[axis];
}

/* The locator as it would be with a fine raster all over, but with the cells that it has. */
static sim_locator magnified(const sim_locator *self)
{
    sim_locator view = *self;
    for (int axis = 0; axis < 2; axis++) {
        view.size[axis] *= FINE;
        view.density[axis] *= FINE;
    }
    return view;
}

/* A fine cell, by its row and column among them all. `width` is the coarse raster's. */
static _Atomic uint8_t *fine_cell(const sim_locator *self, size_t width, size_t row, size_t column)
{
    return self->fine + self->first_fine[row / FINE * width + column / FINE] + row % FINE * FINE +
           column % FINE;
}

/* Marks as borderline every cell that an edge comes within round-off of; or every fine cell, if the
 * locator is a magnified one. */
static void mark_edge(const sim_locator *self, const sim_sweep_edge *edge)
{
    const double margin = 4 * self->slack;
    const double dx = edge->top.x - edge->bottom.x, dy = edge->top.y - edge->bottom.y;
    const size_t last = sim_locator_bin(self, 1, edge->top.y + margin);
    for (size_t row = sim_locator_bin(self, 1, edge->bottom.y - margin); row <= last; row++) {
        const double below = line_at(self, 1, (double)row) - margin - edge->bottom.y;
        const double above = line_at(self, 1, (double)row + 1) + margin - edge->bottom.y;
        const double a = edge->bottom.x + dx * (dy > 0 ? sim_clamp(below / dy, 0, 1) : 0);
        const double b = edge->bottom.x + dx * (dy > 0 ? sim_clamp(above / dy, 0, 1) : 1);
        const size_t from = sim_locator_bin(self, 0, sim_min(a, b) - margin);
        const size_t to = sim_locator_bin(self, 0, sim_max(a, b) + margin);
        if (!self->fine)
            memset(self->cells + row * self->size[0] + from, SIM_BORDERLINE, to - from + 1);
        for (size_t column = from; self->fine && column <= to; column++)
            atomic_init(fine_cell(self, self->size[0] / FINE, row, column), FINE_BORDERLINE);
    }
}

/* Cells between two stretches of boundary are all alike, so one of them is tested. */
static void fill_row(sim_locator *self, size_t row)
{
    uint8_t *cell = self->cells + row * self->size[0];
    for (size_t i = 0; i < self->size[0];) {
        const uint8_t *border = memchr(cell + i, SIM_BORDERLINE, self->size[0] - i);
        const size_t end = border ? (size_t)(border - cell) : self->size[0];
        const sim_point centre = {line_at(self, 0, (double)i + 0.5),
                                  line_at(self, 1, (double)row + 0.5)};
        if (end > i && sim_sweep_status_contains(&self->status, centre, 0))
            memset(cell + i, SIM_INSIDE, end - i);
        i = end + 1;
    }
}

/* Adds the finer rasters, if the limit on the cells has left the edges too few. The first belongs
 * to no cell, and takes any mark that round-off puts in a cell that has none. */
static bool refine(sim_locator *self, sim_error *err)
{
    const size_t cells = self->size[0] * self->size[1];
    if (self->status.count * CELLS_PER_EDGE <= MOST_CELLS ||
        64 * FINE * self->slack * sim_max(self->density[0], self->density[1]) > 1)
        return true;
    if (!(self->first_fine = SIM_NEW(uint32_t, cells, err)))
        return false;
    uint32_t count = 1;
    const uint8_t *end = self->cells + cells;
    for (const uint8_t *cell = self->cells;
         (cell = memchr(cell, SIM_BORDERLINE, (size_t)(end - cell))); cell++)
        self->first_fine[cell - self->cells] = count++ * FINE * FINE;
    if (count > MOST_REFINED)
        return true;
    if (!(self->fine = SIM_NEW(_Atomic uint8_t, (size_t)count *FINE *FINE, err)))
        return false;
    const sim_locator view = magnified(self);
    for (size_t i = 1; i <= self->status.count; i++)
        mark_edge(&view, &self->status.edges[i]);
    return true;
}

bool sim_locator_finish(sim_locator *locator, const double *lo, const double *hi, double slack,
                        sim_error *err)
{
    locator->slack = slack;
    choose_size(locator, lo, hi);
    locator->cells = SIM_NEW(uint8_t, locator->size[0] * locator->size[1], err);
    if (!locator->cells)
        return false;
    for (size_t i = 1; i <= locator->status.count; i++)
        mark_edge(locator, &locator->status.edges[i]);
    for (size_t row = 0; row < locator->size[1]; row++)
        fill_row(locator, row);
    return refine(locator, err);
}

static bool is_unsettled(const _Atomic uint8_t *cell)
{
    return atomic_load_explicit(cell, memory_order_relaxed) == UNSETTLED;
}

/* Settles a cell of a fine raster, and all that can be reached from it without meeting the
 * boundary, a stretch of a row at a time. */
static void settle(_Atomic uint8_t *raster, int row, int column, uint8_t state)
{
    _Atomic uint8_t *cells = raster + (ptrdiff_t)row * FINE;
    int first = column, last = column;
    while (first > 0 && is_unsettled(cells + first - 1))
        first--;
    while (last < FINE - 1 && is_unsettled(cells + last + 1))
        last++;
    for (int i = first; i <= last; i++)
        atomic_store_explicit(cells + i, state, memory_order_relaxed);
    for (int next = row - 1; next <= row + 1; next += 2)
        for (int i = first; next >= 0 && next < FINE && i <= last; i++)
            if (is_unsettled(&raster[next * FINE + i]))
                settle(raster, next, i, state);
}

bool sim_locator_look_closer(const sim_locator *locator, size_t row, size_t column, sim_point p)
{
    if (!locator->fine)
        return sim_sweep_status_contains(&locator->status, p, locator->slack);
    const int across =
        (int)sim_bin(((p.x - locator->lo[0]) * locator->density[0] - (double)column) * FINE, FINE);
    const int up =
        (int)sim_bin(((p.y - locator->lo[1]) * locator->density[1] - (double)row) * FINE, FINE);
    _Atomic uint8_t *raster = locator->fine + locator->first_fine[row * locator->size[0] + column];
    const uint8_t known = atomic_load_explicit(&raster[up * FINE + across], memory_order_relaxed);
    if (known == FINE_INSIDE || known == FINE_OUTSIDE)
        return known == FINE_INSIDE;
    const bool inside = sim_sweep_status_contains(&locator->status, p, locator->slack);
    if (known == UNSETTLED)
        settle(raster, up, across, inside ? FINE_INSIDE : FINE_OUTSIDE);
    return inside;
}

void sim_locator_free(sim_locator *locator)
{
    sim_sweep_status_free(&locator->status);
    free(locator->cells);
    free(locator->fine);
    free(locator->first_fine);
    *locator = (sim_locator){0};
}
