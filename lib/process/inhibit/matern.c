/* Whether a proposal is kept depends only on its competitors, the other proposals within r of it.
 * So each part is a tile, and the points stream in constant memory. With v the volume of the
 * r-ball, the intensities are kappa exp(-kappa v) for model I, and (1 - exp(-kappa v)) / v for
 * model II. */
#include "process/inhibit/matern.h"

#include "geom/ball.h"
#include "geom/index/grid.h"
#include "process/inhibit/tiling.h"

/* A proposal survives this many expected competitors with probability 2e-28, which is far below the
 * resolution of a uniform variate. So a greater kappa gives the same stationary process. */
#define MAX_COMPETITORS 64
#define MOST_LOAD 1e8

enum { PROPOSAL_EFFORT = 8 };

typedef struct {
    sim_model model;
    sim_matern matern;
    sim_tiling tiling;
} inhibition;

/* Whether a proposal is deleted: by any competitor, or given arrival times, by an earlier one.
 * Among dense proposals one is usually close by, so the search starts small. */
static bool has_competitor(const sim_grid *grid, size_t slot, const double *arrival, double r)
{
    const uint32_t id = grid->ids.at[slot];
    double radius = r < 1.5 * grid->spacing ? r : grid->spacing;
    for (;;) {
        for (sim_near near = sim_grid_near(grid, sim_grid_point(grid, slot), radius);
             sim_near_next(&near);)
            if (near.id != id && (!arrival || arrival[near.id] <= arrival[id]))
                return true;
        if (radius == r)
            return false;
        radius = sim_min(2 * radius, r);
    }
}

static bool owns(const sim_tile *tile, const sim_window *window, const double *point)
{
    bool inside = true;
    for (size_t axis = 0; axis < window->dim; axis++)
        inside &= (point[axis] >= tile->lo[axis]) & (point[axis] < tile->hi[axis]);
    return inside && sim_window_contains(window, point[0], point[1]);
}

/* On a torus the grid wraps round the axes that are not cut. It wraps round the others too, but
 * that joins only the far sides of the margins. */
static bool index_proposals(const inhibition *self, const sim_tile *tile, sim_rows proposals,
                            sim_grid *grid, sim_error *err)
{
    const size_t dim = self->model.head.dim;
    double lo[SIM_MAX_DIM], hi[SIM_MAX_DIM], volume = 1;
    for (size_t axis = 0; axis < dim; axis++) {
        const double margin = sim_tiling_margin(&self->tiling, axis);
        lo[axis] = tile->lo[axis] - margin;
        hi[axis] = tile->hi[axis] + margin;
        volume *= hi[axis] - lo[axis];
    }
    return sim_grid_init(grid, (sim_domain){dim, lo, hi, volume}, 0, self->tiling.load,
                         self->matern.periodic, err) &&
           sim_grid_load(grid, proposals, err);
}

static bool keep_survivors(const inhibition *self, const sim_tile *tile, sim_rows proposals,
                           sim_block *out, sim_error *err)
{
    const double *arrival =
        self->matern.by_arrival ? sim_rows_column(proposals, self->model.head.dim) : NULL;
    sim_grid grid = {0};
    bool *keep = SIM_NEW(bool, proposals.count, err);
    bool ok = keep && index_proposals(self, tile, proposals, &grid, err);
    for (size_t slot = 0; ok && slot < proposals.count; slot++)
        keep[grid.ids.at[slot]] = owns(tile, self->tiling.window, sim_grid_point(&grid, slot)) &&
                                  !has_competitor(&grid, slot, arrival, self->matern.r);
    ok = ok && sim_block_append_if(out, proposals, keep, err);
    sim_grid_free(&grid);
    free(keep);
    return ok;
}

static bool fill(const sim_model *model, const sim_draw *draw, sim_part *part, sim_block *out,
                 sim_error *err)
{
    const inhibition *self = (const inhibition *)model;
    sim_tile tile;
    sim_tiling_tile(&self->tiling, part->index, &tile);
    sim_block proposals = {0};
    bool ok = sim_block_reset(&proposals, model->head.dim + self->matern.by_arrival, err) &&
              sim_tiling_draw(&self->tiling, &tile, draw->key, &proposals, err);
    if (ok && self->matern.confined)
        sim_window_clip(model->head.window, &proposals, 0);
    ok = ok && keep_survivors(self, &tile, sim_rows_from(&proposals, 0), out, err);
    sim_block_free(&proposals);
    return ok;
}

static bool prepare(sim_model *model, sim_error *err)
{
    sim_tiling *tiling = &((inhibition *)model)->tiling;
    if (tiling->intensity == 0)
        return true;
    if (!sim_tiling_plan(tiling, err))
        return false;
    model->parts = tiling->tiles;
    model->effort = PROPOSAL_EFFORT * tiling->load * (double)tiling->tiles;
    return tiling->load <= MOST_LOAD ||
           sim_fail(err,
                    "it would take %.3g proposals in memory at once; check the units of kappa "
                    "and r%s",
                    tiling->load, tiling->overhang > 0 ? ", or use `no-stationary`" : "");
}

static void destroy(sim_model *model)
{
    sim_tiling_free(&((inhibition *)model)->tiling);
}

/* The volume of the r-ball. If it overlaps itself round a torus, that of the cube in it, as far as
 * that fits: a lower bound. */
static double competing_volume(const sim_matern *matern, const sim_window *window)
{
    double cube = 1;
    bool overlaps = false;
    for (size_t axis = 0; matern->periodic && axis < window->dim; axis++) {
        const double side = window->hi[axis] - window->lo[axis];
        overlaps |= 2 * matern->r > side;
        cube *= sim_min(side, 2 * matern->r / sqrt((double)window->dim));
    }
    return overlaps ? cube : sim_ball_volume(window->dim, matern->r);
}

sim_model *sim_matern_model(sim_matern matern, sim_window *window, sim_error *err)
{
    inhibition *self =
        !matern.periodic || sim_require_torus(window, err) ? SIM_NEW(inhibition, 1, err) : NULL;
    if (!self)
        return NULL;
    const double ball = competing_volume(&matern, window);
    const double kappa =
        matern.confined ? matern.kappa : sim_min(matern.kappa, MAX_COMPETITORS / ball);
    const double competitors = kappa > 0 ? kappa * ball : 0, proposals = kappa * window->area;
    const double survival = matern.by_arrival && competitors > 0
                                ? -expm1(-competitors) / competitors
                                : exp(-competitors);
    *self = (inhibition){
        .model = {.expected = survival > 0 ? survival * proposals : 0,
                  .effort = PROPOSAL_EFFORT * proposals,
                  .prepare = prepare,
                  .fill = fill,
                  .destroy = destroy},
        .matern = matern,
        .tiling = {window, kappa, matern.r, matern.confined || matern.periodic ? 0 : matern.r,
                   matern.periodic},
    };
    return sim_model_done(
        &self->model, sim_record_start(&self->model.head, SIM_POINTS, window->dim, window, err));
}
