#include "geom/record.h"

#include "core/buffer.h"

#include <stdio.h>

const char *sim_record_type_name(sim_record_type type)
{
    static const char names[][16] = {"points", "segments", "tessellation",
                                     "image",  "window",   "table"};
    return names[type];
}

const char *sim_axis_name(size_t axis, char name[static 8])
{
    if (axis < 3)
        memcpy(name, (const char[]){"xyz"[axis], '\0'}, 2);
    else
        snprintf(name, 8, "x%u", (unsigned)axis % SIM_MAX_DIM + 1);
    return name;
}

static bool add_string(sim_record *record, sim_strings *list, const char *text, sim_error *err)
{
    const char *copy = sim_arena_string(&record->text, text, strlen(text), err);
    return copy && SIM_PUSH(*list, copy, err);
}

bool sim_record_start(sim_record *record, sim_record_type type, size_t dim, sim_window *window,
                      sim_error *err)
{
    static const char ends[][3] = {"x0", "y0", "x1", "y1"};
    record->type = type;
    record->dim = dim;
    sim_record_set_window(record, window);
    for (size_t axis = 0; axis < dim; axis++) {
        char room[8];
        const char *name = type == SIM_SEGMENTS ? ends[axis] : sim_axis_name(axis, room);
        if (!add_string(record, &record->columns, name, err))
            return false;
    }
    return true;
}

bool sim_record_start_like(sim_record *record, const sim_record *other, sim_error *err)
{
    bool ok = sim_record_start(record, other->type, other->dim, other->window, err);
    for (size_t c = other->dim; ok && c < other->columns.size; c++)
        ok = add_string(record, &record->columns, other->columns.at[c], err);
    for (size_t i = 0; ok && i < other->facts.size; i++)
        ok = sim_record_add_fact(record, other->facts.at[i].name, other->facts.at[i].json, err);
    return ok;
}

bool sim_record_add_column(sim_record *record, const char *name, sim_error *err)
{
    if (sim_record_column(record, name) != SIZE_MAX)
        return sim_fail(err, "there are two columns named \"%s\"; rename one", name);
    return add_string(record, &record->columns, name, err);
}

bool sim_record_add_history(sim_record *record, const char *command, sim_error *err)
{
    return add_string(record, &record->history, command, err);
}

bool sim_record_add_fact(sim_record *record, const char *name, const char *json, sim_error *err)
{
    const sim_fact fact = {sim_arena_string(&record->text, name, strlen(name), err),
                           sim_arena_string(&record->text, json, strlen(json), err)};
    return fact.name && fact.json && SIM_PUSH(record->facts, fact, err);
}

const double *sim_record_find_key(const sim_record *record, const char *name)
{
    for (size_t i = 0; i < record->keys.size; i++)
        if (strcmp(record->keys.at[i].name, name) == 0)
            return &record->keys.at[i].cell;
    return NULL;
}

bool sim_record_add_key(sim_record *record, const char *name, double cell, sim_error *err)
{
    size_t size = strlen(name);
    char *copy = sim_arena_take(&record->text, size + record->keys.size + 1, err);
    if (!copy || !sim_cell_keep(&cell, &record->text, err))
        return false;
    memcpy(copy, name, size + 1);
    while (sim_record_find_key(record, copy))
        memcpy(copy + size++, "_", 2);
    return SIM_PUSH(record->keys, ((sim_record_key){copy, cell}), err);
}

bool sim_record_add_keys(sim_record *record, const sim_record *other, sim_error *err)
{
    bool ok = true;
    for (size_t i = 0; ok && i < other->keys.size; i++)
        ok = sim_record_add_key(record, other->keys.at[i].name, other->keys.at[i].cell, err);
    return ok;
}

bool sim_record_copy_head(sim_record *record, const sim_record *other, sim_error *err)
{
    record->sim = other->sim;
    record->features = other->features;
    bool ok =
        sim_record_start_like(record, other, err) && sim_record_add_keys(record, other, err) &&
        sim_block_reset(&record->rows, record->columns.size, err) &&
        (!other->crs ||
         (record->crs = sim_arena_string(&record->text, other->crs, strlen(other->crs), err)));
    for (size_t i = 0; ok && i < other->history.size; i++)
        ok = sim_record_add_history(record, other->history.at[i], err);
    return ok;
}

bool sim_record_copy(sim_record *record, const sim_record *other, sim_error *err)
{
    bool ok = sim_record_copy_head(record, other, err) &&
              sim_block_adopt(&record->rows, sim_rows_from(&other->rows, 0), other->dim, err) &&
              (!other->image || (record->image = sim_image_copy(other->image, err)));
    for (size_t i = 0; ok && i < other->tiles.size; i++)
        ok = SIM_PUSH(record->tiles, (sim_shape){0}, err) &&
             sim_shape_append(&record->tiles.at[i], &other->tiles.at[i], err);
    return ok;
}

void sim_record_set_window(sim_record *record, sim_window *window)
{
    sim_window *old = record->window;
    record->window = sim_window_retain(window);
    sim_window_release(old);
}

void sim_record_free(sim_record *record)
{
    sim_window_release(record->window);
    free(record->history.at);
    free(record->keys.at);
    free(record->facts.at);
    free(record->columns.at);
    sim_block_free(&record->rows);
    for (size_t i = 0; i < record->tiles.size; i++)
        sim_shape_free(&record->tiles.at[i]);
    free(record->tiles.at);
    free(record->image);
    sim_arena_free(&record->text);
    *record = (sim_record){0};
}

sim_rows sim_record_rows(const sim_record *record)
{
    if (record->type == SIM_IMAGE)
        return (sim_rows){.count = record->image ? sim_image_pixels(record->image) : 0};
    sim_rows rows = sim_rows_from(&record->rows, 0);
    rows.count = record->type == SIM_TESSELLATION ? record->tiles.size : rows.count;
    return rows;
}

const char *sim_record_fact(const sim_record *record, const char *name)
{
    for (size_t i = 0; i < record->facts.size; i++)
        if (strcmp(record->facts.at[i].name, name) == 0)
            return record->facts.at[i].json;
    return NULL;
}

size_t sim_strings_find(const sim_strings *list, const char *text)
{
    for (size_t i = 0; i < list->size; i++)
        if (strcmp(list->at[i], text) == 0)
            return i;
    return SIZE_MAX;
}

size_t sim_record_column(const sim_record *record, const char *name)
{
    return sim_strings_find(&record->columns, name);
}

bool sim_record_require_column(const sim_record *record, const char *name, size_t *column,
                               sim_error *err)
{
    *column = sim_record_column(record, name);
    if (*column != SIZE_MAX)
        return true;
    sim_buffer names = {0};
    for (size_t c = 0; c < record->columns.size; c++)
        sim_buffer_printf(&names, "%s%s", c ? ", " : "", record->columns.at[c]);
    sim_fail(err, "there is no column \"%s\"; the input has %s", name, sim_buffer_string(&names));
    sim_buffer_free(&names);
    return false;
}

const char *sim_record_type_column(const sim_record *record)
{
    const size_t marks = sim_record_column(record, "marks");
    if (marks == SIZE_MAX || sim_record_column(record, "type") != SIZE_MAX)
        return "type";
    bool numbers = false;
    for (size_t i = 0; i < sim_min_size(record->rows.rows, SIM_BLOCK_ROWS); i++) {
        const double cell = record->rows.column[marks][i];
        if (sim_cell_missing(cell))
            continue;
        const sim_label *label = sim_cell_label(cell);
        if (label && (isnan(label->number) || label->kind == SIM_LABEL_JSON))
            return "marks";
        numbers = true;
    }
    return numbers ? "type" : "marks";
}

bool sim_record_same_columns(const sim_record *a, const sim_record *b)
{
    bool same = a->type == b->type && a->dim == b->dim && a->columns.size == b->columns.size;
    for (size_t c = 0; same && c < a->columns.size; c++)
        same = strcmp(a->columns.at[c], b->columns.at[c]) == 0;
    return same;
}

sim_window *sim_record_bounds(const sim_record *record, sim_error *err)
{
    if (record->dim == 0 || record->rows.rows == 0) {
        sim_fail(err, "there are no points to take a bounding box of");
        return NULL;
    }
    const size_t dim = record->type == SIM_SEGMENTS ? 2 : record->dim;
    double lo[SIM_MAX_DIM], hi[SIM_MAX_DIM];
    for (size_t c = 0; c < record->dim; c++) {
        const double *value = record->rows.column[c];
        if (c < dim)
            lo[c] = hi[c] = value[0];
        for (size_t i = 0; i < record->rows.rows; i++) {
            lo[c % dim] = sim_min(lo[c % dim], value[i]);
            hi[c % dim] = sim_max(hi[c % dim], value[i]);
        }
    }
    return sim_window_box(dim, lo, hi, err);
}
