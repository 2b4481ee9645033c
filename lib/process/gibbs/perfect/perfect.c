/* The window is cut into square tiles of cells, and each tile is a part. Tiles draw the same
 * dominating process where their ancestries overlap, so they agree without talking to each
 * other. */
#include "process/gibbs/perfect/perfect.h"

#include "process/gibbs/perfect/cftp.h"

/* The number of cells along a tile's side. Dense models have wide ancestries, which small tiles
 * would each repeat. */
enum { SPARSE_TILE = 28, DENSE_TILE = 240 };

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
    bool dense;
    int64_t tile_side, first[2], last[2]; /* the cells that meet the window */
    SIM_VECTOR(tile) tiles;
} perfect;

/* Appends the kept points among those of a cell that are alive at present and in the window. */
static bool settle_cell(sim_cftp *cftp, const sim_window *window, int64_t i, int64_t j,
                        sim_block *out, sim_error *err)
{
    sim_cell_history *history = sim_dominating_history(&cftp->dominating, i, j, 0, err);
    for (uint32_t k = 0; history && k < history->size && history->points[k].death < 0; k++) {
        const double x = history->points[k].x, y = history->points[k].y;
        if (!sim_window_contains(window, x, y))
            continue;
        if (!sim_cftp_settle(cftp, (sim_dominating_ref){history, k}, err) ||
            (history->points[k].status == SIM_KEPT && !sim_block_push_xy(out, x, y, err)))
            return false;
    }
    return history;
}

static bool fill(const sim_model *model, const sim_draw *draw, sim_part *part, sim_block *out,
                 sim_error *err)
{
    const perfect *self = (const perfect *)model;
    int64_t first[2], end[2], span = 0;
    for (int axis = 0; axis < 2; axis++) {
        first[axis] = self->first[axis] + self->tiles.at[part->index].index[axis] * self->tile_side;
        const int64_t left = self->last[axis] + 1 - first[axis];
        end[axis] = first[axis] + (left < self->tile_side ? left : self->tile_side);
        span = end[axis] - first[axis] > span ? end[axis] - first[axis] : span;
    }
    sim_cftp cftp = {
        .pair = &self->pair,
        .step = exp(self->pair.level),
        .horizon = self->dense ? 4 : 32,
    };
    bool ok = sim_dominating_init(&cftp.dominating, &self->plan, draw->key,
                                  span + (self->dense ? 16 : 4), err);
    for (int64_t j = first[1]; ok && j < end[1]; j++)
        for (int64_t i = first[0]; ok && i < end[0]; i++)
            ok = settle_cell(&cftp, model->head.window, i, j, out, err);
    sim_cftp_free(&cftp);
    return ok || (cftp.dominating.exhausted && self->advice &&
                  sim_fail(err, "%s; %s", err->message, self->advice));
}

static int64_t cell_at(const sim_dominating_plan *plan, int axis, double value)
{
    const double place = (value - plan->origin[axis]) / plan->side[axis];
    return sim_floor(sim_clamp(place, (double)plan->first[axis], (double)plan->last[axis]));
}

/* Cells are twice the reach, so that four hold a point's neighbours; or large enough to hold about
 * one point, if that is more. */
static bool plan_cells(perfect *self, sim_error *err)
{
    const sim_window *window = self->model.head.window, *frame = self->beta.window;
    const double spacing = sqrt(frame->area / self->beta.mass);
    const double side =
        sim_max(2 * self->pair.reach, sim_max(1 / sqrt(self->beta.peak), spacing / 4));
    sim_dominating_plan *plan = &self->plan;
    for (int axis = 0; axis < 2; axis++) {
        const double extent = frame->hi[axis] - frame->lo[axis];
        const double count = sim_max(floor(extent / side), 1);
        if (count > SIM_MAX_WHOLE / 1024)
            return sim_fail(err, "the window is too wide for the spacing of its points");
        plan->origin[axis] = frame->lo[axis];
        plan->side[axis] = sim_max(extent / count, self->domain ? 0 : 2 * self->pair.reach);
        plan->first[axis] = self->domain ? 0 : -(int64_t)SIM_MAX_WHOLE;
        plan->last[axis] = (int64_t)(self->domain ? count - 1 : SIM_MAX_WHOLE);
        self->first[axis] = cell_at(plan, axis, window->lo[axis]);
        self->last[axis] = cell_at(plan, axis, window->hi[axis]);
    }
    return true;
}

static int64_t tile_at(const perfect *self, int axis, double value)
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

/* How many of a point's ancestors can be expected to matter: beta times the integral of 1 - e. */
static double branching_number(const perfect *self)
{
    enum { RINGS = 64 };
    const double squared = sim_square(self->pair.reach);
    double sum = 0;
    for (int ring = 0; squared > 0 && ring < RINGS; ring++)
        sum += 1 - exp(sim_pair_log(&self->pair, squared * (ring + 0.5) / RINGS));
    return self->beta.peak * SIM_PI * squared * sum / RINGS;
}

static bool prepare(sim_model *model, sim_error *err)
{
    perfect *self = (perfect *)model;
    const sim_trapezoids *pieces = &model->head.window->pieces;
    if (self->beta.mass == 0)
        return true;
    self->dense = branching_number(self) > 1.5;
    self->tile_side = self->dense ? DENSE_TILE : SPARSE_TILE;
    bool ok = plan_cells(self, err);
    for (size_t i = 0; ok && i < pieces->size; i++)
        ok = add_tiles(self, &pieces->at[i], err);
    if (!ok)
        return false;
    tile *tiles = self->tiles.at;
    qsort(tiles, self->tiles.size, sizeof *tiles, compare_tiles);
    for (size_t i = 0; i < self->tiles.size; i++)
        if (i == 0 || compare_tiles(&tiles[i], &tiles[model->parts - 1]) != 0)
            tiles[model->parts++] = tiles[i];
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
    if (gibbs->periodic && !(self->domain && sim_window_is_rectangle(self->domain)))
        return sim_fail(err, "`periodic` needs a rectangular window");
    self->plan = (sim_dominating_plan){&self->beta, self->domain, .periodic = gibbs->periodic,
                                       .memory = gibbs->memory * 0x1p20};
    return sim_majorant_init(&self->beta, gibbs->beta, self->domain ? self->domain : window, err);
}

sim_model *sim_perfect_model(const sim_perfect *gibbs, sim_window *window, sim_error *err)
{
    if (gibbs->pair.attracts) {
        sim_misuse(err, "perfect simulation needs repulsion, so gamma cannot be above 1");
        return NULL;
    }
    perfect *self = sim_require_plane(window, err) ? SIM_NEW(perfect, 1, err) : NULL;
    if (!self)
        return NULL;
    self->model = (sim_model){.prepare = prepare, .fill = fill, .destroy = destroy};
    self->pair = gibbs->pair;
    self->advice = gibbs->advice;
    const bool ok = sim_record_start(&self->model.head, SIM_POINTS, 2, window, err) &&
                    choose_domain(self, gibbs, window, err);
    self->model.expected = sim_min(self->beta.estimate, self->beta.peak * window->area);
    self->model.effort = EFFORT_PER_POINT * self->model.expected;
    return sim_model_done(&self->model, ok);
}
