/* The number of proposals is drawn first, and every part makes a block of them over the whole
 * window. So the points come in random order. */
#include "process/poisson/poisson.h"

#include "random/variates.h"

typedef struct {
    sim_model model;
    sim_envelope envelope;
} poisson;

static bool begin(const sim_model *model, sim_draw *draw, sim_error *err)
{
    (void)err;
    sim_rng rng = sim_draw_stream(draw);
    draw->count = sim_poisson(&rng, ((const poisson *)model)->envelope.mass);
    draw->parts = sim_parts_for(draw->count);
    return true;
}

static bool fill(const sim_model *model, const sim_draw *draw, sim_part *part, sim_block *out,
                 sim_error *err)
{
    return sim_envelope_propose(&((const poisson *)model)->envelope, &part->rng,
                                sim_part_size(part, draw->count), out, err);
}

static void destroy(sim_model *model)
{
    sim_envelope_free(&((poisson *)model)->envelope);
}

sim_model *sim_poisson_model(sim_intensity lambda, sim_window *window, sim_error *err)
{
    poisson *self = SIM_NEW(poisson, 1, err);
    if (!self)
        return NULL;
    self->model = (sim_model){.begin = begin, .fill = fill, .destroy = destroy};
    const bool ok = sim_record_start(&self->model.head, SIM_POINTS, window->dim, window, err) &&
                    sim_envelope_init(&self->envelope, lambda, window, err);
    self->model.expected = self->envelope.estimate;
    self->model.effort = self->envelope.mass;
    return sim_model_done(&self->model, ok);
}
