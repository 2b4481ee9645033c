/* The tessellation by quadrats: each rectangle of a grid, clipped to the window. */
#include "process/tessellation/tessellation.h"

enum { TILE_EFFORT = 20 };

typedef struct {
    sim_tessellator tessellator;
    double count[2];
} quadrats;

/* The coordinate of a line of the grid. The last is the window's own side, free of round-off. */
static double grid_line(const quadrats *self, int axis, size_t index)
{
    const sim_window *window = self->tessellator.clipper.window;
    const double lo = window->lo[axis], hi = window->hi[axis];
    return (double)index == self->count[axis] ? hi
                                              : lo + (hi - lo) * (double)index / self->count[axis];
}

static bool begin(const sim_model *model, sim_draw *draw, sim_error *err)
{
    const quadrats *self = (const quadrats *)model;
    const size_t columns = (size_t)self->count[0], rows = (size_t)self->count[1];
    sim_convex cell = {0};
    sim_clip_workspace scratch = {0};
    sim_shape tile = {0};
    bool ok = true;
    for (size_t i = 0; ok && i < columns * rows; i++) {
        const size_t row = i / columns, column = i % columns;
        const double lo[] = {grid_line(self, 0, column), grid_line(self, 1, rows - row - 1)};
        const double hi[] = {grid_line(self, 0, column + 1), grid_line(self, 1, rows - row)};
        ok = sim_convex_of_box(&cell, lo, hi, err) &&
             sim_clip_cell(&self->tessellator.clipper, &cell, &scratch, &tile, err) &&
             sim_tessellator_add(&draw->result, &tile,
                                 (const double[]){(double)row + 1, (double)column + 1}, err);
    }
    sim_shape_free(&tile);
    sim_clip_workspace_free(&scratch);
    free(cell.at);
    return ok;
}

sim_model *sim_quadrat_model(const double count[static 2], sim_window *window, sim_error *err)
{
    quadrats *self = SIM_NEW(quadrats, 1, err);
    if (!self)
        return NULL;
    sim_model *model = &self->tessellator.model;
    *self = (quadrats){.count = {count[0], count[1]}};
    *model = (sim_model){.effort = TILE_EFFORT * count[0] * count[1], .begin = begin};
    return sim_model_done(model, sim_tessellator_check_count(count[0] * count[1], err) &&
                                     sim_tessellator_init(&self->tessellator, window, err) &&
                                     sim_record_add_column(&model->head, "row", err) &&
                                     sim_record_add_column(&model->head, "column", err));
}
