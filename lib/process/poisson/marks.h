/* The marks of independent points. A point's tag is row * types + type, for its row of the support,
 * and all its marks follow from that. */
#ifndef SIM_PROCESS_POISSON_MARKS_H
#define SIM_PROCESS_POISSON_MARKS_H

#include "process/poisson/independent.h"

typedef struct {
    const double *types; /* or NULL */
    size_t type_count;   /* at least 1 */
    const sim_record *support;
    /* Where the columns start: the type's, the tile number's, and the support's own. */
    size_t dim, number, properties, width;
} sim_marks;

sim_marks sim_marks_of(const sim_independent *spec);

/* A column's cell, from `dim` on. */
static inline double sim_marks_cell(const sim_marks *marks, size_t column, size_t row, size_t type)
{
    return column < marks->number ? marks->types[type]
           : column < marks->properties
               ? (double)row + 1
               : marks->support->rows.column[marks->support->dim + column - marks->properties][row];
}

/* Replaces the tags of at most a block of rows with their marks. */
void sim_marks_expand(const sim_marks *marks, sim_rows rows);

#endif
