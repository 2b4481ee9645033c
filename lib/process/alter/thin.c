#include "process/alter/thin.h"

#include "random/variates.h"

typedef struct {
    sim_model model;
    const sim_field *p;
} thinning;

static bool is_probability(double p)
{
    return p >= -SIM_ROUND_OFF && p <= 1 + SIM_ROUND_OFF;
}

static bool refuse(const thinning *self, const sim_part *part, size_t row, double p, sim_error *err)
{
    double point[SIM_MAX_DIM];
    for (size_t axis = 0; axis < self->model.head.dim; axis++)
        point[axis] = sim_rows_column(part->input, axis)[row];
    sim_field_refuse(self->p, p, point, self->model.head.dim, "but must be from 0 to 1", err);
    return sim_fail_within(err, "row %zu", part->index * SIM_BLOCK_ROWS + row + 1);
}

static bool fill(const sim_model *model, const sim_draw *draw, sim_part *part, sim_block *out,
                 sim_error *err)
{
    (void)draw;
    const thinning *self = (const thinning *)model;
    double p[SIM_BLOCK_ROWS], u[SIM_BLOCK_ROWS];
    bool keep[SIM_BLOCK_ROWS];
    if (sim_field_evaluate(self->p, part->input, p) > 0)
        sim_warn(err, "p has missing pixels under some points, and counts as zero there");
    sim_uniform_fill(&part->rng, 0, 1, u, part->input.count);
    for (size_t i = 0; i < part->input.count; i++) {
        if (!is_probability(p[i]))
            return refuse(self, part, i, p[i], err);
        keep[i] = u[i] < p[i];
    }
    return sim_block_append_if(out, part->input, keep, err);
}

sim_model *sim_thin_model(const sim_field *p, const sim_record *input, sim_error *err)
{
    double constant;
    if (sim_field_constant(p, &constant) && !is_probability(constant)) {
        sim_field_refuse(p, constant, NULL, 0, "but must be from 0 to 1", err);
        err->status = SIM_MISUSED;
        return NULL;
    }
    thinning *self = SIM_NEW(thinning, 1, err);
    if (!self)
        return NULL;
    *self = (thinning){{.uses = SIM_USES_BLOCKS, .fill = fill}, p};
    return sim_model_done(&self->model, sim_record_start_like(&self->model.head, input, err));
}
