#include "process/poisson/lattice.h"

#include "random/cell_count.h"
#include "random/variates.h"

typedef struct {
    sim_model model;
    sim_lattice lattice;
    double (*count)(sim_rng *rng, double parameter);
    double parameter;
} lattice_model;

static bool fill(const sim_model *model, const sim_draw *draw, sim_part *part, sim_block *out,
                 sim_error *err)
{
    (void)draw;
    const lattice_model *self = (const lattice_model *)model;
    const sim_window *window = model->head.window;
    const double *count = self->lattice.count, *step = self->lattice.step;
    const size_t first = part->index * SIM_BLOCK_ROWS, columns = (size_t)count[0];
    for (size_t cell = first; cell < first + sim_part_size(part, count[0] * count[1]); cell++) {
        const size_t row = cell / columns, column = cell % columns;
        for (size_t n = (size_t)self->count(&part->rng, self->parameter); n > 0; n--) {
            const double x = window->lo[0] + ((double)column + sim_uniform(&part->rng)) * step[0];
            const double y = window->lo[1] + ((double)row + sim_uniform(&part->rng)) * step[1];
            if (sim_window_contains(window, x, y) && !sim_block_push_xy(out, x, y, err))
                return false;
        }
    }
    return true;
}

static bool complete(sim_lattice *lattice, const sim_window *window, sim_error *err)
{
    if (lattice->count[1] == 0 && lattice->step[1] == 0) {
        lattice->count[1] = lattice->count[0];
        lattice->step[1] = lattice->step[0];
    }
    for (int axis = 0; axis < 2; axis++) {
        const double side = window->hi[axis] - window->lo[axis];
        if ((lattice->count[axis] > 0) == (lattice->step[axis] > 0))
            return sim_misuse(err, "give either --n%c or --d%c", "xy"[axis], "xy"[axis]);
        if (lattice->count[axis] > 0)
            lattice->step[axis] = side / lattice->count[axis];
        else
            lattice->count[axis] = ceil(side / lattice->step[axis] * (1 - 1e-14));
    }
    return true;
}

sim_model *sim_cell_model(sim_lattice lattice, double most, sim_window *window, sim_error *err)
{
    if (!sim_require_plane(window, err) || !complete(&lattice, window, err))
        return NULL;
    lattice_model *self = SIM_NEW(lattice_model, 1, err);
    if (!self)
        return NULL;
    const double cells = lattice.count[0] * lattice.count[1];
    self->model = (sim_model){
        .expected = window->area / lattice.step[0] / lattice.step[1],
        .effort = cells,
        .parts = sim_parts_for(cells),
        .fill = fill,
    };
    self->lattice = lattice;
    self->count = sim_cell_count;
    self->parameter = most;
    return sim_model_done(&self->model,
                          sim_record_start(&self->model.head, SIM_POINTS, 2, window, err));
}
