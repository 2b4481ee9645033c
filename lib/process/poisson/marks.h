/* The marks of independent points. A point is drawn with one number, its tag, from which all its
 * marks follow. The tag is row * type_count + type, where `row` is that of its tile or line in the
 * support. */
#ifndef SIM_PROCESS_POISSON_MARKS_H
#define SIM_PROCESS_POISSON_MARKS_H

#include "process/poisson/independent.h"

typedef struct {
    const double *types; /* or NULL */
    size_t type_count;   /* at least 1 */
    const sim_record *support;
    /* A point's columns are its coordinates, its type from `dim`, its tile's number from `number`,
     * and the support's own marks from `properties` up to `width`. Any but the coordinates may be
     * absent. */
    size_t dim, number, properties, width;
} sim_marks;

/* The layout of the marks of a process's points. It borrows the types and the support. */
sim_marks sim_marks_of(const sim_independent *spec);

/* The mark in a column, `dim` or later, of a point of this type and this row of the support. */
static inline double sim_marks_cell(const sim_marks *marks, size_t column, size_t row, size_t type)
{
    return column < marks->number ? marks->types[type]
           : column < marks->properties
               ? (double)row + 1
               : marks->support->rows.column[marks->support->dim + column - marks->properties][row];
}

/* Replaces the tags, which are in column `dim`, with the marks. There are at most SIM_BLOCK_ROWS
 * rows. */
void sim_marks_expand(const sim_marks *marks, sim_rows rows);

#endif
