#include "process/poisson/marks.h"

#include "core/buffer.h"

/* Whether the tiles already have a column `tile` that counts from 1. */
static bool has_tile_numbers(const sim_record *tiles)
{
    const size_t column = sim_record_column(tiles, "tile");
    bool numbered = column != SIZE_MAX;
    for (size_t row = 0; numbered && row < tiles->rows.rows; row++)
        numbered = sim_cell_same(tiles->rows.column[column][row], (double)row + 1);
    return numbered;
}

sim_marks sim_marks_of(const sim_independent *spec)
{
    const sim_record *support = spec->support;
    const bool typed = spec->type_count > 0;
    sim_marks marks = {spec->types, typed ? spec->type_count : 1, support};
    marks.dim = support ? 2 : spec->window->dim;
    marks.number = marks.dim + typed;
    marks.properties =
        marks.number + (sim_independent_per_tile(spec) && !has_tile_numbers(support));
    marks.width = marks.properties + (support ? support->columns.size - support->dim : 0);
    return marks;
}

/* Adds a column for a mark of the support. If its name is taken, it gains underscores. */
static bool add_property(sim_record *table, const sim_record *support, const char *name,
                         sim_error *err)
{
    if (sim_record_column(table, name) == SIZE_MAX)
        return sim_record_add_column(table, name, err);
    sim_buffer other = {0};
    sim_buffer_put(&other, name);
    do
        sim_buffer_char(&other, '_');
    while (!other.failed && (sim_record_column(table, sim_buffer_string(&other)) != SIZE_MAX ||
                             sim_record_column(support, other.bytes) != SIZE_MAX));
    const bool ok = sim_buffer_check(&other, err) && sim_record_add_column(table, other.bytes, err);
    if (ok && support->type == SIM_TESSELLATION)
        sim_note(err, "the property \"%s\" is the column %s", name, other.bytes);
    sim_buffer_free(&other);
    return ok;
}

bool sim_independent_columns(const sim_independent *spec, sim_record *table, sim_error *err)
{
    const sim_marks marks = sim_marks_of(spec);
    const sim_record *support = spec->support;
    bool ok = sim_record_start(table, SIM_POINTS, marks.dim, spec->window, err) &&
              (marks.number == marks.dim || sim_record_add_column(table, "type", err)) &&
              (marks.properties == marks.number || sim_record_add_column(table, "tile", err));
    for (size_t c = 0; ok && support && support->dim + c < support->columns.size; c++)
        ok = add_property(table, support, support->columns.at[support->dim + c], err);
    return ok;
}

void sim_marks_expand(const sim_marks *marks, sim_rows rows)
{
    uint32_t row[SIM_BLOCK_ROWS], type[SIM_BLOCK_ROWS];
    const uint32_t types = (uint32_t)marks->type_count;
    const double *tags = sim_rows_column(rows, marks->dim);
    for (size_t i = 0; i < rows.count; i++) {
        const uint32_t tag = (uint32_t)tags[i];
        row[i] = tag < types ? 0 : tag / types;
        type[i] = tag - row[i] * types;
    }
    for (size_t c = marks->dim; c < rows.width; c++) {
        double *cells = sim_rows_column(rows, c);
        for (size_t i = 0; i < rows.count; i++)
            cells[i] = sim_marks_cell(marks, c, row[i], type[i]);
    }
}
