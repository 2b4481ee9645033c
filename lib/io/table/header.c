/* What a table's first rows say about the rest: the columns' names, and the decimal point. */
#include "io/mark.h"
#include "io/readers.h"
#include "io/table/plan.h"

#include <stdio.h>

/* The state of working out a table's structure from its sample. */
typedef struct {
    sim_sample sample;
    sim_table_plan plan;
    sim_source *source;
    sim_error *err;
} sniffer;

static bool split_header(sniffer *self)
{
    sim_table *table = self->sample.table;
    sim_table_plan *plan = &self->plan;
    const char *fault = sim_sample_header(&self->sample, plan->header);
    if (fault)
        return sim_fail(self->err, "%s", fault);
    if (sim_table_filled(table) == 0)
        return sim_fail(self->err, "there is no table here");
    size_t size = (size_t)(table->next - plan->header);
    while (plan->header[size - 1] == '\n' || plan->header[size - 1] == '\r')
        size--;
    sim_buffer_add(&table->header, plan->header, size);
    plan->body = table->next;
    return (!table->out_of_memory || sim_out_of_memory(self->err)) &&
           sim_buffer_check(&table->header, self->err);
}

/* Whether the row last split has no number in it, and words for both coordinates. */
static bool holds_units(const sim_table *table, const sim_table_plan *plan)
{
    bool units = plan->pair[0] < table->cells.size && plan->pair[1] < table->cells.size;
    for (size_t c = 0; units && c < table->cells.size; c++) {
        const sim_table_cell cell = table->cells.at[c];
        units = c == plan->pair[0] || c == plan->pair[1]
                    ? !sim_spells_missing(cell.text, cell.size) &&
                          (!strchr("+-.0123456789#", *cell.text) ||
                           (cell.size == 1 && *cell.text == '-'))
                    : !sim_table_scan_number(cell).valid;
    }
    return units;
}

/* Skips the rows of units or further names that may lie between the header and the data. */
static void skip_units(sniffer *self)
{
    enum { MOST_ROWS = 3 };
    sim_table_plan *plan = &self->plan;
    const sim_table *table = self->sample.table;
    const char *at = plan->body, *row;
    size_t rows = 0;
    while ((row = sim_sample_row(&self->sample, &at)) && holds_units(table, plan) &&
           strncmp(row, table->header.bytes, table->header.size) != 0)
        rows++;
    if (rows == 0 || rows > MOST_ROWS || !row || plan->matches == 0)
        return;
    sim_note(self->err, "%s:%zu: left out %zu row%s below the header, as units", self->source->name,
             sim_source_line(self->source, plan->body), rows, rows > 1 ? "s" : "");
    plan->body = row;
}

static bool is_fraction(sim_table_cell cell)
{
    return sim_table_scan_number(cell).point;
}

/* Whether each row starts with a row name, before `width` other cells. Whole numbers might be
 * coordinates instead, so they pass only if they count the rows or come before fractions. */
static bool rows_are_named(const sniffer *self, size_t width)
{
    const sim_table *table = self->sample.table;
    size_t rows = 0, named = 0, counted = 0, wide = 0, fractions = 0;
    bool overflows = false;
    for (const char *at = self->plan.body; sim_sample_row(&self->sample, &at);) {
        const sim_table_cell *cell = table->cells.at;
        const sim_table_number first = sim_table_scan_number(cell[0]);
        if (first.point)
            return false;
        rows++;
        named += cell->quoted || !first.valid;
        counted += first.value == (double)rows;
        wide += table->cells.size == width + 1;
        overflows |= sim_table_filled(table) > width;
        fractions += table->cells.size > 2 && is_fraction(cell[1]) && is_fraction(cell[2]);
    }
    return overflows && 2 * wide > rows &&
           (named == rows || (counted == rows && rows > 1) || 2 * fractions > rows);
}

static bool add_row_names(sniffer *self)
{
    sim_strings *names = &self->sample.names;
    if (!rows_are_named(self, names->size))
        return true;
    if (!SIM_PUSH(*names, "", self->err))
        return false;
    memmove(names->at + 1, names->at, (names->size - 1) * sizeof(const char *));
    names->at[0] = "";
    return true;
}

/* Names unnamed columns by their place, V1 and onward, as R does. One that has no values either
 * stays nameless, and is skipped. */
static bool name_unnamed_columns(sniffer *self)
{
    sim_sample *sample = &self->sample;
    const sim_table *table = sample->table;
    for (const char *at = self->plan.body; sim_sample_row(sample, &at);)
        for (size_t c = self->plan.header ? 1 : 0;
             c < sim_min_size(sample->names.size, table->cells.size); c++) {
            if (*sample->names.at[c] || table->cells.at[c].size == 0)
                continue;
            char name[24];
            const size_t size = (size_t)snprintf(name, sizeof name, "V%zu", c + 1);
            if (!(sample->names.at[c] = sim_arena_string(&sample->text, name, size, self->err)))
                return false;
        }
    return true;
}

/* Why the first two columns of numbers in a table with no header may not be x and y, or NULL. Where
 * there are others to choose from, a column that counts the rows or is all 0 and 1 is suspect. */
static const char *doubt_about_columns(const sniffer *self)
{
    const sim_table *table = self->sample.table;
    size_t rows = 0, counted = 0, flags[2] = {0}, numbers = 0;
    for (const char *at = self->plan.body; sim_sample_row(&self->sample, &at);) {
        if (!sim_plan_fits(&self->plan, table, 0))
            continue;
        rows++;
        for (size_t axis = 0; axis < 2; axis++) {
            const sim_table_number number =
                sim_table_scan_number(table->cells.at[self->plan.pair[axis]]);
            flags[axis] += !number.point && (number.value == 0 || number.value == 1);
            counted += axis == 0 && !number.point && number.value == (double)rows;
        }
        for (size_t c = 0; rows == 1 && c < table->cells.size; c++)
            numbers += sim_table_scan_number(table->cells.at[c]).valid;
    }
    if (rows < 3 || self->sample.hints.dim > 2 || self->sample.hints.as_window)
        return NULL;
    return numbers > 2 && counted == rows ? "the first numbers count the rows"
           : numbers > 3 && (flags[0] == rows || flags[1] == rows)
               ? "a column of 0 and 1 comes early"
               : NULL;
}

/* In a table with no header, the coordinates are the first columns of numbers. */
static bool name_coordinates(sniffer *self)
{
    sim_strings *names = &self->sample.names;
    const size_t *pair = self->plan.pair, dim = self->sample.hints.dim;
    const sim_table *table = self->sample.table;
    const char *at = self->plan.body;
    const bool third = sim_sample_row(&self->sample, &at) && table->cells.size > 2;
    if (dim <= 2 && pair[0] == 0 && third && is_fraction(table->cells.at[1]) &&
        is_fraction(table->cells.at[2]) && rows_are_named(self, names->size - 1))
        return sim_fail(self->err, "there is no header, and the first column may number the rows; "
                                   "name the coordinates, as with `x-col` V2 `y-col` V3");
    const char *doubt = doubt_about_columns(self);
    if (doubt)
        return sim_fail(self->err,
                        "there is no header, and %s; give the numbers of the "
                        "coordinates' columns with `x-col` and `y-col`",
                        doubt);
    if (names->size > 2)
        sim_note(self->err, "%s has no header, so x and y are taken from columns %zu and %zu",
                 self->source->name, pair[0] + 1, pair[1] + 1);
    names->at[pair[0]] = "x";
    for (size_t axis = 1; axis < (dim ? dim : 2) && pair[1] + axis <= names->size; axis++) {
        char *room = sim_arena_take(&self->sample.text, 8, self->err);
        if (!room)
            return false;
        names->at[pair[1] + axis - 1] = sim_axis_name(axis, room);
    }
    return true;
}

static bool name_columns(sniffer *self)
{
    sim_sample *sample = &self->sample;
    if (self->plan.header) {
        if (!split_header(self))
            return false;
        skip_units(self);
        return add_row_names(self) && name_unnamed_columns(self);
    }
    sample->names.size = 0;
    for (size_t c = 0; c < self->plan.width; c++)
        if (!SIM_PUSH(sample->names, "", self->err))
            return false;
    return name_unnamed_columns(self) &&
           (sim_layout_locate(&sample->names, sim_layout_resolve(&sample->names, sample->hints),
                              (size_t[2]){0}) ||
            name_coordinates(self));
}

/* Chooses between decimal points and commas. The coordinates decide; or else the marks; or else
 * semicolons between the cells suggest commas. */
static void choose_decimal_point(const sniffer *self, const sim_layout *layout)
{
    sim_table *table = self->sample.table;
    long commas[2] = {0}; /* commas less points, among coordinates and among marks */
    bool ambiguous = false;
    for (const char *at = self->plan.body; sim_sample_row(&self->sample, &at);)
        for (size_t c = 0; c < sim_min_size(table->cells.size, layout->target.size); c++) {
            const sim_table_cell cell = table->cells.at[c];
            const sim_table_number number = sim_table_scan_number(cell);
            const bool mark = layout->target.at[c] >= layout->head.dim;
            table->quotes_numbers |= !mark && number.valid && cell.quoted;
            ambiguous |= !mark && number.ambiguous && number.point == '.';
            if (number.point && !number.ambiguous && !(mark && cell.quoted))
                commas[mark] += number.point == ',' ? 1 : -1;
        }
    const long vote = commas[0] ? commas[0] : commas[1];
    table->point = vote > 0 || (vote == 0 && !ambiguous && table->delimiter == ';') ? ',' : '.';
}

static void warn_of_lost_rows(const sniffer *self)
{
    const sim_table_plan *plan = &self->plan;
    const char *at = self->sample.start;
    for (const char *row; (row = sim_sample_row(&self->sample, &at)) && row < plan->header;)
        if (plan->pair[0] != SIZE_MAX && sim_plan_fits(plan, self->sample.table, 0)) {
            sim_warn(self->err, "%s:%zu looks like data, but is skipped, as it is above the header",
                     self->source->name, sim_source_line(self->source, row));
            return;
        }
}

/* Polygons may have an x and a y among their properties, and points a polygon among their marks.
 * Points are meant if the user names the coordinates, or if x leads, as it does in our output. */
static sim_layout_hints choose_points_or_shapes(const sniffer *self)
{
    const sim_table *table = self->sample.table;
    const sim_strings *names = &self->sample.names;
    sim_layout_hints hints = self->sample.hints;
    const size_t lead = names->size > 1 && strcmp(names->at[0], "sim") == 0;
    const bool points = hints.x || hints.y || strcmp(names->at[lead], "x") == 0;
    const size_t column = sim_find_shapes(names);
    const char *at = self->plan.body;
    hints.shapes = (hints.as_window || !points) && sim_sample_row(&self->sample, &at) &&
                   column < table->cells.size && sim_looks_like_wkt(table->cells.at[column].text);
    return hints;
}

/* ImageJ names its rows of summaries in the column Label. */
static void describe_rows(sim_table *table, const sim_layout *layout, const sim_strings *names)
{
    table->named = table->width = layout->target.size;
    while (table->named > 0 && layout->target.at[table->named - 1] == SIM_LAYOUT_SKIP)
        table->named--;
    table->x_column = table->label_column = SIZE_MAX;
    for (size_t c = 0; layout->head.dim > 0 && c < table->width; c++) {
        table->x_column = layout->target.at[c] == 0 ? c : table->x_column;
        table->label_column = strcmp(names->at[c], "Label") == 0 ? c : table->label_column;
    }
}

static bool lay_out(sniffer *self, sim_layout *layout)
{
    sim_sample *sample = &self->sample;
    const sim_table_plan *plan = &self->plan;
    self->plan = sim_plan_table(sample);
    if (sample->table->out_of_memory)
        return sim_out_of_memory(self->err);
    if (!name_columns(self) ||
        !sim_layout_init(layout, &sample->names, choose_points_or_shapes(self), self->err))
        return sim_source_within(self->source, plan->header ? plan->header : plan->body, self->err);
    describe_rows(sample->table, layout, &sample->names);
    choose_decimal_point(self, layout);
    if (plan->header)
        warn_of_lost_rows(self);
    self->source->at = plan->body;
    return !sample->table->out_of_memory || sim_out_of_memory(self->err);
}

bool sim_table_begin(sim_table *table, sim_source *source, sim_layout_hints hints,
                     sim_layout *layout, sim_error *err)
{
    sniffer self = {{table, .hints = hints}, .source = source, .err = err};
    bool ok = sim_sample_read(&self.sample, source, err);
    const char *start = source->at;
    ok = ok && lay_out(&self, layout);
    const char *nul = ok ? memchr(start, '\0', (size_t)(source->at - start)) : NULL;
    if (nul) /* what follows it was not decoded */
        ok = sim_source_fail(source, nul, err, "there is a NUL byte, so this is not text");
    free(self.sample.names.at);
    sim_arena_free(&self.sample.text);
    return ok;
}
