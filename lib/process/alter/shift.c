/* A group's shift comes from a stream keyed by its label. So the rows stream, and their order does
 * not matter. */
#include "process/alter/shift.h"

#include "random/variates.h"

typedef struct {
    sim_model model;
    sim_shift shift;
    double lo[2], period[2]; /* of the input's window */
} shifting;

static bool moves(const sim_shift *shift, double group)
{
    for (size_t i = 0; i < shift->which_count; i++)
        if (sim_cell_same(shift->which[i], group))
            return true;
    return shift->which_count == 0;
}

static sim_point displacement(const sim_shift *shift, const sim_draw *draw, double group)
{
    sim_point step = {0, 0};
    if (!moves(shift, group))
        return step;
    sim_rng rng = sim_stream(sim_key_with(draw->key, sim_cell_hash(group)));
    if (!isnan(shift->radius)) {
        sim_uniform_disc(&rng, &step.x, &step.y);
        return (sim_point){shift->radius * step.x, shift->radius * step.y};
    }
    step.x = (sim_uniform(&rng) - 0.5) * shift->size[0];
    step.y = (sim_uniform(&rng) - 0.5) * shift->size[1];
    return step;
}

static double shifted(const shifting *self, int axis, double value, double step)
{
    if (self->shift.edge != SIM_EDGE_TORUS || step == 0)
        return value + step;
    const double offset = value - self->lo[axis] + step, period = self->period[axis];
    return self->lo[axis] + sim_clamp(offset - floor(offset / period) * period, 0, period);
}

static bool fill(const sim_model *model, const sim_draw *draw, sim_part *part, sim_block *out,
                 sim_error *err)
{
    const shifting *self = (const shifting *)model;
    const sim_shift *shift = &self->shift;
    if (!sim_block_append(out, part->input, err))
        return false;
    const double *group =
        shift->group == SIZE_MAX ? NULL : sim_rows_column(part->input, shift->group);
    sim_point step = {0, 0};
    for (size_t i = 0; i < out->rows; i++) {
        if (i == 0 || (group && !sim_cell_same(group[i], group[i - 1])))
            step = displacement(shift, draw, group ? group[i] : 0);
        out->column[0][i] = shifted(self, 0, out->column[0][i], step.x);
        out->column[1][i] = shifted(self, 1, out->column[1][i], step.y);
    }
    sim_window_clip(model->head.window, out, 0);
    return true;
}

/* A group that is not there is probably misspelt, unless this is one replicate among many. */
static bool check_which(const sim_model *model, sim_draw *draw, sim_error *err)
{
    const sim_shift *shift = &((const shifting *)model)->shift;
    const sim_block *rows = &draw->input->rows;
    for (size_t k = 0; k < shift->which_count; k++) {
        size_t i = 0;
        while (i < rows->rows && !sim_cell_same(rows->column[shift->group][i], shift->which[k]))
            i++;
        if (i < rows->rows)
            continue;
        const sim_label *label = sim_cell_label(shift->which[k]);
        sim_fail(err, "--which: no point's %s is \"%s\"", model->head.columns.at[shift->group],
                 label ? label->text : "");
        if (!draw->input->sim)
            return false;
        sim_warn(err, "%s in some replicates", err->message);
    }
    return true;
}

/* The part of the window that a shift cannot leave bare, with the margins of spatstat's rshift. */
static sim_window *eroded(const sim_shift *shift, sim_window *window, sim_error *err)
{
    const double *size = shift->size;
    if (!isnan(shift->radius) || window->kind != SIM_BOX)
        return sim_window_dilate(
            window, -(isnan(shift->radius) ? sim_max(size[0], size[1]) : shift->radius), err);
    const double lo[] = {window->lo[0] + size[0], window->lo[1] + size[1]};
    const double hi[] = {window->hi[0] - size[0], window->hi[1] - size[1]};
    if (lo[0] < hi[0] && lo[1] < hi[1])
        return sim_window_box(2, lo, hi, err);
    sim_fail(err,
             "nothing is left of the window inside margins of %g and %g; give a smaller "
             "--radius, or --width and --height",
             size[0], size[1]);
    return NULL;
}

static bool choose_window(shifting *self, sim_error *err)
{
    sim_shift *shift = &self->shift;
    sim_record *head = &self->model.head;
    for (int axis = 0; axis < 2; axis++) {
        self->lo[axis] = head->window->lo[axis];
        self->period[axis] = head->window->hi[axis] - head->window->lo[axis];
        shift->size[axis] = isnan(shift->size[axis]) ? self->period[axis] : shift->size[axis];
    }
    if (shift->edge == SIM_EDGE_TORUS && head->window->kind != SIM_BOX)
        return sim_fail(err, "a torus needs a rectangular window; use --edge erode or --edge none");
    sim_window *inner = shift->edge == SIM_EDGE_ERODE ? eroded(shift, head->window, err)
                                                      : sim_window_retain(head->window);
    sim_window *clipped = inner && shift->clip ? sim_window_intersect(inner, shift->clip, err)
                                               : sim_window_retain(inner);
    sim_window_release(inner);
    sim_window_release(head->window);
    head->window = clipped;
    return clipped;
}

sim_model *sim_shift_model(const sim_shift *shift, const sim_record *input, sim_error *err)
{
    if (shift->which_count > 0 && shift->group == SIZE_MAX) {
        sim_misuse(err, "--which needs groups; name their column with --group");
        return NULL;
    }
    shifting *self = sim_require_plane(input->window, err) ? SIM_NEW(shifting, 1, err) : NULL;
    if (!self)
        return NULL;
    self->model = (sim_model){
        .uses = shift->which_count ? SIM_USES_RECORD : SIM_USES_BLOCKS,
        .begin = shift->which_count ? check_which : NULL,
        .fill = fill,
    };
    self->shift = *shift;
    return sim_model_done(&self->model, sim_record_start_like(&self->model.head, input, err) &&
                                            choose_window(self, err));
}
