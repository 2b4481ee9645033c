#include "process/alter/rowfield.h"

bool sim_row_scope(sim_record *table, const sim_record *pattern, sim_error *err)
{
    const bool segments = pattern->type == SIM_SEGMENTS;
    bool ok = !segments || sim_record_start(table, SIM_POINTS, 2, NULL, err);
    table->dim += pattern->dim;
    for (size_t c = 0; ok && c < pattern->columns.size; c++)
        ok = SIM_PUSH(table->columns, pattern->columns.at[c], err);
    return ok;
}

static bool allows(const sim_row_field *field, double value)
{
    return value >= -SIM_ROUND_OFF && value <= field->most + SIM_ROUND_OFF && value < INFINITY;
}

bool sim_row_field_check(const sim_row_field *field, sim_error *err)
{
    double constant;
    if (!sim_field_constant(field->field, &constant) || allows(field, constant))
        return true;
    sim_field_refuse(field->field, constant, NULL, 0, field->complaint, err);
    err->status = SIM_MISUSED;
    return false;
}

/* Evaluates the field and checks its range, on rows that begin with `dim` coordinates. */
static bool evaluate(const sim_row_field *field, sim_rows rows, size_t dim, const sim_part *part,
                     double *out, sim_error *err)
{
    if (sim_field_evaluate(field->field, rows, out) > 0)
        sim_warn(err, "%s has missing pixels under some of the input, and counts as zero there",
                 field->field->name);
    size_t row = 0;
    while (row < rows.count && allows(field, out[row]))
        row++;
    if (row == rows.count)
        return true;
    double point[SIM_MAX_DIM];
    for (size_t axis = 0; axis < dim; axis++)
        point[axis] = sim_rows_column(rows, axis)[row];
    sim_field_refuse(field->field, out[row], point, dim, field->complaint, err);
    return sim_fail_within(err, "row %zu", part->index * SIM_BLOCK_ROWS + row + 1);
}

bool sim_row_field_evaluate(const sim_row_field *field, const sim_record *head,
                            const sim_part *part, double *out, sim_error *err)
{
    const sim_rows rows = part->input;
    if (head->type != SIM_SEGMENTS)
        return evaluate(field, rows, head->dim, part, out, err);
    double **columns = SIM_NEW(double *, 2 + rows.width, err);
    if (!columns)
        return false;
    double x[SIM_BLOCK_ROWS], y[SIM_BLOCK_ROWS];
    for (size_t i = 0; i < rows.count; i++) {
        const sim_point midpoint = sim_row_place(SIM_SEGMENTS, rows, i);
        x[i] = midpoint.x;
        y[i] = midpoint.y;
    }
    columns[0] = x;
    columns[1] = y;
    for (size_t c = 0; c < rows.width; c++)
        columns[2 + c] = sim_rows_column(rows, c);
    const bool ok =
        evaluate(field, (sim_rows){columns, 2 + rows.width, 0, rows.count}, 2, part, out, err);
    free(columns);
    return ok;
}
