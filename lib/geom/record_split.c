#include "geom/record_split.h"

#include "core/tuples.h"

typedef struct {
    sim_record *whole;
    const char **names; /* of the new keys */
    size_t key_count;
    size_t *source; /* the columns of those keys, and then the other columns */
    double *row;    /* in that order */
    sim_tuples groups;
} splitter;

void sim_records_free(sim_records *records)
{
    for (size_t i = 0; i < records->size; i++)
        sim_record_free(&records->at[i]);
    free(records->at);
    *records = (sim_records){0};
}

size_t sim_key_column(const sim_record *record, const char *name)
{
    for (size_t c = 0; c < record->columns.size; c++)
        if (strncmp(record->columns.at[c], "key_", 4) == 0 &&
            strcmp(record->columns.at[c] + 4, name) == 0)
            return c;
    return sim_record_column(record, name);
}

static bool is_key(const splitter *self, size_t column)
{
    for (size_t k = 0; k < self->key_count; k++)
        if (self->source[k] == column)
            return true;
    return false;
}

static bool order_columns(splitter *self, const sim_strings *names, sim_error *err)
{
    const sim_record *whole = self->whole;
    for (size_t i = 0; i < names->size; i++) {
        size_t column = sim_key_column(whole, names->at[i]);
        if (sim_record_find_key(whole, names->at[i]) || is_key(self, column))
            continue;
        if (column == SIZE_MAX)
            return sim_record_require_column(whole, names->at[i], &column, err);
        if (column < whole->dim)
            return sim_misuse(err, "%s is a coordinate", names->at[i]);
        self->names[self->key_count] = names->at[i];
        self->source[self->key_count++] = column;
    }
    for (size_t c = 0, next = self->key_count; c < whole->columns.size; c++)
        if (!is_key(self, c))
            self->source[next++] = c;
    return true;
}

static bool start_part(const splitter *self, sim_records *parts, sim_error *err)
{
    if (!SIM_PUSH(*parts, (sim_record){0}, err))
        return false;
    sim_record *part = &parts->at[parts->size - 1];
    if (!sim_record_copy_head(part, self->whole, err))
        return false;
    part->columns.size -= self->key_count;
    for (size_t c = 0; c < part->columns.size; c++)
        part->columns.at[c] = part->columns.at[self->source[self->key_count + c]];
    bool ok = sim_block_reset(&part->rows, part->columns.size, err);
    for (size_t k = 0; ok && k < self->key_count; k++)
        ok = sim_record_add_key(part, self->names[k], self->row[k], err);
    return ok;
}

static bool move_row(const splitter *self, size_t row, sim_record *part, sim_error *err)
{
    double *cells = self->row + self->key_count;
    bool ok = true;
    for (size_t c = part->dim; ok && c < part->columns.size; c++)
        ok = sim_cell_keep(&cells[c], &part->rows.labels, err);
    if (!ok || !sim_block_push(&part->rows, cells, err))
        return false;
    if (part->type != SIM_TESSELLATION)
        return true;
    if (!SIM_PUSH(part->tiles, self->whole->tiles.at[row], err))
        return false;
    self->whole->tiles.at[row] = (sim_shape){0};
    return true;
}

static bool split(splitter *self, sim_records *parts, sim_error *err)
{
    const sim_record *whole = self->whole;
    const size_t first = parts->size;
    if (whole->rows.rows == 0) {
        for (size_t k = 0; k < self->key_count; k++)
            self->row[k] = NAN;
        return start_part(self, parts, err);
    }
    for (size_t i = 0; i < whole->rows.rows; i++) {
        for (size_t c = 0; c < whole->columns.size; c++)
            self->row[c] = whole->rows.column[self->source[c]][i];
        const size_t group = sim_tuples_add(&self->groups, self->row, self->key_count, err);
        if (group == SIM_NONE || (first + group == parts->size && !start_part(self, parts, err)) ||
            !move_row(self, i, &parts->at[first + group], err))
            return false;
    }
    return true;
}

bool sim_record_split(sim_record *record, const sim_strings *names, sim_records *parts,
                      sim_error *err)
{
    const size_t width = record->columns.size;
    splitter self = {record, SIM_NEW(const char *, width, err), 0, SIM_NEW(size_t, width, err),
                     SIM_NEW(double, width, err)};
    const bool ok =
        self.names && self.source && self.row && order_columns(&self, names, err) &&
        (self.key_count > 0 ? split(&self, parts, err)
                            : SIM_PUSH(*parts, (sim_record){0}, err) &&
                                  sim_record_copy(&parts->at[parts->size - 1], record, err));
    free(self.names);
    free(self.source);
    free(self.row);
    sim_tuples_free(&self.groups);
    return ok;
}
