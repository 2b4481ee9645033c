#include "geom/extent.h"
#include "tool/context.h"
#include "tool/registry.h"

#include <stdio.h>

/* The columns after `sim` and the keys. */
enum { TYPE, COUNT, AREA, INTENSITY, BOUNDS };
enum { AMPLE_TEXT = 64 << 10 };

typedef struct {
    bool history;
} info_values;

static const sim_param params[] = {
    {"history", NULL, "add a column with the commands that made each record",
     SIM_AT(info_values, history)},
    {0},
};

/* One table for the whole input, which is written a row at a time. The first record says what keys
 * there are, and how many axes have bounds. */
typedef struct {
    bool history;
    sim_record table;
    sim_record keys;
    size_t dim;
    sim_chunk chunk;
} report;

static bool add_measures(const report *self, sim_record *table, sim_error *err)
{
    static const char *const names[BOUNDS] = {"type", "n", "area", "intensity"};
    bool ok = true;
    for (size_t c = 0; ok && c < BOUNDS; c++)
        ok = sim_record_add_column(table, names[c], err);
    for (size_t i = 0; ok && i < 2 * self->dim; i++) {
        char axis[8], name[16];
        snprintf(name, sizeof name, "%s%s", sim_axis_name(i / 2, axis), i % 2 ? "max" : "min");
        ok = sim_record_add_column(table, name, err);
    }
    return ok && (!self->history || sim_record_add_column(table, "history", err));
}

static bool start_table(report *self, const sim_record *first, size_t dim, sim_error *err)
{
    sim_record *table = &self->table;
    self->dim = dim;
    bool ok = sim_record_add_keys(&self->keys, first, err) &&
              add_measures(self, &self->keys, err) &&
              sim_record_start(table, SIM_TABLE, 0, NULL, err) &&
              sim_record_add_column(table, "sim", err);
    for (size_t k = 0; ok && k < first->keys.size; k++) {
        const char *heading = sim_key_heading(&self->keys, k, &table->text, err);
        ok = heading && sim_record_add_column(table, heading, err);
    }
    return ok && add_measures(self, table, err) && sim_chunk_open(&self->chunk, table, err);
}

static bool measure(sim_input *input, sim_record *record, sim_extent *extent, sim_error *err)
{
    sim_extent_start(extent, record);
    while (sim_input_has_rows(input)) {
        if (!sim_block_reset(&record->rows, record->columns.size, err) ||
            !sim_input_rows(input, record, &record->rows, SIM_BLOCK_ROWS, err))
            return false;
        sim_extent_add(extent, record);
    }
    return true;
}

static bool pipeline_of(const sim_record *record, double *cell, sim_arena *arena, sim_error *err)
{
    sim_buffer text = {0};
    for (size_t i = 0; i < record->history.size; i++)
        sim_buffer_printf(&text, "%s%s", i ? " | " : "", record->history.at[i]);
    const char *line = sim_buffer_string(&text);
    const bool ok = sim_buffer_check(&text, err) && sim_cell_text(cell, line, arena, err);
    sim_buffer_free(&text);
    return ok;
}

static void fill_keys(const report *self, const sim_record *record, double *const *column,
                      sim_error *err)
{
    size_t shown = 0;
    for (size_t k = 0; k < self->keys.keys.size; k++) {
        const double *cell = sim_record_find_key(record, self->keys.keys.at[k].name);
        *column[k] = cell ? *cell : (double)NAN;
        shown += cell != NULL;
    }
    if (shown < record->keys.size)
        sim_warn(err, "some records have keys that the first lacks, and these are not shown");
}

/* Makes the table's one row. A record with no number has its place in the input. */
static bool fill_row(report *self, const sim_record *record, size_t place, const sim_extent *extent,
                     sim_error *err)
{
    sim_block *rows = &self->table.rows;
    if (!sim_block_reset(rows, self->table.columns.size, err))
        return false;
    rows->rows = 1;
    *rows->column[0] = (double)(record->sim ? record->sim : place);
    fill_keys(self, record, rows->column + 1, err);
    double *const *column = rows->column + 1 + self->keys.keys.size;
    *column[COUNT] = extent->count;
    *column[AREA] = extent->area;
    *column[INTENSITY] = record->image ? (double)NAN : extent->count / extent->area;
    for (size_t axis = 0; axis < self->dim; axis++) {
        const bool known = axis < extent->dim && extent->lo[axis] <= extent->hi[axis];
        *column[BOUNDS + 2 * axis] = known ? extent->lo[axis] : (double)NAN;
        *column[BOUNDS + 2 * axis + 1] = known ? extent->hi[axis] : (double)NAN;
    }
    return sim_cell_text(column[TYPE], sim_record_type_name(record->type), &rows->labels, err) &&
           (!self->history ||
            pipeline_of(record, rows->column[rows->width - 1], &rows->labels, err));
}

static bool add_record(report *self, const sim_context *context, sim_record *record, sim_error *err)
{
    sim_input *input = context->input;
    sim_extent extent;
    if (!measure(input, record, &extent, err) ||
        (input->records == 1 && !start_table(self, record, extent.dim, err)))
        return false;
    const bool may_wait = sim_source_size(&input->reader.source) < 3; /* for the next record */
    return fill_row(self, record, input->records, &extent, err) &&
           sim_chunk_rows(&self->chunk, &self->table, sim_record_rows(&self->table), err) &&
           ((!may_wait && self->chunk.text.size < AMPLE_TEXT) ||
            sim_writer_put(context->writer, &self->chunk, err));
}

static bool run(const void *values, const sim_context *context, sim_error *err)
{
    const info_values *given = values;
    report self = {given->history, .chunk.style = context->style};
    sim_record record = {0};
    bool ok = true;
    for (bool found = true; ok && found;)
        ok = sim_input_next(context->input, &record, &found, err) &&
             (!found || add_record(&self, context, &record, err));
    ok = ok && sim_chunk_close(&self.chunk, &self.table, err) &&
         sim_writer_put(context->writer, &self.chunk, err);
    sim_chunk_free(&self.chunk);
    sim_record_free(&self.table);
    sim_record_free(&self.keys);
    sim_record_free(&record);
    return ok;
}

const sim_tool sim_ppinfo_tool = {
    .name = "ppinfo",
    .summary = "Describe each record in one row: its type, count, area, intensity and bounds.",
    .example = "rpoispp 100 -w unit --nsim 3 | ppinfo",
    .kind = SIM_FILTER,
    .omits = SIM_RANDOMNESS | SIM_REPLICATES,
    .format = "csv",
    .size = sizeof(info_values),
    .params = params,
    .run = run,
};
