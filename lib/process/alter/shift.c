/* A group's shift comes from a random stream that is keyed by the group's label. So rows can be
 * shifted a block at a time, and their order does not matter. */
#include "process/alter/shift.h"

#include "geom/window/segment.h"
#include "random/ball.h"

typedef struct {
    sim_model model;
    sim_shift shift;
    size_t dim;
    double lo[SIM_MAX_DIM];     /* the lower corner of the input window's bounding box */
    double period[SIM_MAX_DIM]; /* its sides */
    double size[SIM_MAX_DIM];   /* the sides of the box that shifts fall in */
    sim_clipper clipper;        /* for segments */
} shift_model;

static bool moves(const sim_shift *shift, double group)
{
    for (size_t i = 0; i < shift->which_count; i++)
        if (sim_cell_same(shift->which[i], group))
            return true;
    return shift->which_count == 0;
}

static void displacement(const shift_model *self, const sim_draw *draw, double group, double *step)
{
    const double radius = self->shift.radius;
    if (!moves(&self->shift, group)) {
        memset(step, 0, self->dim * sizeof *step);
        return;
    }
    sim_rng rng = sim_stream(sim_key_with(draw->key, sim_cell_hash(group)));
    if (!isnan(radius))
        sim_uniform_in_ball(&rng, self->dim, step);
    for (size_t axis = 0; axis < self->dim; axis++)
        step[axis] =
            isnan(radius) ? (sim_uniform(&rng) - 0.5) * self->size[axis] : radius * step[axis];
}

static double shifted(const shift_model *self, size_t axis, double value, double step)
{
    if (self->shift.edge != SIM_EDGE_TORUS || step == 0)
        return value + step;
    const double offset = value - self->lo[axis] + step, period = self->period[axis];
    return self->lo[axis] + sim_clamp(offset - floor(offset / period) * period, 0, period);
}

/* Changes `step` from the displacement of row i - 1 to that of row i. */
static void update_displacement(const shift_model *self, const sim_draw *draw, sim_rows rows,
                                size_t i, double *step)
{
    const size_t column = self->shift.group;
    const double *group = column == SIZE_MAX ? NULL : sim_rows_column(rows, column);
    if (i == 0 || (group && !sim_cell_same(group[i], group[i - 1])))
        displacement(self, draw, group ? group[i] : 0, step);
}

static bool shift_points(const sim_model *model, const sim_draw *draw, sim_part *part,
                         sim_block *out, sim_error *err)
{
    const shift_model *self = (const shift_model *)model;
    if (!sim_block_append(out, part->input, err))
        return false;
    double step[SIM_MAX_DIM] = {0};
    for (size_t i = 0; i < out->rows; i++) {
        update_displacement(self, draw, part->input, i, step);
        for (size_t axis = 0; axis < self->dim; axis++)
            out->column[axis][i] = shifted(self, axis, out->column[axis][i], step[axis]);
    }
    sim_window_clip(model->head.window, out, 0);
    return true;
}

/* Lists the displacements along an axis that can land part of a segment in the window, and returns
 * their number. On a torus there are two, a period apart. */
static size_t wrapped_steps(const shift_model *self, int axis, double step, double *steps)
{
    const double period = self->period[axis];
    const bool wraps = self->shift.edge == SIM_EDGE_TORUS && step != 0;
    steps[0] = wraps ? step - floor(step / period) * period : step;
    steps[1] = steps[0] - period;
    return 1 + wraps;
}

static bool add_copies(const shift_model *self, sim_rows row, const double *step, sim_block *copies,
                       sim_error *err)
{
    double dx[2], dy[2];
    const size_t across = wrapped_steps(self, 0, step[0], dx),
                 up = wrapped_steps(self, 1, step[1], dy);
    for (size_t k = 0; k < across * up; k++) {
        if (!sim_block_append(copies, row, err))
            return false;
        for (size_t c = 0; c < 4; c++)
            copies->column[c][copies->rows - 1] += c % 2 ? dy[k / across] : dx[k % across];
    }
    return true;
}

static bool shift_segments(const sim_model *model, const sim_draw *draw, sim_part *part,
                           sim_block *out, sim_error *err)
{
    const shift_model *self = (const shift_model *)model;
    sim_block copies = {0};
    double step[SIM_MAX_DIM] = {0};
    bool ok = sim_block_reset(&copies, out->width, err);
    for (size_t i = 0; ok && i < part->input.count; i++) {
        update_displacement(self, draw, part->input, i, step);
        ok = add_copies(self, sim_rows_slice(part->input, i, 1), step, &copies, err);
    }
    ok = ok && sim_clip_segment_rows(&self->clipper, sim_rows_from(&copies, 0), out, err);
    sim_block_free(&copies);
    return ok;
}

static bool has_group(const sim_block *rows, size_t column, double group)
{
    for (size_t i = 0; i < rows->rows; i++)
        if (sim_cell_same(rows->column[column][i], group))
            return true;
    return false;
}

/* Checks that the input has each group in `which`. One that is absent is probably misspelt, unless
 * the input is one replicate among many, so then it is only a warning. */
static bool check_which(const sim_model *model, sim_draw *draw, sim_error *err)
{
    const sim_shift *shift = &((const shift_model *)model)->shift;
    for (size_t k = 0; k < shift->which_count; k++) {
        if (has_group(&draw->input->rows, shift->group, shift->which[k]))
            continue;
        const char *column = model->head.columns.at[shift->group];
        if (!draw->input->sim)
            return sim_fail(err, "`which`: no row's %s is \"%.80s\"", column, shift->names[k]);
        sim_warn(err, "`which`: in some replicates, no row's %s is \"%.80s\"", column,
                 shift->names[k]);
    }
    return true;
}

/* The part of the window that every shifted copy of it covers, with the margins of spatstat's
 * rshift. */
static sim_window *eroded(const shift_model *self, sim_window *window, sim_error *err)
{
    const double *size = self->size, radius = self->shift.radius;
    if (!isnan(radius) || window->kind != SIM_BOX)
        return sim_window_dilate(window, -(isnan(radius) ? sim_max(size[0], size[1]) : radius),
                                 err);
    double lo[SIM_MAX_DIM], hi[SIM_MAX_DIM];
    for (size_t axis = 0; axis < self->dim; axis++) {
        lo[axis] = window->lo[axis] + size[axis];
        hi[axis] = window->hi[axis] - size[axis];
        if (lo[axis] < hi[axis])
            continue;
        char name[8];
        sim_fail(err,
                 "nothing is left of the window inside a margin of %g in %s; give a smaller "
                 "`radius`, or %s",
                 size[axis], sim_axis_name(axis, name),
                 self->dim == 2 ? "`width` and `height`" : "`width`, `height` and `depth`");
        return NULL;
    }
    return sim_window_box(self->dim, lo, hi, err);
}

static bool choose_window(shift_model *self, sim_error *err)
{
    const sim_shift *shift = &self->shift;
    sim_record *head = &self->model.head;
    self->dim = head->window->dim;
    for (size_t axis = 0; axis < self->dim; axis++) {
        const bool given = axis < SIM_COUNT(shift->size) && !isnan(shift->size[axis]);
        self->lo[axis] = head->window->lo[axis];
        self->period[axis] = head->window->hi[axis] - head->window->lo[axis];
        self->size[axis] = given ? shift->size[axis] : self->period[axis];
    }
    if (self->dim == 2 && !isnan(shift->size[2]))
        return sim_misuse(err, "`depth` needs a box, but the window is planar");
    if (shift->edge == SIM_EDGE_TORUS && head->window->kind != SIM_BOX)
        return sim_fail(err, "a torus needs a rectangular window; use `edge` erode or `edge` none");
    sim_window *inner = shift->edge == SIM_EDGE_ERODE ? eroded(self, head->window, err)
                                                      : sim_window_retain(head->window);
    sim_window *clipped = inner && shift->clip ? sim_window_intersect(inner, shift->clip, err)
                                               : sim_window_retain(inner);
    sim_window_release(inner);
    sim_window_release(head->window);
    head->window = clipped;
    return clipped;
}

static bool prepare_clipper(sim_model *model, sim_error *err)
{
    return sim_clipper_init(&((shift_model *)model)->clipper, model->head.window, err);
}

static void destroy(sim_model *model)
{
    sim_clipper_free(&((shift_model *)model)->clipper);
}

sim_model *sim_shift_model(const sim_shift *shift, const sim_record *input, sim_error *err)
{
    if (shift->which_count > 0 && shift->group == SIZE_MAX) {
        sim_misuse(err, "`which` needs groups; name their column with `group`");
        return NULL;
    }
    if (input->type == SIM_SEGMENTS && !sim_require_plane(input->window, err))
        return NULL;
    shift_model *self = SIM_NEW(shift_model, 1, err);
    if (!self)
        return NULL;
    self->model = (sim_model){
        .uses = shift->which_count ? SIM_USES_RECORD : SIM_USES_BLOCKS,
        .prepare = input->type == SIM_SEGMENTS ? prepare_clipper : NULL,
        .begin = shift->which_count ? check_which : NULL,
        .fill = input->type == SIM_SEGMENTS ? shift_segments : shift_points,
        .destroy = destroy,
    };
    self->shift = *shift;
    return sim_model_done(&self->model, sim_record_start_like(&self->model.head, input, err) &&
                                            choose_window(self, err));
}
