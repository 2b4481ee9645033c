/* The model checks the request and sizes the job. packing.c places the points, or saturate.c if the
 * run is never to give up. */
#include "process/inhibit/ssi.h"

#include "geom/ball.h"
#include "process/inhibit/packing.h"

enum { POINT_EFFORT = 100, PROPOSAL_EFFORT = 5 };

typedef struct {
    sim_model model;
    sim_ssi ssi;
    sim_majorant majorant;
    sim_block start;
} sequential;

static bool check_count(const sim_ssi *ssi, size_t count, sim_error *err)
{
    if (isinf(ssi->n) || (double)count == ssi->n || ssi->allow_fewer)
        return true;
    if (isinf(ssi->giveup))
        return sim_fail(err,
                        "the window is saturated at %zu of the %.0f points; `allow-fewer` "
                        "accepts that",
                        count, ssi->n);
    return sim_fail(err,
                    "only %zu of the %.0f points were placed before %.0f rejections in a row; "
                    "`saturate` never gives up, and `allow-fewer` accepts fewer",
                    count, ssi->n, ssi->giveup);
}

static bool begin(const sim_model *model, sim_draw *draw, sim_error *err)
{
    const sequential *self = (const sequential *)model;
    const sim_ssi *ssi = &self->ssi;
    const sim_majorant *majorant = &self->majorant;
    const sim_rows start = sim_rows_from(&self->start, 0);
    sim_packing packing = {majorant,
                           ssi->r,
                           ssi->n,
                           ssi->giveup,
                           .rng = sim_draw_stream(draw),
                           .points = &draw->result.rows,
                           .periodic = ssi->periodic,
                           .expected = model->expected};
    const bool ok =
        sim_block_append(packing.points, start, err) &&
        sim_packing_init_grid(&packing, INFINITY, &packing.grid, err) &&
        sim_grid_load(&packing.grid, start, err) &&
        (isinf(ssi->giveup) ? sim_packing_saturate(&packing, draw->key, draw->threads, err)
                            : sim_packing_by_rejection(&packing, err));
    sim_grid_free(&packing.grid);
    return ok && check_count(ssi, packing.points->rows, err);
}

static bool take_start(sequential *self, sim_error *err)
{
    sim_record *head = &self->model.head;
    const sim_record *start = self->ssi.start;
    if (!start)
        return sim_block_reset(&self->start, head->dim, err);
    if (start->dim != head->dim)
        return sim_fail(err, "`init` has %zu dimensions, and the window %zu", start->dim,
                        head->dim);
    for (size_t c = start->dim; c < start->columns.size; c++)
        if (!sim_record_add_column(head, start->columns.at[c], err))
            return false;
    if (!sim_block_reset(&self->start, head->columns.size, err) ||
        !sim_block_append(&self->start, sim_rows_from(&start->rows, 0), err))
        return false;
    sim_window_clip(head->window, &self->start, 0);
    if (self->start.rows < start->rows.rows)
        sim_warn(err, "%zu of the points of `init` are outside the window, and are left out",
                 start->rows.rows - self->start.rows);
    return true;
}

static bool check_request(const sequential *self, sim_error *err)
{
    const sim_ssi *ssi = &self->ssi;
    const double added = ssi->n - (double)self->start.rows;
    const double limit = sim_packing_limit(self->model.head.window, ssi->r, ssi->periodic);
    if (self->majorant.mass == 0)
        return sim_fail(err, "f is zero all over the window");
    if (added < 0)
        return sim_fail(err, "`n` is %.0f, but `init` has %zu points already", ssi->n,
                        self->start.rows);
    if (added == 0 && ssi->start)
        sim_warn(err, "`init` has all the %.0f points of `n`, so none is added", ssi->n);
    if (isinf(added) || ssi->allow_fewer || !(added > limit))
        return true;
    return sim_fail(err,
                    "%.0f%s points cannot be %g apart in this window: no arrangement has more "
                    "than %.0f; `allow-fewer` accepts fewer",
                    added, ssi->start ? " more" : "", ssi->r, limit);
}

/* At saturation the balls of diameter r fill close to 1.1 d / 2^d of space: 0.547 in the plane,
 * and 0.384 in three dimensions. */
static void estimate(sequential *self)
{
    const sim_ssi *ssi = &self->ssi;
    sim_model *model = &self->model;
    const sim_window *window = model->head.window;
    const double jammed =
        (double)self->start.rows + 1.1 * (double)window->dim *
                                       sim_packing_dilated_volume(window, ssi->r, ssi->periodic) /
                                       sim_ball_volume(window->dim, ssi->r);
    model->expected = sim_min(sim_max(jammed, 1), ssi->n);
    model->fixed_count = ssi->n < jammed;
    model->effort = POINT_EFFORT * model->expected;
    if (!model->fixed_count && isfinite(ssi->giveup))
        model->effort += PROPOSAL_EFFORT * ssi->giveup;
}

static void destroy(sim_model *model)
{
    sequential *self = (sequential *)model;
    sim_majorant_free(&self->majorant);
    sim_block_free(&self->start);
}

sim_model *sim_ssi_model(const sim_ssi *ssi, sim_window *window, sim_error *err)
{
    if (ssi->r == 0 && isinf(ssi->n)) {
        sim_misuse(err, "r is 0, so the window never fills; give `n`");
        return NULL;
    }
    sequential *self =
        !ssi->periodic || sim_require_torus(window, err) ? SIM_NEW(sequential, 1, err) : NULL;
    if (!self)
        return NULL;
    *self = (sequential){{.begin = begin, .destroy = destroy}, *ssi};
    const bool ok = sim_record_start(&self->model.head, SIM_POINTS, window->dim, window, err) &&
                    sim_majorant_init(&self->majorant, ssi->f, window, err) &&
                    take_start(self, err) && check_request(self, err);
    if (ok)
        estimate(self);
    return sim_model_done(&self->model, ok);
}
