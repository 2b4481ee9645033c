/* The work is divided into slots, which the parts take in order, row by row from the lower left. In
 * the cell process, a cell is one slot with a random count. In stratified sampling, a cell has a
 * slot for each of its points, so that it streams however many they are. */
#include "process/poisson/lattice.h"

#include "random/variates.h"

typedef struct {
    sim_model model;
    sim_lattice lattice;
    double slots; /* the number of slots in a cell */
    double most;  /* the cell process's largest count, or 0 for stratified sampling */
} lattice_model;

/* The count in a cell of the cell process: 0, 1 or N = `most`, with probabilities 1/N, (N - 2)/(N -
 * 1) and 1/(N (N - 1)). Its mean and variance are both 1, as if it were Poisson. */
static double cell_count(sim_rng *rng, double most)
{
    const double u = sim_uniform(rng) * most;
    return u < 1 ? 0 : u < 1 + 1 / (most - 1) ? most : 1;
}

/* Appends a row for each of the part's points, with its cell's column and row as x and y. */
static bool list_cells(const lattice_model *self, sim_part *part, sim_block *out, sim_error *err)
{
    const double columns = self->lattice.count[0];
    const size_t slots = (size_t)self->slots, first = part->index * SIM_BLOCK_ROWS;
    const size_t start = first / slots, start_row = start / (size_t)columns;
    size_t left = sim_part_size(part, columns * self->lattice.count[1] * self->slots);
    if (!sim_block_reserve(out, left + left / 8, err))
        return false;
    double column = (double)(start % (size_t)columns), row = (double)start_row;
    for (size_t unused = slots - first % slots; left > 0; unused = slots) {
        const size_t taken = sim_min_size(unused, left);
        for (size_t n = self->most > 0 ? (size_t)cell_count(&part->rng, self->most) : taken; n > 0;
             n--)
            if (!sim_block_push_xy(out, column, row, err))
                return false;
        left -= taken;
        if (++column == columns) {
            column = 0;
            row++;
        }
    }
    return true;
}

static bool fill(const sim_model *model, const sim_draw *draw, sim_part *part, sim_block *out,
                 sim_error *err)
{
    enum { BATCH = 1024 };
    (void)draw;
    const lattice_model *self = (const lattice_model *)model;
    if (!list_cells(self, part, out, err))
        return false;
    for (size_t axis = 0; axis < 2; axis++)
        for (size_t done = 0; done < out->rows; done += BATCH) {
            const size_t count = sim_min_size(out->rows - done, BATCH);
            const double lo = model->head.window->lo[axis], step = self->lattice.step[axis];
            double u[BATCH], *value = out->column[axis] + done;
            sim_uniform_fill(&part->rng, 0, 1, u, count);
            for (size_t i = 0; i < count; i++)
                value[i] = lo + (value[i] + u[i]) * step;
        }
    sim_window_clip(model->head.window, out, 0);
    return true;
}

/* Works out the numbers of cells from their sizes, or the sizes from the numbers. */
static bool complete_lattice(sim_lattice *lattice, const sim_window *window, sim_error *err)
{
    if (lattice->count[1] == 0 && lattice->step[1] == 0) {
        lattice->count[1] = lattice->count[0];
        lattice->step[1] = lattice->step[0];
    }
    for (int axis = 0; axis < 2; axis++) {
        const double side = window->hi[axis] - window->lo[axis];
        if ((lattice->count[axis] > 0) == (lattice->step[axis] > 0))
            return sim_misuse(err, "give either `n%c` or `d%c`", "xy"[axis], "xy"[axis]);
        if (lattice->count[axis] > 0)
            lattice->step[axis] = side / lattice->count[axis];
        else
            lattice->count[axis] = ceil(side / lattice->step[axis] * (1 - 1e-14));
    }
    return true;
}

static sim_model *start(lattice_model plan, sim_window *window, sim_error *err)
{
    if (!sim_require_plane(window, err) || !complete_lattice(&plan.lattice, window, err))
        return NULL;
    const double *step = plan.lattice.step;
    const double total = plan.lattice.count[0] * plan.lattice.count[1] * plan.slots;
    if (!(total <= SIM_MAX_WHOLE)) {
        sim_fail(err, "the lattice would have %.4g points; check the units", total);
        return NULL;
    }
    lattice_model *self = SIM_NEW(lattice_model, 1, err);
    if (!self)
        return NULL;
    *self = plan;
    self->model = (sim_model){
        .expected = plan.slots * window->area / step[0] / step[1],
        .effort = total,
        .parts = sim_parts_for(total),
        .fill = fill,
    };
    return sim_model_done(&self->model,
                          sim_record_start(&self->model.head, SIM_POINTS, 2, window, err));
}

sim_model *sim_cell_model(sim_lattice lattice, double most, sim_window *window, sim_error *err)
{
    return start((lattice_model){.lattice = lattice, .slots = 1, .most = most}, window, err);
}

sim_model *sim_stratified_model(sim_lattice lattice, double count, sim_window *window,
                                sim_error *err)
{
    return start((lattice_model){.lattice = lattice, .slots = count}, window, err);
}
