/* The nodes and weights that integrate a trend's intensity over a window. */
#include "fit/trend.h"
#include "geom/tessellation/clip_cell.h"

/* A cell is halved, up to so many times, while a term may vary over it by more than this share of
 * its range. No round of halving makes more than MOST_CELLS; a grid with more than that needs only
 * its cells' centres. */
enum { MOST_HALVINGS = 6, MOST_CELLS = 1 << 16 };
#define MOST_VARIATION 0.125

typedef SIM_VECTOR(sim_bounds) cell_list;

typedef struct {
    const sim_trend *trend;
    const sim_window *window;
    sim_block *nodes;
    bool gauss;                         /* a whole cell gets four nodes, and not its centre */
    double range[SIM_MAX_COEFFICIENTS]; /* of each term */
    sim_cell_clipper clipper;
    sim_clip_workspace workspace;
    sim_convex outline;
} builder;

static bool add_node(sim_block *nodes, double x, double y, double weight, sim_error *err)
{
    if (!sim_block_push_xy(nodes, x, y, err))
        return false;
    nodes->column[SIM_NODE_WEIGHT][nodes->rows - 1] = weight;
    return true;
}

static bool add_whole(builder *self, const sim_bounds *box, sim_error *err)
{
    const double width = box->hi[0] - box->lo[0], height = box->hi[1] - box->lo[1];
    const double x = box->lo[0] + width / 2, y = box->lo[1] + height / 2;
    if (!self->gauss)
        return add_node(self->nodes, x, y, width * height, err);
    const double offset[] = {-1 / sqrt(12), 1 / sqrt(12)};
    bool ok = true;
    for (int k = 0; ok && k < 4; k++)
        ok = add_node(self->nodes, x + offset[k % 2] * width, y + offset[k / 2] * height,
                      width * height / 4, err);
    return ok;
}

/* One node, at the centroid of the part of a cell that is in the window. */
static bool add_part(builder *self, const sim_bounds *box, const sim_shape *part, sim_error *err)
{
    double area = 0, moment[2] = {0, 0};
    for (const sim_ring *ring = part->rings.at; ring < part->rings.at + part->rings.size; ring++)
        for (size_t i = 0; i < ring->size; i++) {
            const sim_point a = part->vertices.at[ring->first + i],
                            b = part->vertices.at[ring->first + (i + 1) % ring->size];
            const double triangle = sim_twice_area((sim_point){box->lo[0], box->lo[1]}, a, b) / 2;
            area += triangle;
            moment[0] += triangle * ((a.x - box->lo[0]) + (b.x - box->lo[0])) / 3;
            moment[1] += triangle * ((a.y - box->lo[1]) + (b.y - box->lo[1])) / 3;
        }
    return area < 1e-7 * (box->hi[0] - box->lo[0]) * (box->hi[1] - box->lo[1]) ||
           add_node(self->nodes, box->lo[0] + moment[0] / area, box->lo[1] + moment[1] / area, area,
                    err);
}

/* A cell's edges belong to the next pixels too, so they are left out. */
static bool is_rough(const builder *self, const sim_bounds *box)
{
    sim_bounds inner;
    for (int axis = 0; axis < 2; axis++) {
        const double margin = 1e-4 * (box->hi[axis] - box->lo[axis]);
        inner.lo[axis] = box->lo[axis] + margin;
        inner.hi[axis] = box->hi[axis] - margin;
    }
    for (size_t j = 0; j < self->trend->count; j++) {
        const sim_interval bound =
            sim_field_bound(self->trend->terms[j], 2, inner.lo, inner.hi, NULL);
        if (bound.hi - bound.lo > MOST_VARIATION * self->range[j])
            return true;
    }
    return false;
}

/* Adds the cell's nodes, or if `rough` is not NULL, may leave the cell there for later. */
static bool add_cell(builder *self, sim_bounds box, cell_list *rough, sim_error *err)
{
    int place = SIM_INSIDE;
    if (self->window->kind != SIM_BOX) {
        if (!sim_convex_of_box(&self->outline, box.lo, box.hi, err))
            return false;
        place = sim_cell_clipper_locate(&self->clipper, &self->outline);
    }
    if (place == SIM_OUTSIDE)
        return true;
    if (rough && is_rough(self, &box))
        return SIM_PUSH(*rough, box, err);
    if (place == SIM_INSIDE)
        return add_whole(self, &box, err);
    sim_shape part = {0};
    const bool ok = sim_clip_cell(&self->clipper, &self->outline, &self->workspace, &part, err) &&
                    (part.rings.size == 0 || add_part(self, &box, &part, err));
    sim_shape_free(&part);
    return ok;
}

static sim_bounds quarter_of(sim_bounds box, int quarter)
{
    for (int axis = 0; axis < 2; axis++)
        (quarter >> axis & 1 ? box.lo : box.hi)[axis] = (box.lo[axis] + box.hi[axis]) / 2;
    return box;
}

static bool add_rough(builder *self, const cell_list *cells, int halvings, sim_error *err)
{
    const bool halves = halvings < MOST_HALVINGS && 4 * cells->size <= MOST_CELLS;
    cell_list rough = {0};
    bool ok = true;
    for (size_t i = 0; ok && i < cells->size; i++) {
        ok = halves || add_cell(self, cells->at[i], NULL, err);
        for (int quarter = 0; ok && halves && quarter < 4; quarter++)
            ok = add_cell(self, quarter_of(cells->at[i], quarter), &rough, err);
    }
    ok = ok && (rough.size == 0 || add_rough(self, &rough, halvings + 1, err));
    free(rough.at);
    return ok;
}

/* The ranges are over a lattice in the window. A feature that it misses makes a range too small,
 * which only brings more halving. */
static void find_ranges(builder *self)
{
    enum { SIDE = 32 };
    const sim_window *window = self->window;
    for (size_t j = 0; j < self->trend->count; j++) {
        double least = INFINITY, most = -INFINITY;
        for (int row = 0; row < SIDE; row++)
            for (int column = 0; column < SIDE; column++) {
                const double at[] = {
                    window->lo[0] + (column + 0.5) / SIDE * (window->hi[0] - window->lo[0]),
                    window->lo[1] + (row + 0.5) / SIDE * (window->hi[1] - window->lo[1])};
                const double value = sim_window_contains(window, at[0], at[1])
                                         ? sim_field_at(self->trend->terms[j], at, 2, NULL)
                                         : NAN;
                least = sim_min(value, least);
                most = sim_max(value, most);
            }
        self->range[j] = sim_max(most - least, 0);
    }
}

static bool add_grid(builder *self, const sim_breaks *x, const sim_breaks *y, sim_error *err)
{
    const bool adapts = sim_trend_has_coordinates(self->trend);
    self->gauss = adapts && (x->size - 1) * (y->size - 1) <= (size_t)4 * MOST_CELLS;
    if (adapts)
        find_ranges(self);
    cell_list rough = {0};
    bool ok = true;
    for (size_t row = 1; ok && row < y->size; row++)
        for (size_t i = 1; ok && i < x->size; i++)
            ok =
                add_cell(self, (sim_bounds){{x->at[i - 1], y->at[row - 1]}, {x->at[i], y->at[row]}},
                         adapts ? &rough : NULL, err);
    ok = ok && add_rough(self, &rough, 0, err);
    free(rough.at);
    return ok;
}

bool sim_trend_quadrature(const sim_trend *trend, sim_window *window, size_t cells,
                          sim_block *nodes, sim_error *err)
{
    builder self = {trend, window, nodes};
    if (!sim_block_reset(nodes, SIM_NODE_STATISTICS + 1 + trend->count, err))
        return false;
    if (trend->count == 0 && cells == 1)
        return add_node(nodes, window->lo[0], window->lo[1], window->area, err);
    sim_breaks x = {0}, y = {0};
    const bool ok =
        (window->kind == SIM_BOX || sim_cell_clipper_init(&self.clipper, window, err)) &&
        sim_trend_breaks(trend, window, 0, cells, &x, err) &&
        sim_trend_breaks(trend, window, 1, cells, &y, err) && add_grid(&self, &x, &y, err);
    free(x.at);
    free(y.at);
    free(self.outline.at);
    sim_clip_workspace_free(&self.workspace);
    sim_cell_clipper_free(&self.clipper);
    return ok;
}
