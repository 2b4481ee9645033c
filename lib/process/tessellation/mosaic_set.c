/* The mosaic random set: a Bernoulli trial for each tile, and then the union of those chosen. */
#include "geom/window/derive.h"
#include "process/tessellation/mosaic.h"
#include "random/variates.h"

typedef struct {
    sim_model model;
    const sim_field *p;
} mosaic_set;

static bool begin(const sim_model *model, sim_draw *draw, sim_error *err)
{
    const sim_record *input = draw->input;
    double *p = SIM_NEW(double, input->tiles.size, err);
    sim_shape *chosen = SIM_NEW(sim_shape, input->tiles.size, err);
    bool ok = p && chosen;
    if (ok)
        sim_field_evaluate(((const mosaic_set *)model)->p, sim_rows_from(&input->rows, 0), p);
    sim_rng rng = sim_draw_stream(draw);
    size_t count = 0;
    for (size_t i = 0; ok && i < input->tiles.size; i++) {
        ok = (p[i] >= 0 && p[i] <= 1) ||
             sim_fail(err, "p is %g in tile %zu, not a number from 0 to 1", sim_cell_plain(p[i]),
                      i + 1);
        if (sim_uniform(&rng) < p[i] && input->tiles.at[i].rings.size > 0)
            chosen[count++] = input->tiles.at[i];
    }
    ok = ok && (count == 0 || (draw->result.window = sim_window_of_tiles(chosen, count, err)));
    free(chosen);
    free(p);
    return ok;
}

sim_model *sim_mosaic_set_model(const sim_field *p, sim_error *err)
{
    double value;
    if (sim_field_constant(p, &value) && !(value >= 0 && value <= 1)) {
        sim_misuse(err, "p is %g, not a number from 0 to 1", value);
        return NULL;
    }
    mosaic_set *self = SIM_NEW(mosaic_set, 1, err);
    if (!self)
        return NULL;
    *self = (mosaic_set){{.head.type = SIM_WINDOW, .uses = SIM_USES_RECORD, .begin = begin}, p};
    return &self->model;
}
