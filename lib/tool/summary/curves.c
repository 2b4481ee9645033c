#include "tool/summary/curves.h"

#include "io/pixel_table.h"

#define THEORY "theory theo"
#define IDENTIFIERS "curve id name rep replicate simulation variable"

typedef SIM_VECTOR(size_t) indices;

/* A flat table comes as a record for each run of one `sim`, and its rows may be in any order. So
 * its curves are gathered, by their numbers and keys, until it ends. */
typedef struct {
    sim_curve_reader *reader;
    sim_input *input;
    size_t argument, theory; /* columns; there may be no theory */
    indices keys, values;
    size_t chosen; /* the place among the values of a long table's */

    SIM_VECTOR(double) identity; /* of a row: its number, the record's keys, and its own */
    sim_tuples index;
    sim_records curves; /* each with the argument, all the values, and any theory */
} gathering;

static bool is_named(const char *name, const char *spellings)
{
    return sim_find_column(&(sim_strings){&name, 1}, spellings) == 0;
}

static const char *key_name(const char *heading)
{
    return strncmp(heading, "key_", 4) == 0 && heading[4] ? heading + 4 : heading;
}

static bool is_text(double cell)
{
    return isnan(sim_cell_number(cell)) && !sim_cell_missing(cell) &&
           !is_named(sim_cell_label(cell)->text, "nan inf");
}

static bool is_key(const gathering *self, const sim_record *table, size_t column)
{
    const char *name = table->columns.at[column], *wanted = self->reader->column;
    if (wanted && strcmp(name, wanted) == 0)
        return false;
    for (size_t k = 0; k < SIM_COUNT(self->reader->keys); k++)
        if (self->reader->keys[k] && column == sim_key_column(table, self->reader->keys[k]) &&
            !sim_record_find_key(table, self->reader->keys[k]))
            return true;
    const size_t r = sim_record_column(table, "r");
    return (r != SIZE_MAX && column < r && !is_named(name, "value " THEORY) &&
            r + 1 < table->columns.size) ||
           key_name(name) != name || is_named(name, IDENTIFIERS) ||
           is_text(table->rows.column[column][0]);
}

static bool choose_values(gathering *self, const sim_record *table, sim_error *err)
{
    const sim_curve_reader *reader = self->reader;
    const char *const wanted[] = {reader->column, reader->likely, "value"};
    for (size_t i = 0; i < (reader->column ? 1 : SIM_COUNT(wanted)); i++)
        for (self->chosen = 0; wanted[i] && self->chosen < self->values.size; self->chosen++)
            if (strcmp(table->columns.at[self->values.at[self->chosen]], wanted[i]) == 0)
                return true;
    self->chosen = 0;
    return self->values.size > 0 ||
           sim_fail(err, "a curve needs two columns of numbers, such as r and a function of it");
}

static bool lay_out(gathering *self, const sim_record *table, sim_error *err)
{
    self->argument = sim_record_column(table, "r");
    self->theory = SIZE_MAX;
    self->keys.size = self->values.size = 0;
    for (size_t c = 0; c < table->columns.size; c++) {
        if (c == self->argument)
            continue;
        const bool key = is_key(self, table, c);
        indices *list = key ? &self->keys : &self->values;
        if (!key && self->argument == SIZE_MAX)
            self->argument = c;
        else if (!key && is_named(table->columns.at[c], THEORY))
            self->theory = c;
        else if (!SIM_PUSH(*list, c, err))
            return false;
    }
    return choose_values(self, table, err);
}

/* A gathered curve's column c is this one of the table. */
static size_t source_of(const gathering *self, size_t c)
{
    return c == 0 ? self->argument : c <= self->values.size ? self->values.at[c - 1] : self->theory;
}

static bool start_curve(gathering *self, const sim_record *table, size_t row, sim_error *err)
{
    if (!SIM_PUSH(self->curves, (sim_record){0}, err))
        return false;
    sim_record *curve = &self->curves.at[self->curves.size - 1];
    const size_t width = 1 + self->values.size + (self->theory != SIZE_MAX);
    bool ok = sim_record_copy_head(curve, table, err) && sim_block_reset(&curve->rows, width, err);
    curve->type = SIM_TABLE;
    curve->sim = sim_input_own_number(self->input, table);
    curve->dim = curve->columns.size = 0;
    for (size_t c = 0; ok && c < width; c++)
        ok = sim_record_add_column(
            curve, c > self->values.size ? "theory" : table->columns.at[source_of(self, c)], err);
    for (size_t k = 0; ok && k < self->keys.size; k++)
        ok = sim_record_add_key(curve, key_name(table->columns.at[self->keys.at[k]]),
                                table->rows.column[self->keys.at[k]][row], err);
    return ok;
}

/* `place` is the last row's curve, or SIM_NONE. It becomes this row's. */
static bool find_curve(gathering *self, const sim_record *table, size_t row, size_t *place,
                       sim_error *err)
{
    double *own = self->identity.at + 1 + table->keys.size;
    for (size_t k = 0; k < self->keys.size; k++) {
        const double cell = table->rows.column[self->keys.at[k]][row];
        *place = *place != SIM_NONE && sim_cell_same(own[k], cell) ? *place : SIM_NONE;
        own[k] = cell;
    }
    if (*place == SIM_NONE)
        *place = sim_tuples_add(&self->index, self->identity.at,
                                1 + table->keys.size + self->keys.size, err);
    return *place != SIM_NONE && (*place < self->curves.size || start_curve(self, table, row, err));
}

static bool add_row(const gathering *self, const sim_record *table, size_t row, sim_block *rows,
                    sim_error *err)
{
    if (!sim_block_reserve(rows, 1, err))
        return false;
    for (size_t c = 0; c < rows->width; c++) {
        const size_t source = source_of(self, c);
        const double cell = table->rows.column[source][row], number = sim_cell_number(cell);
        if (is_text(cell) || (c == 0 && !isfinite(number)))
            return sim_fail(err, "the column \"%.80s\" has \"%.80s\", which is not a number",
                            table->columns.at[source],
                            sim_cell_label(cell) ? sim_cell_label(cell)->text : "NA");
        rows->column[c][rows->rows] = number;
    }
    rows->rows++;
    return true;
}

static bool gather(gathering *self, const sim_record *table, sim_error *err)
{
    if (table->rows.rows == 0)
        return sim_fail(err, "a table has no rows");
    if ((self->curves.size == 0 && !lay_out(self, table, err)) ||
        !SIM_RESERVE(self->identity, 1 + table->keys.size + self->keys.size, err))
        return false;
    self->identity.at[0] = (double)sim_input_own_number(self->input, table);
    for (size_t k = 0; k < table->keys.size; k++)
        self->identity.at[1 + k] = table->keys.at[k].cell;
    size_t place = SIM_NONE;
    for (size_t row = 0; row < table->rows.rows; row++)
        if (!find_curve(self, table, row, &place, err) ||
            !add_row(self, table, row, &self->curves.at[place].rows, err))
            return false;
    return true;
}

/* Passes on one column of values, in some rows of what was gathered. */
static bool deliver(const gathering *self, const sim_record *all, size_t column, size_t first,
                    size_t end, sim_error *err)
{
    const size_t width = self->theory == SIZE_MAX ? 2 : 3;
    const size_t source[] = {0, column, all->columns.size - 1};
    const char *names[3];
    double *columns[3];
    for (size_t c = 0; c < 3; c++) {
        names[c] = all->columns.at[source[c]];
        columns[c] = all->rows.column[source[c]];
    }
    sim_record view = *all, curve = {0};
    view.columns = (sim_strings){names, width};
    const bool ok =
        sim_record_copy_head(&curve, &view, err) && sim_block_reset(&curve.rows, width, err) &&
        sim_block_append(&curve.rows, (sim_rows){columns, width, first, end - first}, err) &&
        self->reader->take(self->reader, &curve, err);
    sim_record_free(&curve);
    return ok;
}

/* A new curve starts wherever the argument comes back to its first value. */
static bool deliver_all(const gathering *self, const sim_record *all, sim_error *err)
{
    const sim_curve_reader *reader = self->reader;
    const double *argument = all->rows.column[0];
    const char *chosen = all->columns.at[1 + self->chosen];
    bool ok = true;
    for (size_t first = 0, end = 0; ok && first < all->rows.rows; first = end) {
        while (++end < all->rows.rows && argument[end] != argument[0])
            continue;
        const bool wide = reader->several && !all->sim && end - first == all->rows.rows &&
                          (self->keys.size == 0 || self->values.size >= 10) &&
                          !(reader->column && strcmp(chosen, reader->column) == 0);
        for (size_t i = 0; ok && i < self->values.size; i++)
            if (wide ? !is_named(all->columns.at[1 + i], "obs observed") : i == self->chosen)
                ok = deliver(self, all, 1 + i, first, end, err);
        size_t column;
        ok = ok && (wide || !reader->column ||
                    sim_record_require_column(all, reader->column, &column, err));
    }
    return ok;
}

static bool flush(gathering *self, sim_error *err)
{
    bool ok = true;
    for (size_t i = 0; ok && i < self->curves.size; i++) {
        ok = deliver_all(self, &self->curves.at[i], err);
        sim_record_free(&self->curves.at[i]);
    }
    sim_records_free(&self->curves);
    sim_tuples_free(&self->index);
    return ok;
}

/* An image in CSV is read as points with the mark `value`, and with its keys as further marks. */
static bool restore_image(sim_record *record, sim_error *err)
{
    const size_t value = sim_record_column(record, "value");
    if (record->type != SIM_POINTS || value == SIZE_MAX || record->rows.rows == 0)
        return true;
    bool ok = (record->image = sim_image_of_table(record, err));
    for (size_t c = record->dim; ok && c < record->columns.size; c++)
        ok = c == value || sim_record_add_key(record, key_name(record->columns.at[c]),
                                              record->rows.column[c][0], err);
    record->type = SIM_IMAGE;
    record->dim = record->columns.size = record->rows.rows = 0;
    return ok;
}

/* A table whose columns are x and y is read as points, but without a window. */
static bool read_one(gathering *self, sim_record *record, sim_error *err)
{
    const sim_input *input = self->input;
    const bool flat = input->reader.table || input->reader.layout.numbered;
    if (flat && !restore_image(record, err))
        return sim_fail_within(err, "%s", input->name);
    if (record->type == SIM_IMAGE)
        return self->reader->take(self->reader, record, err);
    if (record->type != SIM_TABLE && (record->type != SIM_POINTS || record->window))
        return sim_fail(err, "%s: the type is %s, not table or image; ppstat makes curves",
                        input->name, sim_record_type_name(record->type));
    return (gather(self, record, err) || sim_fail_within(err, "%s", input->name)) &&
           (flat || flush(self, err));
}

bool sim_read_curves(sim_curve_reader *reader, sim_input *input, sim_error *err)
{
    gathering self = {reader, input};
    sim_record record = {0};
    bool ok, found;
    input->reader.options.results = true;
    while ((ok = sim_input_next(input, &record, &found, err)) && found &&
           (ok = sim_input_load(input, &record, err) && read_one(&self, &record, err)))
        continue;
    ok = ok && flush(&self, err);
    sim_record_free(&record);
    sim_records_free(&self.curves);
    sim_tuples_free(&self.index);
    free(self.keys.at);
    free(self.values.at);
    free(self.identity.at);
    return ok;
}

static bool same_pixels(const sim_image *a, const sim_image *b)
{
    bool same = true;
    for (int axis = 0; axis < 2; axis++)
        same = same && a->size[axis] == b->size[axis] &&
               fabs(a->lo[axis] - b->lo[axis]) + fabs(a->hi[axis] - b->hi[axis]) <=
                   1e-3 * sim_image_step(a, axis);
    return same;
}

/* Arguments may have been rounded to six digits or so, on their way through a file. */
bool sim_require_same_places(const sim_record *curve, const sim_record *other, sim_error *err)
{
    if (curve->type != other->type)
        return sim_fail(err, "tables and images cannot be compared");
    if (curve->image)
        return same_pixels(curve->image, other->image) ||
               sim_fail(err, "the images' pixels differ; make them in one window, with one --dim");
    const char *name = curve->columns.at[0];
    const double *a = curve->rows.column[0], *b = other->rows.column[0];
    const size_t rows = curve->rows.rows;
    if (rows != other->rows.rows)
        return sim_fail(err, "one curve has %zu values of %.80s, and another %zu", other->rows.rows,
                        name, rows);
    for (size_t k = 0; k < rows; k++)
        if (fabs(a[k] - b[k]) > 1e-5 * (fabs(a[0]) + fabs(a[rows - 1])))
            return sim_fail(err,
                            "one curve has %.80s = %g where another has %g; give ppstat one --rmax "
                            "for them all",
                            name, b[k], a[k]);
    const char *one = sim_record_fact(curve, "function"), *two = sim_record_fact(other, "function");
    if (!one || !two) {
        const bool ours = curve->columns.size > 2 && other->columns.size > 2 && curve->sim;
        one = ours ? curve->columns.at[1] : "";
        two = ours ? other->columns.at[1] : "";
    }
    return strcmp(one, two) == 0 ||
           sim_fail(err, "one curve is of %.80s, and another of %.80s", two, one);
}
