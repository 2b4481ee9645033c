#include "process/alter/jitter.h"

#include "geom/window/segment.h"
#include "process/alter/rowfield.h"
#include "random/ball.h"
#include "stat/boundary.h"

typedef struct {
    sim_model model;
    sim_jitter how;
    sim_row_field radius;
    sim_boundary boundary; /* the window's, for the distances that `trim` needs */
    sim_clipper clipper;   /* for segments */
} jitter_model;

static bool contains(const sim_window *window, const double *point)
{
    for (size_t axis = 2; axis < window->dim; axis++)
        if (!(point[axis] >= window->lo[axis] && point[axis] <= window->hi[axis]))
            return false;
    return sim_window_contains(window, point[0], point[1]);
}

static double boundary_distance(const jitter_model *self, double *const *column, size_t row)
{
    const sim_window *window = self->model.head.window;
    double distance =
        sim_boundary_distance(&self->boundary, (sim_point){column[0][row], column[1][row]});
    for (size_t axis = 2; axis < window->dim; axis++)
        distance = sim_min(distance, sim_min(column[axis][row] - window->lo[axis],
                                             window->hi[axis] - column[axis][row]));
    return distance;
}

/* Displaces the point in a row of the columns uniformly within the radius. Returns false, and
 * leaves the point where it was, if `giveup` tries all leave the window. */
static bool move(const jitter_model *self, sim_rng *rng, double radius, double *const *column,
                 size_t row)
{
    const sim_window *window = self->model.head.window;
    double to[SIM_MAX_DIM];
    to[0] = to[1] = 0;
    if (self->how.trim)
        radius = sim_min(radius, boundary_distance(self, column, row));
    for (uint64_t tries = (uint64_t)self->how.giveup; tries > 0; tries--) {
        sim_uniform_in_ball(rng, window->dim, to);
        for (size_t axis = 0; axis < window->dim; axis++)
            to[axis] = column[axis][row] + radius * to[axis];
        if (self->how.retry && !contains(window, to))
            continue;
        for (size_t axis = 0; axis < window->dim; axis++)
            column[axis][row] = to[axis];
        return true;
    }
    return false;
}

static bool append_moved(const jitter_model *self, sim_part *part, sim_block *out, sim_error *err)
{
    const sim_record *head = &self->model.head;
    double radius[SIM_BLOCK_ROWS];
    if (!sim_row_field_evaluate(&self->radius, head, part, radius, err) ||
        !sim_block_append(out, part->input, err))
        return false;
    bool all_moved = true;
    for (size_t c = 0; c < head->dim; c += head->window->dim)
        for (size_t i = 0; i < out->rows; i++)
            all_moved &= move(self, &part->rng, radius[i], out->column + c, i);
    if (!all_moved)
        sim_warn(err,
                 "some points stay in place, as %.0f tries all left the window; check the radius, "
                 "or raise `giveup`",
                 self->how.giveup);
    return true;
}

static bool clips_segments(const jitter_model *self)
{
    return self->model.head.type == SIM_SEGMENTS && !self->how.retry;
}

static bool fill(const sim_model *model, const sim_draw *draw, sim_part *part, sim_block *out,
                 sim_error *err)
{
    (void)draw;
    const jitter_model *self = (const jitter_model *)model;
    if (!clips_segments(self)) {
        const bool ok = append_moved(self, part, out, err);
        if (ok && !self->how.retry)
            sim_window_clip(model->head.window, out, 0);
        return ok;
    }
    sim_block moved = {0};
    const bool ok = sim_block_reset(&moved, out->width, err) &&
                    append_moved(self, part, &moved, err) &&
                    sim_clip_segment_rows(&self->clipper, sim_rows_from(&moved, 0), out, err);
    sim_block_free(&moved);
    return ok;
}

static bool prepare(sim_model *model, sim_error *err)
{
    jitter_model *self = (jitter_model *)model;
    return (!self->how.trim || sim_boundary_init(&self->boundary, model->head.window, err)) &&
           (!clips_segments(self) || sim_clipper_init(&self->clipper, model->head.window, err));
}

static void destroy(sim_model *model)
{
    jitter_model *self = (jitter_model *)model;
    sim_boundary_free(&self->boundary);
    sim_clipper_free(&self->clipper);
}

sim_model *sim_jitter_model(const sim_jitter *jitter, const sim_record *input, sim_error *err)
{
    if (input->type == SIM_SEGMENTS && !sim_require_plane(input->window, err))
        return NULL;
    jitter_model *self = SIM_NEW(jitter_model, 1, err);
    if (!self)
        return NULL;
    *self = (jitter_model){
        .model = {.uses = SIM_USES_BLOCKS, .prepare = prepare, .fill = fill, .destroy = destroy},
        .how = *jitter,
        .radius = {jitter->radius, INFINITY, "but must be finite and not negative"},
    };
    return sim_model_done(&self->model, sim_row_field_check(&self->radius, err) &&
                                            sim_record_start_like(&self->model.head, input, err));
}
