#include "process/alter/resample.h"

#include "process/alter/groups.h"
#include "random/variates.h"

#define MOST_QUADRATS 1e8

typedef struct {
    sim_model model;
    const sim_block *points;
    size_t count[2];
    double side[2];
    bool replace;
    sim_groups quadrats; /* the points in each quadrat, row by row from the lower left */
} resample_model;

/* A quadrat's column (axis 0) or row (axis 1) in the grid. */
static size_t grid_index(const resample_model *self, size_t quadrat, int axis)
{
    return axis ? quadrat / self->count[0] : quadrat % self->count[0];
}

/* Appends the points of quadrat `from`, translated to quadrat `to`. */
static bool copy_quadrat(const resample_model *self, size_t from, size_t to, sim_block *out,
                         sim_error *err)
{
    const size_t size = sim_group_size(&self->quadrats, from);
    const size_t *rows = self->quadrats.rows + self->quadrats.start[from];
    if (!sim_block_reserve(out, size, err))
        return false;
    for (size_t c = 0; c < out->width; c++)
        for (size_t i = 0; i < size; i++)
            out->column[c][out->rows + i] = self->points->column[c][rows[i]];
    const sim_window *window = self->model.head.window;
    for (int axis = 0; axis < 2; axis++) {
        const double step = self->side[axis] * ((double)grid_index(self, to, axis) -
                                                (double)grid_index(self, from, axis));
        double *value = out->column[axis] + out->rows;
        for (size_t i = 0; i < size; i++)
            value[i] = sim_clamp(value[i] + step, window->lo[axis], window->hi[axis]);
    }
    out->rows += size;
    return true;
}

static bool begin(const sim_model *model, sim_draw *draw, sim_error *err)
{
    const resample_model *self = (const resample_model *)model;
    const size_t count = self->quadrats.count;
    size_t *source = SIM_NEW(size_t, count, err);
    if (!source)
        return false;
    sim_rng rng = sim_draw_stream(draw);
    for (size_t i = 0; i < count; i++)
        source[i] = self->replace ? sim_uniform_below(&rng, count) : i;
    if (!self->replace)
        sim_shuffle(&rng, source, count);
    bool ok = true;
    for (size_t i = 0; ok && i < count; i++)
        if (sim_group_size(&self->quadrats, source[i]) > 0)
            ok = copy_quadrat(self, source[i], i, &draw->result.rows, err);
    free(source);
    return ok;
}

static bool prepare(sim_model *model, sim_error *err)
{
    resample_model *self = (resample_model *)model;
    const sim_block *points = self->points;
    size_t *quadrat = SIM_NEW(size_t, points->rows, err);
    if (!quadrat)
        return false;
    for (int axis = 2; axis-- > 0;)
        for (size_t i = 0; i < points->rows; i++)
            quadrat[i] =
                quadrat[i] * self->count[axis] +
                sim_bin((points->column[axis][i] - model->head.window->lo[axis]) / self->side[axis],
                        self->count[axis]);
    const bool ok = sim_groups_init(&self->quadrats, quadrat, points->rows,
                                    self->count[0] * self->count[1], err);
    free(quadrat);
    return ok;
}

static void destroy(sim_model *model)
{
    sim_groups_free(&((resample_model *)model)->quadrats);
}

static bool check(const sim_window *window, double quadrats, sim_error *err)
{
    return sim_require_plane(window, err) &&
           (window->kind == SIM_BOX ||
            sim_fail(err, "quadrats can change places only in a rectangular window")) &&
           (quadrats <= MOST_QUADRATS ||
            sim_misuse(err, "%.4g quadrats are too many; the most is %g", quadrats, MOST_QUADRATS));
}

sim_model *sim_resample_model(sim_quadrats quadrats, const sim_record *pattern, sim_error *err)
{
    const sim_window *window = pattern->window;
    const double total = quadrats.count[0] * quadrats.count[1], rows = (double)pattern->rows.rows;
    resample_model *self = check(window, total, err) ? SIM_NEW(resample_model, 1, err) : NULL;
    if (!self)
        return NULL;
    *self = (resample_model){
        .model = {.expected = rows,
                  .effort = rows + total,
                  .fixed_count = true,
                  .prepare = prepare,
                  .begin = begin,
                  .destroy = destroy},
        .points = &pattern->rows,
        .replace = quadrats.replace,
    };
    for (int axis = 0; axis < 2; axis++) {
        self->count[axis] = (size_t)quadrats.count[axis];
        self->side[axis] = (window->hi[axis] - window->lo[axis]) / quadrats.count[axis];
    }
    return sim_model_done(&self->model, sim_record_start_like(&self->model.head, pattern, err));
}
