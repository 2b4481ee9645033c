#include "geom/polygon/locator.h"

enum { CELLS_PER_EDGE = 256, MOST_CELLS = 1 << 20, MARKS_PER_EDGE = 64 };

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

/* Marks as borderline every cell that an edge comes within round-off of. */
static void mark_edge(sim_locator *self, const sim_sweep_edge *edge)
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
        memset(self->cells + row * self->size[0] + from, SIM_BORDERLINE, to - from + 1);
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
    return true;
}

void sim_locator_free(sim_locator *locator)
{
    sim_sweep_status_free(&locator->status);
    free(locator->cells);
    *locator = (sim_locator){0};
}
