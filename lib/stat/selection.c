#include "stat/selection.h"

/* Every pair of types has a curve, so a column with more values than this is taken for a slip. */
enum { MOST_TYPES = 200 };

static const char *type_column(const sim_summary_options *options, const sim_record *pattern)
{
    return options->column ? options->column : sim_record_type_column(pattern);
}

/* A pattern with no points needs no columns. */
static bool find_cells(const sim_record *pattern, const char *name, const double **cells,
                       sim_error *err)
{
    size_t column = 0;
    if (pattern->rows.rows > 0 && !sim_record_require_column(pattern, name, &column, err))
        return false;
    *cells = pattern->rows.rows > 0 ? pattern->rows.column[column] : NULL;
    return true;
}

bool sim_summary_require_types(const sim_summary *summary, const sim_record *pattern,
                               sim_error *err)
{
    const double *types[] = {summary->options.from, summary->options.to}, *cells;
    const char *name = type_column(&summary->options, pattern);
    for (size_t k = 0; k < SIM_COUNT(types); k++) {
        if (!types[k])
            continue;
        if (!find_cells(pattern, name, &cells, err))
            return false;
        size_t i = 0;
        while (i < pattern->rows.rows && !sim_cell_same(cells[i], *types[k]))
            i++;
        if (i == pattern->rows.rows)
            return sim_fail(err, "no point's %s is that of `%s`", name, k ? "to" : "from");
    }
    return true;
}

bool sim_select_named_types(sim_selection *self, const sim_summary_options *options, sim_error *err)
{
    return (!options->from || sim_levels_add(&self->types, *options->from, err) != SIM_NONE) &&
           (!options->to || sim_levels_add(&self->types, *options->to, err) != SIM_NONE);
}

bool sim_select_every_type(sim_selection *self, const sim_summary_options *options,
                           const sim_record *pattern, sim_error *err)
{
    const char *name = type_column(options, pattern);
    const double *cells;
    bool ok = find_cells(pattern, name, &cells, err), missing = false;
    for (size_t i = 0; ok && i < pattern->rows.rows; i++) {
        missing |= sim_cell_missing(cells[i]);
        ok = (sim_cell_missing(cells[i]) ||
              sim_levels_add(&self->types, cells[i], err) != SIM_NONE) &&
             (self->types.cells.size <= MOST_TYPES ||
              sim_fail(err, "%s has over %d values, too many for `pairs`; `column` names the types",
                       name, MOST_TYPES));
    }
    if (ok && missing)
        sim_warn(err, "`pairs` leaves out the points whose %s is missing", name);
    sim_levels_sort(&self->types);
    return ok;
}

/* Sets each cell's group to its type, or to the number of types if it is none of them. Cells of one
 * type mostly have the same bits, and so are looked up once. */
static void find_groups(const sim_levels *types, const double *cells, size_t count, uint16_t *group)
{
    size_t recent[256] = {0}; /* rows, by a hash of their bits */
    for (size_t i = 0; i < count; i++) {
        size_t *like = &recent[sim_mix(sim_bits_of(cells[i])) % SIM_COUNT(recent)];
        group[i] =
            i > 0 && sim_bits_of(cells[*like]) == sim_bits_of(cells[i])
                ? group[*like]
                : (uint16_t)sim_min_size(sim_levels_find(types, cells[i]), types->cells.size);
        *like = i;
    }
}

/* Sets `order` to the rows that are used, by type. `group` starts as a zero for each row. */
static bool sort_rows(sim_selection *self, const sim_summary_options *options,
                      const sim_record *pattern, uint16_t *group, size_t *order, sim_error *err)
{
    const size_t types = self->types.cells.size, count = pattern->rows.rows;
    const bool others = !options->pairs && !options->to;
    const double *cells = NULL;
    if (types > 0 && !find_cells(pattern, type_column(options, pattern), &cells, err))
        return false;
    if (cells)
        find_groups(&self->types, cells, count, group);
    for (size_t i = 0; i < count; i++)
        self->first[group[i]] += others || group[i] < types;
    for (size_t k = 1; k < types + 2; k++)
        self->first[k] += self->first[k - 1];
    for (size_t i = count; i-- > 0;)
        if (others || group[i] < types)
            order[--self->first[group[i]]] = i;
    return true;
}

static void copy_point(sim_rows rows, size_t row, size_t dim, double *point)
{
    for (size_t axis = 0; axis < dim; axis++)
        point[axis] = sim_rows_column(rows, axis)[row];
}

static bool refuse_intensity(const sim_field *lambda, sim_rows row, size_t dim, sim_error *err)
{
    double point[3] = {0}, value;
    copy_point(row, 0, dim, point);
    if (sim_field_evaluate(lambda, row, &value) > 0)
        return sim_fail(err,
                        "%s has no value at the point (%.10g, %.10g), which is on no pixel or "
                        "a missing one",
                        lambda->name, point[0], point[1]);
    return sim_field_refuse(lambda, value, point, dim,
                            "but it must be positive and finite at every point", err);
}

/* The masses are 1 over the intensity. */
static bool weigh_by_intensity(sim_selection *self, const sim_summary *summary,
                               const sim_record *pattern, const size_t *order, sim_error *err)
{
    const sim_summary_options *options = &summary->options;
    const size_t dim = summary->window->dim;
    const sim_rows all = sim_rows_from(&pattern->rows, 0);
    sim_field *made = NULL;
    const sim_field *lambda = options->lambda
                                  ? options->lambda
                                  : options->lambdas->find(options->lambdas, pattern, &made, err);
    double *values = lambda ? SIM_NEW(double, all.count, err) : NULL;
    bool ok = values;
    if (ok)
        sim_field_evaluate(lambda, all, values);
    for (size_t i = 0; ok && i < self->room.rows; i++) {
        const double mass = self->room.column[dim][i] = 1 / values[order[i]];
        ok = (mass > 0 && isfinite(mass)) ||
             refuse_intensity(lambda, sim_rows_slice(all, order[i], 1), dim, err);
    }
    free(values);
    sim_field_free(made);
    return ok;
}

/* The masses are the marks. Every point is used, in its own order. */
static bool weigh_by_marks(sim_selection *self, const sim_summary *summary,
                           const sim_record *pattern, sim_error *err)
{
    const char *name = summary->options.column ? summary->options.column : "marks";
    if (!summary->options.column && sim_record_column(pattern, name) == SIZE_MAX)
        return sim_misuse(err, "markcorr needs `column`, to name the marks");
    const double *cells;
    bool ok = find_cells(pattern, name, &cells, err);
    for (size_t i = 0; ok && i < pattern->rows.rows; i++) {
        const double mark = self->room.column[summary->window->dim][i] = sim_cell_number(cells[i]);
        ok =
            (mark >= 0 && isfinite(mark)) ||
            sim_fail(err, "markcorr needs marks of 0 or more, but %s is %s at (%.10g, %.10g)", name,
                     sim_cell_missing(cells[i]) ? "missing"
                     : mark < 0                 ? "negative"
                                                : "not a finite number",
                     pattern->rows.column[0][i], pattern->rows.column[1][i]);
    }
    return ok;
}

static bool copy_rows(sim_selection *self, const sim_record *pattern, size_t dim,
                      const size_t *order, sim_error *err)
{
    const size_t count = self->first[self->types.cells.size + 1];
    if (!sim_block_reset(&self->room, dim + self->massive, err) ||
        !sim_block_reserve(&self->room, count, err))
        return false;
    for (size_t axis = 0; axis < dim; axis++)
        for (size_t i = 0; i < count; i++)
            self->room.column[axis][i] = pattern->rows.column[axis][order[i]];
    self->room.rows = count;
    self->rows = sim_rows_from(&self->room, 0);
    return true;
}

bool sim_select_points(sim_selection *self, const sim_summary *summary, const sim_record *pattern,
                       sim_error *err)
{
    const sim_summary_options *options = &summary->options;
    const size_t types = self->types.cells.size, count = pattern->rows.rows;
    const bool marked = options->function == SIM_MARKCORR;
    self->massive = marked || options->lambda || options->lambdas;
    self->rows = sim_rows_from(&pattern->rows, 0);
    if (!(self->first = SIM_NEW(size_t, types + 2, err)))
        return false;
    if (count == 0 || (types == 0 && !self->massive))
        return true;
    size_t *order = SIM_NEW(size_t, count, err);
    uint16_t *group = order ? SIM_NEW(uint16_t, count, err) : NULL;
    const bool ok =
        group && sort_rows(self, options, pattern, group, order, err) &&
        copy_rows(self, pattern, summary->window->dim, order, err) &&
        (marked ? weigh_by_marks(self, summary, pattern, err)
                : !self->massive || weigh_by_intensity(self, summary, pattern, order, err));
    free(order);
    free(group);
    return ok;
}

void sim_selection_free(sim_selection *self)
{
    sim_levels_free(&self->types);
    free(self->first);
    sim_block_free(&self->room);
}
