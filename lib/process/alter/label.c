#include "process/alter/label.h"

#include "core/levels.h"
#include "process/alter/groups.h"
#include "process/alter/rowfield.h"
#include "random/variates.h"

typedef struct {
    sim_model model;
    sim_labelling how;
    const sim_record *pattern;
    SIM_VECTOR(size_t) moving; /* the columns whose marks are reassigned */
    sim_groups groups;
} label_model;

/* Sets source[i] to the row, or label, whose marks go to row groups->rows[i]. */
static void choose_sources(const label_model *self, sim_rng *rng, size_t *source)
{
    const sim_groups *groups = &self->groups;
    const bool from_list = self->how.labels && groups->count == 1;
    for (size_t g = 0; g < groups->count; g++) {
        const size_t first = groups->start[g], size = sim_group_size(groups, g);
        for (size_t i = first; i < first + size; i++)
            source[i] = !self->how.replace ? groups->rows[i]
                        : from_list        ? sim_uniform_below(rng, self->how.label_count)
                                           : groups->rows[first + sim_uniform_below(rng, size)];
        if (!self->how.replace)
            sim_shuffle(rng, source + first, size);
    }
}

static bool begin(const sim_model *model, sim_draw *draw, sim_error *err)
{
    const label_model *self = (const label_model *)model;
    const sim_block *rows = &self->pattern->rows;
    sim_block *out = &draw->result.rows;
    size_t *source = sim_block_append(out, sim_rows_from(rows, 0), err)
                         ? SIM_NEW(size_t, rows->rows, err)
                         : NULL;
    if (!source)
        return false;
    sim_rng rng = sim_draw_stream(draw);
    choose_sources(self, &rng, source);
    for (size_t k = 0; k < self->moving.size; k++) {
        const size_t c = self->moving.at[k];
        for (size_t i = 0; i < rows->rows; i++)
            out->column[c][self->groups.rows[i]] =
                (self->how.labels ? self->how.labels : rows->column[c])[source[i]];
    }
    free(source);
    return true;
}

static bool is_grouped(const sim_labelling *how)
{
    return how->group_column || how->group_tiles || how->group_image;
}

/* The number of the row's tile, or the value of its pixel; NaN if it has none. */
static double region_of(const label_model *self, size_t row)
{
    const sim_point at =
        sim_row_place(self->pattern->type, sim_rows_from(&self->pattern->rows, 0), row);
    if (self->how.group_image)
        return sim_cell_plain(sim_image_at(self->how.group_image, at.x, at.y));
    const size_t tile = sim_tile_at(self->how.group_tiles, at.x, at.y);
    return tile == SIZE_MAX ? (double)NAN : (double)tile;
}

static bool number_groups(const label_model *self, size_t *group_of, sim_levels *levels,
                          sim_error *err)
{
    const sim_block *rows = &self->pattern->rows;
    const char *name = self->how.group_column;
    size_t column = 0;
    if (name && !sim_record_require_column(self->pattern, name, &column, err))
        return false;
    for (size_t i = 0; i < rows->rows; i++) {
        group_of[i] =
            sim_levels_add(levels, name ? rows->column[column][i] : region_of(self, i), err);
        if (group_of[i] == SIM_NONE)
            return false;
    }
    if (!name && sim_levels_find(levels, NAN) != SIM_NONE)
        sim_warn(err, "some %s are outside every %s of `group`, and form one more group",
                 sim_record_type_name(self->pattern->type),
                 self->how.group_tiles ? "tile" : "pixel");
    return true;
}

static bool prepare(sim_model *model, sim_error *err)
{
    label_model *self = (label_model *)model;
    const size_t rows = self->pattern->rows.rows;
    const bool grouped = is_grouped(&self->how);
    sim_levels levels = {0};
    size_t *group_of = SIM_NEW(size_t, rows, err);
    const bool ok =
        group_of && (!grouped || number_groups(self, group_of, &levels, err)) &&
        sim_groups_init(&self->groups, group_of, rows, grouped ? levels.cells.size : 1, err);
    free(group_of);
    sim_levels_free(&levels);
    return ok;
}

/* Adds the named column to those that move. If it is to take `labels`, it may be a new one. */
static bool move_column(label_model *self, const char *name, sim_error *err)
{
    sim_record *head = &self->model.head;
    if (self->how.labels && sim_record_column(head, name) == SIZE_MAX &&
        !sim_record_add_column(head, name, err))
        return false;
    size_t column;
    return sim_record_require_column(head, name, &column, err) &&
           (column >= head->dim || sim_misuse(err, "`column`: %s is a coordinate", name)) &&
           SIM_PUSH(self->moving, column, err);
}

static bool choose_columns(label_model *self, const sim_record *pattern, sim_error *err)
{
    const sim_record *head = &self->model.head;
    const sim_strings *named = &self->how.columns;
    if (self->how.labels && named->size > 1)
        return sim_misuse(err, "`labels` fills one column, but `column` names %zu", named->size);
    if (self->how.labels)
        return move_column(self, named->size ? named->at[0] : sim_record_type_column(pattern), err);
    const sim_strings *names = named->size ? named : &head->columns;
    for (size_t i = named->size ? 0 : head->dim; i < names->size; i++)
        if (!move_column(self, names->at[i], err))
            return false;
    return self->moving.size > 0 ||
           sim_fail(err, "the input has no marks; give some with `labels`");
}

static bool check(const sim_labelling *how, const sim_record *pattern, sim_error *err)
{
    if ((how->group_tiles || how->group_image) && pattern->type == SIM_POINTS && pattern->dim != 2)
        return sim_fail(err, "`group` divides the plane, but the input has %zu dimensions",
                        pattern->dim);
    if (how->labels && how->label_count == 0)
        return sim_misuse(err, "`labels` is empty");
    if (!how->labels || how->label_count == pattern->rows.rows ||
        (how->replace && !is_grouped(how)))
        return true;
    return sim_fail(err, "`labels` has %zu for %zu %s; give one each%s", how->label_count,
                    pattern->rows.rows, sim_record_type_name(pattern->type),
                    is_grouped(how) ? ", as `group` needs" : ", or use `replace`");
}

static void destroy(sim_model *model)
{
    label_model *self = (label_model *)model;
    free(self->moving.at);
    sim_groups_free(&self->groups);
}

sim_model *sim_label_model(const sim_labelling *labelling, const sim_record *pattern,
                           sim_error *err)
{
    label_model *self = check(labelling, pattern, err) ? SIM_NEW(label_model, 1, err) : NULL;
    if (!self)
        return NULL;
    *self = (label_model){
        .model = {.expected = (double)pattern->rows.rows,
                  .fixed_count = true,
                  .prepare = prepare,
                  .begin = begin,
                  .destroy = destroy},
        .how = *labelling,
        .pattern = pattern,
    };
    return sim_model_done(&self->model, sim_record_start_like(&self->model.head, pattern, err) &&
                                            choose_columns(self, pattern, err));
}
