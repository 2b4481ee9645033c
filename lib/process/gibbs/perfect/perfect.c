/* The window is cut into square or cubic tiles of cells, and each tile is a part. Tiles draw the
 * same dominating process where their ancestries overlap, so they agree without talking to each
 * other. */
#include "process/gibbs/perfect/perfect.h"

#include "process/gibbs/perfect/cftp.h"
#include "process/gibbs/perfect/feasibility.h"

/* The number of cells along a tile's side, in the plane and in space. Dense models have wide
 * ancestries, which small tiles would each repeat. */
static const struct {
    int64_t sparse, dense;
} tile_sides[] = {[2] = {28, 240}, [3] = {20, 40}};

/* A tile is settled a layer at a time, along the last axis. Once it holds EASY_BYTES, it forgets
 * the cells that the last few layers have not needed. */
enum { EASY_BYTES = 16 << 20, LAYERS_REMEMBERED = 3 };

#define EFFORT_PER_POINT 10

typedef struct {
    int64_t index[2];
} tile;

typedef struct {
    sim_model model;
    sim_pair pair;
    const char *advice;
    sim_window *domain;
    sim_majorant beta;
    sim_dominating_plan plan;
    int64_t tile_side, first[SIM_PERFECT_AXES],
        last[SIM_PERFECT_AXES]; /* the cells that meet the window */
    SIM_VECTOR(tile) tiles; /* on the first two axes; in space they are stacked along the third */
} perfect;

/* Ends the error's message with the advice. Returns false. */
static bool advise(const perfect *self, sim_error *err)
{
    return self->advice && sim_fail(err, "%s; %s", err->message, self->advice);
}

/* Appends the kept points among those of a cell that are alive at present and in the window. */
static bool settle_cell(sim_cftp *cftp, const sim_window *window, const int64_t *index,
                        sim_block *out, sim_error *err)
{
    const size_t dim = window->dim;
    sim_cell_history *history = sim_dominating_history(&cftp->dominating, index, dim, 0, err);
    for (uint32_t k = 0;
         history && k < history->size && sim_history_point(history, k, dim)->death < 0; k++) {
        if (!sim_window_holds(window, sim_history_point(history, k, dim)->at))
            continue;
        if (!sim_cftp_settle(cftp, (sim_dominating_ref){history, k}, err))
            return false;
        const sim_dominating_point *point = sim_history_point(history, k, dim);
        if (point->status != SIM_KEPT)
            continue;
        if (!sim_block_push_xy(out, point->at[0], point->at[1], err))
            return false;
        if (dim > 2)
            out->column[2][out->rows - 1] = point->at[2];
    }
    return history;
}

/* Forgets what is not likely to be needed for a cell of this layer; or everything, if the cell
 * would otherwise have under half of the memory. That costs time, but changes no result. */
static bool make_room(sim_cftp *cftp, int64_t layer, sim_error *err)
{
    sim_dominating *process = &cftp->dominating;
    if (layer != process->clock && process->bytes > EASY_BYTES) {
        sim_dominating_forget(process, layer - LAYERS_REMEMBERED);
        cftp->reported = 0;
    }
    if ((double)process->bytes > process->plan->memory / 2) {
        sim_dominating_free(process);
        cftp->reported = 0;
        if (!sim_dominating_init(process, process->plan, process->key, (int64_t)1 << process->shift,
                                 err))
            return false;
    }
    process->clock = layer;
    return true;
}

static bool fill(const sim_model *model, const sim_draw *draw, sim_part *part, sim_block *out,
                 sim_error *err)
{
    const perfect *self = (const perfect *)model;
    const sim_dominating_plan *plan = &self->plan;
    const int64_t *base = self->tiles.at[part->index % self->tiles.size].index;
    const int64_t place[] = {base[0], base[1], (int64_t)(part->index / self->tiles.size)};
    int64_t first[SIM_PERFECT_AXES], end[SIM_PERFECT_AXES], at[SIM_PERFECT_AXES], span = 0;
    for (size_t axis = 0; axis < SIM_PERFECT_AXES; axis++) {
        first[axis] = self->first[axis] + place[axis] * self->tile_side;
        const int64_t left = self->last[axis] + 1 - first[axis];
        end[axis] = first[axis] + (left < self->tile_side ? left : self->tile_side);
        span = end[axis] - first[axis] > span ? end[axis] - first[axis] : span;
    }
    sim_cftp cftp = {
        .pair = &self->pair,
        .step = exp(self->pair.level),
        .horizon = plan->dense ? 4 : 32,
    };
    bool ok =
        sim_dominating_init(&cftp.dominating, plan, draw->key, span + (plan->dense ? 16 : 4), err);
    for (at[2] = first[2]; ok && at[2] < end[2]; at[2]++)
        for (at[1] = first[1]; ok && at[1] < end[1]; at[1]++)
            for (at[0] = first[0]; ok && at[0] < end[0]; at[0]++)
                ok = make_room(&cftp, at[plan->dim - 1], err) &&
                     settle_cell(&cftp, model->head.window, at, out, err);
    sim_cftp_free(&cftp);
    return ok || (cftp.dominating.exhausted && advise(self, err));
}

static int64_t cell_at(const sim_dominating_plan *plan, size_t axis, double value)
{
    const double place = (value - plan->origin[axis]) / plan->side[axis];
    return sim_floor(sim_clamp(place, (double)plan->first[axis], (double)plan->last[axis]));
}

static double side_of_cube(double volume, size_t dim)
{
    return dim == 2 ? sqrt(volume) : cbrt(volume);
}

/* In the plane cells are twice the reach, so that four hold a point's neighbours. In space smaller
 * ones are quicker. They are large enough to hold about one point, if that is more. */
static bool plan_cells(perfect *self, sim_error *err)
{
    const sim_window *window = self->model.head.window, *frame = self->beta.window;
    sim_dominating_plan *plan = &self->plan;
    const double spacing = side_of_cube(frame->area / self->beta.mass, plan->dim);
    const double least = (plan->dim == 2 ? 2 : 1.5) * self->pair.reach;
    const double side =
        sim_max(least, sim_max(1 / side_of_cube(self->beta.peak, plan->dim), spacing / 4));
    for (size_t axis = 0; axis < plan->dim; axis++) {
        const double extent = frame->hi[axis] - frame->lo[axis];
        const double count = sim_max(floor(extent / side), 1);
        if (count > SIM_MAX_WHOLE / 1024)
            return sim_fail(err, "the window is too wide for the spacing of its points");
        plan->origin[axis] = frame->lo[axis];
        plan->side[axis] = sim_max(extent / count, self->domain ? 0 : least);
        plan->first[axis] = self->domain ? 0 : -(int64_t)SIM_MAX_WHOLE;
        plan->last[axis] = (int64_t)(self->domain ? count - 1 : SIM_MAX_WHOLE);
        self->first[axis] = cell_at(plan, axis, window->lo[axis]);
        self->last[axis] = cell_at(plan, axis, window->hi[axis]);
    }
    return true;
}

static int64_t tile_at(const perfect *self, size_t axis, double value)
{
    const sim_window *window = self->model.head.window;
    value = sim_clamp(value, window->lo[axis], window->hi[axis]);
    return (cell_at(&self->plan, axis, value) - self->first[axis]) / self->tile_side;
}

/* Lists the tiles that one piece of the window meets. Repeats are removed later. */
static bool add_tiles(perfect *self, const sim_trapezoid *piece, sim_error *err)
{
    const double height = (double)self->tile_side * self->plan.side[1];
    const double base =
        self->plan.origin[1] + (double)self->first[1] * self->plan.side[1] - piece->y;
    for (int64_t j = tile_at(self, 1, piece->y); j <= tile_at(self, 1, piece->y + piece->height);
         j++) {
        const sim_trapezoid band =
            sim_trapezoid_band(piece, sim_clamp((base + (double)j * height) / piece->height, 0, 1),
                               sim_clamp((base + (double)(j + 1) * height) / piece->height, 0, 1));
        double lo[2], hi[2];
        sim_trapezoid_bounds(&band, lo, hi);
        for (int64_t i = tile_at(self, 0, lo[0]); i <= tile_at(self, 0, hi[0]); i++)
            if (!SIM_PUSH(self->tiles, ((tile){{i, j}}), err))
                return false;
    }
    return true;
}

static int compare_tiles(const void *first, const void *second)
{
    const int64_t *a = ((const tile *)first)->index, *b = ((const tile *)second)->index;
    const int axis = a[1] != b[1];
    return (a[axis] > b[axis]) - (a[axis] < b[axis]);
}

static bool prepare(sim_model *model, sim_error *err)
{
    perfect *self = (perfect *)model;
    const sim_trapezoids *pieces = &model->head.window->pieces;
    if (self->beta.mass == 0)
        return true;
    if (!sim_check_feasible(&self->plan, &self->pair, model->head.window, err))
        return advise(self, err);
    const size_t dim = self->plan.dim;
    self->plan.dense = sim_branching_number(&self->pair, self->beta.peak, dim) > 1.5;
    self->tile_side = self->plan.dense ? tile_sides[dim].dense : tile_sides[dim].sparse;
    bool ok = plan_cells(self, err);
    for (size_t i = 0; ok && i < pieces->size; i++)
        ok = add_tiles(self, &pieces->at[i], err);
    if (!ok)
        return false;
    tile *tiles = self->tiles.at;
    qsort(tiles, self->tiles.size, sizeof *tiles, compare_tiles);
    size_t distinct = 0;
    for (size_t i = 0; i < self->tiles.size; i++)
        if (i == 0 || compare_tiles(&tiles[i], &tiles[distinct - 1]) != 0)
            tiles[distinct++] = tiles[i];
    self->tiles.size = distinct;
    model->parts = distinct * (size_t)((self->last[2] - self->first[2]) / self->tile_side + 1);
    return true;
}

static void destroy(sim_model *model)
{
    perfect *self = (perfect *)model;
    sim_window_release(self->domain);
    sim_majorant_free(&self->beta);
    free(self->tiles.at);
}

static bool choose_domain(perfect *self, const sim_perfect *gibbs, sim_window *window,
                          sim_error *err)
{
    const bool stationary = sim_field_constant(gibbs->beta.field, NULL);
    if (gibbs->expansion.kind == SIM_EXPAND_PLANE && (!stationary || gibbs->periodic))
        return sim_misuse(err, "`expand` inf needs a constant beta, and no `periodic`");
    const double usual = stationary && !gibbs->periodic ? 2 * gibbs->pair.reach : 0;
    if (!sim_expand(gibbs->expansion, usual, window, &self->domain, err))
        return false;
    if (gibbs->periodic && !sim_require_torus(self->domain, err))
        return false;
    self->plan =
        (sim_dominating_plan){&self->beta, self->domain, window->dim, .periodic = gibbs->periodic,
                              .memory = gibbs->memory * 0x1p20};
    return sim_majorant_init(&self->beta, gibbs->beta, self->domain ? self->domain : window, err);
}

sim_model *sim_perfect_model(const sim_perfect *gibbs, sim_window *window, sim_error *err)
{
    if (gibbs->pair.attracts) {
        sim_misuse(err, "perfect simulation needs repulsion, so gamma cannot be above 1");
        return NULL;
    }
    if (window->dim > SIM_PERFECT_AXES) {
        sim_fail(err, "this works in the plane and in 3 dimensions, not in %zu", window->dim);
        return NULL;
    }
    perfect *self = SIM_NEW(perfect, 1, err);
    if (!self)
        return NULL;
    self->model = (sim_model){.prepare = prepare, .fill = fill, .destroy = destroy};
    self->pair = window->dim == 3 ? sim_pair_in_space(gibbs->pair) : gibbs->pair;
    self->advice = gibbs->advice;
    const bool ok = sim_record_start(&self->model.head, SIM_POINTS, window->dim, window, err) &&
                    choose_domain(self, gibbs, window, err);
    self->model.expected = sim_min(self->beta.estimate, self->beta.peak * window->area);
    self->model.effort = EFFORT_PER_POINT * self->model.expected;
    return sim_model_done(&self->model, ok);
}
