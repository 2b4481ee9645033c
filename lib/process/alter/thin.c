#include "process/alter/thin.h"

#include "process/alter/rowfield.h"
#include "random/variates.h"

typedef struct {
    sim_model model;
    sim_row_field p;
} thinning;

static bool fill(const sim_model *model, const sim_draw *draw, sim_part *part, sim_block *out,
                 sim_error *err)
{
    (void)draw;
    double p[SIM_BLOCK_ROWS], u[SIM_BLOCK_ROWS];
    bool keep[SIM_BLOCK_ROWS];
    if (!sim_row_field_evaluate(&((const thinning *)model)->p, &model->head, part, p, err))
        return false;
    sim_uniform_fill(&part->rng, 0, 1, u, part->input.count);
    for (size_t i = 0; i < part->input.count; i++)
        keep[i] = u[i] < p[i];
    return sim_block_append_if(out, part->input, keep, err);
}

sim_model *sim_thin_model(const sim_field *p, const sim_record *input, sim_error *err)
{
    thinning *self = SIM_NEW(thinning, 1, err);
    if (!self)
        return NULL;
    *self = (thinning){{.uses = SIM_USES_BLOCKS, .fill = fill}, {p, 1, "but must be from 0 to 1"}};
    return sim_model_done(&self->model, sim_row_field_check(&self->p, err) &&
                                            sim_record_start_like(&self->model.head, input, err));
}
