#include "process/alter/mark.h"

#include "geom/index/nearest.h"
#include "process/alter/rowfield.h"

typedef struct {
    sim_model model;
    const sim_mark_rule *rules;
    size_t count;
    size_t midpoints; /* how many of the scope's columns come before the input's: 2 for segments */
    size_t width;     /* of the input */
} marker;

struct sim_draw_state {
    double *nndist;
};

bool sim_mark_scope(sim_record *table, const sim_record *input, sim_error *err)
{
    return sim_row_scope(table, input, err) && SIM_PUSH(table->columns, SIM_NNDIST, err);
}

static bool find_neighbours(const sim_model *model, sim_draw *draw, sim_error *err)
{
    (void)model;
    const sim_rows rows = sim_rows_from(&draw->input->rows, 0);
    return (draw->state = SIM_NEW(struct sim_draw_state, 1, err)) &&
           (draw->state->nndist = SIM_NEW(double, rows.count, err)) &&
           sim_nearest_distances(rows, draw->input->dim, draw->state->nndist, err);
}

static void end(sim_draw *draw)
{
    free(draw->state->nndist);
    free(draw->state);
}

/* Points the scope's columns at the result's, and at the midpoints or the distances. */
static void arrange(const marker *self, sim_rows result, double *nndist,
                    double (*middle)[SIM_BLOCK_ROWS], double **column)
{
    for (size_t i = 0; self->midpoints && i < result.count; i++) {
        const sim_point place = sim_row_place(SIM_SEGMENTS, result, i);
        middle[0][i] = place.x;
        middle[1][i] = place.y;
    }
    for (size_t axis = 0; axis < self->midpoints; axis++)
        *column++ = middle[axis];
    column[self->width] = nndist;
    for (size_t c = 0; c < result.width; c++)
        column[c + (c >= self->width)] = sim_rows_column(result, c);
}

static bool fill(const sim_model *model, const sim_draw *draw, sim_part *part, sim_block *out,
                 sim_error *err)
{
    const marker *self = (const marker *)model;
    const size_t first = out->rows, width = self->midpoints + out->width + 1;
    double **column =
        sim_block_append(out, part->input, err) ? SIM_NEW(double *, width, err) : NULL;
    if (!column)
        return false;
    const sim_rows result = sim_rows_from(out, first);
    double middle[2][SIM_BLOCK_ROWS];
    arrange(self, result, draw->state ? draw->state->nndist + part->index * SIM_BLOCK_ROWS : NULL,
            middle, column);
    for (const sim_mark_rule *rule = self->rules; rule < self->rules + self->count; rule++)
        if (sim_field_draw(rule->field, (sim_rows){column, width, 0, result.count}, &part->rng,
                           sim_rows_column(result, rule->column)) > 0)
            sim_warn(err, "%s is NA in some rows, which are on missing pixels or off the image",
                     rule->field->name);
    free(column);
    return true;
}

sim_model *sim_mark_model(const sim_mark_rule *rules, size_t count, const sim_record *input,
                          const sim_record *head, sim_error *err)
{
    marker *self = SIM_NEW(marker, 1, err);
    if (!self)
        return NULL;
    *self = (marker){{.uses = SIM_USES_BLOCKS, .fill = fill, .end = end},
                     rules,
                     count,
                     input->type == SIM_SEGMENTS ? 2 : 0,
                     input->columns.size};
    for (size_t i = 0; i < count; i++)
        if (sim_field_uses(rules[i].field, self->midpoints + self->width)) {
            self->model.uses = SIM_USES_RECORD;
            self->model.begin = find_neighbours;
        }
    const bool ok = (!self->model.begin || input->dim <= 3 ||
                     sim_fail(err, SIM_NNDIST " is only for points, in two or three dimensions")) &&
                    sim_record_start_like(&self->model.head, head, err);
    return sim_model_done(&self->model, ok);
}
