#include "process/alter/associate.h"

#include "core/buffer.h"
#include "geom/index/boxtree.h"
#include "geom/index/nearest.h"
#include "random/variates.h"

#define PREFIX "reference_"

enum { TYPE_COLUMN = 2, POINT_EFFORT = 4 };

typedef struct {
    sim_model model;
    sim_association how;
    const sim_record *reference;
    sim_bounds bounds; /* of the reference points */
    double *nearest;   /* for type I, each reference point's nearest-neighbour distance */
    double types[2];   /* the labels "reference" and "associated", as cells */
} association_model;

static sim_point displacement(const association_model *self, size_t parent, sim_rng *rng)
{
    const double parameter = self->how.parameter;
    sim_point step;
    switch (self->how.type) {
    case SIM_ASSOCIATION_U:
        sim_uniform_disc(rng, &step.x, &step.y);
        return (sim_point){parameter * step.x, parameter * step.y};
    case SIM_ASSOCIATION_G:
        step.x = parameter * sim_normal(rng);
        step.y = parameter * sim_normal(rng);
        return step;
    default:
        sim_uniform_direction(
            rng, sim_uniform(rng) * (self->nearest ? self->nearest[parent] : parameter), &step.x,
            &step.y);
        return step;
    }
}

static sim_point new_point(const association_model *self, sim_rng *rng)
{
    if (self->how.type == SIM_ASSOCIATION_I && sim_uniform(rng) >= self->how.parameter) {
        const double x = sim_uniform_in(rng, self->bounds.lo[0], self->bounds.hi[0]);
        return (sim_point){x, sim_uniform_in(rng, self->bounds.lo[1], self->bounds.hi[1])};
    }
    const sim_block *rows = &self->reference->rows;
    const size_t parent = sim_uniform_below(rng, rows->rows);
    const sim_point step = displacement(self, parent, rng);
    return (sim_point){rows->column[0][parent] + step.x, rows->column[1][parent] + step.y};
}

/* Writes the reference points, and the types and marks of all `total` rows. The columns after the
 * type are the reference's marks, which are missing for the new points. */
static void put_reference(const association_model *self, size_t total, sim_block *out)
{
    const sim_block *rows = &self->reference->rows;
    for (size_t c = 0; c < rows->width; c++) {
        double *column = out->column[c + (c >= TYPE_COLUMN)];
        for (size_t i = 0; i < total; i++)
            column[i] = i < rows->rows ? rows->column[c][i] : (double)NAN;
    }
    for (size_t i = 0; i < total; i++)
        out->column[TYPE_COLUMN][i] = self->types[i >= rows->rows];
    out->rows = rows->rows;
}

static sim_bounds bounds_with(sim_bounds bounds, const sim_block *points)
{
    for (int axis = 0; axis < 2; axis++)
        for (size_t i = 0; i < points->rows; i++) {
            bounds.lo[axis] = sim_min(bounds.lo[axis], points->column[axis][i]);
            bounds.hi[axis] = sim_max(bounds.hi[axis], points->column[axis][i]);
        }
    return bounds;
}

/* A result's window: the bounding box of its points, the reference points and their window. A side
 * of no length becomes as long as the other, or 1. */
static sim_window *bounding_window(const association_model *self, const sim_block *points,
                                   sim_error *err)
{
    sim_bounds box = bounds_with(self->bounds, points);
    const sim_window *old = self->reference->window;
    if (old)
        box = sim_bounds_unite(&box,
                               &(sim_bounds){{old->lo[0], old->lo[1]}, {old->hi[0], old->hi[1]}});
    const double longest = sim_max(box.hi[0] - box.lo[0], box.hi[1] - box.lo[1]);
    for (int axis = 0; axis < 2; axis++)
        if (box.lo[axis] == box.hi[axis]) {
            box.lo[axis] -= longest > 0 ? longest / 2 : 0.5;
            box.hi[axis] += longest > 0 ? longest / 2 : 0.5;
        }
    return sim_window_box(2, box.lo, box.hi, err);
}

static bool begin(const sim_model *model, sim_draw *draw, sim_error *err)
{
    const association_model *self = (const association_model *)model;
    const size_t total = (size_t)model->expected;
    sim_block *out = &draw->result.rows;
    if (!sim_block_reserve(out, total, err))
        return false;
    if (self->how.with_reference)
        put_reference(self, total, out);
    sim_rng rng = sim_draw_stream(draw);
    for (; out->rows < total; out->rows++) {
        const sim_point point = new_point(self, &rng);
        out->column[0][out->rows] = point.x;
        out->column[1][out->rows] = point.y;
    }
    draw->result.window = bounding_window(self, out, err);
    return draw->result.window;
}

static bool prepare(sim_model *model, sim_error *err)
{
    association_model *self = (association_model *)model;
    const sim_block *rows = &self->reference->rows;
    self->bounds = bounds_with((sim_bounds){{INFINITY, INFINITY}, {-INFINITY, -INFINITY}}, rows);
    if (self->how.type != SIM_ASSOCIATION_I)
        return true;
    self->nearest = SIM_NEW(double, rows->rows, err);
    return self->nearest && sim_nearest_distances(sim_rows_from(rows, 0), 2, self->nearest, err);
}

static bool add_marks(association_model *self, sim_error *err)
{
    sim_record *head = &self->model.head;
    const sim_strings *names = &self->reference->columns;
    bool ok = sim_cell_text(&self->types[0], "reference", &head->text, err) &&
              sim_cell_text(&self->types[1], "associated", &head->text, err) &&
              sim_record_add_column(head, "type", err);
    for (size_t c = TYPE_COLUMN; ok && c < names->size; c++) {
        /* The reference's own type gets a prefix, and so does any column that then has its name. */
        const char *name = names->at[c], *stem = name;
        while (strncmp(stem, PREFIX, strlen(PREFIX)) == 0)
            stem += strlen(PREFIX);
        sim_buffer renamed = {0};
        sim_buffer_printf(&renamed, "%s%s", strcmp(stem, "type") == 0 ? PREFIX : "", name);
        ok = sim_record_add_column(head, sim_buffer_string(&renamed), err) &&
             sim_buffer_check(&renamed, err);
        sim_buffer_free(&renamed);
    }
    return ok;
}

static bool check(const sim_association *how, const sim_record *reference, sim_error *err)
{
    const bool type_i = how->type == SIM_ASSOCIATION_I;
    if (type_i && how->parameter > 1)
        return sim_misuse(err, "par is %g, but for type I it is a probability", how->parameter);
    if (reference->dim != 2)
        return sim_fail(err, "this works in the plane, not in %zu dimensions", reference->dim);
    if (reference->rows.rows > type_i)
        return true;
    return reference->rows.rows ? sim_fail(err, "type I needs at least two reference points")
                                : sim_fail(err, "there are no reference points");
}

static void destroy(sim_model *model)
{
    free(((association_model *)model)->nearest);
}

sim_model *sim_associate_model(sim_association association, const sim_record *reference,
                               sim_error *err)
{
    association_model *self =
        check(&association, reference, err) ? SIM_NEW(association_model, 1, err) : NULL;
    if (!self)
        return NULL;
    const double total =
        association.count + (association.with_reference ? (double)reference->rows.rows : 0);
    *self = (association_model){
        .model = {.expected = total,
                  .effort = POINT_EFFORT * total,
                  .fixed_count = true,
                  .prepare = prepare,
                  .begin = begin,
                  .destroy = destroy},
        .how = association,
        .reference = reference,
    };
    return sim_model_done(&self->model,
                          sim_record_start(&self->model.head, SIM_POINTS, 2, NULL, err) &&
                              (!association.with_reference || add_marks(self, err)));
}
