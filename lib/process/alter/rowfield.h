/* A field with a value for each row of a pattern. For segments, x and y mean the midpoint. */
#ifndef SIM_PROCESS_ALTER_ROWFIELD_H
#define SIM_PROCESS_ALTER_ROWFIELD_H

#include "field/field.h"
#include "process/model.h"

/* Starts the table of columns that such a field may name: the pattern's own, after the midpoint's x
 * and y if it has segments. */
bool sim_row_scope(sim_record *table, const sim_record *pattern, sim_error *err);

typedef struct {
    const sim_field *field; /* borrowed */
    double most;            /* the field's values must be finite, and from 0 to this */
    const char *complaint;  /* ends the message about a value that is out of range */
} sim_row_field;

/* Fails if the field is a constant that is out of range. */
bool sim_row_field_check(const sim_row_field *field, sim_error *err);

/* Puts in `out` the field's value at each row of a part's input, whose columns are those of `head`.
 * Fails, naming the row, if one is out of range. */
bool sim_row_field_evaluate(const sim_row_field *field, const sim_record *head,
                            const sim_part *part, double *out, sim_error *err);

/* Where a row of a planar pattern is: a point, or a segment's midpoint. */
static inline sim_point sim_row_place(sim_record_type type, sim_rows rows, size_t row)
{
    const sim_point a = {sim_rows_column(rows, 0)[row], sim_rows_column(rows, 1)[row]};
    return type == SIM_SEGMENTS ? (sim_point){(a.x + sim_rows_column(rows, 2)[row]) / 2,
                                              (a.y + sim_rows_column(rows, 3)[row]) / 2}
                                : a;
}

#endif
