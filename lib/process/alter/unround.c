#include "process/alter/unround.h"

#include "random/variates.h"

enum { TRIES = 1000 };

typedef struct {
    sim_model model;
    double step[SIM_MAX_DIM];
} unround_model;

/* For a cell that the window only just meets. */
static bool draw_from_overlap(sim_window *window, const double *lo, const double *hi, sim_rng *rng,
                              double *point, sim_error *err)
{
    sim_window *cell = sim_window_box(2, lo, hi, err);
    sim_window *overlap = cell ? sim_window_intersect(cell, window, err) : NULL;
    sim_block drawn = {0};
    const bool ok = overlap && sim_block_reset(&drawn, 2, err) &&
                    sim_window_sample(overlap, rng, 1, &drawn, err);
    for (size_t axis = 0; ok && axis < 2; axis++)
        point[axis] = drawn.column[axis][0];
    sim_block_free(&drawn);
    sim_window_release(overlap);
    sim_window_release(cell);
    return ok;
}

static bool spread(const unround_model *self, sim_rng *rng, double *point, sim_error *err)
{
    const size_t dim = self->model.head.dim;
    sim_window *window = self->model.head.window;
    double lo[SIM_MAX_DIM], hi[SIM_MAX_DIM];
    for (size_t axis = 0; axis < dim; axis++) {
        lo[axis] = point[axis] - self->step[axis] / 2;
        hi[axis] = point[axis] + self->step[axis] / 2;
        if (window && axis < window->dim) {
            lo[axis] = sim_max(lo[axis], window->lo[axis]);
            hi[axis] = sim_min(hi[axis], window->hi[axis]);
        }
        if (!(lo[axis] <= hi[axis]))
            return sim_fail(err, "they do not overlap");
    }
    for (size_t tries = 0; tries < TRIES; tries++) {
        for (size_t axis = 0; axis < dim; axis++)
            point[axis] = sim_uniform_in(rng, lo[axis], hi[axis]);
        if (!window || sim_window_contains(window, point[0], point[1]))
            return true;
    }
    return draw_from_overlap(window, lo, hi, rng, point, err);
}

static bool fill(const sim_model *model, const sim_draw *draw, sim_part *part, sim_block *out,
                 sim_error *err)
{
    (void)draw;
    if (!sim_block_append(out, part->input, err))
        return false;
    double point[SIM_MAX_DIM] = {0};
    for (size_t i = 0; i < out->rows; i++) {
        for (size_t axis = 0; axis < model->head.dim; axis++)
            point[axis] = out->column[axis][i];
        if (!spread((const unround_model *)model, &part->rng, point, err))
            return sim_fail_within(err, "row %zu: the window and the cell about (%.10g, %.10g)",
                                   part->index * SIM_BLOCK_ROWS + i + 1, out->column[0][i],
                                   out->column[1][i]);
        for (size_t axis = 0; axis < model->head.dim; axis++)
            out->column[axis][i] = point[axis];
    }
    return true;
}

sim_model *sim_unround_model(const double *step, const sim_record *input, sim_error *err)
{
    if (input->window && input->window->dim > input->dim) {
        sim_fail(err, "the window has %zu dimensions, which is more than the points have",
                 input->window->dim);
        return NULL;
    }
    unround_model *self = SIM_NEW(unround_model, 1, err);
    if (!self)
        return NULL;
    self->model = (sim_model){.uses = SIM_USES_BLOCKS, .fill = fill};
    memcpy(self->step, step, input->dim * sizeof *step);
    return sim_model_done(&self->model, sim_record_start_like(&self->model.head, input, err));
}
